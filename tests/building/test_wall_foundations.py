"""Strips under a building's walls, the footings that those pass over, and mats."""

from functools import cache

import pytest
import shapely
from inspection import collisions, example, failures, words

import rcdraft
from rcdraft.errors import InputError

WALL = 19 * 0.25  # kN for each m² of it


def room(soil=None, **tables):
    """6 x 4 m, of one storey."""
    return {
        "project": {"units": "SI"},
        "materials": {"fc": "25 MPa", "fy": "420 MPa"},
        "soil": {"bearing": "80 kPa", "depth": "1.25 m"} | (soil or {}),
        "grid": {"x": ["3 m", "3 m"], "y": ["4 m"]},
        "level": [{"name": "Roof", "height": "3 m"}],
        "wall": [{"on": ["A", "B", "1", "3"], "thickness": "250 mm"}],
        "beam": [{"name": "B", "on": "2", "width": "250 mm", "depth": "450 mm"}],
        "slab": [{"name": "S", "over": "A1:B3", "thickness": "150 mm", "dead": "2 kPa", "live": "2 kPa"}],
    } | tables


def footings(result, kind):
    return [member for member in result.members if member.kind == "footing" and member.values["type"] == kind]


def on_the_soil(result):
    solids = (s for member in result.members if member.kind == "footing" for s in member.cage.solids if s.own)
    return [shapely.Polygon(solid.outline) for solid in solids if solid.z[0] < -1249]


@cache
def plain():
    return rcdraft.build(room())


def test_every_wall_gets_a_strip_and_its_corners_are_counted_once():
    result, shapes = plain(), on_the_soil(plain())
    assert failures(result) == collisions(result) == []
    whole = shapely.union_all(shapes)
    assert whole.contains(shapely.box(0, 0, 6000, 4000).exterior)
    assert sum(shape.area for shape in shapes) == pytest.approx(whole.area)
    assert any(strip.cage.with_role("corner") for strip in footings(result, "strip"))
    assert "NOT designed" not in words(result)


def test_a_beams_reaction_is_spread_along_its_wall():
    (building,) = plain()._assemblies
    bay = next(one for one in building.extras["walls"] if one["on"] == "A1:A2")
    bearing = next(one for one in building.extras["wall_bearings"] if one["at"] == "A2")
    # 3 m of wall at 30°, 1.25 m at 45° and half the beam reach past both corners, which are 6 m apart.
    load = bay["dead"] + bay["live"] + WALL * 1.0 + (bearing["dead"] + bearing["live"]) / 6000
    strip = next(one for one in footings(plain(), "strip") if "A1:A3" in one.at)
    # The corners of the slab add a little.
    assert load <= strip.values["q"] * strip.values["B"] <= 1.005 * load


def test_a_pad_carries_the_wall_over_it_and_the_strips_bars_run_into_it():
    result = rcdraft.build(room(column=[{"name": "C", "at": ["A2", "B2"], "size": "300 x 300 mm"}]))
    assert failures(result) == collisions(result) == []
    pad = next(one for one in footings(result, "isolated") if one.at == "A2")
    column = next(step for step in next(m for m in result.members if m.id == "C at A2").steps if step.carried)
    bay, (Bx, By) = result._assemblies[0].extras["walls"][0], (pad.values[key] for key in ("Bx", "By"))
    wall = (bay["dead"] + bay["live"] + WALL * 1.0) * Bx
    assert pad.values["q"] * Bx * By >= column.inputs["D"][0] + column.inputs["L"][0] + wall
    inside = shapely.Polygon(pad.cage.solids[0].outline)
    splices = [bars for one in footings(result, "strip") for bars in one.cage.with_role("corner") if not bars.bends]
    assert sum(shapely.LineString(bars.line[:, :2]).intersection(inside).length > 400 for bars in splices) == 2


def test_the_halls_columns_and_walls_share_a_continuous_footing():
    assert [one.at for one in footings(example("hall"), "combined")] == [
        "+".join(f"{line}{n}" for n in range(2, 10)) for line in "AB"
    ]


def test_at_a_boundary_a_strip_is_tied_and_stays_inside():
    result = rcdraft.build(room({"boundary": {"-y": "125 mm", "-x": "125 mm"}}))
    assert failures(result) == collisions(result) == []
    for axis in (0, 1):
        assert min(one.cage.extent(axis)[0] for one in footings(result, "strip")) == pytest.approx(-125)
    assert "tied-to-slab" in {notice.id for notice in result.warnings}


def test_given_strips_that_would_overlap_fail():
    result = rcdraft.build(room(footing=[{"name": "W", "on": ["A", "B"], "width": "4.2 m"}]))
    assert {check.id for check in result.checks if not check.ok} >= {"footings-overlap"}


def test_walls_that_leave_a_mat_go_on_to_strips():
    result = rcdraft.build(room(footing=[{"name": "M", "over": "A1:B2"}]))
    assert failures(result) == collisions(result) == []
    (mat,), shapes = footings(result, "mat"), on_the_soil(result)
    assert mat.values["subgrade"] == pytest.approx(120 * 80e-6)
    assert shapely.union_all(shapes).contains(shapely.box(0, 0, 6000, 4000).exterior)
    assert sum(shape.area for shape in shapes) == pytest.approx(shapely.union_all(shapes).area)


def test_a_mat_under_columns():
    result = example("mat")
    assert failures(result) == collisions(result) == []
    (mat,) = [member for member in result.members if member.kind == "footing"]
    assert {bars.role for bars in mat.cage.bars} == {"bottom", "top", "edge", "dowel", "spacer"}
    lowest = [member for member in result.members if member.kind == "column" and member.level == "First"]
    assert {member.cage.extent(2)[0] for member in lowest} == {mat.values["h"] - 1200}


@pytest.mark.parametrize(
    ("footing", "refusal"),
    [
        ({"on": "2"}, "no wall on 2 needs a strip"),
        ({"on": "A", "dead": "50 kN"}, "comes from the building"),
        ({"over": "A1:A3"}, "has no area"),
        ({"over": "A1:B3", "size": "7 x 5 m"}, "a mat has no size"),
        ({"over": "A1:B3", "bottom": "30-Ø16"}, "one mesh"),
    ],
)
def test_refusals(footing, refusal):
    with pytest.raises(InputError, match=refusal):
        rcdraft.build(room(footing=[{"name": "F"} | footing]))
