"""The actions on a band of a floor: from strips, the two-way coefficients, or a plate."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import groupby
from typing import Literal

import numpy as np

from rcdraft.aci318 import loads, two_way
from rcdraft.analysis import frame
from rcdraft.analysis.actions import Actions
from rcdraft.analysis.carry_over import joint_factors
from rcdraft.analysis.envelope import Envelope, SpanEnvelope, stations
from rcdraft.analysis.floor_loads import panel_case
from rcdraft.analysis.frame import Frame, spread_load
from rcdraft.analysis.plate.solver import Plate
from rcdraft.analysis.rib_loads import as_uniform
from rcdraft.cage.model import Array
from rcdraft.members.slab.actions.solid_ends import SolidEnds
from rcdraft.members.slab.actions.strip import analyse_strip
from rcdraft.members.slab.problem.strip import Strip
from rcdraft.project.model.slabs import SlabTable
from rcdraft.structure.band import Band, is_restrained, is_two_way, line_of, loaded_width
from rcdraft.structure.floor import Panel
from rcdraft.structure.line import SIDES, Span, inward
from rcdraft.structure.sized_floor import SizedFloor
from rcdraft.units import UNIT_WIDTH

Way = Literal["coefficients", "frame", "two-way coefficients", "mixed", "statics", "plate", "unspanned"]
_CLAMPED_END = 0.057  # of wu times the short span squared: the elastic moment at the short edge of a long panel
_LITTLE_RESTRAINT = 0.6  # an end's hogging over the sagging
_FAR_END_HELD = 1.5  # the most shear that an end moment brings, over that in a span whose far end is free to turn
_Pair = tuple[float, float]


@dataclass(frozen=True, eq=False)
class BandActions:
    """For each panel, `own` has its moments before any edge is shared. `service` is there if one frame spans all,
    and `others` has it for the other ways in which the band's ribs are loaded.
    """

    envelope: Envelope
    own: tuple[SpanEnvelope, ...]
    ways: tuple[Way, ...]
    service: Frame | None = None
    others: tuple[Frame, ...] = ()

    def or_worse(self, other: BandActions) -> BandActions:
        mine, theirs = (replace(self.envelope, spans=one.own) for one in (self, other))
        others = tuple(filter(None, (*self.others, other.service)))
        return replace(
            self, envelope=self.envelope.or_worse(other.envelope), own=mine.or_worse(theirs).spans, others=others
        )

    def with_solid_ends(self, ends: SolidEnds, inertia: float) -> BandActions:
        shared = ends.added_to(Actions(self.envelope, self.service), inertia)
        own = ends.added_to(Actions(replace(self.envelope, spans=self.own), None), inertia)
        others = tuple(
            filter(None, (ends.added_to(Actions(self.envelope, one), inertia).service for one in self.others))
        )
        return replace(self, envelope=shared.envelope, own=own.envelope.spans, service=shared.service, others=others)

    def of_piece(self, piece: slice) -> Envelope:
        """A slab that ends on the same wall as the next takes at its face the moment at the wall's centre."""
        whole, parts = self.envelope, list(self.envelope.spans[piece])
        for side in SIDES:
            part = parts[-side]
            if (support := part.span.supports[side]) and not whole.line.is_end(support):
                outside = inward(side) * (part.x - part.span.faces[side]) <= 1e-3
                peak = 0.0 if support.integral else whole.support_peak(support)[0]
                parts[-side] = replace(part, hogging=np.maximum(part.hogging, peak * outside))
            if support and support.width and whole.method == "plate":
                # Bottom bars are developed at the face; behind it the support takes the moment from them.
                share = (np.abs(part.x - support.face(side)) / support.width).clip(0, 1) ** 2
                parts[-side] = replace(parts[-side], sagging=part.sagging * share)
        return Envelope(line_of([part.span for part in parts]), whole.method, tuple(parts))


