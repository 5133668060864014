"""Bars laid side by side among others: moved aside where something is in the way, and lapped where stock is short."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np
import shapely

from rcdraft.aci318 import anchorage
from rcdraft.aci318.code import Code
from rcdraft.cage.bends import Point
from rcdraft.cage.clearance import nudged
from rcdraft.cage.contact import all_pieces, pieces_of
from rcdraft.cage.intervals import Interval, merged
from rcdraft.cage.model import ORIGIN, BarSet, Role
from rcdraft.members.common.hooks import Hook
from rcdraft.rebar import BarSize
from rcdraft.structure.profile import Pair
from rcdraft.units import round_down

_SLICES = 8  # of a slanting piece, so that only the part of it that is near counts


def along(axis: int, u: float, v: float, z: float) -> Point:
    """`u` is along the axis, and `v` across it."""
    return (v, u, z) if axis else (u, v, z)


def level_bar(
    code: Code, role: Role, size: BarSize, axis: int, ends: Pair, z: float, hooks: tuple[int, int] = (0, 0)
) -> BarSet:
    """At 0 across the axis. A hook turns up for 1 and down for -1. A straight bar is cut to a round length."""
    if not any(hooks):
        spare = (ends[1] - ends[0] - round_down(ends[1] - ends[0], code.length(1, 25))) / 2
        ends = ends[0] + spare, ends[1] - spare
    first, last = (
        Hook.standard(code, size, 90, rise).points(end, way, 0.0, z) if rise else [(end, 0.0, z)]
        for end, way, rise in zip(ends, (-1, 1), hooks, strict=True)
    )
    path = tuple(along(axis, *point) for point in (*first[::-1], *last))
    return BarSet(role, size, path, anchorage.bend_diameter(size))


def lapped(ends: Pair, longest: float, lap: float, best: Sequence[float], step: float) -> Iterator[Pair]:
    """The stretches of bars no longer than `longest`. A lap is centred on the furthest of `best` that they reach."""
    start = ends[0]
    while ends[1] - start > longest > 2 * lap:
        reach = start + longest - lap / 2 - step
        middle = max((at for at in best if start + 2 * lap < at <= reach), default=min(reach, ends[1] - 2 * lap))
        end = start + step * math.ceil((middle + lap / 2 - start) / step)
        yield start, end
        start = ends[1] - step * math.ceil((ends[1] - end + lap) / step)
    yield start, ends[1]


def blocked(bar: BarSet, axis: int, others: Sequence[BarSet]) -> list[Interval]:
    """Along an axis, for a bar that lies in a plane across it: where its surface would meet the others'."""
    pieces, radii = all_pieces(others)
    if not len(pieces):
        return []
    plane = [other for other in range(3) if other != axis]
    own = pieces_of(replace(bar, offsets=(ORIGIN,)))[0][..., plane]
    line = shapely.multilinestrings(shapely.linestrings(own))

    def are_near() -> np.ndarray:
        found: np.ndarray = (
            shapely.distance(shapely.linestrings(pieces[..., plane]), line) < radii + bar.size.radius - 0.3
        )
        return found

    near = are_near()
    cuts = np.linspace(0, 1, _SLICES + 1)[None, :, None]
    points = pieces[near, :1] + (pieces[near, 1:] - pieces[near, :1]) * cuts
    pieces, radii = np.stack([points[:, :-1], points[:, 1:]], axis=2).reshape(-1, 2, 3), radii[near].repeat(_SLICES)
    if not len(pieces):
        return []
    near = are_near()
    ends, radii = pieces[near][..., axis], radii[near]
    return merged(zip((ends.min(axis=1) - radii).tolist(), (ends.max(axis=1) + radii).tolist(), strict=True))


def repeated(bar: BarSet, axis: int, places: Sequence[float], spacing: float | None) -> BarSet:
    """A bar that lies at 0 on an axis, at each of those places on it."""
    x, y, _ = along(axis, places[0], 0.0, 0.0)
    path = tuple((u + x, v + y, z) for u, v, z in bar.path)
    return replace(
        bar, path=path, offsets=tuple(along(axis, at - places[0], 0.0, 0.0) for at in places), spacing=spacing
    )


def threaded(
    bar: BarSet, axis: int, ideal: Sequence[float], within: Pair, gap: float, others: Sequence[BarSet]
) -> list[float] | None:
    """Centres between those of `within`, as near to the ideal as the others allow, and `gap` clear of each other."""
    radius = bar.size.radius
    if not (taken := blocked(bar, axis, others)):
        return list(ideal)
    room = within[0] - radius - gap, within[1] + radius + gap
    starts = nudged([at - radius for at in ideal], 2 * radius, gap, room, taken)
    return starts and [start + radius for start in starts]
