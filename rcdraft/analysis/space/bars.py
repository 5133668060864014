"""The stiffness of a space frame's bars, all at once. Shear deformation is included."""

from __future__ import annotations

import numpy as np

from rcdraft.analysis.space.model import SpaceFrame
from rcdraft.cage.model import Array

# For each way of deflecting: the displacement and the turn at each end, and the sign of the turn that gives a slope.
_BENDING = (((1, 5, 7, 11), 1.0), ((2, 4, 8, 10), -1.0))


def _bending(EI: Array, GA: Array, length: Array) -> Array:
    phi, one = 12 * EI / (GA * length**2), np.ones_like(length)
    near, far, cross = (4 + phi) * length**2, (2 - phi) * length**2, 6 * length
    rows = [
        [12 * one, cross, -12 * one, cross],
        [cross, near, -cross, far],
        [-12 * one, -cross, 12 * one, -cross],
        [cross, far, -cross, near],
    ]
    return np.asarray(np.moveaxis(np.array(rows) * (EI / (length**3 * (1 + phi))), -1, 0))


def _release(k: Array, hinged: Array) -> None:
    for end, turn in enumerate((1, 3)):
        own = k[hinged[:, end] > 0]
        k[hinged[:, end] > 0] = own - own[:, :, [turn]] * own[:, [turn]] / own[:, turn, turn, None, None]


def _in_own_axes(frame: SpaceFrame, length: Array) -> Array:
    EA, GJ, EI, GA = (np.array(column) for column in zip(*(bar.rigidity for bar in frame.bars), strict=True))
    k = np.zeros((len(length), 12, 12))
    for first, rigidity in ((0, EA), (3, GJ)):
        k[:, first::6, first::6] = (rigidity / length)[:, None, None] * np.array([[1.0, -1.0], [-1.0, 1.0]])
    for way, (rows, sign) in enumerate(_BENDING):
        own, signs = _bending(EI[:, way], GA[:, way], length), np.array([1.0, sign, 1.0, sign])
        if way:
            _release(own, np.array([bar.hinged for bar in frame.bars], float))
        k[:, np.array(rows)[:, None], rows] = own * np.outer(signs, signs)
    return k


def _turning(along: Array) -> Array:
    """From the frame's axes to each bar's."""
    sideways = np.where(np.abs(along[:, [2]]) > 0.5, (1.0, 0.0, 0.0), np.cross((0.0, 0.0, 1.0), along))
    axes, whole = np.stack([along, sideways, np.cross(along, sideways)], axis=1), np.zeros((len(along), 12, 12))
    for first in range(0, 12, 3):
        whole[:, first : first + 3, first : first + 3] = axes
    return whole


def _rigid_links(arms: Array) -> Array:
    links = np.tile(np.eye(12), (len(arms), 1, 1))
    for end in (0, 1):
        for turn, about in enumerate(np.eye(3)):
            links[:, 6 * end : 6 * end + 3, 6 * end + 3 + turn] = np.cross(about, arms[:, end])
    return links


def bar_matrices(frame: SpaceFrame) -> tuple[Array, Array]:
    """Each [bar, 12, 12], in the frame's axes: the stiffness between its ends, and their motion from its joints'."""
    if not frame.bars:
        return np.zeros((0, 12, 12)), np.zeros((0, 12, 12))
    ends = np.array([bar.ends for bar in frame.bars])
    joints = np.array([joint.at for joint in frame.joints])[np.array([bar.joints for bar in frame.bars])]
    length = np.linalg.norm(ends[:, 1] - ends[:, 0], axis=1)
    turning = _turning((ends[:, 1] - ends[:, 0]) / length[:, None])
    return turning.transpose(0, 2, 1) @ _in_own_axes(frame, length) @ turning, _rigid_links(ends - joints)
