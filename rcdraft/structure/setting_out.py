"""Where a building's columns stand beside their grid points: by an offset, or flush with a beam or a wall."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence

from rcdraft.project.model.columns import ColumnTable
from rcdraft.structure.floor import BeamRun, Floor
from rcdraft.structure.grid import AXES, Edge, Node, edges_at, node_on
from rcdraft.structure.line import SIDES, inward
from rcdraft.structure.profile import Pair

Place = tuple[int, Node]  # a column's level and node


def side_name(axis: int, side: int) -> str:
    return "-+"[side] + "xy"[axis]


def _is_borne(floor: Floor, edge: Edge) -> bool:
    """Whether a wall lies there, or a beam that is more than the edge of a balcony."""
    run = floor.beams.get(edge)
    return edge in floor.walls or bool(run and {"column", "wall"} & set(floor.rests[run].values()))


def _looks_out(floor: Floor, node: Node, axis: int, side: int) -> bool:
    """Whether nothing but cantilevers lies between the node and the open air on that side."""
    line, way = node[1 - axis], -inward(side)
    for along in range(node[axis] + way, len(floor.grid.lines[axis]) if side else -1, way):
        passed, reached = Edge(axis, line, along - side), node_on(axis, line, along)
        if passed not in floor.beams and passed not in floor.walls and set(passed.cells) <= floor.outside:
            return True
        crossed = any(_is_borne(floor, edge) for edge in edges_at(reached, 1 - axis))
        if crossed or reached in floor.columns or passed in floor.walls:
            return False
    return True


def storeys_of(floors: Sequence[Floor], node: Node) -> list[Floor]:
    """The floors that a column holds up. Its stub under a ground beam only follows the storey over it."""
    return [floor for floor in floors if node in floor.columns and not floor.is_ground]


def seat_of(floors: Sequence[Floor], node: Node) -> BeamRun | None:
    """The beam that a column stands on, if it does not reach the ground."""
    lowest = next(floor.index for floor in floors if node in floor.columns)
    return floors[lowest - 1].seat_at(node) if lowest else None


def edges_beside(floors: Sequence[Floor], node: Node, axis: int) -> Iterator[tuple[Floor, Edge]]:
    """The beams and walls at a column that run across `axis`, on all its levels."""
    for floor in storeys_of(floors, node):
        yield from ((floor, e) for e in edges_at(node, 1 - axis) if e in floor.beams or e in floor.walls)


def flush_side(floors: Sequence[Floor], table: ColumnTable, node: Node, axis: int) -> int | None:
    """A side that is named comes before an offset, and that before "outside"."""
    if named := [side for side in SIDES if side_name(axis, side) in table.flush]:
        return named[0]
    if "outside" not in table.flush or (table.offset and table.offset[axis]):
        return None
    outer = [side for side in SIDES if all(_looks_out(floor, node, axis, side) for floor in storeys_of(floors, node))]
    return outer[0] if len(outer) == 1 and any(edges_beside(floors, node, axis)) else None


def _face(floors: Sequence[Floor], beams: Mapping[BeamRun, Pair], place: Place, axis: int, side: int) -> float:
    """From the node: the outermost at this level or over it, so that the storeys above have this one under them."""
    (level, node), way = place, -inward(side)
    found = list(edges_beside(floors[level:], node, axis)) or list(edges_beside(floors, node, axis))
    runs = [floor.beams[edge] for floor, edge in found if edge in floor.beams]
    faces = [way * run.offset + beams[run][0] / 2 for run in runs]
    return way * max(faces or [floor.walls[edge].thickness / 2 for floor, edge in found])


def column_offsets(
    tables: Sequence[ColumnTable], floors: Sequence[Floor], beams: Mapping[BeamRun, Pair], columns: Mapping[Place, Pair]
) -> list[dict[Node, Pair]]:
    """For each floor, from the grid point to the centre of each column under it that is not centred.

    A flush storey goes only as far towards its beam's face as it can without overhanging the one under it.
    """
    found: list[dict[Node, Pair]] = [{} for _ in floors]
    for (level, node), size in sorted(columns.items()):
        table, under = tables[floors[level].columns[node]], columns.get((level - 1, node))
        offset = list(table.offset or (0.0, 0.0))
        for axis in AXES if table.flush else ():
            if (side := flush_side(floors, table, node, axis)) is None:
                continue
            offset[axis] = _face(floors, beams, (level, node), axis, side) + inward(side) * size[axis] / 2
            if under:
                centre, room = found[level - 1].get(node, (0.0, 0.0))[axis], max(0.0, under[axis] - size[axis]) / 2
                offset[axis] = min(centre + room, max(centre - room, offset[axis]))
        if seat := seat_of(floors, node):
            offset[1 - seat.axis] = seat.offset
        x, y = (round(along, 6) + 0.0 for along in offset)
        if x or y:
            found[level][node] = x, y
    return found
