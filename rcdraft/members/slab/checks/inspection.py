"""Every check of a slab's strip or rib, measured on its cage."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

import numpy as np

from rcdraft.aci318 import flexure, placing
from rcdraft.analysis.actions import Actions
from rcdraft.cage.model import Array, BarSet, Cage
from rcdraft.checks import Check, Rule, worst_of_each
from rcdraft.members.common import fixing
from rcdraft.members.common.verdict import Verdict
from rcdraft.members.flexural.checks import bending, calculation, development
from rcdraft.members.flexural.checks.deflection import deflection_checks
from rcdraft.members.flexural.checks.sections import sections_of
from rcdraft.members.flexural.checks.segments import laps_of
from rcdraft.members.flexural.checks.shear_strength import SpanShear
from rcdraft.members.slab.checks import ribs
from rcdraft.members.slab.checks.calculation import PER_WIDTH, section_steps
from rcdraft.members.slab.checks.cross_bars import cross_checks
from rcdraft.members.slab.checks.steel import StripSteel, places_of
from rcdraft.members.slab.problem.strip import Strip
from rcdraft.structure.line import FACES, Face, Span, inward

_SHEAR = Rule(
    "shear", "9.5.1.1", "force", "Vu is {demand}, and the concrete gives {capacity}.", "Make the slab thicker."
)
_SHEAR_WITH_STIRRUPS = replace(_SHEAR, statement="Vu is {demand}, and concrete and stirrups give {capacity}.")
_LEAST = Rule(
    "least-steel", "7.6.1.1", "area", "The least steel is {demand}, and there is {capacity}.", "Use closer bars."
)
_STRAIN = Rule(
    "ductility", "9.3.3.1", "number",
    "The steel's strain at failure must be at least {demand}, and it is {capacity}.", "Make the slab thicker.",
)  # fmt: skip
_SPACING = Rule("bar-spacing", "7.7.2", "length", "Bars are {demand} apart, and may be {capacity}.", "Use closer bars.")
_CLEAR = Rule(
    "clear-spacing", "25.2.1", "length",
    "Bars need {demand} between them, and have {capacity}.", "Use fewer bars of a larger size, or wider ribs.",
)  # fmt: skip
_LAP_OFFSET = Rule(
    "lap-offset", "25.5.1.3", "length",
    "Lapped bars lie {demand} to the side of each other, and may lie {capacity}.", "Give both sets the same spacing.",
)  # fmt: skip
_CONTINUOUS = Rule(
    "integrity", "7.7.7", "area",
    "{demand} of bottom steel must be continuous and developed at the supports, and {capacity} is.",
    "Use smaller bottom bars, or make the end supports wider.",
)  # fmt: skip
_ANCHORED = replace(
    _CONTINUOUS, measure="length",
    statement="The continuous bottom bars need {demand} to develop fy at the face of the support, and have {capacity}.",
)  # fmt: skip
# The remedies of the checks that a slab shares with a beam.
_REWORDED = {
    "beam deeper": "slab thicker",
    '; curtailment = "envelope" finds the place': "",
    "Use closer stirrups there, or run": "Run",
}


def _is_solid(cage: Cage, x: Array) -> np.ndarray:
    solid = np.ones(len(x), bool)
    for low, high in {block.extent(0) for block in cage.solids if block.material == "filler"}:
        solid &= (x < low - 1e-6) | (x > high + 1e-6)
    return solid


def _span_shear(steel: StripSteel, cage: Cage, span: Span) -> SpanShear:
    """At each station, with the bars of the face that has the greater moment there."""
    strip, envelope = steel.strip, steel.envelope
    at = np.flatnonzero((envelope.x >= span.faces[0] - 1e-6) & (envelope.x <= span.faces[1] + 1e-6))
    depths = [d for face in FACES for x in (*span.faces, span.middle) if (d := steel.d(face, x))]
    d = min(depths, default=strip.h / 2)
    x = envelope.x[at]
    critical, hogs = envelope.critical_places(span, x, d)
    top, bottom = (np.interp(critical, envelope.x, steel.along[face].area.sum(axis=1)) for face in ("top", "bottom"))
    cases = list(zip(np.where(hogs, top, bottom).tolist(), _is_solid(cage, x).tolist(), strict=True))
    strengths = {case: strip.shear_strength(case[0], d, case[1]) for case in set(cases)}
    phiVc = np.array([strengths[case] for case in cases])
    Vu = envelope.design_shear(span, x, (d, d), hung_ends=False)
    bounds, none = np.concatenate([x[:1], (x[1:] + x[:-1]) / 2, x[-1:]]), np.zeros(len(x))
    return ribs.with_stirrups(strip, cage, SpanShear(span, d, bounds, none + np.inf, none, none, Vu, phiVc, phiVc), x)


def _section_checks(steel: StripSteel) -> Iterator[Check]:
    strip, m, units = steel.strip, steel.m, steel.m.units
    for where, face, Mu, x in bending.critical_sections(steel):
        if not Mu or not (segments := steel.present(face, x)):
            continue
        strain = steel.strength_at(face, x).tensile_strain[0]
        yield _STRAIN.check(units, where, flexure.least_beam_strain(m), strain, x)
        if strip.ribs:
            continue
        yield _LEAST.check(units, where, strip.shrinkage_steel, sum(segment.size.area for segment in segments), x)
        cover = min(steel.from_face(face, segment) - segment.size.radius for segment in segments)
        spacing = _widest(steel.across(face, x), 2 * max(bars.size.diameter for bars in steel.sets), strip.width)
        yield _SPACING.check(units, where, spacing, strip.greatest_spacing(cover), x)
    for bars in (bars for bars in steel.sets if bars.count > 1):
        clear = float(np.diff(places_of(bars, 1)).min()) - bars.size.diameter
        where = strip.line.place(float(bars.line[:, 0].mean()))
        yield _CLEAR.check(units, where, placing.clear_spacing(m, bars.size), clear)


def _widest(places: Array, set_aside: float, width: float) -> float:
    """The spacing. One bar may be `set_aside` from its place, to pass another, without changing it."""
    gaps = np.diff(places)
    if not len(gaps):
        return width / 2
    return max(float(gaps.max()) - set_aside, min(float(gaps.mean()), float(np.median(gaps))))


def _lap_offset_checks(steel: StripSteel) -> Iterator[Check]:
    """Every bar needs a partner; where no moment crosses the lap, the quarter that 7.7.7 keeps continuous."""
    for left, right in laps_of(steel.chains):
        few, many = sorted((places_of(steel.set_of[segment], 1) for segment in (left, right)), key=len)
        middle, offsets = (right.x[0] + left.x[1]) / 2, np.sort(np.abs(few[:, None] - many).min(axis=1))
        stressed = steel.envelope.moment_at(left.face, middle) > 0
        offset = offsets[-1 if stressed else min(len(few) - 1, len(many) // 4)]
        allowed = min((left.x[1] - right.x[0]) / 5, steel.m.code.length(6, 150))
        yield _LAP_OFFSET.check(steel.m.units, steel.strip.line.place(middle), offset, allowed, middle)


def _integrity_checks(steel: StripSteel) -> Iterator[Check]:
    """A quarter of a slab's bottom steel (318-19 only), or one bar of a rib.

    At an outer support it must develop fy, so a bar that falls short counts for nothing (25.4.10.2).
    """
    strip = steel.strip
    for span in filter(strip.needs_integrity, strip.line.spans):
        segments = steel.present("bottom", span.middle)
        needed = sum(segment.size.area for segment in segments) / 4
        if strip.ribs:
            needed = min((steel.set_of[segment].size.area for segment in segments), default=1.0)
        rule = replace(_CONTINUOUS, clause="9.8.1.6") if strip.ribs else _CONTINUOUS
        for side, (x, support) in enumerate(zip(span.faces, span.supports, strict=True)):
            found, where = steel.in_tension("bottom", np.array([x])), support.name if support else span.name
            if support != strip.line.supports[-side]:
                yield rule.check(steel.m.units, where, needed, float(found.developed.sum()), x)
                continue
            ends = [
                (chain.segments[-side], area) for chain, area in zip(found.chains, found.area[0], strict=True) if area
            ]
            lengths = [
                (steel.anchorage_length(segment, side), float(segment.embedment(np.array(x), side)))
                for segment, _ in ends
            ]
            anchored = sum(area for (_, area), (ld, has) in zip(ends, lengths, strict=True) if ld <= has + 1e-6)
            if anchored < needed * (1 - 1e-6) <= found.area.sum():
                short = max(lengths, key=lambda pair: pair[0] - pair[1])
                yield replace(_ANCHORED, clause=rule.clause).check(steel.m.units, where, *short, x)
            else:
                yield rule.check(steel.m.units, where, needed, anchored, x)


def _checks(
    steel: StripSteel, actions: Actions, cage: Cage, phiMn: Mapping[Face, Array], shears: Mapping[str, SpanShear]
) -> Iterator[Check]:
    strip, line, units = steel.strip, steel.strip.line, steel.m.units
    for face in FACES:
        yield from bending.strength_checks(steel, face, phiMn[face])
        if strip.ribs:
            yield from bending.least_steel_checks(steel, face)
    yield from _section_checks(steel)
    for name, found in shears.items():
        worst = int((found.Vu / found.phiVn.clip(min=1e-9)).argmax())
        rule = _SHEAR_WITH_STIRRUPS if found.Av[worst] else _SHEAR
        yield rule.check(units, name, found.Vu[worst], found.phiVn[worst], found.bounds[worst])
        yield from ribs.spacing_checks(strip, found)
    yield from ribs.anchorage_checks(strip, cage)
    yield from development.cut_off_checks(steel, shears)
    for span in line.between_supports:
        yield from development.support_checks(steel, span, embedded_at_simple_ends=bool(strip.ribs))
    yield from development.anchorage_checks(steel)
    yield from development.lap_checks(steel)
    yield from _lap_offset_checks(steel)
    yield from _integrity_checks(steel)
    if strip.options.cross_bars:
        yield from cross_checks(strip, actions, cage)
    yield from deflection_checks(steel, actions, strip.options.deflection_limit, solid_slab=not strip.ribs)
    yield fixing.LEAST_COVER.check(units, "slab", strip.least_cover, strip.cover)


def _fixing_checks(strip: Strip, cage: Cage) -> Iterator[Check]:
    line, units = strip.line, strip.materials.units

    def cover(bars: BarSet) -> float:
        specified = strip.topping_cover if bars.role == "shrinkage" else strip.cover
        return fixing.needed_cover(strip.materials, specified, bars)

    def locate(point: Sequence[float]) -> tuple[str, float]:
        return line.place(point[0]), point[0]

    yield from fixing.fixing_checks(cage, units, cover, strip.problem.practice.stock_length, locate, "slab")


def _for_a_slab(strip: Strip, check: Check) -> Check:
    """Chapter 7 numbers these clauses as chapter 9 does; a solid slab's values are per unit width."""
    message = check.message
    for of_a_beam, of_a_slab in _REWORDED.items():
        message = message.replace(of_a_beam, of_a_slab)
    if strip.ribs:
        return replace(check, message=message)
    if measure := PER_WIDTH.get(check.measure):
        show = strip.materials.units.show
        # Both figures are marked first, the longer before the shorter, since one may be a part of the other.
        marks = {"\0": check.demand, "\1": check.capacity}
        for mark, value in sorted(marks.items(), key=lambda pair: -len(show(pair[1], check.measure))):
            message = message.replace(show(value, check.measure), mark, 1)
        for mark, value in marks.items():
            message = message.replace(mark, show(value, measure))
    clause = "7" + check.clause[1:] if check.clause.startswith("9.") else check.clause
    return replace(check, message=message, clause=clause, measure=measure or check.measure)


