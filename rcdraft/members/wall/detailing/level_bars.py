"""The bars that lie level in a storey of wall: hoops and cross-ties, horizontal bars, and the U-bars that end those."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import chain, pairwise, product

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
_WITHIN_A_HOOK = 0.0, 4.0, -4.0, 8.0, -8.0, 12.0, -12.0
_LONGER = 0.0, 25.0, 50.0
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

    def _is_clear(self, bar: BarSet) -> bool:
        return not len(self.standing.near(_plan_of(bar), (0, 1), bar.size.radius).radii)

    def _cross_ties(self, leg: Leg, size: BarSize, kind: str, places: Sequence[float], way: int = 1) -> BarSet:
        """Their hooks turn that `way` along the leg."""
        reach = leg.thickness / 2 - self.wall.cover - size.radius
        path = cross_tie(self.m.code, size, anchorage.hoop_bend_diameter(size), (-reach, reach))
        tie = self._bar("tie", size, leg, kind, [(places[0] + way * u, v) for u, v in path])
        return replace(tie, offsets=tuple(self._shift(leg, at - places[0]) for at in places))

    def _hoop(self, zone: Zone, size: BarSize, ends: Pair, longer: Pair = (0.0, 0.0)) -> BarSet:
        out = self.setting.inset - self.wall.cover - size.radius
        along, reach = (ends[0] - out - longer[0], ends[1] + out + longer[1]), self.setting.arm(zone.leg) + out
        path = closed_hoop(self.m.code, size, anchorage.hoop_bend_diameter(size), along, (-reach, reach))
        return self._bar("tie", size, zone.leg, HOOP, path)

    def _ties_of(self, zone: Zone, size: BarSize) -> Iterator[Iterator[BarSet]]:
        """Each tie, and then the forms that it may take in a floor, to pass the hooks of a beam."""
        leg, hoops = zone.leg, self.layout.hoops(zone)

        def hoop(ends: Pair) -> Iterator[BarSet]:
            rooms = (abs(at - end) - self.setting.inset for at, end in zip(ends, leg.ends, strict=True))
            spare = ([more for more in _LONGER if more <= room + 1] for room in rooms)
            return (self._hoop(zone, size, ends, (low, high)) for low, high in product(*spare))

        def across(at: float) -> Iterator[BarSet]:
            return (self._cross_ties(leg, size, CROSS_TIE, [at + by], way) for by in _WITHIN_A_HOOK for way in (1, -1))

        yield from map(hoop, hoops)
        # The hoop of a leg that crosses holds the bars that the two share.
        yield from (
            across(at) for at in zone.stations if at not in zone.shared and not any(at in ends for ends in hoops)
        )
        if zone.has_middle_bars:
            out = self.setting.inset - self.wall.cover - size.radius
            path = cross_tie(
                self.m.code, size, anchorage.hoop_bend_diameter(size), (zone.ends[0] - out, zone.ends[1] + out)
            )
            yield (self._bar("tie", size, leg, CROSS_TIE, [(u, way * v) for v, u in path]) for way in (1, -1))

    def _up_the_storey(self, usual: BarSet, forms: Iterator[BarSet], start: float, spacing: float) -> Iterator[BarSet]:
        """It keeps its usual form as far as that finds room, and takes it again above what was in its way."""
        r, head = usual.size.radius, self.head
        levels = self.levels.stepped(_plan_of(usual), r, (start, head), spacing)
        gaps = [(low, high) for low, high in pairwise([*levels, head]) if high - low > spacing + 1e-6]
        yield from self._laid(usual, levels, spacing)
        options = [form for form in forms if self._is_clear(form)] if gaps else []
        for low, high in gaps if options else ():
            found = {one: self.levels.between(_plan_of(one), r, (low, high), spacing) for one in options}
            best = min(found, key=lambda one: max(spacing, *np.diff([low, *found[one], high]).round(3)))
            yield from self._laid(best, found[best], spacing)

    def _laid(self, bar: BarSet, levels: Sequence[float], spacing: float) -> list[BarSet]:
        self.levels.add(_plan_of(bar), bar.size.radius, levels)
        return _stacked(bar, levels, spacing)

    def _ties(self) -> Iterator[BarSet]:
        """18.10.6.4(j): those of a boundary element start in the foundation. Two legs may need but one hoop."""
        seen, start = set(), self.storey.foot + self.setting.layer.diameter
        if self.bars.is_confined and self.storey.below is None:
            start = self.storey.foot - special.into_web_or_footing(self.m) - self.m.code.length(1, 25)
        for zone, ties in sorted(zip(self.layout.zones, self.bars.ties, strict=True), key=lambda one: one[1].spacing):
            for forms in self._ties_of(zone, ties.size):
                usual = next(forms)
                if (bounds := tuple(round(at) for at in _plan_of(usual).bounds)) not in seen:
                    seen.add(bounds)
                    yield from self._up_the_storey(usual, forms, start, ties.spacing)

    def _spread(self, bar: BarSet, spacing: float) -> list[BarSet]:
        foot, top = self.storey.foot, self.storey.top
        count = math.ceil((top - foot) / spacing - 1e-6)
        ideal = (foot + (np.arange(count) + 0.5) * (top - foot) / count).tolist()
        within = foot + bar.size.diameter, self.head - bar.size.radius
        return self._laid(bar, self.levels.nearest(_plan_of(bar), bar.size.radius, within, ideal), spacing)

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
        reaches = [widest, widest]  # towards each face
        if column:
            outermost = column[leg.axis][side] + way * (self.m.code.length(2.25, 55) + size.radius)
            across = (abs(face - leg.line) for face in column[1 - leg.axis])
            reaches = [min(widest, room - self.m.code.length(2, 50) - size.radius) for room in across]
            widest = min(reaches)

        def shaped(arm: float, back: float, aside: float = 0.0) -> BarSet:
            bend = outermost + way * back
            length = round_up(way * (lap_from - bend) + self._lap(size) + size.radius, self.step)
            length = min(length, round_down(way * (ends[1 - side] - bend) + size.radius, self.step))
            tip = bend + way * (length - size.radius)
            low, high = aside - arm, aside + arm
            return self._bar("horizontal", size, leg, U_BAR, [(tip, low), (bend, low), (bend, high), (tip, high)])

        narrowest = (anchorage.bend_diameter(size) + size.diameter) / 2
        arms = [*np.arange(widest, narrowest, -_STEP).tolist(), narrowest] if widest > narrowest else [widest]
        options = (shaped(arm, back) for back in np.arange(0, _FURTHEST_BACK, _STEP).tolist() for arm in arms)
        # The bars of a column that is flush with one face may leave no way for it but along the other face.
        faces = list(zip((-1, 1), reaches, strict=True)) if column else []
        at_one_face = (shaped(arm, 0.0, face * (reach - arm)) for arm in arms for face, reach in faces)
        clear = (one for one in chain(options, at_one_face) if self._is_clear(one))
        return next(clear, shaped(widest, 0.0))

    def _web_ties(self, leg: Leg) -> Iterator[BarSet]:
        """18.10.6.4(i). Each is hooked round a pair of the web's bars, clear of their laps."""
        web = [bars for bars in self.uprights if bars.rules == (WEB, leg.name) and bars.role == "vertical"]
        own = [
            bars
            for bars in web
            if bars.path[0][2] < self.storey.foot + 1 and bars.path[-1][2] > self.storey.soffit - 100
        ]
        spacing, size = special.web_tie_spacing(self.m), self.bars.ties[0].size
        if not (own and self.bars.is_confined and math.isfinite(spacing)):
            return
        places: dict[int, list[float]] = {}
        for at in (own[0].path[0][leg.axis] + offset[leg.axis] for offset in own[0].offsets):
            options = [(way, at + shift) for shift in _WITHIN_A_HOOK for way in (1, -1)]
            clear = (one for one in options if self._is_clear(self._cross_ties(leg, size, WEB_TIE, one[1:], one[0])))
            way, place = next(clear, options[0])
            places.setdefault(way, []).append(place)
        within = self.storey.foot + spacing / 3, self.storey.soffit - self.wall.cover - size.radius
        for tie in (self._cross_ties(leg, size, WEB_TIE, along, way) for way, along in places.items()):
            yield from self._laid(tie, self.levels.stepped(_plan_of(tie), size.radius, within, spacing), spacing)

    def sets(self, slabs: Pieces) -> list[BarSet]:
        """Ties come first, since they have the least to spare: a slab's bars go round them."""
        ties, horizontal = list(self._ties()), list[BarSet]()
        self.levels.also_pass(slabs)
        legs = list(zip(self.storey.plan.legs, self.bars.horizontal, strict=True))
        for leg, bars in legs:
            horizontal += self._faces(leg, bars)
        for (leg, bars), side in ((one, side) for one in legs for side in (0, 1)):
            horizontal += self._spread(self._u_bar(leg, bars.size, side), bars.spacing)
        return [*horizontal, *ties, *(tie for leg, _ in legs for tie in self._web_ties(leg))]
