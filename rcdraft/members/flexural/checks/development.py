"""Where a beam's bars stop, lap and are anchored: 9.7.3, 9.7.7 and 25.5."""

from __future__ import annotations

import math
from collections.abc import Iterator, Mapping, Sequence
from itertools import product

import numpy as np

from rcdraft.aci318 import anchorage, placing
from rcdraft.checks import Check, Rule
from rcdraft.members.common.fixing import CHORD_ERROR
from rcdraft.members.flexural.checks.bending import critical_sections
from rcdraft.members.flexural.checks.segments import Chain, Segment, laps_of
from rcdraft.members.flexural.checks.shear_strength import SpanShear
from rcdraft.members.flexural.checks.steel import Steel
from rcdraft.structure.line import FACES, SIDES, Face, Span, inward

_EXTENSION = Rule(
    "cutoff-extension", "9.7.3.3", "length",
    "Bars must run {demand} past the point where they are no longer needed, and these run {capacity}.",
    'Stop fewer bars there, or run them further; curtailment = "envelope" finds the place.',
)  # fmt: skip
_CONTINUING = Rule(
    "continuing-bars", "9.7.3.4", "length",
    "The bars that continue need {demand} past the point where the others are no longer needed, and have {capacity}.",
    "Run them further, or stop fewer bars before them.",
)  # fmt: skip
_TENSION_ZONE = Rule(
    "cutoff-shear", "9.7.3.5", "force",
    "Bars stop in a tension zone where Vu is {demand}, and it may be {capacity}.",
    "Use closer stirrups there, or run the bars on out of the tension zone.",
)  # fmt: skip
_INTO_SUPPORT = Rule(
    "bars-into-support", "9.7.3.8.1", "area",
    "{demand} of bottom steel must run 6 in (150 mm) into the support, and {capacity} does.",
    "Run more bars into the support, or make it longer.",
)  # fmt: skip
_BAR_SIZE = Rule(
    "positive-development", "9.7.3.8.3", "length",
    "Where the sagging moment is zero the bottom bars' ld is {demand}, and it may be {capacity}.",
    "Use smaller bottom bars, more of them, or hooks beyond the support's centre.",
)  # fmt: skip
_PAST_INFLECTION = Rule(
    "top-past-inflection", "9.7.3.8.4", "area",
    "{demand} of top steel must run well past the point of inflection, and {capacity} does.",
    "Run a third of the top bars further into the span.",
)  # fmt: skip
_ANCHORAGE = Rule(
    "anchorage", "9.7.3.2", "length",
    "The bars need {demand} to be developed at the face of the support, and have {capacity}.",
    "Use smaller bars or wider spacing, or make the support longer.",
)  # fmt: skip
_LAP = Rule(
    "lap", "25.5.2.1", "length",
    "A class B lap of these bars is {demand}, and they overlap by {capacity}.",
    "Lengthen the lap.",
)  # fmt: skip
_INTEGRITY: dict[Face, Rule] = {
    face: Rule(
        f"integrity-{face}", "9.7.7.1", "area",
        f"A perimeter beam needs {{demand}} of {face} steel that is continuous, passes inside the columns' bars and is"
        " anchored at its ends. It has {capacity}.",
        "Run more bars through, in a size whose hooks fit the end supports; or write perimeter = false.",
    )
    for face in FACES
}  # fmt: skip
_WITHOUT_STIRRUPS = Rule(
    "integrity-bottom", "9.7.7.2", "area",
    "A beam without stirrups needs {demand} of bottom steel continuous and anchored at its ends, and has {capacity}.",
    "Add closed stirrups, or use bars whose hooks fit the end supports.",
)  # fmt: skip
_SAME_PLACE = 25.0


def _cut_offs(steel: Steel, face: Face, side: int) -> dict[float, Segment]:
    """The ends towards `side`, but for those at the ends of the member, with the largest bar at each."""
    line, found = steel.beam.line, dict[float, Segment]()
    limit = line.spans[-side].faces[side] + (0 if line.end_support(side) else inward(side) * steel.tip_zone)
    for chain in steel.of(face):
        segment, x = chain.segments[-side], round(chain.x[side], 1)
        if not segment.beyond[side] and inward(side) * (x - limit) > 0:
            found[x] = max(found.get(x, segment), segment, key=lambda segment: segment.size)
    return found


