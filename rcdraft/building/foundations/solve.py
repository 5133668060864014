"""Once a building's columns are designed: its foundations, and the columns as they stand on those."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

from rcdraft.building.columns import ColumnSolver, SolvedColumns
from rcdraft.building.foundations.checks import ground_notices, measured
from rcdraft.building.foundations.families import on_their_footings
from rcdraft.building.foundations.mats import mats
from rcdraft.building.foundations.site import Foundation, Seat, Site, site_of
from rcdraft.building.foundations.strips import strip_footings
from rcdraft.building.foundations.under_walls import footings_under_walls
from rcdraft.building.foundations.wall_pads import wall_pads
from rcdraft.building.foundations.walls import Walls
from rcdraft.building.sizes import Analysed
from rcdraft.building.walls.placed import placed_walls
from rcdraft.checks import Notice
from rcdraft.drafting.sheets.sheet_set import Drawable
from rcdraft.members.column.solve.stack import stood_on
from rcdraft.structure.grid import Node


@dataclass(frozen=True, eq=False)
class Founded:
    site: Site
    foundations: Sequence[Foundation]
    columns: Sequence[SolvedColumns]
    notices: tuple[Notice, ...]
    schedules: Sequence[Drawable]

    @property
    def under(self) -> dict[Node, Foundation]:
        return {node: one for one in self.foundations for node in one.seats}


def _standing(kind: SolvedColumns, seats: Mapping[Node, Seat]) -> Iterator[SolvedColumns]:
    """A type is divided where its columns stand at different levels, or their dowels go to different depths."""

    def footing(node: Node) -> tuple[float, float] | None:
        if not (seat := seats.get(node)) or not seat.checked_on:
            return None
        return seat.top, max((bars.path[0][2] for bars in seat.checked_on.bars), default=0.0)

    for key in dict.fromkeys(footing(placed.node) for placed in kind.placed):
        alike = [placed for placed in kind.placed if footing(placed.node) == key]
        under = seats[alike[0].node].checked_on if key else None
        yield SolvedColumns(stood_on(kind.solved, key[0], under) if key and under else kind.solved, alike)


def _foundations(site: Site, taken: set[str]) -> tuple[list[Foundation], list[Drawable]]:
    """Mats take what stands on them; then each column gets a footing; and strips go under the walls between those."""
    found = mats(Walls(site))
    found += wall_pads(Walls(site), found, taken)
    rest = replace(
        site, columns={node: base for node, base in site.columns.items() if not any(node in one.seats for one in found)}
    )
    found += footings_under_walls(Walls(rest), taken)
    strips, schedules = strip_footings(Walls(site), found, taken)
    return measured(site, [*found, *strips]), schedules


def solve_foundations(
    solver: ColumnSolver, found: Analysed, types: Sequence[SolvedColumns], taken: set[str]
) -> Founded:
    """Each type of foundation takes what it carries from the site, and gives `Foundation`s. Raises InputError."""
    types = on_their_footings(solver, types)
    site = replace(site_of(solver, found, types), concrete_walls=placed_walls(solver.project, found))
    foundations, schedules = _foundations(site, taken) if site.project.file.soil else ([], [])
    seats = {node: seat for one in foundations for node, seat in one.seats.items()}
    columns = [part for kind in types for part in _standing(kind, seats)]
    return Founded(site, foundations, columns, tuple(ground_notices(site, foundations)), schedules)
