"""From the bars of the space frame to the forces in each member."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from rcdraft.analysis.lateral import BaseForces, Lateral, LateralCase, SpanForces, StoreySway, UprightForces
from rcdraft.building.lateral.frame.response import Response
from rcdraft.building.lateral.frame.skeleton import Skeleton
from rcdraft.cage.model import Array
from rcdraft.structure.grid import AXES, Node
from rcdraft.structure.sized_floor import SizedFloor

_ENDS = np.array([-1.0, 1.0])
_BRACING_SHARE = 0.5  # of a storey's shear


def _in_span(forces: Array, axis: int, x: Sequence[float]) -> SpanForces:
    """`forces` is [piece, case, end, 6]."""
    moments = _ENDS * (forces[..., 3] if axis else -forces[..., 4])
    return SpanForces(np.array(x), moments.transpose(1, 0, 2).round(-2) + 0.0)


def _upright(forces: Array, length: float, clear: Array) -> UprightForces:
    """`forces` is [case, end, 6], and `clear` [axis, end] runs from the middle of each joint to its face."""
    at_joints = np.stack([forces[..., 4], -forces[..., 3]], axis=1) * _ENDS
    shears = forces[:, 1, :2]
    moments = at_joints + shears[..., None] * _ENDS * clear.clip(0.0, length / 2)
    return UprightForces(
        *(a + 0.0 for a in ((-forces[:, 1, 2]).round(), moments.round(-2), at_joints.round(-2), shears.round()))
    )


def _at_base(forces: Array) -> BaseForces:
    upright = _upright(forces, 0.0, np.zeros((2, 2)))
    return BaseForces(upright.axial, upright.at_joints[..., 0], upright.shears)


def _joint_depth(sized: SizedFloor, node: Node, axis: int) -> float:
    cells = ((node[0] + i, node[1] + j) for i in (-1, 0) for j in (-1, 0))
    slabs = (sized.slabs[panel.slab].thickness for cell in cells if (panel := sized.floor.panel_at.get(cell)))
    return max([0.0, *slabs, *(sized.beams[run][1] for run in sized.floor.beams_at(node, axis))])


def _column(skeleton: Skeleton, level: int, node: Node, forces: Array) -> UprightForces:
    (foot, head), floors = skeleton.frame.bars[skeleton.columns[level, node]].ends, skeleton.floors
    storey, clear = skeleton.storeys[level], np.zeros((2, 2))
    for axis in AXES:
        clear[axis, 0] = floors[level - 1].z - foot[2] if level else 0.0
        clear[axis, 1] = head[2] - floors[level].z + _joint_depth(storey.sized, node, axis)
    return _upright(forces, head[2] - foot[2], clear)


def _storeys(response: Response, loads: Array) -> tuple[StoreySway, ...]:
    drifts = np.zeros((len(response.floors), len(loads), 2))
    for axis in AXES if len(loads) else ():
        drifts[..., axis] = response.edge_drifts(loads, axis).T
    braced = ((response.shares[0] > _BRACING_SHARE) | response.project.file.project.braced).T.tolist()
    numbers = np.array([response.lengths, response.dead, response.live, response.Pu.clip(min=1.0)]).T.tolist()
    return tuple(
        StoreySway(at, floor.name, length, dead, live, Pu, (Qx, Qy), (braced[at][0], braced[at][1]), drifts[at])
        for at, (floor, (length, dead, live, Pu), (Qx, Qy)) in enumerate(
            zip(response.floors, numbers, response.Q.T.round(4).tolist(), strict=True)
        )
    )


def member_forces(
    response: Response, cases: Sequence[LateralCase], loads: Array, forces: Array, founded: Array
) -> Lateral:
    """`forces` are those on the ends of the bars, and `founded` the same as the foundations take them."""
    skeleton = response.skeleton
    storeys = _storeys(response, loads)
    if not cases:
        return Lateral((), storeys, base=skeleton.base)
    columns = {place: _column(skeleton, *place, forces[bar]) for place, bar in skeleton.columns.items()}
    walls = {}
    for (level, leg), bar in skeleton.walls.items():
        walls[level, tuple(leg.edges)] = _upright(forces[bar], skeleton.lengths[level], np.zeros((2, 2)))
    strips, slab_joints = {}, dict[tuple[int, Node], Array]()
    for (level, *nodes), bar in skeleton.strips.items():
        axis = int(nodes[0][0] == nodes[1][0])
        strip = _in_span(forces[[bar]], axis, [end[axis] for end in skeleton.frame.bars[bar].ends])
        strips[level, nodes[0], nodes[1]] = strip
        for end in (end for end in (0, 1) if nodes[end] in skeleton.floors[level].columns):
            joint = slab_joints.setdefault((level, nodes[end]), np.zeros((len(cases), 2)))
            joint[:, axis] -= _ENDS[end] * strip.moments[:, 0, end]
    return Lateral(
        tuple(cases),
        storeys,
        base=skeleton.base,
        beams={run: _in_span(forces[bars], run.axis, x) for run, (bars, x) in skeleton.beams.items()},
        columns=columns,
        walls=walls,
        strips=strips,
        slab_joints=slab_joints,
        bases={node: _at_base(founded[bar]) for (level, node), bar in skeleton.columns.items() if not level},
        wall_bases={
            tuple(leg.edges): _at_base(founded[bar]) for (level, leg), bar in skeleton.walls.items() if not level
        },
    )
