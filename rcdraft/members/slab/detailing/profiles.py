"""The main bars of a strip as profiles in x and z: their reach, bends, hooks and laps."""

from __future__ import annotations

import copy
import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import groupby

import numpy as np

from rcdraft.aci318 import anchorage, flexure, placing
from rcdraft.aci318.anchorage import rounded_lap
from rcdraft.analysis.envelope import Envelope
from rcdraft.cage.bends import Point
from rcdraft.cage.intervals import Interval
from rcdraft.cage.model import Array, Role
from rcdraft.members.common.hooks import Hook
from rcdraft.members.flexural.detailing.inflection import reach_past_inflection
from rcdraft.members.flexural.detailing.laps import SHORT_STOCK, lap_starts, lapped_pieces
from rcdraft.members.flexural.detailing.lengths import whole_length
from rcdraft.members.slab.design import StripDesign, main_spans, stirrup_zones
from rcdraft.members.slab.problem.ribs import bar_places, needs_bars_in_hooks
from rcdraft.members.slab.problem.strip import Provision, area_of
from rcdraft.rebar import Bars, BarSize, Spaced
from rcdraft.structure.line import SIDES, Face, Span, Support, inward
from rcdraft.units import UNIT_WIDTH, round_down, round_up

SUPPORT_SHOWN = 600.0  # how much of a wall is modelled under a slab
_NEARLY = 1.18  # the most by which a top bar is lengthened to be like another


@dataclass(frozen=True)
class Profile:
    """Bars at `bars`' places across the band; with `alternate`, only at the even (0) or the odd (1) ones.

    In a rib, `alternate` picks its first bar (0) or the others (1).
    """

    role: Role
    bars: Provision
    path: tuple[Point, ...]
    alternate: int | None = None


