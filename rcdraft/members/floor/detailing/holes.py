"""The bars that a hole cuts: they stop at it with cover, and are hooked there unless they are a topping's."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from rcdraft.aci318 import anchorage
from rcdraft.cage.bends import Point
from rcdraft.cage.layers import at_positions, axis_of, extent_of, flat_hook_width, level_of, positions_of
from rcdraft.cage.model import BarSet
from rcdraft.members.common.hooks import Hook
from rcdraft.members.slab.problem.strip import Strip
from rcdraft.rebar import BarSize
from rcdraft.structure.line import SIDES, Face, inward
from rcdraft.structure.opening import Rectangle
from rcdraft.units import round_down

AT_A_SIDE = 31.0  # a bar that would end so little short of a hole's cover runs up to it, like those that it cuts
_SHORTEST_PIECE, _SHORTEST_SUPPORTING = 300.0, 1000.0


@dataclass(frozen=True)
class HoleEdge:
    """A hole in the slab of which `strip` is a part. Its hooks stand `upright` if there is room, and else lie flat."""

    void: Rectangle
    strip: Strip
    cover: float
    upright: bool = False
    largest: float = 0.0

    @property
    def margin(self) -> float:
        """From its side to the nearest bar along it, which must clear the bends of upright hooks."""
        return self.cover + 4 * self.largest * self.upright

    def face_of(self, bars: BarSet) -> Face:
        return "top" if level_of(bars) > self.strip.soffit + self.strip.h / 2 else "bottom"

    def hook(self, size: BarSize, axis: int, side: int, end: float, position: float, z: float) -> list[Point]:
        """At the low (0) or high (1) end of a bar, in the order in which its path runs."""
        rise = -1 if z > self.strip.soffit + self.strip.h / 2 else 1
        hook = Hook.standard(self.strip.materials.code, size, 180, rise)
        points = (hook if self.upright else replace(hook, lean=1.0)).points(end, -inward(side), position, z)
        return [(p[axis], p[1 - axis], p[2]) for p in points[:: -inward(side)]]

    def is_cut(self, bars: BarSet) -> np.ndarray:
        """For each bar of a set."""
        axis, positions, (start, end) = axis_of(bars), positions_of(bars), extent_of(bars)
        (low, high), (first, last), away = self.void[axis], self.void[1 - axis], self.margin + bars.size.radius - 1e-3
        reaches = start < high + self.cover + AT_A_SIDE and low - self.cover - AT_A_SIDE < end
        hooks = any(low - 200 < at < high + 200 for at in (start, end)) * flat_hook_width(bars)
        return np.asarray(reaches & (positions + hooks > first - away) & (positions < last + away))

    def pieces(self, cut: BarSet) -> Iterator[BarSet]:
        """What is left of bars that are all cut, where it is long enough to be of use."""
        axis, z, position, ends = axis_of(cut), level_of(cut), float(positions_of(cut)[0]), extent_of(cut)
        for side in SIDES:
            stop = self.void[axis][side] - inward(side) * self.cover
            length = inward(side) * (stop - ends[side])
            if length < max(
                _SHORTEST_SUPPORTING if cut.role == "supporting" else _SHORTEST_PIECE, 24 * cut.size.diameter
            ):
                continue
            kept = [p for p in cut.path if inward(side) * (stop - p[axis]) > AT_A_SIDE]
            if cut.role == "supporting" or (self.strip.ribs and cut.role == "shrinkage"):
                stop = ends[side] + inward(side) * round_down(length, self.strip.problem.practice.rounding.bar_length)
                end: list[Point] = [(position, stop, z) if axis else (stop, position, z)]
            else:
                end = self.hook(cut.size, axis, 1 - side, stop, position, z)
            path = (*end, *kept) if side else (*kept, *end)
            yield replace(cut, path=path, bend_diameter=anchorage.bend_diameter(cut.size))


def edge_of(void: Rectangle, strip: Strip, cover: float, near: Sequence[BarSet]) -> HoleEdge:
    """A hook stands upright if it stays clear of all the bars at the other face."""
    edge = HoleEdge(void, strip, cover, largest=max((bars.size.diameter for bars in near), default=0.0))
    low, high = between_mats(edge, near)

    def fits(bars: BarSet) -> bool:
        reach = anchorage.hook_height(strip.materials.code, bars.size, 180) - bars.size.radius
        return level_of(bars) - reach >= low if edge.face_of(bars) == "top" else level_of(bars) + reach <= high

    return replace(edge, upright=not strip.ribs and all(fits(bars) for bars in near if bars.role != "supporting"))


def between_mats(edge: HoleEdge, near: Sequence[BarSet]) -> tuple[float, float]:
    """The levels between which no bar lies."""
    strip = edge.strip
    low = (level_of(bars) + bars.size.radius for bars in near if edge.face_of(bars) == "bottom")
    high = (level_of(bars) - bars.size.radius for bars in near if edge.face_of(bars) == "top")
    return max(low, default=strip.soffit + edge.cover), min(high, default=strip.soffit + strip.h - edge.cover)


def parted(edge: HoleEdge, bars: BarSet) -> tuple[BarSet | None, BarSet | None]:
    """Those of a set that pass the hole, and those that it cuts."""
    cut, positions = edge.is_cut(bars), positions_of(bars)
    if not cut.any():
        return bars, None
    passing = at_positions(bars, positions[~cut].tolist()) if not cut.all() else None
    return passing, at_positions(bars, positions[cut].tolist())
