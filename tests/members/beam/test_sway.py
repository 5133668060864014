"""Beams whose moments wind reverses. The figures are worked by hand, for a span with fixed ends."""

from dataclasses import replace

import pytest
from beams import COLUMN, failed_ids, problem

from rcdraft.analysis import swayed
from rcdraft.loads.lateral_combinations import LateralLoad
from rcdraft.members.beam.actions import analyse_beam
from rcdraft.members.beam.checks.inspection import verify_beam
from rcdraft.members.beam.solve.search import best_beam
from rcdraft.members.flexural.problem.beam import Beam
from rcdraft.structure.load_case import BeamSway, MomentPiece

WIND, QUAKE = LateralLoad("W", "Wx"), LateralLoad("E", "Ex", rho=1.3, omega0=3.0, vertical=0.2)
FIXED = {"supports": {"kind": "fixed", "width": "600 mm"}, "dead": "20 kN/m", "live": "10 kN/m", "self_weight": False}


def swaying(own, moment, load=WIND, delta=1.0):
    pieces = tuple(MomentPiece(span.x, (moment, -moment)) for span in own.line.between_supports)
    return replace(own, sways=(BeamSway(load, pieces, delta),))


def actions(own):
    return analyse_beam(Beam(own, own.width, own.depth))


def test_wind_reverses_the_end_moments():
    """wl²/12 is 60 kN.m of dead load and 30 of live; δs Ms is 1.1 x 100."""
    (span,) = actions(swaying(problem(**FIXED), 100e6, delta=1.1)).envelope.spans
    assert span.hogging[[0, -1]] == pytest.approx([(1.2 * 60 + 30 + 110) * 1e6] * 2)
    assert span.sagging[[0, -1]] == pytest.approx([(110 - 0.9 * 60) * 1e6] * 2)
    assert span.shear[0] == pytest.approx((1.2 * 60 + 30 + 2 * 110 / 6) * 1e3)
    assert span.at("sagging", 3000) == pytest.approx((1.2 * 30 + 1.6 * 15) * 1e6)
    # At the quarter point dead load sags by 7.5 kN.m, and wind hogs by 55.
    assert span.at("hogging", 1500) == pytest.approx((55 - 0.9 * 7.5) * 1e6, rel=1e-3)


def test_an_earthquake_has_its_vertical_effect_and_can_be_doubled():
    own = swaying(problem(**FIXED), 100e6, QUAKE)
    found = actions(own)
    assert found.envelope.spans[0].hogging[0] == pytest.approx((1.4 * 60 + 30 + 130) * 1e6)
    assert found.envelope.spans[0].sagging[0] == pytest.approx((130 - 0.7 * 60) * 1e6)
    doubled = swayed.envelope(found.service, own.sways, on_earthquake=2.0)
    assert doubled.spans[0].shear[0] == pytest.approx((1.4 * 60 + 30 + 2 * 200 / 6) * 1e3)


def test_a_joint_takes_the_moments_of_both_its_faces():
    """Under dead load alone two like spans balance, and wind has 100 x (1 - 250 / 3000) kN.m at each face."""
    own = swaying(problem(spans=["6 m"] * 2, supports=COLUMN, dead="20 kN/m"), 100e6)
    assert swayed.unbalanced([actions(own).service], own.sways, 1) == pytest.approx(2 * 100e6 * 11 / 12)


@pytest.fixture(scope="module")
def frames():
    calm = problem(spans=["6 m"] * 2, supports=COLUMN, dead="30 kN/m", live="15 kN/m")
    return best_beam(calm), best_beam(swaying(calm, 260e6))


def test_bars_for_gravity_alone_fail_in_the_wind(frames):
    calm, windy = frames
    assert not calm.verdict.failures and not windy.verdict.failures
    assert {"flexure-bottom", "flexure-top"} <= failed_ids(verify_beam(windy.beam, windy.actions, calm.cage))


def test_bottom_bars_do_not_stop_by_rule_where_they_sag_at_the_support(frames):
    calm, windy = ({rule for bars in one.cage.with_role("bottom") for rule in bars.rules} for one in frames)
    assert "L/8" in calm and "L/8" not in windy


def test_the_report_names_the_combination_that_governs(frames):
    named = {(step.where, step.title): step.result for step in frames[1].verdict.steps}
    assert named["span 1, left face", "Governing combination, in sagging"] == "0.9D + W, with +Wx"
    assert named["span 1, left face", "Governing combination, in hogging"] == "1.2D + W + L, with −Wx"


def test_an_end_joint_takes_the_bars_at_their_strength(frames):
    """The column goes on above, so γ is 1.25; Aj is the whole of its 500 x 500 mm."""
    found = frames[1].verdict.sections["support 1"]
    assert found["phiVn_joint"] == pytest.approx(0.75 * 1.25 * 28**0.5 * 500 * 500)
    pull = 420 * found["As_provided"]
    moment = pull * (found["d"] - pull / (2 * 0.85 * 28 * 300))
    assert found["Vu_joint"] == pytest.approx(pull - moment / 3500, rel=0.01)


def test_a_joint_fails_in_a_column_that_is_too_small(frames):
    windy, small = frames[1], COLUMN | {"size": "500 x 200 mm"}
    beam = replace(windy.beam, problem=swaying(problem(spans=["6 m"] * 2, supports=small, dead="30 kN/m"), 260e6))
    assert "joint-shear" in failed_ids(verify_beam(beam, analyse_beam(beam), windy.cage))
