"""The few of a column's many load cases that can govern it, whatever its bars.

A section's strength is a convex surface round its loads, so only the outermost loads can reach it. They are found by
pressing planes of many slopes against them.
"""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from rcdraft.cage.model import Array
from rcdraft.structure.grid import AXES
from rcdraft.structure.load_case import LoadCase
from rcdraft.structure.profile import Pair

_TURNS = np.linspace(0, np.pi / 2, 7)
# Of moment over depth, against axial force: from pure tension, past the balanced point, to the cap on compression.
_SLOPES = np.array([-1e3, -0.6, -0.45, -0.3, -0.15, 0.0, 0.15, 0.3, 0.5, 1.0, 1e3])
_SHEAR_SLOPES = np.array([-0.3, -0.1, 0.0])  # compression adds to the concrete's share (22.5.5.1)
_CM = np.array([[1.0, 0.0, 0.6, 0.4], [0.0, 1.0, 0.4, 0.6]])  # the ends, and what slenderness magnifies between them


def _outermost(sizes: Array, Pu: Array, slopes: Array) -> set[int]:
    """`sizes` is [case, axis, ...]."""
    turned = np.tensordot(sizes, [np.cos(_TURNS), np.sin(_TURNS)], ([1], [0])).reshape(len(Pu), -1, 1)
    return set((turned + Pu[:, None, None] * slopes).round(1).argmax(axis=0).ravel().tolist())


def governing(Pu: Array, moments: Array, shaken: Array, sides: Pair, length: float) -> list[int]:
    """`moments[case, about, end, extreme]` are magnified for sway. `shaken[case, about]` is an earthquake's own shear.

    Of the cases of earthquake, those with the most shear and the least and most axial force stay, for chapter 18.
    """
    patterns = np.stack(np.broadcast_arrays(moments[:, :, 0, :, None], moments[:, :, 1, None, :]), axis=-1)
    bending = np.abs(patterns @ _CM).max(axis=(2, 3)) / np.array(sides[::-1])[:, None]
    shears = np.abs(np.diff(patterns)).max(axis=(2, 3)) / length
    kept = _outermost(bending, Pu, _SLOPES) | _outermost(shears, Pu, _SHEAR_SLOPES)
    if len(own := np.flatnonzero(shaken.any(axis=1))):
        for score in (Pu, -Pu, *(shaken + way * 1e-6 * Pu[:, None] for way in (-1, 1))):
            kept |= set(own[score[own].reshape(len(own), -1).argmax(axis=0)].tolist())
    return sorted(kept)


def governing_cases(cases: Sequence[LoadCase], sides: Pair, length: float) -> tuple[LoadCase, ...]:
    def shaken(case: LoadCase) -> list[float]:
        if not (case.sway and case.earthquake):
            return [0.0, 0.0]
        return [abs(top - bottom) / length for top, bottom in case.sway.moments]

    Pu, moments = np.array([c.Pu for c in cases]), np.array([[c.extremes(axis) for axis in AXES] for c in cases])
    return tuple(cases[i] for i in governing(Pu, moments, np.array([shaken(case) for case in cases]), sides, length))
