"""Chapter 11: walls."""

from __future__ import annotations

import numpy as np

from rcdraft.aci318.code import Materials
from rcdraft.aci318.flexure import PHI_COMPRESSION
from rcdraft.aci318.shear import PHI_SHEAR
from rcdraft.rebar import BarSize

UNTIED_STEEL = 0.01  # 11.7.4.1: more vertical steel than this needs ties
BEARING_SPREAD = 4  # 11.2.3.1: a concentrated load acts on its own width and so many thicknesses
RESTRAINED = 0.8  # Table 11.5.3.2: k, where one end or both cannot turn
_SHEAR_STEEL = 0.0025  # 11.6.2
_DEPTH_2014 = 0.8  # 11.5.4.2 of 318-14: d over lw


def simplified_strength(m: Materials, h: float, lc: float, k: float) -> float:
    """11.5.3.1: phi Pn on a unit of length, for a load within the middle third. None if it is too thin (11.3.1.1)."""
    if h < max(m.code.length(4, 100), lc / 25) - 1e-6:
        return 0.0
    return max(0.0, PHI_COMPRESSION * 0.55 * m.fc * h * (1 - (k * lc / (32 * h)) ** 2))


def alpha_c(m: Materials, aspect: float, axial_stress: float = 0.0) -> float:
    """11.5.4.3, 11.5.4.4: as the code prints it, for hw / lw and an axial stress that is negative in tension."""
    squat, slender = (3.0, 2.0) if m.code.us else (0.25, 0.17)
    if axial_stress < 0:
        return max(0.0, slender * (1 + axial_stress / m.code.stress(500, 3.5)))
    return float(np.interp(aspect, [1.5, 2.0], [squat, slender]))


def vc(m: Materials, aspect: float, axial_stress: float = 0.0, is_special: bool = False) -> float:
    """11.5.4.3, 18.10.4.1: as a stress on Acv. An ordinary wall of 318-14 has that of 11.5.4.5, on 0.8 lw."""
    if m.code.since_2019 or is_special:
        return alpha_c(m, aspect, axial_stress) * m.code.capped_root(m.fc, 1, 1)
    return _DEPTH_2014 * alpha_c(m, 2.0, axial_stress) * m.code.capped_root(m.fc, 1, 1)


def vs(m: Materials, rho_t: float, is_special: bool = False) -> float:
    """11.5.4.3, 18.10.4.1: what the horizontal bars add, as a stress on Acv."""
    return rho_t * min(m.fy, m.code.stress(60000, 420)) * (1.0 if m.code.since_2019 or is_special else _DEPTH_2014)


def greatest_vn(m: Materials) -> float:
    """11.5.4.2, 18.10.4.4"""
    return m.code.root(m.fc, 8, 0.66)


def is_lightly_sheared(vu: float, concrete: float) -> bool:
    """11.6.1: for stresses on Acv."""
    return vu <= 0.5 * PHI_SHEAR * concrete


def _is_small_and_strong(m: Materials, size: BarSize) -> bool:
    return size.diameter < 16.1 and m.fy >= 410


def least_horizontal(m: Materials, size: BarSize, is_light: bool) -> float:
    """Table 11.6.1, 11.6.2(b): rho_t."""
    return 0.0020 if is_light and _is_small_and_strong(m, size) else _SHEAR_STEEL


def least_vertical(m: Materials, size: BarSize, is_light: bool, aspect: float, rho_t: float) -> float:
    """Table 11.6.1, 11.6.2(a): rho_l, where strength asks for `rho_t`."""
    if is_light:
        return 0.0012 if _is_small_and_strong(m, size) else 0.0015
    by_shear = _SHEAR_STEEL + 0.5 * max(0.0, 2.5 - aspect) * (rho_t - _SHEAR_STEEL)
    return max(_SHEAR_STEEL, min(by_shear, rho_t))


def widest_spacing(m: Materials, h: float, lw: float, needs_steel: bool, is_vertical: bool) -> float:
    """11.7.2.1, 11.7.3.1: closer where shear `needs_steel`."""
    widest = min(3 * h, m.code.length(18, 450))
    return min(widest, lw / (3 if is_vertical else 5)) if needs_steel else widest


def friction_strength(m: Materials, Avf: float, Ac: float, tension: float) -> float:
    """22.9.4.2, 22.9.4.4: phi Vn of a roughened joint. The bars first take any net tension; compression is ignored."""
    most = min(0.2 * m.fc, m.code.stress(480, 3.3) + 0.08 * m.fc, m.code.stress(1600, 11)) * Ac
    clamping = Avf * min(m.fy, m.code.stress(60000, 420)) - max(0.0, tension) / PHI_SHEAR
    return PHI_SHEAR * min(max(0.0, clamping), most)


def furthest_lapped(m: Materials, lap: float) -> float:
    """25.5.1.3: between the centres of lapped bars that do not touch."""
    return min(lap / 5, m.code.length(6, 150))
