"""Stirrups along a beam, in zones: at most three spacings from the style's list, hangers aside."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from itertools import combinations, groupby

import numpy as np

from rcdraft.aci318 import placing
from rcdraft.aci318.seismic.beams import first_hoop
from rcdraft.analysis.envelope import Envelope, with_neighbours
from rcdraft.cage.intervals import Interval
from rcdraft.cage.model import AT_JOGGLE, HANGERS, ROUND_HOOKS, Array, BarSet
from rcdraft.members.beam.design import stirrups, torsion
from rcdraft.members.beam.design.beam_design import BeamDesign
from rcdraft.members.beam.detailing.ends import BeamEnd
from rcdraft.members.beam.detailing.hangers import hangers
from rcdraft.members.beam.detailing.hoops import closer_for_sway, over_laps
from rcdraft.members.beam.detailing.joggles import ramps, set_in
from rcdraft.members.beam.detailing.stirrup_shapes import among_other_bars, stirrup_at
from rcdraft.members.beam.detailing.zone import Zone, filled
from rcdraft.members.flexural.problem.beam import Beam
from rcdraft.members.flexural.seismic.yielding import Yielding
from rcdraft.project.styles.style import Rounding
from rcdraft.rebar import Spaced, Zoned
from rcdraft.structure.line import SIDES, Face, Span, inward
from rcdraft.units import round_down

_WORTH_A_ZONE = 1.5  # stirrups saved
_MOST_SPACINGS, _WORTH_A_SPACING = 3, 2.0  # likewise
_FEWEST_IN_A_ZONE = 3
_SHORTEST_STRETCH = 50.0
_USUAL_END_ZONE = 2.0  # depths, as in 18.4.2.4
_HANGER_GAP = 30.0  # from a support's face, or from the hangers before


def _narrowed(allowed: Array, spacings: Sequence[float]) -> Array:
    """The widest of `spacings`, which are in order, that each station allows."""
    return np.asarray(np.take(spacings, np.searchsorted(spacings, allowed + 1e-6) - 1, mode="clip"))


def few_spacings(spans: Sequence[tuple[Array, Array]], rounding: Rounding) -> tuple[float, ...]:
    """Those that serve a beam with the fewest stirrups. Each span has its stations, and the spacing allowed at each."""
    allowed = np.concatenate([one for _, one in spans])
    lengths = np.concatenate([np.diff(x, prepend=x[0]) for x, _ in spans])
    listed = {rounding.listed(rounding.stirrup_spacings, one) or one for one in np.unique(allowed).tolist()}
    closest, *others = sorted(listed)
    choices = ((closest, *more) for count in range(_MOST_SPACINGS) for more in combinations(others, count))
    return min(choices, key=lambda few: (lengths / _narrowed(allowed, few)).sum() + _WORTH_A_SPACING * len(few))


def zones_for(x: Array, allowed: Array, faces: tuple[float, float], first: Callable[[int, float], float]) -> list[Zone]:
    """The fewest stirrups at the spacings in `allowed`, which has the widest for each of the stations `x`.

    `first` gives the distance from an end to its first stirrup, from that side and its spacing.
    """
    widest = np.flatnonzero(allowed == allowed.max())
    split = int(widest[len(widest) // 2])
    best: tuple[float, list[Zone]] = math.inf, []
    for middle in np.unique(allowed).tolist():
        ends = []
        for side, part in zip(SIDES, (slice(0, split + 1), slice(split, None)), strict=True):
            tight = allowed[part] < middle
            spacing = float(allowed[part].min()) if tight.any() else middle
            reach = float(np.abs(x[part][tight] - faces[side]).max()) if tight.any() else 0.0
            start = first(side, spacing)
            gaps = max(_FEWEST_IN_A_ZONE - 1, math.ceil((reach - start) / spacing - 1e-9)) if spacing < middle else 0
            places = (faces[side] + inward(side) * (start + spacing * i) for i in range(gaps + 1))
            ends.append(Zone(spacing, tuple(places)))
        left, right = ends[0], Zone(ends[1].spacing, ends[1].places[::-1])
        room = right.places[0] - left.places[-1]
        if middle > allowed.min() and room <= _FEWEST_IN_A_ZONE * middle:
            continue
        between = tuple(filled(left.places[-1], right.places[0], middle))
        if left.spacing == middle:
            between, left = left.places + between, Zone(middle, ())
        if right.spacing == middle:
            between, right = between + right.places, Zone(middle, ())
        zones = [zone for zone in (left, Zone(middle, between), right) if zone.places]
        if (cost := sum(len(zone.places) + _WORTH_A_ZONE for zone in zones)) < best[0]:
            best = cost, zones
    return best[1]


def _given_middle(beam: Beam, span: Span) -> tuple[Spaced, Interval]:
    """A span's given stirrups, and the stretch that has their wider spacing. An overhang's tip has no closer zone."""
    given, index = beam.problem.given, beam.line.spans.index(span)
    length = given.stirrup_zone[index] if given.stirrup_zone else _USUAL_END_ZONE * beam.h
    left, right = (span.faces[side] + inward(side) * length * bool(span.supports[side]) for side in SIDES)
    return given.stirrups[index], (left, right)


def _as_given(given: Zoned, middle: Interval, low: float, high: float) -> list[Zone]:
    """From a stirrup at `low` to one at `high`. A closer zone has its last stirrup where the `middle` begins."""
    start = middle[0] if middle[0] - low > given.at_ends / 2 else low
    end = middle[1] if high - middle[1] > given.at_ends / 2 else high
    if min(end, high) - max(start, low) <= given.spacing and (start, end) != (low, high):
        return [Zone(given.at_ends, (low, *filled(low, high, given.at_ends), high))]
    left, right = (
        Zone(given.at_ends, (a, *filled(a, b, given.at_ends), b) if a < b else ())
        for a, b in ((low, start), (end, high))
    )
    between = *[low] * (start == low), *filled(start, end, given.spacing), *[high] * (end == high)
    return [zone for zone in (left, Zone(given.spacing, between), right) if zone.places]


def _without_strays(zones: Sequence[Zone]) -> list[Zone]:
    """A stirrup that is alone beside hangers is counted with them."""
    kept: list[Zone] = []
    for zone in zones:
        if kept and min(len(kept[-1].places), len(zone.places)) == 1:
            named = zone if zone.rule else kept[-1]
            kept[-1] = replace(named, places=kept[-1].places + zone.places)
        else:
            kept.append(zone)
    return kept


def _round_joints(
    design: BeamDesign, span: Span, x: Array, allowed: Array, faces: Interval, few: Sequence[float]
) -> list[Zone]:
    """Hangers at each carried beam, and ordinary zones in the stretches between, at the `few` spacings."""
    zones, tips = list[Zone](), [support is None for support in span.supports]
    given, middle = _given_middle(design.beam, span) if design.beam.problem.given.stirrups else (None, faces)
    practice, spacings = design.beam.problem.practice, _narrowed(allowed, few)
    closest, from_face = stirrups.closest_fixable(design.beam.materials.units), practice.rules.first_stirrup
    if has_hoops := design.beam.problem.seismic in ("intermediate", "special"):
        from_face = min(from_face, first_hoop(design.beam.materials.code))

    def fill(start: float, end: float, at_tips: Sequence[bool]) -> None:
        def first(side: int, spacing: float) -> float:
            if at_tips[side]:
                return 0.0
            if (start, end)[side] == faces[side]:
                return min(from_face, (has_hoops and round_down(spacing / 2, closest / 2)) or spacing / 2)
            return round_down(spacing / 2, closest / 2) or spacing / 2

        near = slice(max(0, int(np.searchsorted(x, start)) - 1), int(np.searchsorted(x, end)) + 1)
        least = float(spacings[near].min())
        low, high = start + first(0, least), end - first(1, least)
        if end - start >= 2 * least and isinstance(given, Zoned):
            zones.extend(_as_given(given, middle, low, high))
        elif end - start >= 2 * least:
            zones.extend(zones_for(x[near], spacings[near], (start, end), first))
        elif high - low >= closest and not any(at_tips):
            zones.append(Zone(least, (low, *filled(low, high, least), high)))
        elif end - start > _SHORTEST_STRETCH or (start, end) == faces:
            count = math.ceil((end - start) / least)
            zones.append(Zone(least, tuple(start + (end - start) * (i + 0.5) / count for i in range(count))))

    line, start, at_tip = design.beam.line, faces[0], tips[0]
    for crossing in (c for c in design.beam.problem.crossings if c.carried and x[0] < c.x < x[-1]):
        least = float(allowed[np.abs(x - crossing.x) <= design.beam.hanger_reach(crossing)].min())
        within = start if at_tip else start + _HANGER_GAP, faces[1] if tips[1] else faces[1] - _HANGER_GAP
        found = hangers(design, crossing, least, within)
        # In a beam that is carried at a tip, any stirrup but the hangers would stand in the way of its bars.
        at_tips = [abs(crossing.faces[side] - line.end(side)) < 1 for side in SIDES]
        if found.places:
            if not at_tips[0]:
                fill(start, found.places[0], (at_tip, False))
            zones.append(Zone(found.spacing, found.places, HANGERS))
            start, at_tip = found.places[-1], False
            if at_tips[1]:
                return _without_strays(zones)
    fill(start, faces[1], (at_tip, tips[1]))
    return _without_strays(zones)


def _tip(design: BeamDesign, end: BeamEnd, side: int) -> float:
    """The last place on an overhang where all the corner bars are present and straight."""
    way = inward(side)
    return way * max(way * end.straight, way * end.clear + 2 * design.web.stirrup.diameter)


def _allowed(
    design: BeamDesign, envelope: Envelope, span: Span, margins: Sequence[tuple[float, float]]
) -> tuple[Array, Array]:
    """The stations between the faces, and the widest spacing at each."""
    problem, web = design.beam.problem, design.web
    x = envelope.of(span).x
    x = x[(x >= span.faces[0] - 1e-3) & (x <= span.faces[1] + 1e-3)]
    if problem.given.stirrups:
        given, (start, end) = _given_middle(design.beam, span)
        at_ends = given.at_ends if isinstance(given, Zoned) else given.spacing
        return x, np.where((x < start) | (x > end), at_ends, given.spacing)
    d = stirrups.shear_depth(web, span, design.groups)
    Vu = with_neighbours(envelope.design_shear(span, x, (d, d)))
    for_strength = Vu.copy()
    for at, margin in margins:
        if span.faces[0] < at < span.faces[1]:
            near = np.abs(x - at) <= float(np.diff(x).max())
            for_strength[near] = np.maximum(for_strength[near], margin * float(envelope.design_shear(span, at, (d, d))))
    allowed = stirrups.allowed_spacing(web, span, design.groups, Vu, for_strength)
    if design.beam.torsion.twisted:
        wide, narrow = (torsion.spacing_in(web, span, x, Vu, d, narrower) for narrower in (0.0, web.joggle))
        on_joggle = np.any([(x > a - d / 2) & (x < b + d / 2) for a, b in ramps(web)], axis=0)
        allowed = np.minimum(allowed, -with_neighbours(-np.where(on_joggle, narrow, wide)))
    return x, allowed.clip(min=stirrups.closest_fixable(design.beam.materials.units))


def _span_zones(
    design: BeamDesign,
    envelope: Envelope,
    ends: Sequence[BeamEnd],
    margins: Sequence[tuple[float, float]],
    yielding: Yielding,
) -> Iterator[list[Zone]]:
    problem, spans = design.beam.problem, design.beam.line.spans
    limits = [_allowed(design, envelope, span, margins) for span in spans]
    if not problem.given.stirrups:
        limits = [closer_for_sway(yielding, design.web, span, *own) for span, own in zip(spans, limits, strict=True)]
    few = () if problem.given.stirrups else few_spacings(limits, problem.practice.rounding)
    for span, (x, allowed) in zip(spans, limits, strict=True):
        left, right = (span.faces[side] if span.supports[side] else _tip(design, ends[side], side) for side in SIDES)
        zones = _round_joints(design, span, x, allowed, (left, right), few or np.unique(allowed).tolist())
        for side in (side for side in design.tied_hooks if not span.supports[side]):
            zones = _with_tied_tip(design, ends[side], side, zones)
        yield _clear_of_wide_beams(design, span, over_laps(yielding, span, zones))


def _round_hooks(design: BeamDesign, end: BeamEnd, side: int, before: float) -> Zone:
    """25.4.3.4: from the bends of an end's hooks up to the stirrup `before` them."""
    way, units = inward(side), design.beam.materials.units
    hooks = [(way * ending.x, ending.hook.size.diameter) for ending in end.endings.values() if ending.hook]
    first = way * min(x + placing.FIRST_HOOK_TIE * diameter for x, diameter in hooks)
    spacing = round_down(placing.HOOK_TIES * min(diameter for _, diameter in hooks), units.pick(0.25, 5))
    return Zone(spacing, tuple(sorted([first, *filled(min(first, before), max(first, before), spacing)])))