def two_way_moments(sized: SizedFloor, panel: Panel, axis: int) -> tuple[float, _Pair]:
    """Sagging, and hogging at each side, per 1000 mm. A discontinuous edge takes a third of the sagging."""
    body, (case, m) = sized.slabs[panel.slab], panel_case(sized, panel)
    short: tuple[two_way.Table, ...] = ("Ca_neg", "Ca_dl", "Ca_ll")
    long: tuple[two_way.Table, ...] = ("Cb_neg", "Cb_dl", "Cb_ll")
    negative, dead, live = (
        two_way.coefficient(table, case, m) * sized.clear(panel, axis) ** 2 * UNIT_WIDTH
        for table in (short if axis == sized.spans_along(panel)[0] else long)
    )
    sagging = loads.factored(dead * body.dead, live * body.live)
    hogging = negative * loads.factored(body.dead, body.live)
    low, high = (hogging if is_restrained(sized, panel, axis, side) else sagging / 3 for side in SIDES)
    return sagging, (low, high)


def _hogging(span: Span, x: Array, ends: _Pair, load: float) -> Array:
    s = (x - span.faces[0]).clip(0, span.clear)
    return np.asarray((ends[0] + (ends[1] - ends[0]) * s / span.clear - load * s * (span.clear - s) / 2).clip(min=0))


def _equivalent_load(span: Span, sagging: float, ends: _Pair) -> float:
    return 8 * (sagging + sum(ends) / 2) / span.clear**2


def _parabolas(span: Span, sagging: float, ends: _Pair, shears: _Pair) -> SpanEnvelope:
    """Through the moments at the faces and the middle. Sagging reaches further towards an end with little restraint."""
    x, load, half = stations(span), _equivalent_load(span, sagging, ends), span.clear / 2
    away = x - span.middle
    near = min(half, math.sqrt(2 * sagging / (load or 1.0)) + span.clear / 20) or half
    reach = np.where(away < 0, *(half if end <= sagging * _LITTLE_RESTRAINT else near for end in ends))
    shear = np.interp(x, [span.faces[0], span.middle, span.faces[1]], [shears[0], max(shears) / 8, shears[1]])
    return SpanEnvelope(span, x, sagging * (1 - (away / reach) ** 2).clip(min=0), _hogging(span, x, ends, load), shear)


def _from_face(part: SpanEnvelope, side: int) -> Array:
    return np.asarray((inward(side) * (part.x - part.span.faces[side])).clip(min=0))


def _tail(part: SpanEnvelope, side: int, moment: float, length: float) -> SpanEnvelope:
    """With hogging from one face that dies out over `length`. A span that has shear takes that of the moment too."""
    away = _from_face(part, side)
    tail = moment * (1 - away / min(length, 0.9 * part.span.clear)).clip(min=0)
    more = max(0.0, moment - _at_face(part, side)) / part.span.clear * part.shear.any()
    return replace(part, hogging=np.maximum(part.hogging, tail), shear=part.shear + more * (away < part.span.clear / 2))


def _at_face(part: SpanEnvelope, side: int) -> float:
    return float(np.interp(part.span.faces[side], part.x, part.hogging))


