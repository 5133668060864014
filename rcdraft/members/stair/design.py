"""The bars that may do for the flights of one stair, the lightest first."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from rcdraft.aci318 import flexure, placing, slabs
from rcdraft.members.stair.actions import FlightActions
from rcdraft.members.stair.problem import Stair
from rcdraft.rebar import BarSize, Spaced
from rcdraft.structure.line import Face
from rcdraft.units import UNIT_WIDTH

_MARGINS = (1.0, 1.3, 1.8)  # more steel helps shear, deflection and short anchorages
_SMALLEST_MAIN, _USUAL_BOTTOM, _LARGEST = 9.5, 11.5, 25.5


@dataclass(frozen=True)
class StairDesign:
    bottom: Spaced
    top: Spaced
    cross: Spaced


def _options(stair: Stair, areas: dict[BarSize, float], widest: float) -> list[Spaced]:
    """For the area per 1000 mm that each size needs. Bars that are close together come last: they lap and cross."""
    rounding, units = stair.practice.rounding, stair.materials.units
    found = [
        Spaced(size, rounding.listed(rounding.slab_spacings, min(widest, size.area * UNIT_WIDTH / area)))
        for size, area in areas.items()
    ]
    roomy = [bars for bars in found if bars.spacing >= units.pick(3, 75)] or [Spaced(max(areas), units.pick(3, 75))]
    return sorted(
        roomy,
        key=lambda bars: (bars.spacing < units.pick(5.5, 140), bars.area_in(UNIT_WIDTH) * bars.size.diameter**0.3),
    )


def stair_designs(flights: Sequence[FlightActions]) -> Iterator[StairDesign]:
    """One design serves all the flights, since their bars meet in the landings."""
    stair, h = flights[0].flight.stair, flights[0].flight.waist
    m, table = stair.materials, stair.table
    sizes = [size for size in stair.practice.sizes if size.diameter < _LARGEST] or [min(stair.practice.sizes)]
    main = [size for size in sizes if size.diameter >= _SMALLEST_MAIN] or sizes
    least = flexure.least_slab_ratio(m) * UNIT_WIDTH * h
    widest = min(slabs.bar_spacing(m.code, h, 3), placing.crack_control_spacing(m, stair.cover), m.units.pick(10, 250))

    def needed(Mu: float, inside: float) -> float:
        return max(least, flexure.required_steel(m, flexure.CompressionZone(UNIT_WIDTH), h - stair.cover - inside, Mu))

    def along(face: Face, margin: float) -> list[Spaced]:
        Mu = max(float(one.Mu(face, one.x).max()) for one in flights)
        return _options(stair, {size: margin * needed(Mu, size.radius) for size in main}, widest)

    across, seen = max(one.overhang_Mu for one in flights), set[StairDesign]()
    for margin in _MARGINS:
        top = table.top or along("top", margin)[0]
        # Smaller bars are a last resort, for supports that are too narrow for the usual ones' hooks.
        bottoms = sorted(along("bottom", margin)[:3], key=lambda bars: bars.size.diameter < _USUAL_BOTTOM)
        for bottom in [table.bottom] if table.bottom else bottoms:
            areas = {size: needed(across, max(bottom.size, top.size).diameter + size.radius) for size in sizes}
            cross = _options(stair, areas, min(slabs.shrinkage_spacing(m.code, h), m.units.pick(12, 300)))[0]
            if (design := StairDesign(bottom, top, table.shrinkage or cross)) not in seen:
                seen.add(design)
                yield design
