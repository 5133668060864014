"""The joints and bars of a space frame. Z is up, and a joint moves along x, y and z and turns about them."""

from __future__ import annotations

import math
from dataclasses import dataclass, field
from typing import NamedTuple

Point = tuple[float, float, float]
Holding = tuple[float, float, float, float, float, float]  # a spring for each way of moving; infinite where held
FREE: Holding = (0.0,) * 6
FIXED: Holding = (math.inf,) * 6
ON_A_WALL: Holding = (0.0, 0.0, math.inf, 0.0, 0.0, 0.0)
_POISSON = 0.2


class Joint(NamedTuple):
    """In plan it moves with its `floor`, if that is rigid. A floor that is not moves by the mean of its joints."""

    at: Point
    floor: int | None = None
    held: Holding = FREE


class Rigidity(NamedTuple):
    """`EI` and `GA` are for the two ways in which a bar can deflect.

    Those are sideways and up for a level bar, and along x and along y for an upright one.
    """

    EA: float
    GJ: float
    EI: tuple[float, float]
    GA: tuple[float, float] = (math.inf, math.inf)


def shear_modulus(E: float) -> float:
    return E / (2 * (1 + _POISSON))


class Bar(NamedTuple):
    """Level or upright. Its `ends` are joined rigidly to its `joints`, which need not lie at them.

    A `hinged` end of a level bar turns freely in the upright plane.
    """

    joints: tuple[int, int]
    ends: tuple[Point, Point]
    rigidity: Rigidity
    hinged: tuple[bool, bool] = (False, False)


class Brace(NamedTuple):
    """A spring along `axis`, on the line that lies at `across`, from a rigid floor to one below or to the ground."""

    floor: int
    below: int | None
    axis: int
    across: float
    stiffness: float


@dataclass
class SpaceFrame:
    """`rigid` tells of each floor whether it keeps its shape in plan.

    A floor's motion and its load are each three numbers: along x, along y, and anticlockwise about the `pivot`.
    Unless the frame `twists`, its rigid floors are held against turning.
    """

    rigid: list[bool]
    pivot: tuple[float, float] = (0.0, 0.0)
    joints: list[Joint] = field(default_factory=list)
    bars: list[Bar] = field(default_factory=list)
    braces: list[Brace] = field(default_factory=list)
    twists: bool = True

    def line_of_action(self, axis: int, across: float) -> tuple[float, float, float]:
        """The load of a unit force on that line. Its product with a floor's motion is the line's displacement."""
        return (0.0, 1.0, across - self.pivot[0]) if axis else (1.0, 0.0, self.pivot[1] - across)
