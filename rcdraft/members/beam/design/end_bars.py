"""The bars that must be anchored in a beam's end supports: for its integrity (9.7.7), or for sagging at the face."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass

from rcdraft.aci318 import flexure, placing
from rcdraft.members.beam.design.groups import NO_ANCHORAGE, Group, hook_fit
from rcdraft.members.beam.design.web import Web
from rcdraft.members.flexural.seismic.hinges import ends_in_ductile_joint
from rcdraft.rebar import Bars, BarSize, Layers
from rcdraft.structure.line import Face

_FOR_OTHER_BARS = 60.0  # by which they may push a hook back


@dataclass(frozen=True)
class EndBars:
    """The first `count` bottom bars are anchored: by their own hooks, or by `loose` L-bars of that size.

    They are `continuous` if they are the ones that run through the columns from end to end.
    """

    count: int = 0
    continuous: bool = False
    loose: BarSize | None = None


def needs_integrity_bars(web: Web) -> bool:
    """Other beams meet 9.7.7.2 by their closed stirrups. 18.3.2 and 18.4.2.1 ask for the same bottom bars."""
    return web.beam.problem.perimeter or not web.legs or web.beam.problem.seismic in ("ordinary", "intermediate")


def integrity_count(web: Web, groups: Sequence[Group]) -> int:
    """How many bars of a face run from end to end. Only those inside the columns' bars count for 9.7.7."""
    if not needs_integrity_bars(web):
        return len(web.anchors)
    needed = placing.INTEGRITY_SHARE[groups[0].section.face] * max(group.layers.area for group in groups)
    anywhere = web.beam.problem.seismic == "intermediate" and not web.beam.problem.perimeter  # 18.4.2.1
    counted = len(web.anchors) if anywhere else web.in_columns(web.anchors)
    lacking = needed / min(g.layers.layers[0].size.area for g in groups) - counted
    return len(web.anchors) + 2 * max(0, math.ceil(lacking / (2 if web.opening_start is None else 1) - 1e-9))


def _hook_lengths(web: Web, side: int, face: Face, size: BarSize, places: Sequence[float]) -> tuple[float, float]:
    return hook_fit(web, side, face, Layers((Bars(len(places), size),)), places)


def hanger_size(web: Web, side: int, sizes: Sequence[BarSize]) -> BarSize:
    """The first of the sizes whose hooks fit, for the top bars of an end that takes no moment."""
    lengths = {size: _hook_lengths(web, side, "top", size, web.anchors) for size in sizes}
    return next((size for size, (needed, room) in lengths.items() if needed <= room + 1e-6), sizes[0])


def unchecked_end_bars(web: Web, group: Group, side: int) -> EndBars:
    """Whether or not their hooks fit. 18.8.2.2: every bar that ends in a ductile joint is anchored there."""
    if ends_in_ductile_joint(web.beam, side):
        return EndBars(group.layers.count)
    return EndBars(group.through[side], needs_integrity_bars(web))


def end_bars(
    web: Web, bottom: Sequence[Group], side: int, sagging: float, loose: Sequence[BarSize], short_hooks: bool = False
) -> EndBars:
    """The fewest that serve. `sagging` is the moment at the face, and `loose` the sizes allowed. Raises Impossible."""
    beam, group, continuous = web.beam, bottom[-side], needs_integrity_bars(web)
    end, outer = beam.line.end_support(side), group.layers.layers[0]
    if end and ends_in_ductile_joint(beam, side):
        layers = group.layers if beam.problem.seismic == "special" else Layers((outer,))
        needed, room = hook_fit(web, side, "bottom", layers, web.places(outer.count, outer.size))
        if needed > room + 1e-6:
            raise NO_ANCHORAGE.impossible(beam.materials.units, end.name, needed, room)
        return unchecked_end_bars(web, group, side)
    sagging *= bool(end and end.restrains)
    if not end or not (continuous or sagging):
        return EndBars()
    d = web.d(group.layers, "bottom")
    area = flexure.required_steel(beam.materials, beam.zone("bottom"), d, sagging)
    # The least steel of 9.6.1.2, or a third more than the moment needs (9.6.1.3).
    area = max(area, min(4 / 3 * area, beam.least_steel("bottom", d, end.x)))
    area = max(area, continuous * placing.INTEGRITY_SHARE["bottom"] * max(one.layers.area for one in bottom))
    counts = dict.fromkeys((group.through[side], group.through[side] if continuous else outer.count))
    options = [(count, size) for size in (outer.size, *(s for s in loose if s < outer.size)) for count in counts]
    misfits = []
    for count, size in options:
        places = [y for y in web.places(count, outer.size) if web.is_in_opening(y) or not continuous]
        if places and (web.in_columns(places) if continuous else len(places)) * size.area >= area - 1e-6:
            misfits.append(_hook_lengths(web, side, "bottom", size, places))
            if misfits[-1][0] + _FOR_OTHER_BARS * (short_hooks and size == outer.size) <= misfits[-1][1] + 1e-6:
                return EndBars(count, continuous, None if size == outer.size else size)
    if not misfits:
        return EndBars(group.layers.count, continuous)
    raise NO_ANCHORAGE.impossible(beam.materials.units, end.name, *min(misfits))
