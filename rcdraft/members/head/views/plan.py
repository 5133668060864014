"""A head from above: its column, its drop or solid part, and the setting out of its rails."""

from __future__ import annotations

from itertools import groupby, pairwise

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from rcdraft.drafting.bars import marks_of
from rcdraft.drafting.drawing import XY, Linetype
from rcdraft.drafting.sketch import Sketch
from rcdraft.members.head.problem import Rail
from rcdraft.members.head.views.types import HeadType
from rcdraft.rebar import stud_head
from rcdraft.structure.holes import shape_of
from rcdraft.structure.line import inward
from rcdraft.structure.opening import Rectangle


def draw_lines(sketch: Sketch, layer: str, lines: BaseGeometry, linetype: Linetype = "solid") -> None:
    for line in shapely.get_parts(shapely.line_merge(lines)):
        sketch.line(layer, *(sketch.at(x, y) for x, y in line.simplify(0.01).coords), linetype=linetype)


def _concrete(sketch: Sketch, kind: HeadType, window: Rectangle) -> None:
    head, frame = kind.head, shape_of(window)
    voids = [shape_of(area) for area in head.openings]
    draw_lines(sketch, "slab_concrete", head.outline.difference(shapely.union_all(voids)).boundary & frame)
    for x0, y0, x1, y1 in (void.bounds for void in voids):
        draw_lines(sketch, "hidden", shapely.MultiLineString([[(x0, y0), (x1, y1)], [(x0, y1), (x1, y0)]]) & frame)
    for area in filter(None, (head.thickening, head.capital)):
        draw_lines(sketch, "hidden", shape_of(area).boundary & head.outline.buffer(-0.1), "dashed")
    (x0, x1), (y0, y1) = head.column
    if head.is_round:
        sketch.circle("column_concrete", sketch.at(*head.centre), (x1 - x0) / 2 / sketch.scale)
    else:
        sketch.rectangle("column_concrete", sketch.at(x0, y0), sketch.at(x1, y1))
        sketch.keep_clear(sketch.at(x0, y0), sketch.at(x1, y1))


def _bars(sketch: Sketch, kind: HeadType) -> None:
    for bars in kind.own:
        lines = bars.copies()[..., :2]
        if bars.role == "stud":
            radius = stud_head(bars.size)[0] / 2 / sketch.scale
            sketch.line("hidden", sketch.at(*lines[0, 0]), sketch.at(*lines[-1, 0]))
            for x, y in lines[:, 0].tolist():
                sketch.circle("slab_bars", sketch.at(x, y), radius, filled=True, mark=bars.mark)
            continue
        layer = "beam_stirrups" if bars.role == "stirrup" else "slab_bars"
        for x0, y0, x1, y1 in np.unique(np.hstack([lines.min(axis=1), lines.max(axis=1)]), axis=0).tolist():
            sketch.line(layer, sketch.at(x0, y0), sketch.at(x1, y1), mark=bars.mark)


def _set_out_arm(sketch: Sketch, kind: HeadType, rails: list[Rail]) -> None:
    """Its gaps beside it, and across its tip the places of its rails from the column's centre."""
    head, longest = kind.head, max(rails, key=lambda rail: len(rail.stations))
    axis, out, letter = longest.axis, -inward(longest.side), sketch.letter

    def point(station: float, across: float) -> XY:
        along = longest.at(head, station)[axis]
        return sketch.at(across, along) if axis else sketch.at(along, across)

    # Each arm is dimensioned on its left, looking outwards, so that no two share a corner.
    left = out * (-1 if axis else 1)
    beside = left * max(left * at for at in (*(rail.across for rail in rails), *head.loaded[1 - axis]))
    line, tip, size = beside / sketch.scale + left * 2.6 * letter, longest.stations[-1], sketch.look.units.size
    gaps = [f"{count} @ " * (count > 1) + size((end - start) / count) for start, end, count in longest.runs]
    if len(gaps) == 2:
        for (start, end, count), words in zip(longest.runs, gaps, strict=True):
            sketch.dimension(point(start, beside), point(end, beside), line, bool(axis), f"{words} = " * (count > 1))
    else:
        # There is no room to dimension each of several runs.
        sketch.dimension(point(0.0, beside), point(tip, beside), line, bool(axis))
        (x, y), steps = point(tip, -left * max(-left * rail.across for rail in rails)), (3, 5, 8)
        leans = [(out * letter, -left * n * letter)[:: -1 if axis else 1] for n in steps]
        sketch.callout(f"From the face:\n{', '.join(gaps)}", [((x, y), (x + dx, y + dy)) for dx, dy in leans])
    for a, b in pairwise(sorted({head.centre[1 - axis], *(rail.across for rail in rails)})):
        if b - a > 1:
            sketch.dimension(point(tip, a), point(tip, b), point(tip, a)[axis] + out * 2.6 * letter, not axis)


def _call_out(sketch: Sketch, kind: HeadType) -> None:
    for mark in marks_of(kind.own):
        sets = [bars for bars in kind.own if bars.mark == mark]
        words = f"{sum(bars.count for bars in sets)}-{sets[0].size}"
        words += {"stud": "s", "stirrup": " stirrups"}.get(sets[0].role, " corner bars")
        targets = [sketch.at(*bars.copies()[-1, :, :2].mean(axis=0)) for bars in sets]
        leans = [(n * dx * sketch.letter, n * dy * sketch.letter) for n in (4, 7) for dx in (1, -1) for dy in (-1, 1)]
        reaches = [((x, y), (x + dx, y + dy)) for dx, dy in leans for x, y in targets]
        sketch.callout(sketch.look.marked(words, mark), reaches, mark)


def draw_plan(sketch: Sketch, kind: HeadType, window: Rectangle) -> None:
    head, gap = kind.head, 2.6 * sketch.letter
    _concrete(sketch, kind, window)
    _bars(sketch, kind)
    (x, y), shown = head.centre, shape_of(window) & head.outline.buffer(gap * sketch.scale, join_style="mitre")
    draw_lines(sketch, "grid", shapely.LineString([(window[0][0], y), (window[0][1], y)]) & shown, "centre")
    draw_lines(sketch, "grid", shapely.LineString([(x, window[1][0]), (x, window[1][1])]) & shown, "centre")
    for _, arm in groupby(sorted(kind.rails, key=lambda r: (r.axis, r.side)), lambda r: (r.axis, r.side)):
        _set_out_arm(sketch, kind, list(arm))
    for area in filter(None, [head.thickening or head.capital]):
        x0, y0, x1, y1 = (shape_of(area) & head.outline).bounds
        for a, b in pairwise((x0, x, x1)):
            sketch.dimension(sketch.at(a, y0), sketch.at(b, y0), y0 / sketch.scale - gap)
        for a, b in pairwise((y0, y, y1)):
            sketch.dimension(sketch.at(x0, a), sketch.at(x0, b), x0 / sketch.scale - gap, upright=True)
    _call_out(sketch, kind)
