"""The rectangles into which walls and beams divide a level's slabs."""

from __future__ import annotations

from collections.abc import Iterator, Mapping

from rcdraft.structure.floor import Panel
from rcdraft.structure.framing.framer import Framer
from rcdraft.structure.grid import AXES, Edge, Node
from rcdraft.structure.line import SIDES

_RECTANGLES = "carry a beam across to the next support. Eaves that turn a corner need beams that run on under them"


def _panel(framer: Framer, level: int, slab: int, cells: set[Node], held: set[Edge]) -> Panel | None:
    low = min(i for i, _ in cells), min(j for _, j in cells)
    high = max(i for i, _ in cells) + 1, max(j for _, j in cells) + 1
    bare, name = Panel(slab, low, high, ((False, False), (False, False))), framer.grid.name(low, high)
    inner = [edge for i, j in cells for edge in (Edge(0, j, i), Edge(1, i, j)) if set(edge.cells) <= cells]
    if len(bare.cells) != len(cells) or any(edge in held for edge in inner):
        problem = f"the walls and beams in {name} do not divide the slab into rectangles"
        framer.refuse("slab", slab, level, f"{problem}: {_RECTANGLES}")
        return None
    x, y = ([all(edge in held for edge in bare.side(axis, side)) for side in SIDES] for axis in AXES)
    if not any((*x, *y)):
        problem = f"the panel {name} has no wall or beam along the whole of any side"
        framer.refuse("slab", slab, level, f"{problem}: add some (flat plates are not designed)")
    return Panel(slab, low, high, ((x[0], x[1]), (y[0], y[1])))


def panels_of(framer: Framer, level: int, cells: Mapping[Node, int], held: set[Edge]) -> Iterator[Panel]:
    left = dict(sorted(cells.items(), key=lambda item: (item[1], item[0][::-1])))
    while left:
        start = next(iter(left))
        slab, region, edge_of_search = left.pop(start), {start}, [start]
        while edge_of_search:
            i, j = edge_of_search.pop()
            for edge in (Edge(0, j, i), Edge(0, j + 1, i), Edge(1, i, j), Edge(1, i + 1, j)):
                for cell in (cell for cell in edge.cells if edge not in held and left.get(cell) == slab):
                    del left[cell]
                    region.add(cell)
                    edge_of_search.append(cell)
        if panel := _panel(framer, level, slab, region, held):
            yield panel
