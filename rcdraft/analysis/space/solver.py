"""A space frame is factorised once, and solved for a unit of each load on each floor. Any load is a sum of those."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from rcdraft.analysis.space.bars import bar_matrices
from rcdraft.analysis.space.model import SpaceFrame
from rcdraft.cage.model import Array

# Springs too soft to matter, in N/mm and N.mm. With them a mechanism moves very far, and the solver does not fail.
_SLACK = np.array([1e-4, 1e-4, 1e-4, 1e3, 1e3, 1e3])
_HELD = 1e24
_IN_PLAN = [0, 1, 5]


@dataclass(frozen=True, eq=False)
class Solution:
    """Loads are [case, floor, 3]. `flexibility` has a row for each motion of a floor, and a column for each load."""

    frame: SpaceFrame
    flexibility: Array
    _unit_motions: Array
    _end_stiffness: Array
    _links: Array
    _freedoms: NDArray[np.int_]

    def floor_motions(self, loads: Array) -> Array:
        return np.asarray((loads.reshape(len(loads), -1) @ self.flexibility.T).reshape(loads.shape))

    def joint_motions(self, loads: Array) -> Array:
        """[case, joint, 6]"""
        return np.asarray((loads.reshape(len(loads), -1) @ self._unit_motions.T).reshape(len(loads), -1, 6))

    def _end_motions(self, loads: Array) -> Array:
        return np.asarray(self._links @ (self._unit_motions @ loads.reshape(len(loads), -1).T)[self._freedoms])

    def end_forces(self, loads: Array) -> Array:
        """[bar, case, end, 6]: the forces and moments on each bar's ends, in the frame's axes."""
        forces = self._end_stiffness @ self._end_motions(loads)
        return np.asarray(forces.transpose(0, 2, 1).reshape(len(forces), len(loads), 2, 6))

    def work(self, loads: Array, virtual: Array) -> Array:
        """[bar, case]: each bar's share of the displacement that the `virtual` load measures."""
        return np.asarray((self._end_motions(virtual) * (self._end_stiffness @ self._end_motions(loads))).sum(axis=1))

    def brace_forces(self, loads: Array) -> Array:
        """[case, brace]"""
        stiffness = np.array([brace.stiffness for brace in self.frame.braces])
        return np.asarray(self.floor_motions(loads).reshape(len(loads), -1) @ _stretches(self.frame).T * stiffness)


def _stretches(frame: SpaceFrame) -> Array:
    """Of each brace, for a unit of each motion of the floors."""
    rows = np.zeros((len(frame.braces), len(frame.rigid), 3))
    for row, brace in zip(rows, frame.braces, strict=True):
        row[brace.floor] = frame.line_of_action(brace.axis, brace.across)
        if brace.below is not None:
            row[brace.below] = -row[brace.floor]
    return rows.reshape(len(frame.braces), 3 * len(frame.rigid))


def _with_floor(frame: SpaceFrame, joints: list[int]) -> Array:
    """[joint, 3, 3]: how those joints move in plan with a rigid floor."""
    places = [frame.joints[joint].at for joint in joints]
    rows = [(frame.line_of_action(0, y), frame.line_of_action(1, x), (0.0, 0.0, 1.0)) for x, y, _ in places]
    return np.array(rows).reshape(len(joints), 3, 3)


def _unknowns(frame: SpaceFrame) -> tuple[Any, Array]:
    """The joints' motions from the unknowns, of which the first are the floors'; and the floors' own from them."""
    from scipy import sparse

    first, on = 3 * len(frame.rigid), [list[int]() for _ in frame.rigid]
    is_own = np.isfinite(np.array([joint.held for joint in frame.joints]).reshape(-1, 6))
    for index, joint in enumerate(frame.joints):
        if joint.floor is not None:
            on[joint.floor].append(index)
    rows, columns, values = [], [], []
    for floor in (floor for floor, rigid in enumerate(frame.rigid) if rigid):
        freedoms = 6 * np.array(on[floor], int)[:, None] + _IN_PLAN
        is_own.flat[freedoms] = False
        rows.append(np.repeat(freedoms, 3))
        columns.append(np.tile(3 * floor + np.arange(3), freedoms.size))
        values.append(_with_floor(frame, on[floor]).ravel())
    own = np.flatnonzero(is_own)
    entries = (
        np.concatenate([*values, np.ones(len(own))]),
        (np.concatenate([*rows, own]), np.concatenate([*columns, first + np.arange(len(own))])),
    )
    spread = sparse.csr_array(entries, shape=(is_own.size, first + len(own)))
    gather = np.eye(first, first + len(own))
    for floor in (floor for floor, rigid in enumerate(frame.rigid) if not rigid):
        fitted = np.linalg.pinv(_with_floor(frame, on[floor])[:, :2].reshape(-1, 3))
        freedoms = (6 * np.array(on[floor], int)[:, None] + (0, 1)).ravel()
        gather[3 * floor : 3 * floor + 3] = fitted @ spread[freedoms]
    return spread, gather


def solve(frame: SpaceFrame) -> Solution:
    from scipy import sparse
    from scipy.sparse.linalg import splu

    (stiffness, links), (spread, gather) = bar_matrices(frame), _unknowns(frame)
    joints = np.array([bar.joints for bar in frame.bars], int).reshape(-1, 2)
    freedoms, size = (6 * joints[:, :, None] + np.arange(6)).reshape(-1, 12), 6 * len(frame.joints)
    springs = np.nan_to_num(np.array([joint.held for joint in frame.joints]).reshape(-1, 6), posinf=0.0) + _SLACK
    entries = (
        np.concatenate([(links.transpose(0, 2, 1) @ stiffness @ links).ravel(), springs.ravel()]),
        (np.append(np.repeat(freedoms, 12), np.arange(size)), np.append(np.tile(freedoms, 12), np.arange(size))),
    )
    stretches = _stretches(frame)
    between_floors = sparse.coo_array(
        stretches.T * [brace.stiffness for brace in frame.braces] @ stretches
        + np.diag(np.tile((*_SLACK[:2], _SLACK[5] if frame.twists else _HELD), len(frame.rigid)))
    )
    between_floors.resize((gather.shape[1],) * 2)
    whole = spread.T @ sparse.csr_array(entries, shape=(size, size)) @ spread + between_floors
    scale = sparse.diags_array(whole.diagonal() ** -0.5)
    factors = splu(
        (scale @ whole @ scale).tocsc(), "MMD_AT_PLUS_A", diag_pivot_thresh=0.0, options={"SymmetricMode": True}
    )
    unknowns = scale @ factors.solve(scale @ gather.T)
    return Solution(frame, gather @ unknowns, spread @ unknowns, stiffness, links, freedoms)


def periods(flexibility: Array, masses: Array) -> tuple[float, float]:
    """Of the modes that move the most mass along x and along y. `masses` is [floor, 3, 3], in tonnes and mm."""
    root = np.zeros_like(flexibility)
    for floor, mass in enumerate(masses):
        sizes, shapes = np.linalg.eigh(mass)
        root[3 * floor : 3 * floor + 3, 3 * floor : 3 * floor + 3] = shapes * np.sqrt(sizes.clip(min=0))
    squares, modes = np.linalg.eigh(root.T @ flexibility @ root)
    # Two modes of one period may come out skewed, and then they count as one.
    alike = np.isclose(squares[:, None], squares, rtol=1e-4, atol=0.0)
    x, y = (squares[(alike @ (root[axis::3].sum(axis=0) @ modes) ** 2).argmax()] for axis in (0, 1))
    return 2 * np.pi * float(x) ** 0.5, 2 * np.pi * float(y) ** 0.5
