"""A column's patterns of live load, its reduced area, its joint ties and its cover in the ground."""

from dataclasses import replace

import numpy as np
import pytest
from columns import COLUMN, FOOTING, project
from inspection import INCH, KIP, failures

import rcdraft
from rcdraft.aci318.column import joint_tie_spacing
from rcdraft.building.column_cases import Ends, gravity_cases
from rcdraft.building.load_path.takedown import ColumnLoads
from rcdraft.cage.model import Cage
from rcdraft.loads.combinations import STRENGTH, among
from rcdraft.members.column.actions.demands import demands
from rcdraft.members.column.checks.inspection import StoreyInspection
from rcdraft.members.column.problem import Storey, frame_column
from rcdraft.members.column.solve.stack import solve_stack
from rcdraft.members.footing.problem.loads import Forces, gravity_loads
from rcdraft.members.footing.problem.table import footing_problem
from rcdraft.structure.load_case import LoadCase
from rcdraft.structure.profile import Profile

SQUARE = Profile((400.0, 400.0))


def forces_of(cases, height=3000.0):
    return demands(rcdraft.load(project()).materials(), Storey("C", 0.0, height, tuple(cases)), SQUARE)


def joint(dead, least, greatest, axial=(500e3, 200e3, 200e3, 500e3, 0)):
    """Service moments from the beams along x, in kN.m, of which each storey takes half."""
    return ColumnLoads(np.array(axial), np.array([[dead, least, greatest], [0, 0, 0]]) * 1e6, (0.5, 0.5), (0.5, 0.5))


def cases_of(top, foot=None, sustained=0.25):
    ends = Ends(top, foot, None, (0.0, 0.0), (), is_lowest=foot is None)
    return list(gravity_cases(ends, sustained, among(STRENGTH, {"L"})))


def built(column, **settings):
    result = rcdraft.build(project([{"name": "C", "size": "400 x 400 mm", "height": "3 m"} | column], [], **settings))
    return result, result.members[0].values


def test_shear_takes_double_curvature_and_slenderness_single():
    # Each end has 1.6 x 100 / 2 = 80 kN.m either way: (80 + 80) / 5 m in shear, and equal moments for Cm.
    force = forces_of(cases_of(joint(0, -100, 100), joint(0, -100, 100)), 5000.0)[1]
    assert (force.Vu(1), force.about[1].Cm, force.about[1].M2) == pytest.approx((32e3, 1.0, 80e6))


def test_slenderness_takes_the_least_moment_at_the_other_end():
    # Always in double curvature, from 30 to 110 kN.m at each end: Cm = 0.6 - 0.4 x 30 / 110.
    force = forces_of(cases_of(joint(50, 0, 100), joint(50, 0, 100)), 6000.0)[1]
    assert max(one.Cm for one in force.patterns[1]) == pytest.approx(0.4909, 1e-3)
    assert force.Vu(1) == pytest.approx(220e6 / 6000)


def test_the_least_axial_load_counts_live_load_that_lifts():
    # The least dead load is 90 kN, and the worst pattern lifts by 100: 1.2 x 90 - 1.6 x 100.
    cases = cases_of(joint(0, 0, 0, (100e3, 20e3, 120e3, 90e3, -100e3)))
    assert [case.Pu for case in cases] == pytest.approx([140e3, 312e3, -52e3])


def test_stored_goods_count_as_sustained():
    # (1.2 x 500 + 0.8 x 1.6 x 200) / 920
    assert cases_of(joint(0, 0, 0), sustained=0.8)[1].sustained == pytest.approx(0.9304)


def test_cm_is_from_the_real_ratio_under_the_least_moment():
    # Pc = 5236 kN. Cm = 0.6 + 0.4 x 5 / 10, so delta = 0.8 / (1 - 1000 / 3927), on the least moment of 27 kN.m.
    (force,) = forces_of([LoadCase(1000e3, (10e6, 5e6))], 5000.0)
    assert force.loads()[0][1] == pytest.approx(1.0733 * 27e6, 1e-3)


@pytest.mark.parametrize(("Pu", "failing"), [("1200 kN", set()), ("1400 kN", {"interaction"})])
def test_under_one_percent_only_a_reduced_area_counts(Pu, failing):
    # 905 mm2 is 1% of 90,500: 0.52 (0.85 x 28 x 89,600 + 420 x 905) = 1306 kN, against 2167 on the whole area.
    result, values = built({"vertical": "8-Ø12", "height": "2 m", "forces": [{"Pu": Pu}]})
    assert values["phiPn_max"] == pytest.approx(1306e3, 2e-3)
    assert "reduced-area" in {warning.id for warning in result.warnings}
    assert {check.id for check in result.checks if not check.ok} == failing


@pytest.mark.parametrize(("Pu", "least", "most"), [("900 kN", 0.005, 0.007), ("4500 kN", 0.01, 0.012)])
def test_less_steel_is_chosen_only_in_a_column_twice_as_large_as_it_need_be(Pu, least, most):
    result, values = built({"size": "600 x 600 mm", "forces": [{"Pu": Pu}]})
    assert failures(result) == []
    assert least <= values["Ast"] / 600**2 <= most


@pytest.mark.parametrize(("Pu", "is_warned"), [("900 N", True), ("44 kN", True), ("46 kN", False)])
def test_a_load_far_too_small_is_warned_of(Pu, is_warned):
    result, _ = built({"forces": [{"Pu": Pu}]})
    assert any("Check its unit" in warning.message for warning in result.warnings) == is_warned


@pytest.mark.parametrize(
    ("code", "side", "beam", "expected"),
    [("ACI 318-19", 400, 300, 200), ("ACI 318-14", 400, 300, 150), ("ACI 318-14", 1200, 600, 157)],
)
def test_joint_ties(code, side, beam, expected):
    # The last is 157 mm2 x 420 / (0.35 x 1200).
    m = rcdraft.load(project(code=code)).materials()
    assert joint_tie_spacing(m, (side, side), (157, 157), beam) == pytest.approx(expected)


def test_large_bars_have_two_inches_of_cover_in_the_ground():
    loaded = rcdraft.load(project([COLUMN | {"size": "18 x 18 in", "vertical": "8-#6"}], [FOOTING], units="US"))
    stack = frame_column(loaded, loaded.file.column[0])
    problem = footing_problem(loaded, loaded.file.footing[0], "F", gravity_loads(Forces(100 * KIP), Forces(50 * KIP)))
    (check,) = (one for one in solve_stack(stack, problem).verdicts[0].checks if one.id == "buried-cover")
    assert (check.demand, check.capacity) == pytest.approx((2 * INCH, 2 * INCH))
    # With the cover of a column indoors, 1 1/2 in and a #3 tie leave 1 7/8.
    sunk = replace(stack, storeys=(replace(stack.storeys[0], floor=-1000.0),))
    cage = solve_stack(sunk).cages[0]
    inspection = StoreyInspection(replace(sunk, buried=True), sunk.storeys[0], sunk.storeys[0].profile, cage, Cage())
    assert [(one.id, one.capacity) for one in inspection.verdict().failures] == [
        ("buried-cover", pytest.approx(1.875 * INCH))
    ]
