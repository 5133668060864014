"""Wind on the main frame of an enclosed building, by the directional procedure of ASCE 7 (chapters 26 and 27)."""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import Literal, NamedTuple

import numpy as np

from rcdraft.units import FOOT, POUND

Exposure = Literal["B", "C", "D"]
KD = 0.85  # Table 26.6-1
RIGID_GUST, RIGID_FREQUENCY = 0.85, 1.0  # 26.11.1 and 26.2, in Hz
WINDWARD = 0.8  # Figure 27.3-1
PARAPETS = 1.5 + 1.0  # 27.3.4: the windward one and the leeward one
LEAST_PRESSURE = 16 * POUND / FOOT**2  # 27.1.5
DAMPING = 0.02  # C26.11: of a concrete building
# Figure 27.3-8: the shares of the full load along x and y, and the eccentricity as a share of the loaded face.
LOAD_CASES = (
    *((x, y, 0.0) for x, y in ((1.0, 0.0), (0.0, 1.0))),
    *((x, y, e) for x, y in ((0.75, 0.0), (0.0, 0.75)) for e in (0.15, -0.15)),
    *((0.75, y, 0.0) for y in (0.75, -0.75)),
    *((0.563, y, e) for y in (0.563, -0.563) for e in (0.15, -0.15)),
)
_LOWEST = 15 * FOOT


class _Terrain(NamedTuple):
    """Table 26.11-1. Lengths are in feet."""

    alpha: float
    zg: float
    mean_power: float
    mean_factor: float
    intensity: float
    eddy: float
    eddy_power: float
    z_min: float


_TERRAINS = {
    ("ASCE 7-16", "B"): _Terrain(7.0, 1200, 1 / 4.0, 0.45, 0.30, 320, 1 / 3, 30),
    ("ASCE 7-16", "C"): _Terrain(9.5, 900, 1 / 6.5, 0.65, 0.20, 500, 1 / 5, 15),
    ("ASCE 7-16", "D"): _Terrain(11.5, 700, 1 / 9.0, 0.80, 0.15, 650, 1 / 8, 7),
    ("ASCE 7-22", "B"): _Terrain(7.5, 3280, 1 / 4.5, 0.47, 0.30, 320, 1 / 3, 30),
    ("ASCE 7-22", "C"): _Terrain(9.8, 2460, 1 / 6.4, 0.66, 0.20, 500, 1 / 5, 15),
    ("ASCE 7-22", "D"): _Terrain(11.5, 1935, 1 / 8.0, 0.78, 0.15, 650, 1 / 8, 7),
}


def leeward(depth: float, breadth: float) -> float:
    """Figure 27.3-1: Cp, without its sign, of a building so deep along the wind and so broad across it."""
    return float(np.interp(depth / breadth, (1, 2, 4), (0.5, 0.3, 0.2)))


def _admittance(eta: float) -> float:
    return 1 / eta - (1 - math.exp(-2 * eta)) / (2 * eta**2)


@dataclass(frozen=True)
class Wind:
    """`speed` is in m/s. Ke is taken as 1, which is safe at any height over the sea."""

    code: str
    speed: float
    exposure: Exposure
    Kzt: float = 1.0

    @property
    def profile(self) -> tuple[float, float, float]:
        """Table 26.10-1: the greatest Kz, α, and zg."""
        terrain = _TERRAINS[self.code, self.exposure]
        return 2.01 if self.code == "ASCE 7-16" else 2.41, terrain.alpha, terrain.zg * FOOT

    def Kz(self, z: float) -> float:
        """26.10.1"""
        most, alpha, zg = self.profile
        return float(most * min(1.0, max(z, _LOWEST) / zg) ** (2 / alpha))

    def pressure(self, z: float) -> float:
        """26.10.2: qz, with Kd in it."""
        return 0.613e-6 * self.Kz(z) * self.Kzt * KD * self.speed**2

    def gust_factor(self, frequency: float, height: float, breadth: float, depth: float) -> float:
        """26.11.1, and 26.11.5 for a flexible building, which is given no less than a rigid one."""
        if frequency >= RIGID_FREQUENCY:
            return RIGID_GUST
        return max(RIGID_GUST, self.flexible_gust_factor(frequency, height, breadth, depth))

    def flexible_gust_factor(
        self, frequency: float, height: float, breadth: float, depth: float, damping: float = DAMPING
    ) -> float:
        """26.11.5: Gf."""
        terrain, (h, B, L) = _TERRAINS[self.code, self.exposure], (size / FOOT for size in (height, breadth, depth))
        z, n1 = max(0.6 * h, terrain.z_min) / 33, max(frequency, 0.01)
        Iz, Lz = terrain.intensity * z ** (-1 / 6), terrain.eddy * z**terrain.eddy_power
        Vz = terrain.mean_factor * z**terrain.mean_power * self.speed * 1000 / FOOT
        Q2, N1 = 1 / (1 + 0.63 * ((B + h) / Lz) ** 0.63), n1 * Lz / Vz
        Rh, RB, RL = (_admittance(size * n1 / Vz) for size in (4.6 * h, 4.6 * B, 15.4 * L))
        R2 = 7.47 * N1 / (1 + 10.3 * N1) ** (5 / 3) * Rh * RB * (0.53 + 0.47 * RL) / damping
        root = math.sqrt(2 * math.log(3600 * n1))
        gR = root + 0.577 / root
        return float(0.925 * (1 + 1.7 * Iz * math.sqrt(3.4**2 * Q2 + gR**2 * R2)) / (1 + 1.7 * 3.4 * Iz))
