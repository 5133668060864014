"""18.10: special structural walls."""

from __future__ import annotations

import math

from rcdraft.aci318.code import Materials
from rcdraft.aci318.seismic import columns
from rcdraft.rebar import BarSize

LEAST_WEB_STEEL = 0.0025  # 18.10.2.1
SLENDER = 2.0  # hw / lw, from which a wall has one hinge at its foot
END_REGION = 0.15  # 18.10.2.4(a): of lw
YIELDING = 1.25  # 18.10.2.3(b): on the lengths of bars that may yield
GREATEST_AMPLIFICATION = 3.0  # 18.10.3.1
PHI_BRITTLE_SHEAR = 0.60  # 21.2.4.1
FLANGE_REACH = 0.25  # 18.10.5.2: of the wall's height
LEAST_DRIFT = 0.005  # 18.10.6.2(a)
BOUNDARY_STARTS, BOUNDARY_STOPS = 0.2, 0.15  # 18.10.6.3: of f'c


def least_end_steel(m: Materials) -> float:
    """18.10.2.4(a). 318-14 has no such rule."""
    return m.code.root(m.fc, 6, 0.5) / m.fy if m.code.since_2019 else 0.0


def overstrength(m: Materials, aspect: float, Mpr: float, Mu: float) -> float:
    """Table 18.10.3.1.2: Omega_v."""
    if not m.code.since_2019 or aspect <= 1.5:
        return 1.0
    return max(Mpr / Mu, 1.5) if Mu else GREATEST_AMPLIFICATION


def higher_modes(m: Materials, aspect: float, storeys: int, hw: float) -> float:
    """18.10.3.1.3: omega_v."""
    if not m.code.since_2019 or aspect < SLENDER:
        return 1.0
    n = max(storeys, hw / m.code.length(1 / 0.007, 1 / 0.00028))
    return max(1.0, 0.9 + n / 10) if n <= 6 else min(1.8, 1.3 + n / 30)


def deepest_unconfined(lw: float, drift: float) -> float:
    """18.10.6.2(a): the c from which a special boundary element is needed. `drift` is delta_u / hw."""
    return lw / (600 * 1.5 * max(drift, LEAST_DRIFT))


def hinge_height(lw: float, Mu: float, Vu: float, divisor: int = 4) -> float:
    """18.10.6.2(b), 18.10.6.5(b); and with a divisor of 3, 18.10.2.4(b)."""
    return max(lw, Mu / (divisor * Vu)) if Vu else lw


def drift_capacity(m: Materials, lw: float, c: float, b: float, ve: float) -> float:
    """18.10.6.2(b)(iii): delta_c / hw, under the shear stress `ve`."""
    return max(0.015, (4 - lw * c / (50 * b**2) - ve / m.code.root(m.fc, 8, 0.66)) / 100)


def stable_width(lw: float, c: float) -> float:
    """18.10.6.2(b)(ii): a boundary so wide needs no check of its drift."""
    return math.sqrt(0.025 * c * lw)


def boundary_length(lw: float, c: float) -> float:
    """18.10.6.4(a)"""
    return max(c - 0.1 * lw, c / 2)


def boundary_width(m: Materials, hu: float, lw: float, c: float, aspect: float) -> float:
    """18.10.6.4(b), (c)"""
    return max(hu / 16, m.code.length(12, 300) * (aspect >= SLENDER and c >= 3 / 8 * lw))


def into_web_or_footing(m: Materials) -> float:
    """18.10.6.4(d), (j): how far a boundary element goes past a flange, and its hoops into a footing."""
    return m.code.length(12, 300)


def widest_hx(m: Materials, b: float) -> float:
    """18.10.6.4(f)"""
    return min(m.code.length(14, 350), 2 * b / 3)


def confined_spacing(m: Materials, bar: BarSize, b: float, hx: float) -> float:
    """18.10.6.4(e)"""
    return min(b / 3, columns.buckling_diameters(m) * bar.diameter, columns.so(m, hx))


def web_tie_spacing(m: Materials) -> float:
    """18.10.6.4(i): up the wall, of the cross-ties that hold the web's bars beside a special boundary element."""
    return m.code.length(12, 300) if m.code.since_2019 else math.inf


def untied_steel(m: Materials) -> float:
    """18.10.6.5(b): a boundary with a greater ratio of steel needs ties."""
    return m.code.stress(400, 2.8) / m.fy


def tied_spacing(m: Materials, bar: BarSize, in_hinge: bool) -> float:
    """Table 18.10.6.5(b)"""
    if in_hinge:
        return min(columns.buckling_diameters(m) * bar.diameter, m.code.length(6, 150))
    if columns.buckling_diameters(m) < 6:
        return min(6 * bar.diameter, m.code.length(6, 150))
    return min(8 * bar.diameter, m.code.length(8, 200))
