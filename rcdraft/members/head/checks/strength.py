"""What each critical section of a head takes, with the reinforcement that is in the cage."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

from rcdraft.aci318 import punching
from rcdraft.aci318.punching import Kind
from rcdraft.aci318.shear import PHI_SHEAR
from rcdraft.members.head.actions import Section
from rcdraft.members.head.problem import Head, Rail


@dataclass(frozen=True, eq=False)
class Strength:
    """`Av_s` is that of the rails which cross the section. `vc` has the size effect if it is `sized`."""

    section: Section
    vc: float
    kind: Kind | None = None
    Av_s: float = 0.0
    vs: float = 0.0
    sized: bool = True
    is_outer: bool = False

    @property
    def phivn(self) -> float:
        return PHI_SHEAR * (self.vc + self.vs)

    @property
    def ratio(self) -> float:
        return self.section.worst.vu / self.phivn

    def values(self, head: Head) -> dict[str, float]:
        """For results.json. `phivc` is always that of the concrete with no reinforcement."""
        section, worst = self.section, self.section.worst
        found = {"bo": section.perimeter.bo, "d": section.d, "Vu": worst.Vu, "vu": worst.vu, "phivc": self.phivn}
        found |= {"Msc_x": worst.Msc[0], "Msc_y": worst.Msc[1]}
        if self.kind:
            found |= {"phivc": PHI_SHEAR * section.vc(head), "vs": self.vs, "phivn": self.phivn}
        return found


def reinforced(head: Head, section: Section, kind: Kind, rails: Sequence[Rail], height: float) -> Strength:
    """22.6.7.2, 22.6.8.2. Each rail counts at its widest spacing."""
    Av_s = sum(rail.size.area / rail.spacing for rail in rails if section.is_crossed_by(head, rail))
    vs = Av_s * punching.leg_yield(head.materials, kind) / section.perimeter.bo
    sized = not punching.is_free_of_size_effect(head.materials, kind, vs, height)
    return Strength(section, section.vc(head, kind, sized), kind, Av_s, vs, sized)
