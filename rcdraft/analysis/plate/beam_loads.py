"""The loads on a plate's beams that do not come from the plate itself."""

from __future__ import annotations

from collections.abc import Collection, Iterator

from rcdraft.aci318.loads import GRAVITY_COMBINATIONS
from rcdraft.analysis.floor_loads import tributary_loads
from rcdraft.project.reader import Project
from rcdraft.structure.floor import Panel
from rcdraft.structure.framed_floor import FramedFloor, wall_weight
from rcdraft.structure.grid import Edge


def on_beams(project: Project, storey: FramedFloor, plated: Collection[Panel]) -> Iterator[tuple[Edge, float]]:
    """What bends the plate with its beams: their own line loads, what stands on them, and the other slabs."""
    floor = storey.sized.floor
    others = tributary_loads(storey.sized, (one for one in floor.panels if one not in plated and not one.on_columns))
    others = others.carrying(floor, floor.loads.on_supports)
    above, (on_dead, on_live) = storey.above.floor if storey.above else None, GRAVITY_COMBINATIONS[-1]
    for edge, run in sorted(storey.sized.floor.beams.items()):
        table = project.file.beam[run.table]
        load = max(table.dead, default=0.0) + on_live / on_dead * max(table.live, default=0.0)
        (low, high), points = floor.grid.stretch(edge), others.points.get(edge, ())
        # A force bends a beam at most twice as much as the same load spread along it.
        load += sum(2 * (point.dead + on_live / on_dead * point.live) for point in points) / (high - low)
        for one in others.edges.get(edge, ()):
            load += (sum(one.dead) + on_live / on_dead * sum(one.live)) / 2 * (one.x[1] - one.x[0]) / (high - low)
        if load := load + (wall_weight(project, above, edge) if above and edge in above.walls else 0.0):
            yield edge, load
