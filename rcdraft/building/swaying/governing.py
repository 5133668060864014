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
_NEAR_BUCKLING = np.array([0.3, 0.5, 0.7])  # Pu / 0.75 Pc, where a magnifier reaches its limit with Cm of 1 to 0.4
_CM = np.array([[1.0, 0.0, 0.6, 0.4], [0.0, 1.0, 0.4, 0.6]])  # the ends, and what slenderness magnifies between them


def _outermost(sizes: Array, Pu: Array, slopes: Array) -> set[int]:
    """`sizes` is [case, axis, ...]."""
    turned = np.tensordot(sizes, [np.cos(_TURNS), np.sin(_TURNS)], ([1], [0])).reshape(len(Pu), -1, 1)
    return set((turned + Pu[:, None, None] * slopes).round(1).argmax(axis=0).ravel().tolist())


def _most_slender(patterns: Array, buckling: Array) -> set[int]:
    """6.6.4.5.2: those with the greatest magnifier, which small moments do not lessen. It is checked by itself."""
    tops, bottoms = patterns[..., 0], patterns[..., 1]
    greater = np.maximum(tops**2, bottoms**2)
    ratios = np.where(greater > 1.0, tops * bottoms / greater.clip(min=1.0), 1.0).max(axis=(2, 3))
    may_be_equal = ((tops - bottoms).min(axis=(2, 3)) <= 0) & ((tops - bottoms).max(axis=(2, 3)) >= 0)
    Cm = np.where(may_be_equal, 1.0, 0.6 + 0.4 * ratios)
    shares = buckling / max(float(buckling.max()), 1.0)
    return set((Cm[..., None] / (1 - shares[:, None, None] * _NEAR_BUCKLING)).argmax(axis=0).ravel().tolist())


def governing(Pu: Array, lasting: Array, moments: Array, shaken: Array, sides: Pair, length: float) -> list[int]:
    """`moments[case, about, end, extreme]` are magnified for sway. `shaken[case, about]` is an earthquake's own shear.

    `lasting` is the part of Pu that is sustained. Of the cases of earthquake, those with the most shear and the least
    and most axial force stay, for chapter 18.
    """
    patterns = np.stack(np.broadcast_arrays(moments[:, :, 0, :, None], moments[:, :, 1, None, :]), axis=-1)
    bending = np.abs(patterns @ _CM).max(axis=(2, 3)) / np.array(sides[::-1])[:, None]
    shears = np.abs(np.diff(patterns)).max(axis=(2, 3)) / length
    kept = _outermost(bending, Pu, _SLOPES) | _outermost(shears, Pu, _SHEAR_SLOPES)
    kept |= _most_slender(patterns, Pu + lasting)  # Pc falls with 1 + βdns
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
    lasting, shears = Pu * [case.sustained for case in cases], np.array([shaken(case) for case in cases])
    return tuple(cases[i] for i in governing(Pu, lasting, moments, shears, sides, length))
