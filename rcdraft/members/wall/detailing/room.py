"""The room that other bars leave for a wall's: along it for those that stand, and up it for those that lie."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from rcdraft.cage.clearance import first_clear, last_clear, nudged
from rcdraft.cage.contact import all_pieces
from rcdraft.cage.intervals import Interval, merged
from rcdraft.cage.model import Array, BarSet
from rcdraft.members.wall.problem.plan import Leg

_TOUCHING = 0.3
_BETWEEN_PAIRS = 70.0  # clear: room for the hook of a cross-tie
_ALONG_THE_WALL = 450.0, 150.0  # a piece so long cannot be passed by moving along the wall


class Pieces:
    """Straight pieces of bars, shaped (pieces, 2, 3)."""

    def __init__(self, ends: Array, radii: Array) -> None:
        self.ends, self.radii = ends, radii
        self.low, self.high = ends.min(axis=1) - radii[:, None], ends.max(axis=1) + radii[:, None]

    @classmethod
    def of(cls, sets: Sequence[BarSet]) -> Pieces:
        return cls(*all_pieces(sets))

    def __add__(self, other: Pieces) -> Pieces:
        return Pieces(np.concatenate([self.ends, other.ends]), np.concatenate([self.radii, other.radii]))

    def only(self, kept: np.ndarray) -> Pieces:
        return Pieces(self.ends[kept], self.radii[kept])

    def within(self, low: Sequence[float] | Array, high: Sequence[float] | Array) -> Pieces:
        return self.only(((self.low < high) & (self.high > low)).all(axis=1))

    def near(self, line: BaseGeometry, axes: Sequence[int], radius: float) -> Pieces:
        """Those that a bar would meet, as both are seen in the plane of two axes."""
        low, high = np.full(3, -np.inf), np.full(3, np.inf)
        low[list(axes)], high[list(axes)] = np.array(line.bounds[:2]) - radius, np.array(line.bounds[2:]) + radius
        if not len((close := self.within(low, high)).radii):
            return close
        # A piece that is seen end on is given a length, so that it is still a line.
        seen = shapely.linestrings(close.ends[..., list(axes)] + [[0.0, 0.0], [1e-3, 0.0]])
        return close.only(shapely.distance(seen, line) < close.radii + radius - _TOUCHING)

    def taken(self, axis: int) -> list[Interval]:
        return merged(zip(self.low[:, axis].tolist(), self.high[:, axis].tolist(), strict=True))


def along_leg(leg: Leg, pair: Sequence[BarSet], ideal: Sequence[float], room: Interval, others: Pieces) -> list[float]:
    """Places for bars that stand in a plane across the leg. Where there are none, the ideal ones."""
    r, axes = pair[0].size.radius, [1 - leg.axis, 2]
    met = others.near(shapely.MultiLineString([bar.line[:, axes] for bar in pair]), axes, r)
    gap = _BETWEEN_PAIRS
    for longest in _ALONG_THE_WALL:
        taken = met.only(met.high[:, leg.axis] - met.low[:, leg.axis] < longest).taken(leg.axis)
        if starts := nudged([at - r for at in ideal], 2 * r, gap, (room[0] - r - gap, room[1] + r + gap), taken):
            return [start + r for start in starts]
    return list(ideal)


class Levels:
    """Level bars are laid one set after another, each clear of those before it and of other members' bars."""

    def __init__(self, others: Pieces) -> None:
        self._others, self._laid = others, list[tuple[BaseGeometry, float, Sequence[float]]]()

    def also_pass(self, others: Pieces) -> None:
        self._others += others

    def add(self, plan: BaseGeometry, r: float, levels: Sequence[float]) -> None:
        self._laid.append((plan, r, levels))

    def _taken(self, plan: BaseGeometry, r: float) -> list[Interval]:
        own = (
            (z - radius, z + radius)
            for line, radius, levels in self._laid
            if line.distance(plan) < radius + r - _TOUCHING
            for z in levels
        )
        return merged([*own, *self._others.near(plan, (0, 1), r).taken(2)])

    def stepped(self, plan: BaseGeometry, r: float, within: Interval, spacing: float) -> list[float]:
        """No further apart than `spacing`, unless something leaves no room."""
        taken, levels = self._taken(plan, r), list[float]()
        z = first_clear(within[0] - r, 2 * r, taken) + r
        while z <= within[1]:
            levels.append(z)
            if z + spacing > within[1] and within[1] - z < spacing / 2:
                break
            step = min(z + spacing, within[1])
            lower = last_clear(step - r, 2 * r, taken) + r
            z = lower if lower >= z + 2 * r else max(z + 2 * r, first_clear(step - r, 2 * r, taken) + r)
        return levels

    def between(self, plan: BaseGeometry, r: float, gap: Interval, spacing: float) -> list[float]:
        """In a gap between two levels."""
        taken = self._taken(plan, r)
        first = max(gap[0] + 2 * r, last_clear(gap[0] + spacing - r, 2 * r, taken) + r)
        return self.stepped(plan, r, (first, gap[1] - 2 * r), spacing)

    def nearest(self, plan: BaseGeometry, r: float, within: Interval, ideal: Sequence[float]) -> list[float]:
        taken, gap = self._taken(plan, r), 25.0
        starts = nudged([z - r for z in ideal], 2 * r, gap, (within[0] - r - gap, within[1] + r + gap), taken)
        return [start + r for start in starts] if starts else list(ideal)
