"""Footings: punching, bearing and the central band."""

from __future__ import annotations

import math

from rcdraft.aci318.code import Materials
from rcdraft.aci318.shear import PHI_SHEAR

PHI_BEARING = 0.65  # Table 21.2.1
_PHI_PLAIN = 0.6
LEAST_WALL_STEEL = 0.0015, 0.0025  # Table 11.6.1, for bars of any size: upright, and level


def alpha_s(sides: int) -> int:
    """22.6.5.3: for a perimeter with so many sides."""
    return 10 * min(4, max(2, sides))


def punching_stress(m: Materials, beta: float, bo: float, d: float, sides: int = 4) -> float:
    """Table 22.6.5.2: vc, with no size effect (13.2.6.2)."""
    root = m.code.capped_root
    return min(
        root(m.fc, 4, 0.33),
        root(m.fc, 2 + 4 / beta, 0.17 + 0.33 / beta),
        (2 + alpha_s(sides) * d / bo) * root(m.fc, 1, 0.083),
    )


def least_punching_steel(m: Materials, vuv: float, bslab: float, bo: float, sides: int = 4) -> float:
    """8.6.1.2: over the width bslab, lest bars that yield round a column bring on punching. Not in 318-14."""
    if not m.code.since_2019 or vuv <= PHI_SHEAR * m.code.capped_root(m.fc, 2, 0.17):
        return 0.0
    return 5 * vuv * bslab * bo / (PHI_SHEAR * alpha_s(sides) * m.fy)


def shear_share(b1: float, b2: float) -> float:
    """8.4.4.2.2: gamma_v, on a perimeter that is `b1` long in the direction of bending."""
    return 1 - 1 / (1 + 2 / 3 * math.sqrt(b1 / b2))


def plain_moment(m: Materials, b: float, h: float) -> float:
    """14.5.2.1: phi Mn without bars, of concrete that is cast against the soil (14.5.1.7)."""
    return _PHI_PLAIN * m.code.root(m.fc, 5, 0.42) * b * (h - m.code.length(2, 50)) ** 2 / 6


def bearing_strength(fc: float, loaded: float, supporting: float) -> float:
    """22.8.3.2: phi Bn."""
    return PHI_BEARING * 0.85 * fc * loaded * min(2.0, math.sqrt(supporting / loaded))


def band_share(long: float, short: float) -> float:
    """13.3.3.3"""
    return 2 / (long / short + 1)
