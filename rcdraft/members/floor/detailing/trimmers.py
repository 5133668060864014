"""The bars round a hole: along its sides, in place of those that it cuts, and across its corners."""

from __future__ import annotations

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import product

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from rcdraft.aci318 import anchorage
from rcdraft.analysis.plate.results import PAST_A_HOLE
from rcdraft.cage.bends import Point
from rcdraft.cage.contact import pieces_of
from rcdraft.cage.layers import at_positions, axis_of, extent_of, flat_hook_width
from rcdraft.cage.model import BarSet
from rcdraft.members.floor.detailing.holes import HoleEdge, between_mats
from rcdraft.members.floor.detailing.mat import Mat
from rcdraft.rebar import BarSize
from rcdraft.structure.holes import Surround
from rcdraft.structure.line import SIDES, Face, inward
from rcdraft.units import round_down, round_up

Layer = tuple[BarSize, float]  # the size of a trimmer, and its level
_FEWEST = 2
_CLEAR = 27.0  # 25.2.1, beside any other bar
_FURTHEST = 900.0
_LEAST_PAST_A_CORNER = 150.0
_THICKNESS_FOR_LARGER_DIAGONALS = 150.0


def _chord(region: BaseGeometry, middle: np.ndarray, way: np.ndarray, reach: float) -> tuple[float, float] | None:
    """How far a line through a point stays in a region, backwards and forwards."""
    line = shapely.LineString([middle - reach * way, middle + reach * way])
    for part in shapely.get_parts(shapely.line_merge(line.intersection(region))):
        along = (shapely.get_coordinates(part) - middle) @ way
        if along.min() <= 1e-6 and along.max() >= -1e-6:
            return float(-along.min()), float(along.max())
    return None


