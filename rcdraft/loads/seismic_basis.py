"""What an earthquake code asks of a building, as far as its members need to know."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Literal

SeismicCode = Literal["ASCE 7-16", "ASCE 7-22", "UBC-97"]
SeismicSystem = Literal["ordinary frame", "intermediate frame", "special frame", "ordinary walls", "special walls"]
Category = Literal["A", "B", "C", "D", "E", "F"]


@dataclass(frozen=True)
class Resisting:
    """The system along one axis. Under UBC-97 `Cd` is 0.7R. `rho` is the redundancy factor."""

    system: SeismicSystem
    R: float
    Omega0: float
    Cd: float
    rho: float = 1.0

    @property
    def is_frame(self) -> bool:
        return self.system.endswith("frame")


@dataclass(frozen=True)
class SeismicBasis:
    """`vertical` is the share of the dead load that the earthquake adds or takes away: 0.2 SDS, or 0.5 Ca I.

    UBC-97 has no categories: its zone 1 stands as B, zones 2A and 2B as C, and zones 3 and 4 as D (ACI 318 R5.2.2).
    """

    code: SeismicCode
    category: Category
    Ie: float
    vertical: float
    along: tuple[Resisting, Resisting]

    @property
    def is_severe(self) -> bool:
        return self.category >= "D"
