"""The schedules, levels and section of a building's set."""

import re
from functools import cache

import pytest
import shapely
from buildings import BEAM, COLUMN, SLAB, building, wall
from inspection import collisions, example, texts_of, views

import rcdraft
from rcdraft.drafting.captions import level_text
from rcdraft.drafting.drawing import Dimension, Hatch
from rcdraft.drafting.grouped_table import Entry, grouped_table
from rcdraft.drafting.look import Look

house = cache(lambda: example("house"))


@cache
def frame():
    columns = [
        COLUMN | {"at": "A1:B3", "levels": ["First"]},
        COLUMN | {"name": "C2", "at": "A1:B3", "levels": ["Roof"]},
    ]
    return rcdraft.build(
        building(
            x=("4 m", "4 m"),
            y=("5 m",),
            levels=("First", "Roof"),
            soil={"bearing": "200 kPa", "depth": "1.5 m"},
            slab=[SLAB | {"over": "A1:B3"}],
            beam=[BEAM | {"on": "A1:B3"}],
            column=columns,
        )
    )


def view(result, title):
    return next(view for view in views(result) if view.title.startswith(title))


def said(result, title):
    return [text.text for text in texts_of(view(result, title))]


def test_nothing_collides():
    assert collisions(frame()) == []


def test_the_footing_schedule_agrees_with_the_calculation():
    texts = sorted(texts_of(view(frame(), "FOOTING SCHEDULE")), key=lambda text: (-round(text.at[1]), text.at[0]))
    cells = [text.text for text in texts]
    footings = [member for member in frame().members if member.kind == "footing"]
    for member in footings:
        number, size, thickness, level, *bars = cells[cells.index(member.name) + 1 :][:6]
        assert int(number) == sum(other.name == member.name for other in footings)
        assert (size, thickness) == ("{Bx:.0f} x {By:.0f}".format(**member.values), f"{member.values['h']:.0f}")
        assert level == "-1.500"
        assert member.bars == "{} in x, {} in y".format(*(cell.split()[0] for cell in bars))


@pytest.mark.parametrize("built", [frame, house])
def test_the_beam_schedule_has_every_mark_and_every_stirrup(built):
    result, text = built(), " ".join(said(built(), "BEAM SCHEDULE"))
    types = {member.name: member.cage for member in result.members if member.kind == "beam"}.values()
    assert set(re.findall(r"B\w+-\d+", text)) == {bars.mark for cage in types for bars in cage.bars}
    listed = re.findall(r"(\d+)(?: @|-\S+ stirrups in)", text)
    assert sum(map(int, listed)) == sum(bars.count for cage in types for bars in cage.with_role("stirrup"))


def test_the_beam_schedule_has_the_top_bars_that_cross_a_support():
    beam = next(member for member in house().members if member.kind == "beam")
    middle, cells = 16.75 * 304.8, said(house(), "BEAM SCHEDULE")
    over = [bars for bars in beam.cage.with_role("top") if bars.line[:, 0].min() < middle < bars.line[:, 0].max()]
    first, second = (next(i for i, cell in enumerate(cells) if cell.startswith(span)) for span in ("1 to 2", "2 to 3"))
    for cell in (cells[first + 4], cells[second + 2]):
        assert sum(int(line.split("-")[0]) for line in cell.split("\n")) == sum(bars.count for bars in over)


def test_the_section_has_the_levels_the_storey_heights_and_the_concrete_that_it_cuts():
    section, words = view(frame(), "BUILDING SECTION"), said(frame(), "BUILDING SECTION")
    assert {"+6.000 Roof", "+3.000 First", "±0.000 Ground floor", "-1.500 Underside of footings"} <= set(words)
    heights = [e.text.text for e in section.entities if isinstance(e, Dimension) and e.upright]
    assert sorted(heights) == ["1500", "3000", "3000", "6000"]
    filled = (shapely.Polygon(e.outline) for e in section.entities if isinstance(e, Hatch) and e.layer == "hatch")
    above_ground = sum(shape.area for shape in filled if shape.bounds[1] > 0) * section.scale**2
    # On each floor, two beams of 300 x 500 and 4700 of slab between them.
    assert above_ground == pytest.approx(2 * (2 * 300 * 500 + 4700 * 150))


