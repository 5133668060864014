"""What a footing asks of the soil, and of its own weight. Each pair is a demand and what meets it."""

from __future__ import annotations

import math
from collections.abc import Iterator

from rcdraft.members.footing.actions.pressure import base_moments, own_pressure, pressures
from rcdraft.members.footing.problem.footing import Footing
from rcdraft.members.footing.problem.loads import HOLDING_DOWN, Case
from rcdraft.structure.profile import Pair

SAFETY = 1.5  # against overturning and sliding, under service loads


def net_allowable(footing: Footing) -> float:
    return footing.problem.bearing - own_pressure(footing)


def greatest_pressure(footing: Footing, factored: bool) -> float:
    """Net."""
    return max(pressure.greatest for _, pressure in pressures(footing, factored))


def bearing(footing: Footing) -> Iterator[Pair]:
    """Net of the whole weight, of which a combination may count less."""
    weight, allowed = own_pressure(footing), net_allowable(footing)
    yield from ((pressure.greatest + pressure.weight - weight, allowed) for _, pressure in pressures(footing, False))


def lifting(footing: Footing) -> Iterator[Pair]:
    """As shares of the base."""
    yield from ((1 - pressure.contact, 1 - case.contact) for case, pressure in pressures(footing, False))


def safety(case: Case) -> float:
    """A service combination with 0.6D has its margin in that factor."""
    return max(1.0, SAFETY * case.weight)


def _tipping(footing: Footing, case: Case, weight: float) -> Iterator[Pair]:
    """About each edge."""
    if not any(forces.P < 0 or any(forces[1:]) for forces in case.forces):
        return
    moments = base_moments(footing, case)
    for axis in (0, 1):
        for way, edge in zip((-1, 1), footing.edges[axis], strict=True):
            levers = (way * (edge - at[axis]) for at in footing.load_points)
            axial = [forces.P * lever for forces, lever in zip(case.forces, levers, strict=True)]
            tipping = way * sum(pair[axis] for pair in moments) - sum(M for M in axial if M < 0)
            if tipping > 0:
                yield tipping, sum(M for M in axial if M > 0) + weight * footing.size[axis] / 2


def overturning(footing: Footing) -> Iterator[Pair]:
    """Service moments times the factor of safety; and factored ones, against 0.9 of the weight."""
    weight = own_pressure(footing) * footing.area
    for case in footing.problem.service:
        yield from ((safety(case) * M, held) for M, held in _tipping(footing, case, case.weight * weight))
    for case in footing.problem.factored:
        yield from _tipping(footing, case, min(HOLDING_DOWN, case.weight) * weight)


def sliding(footing: Footing) -> Iterator[Pair]:
    """Friction alone resists, since the ground beside a footing may be dug away."""
    weight = own_pressure(footing) * footing.area
    for case in footing.problem.service:
        if shear := math.hypot(sum(one.Vx for one in case.forces), sum(one.Vy for one in case.forces)):
            yield safety(case) * shear, footing.problem.friction * max(0.0, case.P + case.weight * weight)


def pulling(footing: Footing) -> Iterator[Pair]:
    weight = own_pressure(footing) * footing.area
    yield from ((-case.P, min(HOLDING_DOWN, case.weight) * weight) for case in footing.problem.factored if case.P < 0)


def suits_soil(footing: Footing) -> bool:
    measures = bearing, lifting, overturning, sliding, pulling
    return all(demand <= capacity + 1e-12 for measure in measures for demand, capacity in measure(footing))
