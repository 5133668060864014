"""The spacing of a storey's ties."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace

from rcdraft.aci318 import column, placing
from rcdraft.members.column.actions import Demand, web
from rcdraft.members.column.design.layout import Layout
from rcdraft.members.column.problem import Stack, Storey
from rcdraft.units import round_down


def with_ties(stack: Stack, storey: Storey, layout: Layout, forces: Sequence[Demand]) -> Layout | None:
    """At the widest spacing that carries the shear, if there is one."""
    m, profile, step = stack.materials, layout.profile, stack.practice.rounding.spacing
    if storey.given.tie_spacing:
        return replace(layout, spacing=storey.given.tie_spacing)

    def ratios(spacing: float, axis: int) -> Iterator[float]:
        bw, d = web(
            profile, axis, profile.depth(axis) / 2 - max(place.at[1 - axis] for place in layout.places), layout.area
        )
        As = sum(place.size.area for place in layout.places if place.at[1 - axis] > profile.depth(axis) / 6)
        Av = (2 + len(layout.cross_ties(axis, placing.unsupported_bar_distance(m.code)))) * layout.tie.area
        for one in forces:
            # Shear governs a stub, which a thicker footing may yet shorten.
            Vu, stress = one.Vu(axis), (min(one.least_Pu, 0.0) if storey.is_stub else one.least_Pu) / profile.area
            yield Vu / max(column.shear_strength(m, bw, d, stress, As, Av, spacing, Vu), 1e-9)

    step = max(step, stack.practice.rounding.bar_length)
    spacing = round_down(placing.tie_spacing(min(layout.corner, layout.side), layout.tie, min(profile.sides)), step)
    while spacing >= m.code.length(3, 75):
        both = zip(ratios(spacing, 0), ratios(spacing, 1), strict=True)
        if all(max(x, y) <= 1 and (x + y <= 1.5 or not m.code.since_2019) for x, y in both):
            return replace(layout, spacing=spacing)
        spacing -= step
    return None
