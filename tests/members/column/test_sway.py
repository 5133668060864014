"""Columns in frames that sway (6.6.4.6), and the choice of the cases that can govern them."""

from dataclasses import replace

import numpy as np
import pytest
from columns import project

import rcdraft
from rcdraft.aci318 import column
from rcdraft.aci318.interaction import Fibre, Section
from rcdraft.building.swaying.governing import governing_cases
from rcdraft.loads.lateral_combinations import LateralLoad
from rcdraft.members.column.actions.demands import demands
from rcdraft.members.column.problem import Loading, Stack, Storey
from rcdraft.members.column.solve.stack import solve_stack, under_own_loads
from rcdraft.structure.load_case import LoadCase, Sway
from rcdraft.structure.profile import Profile

KIP, FOOT, KIP_FT = 4448.22, 304.8, 1.355818e6
WIND, SQUARE, NONE = LateralLoad("W", "Wx"), Profile((400.0, 400.0)), (0.0, 0.0)
LOADED = rcdraft.load(project())


def swaying(Pu, Mns, Ms, delta, load=WIND, P=0.0):
    """On a pinned foot."""
    return LoadCase(Pu, (Mns, 0.0), sway=Sway(load, P, ((Ms, 0.0), NONE), (delta, 1.0), (True, False)))


def stack_under(*cases):
    storey = Storey("C", 0.0, 3000.0, cases, profile=SQUARE)
    return Stack.of(LOADED, LOADED.file.column[0], "C", (storey,), None)


@pytest.mark.parametrize(
    ("Pu", "Mns", "delta", "M2"), [(53.1, 126.2, 1.32, 227.6), (53.1, 126.2, 1.22, 219.9), (18.6, 35.5, 1.096, 119.7)]
)
def test_mccormac_example_11_5(Pu, Mns, delta, M2):
    """Pu is half of the storey's load, with 2 x 76.8 / 30 kip from wind. δs is 1.22 when βds is zero."""
    m = rcdraft.load(project(units="US", fc="4 ksi")).materials()
    case, profile = swaying(Pu * KIP, Mns * KIP_FT, 76.8 * KIP_FT, delta), Profile((FOOT, FOOT))
    (found,) = demands(m, Storey("C", 0.0, 11.25 * FOOT, (case,)), profile)
    assert found.loads()[0][1] == pytest.approx(M2 * KIP_FT, rel=1e-3)
    assert found.about[0].second_order == pytest.approx(M2 / (Mns + 76.8), rel=1e-3)


def test_moments_of_second_order_may_be_only_so_much_more():
    """Q of 0.31 makes δs 1.449: too much for a moment that is all of sway, and 1.22 for one that is half."""
    delta = column.sway_magnifier(0.31)
    for Mns, expected in ((0.0, 1.449), (60e6, 1.225)):
        verdict = solve_stack(stack_under(swaying(500e3, Mns, 60e6, delta))).verdicts[0]
        assert verdict.values["delta"] == pytest.approx(expected, abs=1e-3)
        assert [check.id for check in verdict.failures] == ["magnifier"] * (expected > 1.4)


def test_overstrength_takes_the_place_of_redundancy():
    case = swaying(630e3, 10e6, 65e6, 1.0, LateralLoad("E", "Ex", rho=1.3, omega0=3.0), P=130e3).with_overstrength()
    assert (case.Pu, case.extremes(0)[0][0]) == pytest.approx((800e3, 160e6))


def test_ties_serve_the_lightest_column_of_a_family():
    heavy = LoadCase(1500e3, (105e6, -105e6))
    light = (Loading((replace(heavy, Pu=100e3),), None, None),)

    def failures(case):
        solved = under_own_loads(solve_stack(stack_under(case)), [light])[light]
        return {check.id for check in solved.verdicts[0].failures}

    assert "shear" in failures(heavy) and "shear" not in failures(replace(heavy, least_Pu=100e3))


@pytest.mark.parametrize("area", [200.0, 800.0])
def test_no_case_that_is_left_out_is_worse_than_those_that_are_kept(area):
    random, m = np.random.default_rng(1), LOADED.materials()
    section = Section(m, SQUARE.outline, tuple(Fibre(140 * i, 140 * j, area) for i in (-1, 1) for j in (-1, 0, 1)))

    def worst(cases):
        forces = demands(m, Storey("C", 0.0, 3000.0, cases), SQUARE)
        return max(section.ratio(*load) for force in forces for load in force.loads())

    for mean in (0.0, 400e3, 2000e3):
        rows = random.uniform(-1, 1, (40, 5)) * (300e3, 90e6, 90e6, 90e6, 90e6)
        cases = tuple(LoadCase(mean + P, (a, b), (c, d)) for P, a, b, c, d in rows.tolist())
        kept = governing_cases(cases, SQUARE.sides, 3000.0)
        assert len(kept) < len(cases) and worst(kept) == worst(cases)


def test_the_case_with_the_greatest_magnifier_is_kept_though_its_forces_are_less():
    # It is all sustained: 900 x 2 is more than 1000 x 1.5, and its Cm is 1 where the other's is 0.2.
    bent = LoadCase(1000e3, (50e6, -50e6), (50e6, -50e6), 0.5)
    light, slender = replace(bent, Pu=100e3), LoadCase(900e3, (1e6, 1e6), (1e6, 1e6), 1.0)
    assert slender in governing_cases((bent, light, slender, replace(slender, Pu=500e3)), SQUARE.sides, 3000.0)
