"""What a column of a swaying frame puts on its foundation."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

from rcdraft.analysis.lateral import BaseForces
from rcdraft.building.swaying.loads import Swaying
from rcdraft.loads.combinations import Transient
from rcdraft.loads.lateral_combinations import for_strength
from rcdraft.members.footing.problem.lateral import LateralForces, with_lateral
from rcdraft.members.footing.problem.loads import BaseLoads, Forces, gravity_loads
from rcdraft.structure.grid import AXES


def lateral_forces(swaying: Swaying, base: BaseForces | None) -> tuple[LateralForces, ...]:
    """In the order in which every foundation lists them. The moments take the lowest storey's δs."""
    found = []
    for index, load in swaying.loads.items():
        forces = Forces()
        if base:
            deltas = [swaying.magnifier(0, axis, for_strength(load, ["L"])[0]) for axis in AXES]
            moments, shears = (base.moments[index] * deltas).round(-3) + 0.0, base.shears[index].round() + 0.0
            forces = Forces(round(float(base.axial[index])), *moments.tolist(), *shears.tolist())
        found.append(LateralForces(load, forces))
    return tuple(found)


@dataclass(frozen=True)
class Foot:
    """Service loads. `least_dead` holds it down, and `pull` is the factored tension of some pattern of live load."""

    dead: Forces
    live: Forces
    transient: Transient
    least_dead: float
    pull: float
    lateral: tuple[LateralForces, ...]

    @cached_property
    def loads(self) -> BaseLoads:
        gravity = gravity_loads(self.dead, self.live, self.transient, self.pull)
        return with_lateral(gravity, self.lateral, self.least_dead)
