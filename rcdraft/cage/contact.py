"""Where bars meet each other, and how far they lie inside the concrete."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import shapely

from rcdraft.cage.model import HOOP_ROLES, Array, BarSet, Solid

_FEW_PAIRS = 150_000  # up to here, comparing each with each is quicker than building a tree


@dataclass(frozen=True)
class Clash:
    one: BarSet
    other: BarSet
    depth: float
    at: tuple[float, ...]


def _dots(a: Array, b: Array) -> Array:
    """Here and below, the three axes are taken one by one: numpy is slow to reduce along so short a row."""
    x, y, z = (a * b).T
    return np.asarray(x + y + z)


def _distances(a: Array, b: Array) -> Array:
    """Between paired segments: the closest points of their lines, each then clamped to its segment in turn."""
    p, q, between = a[:, 1] - a[:, 0], b[:, 1] - b[:, 0], b[:, 0] - a[:, 0]
    pp, qq, pq, p_between, q_between = _dots(p, p), _dots(q, q), _dots(p, q), _dots(p, between), _dots(q, between)
    skew = pp * qq - pq**2
    crossing = skew > 1e-9 * pp * qq
    on_a = np.where(crossing, (p_between * qq - q_between * pq) / np.where(crossing, skew, 1), 0).clip(0, 1)
    on_b = ((on_a * pq - q_between) / qq).clip(0, 1)
    on_a = ((on_b * pq + p_between) / pp).clip(0, 1)
    apart = between + q * on_b[:, None] - p * on_a[:, None]
    return np.asarray(np.sqrt(_dots(apart, apart)))


def boxes_of(pieces: Array, reach: Array | float) -> tuple[Array, Array]:
    """The lowest and the highest corners of the pieces' boxes, with a row for each axis."""
    ends = np.ascontiguousarray(pieces.transpose(1, 2, 0))
    return np.minimum(*ends) - reach, np.maximum(*ends) + reach


def pieces_of(bars: BarSet) -> Array:
    """Straight pieces shaped (bars, pieces, 2, 3). The tails of hoops are left out: a fixer springs them aside."""
    lines = bars.copies()[:, 1:-1] if bars.role in HOOP_ROLES else bars.copies()
    return np.stack([lines[:, :-1], lines[:, 1:]], axis=2)


