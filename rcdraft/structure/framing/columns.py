"""What a building's columns stand on, and whether they and its beams can be set out as their tables say."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from rcdraft.project.model.columns import ColumnTable
from rcdraft.structure.floor import Floor
from rcdraft.structure.framing.framer import Framer
from rcdraft.structure.grid import AXES, Node, edges_at
from rcdraft.structure.line import SIDES
from rcdraft.structure.setting_out import edges_beside, seat_of, side_name

_MINOR_LINE = "put it on a minor line"


def _base_problem(floors: Sequence[Floor], level: int, node: Node) -> str | None:
    """Of a column that has none under it."""
    below = floors[level - 1]
    if any(edge in below.walls for axis in AXES for edge in edges_at(node, axis)):
        return "stands on a wall: carry it down to the ground (a column on masonry is not designed)"
    if not below.seat_at(node):
        return "rests on nothing: carry it down to the ground, or put a beam under it"
    if any(node in floor.columns for floor in floors[:level]):
        return f"is left out under {below.name} alone: carry it on down to the column there"
    return None


def _setting_problems(floors: Sequence[Floor], table: ColumnTable, node: Node) -> Iterator[tuple[str, str]]:
    """Each with its key."""
    sides, seat = table.size or (table.diameter, table.diameter), seat_of(floors, node)
    for axis in AXES:
        named = [side_name(axis, side) for side in SIDES if side_name(axis, side) in table.flush]
        offset, side = table.offset[axis] if table.offset else 0.0, sides[axis]
        if len(named) > 1:
            yield "flush", f"cannot be flush on both {' and '.join(named)}: keep one"
        elif named and offset:
            yield "offset", f"is flush on {named[0]}, which sets its {'xy'[axis]}: make that offset zero"
        elif named and not any(edges_beside(floors, node, axis)):
            yield "flush", f"has no beam or wall along its {named[0]} side to be flush with: give an offset"
        elif seat and seat.axis != axis and (named or offset not in (0.0, seat.offset)):
            problem = "must stand on the middle of its beam, whose torsion is not designed: remove this"
            yield "flush" if named else "offset", problem
        elif side and abs(offset) > side / 2 + 1e-6:
            yield "offset", f"would stand clear of its grid point: {_MINOR_LINE}"


def check_setting_out(framer: Framer, floors: Sequence[Floor]) -> None:
    file, name = framer.file, framer.grid.name
    for floor in floors:
        for node, index in floor.columns.items() if not floor.is_ground else ():
            problems = list(_setting_problems(floors, file.column[index], node))
            if floor.index and node not in floors[floor.index - 1].columns:
                problems += [("at", found)] if (found := _base_problem(floors, floor.index, node)) else []
            for key, problem in problems:
                framer.refuse("column", index, floor.index, f"the column at {name(node)} {problem}", key)
        for run in floor.rests:
            if (width := file.beam[run.table].width) and abs(run.offset) > width / 2 + 1e-6:
                problem = f"{file.beam[run.table].name} on {run.place(floor.grid)} would lie clear of its line"
                framer.refuse("beam", run.table, floor.index, f"{problem}: {_MINOR_LINE}", "offset")
