"""The sway of a building under its own loads. Its sub-frames are held sideways, and here they are let go."""

from __future__ import annotations

import numpy as np

from rcdraft.analysis.lateral import LateralCase
from rcdraft.building.lateral.frame.response import Response
from rcdraft.building.lateral.loading import Loading
from rcdraft.building.load_path.eccentricity import CARRY_OVER
from rcdraft.cage.model import Array
from rcdraft.structure.grid import AXES

_NEGLIGIBLE = 0.05  # of the greatest moment that gravity puts on a column of the same storey


def _storey_shears(response: Response) -> tuple[Array, Array]:
    """[dead or live, storey, 3]: what the held columns of each storey push with. Also their greatest moment."""
    skeleton, count = response.skeleton, len(response.floors)
    shears, greatest = np.zeros((2, count, 3)), np.zeros(count)
    for (level, node), loads in skeleton.takedown.columns.items():
        storey = skeleton.storeys[level]
        for axis in AXES:
            moments = np.array([loads.moments[axis, 0], loads.moments[axis, 1:].sum()])
            line = response.frame.line_of_action(axis, storey.sized.column_centre(node)[1 - axis])
            below, above = storey.stubs(node, axis)
            spanned = [(level, below, loads.share[axis]), (level + 1, above, loads.share_above[axis])]
            passed = storey.passed_below(node)
            further = len(passed) + bool((storey, *passed)[-1].unheld(node, axis))
            spanned += [(level - down, below, loads.share[axis]) for down in range(1, further + 1)]
            for own, stub, share in spanned:
                if stub:
                    shears[:, own] += np.outer(
                        moments * share * (1 + CARRY_OVER * (not stub.pinned)) / stub.length, line
                    )
                    greatest[own] = max(greatest[own], share * abs(moments.sum()))
    return shears, greatest


def gravity_sway(response: Response) -> Loading:
    """It has no cases where the building is as good as symmetric, or braced."""
    shears, greatest = _storey_shears(response)
    loads = -np.diff(shears, axis=1, append=0.0)
    forces = response.solution.end_forces(loads.sum(axis=0, keepdims=True))
    swayed = np.zeros_like(greatest)
    for (level, _), bar in response.skeleton.columns.items():
        swayed[level] = max(swayed[level], np.abs(forces[bar, 0, :, 3:5]).max())
    if response.project.file.project.braced or (swayed <= _NEGLIGIBLE * greatest + 1e5)[response.levels].all():
        return Loading((), loads[:0])
    return Loading((LateralCase("sway under D", "D"), LateralCase("sway under L", "L")), loads)
