"""Beams of a building that canopies, cantilevers, walls and slabs twist. Expected values are worked by hand."""

from functools import cache

import pytest

import rcdraft

CANOPY = {"name": "S", "over": "A.1/1:A2", "thickness": "150 mm", "dead": "1.4 kPa", "live": "2 kPa"}
FLOOR = CANOPY | {"name": "F", "over": "A1:B2"}
BEAM = {"name": "B", "on": "A1:B2", "width": "300 mm", "depth": "550 mm"}
CLEAR, CRITICAL = 5.0 - 0.4, 0.7 * 0.55  # m


def project(**tables):
    return {
        "project": {"units": "SI", "braced": True},
        "materials": {"fc": "25 MPa", "fy": "420 MPa"},
        "grid": {"x": ["5 m"], "y": ["4 m"], "between": {"A.1": "-1.5 m", "1.1": "2.5 m"}},
        "level": [{"name": "L1", "height": "3 m"}],
        "column": [{"name": "C", "at": "A1:B2", "size": "400 x 400 mm"}],
        "beam": [BEAM],
    } | tables


def at(result, place):
    return next(member for member in result.members if member.at == place)


def torque(result, place="A"):
    return at(result, place).sections["support 1"]["Tu"] / 1e6


@cache
def canopy():
    return rcdraft.build(project(slab=[CANOPY]))


def test_a_canopy_twists_its_beam():
    wu = 1.2 * (0.15 * 24 + 1.4) + 1.6 * 2
    assert (
        canopy().ok and at(canopy(), "A").cage.with_role("torsion") and not at(canopy(), "B").cage.with_role("torsion")
    )
    assert torque(canopy()) == pytest.approx(wu * 1.5**2 / 2 * (CLEAR / 2 - CRITICAL), rel=0.015)


def test_the_torque_goes_on_into_the_columns():
    """Half the canopy's moment. Mu is its resultant with the beam's own end moment, which is smaller."""
    moment = (1.2 * 5.0 + 1.6 * 2) * 1.5**2 / 2 * 2.5e6
    assert moment < at(canopy(), "A1").values["Mu"] < 1.5 * moment


def test_a_parapet_on_a_sunken_balcony_adds_its_moment():
    parapet = {"on": "A.1/1:A.1/2", "dead": "2 kN/m"}
    result = rcdraft.build(project(slab=[FLOOR, CANOPY | {"sunk": "100 mm"}], load=[parapet]))
    own, added = 9.2 * 1.5**2 / 2, 1.2 * 2 * 1.5
    assert result.ok and torque(result) == pytest.approx((own + added) * (CLEAR / 2 - CRITICAL), rel=0.015)
    (root,) = (found["Mu"] for name, found in at_slab(result).items() if name.endswith("y support"))
    assert root / 1e6 == pytest.approx(own + added, rel=0.03)


def at_slab(result):
    return next(member for member in result.members if member.name == "S").sections


def test_a_cantilever_beam_twists_its_girder():
    bracket = {"name": "K", "on": "A.1/1.1:A/1.1", "width": "250 mm", "depth": "400 mm", "dead": "12 kN/m"}
    result = rcdraft.build(project(beam=[BEAM, bracket]))
    assert result.ok and torque(result) == pytest.approx(1.4 * (12 + 0.25 * 0.4 * 24) * 1.5**2 / 2 / 2, rel=0.01)


def test_a_wall_twists_a_beam_that_is_offset_from_it():
    beams = [BEAM | {"on": ["B", "1", "2"]}, BEAM | {"name": "E", "on": "A", "offset": "50 mm"}]
    levels = [{"name": "L1", "height": "3 m"}, {"name": "L2", "height": "3 m"}]
    wall = {"on": "A", "levels": "L2", "thickness": "200 mm", "unit_weight": "20 kN/m3", "bearing": False}
    result = rcdraft.build(project(beam=beams, level=levels, wall=[wall]))
    found = next(m for m in result.members if (m.at, m.level) == ("A", "L1")).sections["support 1"]["Tu"]
    assert found / 1e6 == pytest.approx(1.4 * 12 * 0.05 * (CLEAR / 2 - CRITICAL), rel=0.01)


def test_a_small_edge_beam_needs_no_steel_for_torsion():
    result = rcdraft.build(project(slab=[FLOOR]))
    assert 0 < torque(result) < at(result, "A").sections["support 1"]["phiTth"] / 1e6
    assert not any(member.cage.with_role("torsion") for member in result.members)
    assert "torsion" not in {warning.id for warning in result.warnings}


def test_masonry_holds_no_canopy():
    walls = [{"on": ["1", "2"], "thickness": "230 mm"}]
    with pytest.raises(rcdraft.InputError, match="no slab behind"):
        rcdraft.build(project(slab=[CANOPY], column=[], wall=walls, beam=[BEAM | {"on": "A"}]))


def test_a_flange_in_tension_needs_the_slab_s_bars():
    def checks(spacing):
        slab = FLOOR | {
            "span": "x",
            "thickness": "220 mm",
            "bottom": f"Ø10 @ {spacing} mm",
            "top": f"Ø10 @ {spacing} mm",
        }
        return [check for check in at(rcdraft.build(project(slab=[slab])), "A").checks if check.id == "flange-steel"]

    assert [check.demand for check in checks(200)] == pytest.approx([0.0018 * 220 * 1000] * 2)
    assert all(check.ok for check in checks(200)) and not any(check.ok for check in checks(900))
