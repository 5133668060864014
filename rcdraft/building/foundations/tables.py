"""Which footing stands under which column of a building."""

from __future__ import annotations

from rcdraft.errors import Fault, InputError
from rcdraft.members.footing.problem.table import NO_SOIL, OWN_LOADS
from rcdraft.project.model.columns import FootingTable
from rcdraft.project.model.file import ProjectFile
from rcdraft.structure.floor import Floor
from rcdraft.structure.grid import Edge, Node

UNLISTED = -1  # the table of a footing that the project file does not describe


def footing_table(file: ProjectFile, index: int) -> FootingTable:
    return FootingTable.model_validate({"name": "F"}) if index == UNLISTED else file.footing[index]


def _nodes(file: ProjectFile, ground: Floor, table: FootingTable) -> list[Node]:
    """Raises ValueError."""
    if table.at and table.under:
        raise ValueError('give under or at, not both, as in under = "C1"')
    if not table.at:
        return [node for node, index in ground.columns.items() if file.column[index].name == table.under]
    nodes = []
    for text in table.at:
        if not (found := [node for node in ground.grid.nodes(text) if node in ground.columns]):
            raise ValueError(f'there is no column at {text}: for the footing of a wall, write on = "A"')
        nodes += found
    return nodes


def is_over(node: Node, corners: tuple[Node, Node]) -> bool:
    return all(low <= index <= high for index, low, high in zip(node, *corners, strict=True))


def mats_of(file: ProjectFile, ground: Floor) -> dict[int, tuple[Node, Node]]:
    """The lowest and the highest corner of each, by its table. Raises InputError."""
    found: dict[int, tuple[Node, Node]] = {}
    for index, table in ((index, table) for index, table in enumerate(file.footing) if table.over):
        try:
            if not file.soil:
                raise ValueError(NO_SOIL)
            ground.grid.cells(table.over or "")
            low, high = ground.grid.corners(table.over or "")
            for other, (first, last) in found.items():
                if all(low[axis] <= last[axis] and first[axis] <= high[axis] for axis in (0, 1)):
                    raise ValueError(f"it meets the mat {file.footing[other].name}: give one rectangle for both")
        except ValueError as error:
            raise InputError(Fault(str(error), ("footing", index, "over"))) from None
        found[index] = low, high
    return found


def strips_of(file: ProjectFile, ground: Floor) -> dict[Edge, int]:
    """The table of the strip under each wall that reaches the soil. Raises InputError."""
    found: dict[Edge, int] = {}
    mats = mats_of(file, ground).values()
    for index, table in ((index, table) for index, table in enumerate(file.footing) if table.on and not table.over):
        for own in (own for own in ("wall", "length", "dead", "live") if own in table.model_fields_set):
            raise InputError(
                Fault("this comes from the building for a strip under its walls: remove it", ("footing", index, own))
            )
        try:
            if not file.soil:
                raise ValueError(NO_SOIL)
            for text in table.on:
                walls = (edge for edge in ground.grid.edges(text) if edge in ground.walls)
                if not (edges := [e for e in walls if not any(all(is_over(n, mat) for n in e.nodes) for mat in mats)]):
                    raise ValueError(f"no wall on {text} needs a strip: name a bearing wall that stands on the soil")
                if taken := [edge for edge in edges if found.setdefault(edge, index) != index]:
                    raise ValueError(
                        f"the wall on {ground.grid.name(*taken[0].nodes)} has a footing already: remove one"
                    )
        except ValueError as error:
            raise InputError(Fault(str(error), ("footing", index, "on"))) from None
    return {edge: found.get(edge, UNLISTED) for edge in ground.walls}


def footings_of(file: ProjectFile, ground: Floor) -> dict[Node, int]:
    """Each one's table. With a [soil], every column gets one. Raises InputError."""
    placed, faults = {table.name for table in file.column if table.at}, []
    found: dict[Node, int] = {}
    for index, table in enumerate(file.footing):
        if table.on or table.over or not (table.at or table.under in placed):
            continue
        path = "footing", index, "at" if table.at else "under"
        try:
            nodes = _nodes(file, ground, table)
        except ValueError as error:
            faults.append(Fault(str(error), path))
            continue
        if not nodes:
            faults.append(Fault(f"{table.under} does not reach the ground: name a column of the lowest level", path))
        if taken := [node for node in nodes if found.setdefault(node, index) != index]:
            faults.append(Fault(f"the column at {ground.grid.name(taken[0])} has a footing already: remove one", path))
        for own in ("column", "columns", "wall", *OWN_LOADS):
            if own in table.model_fields_set:
                problem = "this comes from the building for a footing under its columns: remove it"
                faults.append(Fault(problem, ("footing", index, own)))
        if len(ways := [key for key in ("combined", "strap", "offset") if getattr(table, key)]) > 1:
            faults.append(Fault(f"give {ways[0]} or {ways[1]}, not both", ("footing", index, ways[1])))
        if not file.soil:
            faults.append(Fault(NO_SOIL, path))
    for index, corners in mats_of(file, ground).items():
        for node in [node for node in found if is_over(node, corners)][:1]:
            words = f"the column at {ground.grid.name(node)} is on {file.footing[index].name}: leave it out here"
            faults.append(Fault(words, ("footing", found[node], "at" if file.footing[found[node]].at else "under")))
    strips_of(file, ground)
    if faults:
        raise InputError(*faults)
    return {node: found.get(node, UNLISTED) for node in ground.columns} if file.soil else {}
