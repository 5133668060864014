"""The linear pressure under a rigid rectangle, on soil that takes no tension."""

from __future__ import annotations

from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from rcdraft.cage.model import Array
from rcdraft.members.footing.problem.footing import Footing, Rectangle
from rcdraft.members.footing.problem.loads import Case
from rcdraft.structure.profile import Pair

Plane = tuple[float, float, float]  # the pressure at the middle, and its slopes along x and y
_MOST_TRIALS = 60


def _bearing_part(plane: Plane, x: Pair, y: Pair) -> Array:
    """The integrals of the products of 1, x and y, over the part of a rectangle where the plane is positive."""
    corners = [(x[0], y[0]), (x[1], y[0]), (x[1], y[1]), (x[0], y[1])]
    heights, kept = [plane[0] + plane[1] * u + plane[2] * v for u, v in corners], []
    for i, (u, v) in enumerate(corners):
        (last_u, last_v), before, here = corners[i - 1], heights[i - 1], heights[i]
        if before * here < 0:
            share = before / (before - here)
            kept.append((1.0, last_u + (u - last_u) * share, last_v + (v - last_v) * share))
        if here >= 0:
            kept.append((1.0, u, v))
    total = np.zeros((3, 3))
    for i in range(2, len(kept)):
        triangle = np.array([kept[0], kept[i - 1], kept[i]])
        sums = triangle.sum(axis=0)
        total += abs(np.linalg.det(triangle)) / 24 * (triangle.T @ triangle + np.outer(sums, sums))
    return total


@dataclass(frozen=True)
class Pressure:
    """`plane` is gross, about the footing's `centre`, and `weight` is the part that the footing and the fill make.

    `contact` is the share of the base that bears. At 0 the footing would tip or lift, and the plane takes tension.
    """

    centre: Pair
    size: Pair
    plane: Plane
    weight: float
    contact: float

    def at(self, x: float, y: float) -> float:
        """Net."""
        gross = self.plane[0] + self.plane[1] * (x - self.centre[0]) + self.plane[2] * (y - self.centre[1])
        return (max(0.0, gross) if self.contact else gross) - self.weight

    @property
    def greatest(self) -> float:
        """Net, at a corner."""
        mean, along_x, along_y = self.plane
        return mean + (abs(along_x) * self.size[0] + abs(along_y) * self.size[1]) / 2 - self.weight

    def on(self, part: Rectangle, about: Pair) -> tuple[float, Pair]:
        """The net force on a part of the base, and its first moments about a point."""
        (x0, x1), (y0, y1) = part
        (a, b), (mean, along_x, along_y) = self.centre, self.plane
        area, u, v = (x1 - x0) * (y1 - y0), (x0 + x1) / 2 - a, (y0 + y1) / 2 - b
        if 0 < self.contact < 1:
            force, Sx, Sy = (_bearing_part(self.plane, (x0 - a, x1 - a), (y0 - b, y1 - b)) @ self.plane).tolist()
        else:
            force = area * (mean + along_x * u + along_y * v)
            Sx, Sy = force * u + along_x * area * (x1 - x0) ** 2 / 12, force * v + along_y * area * (y1 - y0) ** 2 / 12
        own = self.weight * area
        net = force - own
        return net, (Sx - own * u + net * (a - about[0]), Sy - own * v + net * (b - about[1]))


def linear_pressure(centre: Pair, size: Pair, P: float, moments: Pair, weight: float) -> Pressure:
    """P and the moments about the centre are without the `weight`."""
    area = size[0] * size[1]
    N = P + weight * area
    plane = N / area, 12 * moments[0] / (area * size[0] ** 2), 12 * moments[1] / (area * size[1] ** 2)
    if N <= 0 or any(abs(M) >= 0.499 * N * side for M, side in zip(moments, size, strict=True)):
        return Pressure(centre, size, plane, weight, 0.0)
    if sum(6 * abs(M) / side for M, side in zip(moments, size, strict=True)) <= N * (1 + 1e-9):
        return Pressure(centre, size, plane, weight, 1.0)
    # On a unit square, the plane is found again over the part that bears, until that part stays the same.
    loads, contact = np.array([1.0, moments[0] / (N * size[0]), moments[1] / (N * size[1])]), 1.0
    a, b, c = (loads * (1, 12, 12)).tolist()
    for _ in range(_MOST_TRIALS):
        part = _bearing_part((a, b, c), (-0.5, 0.5), (-0.5, 0.5))
        (a, b, c), before, contact = np.linalg.solve(part, loads).tolist(), contact, float(part[0, 0])
        if abs(before - contact) < 1e-9:
            break
    return Pressure(centre, size, (a * N / area, b * N / area / size[0], c * N / area / size[1]), weight, contact)


def own_pressure(footing: Footing) -> float:
    """Of the footing and the fill on it."""
    p = footing.problem
    return p.materials.unit_weight * footing.h + p.soil_weight * max(0.0, p.depth - footing.h)


def base_moments(footing: Footing, case: Case) -> list[Pair]:
    """Each column's, with its shear carried down to the soil. A strap takes those along it."""
    found = []
    for column, forces in zip(footing.columns, case.forces, strict=True):
        lever = footing.base(column) - footing.bottom
        x, y = forces.Mx + forces.Vx * lever, forces.My + forces.Vy * lever
        found.append((0.0 if column.straps[0] else x, 0.0 if column.straps[1] else y))
    return found


def resultant(footing: Footing, case: Case) -> Pair:
    """The moments of all the columns about the footing's centre."""
    x = y = 0.0
    for at, forces, (Mx, My) in zip(footing.load_points, case.forces, base_moments(footing, case), strict=True):
        x, y = x + Mx + forces.P * (at[0] - footing.centre[0]), y + My + forces.P * (at[1] - footing.centre[1])
    return x, y


@lru_cache(maxsize=512)
def pressures(footing: Footing, factored: bool) -> tuple[tuple[Case, Pressure], ...]:
    weight, cases = own_pressure(footing), footing.problem.factored if factored else footing.problem.service
    return tuple(
        (case, linear_pressure(footing.centre, footing.size, case.P, resultant(footing, case), case.weight * weight))
        for case in cases
    )


class FactoredCases:
    """All of a footing's at once, since a row of columns has many patterns. Arrays have a row for each case."""

    def __init__(self, footing: Footing) -> None:
        loaded = pressures(footing, True)
        self._centre, self._lifting = (
            footing.centre,
            {i: one for i, (_, one) in enumerate(loaded) if 0 < one.contact < 1},
        )
        self._planes = np.array([(one.plane[0] - one.weight, *one.plane[1:]) for _, one in loaded])
        self.forces: Array = np.array([case.forces for case, _ in loaded])
        self.base_moments: Array = np.array([base_moments(footing, case) for case, _ in loaded])

    def on(self, part: Rectangle, about: Pair) -> Array:
        """The net force on a part of the base, and its first moments about a point along x and y."""
        (x0, x1), (y0, y1) = part
        x, y, area = (x0 + x1) / 2, (y0 + y1) / 2, (x1 - x0) * (y1 - y0)
        weights = np.outer((1.0, x - self._centre[0], y - self._centre[1]), (1.0, x - about[0], y - about[1]))
        weights[1, 1] += (x1 - x0) ** 2 / 12
        weights[2, 2] += (y1 - y0) ** 2 / 12
        found: Array = self._planes @ weights * area
        for i, pressure in self._lifting.items():
            found[i, 0], found[i, 1:] = pressure.on(part, about)
        return found


factored_cases = lru_cache(maxsize=128)(FactoredCases)
