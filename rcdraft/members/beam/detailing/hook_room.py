"""How far a bar's end can be pushed into a joint, found for every distance at once."""

from __future__ import annotations

import numpy as np

from rcdraft.cage.intervals import Interval
from rcdraft.cage.model import Array, BarSet

_PITCH, _TOUCHING = 4.0, 0.3


def _dashes(pieces: Array, way: int) -> tuple[Array, np.ndarray]:
    """Close points along each piece, and the piece that each is on. A piece that runs along x is one long point.

    The rows are where each starts and ends, measured into the span, then its y and its z.
    """
    steps = pieces[:, 1] - pieces[:, 0]
    is_along = np.abs(steps[:, 1]) + np.abs(steps[:, 2]) < 1e-9
    counts = np.where(is_along, 1, np.ceil(np.linalg.norm(steps, axis=1) / _PITCH).astype(int).clip(min=1) + 1)
    owner = np.repeat(np.arange(len(pieces)), counts)
    shares = (np.arange(len(owner)) - (counts.cumsum() - counts)[owner]) / (counts[owner] - 1).clip(min=1)
    x, y, z = (pieces[owner, 0] + shares[:, None] * steps[owner]).T
    ends = way * x, way * (x + (steps[:, 0] * is_along)[owner])
    return np.array([np.minimum(*ends), np.maximum(*ends), y, z]), owner


class HookRoom:
    """The steel in a stretch of a beam, with both sides folded onto +y. `way` leads from the end into the span."""

    def __init__(self, pieces: Array, radii: Array, stretch: Interval, way: int) -> None:
        x = pieces[:, 0, 0], pieces[:, 1, 0]
        near = (np.maximum(*x) > stretch[0]) & (np.minimum(*x) < stretch[1])
        self._pieces, self._radii, self._way = pieces[near], radii[near], way
        self._pieces[..., 0] = self._pieces[..., 0].clip(*stretch)
        self._planes: dict[tuple[float, float], Array] = {}

    def _in_plane(self, y: float, radius: float) -> Array:
        """What a bar in the upright plane at y could meet: rows of start, end, z and the square of its reach there."""
        if (key := (y, radius)) not in self._planes:
            reach, aside = self._radii + radius - _TOUCHING, np.abs(self._pieces[..., 1])
            near = np.maximum(aside[:, 0], aside[:, 1]) + reach > y
            (start, end, across, z), owner = _dashes(self._pieces[near], self._way)
            rows = np.array([start, end, z, reach[near][owner] ** 2 - (np.abs(across) - y) ** 2])
            rows = rows[:, rows[3] > 0]
            # Of the points that stand one behind another, the nearest is enough.
            rows = rows[:, np.lexsort((-rows[3], *rows[:3]))]
            self._planes[key] = rows[:, np.diff(rows[:3], prepend=np.inf).any(axis=0)]
        return self._planes[key]

    def is_clear(self, end: BarSet, shifts: Array) -> np.ndarray:
        """Whether a bar is clear when moved outwards by each of `shifts`. It runs on from its first point."""
        steel, levels = self._in_plane(end.path[0][1], end.size.radius), [point[2] for point in end.path]
        outside = np.maximum(min(levels) - steel[2], steel[2] - max(levels)).clip(min=0)
        starts, ends, z, reach = steel[:, outside**2 < steel[3]]
        if not len(z):
            return np.ones(len(shifts), bool)
        # As a rule it is the straight body that is in the way, and then the hook need not be traced.
        body = (reach - (z - levels[0]) ** 2).clip(min=0)
        if (self._way * end.path[0][0] - ends - np.sqrt(body) < shifts.min(initial=np.inf))[body > 0].any():
            return np.zeros(len(shifts), bool)
        (own_starts, own_ends, _, own_z), _ = _dashes(np.stack([end.line[:-1], end.line[1:]], axis=1), self._way)
        own_ends[0] = np.inf
        overlap = reach[:, None] - (z[:, None] - own_z) ** 2
        other, mine = np.nonzero(overlap > 0)
        half = np.sqrt(overlap[other, mine])
        entered, left = np.sort(own_starts[mine] - ends[other] - half), np.sort(own_ends[mine] - starts[other] + half)
        return np.asarray(entered.searchsorted(shifts) <= left.searchsorted(shifts, "right"))
