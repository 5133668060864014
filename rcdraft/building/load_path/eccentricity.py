"""The moments of loads that come down beside a column's axis, and of a column that stands on a beam.

Moments about a joint are rows of dead load, and the least and greatest from live load, as in `ColumnLoads`.
"""

from __future__ import annotations

import numpy as np

from rcdraft.cage.model import Array

CARRY_OVER = 0.5  # to a far end that is fixed


def with_eccentricity(moments: Array, leaning: Array) -> Array:
    """`leaning` has, for each axis, the dead and live moment of the loads that are off centre.

    The columns take all of it, though the beams would take some. So where it opposes the beams' own moment, it is
    not counted on to relieve them.
    """
    own, live = moments[:, 0], leaning[:, 1]
    dead = np.where(np.abs(own + leaning[:, 0]) > np.abs(own), own + leaning[:, 0], own)
    return np.column_stack([dead, moments[:, 1] + live.clip(max=0), moments[:, 2] + live.clip(min=0)])


def base_couple(top: Array, x: float, side: float) -> list[tuple[float, tuple[float, float, float]]]:
    """What a column with that moment at its `top` puts on the beam that fixes its foot, as two loads at its faces.

    Each has its place, its dead load, its live load with all spans loaded, and the worst live load.
    """
    dead, least, greatest = (-CARRY_OVER * top / side).tolist()
    worst = max(least, greatest, key=lambda live: abs(dead + live))
    return [(x + way * side / 2, (way * dead, way * (least + greatest), way * worst)) for way in (-1, 1)]
