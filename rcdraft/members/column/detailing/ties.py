"""A column's hoops, rings and cross-ties."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from itertools import pairwise

from rcdraft.aci318 import anchorage, column, placing
from rcdraft.aci318.code import Code, Materials
from rcdraft.cage.intervals import Interval
from rcdraft.cage.model import BarSet, Cage
from rcdraft.members.column.design.hoops import lanes_of
from rcdraft.members.column.design.lanes import leg_side
from rcdraft.members.column.design.layout import Layout
from rcdraft.members.column.detailing.hoops import Run, joint_hoops, shaft_hoops
from rcdraft.members.column.problem import AT_FOOT, AT_HEAD, IN_FOOTING, Stack, Storey
from rcdraft.members.common.hooks import closed_hoop
from rcdraft.structure.profile import Pair
from rcdraft.units import round_down, round_up

_UNDER_SOFFIT = 50.0
_TWO_LAYERS = 6, 150  # from a joint's top or soffit, clear of the bars each way
_BOTTOM_LAYER = (1.25, 30), (4, 100)  # over its soffit, where a shallower beam's bottom bars cross the ties
_WORTH_LEAVING_OUT = 3  # ties in one joint
Plan = tuple[list[Pair], tuple[float, ...]]


def _hook(code: Code, layout: Layout, start: Pair, heading: float, hand: int) -> list[Pair]:
    """The corner and tip of a 135° hook whose bend begins at `start`."""
    reach = (anchorage.hoop_bend_diameter(layout.tie) + layout.tie.diameter) / 2 * math.tan(math.radians(67.5))
    x, y = start[0] + reach * math.cos(heading), start[1] + reach * math.sin(heading)
    tail, turned = reach + anchorage.hoop_hook_extension(code, layout.tie), heading + hand * math.radians(135)
    return [(x, y), (x + tail * math.cos(turned), y + tail * math.sin(turned))]


def _ring(code: Code, layout: Layout) -> Plan:
    """25.7.2.4.1: its ends overlap, and each hooks round a bar."""
    radius = layout.profile.sides[0] / 2 - layout.cover - layout.tie.radius
    pitch, bend = 2 * math.pi / layout.counts[0], anchorage.hoop_bend_diameter(layout.tie)
    start, sweep = pitch / 2, 2 * math.pi + pitch * math.ceil(code.length(6, 150) / (radius * pitch))
    arcs = math.ceil(sweep / math.radians(80))

    def at(turn: float, distance: float = radius) -> Pair:
        return distance * math.cos(turn), distance * math.sin(turn)

    corners = [at(start + sweep * (i + 0.5) / arcs, radius / math.cos(sweep / arcs / 2)) for i in range(arcs)]
    first = _hook(code, layout, at(start), start - math.pi / 2, -1)
    last = _hook(code, layout, at(start + sweep), start + sweep + math.pi / 2, 1)
    return [*first[::-1], *corners, *last], (bend, *[2 * radius - layout.tie.diameter] * arcs, bend)


def _tie_plans(code: Code, layout: Layout, outwards: Sequence[bool]) -> Iterator[tuple[Plan, int]]:
    """Each tie of one set, and how many diameters above the hoop it lies. `outwards` is by axis, where it matters."""
    if layout.profile.round:
        yield _ring(code, layout), 0
        return
    bend = anchorage.hoop_bend_diameter(layout.tie)
    x, y = half = [side / 2 - layout.cover - layout.tie.radius for side in layout.profile.sides]
    yield (closed_hoop(code, layout.tie, bend, (-x, x), (-y, y)), (bend,) * 5), 0
    radius = (bend + layout.tie.diameter) / 2
    for axis in (0, 1):
        for at in layout.cross_ties(axis, placing.unsupported_bar_distance(code)):
            end = _hook(code, layout, (at + radius, half[1 - axis] - radius), math.pi / 2, 1)
            side = leg_side(at, outwards[1 - axis]) if outwards else 1
            end = [(at + side * (u - at), v) for u, v in end]
            points = [*((u, -v) for u, v in end[::-1]), *end]
            yield ([(v, u) if axis else (u, v) for u, v in points], (bend, bend)), 1 - 2 * axis


def _steps(first: float, last: float, spacing: float) -> list[float]:
    """From `first` to `last`, both included. A short last gap is shared with the one before."""
    levels = [first + spacing * i for i in range(max(0, math.ceil((last - first) / spacing - 1e-6)))]
    if len(levels) > 1 and last - levels[-1] < spacing / 2:
        levels[-1] = (levels[-2] + last) / 2
    return [*levels, last]


def _regular(m: Materials, first: float, last: float, spacing: float) -> list[float]:
    """At one spacing, with a last gap that takes what is left. The first moves a little if that would be a sliver."""
    step = m.code.length(1, 25)
    for start in (first, first + step, first - step) if spacing >= 8 * step else (first,):
        if (last - start - 1e-6) % spacing > 2 * step - 1e-3:
            return [*(start + spacing * i for i in range(math.ceil((last - start) / spacing - 1e-6))), last]
    return _steps(first, last, spacing)


def _close_levels(m: Materials, storey: Storey, widest: float) -> tuple[float, list[float]]:
    """25.4.3.3: close enough to confine the hooks of beams' bars, from under the top layers down."""
    pitch, clear = min(widest, m.code.length(3, 75)), m.code.length(*_TWO_LAYERS)
    room = storey.joint - min(widest, clear) - clear
    if room < pitch / 2:  # 15.3.1.3 asks for two layers
        pitch, middle = min(pitch, m.code.length(2, 50)), storey.top - storey.joint / 2
        return pitch, [middle - pitch / 2, middle + pitch / 2]
    gaps = round(room / pitch)
    gaps += storey.joint - clear - gaps * pitch > widest + 1e-6
    return pitch, [storey.top - clear - pitch * step for step in reversed(range(gaps + 1))]


