"""The members that meet at one joint of a building, and what their cages show there."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import pairwise

from rcdraft.cage.bends import Point
from rcdraft.cage.model import BarSet, Solid
from rcdraft.members.vertical.bar_features import top_of
from rcdraft.report import Member
from rcdraft.structure.line import Face

_JOGGLE_FROM_FACE = 300.0  # one that starts further off is not the joint's
_SIGHT = 1500.0  # past a joint's faces: no detail reaches so far
_LEAST_HOOK = 1.5  # radians


@dataclass(frozen=True, eq=False)
class JointBeam:
    """It runs along `axis`, on the `ways` (-1, 1) from the joint's `centre`. `faces` are the joint's, from there.

    It `rests` on the joint, or else carries the other beam.
    """

    member: Member
    axis: int
    ways: tuple[int, ...]
    rests: bool
    centre: Point
    faces: tuple[float, float]

    @property
    def half(self) -> float:
        return max(map(abs, self.faces))

    def side(self, axis: int) -> float:
        low, high = self.member.cage.solids[0].extent(axis)
        return high - low

    @property
    def width(self) -> float:
        return self.side(1 - self.axis)

    @property
    def depth(self) -> float:
        return self.side(2)

    def legs(self, bars: BarSet, reach: float) -> Iterator[tuple[Point, Point]]:
        """Those that run along the beam and come within `reach` of the centre."""
        for a, b in pairwise(bars.path):
            low, high = sorted(end[self.axis] - self.centre[self.axis] for end in (a, b))
            if low < reach and high > -reach and high - low > 1:
                yield a, b

    def bars(self, face: Face) -> list[BarSet]:
        """Those that enter the joint in that half of the beam's depth."""
        found = []
        for bars in self.member.cage.with_role("bottom", "top", "bent"):
            if legs := list(self.legs(bars, self.half)):
                a, _ = max(legs, key=lambda leg: abs(leg[0][self.axis] - leg[1][self.axis]))
                found += [bars] * ((self.centre[2] - a[2] < self.depth / 2) == (face == "top"))
        return found

    def surface(self, face: Face) -> float | None:
        """How far under the top of the floor is the outside of that face's outermost bar."""
        way = 1 if face == "top" else -1
        depths = [
            self.centre[2] - a[2] - offset[2] - way * bars.size.radius
            for bars in self.bars(face)
            for a, _ in self.legs(bars, self.half)
            for offset in bars.offsets
        ]
        return (min if face == "top" else max)(depths, default=None)

    def ends(self, face: Face) -> list[tuple[float, float]]:
        """Of a beam that stops here: where its bars do, along it and up from the floor. The shortest come first."""
        (way,), found = self.ways, dict[int, tuple[float, float]]()
        for bars in self.bars(face):
            along = way * (bars.line[:, self.axis] - self.centre[self.axis])
            hooks = (bend.corner[self.axis] for bend in bars.bends if bend.turn > _LEAST_HOOK)
            is_hooked = any(way * (at - self.centre[self.axis]) < self.half for at in hooks)
            end, z = float(along.min()) - bars.size.radius * is_hooked, float(bars.line[along.argmin(), 2])
            found.setdefault(round(end), (way * end, z - self.centre[2]))
        return [found[end] for end in sorted(found, reverse=True)]

    def joggles_of(self, bars: BarSet) -> list[tuple[Point, Point]]:
        legs = self.legs(bars, self.half + _JOGGLE_FROM_FACE)
        return [(a, b) for a, b in legs if abs(a[1 - self.axis] - b[1 - self.axis]) > 0.1]

    def joggles(self, face: Face) -> list[tuple[Point, Point]]:
        return [leg for bars in self.bars(face) for leg in self.joggles_of(bars)]


@dataclass(frozen=True, eq=False)
class Joint:
    """`centre` is where the beams' centre lines meet, at the top of the floor.

    `column` is the storey under the joint, and `above` the one over it. `stack` is all that stands on that point.
    """

    level: str
    at: str
    centre: Point
    beams: tuple[JointBeam, ...]
    column: Member | None
    above: Member | None
    stack: tuple[Member, ...]
    slabs: tuple[Solid, ...]

    @property
    def depth(self) -> float:
        return max(beam.depth for beam in self.beams)

    def _within_sight(self, member: Member) -> Member:
        def is_near(bars: BarSet) -> bool:
            (low, high), (least, most) = bars.corners, bars.offset_corners
            return all(
                low[a] + least[a] - reach < self.centre[a] < high[a] + most[a] + reach for a in range(len(self.centre))
            )

        reach = max(self.depth, *(beam.half for beam in self.beams)) + _SIGHT
        cage = replace(member.cage, bars=tuple(filter(is_near, member.cage.bars)))
        return Member(
            member.id, member.name, member.kind, "", "", cage, {"seismic": member.values.get("seismic")}, {}, ()
        )

    def as_drawn(self) -> Joint:
        """With no more of its members than a detail shows, so that the detail stands while the rest of them changes."""
        beams = tuple(replace(beam, member=self._within_sight(beam.member)) for beam in self.beams)
        column, above = (member and self._within_sight(member) for member in (self.column, self.above))
        stack = tuple(member for member in map(self._within_sight, self.stack) if member.cage.bars)
        return replace(self, beams=beams, column=column, above=above, stack=stack)

    def along(self, axis: int) -> list[JointBeam]:
        return [beam for beam in self.beams if beam.axis == axis]

    @cached_property
    def uprights(self) -> list[BarSet]:
        """The columns' bars that pass through the joint, or end in it."""
        low, high = self.centre[2] - self.depth, self.centre[2]
        sets = (bars for member in self.stack for bars in member.cage.with_role("vertical", "dowel"))
        return [bars for bars in sets if bars.path[0][2] < high - 1 and top_of(bars) > low]

    @cached_property
    def ties(self) -> list[BarSet]:
        """The column's, within the depth of the joint."""
        sets = self.column.cage.with_role("tie") if self.column else ()
        low = self.centre[2] - self.depth
        inside = (replace(b, offsets=tuple(o for o in b.offsets if b.path[0][2] + o[2] > low)) for b in sets)
        return [bars for bars in inside if bars.offsets]
