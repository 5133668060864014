"""A critical perimeter for two-way shear: where it runs, its section properties, and the stress along it."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import shapely
from numpy.typing import ArrayLike
from shapely.geometry.base import BaseGeometry

from rcdraft.cage.model import Array
from rcdraft.structure.opening import Rectangle
from rcdraft.structure.profile import Pair

_FAR = 1e5
_SHORTEST = 0.1


def sides_of(lines: BaseGeometry) -> Array:
    """The straight pieces of some lines, shaped (sides, 2 ends, 2)."""
    points = map(shapely.get_coordinates, shapely.get_parts(lines))
    sides = np.concatenate([np.zeros((0, 2, 2)), *(np.stack([line[:-1], line[1:]], axis=1) for line in points)])
    return np.asarray(sides[np.linalg.norm(sides[:, 1] - sides[:, 0], axis=1) > _SHORTEST])


def sides_within(inside: Rectangle, edges: Rectangle) -> Array:
    """Those of a rectangle that do not lie on the edges of another."""
    x, y = inside
    across_x = [((at, y[0]), (at, y[1])) for at in x if at not in edges[0]]
    across_y = [((x[0], at), (x[1], at)) for at in y if at not in edges[1]]
    return np.array([*across_x, *across_y], float).reshape(-1, 2, 2)


def length_of(sides: Array) -> float:
    return float(np.linalg.norm(sides[:, 1] - sides[:, 0], axis=1).sum())


def shadow_of(opening: BaseGeometry, point: ArrayLike) -> BaseGeometry:
    """22.6.4.3: what lies between the tangents from the centre of a column or load to an opening."""
    centre = np.asarray(point, float)
    rays = shapely.get_coordinates(opening) - centre
    far = centre + rays * _FAR / np.linalg.norm(rays, axis=1, keepdims=True).clip(1e-9)
    return shapely.MultiPoint([centre, *far]).convex_hull


@dataclass(frozen=True, eq=False)
class Perimeter:
    """Straight `sides`, shaped (sides, 2 ends, 2), with one depth `d` or one for each.

    The terms in d³ of R8.4.4.2.3 stand for the `twist` of the sides. It is safe to leave them out.
    """

    sides: Array
    d: float | Array
    twist: bool = True

    @cached_property
    def _runs(self) -> Array:
        return np.asarray(self.sides[:, 1] - self.sides[:, 0])

    @cached_property
    def _areas(self) -> Array:
        return np.asarray(np.linalg.norm(self._runs, axis=1) * self.d)

    @property
    def bo(self) -> float:
        return length_of(self.sides)

    @property
    def area(self) -> float:
        return float(self._areas.sum())

    @cached_property
    def centroid(self) -> Array:
        return np.asarray(self._areas @ self.sides.mean(axis=1) / self.area)

    @cached_property
    def inertia(self) -> Array:
        """R8.4.4.2.3: Jc for bending along x and along y, and off the diagonal the product that a corner has."""
        runs, arms = self._runs, self.sides.mean(axis=1) - self.centroid
        own = self._areas / 12 * (1 + self.twist * np.square(self.d) / np.square(runs).sum(axis=1))
        return np.asarray((self._areas * arms.T) @ arms + (own * runs.T) @ runs)

    @property
    def corners(self) -> Array:
        """From the centroid. The stress is greatest at one of them."""
        return np.asarray(self.sides.reshape(-1, 2) - self.centroid)

    def slopes(self, moments: Array | Pair) -> Array:
        """Of the stress along x and y, under the moments that go by shear. Further axes are cases."""
        return np.asarray(np.linalg.pinv(self.inertia) @ np.asarray(moments))

    def stresses(self, force: float | Array, moments: Array | Pair) -> Array:
        """At each of `corners`. They are in equilibrium with the force and with both moments."""
        return np.asarray(force / self.area + self.corners @ self.slopes(moments))