def _joint_levels(m: Materials, storey: Storey, layout: Layout) -> tuple[float, list[float]]:
    """Their spacing and levels. They are planned from the concrete alone, clear of where the beams' layers will lie."""
    legs = [2 + len(layout.cross_ties(axis, placing.unsupported_bar_distance(m.code))) for axis in (0, 1)]
    widest = min(
        column.joint_tie_spacing(m, layout.profile.sides, [n * layout.tie.area for n in legs], storey.shallowest_beam),
        placing.tie_spacing(min(layout.corner, layout.side), layout.tie, min(layout.profile.sides)) - _UNDER_SOFFIT / 2,
    )
    spacing, low, high = (
        round_down(widest, m.code.length(0.5, 5)),
        storey.soffit + m.code.length(*_TWO_LAYERS),
        storey.top - m.code.length(*_TWO_LAYERS),
    )
    if (storey.holds_hooks and m.code.since_2019) or high - low < m.code.length(3, 75):
        spacing, levels = _close_levels(m, storey, spacing)
    else:
        levels = _steps(min(low, storey.soffit + spacing), high, spacing)
    under, over = (storey.top - storey.shallowest_beam + m.code.length(*rise) for rise in _BOTTOM_LAYER)
    moved = [min((under, over), key=lambda edge: abs(edge - z)) if under < z < over else z for z in levels]
    gaps = [b - a for a, b in pairwise([storey.soffit, *moved])]
    levels = moved if max(gaps) <= widest and min(gaps) >= 4 * layout.tie.diameter else levels
    return spacing, _thinned(storey, levels, widest)


def _thinned(storey: Storey, levels: list[float], widest: float) -> list[float]:
    """Once the beams have their bars, a deep joint keeps its close ties only within reach of their hooks."""
    if storey.hook_reaches is None:
        return levels
    kept = levels[:1]
    for z, following in pairwise(levels[1:]):
        if following - kept[-1] > widest or any(low <= z <= high for low, high in storey.hook_reaches):
            kept.append(z)
    return [*kept, levels[-1]] if len(levels) - len(kept) > _WORTH_LEAVING_OUT else levels


def _zoned(m: Materials, storey: Storey, layout: Layout, close: float, first: float, last: float) -> list[Run]:
    """Given ties at two spacings. A zone whose length is not given has that of 18.4.3.3."""
    usual = max((storey.soffit - storey.floor) / 6, *layout.profile.sides, m.code.length(18, 450))
    length = storey.given.end_zone or round_up(usual, m.code.length(1, 50))
    low, high = storey.floor + length, storey.soffit - length
    if high - low <= layout.spacing:
        return [("", close, _steps(first, last, close))]
    middle = _steps(low, high, layout.spacing)[1:-1]
    head = [-z for z in reversed(_steps(-last, -high, close))]
    return [("", layout.spacing, middle), (AT_FOOT, close, _steps(first, low, close)), (AT_HEAD, close, head)]


