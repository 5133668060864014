"""Torsion, measured on a beam's closed stirrups, its side bars, and what bending leaves free of its main bars."""

from __future__ import annotations

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

import numpy as np

from rcdraft.aci318 import anchorage, shear, torsion
from rcdraft.cage.model import Array, BarSet, Cage
from rcdraft.checks import Check, Rule
from rcdraft.members.flexural.checks.segments import Segment, chained, laps_of, segments_of
from rcdraft.members.flexural.checks.shear_strength import SpanShear
from rcdraft.members.flexural.checks.steel import Steel
from rcdraft.members.flexural.checks.stirrups import Stirrup
from rcdraft.structure.line import FACES, SIDES, Face, Span

_SECTION = Rule(
    "torsion-section", "22.7.7.1", "stress",
    "Shear and torsion together stress the web to {demand}, and may to {capacity}.",
    "Make the beam wider or deeper.",
)  # fmt: skip
_STIRRUPS = Rule(
    "torsion", "22.7.6.1", "moment",
    "Tu is {demand}, and what shear leaves free of the closed stirrups gives {capacity}.",
    "Use closer or larger stirrups, or make the beam wider or deeper.",
)  # fmt: skip
_SPACING = Rule(
    "torsion-stirrups", "9.7.6.3.3", "length",
    "Where the beam is twisted, closed stirrups are {demand} apart, and may be {capacity}.",
    "Use closer or larger stirrups.",
)  # fmt: skip
_LONG_STEEL = Rule(
    "torsion-steel", "22.7.6.1", "area",
    "Torsion needs {demand} of long steel. The side bars, and what bending leaves free in both faces, give {capacity}.",
    "Add side bars, or top and bottom bars.",
)  # fmt: skip
_LEAST_STEEL = Rule(
    "least-torsion-steel", "9.6.4.3", "area",
    "The least long steel for torsion is {demand}, and there is {capacity} beyond what bending needs.",
    "Add side bars, or top and bottom bars.",
)  # fmt: skip
_ROUND = Rule(
    "torsion-bar-spacing", "9.7.5.1", "length",
    "Round the stirrups, long bars are up to {demand} apart, and may be {capacity}.",
    "Add side bars, or run more top and bottom bars through.",
)  # fmt: skip
_BAR_SIZE = Rule(
    "torsion-bar-size", "9.7.5.2", "length",
    "Long bars for torsion must be {demand} thick, and the thinnest is {capacity}.",
    "Use larger bars, or closer stirrups.",
)  # fmt: skip
_ANCHORAGE = Rule(
    "torsion-anchorage", "9.7.5.4", "length",
    "Side bars need {demand} beyond the support's face, and have {capacity}.",
    "Make the support longer, or the beam wider.",
)  # fmt: skip
_LAP = Rule(
    "torsion-lap", "25.5.2.1", "length",
    "A class B lap of the side bars is {demand}, and they overlap by {capacity}.",
    "Lengthen the lap.",
)  # fmt: skip
_AT_THE_STIRRUP = 25.0  # a bar that is no further in than this from the outermost of its side or face lies at it


def outline_of(stirrup: Stirrup) -> torsion.Outline:
    return torsion.Outline.of_rectangle(stirrup.legs[-1] - stirrup.legs[0], stirrup.z[1] - stirrup.z[0])


def _is_closed(bars: BarSet) -> bool:
    """25.7.1.6: it goes all the way round, and ends in two hooks of 135°."""
    legs = np.diff(np.array(bars.path), axis=0)
    legs /= np.linalg.norm(legs, axis=1)[:, None]
    turns = np.degrees(np.arccos((legs[1:] * legs[:-1]).sum(axis=1).clip(-1, 1)))
    return len(turns) >= 5 and bool(min(turns[0], turns[-1]) > 134)


@dataclass(frozen=True, eq=False)
class SpanTorsion:
    """`Tu` and the rest have a value for each gap of `shear`. `hoop` is the span's usual one."""

    shear: SpanShear
    hoop: torsion.Outline
    Tu: Array
    reinforced: np.ndarray
    Aoh: Array
    leg: Array
    At_s: Array
    phiTn: Array
    widest: Array


