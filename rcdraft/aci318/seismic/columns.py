"""Chapter 18: the columns of moment frames, their confinement, and their foundations."""

from __future__ import annotations

from collections.abc import Sequence

from rcdraft.aci318.code import Materials
from rcdraft.rebar import BarSize

LEAST_ASPECT = 0.4  # 18.7.2.1(b)
STRONG_COLUMN = 1.2  # 18.7.3.2
MOST_STEEL = 0.06  # 18.7.4.1
LEAST_BARS_IN_A_RING = 6  # 18.7.4.2
BOND_FACTOR = 1.25  # 18.7.4.3
SHORT_COLUMN = 5.0  # 18.3.3: lu over c1
PROBABLE_STRESS = 1.25  # 2.2: of fy, in Mpr


def _is_above_grade_60(m: Materials) -> bool:
    return m.code.since_2019 and m.fy > 421


def least_side(m: Materials) -> float:
    """18.7.2.1(a)"""
    return m.code.length(12, 300)


def may_be_weak(m: Materials, Pu: float, Ag: float) -> bool:
    """18.7.3.1: a column that ends at a joint need not be stronger than its beams, under so little load."""
    return Pu < Ag * m.fc / 10


def end_zone(m: Materials, sides: Sequence[float], clear_height: float) -> float:
    """18.4.3.3, 18.7.5.1: lo."""
    return max(*sides, clear_height / 6, m.code.length(18, 450))


def intermediate_limits(m: Materials) -> tuple[int, float]:
    """18.4.3.3(a), (b): so is no more than so many of a bar's diameters, nor than this length."""
    if _is_above_grade_60(m):
        return 6, m.code.length(6, 150)
    return 8, m.code.length(8, 200) if m.code.since_2019 else m.code.length(12, 300)


def intermediate_spacing(m: Materials, bar: BarSize, hoop: BarSize, side: float) -> float:
    """18.4.3.3: so, for the smallest bar and the smaller side."""
    diameters, cap = intermediate_limits(m)
    return min(diameters * bar.diameter, cap if m.code.since_2019 else min(cap, 24 * hoop.diameter), side / 2)


def buckling_diameters(m: Materials) -> int:
    """18.7.5.3(b), (c): how many of a bar's diameters there may be between its hoops."""
    return 5 if _is_above_grade_60(m) else 6


def so(m: Materials, hx: float) -> float:
    """18.7.5.3(d)"""
    least, most = m.code.length(4, 100), m.code.length(6, 150)
    return min(most, max(least, least + (m.code.length(14, 350) - hx) / 3))


def confined_spacing(m: Materials, bar: BarSize, side: float, hx: float) -> float:
    """18.7.5.3, for the smallest bar and the smaller side."""
    return min(side / 4, buckling_diameters(m) * bar.diameter, so(m, hx))


def spacing_beyond(m: Materials, bar: BarSize) -> float:
    """18.7.5.5: outside lo."""
    return min(buckling_diameters(m) * bar.diameter, m.code.length(6, 150))


def is_heavily_loaded(m: Materials, Pu: float, Ag: float) -> bool:
    """18.7.5.2(f): then every bar is held, and the axial load counts in Table 18.7.5.4."""
    return Pu > 0.3 * Ag * m.fc or m.fc > m.code.stress(10000, 70) + 1e-6


def widest_hx(m: Materials, is_heavy: bool = False) -> float:
    """18.7.5.2(e), (f): between the centres of bars that a hoop's corner or a cross-tie holds."""
    return m.code.length(8, 200) if is_heavy else m.code.length(14, 350)


def confining_yield(m: Materials) -> float:
    """Table 20.2.2.4(a): as much of fyt as may be used for confinement."""
    return min(m.fyt, m.code.stress(100000, 690))


def kf(m: Materials) -> float:
    """18.7.5.4(a)"""
    return max(1.0, m.fc / m.code.stress(25000, 175) + 0.6)


def kn(held: int) -> float:
    """18.7.5.4(b), for so many bars held by corners and seismic hooks."""
    return held / max(held - 2, 1)


def hoop_ratios(m: Materials, Ag: float, Ach: float, Pu: float = 0.0, held: int = 4) -> tuple[float, ...]:
    """Table 18.7.5.4(a), (b), and (c) where it applies: Ash / (s bc) is no less than any. Ach is outside the hoops."""
    fyt = confining_yield(m)
    found = 0.3 * (Ag / Ach - 1) * m.fc / fyt, 0.09 * m.fc / fyt
    return (*found, 0.2 * kf(m) * kn(held) * Pu / (fyt * Ach)) if is_heavily_loaded(m, Pu, Ag) else found


def ring_ratios(m: Materials, Ag: float, Ach: float, Pu: float = 0.0) -> tuple[float, ...]:
    """Table 18.7.5.4(d), (e), and (f) where it applies: the rings' volume over the core's is no less than any."""
    fyt = confining_yield(m)
    found = 0.45 * (Ag / Ach - 1) * m.fc / fyt, 0.12 * m.fc / fyt
    return (*found, 0.35 * kf(m) * Pu / (fyt * Ach)) if is_heavily_loaded(m, Pu, Ag) else found


def thickest_cover(m: Materials) -> float:
    """18.7.5.7: any more needs hoops of its own."""
    return m.code.length(4, 100)


def concrete_takes_no_shear(m: Materials, Pu: float, Ag: float) -> bool:
    """18.7.6.2.1(b): within lo, where the earthquake gives half of the shear or more."""
    return Pu < Ag * m.fc / 20


def is_near_an_edge(distance: float, footing_depth: float) -> bool:
    """18.13.2.4: then a column's hoops go on into its footing."""
    return distance <= footing_depth / 2


def tie_force(SDS: float, Pu: float) -> float:
    """18.13.4.3: in tension and compression, for the greater factored dead and live load of the two columns."""
    return 0.1 * SDS * Pu


def least_tie_side(m: Materials, clear_span: float) -> float:
    """18.13.4.4(a): of a ground beam that ties footings."""
    return min(clear_span / 20, m.code.length(18, 450))


def tie_beam_spacing(m: Materials, side: float) -> float:
    """18.13.4.4(b): of its closed ties, for its smaller side."""
    return min(side / 2, m.code.length(12, 300))
