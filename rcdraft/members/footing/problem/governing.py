"""The few of a foundation's many combinations with wind and earthquake that can govern it."""

from __future__ import annotations

import numpy as np

from rcdraft.cage.model import Array

_TURNS = np.linspace(0, 2 * np.pi, 16, endpoint=False)
_LEVERS = 300.0, 1500.0  # from a column's foot to the soil: under a thin footing, and under a strap
# Of a moment, against a force: at each of these distances from the load, the force helps or hinders as much.
_REACHES = np.array([-1e6, -1500.0, -600.0, -250.0, -80.0, 0.0, 80.0, 250.0, 600.0, 1e6])
_FRICTIONS = np.array([-0.6, -0.3, 0.0])


def _outermost(along: Array, P: Array, slopes: Array) -> set[int]:
    """`along` is [case, column, axis], and P is [case, column]."""
    turned = along @ np.array([np.cos(_TURNS), np.sin(_TURNS)])
    return set((turned[..., None] + P[..., None, None] * slopes).round(1).argmax(axis=0).ravel().tolist())


def governing(forces: Array) -> set[int]:
    """Those that press, tip, lift or slide it most, in any direction. `forces[case, column]` has P, Mx, My, Vx, Vy.

    Each column counts by itself, and so do all together, and the difference of each from the next.
    """
    if forces.shape[1] > 1:
        forces = np.concatenate([forces, forces.sum(axis=1, keepdims=True), np.diff(forces, axis=1)], axis=1)
    P, moments, shears = forces[..., 0], forces[..., 1:3], forces[..., 3:]
    kept = _outermost(shears, P, _FRICTIONS)
    return kept.union(*(_outermost(moments + lever * shears, P, _REACHES) for lever in _LEVERS))
