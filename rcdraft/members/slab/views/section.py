"""Sections of a strip: along its bars, and across its ribs."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from itertools import groupby, pairwise

import shapely

from rcdraft.cage.layers import at_positions
from rcdraft.cage.model import BarSet, Cage
from rcdraft.drafting.bars import cut, draw_bar, draw_cut, draw_hoop, end_tick, projected
from rcdraft.drafting.drawing import XY, View
from rcdraft.drafting.look import Look
from rcdraft.drafting.sketch import Reach, Sketch
from rcdraft.members.flexural.views.pulled_out import draw_pulled_out
from rcdraft.members.flexural.views.setting_out import Measure, draw_measures, setting_out
from rcdraft.members.flexural.views.supports import draw_outline, reach_of
from rcdraft.members.slab.problem.strip import Strip
from rcdraft.members.slab.views.plan import is_upper, set_name
from rcdraft.members.slab.views.ribs import stirrup_stations, stirrups_name, voids_in
from rcdraft.structure.line import Line, Span

_LEAST_DOT = 0.35


def _reaches(targets: Sequence[XY], y: float, letter: float, way: int) -> list[Reach]:
    return [
        (t, (t[0] + lean * letter, y + way * up * letter)) for up in (1.6, 3.4) for t in targets for lean in (1, -1)
    ]


def _measures(strip: Strip, cage: Cage) -> list[Measure]:
    found = []
    for bars in cage.with_role("bottom", "top", "bent"):
        found.append(at_positions(bars, [0.0]))
    code, line = strip.materials.code, strip.line
    groups = [[b for b in found if b.role != "bent"], *([b] for b in found if b.role == "bent")]
    measures = [measure for group in groups for measure in setting_out(line, strip.h, code, group)]
    for span, own in groupby(voids_in(cage), lambda void: line.span_at(sum(void) / 2)):
        voids = list(own)
        ends = (
            pair for pair in zip(span.faces, (voids[0][0], voids[-1][1]), strict=True) if abs(pair[0] - pair[1]) > 1
        )
        measures += [Measure("bottom", (face, 0.0), (end, 0.0), "Solid ") for face, end in ends]
    measures = [m for m in measures if abs(m.x[1] - m.x[0]) > strip.cover + 1 or all(s.width for s in line.supports)]
    return list({(m.face, round(m.x[0]), round(m.x[1])): m for m in measures}.values())


def unlike_spans(line: Line, cage: Cage) -> tuple[list[Line], list[tuple[float, str]]]:
    """The stretches to draw, with a run of equal spans shown by its first; and a note at each such typical span."""

    def likeness(span: Span) -> object:
        extents = [(b.mark, b.line[:, 0].min(), b.line[:, 0].max()) for b in cage.with_role("bottom", "top", "bent")]
        extents += [("", *void) for void in voids_in(cage)]
        extents += [(b.mark, xs[0], xs[-1]) for b in cage.with_role("stirrup") for xs in [stirrup_stations(b)]]
        seen = {
            (mark, round(max(low, span.x[0]) - span.x[0]), round(min(high, span.x[1]) - span.x[0]))
            for mark, low, high in extents
            if low < span.x[1] and high > span.x[0]
        }
        return round(span.length), [s and (s.kind, s.width, s.depth) for s in span.supports], seen

    kept: list[list[Span]] = [[]]
    notes = []
    for _, alike in groupby(line.spans, key=likeness):
        run = list(alike)
        first, last = run[0].supports[0], run[-1].supports[1]
        if len(run) < 3 or not (first and last):
            kept[-1] += run
            continue
        kept[-1].append(run[0])
        kept.append([])
        notes.append((run[0].middle, f"TYPICAL: the {len(run)} spans from {first.label} to {last.label} are alike."))
    lines = [
        Line(tuple(dict.fromkeys(s for span in spans for s in span.supports if s)), tuple(spans))
        for spans in kept
        if spans
    ]
    return lines, notes


def _draw_stirrups(sketch: Sketch, cage: Cage, window: XY) -> None:
    for bars in cage.with_role("stirrup"):
        low, high = sketch.at(float(bars.line[:, 2].min()), float(bars.line[:, 2].max()))
        xs = [x / sketch.scale for x in stirrup_stations(bars) if window[0] < x / sketch.scale < window[1]]
        for x in xs:
            sketch.line("beam_stirrups", (x, low), (x, high), mark=bars.mark)
        if xs:
            targets = [(x, (low + high) / 2) for x in sorted(xs, key=lambda x: abs(x - (xs[0] + xs[-1]) / 2))[:5]]
            reaches = _reaches(targets, 0.0, sketch.letter, -1)
            sketch.callout("Stirrups per rib\n" + stirrups_name(sketch.look, bars), reaches, bars.mark)


def strip_section(
    look: Look,
    strip: Strip,
    cage: Cage,
    scale: float,
    part: XY,
    title: str,
    notes: Sequence[str] = (),
    crossing: tuple[Sequence[BarSet], float] | None = None,
    onward: XY = (0.0, 0.0),
) -> View:
    """Between the two x of `part`. The cage is marked, and in the strip's frame.

    `crossing` has the bars that are cut, and the y at which they are, if they are not the cage's own.
    `onward` is the thickness of any slab that carries on beyond each end.
    """
    sketch, line, letter, top = Sketch(look, scale), strip.line, look.letter, strip.h / scale
    spans = [span for span in line.spans if span.x[1] > part[0] + 1 and span.x[0] < part[1] - 1]
    beyond = max(support.width for support in line.supports) / 2 + 2 * scale
    window = (part[0] - beyond) / scale, (part[1] + beyond) / scale
    held = replace(line, supports=tuple(s for s in line.supports if s.width))
    draw_outline(sketch, "slab_concrete", held, strip.h, window, sunk=strip.sunk)
    for side, (edge, h) in enumerate(zip(window, onward, strict=True)):
        if h and window[0] < (joint := line.end(side) / scale) < window[1]:
            for z in (top, top - h / scale):
                sketch.line("slab_concrete", (joint, z), (edge, z))
            sketch.break_line((edge, top - h / scale), (edge, top))
    for edge in (edge for edge in window if line.end(0) < edge * scale < line.end(1)):
        sketch.break_line((edge, 0), (edge, top))
    for low, high in voids_in(cage):
        if (low := max(low / scale, window[0])) < (high := min(high / scale, window[1])):
            under = (strip.h - strip.hf) / scale
            sketch.line("hidden", (low, 0), (low, under), (high, under), (high, 0), linetype="dashed")
    main, ribs = cage.with_role("bottom", "top", "bent"), len(strip.rib_centres)
    for bars in main:
        points, radii = projected(sketch, bars, (0, 2))
        layer = "slab_top_bars" if is_upper(bars) else "slab_bars"
        draw_bar(sketch, layer, points, radii, bars.mark, window=window)
        for end, inner in ((points[0], points[1]), (points[-1], points[-2])):
            if window[0] < end[0] < window[1] and abs(end[0] - inner[0]) > 8:
                lean = 0.6 if inner[0] > end[0] else -0.6
                end_tick(sketch, layer, end, (lean, -0.6 if end[1] > top / 2 else 0.6), bars.mark)
    _draw_stirrups(sketch, cage, window)
    inside = strip.band[0] + strip.cover + strip.problem.practice.rounding.bar_length
    across, y = crossing or (cage.with_role("shrinkage", "supporting", "distribution"), inside)
    for kind in dict.fromkeys((bars.role, bars.size, bars.spacing) for bars in across):
        role, sets = kind[0], [bars for bars in across if (bars.role, bars.size, bars.spacing) == kind]
        dots = [d for d in cut(sets, 1, y) if window[0] < d.at[0] / scale < window[1]]
        for dot in dots:
            draw_cut(sketch, "slab_bars", dot, _LEAST_DOT)
        if dots:
            bars, middle, upper = dots[0].bars, sum(part) / 2, dots[0].at[1] > strip.h / 2
            free = sorted(dots, key=lambda d: (bool(line.support_at(d.at[0])), abs(d.at[0] - middle)))
            what = look.spaced(bars.size, bars.spacing) if bars.spacing else bars.size
            words = look.marked(
                f"{what} {'in cross rib' if role == 'distribution' else role}", *dict.fromkeys(b.mark for b in sets)
            )
            reaches = _reaches([sketch.at(*dot.at) for dot in free[:12]], top * upper, letter, 1 if upper else -1)
            sketch.callout(words, reaches, bars.mark)
    measures = [m for m in _measures(strip, cage) if window[0] <= m.x[0] / scale and m.x[1] / scale <= window[1]]
    supports = [support for support in line.supports if window[0] <= support.x / scale <= window[1]]
    extents = [reach_of(sketch, support, strip.h) for support in supports] or [(0.0, top)]
    low, high = (
        min(-4 * letter, *(e[0] for e in extents)),
        max(top + 2 * letter, top + strip.sunk / scale, *(e[1] for e in extents)),
    )
    foot = min(extent[0] for extent in extents)
    above = draw_measures(sketch, [m for m in measures if m.face == "top"], high + 2.5 * letter, 1)
    below = draw_measures(sketch, [m for m in measures if m.face == "bottom"], low - 2.5 * letter, -1)
    for span in (span for span in spans if window[0] <= span.faces[0] / scale and span.faces[1] / scale <= window[1]):
        sketch.dimension((span.faces[0] / scale, foot), (span.faces[1] / scale, foot), below, prefix="L = ")
    for support in supports:
        if support.width:
            sketch.dimension((support.face(0) / scale, foot), (support.face(1) / scale, foot), below)
        x = support.grid_x / scale
        sketch.line("grid", (x, above - letter), (x, above), linetype="centre")
        sketch.bubble(support.label, (x, above + sketch.bubble_radius(support.label)))
    left = window[0] if onward[0] else max(window[0], line.end(0) / scale)
    sketch.dimension((left, 0), (left, top), left - 3 * letter, upright=True)
    draw_pulled_out(sketch, "slab_bars", main, below - 2 * letter, window, lambda same: set_name(look, same[0], ribs))
    return sketch.finish(title, [strip.problem.name], notes, kind="elevation")


def rib_section(look: Look, strip: Strip, cage: Cage, scale: float, x: float, title: str) -> View:
    """Through the first three ribs, their blocks and the topping."""
    sketch, letter, centres = Sketch(look, scale), look.letter, strip.rib_centres[:3]
    half, under, top = strip.b / 2, (strip.h - strip.hf) / scale, strip.h / scale
    left, right = strip.band[0] / scale, min(strip.band[1], centres[-1] + 2 * half) / scale
    webs = [shapely.box((y - half) / scale, 0, (y + half) / scale, top) for y in centres]
    outline = shapely.union_all([shapely.box(left, under, right, top), *webs]).simplify(1e-6)
    sketch.line("slab_concrete", *((a, b) for a, b in shapely.get_coordinates(outline)))
    if right < strip.band[1] / scale - 1e-6:
        sketch.break_line((right, under - 1), (right, top + 1))
    for a, b in pairwise(centres):
        if strip.ribs and strip.ribs.filler:
            a, b = (a + half) / scale, (b - half) / scale
            sketch.hatch([(a, 0), (b, 0), (b, under), (a, under)], "masonry")
            sketch.line("walls", (a, 0), (b, 0))
    dots = [dot for dot in cut(cage.with_role("bottom", "top"), 0, x) if dot.at[0] / scale < right]
    for dot in dots:
        draw_cut(sketch, "slab_bars", dot, _LEAST_DOT)
    for bars in dict.fromkeys(dot.bars for dot in dots):
        targets, upper = [sketch.at(*dot.at) for dot in dots[::-1] if dot.bars is bars], is_upper(bars)
        reaches = _reaches(targets, top * upper, letter, 1 if upper else -1)
        sketch.callout(set_name(look, bars, len(strip.rib_centres)), reaches, bars.mark)
    for bars in sorted(cage.with_role("stirrup"), key=lambda bars: abs(bars.path[0][0] - x))[:1]:
        for rib in centres:
            draw_hoop(sketch, "beam_stirrups", bars, (1, 2), (0.0, rib - centres[0], 0.0))
        leg = sketch.at(float(bars.line[:, 1].min()) - bars.size.radius + centres[1] - centres[0], strip.h / 2.2)
        words = (
            look.marked(f"{look.spaced(bars.size, bars.spacing or 0)} stirrups", bars.mark) + "\nwhere shown in plan"
        )
        sketch.callout(words, [(leg, (leg[0] - 2 * letter, -n * letter)) for n in (11, 13)], bars.mark)
    for bars in cage.with_role("shrinkage")[:1]:
        # In a floor it runs on over the support at the side, which this section does not show.
        start = sketch.at(max(bars.path[0][1], strip.band[0]), bars.path[0][2])
        sketch.line("slab_bars", start, (min(right, bars.path[1][1] / scale), start[1]), mark=bars.mark)
        sketch.callout(set_name(look, bars), _reaches([(start[0] + 12, start[1])], top, letter, 1), bars.mark)
    sketch.dimension((left, 0), (left + strip.b / scale, 0), -5 * letter)
    sketch.dimension((centres[0] / scale, 0), (centres[1] / scale, 0), -8 * letter)
    sketch.dimension((left, under), (left, top), left - 3 * letter, upright=True)
    sketch.dimension((left, 0), (left, top), left - 6 * letter, upright=True)
    return sketch.finish(title, [strip.problem.name], kind="section")