def _with_tied_tip(design: BeamDesign, end: BeamEnd, side: int, zones: Sequence[Zone]) -> list[Zone]:
    """25.4.3.4: close stirrups take the place of the others along the development length of a tip's hooks."""
    way, hooked = inward(side), {one: ending for one, ending in end.endings.items() if ending.hook}
    apart = min((math.hypot(a.y - b.y, a.z - b.z) for a, b in combinations(hooked, 2)), default=math.inf)
    reach = max(
        way * ending.x + design.beam.hook_length(side, one.size, (ending.x, one.y, one.z), apart, math.inf)
        for one, ending in hooked.items()
    )
    tied = _round_hooks(design, end, side, way * reach)
    first, closest = tied.places[-side], stirrups.closest_fixable(design.beam.materials.units)
    places = [first + way * tied.spacing * step for step in range(math.ceil((reach - way * first) / tied.spacing))]
    kept = [
        replace(zone, places=tuple(x for x in zone.places if way * (x - places[-1]) > closest / 2)) for zone in zones
    ]
    kept = [zone for zone in kept if zone.places]
    if kept and abs((nearest := kept[-side]).places[-side] - places[-1]) > nearest.spacing:
        places.append(places[-1] + way * tied.spacing)
    return sorted([*kept, Zone(tied.spacing, tuple(sorted(places)), ROUND_HOOKS)], key=lambda zone: zone.places)