def _no_longer_needed(
    steel: Steel, face: Face, side: int, end: float, segment: Segment, going_on: np.ndarray
) -> float | None:
    """Looking back from the bar's end, the first place where the bars that go on would not be enough."""
    x, Mu = steel.envelope.x, steel.envelope.moments(face)
    back = inward(side) * (x - end)
    stations = np.flatnonzero((back >= 0) & (back <= 3 * max(steel.beam.h, steel.ld(segment))))[:: inward(side)]
    if not Mu[stations].any():
        return None
    excess = Mu[stations] - steel.strength(face, stations, steel.along[face].area[stations] * going_on).phiMn
    if not (excess > 0).any():
        return None
    if (first := int((excess > 0).argmax())) == 0:
        return end
    return float(np.interp(0.0, excess[first - 1 : first + 1], x[stations[first - 1 : first + 1]]))


def _tension_zone_check(steel: Steel, face: Face, end: float, going_on: np.ndarray, shear: SpanShear) -> Check:
    twice_enough = steel.strength_at(face, end, going_on / 2).phiMn[0] >= steel.envelope.moment_at(face, end)
    Vu = float(steel.envelope.design_shear(shear.span, end, (shear.d, shear.d)))
    allowed = (3 / 4 if twice_enough else 2 / 3) * shear.phiVn[shear.gap_at(end)]
    return _TENSION_ZONE.check(steel.m.units, shear.span.name, Vu, allowed, end)


def cut_off_checks(steel: Steel, shears: Mapping[str, SpanShear]) -> Iterator[Check]:
    line, units = steel.beam.line, steel.m.units
    for face, side in product(FACES, SIDES):
        chains = steel.of(face)
        for end, segment in _cut_offs(steel, face, side).items():
            going_on = np.array([inward(side) * (end - chain.x[side]) > _SAME_PLACE for chain in chains])
            where = line.place(end)
            if (point := _no_longer_needed(steel, face, side, end, segment, going_on)) is not None:
                extension = placing.cutoff_extension(steel.d(face, point), segment.size)
                yield _EXTENSION.check(units, where, extension, abs(end - point), end)
                for chain in (chain for chain, on in zip(chains, going_on, strict=True) if on and chain.at(point)):
                    last = chain.segments[-side]
                    embedded = float(last.embedment(np.array(point), side))
                    yield _CONTINUING.check(units, where, steel.anchorage_length(last, side), embedded, chain.x[side])
            if not line.support_at(end) and steel.envelope.moment_at(face, end) > 0:
                yield _tension_zone_check(steel, face, end, going_on, shears[where])


def _area(chains: Sequence[Chain], x: float) -> float:
    return sum(segment.size.area for chain in chains if (segment := chain.at(x)))


def _zero_moment_checks(steel: Steel, span: Span, side: int, zero: float) -> Iterator[Check]:
    """9.7.3.8.3, at a simple support or a point of inflection."""
    support, line = span.supports[side], steel.beam.line
    assert support is not None
    simple = line.is_simple_end(support)
    x = span.faces[side] if simple else zero
    if not simple and inward(side) * (zero - span.faces[side]) <= 1:
        return
    Mn = float(steel.strength_at("bottom", x).Mn[0])
    lever = Mn / max(steel.envelope.shear_at(support.x + inward(side) * 1e-3 if simple else x), 1.0)
    for chain in steel.of("bottom"):
        if (segment := chain.at(x)) is None or chain.segments[-side].beyond[side]:
            continue
        beyond = inward(side) * ((support.x if simple else x) - chain.x[side])
        if not simple:
            allowed = lever + min(beyond, placing.cutoff_extension(steel.d("bottom", x), segment.size))
        elif chain.segments[-side].hooks[side] and beyond > 0:
            continue
        else:
            allowed = (1.3 if support.kind == "wall" else 1.0) * lever + beyond
        yield _BAR_SIZE.check(steel.m.units, support.name if simple else span.name, steel.ld(segment), allowed, x)


def support_checks(steel: Steel, span: Span, embedded_at_simple_ends: bool = True) -> Iterator[Check]:
    """9.7.3.8, at both ends of a span between supports. A slab's 7.7.3.8.1 names no length at a simple support."""
    line, envelope, units = steel.beam.line, steel.envelope, steel.m.units
    (sagging, peak), zeros = envelope.span_peak(span), envelope.sagging_range(span)
    for side in SIDES:
        support, face = span.supports[side], span.faces[side]
        assert support is not None
        if sagging and zeros:
            share = placing.share_into_support(line.is_simple_end(support))
            deep = face - inward(side) * (placing.support_embedment(steel.m.code) - 1e-3)
            if not embedded_at_simple_ends and line.is_simple_end(support):
                deep = face - inward(side) * min(support.width / 2, abs(deep - face))
            entering = [chain for chain in steel.of("bottom") if chain.at(deep)]
            needed = share * _area(steel.of("bottom"), peak)
            yield _INTO_SUPPORT.check(units, support.name, needed, _area(entering, face), face)
            yield from _zero_moment_checks(steel, span, side, zeros[side])
        over = [chain for chain in steel.of("top") if chain.at(face)]
        inflection = envelope.hogging_end(span, side)
        if over and inflection is not None and envelope.moment_at("top", face) > 0:
            largest = max(segment.size for segment in steel.present("top", face))
            beyond = placing.inflection_extension(steel.d("top", face), largest, span.clear)
            far = float(np.clip(inflection + inward(side) * (beyond - 1e-3), *span.faces))
            there = [
                [segment.size.area for segment in chain.segments if segment.x[0] <= far <= segment.x[1]]
                for chain in over
            ]
            reaching = sum(max(areas, default=0.0) for areas in there)
            yield _PAST_INFLECTION.check(units, support.name, _area(over, face) / 3, reaching, far)


