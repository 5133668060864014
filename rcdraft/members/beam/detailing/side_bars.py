"""The bars of a beam that carry no moment: skin bars, and spacers between layers."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from itertools import pairwise

import numpy as np

from rcdraft.aci318 import anchorage, placing
from rcdraft.aci318.anchorage import rounded_lap
from rcdraft.analysis.envelope import Envelope
from rcdraft.cage.intervals import Interval, merged
from rcdraft.cage.model import Array, BarSet
from rcdraft.members.beam.design.beam_design import BeamDesign
from rcdraft.members.beam.detailing.ends import BeamEnd
from rcdraft.members.flexural.detailing.laps import SHORT_STOCK, lap_starts, lapped_pieces
from rcdraft.members.flexural.detailing.lengths import whole_length
from rcdraft.rebar import BarSize
from rcdraft.structure.line import FACES, Face
from rcdraft.units import round_down, round_up

_SLACK = 20.0  # the most that a layer may stand off its spacer


def _skin_levels(design: BeamDesign, size: BarSize) -> list[float]:
    """Over half the depth from each face that is in tension somewhere."""
    beam, web, given = design.beam, design.web, design.beam.problem.given.skin
    # A lapped bar lies a diameter above its line.
    limit = placing.crack_control_spacing(beam.materials, web.side_cover + web.stirrup.diameter) - size.diameter
    limit = max(limit, 75.0)
    tense = [face for face in FACES if any(group.section.Mu for group in design.of(face))] or ["bottom"]
    outer = {face: web.level(face, min(web.depths(g.layers, face)[0] for g in design.of(face))) for face in FACES}
    if len(tense) == 2:
        gaps = given.count // 2 + 1 if given else math.ceil((outer["top"] - outer["bottom"]) / limit)
        return sorted(np.linspace(outer["bottom"], outer["top"], gaps + 1)[1:-1].tolist())
    gaps = given.count // 2 if given else math.ceil(abs(beam.h / 2 - outer[tense[0]]) / limit)
    return sorted(np.linspace(outer[tense[0]], beam.h / 2, gaps + 1)[1:].tolist())


def _skin_stretches(design: BeamDesign, ends: Sequence[BeamEnd]) -> list[tuple[float, float]]:
    """End to end; in a building, they stop at the faces of joints, where other members' bars stand."""
    beam, line = design.beam, design.beam.line
    stretches = [(ends[0].clear, ends[1].clear)]
    if not beam.problem.other_steel:
        return stretches
    for support in line.supports:
        crossed = [
            x for crossing in beam.problem.crossings if line.support_at(crossing.x) == support for x in crossing.faces
        ]
        if support.integral or crossed:
            joint = *support.faces, *crossed
            (start, end), (left, right) = stretches.pop(), line.beside(support)
            if left:
                stretches.append((start, min(end, *joint)))
            if right:
                stretches.append((max(start, *joint), end))
    return stretches


def _in_hogging(envelope: Envelope, stretch: Interval, beyond: float, step: float) -> list[Interval]:
    """The parts of a stretch where the top is in tension, each run on by `beyond`; all of it, if that is most of it."""
    x, (low, high) = envelope.x[envelope.moments("top") > 0], stretch
    runs = [run for run in np.split(x, np.flatnonzero(np.diff(x) > 2 * beyond) + 1) if len(run)]
    reaches = merged((float(run[0]) - beyond, float(run[-1]) + beyond) for run in runs)
    parts = [
        (low if a <= low else high - round_up(high - a, step), high if b >= high else low + round_up(b - low, step))
        for a, b in reaches
        if a + beyond < high and b - beyond > low
    ]
    parts = [(max(a, low), min(b, high)) for a, b in parts]
    return parts if sum(b - a for a, b in parts) < 0.5 * (high - low) else [stretch]


def skin_bars(design: BeamDesign, envelope: Envelope, ends: Sequence[BeamEnd]) -> Iterator[BarSet]:
    beam, web, m = design.beam, design.web, design.beam.materials
    given, practice = beam.problem.given.skin, beam.problem.practice
    if not web.legs or not (given or placing.needs_skin_bars(m.code, beam.h)):
        return
    size = given.size if given else next((s for s in practice.sizes if s.diameter > 9), practice.sizes[-1])
    levels, y = _skin_levels(design, size), web.hoops[0] - web.stirrup.radius - size.radius
    lap = rounded_lap(m.units, anchorage.tension_lap(m, size, top_cast=True))
    supports = np.array([support.x for support in beam.line.supports])
    # Those above the middle serve only the hogging.
    upper = [z for z in levels if z > beam.h / 2 + 1][1:] if not given and levels[0] < beam.h / 2 else []
    lower, step = levels[: len(levels) - len(upper)], practice.rounding.cut_off
    lines: dict[Interval, list[float]] = {}
    for stretch in _skin_stretches(design, ends):
        lines[stretch] = list(lower)
        if upper:
            for part in _in_hogging(envelope, stretch, lap, step):
                lines.setdefault(part, []).extend(upper)

    def from_supports(starts: Array) -> Array:
        return np.asarray(np.abs(starts[:, None] + lap / 2 - supports).min(axis=1) / practice.stock_length / 10)

    for stretch, levels in lines.items():
        x = whole_length(stretch, practice.rounding.bar_length, spare=(math.inf, math.inf))
        offsets = tuple((0.0, across, z - levels[0]) for z in levels for across in (0.0, 2 * y))
        starts = lap_starts(
            x, (0.0, 0.0), lap, practice.stock_length + 1e-6, from_supports, 2 * practice.rounding.cut_off
        )
        if starts is None:
            raise SHORT_STOCK.impossible(m.units, beam.line.spans[0].name, 3 * lap, practice.stock_length)
        for index, (start, end) in enumerate(lapped_pieces(x, starts, lap)):
            z = levels[0] + size.diameter * (index % 2)
            yield BarSet("skin", size, ((start, -y, z), (end, -y, z)), offsets=offsets)