def test_plans_have_levels_both_ends_of_the_sections_mark_and_one_name_for_a_column():
    plans = [one for one in views(frame()) if one.title.startswith(("FRAMING", "FOUNDATION", "COLUMN SETTING"))]
    words = [[text.text for text in texts_of(plan)] for plan in plans]
    names = [sorted(re.findall(r"C1\w* / C2\w*", " ".join(own))) for own in words]
    assert len(names[0]) == 6
    assert names == [names[0]] * len(plans)
    for title in ("FRAMING", "FOUNDATION"):
        assert [text.split("\n")[0] for text in said(frame(), title)].count("X") == 2
    assert "First +3.000" in " ".join(said(frame(), "FRAMING"))
    assert "Underside of footings: -1.500." in said(frame(), "FOUNDATION")


def test_levels_in_feet_and_inches():
    units = rcdraft.load(building(wall=[wall("A1:B2")], slab=[SLAB]) | {"project": {"units": "US"}}).units
    assert [level_text(units, z) for z in (3657.6, -152.4, 0)] == ["+12'-0\"", "-0'-6\"", "±0'-0\""]


def test_a_wall_stops_at_its_corner_under_a_wider_beam():
    project = building(wall=[wall("A1:B2")], slab=[SLAB], beam=[BEAM | {"on": "A", "width": "400 mm"}])
    solids = [s for member in rcdraft.build(project).members for s in member.cage.solids if s.material == "masonry"]
    assert min(solid.extent(1)[0] for solid in solids) == pytest.approx(-100)


def test_a_long_table_is_sorted_as_people_count_and_divided_to_fit():
    project = rcdraft.load(building(wall=[wall("A1:B2")], slab=[SLAB]))
    entries = [Entry(f"F{n}", [f"F{n}"], [["row"]] * (40 if n == 3 else 2)) for n in range(12, 0, -1)]
    parts = grouped_table(Look(project.style, project.units), (200, 150), "TABLE", ("Name", "Bars"), entries, "Note.")
    cells = [text.text for part in parts for text in texts_of(part)]
    assert list(dict.fromkeys(cell for cell in cells if cell[0] == "F")) == [f"F{n}" for n in range(1, 13)]
    assert cells.count("row") == 62
    assert max(part.height for part in parts) <= 150


def test_typical_hooks_have_the_codes_figures():
    # Tables 25.3.1 and 25.3.2, for a #3 bar: a stirrup's tail is 3 in and its bend 4 db; a 180° hook is 8 db high.
    assert '#3: tail 3", bend 1 1/2".' in said(house(), "TYP. STIRRUP")
    assert {'3"', '2 1/2"'} <= set(said(house(), "TYP. 180"))
    words = said(house(), "TYP. 90")
    eighths = int(re.search(r"#(\d), inside", " ".join(words))[1])
    assert {3: '6"', 4: '8"', 5: '10"', 6: "1'-0\""}[eighths] in words  # 12 db of tail, 3 db of bend, and the bar


def test_only_a_building_with_a_carried_beam_has_typical_hangers():
    beams = [BEAM | {"name": "G1", "on": ["A", "B"], "depth": "600 mm", "carries": ["B1"]}, BEAM | {"on": "2"}]
    result = rcdraft.build(
        building(x=("3 m", "3 m"), y=("5 m",), wall=[wall(["1", "3"])], slab=[SLAB | {"over": "A1:B3"}], beam=beams)
    )
    assert "300" in said(result, "TYPICAL HANGERS")
    assert collisions(result) == []
    assert not any(one.title == "TYP. HANGERS" for one in views(house()))


def test_a_wide_buildings_column_plan_is_drawn_small():
    tables = {
        "slab": [SLAB | {"over": "A1:B5"}],
        "beam": [BEAM | {"on": "A1:B5"}],
        "column": [COLUMN | {"at": "A1:B5"}],
    }
    result = rcdraft.build(building(x=("6 m",) * 4, y=("5 m",), **tables))
    assert view(result, "COLUMN SETTING").scale == 2 * view(result, "FRAMING").scale
    assert collisions(result) == []
