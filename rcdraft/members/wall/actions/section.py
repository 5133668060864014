"""The strength of a wall's section under axial force and bending in its planes (11.5.2, 22.4)."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache
from typing import NamedTuple

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from rcdraft.aci318 import flexure
from rcdraft.aci318.code import Materials
from rcdraft.aci318.interaction import Fibre, Section
from rcdraft.aci318.seismic.columns import PROBABLE_STRESS
from rcdraft.aci318.seismic.walls import FLANGE_REACH
from rcdraft.cage.model import Array
from rcdraft.members.wall.problem.plan import Plan, rings
from rcdraft.members.wall.problem.wall import WallCase

_DEPTHS = np.geomspace(1e-4, 6.0, 240)  # of the neutral axis, over the section's


class Curve(NamedTuple):
    """For bending with the neutral axis held square to it, from pure tension to pure compression."""

    c: Array
    Pn: Array
    Mn: Array
    phi: Array
    cap: float

    def nominal(self, P: float) -> float:
        return float(np.interp(P, self.Pn, self.Mn))

    def depth(self, P: float) -> float:
        return float(np.interp(P, self.Pn, self.c))

    def design(self, Pu: float) -> float:
        """phi Mn. Where a flange enters the stress block phi Pn may fall, so the first crossing is taken."""
        phiPn = np.maximum.accumulate(self.phi * self.Pn)
        return max(0.0, float(np.interp(Pu, phiPn, self.phi * self.Mn, 0.0, 0.0))) if Pu <= self.cap else 0.0


def section_of(m: Materials, shape: BaseGeometry, fibres: Sequence[Fibre]) -> Section:
    """About the shape's centroid. Its rings are joined by cuts that go there and back, and so enclose nothing."""
    x, y = shape.centroid.coords[0]
    first, *others = (ring - (x, y) for ring in rings(shape))
    outline = np.concatenate([first, *(part for ring in others for part in (ring, first[:1]))])[:-1]
    moved = tuple(replace(one, x=round(one.x - x, 3), y=round(one.y - y, 3)) for one in fibres)
    return Section(m, tuple((u, v) for u, v in outline.round(3).tolist()), moved)


@lru_cache(maxsize=512)
def curve_of(section: Section, axis: int, sense: int) -> Curve:
    """With the side of +axis in compression if `sense` is 1, and the other if it is -1."""
    c = _DEPTHS * np.ptp([point[axis] for point in section.outline])
    points, strain = section.nominal(math.atan2(sense * axis, sense * (1 - axis)), c)
    phi = flexure.phi(section.materials, strain)
    return Curve(c, np.maximum.accumulate(points[:, 0]), sense * points[:, 2 - axis], phi, section.phiPn_max)


@dataclass(frozen=True)
class WallSection:
    """`fibres` have the plan's own coordinates. `hw` limits how much of a flange works."""

    materials: Materials
    plan: Plan
    fibres: tuple[Fibre, ...]
    hw: float

    @cached_property
    def whole(self) -> Section:
        return section_of(self.materials, self.plan.shape, self.fibres)

    @cached_property
    def _narrowed(self) -> dict[int, tuple[Section, float]]:
        """For each axis along which some of a flange does not work: the rest, and its share of the area."""
        found, plan = {}, self.plan
        for axis in plan.axes:
            parts = [leg.shape(one) for leg in plan.legs for one in plan.effective(leg, axis, FLANGE_REACH * self.hw)]
            if (shape := shapely.union_all(parts, grid_size=1e-3)).area < 0.999 * plan.area:
                fibres = [one for one in self.fibres if shapely.contains_xy(shape, one.x, one.y)]
                found[axis] = section_of(self.materials, shape, fibres), shape.area / plan.area
        return found

    def _along(self, axis: int) -> tuple[Section, float]:
        return self._narrowed.get(axis, (self.whole, 1.0))

    def phiMn(self, axis: int, sense: int, Pu: float) -> float:
        section, share = self._along(axis)
        return curve_of(section, axis, sense).design(share * Pu)

    def Mn(self, axis: int, sense: int, P: float, is_probable: bool = False) -> float:
        section, share = self._along(axis)
        if is_probable:
            section = replace(section, materials=replace(self.materials, fy=PROBABLE_STRESS * self.materials.fy))
        return curve_of(section, axis, sense).nominal(share * P)

    def neutral_axis(self, axis: int, sense: int, P: float) -> float:
        """The whole load is on the part that works, since that makes it deeper."""
        return curve_of(self._along(axis)[0], axis, sense).depth(P)

    def main_axis(self, case: WallCase) -> int:
        return max(self.plan.axes, key=lambda axis: abs(case.moments[axis]) / self.plan.length(axis))

    def ratio(self, case: WallCase) -> float:
        """The load over the design strength. Bending across a plane wall is checked with its slenderness."""
        x, y = (case.moments[axis] * (axis in self.plan.axes) for axis in (0, 1))
        ratios = [self.whole.ratio(case.P, y, x)]
        for axis in (axis for axis in self._narrowed if case.moments[axis]):
            strength = self.phiMn(axis, 1 if case.moments[axis] > 0 else -1, case.P)
            ratios.append(abs(case.moments[axis]) / strength if strength else math.inf)
        return max(ratios)

    def steel_in(self, shape: BaseGeometry) -> float:
        x, y, area = np.array([(one.x, one.y, one.area) for one in self.fibres]).reshape(-1, 3).T
        return float(area[shapely.contains_xy(shape, x, y)].sum())