def _level_runs(bars: Sequence[BarSet]) -> Array:
    """Every straight leg as (lowest x, highest x, lowest z, highest z, is level), grown by the bar's radius."""
    legs = []
    for one in bars:
        for (x0, _, z0), (x1, _, z1) in pairwise(one.path):
            level, r = abs(z1 - z0) < 1e-6, one.size.radius
            margin = 0.0 if level else 5 * one.size.diameter
            legs.append((min(x0, x1) - margin, max(x0, x1) + margin, min(z0, z1) - r, max(z0, z1) + r, level))
    return np.array(legs)


def _spacer_levels(design: BeamDesign, face: Face) -> set[float]:
    web, levels = design.web, set()
    for group in design.of(face):
        for layer, depth in list(zip(group.layers.layers, web.depths(group.layers, face), strict=True))[:-1]:
            levels.add(round(web.level(face, depth + layer.size.radius + web.layer_gap / 2), 6))
    return levels


def spacers(design: BeamDesign, main: Sequence[BarSet], stirrups: Sequence[BarSet]) -> Iterator[BarSet]:
    """Each lies between two stirrups, where there is a bar directly above it and one below."""
    web, pitch = design.web, design.beam.problem.practice.rules.spacer_spacing
    size, gap = web.spacer.size, web.layer_gap / 2
    if not web.legs:
        return
    # It is cut to a whole length, if it then still reaches past the corner bars' centres.
    inside = web.hoops[0] - web.stirrup.radius
    half = round_down(2 * inside, design.beam.problem.practice.rounding.bar_length) / 2
    half = half if half > web.hoops[0] - web.seat else inside
    stations = np.sort([bars.path[0][0] + offset[0] for bars in stirrups for offset in bars.offsets])
    roomy = np.diff(stations) >= size.diameter + web.stirrup.diameter
    middles = (stations[:-1] + stations[1:]) / 2
    for left, right in (crossing.faces for crossing in design.beam.problem.crossings):
        roomy &= (middles < left) | (middles > right)
    if design.beam.problem.other_steel:
        for span in design.beam.line.spans[1:]:
            roomy &= (stations[1:] < span.x[0]) | (stations[:-1] > span.x[0])
    x = middles[roomy][:, None]
    start, end, low, high, level = _level_runs(main).T
    beside = (x > start - size.diameter) & (x < end + size.diameter)
    across = (x > start + size.diameter) & (x < end - size.diameter) & (level > 0)
    for z, face in sorted((z, side) for side in FACES for z in _spacer_levels(design, side)):
        # It rests on the outer layer. The inner one may be held a little off it, to clear another beam's bars.
        slacks = (0.0, _SLACK) if face == "bottom" else (_SLACK, 0.0)
        under, over = (
            np.abs(clear - slack / 2) < slack / 2 + 0.1
            for clear, slack in zip((z - gap - high, low - z - gap), slacks, strict=True)
        )
        in_the_way = (beside & (low < z + gap - 0.1) & (high > z - gap + 0.1)).any(axis=1)
        between_layers = (across & under).any(axis=1) & (across & over).any(axis=1)
        for stretch in np.split(np.arange(len(x)), np.flatnonzero(np.diff(between_layers)) + 1):
            places = x[stretch, 0][between_layers[stretch] & ~in_the_way[stretch]]
            if not len(places):
                continue
            chosen = [0]
            while chosen[-1] < len(places) - 1:
                chosen.append(max(chosen[-1] + 1, int(np.searchsorted(places, places[chosen[-1]] + pitch + 1)) - 1))
            first = float(places[0])
            rises, lowest = [size.diameter * n for n in range(web.spacer.count)], z - gap + size.radius
            offsets = tuple((float(places[index]) - first, 0.0, rise) for index in chosen for rise in rises)
            path = (first, -half, lowest), (first, half, lowest)
            yield BarSet("spacer", size, path, offsets=offsets, spacing=pitch)
