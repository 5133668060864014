"""Slabs on columns: thickness, drops, the direct design method, and the least steel and lengths of bars."""

from __future__ import annotations

import numpy as np

from rcdraft.aci318.code import Code, Materials
from rcdraft.aci318.shear import PHI_SHEAR, size_effect

STIFF_EDGE_BEAM = 0.8  # Table 8.3.1.1: the least alpha_f of an edge beam
DROP_DEPTH, DROP_REACH = 1 / 4, 1 / 6  # 8.2.4: of the slab's thickness, and of the span
COUNTED_DROP = 1 / 4  # 8.5.2.2: of its reach past the column's face
PATTERN = 0.75  # 6.4.3.3: of the factored live load
TRANSFER_REACH = 1.5  # 8.4.2.2.3: thicknesses on each side of the column
INTEGRITY_BARS = 2  # 8.7.4.2.2
SEISMIC_IN_BAND, SEISMIC_TOP, SEISMIC_BOTTOM = 1 / 2, 1 / 4, 1 / 3  # 18.4.5.3 to 5: of a column strip's top steel
# 8.10.2 of 318-14: the limits of the direct design method.
FEWEST_SPANS, LONGEST_PANEL, SPAN_DIFFERENCE, COLUMN_OFFSET, LIVE_OVER_DEAD = 3, 2.0, 1 / 3, 0.1, 2.0
LEAST_CLEAR_SPAN = 0.65  # 8.10.3.2.1
# 8.10.4, without beams: the shares of Mo at the first support, in the span and at the second support.
END_SPAN, INNER_SPAN = (0.26, 0.52, 0.70), (0.65, 0.35, 0.65)
AT_OUTER_SUPPORT, IN_THE_SPAN, AT_INNER_SUPPORT = 1.0, 0.6, 0.75  # 8.10.5: the column strip's part
EDGE_TRANSFER = 0.3  # 8.10.4.6: of Mo


def least_thickness(m: Materials, ln: float, has_drops: bool, is_outer: bool) -> float:
    """Table 8.3.1.1. A panel `is_outer` if it lies at an edge that has no stiff beam."""
    if m.code.since_2019:
        grades, rows = ((40, 280), (60, 420), (80, 550)), ((33, 30, 27), (36, 33, 30), (40, 36, 33))
    else:
        grades, rows = ((40, 280), (60, 420), (75, 520)), ((33, 30, 28), (36, 33, 31), (40, 36, 34))
    strengths, shares = (
        [m.code.stress(1000 * ksi, MPa) for ksi, MPa in grades],
        1 / np.array(rows[has_drops + (not is_outer)]),
    )
    beyond = max(0.0, m.fy - strengths[2]) * (shares[2] - shares[1]) / (strengths[2] - strengths[1])
    least = m.code.length(4, 100) if has_drops else m.code.length(5, 125)
    return max(ln * float(np.interp(m.fy, strengths, shares) + beyond), least)


def static_moment(qu: float, l2: float, ln: float) -> float:
    """8.10.3.2 of 318-14: Mo."""
    return qu * l2 * ln**2 / 8


def inner_column_moment(qDu: float, qLu: float, l2: float, longer: float, shorter: float) -> float:
    """8.10.7.2 of 318-14: Msc between two clear spans."""
    return 0.07 * l2 * ((qDu + 0.5 * qLu) * longer**2 - qDu * shorter**2)


def steel_over_a_column(m: Materials, vuv: float, bslab: float, bo: float, d: float, sides: int) -> float:
    """8.6.1.2: the least within bslab, on a perimeter with that many sides. 318-14 asks for none."""
    if not m.code.since_2019 or vuv <= PHI_SHEAR * size_effect(m, d) * m.code.capped_root(m.fc, 2, 0.17):
        return 0.0
    return 5 * vuv * bslab * bo / (PHI_SHEAR * 10 * sides * m.fy)


def top_extensions(code: Code, ln: float, d: float, in_column_strip: bool, has_drops: bool) -> tuple[float, float]:
    """Fig. 8.7.4.1.3: past the face of a support, for at least half of the top bars and for the rest."""
    if not in_column_strip:
        return 0.22 * ln, 0.22 * ln
    return max((0.33 if has_drops else 0.30) * ln, 5 * d * code.since_2019), 0.20 * ln


def plain_strength(m: Materials, h: float) -> float:
    """14.5.2.1: φMn of a unit width with no bars."""
    return 0.6 * m.code.root(m.fc, 5, 0.42) * h**2 / 6
