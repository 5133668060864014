"""A beam's bars in the joints of special and intermediate frames (18.8.2, 18.8.5, 18.4.4)."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import pairwise

from rcdraft.aci318 import anchorage
from rcdraft.aci318.code import Materials
from rcdraft.aci318.seismic.beams import is_grade_80
from rcdraft.rebar import BarSize

DEPTH_OVER_BEAMS = 0.5  # 18.8.2.3(c), 18.4.4.2


def diameters_in_joint(m: Materials) -> float:
    """18.8.2.3: the least depth of a joint, in diameters of the largest bar that passes through it."""
    return 26.0 if is_grade_80(m) else 20.0


def ldh(m: Materials, size: BarSize) -> float:
    """18.8.5.1: of a hook in the column's core."""
    db = size.diameter
    return max(m.fy * db / m.code.capped_root(m.fc, 65, 5.4), 8 * db, m.code.length(6, 150))


def ld(m: Materials, size: BarSize, top_cast: bool) -> float:
    """18.8.5.3: of a straight bar in the column's core."""
    return (3.25 if top_cast else 2.5) * ldh(m, size)


def ldc(m: Materials, size: BarSize, hoops: Sequence[float]) -> float:
    """18.8.2.2, 25.4.9.3: in compression, inside a joint's hoops at those levels."""
    is_confined = len(hoops) > 1 and all(b - a <= m.code.length(4, 100) + 0.01 for a, b in pairwise(sorted(hoops)))
    return max(anchorage.ldc(m, size) * (0.75 if is_confined else 1.0), m.code.length(8, 200))
