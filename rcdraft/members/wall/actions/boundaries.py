"""The boundaries of a special wall: where they must be confined or tied, and how far (18.10.6)."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import product

from rcdraft.aci318.seismic import walls as special
from rcdraft.members.wall.actions.section import WallSection
from rcdraft.members.wall.problem.plan import Leg
from rcdraft.members.wall.problem.wall import Storey, Wall
from rcdraft.structure.profile import Pair

SENSES = (-1, 1)


@dataclass(frozen=True)
class Boundary:
    """The edge of a storey that is in compression when it bends towards `sense` along `axis`.

    `stretches` are the parts of legs that lie within its `length`. By the method of displacements it has `c_limit`,
    and else an elastic `stress`.
    """

    axis: int
    sense: int
    c: float
    length: float
    is_confined: bool
    in_hinge: bool
    stretches: tuple[tuple[Leg, Pair], ...]
    c_limit: float | None = None
    stress: float = 0.0

    @property
    def side(self) -> str:
        return "-+"[self.sense > 0] + "xy"[self.axis]


def hinge_top(wall: Wall, axis: int, divisor: int = 4) -> float:
    """Measured from the ground floor where the foot lies under it, since the foundation's top is found later."""
    base = wall.base
    case = max(base.earthquakes or base.cases, key=lambda case: abs(case.moments[axis]))
    Vu = sum(V for leg, V in zip(base.plan.legs, case.shears, strict=True) if leg.axis == axis)
    return max(base.foot, 0.0) + special.hinge_height(base.plan.length(axis), abs(case.moments[axis]), Vu, divisor)


def _stretches(
    wall: Wall, storey: Storey, axis: int, sense: int, length: float, flanges: bool
) -> list[tuple[Leg, Pair]]:
    plan, edge = storey.plan, storey.plan.extent(axis)[sense > 0]
    within = [leg for leg in plan.legs if flanges and leg.axis != axis and abs(leg.faces[sense > 0] - edge) < length]
    past = special.into_web_or_footing(storey.materials)
    length = max([length, *(abs(leg.faces[sense < 0] - edge) + past for leg in within)])
    low, high = sorted((edge, edge - sense * length))
    webs = ((leg, (max(low, leg.ends[0]), min(high, leg.ends[1]))) for leg in plan.legs if leg.axis == axis)
    found = [(leg, ends) for leg, ends in webs if ends[1] > ends[0]]
    return found + [(leg, ends) for leg in within for ends in plan.effective(leg, axis, special.FLANGE_REACH * wall.hw)]


def _edge_stress(storey: Storey, axis: int, sense: int) -> float:
    corners = storey.plan.corners
    edge = corners[abs(corners[:, axis] - storey.plan.extent(axis)[sense > 0]) < 1]
    stresses = (storey.plan.stresses(case.P, case.moments, edge).max() for case in storey.earthquakes)
    return float(max(stresses, default=0.0))


def boundaries(wall: Wall, sections: Sequence[WallSection]) -> list[list[Boundary]]:
    """For each storey, as far up as there are sections. An ordinary wall has none."""
    found: list[list[Boundary]] = []
    for storey, section in zip(wall.storeys, sections, strict=False):
        found.append([])
        for axis, sense in product(storey.plan.axes if wall.is_special else (), SENSES):
            under, base = (
                None if at is None else next((one for one in found[at] if (one.axis, one.sense) == (axis, sense)), None)
                for at in (storey.below, 0)
            )
            c = section.neutral_axis(axis, sense, max(case.P for case in storey.earthquakes or storey.cases))
            lw, in_hinge, limit, stress = storey.plan.length(axis), storey.foot < hinge_top(wall, axis), None, 0.0
            if wall.drift and wall.aspect(axis) >= special.SLENDER:
                limit = special.deepest_unconfined(lw, wall.drift[axis])
                is_confined = base.is_confined and in_hinge if base else c >= limit
                c = max(c, base.c) if base and is_confined else c
            else:
                stress = _edge_stress(storey, axis, sense)
                share = special.BOUNDARY_STOPS if under and under.is_confined else special.BOUNDARY_STARTS
                is_confined = stress > share * storey.materials.fc
            length = special.boundary_length(lw, c)
            stretches = tuple(_stretches(wall, storey, axis, sense, length, is_confined))
            found[-1].append(Boundary(axis, sense, c, length, is_confined, in_hinge, stretches, limit, stress))
    return found


def end_steel(wall: Wall, storey: Storey, section: WallSection) -> Iterator[tuple[Leg, float]]:
    """18.10.2.4: the ratio of steel at each end of a slender wall, in the storeys where it has a least value."""
    for leg in storey.plan.legs if wall.is_special else ():
        if wall.aspect(leg.axis) >= special.SLENDER and storey.foot < hinge_top(wall, leg.axis, 3):
            reach = max(special.END_REGION * leg.length, leg.thickness)
            for ends in ((leg.ends[0], leg.ends[0] + reach), (leg.ends[1] - reach, leg.ends[1])):
                yield leg, section.steel_in(leg.shape(ends)) / (reach * leg.thickness)


def widths(wall: Wall, index: int, boundary: Boundary, ve: float) -> Iterator[tuple[Leg, float]]:
    """18.10.6.2(b), 18.10.6.4(b), (c): the thickness that each leg of a confined boundary needs under that shear."""
    storey, axis, c = wall.storeys[index], boundary.axis, boundary.c
    m, lw = storey.materials, storey.plan.length(axis)
    for leg, _ in boundary.stretches if boundary.is_confined else ():
        needed = special.boundary_width(m, storey.unsupported, lw, c, wall.aspect(axis))
        if boundary.c_limit is not None and wall.drift and m.code.since_2019:
            wanted = 1.5 * max(wall.drift[axis], special.LEAST_DRIFT)
            if special.drift_capacity(m, lw, c, leg.thickness, ve) < wanted:
                needed = max(needed, special.stable_width(lw, c))
        yield leg, needed