def _meeting(low: Array, high: Array, owner: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The pairs of boxes that meet, that with the lower owner first. Owners are in rising order."""
    sought, seeking = int(np.searchsorted(owner, owner[0], "right")), int(np.searchsorted(owner, owner[-1]))
    if seeking * (len(owner) - sought) <= _FEW_PAIRS:
        meet = (low[:, :seeking, None] <= high[:, None, sought:]) & (low[:, None, sought:] <= high[:, :seeking, None])
        i, j = np.nonzero(meet.all(axis=0) & (owner[:seeking, None] < owner[sought:]))
        return i, j + sought
    third, second, first = np.argsort(high.max(axis=1) - low.min(axis=1))
    # A tree knows only a line's bounds, and a diagonal is quicker to make than a box.
    boxes = np.asarray(shapely.linestrings(np.stack([low[[first, second]].T, high[[first, second]].T], axis=1)))
    i, j = shapely.STRtree(boxes[sought:]).query(boxes[:seeking])
    j, start, end = j + sought, low[third], high[third]
    near = (owner[i] < owner[j]) & (start[i] <= end[j]) & (start[j] <= end[i])
    return i[near], j[near]


def _overlaps(
    pieces: Array, radius: Array, owner: np.ndarray, tolerance: float
) -> tuple[np.ndarray, np.ndarray, Array, Array]:
    """Pairs of pieces with different owners that overlap by more than `tolerance`: both, the depth and the place."""
    low, high = boxes_of(pieces, radius - tolerance / 2)
    i, j = _meeting(low, high, owner)
    depth = radius[i] + radius[j] - _distances(pieces[i], pieces[j])
    deep = np.flatnonzero(depth > tolerance)
    deep = deep[np.lexsort((j[deep], i[deep], depth[deep]))]
    i, j = i[deep], j[deep]
    return i, j, depth[deep], (np.maximum(low[:, i], low[:, j]) + np.minimum(high[:, i], high[:, j])).T / 2


def clashes(sets: Sequence[BarSet], tolerance: float) -> list[Clash]:
    """The deepest overlap of each pair of sets."""
    if not sets:
        return []
    parts = [pieces_of(bars) for bars in sets]
    of_set = np.repeat(np.arange(len(sets)), [part.shape[0] * part.shape[1] for part in parts])
    of_bar = np.repeat(np.arange(sum(map(len, parts))), [part.shape[1] for part in parts for _ in part])
    pieces, radius = np.concatenate([part.reshape(-1, 2, 3) for part in parts]), np.array([b.size.radius for b in sets])
    found: dict[tuple[int, int], Clash] = {}
    for i, j, depth, at in zip(*_overlaps(pieces, radius[of_set], of_bar, tolerance), strict=True):
        found[of_set[i], of_set[j]] = Clash(sets[of_set[i]], sets[of_set[j]], float(depth), tuple(at.tolist()))
    return list(found.values())


def all_pieces(sets: Sequence[BarSet]) -> tuple[Array, Array]:
    """Shaped (pieces, 2, 3), with the radius of each."""
    parts = [pieces_of(bars).reshape(-1, 2, 3) for bars in sets]
    radii = np.repeat([bars.size.radius for bars in sets], [len(part) for part in parts]) if sets else np.zeros(0)
    return np.concatenate([np.zeros((0, 2, 3)), *parts]), radii


def _near(boxes: tuple[Array, Array], others: tuple[Array, Array]) -> np.ndarray:
    """Those of the boxes that meet the one round all the others."""
    low, high = others[0].min(axis=1, keepdims=True), others[1].max(axis=1, keepdims=True)
    return np.flatnonzero(((boxes[0] <= high) & (boxes[1] >= low)).all(axis=0))


def deepest_into(sets: Sequence[BarSet], others: Array, radii: Array) -> tuple[float, tuple[float, ...]]:
    """The deepest overlap of the bars with some other pieces, and its place."""
    own, own_radii = all_pieces(sets)
    if not len(own) or not len(others):
        return 0.0, (0.0, 0.0, 0.0)
    own_boxes, other_boxes = boxes_of(own, own_radii), boxes_of(others, radii)
    if not len(near := _near(other_boxes, own_boxes)):
        return 0.0, (0.0, 0.0, 0.0)
    others, radii = others[near], radii[near]
    owner = np.arange(len(own) + len(others)) >= len(own)
    _, _, depth, at = _overlaps(np.concatenate([own, others]), np.concatenate([own_radii, radii]), owner, 0.1)
    return (float(depth[-1]), tuple(at[-1].tolist())) if len(depth) else (0.0, (0.0, 0.0, 0.0))


def deepest_each(lines: Array, radius: float, others: Array, radii: Array) -> Array:
    """The deepest overlap of each centre line with some other pieces. The lines are shaped (bars, points, 3)."""
    own, found = np.stack([lines[:, :-1], lines[:, 1:]], axis=2).reshape(-1, 2, 3), np.zeros(len(lines))
    (low, high), (first, last) = boxes_of(own, radius), boxes_of(others, radii)
    near = _near((first, last), (low, high))
    i, j = np.nonzero(((low[..., None] <= last[:, None, near]) & (first[:, None, near] <= high[..., None])).all(axis=0))
    np.maximum.at(found, i // (lines.shape[1] - 1), radius + radii[near[j]] - _distances(own[i], others[near[j]]))
    return found


class Concrete:
    """The union of some solids, cut into slices so that distances to its surface are plane problems.

    The slices are level. If some solids slope, all along x or all along y, they are upright and run up the slope.
    """

    def __init__(self, solids: Sequence[Solid]) -> None:
        concrete = [solid for solid in solids if solid.material == "concrete"]
        sloping = {axis for solid in concrete for face in solid.slopes or () for axis in (0, 1) if face[axis]}
        self._axes = [0, 1, 2]
        if sloping:
            (axis,) = sloping
            self._axes = [axis, 2, 1 - axis]
            self._levels = np.unique(np.round([point[1 - axis] for solid in concrete for point in solid.outline], 4))
            self._slices = [
                shapely.union_all([part for solid in concrete for part in solid.section(axis, at)], grid_size=1e-4)
                for at in (self._levels[:-1] + self._levels[1:]) / 2
            ]
            return
        self._levels = np.unique(np.round([z for solid in concrete for z in solid.z], 4))
        outlines = [shapely.Polygon(solid.outline) for solid in concrete]
        self._slices = [
            shapely.union_all(
                [o for o, s in zip(outlines, concrete, strict=True) if s.z[0] < z < s.z[1]], grid_size=1e-4
            )
            for z in (self._levels[:-1] + self._levels[1:]) / 2
        ]

    def depth_of(self, points: Array) -> Array:
        """From each point to the nearest surface; zero for a point outside."""
        points = points[:, self._axes]
        z = points[:, 2]
        depth: Array = np.minimum(z - self._levels[0], self._levels[-1] - z).clip(0)
        for plan, bottom, top in zip(self._slices, self._levels, self._levels[1:], strict=False):
            rise = np.maximum(bottom - z, z - top).clip(0)
            nearer = np.flatnonzero(rise < depth)
            if not len(nearer):
                continue
            sideways = np.zeros(len(nearer))
            inside = shapely.contains_xy(plan, points[nearer, 0], points[nearer, 1])
            if inside.any():
                # Many points stand above one another. As complex numbers, equal places are quickly found.
                places, which = np.unique(points[nearer[inside], :2] @ (1, 1j), return_inverse=True)
                distances = shapely.distance(shapely.points(places.real, places.imag), plan.boundary)
                sideways[inside] = np.take(distances, which)
            depth[nearer] = np.minimum(depth[nearer], np.hypot(sideways, rise[nearer]))
        return depth

    def covers_of(self, sets: Sequence[BarSet]) -> list[tuple[float, Array]]:
        """The least cover of each set, and where it is."""
        points = [_outer_points(bars) for bars in sets]
        depths = np.split(
            self.depth_of(np.concatenate(points)), np.cumsum([len(part) for part in points[:-1]], dtype=int)
        )
        return [
            (float(depth.min() - bars.size.radius), part[depth.argmin()])
            for bars, part, depth in zip(sets, points, depths, strict=True)
        ]


def _outer_points(bars: BarSet) -> Array:
    """Those of a set that may have its least cover. A bar's cut end is flat, so it is drawn back by a radius."""
    line = bars.line.copy()
    for end, inner in ((0, 1), (-1, -2)):
        inward = line[inner] - line[end]
        line[end] += inward / math.sqrt(inward @ inward) * bars.size.radius
    line = np.concatenate([line, (line[:-1] + line[1:]) / 2])
    offsets = np.array(bars.offsets)
    # The outermost copies of a set, and its middle one, have its least cover.
    outermost = {*offsets.argmin(axis=0).tolist(), *offsets.argmax(axis=0).tolist(), len(offsets) // 2}
    points: Array = (line[None] + offsets[sorted(outermost)][:, None]).reshape(-1, 3)
    return points
