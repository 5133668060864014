"""Walls, patches and forces on a slab that is no plate: on the ribs under them, and from those onto the supports.

A solid cantilever that hangs from ribs is worked in the same way, in strips.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise, product

from rcdraft.analysis import frame
from rcdraft.project.model.slabs import SlabTable
from rcdraft.structure.band import Band, line_of, loaded_width
from rcdraft.structure.floor import Panel
from rcdraft.structure.grid import Edge
from rcdraft.structure.line import Line, PointLoad, Span, SpreadLoad
from rcdraft.structure.opening import Stretch
from rcdraft.structure.placed_loads import SlabLoad, SupportLoad
from rcdraft.structure.sized_floor import SizedFloor, SlabBody

SHARING_RIBS = 2  # the topping spreads a force, or a wall along the ribs, over so many of them
_SHARING_THICKNESSES = 4  # and a solid cantilever over this width
_PROPPED = 1.54
_Carried = tuple[int, SlabLoad, Stretch]  # the span that it is on, and the width that carries it


def sharing_width(table: SlabTable, body: SlabBody) -> float:
    return SHARING_RIBS * table.ribs.spacing if table.ribs else _SHARING_THICKNESSES * body.thickness


def _on_panel(sized: SizedFloor, table: SlabTable, panel: Panel, axis: int) -> Iterator[tuple[SlabLoad, Stretch]]:
    """Beside a panel's edge the width moves in, and keeps its size."""
    start, end = sized.centres(panel, 1 - axis)
    for load in sized.floor.loads_on(panel):
        width = min(end - start, max(load.size(1 - axis), sharing_width(table, sized.slabs[panel.slab])))
        low = min(max(load.middle(1 - axis) - width / 2, start), end - width)
        yield load, (low, low + width)


def _carried(sized: SizedFloor, tables: Sequence[SlabTable], band: Band) -> Iterator[_Carried]:
    for index, panel in enumerate(band.panels):
        if not band.idle[index]:
            yield from ((index, *one) for one in _on_panel(sized, tables[panel.slab], panel, band.axis))


def as_uniform(sized: SizedFloor, tables: Sequence[SlabTable], panel: Panel, axis: int) -> SlabBody:
    """With a pressure added that gives no less moment at its support than its placed loads do, where they are worst."""
    body, (low, high) = sized.slabs[panel.slab], sized.centres(panel, axis)
    root, own = low if panel.supported[axis][0] else high, list(_on_panel(sized, tables[panel.slab], panel, axis))

    def pressure(load: SlabLoad, width: Stretch) -> float:
        """Per unit force. One force gives a propped span at most 0.193 Pl, and a uniform load wl²/8."""
        lever = 2 * abs(load.middle(axis) - root) / (high - low) if sized.is_cantilever(panel) else _PROPPED
        return lever / (high - low) / (width[1] - width[0])

    dead, live = (
        max(
            (
                sum(getattr(load, kind) * pressure(load, w) for load, w in own if w[0] <= at < w[1])
                for _, (at, _) in own
            ),
            default=0.0,
        )
        for kind in ("dead", "live")
    )
    return replace(body, dead=body.dead + dead, live=body.live + live)


def _with(span: Span, load: SlabLoad, axis: int, share: float) -> Span:
    low, high = (min(max(end, span.x[0]), span.x[1]) for end in load.area[axis])
    dead, live = share * load.dead, share * load.live
    span = replace(span, under_masonry=span.under_masonry or load.masonry)
    if high - low < 1.0 or (load.concentrated and high - low < span.length / 10):
        return replace(span, points=(*span.points, PointLoad((low + high) / 2, dead, live)))
    return replace(
        span, spread=(*span.spread, SpreadLoad.uniform((low, high), dead / (high - low), live / (high - low)))
    )


def loaded_ribs(sized: SizedFloor, tables: Sequence[SlabTable], band: Band) -> list[Line]:
    """Each way in which a rib of the band is loaded."""
    carried, lines = list(_carried(sized, tables, band)), []
    spacing = loaded_width(tables[band.panels[0].slab].ribs)
    low, high = (sized.floor.grid.lines[1 - band.axis][row] for row in band.rows)
    changes = sorted({low, high, *(end for *_, width in carried for end in width if low < end < high)})
    for at in ((a + b) / 2 for a, b in pairwise(changes) if b - a > 1.0):
        spans = list(band.line.spans)
        for index, load, (start, end) in carried:
            if start < at < end:
                spans[index] = _with(spans[index], load, band.axis, spacing / (end - start))
        lines.append(line_of(spans))
    return list(dict.fromkeys(lines))


def _reactions(spans: Sequence[Span], index: int) -> dict[float, float]:
    """Of the dead load on one of the spans, by the places of the supports."""
    bare = [span if n == index else replace(span, spread=(), points=()) for n, span in enumerate(spans)]
    if len(supports := line_of(bare).supports) == 1:
        return {supports[0].x: 1.0}
    solved = frame.solve(line_of(bare), 1.0)
    return {support.x: float(solved.reactions(support)[frame.DEAD]) for support in solved.line.supports}


def rib_reactions(
    sized: SizedFloor, tables: Sequence[SlabTable], band: Band
) -> Iterator[tuple[SupportLoad, SupportLoad]]:
    """What each support gets, and what it is designed for: no less than if the ribs cracked over the others."""
    grid, axis = sized.floor.grid, band.axis
    lines = {
        end.x: (panel.low, panel.high)[side][axis]
        for panel, span in zip(band.panels, band.line.spans, strict=True)
        for side, end in enumerate(span.supports)
        if end
    }
    for index, load, (start, end) in _carried(sized, tables, band):
        spans = list(band.line.spans)
        spans[index] = _with(replace(spans[index], spread=(), points=()), replace(load, dead=1.0), axis, 1.0)
        simple = _reactions(spans[index : index + 1], 0)
        shares = _reactions(spans, index) if all(support.width for support in band.line.supports) else simple
        for row, (at, share) in product(range(*band.rows), shares.items()):
            edge = Edge(1 - axis, lines[at], row)
            x = max(start, grid.stretch(edge)[0]), min(end, grid.stretch(edge)[1])
            if x[1] - x[0] > 1e-6:
                parts = (part / (end - start) for part in (share, max(share, simple.get(at, 0.0))))
                true, greatest = (SupportLoad(edge, x, part * load.dead, part * load.live) for part in parts)
                yield true, greatest
