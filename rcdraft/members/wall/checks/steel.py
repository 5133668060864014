"""A storey's steel, as it is read from the cages."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import groupby, pairwise
from typing import NamedTuple

from rcdraft.aci318 import walls
from rcdraft.aci318.interaction import Fibre
from rcdraft.cage.intervals import merged
from rcdraft.cage.model import BarSet, Cage
from rcdraft.members.wall.actions.section import WallSection
from rcdraft.members.wall.problem.plan import Leg
from rcdraft.members.wall.problem.wall import END, WEB, Storey, Wall
from rcdraft.rebar import BarSize
from rcdraft.structure.profile import Pair

_ROUNDED_OFF = 50.0  # by which a bar of a round length may stop short
_IN_A_FACE = 10.0  # from the centre line
_CORNERS_OF_A_HOOP = 7


class Upright(NamedTuple):
    """One vertical bar, with the places of its `foot` and its `head` in plan."""

    size: BarSize
    kind: str
    foot: Pair
    head: Pair
    bottom: float
    top: float
    is_hooked: bool


class Splice(NamedTuple):
    """How a bar is held at the storey's foot: by a lap, by going on down, or by a hook in the foundation."""

    bar: Upright
    needed: float
    length: float
    partner: Upright | None = None

    @property
    def share(self) -> float:
        area = self.partner.size.area / self.bar.size.area if self.partner else 1.0
        return round(min(1.0, max(0.0, self.length) / self.needed) * min(1.0, area), 3)


def uprights(cage: Cage) -> Iterator[Upright]:
    for bars in cage.with_role("vertical", "starter"):
        is_hooked = abs(bars.path[0][2] - bars.path[1][2]) < 1
        (x0, y0, z0), (x1, y1, z1) = bars.path[is_hooked], bars.path[-1]
        for dx, dy, dz in bars.offsets:
            bottom = z0 + dz - bars.size.radius * is_hooked
            yield Upright(bars.size, bars.rules[0], (x0 + dx, y0 + dy), (x1 + dx, y1 + dy), bottom, z1 + dz, is_hooked)


def levels_of(bars: BarSet) -> list[float]:
    return sorted({round(bars.path[0][2] + offset[2], 3) for offset in bars.offsets})


def widest_gap(levels: Sequence[float], within: Pair) -> float:
    inside = [z for z in levels if within[0] <= z <= within[1]]
    return max(b - a for a, b in pairwise([within[0], *inside, within[1]]))


def span_of(bars: BarSet, axis: int) -> Pair:
    """Between its outer surfaces."""
    along = bars.copies()[..., axis]
    return float(along.min()) - bars.size.radius, float(along.max()) + bars.size.radius


