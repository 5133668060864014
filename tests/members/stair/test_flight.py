"""A flight that stands alone: against worked figures, and with its cage damaged."""

import math
from dataclasses import replace
from functools import cache

import ifcopenshell
import ifcopenshell.geom
import ifcopenshell.util.shape
import pytest
from inspection import collisions, example, example_file, failures, words

import rcdraft
from rcdraft.cage.model import BarSet
from rcdraft.members.stair.checks.inspection import verify_flight
from rcdraft.members.stair.solve import solve_stair

WALL, BEAM = {"kind": "wall", "width": "230 mm"}, {"kind": "beam", "width": "230 mm", "depth": "450 mm"}


def stair(units="SI", materials=None, **keys):
    table = {"name": "ST", "risers": 10, "width": "1.1 m", "dead": "1.5 kPa", "supports": WALL} | keys
    return {"project": {"units": units}, "materials": materials or {"fc": "25 MPa", "fy": "420 MPa"}, "stair": [table]}


def test_the_moment_and_the_concrete_are_those_worked_by_hand():
    """16.23 kPa on 2.4 m of flight and 13.2 on two landings of 1 m: 32.68 x 2.2 - 13.2 x 1.7 - 16.23 x 0.72."""
    result = example("stair")
    (member,) = result.members
    assert member.sections["span 1"]["Mu"] == pytest.approx(37.76e6, rel=1e-3)
    assert member.sections["span 1"]["d"] == pytest.approx(220 - 20 - 6)
    # A strip 220 thick along the mean of its two faces, and nine steps.
    length = 4630 - 2700 + math.hypot(2700, 1350)
    assert member.cage.concrete_volume == pytest.approx(1200 * (220 * length + 9 * 150 * 300 / 2), rel=1e-6)
    assert not failures(result)
    assert not collisions(result)
    assert all(text in words(result) for text in ("8 goings x 300 = 2400", "9 risers = 1350", "Waist 220", "+1.350"))


def test_a_classroom_stair_of_6_2_m():
    """It has 16.37 kPa on the flight and 14.38 on the landings; one finish for both gives 16.32 and 13.18."""
    materials = {"fc": "28 MPa", "fy": "350 MPa", "unit_weight": "25 kN/m3"}
    keys = {"risers": 13, "riser": "150 mm", "going": "300 mm", "landings": "1.3 m", "width": "1.125 m"}
    project = stair(materials=materials, waist="250 mm", dead="1.4 kPa", live="2.5 kPa", **keys)
    member = rcdraft.build(project).members[0]
    assert member.values["wu"] == pytest.approx(16.37e-3, rel=0.005)
    published, lighter_landings = 86.61e6 / 1.125, 1.2 * 1.3**2 / 2 * 1e6
    assert member.sections["span 1"]["Mu"] == pytest.approx(published - lighter_landings, rel=0.005)


@pytest.mark.parametrize(
    ("units", "landings", "supports"),
    [
        ("SI", ["0 m", "0 m"], WALL),
        ("SI", ["0 m", "1.2 m"], BEAM),
        ("SI", ["0.3 m", "0.5 m"], BEAM),
        ("US", ["4 ft", "0 ft"], BEAM),
        ("US", ["6 in", "1 ft"], WALL),
    ],
)
def test_short_landings_pass(units, landings, supports):
    assert not failures(rcdraft.build(stair(units, landings=landings, supports=supports)))


def test_a_thin_waist_has_its_deflection_computed():
    """With a flat flight of even weight, 5 w l^4 / 384 E I of the whole section: 0.2 kPa does not crack it."""
    keys = {"risers": 3, "riser": "100 mm", "going": "600 mm", "landings": "1 m", "waist": "150 mm"}
    member = rcdraft.build(stair(live="0.2 kPa", dead="0 kPa", self_weight=False, **keys)).members[0]
    live = next(check for check in member.checks if check.id == "deflection-live")
    assert live.demand == pytest.approx(5 * 0.2 * 3200**4 / (384 * 23500 * 1000 * 150**3 / 12), rel=0.015)


def test_a_waist_that_is_too_thin_fails_with_one_that_would_do():
    found = failures(rcdraft.build(stair(landings="0.6 m", waist="140 mm", bottom="Ø12 @ 150 mm")))
    assert found
    assert all("deflection" in text and "It passes with a waist of" in text for text in found)


