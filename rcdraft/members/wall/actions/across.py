"""A wall across its thickness: strips of it by the simplified method (11.5.3), or as slender columns (6.6.4.5)."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np
import shapely

from rcdraft.aci318 import column, walls
from rcdraft.aci318.code import Materials
from rcdraft.aci318.interaction import Fibre
from rcdraft.members.wall.actions.section import curve_of, section_of
from rcdraft.members.wall.problem.wall import Storey
from rcdraft.units import UNIT_WIDTH

BEARING_ECCENTRICITY = 1 / 6  # of the thickness: a floor on one side presses hardest on that face


@dataclass(frozen=True)
class Strip:
    """A whole leg, or the part of one under a beam. Forces are on `UNIT_WIDTH` of it."""

    materials: Materials
    where: str
    case: str
    h: float
    length: float
    Pu: float
    M2: float
    sustained: float
    k: float

    @property
    def phiPn(self) -> float:
        return UNIT_WIDTH * walls.simplified_strength(self.materials, self.h, self.length, self.k)

    @property
    def is_in_middle_third(self) -> bool:
        return self.Pu > 0 and self.Pu * self.h / 6 >= self.M2

    @property
    def is_simple(self) -> bool:
        """Whether the simplified method applies, and shows that it stands."""
        return self.is_in_middle_third and self.Pu <= self.phiPn

    @property
    def Pc(self) -> float:
        return column.critical_load(self.materials, UNIT_WIDTH * self.h**3 / 12, self.k * self.length, self.sustained)

    @property
    def delta(self) -> float:
        return column.magnifier(1.0, self.Pu, self.Pc)

    @property
    def least_moment(self) -> float:
        return column.least_moment(self.materials, self.Pu, self.h)

    @property
    def Mc(self) -> float:
        """One that buckles has failed for that already."""
        return (self.delta if math.isfinite(self.delta) else 1.0) * max(self.M2, self.least_moment)

    def phiMn(self, ratio: float, arm: float) -> float:
        """With that ratio of steel, half of it at `arm` to each side of the centre line."""
        fibres = [Fibre(side * arm, 0.0, ratio * self.h * UNIT_WIDTH / 2) for side in (-1, 1)]
        shape = shapely.box(-self.h / 2, -UNIT_WIDTH / 2, self.h / 2, UNIT_WIDTH / 2)
        return curve_of(section_of(self.materials, shape, fibres), 0, 1).design(self.Pu)


def strips(storey: Storey, index: int) -> Iterator[Strip]:
    """Of one leg, under its mean stress: the few cases that could govern, and then each beam that it carries."""
    leg, m = storey.plan.legs[index], storey.materials
    h, middle, every = leg.thickness, np.array([leg.at(sum(leg.ends) / 2)]), []
    for case in storey.cases:
        Pu = max(0.0, float(storey.plan.stresses(case.P, case.moments, middle)[0])) * h * UNIT_WIDTH
        M2 = case.across[index] / leg.length * UNIT_WIDTH
        # What overturning adds to a leg's load does not last.
        sustained = case.sustained * min(1.0, max(0.0, case.P) / storey.plan.area * h * UNIT_WIDTH / max(Pu, 1.0))
        every.append(Strip(m, leg.name, case.name, h, storey.unsupported, Pu, M2, sustained, storey.k))
    heaviest = max(every, key=lambda one: one.Pu)
    yield from dict.fromkeys(
        [
            heaviest,
            max(every, key=lambda one: one.delta),
            max(every, key=lambda one: one.Mc),
            max(every, key=lambda one: one.Mc - one.Pu * h / 3),
        ]
    )
    for bearing in (one for one in storey.bearings if one.leg == index):
        # It may stand at an end, and so spreads to one side only.
        load = bearing.Ru * UNIT_WIDTH / min(leg.length, bearing.width + walls.BEARING_SPREAD * h / 2)
        M2, where = heaviest.M2 + load * BEARING_ECCENTRICITY * h, f"{leg.name}, under {bearing.name}"
        yield replace(heaviest, where=where, Pu=heaviest.Pu + load, M2=M2)
