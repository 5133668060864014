"""The bars of other members that a part of a stair meets, brought into its own frame."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from functools import reduce

import numpy as np

from rcdraft.cage.model import BarSet, Cage, Placement

_NEAR = 60.0


def undone(moves: Sequence[Placement]) -> list[Placement]:
    """The moves that take things back again."""
    back = []
    for move in reversed(moves):
        x, y, z = move.shift
        back += [Placement((-x, -y, -z)), *[Placement(turned=True)] * 3 * move.turned]
    return back


def moved(sets: Iterable[BarSet], moves: Sequence[Placement]) -> list[BarSet]:
    return [reduce(BarSet.placed, moves, bars) for bars in sets]


def bars_in(cage: Cage, sets: Iterable[BarSet]) -> Iterator[BarSet]:
    """Those that enter the box round its concrete."""
    low, high = np.array([cage.extent(axis) for axis in range(3)]).T
    for bars in sets:
        path, offsets = np.array(bars.path), np.array(bars.offsets)
        near = ((path.min(axis=0) + offsets < high + _NEAR) & (path.max(axis=0) + offsets > low - _NEAR)).all(axis=1)
        if near.any():
            yield replace(bars, offsets=tuple(one for one, kept in zip(bars.offsets, near, strict=True) if kept))
