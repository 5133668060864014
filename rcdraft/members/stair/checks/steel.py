"""A flight's main bars as the checks read them from the cage: where each lies, and how well it is anchored."""

from __future__ import annotations

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import shapely

from rcdraft.aci318 import anchorage, flexure
from rcdraft.cage.layers import axis_of
from rcdraft.cage.model import Array, BarSet, Cage, Role
from rcdraft.members.stair.problem import XZ, Flight
from rcdraft.structure.line import SIDES, Face
from rcdraft.units import UNIT_WIDTH

_ROLES: dict[Face, tuple[Role, ...]] = {"bottom": ("bottom", "starter"), "top": ("top",)}
_SQUARE = math.radians(89)
_LONGEST_TAIL = 20  # diameters


@dataclass(frozen=True, eq=False)
class MainSet:
    """A set that runs up the flight, seen from the side. Side 0 is its lower end."""

    flight: Flight
    bars: BarSet

    def _hook_bends(self, side: int) -> int:
        """Two for a 180° hook, one for a 90° hook, and none for a straight end."""
        turns = [bend.turn > _SQUARE for bend in self.bars.bends[:: -1 if side else 1]][:2]
        path = self.bars.path[:: -1 if side else 1]
        if math.dist(*path[:2]) > _LONGEST_TAIL * self.bars.size.diameter:
            return 0
        is_narrow = len(turns) == 2 and math.dist(path[1], path[2]) < 10 * self.bars.size.diameter
        return 2 if is_narrow and all(turns) else int(any(turns[:1]))

    @cached_property
    def body(self) -> list[XZ]:
        """Without its hooks."""
        return [(x, z) for x, _, z in self.bars.path[self._hook_bends(0) : len(self.bars.path) - self._hook_bends(1)]]

    @cached_property
    def line(self) -> shapely.LineString:
        return shapely.LineString(self.body)

    @cached_property
    def places(self) -> Array:
        return np.sort([self.bars.path[0][1] + y for _, y, _ in self.bars.offsets])

    @property
    def area(self) -> float:
        """Per 1000 mm."""
        return self.bars.count * self.bars.size.area * UNIT_WIDTH / self.flight.width

    def is_hooked(self, side: int) -> bool:
        """With a tail of the standard length."""
        if not (bends := self._hook_bends(side)):
            return False
        tail = math.dist(*self.bars.path[:: -1 if side else 1][:2]) - self.bars.bends[-side].reach
        code = self.flight.stair.materials.code
        return tail >= anchorage.hook_extension(code, self.bars.size, 180 if bends == 2 else 90) - code.length(0.2, 1)

    @cached_property
    def straight_ld(self) -> float:
        """Before the least length."""
        flight, size, m = self.flight, self.bars.size, self.flight.stair.materials
        top_cast = self.bars.role == "top" and anchorage.is_top_cast(m.code, flight.waist - flight.stair.cover)
        clear = float(np.diff(self.places).min(initial=flight.width)) - size.diameter
        return anchorage.least_ld(m, size, top_cast, flight.stair.cover, clear, stirrups=False)

    def needs(self, side: int) -> Array:
        """The length that develops each bar from that end. A beam or footing runs on beside the outer ones."""
        flight, size, m = self.flight, self.bars.size, self.flight.stair.materials
        if not self.is_hooked(side):
            return np.full(self.bars.count, anchorage.at_least_minimum(m.code, self.straight_ld))
        spacing = float(np.diff(self.places).min(initial=flight.width))
        covers = np.minimum(self.places, flight.width - self.places) - size.radius
        if flight.bearings[side].kind != "wall" and flight.place(self.body[-side][0]) != "span 1":
            covers = covers + flight.margin
        return np.array([anchorage.ldh(m, size, spacing, cover) for cover in covers])

    def beyond(self, along: Array, side: int) -> Array:
        """From places along it to that end, or to the outside of its hook."""
        return (self.line.length - along if side else along) + self.bars.size.radius * self.is_hooked(side)

    def at(self, x: Array) -> tuple[np.ndarray, Array, np.ndarray]:
        """Whether it is there, the distance along it, and its points."""
        xs, zs = np.array(self.body).T
        runs = np.concatenate([[0.0], np.hypot(np.diff(xs), np.diff(zs)).cumsum()])
        return (x >= xs[0]) & (x <= xs[-1]), np.interp(x, xs, runs), np.asarray(shapely.points(x, np.interp(x, xs, zs)))

    def developed(self, along: Array) -> Array:
        """As a share of the set."""
        shares = [self.beyond(along, side)[:, None] / self.needs(side) for side in SIDES]
        return np.asarray(np.minimum(*shares).clip(0, 1).mean(axis=1))


def main_sets(flight: Flight, cage: Cage, face: Face) -> list[MainSet]:
    return [MainSet(flight, bars) for bars in cage.with_role(*_ROLES[face]) if axis_of(bars) == 0]


@dataclass(frozen=True, eq=False)
class FaceSteel:
    """At each station, per 1000 mm. Bars that lap or cross count as one set, the deepest first.

    Depths are square to the other face.
    """

    area: Array
    d: Array
    phiMn: Array
    strain: Array

    @classmethod
    def of(cls, flight: Flight, sets: list[MainSet], face: Face, x: Array) -> FaceSteel:
        other = shapely.LineString(flight.face("top" if face == "bottom" else "bottom"))
        areas, developed, depths = (np.zeros((len(x), max(1, len(sets)))) for _ in range(3))
        for index, one in enumerate(sets):
            there, along, points = one.at(x)
            depths[:, index] = np.minimum(
                shapely.distance(points, other), flight.waist - flight.stair.cover - one.bars.size.radius
            )
            areas[:, index] = one.area * (there & (depths[:, index] > flight.waist / 2))
            developed[:, index] = areas[:, index] * one.developed(along)
        order = np.argsort(-depths * (areas > 0), axis=1)
        developed, depths = (np.take_along_axis(values, order, axis=1) for values in (developed, depths))
        area = areas.max(axis=1)
        working = np.diff(np.minimum(developed.cumsum(axis=1), area[:, None]), prepend=0.0)
        found = flexure.strength(flight.stair.materials, flexure.CompressionZone(UNIT_WIDTH), working, depths)
        return cls(area, depths[:, 0] * (area > 0), found.phiMn, found.tensile_strain)
