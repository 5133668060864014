"""An edition of the code in one unit system, whose constants each stand as that version prints them."""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import Literal

from rcdraft.units import PSI, Units

Edition = Literal["ACI 318-19", "ACI 318-14"]
# Table 20.5.1.3.1, mildest first. "weather" includes a formed face in the ground; "earth" is cast against it.
Exposure = Literal["interior", "weather", "earth"]


@dataclass(frozen=True)
class Code:
    edition: Edition
    units: Units

    @property
    def us(self) -> bool:
        return self.units.system == "US"

    @property
    def since_2019(self) -> bool:
        return self.edition == "ACI 318-19"

    def length(self, inches: float, millimetres: float) -> float:
        return self.units.pick(inches, millimetres)

    def stress(self, psi: float, megapascals: float) -> float:
        return psi * PSI if self.us else megapascals

    def root(self, fc: float, us: float, si: float) -> float:
        """A coefficient times the root of f'c, as a stress."""
        return us * math.sqrt(fc / PSI) * PSI if self.us else si * math.sqrt(fc)

    def capped_root(self, fc: float, us: float, si: float) -> float:
        """22.5.3.1, 25.4.1.4: the same, with the root no more than 100 psi (8.3 MPa)."""
        return self.root(min(fc, self.stress(100**2, 8.3**2)), us, si)

    def design_yield(self, fy: float) -> float:
        """Table 20.2.2.4(a): as much of fy as may be used for flexure and axial force."""
        psi, megapascals = (100000, 690) if self.since_2019 else (80000, 550)
        # A grade is within the limit under either of its names.
        return fy if fy <= max(psi * PSI, megapascals) + 1e-6 else self.stress(psi, megapascals)


@dataclass(frozen=True)
class Materials:
    """A member's concrete and steel under a code. `main_bar` is the diameter of its largest, if that is given."""

    code: Code
    fc: float
    fy: float
    fyt: float
    unit_weight: float
    aggregate: float
    exposure: Exposure = "interior"
    main_bar: float | None = None

    @property
    def units(self) -> Units:
        return self.code.units

    @property
    def Es(self) -> float:
        """20.2.2.2"""
        return self.code.stress(29e6, 200e3)

    @property
    def Ec(self) -> float:
        """19.2.2.1(b)"""
        return self.code.root(self.fc, 57000, 4700)

    @property
    def fyt_for_shear(self) -> float:
        """Table 20.2.2.4(a)"""
        return min(self.fyt, self.code.stress(60000, 420))