def _over_walls(design: BeamDesign, ends: Sequence[BeamEnd], zones: Sequence[Sequence[Zone]]) -> Iterator[Zone]:
    """Masonry gives the beam no ties, so its stirrups carry on across it."""
    line = design.beam.line
    crossed = [line.support_at(crossing.x) for crossing in design.beam.problem.crossings]
    of_span = dict(zip((span.name for span in line.spans), zones, strict=True))
    for support in line.supports:
        if support.kind != "wall" or support.is_concrete or support in crossed or support.shared:
            continue
        near = [(side, of_span[span.name][side - 1]) for side, span in enumerate(line.beside(support)) if span]
        spacing, last = min(zone.spacing for _, zone in near), {side: zone.places[side - 1] for side, zone in near}
        if len(last) == 1 and (side := 1 - next(iter(last))) in design.tied_hooks:
            yield replace(_round_hooks(design, ends[side], side, last[1 - side]), rule=ROUND_HOOKS)
            continue
        if len(last) == 2:
            places = filled(last[0], last[1], spacing)
        else:
            ((side, first),) = last.items()
            # The last one stands where the bars are still straight, before their hooks begin.
            end = ends[1 - side].straight
            count = int(round_down(inward(side) * (end - first), spacing) / spacing + 0.5)
            places = sorted(first + inward(side) * spacing * (i + 1) for i in range(count))
            if not places and inward(side) * (end - support.face(side)) > 0 and abs(end - first) > 60:
                places = [end]
        if places:
            yield Zone(spacing, tuple(places))


