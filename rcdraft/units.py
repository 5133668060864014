"""Units. Inside, everything is N, mm and MPa; this module converts and writes values for people."""

from __future__ import annotations

import math
from dataclasses import dataclass
from fractions import Fraction
from typing import Literal

INCH = 25.4
FOOT = 12 * INCH
POUND = 4.4482216152605
KIP = 1000 * POUND
PSI = POUND / INCH**2
POUND_MASS = 0.45359237
KILOGRAM_FORCE = 9.80665

System = Literal["US", "SI"]
Measure = Literal[
    "length", "area", "force", "moment", "line_load", "stress", "pressure", "unit_weight", "strip_moment",
    "strip_force", "strip_area", "floor_area", "volume", "mass", "inertia", "number",
]  # fmt: skip

# For each measure, US then SI: the unit's size, its name and the decimals shown.
_SHOWN: dict[str, tuple[tuple[float, str, int], tuple[float, str, int]]] = {
    "length": ((INCH, "in", 2), (1, "mm", 0)),
    "area": ((INCH**2, "in²", 2), (1, "mm²", 0)),
    "force": ((KIP, "kip", 1), (1e3, "kN", 1)),
    "moment": ((KIP * FOOT, "kip-ft", 1), (1e6, "kN.m", 1)),
    "line_load": ((KIP / FOOT, "kip/ft", 3), (1, "kN/m", 2)),
    "stress": ((PSI, "psi", 0), (1, "MPa", 1)),
    "pressure": ((POUND / FOOT**2, "psf", 0), (1e-3, "kN/m²", 2)),
    "unit_weight": ((POUND / FOOT**3, "pcf", 0), (1e-6, "kN/m³", 1)),
    "strip_moment": ((KIP * 1000, "kip-ft/ft", 2), (1e6, "kN.m/m", 2)),
    "strip_force": ((KIP * 1000 / FOOT, "kip/ft", 2), (1e3, "kN/m", 1)),
    "strip_area": ((INCH**2 * 1000 / FOOT, "in²/ft", 3), (1, "mm²/m", 0)),
    "floor_area": ((FOOT**2, "ft²", 0), (1e6, "m²", 1)),
    "volume": (((3 * FOOT) ** 3, "yd³", 1), (1e9, "m³", 2)),
    "mass": ((POUND_MASS, "lb", 0), (1, "kg", 1)),
    "inertia": ((INCH**4, "in⁴", 0), (1e4, "cm⁴", 0)),
    "number": ((1, "", 4), (1, "", 4)),
}
_LONGEST_IN_INCHES = 96 * INCH  # a sentence gives feet and inches beyond this
_FLOAT_NOISE = 1e-9
UNIT_WIDTH = 1000.0


def round_up(value: float, step: float) -> float:
    return math.ceil(value / step - _FLOAT_NOISE) * step


def round_down(value: float, step: float) -> float:
    return math.floor(value / step + _FLOAT_NOISE) * step


def _trimmed(value: float, decimals: int) -> str:
    text = f"{value:.{decimals}f}"
    return text.rstrip("0").rstrip(".") if "." in text else text


def _eighths(value: float) -> tuple[str, Fraction]:
    """A length's sign, and its size in inches to the eighth."""
    inches = Fraction(round(value / INCH * 8), 8)
    return "-" if inches < 0 else "", abs(inches)


def _mixed(inches: Fraction, keep_zero: bool = False) -> str:
    whole, part = divmod(inches, 1)
    if not part:
        return str(whole)
    return f"{whole} {part}" if whole or keep_zero else str(part)


@dataclass(frozen=True)
class Units:
    system: System

    def pick(self, inches: float, millimetres: float) -> float:
        """A length that each system rounds in its own way."""
        return inches * INCH if self.system == "US" else millimetres

    def length(self, value: float) -> str:
        """As on a dimension: feet and inches to the eighth, or bare millimetres."""
        if self.system == "SI":
            return f"{value:.0f}"
        sign, size = _eighths(value)
        feet, inches = divmod(size, 12)
        return f"{sign}{feet}'-{_mixed(inches, keep_zero=True)}\"" if feet else f'{sign}{_mixed(inches)}"'

    def size(self, value: float) -> str:
        """As for a spacing or a section: inches without feet, or bare millimetres."""
        if self.system == "SI":
            return f"{value:.0f}"
        sign, inches = _eighths(value)
        return f'{sign}{_mixed(inches)}"'

    def _shown(self, measure: Measure) -> tuple[float, str, int]:
        us, si = _SHOWN[measure]
        return us if self.system == "US" else si

    def per(self, measure: Measure) -> float:
        """The size of `unit(measure)`."""
        return self._shown(measure)[0]

    def unit(self, measure: Measure) -> str:
        return self._shown(measure)[1]

    def number(self, value: float, measure: Measure) -> float:
        return value / self.per(measure)

    @property
    def long_unit(self) -> tuple[float, str]:
        """The size and name of the unit for spans and total lengths."""
        return (FOOT, "ft") if self.system == "US" else (1000.0, "m")

    def show(self, value: float, measure: Measure = "length") -> str:
        """With its unit, for a sentence."""
        if measure == "length":
            if self.system == "SI":
                return f"{_trimmed(value, 1 if abs(value) < 100 else 0)} mm"
            return f"{_trimmed(value / INCH, 2)} in" if abs(value) <= _LONGEST_IN_INCHES else self.length(value)
        size, name, decimals = self._shown(measure)
        return f"{_trimmed(value / size, decimals)} {name}".strip()
