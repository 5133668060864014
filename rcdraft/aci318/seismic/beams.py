"""The beams of moment frames (18.3.2, 18.4.2, 18.6), and those that carry only gravity (18.14.3)."""

from __future__ import annotations

import math
from collections.abc import Sequence
from itertools import pairwise

import numpy as np
from numpy.typing import ArrayLike

from rcdraft.aci318.code import Code, Materials
from rcdraft.aci318.flexure import CompressionZone
from rcdraft.aci318.seismic.classes import SeismicClass
from rcdraft.cage.model import Array

PROBABLE = 1.25  # 2.3: times fy
HINGE_DEPTHS = 2.0  # 18.4.2.4, 18.6.4.1
SPAN_OVER_DEPTH = 4.0  # 18.6.2.1(a)
CONTINUOUS_BARS = 2  # 18.3.2, 18.4.2.1, 18.6.3.1
CONTINUOUS_SHARE = 1 / 4  # 18.3.2, 18.4.2.1: of the most bottom steel in a span
# 18.4.2.2, 18.6.3.2: sagging over hogging strength at a face; and either, anywhere, over the greatest at a face.
SAGGING_SHARE: dict[SeismicClass, float] = {"intermediate": 1 / 3, "special": 1 / 2}
SHARE_ANYWHERE: dict[SeismicClass, float] = {"intermediate": 1 / 5, "special": 1 / 4}
EARTHQUAKE_FACTOR = 2.0  # 18.4.2.3(b)


def is_grade_80(m: Materials) -> bool:
    """20.2.2.5: whether the rules for Grade 80 (550) apply in place of those for Grade 60 (420)."""
    return m.fy > 421


def least_fc(code: Code) -> float:
    """Table 19.2.1.1: of a special frame. 3000 psi is within the limit under either of its names."""
    return min(code.stress(3000, 21), 21.0)


def greatest_fy(code: Code) -> float:
    """Table 20.2.2.4(a): of a special frame's longitudinal bars. A grade counts under either of its names."""
    return 552.0 if code.since_2019 else 420.0


def moment_strength(m: Materials, zone: CompressionZone, As: ArrayLike, d: ArrayLike, on_fy: float = 1.0) -> Array:
    """22.3: Mn of the tension bars alone; or Mpr, if `on_fy` is PROBABLE."""
    force = on_fy * m.fy * np.asarray(As, float)
    area, first_moment = zone.area_and_moment(zone.depth_for(force / (0.85 * m.fc)))
    return np.asarray(force * (np.asarray(d, float) - first_moment / np.maximum(area, 1e-9)))


def least_width(code: Code, h: float) -> float:
    """18.6.2.1(b)"""
    return min(0.3 * h, code.length(10, 250))


def greatest_projection(c1: float, c2: float) -> float:
    """18.6.2.1(c): of a beam beyond each side of a column that is c1 along it and c2 across."""
    return min(c2, 0.75 * c1)


def greatest_ratio(m: Materials) -> float:
    """18.6.3.1"""
    return 0.02 if is_grade_80(m) else 0.025


def first_hoop(code: Code) -> float:
    """18.4.2.4, 18.6.4.4: from the face of the column."""
    return code.length(2, 50)


def hoop_spacing(m: Materials, seismic: SeismicClass, d: float, bar: float, hoop: float) -> float:
    """18.6.4.4, or 18.4.2.4 in an intermediate frame. `bar` is the diameter of the smallest main bar."""
    if seismic == "special":
        return min(d / 4, m.code.length(6, 150), (5 if is_grade_80(m) else 6) * bar)
    return min(d / 4, 8 * bar, 24 * hoop, m.code.length(12, 300))


def lap_hoop_spacing(code: Code, d: float) -> float:
    """18.6.3.3"""
    return min(d / 4, code.length(4, 100))


def stirrup_spacing(d: float) -> float:
    """18.4.2.5, 18.6.4.6, 18.14.3.2(a): anywhere along the beam."""
    return d / 2


def supported_bar_spacing(code: Code) -> float:
    """18.6.4.2: across the beam."""
    return code.length(14, 350)


def sway_shear(hogging: float, sagging: float, clear_span: float) -> float:
    """18.4.2.3(a), 18.6.5.1: when one end has its hogging strength, and the other its sagging strength."""
    return (hogging + sagging) / clear_span


def concrete_carries_shear(by_sway: float, Ve: float) -> bool:
    """18.6.5.2: in a hinge, of a beam whose axial force is small."""
    return by_sway < Ve / 2


def unheld_bars(bars: Sequence[float], held: Sequence[float]) -> tuple[int, float, float]:
    """18.6.4.2, 25.7.2.3, from the places across a layer of its bars and of those that are held, each in order.

    The most that are side by side and not held; the widest gap between held ones; and the furthest from one.
    """
    bounds = [-math.inf, *held, math.inf]
    loose = max(sum(low + 1e-3 < y < high - 1e-3 for y in bars) for low, high in pairwise(bounds))
    furthest = max((min(abs(y - one) for one in held) for y in bars), default=0.0) if held else 0.0
    return loose, max((b - a for a, b in pairwise(held)), default=0.0), furthest
