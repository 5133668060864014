"""What passes from a column into its footing: bearing, and the dowels' share (16.3, 22.8)."""

from __future__ import annotations

from rcdraft.aci318 import column as column_clauses
from rcdraft.aci318 import flexure
from rcdraft.aci318 import footing as clauses
from rcdraft.members.footing.problem.footing import Footing
from rcdraft.members.footing.problem.loads import Forces


def column_forces(footing: Footing, number: int) -> list[Forces]:
    """Factored, as the column itself has them: a strap may pass more to the footing, or less."""
    loads = footing.problem.loads[number]
    return (loads.column or loads).governing


def bearing_area(footing: Footing, number: int) -> float:
    """22.8.3.2: A2. A strap may be no wider than the column on it."""
    column = footing.columns[number]
    if column.base is not None:
        return column.profile.area
    rooms = (2 * min(at - low, high - at) for at, (low, high) in zip(column.at, footing.edges, strict=True))
    spread = min(min(room, side + 4 * footing.h) / side for room, side in zip(rooms, column.profile.sides, strict=True))
    return column.profile.area * max(1.0, spread) ** 2


def bearing(footing: Footing, number: int) -> float:
    """phi Bn at the joint: the lesser of the column's and the footing's."""
    column = footing.columns[number]
    under = clauses.bearing_strength(footing.problem.materials.fc, column.profile.area, bearing_area(footing, number))
    return min(under, clauses.bearing_strength(column.fc, column.profile.area, column.profile.area))


def dowels_needed(footing: Footing, number: int) -> float:
    """16.3.1.2, 16.3.4.1"""
    loads, fy = [forces.P for forces in column_forces(footing, number)], footing.problem.materials.fy
    return max(
        column_clauses.LEAST_DOWELS * footing.columns[number].profile.area,
        (max(loads) - bearing(footing, number)) / (clauses.PHI_BEARING * fy),
        -min(loads) / (flexure.PHI_TENSION * fy),
    )


def needs_full_anchorage(footing: Footing, number: int) -> bool:
    """If the column does; or if the joint opens, or a moment takes its edge past the bearing strength (16.3.1.2).

    In a special frame it always does (18.13.2.2).
    """
    column = footing.columns[number]
    profile = column.profile

    def is_too_much(load: Forces) -> bool:
        # A moment that makes the pressure vary along x bends the column about y.
        bending = sum(abs(M) * profile.sides[i] / 2 / profile.inertia(1 - i) for i, M in enumerate(load.moments))
        return load.P < 0 or (bending > 0 and bending * profile.area > min(load.P, bearing(footing, number) - load.P))

    return column.full_anchorage or column.is_special or any(map(is_too_much, column_forces(footing, number)))