def _added_at_crank(m: Materials, layout: Layout, runs: Sequence[Run], crank: float) -> list[float]:
    """10.7.6.4: what the other ties lack for the thrust, each as near to the bend as there is room."""
    reach, step, added = m.code.length(6, 150), m.code.length(1, 25), list[float]()
    levels = [z for *_, own in runs for z in own]
    near = [crank + step * count for count in sorted(range(-6, 7), key=abs)]
    near = [z for z in near if z < max(levels)] or near  # higher up are the beams' bars
    for _ in range(column.ties_at_crank(m, layout.largest, layout.tie) - sum(abs(z - crank) <= reach for z in levels)):
        added.append(max(near, key=lambda z: round(min(3 * step, *(abs(z - at) for at in (*levels, *added))), 3)))
    return sorted(added)


def _shaft_ties(m: Materials, storey: Storey, layout: Layout, crank: float | None) -> list[Run]:
    s, close = layout.spacing, min(layout.spacing, m.code.length(3, 75))
    under_soffit = m.code.length(1, 25) if storey.joint else m.code.length(2, 50)
    at_ends = storey.given.end_spacing or s
    first = storey.floor + min(at_ends / 2, m.code.length(3, 75))
    last = storey.soffit - min(under_soffit, at_ends / 2)
    if storey.given.end_spacing:
        zones = _zoned(m, storey, layout, at_ends, first, last)
    else:
        zones = [("", s, _regular(m, first, last, s))]
    return zones + ([] if crank is None else [("crank", close, _added_at_crank(m, layout, zones, crank))])


def lay_ties(
    m: Materials,
    storey: Storey,
    layout: Layout,
    crank: float | None,
    lap: Interval | None = None,
    on_hoops: bool = False,
    is_highest: bool = False,
) -> list[BarSet]:
    """`crank` is the z of the bars' upper bend, and `lap` where they lap. It may stand `on_hoops` in a joint."""
    if not storey.has_hoops:
        zones = _shaft_ties(m, storey, layout, crank)
    elif (zones := shaft_hoops(m, storey, layout, lap if storey.is_confined else None, on_hoops)) and crank is not None:
        zones.append(("crank", layout.at_ends, _added_at_crank(m, layout, zones, crank)))
    if storey.joint and storey.soffit - storey.floor < _UNDER_SOFFIT:  # a ground beam lies on its footing
        zones = []
    if storey.has_joint_hoops(m):
        zones.append(joint_hoops(m, storey, layout, is_highest))
    elif storey.joint:
        zones.append(("joint", *_joint_levels(m, storey, layout)))
    return _sets(m, storey, layout, zones)


def one_set(m: Materials, storey: Storey, layout: Layout) -> list[BarSet]:
    """A hoop and its cross-ties, for their shape in plan."""
    return _sets(m, storey, layout, [("", layout.spacing, [storey.floor])])


def hoops_in_footing(stack: Stack, layout: Layout, under: Cage) -> list[BarSet]:
    """18.13.2.4: for ld, or as far as the dowels' bends. The first lies over the footing's top bars."""
    m, storey, dowels = stack.materials, stack.storeys[0], under.with_role("dowel")
    if not (dowels and storey.is_at_an_edge(layout.profile, under.solids[0])):
        return []
    bends = max(bars.bends[0].end[2] if bars.bends else bars.path[0][2] for bars in dowels)
    lowest = max(bends + layout.tie.diameter, storey.floor - anchorage.ld(m, layout.largest, False) - layout.at_ends)
    first = storey.floor - round_down(layout.at_ends / 2, m.code.length(0.25, 5))
    levels = [first - layout.at_ends * i for i in range(int((first - lowest) / layout.at_ends) + 1)]
    return _sets(m, storey, layout, [(IN_FOOTING, layout.at_ends, levels[::-1])])


def _sets(m: Materials, storey: Storey, layout: Layout, zones: Sequence[Run]) -> list[BarSet]:
    outwards = [own for _, own in lanes_of(m, storey, layout)] if storey.has_hoops else []
    plans, ties = list(_tie_plans(m.code, layout, outwards)), []
    for rule, spacing, levels in zones:
        if not levels:
            continue
        offsets = tuple((0.0, 0.0, z - levels[0]) for z in levels)
        for (points, bends), lift in plans:
            path = tuple((x, y, levels[0] + lift * layout.tie.diameter) for x, y in points)
            ties.append(BarSet("tie", layout.tie, path, bends, offsets, rules=(rule, ""), spacing=spacing))
    return ties
