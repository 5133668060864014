"""The room that other bars leave for a flight's."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
import shapely

from rcdraft.cage.clearance import nudged
from rcdraft.cage.contact import all_pieces
from rcdraft.cage.intervals import Interval, merged
from rcdraft.cage.model import BarSet
from rcdraft.members.stair.problem import XZ
from rcdraft.rebar import BarSize

_TOUCHING = 0.4


class Room:
    """Bars that are already there, as they are seen from the side of the flight."""

    def __init__(self, sets: Sequence[BarSet]) -> None:
        self._seen, self._radii, self._y = np.zeros(0, object), np.zeros(0), np.zeros((0, 2))
        self.add(*sets)

    def add(self, *sets: BarSet) -> None:
        pieces, radii = all_pieces(sets)
        # A piece that is seen end on is given a length, so that it is still a line.
        seen = shapely.linestrings(pieces[:, :, ::2] + [[0.0, 0.0], [1e-3, 0.0]]) if len(pieces) else self._seen[:0]
        self._seen, self._radii = np.concatenate([self._seen, seen]), np.concatenate([self._radii, radii])
        self._y = np.concatenate([self._y, np.sort(pieces[:, :, 1]) + radii[:, None] * [-1, 1]])

    def _near(self, line: shapely.LineString, size: BarSize) -> np.ndarray:
        return np.asarray(shapely.distance(self._seen, line) < self._radii + size.radius - _TOUCHING)

    def across(self, bar: BarSet, ideal: Sequence[float], gap: float, within: Interval) -> list[float] | None:
        """The y of each copy of a bar that runs up the flight, as near to the ideal ones as can be."""
        near, r = self._near(shapely.LineString(bar.line[:, ::2]), bar.size), bar.size.radius
        taken = merged([(low, high) for low, high in self._y[near].tolist()])
        starts = nudged([y - r for y in ideal], 2 * r, gap, (within[0] - gap, within[1] + gap), taken)
        return starts and [start + r for start in starts]

    def along(self, ends: tuple[XZ, XZ], size: BarSize, y: Interval, ideal: Sequence[float]) -> list[float]:
        """The distance along a straight line of each cross bar. Where there is no room, the ideal ones."""
        line, r = shapely.LineString(ends), size.radius
        near = self._near(line, size) & (self._y[:, 0] < y[1]) & (self._y[:, 1] > y[0])
        met = shapely.intersection(shapely.buffer(self._seen[near], self._radii[near] + r - _TOUCHING / 2), line)
        runs = [np.linalg.norm(shapely.get_coordinates(part) - ends[0], axis=1) for part in met if not part.is_empty]
        taken = merged([(float(run.min()), float(run.max())) for run in runs])
        gap = 4 * r
        return nudged(ideal, 0.0, gap, (-gap, line.length + gap), taken) or list(ideal)