def verify_strip(strip: Strip, actions: Actions, cage: Cage, alone: bool = True) -> Verdict:
    """The cage is in the strip's frame. Deflection is checked only if `actions` has service loads.

    Cover and clashes are left to the caller if the strip is not `alone`, but part of a floor.
    """
    steel = StripSteel(strip, actions.envelope, cage)
    phiMn = {face: bending.developed_strength(steel, face) for face in FACES}
    shears = {span.name: _span_shear(steel, cage, span) for span in strip.line.spans}
    sections = sections_of(steel, phiMn, shears)
    for support in strip.line.supports if cage.with_role("stirrup") else ():
        sides = [(shears[span.name], side - 1) for side, span in enumerate(strip.line.beside(support)) if span]
        critical = ((s, s.gap_at(s.span.faces[end] + inward(-end) * s.d)) for s, end in sides)
        sections[support.name]["phiVn"] = max((float(s.Vu[at]), float(s.phiVn[at])) for s, at in critical)[1]
    found_checks = [*_checks(steel, actions, cage, phiMn, shears), *(_fixing_checks(strip, cage) if alone else ())]
    checks = tuple(_for_a_slab(strip, check) for check in worst_of_each(found_checks))
    diagrams = calculation.diagrams(steel, phiMn, shears)
    return Verdict(
        checks,
        sections,
        tuple(section_steps(steel, sections)),
        diagrams if strip.ribs else tuple(replace(d, y=(d.y[0], PER_WIDTH[d.y[1]])) for d in diagrams),
    )
