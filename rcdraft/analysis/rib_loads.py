"""Walls, patches and forces on a ribbed slab: on the ribs under them, and from those onto the supports."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise

from rcdraft.analysis import frame
from rcdraft.analysis.floor_loads import FloorLoads
from rcdraft.structure.band import Band, line_of
from rcdraft.structure.grid import Edge
from rcdraft.structure.line import Line, PointLoad, Span, SpreadLoad
from rcdraft.structure.opening import Stretch
from rcdraft.structure.placed_loads import SlabLoad
from rcdraft.structure.sized_floor import SizedFloor

SHARING_RIBS = 2  # the topping spreads a force, or a wall along the ribs, over so many of them
_Carried = tuple[int, SlabLoad, Stretch]  # the span that it is on, and the width that carries it


def _carried(sized: SizedFloor, band: Band, spacing: float) -> Iterator[_Carried]:
    """Beside a panel's edge the width moves in, and keeps its size."""
    across = 1 - band.axis
    for index, panel in enumerate(band.panels):
        start, end = sized.centres(panel, across)
        for load in sized.floor.loads_on(panel):
            width = min(end - start, max(load.size(across), SHARING_RIBS * spacing))
            low = min(max(load.middle(across) - width / 2, start), end - width)
            yield index, load, (low, low + width)


def _with(span: Span, load: SlabLoad, axis: int, share: float) -> Span:
    low, high = (min(max(end, span.x[0]), span.x[1]) for end in load.area[axis])
    dead, live = share * load.dead, share * load.live
    if high - low < 1.0 or (load.concentrated and high - low < span.length / 10):
        return replace(span, points=(*span.points, PointLoad((low + high) / 2, dead, live)))
    return replace(
        span, spread=(*span.spread, SpreadLoad.uniform((low, high), dead / (high - low), live / (high - low)))
    )


def loaded_ribs(sized: SizedFloor, band: Band, spacing: float) -> list[Line]:
    """Each way in which a rib of the band is loaded."""
    carried, lines = list(_carried(sized, band, spacing)), []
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
    solved = frame.solve(line_of(bare), 1.0)
    return {support.x: float(solved.reactions(support)[frame.DEAD]) for support in solved.line.supports}


def rib_reactions(sized: SizedFloor, band: Band, spacing: float) -> FloorLoads:
    """No support is designed for less than it would get if the ribs cracked over the others."""
    grid, found, axis = sized.floor.grid, FloorLoads(), band.axis
    lines = {
        end.x: (panel.low, panel.high)[side][axis]
        for panel, span in zip(band.panels, band.line.spans, strict=True)
        for side, end in enumerate(span.supports)
        if end
    }
    for index, load, (start, end) in _carried(sized, band, spacing):
        spans = list(band.line.spans)
        spans[index] = _with(replace(spans[index], spread=(), points=()), replace(load, dead=1.0), axis, 1.0)
        held = all(support.width for support in band.line.supports)
        simple = {} if spans[index].is_overhang else _reactions(spans[index : index + 1], 0)
        shares = _reactions(spans, index) if held or not simple else simple
        for row, (at, share) in ((row, pair) for row in range(*band.rows) for pair in shares.items()):
            edge = Edge(1 - axis, lines[at], row)
            x = max(start, grid.stretch(edge)[0]), min(end, grid.stretch(edge)[1])
            greatest = max(share, simple.get(at, 0.0))
            for by_edge, part in ((found.edges, share), (found.greatest, greatest), (found.shares, greatest)):
                if x[1] - x[0] > 1e-6:
                    each = part / (end - start)
                    by_edge[edge].append(SpreadLoad.uniform(x, each * load.dead, each * load.live))
    return found
