"""The shear for which each leg is designed, in its own plane (11.5.4, 18.10.3)."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

from rcdraft.aci318 import walls
from rcdraft.aci318.code import Materials
from rcdraft.aci318.seismic import walls as special
from rcdraft.aci318.shear import PHI_SHEAR
from rcdraft.members.wall.actions.section import WallSection
from rcdraft.members.wall.problem.plan import Leg
from rcdraft.members.wall.problem.wall import Storey, Wall
from rcdraft.rebar import BarSize


@dataclass(frozen=True)
class Amplification:
    """Of an earthquake's shear along one axis, from the moments at the wall's foot. `at_Mn` is Mn over Mu."""

    Mu: float = 0.0
    Mpr: float = 0.0
    overstrength: float = 1.0
    higher_modes: float = 1.0
    at_Mn: float = 0.0

    @property
    def factor(self) -> float:
        return min(special.GREATEST_AMPLIFICATION, self.overstrength * self.higher_modes)


def amplification(wall: Wall, base: WallSection, axis: int) -> Amplification:
    """With the greatest moment each way, and the axial load that gives the most strength."""
    cases, m, aspect = wall.base.earthquakes, wall.base.materials, wall.aspect(axis)
    if not (wall.is_special and cases):
        return Amplification()
    found = []
    for sense in (1, -1):
        Mu = max(0.0, *(sense * case.moments[axis] for case in cases))
        loads = {case.P for case in cases if sense * case.moments[axis] >= Mu / 2} or {cases[0].P}
        Mn, Mpr = (max(base.Mn(axis, sense, P, is_probable) for P in loads) for is_probable in (False, True))
        modes = special.higher_modes(m, aspect, wall.floors, wall.hw)
        found.append(Amplification(Mu, Mpr, special.overstrength(m, aspect, Mpr, Mu), modes, Mn / max(Mu, 1.0)))
    return max(found, key=lambda one: (one.factor, one.at_Mn))


@dataclass(frozen=True)
class LegShear:
    """In one case. `Vu` is amplified from that `analysed`. `at_Mn` is the shear at which a special wall yields."""

    materials: Materials
    leg: Leg
    case: str
    analysed: float
    Vu: float
    aspect: float
    axial_stress: float
    is_special: bool
    at_Mn: float = 0.0

    @property
    def vu(self) -> float:
        return self.Vu / self.leg.area

    @property
    def vc(self) -> float:
        return walls.vc(self.materials, self.aspect, self.axial_stress, self.is_special)

    def Vn(self, rho_t: float) -> float:
        m = self.materials
        return min(self.vc + walls.vs(m, rho_t, self.is_special), walls.greatest_vn(m)) * self.leg.area

    def phi(self, rho_t: float) -> float:
        return special.PHI_BRITTLE_SHEAR if self.Vn(rho_t) < self.at_Mn else PHI_SHEAR

    def phiVn(self, rho_t: float) -> float:
        return self.phi(rho_t) * self.Vn(rho_t)

    @property
    def rho_t(self) -> float:
        """That which strength asks for, if the concrete can take so much."""
        Vn = max(self.Vu / PHI_SHEAR, min(self.at_Mn, self.Vu / special.PHI_BRITTLE_SHEAR))
        return max(0.0, Vn / self.leg.area - self.vc) / walls.vs(self.materials, 1.0, self.is_special)

    def least_steel(self, size: BarSize, is_vertical: bool) -> float:
        """11.6, 18.10.2.1, 18.10.4.3: as a ratio."""
        m, is_light = self.materials, not self.is_special and walls.is_lightly_sheared(self.vu, self.vc)
        if not is_vertical:
            return walls.least_horizontal(m, size, is_light)
        if self.is_special:
            return max(special.LEAST_WEB_STEEL, self.rho_t * (self.aspect <= special.SLENDER))
        return walls.least_vertical(m, size, is_light, self.aspect, self.rho_t)

    def widest_spacing(self, is_vertical: bool) -> float:
        return walls.widest_spacing(self.materials, self.leg.thickness, self.leg.length, self.rho_t > 0, is_vertical)


def leg_shears(wall: Wall, storey: Storey, base: WallSection) -> list[Sequence[LegShear]]:
    """For each leg, the cases that no other outdoes in both shear and tension."""
    more, found = {axis: amplification(wall, base, axis) for axis in storey.plan.axes}, []
    for index, leg in enumerate(storey.plan.legs):
        every = []
        for case in storey.cases:
            V, by = case.shears[index], more[leg.axis] if case.is_earthquake else Amplification()
            stress, aspect = min(0.0, case.P / storey.plan.area), wall.hw / leg.length
            every.append(
                LegShear(
                    storey.materials, leg, case.name, V, V * by.factor, aspect, stress, wall.is_special, V * by.at_Mn
                )
            )
        kept: list[LegShear] = []
        for one in sorted(every, key=lambda one: (-one.Vu, one.axial_stress)):
            if not any(other.axial_stress <= one.axial_stress and other.at_Mn >= one.at_Mn for other in kept):
                kept.append(one)
        found.append(kept)
    return list(found)
