"""The spacing of a storey's ties."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace

from rcdraft.aci318 import column, placing
from rcdraft.aci318.code import Materials
from rcdraft.aci318.interaction import Fibre
from rcdraft.members.column.actions.demands import Demand, web
from rcdraft.members.column.actions.hinges import axial_range, hinge_shear
from rcdraft.members.column.design.hoops import hoop_cost, hoop_variants, lap_spacing, legs, widest_at_ends
from rcdraft.members.column.design.layout import Layout
from rcdraft.members.column.problem import Stack, Storey
from rcdraft.units import round_down

_WORTH_A_CHANGE = 1.2  # of the spacing between a column's ends, over that at them


class _Shear:
    """What a layout's ties must carry: the analysed forces, and the shear of its hinges."""

    def __init__(self, m: Materials, storey: Storey, layout: Layout, forces: Sequence[Demand]) -> None:
        self.m, self.storey, self.layout, self.forces = m, storey, layout, forces
        profile, places = layout.profile, layout.places
        bars = tuple(Fibre(*place.at, place.size.area) for place in places)
        self.hinges = [hinge_shear(m, storey, profile, (bars, bars), axis) for axis in (0, 1)]
        self.webs = [
            web(profile, axis, profile.depth(axis) / 2 - max(place.at[1 - axis] for place in places), layout.area)
            for axis in (0, 1)
        ]

    def _ratios(self, spacing: float, axis: int, in_hinge: bool) -> Iterator[float]:
        m, profile, (bw, d) = self.m, self.layout.profile, self.webs[axis]
        As = sum(place.size.area for place in self.layout.places if place.at[1 - axis] > profile.depth(axis) / 6)
        Av = legs(m, self.layout, axis) * self.layout.tie.area
        if hinge := self.hinges[axis]:
            # It acts one way at a time.
            is_carried = hinge.strength(m, (bw, d), profile.area, As, Av, spacing, in_hinge) >= hinge.Ve
            yield 0.0 if is_carried else math.inf
        else:
            yield 0.0
        for one in self.forces:
            # Shear governs a stub, which a thicker footing may yet shorten.
            Vu, stress = one.Vu(axis), (min(one.least_Pu, 0.0) if self.storey.is_stub else one.least_Pu) / profile.area
            yield Vu / max(column.shear_strength(m, bw, d, stress, As, Av, spacing, Vu), 1e-9)

    def widest(self, spacings: Iterable[float], in_hinge: bool = False) -> float:
        """The first that carries it, or zero."""
        for spacing in spacings:
            both = zip(*(self._ratios(spacing, axis, in_hinge) for axis in (0, 1)), strict=True)
            if all(max(x, y) <= 1 and (x + y <= 1.5 or not self.m.code.since_2019) for x, y in both):
                return spacing
        return 0.0


def _spacings(stack: Stack, widest: float, least: float, fine_under: float = 0.0) -> Iterator[float]:
    """From the widest down. Where they are close, they come in finer steps."""
    fine = stack.practice.rounding.spacing
    coarse = max(fine, stack.practice.rounding.bar_length)
    wide = (coarse * n for n in range(round(round_down(widest, coarse) / coarse), 0, -1))
    close = (fine * n for n in range(1, round(round_down(min(widest, fine_under), fine) / fine) + 1))
    return (s for s in sorted({*wide, *close}, reverse=True) if s >= least - 1e-6)


def _usual(layout: Layout) -> float:
    return placing.tie_spacing(min(layout.corner, layout.side), layout.tie, min(layout.profile.sides))


def _hooped(stack: Stack, storey: Storey, layout: Layout, forces: Sequence[Demand], at_ends: float) -> Layout | None:
    """Between its ends, the hoops of a confined column are close enough for a lap."""
    m, shear = stack.materials, _Shear(stack.materials, storey, layout, forces)
    least, fine_under = m.code.length(2, 50), m.code.length(4, 100)
    between = min(_usual(layout), lap_spacing(m, layout) if storey.is_confined else min(d for _, d in shear.webs) / 2)
    middle = shear.widest(_spacings(stack, between, least, fine_under))
    if not (ends := shear.widest(_spacings(stack, min(at_ends, middle), least, fine_under), in_hinge=True)):
        return None
    return replace(layout, spacing=middle if middle >= _WORTH_A_CHANGE * ends else ends, end_spacing=ends)


def _with_hoops(stack: Stack, storey: Storey, layout: Layout, forces: Sequence[Demand]) -> Layout | None:
    m, given, Pu = stack.materials, storey.given, axial_range(stack.materials, storey, layout.profile)[1]
    limits = {one: widest_at_ends(m, storey, one, Pu) for one in hoop_variants(stack, storey, layout)}
    if given.tie_spacing:
        # Only the cross-ties are left to choose.
        at_ends = given.end_spacing or given.tie_spacing
        found = (_hooped(stack, storey, one, forces, limit) for one, limit in limits.items())
        serving = (one for one in found if one and one.end_spacing >= at_ends - 1e-6)
        return replace(next(serving, [*limits][-1]), spacing=given.tie_spacing, end_spacing=at_ends)
    best = None
    for one in sorted(limits, key=lambda one: hoop_cost(m, storey, one, limits[one])):
        if best and hoop_cost(m, storey, best, best.at_ends) <= hoop_cost(m, storey, one, limits[one]):
            break
        options = best, _hooped(stack, storey, one, forces, limits[one])
        best = min(filter(None, options), key=lambda one: hoop_cost(m, storey, one, one.at_ends), default=None)
    return best


def with_ties(stack: Stack, storey: Storey, layout: Layout, forces: Sequence[Demand]) -> Layout | None:
    """At the widest spacing that carries the shear and meets the storey's seismic class, if there is one."""
    if storey.has_hoops:
        return _with_hoops(stack, storey, replace(layout, spacing=0.0, end_spacing=0.0, holds_all=False), forces)
    if storey.given.tie_spacing:
        return replace(layout, spacing=storey.given.tie_spacing)
    spacings = _spacings(stack, _usual(layout), stack.materials.code.length(3, 75))
    spacing = _Shear(stack.materials, storey, layout, forces).widest(spacings)
    return replace(layout, spacing=spacing) if spacing else None
