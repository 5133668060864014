"""A footing under wind, worked by hand: 2 m square and 0.5 m thick, with its base 1.6 m down."""

import pytest
from columns import project

import rcdraft
from rcdraft.loads.lateral_combinations import LateralLoad
from rcdraft.members.footing.actions import soil
from rcdraft.members.footing.actions.pressure import own_pressure
from rcdraft.members.footing.problem.footing import Footing, FootingColumn
from rcdraft.members.footing.problem.lateral import LateralForces, with_lateral
from rcdraft.members.footing.problem.loads import Forces, gravity_loads
from rcdraft.members.footing.problem.table import footing_problem
from rcdraft.structure.profile import Profile


def footing(*winds, dead=300e3):
    loaded = rcdraft.load(project())
    lateral = [LateralForces(LateralLoad("W", f"W{number}"), wind) for number, wind in enumerate(winds)]
    loads = with_lateral(gravity_loads(Forces(dead), Forces(100e3)), lateral)
    problem = footing_problem(loaded, loaded.file.footing[0], "F", loads)
    return Footing(problem, (FootingColumn(Profile((400.0, 400.0)), 28.0),), (2000.0, 2000.0), 500.0)


def worst(pairs):
    return max(pairs, key=lambda pair: pair[0] / pair[1])


def test_the_soil_takes_the_service_combinations():
    """The moment at the soil is 60 + 40 x 0.5 kN.m. D + 0.75L + 0.45W gives 411 / 4 + 36 / 1.333 kPa."""
    one = footing(Forces(80e3, 60e6, Vx=40e3))
    assert soil.greatest_pressure(one, factored=False) == pytest.approx(0.12975)
    assert soil.greatest_pressure(one, factored=True) == pytest.approx((360 + 100 + 80) / 4e3 + 0.060)


def test_wind_lifts_and_slides_it_with_the_least_dead_load():
    one = footing(Forces(400e3, Vx=100e3))
    weight = own_pressure(one) * 4e6
    assert worst(soil.pulling(one)) == pytest.approx((400e3 - 270e3, 0.9 * weight))
    assert worst(soil.sliding(one)) == pytest.approx((60e3, one.problem.friction * 0.6 * (weight - 100e3)))
    assert not soil.suits_soil(one) and soil.suits_soil(footing(Forces(40e3, Vx=10e3)))


def test_a_lesser_wind_adds_no_case():
    full = Forces(80e3, 60e6, Vx=40e3)
    one, both = footing(full).problem, footing(full, full.times(0.75)).problem
    assert (one.service, one.factored) == (both.service, both.factored)