@dataclass(frozen=True, eq=False)
class Trimming:
    surround: Surround
    edge: HoleEdge
    mat: Mat

    @property
    def _within_cover(self) -> BaseGeometry:
        return self.surround.concrete.buffer(1e-3 - self.edge.cover, join_style="mitre")

    def _bar(self, axis: int, position: float, layer: Layer) -> BarSet | None:
        """It laps with the cut bars beyond each corner, and is hooked if the slab ends sooner."""
        (size, z), strip, (low, high) = layer, self.edge.strip, self.edge.void[axis]
        m, step, half = strip.materials, strip.problem.practice.rounding.cut_off, (high - low) / 2
        top_cast = anchorage.is_top_cast(m.code, z - strip.soffit)
        past = max(
            anchorage.tension_lap(m, size, top_cast),
            anchorage.ld(m, size, top_cast) + PAST_A_HOLE * strip.h * self.surround.hole.large,
        )
        wanted, middle = round_up(2 * (half + past), step) / 2, np.array((low + half, position)[:: 1 - 2 * axis])
        sideways = np.eye(2)[1 - axis] * size.radius
        chords = [_chord(self._within_cover, middle + s * sideways, np.eye(2)[axis], wanted) for s in (-1, 1)]
        if not (chords[0] and chords[1]):
            return None
        reach, path = [min(chords[0][side], chords[1][side]) for side in SIDES], list[Point]()
        hooked = [one < half + anchorage.ld(m, size, top_cast) + step for one in reach]
        if not any(hooked):
            reach[reach[1] < reach[0]] -= sum(reach) - round_down(sum(reach) + 1e-3, step)
        for side in SIDES:
            end = low + half - inward(side) * round(reach[side], 2)
            straight = [(position, end, z) if axis else (end, position, z)]
            path += self.edge.hook(size, axis, side, end, position, z) if hooked[side] else straight
        return BarSet("trimmer", size, tuple(path), anchorage.bend_diameter(size))

    def _side(self, axis: int, side: int, layer: Layer, count: int) -> BarSet | None:
        """As near to the hole as they can lie clear of the others, and as many as there is room for."""
        size, start, out = layer[0], self.edge.void[1 - axis][side], -inward(side)
        first, room = self.edge.margin + size.radius, min(_FURTHEST, self.surround.beside[1 - axis][side])
        if not (bar := self._bar(axis, start + out * first, layer)):
            return None
        tries = start + out * np.arange(round_up(first, 5.0), room - size.radius, 5.0)
        if not len(tries):
            return None
        taken = self.mat.in_the_way(at_positions(bar, [float(tries[0]), float(tries[-1])]))
        blocked, width, places = [(at, apart + _CLEAR) for at, apart in taken], flat_hook_width(bar), list[float]()
        body = [*extent_of(bar)]
        for position in tries.tolist():
            if len(places) < count and all(abs(position - at) >= apart for at, apart in blocked):
                ends = [(position + width + size.radius, at)[:: 2 * axis - 1] for at in body]
                lies = shapely.LineString([(position + size.radius * out, at)[:: 2 * axis - 1] for at in body])
                hooks = [end for end, n in zip(ends, (0, -1), strict=True) if width and self._is_hooked(bar, n)]
                if all(self._within_cover.dwithin(shapely.Point(end), 0.01) for end in hooks) and (
                    lies.difference(self._within_cover).length < 0.05
                ):
                    places.append(position)
                    blocked.append((position, size.diameter + max(_CLEAR + 10, width + 2)))
        return at_positions(bar, sorted(places)) if places else None

    @staticmethod
    def _is_hooked(bar: BarSet, end: int) -> bool:
        return abs(bar.path[end][axis_of(bar)] - extent_of(bar)[end]) > 1e-6

    def along_sides(
        self, slab: int, face: Face, axis: int, layer: Layer, cut: float, more: Mapping[tuple[Face, int, int], int]
    ) -> None:
        """Fixes them. `cut` is the area of steel to replace, and `more` the bars that analysis adds to a side."""
        shares = self.surround.shares(axis)
        for side in (side for side in SIDES if self.surround.is_trimmed(axis, side)):
            count = max(_FEWEST, math.ceil(cut * shares[side] / layer[0].area - 1e-6)) + more.get((face, axis, side), 0)
            if bars := self._side(axis, side, layer, count):
                self.mat.put(slab, bars)

    def _diagonal(self, sides: tuple[int, int], size: BarSize, z: float, near: Sequence[BarSet]) -> BarSet | None:
        strip, blocked = self.edge.strip, []
        for bars in near:  # the hooks that pass through its level
            pieces, apart = pieces_of(bars).reshape(-1, 2, 3), bars.size.radius + size.radius
            pieces = pieces[
                (pieces[..., 2].min(axis=1) < z + apart - 0.5) & (pieces[..., 2].max(axis=1) > z - apart + 0.5)
            ]
            blocked += list(shapely.buffer(shapely.linestrings(pieces[..., :2]), apart + 1, quad_segs=2))
        free = self._within_cover.buffer(-size.radius, join_style="mitre").difference(shapely.union_all(blocked))
        step = strip.problem.practice.rounding.cut_off
        half = round_up(anchorage.ld(strip.materials, size, False), step)
        corner = np.array([self.edge.void[axis][side] for axis, side in enumerate(sides)])
        out = np.array([-inward(side) for side in sides]) / math.sqrt(2)
        way, options = out * (1, -1) * np.sign(out[0]), []
        for away in range(round(1.5 * self.edge.cover + size.diameter + 10), 300, 20):
            if reach := _chord(free, corner + away * out, way, half):
                options.append(([round_down(one + 1e-3, step) for one in reach], corner + away * out))
                if min(reach) >= half - 1e-3:
                    break
        options = [option for option in options if min(option[0]) >= _LEAST_PAST_A_CORNER]
        if not options:
            return None
        (back, on), middle = max(options, key=lambda option: sum(option[0]))
        ends = middle - back * way, middle + on * way
        return BarSet("trimmer", size, tuple((float(x), float(y), z) for x, y in ends))

    def diagonal_size(self, near: Sequence[BarSet]) -> BarSize | None:
        """Those of two corners cross, so there must be room for two between the mats."""
        (low, high), strip = between_mats(self.edge, near), self.edge.strip
        largest = 13.0 if strip.h >= _THICKNESS_FOR_LARGER_DIAGONALS else 10.0
        sizes = strip.problem.practice.sizes
        usual = [size for size in sizes if size.diameter <= largest] or sizes[:1]
        return max((size for size in usual if 2 * size.diameter <= high - low + 1e-6), default=None)

    def diagonals(self, near: Sequence[BarSet], others: Sequence[BarSet]) -> Iterator[BarSet]:
        """Just inside each mat; or, in a thin slab, one layer between them. `others` are those of other holes."""
        if not (size := self.diagonal_size(near)):
            return
        (low, high), db = between_mats(self.edge, near), size.diameter
        middles = [low + db, high - db] if high - low >= 4 * db else [(low + high) / 2]
        for middle, sides in product(middles, self.surround.corners):
            if bar := self._diagonal(
                sides, size, middle + size.radius * inward(sides[0] != sides[1]), [*near, *others]
            ):
                yield bar
