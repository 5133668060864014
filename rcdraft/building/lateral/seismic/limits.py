"""What the earthquake codes do not allow: of systems, of heights, and of irregularities."""

from __future__ import annotations

import math
from collections.abc import Iterator
from typing import NamedTuple

from rcdraft.building.lateral.frame.response import Response
from rcdraft.building.lateral.seismic.base_shear import WALLS_THAT_COUNT
from rcdraft.building.lateral.seismic.earthquake import QuakeLoading
from rcdraft.building.lateral.seismic.regularity import Irregularity, is_penthouse
from rcdraft.loads import asce7_seismic as asce7
from rcdraft.loads import ubc97
from rcdraft.loads.seismic_basis import SeismicSystem

_NEED_DYNAMICS = {"torsion", "a soft storey", "uneven weights", "a setback"}


class Barred(NamedTuple):
    irregularity: Irregularity
    clause: str
    reason: str


def _under_ubc(quake: QuakeLoading, response: Response) -> Iterator[Barred]:
    is_low = len(response.levels) <= ubc97.MOST_IRREGULAR_STOREYS and response.heights[-1] <= ubc97.TALLEST_IRREGULAR
    if not is_low and _binds_under_ubc(quake):
        reason = "the static method is not allowed for an irregular building over five storeys or 65 ft (19.8 m)"
        yield from (Barred(one, "UBC-97 1629.8.3", reason) for one in quake.irregularities)


def _binds_under_ubc(quake: QuakeLoading) -> bool:
    """1629.8.3: any building in zone 1, and an ordinary one in zone 2, may be designed statically."""
    return quake.basis.is_severe or (quake.basis.category == "C" and quake.basis.Ie > 1)


def _is_small(quake: QuakeLoading, response: Response) -> bool:
    return len(response.levels) <= 2 and quake.table.risk_category in ("I", "II")


def barred(quake: QuakeLoading, response: Response) -> Iterator[Barred]:
    """The irregularities for which the building, or this way of analysing it, is not allowed."""
    basis = quake.basis
    if basis.code == "UBC-97":
        yield from _under_ubc(quake, response)
        return
    is_2016 = basis.code == "ASCE 7-16"
    is_limited = is_2016 and basis.is_severe and not _is_small(quake, response)
    for one in quake.irregularities:
        is_extreme = one.kind == "an extremely soft storey" or (one.kind == "extreme torsion" and is_2016)
        if is_extreme and basis.category >= "E":
            yield Barred(one, "ASCE 7 12.3.3.1", f"that is not allowed in category {basis.category}")
        elif is_limited and (one.kind in _NEED_DYNAMICS or response.heights[-1] > asce7.TALLEST_IRREGULAR):
            reason = f"in category {basis.category} that needs a dynamic analysis, which rcdraft does not make"
            yield Barred(one, "ASCE 7 12.6", reason)


def tallest_for_the_method(quake: QuakeLoading) -> float:
    """Of a regular building."""
    if quake.basis.code == "UBC-97":
        return ubc97.TALLEST_REGULAR if _binds_under_ubc(quake) else math.inf
    (SDS, SD1), T = quake.table.accelerations, max(along.period.T for along in quake.along)
    is_limited = quake.basis.code == "ASCE 7-16" and quake.basis.is_severe and 3.5 * SD1 / SDS <= T
    return asce7.TALLEST_IRREGULAR if is_limited else math.inf


def tallest_for_the_system(quake: QuakeLoading, axis: int) -> float:
    own = quake.basis.along[axis]
    if quake.table.zone:
        return ubc97.height_limit(own.system, own.R, quake.table.zone)
    return asce7.height_limit(own.system, quake.basis.category)


def greatest_R(quake: QuakeLoading, response: Response, axis: int) -> tuple[float, SeismicSystem]:
    """With the system that sets it: walls that stiffen a frame hold it to their own R (ASCE 7 12.2.3.3)."""
    clauses, systems = ubc97 if quake.table.zone else asce7, [quake.basis.along[axis].system]
    if quake.basis.along[axis].is_frame and response.shares[1, axis, response.levels[0]] > WALLS_THAT_COUNT:
        systems.append("special walls" if quake.basis.is_severe else "ordinary walls")
    return min((clauses.greatest_R(system), system) for system in systems)


def storeys_without_the_system(quake: QuakeLoading, response: Response, axis: int) -> list[int]:
    """Those with no concrete wall along the axis, or for a special frame no beam between two columns."""
    system, skeleton = quake.basis.along[axis].system, response.skeleton
    if response.project.file.project.braced or system in ("ordinary frame", "intermediate frame"):
        return []
    having = {level for level, leg in skeleton.walls if leg.axis == axis}
    if system == "special frame":
        runs = ((run, floor.rests[run].values()) for floor in response.floors for run in floor.rests)
        having = {run.level for run, rests in runs if run.axis == axis and list(rests).count("column") > 1}
    having |= {level for level, edges in skeleton.masonry if edges[0].axis == axis}
    return [level for level in response.levels if level not in having and not is_penthouse(response, level)]
