"""The concrete walls under a floor: straight legs, and the groups that those make where they meet."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

from rcdraft.project.model.file import ProjectFile
from rcdraft.project.model.walls import WallTable
from rcdraft.structure.floor import Floor
from rcdraft.structure.grid import AXES, Edge, Grid, Node, edges_at, node_on


@dataclass(frozen=True, order=True)
class WallLeg:
    """A straight wall, centred on its grid line, from the line `first` to the line `last`.

    `table` is its index among the project's walls.
    """

    axis: int
    line: int
    first: int
    last: int
    table: int
    thickness: float

    @property
    def nodes(self) -> list[Node]:
        return [node_on(self.axis, self.line, along) for along in range(self.first, self.last + 1)]

    @property
    def edges(self) -> list[Edge]:
        return [Edge(self.axis, self.line, bay) for bay in range(self.first, self.last)]

    def stretch(self, grid: Grid) -> tuple[float, float]:
        """Along its axis, from grid line to grid line."""
        return grid.lines[self.axis][self.first], grid.lines[self.axis][self.last]

    def centre_line(self, grid: Grid) -> float:
        return grid.lines[1 - self.axis][self.line]

    def place(self, grid: Grid) -> str:
        return grid.name(self.nodes[0], self.nodes[-1])


@dataclass(frozen=True)
class WallGroup:
    """One storey of legs that are joined, and bend as one section: a plane wall, an L, a C or a closed core.

    `level` is the index of the floor over it.
    """

    level: int
    legs: tuple[WallLeg, ...]

    @property
    def nodes(self) -> list[Node]:
        return sorted({node for leg in self.legs for node in leg.nodes})

    @property
    def edges(self) -> list[Edge]:
        return [edge for leg in self.legs for edge in leg.edges]

    def place(self, grid: Grid) -> str:
        return ", ".join(leg.place(grid) for leg in self.legs)


def wall_legs(floor: Floor) -> list[WallLeg]:
    ends: dict[tuple[int, int, int], WallLeg] = {}  # each leg so far, by the edge that would carry it on
    for edge, table in sorted(floor.concrete_walls.items()):
        before = ends.pop(edge, None)
        first, thickness = before.first if before else edge.bay, floor.walls[edge].thickness
        ends[edge.axis, edge.line, edge.bay + 1] = WallLeg(edge.axis, edge.line, first, edge.bay + 1, table, thickness)
    return sorted(ends.values())


def wall_groups(floor: Floor) -> list[WallGroup]:
    """Those under the floor. Under ground beams they are the walls' stubs, as long as the columns'."""
    groups: list[list[WallLeg]] = []
    for leg in wall_legs(floor):
        met = [group for group in groups if any(set(leg.nodes) & set(other.nodes) for other in group)]
        groups = [*(group for group in groups if group not in met), [leg, *(one for group in met for one in group)]]
    return [WallGroup(floor.index, tuple(legs)) for legs in sorted(map(sorted, groups))]


def group_under(floors: Sequence[Floor], group: WallGroup) -> WallGroup | None:
    """A concrete wall stands on another all the way down, so only one on the foundation has none."""
    below = wall_groups(floors[group.level - 1]) if group.level else []
    return next((other for other in below if group.edges[0] in other.edges), None)


def is_special(file: ProjectFile, table: WallTable) -> bool:
    """18.2.1: in a special system or a severe earthquake, whatever the table says."""
    basis = file.seismic.basis if file.seismic else None
    by_system = basis and (basis.is_severe or any(one.system.startswith("special") for one in basis.along))
    return table.seismic == "special" or bool(by_system)


def bounds_special_wall(file: ProjectFile, floor: Floor, node: Node) -> bool:
    """Whether a column there is part of such a wall's boundary (18.10.6.4)."""
    edges = (edge for axis in AXES for edge in edges_at(node, axis) if edge in floor.concrete_walls)
    return any(is_special(file, floor.walls[edge]) for edge in edges)
