"""A head cut through the middle of its column, with the slab's bars and the nearest rails beyond."""

from __future__ import annotations

import shapely
from shapely.geometry.base import BaseGeometry

from rcdraft.cage.model import BarSet, Cage
from rcdraft.drafting.bars import cut, draw_bar, draw_cut, projected
from rcdraft.drafting.sketch import Sketch
from rcdraft.members.head.detailing.room import lines_near
from rcdraft.members.head.views.plan import draw_lines
from rcdraft.members.head.views.types import HeadType
from rcdraft.rebar import stud_head
from rcdraft.structure.profile import Pair

_COLUMN_SHOWN = 250.0
_LEAST_DOT = 0.3  # on paper


def axis_of_section(kind: HeadType) -> int:
    """Along x, unless only the other way has rails."""
    return int(bool(kind.rails) and all(rail.axis for rail in kind.rails))


def _concrete(sketch: Sketch, kind: HeadType, cage: Cage, axis: int, ends: Pair) -> BaseGeometry:
    head, soffit = kind.head, -kind.head.h_at_column
    (low, high), (wide_low, wide_high) = head.column[axis], (head.capital or head.column)[axis]
    neck = soffit - max(low - wide_low, wide_high - high)
    solids = [solid for solid in cage.solids if solid.material == "concrete"]
    parts: list[BaseGeometry] = [part for solid in solids for part in solid.section(axis, head.centre[1 - axis])]
    parts += [shapely.box(low, neck - _COLUMN_SHOWN, high, 0.0)]
    parts += [shapely.MultiPoint([(wide_low, soffit), (wide_high, soffit), (low, neck), (high, neck)]).convex_hull]
    frame = shapely.box(ends[0], neck - _COLUMN_SHOWN, ends[1], _COLUMN_SHOWN)
    body = shapely.union_all([part for part in parts if part.area], grid_size=1e-3)
    draw_lines(sketch, "slab_concrete", body.boundary & frame.buffer(-0.01))
    for line in shapely.get_parts(shapely.line_merge(frame.buffer(-0.01, join_style="mitre").boundary & body)):
        sketch.break_line(sketch.at(*line.coords[0]), sketch.at(*line.coords[-1]))
    for part in shapely.get_parts(body & frame):
        sketch.keep_clear_of([sketch.at(x, z) for x, z in part.exterior.coords] if part.area else [])
    return body & frame


def _slab_bars(sketch: Sketch, kind: HeadType, cage: Cage, axis: int, ends: Pair) -> None:
    """Those that are cut, and at each level one that passes through the column."""
    head, drawn = kind.head, set[object]()
    near = [bars for bars, _ in lines_near(head, cage.bars, ends[1] - ends[0]) if bars.role not in ("stud", "stirrup")]
    low, high = head.column[1 - axis]
    for bars in near:
        layer = "slab_top_bars" if bars.role == "top" else "slab_bars"
        for dot in cut([bars], 1 - axis, head.centre[1 - axis]):
            if ends[0] < dot.at[0] < ends[1] and (key := (round(dot.at[0]), round(dot.at[1]))) not in drawn:
                drawn.add(key)
                draw_cut(sketch, layer, dot, _LEAST_DOT)
        if abs(bars.line[:, axis].max() - bars.line[:, axis].min()) > abs(
            bars.line[-1, 1 - axis] - bars.line[0, 1 - axis]
        ):
            for offset in (one for one in bars.offsets if low <= bars.path[0][1 - axis] + one[1 - axis] <= high):
                points, radii = projected(sketch, bars, (axis, 2), offset)
                if (line := tuple((round(x, 1), round(y, 1)) for x, y in points)) not in drawn:
                    drawn.add(line)
                    draw_bar(sketch, layer, points, radii, bars.mark, window=sketch.at(*ends))


def _legs(sketch: Sketch, bars: BarSet, axis: int) -> None:
    """A stud has its two heads."""
    (across, thickness), r = stud_head(bars.size), bars.size.radius
    bottom, top = float(bars.line[:, 2].min()), float(bars.line[:, 2].max())
    half = [(r, bottom - r), (r, top + r)]
    if bars.role == "stud":
        half = [(across / 2, bottom), (across / 2, bottom + thickness), (r, bottom + thickness)]
        half += [(x, top + bottom - z) for x, z in reversed(half)]
    for at in bars.copies()[:, 0, axis].tolist():
        outline = [sketch.at(at + x, z) for x, z in (*half, *((-x, z) for x, z in reversed(half)))]
        sketch.line("beam_stirrups", *outline, closed=True, mark=bars.mark)


def draw_section(sketch: Sketch, kind: HeadType, cage: Cage, ends: Pair) -> None:
    head, axis, letter = kind.head, axis_of_section(kind), sketch.letter
    body = _concrete(sketch, kind, cage, axis, ends)
    _slab_bars(sketch, kind, cage, axis, ends)
    arms = {
        bool(bars.path[0][axis] > head.centre[axis]): bars
        for bars in sorted(kind.own, key=lambda bars: bars.count)
        if bars.role != "supporting" and bars.offsets[-1][axis]
    }
    for bars in arms.values():
        _legs(sketch, bars, axis)
    for bars in list(arms.values())[:1]:
        x, y = sketch.at(bars.copies()[-1, 0, axis], float(bars.line[:, 2].max()))
        words = (
            f"{bars.size}s, {sketch.look.units.size(bars.cut_length)} high"
            if bars.role == "stud"
            else f"{bars.size} stirrups"
        )
        reaches = [((x, y), (x + way * letter, n * letter)) for n in (2.5, 4) for way in (1, -1)]
        sketch.callout(sketch.look.marked(words, bars.mark), reaches, bars.mark)
    left, _, right, _ = body.bounds
    end, way = (right, 1) if right > ends[1] - 1 else (left, -1)
    sketch.dimension(sketch.at(end, -head.h), sketch.at(end, 0.0), end / sketch.scale + way * 3 * letter, upright=True)
    if head.drop_depth:
        a, b = sketch.at(end, -head.h_at_column), sketch.at(end, 0.0)
        sketch.dimension(a, b, end / sketch.scale + way * 6 * letter, upright=True)
