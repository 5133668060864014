"""Stairs in their wells: fitted, carried by the frame, and refused where they cannot stand."""

import tomllib
from dataclasses import replace
from functools import cache

import pytest
from inspection import collisions, example_file, failures, words

import rcdraft
from rcdraft.building.sizes import Sizer
from rcdraft.building.stairs.hanger import Hanger, hanger_cages
from rcdraft.building.stairs.hanger_checks import verify_hanger
from rcdraft.cage.contact import all_pieces, deepest_into
from rcdraft.cage.model import box
from rcdraft.members.stair.actions import FlightActions
from rcdraft.members.stair.checks.inspection import verify_flight
from rcdraft.members.stair.solve import best_design, solve_flight
from rcdraft.structure.framing.floors import frame_building
from rcdraft.structure.practice import Practice

HOUSE = tomllib.loads(example_file("stair-house").read_text("utf-8"))
BEAM = HOUSE["beam"][0]


def house(storeys=1, stair=None, **tables):
    return HOUSE | {"level": HOUSE["level"][-storeys:], "stair": [HOUSE["stair"][0] | (stair or {})]} | tables


def analysed(tables):
    project = rcdraft.load(tables)
    return Sizer(project, frame_building(project.file)).analyse()


def flights(tables):
    return [laid.flight for laid in analysed(tables).stairs.laid[0].flights]


@cache
def built():
    return rcdraft.build(HOUSE)


def test_a_house_holds_and_like_flights_are_one_type():
    result = built()
    assert not failures(result)
    assert not collisions(result)
    assert [m.name for m in result.members if m.kind == "stair"] == ["ST1", "ST2", "ST2", "ST3", "ST3", "ST4"]
    assert [m.name for m in result.members if m.name.startswith("ST-")] == ["ST-LB"] * 3
    assert all(text in words(result) for text in ("Stair ST", "18 risers of 167 mm", "Footing of ST", "+7.500"))


def test_no_bar_of_a_flight_passes_through_another_member():
    members = [member for member in built().members if member.kind != "slab"]
    for flight in (member for member in members if member.kind == "stair"):
        others = [bars for member in members if member is not flight for bars in member.cage.bars]
        assert deepest_into(flight.cage.bars, *all_pieces(others))[0] <= 1


def test_the_load_reaches_the_frame():
    """Two flights of 1025 x 2160 in plan, a half landing of 2170 x 1190 and a top one of 2170 x 1150."""
    opening = {"name": "Well", "over": "A2:B3"}
    bare, found = analysed(house() | {"stair": [], "opening": [opening]}).takedown, analysed(house()).takedown
    flight = 24 * (0.23 * (167**2 + 270**2) ** 0.5 / 270 + 0.167 / 2) + 1.2 + 3
    landings, beam, footing = (24 * 0.23 + 4.2) * 2.17 * 2.34, 24 * 0.23 * 0.4 * 2.4, 24 * 0.7 * 0.45 * 1.225
    expected = 1000 * (flight * 2 * 1.025 * 2.16 + landings + beam + footing)
    assert found.reactions - bare.reactions == pytest.approx(expected, rel=0.002)
    assert found.applied_load == pytest.approx(found.reactions)


def test_a_column_takes_the_moment_of_its_landing_beam():
    """More than a quarter of wl²/12, since the columns are stiffer than the beam, and less than all of it."""
    found = analysed(house())
    (beam,), loads = next(iter(found.stairs.beams.values())), found.takedown.columns
    fixed_end = sum(sum(beam.reaction(side)) for side in (0, 1)) * 2400 / 12
    assert fixed_end / 4 < loads[0, (2, 1)].midway[0].sum() < fixed_end
    assert not loads[0, (2, 0)].midway.any()
    stack = next(one for group in found.column_types for one in group if one.node == (2, 1)).stack
    assert max(abs(case.Muy[1]) for case in stack.storeys[0].cases) > fixed_end / 4


def test_a_given_riser_may_leave_the_flights_unequal():
    up, back = flights(house(stair={"riser": "158 mm", "going": "250 mm"}))
    assert (up.risers, back.risers, back.notch) == (10, 9, 250)
    assert up.rise + back.rise == pytest.approx(3000)


def test_a_straight_stair_is_one_flight():
    (flight,) = flights(house(stair={"kind": "straight"}, grid={"x": ["4 m", "1.3 m"], "y": ["7 m"]}))
    assert (flight.risers, flight.rise, flight.width) == (17, pytest.approx(3000), 1050)