class _ByPanels:
    def __init__(self, sized: SizedFloor, band: Band) -> None:
        self.sized, self.band, self.spans = sized, band, band.line.spans

    def _beyond(self, index: int, side: int) -> int | None:
        other = index - inward(side)
        return other if 0 <= other < len(self.spans) else None

    def _wu(self, index: int) -> float:
        return loads.factored(*spread_load(self.spans[index]))

    def _short_span(self, index: int) -> float:
        return self.sized.clear(self.band.panels[index], self.sized.spans_along(self.band.panels[index])[0])

    def _unspanned(self, index: int) -> SpanEnvelope:
        span, x = self.spans[index], stations(self.spans[index])
        part, short = SpanEnvelope(span, x, *np.zeros((3, len(x)))), self._short_span(index)
        for side in (side for side in SIDES if self._beyond(index, side) is not None):
            part = _tail(part, side, _CLAMPED_END * self._wu(index) * short**2, min(short / 4, span.clear / 3))
        return part

    def _cantilever(self, index: int) -> SpanEnvelope:
        span = self.spans[index]
        if span.points or len(span.spread) > 1:
            low, high = (support and replace(support, kind="fixed") for support in span.supports)
            (part,) = frame.solve(line_of([replace(span, supports=(low, high))]), 1.0).envelope().spans
            return replace(part, span=span)
        x = stations(span)
        arm = np.abs(x - span.x[span.supports.index(None)])
        return SpanEnvelope(span, x, 0 * x, self._wu(index) * arm**2 / 2, self._wu(index) * arm)

    def _two_way(self, index: int) -> SpanEnvelope:
        """Shear peaks at the middle of each edge, which carries half the short span; more where it is continuous."""
        panel, span, axis = self.band.panels[index], self.spans[index], self.band.axis
        part = _parabolas(span, *two_way_moments(self.sized, panel, axis), (0.0, 0.0))
        wu, half = self._wu(index), self._short_span(index) / 2
        shear = np.full(len(part.x), wu * half / 8)
        for side in SIDES:
            factor = loads.FIRST_INTERIOR_SHEAR if self.sized.is_continuous(panel, axis, side) else 1.0
            shear = np.maximum(shear, wu * (factor * half - _from_face(part, side)))
        return replace(part, shear=shear)

    def _mixed(self, index: int) -> SpanEnvelope:
        """Table 6.5.2 for an end or an interior span, on its own clear span."""
        span, count = self.spans[index], len(self.band.line.between_supports)
        beyond = [self._beyond(index, side) for side in SIDES]
        held = [n is not None and not self.spans[n].is_overhang for n in beyond]
        outer: loads.EndRestraint | None = None
        if not all(held):
            support = span.supports[held.index(False)]
            outer = "spandrel" if support and support.integral else "unrestrained"
        load = self._wu(index) * span.clear
        inner = loads.interior_negative_coefficient(count, bool(outer))
        low, high = (
            (loads.exterior_negative_coefficient(outer) if outer and not on else inner) * load * span.clear
            for on in held
        )
        left, right = (load / 2 * (loads.FIRST_INTERIOR_SHEAR if outer and on else 1) for on in held)
        return _parabolas(span, loads.positive_coefficient(outer) * load * span.clear, (low, high), (left, right))

    def alone(self, index: int) -> tuple[SpanEnvelope, Way]:
        if self.band.idle[index]:
            return self._unspanned(index), "unspanned"
        if self.spans[index].is_overhang:
            return self._cantilever(index), "statics"
        if is_two_way(self.sized, self.band.panels[index]):
            return self._two_way(index), "two-way coefficients"
        return self._mixed(index), "mixed"

    def restrained(self, index: int, part: SpanEnvelope) -> SpanEnvelope:
        """A strip is analysed as if it ended at a panel that spans the other way, which yet restrains it."""
        if part.span.is_overhang:
            return part
        for side in SIDES:
            if (other := self._beyond(index, side)) is not None and self.band.idle[other]:
                part = _tail(part, side, self._wu(index) * part.span.clear**2 / 12, part.span.clear / 4.5)
        return part

    def shared(self, index: int, own: list[SpanEnvelope], way: Way) -> SpanEnvelope:
        """With the greater moment of each edge, and the hogging and shear that it brings into the span."""
        part, span = own[index], self.spans[index]
        mine = _at_face(part, 0), _at_face(part, 1)
        others = [self._beyond(index, side) for side in SIDES]
        theirs = [0.0 if n is None else _at_face(own[n], 1 - side) for side, n in enumerate(others)]
        if span.is_overhang:
            return part
        if way not in ("mixed", "two-way coefficients"):
            for side, n in enumerate(others):
                if n is not None and (self.band.idle[n] or way == "unspanned") and theirs[side] > mine[side]:
                    overhang = self.spans[n].clear if self.spans[n].is_overhang else 0.0
                    length = max(self._short_span(index) / (2 if overhang else 4), overhang)
                    part = _tail(part, side, theirs[side], length)
            return part
        ends = max(mine[0], theirs[0]), max(mine[1], theirs[1])
        load = _equivalent_load(span, part.sagging.max(), mine)
        hogging = _hogging(span, part.x, ends, load)
        # With no live load of its own, a span that its neighbours bend hogs further.
        driven = [n is not None and (way == "mixed" or self.spans[n].is_overhang) for n in others]
        if any(driven) and self._wu(index):
            dead = load * loads.GRAVITY_COMBINATIONS[-1][0] * spread_load(span)[0] / self._wu(index)
            hogging = np.maximum(hogging, _hogging(span, part.x, (theirs[0] * driven[0], theirs[1] * driven[1]), dead))
        more = [(ends[side] - mine[side]) / span.clear for side in SIDES]
        return replace(part, hogging=hogging, shear=part.shear + np.where(part.x < span.middle, *more))


