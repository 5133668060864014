"""The floors of a building, from its tables. A structure that could not stand is refused by name and place."""

from __future__ import annotations

from dataclasses import replace
from itertools import accumulate

from rcdraft.errors import InputError
from rcdraft.project.model.file import ProjectFile
from rcdraft.structure.floor import Floor
from rcdraft.structure.framing.beams import rests_of, runs_of
from rcdraft.structure.framing.columns import check_setting_out
from rcdraft.structure.framing.framer import Framer
from rcdraft.structure.framing.ground import ground_floor
from rcdraft.structure.framing.keys import key_faults
from rcdraft.structure.framing.loads import loads_of
from rcdraft.structure.framing.on_columns import panels_on_columns
from rcdraft.structure.framing.openings import holes_of, open_cells, openings_of
from rcdraft.structure.framing.panels import panels_of
from rcdraft.structure.framing.walls import check_concrete_walls, walls_of
from rcdraft.structure.grid import Grid
from rcdraft.structure.line import SIDES
from rcdraft.structure.spanning import require_known_ends

_MOST_FAULTS = 30


def _floor(framer: Framer, level: int, z: float, below: Floor | None) -> Floor:
    grid, table = framer.grid, framer.file.level[level - framer.has_ground]
    walls, beams = (
        framer.placed(kind, level, grid.edges, lambda edge: grid.name(*edge.nodes)) for kind in ("wall", "beam")
    )
    # A concrete wall takes the place of a beam along it.
    beams = {
        edge: at for edge, at in beams.items() if not (edge in walls and framer.file.wall[walls[edge]].is_concrete)
    }
    columns = framer.placed("column", level, grid.nodes, grid.name)
    cells = framer.placed("slab", level, grid.cells, lambda cell: grid.name(cell, (cell[0] + 1, cell[1] + 1)))
    masonry = (edge for edge, index in walls.items() if not framer.file.wall[index].is_concrete)
    for edge in (edge for edge in masonry if below and edge not in below.walls and edge not in below.beams):
        problem = f"the wall on {grid.name(*edge.nodes)} rests on nothing"
        framer.refuse("wall", walls[edge], level, f"{problem}: put a wall or beam under it")
    rests = rests_of(framer, runs_of(framer, level, beams), columns, walls)
    openings = tuple(openings_of(framer, level))
    held, opened = {*walls, *beams}, open_cells(grid, openings)
    flat = tuple(dict.fromkeys(panels_on_columns(framer, level, cells, held, columns, opened)))
    cells = {cell: slab for cell, slab in cells.items() if all(panel.slab != slab for panel in flat)}
    panels = (*panels_of(framer, level, cells, held, opened), *flat)
    built = walls_of(framer.file, walls)
    floor = Floor(grid, level, table.name, z, table.height, built, columns, rests, panels, openings=openings)
    concrete = {edge: index for edge, index in walls.items() if built[edge].is_concrete}
    return replace(floor, concrete_walls=concrete, holes=tuple(holes_of(framer, floor)))


def frame_building(file: ProjectFile) -> tuple[Floor, ...]:
    """From the lowest up; none if the project has no building. Raises InputError."""
    if faults := list(key_faults(file)):
        raise InputError(*faults)
    if not file.grid:
        return ()
    framer, floors = Framer(file, Grid.of(file.grid)), list[Floor]()
    for level, z in enumerate(accumulate(level.height for level in file.level), framer.has_ground):
        floors.append(_floor(framer, level, z, floors[-1] if floors else None))
    if framer.has_ground:
        floors.insert(0, ground_floor(framer, floors[0]))
    check_setting_out(framer, floors)
    check_concrete_walls(framer, floors)
    if not framer.faults:
        floors = [replace(floor, loads=loads_of(framer, floor)) for floor in floors]
    if framer.faults:
        raise InputError(*list(dict.fromkeys(framer.faults))[:_MOST_FAULTS])
    for index, table in enumerate(file.beam):
        runs = [(floor, run) for floor in floors for run in floor.rests if run.table == index and table.pinned]
        held = [(floor, run, side) for floor, run in runs for side in SIDES if run.nodes[-side] in floor.rests[run]]
        try:
            if runs:
                require_known_ends(
                    table, [name for floor, run, side in held for name in run.end_names(floor.grid, side)]
                )
        except InputError as error:
            raise InputError(*(replace(fault, path=("beam", index, *fault.path)) for fault in error.faults)) from None
    return tuple(floors)
