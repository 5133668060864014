"""The studs and stirrups of a head, as they are read from the cage."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import pairwise

import numpy as np
import shapely

from rcdraft.cage.contact import all_pieces
from rcdraft.cage.model import Array, BarSet
from rcdraft.members.head.actions import beyond_face, open_sides, shadows
from rcdraft.members.head.problem import Head, Rail
from rcdraft.rebar import BarSize, stud_head
from rcdraft.structure.floor import PANEL_SIDES
from rcdraft.structure.holes import shape_of
from rcdraft.structure.line import inward


def _uprights(bars: BarSet) -> Array:
    """In plan, shaped (bars, legs, 2)."""
    legs = [a[:2] for a, b in pairwise(bars.path) if np.allclose(a[:2], b[:2], rtol=0, atol=0.1)]
    return np.asarray(np.reshape(legs, (1, -1, 2)) + np.array(bars.offsets)[:, None, :2])


def rails_of(head: Head, sets: Sequence[BarSet]) -> list[Rail]:
    """`sets` are this head's own. Each belongs to the face that it lies furthest beyond."""
    rows: dict[tuple[int, int, float], list[tuple[float, BarSize]]] = defaultdict(list)
    for bars in (bars for bars in sets if bars.role in ("stud", "stirrup")):
        legs = _uprights(bars).reshape(-1, 2)
        beyond = {(a, s): inward(s) * (head.loaded[a][s] - legs[:, a]) for a, s in PANEL_SIDES}
        axis, side = max(beyond, key=lambda face: beyond[face].mean())
        for across, station in zip(legs[:, 1 - axis].tolist(), beyond[axis, side].tolist(), strict=True):
            rows[axis, side, round(across, 2)].append((station, bars.size))
    return [
        Rail(*place, tuple(sorted(at for at, _ in legs)), min(size for _, size in legs)) for place, legs in rows.items()
    ]


def widest_gap(head: Head, rails: Sequence[Rail]) -> float:
    """Between the first legs, along the line at d/2, where there is slab to reinforce."""
    zone = shape_of(head.loaded).buffer(head.d_at_column / 2, join_style="mitre")
    closed = [beyond_face(head, *face) for face in PANEL_SIDES if face not in open_sides(head)]
    ring = (zone.boundary & head.outline).difference(shapely.union_all([shadows(head, zone), *closed]))
    legs = [shapely.Point(rail.at(head, head.d_at_column / 2)) for rail in rails]
    pieces = shapely.get_parts(shapely.line_merge(ring))

    def gaps(line: shapely.LineString) -> list[float]:
        places = sorted(line.project(leg) for leg in legs if line.dwithin(leg, 1.0))
        ends = [*places, places[0] + line.length] if line.is_closed and places else [0.0, *places, line.length]
        return [b - a for a, b in pairwise(ends)]

    return max((gap for line in pieces for gap in gaps(line)), default=0.0)


def heads_into_bars(studs: Sequence[BarSet], bars: Sequence[BarSet]) -> float:
    """The deepest that a stud's head, which is a disc, cuts into a bar."""
    pieces, radii = all_pieces(bars)
    low, high = pieces.min(axis=1) - radii[:, None], pieces.max(axis=1) + radii[:, None]
    deepest = 0.0
    for one in studs:
        (across, thickness), (bottom, top) = stud_head(one.size), sorted(point[2] for point in one.path)
        places = _uprights(one)[:, 0]
        near = ((low[:, :2] < places.max(axis=0) + across) & (high[:, :2] > places.min(axis=0) - across)).all(axis=1)
        for z in (bottom, top - thickness):
            if (level := near & (low[:, 2] < z + thickness) & (high[:, 2] > z)).any():
                apart = shapely.distance(shapely.points(places[:, None]), shapely.linestrings(pieces[level, :, :2]))
                deepest = max(deepest, float((across / 2 + radii[level] - apart).max()))
    return deepest


def bare_corners(stirrups: Sequence[BarSet], bars: Sequence[BarSet]) -> Iterator[int]:
    """For each stirrup, how many of its four corners have no bar in them."""
    pieces, radii = all_pieces([one for one in bars if one.role != "stirrup"])
    low, high = pieces.min(axis=1), pieces.max(axis=1)
    for one in stirrups:
        axis, inset = int(np.ptp(one.line[:, :2], axis=0).argmin()), min(one.bend_diameters) / 2
        plane, (bottom, top) = [1 - axis, 2], (one.line[:, 2].min(), one.line[:, 2].max())
        for legs, (_, _, rise) in zip(_uprights(one), one.offsets, strict=True):
            (left, right), at = sorted(legs[:, 1 - axis]), legs[0, axis]
            through = (low[:, axis] <= at + 0.5) & (high[:, axis] >= at - 0.5)
            places, room = pieces[through][:, 0, plane], inset + radii[through, None]
            within = ((places > (left, bottom + rise)) & (places < (right, top + rise))).all(axis=1)
            corners = ((u, z + rise) for u in (left, right) for z in (bottom, top))
            yield sum(not ((np.abs(places - corner) < room).all(axis=1) & within).any() for corner in corners)
