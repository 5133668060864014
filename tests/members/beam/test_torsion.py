"""A beam alone under a given torque, and the torque along a span."""

import math
from dataclasses import replace
from functools import cache

import numpy as np
import pytest
from beams import check_of, failed_ids, solved

from rcdraft.analysis import torque
from rcdraft.members.beam.checks.inspection import verify_beam
from rcdraft.members.beam.solve.alone import beam_member
from rcdraft.structure.line import Span, Support, Torque

FIXED = {"kind": "fixed", "width": "400 mm"}


def twisted(Tu, Vu="1 kN", Mu="1 kN*m", **keys):
    forces = [{"Mu_bottom": Mu, "Mu_top": Mu, "Vu": Vu, "Tu": Tu}]
    return solved(**{"supports": FIXED, "forces": forces} | keys)


@cache
def report_example():
    """ACI 445.1R-12, example 1: 40 mm to the centre of the stirrup. It rounds At/s to 0.61 mm before finding Al."""
    return twisted("30 kN*m", depth="500 mm", cover="35 mm", stirrup="Ø10", materials={"fc": "20 MPa"})


@cache
def sound():
    return twisted("40 kN*m", "120 kN", "120 kN*m", spans=["7 m", "7 m"])


def test_the_example_of_aci_445():
    verdict = report_example().verdict
    found, section = verdict.sections["support 1"], check_of(verdict, "torsion-section")
    assert (found["phiTth"], found["At_s"], found["Al"]) == pytest.approx((3.93e6, 0.61, 781), rel=0.007)
    assert (section.demand, section.capacity) == pytest.approx((2.65, 2.80), rel=0.008)
    assert failed_ids(verdict) == {"least-cover"}


def test_the_example_of_mccormac_and_brown():
    """Example 15.1."""
    beam = twisted(
        "30 kip*ft", "60 kip", "150 kip*ft", units="US", materials={"fc": "4 ksi", "fy": "60 ksi"},
        width="16 in", depth="26 in", stirrup="#4",
    )  # fmt: skip
    found = beam.verdict.sections["support 1"]
    assert (found["At_s"] / 25.4, found["Al"] / 25.4**2) == pytest.approx((0.0167, 1.17), rel=0.005)
    assert not beam.verdict.failures


def test_a_torque_under_the_threshold_changes_nothing():
    assert twisted("5 kN*m").cage == twisted("0 kN*m").cage


def test_a_free_size_grows_for_torsion():
    plain, grown = (twisted(Tu, width=None, depth=None) for Tu in ("0 kN*m", "60 kN*m"))
    assert not grown.verdict.failures and grown.beam.b * grown.beam.h > 1.5 * plain.beam.b * plain.beam.h


def test_a_web_that_is_too_small_fails():
    assert "torsion-section" in failed_ids(twisted("90 kN*m").verdict)


def test_masonry_is_not_taken_to_hold_a_torque():
    beam = twisted("15 kN*m", Mu="0 kN*m", supports={"kind": "wall", "width": "400 mm"})
    assert "torsion" in {notice.id for notice in beam_member(beam).notices}


def test_side_bars_of_a_deep_beam_are_its_skin_bars():
    beam = twisted("60 kN*m", "100 kN", "300 kN*m", depth="1100 mm")
    assert not beam.verdict.failures and not beam.cage.with_role("skin") and check_of(beam.verdict, "skin-bars").ok


def _every_other(bars):
    return replace(bars, offsets=bars.offsets[::2])


def _open(bars):
    return replace(bars, path=bars.path[2:])


def _short(bars):
    return replace(
        bars, path=tuple((max(x, 150.0), y, z) for x, y, z in (bars.path[-2:] if bars.path[0][0] < 200 else bars.path))
    )


def _short_lap(bars):
    (x, y, z), *rest = bars.path
    lap_ends = min(one.line[:, 0].max() for one in sound().cage.with_role("torsion"))
    return replace(bars, path=((lap_ends - 200 if x > 1000 else x, y, z), *rest))


def _thin(bars):
    return replace(bars, size=replace(bars.size, diameter=8.0))


@pytest.mark.parametrize(
    ("role", "damage", "expected"),
    [
        ("stirrup", _every_other, {"torsion", "torsion-stirrups"}),
        ("stirrup", _open, {"torsion"}),
        ("torsion", lambda bars: None, {"torsion-steel", "torsion-bar-spacing"}),
        ("torsion", _short, {"torsion-anchorage"}),
        ("torsion", _short_lap, {"torsion-lap"}),
        ("torsion", _thin, {"torsion-bar-size"}),
    ],
)
def test_a_damaged_cage_fails(role, damage, expected):
    beam = sound()
    assert not beam.verdict.failures
    bars = tuple(filter(None, (damage(one) if one.role == role else one for one in beam.cage.bars)))
    assert expected <= failed_ids(verify_beam(beam.beam, beam.actions, replace(beam.cage, bars=bars)))


def _span(*torques):
    left, right = (Support(name, name, "fixed", x, 0.0) for name, x in (("a", 0.0), ("b", 6000.0)))
    return Span("span", (0.0, 6000.0), (left, right), torques=torques)


def test_a_torque_at_a_point_divides_as_a_load_does():
    found = torque.reactions([_span(Torque((2000.0, 2000.0), 9e6, -3e6))])
    assert found["a"] == pytest.approx([6e6, -2e6, 0]) and found["b"] == pytest.approx([3e6, -1e6, 0])


def test_a_slab_twists_its_edge_beam_as_the_closed_form_has_it():
    """GJ θ'' = k θ - m, so that the torque at a fixed end is m tanh(λL/2) / λ."""
    rigidity, k, m = 1e8, 140.0, 5e3
    cases = torque.of_compatibility(_span(Torque((0.0, 6000.0), m, 0.0, k)), rigidity)
    decay = math.sqrt(k / rigidity)
    assert cases.greatest(np.zeros(1))[0] == pytest.approx(1.4 * m * math.tanh(decay * 3000) / decay, rel=0.015)