def test_a_half_landing_rests_in_a_wall():
    result = rcdraft.build(house(column=[], beam=[], wall=[{"on": "A1:B3", "thickness": "230 mm"}]))
    assert not failures(result)
    assert "beam" not in {member.kind for member in result.members}


def test_a_landing_beam_with_no_column_hangs_from_the_floor():
    grid = {"x": ["6 m"], "y": ["4.5 m"], "between": {"1.1": "3.6 m"}}
    beams = [
        BEAM | {"on": ["A", "B", "1", "2"], "width": "250 mm", "depth": "500 mm"},
        BEAM | {"name": "T", "on": "1.1"},
    ]
    tables = {
        "column": [{"name": "C", "at": "A1:B2", "size": "350 x 350 mm"}],
        "slab": [HOUSE["slab"][0] | {"over": "A1:B2"}],
    }
    result = rcdraft.build(house(stair={"over": "A/1.1:B2"}, grid=grid, beam=beams, **tables))
    assert not failures(result)
    assert [member.at for member in result.members if member.name == "ST-H"] == ["B/1.1"]
    assert not collisions(result)


@pytest.mark.parametrize(
    ("tables", "message"),
    [
        (house(grid={"x": ["4 m", "2.4 m"], "y": ["3.5 m"]}), "is 3270 mm long .* needs 3550 mm for 16 risers"),
        (house(grid={"x": ["4 m", "1.6 m"], "y": ["4.5 m"]}), "is 1370 mm wide .* needs 1500 mm"),
        (house(beam=[BEAM | {"on": ["A1:A2", "B", "1:3"]}]), "ST arrives on A2:A3 .* add a beam"),
        (house(stair={"over": "A1:B3"}), "ST would run into a beam on A2:B2"),
        (house(stair={"risers": 9}), "this comes from the building"),
    ],
)
def test_what_cannot_stand_is_refused(tables, message):
    with pytest.raises(rcdraft.InputError, match=message):
        analysed(tables)


def test_damage_to_a_placed_flight_is_found():
    up, back = flights(house())
    solved = best_design([back], lambda design: [solve_flight(back, design)])[0]

    def failing(actions, keeps):
        cage = replace(solved.cage, bars=tuple(filter(keeps, solved.cage.bars)))
        return {check.id for check in verify_flight(actions, cage).failures}

    assert not failing(solved.actions, lambda bars: True)
    assert "flexure-top" in failing(solved.actions, lambda bars: bars.role != "top")
    assert "landing-overhang" in failing(
        solved.actions, lambda bars: bars.path[0][2] < back.rise - 60 or bars.role != "shrinkage"
    )
    assert "shear" in failing(FlightActions(replace(back, stair=replace(back.stair, live=0.06))), lambda bars: True)
    assert "joint-clash" in {
        check.id for check in verify_flight(solved.actions, solved.cage, solved.cage.bars).failures
    }
    on_mud = solve_flight(replace(up, stair=replace(up.stair, soil_bearing=0.02)), solved.design)
    assert [check.id for check in on_mud.verdict.failures] == ["soil-pressure"]


def test_damage_to_a_hanger_is_found():
    project, y = rcdraft.load(HOUSE), (-125.0, 125.0)
    around = box((-115.0, 2000.0), y, (0.0, 400.0)), box((-2000.0, 2000.0), y, (1400.0, 1900.0))
    post = box((-115.0, 115.0), y, (400.0, 1400.0))
    hanger = Hanger(project.materials(), Practice.of(project), 40.0, post, around, 1900.0, 30e3, 15e3)
    cage = next(hanger_cages(hanger, [], 1))

    def failing(hanger, bars):
        return {check.id for check in verify_hanger(hanger, replace(cage, bars=tuple(bars)), []).failures}

    assert verify_hanger(hanger, cage, []).sections["hanger"]["phiTn"] == pytest.approx(0.9 * 4 * 113.1 * 420, rel=1e-3)
    assert not failing(hanger, cage.bars)
    assert failing(replace(hanger, dead=130e3), cage.bars) == {"hanger-tension"}
    short = (replace(bars, path=tuple((x, y, min(z, 1550.0)) for x, y, z in bars.path)) for bars in cage.bars)
    assert "hanger-anchorage" in failing(hanger, short)
    assert "tie-spacing" in failing(hanger, cage.with_role("vertical"))
