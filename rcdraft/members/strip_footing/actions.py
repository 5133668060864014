"""The pressure under a strip footing, and the forces on its critical sections, for 1000 mm of it (13.2.7)."""

from __future__ import annotations

from collections.abc import Iterator

from rcdraft.aci318 import footing as clauses
from rcdraft.members.footing.actions.pressure import Pressure, linear_pressure
from rcdraft.members.footing.actions.soil import safety
from rcdraft.members.footing.problem.loads import Case
from rcdraft.members.strip_footing.problem.strip import Strip
from rcdraft.structure.profile import Pair
from rcdraft.units import UNIT_WIDTH

_ALONG = -UNIT_WIDTH / 2, UNIT_WIDTH / 2


def own_pressure(strip: Strip) -> float:
    """Of the footing and the fill on it."""
    p = strip.problem
    return p.materials.unit_weight * strip.h + p.soil_weight * max(0.0, p.depth - strip.h)


def net_allowable(strip: Strip) -> float:
    return strip.problem.bearing - own_pressure(strip)


def _stem_weight(strip: Strip) -> float:
    """Per length: what a stem weighs, more than the fill that it takes the place of."""
    p = strip.problem
    return (
        strip.is_tied * (strip.stem[1] - strip.stem[0]) * -strip.top * max(0.0, p.materials.unit_weight - p.soil_weight)
    )


def load(strip: Strip, case: Case) -> float:
    return UNIT_WIDTH * (case.P + case.weight * _stem_weight(strip))


def turning(strip: Strip, case: Case) -> float:
    """The moment about the middle of its base."""
    (forces,) = case.forces
    return UNIT_WIDTH * (forces.Mx + forces.Vx * strip.h) - load(strip, case) * sum(strip.edges) / 2


def pressure(strip: Strip, case: Case) -> Pressure:
    """Even, where the tie and the friction under the base take the moment."""
    moment, weight = 0.0 if strip.is_tied else turning(strip, case), case.weight * own_pressure(strip)
    return linear_pressure(
        (sum(strip.edges) / 2, 0.0), (strip.width, UNIT_WIDTH), load(strip, case), (moment, 0.0), weight
    )


def greatest_pressure(strip: Strip, factored: bool = False) -> float:
    return max(
        pressure(strip, case).greatest for case in (strip.problem.factored if factored else strip.problem.service)
    )


def lifting(strip: Strip) -> Iterator[Pair]:
    return ((1 - pressure(strip, case).contact, 1 - case.contact) for case in strip.problem.service)


def overhang(strip: Strip) -> float:
    """The longer."""
    return max(strip.faces[0] - strip.edges[0], strip.edges[1] - strip.faces[1])


def cantilever(strip: Strip, from_face: float) -> Pair:
    """The greatest factored shear and moment, at a distance from the critical face."""
    (low, high), found = strip.edges, [(0.0, 0.0)]
    for way, at in ((-1, max(low, strip.faces[0] - from_face)), (1, min(high, strip.faces[1] + from_face))):
        for case in strip.problem.factored:
            V, (M, _) = pressure(strip, case).on(((at, high) if way > 0 else (low, at), _ALONG), (at, 0.0))
            found.append((V, way * M))
    return max(V for V, _ in found), max(M for _, M in found)


def needs_anchorage(strip: Strip) -> bool:
    """A toe that plain concrete can carry does not need its bars developed (14.5.2.1)."""
    return cantilever(strip, 0.0)[1] > clauses.plain_moment(strip.problem.materials, UNIT_WIDTH, strip.h)


def tie_force(strip: Strip, case: Case) -> float:
    """In the middle of the ground slab, and the other way under the base."""
    return abs(turning(strip, case)) / max(strip.problem.depth - strip.slab / 2, 1.0)


def factored_tie(strip: Strip) -> Pair:
    """The greatest force in the tie, and the moment that it makes at the stem's foot."""
    force = max(tie_force(strip, case) for case in strip.problem.factored)
    return force, force * max(0.0, -strip.top - strip.slab / 2)


def sliding(strip: Strip) -> Iterator[Pair]:
    weight = own_pressure(strip) * strip.width * UNIT_WIDTH
    for case in strip.problem.service:
        if push := strip.is_tied * tie_force(strip, case) + UNIT_WIDTH * abs(case.forces[0].Vx):
            yield safety(case) * push, strip.problem.friction * (load(strip, case) + case.weight * weight)


def starters_needed(strip: Strip) -> float:
    """16.3.1.2, 16.3.4.2: for what bearing leaves over, and no less than a wall's least vertical steel (11.6.1)."""
    p, area = strip.problem, strip.problem.wall * UNIT_WIDTH
    bearing = clauses.bearing_strength(min(p.materials.fc, p.wall_fc or p.materials.fc), area, area)
    excess = max(load(strip, case) for case in p.factored) - bearing
    return max(clauses.LEAST_WALL_STEEL[0] * area, excess / (clauses.PHI_BEARING * p.materials.fy))
