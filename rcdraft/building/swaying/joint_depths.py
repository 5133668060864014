"""The depth that a ductile frame's beams need, for its columns' hooks to lie under their top bars."""

from __future__ import annotations

import math

from rcdraft.aci318 import column
from rcdraft.aci318.seismic import joints
from rcdraft.members.flexural.problem.beam import BeamProblem

_BARS, _SMALLEST, _LARGEST = 8, 15.0, 26.0  # of a column with the least steel
_TWO_LAYERS_AND_A_HOOK = 85.0


def depth_for_column_hooks(problem: BeamProblem) -> float:
    """18.8.5.1. On every floor, since bars may stop at any, and one type of beam serves several."""
    columns = [support.below for support in problem.line.supports if support.below]
    sizes = [size for size in problem.practice.sizes if _SMALLEST < size.diameter < _LARGEST]
    if not (problem.has_ductile_joints and columns and sizes):
        return 0.0
    area = column.LEAST_STEEL * max(math.prod((one.along, one.across)) for one in columns) / _BARS
    size = next((size for size in sizes if size.area >= area), sizes[-1])
    return problem.cover + _TWO_LAYERS_AND_A_HOOK + joints.ldh(problem.materials, size)
