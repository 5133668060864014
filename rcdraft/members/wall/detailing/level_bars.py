"""The bars that lie level in a storey of wall: hoops and cross-ties, horizontal bars, and the U-bars that end those."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np
import shapely

from rcdraft.aci318 import anchorage
from rcdraft.aci318.seismic import walls as special
from rcdraft.cage.bends import Point
from rcdraft.cage.model import ORIGIN, BarSet, Role
from rcdraft.members.common.hooks import closed_hoop, cross_tie
from rcdraft.members.footing.detailing.threading import lapped
from rcdraft.members.wall.design.bars import StoreyBars
from rcdraft.members.wall.design.layout import Zone
from rcdraft.members.wall.detailing.room import Levels, Pieces
from rcdraft.members.wall.problem.plan import Leg
from rcdraft.members.wall.problem.wall import CROSS_TIE, FACE, HOOP, U_BAR, WEB, WEB_TIE, Wall
from rcdraft.rebar import BarSize, Spaced
from rcdraft.structure.profile import Pair
from rcdraft.units import round_down, round_up

_STEP = 5.0  # by which a U-bar is narrowed or shortened, to pass the bars that stand in its way
_FURTHEST_BACK = 120.0


def _plan_of(bar: BarSet) -> shapely.MultiLineString:
    """As in any test for clashes, the tails of ties are left out."""
    lines = bar.copies()[:, 1:-1, :2] if bar.role == "tie" else bar.copies()[..., :2]
    return shapely.MultiLineString(list(lines))


def _stacked(bar: BarSet, levels: Sequence[float], spacing: float) -> list[BarSet]:
    if not levels:
        return []
    offsets = tuple((x, y, z - levels[0]) for z in levels for x, y, _ in bar.offsets)
    return [replace(bar, path=tuple((x, y, levels[0]) for x, y, _ in bar.path), offsets=offsets, spacing=spacing)]


class LevelBars:
    """`uprights` are all the wall's bars that stand in the storey, and `others` those of other members."""

    def __init__(self, wall: Wall, index: int, bars: StoreyBars, uprights: Sequence[BarSet], others: Pieces) -> None:
        self.wall, self.storey, self.bars, self.layout = wall, wall.storeys[index], bars, bars.layout
        self.setting, self.m, self.uprights = bars.layout.setting, self.storey.materials, uprights
        self.levels, self.step = Levels(others), wall.practice.rounding.bar_length
        storey, every = self.storey, Pieces.of(uprights)
        tall = others.only(others.high[:, 2] - others.low[:, 2] > storey.unsupported / 8)
        clear = (-math.inf, -math.inf, storey.foot + 50), (math.inf, math.inf, storey.soffit - 50)
        self.standing = every.within(clear[0], (math.inf, math.inf, storey.top)) + tall.within(*clear)
        self.head = storey.top - (self.setting.layer.radius if wall.runs_on(index) else wall.cover + 25)

    def _bar(self, role: Role, size: BarSize, leg: Leg, kind: str, path: Sequence[Pair]) -> BarSet:
        bend = anchorage.hoop_bend_diameter(size) if role == "tie" else anchorage.bend_diameter(size)
        return BarSet(role, size, tuple(leg.point(u, v, 0.0) for u, v in path), bend, rules=(kind, leg.name))

    @staticmethod
    def _shift(leg: Leg, along: float, across: float = 0.0) -> Point:
        return (across, along, 0.0) if leg.axis else (along, across, 0.0)

    def _cross_ties(self, leg: Leg, size: BarSize, kind: str, places: Sequence[float]) -> BarSet:
        reach = leg.thickness / 2 - self.wall.cover - size.radius
        path = cross_tie(self.m.code, size, anchorage.hoop_bend_diameter(size), (-reach, reach))
        tie = self._bar("tie", size, leg, kind, [(places[0] + u, v) for u, v in path])
        return replace(tie, offsets=tuple(self._shift(leg, at - places[0]) for at in places))

    def _ties_of(self, zone: Zone, size: BarSize) -> Iterator[BarSet]:
        leg, code, bend = zone.leg, self.m.code, anchorage.hoop_bend_diameter(size)
        out = self.setting.inset - self.wall.cover - size.radius
        reach, hoops = self.setting.arm(leg) + out, self.layout.hoops(zone)
        for first, last in hoops:
            yield self._bar(
                "tie", size, leg, HOOP, closed_hoop(code, size, bend, (first - out, last + out), (-reach, reach))
            )
        # The hoop of a leg that crosses holds the bars that the two share.
        if loose := [at for at in zone.stations if at not in zone.shared and not any(at in ends for ends in hoops)]:
            yield self._cross_ties(leg, size, CROSS_TIE, loose)
        if zone.has_middle_bars:
            path = cross_tie(code, size, bend, (zone.ends[0] - out, zone.ends[1] + out))
            yield self._bar("tie", size, leg, CROSS_TIE, [(u, v) for v, u in path])

    def _ties(self) -> Iterator[BarSet]:
        """18.10.6.4(j): those of a boundary element start in the foundation. Two legs may need but one hoop."""
        seen, start = set(), self.storey.foot + self.setting.layer.diameter
        if self.bars.is_confined and self.storey.below is None:
            start = self.storey.foot - special.into_web_or_footing(self.m) - self.m.code.length(1, 25)
        for zone, ties in sorted(zip(self.layout.zones, self.bars.ties, strict=True), key=lambda one: one[1].spacing):
            for tie in self._ties_of(zone, ties.size):
                plan = _plan_of(tie)
                if (bounds := tuple(round(at) for at in plan.bounds)) not in seen:
                    seen.add(bounds)
                    levels = self.levels.stepped(plan, ties.size.radius, (start, self.head), ties.spacing)
                    yield from _stacked(tie, levels, ties.spacing)

    def _spread(self, bar: BarSet, spacing: float) -> list[BarSet]:
        foot, top = self.storey.foot, self.storey.top
        count = math.ceil((top - foot) / spacing - 1e-6)
        ideal = (foot + (np.arange(count) + 0.5) * (top - foot) / count).tolist()
        within = foot + bar.size.diameter, self.head - bar.size.radius
        return _stacked(bar, self.levels.nearest(_plan_of(bar), bar.size.radius, within, ideal), spacing)

    def _lap(self, size: BarSize) -> float:
        return anchorage.rounded_lap(self.m.units, anchorage.tension_lap(self.m, size, top_cast=True))

    def _arm(self, leg: Leg, size: BarSize) -> float:
        return leg.thickness / 2 - self.wall.cover - self.setting.layer.diameter + size.radius

    def _straight_ends(self, leg: Leg) -> Pair:
        length = round_down(leg.length - 2 * self.setting.inset, self.step)
        return (sum(leg.ends) - length) / 2, (sum(leg.ends) + length) / 2

    def _faces(self, leg: Leg, bars: Spaced) -> Iterator[BarSet]:
        arm, stock = self._arm(leg, bars.size), self.wall.practice.stock_length
        for low, high in lapped(self._straight_ends(leg), stock, self._lap(bars.size), (), self.step):
            bar = self._bar("horizontal", bars.size, leg, FACE, [(low, -arm), (high, -arm)])
            yield from self._spread(replace(bar, offsets=(ORIGIN, self._shift(leg, 0.0, 2 * arm))), bars.spacing)

    def _u_bar(self, leg: Leg, size: BarSize, side: int) -> BarSet:
        """Round an end's bars; or inside them, in a confined core or a column. It laps clear of a confined core."""
        way, ends, column = 1 - 2 * side, self._straight_ends(leg), leg.columns[side]
        widest = self._arm(leg, size)
        outermost = leg.ends[side] + way * (leg.thickness / 2 - widest)
        lap_from = ends[side]
        if self.bars.is_confined:
            widest = self.setting.arm(leg) - self.layout.end.radius - size.radius
            outermost = leg.ends[side] + way * (leg.thickness / 2 - widest)
            lap_from = self.layout.zones_in(leg)[-side].ends[1 - side]
        if column:
            outermost = column[leg.axis][side] + way * (self.m.code.length(2.25, 55) + size.radius)
            across = (abs(face - leg.line) for face in column[1 - leg.axis])
            widest = min(widest, min(across) - self.m.code.length(2, 50) - size.radius)

        def shaped(arm: float, back: float) -> BarSet:
            bend = outermost + way * back
            length = round_up(way * (lap_from - bend) + self._lap(size) + size.radius, self.step)
            length = min(length, round_down(way * (ends[1 - side] - bend) + size.radius, self.step))
            tip = bend + way * (length - size.radius)
            return self._bar("horizontal", size, leg, U_BAR, [(tip, -arm), (bend, -arm), (bend, arm), (tip, arm)])

        narrowest = (anchorage.bend_diameter(size) + size.diameter) / 2
        arms = [*np.arange(widest, narrowest, -_STEP).tolist(), narrowest] if widest > narrowest else [widest]
        options = (shaped(arm, back) for back in np.arange(0, _FURTHEST_BACK, _STEP).tolist() for arm in arms)
        clear = (one for one in options if not len(self.standing.near(_plan_of(one), (0, 1), size.radius).radii))
        return next(clear, shaped(widest, 0.0))

    def _web_ties(self, leg: Leg) -> Iterator[BarSet]:
        """18.10.6.4(i). Each passes beside a pair of the web's bars, and beside any that lap with those."""
        web = [bars for bars in self.uprights if bars.rules == (WEB, leg.name) and bars.role == "vertical"]
        own = [
            bars
            for bars in web
            if bars.path[0][2] < self.storey.foot + 1 and bars.path[-1][2] > self.storey.soffit - 100
        ]
        spacing, size = special.web_tie_spacing(self.m), self.bars.ties[0].size
        if not (own and self.bars.is_confined and math.isfinite(spacing)):
            return
        places = []
        for at in (own[0].path[0][leg.axis] + offset[leg.axis] for offset in own[0].offsets):
            options = (at + shift for n in range(12) for shift in (4.0 * n, -4.0 * n))
            plans = ((u, _plan_of(self._cross_ties(leg, size, WEB_TIE, [u]))) for u in options)
            places.append(
                next((u for u, plan in plans if not len(self.standing.near(plan, (0, 1), size.radius).radii)), at)
            )
        tie = self._cross_ties(leg, size, WEB_TIE, places)
        within = self.storey.foot + spacing / 3, self.storey.soffit - self.wall.cover - size.radius
        yield from _stacked(tie, self.levels.stepped(_plan_of(tie), size.radius, within, spacing), spacing)

    def sets(self) -> list[BarSet]:
        """Ties have the first claim to their levels, since they have the least to spare."""
        ties, horizontal = list(self._ties()), list[BarSet]()
        legs = list(zip(self.storey.plan.legs, self.bars.horizontal, strict=True))
        for leg, bars in legs:
            horizontal += self._faces(leg, bars)
        for (leg, bars), side in ((one, side) for one in legs for side in (0, 1)):
            horizontal += self._spread(self._u_bar(leg, bars.size, side), bars.spacing)
        return [*horizontal, *ties, *(tie for leg, _ in legs for tie in self._web_ties(leg))]
