"""The area of slab that each span and column carries, as ASCE 7 counts it: by halves, with no regard to continuity."""

from __future__ import annotations

from bisect import bisect
from collections import defaultdict
from collections.abc import Collection, Iterator
from dataclasses import dataclass, field
from itertools import product

from rcdraft.structure.floor import BeamRun, Panel
from rcdraft.structure.grid import Edge, Node
from rcdraft.structure.line import SIDES
from rcdraft.structure.opening import area_of, between
from rcdraft.structure.sized_floor import SizedFloor


@dataclass(frozen=True)
class Tributary:
    """`cantilevered`: the member carries a cantilever, of whichever slab."""

    area: float = 0.0
    cantilevered: bool = False

    def __add__(self, other: Tributary) -> Tributary:
        return Tributary(self.area + other.area, self.cantilevered or other.cantilevered)


@dataclass
class FloorAreas:
    """A span is known by its beam, and by how many of that beam's supports lie before it."""

    spans: dict[tuple[BeamRun, int], Tributary] = field(default_factory=lambda: defaultdict(Tributary))
    nodes: dict[Node, Tributary] = field(default_factory=lambda: defaultdict(Tributary))


def _on_sides(sized: SizedFloor, panel: Panel) -> Iterator[tuple[Edge, float]]:
    """Each side loses the whole of the panel's holes, wherever they lie."""
    axes, holes = sized.spans_along(panel), sum(area_of(hole.area) for hole in sized.floor.holes_in(panel))
    for axis in axes:
        (start, end), (low, high) = sized.centres(panel, 1 - axis), sized.centres(panel, axis)
        width = (high - low) / sum(panel.supported[axis])
        if len(axes) == 2:
            rise = min(end - start, high - low) / 2
            width = rise * (1 - rise / (end - start))
        for edge in (edge for side in SIDES if panel.supported[axis][side] for edge in panel.side(axis, side)):
            first, last = sized.floor.grid.stretch(edge)
            yield edge, max(0.0, width - holes / (end - start)) * (last - first)


def _on_corners(sized: SizedFloor, panel: Panel) -> Iterator[tuple[Node, float]]:
    """A quarter of a panel on columns goes to each. Its beams are given none, and so keep all their live load."""
    floor = sized.floor
    area = area_of(between(floor.grid, panel.low, panel.high)) - sum(area_of(h.area) for h in floor.holes_in(panel))
    corners = product((panel.low[0], panel.high[0]), (panel.low[1], panel.high[1]))
    return ((node, area / 4) for node in corners if node in floor.columns)


def tributary_areas(sized: SizedFloor, slabs: Collection[int]) -> FloorAreas:
    """Of those slabs, between centre lines. What reaches a member through a wall is left out, which reduces less."""
    floor, found = sized.floor, FloorAreas()
    on_edges: dict[Edge, Tributary] = defaultdict(Tributary)
    for panel in floor.panels:
        if panel.on_columns:
            for node, area in _on_corners(sized, panel):
                found.nodes[node] += Tributary(area * (panel.slab in slabs), sized.is_cantilever(panel))
            continue
        for edge, area in _on_sides(sized, panel):
            on_edges[edge] += Tributary(area * (panel.slab in slabs), sized.is_cantilever(panel))
    for run, rests in floor.rests.items():
        held = sorted(rests)
        at = [floor.grid.point(node)[run.axis] for node in held]
        carried = [(sum(floor.grid.stretch(edge)) / 2, on_edges[edge]) for edge in run.edges]
        carried += [
            (floor.grid.point(n)[run.axis], found.nodes.pop(n, Tributary())) for n in run.nodes if n not in rests
        ]
        for x, part in carried:
            span = bisect(at, x)
            if span in (0, len(at)):
                part = Tributary(part.area, cantilevered=True)
                found.nodes[held[-bool(span)]] += part
            else:
                further = (x - at[span - 1]) / (at[span] - at[span - 1])
                found.nodes[held[span - 1]] += Tributary(part.area * (1 - further), part.cantilevered)
                found.nodes[held[span]] += Tributary(part.area * further, part.cantilevered)
            found.spans[run, span] += part
    return found