def _clear_of_wide_beams(design: BeamDesign, span: Span, zones: list[Zone]) -> list[Zone]:
    for side in (side for side in SIDES if zones and span.supports[side]):
        zone, way = zones[-side], inward(side)
        places = among_other_bars(design.web, zone.places[::way], zone.spacing, side, span.faces[side])
        zones[-side] = replace(zone, places=tuple(places[::way]))
    return zones


def lay_stirrups(
    design: BeamDesign,
    envelope: Envelope,
    ends: Sequence[BeamEnd],
    margins: Sequence[tuple[float, float]],
    side_laps: Sequence[tuple[Face, float, float]],
    yielding: Yielding,
) -> list[BarSet]:
    """A set for each zone and hoop.

    `margins` are places where bars stop, each with its factor on Vu. Along `side_laps` a bar lies beside the corner,
    where the hooks would be; on top, the stirrups there are turned over. One that stands on a joggle is narrower.
    """
    if not design.web.legs:
        return []
    in_spans = list(_span_zones(design, envelope, ends, margins, yielding))

    def is_turned(x: float) -> bool:
        return any(face == "top" and start - 50 < x < end + 50 for face, start, end in side_laps)

    sets = []
    for zone in (*(zone for zones in in_spans for zone in zones), *_over_walls(design, ends, in_spans)):
        for (turned, narrower), group in groupby(zone.places, key=lambda x: (is_turned(x), set_in(design.web, x))):
            places = list(group)
            offsets = tuple((place - places[0], 0.0, 0.0) for place in places)
            sets += [
                replace(bars, offsets=offsets, rules=(AT_JOGGLE if narrower else zone.rule, ""), spacing=zone.spacing)
                for bars in stirrup_at(design.web, places[0], turned, narrower)
            ]
    return sets
