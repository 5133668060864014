"""A sized floor, with the columns and walls over and under it."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field, replace

from rcdraft.project.reader import Project
from rcdraft.structure.floor import PANEL_CORNERS, BeamRun, Floor
from rcdraft.structure.grid import AXES, Edge, Node, edges_at
from rcdraft.structure.line import ColumnStub, Relief
from rcdraft.structure.sized_floor import SizedFloor
from rcdraft.units import round_up

_JOINT_IN_A_WALL = 600.0
_DEPTH_FOR_HOOKS, _HOOKS_IN_A_SIDE = (350.0, 500.0), 0.8  # a larger column has larger bars
_SHORTEST_STUB = 100.0  # a footing may reach up to its ground beams, and fails for that


@dataclass(frozen=True, eq=False)
class FramedFloor:
    """A sized floor with the columns that its sub-frames follow. `footings` has the z of their tops, on the lowest.

    `relief` has the shares of their moments that some beams shed into their spans.
    The `extended` columns end at this floor, and stand above it to confine their joints (15.2.6).
    """

    sized: SizedFloor
    above: SizedFloor | None
    footings: Mapping[Node, float]
    round_columns: frozenset[Node]
    relief: Mapping[BeamRun, Relief] = field(default_factory=dict)
    below: FramedFloor | None = None
    extended: frozenset[Node] = frozenset()

    def seat(self, node: Node) -> BeamRun | None:
        """The beam that the column under this floor stands on, if any."""
        return self.below.sized.floor.seat_at(node) if self.below and node not in self.below.sized.columns else None

    def unheld(self, node: Node, axis: int) -> float:
        """The length of the stub under a column, if no ground beam along `axis` holds the column there."""
        ground = self.below
        if not (ground and ground.sized.floor.is_ground) or ground.sized.floor.beams_at(node, axis):
            return 0.0
        return ground.sized.floor.height - ground.footings.get(node, 0.0)

    def is_passed(self, node: Node) -> bool:
        """Whether a column goes by this level with no slab, beam or wall to hold it, as beside a mezzanine."""
        floor = self.sized.floor
        if floor.is_ground or not (node in floor.columns and self.above and node in self.above.columns):
            return False
        has_slab = any((node[0] - i, node[1] - j) in floor.panel_at for i, j in PANEL_CORNERS)
        edges = (edge for axis in AXES for edge in edges_at(node, axis))
        return not (has_slab or any(edge in floor.beams or edge in floor.walls for edge in edges))

    def passed_below(self, node: Node) -> list[FramedFloor]:
        """The levels that the column under this floor has gone by since it was last held, from the highest down."""
        return [self.below, *self.below.passed_below(node)] if self.below and self.below.is_passed(node) else []

    def is_hinged(self, node: Node, axis: int) -> bool:
        """Whether the foot of the column under this floor turns freely under a beam along `axis`.

        It does on a footing, and across a beam that it stands on, since that beam would twist.
        """
        if self.below and self.unheld(node, axis):
            return self.below.is_hinged(node, axis)
        return seat.axis != axis if (seat := self.seat(node)) else node in self.footings

    def slab_joint(self, node: Node) -> float:
        """The depth of a slab on columns at one that has no beam, with its drop and capital; or else zero."""
        floor = self.sized.floor
        panels = (floor.panel_at.get((node[0] - i, node[1] - j)) for i, j in PANEL_CORNERS)
        edges = [edge for axis in AXES for edge in edges_at(node, axis)]
        if any(edge in floor.beams for edge in edges):
            return 0.0
        bodies = [self.sized.slabs[panel.slab] for panel in panels if panel and panel.on_columns]
        is_head = any(edge not in floor.walls and any(cell in floor.panel_at for cell in edge.cells) for edge in edges)
        blocks = (sum(block.depth for block in (body.drop, body.capital) if block and is_head) for body in bodies)
        return max((body.thickness + under for body, under in zip(bodies, blocks, strict=True)), default=0.0)

    def wall_joint(self, node: Node, axis: int) -> float:
        """A column that stops in a concrete wall is cast with it, and anchors its bars over this depth of the wall."""
        floor = self.sized.floor
        stops = not (self.above and node in self.above.columns)
        is_in_wall = any(edge in floor.concrete_walls for edge in edges_at(node, axis))
        return min(_JOINT_IN_A_WALL, floor.height / 4) if stops and is_in_wall else 0.0

    def _extension(self, node: Node) -> float:
        return max(self.sized.columns[node]) if node in self.extended else 0.0

    def upstand(self, node: Node, step: float) -> float:
        """How far a column rises above its highest floor. Over a slab on columns, its bars need that to develop."""
        if not (joint := self.slab_joint(node)) or (self.above and node in self.above.columns):
            return self._extension(node)
        if any(self.wall_joint(node, axis) for axis in AXES):
            return 0.0
        least, most = _DEPTH_FOR_HOOKS
        return round_up(max(0.0, min(most, max(least, _HOOKS_IN_A_SIDE * max(self.sized.columns[node]))) - joint), step)

    def stubs(self, node: Node, axis: int) -> tuple[ColumnStub, ColumnStub | None]:
        """Below and above, as a beam running along `axis` meets them."""

        def stub(sized: SizedFloor, longer_by: float, pinned: bool) -> ColumnStub:
            size, length = sized.columns[node], max(sized.floor.height + longer_by, _SHORTEST_STUB)
            return ColumnStub(size[axis], size[1 - axis], length, pinned, node in self.round_columns)

        passed = self.passed_below(node)
        lowest, longer_by = (self, *passed)[-1], sum(one.sized.floor.height for one in passed)
        longer_by += lowest.unheld(node, axis) - lowest.footings.get(node, 0.0)
        below = stub(self.sized, longer_by, lowest.is_hinged(node, axis))
        above = stub(self.above, 0.0, False) if self.above and node in self.above.columns else None
        return replace(below, extension=self._extension(node)), above


def bears_masonry(storey: FramedFloor, edge: Edge) -> bool:
    """Whether a wall stands there, with none under it to keep it from sagging."""
    floor = storey.sized.floor
    partition = any(load.masonry and load.edge == edge for load in floor.loads.on_supports)
    return (partition or bool(storey.above and edge in storey.above.floor.walls)) and edge not in floor.walls


def wall_weight(project: Project, floor: Floor, edge: Edge) -> float:
    """Per length."""
    return floor.walls[edge].weight(project.units.system, floor.height)
