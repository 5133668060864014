"""Few shapes of bar, with legs that a bender can measure."""

import beams
import columns
import inspection
import pytest

import rcdraft
from rcdraft.schedule.shapes import shape_of

CONTINUOUS = {"supports": beams.COLUMN, "dead": "12 kN/m", "live": "6 kN/m"}


def shapes(cage, *roles):
    return [shape_of(bars) for bars in cage.with_role(*roles)]


def is_whole(length, step=25):
    return length == pytest.approx(step * round(length / step), abs=0.01)


def test_bars_with_no_room_beside_them_lap_in_the_stirrups_bend():
    # Inside the stirrups of a 230 web three Ø12 are 33 apart, and another beside one would leave 21 of the 27 needed.
    solved = beams.solved(width="230 mm", spans=["4 @ 4.5 m"], bottom="3-Ø12", top="3-Ø12", **CONTINUOUS)
    assert not solved.verdict.failures
    assert {shape.name for shape in shapes(solved.cage, "bottom")} <= {"straight", "hooked"}
    assert max(abs(bars.path[0][1]) for bars in solved.cage.with_role("bottom")) > 50


def test_a_cage_is_narrowed_a_little_before_its_bars_get_two_hands():
    column = beams.COLUMN | {"size": "500 x 290 mm"}
    cage = beams.solved(spans=["6 m"], bar="Ø16", **CONTINUOUS | {"supports": column}).cage
    assert 150 - max(bars.line[:, 1].max() for bars in cage.with_role("stirrup")) - 5 > 40 + 10.5
    assert not any(shape.hand for shape in shapes(cage, "top", "bottom"))


@pytest.mark.parametrize(("units", "step"), [("SI", 25), ("US", 25.4)])
def test_the_long_legs_of_bars_with_one_hook_are_whole(units, step):
    column = beams.COLUMN | {"size": "433 x 500 mm"}
    cage = beams.solved(units=units, spans=["7.13 m", "6.41 m", "7.3 m"], **CONTINUOUS | {"supports": column}).cage
    hooked = [shape for shape in shapes(cage, "top") if "hooked" in shape.name]
    assert hooked
    assert all(is_whole(max(shape.legs), step) for shape in hooked)


def test_a_columns_bars_and_dowels_have_one_mark_each_and_whole_legs():
    column = columns.COLUMN | {"height": "3.137 m", "vertical": "8-Ø25"}
    result = rcdraft.build(columns.project([column]))
    (vertical,), (dowel,) = (
        {shape.key: shape for shape in shapes(member.cage, role)}.values()
        for member, role in zip(result.members, ("vertical", "dowel"), strict=True)
    )
    assert result.ok
    assert all(map(is_whole, (vertical.legs[0], vertical.legs[2], dowel.legs[1])))


def test_a_storey_takes_bars_as_large_as_those_above():
    # The roof's moment needs large bars. Alone, the storey below would have the least steel, in small ones.
    forces = [(500e3, 5e6), (200e3, 60e6)]
    _, alone = columns.solved_stack([(300, 300)], forces[:1])
    _, solved = columns.solved_stack([(300, 300)] * 2, forces)
    lower, upper = solved.layouts
    assert solved.ok
    assert alone.layouts[0].largest < upper.largest == lower.largest
    assert not solved.cages[1].with_role("dowel")


def test_a_walls_only_stirrup_is_counted_with_its_span():
    result = inspection.example("hall-beam")
    assert "+ 1 over each wall" in inspection.words(result)
    assert inspection.collisions(result) == []


def test_what_closer_zones_leave_is_told_as_a_count_at_a_spacing():
    project = beams.beam_project(spans=["6.137 m"], live="10 kN/m", stirrups="Ø10 @ 100/200 mm", stirrup_zone="1 m")
    words = inspection.words(rcdraft.build(project))
    # The zones leave 6137 - 300 - 2000, which takes 20 gaps.
    assert "950" in words and "19-Ø10 @ 200" in words
    assert "3837" not in words
