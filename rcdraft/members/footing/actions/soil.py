"""What a footing asks of the soil, and of its own weight. Each pair is a demand and what meets it."""

from __future__ import annotations

import math
from collections.abc import Iterator

import numpy as np

from rcdraft.cage.model import Array
from rcdraft.members.footing.actions.pressure import own_pressure, pressures
from rcdraft.members.footing.problem.footing import Footing, FootingProblem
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


def _against_tipping(problem: FootingProblem) -> tuple[Array, Array, Array]:
    """For each case that could tip it: the columns' forces, and the factors on its moment and on the weight."""
    factors = [(safety(case), case.weight) for case in problem.service]
    factors += [(1.0, min(HOLDING_DOWN, case.weight)) for case in problem.factored]
    could = ((problem.forces[..., 0] < 0) | problem.forces[..., 1:].any(axis=2)).any(axis=1)
    on_moment, on_weight = np.array(factors)[could].T
    return problem.forces[could], on_moment, on_weight


def overturning(footing: Footing) -> Iterator[Pair]:
    """The worst about each edge: of service moments times the factor of safety, and factored ones against 0.9D."""
    forces, on_moment, on_weight = _against_tipping(footing.problem)
    weights = on_weight * own_pressure(footing) * footing.area
    levers = np.array([footing.base(column) - footing.bottom for column in footing.columns])
    for axis in (0, 1) if len(forces) else ():
        is_own = [not column.straps[axis] for column in footing.columns]
        moment = (forces[..., 1 + axis] + forces[..., 3 + axis] * levers) @ is_own
        for way, edge in zip((-1, 1), footing.edges[axis], strict=True):
            axial = forces[..., 0] * [way * (edge - at[axis]) for at in footing.load_points]
            tipping = on_moment * (way * moment - np.minimum(axial, 0).sum(axis=1))
            held = np.maximum(axial, 0).sum(axis=1) + weights * footing.size[axis] / 2
            if tipping[worst := (tipping / held).argmax()] > 0:
                yield float(tipping[worst]), float(held[worst])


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
