"""The deflection of a flight that is thinner than Table 7.3.1.1 asks."""

from __future__ import annotations

import math
from collections.abc import Iterator

import numpy as np

from rcdraft.aci318 import deflection
from rcdraft.checks import Check, Rule
from rcdraft.members.flexural.checks.deflection import LIVE, LONG_TERM
from rcdraft.members.stair.actions import FlightActions
from rcdraft.units import UNIT_WIDTH

_LEAST_WAIST = Rule(
    "least-thickness",
    "7.3.1.1",
    "length",
    "The least waist is {demand}, and it is {capacity}.",
    "Make the waist thicker.",
)
_LIMIT, _STEPS = 240, 200


def sag(actions: FlightActions, area: float, d: float, live_share: float) -> float:
    """At the middle, by virtual work along the slope, under the dead load and that share of the live.

    It has the cracks that the whole live load has made.
    """
    flight, m, risers = actions.flight, actions.flight.stair.materials, actions.flight.riser_places
    x = (np.arange(_STEPS) + 0.5) * flight.span / _STEPS
    (dead, _), (live, _) = actions.service(x)
    steel, Ig = m.Es / m.Ec * area, UNIT_WIDTH * flight.waist**3 / 12
    c = (math.sqrt(steel**2 + 2 * UNIT_WIDTH * steel * d) - steel) / UNIT_WIDTH
    Icr, Mcr = UNIT_WIDTH * c**3 / 3 + steel * (d - c) ** 2, deflection.cracking_moment(m, Ig, flight.waist / 2)
    Ie = deflection.effective_inertia(m, float((dead + live).max()), Mcr, Ig, Icr)
    lengths = flight.span / _STEPS / np.where((x > risers[0]) & (x < risers[-1]), flight.cosine, 1.0)
    return float(((dead + live_share * live) * np.minimum(x, flight.span - x) / 2 * lengths).sum() / (m.Ec * Ie))


def deflection_checks(actions: FlightActions, area: float, d: float) -> Iterator[Check]:
    flight, stair, units = actions.flight, actions.flight.stair, actions.flight.stair.materials.units
    least = stair.least_waist(flight.span)
    if not area or not deflection.must_compute(flight.waist, least, _LIMIT):
        yield _LEAST_WAIST.check(units, "span 1", least, flight.waist)
        return
    dead, sustained, total = (sag(actions, area, d, share) for share in (0.0, stair.sustained, 1.0))
    yield LIVE.check(units, "span 1", total - dead, flight.span / deflection.LIVE_LOAD_LIMIT, flight.span / 2)
    later = deflection.long_term_factor(0.0) * sustained + total - dead
    yield LONG_TERM.check(units, "span 1", later, flight.span / _LIMIT, flight.span / 2)
