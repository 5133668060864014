"""Concrete walls in a building: their forces, their joints, and what they stand on."""

from copy import deepcopy
from dataclasses import replace

import numpy as np
import pytest
from inspection import views, words

import rcdraft
from rcdraft.building.column_types import enveloped
from rcdraft.building.foundations.concrete_walls import rigid_pressure
from rcdraft.building.sizes import Sizer
from rcdraft.building.walls.placed import placed_walls
from rcdraft.building.walls.thickness import with_thick_enough_walls
from rcdraft.cage.contact import all_pieces, deepest_into
from rcdraft.members.footing.problem.loads import Forces
from rcdraft.members.wall.checks.inspection import verify_wall
from rcdraft.members.wall.detailing.cage import Surroundings, detail_wall
from rcdraft.structure.framing import frame_building

# A wall between two columns along x, and a long one along y that the beams end on.
BUILDING = {
    "project": {"units": "SI"},
    "materials": {"fc": "28 MPa", "fy": "420 MPa"},
    "soil": {"bearing": "250 kPa", "depth": "1.5 m"},
    "wind": {"speed": "45 m/s", "exposure": "B"},
    "grid": {"x": ["4 m", "4 m"], "y": ["6 m"]},
    "level": [{"name": "Roof", "height": "3.2 m"}],
    "column": [{"name": "C", "at": "A1:B2", "size": "400 x 400 mm"}],
    "wall": [
        {"name": "W", "material": "concrete", "on": "A1:A2", "thickness": "200 mm"},
        {"name": "E", "material": "concrete", "on": "3"},
    ],
    "beam": [{"name": "B", "on": ["A", "B", "1", "2"]}],
    "slab": [{"name": "S", "over": "A1:B3", "dead": "1 kPa", "live": "2 kPa"}],
}


@pytest.fixture(scope="module")
def built():
    return rcdraft.build(BUILDING)


def named(result, name):
    return next(member for member in result.members if member.name == name)


def walls_of(data):
    project = rcdraft.load(data)
    return placed_walls(project, Sizer(project, frame_building(project.file)).analyse())


def test_it_passes_with_a_strip_and_a_mat(built):
    assert [(check.id, check.message) for check in built.checks if not check.ok] == []
    assert {named(built, name).values["type"] for name in ("WF1", "WP1")} == {"strip", "mat"}
    assert {member.at for member in built.members if member.kind == "beam"} == {"A2:A3", "B", "1", "2"}


@pytest.mark.parametrize(("wall", "footing"), [("W", "WP1"), ("E", "WF1")])
def test_a_wall_starts_in_its_foundation_and_meets_no_other_bar(built, wall, footing):
    cage, (bottom, top) = named(built, wall).cage, named(built, footing).cage.solids[0].z
    assert cage.extent(2)[0] == pytest.approx(top)
    assert all(bottom + 75 < bars.path[0][2] < top - 200 for bars in cage.with_role("starter"))
    others = [bars for one in built.members if one.kind in ("beam", "column", "footing") for bars in one.cage.bars]
    assert deepest_into(cage.bars, *all_pieces(others))[0] <= 1


def test_u_bars_that_stop_at_a_column_fail():
    placed = next(one for one in walls_of(BUILDING) if one.wall.base.plan.legs[0].columns[0])
    (cage,) = detail_wall(placed.wall, placed.design, Surroundings())

    def short(bars):
        return replace(bars, path=tuple((min(max(x, 150.0), 3850.0), y, z) for x, y, z in bars.path))

    damaged = replace(cage, bars=tuple(short(bars) if bars.rules[0] == "U-bar" else bars for bars in cage.bars))
    assert not verify_wall(placed.wall, [cage])[0].failures
    assert "into-column" in {check.id for check in verify_wall(placed.wall, [damaged])[0].failures}


def test_columns_in_a_special_wall_share_no_type_with_others():
    data = deepcopy(BUILDING) | {"project": {"units": "SI", "simplify": "most"}}
    data["wall"][0]["seismic"] = "special"
    project = rcdraft.load(data)
    types = Sizer(project, frame_building(project.file)).analyse().column_types
    confined = {placed.node for group in types for placed in group if enveloped(group).stack.storeys[0].is_boundary}
    assert confined == {(0, 0), (1, 0)}