class Profiles:
    def __init__(self, design: StripDesign, envelope: Envelope) -> None:
        self.design, self.envelope, self.strip = design, envelope, design.strip
        self.line, self.m, self.practice = self.strip.line, self.strip.materials, self.strip.problem.practice
        self.step, self.bottom_hooks = self.practice.rounding.cut_off, True

    def level(self, face: Face, size: BarSize) -> float:
        d = self.design.depth(face, size)
        return d if face == "top" else self.strip.h - d

    def _tip(self, side: int) -> float:
        return self.line.end(side) + inward(side) * self.strip.cover

    def _ld(self, face: Face, size: BarSize, factor: float = 1.0) -> float:
        top_cast = anchorage.is_top_cast(self.m.code, self.level(face, size))
        bare = anchorage.tabulated_ld(self.m, size, top_cast)
        bare = max(bare, anchorage.least_ld(self.m, size, top_cast, self.strip.cover, 2 * size.diameter, False))
        return rounded_lap(self.m.units, anchorage.at_least_minimum(self.m.code, factor * bare))

    def _hook(self, face: Face, size: BarSize, side: int) -> Hook | None:
        """Inside the thickness if one fits; or else a top bar turns down into its support."""
        strip, support, z = self.strip, self.line.end_support(side), self.level(face, size)
        if face == "bottom":
            if not support or not self.bottom_hooks or self._embedment(side) >= self._ld(face, size):
                return None
            room = strip.h - max(strip.cover, strip.keep_clear[1]) - z + size.radius
        else:
            room = z + size.radius - max(strip.cover, strip.keep_clear[0])
        hooks = [Hook.standard(self.m.code, size, angle, 1 if face == "bottom" else -1) for angle in (90, 180)]
        below = 0.0 if not support or face == "bottom" else depth_below(support, strip.h)
        if support and face == "top" and hooks[1].height <= room + below and self._needs_half_turn(size, side):
            return hooks[1]
        if inside := [hook for hook in (hooks[::-1] if strip.ribs else hooks) if hook.height <= room + 1e-6]:
            return inside[0]
        return hooks[0] if hooks[0].height <= room + below else None

    def _needs_half_turn(self, size: BarSize, side: int) -> bool:
        """318-14 shortens a hook whose tail is well covered, as that of a 180° hook is."""
        plain, covered = (anchorage.ldh(self.m, size, math.inf, math.inf, tail_cover=c) for c in (0.0, math.inf))
        return covered <= self._embedment(side) < plain

    def _lacks_anchorage(self, face: Face, size: BarSize, side: int) -> bool:
        """Whether a solid slab's bars must develop fy at that end, with no room for ld or an upright hook."""
        strip, support = self.strip, self.line.end_support(side)
        if not support or not support.width or strip.ribs:
            return False
        if not (
            self.envelope.support_peak(support)[0] if face == "top" else strip.needs_integrity(self.line.spans[-side])
        ):
            return False
        cover = min(strip.inset(face), strip.h - strip.inset(face) - size.diameter)
        bare = anchorage.least_ld(self.m, size, False, cover, 4 * size.diameter, False)
        return self._embedment(side) < anchorage.at_least_minimum(self.m.code, bare) and not self._hook(
            face, size, side
        )

    def _embedment(self, side: int) -> float:
        return abs(self._tip(side) - self.line.spans[-side].faces[side])

    def _limit(self, face: Face, size: BarSize, side: int) -> float:
        """The furthest that a bar runs."""
        return self._tip(side)

    def _end(self, face: Face, size: BarSize, side: int, x: float) -> list[Point]:
        """From the body outwards. A bar that comes to the end of the slab is hooked there."""
        z, tip = self.level(face, size), self._limit(face, size, side)
        if inward(side) * (x - tip) > 1e-6:
            return [(x, 0.0, z)]
        if tip == self._tip(side) and self._lacks_anchorage(face, size, side):
            # The hook lies flat: at the bottom, inside the tails of top bars that turn down into the support.
            if face == "bottom" and self.line.supports[-side].integral:
                tip += inward(side) * 1.5 * max(bars.size.diameter for bars in self.design.top)
            upright = Hook.standard(self.m.code, size, 180, 1).points(tip, -inward(side), 0.0, 0.0)
            return [(along, aside, z) for along, _, aside in upright]
        hook = self._hook(face, size, side)
        return hook.points(tip, -inward(side), 0.0, z) if hook else [(tip, 0.0, z)]

    def _whole(self, face: Face, size: BarSize, x: tuple[float, float], added: Sequence[float]) -> tuple[float, float]:
        """In a whole length. `added` is what hooks add. A hooked top bar keeps its reach from the face instead."""
        if face == "top" and any(added):
            return x
        step, spare, room = self.practice.rounding.bar_length, [0.0, 0.0], [0.0, 0.0]
        for side in SIDES:
            free = inward(side) * (x[side] - self._limit(face, size, side))
            if free > 1e-6:
                room[side] = min(free - 1, self.practice.stock_length - (x[1] - x[0]) - sum(added))
            elif x[side] == self._tip(side) and not added[side]:
                spare[side] = self._spare(face, size, side)
        return whole_length(x, step, (spare[0], spare[1]), (room[0], room[1]))

    def _spare(self, face: Face, size: BarSize, side: int) -> float:
        """How far a straight bar may stop short of the slab's end."""
        support = self.line.end_support(side)
        if not support or not support.width:
            return self.practice.rounding.bar_length / 2
        anchored = face == "top" or (self.bottom_hooks and self.strip.needs_integrity(self.line.spans[-side]))
        needed = self._ld(face, size) if anchored else placing.support_embedment(self.m.code)
        return max(0.0, self._embedment(side) - needed)

    def _straight(
        self, face: Face, bars: Provision, x: tuple[float, float], alternate: int | None
    ) -> Iterator[Profile]:
        """Lapped at stock length: bottom bars over supports, top bars at midspan."""
        size, lap = bars.size, self._ld(face, bars.size, anchorage.CLASS_B)
        x = max(x[0], self._limit(face, size, 0)), min(x[1], self._limit(face, size, 1))
        hooks = [self._hook(face, size, side) if x[side] == self._tip(side) else None for side in SIDES]
        for side in (s for s in SIDES if x[s] == self._tip(s) and self._lacks_anchorage(face, size, s)):
            hooks[side] = Hook.standard(self.m.code, size, 180, 1)
        left, right = (hook.added_length if hook else 0.0 for hook in hooks)
        ideal = [s.x for s in self.line.supports] if face == "bottom" else [s.middle for s in self.line.spans]

        def cost(starts: Array) -> Array:
            return np.asarray(np.abs(starts[:, None] + lap / 2 - np.array(ideal)).min(axis=1) / 500)

        stock = self.practice.stock_length
        if (starts := lap_starts(x, (left, right), lap, stock, cost, self.step)) is None:
            raise SHORT_STOCK.impossible(self.m.units, self.line.place(x[0]), max(3 * lap, stock + 1), stock)
        # A rib that has a stirrup or a second bar has no room to lap them side by side.
        stacked = isinstance(bars, Bars) and bool(bars.count > 1 or self.strip.options.stirrup)
        for number, piece in enumerate(lapped_pieces(x, starts, lap)):
            added = [length * (piece[side] == x[side]) for side, length in enumerate((left, right))]
            low, high = self._whole(face, size, piece, added)
            path = (*reversed(self._end(face, size, 0, low)), *self._end(face, size, 1, high))
            rise = size.diameter * (number % 2) * stacked * (1 if face == "bottom" else -1)
            yield Profile(face, bars, tuple((x, y, z + rise) for x, y, z in path), alternate)

    def _through_stirrups(self, span: Span, side: int) -> float:
        """How far a rib's top bars must reach from that side of a support, for its stirrups to hook round."""
        stirrups = self.design.stirrups
        if not (stirrups and needs_bars_in_hooks(self.strip, stirrups.size)):
            return 0.0
        zones = stirrup_zones(self.design, self.envelope, span)
        return (
            span.clear if sum(zones) >= span.clear - 4 * stirrups.spacing else zones[1 - side] + 1.5 * stirrups.spacing
        )

    def _top_end(self, support: Support, side: int, size: BarSize) -> float:
        """The style's share of the span, or further where the envelope needs it."""
        span, out, rules = self.line.beside(support)[side], -inward(side), self.practice.rules
        if span is None or span.is_overhang:
            return self._tip(side)
        longer = max(near.clear for near in self.line.beside(support) if near and not near.is_overhang)
        reach = longer * (rules.top_reach_end if self.line.is_end(support) else rules.top_reach_interior)
        reach = max(reach, self._through_stirrups(span, side))
        if self.envelope.support_peak(support)[0]:
            needed = reach_past_inflection(self.envelope, span, side, self.design.depth("top", size), size)
            reach = max(reach, self._ld("top", size), span.clear if needed is None else needed)
        return support.face(side) + out * min(round_up(max(reach, self.step), self.step), span.clear)

    def _bend(self, span: Span, side: int, bars: Spaced) -> float | None:
        """From the face to the top of the crank: the style's place, or nearer if the straight half needs it."""
        support, size, rules = span.supports[side], bars.size, self.practice.rules
        assert support is not None
        d, part = self.design.depth("bottom", size), self.envelope.of(span)
        half = flexure.strength(self.m, self.strip.zone("bottom"), [0.49 * area_of(bars)], [d]).phiMn
        needed = inward(side) * (part.x[part.sagging > half] - span.faces[side])
        rise = self.level("top", size) - self.level("bottom", size)
        by_rule = span.clear * (rules.bend_end if self.line.is_end(support) else rules.bend_interior)
        room = min(float(needed.min(initial=span.clear)) - d / 2, 0.45 * span.clear) - rise
        reach = round_down(min(by_rule, room), self.step)
        return reach if reach >= self.step and rise >= 4 * size.diameter else None

    def _bent(self, span: Span, bars: Spaced) -> tuple[Profile, list[Support]]:
        """The alternate bars of a span, and the supports over which they rise."""
        size, halves, over = bars.size, [], []
        low, high = self.level("bottom", size), self.level("top", size)
        for side, support in enumerate(span.supports):
            assert support is not None
            if (reach := self._bend(span, side, bars)) is None:
                x = span.faces[side] - inward(side) * max(placing.support_embedment(self.m.code), support.width / 2)
                halves.append(self._end("bottom", size, side, self._tip(side) if self.line.is_end(support) else x))
                continue
            x, end = span.faces[side] + inward(side) * reach, self._top_end(support, side, size)
            crank = [(x + inward(side) * (high - low), 0.0, low), (x, 0.0, high)]
            halves.append([*crank, *self._end("top", size, side, end)])
            over.append(support)
        return Profile("bent" if over else "bottom", bars, (*reversed(halves[0]), *halves[1]), 1), over

    def _bottom(self, alternate: int | None) -> Iterator[Profile]:
        """All run through, lapped over the supports where they change (7.7.7, 9.8.1.6)."""
        spans = main_spans(self.strip)
        lap = max(self._ld("bottom", bars.size, anchorage.CLASS_B) for bars in self.design.bottom)
        for bars, group in groupby(zip(self.design.bottom, spans, strict=True), key=lambda pair: pair[0]):
            run = [span for _, span in group]
            low = self._limit("bottom", bars.size, 0) if run[0] is spans[0] else run[0].x[0] - lap / 2
            high = self._limit("bottom", bars.size, 1) if run[-1] is spans[-1] else run[-1].x[1] + lap / 2
            if self._hooks_are_crowded(bars):
                unhooked = copy.copy(self)
                unhooked.bottom_hooks = False
                yield from self._straight("bottom", bars, (low, high), 0)
                yield from unhooked._straight("bottom", bars, (low, high), 1)
            else:
                yield from self._straight("bottom", bars, (low, high), alternate)

    def _hooks_are_crowded(self, bars: Provision) -> bool:
        """Close hooks need a longer support (Table 25.4.3.2). Only one bar of a rib must be anchored, and hooked."""
        if not isinstance(bars, Bars) or bars.count < 2:
            return False
        first, second, *_ = bar_places(self.strip, bars.size, bars.count)
        alone, close = (
            anchorage.ldh(self.m, bars.size, s, math.inf, tail_cover=math.inf) for s in (1e9, second - first)
        )
        return any(self.line.end_support(side) and alone <= self._embedment(side) < close for side in SIDES)

    def _extra(self, whole: Provision, risen: list[Spaced]) -> tuple[Provision, int | None]:
        """Top bars for what the bent bars leave: one between each two if that will do, else a set of their own."""
        if not risen or self.strip.options.top:
            return whole, None
        assert isinstance(whole, Spaced)
        shortfall, pattern = area_of(whole) - sum(area_of(bars) / 2 for bars in risen), risen[0]
        between = replace(pattern, size=whole.size)
        if area_of(between) / 2 >= shortfall:
            return between, 0
        widest = min(whole.size.area * UNIT_WIDTH / shortfall, self.strip.greatest_spacing(self.strip.inset("top")))
        rounding = self.practice.rounding
        return Spaced(whole.size, rounding.listed(rounding.slab_spacings, widest)), None

    def _are_lapped(self, one: Provision, other: Provision) -> bool:
        """Of the top bars of two supports, where they meet."""
        return bool(self.strip.options.top) and one != other

    def _evened(self, stretches: Sequence[Interval], sizes: Sequence[BarSize]) -> list[Interval]:
        """Top bars that are nearly as long as others of their size and shape are run on, to share their mark."""
        tips, evened = (self._tip(0), self._tip(1)), list(stretches)
        kinds = [(size, sum(x in tips for x in stretch)) for stretch, size in zip(stretches, sizes, strict=True)]
        for index, (low, high) in enumerate(stretches):
            alike = (b - a for (a, b), kind in zip(stretches, kinds, strict=True) if kind == kinds[index])
            more = max(length for length in alike if length <= _NEARLY * (high - low)) - (high - low)
            left = 0.0 if low == tips[0] else more if high == tips[1] else round_down(more / 2, self.step)
            low, high = low - left, high + more - left
            before = evened[index - 1][1] if index else tips[0]
            after = stretches[index + 1][0] if index + 1 < len(stretches) else tips[1]
            if (not left or low > before + 2 * self.step) and (left == more or high < after - 2 * self.step):
                evened[index] = low, high
        return evened

    def _top(self, risen: dict[Support, list[Spaced]]) -> Iterator[Profile]:
        """Where the bars of two supports would meet, the heavier run over both."""
        runs: list[tuple[float, float, Provision, int | None]] = []
        for support, whole in zip(self.line.supports, self.design.top, strict=True):
            bars, alternate = self._extra(whole, risen.get(support, []))
            low, high = (self._top_end(support, side, bars.size) for side in SIDES)
            if runs and low <= runs[-1][1] + 2 * self.step:
                before = runs.pop()
                if self._are_lapped(before[2], bars):
                    lap = self._ld("top", max(bars.size, before[2].size), anchorage.CLASS_B)
                    middle = (low + before[1]) / 2
                    runs.append((before[0], max(before[1], middle + lap / 2), *before[2:]))
                    low = min(low, middle - lap / 2)
                else:
                    both = (bars, alternate), before[2:]
                    bars, alternate = max(both, key=lambda one: area_of(one[0]) / (1 if one[1] is None else 2))
                    low = before[0]
            runs.append((low, high, bars, alternate))
        stretches = self._evened([(low, high) for low, high, _, _ in runs], [run[2].size for run in runs])
        for stretch, (_, _, bars, alternate) in zip(stretches, runs, strict=True):
            yield from self._straight("top", bars, stretch, alternate)

    def all(self) -> list[Profile]:
        risen: dict[Support, list[Spaced]] = {}
        bent = []
        for span, bars in zip(self.line.between_supports, self.design.bottom, strict=False):
            if self.strip.options.bent and isinstance(bars, Spaced):
                profile, over = self._bent(span, bars)
                bent.append(profile)
                for support in over:
                    risen.setdefault(support, []).append(bars)
        if not risen or any(np.abs(np.diff(p.path, axis=0)).sum() > self.practice.stock_length for p in bent):
            return [*self._bottom(None), *self._top({})]
        return [*self._bottom(0), *bent, *self._top(risen)]


def depth_below(support: Support, h: float) -> float:
    """How much concrete is modelled under the slab's soffit."""
    if support.kind == "beam":
        return max(0.0, (support.depth or h) - h)
    return SUPPORT_SHOWN if support.integral else 0.0
