"""Where a stair stands, and what holds it up. Nothing here has a size yet."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Literal

from rcdraft.errors import Fault, InputError
from rcdraft.project.model.file import ProjectFile
from rcdraft.structure.floor import Floor, Panel
from rcdraft.structure.grid import AXES, Edge, Node, edges_at
from rcdraft.structure.line import SIDES

Hold = Literal["column", "wall", "hanger"]


@dataclass(frozen=True, eq=False)
class Well:
    """Of one table. Its flights run along `axis`, from the side `start`. `levels` are the floors that it reaches."""

    table: int
    bay: Panel
    axis: int
    start: int
    dog_leg: bool
    levels: tuple[int, ...]

    @property
    def way(self) -> int:
        return 1 - 2 * self.start

    def end(self, far: bool) -> list[Edge]:
        return self.bay.side(self.axis, self.start ^ far)

    def corner(self, side: int) -> Node:
        """At the far end."""
        return self.end(True)[-side].nodes[side]

    def place(self, floor: Floor, far: bool) -> str:
        edges = self.end(far)
        return floor.grid.name(edges[0].nodes[0], edges[-1].nodes[1])

    def opens_on_slab(self, floor: Floor, far: bool) -> bool:
        return all(floor.neighbours(self.bay, self.axis, self.start ^ far))

    def has_landing_beam(self, floor: Floor) -> bool:
        """A half landing rests in a wall, unless a beam along its top would be given the load."""
        return self.dog_leg and not all(edge in floor.walls and edge not in floor.beams for edge in self.end(True))

    def hold(self, floor: Floor, side: int) -> Hold | None:
        """What one end of the landing beam has."""
        node = self.corner(side)
        edges = [edge for axis in AXES for edge in edges_at(node, axis)]
        if node in floor.columns:
            return "column"
        if any(edge in floor.walls for edge in edges):
            return "wall"
        return "hanger" if any(edge in floor.beams for edge in edges) else None


def floor_below(floors: Sequence[Floor], level: int) -> Floor | None:
    """None if that is the ground."""
    return floors[level - 1] if level and not floors[level - 1].is_ground else None


def _problems(well: Well, floors: Sequence[Floor], level: int) -> Iterator[str]:
    floor, below = floors[level], floor_below(floors, level)
    for at, far, what in ((below, False, "starts"), (floor, not well.dog_leg, "arrives")):
        if at and not all(edge in at.beams or edge in at.walls for edge in well.end(far)):
            yield f"{what} on {well.place(at, far)} at level {at.name}, where nothing holds it: add a beam there"
    cells = set(well.bay.cells)
    for edge in (edge for edge in (*floor.beams, *floor.walls) if set(edge.cells) <= cells):
        what = "a beam" if edge in floor.beams else "a wall"
        yield f"would run into {what} on {floor.grid.name(*edge.nodes)} at level {floor.name}: end it at the well"
    for side in (side for side in SIDES if well.has_landing_beam(floor) and not well.hold(floor, side)):
        corner = floor.grid.name(well.corner(side))
        yield f"has nothing at {corner}, under level {floor.name}, to hold its half landing: add a column or beam"


def _well(file: ProjectFile, floors: Sequence[Floor], index: int) -> Well | None:
    table, grid = file.stair[index], floors[0].grid
    levels = tuple(f.index for f in floors if any(one.source[:2] == ("stair", index) for one in f.openings))
    if not levels:
        return None
    bay = Panel(0, *grid.corners(table.over), ((False, False), (False, False)))
    if table.start:
        axis, start = "xy".index(table.start[1]), "-+".index(table.start[0])
    else:
        axis = max(AXES, key=lambda axis: grid.point(bay.high)[axis] - grid.point(bay.low)[axis])
        start = max(SIDES, key=lambda side: all(floors[levels[0]].neighbours(bay, axis, side)))
    return Well(index, bay, axis, start, table.kind == "dog-leg", levels)


def wells_of(file: ProjectFile, floors: Sequence[Floor]) -> list[Well]:
    """Raises InputError."""
    wells = [well for index in range(len(file.stair)) if (well := _well(file, floors, index))]
    faults = [
        Fault(f"{file.stair[well.table].name} {problem}", ("stair", well.table, "over"))
        for well in wells
        for level in well.levels
        for problem in _problems(well, floors, level)
    ]
    if faults:
        raise InputError(*dict.fromkeys(faults))
    return wells
