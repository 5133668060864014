"""A sized floor, with the columns and walls over and under it."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field

from rcdraft.project.reader import Project
from rcdraft.structure.floor import BeamRun, Floor
from rcdraft.structure.grid import Edge, Node
from rcdraft.structure.line import ColumnStub
from rcdraft.structure.sized_floor import SizedFloor


@dataclass(frozen=True, eq=False)
class FramedFloor:
    """A sized floor with the columns that its sub-frames follow. `footings` has the z of their tops, on the lowest.

    `relief` has the share of their end moments that some beams shed into their spans.
    """

    sized: SizedFloor
    above: SizedFloor | None
    footings: Mapping[Node, float]
    round_columns: frozenset[Node]
    relief: Mapping[BeamRun, float] = field(default_factory=dict)

    def stubs(self, node: Node, axis: int) -> tuple[ColumnStub, ColumnStub | None]:
        """Below and above, as a beam running along `axis` meets them."""

        def stub(sized: SizedFloor, longer_by: float, pinned: bool) -> ColumnStub:
            size = sized.columns[node]
            return ColumnStub(
                size[axis], size[1 - axis], sized.floor.height + longer_by, pinned, node in self.round_columns
            )

        below = stub(self.sized, -self.footings.get(node, 0.0), node in self.footings)
        above = stub(self.above, 0.0, False) if self.above and node in self.above.columns else None
        return below, above


def bears_masonry(storey: FramedFloor, edge: Edge) -> bool:
    """Whether a wall stands there, with none under it to keep it from sagging."""
    floor = storey.sized.floor
    partition = any(load.masonry and load.edge == edge for load in floor.loads.on_supports)
    return (partition or bool(storey.above and edge in storey.above.floor.walls)) and edge not in floor.walls


def wall_weight(project: Project, floor: Floor, edge: Edge) -> float:
    """Per length."""
    return floor.walls[edge].weight(project.units.system, floor.height)
