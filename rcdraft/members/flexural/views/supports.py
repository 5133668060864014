"""The concrete of a beam or slab in elevation, over its supports."""

from __future__ import annotations

import shapely

from rcdraft.drafting.drawing import XY
from rcdraft.drafting.sketch import Sketch
from rcdraft.structure.line import Line, Support

STUB = 9.0  # how far a wall or column is drawn, on paper


def reach_of(sketch: Sketch, support: Support, h: float, tail: float = 0.0) -> XY:
    """How far down and up the support is drawn. `tail` is how far bars go down into it, on paper."""
    top = h / sketch.scale
    if support.kind == "beam":
        return top - (support.depth or h) / sketch.scale, top
    return -max(STUB, tail + 3), top + STUB * bool(support.above or support.kind == "fixed")


def draw_outline(
    sketch: Sketch, layer: str, line: Line, h: float, window: XY, tail: float = 0.0, sunk: float = 0.0
) -> None:
    """The member, its soffit at y = 0, as one outline with its concrete supports. `window` is in paper x.

    Its top is `sunk` below that of the beams that carry it.
    """
    scale, top = sketch.scale, h / sketch.scale
    parts, broken = [shapely.box(line.end(0) / scale, 0, line.end(1) / scale, top)], []
    for support in (s for s in line.supports if window[0] <= s.x / scale <= window[1]):
        left, right = support.face(0) / scale, support.face(1) / scale
        low, high = reach_of(sketch, support, h, tail)
        if support.kind == "wall" and not support.is_concrete:
            sketch.hatch([(left, low), (right, low), (right, 0), (left, 0)], "masonry")
            for x in (left, right):
                sketch.line("walls", (x, 0), (x, low))
        else:
            parts.append(shapely.box(left, low, right, high + sunk / scale * (support.kind == "beam")))
        if support.kind == "beam":
            for x in (x for x in (left, right) if line.end(0) / scale + 1e-6 < x < line.end(1) / scale - 1e-6):
                sketch.line("hidden", (x, max(low, 0)), (x, top), linetype="dashed")
        else:
            broken += [((left, y), (right, y)) for y in (low, high) if y != top]
    for a, b in broken:
        sketch.break_line(a, b)
    gaps = shapely.union_all([shapely.LineString(ends).buffer(1e-3, cap_style="flat") for ends in broken])
    edges = shapely.clip_by_rect(shapely.union_all(parts).boundary.difference(gaps), window[0], -1e9, window[1], 1e9)
    for edge in shapely.get_parts(shapely.line_merge(edges)):
        sketch.line(layer, *((x, y) for x, y in edge.simplify(1e-6).coords))
