"""What the deflection of a building's beam depends on besides its loads: masonry, and how much live load stays."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace

from rcdraft.aci318.deflection import USUAL_SUSTAINED
from rcdraft.building.load_path.placed_beam import RunFrame
from rcdraft.structure.floor import BeamRun, Floor
from rcdraft.structure.framed_floor import bears_masonry
from rcdraft.structure.grid import Edge
from rcdraft.structure.line import Line


def _with_carried(floor: Floor, run: BeamRun, edges: Sequence[Edge]) -> Iterator[Edge]:
    """Those edges of a beam, and the edges of every beam whose load comes to them."""
    yield from edges
    if run in floor.girders:
        for node in {node for edge in edges for node in edge.nodes}:
            for other in floor.beams_at(node, 1 - run.axis):
                if floor.rests[other].get(node) == run:
                    yield from _with_carried(floor, other, other.edges)


def with_serviceability(framed: RunFrame, line: Line, sustained_above: float) -> Line:
    """Each span has the greatest sustained share of the slabs that load it. Walls bring `sustained_above`."""
    floor, spans = framed.floor, []
    for span in line.spans:
        own = [e for e in framed.run.edges if span.x[0] < sum(map(framed.x, e.nodes)) / 2 < span.x[1]]
        edges = list(_with_carried(floor, framed.run, own))
        walled = any(bears_masonry(framed.storey, edge) for edge in edges)
        # A column that sinks with its beam strains all that it carries, as masonry would be strained.
        walled |= any(span.x[0] <= column.x <= span.x[1] for column in framed.standing().values())
        panels = (floor.panel_at[cell] for edge in edges for cell in edge.cells if cell in floor.panel_at)
        shares = [*(framed.sized.slabs[panel.slab].sustained for panel in panels), *[sustained_above] * walled]
        share = framed.table.sustained_live or max(shares, default=USUAL_SUSTAINED)
        spans.append(replace(span, under_masonry=walled, sustained=share))
    return replace(line, spans=tuple(spans))
