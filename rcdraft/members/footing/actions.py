"""The pressure under a rigid footing, and the forces that it puts on the critical sections (13.2.7)."""

from __future__ import annotations

import math
from collections.abc import Iterable

import numpy as np

from rcdraft.aci318 import column, shear
from rcdraft.aci318 import footing as clauses
from rcdraft.cage.model import Array
from rcdraft.members.footing.problem import Footing, Service
from rcdraft.structure.profile import Pair


def net_allowable(footing: Footing) -> float:
    p = footing.problem
    return p.bearing - p.materials.unit_weight * footing.h - p.soil_weight * max(0.0, p.depth - footing.h)


def mean(footing: Footing, load: Service) -> float:
    return load.P / math.prod(footing.size)


def swing(footing: Footing, load: Service, *axes: int) -> float:
    """How far the pressure at the edge or corner departs from the mean."""
    return sum(6 * abs(load.moments[axis]) / (math.prod(footing.size) * footing.size[axis]) for axis in axes)


def greatest_pressure(footing: Footing, cases: Iterable[Service]) -> float:
    return max(mean(footing, load) + swing(footing, load, 0, 1) for load in cases)


def kern_ratio(footing: Footing) -> float:
    """Above 1 a corner lifts. Factored loads count too, since the forces below take the pressure as linear."""
    cases = footing.problem.in_service() + footing.problem.combined()
    return max((swing(footing, load, 0, 1) / mean(footing, load) for load in cases if load.P > 0), default=0.0)


def cantilever(footing: Footing, axis: int, from_face: float) -> Pair:
    """The greatest factored shear and moment on the whole width, at a distance from the column's face."""
    reach, width, forces = max(0.0, footing.overhang(axis) - from_face), footing.size[1 - axis], []
    for load in footing.problem.combined():
        edge = mean(footing, load) + swing(footing, load, axis)
        inner = edge - swing(footing, load, axis) * 2 * reach / footing.size[axis]
        forces.append((width * reach * (edge + inner) / 2, width * reach**2 * (2 * edge + inner) / 6))
    return max(0.0, *(V for V, _ in forces)), max(0.0, *(M for _, M in forces))


def punching(footing: Footing, d: float) -> tuple[float, float, float]:
    """The greatest Vu, the greatest force that would give the peak stress all round the perimeter, and bo."""
    b = [side + d for side in footing.loaded]
    inside, bo = math.prod(map(min, b, footing.size)) / math.prod(footing.size), 2 * sum(b)
    found = []
    for load in footing.problem.combined():
        Vu = load.P * (1 - inside)
        extra = sum(clauses.transfer_stress(load.moments[axis], b[axis], b[1 - axis], d) for axis in (0, 1))
        found.append((Vu + extra * bo * d, Vu))
    return max(Vu for _, Vu in found), max(peak for peak, _ in found), bo


def punching_strength(footing: Footing, d: float) -> float:
    """phi Vc"""
    bo = 2 * sum(footing.loaded) + 4 * d
    return shear.PHI_SHEAR * clauses.punching_stress(footing.problem.materials, footing.loaded, d) * bo * d


def steel_under_column(footing: Footing, axis: int, d: float) -> Pair:
    """bslab (8.4.2.2.3) for the bars along an axis, and the area that 8.6.1.2 asks for in it."""
    bslab = min(footing.size[1 - axis], footing.loaded[1 - axis] + 3 * footing.h)
    Vu, _, bo = punching(footing, d)
    return bslab, clauses.least_punching_steel(footing.problem.materials, Vu / (bo * d), bslab, bo)


def bars_within(places: Array, width: float, band: float) -> float:
    """How many lie in a central band, each being spread over the strip that is nearest to it."""
    edges = np.concatenate([[-width / 2], (places[1:] + places[:-1]) / 2, [width / 2]])
    low, high = np.interp([-band / 2, band / 2], edges, np.arange(len(edges)))
    return float(high - low)


def holding_down(footing: Footing) -> float:
    """5.3.1: 0.9 of the weight of the footing and of the fill on it."""
    return 0.9 * (footing.problem.bearing - net_allowable(footing)) * math.prod(footing.size)


def bearing_area(footing: Footing) -> float:
    """22.8.3.2: A2."""
    sides = footing.column.sides
    spread = min(min(B, side + 4 * footing.h) / side for B, side in zip(footing.size, sides, strict=True))
    return footing.column.area * spread**2


def bearing(footing: Footing) -> float:
    """phi Bn at the joint: the lesser of the column's and the footing's."""
    area = footing.column.area
    under = clauses.bearing_strength(footing.problem.materials.fc, area, bearing_area(footing))
    return min(under, clauses.bearing_strength(footing.column_fc, area, area))


def dowels_needed(footing: Footing) -> float:
    """16.3.1.2, 16.3.4.1"""
    excess = max(load.P for load in footing.problem.combined()) - bearing(footing)
    return max(column.LEAST_DOWELS * footing.column.area, excess / (clauses.PHI_BEARING * footing.problem.materials.fy))


def needs_full_anchorage(footing: Footing) -> bool:
    """If the column does; or if a moment opens the joint, or takes its edge past the bearing strength (16.3.1.2)."""
    profile = footing.column

    def is_too_much(load: Service) -> bool:
        # A moment that makes the pressure vary along x bends the column about y.
        bending = sum(abs(M) * profile.sides[i] / 2 / profile.inertia(1 - i) for i, M in enumerate(load.moments))
        return bending > 0 and bending * profile.area > min(load.P, bearing(footing) - load.P)

    return footing.full_anchorage or any(map(is_too_much, footing.problem.combined()))
