"""A wall's vertical bars, lapped over each floor, and the starters that stand in its foundation."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import shapely
from shapely.geometry.base import BaseGeometry

from rcdraft.aci318 import anchorage, placing
from rcdraft.cage.bends import Point
from rcdraft.cage.contact import deepest_into
from rcdraft.cage.model import BarSet, Role
from rcdraft.members.footing.detailing.threading import repeated
from rcdraft.members.wall.design.bars import WallDesign
from rcdraft.members.wall.design.layout import EndBar
from rcdraft.members.wall.detailing.room import Pieces, along_leg
from rcdraft.members.wall.problem.plan import Leg
from rcdraft.members.wall.problem.wall import END, WEB, Wall
from rcdraft.rebar import BarSize
from rcdraft.structure.profile import Pair
from rcdraft.units import round_down, round_up

_SIDEWAYS = 0, 12, 24, 36, 48, 60, -12, -24
_TURNS = 0, 45, -45, 180, 135, -135, 90, -90  # of a starter's foot, from square to the wall
_ASLANT = math.radians(20)
_LIFTS = 4


@dataclass(frozen=True, eq=False)
class Seat:
    """The foundation under a wall: its plan, and the level of the top of its bottom bars, on which starters stand."""

    plan: BaseGeometry
    bottom: float
    mesh: float


def _gathered(bars: Sequence[BarSet]) -> list[BarSet]:
    """Those that differ only in their place in plan, as sets."""
    sets: dict[object, BarSet] = {}
    for bar in bars:
        x, y, _ = bar.path[0]
        key = bar.role, bar.rules, tuple((round(u - x, 2), round(v - y, 2), round(z, 2)) for u, v, z in bar.path)
        if first := sets.get(key):
            sets[key] = replace(first, offsets=(*first.offsets, (x - first.path[0][0], y - first.path[0][1], 0.0)))
        else:
            sets[key] = bar
    return list(sets.values())


def _is_clear(bar: BarSet, others: Pieces) -> bool:
    near = others.within(bar.line.min(axis=0) - bar.size.radius, bar.line.max(axis=0) + bar.size.radius)
    return deepest_into([bar], near.ends, near.radii)[0] < 0.5


class Verticals:
    """Of one storey. They pass the `fixed` bars, with those of the storey below, and where they can the slabs'."""

    def __init__(self, wall: Wall, design: WallDesign, index: int, seat: Seat, fixed: Pieces, slabs: Pieces) -> None:
        self.wall, self.design, self.index, self.seat, self.fixed, self.slabs = wall, design, index, seat, fixed, slabs
        self.storey, self.layout = wall.storeys[index], design.storeys[index].layout
        self.m, self.step = self.storey.materials, wall.practice.rounding.bar_length
        self._runs: dict[Leg, list[tuple[Pair, list[float]]]] = {}
        below = self.storey.below
        self.goes_down = below is not None and not wall.runs_on(below)

    def _lap(self, index: int, *sizes: BarSize) -> float:
        return anchorage.rounded_lap(self.m.units, self.wall.lap(index, sizes))

    def _top(self, bottom: float, is_end: bool) -> float:
        """For a round length."""
        if not self.wall.runs_on(self.index):
            return bottom + round_down(self.storey.top - self.wall.cover - bottom, self.step)
        above = next(iter(self.wall.above(self.index)), self.index)
        layouts = self.layout, self.design.storeys[above].layout
        lap = self._lap(above, *(one.end if is_end else one.web.size for one in layouts))
        # A zone may be shorter above, where some of its bars lap with the web's.
        lap = max(lap, self._lap(above, self.layout.end if is_end else layouts[1].web.size, layouts[1].web.size))
        return bottom + round_up(self.storey.top + lap - bottom, self.step)

    def _bar(self, role: Role, size: BarSize, path: Sequence[Point], kind: str, leg: Leg) -> BarSet:
        return BarSet(role, size, tuple(path), anchorage.bend_diameter(size), rules=(kind, leg.name))

    def _hooked(self, bar: BarSet, way: Pair, lift: float) -> BarSet:
        """A starter from the shaft of one."""
        size, (x, y, top) = bar.size, bar.path[-1]
        z, foot = self.seat.mesh + size.radius + lift, anchorage.hook_height(self.m.code, size, 90) - size.radius
        return replace(bar, path=((x + way[0] * foot, y + way[1] * foot, z), (x, y, z), (x, y, top)))

    def _has_cover(self, starter: BarSet) -> bool:
        tip = shapely.Point(starter.path[0][:2])
        return bool(self.seat.plan.contains(tip.buffer(placing.ground_cover(self.m.code), quad_segs=2)))

    def _end_starters(self) -> list[BarSet]:
        """18.10.2.3(c): those of a special wall run through its lowest storey, so that no lap lies in its hinge."""
        size, foot = self.layout.end, self.storey.foot
        top = self._top(foot, True) if self.wall.is_special else foot + self._lap(0, size)
        shafts = [
            self._bar("starter", size, [(*bar.at, self.seat.mesh), (*bar.at, top)], END, bar.leg)
            for bar in self.layout.end_bars
        ]
        found, footing = list[BarSet](), self.fixed.only(self.fixed.high[:, 2] < self.seat.mesh + 8 * size.diameter)
        for index, (bar, shaft) in enumerate(zip(self.layout.end_bars, shafts, strict=True)):
            outwards = math.atan2(-bar.inwards[1], -bar.inwards[0])
            angles = [outwards + math.radians(turn) for turn in _TURNS]
            options = [
                self._hooked(shaft, (round(math.cos(angle), 9), round(math.sin(angle), 9)), lift * size.diameter)
                for lift in range(_LIFTS)
                for angle in angles
            ]
            others = footing + Pieces.of([*found, *shafts[index + 1 :]])
            found.append(next((one for one in options if self._has_cover(one) and _is_clear(one, others)), options[0]))
        return found

    def _end_bar(self, bar: EndBar, others: Pieces) -> BarSet:
        """Beside the bar that it laps, and cranked back to its own place over that bar's end."""
        size, foot, (x, y), (dx, dy) = self.layout.end, self.storey.foot, bar.at, bar.inwards
        near = others.within((x - 70, y - 70, foot), (x + 70, y + 70, foot + 1))
        lower = self.design.storeys[self.storey.below or 0].layout.end
        bottom = foot - self._lap(self.index, size) if self.goes_down else foot
        under = others.near(shapely.Point(x, y), (0, 1), size.radius)
        under = under.only((under.low[:, 2] < foot) & (under.high[:, 2] > foot + 100))
        lapped_to = max(float(under.high[:, 2].max(initial=foot)), foot + 50) if len(near.radii) else foot + 50

        def cranked(aside: float, sideways: float) -> BarSet:
            u, v = (0.0, bar.along * sideways) if bar.leg.axis else (bar.along * sideways, 0.0)
            low = x + dx * aside + u, y + dy * aside + v
            path = [(*low, bottom), (x, y, self._top(bottom, True))]
            if offset := math.dist(low, (x, y)):
                start = bottom + round_up(lapped_to - bottom, self.step)
                path[1:1] = [(*low, start), (x, y, start + round_up(placing.CRANK_SLOPE * offset, self.step))]
            return self._bar("vertical", size, path, END, bar.leg)

        aside = lower.radius + size.radius
        if not self.goes_down:
            return cranked(aside, 0.0)
        options = (cranked(one, sideways) for sideways in _SIDEWAYS for one in (0.0, aside, 2 * aside))
        return next((one for one in options if _is_clear(one, others)), cranked(aside, 0.0))

    def _web_bar(self, role: Role, leg: Leg, side: int, bottom: float, top: float) -> BarSet:
        """At 0 along the leg."""
        size = self.layout.web.size
        across = side * self.layout.setting.web_arm(leg, size)
        bar = self._bar(role, size, [leg.point(0.0, across, z) for z in (bottom, top)], WEB, leg)
        if role != "starter":
            return bar
        # Where the ledge is too narrow the feet turn in, aslant, so as to pass the bars of the other face.
        out, middle = (side, 0.0) if leg.axis else (0.0, side), leg.point(sum(leg.ends) / 2, across, top)
        if self._has_cover(self._hooked(replace(bar, path=(middle,)), out, 0.0)):
            return self._hooked(bar, out, 0.0)
        cos, sin = math.cos(_ASLANT), math.sin(_ASLANT)
        return self._hooked(bar, (-cos * out[0] + sin * out[1], -cos * out[1] - sin * out[0]), 0.0)

    def _web(self, role: Role, bottom: float, top: float, others: Pieces) -> Iterator[BarSet]:
        """In pairs, each over a pair of starters if there are any."""
        for leg in self.storey.plan.legs:
            pair = [self._web_bar(role, leg, side, bottom, top) for side in (-1, 1)]
            runs = self._runs.get(leg) or self.layout.web_runs(leg)
            self._runs[leg] = [(room, along_leg(leg, pair, ideal, room, others)) for room, ideal in runs]
            if places := [at for _, own in self._runs[leg] for at in own]:
                yield from (laid := [repeated(bar, leg.axis, places, self.layout.web.spacing) for bar in pair])
                others += Pieces.of(laid)

    def sets(self) -> list[BarSet]:
        foot, web, found = self.storey.foot, self.layout.web.size, list[BarSet]()
        if self.storey.below is None:
            found += _gathered(self._end_starters())
            found += self._web("starter", self.seat.mesh, foot + self._lap(0, web), self.fixed + Pieces.of(found))
        if self.storey.below is not None or not self.wall.is_special:
            others = self.fixed + Pieces.of(found)
            found += _gathered([self._end_bar(bar, others) for bar in self.layout.end_bars])
        bottom = foot - self._lap(self.index, web) if self.goes_down else foot
        others = self.fixed + self.slabs + Pieces.of(found)
        return [*found, *self._web("vertical", bottom, self._top(bottom, False), others)]
