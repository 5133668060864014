"""A style in a project's units: how things are worded, and at which scales they are drawn."""

from __future__ import annotations

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Literal

from rcdraft.checks import Check
from rcdraft.project.styles.style import Style
from rcdraft.rebar import BarSize
from rcdraft.units import INCH, Units

_USUAL = {"plan": 100, "elevation": 50, "section": 25}
_ENLARGED = {"plan": 50, "elevation": 25, "section": 12}


@dataclass(frozen=True)
class Look:
    """`failures` has, by member's name, the failed checks to be marked, each with its number in their list.

    A building's set is `compact`: it is drawn no larger than offices draw one, unless a subject has room to be
    `enlarged`.
    """

    style: Style
    units: Units
    failures: Mapping[str, Sequence[tuple[int, Check]]] = field(default_factory=dict, compare=False)
    compact: bool = False
    enlarged: bool = False

    @property
    def letter(self) -> float:
        """The height of ordinary text, which sets the spacing of everything that is lettered."""
        return self.style.text.height

    def usual(self, kind: Literal["plan", "elevation", "section"], legible: float = math.inf) -> Sequence[float]:
        """The style's scales, less those larger than a compact set needs. `legible` is the greatest denominator."""
        scales: Sequence[float] = getattr(self.style.scales, kind)
        greatest = min((_ENLARGED if self.enlarged else _USUAL)[kind], legible)
        enough = [scale for scale in scales if self.compact and scale <= greatest]
        return scales[max(len(enough) - 1, 0) :]

    def marked(self, bars: object, *marks: str) -> str:
        return self.style.wording.marked.format(bars=bars, mark=", ".join(marks)) if marks else str(bars)

    def spaced(self, size: BarSize | str, spacing: float) -> str:
        shown = self.units.size(spacing) if spacing < 35 * INCH else self.units.length(spacing)
        return self.style.wording.spaced.format(size=size, spacing=shown)

    def set_out(self, place: float, width: float = math.inf) -> float:
        """A bar's place as a fixer measures it: to 5 mm or 1/4 in, from the nearer side of that `width`."""
        step, near = self.units.pick(0.25, 5), min(place, width - place)
        rounded = step * round(round(near / step, 3))
        return rounded if near == place else width - rounded

    def scale_name(self, scale: float) -> str:
        inches = Fraction(12 / scale).limit_denominator(1000)
        if self.units.system == "SI" or 32 % inches.denominator:
            return f"1:{scale:g}"
        whole, part = divmod(inches, 1)
        return " ".join(str(number) for number in (whole, part) if number) + '" = 1\'-0"'


def largest_scale(scales: Sequence[float], *fits: tuple[float, float]) -> float | None:
    """At which each true length fits in its length of paper."""
    return next((scale for scale in scales if all(true / scale <= paper for true, paper in fits)), None)


def forced_scale(scales: Sequence[float], *fits: tuple[float, float]) -> float:
    """The same for a view that cannot be divided: past the style's scales, the last is doubled."""
    return largest_scale([*scales, *(scales[-1] * 2**n for n in range(1, 12))], *fits) or scales[-1]


def even_runs(length: int, fits: Callable[[range], bool]) -> list[range]:
    """The fewest runs of `range(length)`, as even as can be, that each fit; failing that, one for each."""
    for count in range(1, length + 1):
        runs = [range(length * n // count, length * (n + 1) // count) for n in range(count)]
        if all(map(fits, runs)):
            break
    return runs
