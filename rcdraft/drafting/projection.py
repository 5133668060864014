"""Bars of several members in one view, at their true thickness, the nearer hiding the further."""

from __future__ import annotations

import math
from collections.abc import Collection, Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
import shapely

from rcdraft.cage.bends import Point
from rcdraft.cage.model import Array, BarSet
from rcdraft.drafting.drawing import XY
from rcdraft.drafting.sketch import Sketch

_END_ON = 0.9  # the cosine between a piece of bar and the line of sight
_HAIR = 0.03  # on paper


@dataclass(frozen=True)
class Sight:
    """The box from `low` to `high` is seen, in coordinates across the paper, up it, and towards the viewer.

    `axes` are the directions of those three from `origin`.
    """

    origin: Point
    axes: tuple[Point, Point, Point]
    low: Point
    high: Point

    def of(self, points: Array) -> Array:
        return np.asarray((points - self.origin) @ np.transpose(self.axes))


@dataclass(frozen=True, eq=False)
class SeenBar:
    """One piece of one bar, on paper. `dots` are where it is cut, and `shown` is what can be seen of its outline."""

    bars: BarSet
    layer: str
    dots: tuple[XY, ...]
    shown: tuple[shapely.LineString, ...]


def _pieces(line: Array, sight: Sight) -> Iterator[Array]:
    """The parts of a line that lie within the box."""
    starts, steps = line[:-1], np.diff(line, axis=0)
    slopes = np.where(np.abs(steps) < 1e-9, 1e-9, steps)
    shares = np.sort([(np.array(side) - starts) / slopes for side in (sight.low, sight.high)], axis=0)
    enters, leaves = shares[0].max(axis=1).clip(min=0), shares[1].min(axis=1).clip(max=1)
    inside = np.flatnonzero(leaves > enters + 1e-9)
    breaks = np.flatnonzero((np.diff(inside) > 1) | (leaves[inside[:-1]] < 1)) + 1
    for run in np.split(inside, breaks) if len(inside) else ():
        first = starts[run[0]] + steps[run[0]] * enters[run[0]]
        yield np.vstack([first, starts[run] + steps[run] * leaves[run, None]])


class _Piece(NamedTuple):
    """One piece of one bar, on paper. `ends` are those that are seen end on, and `dots` those that are cut."""

    bars: BarSet
    layer: str
    nearness: float
    line: Array
    ends: tuple[XY, ...]
    dots: tuple[XY, ...]


def _piece(bars: BarSet, layer: str, piece: Array, sight: Sight, scale: float) -> _Piece:
    steps, flat = np.diff(piece, axis=0), piece[:, :2] / scale
    lengths = np.hypot(steps[:, 0], steps[:, 1]) + 1e-6
    end_on = [end for end in (0, -1) if abs(steps[end, 2]) > _END_ON * math.hypot(*steps[end])]
    ends = {end: (float(flat[end, 0]), float(flat[end, 1])) for end in end_on}
    dots = tuple(at for end, at in ends.items() if piece[end, 2] > sight.high[2] - 1e-3)
    whole = lengths.sum()
    nearness = (piece[:-1, 2] + steps[:, 2] / 2) @ lengths / whole if whole > 1 else piece[:, 2].max()
    return _Piece(bars, layer, float(nearness), flat, tuple(ends.values()), dots)


def _nearest_of_like(pieces: Iterable[_Piece]) -> list[_Piece]:
    """Without those that lie exactly behind another."""
    found: dict[object, _Piece] = {}
    for index, piece in enumerate(pieces):
        found.setdefault(index if piece.dots else (piece.bars.size, piece.line.round(2).tobytes()), piece)
    return list(found.values())


def _bodies(pieces: Sequence[_Piece], scale: float) -> np.ndarray:
    owners = np.repeat(np.arange(len(pieces)), [len(piece.line) for piece in pieces])
    lines = shapely.simplify(shapely.linestrings(np.concatenate([one.line for one in pieces]), indices=owners), 0.01)
    radii = [piece.bars.size.radius / scale for piece in pieces]
    bodies = np.asarray(shapely.buffer(lines, radii, quad_segs=3, cap_style="flat"))
    for index, piece in (pair for pair in enumerate(pieces) if pair[1].ends):
        discs = np.asarray(shapely.buffer(shapely.points(piece.ends), radii[index], quad_segs=4))
        bodies[index] = shapely.union_all([bodies[index], *discs])
    return bodies


def _uncovered(outlines: np.ndarray, covers: np.ndarray, always: int) -> np.ndarray:
    """Each outline less the first `always` covers, and those of the outlines before it."""
    tree, left = shapely.STRtree(covers), outlines.copy()
    own, other = tree.query(outlines, predicate="intersects")
    own, other = (one[other < own + always] for one in (own, other))
    order = np.lexsort((other, own))
    own, other = own[order], other[order]
    turns = np.arange(len(own)) - np.searchsorted(own, own)
    shapely.prepare(covers)
    # All lose their nearest cover at once, and then their next. Little is soon left, which most covers miss.
    for turn in range(int(turns.max(initial=-1)) + 1):
        at, over = own[turns == turn], covers[other[turns == turn]]
        meets = shapely.intersects(over, left[at])
        left[at[meets]] = shapely.difference(left[at[meets]], over[meets])
    return left


def seen_bars(
    sets: Iterable[tuple[BarSet, str]], sight: Sight, scale: float, foremost: Collection[object] = ()
) -> list[SeenBar]:
    """Each set comes with its layer. Those whose paths are `foremost` hide all others. Hidden bars are left out."""
    found: list[_Piece] = []
    for bars, layer in sets:
        lines = sight.of(bars.copies())
        near = (lines.min(axis=1) < sight.high).all(axis=1) & (lines.max(axis=1) > sight.low).all(axis=1)
        found += [_piece(bars, layer, piece, sight, scale) for line in lines[near] for piece in _pieces(line, sight)]
    if not (found := _nearest_of_like(sorted(found, key=lambda one: (one.bars.path not in foremost, -one.nearness)))):
        return []
    bodies = _bodies(found, scale)
    dots = [shapely.Point(at).buffer(one.bars.size.radius / scale + _HAIR, 6) for one in found for at in one.dots]
    covers = np.array([*dots, *shapely.buffer(bodies, _HAIR, quad_segs=1)])
    # A bar that runs on out of the view is left open there.
    frame = shapely.box(sight.low[0] / scale, sight.low[1] / scale, sight.high[0] / scale, sight.high[1] / scale)
    outlines = shapely.intersection(shapely.boundary(bodies), frame.buffer(-_HAIR))
    parts, owners = shapely.get_parts(shapely.line_merge(_uncovered(outlines, covers, len(dots))), return_index=True)
    long = shapely.length(parts) > 0.3
    seen = (
        SeenBar(one.bars, one.layer, one.dots, tuple(parts[long & (owners == index)]))
        for index, one in enumerate(found)
    )
    return [bar for bar in seen if bar.dots or bar.shown]


def draw_seen(sketch: Sketch, seen: Sequence[SeenBar]) -> None:
    for bar in seen:
        for line in bar.shown:
            sketch.line(bar.layer, *((x, y) for x, y in line.simplify(0.02).coords), mark=bar.bars.mark)
        for dot in bar.dots:
            sketch.circle(bar.layer, dot, bar.bars.size.radius / sketch.scale, filled=True, mark=bar.bars.mark)
