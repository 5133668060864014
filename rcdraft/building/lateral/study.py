"""A sized building under wind, earthquake and its own sway."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from rcdraft.analysis.lateral import Lateral
from rcdraft.building.lateral.frame.forces import member_forces
from rcdraft.building.lateral.frame.masses import FloorMass, floor_masses
from rcdraft.building.lateral.frame.response import Response
from rcdraft.building.lateral.frame.skeleton import Skeleton
from rcdraft.building.lateral.gravity_sway import gravity_sway
from rcdraft.building.lateral.seismic.design_forces import with_all_on_walls, with_overstrength
from rcdraft.building.lateral.seismic.earthquake import QuakeLoading, quake_loading
from rcdraft.building.lateral.wind import WindLoading, wind_loading
from rcdraft.building.load_path.takedown import Takedown
from rcdraft.project.reader import Project
from rcdraft.structure.framed_floor import FramedFloor
from rcdraft.structure.placed_loads import SupportLoad


@dataclass(frozen=True, eq=False)
class Study:
    response: Response
    wind: WindLoading | None
    quake: QuakeLoading | None

    @classmethod
    def of(cls, skeleton: Skeleton, masses: Sequence[FloorMass]) -> Study:
        response, file = Response(skeleton, masses), skeleton.project.file
        return cls(
            response,
            wind_loading(response, file.wind) if file.wind else None,
            quake_loading(response, file.seismic) if file.seismic else None,
        )

    @cached_property
    def forces(self) -> Lateral:
        response, quake = self.response, self.quake
        loadings = [one for one in (quake, self.wind, gravity_sway(response)) if one]
        cases, loads = [case for one in loadings for case in one.cases], np.concatenate([one.loads for one in loadings])
        forces = response.solution.end_forces(loads) if cases else np.zeros(0)
        if not quake:
            return member_forces(response, cases, loads, forces, forces)
        forces[:, : len(quake.cases)] = with_all_on_walls(response, quake, forces[:, : len(quake.cases)])
        found = member_forces(response, cases, loads, with_overstrength(response, quake, forces), forces)
        return replace(found, seismic=quake.basis, roof=(quake.along[0].roof, quake.along[1].roof))


def study_of(
    project: Project, storeys: Sequence[FramedFloor], takedown: Takedown, stairs: Mapping[int, Sequence[SupportLoad]]
) -> Study | None:
    """None where there is neither wind nor earthquake, and no column or concrete wall that could sway."""
    file, floors = project.file, [storey.sized.floor for storey in storeys]
    may_sway = not file.project.braced and any(floor.columns or floor.concrete_walls for floor in floors)
    if not (may_sway or file.wind or file.seismic):
        return None
    return Study.of(Skeleton(project, storeys, takedown), floor_masses(project, storeys, takedown, stairs))
