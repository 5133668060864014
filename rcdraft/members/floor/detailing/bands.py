"""The main bars of a band of a floor. They are given in the floor's frame, whose level is at z = 0."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise

import numpy as np

from rcdraft.aci318 import anchorage
from rcdraft.analysis.envelope import Envelope
from rcdraft.cage.layers import extent_of, swapped
from rcdraft.cage.model import BarSet
from rcdraft.members.common.hooks import Hook
from rcdraft.members.flexural.detailing.inflection import reach_past_inflection
from rcdraft.members.slab.design import StripDesign
from rcdraft.members.slab.detailing.cage import main_bars
from rcdraft.members.slab.detailing.profiles import Profile, Profiles
from rcdraft.members.slab.problem.strip import Provision, Strip, area_of
from rcdraft.rebar import BarSize
from rcdraft.structure.band import Band, Onward
from rcdraft.structure.line import SIDES, Face, Support, inward
from rcdraft.units import round_down, round_up


class BandProfiles(Profiles):
    """`spanning` has each panel's clear span; for an idle one, the span that it has the other way.

    Where top bars run through several slabs, `pieces` are those slabs' own, which know their thickness.
    `beyond` is the thickness of the slab that the band runs on into at each end, if any.
    """

    def __init__(
        self, design: StripDesign, envelope: Envelope, band: Band, spanning: Sequence[float],
        pieces: Sequence[BandProfiles] = (), beyond: Sequence[float] = (0.0, 0.0),
    ) -> None:  # fmt: skip
        super().__init__(design, envelope)
        self.band, self.spanning = band, dict(zip(self.line.spans, spanning, strict=True))
        self.pieces, self.beyond = pieces, beyond

    def _hook(self, face: Face, size: BarSize, side: int) -> Hook | None:
        if face == "top" and self.band.onward[side]:
            return None
        if self.pieces:
            return self.pieces[-side]._hook(face, size, side)
        return None if face == "bottom" and self.band.idle[-side] else super()._hook(face, size, side)

    def _carried_over(self, size: BarSize, side: int, onward: Onward) -> float:
        """From the far face: a lap with the bars of the other kind, lengthened as those may lie half a bay aside.

        Solid slab's bars also cover the hogging of the topping, and a cantilever's go back as far as it projects.
        """
        span, top_cast = self.line.spans[-side], anchorage.is_top_cast(self.m.code, onward.depth - self.strip.cover)
        reach = anchorage.tension_lap(self.m, size, top_cast) + onward.pitch / 2
        if not self.strip.ribs:
            reach = max(reach, onward.clear * self.practice.rules.top_reach_interior, span.clear * span.is_overhang)
        return min(round_up(reach, self.step), round_down(onward.clear - 2 * self.strip.cover, self.step))

    def _limit(self, face: Face, size: BarSize, side: int) -> float:
        """Bottom bars with no room for a hook run on into the next slab, if they miss the bars across it."""
        if face == "top" and (onward := self.band.onward[side]):
            return self.line.end(side) - inward(side) * self._carried_over(size, side, onward)
        step = self.beyond[side] - self.strip.h
        joint = self.line.end_support(side)
        if face == "bottom" and step == 0 and joint and not joint.width:
            return joint.x - inward(side) * self._ld(face, size, anchorage.CLASS_B)
        if face == "bottom" and (step == 0 or step >= 4 * size.diameter) and self._lacks_anchorage(face, size, side):
            return self.line.spans[-side].faces[side] - inward(side) * self._ld(face, size)
        return self._tip(side)

    def _top_end(self, support: Support, side: int, size: BarSize) -> float:
        """Into an idle panel they reach a share of its short span, which is how far it bends that way."""
        span, rules = self.line.beside(support)[side], self.practice.rules
        if span is None or span.is_overhang:
            return self._limit("top", size, side)
        near = [self.spanning[one] for one in self.line.beside(support) if one]
        reach = max(near) * (rules.top_reach_end if len(near) == 1 else rules.top_reach_interior)
        piece = next((one for one in self.pieces if span in one.line.spans), self)
        reach = max(reach, piece._through_stirrups(span, side))
        d = max(one.design.depth("top", size) for one in (self, *self.pieces))
        if self.envelope.support_peak(support)[0]:
            needed = reach_past_inflection(self.envelope, span, side, d, size)
            reach = max(reach, self._ld("top", size), span.clear if needed is None else needed)
        if len(near) == 1 and self._lacks_anchorage("top", size, 1 - side):
            # Flat hooks leave little room for corner bars, so these bars cover the corner's square (8.7.3.1.2).
            two_way = span.name in self.strip.options.not_one_way and not self.band.idle[side - 1]
            reach = max(reach, two_way * max(span.clear, self.strip.width + support.width) / 5)
        if self.envelope.method == "plate":
            part, face = self.envelope.of(span), support.face(side)
            away = np.abs(part.x - face)
            own = (away <= abs(self.envelope.least_hogging(span) - face)) & (part.hogging > 0)
            if own.any():
                reach = max(reach, away[own].max() + max(d, self._ld("top", size)))
            if reach > span.clear / 2 - self._ld("top", size):  # so as to meet the next, and be one bar
                reach = max(reach, span.clear / 2)
        return support.face(side) - inward(side) * min(round_up(max(reach, self.step), self.step), span.clear)

    def _are_lapped(self, one: Provision, other: Provision) -> bool:
        """An end's bars that are smaller than the rest, so as to be anchored, do not give way to the next support's."""
        smaller, ends = min(one, other, key=lambda bars: bars.size), (self.design.top[0], self.design.top[-1])
        kept = (
            not self.strip.ribs and one.size != other.size and smaller in ends and smaller not in self.design.top[1:-1]
        )
        return kept or super()._are_lapped(one, other)

    def bottom(self) -> list[Profile]:
        return list(self._bottom(None))

    def top(self) -> list[Profile]:
        """A free edge that nothing bends has none."""
        found = list(self._top({}))
        for side in SIDES:
            support = self.line.end_support(side)
            if found and support and not support.width:
                stretch = min(p[0] for p in found[-side].path), max(p[0] for p in found[-side].path)
                over = any(s.width and stretch[0] < s.x < stretch[1] for s in self.line.supports)
                if not over and not self.envelope.peak("top", stretch)[0]:
                    found.pop(-side)
        return found


def _joined(designs: Sequence[StripDesign], whole: Strip) -> StripDesign:
    """Where two slabs meet, the heavier top bars serve both."""
    top: list[Provision] = list(designs[0].top)
    for before, design in pairwise(designs):
        given = [one.top[end] for one, end in ((before, -1), (design, 0)) if one.strip.options.top]
        top[-1:] = [max(given or (top[-1], design.top[0]), key=area_of), *design.top[1:]]
    bottom = tuple(bars for design in designs if design.strip.line.between_supports for bars in design.bottom)
    shrinkage = max((d.shrinkage for d in designs if d.shrinkage), key=lambda bars: bars.size, default=None)
    return StripDesign(whole, bottom, tuple(top), shrinkage)


def band_bars(
    band: Band, designs: Sequence[StripDesign], envelopes: Sequence[Envelope], whole: tuple[Strip, Envelope],
    spanning: Sequence[float],
) -> Iterator[tuple[int, BarSet]]:  # fmt: skip
    """Each set with its slab. `designs` and `envelopes` are by piece; `whole` is the band at its least thickness.

    Each slab has its own bottom bars. Top bars run on from one slab into the next. Raises Impossible.
    """
    stirrup = max(filter(None, (design.strip.options.stirrup for design in designs)), default=None)
    strip, pieces = whole[0].with_stirrup(stirrup), band.pieces()
    depths = [0.0, *(design.strip.h for design in designs), 0.0]
    lowers = [
        BandProfiles(design, envelope, band.part(piece), spanning[piece], beyond=depths[n : n + 3 : 2])
        for n, (piece, design, envelope) in enumerate(zip(pieces, designs, envelopes, strict=True))
    ]
    joined = _joined(designs, strip) if len(pieces) > 1 else replace(designs[0], strip=strip)
    upper = BandProfiles(joined, whole[1], band, spanning, lowers)
    if len(pieces) == 1:
        sets = main_bars(strip, upper.all() if strip.options.bent else [*upper.bottom(), *upper.top()])
        yield from ((band.panels[0].slab, swapped(bars, band.axis, strip.soffit)) for bars in sets)
        return
    for lower in lowers:
        for bars in main_bars(lower.strip, lower.bottom()):
            yield lower.band.panels[0].slab, swapped(bars, band.axis, lower.strip.soffit)
    for bars in main_bars(strip, upper.top()):
        low, high = extent_of(bars)
        over = [(s, p) for s, p in zip(band.line.spans, band.panels, strict=True) if low < s.x[1] and s.x[0] < high]
        _, owner = max(over, key=lambda on: (on[0].is_overhang, min(high, on[0].x[1]) - max(low, on[0].x[0])))
        yield owner.slab, swapped(bars, band.axis, strip.soffit)


def named_for_its_work(band: Band, bars: BarSet) -> BarSet:
    """Bottom bars that lie in idle panels alone are shrinkage bars."""
    low, high = extent_of(bars)
    spans = zip(band.line.spans, band.idle, strict=True)
    calculation = any(not idle and low < span.faces[1] and span.faces[0] < high for span, idle in spans)
    return replace(bars, role="shrinkage") if bars.role == "bottom" and not calculation else bars
