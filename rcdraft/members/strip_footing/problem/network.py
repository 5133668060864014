"""How stretches of strip meet one another, and the footings that they run into."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from rcdraft.cage.model import BarSet
from rcdraft.members.footing.problem.footing import ANYWHERE, Rectangle
from rcdraft.members.strip_footing.problem.strip import Stretch
from rcdraft.structure.profile import Pair

_MEETS = 1.0


class Pad(NamedTuple):
    """Any footing that a wall passes over, and which is designed to carry it."""

    name: str
    plan: Rectangle
    z: Pair
    bars: Sequence[BarSet]


class End(NamedTuple):
    """Of a stretch: the `pad` that it runs into; or the stretch that goes on `in_line`; or those `across` it."""

    pad: Pad | None
    in_line: Stretch | None
    across: Sequence[Stretch]


def passes(one: Stretch, line: float) -> bool:
    """Whether its wall runs on to both sides of a line that crosses it."""
    return one.ends[0] + _MEETS < line < one.ends[1] - _MEETS


def _reaches(one: Stretch, line: float) -> bool:
    return one.ends[0] - _MEETS <= line <= one.ends[1] + _MEETS


@dataclass(frozen=True, eq=False)
class Network:
    stretches: Sequence[Stretch]
    pads: Sequence[Pad] = ()
    plot: Rectangle = ANYWHERE

    def crossing(self, one: Stretch) -> list[Stretch]:
        others = (other for other in self.stretches if other.axis != one.axis)
        return [other for other in others if _reaches(one, other.line) and _reaches(other, one.line)]

    def _end(self, one: Stretch, side: int) -> End:
        at, axis = one.ends[side], one.axis
        pads = (pad for pad in self.pads if pad.plan[1 - axis][0] < one.line < pad.plan[1 - axis][1])
        in_line = (other for other in self.stretches if other.axis == axis and abs(other.line - one.line) < _MEETS)
        return End(
            next((pad for pad in pads if abs(pad.plan[axis][1 - side] - at) < _MEETS), None),
            next((other for other in in_line if abs(other.ends[1 - side] - at) < _MEETS), None),
            [other for other in self.crossing(one) if abs(other.line - at) < _MEETS],
        )

    @cached_property
    def ends(self) -> dict[Stretch, tuple[End, End]]:
        return {one: (self._end(one, 0), self._end(one, 1)) for one in self.stretches}

    def reach(self, one: Stretch) -> Pair:
        """Of its concrete: to a pad's edge, to the far side of what it meets, or a little past the wall's end."""
        found = []
        for side, (end, way) in enumerate(zip(self.ends[one], (-1, 1), strict=True)):
            beyond = [way * other.sides[side] for other in end.across] or [way * one.ends[side] + one.past]
            furthest = max(way * one.ends[side], min(max(beyond), way * self.plot[one.axis][side]))
            found.append(one.ends[side] if end.pad or end.in_line else way * furthest)
        return found[0], found[1]

    def is_open(self, one: Stretch, side: int) -> bool:
        """Whether concrete goes on beyond the whole width of that end, so that its bars need no cover there."""
        end = self.ends[one][side]
        beyond = end.pad.plan[1 - one.axis] if end.pad else end.in_line.sides if end.in_line else None
        return beyond is not None and beyond[0] <= one.sides[0] + 1e-3 and beyond[1] >= one.sides[1] - 1e-3

    def plan(self, one: Stretch) -> Rectangle:
        return one.area(self.reach(one), one.sides)

    def _runs_on(self, one: Stretch, line: float) -> bool:
        goes_on = (end.in_line and abs(at - line) < _MEETS for end, at in zip(self.ends[one], one.ends, strict=True))
        return passes(one, line) or any(goes_on)

    def gives_way(self, one: Stretch, other: Stretch) -> bool:
        """Where two cross, that which runs on keeps its cross bars; if both do or neither, that along x."""
        mine, theirs = self._runs_on(one, other.line), self._runs_on(other, one.line)
        return theirs if mine != theirs else one.axis == 1

    def zones(self, one: Stretch, taken: Sequence[Pair] = ()) -> Iterator[Pair]:
        """Where it has cross bars of its own, less what is `taken`."""
        start, end = self.reach(one)
        for low, high in sorted([*taken, *(other.sides for other in self.crossing(one) if self.gives_way(one, other))]):
            if low > start + _MEETS:
                yield start, min(low, end)
            start = max(start, high)
        if end > start + _MEETS:
            yield start, end

    def is_spliced(self, one: Stretch, side: int) -> bool:
        """Whether bars of its own must join that end to what it meets."""
        end = self.ends[one][side]
        return bool(end.pad or (side and end.in_line) or (not end.in_line and self.turns(one, side)))

    def turns(self, one: Stretch, side: int) -> list[tuple[Stretch, int]]:
        """The stretches into which its corner bars turn at that end, and the way along each."""
        found = []
        for other in (other for other in self.ends[one][side].across if self.gives_way(one, other)):
            ways = (way for way, end in zip((-1, 1), other.ends, strict=True) if way * (end - one.line) > _MEETS)
            found += [(other, way) for way in ways]
        return found