def _embedment(steel: Steel, chain: Chain, side: int, x: float) -> tuple[float, float]:
    segment = chain.segments[-side]
    return steel.anchorage_length(segment, side), float(segment.embedment(np.array(x), side))


def anchorage_checks(steel: Steel) -> Iterator[Check]:
    """At an end that takes moment, the bars that are fully developed must be enough by themselves."""
    line = steel.beam.line
    for face, side in product(FACES, SIDES):
        support, x = line.end_support(side), line.spans[-side].faces[side]
        Mu = float(steel.envelope.moment_at(face, x))
        if not (support and Mu and (support.restrains or face == "top")):
            continue
        chains = steel.of(face)
        lengths = {index: _embedment(steel, chain, side, x) for index, chain in enumerate(chains) if chain.at(x)}
        counted, needed, embedded = np.zeros(len(chains)), 1.0, 0.0
        for index in sorted(lengths, key=lambda index: lengths[index][0] / max(lengths[index][1], 1e-9)):
            counted[index], (needed, embedded) = 1, lengths[index]
            if steel.strength_at(face, x, counted).phiMn[0] >= Mu:
                break
        if lengths:
            yield _ANCHORAGE.check(steel.m.units, support.name, needed, embedded, x)


def lap_checks(steel: Steel) -> Iterator[Check]:
    """25.5.2.2: where sizes differ, the lap of the smaller or the development of the larger."""
    for left, right in laps_of(steel.chains):
        small, large = sorted((left, right), key=lambda segment: (segment.size, -steel.bare_ld(segment)))
        needed = max(anchorage.CLASS_B * steel.bare_ld(small), steel.ld(large))
        middle = (right.x[0] + left.x[1]) / 2
        yield _LAP.check(steel.m.units, steel.beam.line.place(middle), needed, left.x[1] - right.x[0], middle)


def _is_inside_columns(steel: Steel, chain: Chain) -> bool:
    """9.7.7.3"""
    for support in (support for support in steel.beam.line.supports if support.below):
        passing = [segment for segment in chain.segments if segment.x[0] <= support.x <= segment.x[1]]
        edges = (abs(float(segment.y_at(support.x))) + segment.size.radius for segment in passing)
        if min(edges, default=math.inf) > steel.beam.half_opening(support) + CHORD_ERROR:
            return False
        # The cage is symmetrical, so a column that is to one side may be taken to be at +y.
        inner = max(float(segment.y_at(support.x)) - segment.size.radius for segment in passing)
        if (start := steel.beam.opening_start(support)) is not None and inner < start - CHORD_ERROR:
            return False
    return True


def integrity_checks(steel: Steel) -> Iterator[Check]:
    """A beam that is not on the perimeter meets 9.7.7.2 by its closed stirrups, if it has any."""
    line, perimeter = steel.beam.line, steel.beam.problem.perimeter
    if (steel.stirrups.stirrups and not perimeter) or not (spans := line.between_supports):
        return
    ends = spans[0].faces[0], spans[-1].faces[1]
    for face in FACES if perimeter else FACES[:1]:
        chains, rule = steel.of(face), _INTEGRITY[face] if perimeter else _WITHOUT_STIRRUPS
        most = max(_area(chains, x) for _, tension, _, x in critical_sections(steel) if tension == face)
        anchored = []
        for chain in chains:
            lengths = (_embedment(steel, chain, side, ends[side]) for side in SIDES)
            if all(needed <= embedded + 1e-6 for needed, embedded in lengths) and _is_inside_columns(steel, chain):
                anchored.append(min(segment.size.area for segment in chain.segments))
        continuous = sum(anchored) if len(anchored) >= 2 else 0.0
        yield rule.check(steel.m.units, spans[0].name, placing.INTEGRITY_SHARE[face] * most, continuous, ends[0])
