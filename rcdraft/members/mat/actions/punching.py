"""Two-way shear round what stands on a mat, with the moment that is transferred by it (8.4.4.2, 22.6)."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import combinations, product

import numpy as np

from rcdraft.aci318 import footing as clauses
from rcdraft.aci318.shear import PHI_SHEAR
from rcdraft.analysis.perimeter import Perimeter, length_of, sides_within
from rcdraft.cage.model import Array
from rcdraft.members.footing.actions.pressure import own_pressure
from rcdraft.members.footing.problem.loads import Case
from rcdraft.members.mat.actions.plate import MatActions
from rcdraft.members.mat.problem import Bearer, Mat, shared
from rcdraft.structure.opening import Rectangle
from rcdraft.structure.profile import Pair


@dataclass(frozen=True)
class Punched:
    """The perimeter that is nearest to failing, in its worst case. It has `sides` of the rectangle `inside`."""

    name: str
    loaded: Rectangle
    inside: Rectangle
    sides: int
    bo: float
    d: float
    case: Case
    P: float
    Vu: float
    moments: Pair
    vu: float
    phivc: float
    greatest_Vu: float


def _loaded_areas(bearers: Sequence[Bearer], d: float) -> Iterator[tuple[str, Rectangle]]:
    """Each column and concrete wall; and two columns together, where their perimeters would meet."""
    yield from ((one.name, one.loaded) for one in bearers if one.is_concrete and not one.may_leave)
    for a, b in combinations([one for one in bearers if one.column], 2):
        pairs = list(zip(a.loaded, b.loaded, strict=True))
        if all(max(p[0], q[0]) - min(p[1], q[1]) < d for p, q in pairs):
            x, y = ((min(p[0], q[0]), max(p[1], q[1])) for p, q in pairs)
            yield f"{a.name} and {b.name}", (x, y)


def _perimeters(mat: Mat, loaded: Rectangle, d: float) -> list[Rectangle]:
    """22.6.4.1: that at d/2 all round, and each that is made shorter by running out to an edge."""
    ends = []
    for (low, high), (first, last) in zip(loaded, mat.plan, strict=True):
        ends.append(list(dict.fromkeys(product((max(first, low - d / 2), first), (min(last, high + d / 2), last)))))
    # One that has only opposite sides, or one side, is a section for one-way shear.
    found = [(x, y) for x, y in product(*ends) if x != mat.plan[0] and y != mat.plan[1]]
    closed = length_of(sides_within((ends[0][0], ends[1][0]), mat.plan))
    return [one for one in found if length_of(sides_within(one, mat.plan)) <= closed]


def _within(mat: Mat, inside: Rectangle) -> Array:
    """For each factored case: the force of what stands within a rectangle, and its moments about the origin."""
    cases, total = mat.problem.factored, np.zeros((len(mat.problem.factored), 3))
    for index, one in enumerate(mat.problem.bearers):
        if part := shared(one.loaded, inside):
            ((x, y), share), (P, Mx, My, Vx, Vy) = part, np.array([case.forces[index] for case in cases]).T
            total += share * np.array([P, Mx + Vx * mat.h / 2 + P * sum(x) / 2, My + Vy * mat.h / 2 + P * sum(y) / 2]).T
    return total


def _punched(actions: MatActions, name: str, loaded: Rectangle, inside: Rectangle, d: float) -> Punched:
    mat, sides, (b1, b2) = actions.mat, sides_within(inside, actions.mat.plan), (high - low for low, high in inside)
    perimeter, centre = Perimeter(sides, d, twist=False), np.mean(inside, axis=1)
    bo, centroid = perimeter.bo, perimeter.centroid
    shares = np.array([clauses.shear_share(b1, b2), clauses.shear_share(b2, b1)])
    found = []
    for case, sunk, above in zip(mat.problem.factored, actions.factored, _within(mat, inside), strict=True):
        (P, *turning), (pushed, *soil) = above, sunk.reaction(inside)
        relief = pushed - case.weight * own_pressure(mat.footing) * b1 * b2
        moments = np.array(turning) - P * centroid - soil - relief * (centre - centroid)
        stresses = perimeter.stresses(P - relief, shares * moments)
        found.append((float(np.abs(stresses).max()), case, float(P), float(P - relief), moments))
    vu, case, P, Vu, (Mx, My) = max(found, key=lambda one: one[0])
    a, b = (high - low for low, high in loaded)
    phivc = PHI_SHEAR * clauses.punching_stress(mat.problem.materials, max(a, b) / min(a, b), bo, d, len(sides))
    greatest = max(one[3] for one in found)
    return Punched(name, loaded, inside, len(sides), bo, d, case, P, Vu, (float(Mx), float(My)), vu, phivc, greatest)


def punching(actions: MatActions, d: float) -> Iterator[Punched]:
    for name, loaded in _loaded_areas(actions.mat.problem.bearers, d):
        if found := [_punched(actions, name, loaded, inside, d) for inside in _perimeters(actions.mat, loaded, d)]:
            yield max(found, key=lambda one: one.vu / one.phivc)


def steel_under(mat: Mat, punched: Punched, axis: int) -> tuple[Pair, float]:
    """The ends of bslab (8.4.2.2.3) for the bottom bars along an axis, and the area that 8.6.1.2 asks for in it."""
    (low, high), (first, last) = punched.loaded[1 - axis], mat.plan[1 - axis]
    low, high, vuv = max(first, low - 1.5 * mat.h), min(last, high + 1.5 * mat.h), punched.greatest_Vu / punched.bo
    return (low, high), clauses.least_punching_steel(
        mat.problem.materials, vuv / punched.d, high - low, punched.bo, punched.sides
    )


def inner_face(mat: Mat, punched: Punched, axis: int) -> float:
    """That of its two along an axis which is further from the mat's edges."""
    return min(punched.loaded[axis], key=lambda end: abs(end - sum(mat.plan[axis]) / 2))
