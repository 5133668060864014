"""The rectangles into which walls and beams divide a level's slabs."""

from __future__ import annotations

from collections.abc import Collection, Hashable, Iterator, Mapping
from dataclasses import replace
from typing import TypeVar

from rcdraft.structure.floor import PANEL_SIDES, Panel
from rcdraft.structure.framing.framer import Framer
from rcdraft.structure.grid import AXES, Edge, Grid, Node
from rcdraft.structure.line import SIDES

K = TypeVar("K", bound=Hashable)
_LONGEST_CANTILEVER = 4000.0


def _regions(cells: Mapping[Node, K], held: Collection[Edge]) -> Iterator[tuple[K, set[Node]]]:
    """Cells of one kind that reach one another without crossing a wall or beam."""
    left = dict(cells)
    while left:
        start = next(iter(left))
        kind, region, edge_of_search = left.pop(start), {start}, [start]
        while edge_of_search:
            i, j = edge_of_search.pop()
            for edge in (Edge(0, j, i), Edge(0, j + 1, i), Edge(1, i, j), Edge(1, i + 1, j)):
                for cell in (cell for cell in edge.cells if edge not in held and cell in left and left[cell] == kind):
                    del left[cell]
                    region.add(cell)
                    edge_of_search.append(cell)
        yield kind, region


def _in_rows(cells: Collection[Node]) -> list[Node]:
    return sorted(cells, key=lambda cell: cell[::-1])


def _around(slab: int, cells: set[Node], held: set[Edge]) -> Panel:
    low = min(i for i, _ in cells), min(j for _, j in cells)
    high = max(i for i, _ in cells) + 1, max(j for _, j in cells) + 1
    bare = Panel(slab, low, high, ((False, False), (False, False)))
    x, y = ([all(edge in held for edge in bare.side(axis, side)) for side in SIDES] for axis in AXES)
    return replace(bare, supported=((x[0], x[1]), (y[0], y[1])))


def _is_rectangle(cells: set[Node], held: set[Edge]) -> bool:
    """With no wall or beam that ends within it."""
    inner = (edge for i, j in cells for edge in (Edge(0, j, i), Edge(1, i, j)) if set(edge.cells) <= cells)
    return len(_around(0, cells, held).cells) == len(cells) and held.isdisjoint(inner)


def _is_held(panel: Panel) -> bool:
    return any(map(any, panel.supported))


def _projection(grid: Grid, cells: set[Node], held: set[Edge], cell: Node) -> tuple[float, Edge, Edge] | None:
    """The shortest cantilever through the cell: its length, and the lines of its root and its tip."""
    found = []
    for axis in AXES:
        ends = []
        for side in SIDES:
            edge = Edge(1 - axis, cell[axis] + side, cell[1 - axis])
            while edge not in held and edge.cells[side] in cells:
                edge = edge._replace(line=edge.line + 2 * side - 1)
            ends.append(edge)
        length = grid.lines[axis][ends[1].line] - grid.lines[axis][ends[0].line]
        if (ends[0] in held) != (ends[1] in held) and length <= _LONGEST_CANTILEVER:
            root, tip = sorted(ends, key=lambda end: end not in held)
            found.append((length, root._replace(bay=0), tip._replace(bay=0)))
    return min(found, default=None)


def _hung(panel: Panel, others: Collection[Panel], held: set[Edge]) -> Panel | None:
    """A corner hangs from the cantilevers beside it, at the end of whose support it lies."""
    holding = {cell for other in others if _is_held(other) for cell in other.cells}
    x, y = ([all(edge.cells[s] in holding for edge in panel.side(axis, s)) for s in SIDES] for axis in AXES)
    nodes = {node for side in PANEL_SIDES for edge in panel.side(*side) for node in edge.nodes}
    if all(x) or all(y) or not any((*x, *y)) or nodes.isdisjoint(node for edge in held for node in edge.nodes):
        return None
    return replace(panel, supported=((x[0], x[1]), (y[0], y[1])), corner=True)


def _pieces(framer: Framer, slab: int, cells: set[Node], held: set[Edge]) -> list[set[Node]]:
    """Slab that turns a corner is divided into a cantilever along each side, and the corners between them."""
    if framer.file.slab[slab].ribs or (_is_rectangle(cells, held) and _is_held(_around(slab, cells, held))):
        return [cells]
    kinds = {cell: _projection(framer.grid, cells, held, cell) for cell in _in_rows(cells)}
    pieces = [piece for _, piece in _regions(kinds, held)]
    outside = not any(all(pair) for piece in pieces for pair in _around(slab, piece, held).supported)
    return pieces if outside and all(_is_rectangle(piece, held) for piece in pieces) else [cells]


def panels_of(
    framer: Framer, level: int, cells: Mapping[Node, int], held: set[Edge], opened: Collection[Node] = ()
) -> Iterator[Panel]:
    """`opened` cells are left out, unless that would leave no rectangle: they are then a hole in their panel."""
    panels = []
    for slab, whole in _regions(dict(sorted(cells.items(), key=lambda item: (item[1], item[0][::-1]))), held):
        left = [part for _, part in _regions(dict.fromkeys(_in_rows(whole.difference(opened)), slab), held)]
        if _is_rectangle(whole, held) and not all(_is_rectangle(part, held) for part in left):
            left = [whole]
        for piece in (piece for part in left for piece in _pieces(framer, slab, part, held)):
            panel = _around(slab, piece, held)
            if _is_rectangle(piece, held):
                panels.append(panel)
                continue
            name = framer.grid.name(panel.low, panel.high)
            problem = f"the walls and beams in {name} do not divide the slab into rectangles"
            framer.refuse("slab", slab, level, f"{problem}: carry a beam across to the next support")
    for panel in panels:
        if _is_held(panel):
            yield panel
        elif not framer.file.slab[panel.slab].ribs and (corner := _hung(panel, panels, held)):
            yield corner
        else:
            name = framer.grid.name(panel.low, panel.high)
            problem = f"the panel {name} has no wall or beam along the whole of any side"
            framer.refuse("slab", panel.slab, level, f"{problem}: add some, or columns at its corners")