def test_a_lone_core_takes_all_of_the_earthquake():
    """By statics: its shear is the base shear, Cs W = 0.25 / 5 W, and its moment that times its height."""
    data = {key: deepcopy(BUILDING[key]) for key in ("project", "materials", "slab")}
    data |= {
        "grid": {"x": ["4 m", "4 m"], "y": ["6 m"]},
        "seismic": {"SDS": 0.25, "SD1": 0.13, "S1": 0.08, "system": "ordinary walls", "R": 5},
        "level": [{"name": "Roof", "height": "4 m", "weight": "2000 kN"}],
        "wall": [{"material": "concrete", "on": ["A", "B", "1", "2", "3"]}],
    }
    (placed,) = walls_of(data)
    light = [case for case in placed.wall.base.earthquakes if case.name.startswith("0.85D") and "foot" in case.name]
    along_x = [case.moments[0] for case in light]
    assert (max(along_x) - min(along_x)) / 2 == pytest.approx(100e3 * 4000, rel=0.02)
    legs = placed.wall.base.plan.legs
    shears = (sum(V for leg, V in zip(legs, case.shears, strict=True) if leg.axis == 0) for case in light)
    assert max(shears) == pytest.approx(100e3, rel=0.02)


def test_a_free_wall_grows_until_it_stops_the_drift(monkeypatch):
    data = {key: BUILDING[key] for key in ("project", "materials")} | {
        "grid": {"x": ["2 m"], "y": ["6 m"]},
        "level": [{"name": f"L{number}", "height": "4 m"} for number in (1, 2, 3)],
        "wall": [{"material": "concrete", "on": ["1", "2"]}, {"material": "concrete", "on": ["A", "B"]}],
        "slab": [{"name": "S", "over": "A1:B2", "live": "2 kPa"}],
    }

    def settled():
        project = rcdraft.load(data | {"wind": BUILDING["wind"]})
        sizer = with_thick_enough_walls(project, frame_building(project.file))
        thickness = {edge.axis: wall.thickness for edge, wall in sizer.floors[0].walls.items()}
        return thickness, float(sizer.settle().study.wind.along[0].drift_ratios.max())

    first, drift = settled()
    monkeypatch.setattr("rcdraft.building.lateral.wind.DRIFT_LIMIT", 0.85 * drift)
    stiffer, less = settled()
    assert first == {0: 250, 1: 250}
    assert stiffer[0] > 250 and stiffer[1] == 250 and less <= 0.85 * drift


def test_walls_that_are_alike_are_drawn_and_scheduled_once():
    data = {key: BUILDING[key] for key in ("project", "materials")} | {
        "grid": {"x": ["4 m"], "y": ["3 m"]},
        "level": BUILDING["level"],
        "wall": [{"name": "W", "material": "concrete", "on": ["1", "2"]}],
        "slab": [{"name": "S", "over": "A1:B2", "live": "2 kPa"}],
    }
    result = rcdraft.build(data | {"project": {"units": "SI", "braced": True}})
    walls = [member for member in result.members if member.kind == "wall"]
    assert [member.name for member in walls] == ["W", "W"]
    assert sum(row.mass for row in result.schedule if row.member == "W") == pytest.approx(
        sum(bars.mass for member in walls for bars in member.cage.bars)
    )
    assert sum(view.title.endswith("SECTION IN PLAN") for view in views(result)) == 1
    assert "2 thus" in words(result) and "W (250)" in words(result)


def test_a_rigid_wall_on_soil_that_takes_no_tension():
    """600 kN at 1 m from the end of 6 m bears on 3 m, with 2 x 600 / 3 = 400 kN/m at the end."""
    points, lengths = np.column_stack([np.linspace(-2995, 2995, 600), np.zeros(600)]), np.full(600, 10.0)
    pressure = rigid_pressure(points, lengths, Forces(600e3, 1200e6))
    assert (pressure.max(), (pressure > 0).mean()) == pytest.approx((400, 0.5), rel=0.01)
    assert rigid_pressure(points, lengths, Forces(600e3, 1900e6)) is None


@pytest.mark.parametrize(
    ("walls", "words"),
    [
        ([{"on": ["A/1:A/1.1", "A2:A3"]}], "is a coupling beam"),
        ([{"on": "A/1.1:A2", "thickness": "900 mm"}], "wall pier"),
        ([{"on": "A1:A2"}, {"on": "1", "name": "E", "fc": "35 MPa"}], "must have the same fc"),
    ],
)
def test_what_is_not_covered_is_refused(walls, words):
    data = deepcopy(BUILDING) | {"wall": [{"material": "concrete", **wall} for wall in walls]}
    data["grid"]["between"] = {"1.1": "3 m"}
    data["column"][0]["at"], data["beam"][0]["on"] = ["A1", "A3", "B"], ["A", "B", "1", "3"]
    with pytest.raises(rcdraft.InputError, match=words):
        walls_of(data)
