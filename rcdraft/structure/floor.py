"""One level of a building: what stands where, and what rests on what. Nothing here has a size yet."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from itertools import product
from typing import Literal

from rcdraft.project.model.walls import WallTable
from rcdraft.structure.grid import AXES, Edge, Grid, Node, edges_at, node_on
from rcdraft.structure.line import SIDES
from rcdraft.structure.opening import Hole, Opening
from rcdraft.structure.placed_loads import PlacedLoads, SlabLoad

PANEL_SIDES = tuple(product(AXES, SIDES))  # the axis that each ends, and at which end
PANEL_CORNERS = tuple(product(SIDES, SIDES))  # the side along x, and along y


@dataclass(frozen=True, order=True)
class BeamRun:
    """An unbroken beam from the line `first` to the line `last`. `table` is its index among the project's beams.

    Its centre lies `offset` from its line.
    """

    level: int
    table: int
    axis: int
    line: int
    first: int
    last: int
    offset: float = 0.0

    @property
    def nodes(self) -> list[Node]:
        return [node_on(self.axis, self.line, along) for along in range(self.first, self.last + 1)]

    @property
    def edges(self) -> list[Edge]:
        return [Edge(self.axis, self.line, bay) for bay in range(self.first, self.last)]

    def end_names(self, grid: Grid, side: int) -> list[str]:
        """The words for one end: as its elevation shows it, its side, its point, and the line that crosses there."""
        node = self.nodes[-side]
        sign = "-+"[side] + "xy"[self.axis]
        return [("left", "right")[side], sign, grid.name(node), grid.label(self.axis, node[self.axis])]

    def place(self, grid: Grid) -> str:
        whole = (self.first, self.last) == (grid.main(self.axis)[0], grid.main(self.axis)[-1])
        return grid.label(1 - self.axis, self.line) if whole else grid.name(self.nodes[0], self.nodes[-1])


Rest = Literal["column", "wall"] | BeamRun


@dataclass(frozen=True)
class Panel:
    """A rectangle of slab from the node `low` to `high`. `slab` is its index among the project's slabs.

    `supported[axis]` tells of the two sides between which it would span along that axis. A `corner` has no
    support of its own, and `supported` tells where it hangs from the cantilevers beside it.
    One that is `on_columns` is `supported` at each side that lies on a line of columns, walls or beams.
    """

    slab: int
    low: Node
    high: Node
    supported: tuple[tuple[bool, bool], tuple[bool, bool]]
    corner: bool = False
    on_columns: bool = False

    @property
    def cells(self) -> list[Node]:
        return list(product(range(self.low[0], self.high[0]), range(self.low[1], self.high[1])))

    def side(self, axis: int, side: int) -> list[Edge]:
        """The edges at its lower (0) or higher (1) end along `axis`."""
        line = (self.low, self.high)[side][axis]
        return [Edge(1 - axis, line, bay) for bay in range(self.low[1 - axis], self.high[1 - axis])]


@dataclass(frozen=True, eq=False)
class Floor:
    """`z` is the top of the slab. Walls and columns are those under it; `columns` gives each one's table.

    `rests` has, for each beam in the order in which load comes down, what it rests on at each node that holds it.
    Where there are ground beams they make the first floor of all, which `is_ground`: it is at z = 0 and has no slab,
    and its columns are the stubs that rise to it from the footings.
    """

    grid: Grid
    index: int
    name: str
    z: float
    height: float
    walls: Mapping[Edge, WallTable]
    columns: Mapping[Node, int]
    rests: Mapping[BeamRun, Mapping[Node, Rest]]
    panels: tuple[Panel, ...]
    is_ground: bool = False
    openings: tuple[Opening, ...] = ()
    holes: tuple[Hole, ...] = ()
    loads: PlacedLoads = field(default_factory=PlacedLoads)
    concrete_walls: Mapping[Edge, int] = field(default_factory=dict)  # those of `walls`, each with its table's index

    @cached_property
    def beams(self) -> dict[Edge, BeamRun]:
        return {edge: run for run in self.rests for edge in run.edges}

    @cached_property
    def girders(self) -> set[BeamRun]:
        return {rest for rests in self.rests.values() for rest in rests.values() if isinstance(rest, BeamRun)}

    @cached_property
    def panel_at(self) -> dict[Node, Panel]:
        """By cell."""
        return {cell: panel for panel in self.panels for cell in panel.cells}

    @cached_property
    def outside(self) -> set[Node]:
        """The cells that can be reached from beyond the grid without passing a slab, a beam or a wall."""
        bays = [len(lines) - 1 for lines in self.grid.lines]
        found, waiting = {(-1, -1)}, [(-1, -1)]
        while waiting:
            here = waiting.pop()
            for axis, side in PANEL_SIDES:
                edge = Edge(1 - axis, here[axis] + side, here[1 - axis])
                cell, is_open = edge.cells[side], edge not in self.beams and edge not in self.walls
                if is_open and -1 <= cell[axis] <= bays[axis] and cell not in found and cell not in self.panel_at:
                    found.add(cell)
                    waiting.append(cell)
        return found

    def is_on_perimeter(self, run: BeamRun) -> bool:
        """9.7.7.1: whether any part of a beam that has no wall under it bounds the floor. A well's trimmer does not."""
        return any(len(self.outside & set(edge.cells)) == 1 for edge in run.edges if edge not in self.walls)

    @property
    def slabs(self) -> list[int]:
        return sorted({panel.slab for panel in self.panels})

    def beams_at(self, node: Node, axis: int) -> list[BeamRun]:
        return list(dict.fromkeys(self.beams[edge] for edge in edges_at(node, axis) if edge in self.beams))

    def seat_at(self, node: Node) -> BeamRun | None:
        """The beam that would carry a column standing there: one that does not itself rest on anything at the node."""
        return next((run for axis in AXES for run in self.beams_at(node, axis) if node not in self.rests[run]), None)

    def centre_line(self, edge: Edge) -> float:
        """Across the edge: that of the beam there, or else the grid line."""
        return self.grid.lines[1 - edge.axis][edge.line] + (self.beams[edge].offset if edge in self.beams else 0.0)

    def loads_on(self, panel: Panel) -> list[SlabLoad]:
        return [load for load in self.loads.on_slabs if load.cell == panel.low]

    def holes_in(self, panel: Panel) -> list[Hole]:
        return [hole for hole in self.holes if hole.cell == panel.low]

    def panel_name(self, panel: Panel) -> str:
        return self.grid.name(panel.low, panel.high)

    def neighbours(self, panel: Panel, axis: int, side: int) -> list[Panel | None]:
        """Beyond each edge of that side."""
        return [self.panel_at.get(edge.cells[side]) for edge in panel.side(axis, side)]
