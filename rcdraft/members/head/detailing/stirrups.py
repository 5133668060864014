"""Closed stirrups in arms that run out from the column, each with a bar in its four corners."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from itertools import groupby, product

import numpy as np
import shapely

from rcdraft.aci318 import anchorage
from rcdraft.cage.bends import Point
from rcdraft.cage.intervals import merged
from rcdraft.cage.model import Array, BarSet
from rcdraft.members.common.hooks import closed_hoop
from rcdraft.members.head.design import Layout
from rcdraft.members.head.detailing.rails import Obstacles, set_out
from rcdraft.members.head.detailing.room import footprint, lines_near
from rcdraft.members.head.problem import Head, Rail
from rcdraft.rebar import BarSize
from rcdraft.structure.profile import Pair
from rcdraft.units import round_up

_TOUCHING = 0.3
_STEP = 0.5
_PAST_THE_LAST, _FAR = 50.0, 300.0
Near = Sequence[tuple[BarSet, Array]]


def _runs_along(bars: BarSet, axis: int) -> bool:
    return bool(np.ptp(bars.line, axis=0).argmax() == axis)


def _bands(near: Near, axis: int) -> list[Pair]:
    """The levels that the bodies of the bars along an axis take up."""
    found = []
    for bars, lines in (one for one in near if _runs_along(one[0], axis)):
        longest = int(np.abs(np.diff(bars.line[:, axis])).argmax())
        found += [(z - bars.size.radius, z + bars.size.radius) for z in np.unique(lines[:, longest, 2]).tolist()]
    return found


def _corner(size: BarSize) -> float:
    """From the centre lines of a stirrup's legs to the centre of a bar of its own size that lies in the bend."""
    radius = anchorage.hoop_bend_diameter(size) / 2
    return radius + size.radius - (radius - size.radius) / math.sqrt(2)


def _levels(head: Head, size: BarSize, near: Near, axis: int) -> Pair:
    """Of the bottom and top legs: as far out as they clear the bars along the arm, and its own bars those across."""

    def is_clear(z: float, bands: Sequence[Pair]) -> bool:
        return all(z + size.radius < low + _TOUCHING or z - size.radius > high - _TOUCHING for low, high in bands)

    def level(face: float, way: int) -> float:
        tried = (face + way * (head.cover + size.radius + depth) for depth in np.arange(0, head.h / 2, _STEP).tolist())
        clear = (z for z in tried if is_clear(z, along) and is_clear(z + way * _corner(size), across))
        return next(clear, face + way * (head.cover + size.radius))

    along, across = _bands(near, axis), _bands(near, 1 - axis)
    return level(-head.h_at_column, 1), level(0.0, -1)


def _bends(bars: BarSet, lines: Array, axis: int) -> list[shapely.Polygon]:
    """The lanes along an arm that the hooks of bars across it close to its corner bars."""
    is_rising = np.abs(np.diff(bars.line[:, 2])) > _TOUCHING
    across = np.stack([lines[:, :-1, 1 - axis], lines[:, 1:, 1 - axis]], axis=-1)[:, is_rising].reshape(-1, 2)
    along = lines[..., axis].min() - _FAR, lines[..., axis].max() + _FAR
    lanes = merged((min(ends) - bars.size.radius, max(ends) + bars.size.radius) for ends in across.tolist())
    boxes = ((lane, along) if axis else (along, lane) for lane in lanes)
    return [shapely.box(x[0], y[0], x[1], y[1]) for x, y in boxes]


def _obstacles(size: BarSize, near: Near, axis: int, levels: Pair) -> Obstacles:
    """A leg needs room for its bend and its corner bar, beside any bar along the arm that lies within the stirrup."""
    legs, between, bend = [], [], anchorage.hoop_bend_diameter(size) / 2 + size.radius
    for bars, lines in near:
        z, radius, is_along = lines[..., 2], bars.size.radius, _runs_along(bars, axis)
        if (
            z.max() + radius > levels[0] - size.radius + _TOUCHING
            and z.min() - radius < levels[1] + size.radius - _TOUCHING
        ):
            legs.append(footprint(lines, radius + (bend if is_along else size.radius)))
            between += legs[-1:] * (not is_along)
            legs += _bends(bars, lines, axis) if not is_along and bars.role in ("top", "bottom") else []
    return Obstacles(shapely.union_all(legs), shapely.union_all(between))


def _arm(head: Head, pair: Sequence[Rail], levels: Pair) -> Iterator[BarSet]:
    rail, (low, high) = min(pair, key=lambda one: len(one.stations)), (one.across for one in pair)
    size, code, inset = rail.size, head.materials.code, _corner(rail.size)

    def point(station: float, across: float, z: float) -> Point:
        along = rail.at(head, station)[rail.axis]
        return (across, along, z) if rail.axis else (along, across, z)

    def shift(to: Point, start: Point) -> Point:
        return to[0] - start[0], to[1] - start[1], to[2] - start[2]

    bend, first, last = anchorage.hoop_bend_diameter(size), rail.stations[0], rail.stations[-1]
    path = tuple(point(first, *corner) for corner in closed_hoop(code, size, bend, (low, high), levels))
    offsets = tuple(shift(point(at, low, 0.0), point(first, low, 0.0)) for at in rail.stations)
    yield BarSet("stirrup", size, path, bend, offsets, spacing=rail.spacing)
    start = max(0.0, first - _PAST_THE_LAST)
    end = start + round_up(last + _PAST_THE_LAST - start, code.length(1, 25))
    end = min(end, max(last, head.overhang(rail.axis, rail.side) - head.cover))
    corners = list(product((low + inset, high - inset), (levels[0] + inset, levels[1] - inset)))
    line = point(start, *corners[0]), point(end, *corners[0])
    yield BarSet("supporting", size, line, offsets=tuple(shift(point(start, *at), line[0]) for at in corners))


def stirrups(head: Head, layout: Layout, bars: Sequence[BarSet]) -> tuple[BarSet, ...]:
    size, near = layout.size, list(lines_near(head, bars, layout.reach + 2 * layout.spacing))
    levels = [_levels(head, size, near, axis) for axis in (0, 1)]
    obstacles = [_obstacles(size, near, axis, levels[axis]) for axis in (0, 1)]
    rails = set_out(head, layout, {face: obstacles[face[0]] for face in layout.lines}, 1.5 * size.diameter)
    arms = [list(own) for _, own in groupby(rails, lambda rail: (rail.axis, rail.side))]
    # A rail with no partner is left out from the middle, so that the arm keeps its width.
    arms = [arm[: len(arm) // 2] + arm[(len(arm) + 1) // 2 :] for arm in arms]
    pairs = (pair for arm in arms for pair in zip(arm[::2], arm[1::2], strict=True))
    return tuple(one for pair in pairs for one in _arm(head, pair, levels[pair[0].axis]))
