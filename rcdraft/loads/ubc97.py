"""Earthquake by the static procedure of the 1997 Uniform Building Code."""

from __future__ import annotations

import math
from typing import Literal

from rcdraft.loads.seismic_basis import Category, Resisting, SeismicSystem
from rcdraft.units import FOOT

Zone = Literal["1", "2A", "2B", "3", "4"]
Soil = Literal["SA", "SB", "SC", "SD", "SE"]
ZONE_FACTORS: dict[Zone, float] = {"1": 0.075, "2A": 0.15, "2B": 0.2, "3": 0.3, "4": 0.4}  # Table 16-I
CATEGORIES: dict[Zone, Category] = {"1": "B", "2A": "C", "2B": "C", "3": "D", "4": "D"}
TALLEST_REGULAR, TALLEST_IRREGULAR, MOST_IRREGULAR_STOREYS = 240 * FOOT, 65 * FOOT, 5  # 1629.8.3
GREATEST_FRAME_REDUNDANCY = 1.25  # 1630.1.1: of special moment frames
STANDARD_WALL = 10 * FOOT  # 1630.1.1: the length of wall that counts as one element
_CA = {"SA": (0.06, 0.12, 0.16, 0.24, 0.32), "SB": (0.08, 0.15, 0.20, 0.30, 0.40), "SC": (0.09, 0.18, 0.24, 0.33, 0.40),
       "SD": (0.12, 0.22, 0.28, 0.36, 0.44), "SE": (0.19, 0.30, 0.34, 0.36, 0.36)}  # fmt: skip
_CV = _CA | {"SC": (0.13, 0.25, 0.32, 0.45, 0.56), "SD": (0.18, 0.32, 0.40, 0.54, 0.64),
             "SE": (0.26, 0.50, 0.64, 0.84, 0.96)}  # fmt: skip
# Table 16-N. Walls have two values: as bearing walls, and within a building frame.
_R: dict[SeismicSystem, tuple[float, ...]] = {
    "ordinary frame": (3.5,), "intermediate frame": (5.5,), "special frame": (8.5,),
    "ordinary walls": (4.5, 5.5), "special walls": (4.5, 5.5),
}  # fmt: skip


def seismic_coefficients(zone: Zone, soil: Soil, Na: float = 1.0, Nv: float = 1.0) -> tuple[float, float]:
    """Tables 16-Q and 16-R: Ca and Cv."""
    column = list(ZONE_FACTORS).index(zone)
    near = (Na, Nv) if zone == "4" else (1.0, 1.0)
    return _CA[soil][column] * near[0], _CV[soil][column] * near[1]


def resisting(system: SeismicSystem, R: float | None = None) -> Resisting:
    """Table 16-N and 1630.9.2. Walls count as bearing walls, unless R is given."""
    R = R or _R[system][0]
    return Resisting(system, R, 2.8, 0.7 * R)


def greatest_R(system: SeismicSystem) -> float:
    """Table 16-N"""
    return _R[system][-1]


def height_limit(system: SeismicSystem, R: float, zone: Zone) -> float:
    """Table 16-N"""
    if not system.endswith("walls") or CATEGORIES[zone] < "D":
        return math.inf
    return (240 if _R[system][0] < R else 160) * FOOT


def period_coefficient(is_frame: bool, us: bool) -> float:
    """1630.2.2: Ct, for a height in feet or in metres."""
    return (0.030 if us else 0.0731) if is_frame else (0.020 if us else 0.0488)


def period_cap(zone: Zone) -> float:
    """1630.2.2: an analysed period over that of the formula."""
    return 1.3 if zone == "4" else 1.4


def least_response(Ca: float, zone: Zone, Nv: float, R: float, I: float, for_drift: bool = False) -> float:  # noqa: E741
    """1630.2.1: what V/W must reach. For drift only the limit of zone 4 holds (1630.10.3)."""
    near_fault = 0.8 * ZONE_FACTORS[zone] * Nv * I / R if zone == "4" else 0.0
    return near_fault if for_drift else max(0.11 * Ca * I, near_fault)


def top_share(T: float) -> float:
    """1630.5: Ft over V."""
    return min(0.07 * T, 0.25) if T > 0.7 else 0.0


def redundancy(r_max: float, ground_area: float) -> float:
    """1630.1.1: ρ."""
    return min(1.5, max(1.0, 2 - 20 / (r_max * math.sqrt(ground_area) / FOOT)))


def drift_limit(T: float) -> float:
    """1630.10.2: as a share of the storey's height."""
    return 0.025 if T < 0.7 else 0.020
