"""The reduction of live load (4.7) and of roof live load (4.8) with the area that a member carries."""

from __future__ import annotations

import math

from rcdraft.aci318.code import Code
from rcdraft.units import FOOT

# 4.7.4, 4.7.5 and Table 4.3-1. A roof's load is reduced only as roof live load.
_NEVER_REDUCED = "fixed-seat assembly", "movable-seat assembly", "lobby", "dining", "reading room", "garage", "roof"
_HEAVY = 4.8e-3  # 4.7.3: 100 psf
_PLACES_OF_ASSEMBLY = 4.7e-3  # just under their 100 psf
_ORDINARY_ROOF = 1.0001e-3  # 20 psf, as it is rounded in kPa


def is_reducible(pressure: float, occupancy: str | None) -> bool:
    """4.7.3 to 4.7.5. A bare pressure as great as that of a place of assembly is taken to be one."""
    if occupancy is None:
        return pressure < _PLACES_OF_ASSEMBLY
    return occupancy not in _NEVER_REDUCED and pressure <= _HEAVY


def beam_element_factor(cantilevered: bool) -> int:
    """Table 4.7-1: KLL. 1 is for a cantilever, and for a beam that carries one."""
    return 1 if cantilevered else 2


def column_element_factor(cantilevered: bool, corner: bool) -> int:
    """Table 4.7-1: KLL."""
    return (2 if corner else 3) if cantilevered else 4


def live_root(code: Code) -> float:
    """4.7.2: the length over the root of KLL AT."""
    return 15 * FOOT if code.us else 4570.0


def least_live_share(floors: int) -> float:
    """4.7.2"""
    return 0.4 if floors > 1 else 0.5


def live_share(code: Code, KLL: float, area: float, floors: int) -> float:
    """4.7.2: L over Lo. The formula itself reaches 1 at the least area that may be reduced, 400 ft2."""
    if area <= 0:
        return 1.0
    return min(1.0, max(least_live_share(floors), 0.25 + live_root(code) / math.sqrt(KLL * area)))


def is_ordinary_roof(pressure: float) -> bool:
    """4.8.2, 4.8.3: a roof with more load than 20 psf has some use, for which it is not reduced here."""
    return pressure <= _ORDINARY_ROOF


def roof_area_scale(code: Code) -> float:
    """4.8.2: the area over which R1 would fall by 1."""
    return 1000 * FOOT**2 if code.us else 1e6 / 0.011


def least_roof_share(code: Code, pressure: float) -> float:
    """4.8.2: R1 is at least 0.6, and Lr at least 12 psf."""
    return min(1.0, max(0.6, code.stress(12 / 144, 0.58e-3) / pressure))


def roof_share(code: Code, area: float, pressure: float) -> float:
    """4.8.2: Lr over Lo, for a flat roof."""
    return min(1.0, max(least_roof_share(code, pressure), 1.2 - area / roof_area_scale(code)))