def by_panels(sized: SizedFloor, band: Band, strip: Strip, method: str | None) -> BandActions:
    """One-way panels in a row are a continuous strip, unless a two-way panel is among them. Raises InputError."""
    panels, service = _ByPanels(sized, band), None
    own: list[SpanEnvelope] = []
    ways: list[Way] = []
    for idle, group in groupby(range(len(band.panels)), lambda n: band.idle[n]):
        run = list(group)
        line = line_of([band.line.spans[n] for n in run])
        if idle or not line.between_supports or any(is_two_way(sized, band.panels[n]) for n in run):
            for part, way in map(panels.alone, run):
                own.append(part)
                ways.append(way)
            continue
        actions, _ = analyse_strip(replace(strip, problem=replace(strip.problem, line=line)), method)
        own += map(panels.restrained, run, actions.envelope.spans)
        ways += ["frame" if actions.envelope.method == "frame" else "coefficients"] * len(run)
        service = actions.service if len(run) == len(band.panels) else None
    parts = tuple(panels.shared(index, own, way) for index, way in enumerate(ways))
    return BandActions(Envelope(band.line, "coefficients", parts), tuple(own), tuple(ways), service)


def carried_over(sized: SizedFloor, tables: Sequence[SlabTable], band: Band, actions: BandActions) -> BandActions:
    """With the hogging and shear from slab of the other kind beyond an end. Sagging takes no credit for it."""
    parts, on_dead = list(actions.envelope.spans), loads.GRAVITY_COMBINATIONS[-1][0]
    for side, onward in enumerate(band.onward):
        if not onward or (part := parts[-side]).span.is_overhang:
            continue
        panels, width = (band.panels[-side], onward.panel), loaded_width(tables[band.panels[-side].slab].ribs)
        own, other = (as_uniform(sized, tables, panel, band.axis) for panel in panels)
        factors, bare = joint_factors(sized, tables, panels, band.axis), sized.slabs[panels[0].slab]
        full, hogging = loads.factored(own.dead, own.live), part.hogging
        # With live load on its own span, and without. Only part of a two-way panel's load spans this way.
        for load in (full, on_dead * own.dead, on_dead * bare.dead):
            moment = (factors[0] * load + factors[1] * loads.factored(other.dead, other.live)) * width
            ends = (moment, _at_face(part, 1 - side) * load / (full or 1.0))
            along = min(load, loads.factored(bare.dead, bare.live)) * width / (2 if is_two_way(sized, panels[0]) else 1)
            hogging = np.maximum(hogging, _hogging(part.span, part.x, (ends[side], ends[1 - side]), along))
        more = _at_face(replace(part, hogging=hogging), side) / part.span.clear
        more *= _FAR_END_HELD if len(band.line.between_supports) > 1 else 1.0
        shear = part.shear + more * (_from_face(part, side) < 0.75 * part.span.clear)
        parts[-side] = replace(part, hogging=hogging, shear=shear)
    return replace(actions, envelope=replace(actions.envelope, spans=tuple(parts))) if any(band.onward) else actions


def by_plate(plate: Plate, band: Band, edge_zone: float) -> BandActions:
    """At a free edge the plate's twist and shear turn along the edge, so they fade across `edge_zone`."""
    low, high = (plate.sized.floor.grid.lines[1 - band.axis][row] for row in band.rows)
    envelope = plate.envelope(band.line, band.axis, (low, high))
    parts = list(envelope.spans)
    for side in SIDES:
        support, part = band.line.end_support(side), parts[-side]
        if not (support and support.width):
            share = (2 * np.abs(part.x - band.line.end(side)) / edge_zone - 1).clip(0, 1)
            parts[-side] = SpanEnvelope(
                part.span, part.x, part.sagging * share, part.hogging * share, part.shear * share
            )
    way: Way = "plate"
    return BandActions(replace(envelope, spans=tuple(parts)), tuple(parts), (way,) * len(parts))
