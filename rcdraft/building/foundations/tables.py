"""Which footing stands under which column of a building."""

from __future__ import annotations

from rcdraft.errors import Fault, InputError
from rcdraft.members.footing.problem.table import NO_SOIL, OWN_LOADS
from rcdraft.project.model.columns import FootingTable
from rcdraft.project.model.file import ProjectFile
from rcdraft.structure.floor import Floor
from rcdraft.structure.grid import Node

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
            raise ValueError(f"there is no column at {text}: only columns get footings, and walls' are not designed")
        nodes += found
    return nodes


def footings_of(file: ProjectFile, ground: Floor) -> dict[Node, int]:
    """Each one's table. With a [soil], every column gets one. Raises InputError."""
    placed, faults = {table.name for table in file.column if table.at}, []
    found: dict[Node, int] = {}
    for index, table in enumerate(file.footing):
        if not (table.at or table.under in placed):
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
        for own in ("column", "columns", *OWN_LOADS):
            if own in table.model_fields_set:
                problem = "this comes from the building for a footing under its columns: remove it"
                faults.append(Fault(problem, ("footing", index, own)))
        if len(ways := [key for key in ("combined", "strap", "offset") if getattr(table, key)]) > 1:
            faults.append(Fault(f"give {ways[0]} or {ways[1]}, not both", ("footing", index, ways[1])))
        if not file.soil:
            faults.append(Fault(NO_SOIL, path))
    if faults:
        raise InputError(*faults)
    return {node: found.get(node, UNLISTED) for node in ground.columns} if file.soil else {}
