"""Sets of flat bars that run along x or y, as a slab has them."""

from __future__ import annotations

from dataclasses import replace
from itertools import pairwise

import numpy as np

from rcdraft.cage.model import Array, BarSet, Solid


def axis_of(bars: BarSet) -> int:
    first, last = bars.path[0], bars.path[-1]
    return int(abs(last[1] - first[1]) > abs(last[0] - first[0]))


def is_diagonal(bars: BarSet) -> bool:
    """A straight bar that runs along neither axis. The other functions here are not for it."""
    return len(bars.path) == 2 and all(abs(bars.path[1][axis] - bars.path[0][axis]) > 1.0 for axis in (0, 1))


def _body(bars: BarSet, across: int) -> float:
    """A hook that lies flat turns the positive way."""
    return min(point[across] for point in bars.path)


def flat_hook_width(bars: BarSet) -> float:
    """From a bar to the tail of a hook that lies flat, between centres; zero if it has none."""
    across = 1 - axis_of(bars)
    return max(point[across] for point in bars.path) - _body(bars, across)


def unfolded(bars: BarSet) -> list[tuple[float, float]]:
    """Each corner's place along the bar and its height, with flat hooks stood upright."""
    axis = axis_of(bars)
    body = _body(bars, 1 - axis)
    return [(point[axis], point[2] + point[1 - axis] - body) for point in bars.path]


def extent_of(bars: BarSet) -> tuple[float, float]:
    """Along the bars."""
    axis = axis_of(bars)
    along = [point[axis] for point in bars.path]
    return min(along), max(along)


def positions_of(bars: BarSet) -> Array:
    """The place of each bar across its direction."""
    across = 1 - axis_of(bars)
    body = _body(bars, across)
    return np.array([body + offset[across] for offset in bars.offsets])


def level_of(bars: BarSet) -> float:
    """Of its longest leg."""
    axis = axis_of(bars)
    return max(pairwise(bars.path), key=lambda leg: abs(leg[0][axis] - leg[1][axis]))[0][2]


def at_positions(bars: BarSet, positions: list[float]) -> BarSet:
    axis = axis_of(bars)
    body = _body(bars, 1 - axis)
    path = tuple((x - body + positions[0], y, z) if axis else (x, y - body + positions[0], z) for x, y, z in bars.path)
    offsets = tuple((at - positions[0], 0.0, 0.0) if axis else (0.0, at - positions[0], 0.0) for at in positions)
    return replace(bars, path=path, offsets=offsets)


def swapped(bars: BarSet, axis: int, rise: float) -> BarSet:
    """Between a band's frame and its floor's, either way: x and y change places if `axis` is y."""
    path = tuple((p[axis], p[1 - axis], p[2] + rise) for p in bars.path)
    return replace(bars, path=path, offsets=tuple((p[axis], p[1 - axis], p[2]) for p in bars.offsets))


def swapped_solid(solid: Solid, axis: int, rise: float) -> Solid:
    outline = tuple((y, x) for x, y in reversed(solid.outline)) if axis else solid.outline
    return replace(solid, outline=outline, z=(solid.z[0] + rise, solid.z[1] + rise))
