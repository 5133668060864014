"""Columns: slenderness, shear, and the limits on their steel."""

from __future__ import annotations

import math
from collections.abc import Sequence

from rcdraft.aci318 import anchorage, placing, shear
from rcdraft.aci318.code import Materials
from rcdraft.aci318.placing import weather_cover
from rcdraft.rebar import BarSize

LEAST_STEEL, MOST_STEEL = 0.01, 0.08  # 10.6.1.1
LEAST_EFFECTIVE = 0.5  # 10.3.1.2
LEAST_DOWELS = 0.005  # 16.3.4.1
GREATEST_MAGNIFIER = 1.4  # 6.2.5.3
STIFFNESS_FACTOR = 0.75  # 6.6.4.5.2
SWAY_SLENDERNESS = 22.0  # 6.2.5.1(a)
_NON_SWAY = 0.05  # 6.6.4.3(b)
_UNSTABLE = 0.8  # a storey with more Q than this fails by far, and its moments are kept finite


def effective_share(Ast: float, Ag: float) -> float:
    """10.3.1.2: the share of the gross area that counts for strength, being that of which the steel is 1%."""
    return min(1.0, max(LEAST_EFFECTIVE, round(Ast / (LEAST_STEEL * Ag), 9)))


def buried_cover(m: Materials, size: BarSize) -> float:
    """Table 20.5.1.3.1: formed, and in contact with the ground."""
    return weather_cover(m.code, size.diameter)


def joint_tie_spacing(m: Materials, sides: Sequence[float], Av: Sequence[float], shallowest_beam: float) -> float:
    """15.3.1.4. 318-14 has a least area (15.4.2) and half the shallowest beam (15.4.2.2), and is held to all three.

    `Av` is the area of the legs that cross each of the `sides`.
    """
    widest = m.code.length(8, 200)
    if m.code.since_2019:
        return widest
    by_area = (area / shear.least_stirrups(m, side) for side, area in zip(sides, Av, strict=True))
    return min(widest, shallowest_beam / 2 or widest, *by_area)


def slenderness_limit(end_ratio: float) -> float:
    """6.2.5.1, non-sway. M1/M2 is negative in single curvature."""
    return min(34 + 12 * end_ratio, 40.0)


def critical_load(m: Materials, Ig: float, length: float, sustained: float) -> float:
    """6.6.4.4.2, with EI from 6.6.4.4.4(a)."""
    return math.pi**2 * 0.4 * m.Ec * Ig / (1 + sustained) / length**2


def magnifier(Cm: float, Pu: float, Pc: float) -> float:
    """6.6.4.5.2. Infinite for a column that buckles."""
    margin = 1 - Pu / (STIFFNESS_FACTOR * Pc)
    return max(1.0, Cm / margin) if margin > 0 else math.inf


def is_sway(Q: float) -> bool:
    """6.6.4.3"""
    return Q > _NON_SWAY


def sway_magnifier(Q: float) -> float:
    """6.6.4.6.2(a): δs."""
    return 1 / (1 - min(max(Q, 0.0), _UNSTABLE))


def least_moment(m: Materials, Pu: float, h: float) -> float:
    """6.6.4.5.4"""
    return Pu * (m.code.length(0.6, 15) + 0.03 * h)


def clear_spacing(m: Materials, size: BarSize) -> float:
    """25.2.3"""
    return max(m.code.length(1.5, 40), 1.5 * size.diameter, 4 / 3 * m.aggregate)


def ld(m: Materials, size: BarSize, cover: float, pitch: float) -> float:
    """25.4.2, before the least length. A lapped pair takes two diameters out of the `pitch`."""
    return anchorage.least_ld(m, size, False, cover, pitch - 2 * size.diameter, stirrups=True)


def lap(m: Materials, size: BarSize, cover: float, pitch: float) -> float:
    """10.7.5.2: class B, and no less than a compression lap, so that it serves whatever the stress."""
    return max(anchorage.CLASS_B * ld(m, size, cover, pitch), anchorage.compression_lap(m, size))


def ties_at_crank(m: Materials, bar: BarSize, tie: BarSize) -> int:
    """10.7.6.4.1: one leg of each takes 1.5 times the bar's sideways thrust."""
    return math.ceil(1.5 * bar.area * m.fy / math.hypot(1, placing.CRANK_SLOPE) / (tie.area * m.fyt) - 1e-9)


def shear_strength(
    m: Materials, bw: float, d: float, axial_stress: float, As: float, Av: float, s: float, Vu: float
) -> float:
    """22.5: phi Vn. Ties that are too light (10.6.2) or too far apart (10.7.6.5.2) leave half of phi Vc."""
    enough = Av / s >= shear.least_stirrups(m, bw) - 1e-9
    base = shear.vc_with_stirrups(m) if enough else shear.vc_without_stirrups(m, As / (bw * d), shear.size_effect(m, d))
    if m.code.since_2019:
        vc = min(base + min(axial_stress / 6, 0.05 * m.fc), m.code.capped_root(m.fc, 5, 0.42))
    else:
        vc = base * (1 + axial_stress / (m.code.stress(2000, 14) if axial_stress > 0 else m.code.stress(500, 3.5)))
    vc = max(vc, 0.0)
    widest = min(d / 2, m.code.length(24, 600))
    if Vu / (shear.PHI_SHEAR * bw * d) - vc > m.code.root(m.fc, 4, 0.33):
        widest /= 2
    if not enough or s > widest + 1e-6:
        return shear.PHI_SHEAR * vc * bw * d / 2
    return shear.PHI_SHEAR * (vc + min(Av * m.fyt_for_shear / (s * bw), shear.greatest_vs(m))) * bw * d
