"""Earthquake by ASCE 7-16 and 7-22: the site, the category, the systems, and the equivalent lateral force."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import Literal

import numpy as np

from rcdraft.loads.seismic_basis import Category, Resisting, SeismicSystem
from rcdraft.units import FOOT

RiskCategory = Literal["I", "II", "III", "IV"]
SiteClass = Literal["A", "B", "C", "D", "E"]
ACCIDENTAL_ECCENTRICITY = 0.05  # 12.8.4.2: of the plan's size across the force
TORSIONALLY_IRREGULAR, EXTREMELY_IRREGULAR = 1.2, 1.4  # Table 12.3-1: the drift of an edge over the mean
NEGLIGIBLE_THETA = 0.10  # 12.8.7
TALLEST_IRREGULAR = 160 * FOOT  # Table 12.6-1
STORAGE_SHARE = 0.25  # 12.7.2
# For Ss of 0.25 to 1.5, and S1 of 0.1 to 0.6. A row ends where a study of the site is needed.
_FA = {"A": (0.8,) * 6, "B": (0.9,) * 6, "C": (1.3, 1.3, 1.2, 1.2, 1.2, 1.2), "D": (1.6, 1.4, 1.2, 1.1, 1.0, 1.0),
       "E": (2.4, 1.7, 1.3)}  # fmt: skip
_FV = {"A": (0.8,) * 6, "B": (0.8,) * 6, "C": (1.5, 1.5, 1.5, 1.5, 1.5, 1.4), "D": (2.4, 2.2, 2.0, 1.9, 1.8, 1.7),
       "E": (4.2,)}  # fmt: skip
# Table 12.2-1: R, Ω0 and Cd. Walls have two rows: as bearing walls, and within a building frame.
_SYSTEMS: dict[SeismicSystem, tuple[tuple[float, float, float], ...]] = {
    "ordinary frame": ((3.0, 3.0, 2.5),),
    "intermediate frame": ((5.0, 3.0, 4.5),),
    "special frame": ((8.0, 3.0, 5.5),),
    "ordinary walls": ((4.0, 2.5, 4.0), (5.0, 2.5, 4.5)),
    "special walls": ((5.0, 2.5, 5.0), (6.0, 2.5, 5.0)),
}
_WORST_CATEGORY: dict[SeismicSystem, Category] = {
    "ordinary frame": "B", "intermediate frame": "C", "special frame": "F", "ordinary walls": "C", "special walls": "F",
}  # fmt: skip
_CATEGORIES: tuple[Category, ...] = ("A", "B", "C", "D")


def site_coefficients(Ss: float, S1: float, site: SiteClass) -> tuple[float, float] | None:
    """Tables 11.4-1 and 11.4-2 of ASCE 7-16: Fa and Fv, or none where the site needs a study."""
    fa, fv = _FA[site], _FV[site]
    if site == "E" and (Ss > 0.25 * len(fa) or 0.1 * len(fv) < S1):
        return None
    return (
        float(np.interp(Ss, 0.25 * np.arange(1, len(fa) + 1), fa)),
        float(np.interp(S1, 0.1 * np.arange(1, len(fv) + 1), fv)),
    )


def soft_site_factor(S1: float, site: SiteClass) -> float:
    """11.4.8, with Supplement 3: on SM1, in place of a study of the site."""
    return 1.5 if site == "D" and S1 >= 0.2 else 1.0


def importance(risk: RiskCategory) -> float:
    """Table 1.5-2"""
    return {"III": 1.25, "IV": 1.5}.get(risk, 1.0)


def category(SDS: float, SD1: float, S1: float, risk: RiskCategory) -> Category:
    """11.6"""
    if S1 >= 0.75:
        return "F" if risk == "IV" else "E"
    rank = max(sum(at <= SDS for at in (0.167, 0.33, 0.50)), sum(at <= SD1 for at in (0.067, 0.133, 0.20)))
    return _CATEGORIES[min(3, rank + (risk == "IV" and rank > 0))]


def resisting(system: SeismicSystem, R: float | None = None) -> Resisting:
    """Table 12.2-1. Walls count as bearing walls, unless R is given as more than theirs."""
    rows = _SYSTEMS[system]
    own, Omega0, Cd = rows[-1] if R and rows[0][0] < R else rows[0]
    return Resisting(system, R or own, Omega0, Cd)


def greatest_R(system: SeismicSystem) -> float:
    """Table 12.2-1"""
    return _SYSTEMS[system][-1][0]


def is_permitted(system: SeismicSystem, category: Category) -> bool:
    """Table 12.2-1"""
    return category <= _WORST_CATEGORY[system]


def height_limit(system: SeismicSystem, category: Category) -> float:
    """Table 12.2-1"""
    if system != "special walls" or category < "D":
        return math.inf
    return (100 if category == "F" else 160) * FOOT


def period_coefficients(is_frame: bool, us: bool) -> tuple[float, float]:
    """Table 12.8-2: Ct, for a height in feet or in metres, and x."""
    return ((0.016 if us else 0.0466), 0.9) if is_frame else ((0.02 if us else 0.0488), 0.75)


def period_cap(SD1: float) -> float:
    """Table 12.8-1: Cu."""
    return float(np.interp(SD1, (0.1, 0.15, 0.2, 0.3), (1.7, 1.6, 1.5, 1.4)))


def greatest_response(SD1: float, T: float, TL: float, R: float, Ie: float) -> float:
    """12.8.1.1: what Cs need not exceed."""
    return SD1 * Ie / (R * T) * min(1.0, TL / T)


def least_response(SDS: float, S1: float, R: float, Ie: float, for_drift: bool = False) -> float:
    """12.8.1.1: what Cs must reach. For drift only the limit near a fault holds (12.8.6.1)."""
    near_fault = 0.5 * S1 * Ie / R if S1 >= 0.6 else 0.0
    return near_fault if for_drift else max(0.044 * SDS * Ie, 0.01, near_fault)


def height_exponent(T: float) -> float:
    """12.8.3: k."""
    return float(np.interp(T, (0.5, 2.5), (1.0, 2.0)))


def vertical_shares(weights: Sequence[float], heights: Sequence[float], k: float) -> list[float]:
    """12.8.3: Cvx."""
    moments = [w * h**k for w, h in zip(weights, heights, strict=True)]
    return [moment / sum(moments) for moment in moments]


def torsion_amplifier(greatest: float, mean: float) -> float:
    """12.8.4.3: Ax, from the displacements of a floor's edges."""
    return min(3.0, max(1.0, (greatest / (1.2 * mean)) ** 2)) if mean > 0 else 3.0


def drift_limit(risk: RiskCategory) -> float:
    """Table 12.12-1: as a share of the storey's height."""
    return {"III": 0.015, "IV": 0.010}.get(risk, 0.020)


def theta_limit(Cd: float) -> float:
    """12.8.7, with β as 1. What may be ignored is within the limit."""
    return max(NEGLIGIBLE_THETA, min(0.5 / Cd, 0.25))
