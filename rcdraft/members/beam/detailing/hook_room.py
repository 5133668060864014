"""How far a bar's end can be pushed into a joint, found for every distance at once."""

from __future__ import annotations

import numpy as np

from rcdraft.cage.intervals import Interval
from rcdraft.cage.model import Array, BarSet

_PITCH, _TOUCHING = 4.0, 0.3


def _points(pieces: Array) -> tuple[Array, np.ndarray]:
    """Close points along each piece, and the piece that each is on."""
    steps = pieces[:, 1] - pieces[:, 0]
    counts = np.ceil(np.linalg.norm(steps, axis=1) / _PITCH).astype(int).clip(min=1) + 1
    owner = np.repeat(np.arange(len(pieces)), counts)
    shares = (np.arange(len(owner)) - (counts.cumsum() - counts)[owner]) / (counts[owner] - 1)
    return pieces[owner, 0] + shares[:, None] * steps[owner], owner


class HookRoom:
    """The steel in a stretch of a beam, with both sides folded onto +y. `way` leads from the end into the span."""

    def __init__(self, pieces: Array, radii: Array, stretch: Interval, way: int) -> None:
        near = (pieces[..., 0].max(axis=1) > stretch[0]) & (pieces[..., 0].min(axis=1) < stretch[1])
        pieces, self._way = pieces[near], way
        pieces[..., 0] = pieces[..., 0].clip(*stretch)
        self._points, owner = _points(pieces)
        self._points[:, 1], self._radii = np.abs(self._points[:, 1]), radii[near][owner]

    def is_clear(self, end: BarSet, shifts: Array) -> np.ndarray:
        """Whether a bar is clear when moved outwards by each of `shifts`. It runs on from its first point."""
        reach = self._radii + end.size.radius - _TOUCHING
        y, z = self._points[:, 1] - end.path[0][1], self._points[:, 2]
        near = (np.abs(y) < reach) & (z > end.line[:, 2].min() - reach) & (z < end.line[:, 2].max() + reach)
        if not near.any():
            return np.ones(len(shifts), bool)
        (x, _, z), own = self._points[near].T, _points(np.stack([end.line[:-1], end.line[1:]], axis=1))[0]
        overlap = (reach[near] ** 2 - y[near] ** 2)[:, None] - (z[:, None] - own[:, 2]) ** 2
        other, mine = np.nonzero(overlap > 0)
        meets, half = self._way * (own[mine, 0] - x[other]), np.sqrt(overlap[other, mine])
        apart = shifts[:, None] - meets
        return np.asarray(~((apart > -half) & ((apart < half) | (mine == 0))).any(axis=1))
