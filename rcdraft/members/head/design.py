"""How many rails a head needs, of what size, how close their legs are and how far they reach."""

from __future__ import annotations

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from rcdraft.aci318 import punching
from rcdraft.aci318.shear import PHI_SHEAR
from rcdraft.members.head.actions import at_the_column, drift_allowed, open_sides, outer_phivc, outside_rails
from rcdraft.members.head.problem import Head, Rail
from rcdraft.rebar import BarSize, stud_sizes

Face = tuple[int, int]
LONGEST_RAIL = 8.0  # times d: a slab that needs more is too thin
_SPARE = 0.85  # of the widest gap between rails, so that they can move to clear a bar
_AS_DEAR_AS_A_LEG = 150.0  # mm² of steel: what it costs to make and fix one, whatever its size
_RAIL = 2.0  # legs: what it costs to set out a rail, or to change its spacing
_CLOSEST_RAILS = 6.0  # diameters
_MORE_RAILS = 3


@dataclass(frozen=True)
class Layout:
    """`lines` has, for each face, where its rails would best lie. Legs are within `spacing`, out to `reach`."""

    size: BarSize
    lines: Mapping[Face, tuple[float, ...]]
    spacing: float
    reach: float


def needs_reinforcement(head: Head) -> bool:
    is_weak = any(section.ratio(head) > 1 for section in at_the_column(head)) or head.drift > drift_allowed(head)
    return is_weak and head.reinforcement != "none"


def _sizes(head: Head) -> Sequence[BarSize]:
    code = head.materials.code
    if head.kind == "studs":
        return stud_sizes(code.units.system)
    stocked = sorted(size for size in head.sizes if not size.plain) or sorted(head.sizes)
    return [s for s in stocked if punching.least_depth_for_stirrups(code, s) <= head.d_at_column] or stocked[:1]


def _lines(head: Head, size: BarSize, more: int) -> dict[Face, tuple[float, ...]]:
    """One at each corner of a face, and enough between them. A stirrup makes two."""
    lines = {}
    for axis, side in open_sides(head):
        inset = head.cover + 1.5 * size.diameter
        low, high = (
            at + way * max(0.5 * size.diameter, inset - head.overhang(1 - axis, end))
            for end, (at, way) in enumerate(zip(head.loaded[1 - axis], (1, -1), strict=True))
        )
        count = math.ceil((high - low) / (_SPARE * punching.WIDEST_ROUND * head.d_at_column)) + 1
        count = max(count, min(count + more, int((high - low) / (_CLOSEST_RAILS * size.diameter)) + 1))
        lines[axis, side] = tuple(np.linspace(low, high, count + count % 2 * (head.kind == "stirrups")).tolist())
    return lines


def _rails(lines: Mapping[Face, Sequence[float]], size: BarSize, reach: float) -> list[Rail]:
    return [Rail(axis, side, at, (reach,), size) for (axis, side), places in lines.items() for at in places]


def _widest_spacing(head: Head, rails: Sequence[Rail]) -> float:
    """At which they are strong enough."""
    m, kind, spacings = head.materials, head.kind, [math.inf]
    least = punching.drift_vs(m) if head.drift > drift_allowed(head) else punching.least_vs(m) * (kind == "studs")
    for section in at_the_column(head):
        vu = min(section.worst.vu, punching.greatest_stress(m, kind)) / PHI_SHEAR
        vs, lifted = (max(least, vu - section.vc(head, kind, sized), 1e-6) for sized in (True, False))
        lifted = max(lifted, punching.least_vs(m))
        if punching.is_free_of_size_effect(m, kind, lifted, head.h_at_column - 2 * head.cover):
            vs = min(vs, lifted)
        Av = sum(rail.size.area for rail in rails if section.is_crossed_by(head, rail))
        spacings.append(Av * punching.leg_yield(m, kind) / (section.perimeter.bo * vs))
    return min(spacings)


def _reach(head: Head) -> float:
    """The least at which the concrete beyond needs no help."""
    size, d = _sizes(head)[0], head.d_at_column
    lines, reach = _lines(head, size, 0), max(d, punching.DRIFT_REACH * head.h * (head.drift > drift_allowed(head)))
    while reach < LONGEST_RAIL * d:
        sections = outside_rails(head, _rails(lines, size, reach))
        if all(section.worst.vu <= outer_phivc(head, section) for section in sections):
            break
        reach += d / 4
    return reach


def price(size: BarSize, legs: float, changes: int = 0) -> float:
    """Of one rail, in no unit."""
    return legs * (1 + size.area / _AS_DEAR_AS_A_LEG) + _RAIL * (1 + changes)


def layouts(head: Head) -> Iterator[Layout]:
    """The cheapest first."""
    if not open_sides(head):
        return
    vu, reach = max(section.worst.vu for section in at_the_column(head)), _reach(head)
    limit, found = punching.ring_spacing(head.materials, head.kind, head.d_at_column, vu), []
    for more in range(_MORE_RAILS + 1):
        for size in _sizes(head):
            lines = _lines(head, size, more)
            one = Layout(size, lines, min(limit, _widest_spacing(head, _rails(lines, size, reach))), reach)
            found += [one] * (one not in found and one.spacing >= 4 * size.diameter)
    yield from sorted(found, key=lambda one: sum(map(len, one.lines.values())) * price(one.size, reach / one.spacing))
