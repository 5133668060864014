"""The choice of a strap's section, bars and stirrups."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from rcdraft.aci318 import flexure, placing, shear
from rcdraft.members.footing.actions.strap import design_shear, envelopes, spans
from rcdraft.members.footing.problem.strap import Strap, StrapFooting
from rcdraft.rebar import Bars, BarSize, Spaced
from rcdraft.units import round_down, round_up

_USUAL_STEEL = 0.008  # of b d: more would not pass between the dowels in one layer
_SPAN_OVER_DEPTH, _DEEP_BEAM = 8.0, 4.0  # stiff enough to keep its pad level; 9.9.1.1
_TO_THE_BARS = 50.0  # from the cover to the centre of an inner layer, at most
_ROOM_TO_MOVE = 0.85  # of the greatest spacing, for bars that may have to be moved aside


@dataclass(frozen=True)
class StrapBars:
    """`hoops` is the number of closed bars in one stirrup. `skin` are those of each side."""

    top: Bars
    bottom: Bars
    stirrups: Spaced
    hoops: int
    skin: Bars | None = None


def with_width(group: StrapFooting, strap: Strap, width: float) -> Strap:
    """At least as wide as its columns, and within the pads that it joins."""
    across, step = 1 - strap.axis, group.problem.practice.rounding.beam_size
    ends = [end for number in strap.columns for end in group.columns[number].extent(across)]
    pads = [group.pad_of(number) for number in strap.columns]
    rooms = [*(pad.problem.limits[across] for pad in pads), *(pad.edges[across] for pad in pads if pad.area)]
    low, high = max(low for low, _ in rooms), min(high for _, high in rooms)
    width = max(min(round_up(max(width, max(ends) - min(ends)), step), high - low), max(ends) - min(ends))
    start = max(low, min((min(ends) + max(ends) - width) / 2, high - width))
    start = min(min(ends), max(start, max(ends) - width))
    return replace(strap, sides=(start, start + width))


def least_width(group: StrapFooting) -> float:
    return group.problem.materials.code.length(16, 400)


def _section_needed(group: StrapFooting, strap: Strap) -> tuple[float, float]:
    """b d² for the usual steel, and b d for a shear at which stirrups need not be close (9.7.6.2.2)."""
    m, found = group.problem.materials, envelopes(group, strap)
    Mu = max(max(one.hogging.max(), one.sagging.max()) for one in found)
    Vu = max(design_shear(one, group.depth * 0.7).max() for one in found)
    Rn = _USUAL_STEEL * m.fy * (1 - _USUAL_STEEL * m.fy / (1.7 * m.fc))
    return Mu / (flexure.PHI_TENSION * Rn), Vu / (
        shear.PHI_SHEAR * (shear.vc_with_stirrups(m) + shear.greatest_vs(m) / 2)
    )


def with_sections(group: StrapFooting) -> StrapFooting:
    """One depth for all the straps, as far as there is room; then each one's width. Neither ever shrinks."""
    p, step = group.problem, group.problem.materials.code.length(2, 50)
    needs, lost = [_section_needed(group, strap) for strap in group.straps], p.cover + _TO_THE_BARS
    clear = [
        span.at[1] - span.at[0] - sum(group.columns[n].loaded[span.strap.axis] for n in span.columns) / 2
        for span in spans(group)
    ]
    wanted = max(
        max(math.sqrt(bd2 / one.width), bd / one.width) + lost
        for one, (bd2, bd) in zip(group.straps, needs, strict=True)
    )
    depth = min(round_up(max(wanted, max(clear) / _SPAN_OVER_DEPTH), step), round_down(min(clear) / _DEEP_BEAM, step))
    top = max(group.top, group.soffit + depth, *(pad.top + 3 * step for pad in group.pads))
    top = max(min(top, group.soffit + round_down(group.highest - group.soffit, step)), *(pad.top for pad in group.pads))
    d = max(top - group.soffit - lost, 1.0)
    straps = (
        with_width(group, one, max(one.width, bd2 / d**2, bd / d))
        for one, (bd2, bd) in zip(group.straps, needs, strict=True)
    )
    return replace(group, top=top, straps=tuple(straps))


def _stirrups(group: StrapFooting, strap: Strap, d: float, Vu: float, bar: BarSize) -> tuple[Spaced, int]:
    p, m, b = group.problem, group.problem.materials, strap.width
    (along,), (across,) = shear.stirrup_spacing_limits(m, b, d, np.array([Vu]))
    Av_s = max(
        (Vu / shear.PHI_SHEAR - shear.vc_with_stirrups(m) * b * d) / (m.fyt_for_shear * d), shear.least_stirrups(m, b)
    )
    sizes = [size for size in sorted(p.practice.sizes) if placing.least_tie_diameter(bar) <= size.diameter <= 16] or [
        min(p.practice.sizes)
    ]
    options = [
        (Spaced(size, max(50.0, p.practice.rounding.listed(p.practice.rounding.stirrup_spacings, widest))), hoops)
        for hoops in ((1, 2) if b - 2 * p.cover <= across else (2,))
        for size in sizes[:2]
        for widest in [_ROOM_TO_MOVE * min(along, 2 * hoops * size.area / Av_s)]
    ]
    return next((one for one in options if one[0].spacing >= m.code.length(5, 125)), options[-1])


def strap_bars(group: StrapFooting, strap: Strap) -> Iterator[StrapBars]:
    """Those that could lie in one layer first, and of them the lightest."""
    p, m, b, found = group.problem, group.problem.materials, strap.width, envelopes(group, strap)
    sizes, options = [size for size in sorted(p.practice.sizes) if size.diameter > 11] or [max(p.practice.sizes)], []
    pitch = _ROOM_TO_MOVE * max(placing.crack_control_spacing(m, p.cover + 12), 100.0)
    fewest, d = math.ceil((b - 2 * p.cover - 40) / pitch) + 1, max(group.depth - p.cover - _TO_THE_BARS, 1.0)
    least, zone = flexure.least_beam_steel(m, b, group.depth - p.cover), flexure.CompressionZone(b)
    above, below = (
        max(least, flexure.required_steel(m, zone, d, max(float(getattr(one, face).max()) for one in found)))
        for face in ("hogging", "sagging")
    )
    skin = None
    if placing.needs_skin_bars(m.code, group.depth):
        skin = Bars(math.ceil((group.depth - 2 * p.cover) / pitch) - 1, sizes[0])
    for size in sizes:
        stirrups, hoops = _stirrups(group, strap, d, max(float(design_shear(one, d).max()) for one in found), size)
        count = max(fewest, 2 * hoops)
        under = next((one for one in sizes if one < size and (count + 1) * one.area >= below), size)
        bottom = Bars(max(count, math.ceil(below / under.area)), under)
        for more in (0, 1):
            top = Bars(max(count, math.ceil(above / size.area)) + more, size)
            is_crowded = top.count * (size.diameter + 1.5 * placing.clear_spacing(m, size)) > b - 2 * p.cover
            options.append(
                ((is_crowded, top.area * (1 + 0.03 * top.count)), StrapBars(top, bottom, stirrups, hoops, skin))
            )
    return (bars for _, bars in sorted(options, key=lambda option: option[0]))
