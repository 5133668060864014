"""The plan of each storey of concrete wall, between the columns that stand in it."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import pairwise

from rcdraft.errors import Fault, InputError
from rcdraft.members.wall.problem.plan import Leg
from rcdraft.members.wall.problem.table import SHORTEST_WALL
from rcdraft.structure.concrete_walls import WallGroup, WallLeg, wall_legs
from rcdraft.structure.grid import Node, edges_at
from rcdraft.structure.opening import Rectangle
from rcdraft.structure.sized_floor import SizedFloor

_COUPLING = 4.0  # 18.10.7.1: a beam whose clear span is under so many depths couples the walls at its ends


def _column(sized: SizedFloor, node: Node) -> Rectangle | None:
    if node not in sized.columns:
        return None
    x, y = (
        (at - side / 2, at + side / 2) for at, side in zip(sized.column_centre(node), sized.columns[node], strict=True)
    )
    return x, y


def _end(sized: SizedFloor, leg: WallLeg, node: Node, side: int) -> float:
    """At a column's face; or else at the far face of a wall that crosses there, or of one as thick as itself."""
    floor = sized.floor
    if column := _column(sized, node):
        return round(column[leg.axis][1 - side], 3)
    crossing = (floor.walls[edge].thickness for edge in edges_at(node, 1 - leg.axis) if edge in floor.concrete_walls)
    return round(floor.grid.point(node)[leg.axis] + (2 * side - 1) * max(crossing, default=leg.thickness) / 2, 3)


def legs_of(sized: SizedFloor, group: WallGroup) -> Iterator[tuple[Leg, WallLeg]]:
    """Each with the straight wall that it is part of. Raises InputError."""
    grid = sized.floor.grid
    for whole in group.legs:
        nodes = [node for node in whole.nodes if node in sized.columns or node in (whole.nodes[0], whole.nodes[-1])]
        for first, last in pairwise(nodes):
            ends, name = (_end(sized, whole, first, 0), _end(sized, whole, last, 1)), grid.name(first, last)
            if ends[1] - ends[0] < SHORTEST_WALL * whole.thickness:
                problem = f"the wall on {name} is under 2.5 times as long as it is thick, and so is a wall pier"
                raise InputError(
                    Fault(f"{problem}, which is not designed: use a [[column]]", ("wall", whole.table, "on"))
                )
            columns = _column(sized, first), _column(sized, last)
            yield Leg(name, whole.axis, whole.centre_line(grid), ends, whole.thickness, columns), whole


def refuse_coupling_beams(sized: SizedFloor) -> None:
    """A short beam from the end of one wall to that of the next in line. Raises InputError."""
    floor, legs = sized.floor, wall_legs(sized.floor)
    for one, other in pairwise(legs) if not floor.is_ground else ():
        run = floor.beams.get(edges_at(one.nodes[-1], one.axis)[1])
        if (one.axis, one.line) == (other.axis, other.line) and run and run.last == other.first:
            span = _end(sized, other, other.nodes[0], 0) - _end(sized, one, one.nodes[-1], 1)
            if span < _COUPLING * sized.beams[run][1]:
                problem = (
                    f"on level {floor.name}, the beam on {run.place(floor.grid)} is a coupling beam between two"
                    " concrete walls (18.10.7), which is not designed: leave it out, or make it at most a quarter of"
                    " its clear span deep"
                )
                raise InputError(Fault(problem, ("beam", run.table, "on")))
