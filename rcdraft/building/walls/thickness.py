"""The thickness of concrete walls that give none. It is settled before anything is detailed."""

from __future__ import annotations

from collections.abc import Collection, Sequence
from dataclasses import replace

from rcdraft.building.sizes import Analysed, Sizer
from rcdraft.building.walls.placed import placed_walls
from rcdraft.members.wall.solve import MOST_STEPS, thickness_step
from rcdraft.project.reader import Project
from rcdraft.structure.floor import Floor
from rcdraft.structure.grid import AXES


def _thickened(floors: Sequence[Floor], tables: Collection[int], step: float) -> list[Floor]:
    found: list[Floor] = []
    for floor in floors:
        walls = dict(floor.walls)
        for edge in (edge for edge, table in floor.concrete_walls.items() if table in tables):
            walls[edge] = walls[edge].model_copy(update={"thickness": walls[edge].thickness + step})
        found.append(replace(floor, walls=walls))
    return found


def _fits(floors: Sequence[Floor]) -> bool:
    """No wall may be thicker than that under it, whose thickness may be given."""
    return all(
        floor.walls[edge].thickness <= floors[floor.index - 1].walls[edge].thickness + 1e-6
        for floor in floors[1:]
        for edge in floor.concrete_walls
    )


def _drifting(found: Analysed) -> set[int]:
    """The tables of the walls that run along an axis on which some storey drifts too far."""
    wind, quake = (found.study.wind, found.study.quake) if found.study else (None, None)
    axes = {
        axis
        for axis in AXES
        for along in (wind and wind.along[axis], quake and quake.along[axis])
        if along and (along.drift_ratios > along.drift_limit).any()
    }
    floors = (storey.sized.floor for storey in found.storeys)
    return {table for floor in floors for edge, table in floor.concrete_walls.items() if edge.axis in axes}


def with_thick_enough_walls(project: Project, floors: Sequence[Floor]) -> Sizer:
    """A sizer whose floors have those walls. Raises InputError.

    Where no thickness would end the drift, they keep the first that is strong enough, or else the very first.
    """
    first = sizer = Sizer(project, floors)
    free = {
        index for floor in floors for index in floor.concrete_walls.values() if not project.file.wall[index].thickness
    }
    strong = None
    for _ in range(MOST_STEPS if free else 0):
        walls = placed_walls(project, found := sizer.settle())
        if not (thin := free & {table for one in walls if not one.design.thick_enough for table in one.tables}):
            strong = strong or sizer
            if not (drifting := _drifting(found)):
                return sizer
            thin = free & drifting
        if not thin or not _fits(thicker := _thickened(sizer.floors, thin, thickness_step(project.units))):
            return strong or sizer
        sizer = Sizer(project, thicker)
    return strong or first
