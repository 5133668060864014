"""The members that are designed for more of an earthquake than the space frame gives them."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from rcdraft.analysis.space.solver import solve
from rcdraft.building.lateral.frame.response import Response, from_above
from rcdraft.building.lateral.seismic.earthquake import QuakeLoading
from rcdraft.cage.model import Array
from rcdraft.structure.grid import AXES


def _left_to_walls(response: Response, quake: QuakeLoading, forces: Array) -> Array:
    """[case, storey, 3]: the shear that other members took, along each axis whose system is walls."""
    walls, shears = response.skeleton.walls, np.zeros_like(quake.loads)
    for axis in (axis for axis in AXES if not quake.basis.along[axis].is_frame):
        whole = from_above(quake.loads[..., axis])
        for level in {level for level, leg in walls if leg.axis == axis}:
            taken = forces[[bar for (own, _), bar in walls.items() if own == level], :, 1, axis].sum(axis=0)
            shears[:, level, axis] = whole[:, level] - taken
    if response.floors[0].is_ground:
        shears[:, 0] = shears[:, 1]
    return shears


def _carriers(response: Response) -> list[int]:
    """The beams that columns stand on, and the columns under those."""
    skeleton, bars = response.skeleton, set[int]()
    for run in {run for storey in skeleton.storeys for node in storey.sized.columns if (run := storey.seat(node))}:
        places = ((run.level, node) for node in response.floors[run.level].rests[run])
        bars.update(skeleton.beams[run][0], (skeleton.columns[at] for at in places if at in skeleton.columns))
    return sorted(bars)


def with_all_on_walls(response: Response, quake: QuakeLoading, forces: Array) -> Array:
    """ASCE 7 12.2.1: walls that are the system take all of the shear, though the frame keeps its share too."""
    skeleton, raised = response.skeleton, forces.copy()
    if not response.project.file.project.braced and (shears := _left_to_walls(response, quake, forces)).any():
        bars = [*skeleton.walls.values(), *skeleton.arms]
        alone = replace(response.frame, bars=[response.frame.bars[bar] for bar in bars], braces=[], twists=False)
        raised[bars] += solve(alone).end_forces(-np.diff(shears, axis=1, append=0.0))
    return raised


def with_overstrength(response: Response, quake: QuakeLoading, forces: Array) -> Array:
    """ASCE 7 12.3.3.3: what carries a column takes Ω0 in the place of ρ. The earthquake's cases come first."""
    raised = forces.copy()
    for index, case in enumerate(quake.cases if quake.basis.category > "A" else ()):
        system = quake.basis.along[case.axis]
        raised[_carriers(response), index] *= system.Omega0 / system.rho
    return raised
