"""What a building puts on the ground, once its columns are designed; and what any type of foundation gives back."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace

from rcdraft.building.column_types import PlacedStack
from rcdraft.building.columns import ColumnSolver, SolvedColumns
from rcdraft.building.foundations.tables import footing_table
from rcdraft.building.load_path.takedown import Takedown
from rcdraft.building.sizes import Analysed
from rcdraft.building.swaying.feet import lateral_forces
from rcdraft.building.swaying.loads import Swaying, swaying_of
from rcdraft.building.walls.placed import PlacedWall
from rcdraft.cage.model import BarSet, Cage, Placement, box
from rcdraft.drafting.sheets.sheet_set import Drawable
from rcdraft.members.column.solve.stack import SolvedStack
from rcdraft.members.footing.checks.inspection import dowels_of
from rcdraft.members.footing.problem.footing import FootingColumn, FootingProblem, Rectangle
from rcdraft.members.footing.problem.lateral import LateralForces
from rcdraft.members.footing.solve.search import Dowels, SolvedFooting
from rcdraft.members.footing.views.parts import Part
from rcdraft.members.strip_footing.problem.strip import Stretch
from rcdraft.project.model.columns import FootingTable
from rcdraft.project.reader import Project
from rcdraft.report import Member
from rcdraft.structure.grid import Grid, Node
from rcdraft.structure.profile import Pair
from rcdraft.structure.sized_floor import SizedFloor

_ROUND_A_COLUMN = 450.0  # of its foundation, that a column's elevation shows


@dataclass(frozen=True, eq=False)
class ColumnBase:
    """`solved` stands on a lone footing, which set the level of its foot. `problem` has this column's own loads."""

    placed: PlacedStack
    solved: SolvedStack
    index: int
    table: FootingTable
    problem: FootingProblem
    carries_wall: bool = False  # then its loads are more than its lone footing's

    @property
    def at(self) -> Pair:
        return self.placed.origin

    @property
    def lone(self) -> SolvedFooting:
        assert self.solved.footing
        return self.solved.footing

    @property
    def dowels(self) -> Dowels:
        return self.lone.dowels[0]

    def column(self, origin: Pair) -> FootingColumn:
        """In a frame with that origin."""
        return replace(
            self.lone.footing.columns[0], at=(round(self.at[0] - origin[0], 3), round(self.at[1] - origin[1], 3))
        )


@dataclass(frozen=True, eq=False)
class Site:
    """`ground` has the walls and columns that reach the soil. `plot` is the boundary, in the project's frame."""

    project: Project
    ground: SizedFloor
    takedown: Takedown
    columns: Mapping[Node, ColumnBase]
    plot: Rectangle
    storey: float  # the height of the lowest
    swaying: Swaying | None = None
    concrete_walls: Sequence[PlacedWall] = ()

    @property
    def unshaken(self) -> tuple[LateralForces, ...]:
        """The lateral loads, for something that takes no part of them."""
        return lateral_forces(self.swaying, None) if self.swaying else ()

    @property
    def grid(self) -> Grid:
        return self.ground.floor.grid


def plot_of(project: Project, grid: Grid) -> Rectangle:
    given = project.file.soil.boundary if project.file.soil else {}
    distances: dict[str, float] = dict(given.items())
    x, y = (
        (
            grid.lines[axis][grid.main(axis)[0]] - distances.get(f"-{name}", math.inf),
            grid.lines[axis][grid.main(axis)[-1]] + distances.get(f"+{name}", math.inf),
        )
        for axis, name in enumerate("xy")
    )
    return x, y


def site_of(solver: ColumnSolver, found: Analysed, types: Sequence[SolvedColumns]) -> Site:
    project, ground, columns = solver.project, found.storeys[0].sized, {}
    for kind in (kind for kind in types if kind.solved.footing):
        for placed in kind.placed:
            index, problem = solver.footings[placed.node], solver.footing(placed, as_given=True)
            assert problem
            columns[placed.node] = ColumnBase(placed, kind.solved, index, footing_table(project.file, index), problem)
    storey = next(one.sized.floor.height for one in found.storeys if not one.sized.floor.is_ground)
    return Site(
        project, ground, found.takedown, columns, plot_of(project, ground.floor.grid), storey, swaying_of(found.lateral)
    )


@dataclass(frozen=True, eq=False)
class Seat:
    """Where a column stands, in its own frame: `cage` has its marked dowels in the concrete round them.

    The column is checked on `checked_on`. That is None if it stands as it was designed, on its lone footing.
    """

    top: float
    cage: Cage
    checked_on: Cage | None
    part: int = 0  # of its foundation

    @classmethod
    def cut(cls, base: ColumnBase, column: FootingColumn, part: Cage, top: float, holds_dowels: bool) -> Seat:
        """From the cage of a foundation in which the column is `column`, and whose first solid is under it."""
        # An edge within half its depth of a special frame's column must be seen to be so, and no other.
        reach = max(_ROUND_A_COLUMN, column.is_special * ((top - part.solids[0].z[0]) / 2 + 50))
        x, y = (
            (max(low, first - reach), min(high, last + reach))
            for (low, high), (first, last) in ((part.solids[0].extent(axis), column.extent(axis)) for axis in (0, 1))
        )
        dowels: tuple[BarSet, ...] = dowels_of(column, part)
        cage = Cage((box(x, y, (part.solids[0].z[0], top)),), dowels).placed(
            Placement((-column.at[0], -column.at[1], 0.0))
        )
        return cls(top, cage, cage if holds_dowels or not dowels else base.dowels.sound_base(column, top))


@dataclass(frozen=True, eq=False)
class Foundation:
    """One of any type. Its `member` is named, marked and placed, and its `placement` takes the `parts` there too.

    Each part is an outline on the foundation plan, and a row of the schedule. `details` are drawn for each that has
    them, so only one of a name should. A strip footing has its `stretches`.
    """

    member: Member
    parts: Sequence[Part]
    seats: Mapping[Node, Seat] = field(default_factory=dict)
    details: Sequence[Drawable] = ()
    stretches: Sequence[Stretch] = ()

    @property
    def outlines(self) -> list[tuple[Pair, ...]]:
        return [part.cage.solids[0].placed(self.member.placement or Placement()).outline for part in self.parts]