class TorsionSteel:
    def __init__(self, steel: Steel, cage: Cage, phiMn: Mapping[Face, Array], shears: Mapping[str, SpanShear]) -> None:
        self.steel, self.beam, self.m, self.phiMn = steel, steel.beam, steel.m, phiMn
        # A line of side bars belongs to no face, so all are read as of one.
        self.sides = [one for bars in cage.with_role("torsion") for one in segments_of(self.m.code, bars, math.inf)]
        self.chains = chained(self.sides)
        self._closed = {
            (round(bars.path[0][0] + offset[0]), round(float(bars.line[:, 1].max())))
            for bars in cage.with_role("stirrup")
            if self.beam.torsion.twisted and _is_closed(bars)
            for offset in bars.offsets
        }
        self.spans = [self._of_span(shears[span.name]) for span in self.beam.torsion.twisted]

    def _of_span(self, found: SpanShear) -> SpanTorsion:
        span, m, twist = found.span, self.m, self.beam.torsion
        x = np.unique(np.concatenate([found.bounds, self.steel.envelope.of(span).x.clip(*span.faces)]))
        edges = np.searchsorted(x, found.bounds)

        def in_gaps(values: np.ndarray) -> np.ndarray:
            return np.asarray(np.maximum(np.maximum.reduceat(values, edges[:-1]), values[edges[1:]]))

        stirrups = self.steel.stirrups.between(*span.faces)
        hoops = [outline_of(one) for one in stirrups] or [torsion.Outline.of_rectangle(self.beam.b, self.beam.h)]
        legs = [one.size.area * ((round(one.x), round(one.legs[-1])) in self._closed) for one in stirrups]
        rows = np.array([(hoop.area, hoop.perimeter, leg) for hoop, leg in zip(hoops, legs or [0.0], strict=True)])
        Aoh, ph, leg = (np.minimum([rows[0], *rows], [*rows, rows[-1]]) if stirrups else rows).T
        spacing = found.spacing.clip(min=1)
        for_shear = (found.Vu - found.phiVc).clip(min=0) / (shear.PHI_SHEAR * m.fyt_for_shear * found.d)
        At_s = np.minimum(leg / spacing, (found.Av / spacing - for_shear) / 2).clip(min=0)
        return SpanTorsion(
            found,
            max(hoops, key=lambda hoop: hoop.area),
            in_gaps(twist.designed(span, x)),
            twist.is_reinforced(span, (found.bounds[1:] + found.bounds[:-1]) / 2),
            Aoh,
            leg,
            At_s,
            At_s / torsion.stirrups_needed(m, np.ones(len(Aoh)), Aoh),
            np.minimum(torsion.stirrup_spacing(m.code, ph), 2 * leg / shear.least_stirrups(m, self.beam.b)),
        )

    def _bare_ld(self, bar: Segment) -> float:
        cover, top_cast = self.beam.b / 2 - abs(bar.y) - bar.size.radius, anchorage.is_top_cast(self.m.code, bar.level)
        return anchorage.least_ld(
            self.m, bar.size, top_cast, cover, self._apart(bar) - bar.size.diameter, stirrups=True
        )

    def _apart(self, bar: Segment) -> float:
        others = (one for chain in self.chains if bar not in chain.segments for one in chain.segments)
        beside = (one for one in others if one.x[0] < bar.x[1] and bar.x[0] < one.x[1])
        return min((math.hypot(one.y - bar.y, one.level - bar.level) for one in beside), default=math.inf)

    def _anchorage(self, bar: Segment, side: int) -> float:
        """No tie is counted on to confine a hook."""
        ld, (x, z) = anchorage.at_least_minimum(self.m.code, self._bare_ld(bar)), bar.tips[side]
        if not bar.hooks[side]:
            return ld
        return min(ld, self.beam.hook_length(side, bar.size, (x, bar.ys[-side], z), self._apart(bar), math.inf))

    def side_steel(self, x: Array) -> Array:
        """As far as it is developed."""
        area = np.zeros(len(x))
        for chain in self.chains:
            shares = (
                np.minimum(*(bar.embedment(x, side) / self._anchorage(bar, side) for side in SIDES)).clip(0, 1)
                for bar in chain.segments
            )
            area += min(bar.size.area for bar in chain.segments) * sum(shares, np.zeros(len(x))).clip(max=1)
        return area

    @cached_property
    def _free(self) -> Array:
        """Of each face at each station. No credit is taken for the compression of bending (9.5.4.5)."""
        steel = self.steel
        unused = ((1 - steel.envelope.moments(face) / self.phiMn[face].clip(min=1e-9)).clip(min=0) for face in FACES)
        return np.array([steel.along[f].developed.sum(axis=1) * share for f, share in zip(FACES, unused, strict=True)])

    def _stations(self, span: Span) -> np.ndarray:
        """Between the faces. A torque enters a free end over the depth of the beam."""
        x, low, high = self.steel.envelope.x, *span.faces
        low, high = low + self.beam.h * (not span.supports[0]), high - self.beam.h * (not span.supports[1])
        return np.flatnonzero((x >= min(low, span.faces[1]) - 1e-3) & (x <= max(high, span.faces[0]) + 1e-3))

    def long_steel(self, found: SpanTorsion) -> Iterator[tuple[Rule, Array, Array, Array]]:
        """Places, what each needs, and what the main bars give there.

        Torsion pulls at the section's centre, so the face that has less to spare rules both.
        """
        span, twist = found.shear.span, self.beam.torsion
        at = self._stations(span)
        at = at[twist.designed(span, self.steel.envelope.x[at]) > 0]
        if len(at):
            x, free = self.steel.envelope.x[at], self._free[:, at]
            Tu = twist.designed(span, x)
            yield _LONG_STEEL, x, torsion.long_steel(self.m, Tu, found.hoop), 2 * free.min(axis=0)
            least = torsion.least_long_steel(self.m, Tu, self.beam.b, twist.concrete, found.hoop)
            yield _LEAST_STEEL, x, least, free.sum(axis=0)

    def wanted_at_the_sides(self) -> float:
        """The area of side bars, on both sides together, that makes up what the main bars lack."""
        lacking = (needed - free for found in self.spans for _, _, needed, free in self.long_steel(found))
        return max([0.0, *(float(one.max()) for one in lacking)])

    def _widest_gap(self, x: float) -> float:
        main = {face: self.steel.present(face, x) for face in FACES}
        if not all(main.values()):
            return self.beam.h
        gaps = []
        for face, bars in main.items():
            outermost = min(self.steel.from_face(face, bar) for bar in bars) + _AT_THE_STIRRUP
            gaps += np.diff(sorted(bar.y for bar in bars if self.steel.from_face(face, bar) < outermost)).tolist()
        for way in (-1, 1):
            levels = [bar.level for chain in self.chains if (bar := chain.at(x)) and way * bar.y > 0]
            for bars in main.values():
                edge = max(way * bar.y for bar in bars) - _AT_THE_STIRRUP
                levels += [bar.level for bar in bars if way * bar.y > edge]
            gaps += [b - a for a, b in pairwise(sorted(levels))]
        return float(max(gaps))

    def _placing_checks(self, found: SpanTorsion) -> Iterator[Check]:
        span, units, bars = found.shear.span, self.m.units, (*self.steel.segments, *self.sides)
        x = self.steel.envelope.x[self._stations(span)]
        x = x[self.beam.torsion.is_reinforced(span, x)]
        ends = np.sort([end for bar in bars for end in bar.x])
        for at in x[np.unique(np.searchsorted(ends, x), return_index=True)[1]].tolist():
            yield _ROUND.check(units, span.name, self._widest_gap(at), torsion.widest_spacing(self.m.code), at)
            least = torsion.least_bar_diameter(self.m.code, float(found.shear.spacing[found.shear.gap_at(at)]))
            thinnest = min((bar.size.diameter for bar in bars if bar.x[0] <= at <= bar.x[1]), default=0.0)
            yield _BAR_SIZE.check(units, span.name, least, thinnest, at)
        for side, support in enumerate(span.supports):
            face = np.array(span.faces[side])
            for chain in self.chains if support and found.Tu[-side] else ():
                if support and chain.x[0] < span.middle < chain.x[1]:
                    last = chain.segments[-side]
                    embedded = max(0.0, float(last.embedment(face, side)))
                    yield _ANCHORAGE.check(units, support.name, self._anchorage(last, side), embedded, float(face))

    def checks(self) -> Iterator[Check]:
        for found in self.spans:
            gaps, name = found.shear, found.shear.span.name
            middles, twisted = (gaps.bounds[1:] + gaps.bounds[:-1]) / 2, found.Tu > 0
            stress = torsion.web_stress(gaps.Vu, found.Tu, self.beam.b, gaps.d, found.hoop)
            rows = [
                (_SECTION, middles, stress * twisted, np.full(len(stress), torsion.greatest_web_stress(self.m))),
                (_STIRRUPS, middles, found.Tu, found.phiTn),
                (_SPACING, middles, gaps.spacing * found.reinforced, found.widest),
                *((rule, x, needed, free + self.side_steel(x)) for rule, x, needed, free in self.long_steel(found)),
            ]
            for rule, x, demand, capacity in rows:
                worst = (demand / capacity.clip(min=1e-9)).argmax()
                yield rule.check(self.m.units, name, demand[worst], capacity[worst], x[worst])
            yield from self._placing_checks(found)
        for left, right in laps_of(self.chains):
            needed = anchorage.at_least_minimum(self.m.code, anchorage.CLASS_B * self._bare_ld(left))
            yield _LAP.check(self.m.units, self.beam.line.place(left.x[1]), needed, left.x[1] - right.x[0], left.x[1])