@dataclass(frozen=True, eq=False)
class StoreySteel:
    wall: Wall
    index: int
    cages: Sequence[Cage]

    @property
    def storey(self) -> Storey:
        return self.wall.storeys[self.index]

    @property
    def cage(self) -> Cage:
        return self.cages[self.index]

    @cached_property
    def bars(self) -> list[Upright]:
        """Those that reach its head."""
        head = min(self.storey.soffit, self.storey.top - self.wall.cover - _ROUNDED_OFF)
        return [bar for bar in uprights(self.cage) if bar.top >= head]

    @cached_property
    def from_below(self) -> list[Upright]:
        if (below := self.storey.below) is None:
            return [bar for bar in uprights(self.cage) if bar.is_hooked and bar not in self.bars]
        return [bar for bar in uprights(self.cages[below]) if bar.top > self.storey.foot]

    def anchorage(self, starter: Upright) -> Splice:
        hooked = (bar for bar in uprights(self.cage) if bar.is_hooked and bar != starter)
        spacing = min((math.dist(starter.foot, bar.foot) for bar in hooked), default=math.inf)
        needed = self.wall.embedment(starter.size, spacing, self.wall.footing or self.storey.materials)
        return Splice(starter, needed, self.storey.foot - starter.bottom)

    @cached_property
    def splices(self) -> list[Splice]:
        """Each bar from below laps with one bar only, the nearest first."""
        foot, m, partners, taken = self.storey.foot, self.storey.materials, dict[int, Upright](), set[int]()
        standing = [(i, bar) for i, bar in enumerate(self.bars) if bar.bottom > foot - _ROUNDED_OFF]
        pairs = (
            (math.dist(bar.foot, other.head), i, j)
            for i, bar in standing
            for j, other in enumerate(self.from_below)
            if abs(bar.foot[0] - other.head[0]) < 200 and abs(bar.foot[1] - other.head[1]) < 200
        )
        for distance, i, j in sorted(pairs):
            near = walls.furthest_lapped(m, self.from_below[j].top - self.bars[i].bottom)
            if i not in partners and j not in taken and distance <= near:
                partners[i] = self.from_below[j]
                taken.add(j)
        found = []
        for i, bar in enumerate(self.bars):
            if bar.is_hooked:
                found.append(self.anchorage(bar))
            elif other := partners.get(i):
                needed = self.wall.lap(self.index, (bar.size, other.size))
                found.append(Splice(bar, needed, other.top - bar.bottom, other))
            else:
                found.append(Splice(bar, self.wall.lap(self.index, (bar.size,)), max(0.0, foot - bar.bottom)))
        return found

    @cached_property
    def section(self) -> WallSection:
        """Each bar counts as far as it is held at the foot."""
        shares = (
            one.share * (self.anchorage(one.partner).share if one.partner and one.partner.is_hooked else 1.0)
            for one in self.splices
        )
        fibres = tuple(
            Fibre(*bar.head, bar.size.area, share, share) for bar, share in zip(self.bars, shares, strict=True)
        )
        return WallSection(self.storey.materials, self.storey.plan, fibres, self.wall.hw)

    def face(self, leg: Leg, side: int) -> list[Upright]:
        """In order along it."""
        own = (bar for bar in self.bars if leg.holds(*bar.head))
        own = (bar for bar in own if side * (bar.head[1 - leg.axis] - leg.line) > _IN_A_FACE)
        return sorted(own, key=lambda bar: bar.head[leg.axis])

    def web_ratios(self, leg: Leg) -> Iterator[float]:
        """Of each face between two zones, as if both faces were alike. It shares the bars that bound it."""
        for side in (-1, 1):
            bars = self.face(leg, side)
            for kind, run in groupby(enumerate(bars), lambda one: one[1].kind):
                if kind == WEB:
                    at = [i for i, _ in run]
                    own = bars[max(0, at[0] - 1) : at[-1] + 2]
                    area = sum(bar.size.area for bar in own) - (own[0].size.area + own[-1].size.area) / 2
                    length = own[-1].head[leg.axis] - own[0].head[leg.axis]
                    yield 2 * area / (max(length, 1.0) * leg.thickness)

    def rho_l(self, leg: Leg) -> float:
        whole = min(sum(bar.size.area for bar in self.face(leg, side)) for side in (-1, 1)) * 2 / leg.area
        return min([whole, *self.web_ratios(leg)])

    def arm(self, leg: Leg) -> float:
        own = [bar for side in (-1, 1) for bar in self.face(leg, side)]
        own = [bar for bar in own if bar.kind == WEB] or own
        return min((abs(bar.head[1 - leg.axis] - leg.line) for bar in own), default=0.0)

    def _lies_in(self, bars: BarSet, leg: Leg) -> bool:
        low, high = span_of(bars, 1 - leg.axis)
        first, last = span_of(bars, leg.axis)
        return leg.faces[0] < low and high < leg.faces[1] and first < leg.ends[1] and last > leg.ends[0]

    def horizontals(self, leg: Leg, is_bent: bool = False) -> list[BarSet]:
        own = (bars for bars in self.cage.with_role("horizontal") if self._lies_in(bars, leg))
        return [bars for bars in own if bool(bars.bends) == is_bent]

    def crossing(self, leg: Leg) -> Iterator[list[BarSet]]:
        """The straight horizontal bars, at some places along a leg."""
        for at in (leg.ends[0] + share * leg.length for share in (0.3, 0.5, 0.7)):
            yield [
                bars for bars in self.horizontals(leg) if span_of(bars, leg.axis)[0] < at < span_of(bars, leg.axis)[1]
            ]

    def rho_t(self, leg: Leg) -> float:
        area = min(sum(bars.count * bars.size.area for bars in sets) for sets in self.crossing(leg))
        return area / ((self.storey.top - self.storey.foot) * leg.thickness)

    def hoops(self, leg: Leg) -> list[BarSet]:
        ties = self.cage.with_role("tie")
        return [bars for bars in ties if len(bars.path) == _CORNERS_OF_A_HOOP and self._lies_in(bars, leg)]

    def hooped(self, leg: Leg) -> list[Pair]:
        """The stretches of a leg that lie in hoops, each to their outside."""
        return merged(span_of(bars, leg.axis) for bars in self.hoops(leg))

    def tie_legs(self, leg: Leg, within: Pair, axis: int) -> list[tuple[BarSet, float]]:
        """The ties' legs along an axis that cross the middle of a stretch, each with its place on the other axis."""
        middle, found = leg.at(sum(within) / 2)[axis], []
        room = leg.faces if axis == leg.axis else (within[0] - 1, within[1] + 1)
        for bars in self.cage.with_role("tie"):
            for dx, dy in dict.fromkeys(offset[:2] for offset in bars.offsets):
                for a, b in pairwise((x + dx, y + dy) for x, y, _ in bars.path[1:-1]):
                    if min(a[axis], b[axis]) < middle < max(a[axis], b[axis]) and room[0] < a[1 - axis] < room[1]:
                        found.append((bars, a[1 - axis]))
        return found

    @property
    def end_bars(self) -> list[Upright]:
        return [bar for bar in self.bars if bar.kind == END]
