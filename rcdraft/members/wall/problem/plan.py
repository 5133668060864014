"""One storey of a wall in plan: straight legs along x and y, which overlap where they meet."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from rcdraft.cage.bends import Point
from rcdraft.cage.model import Array
from rcdraft.structure.opening import Rectangle
from rcdraft.structure.profile import Pair


@dataclass(frozen=True)
class Leg:
    """It runs along `axis` between its `ends`, which are the far faces of any legs that it meets.

    At an end that is the face of a column, `columns` has that column's plan.
    """

    name: str
    axis: int
    line: float
    ends: Pair
    thickness: float
    columns: tuple[Rectangle | None, Rectangle | None] = (None, None)

    @property
    def length(self) -> float:
        return self.ends[1] - self.ends[0]

    @property
    def area(self) -> float:
        return self.length * self.thickness

    @property
    def faces(self) -> Pair:
        return self.line - self.thickness / 2, self.line + self.thickness / 2

    def at(self, along: float, across: float = 0.0) -> Pair:
        """In plan. `across` is measured from its centre line."""
        return (self.line + across, along) if self.axis else (along, self.line + across)

    def point(self, along: float, across: float, z: float) -> Point:
        return *self.at(along, across), z

    def shape(self, ends: Pair | None = None) -> shapely.Polygon:
        low, high = ends or self.ends
        return shapely.box(*self.at(low, -self.thickness / 2), *self.at(high, self.thickness / 2))

    def holds(self, x: float, y: float) -> bool:
        along, across = (y, x) if self.axis else (x, y)
        return self.ends[0] < along < self.ends[1] and self.faces[0] < across < self.faces[1]


def rings(shape: BaseGeometry) -> list[Array]:
    """Closed: outer ones anticlockwise, and holes clockwise."""
    return [
        shapely.get_coordinates(ring) for ring in shapely.get_rings(shapely.get_parts(shapely.orient_polygons(shape)))
    ]


@dataclass(frozen=True)
class Plan:
    legs: tuple[Leg, ...]

    def crossing(self, leg: Leg) -> list[Leg]:
        """In order along it."""
        others = (one for one in self.legs if one.axis != leg.axis and one.holds(*leg.at(one.line)))
        return sorted((one for one in others if leg.holds(*leg.at(one.line))), key=lambda one: one.line)

    @cached_property
    def shape(self) -> BaseGeometry:
        return shapely.union_all([leg.shape() for leg in self.legs], grid_size=1e-3).simplify(1e-3)

    @property
    def area(self) -> float:
        return float(self.shape.area)

    @cached_property
    def centroid(self) -> Pair:
        x, y = self.shape.centroid.coords[0]
        return x, y

    @property
    def axes(self) -> list[int]:
        """Those along which it is a wall."""
        return sorted({leg.axis for leg in self.legs})

    def extent(self, axis: int) -> Pair:
        low, high = self.shape.bounds[axis::2]
        return low, high

    def length(self, axis: int) -> float:
        return self.extent(axis)[1] - self.extent(axis)[0]

    @cached_property
    def corners(self) -> Array:
        return np.concatenate(rings(self.shape))

    @cached_property
    def _inverse_inertia(self) -> Array:
        inertia = np.zeros((2, 2))
        for ring in rings(self.shape):
            a, b = ring[:-1] - self.centroid, ring[1:] - self.centroid
            twice = (a[:, 0] * b[:, 1] - a[:, 1] * b[:, 0])[:, None]
            inertia += sum((p * twice).T @ p for p in (a, b, a + b)) / 24
        return np.asarray(np.linalg.inv(inertia), float)

    def stresses(self, P: float, moments: Pair, points: Array) -> Array:
        """Elastic, on the gross section, and positive in compression. Each moment presses on the side of +axis."""
        return np.asarray(P / self.area + (points - self.centroid) @ self._inverse_inertia @ moments)

    def effective(self, leg: Leg, axis: int, reach: float) -> list[Pair]:
        """18.10.5.2: the stretches of a leg that work in bending along `axis`; of a flange, within `reach` of a web."""
        webs = self.crossing(leg)
        if leg.axis == axis or not webs:
            return [leg.ends]
        found: list[Pair] = []
        for low, high in ((web.faces[0] - reach, web.faces[1] + reach) for web in webs):
            start = found.pop()[0] if found and low <= found[-1][1] else max(low, leg.ends[0])
            found.append((start, min(high, leg.ends[1])))
        return found
