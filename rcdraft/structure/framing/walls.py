"""A level's walls. Those of concrete are given their first thickness, and must stand on one another."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

from rcdraft.project.model.file import ProjectFile
from rcdraft.project.model.walls import WallTable
from rcdraft.structure.concrete_walls import is_special
from rcdraft.structure.floor import Floor
from rcdraft.structure.framing.framer import Framer
from rcdraft.structure.grid import Edge
from rcdraft.units import FOOT, POUND, Units, round_up

_HEIGHT_OVER_THICKNESS = 16  # 18.10.6.4(b); it also keeps an ordinary wall from being slender in earnest


def _as_built(file: ProjectFile, table: WallTable) -> WallTable:
    """A thickness that is free starts at the least in which two curtains and the hooks of beams find room."""
    if not table.is_concrete:
        return table
    units, tallest = Units(file.project.units), max(level.height for level in file.level)
    thinnest = units.pick(12, 300) if is_special(file, table) else units.pick(10, 250)
    least = round_up(max(thinnest, tallest / _HEIGHT_OVER_THICKNESS), units.pick(2, 50))
    unit_weight = file.materials.unit_weight or (150 * POUND / FOOT**3 if units.system == "US" else 24e-6)
    return table.model_copy(
        update={"thickness": table.thickness or least, "unit_weight": unit_weight, "fc": table.fc or file.materials.fc}
    )


def walls_of(file: ProjectFile, placed: Mapping[Edge, int]) -> dict[Edge, WallTable]:
    tables = {index: _as_built(file, file.wall[index]) for index in set(placed.values())}
    return {edge: tables[index] for edge, index in placed.items()}


def check_concrete_walls(framer: Framer, floors: Sequence[Floor]) -> None:
    for floor in floors:
        below = floors[floor.index - 1] if floor.index else None
        for edge, index in floor.concrete_walls.items():
            wall = f"the concrete wall on {floor.grid.name(*edge.nodes)}"
            if below and edge not in below.concrete_walls:
                problem = f"{wall} has no concrete wall under it: carry it down to the foundation"
                framer.refuse("wall", index, floor.index, f"{problem} (a wall that is not continuous is not designed)")
            elif below and floor.walls[edge].thickness > below.walls[edge].thickness + 1e-6:
                problem = f"{wall} is thicker than that under it: give the lower one as much"
                framer.refuse("wall", index, floor.index, problem, "thickness")
            if floor.walls[edge].height:
                framer.refuse(
                    "wall", index, floor.index, "a placed wall is as high as its storey: remove this", "height"
                )
            if floor.concrete_walls.get(edge._replace(bay=edge.bay + 1), index) != index:
                problem = f"{wall} runs on into that of another [[wall]]: give one straight wall to one table"
                framer.refuse("wall", index, floor.index, problem)
