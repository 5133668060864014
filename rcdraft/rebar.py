"""Bar sizes, and the ways in which engineers name a number of bars."""

from __future__ import annotations

import math
from collections.abc import Collection
from dataclasses import dataclass, field

from rcdraft.units import INCH, System

STEEL_DENSITY = 7850e-9  # kg/mm3


@dataclass(frozen=True, order=True)
class BarSize:
    """A `plain` bar has no ribs. Some standards weigh a bar `by_area`, since its diameter is rounded.

    A `headed` one is a stud, which is bought ready made.
    """

    diameter: float
    area: float
    name: str
    plain: bool = field(default=False, compare=False)
    by_area: bool = field(default=False, compare=False)
    headed: bool = field(default=False, compare=False)

    @property
    def radius(self) -> float:
        return self.diameter / 2

    @property
    def mass_per_length(self) -> float:
        return STEEL_DENSITY * (self.area if self.by_area else math.pi * self.radius**2)

    def __str__(self) -> str:
        return self.name


# ASTM A615: diameter in inches and area in square inches. #14 and #18 may not be lapped, so they are left out.
_ASTM = {
    3: (0.375, 0.11), 4: (0.5, 0.20), 5: (0.625, 0.31), 6: (0.75, 0.44), 7: (0.875, 0.60),
    8: (1.0, 0.79), 9: (1.128, 1.00), 10: (1.27, 1.27), 11: (1.41, 1.56),
}  # fmt: skip
US_BARS = {n: BarSize(d * INCH, area * INCH**2, f"#{n}") for n, (d, area) in _ASTM.items()}
METRIC_BARS = {
    d: BarSize(float(d), math.pi * d**2 / 4, f"Ø{d}")
    for d in (6, 8, 10, 12, 13, 14, 16, 18, 19, 20, 22, 24, 25, 26, 28, 29, 30, 32, 36)
}
# The same bars as Latin America names them, by eighths of an inch.
_INCHES = ("3/8", "1/2", "5/8", "3/4", "7/8", "1", "1 1/8", "1 1/4", "1 3/8")
INCH_BARS = {
    name: BarSize(bar.diameter, bar.area, f'Ø{name}"') for name, bar in zip(_INCHES, US_BARS.values(), strict=True)
}
# CSA G30.18: diameter and area. 45M and 55M may not be lapped.
_CSA = {10: (11.3, 100), 15: (16.0, 200), 20: (19.5, 300), 25: (25.2, 500), 30: (29.9, 700), 35: (35.7, 1000)}
CANADIAN_BARS = {n: BarSize(d, float(area), f"{n}M", by_area=True) for n, (d, area) in _CSA.items()}
PLAIN_BARS = {d: BarSize(float(d), math.pi * d**2 / 4, f"R{d}", plain=True) for d in (6, 8, 9, 10, 12)}
# Series that are no system's default, each with the sizes that a yard stocks.
_REGIONAL = (
    (CANADIAN_BARS, tuple(CANADIAN_BARS.values())),
    (INCH_BARS, tuple(INCH_BARS[name] for name in ("3/8", "1/2", "5/8", "3/4", "1"))),
)


def usual_sizes(system: System, beside: Collection[BarSize] = ()) -> tuple[BarSize, ...]:
    """Those of the system, unless the bars that they will lie `beside` are of a regional series."""
    for series, stocked in _REGIONAL:
        if any(size in series.values() for size in beside):
            return stocked
    if system == "US":
        return tuple(US_BARS.values())
    return tuple(METRIC_BARS[d] for d in (10, 12, 16, 20, 25, 32))


def stud_sizes(system: System) -> tuple[BarSize, ...]:
    """Of the stem."""
    named = [(n * INCH / 8, f'{name}"') for n, name in enumerate(_INCHES[:4], 3)]
    named = named if system == "US" else [(float(d), f"Ø{d}") for d in (10, 12, 14, 16, 20, 25)]
    return tuple(BarSize(d, math.pi * d**2 / 4, f"{name} stud", headed=True) for d, name in named)


def stud_head(size: BarSize) -> tuple[float, float]:
    """Its diameter, for ten times the area of the stem, and the thickness that it is modelled with."""
    return math.sqrt(10) * size.diameter, size.diameter / 2


@dataclass(frozen=True)
class Bars:
    """`4-#8`"""

    count: int
    size: BarSize

    @property
    def area(self) -> float:
        return self.count * self.size.area

    @property
    def sizes(self) -> tuple[BarSize, ...]:
        return (self.size,) * self.count

    def __str__(self) -> str:
        return f"{self.count}-{self.size}"


@dataclass(frozen=True)
class MixedBars(Bars):
    """`2-#8 & 2-#6`: one layer of `count` bars in all, the last of which are `lighter` than `size`."""

    lighter: Bars

    @property
    def _heavier(self) -> Bars:
        return Bars(self.count - self.lighter.count, self.size)

    @property
    def area(self) -> float:
        return self._heavier.area + self.lighter.area

    @property
    def sizes(self) -> tuple[BarSize, ...]:
        return self._heavier.sizes + self.lighter.sizes

    def __str__(self) -> str:
        return f"{self._heavier} & {self.lighter}"


@dataclass(frozen=True)
class Layers:
    """`4-#8 + 2-#8`, outermost first."""

    layers: tuple[Bars, ...]

    @property
    def count(self) -> int:
        return sum(layer.count for layer in self.layers)

    @property
    def area(self) -> float:
        return sum(layer.area for layer in self.layers)

    @property
    def sizes(self) -> tuple[BarSize, ...]:
        """Bar by bar."""
        return tuple(size for layer in self.layers for size in layer.sizes)

    @property
    def largest(self) -> BarSize:
        return max(layer.size for layer in self.layers)

    def __str__(self) -> str:
        if len(self.layers) > 1 and len(set(self.sizes)) == 1:
            return f"({'+'.join(str(layer.count) for layer in self.layers)})-{self.largest}"
        return " + ".join(map(str, self.layers))


@dataclass(frozen=True)
class Spaced:
    """`#3 @ 12 in`"""

    size: BarSize
    spacing: float

    def area_in(self, width: float) -> float:
        return self.size.area * width / self.spacing


@dataclass(frozen=True)
class Zoned(Spaced):
    """`Ø8 @ 100/200 mm`: `spacing` is that of the middle, and `at_ends` the closer one."""

    at_ends: float