@pytest.mark.parametrize(
    ("keys", "words"),
    [
        ({"risers": None}, "add risers"),
        ({"start": "-x"}, "place it with over"),
        ({"kind": "dog-leg"}, "one straight flight"),
        ({"supports": {"kind": "fixed", "width": "300 mm"}}, "walls or beams"),
    ],
)
def test_bad_input_is_refused(keys, words):
    with pytest.raises(rcdraft.InputError, match=words):
        rcdraft.build(stair(**keys))


def test_ifc_has_the_volume_of_the_cage(tmp_path):
    result = example("stair")
    model = ifcopenshell.open(next(path for path in result.write(tmp_path, ["ifc"]) if path.suffix == ".ifc"))
    shape = ifcopenshell.geom.create_shape(ifcopenshell.geom.settings(), model.by_type("IfcStairFlight")[0])
    volume = ifcopenshell.util.shape.get_volume(shape.geometry)
    assert volume == pytest.approx(result.members[0].cage.concrete_volume / 1e9, rel=1e-3)


@cache
def sound():
    project = rcdraft.load(example_file("stair"))
    return solve_stair(project, project.file.stair[0])


def failing(change):
    """`change` takes the starters, the flight's and the landing's bottom bars, and the rest."""
    bars = tuple(change(*sound().cage.bars))
    return {check.id for check in verify_flight(sound().actions, replace(sound().cage, bars=bars)).failures}


def cut_back(bars, length):
    """Its upper end."""
    path = list(bars.path)
    while length >= (leg := math.dist(*path[-2:])):
        length -= leg
        path.pop()
    path[-1] = tuple(b + (a - b) * length / leg for a, b in zip(*path[-2:], strict=True))
    return replace(bars, path=tuple(path))


def fewer(bars, step):
    return replace(bars, offsets=bars.offsets[::step])


def test_a_bar_bent_round_the_upper_kink_fails():
    def bent(starters, flight, landing, *rest):
        start, level = flight.path[0], landing.path[-3][2]
        corner = start[0] + (level - start[2]) * 2, start[1], level
        hook = tuple((x, start[1], z) for x, _, z in landing.path[-3:])
        return starters, replace(flight, path=(start, corner, *hook)), *rest

    assert "re-entrant-bend" in failing(bent)


@pytest.mark.parametrize(
    ("change", "check"),
    [
        (lambda s, a, b, *rest: (s, cut_back(a, 450), b, *rest), "crossed-bars"),
        (lambda s, a, b, top, *rest: (s, a, b, cut_back(top, 450), *rest), "crossed-bars"),
        (lambda s, a, b, *rest: (s, a, *rest), "flexure-bottom"),
        (lambda s, a, b, *rest: (cut_back(s, 300), a, b, *rest), "lap"),
        (lambda s, a, b, *rest: (s, fewer(a, 2), b, *rest), "flexure-bottom"),
        (lambda s, a, b, *rest: (s, fewer(a, 2), b, *rest), "bar-spacing"),
        (lambda s, a, b, *rest: (s, fewer(a, 3), b, *rest), "least-steel"),
        (lambda s, a, b, *rest: (fewer(s, 3), a, b, *rest), "lap-offset"),
        (lambda s, a, b, *rest: (s, a, replace(b, path=b.path[:-2]), *rest), "integrity"),
        (lambda s, a, b, *rest: (s, a, cut_back(b, 300), *rest), "bars-into-support"),
        (lambda *sets: (fewer(one, 3) if one.role == "shrinkage" else one for one in sets), "shrinkage-steel"),
        (lambda *sets: (fewer(one, 3) if one.role == "shrinkage" else one for one in sets), "shrinkage-spacing"),
        (lambda s, a, *rest: (s, replace(a, path=tuple((x, y, z - 8) for x, y, z in a.path)), *rest), "cover"),
        (lambda *sets: (*sets, BarSet("top", sets[1].size, sets[1].path[:2])), "clash"),
    ],
)
def test_damage_is_found(change, check):
    assert not failing(lambda *sets: sets)
    assert check in failing(change)
