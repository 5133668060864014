"""The levels of the hoops of a seismic frame's column: close at its ends and through the joint (18.4.3, 18.7.5)."""

from __future__ import annotations

import math
from collections.abc import Sequence
from functools import lru_cache
from itertools import pairwise

from rcdraft.aci318.code import Code, Materials
from rcdraft.cage.intervals import Interval, merged
from rcdraft.members.column.design.hoops import lap_spacing
from rcdraft.members.column.design.layout import Layout
from rcdraft.members.column.problem import AT_FOOT, AT_HEAD, AT_LAP, Storey
from rcdraft.units import round_down, round_up

Run = tuple[str, float, list[float]]  # the rule that names some ties, their spacing, and their levels
# From the cover of a beam, where its bars may lie, and the cost of a hoop there: its own layer, then that of the beam
# which crosses it, then their second layers.
_LAYERS = (8.0, 36.0, 12.0), (36.0, 61.0, 5.0), (61.0, 110.0, 0.4)
_COST_OF_AN_ODD_GAP = 0.3  # in hoops
_SECOND_LAYERS, _COST_AT_THE_TOP = (
    200.0,
    3.0,
)  # a short gap above this depth leaves no way for second layers of top bars


def _over_the_beams(code: Code) -> float:
    """How far under a floor the hoop lies that rests on its beams' top bars."""
    return code.length(0.75, 20)


def _from_face(code: Code, spacing: float) -> float:
    return min(code.length(2, 50), round_down(spacing / 2, code.length(0.25, 5)))


@lru_cache(maxsize=256)
def _between_layers(
    code: Code, depths: tuple[float, ...], cover: float, half: float, spacing: float, top: float
) -> tuple[float, ...]:
    """Depths under the floor, from the lowest up. They keep out of the beams' layers as far as the spacing allows.

    A set of a hoop and its cross-ties is twice `half` thick. The highest is one spacing, or less, under `top`.
    """
    step = code.length(0.25, 5)
    end = max(depths) + _from_face(code, spacing)
    places = [top + step * i for i in range(math.ceil((end - top) / step - 1e-6))] + [end]

    def in_the_way(z: float) -> float:
        from_faces = z - cover, *(depth - cover - z for depth in depths)
        return sum(cost for at in from_faces for low, high, cost in _LAYERS if low - half < at < high + half)

    def of_an_odd_gap(under: float) -> float:
        return _COST_AT_THE_TOP if under < min(_SECOND_LAYERS, min(depths) / 2.5) else _COST_OF_AN_ODD_GAP

    best: list[tuple[float, tuple[float, ...]]] = [(0.0, ())]
    for z in places[1:]:
        reached = (
            (cost + of_an_odd_gap(before) * (abs(z - before - spacing) > 0.1), levels)
            for before, (cost, levels) in zip(places, best, strict=False)
            if (spacing - 0.1 if before == top > _over_the_beams(code) else min(2 * half + 20, spacing / 2))
            <= z - before
            <= spacing + 1e-6
        )
        cost, levels = min(reached, default=(math.inf, ()))
        is_outside = max(depths) - 1 < z < end
        best.append((cost + 1 + in_the_way(z) + (math.inf if is_outside else 0.0), (z, *levels)))
    return best[-1][1][1:]


def joint_hoops(m: Materials, storey: Storey, layout: Layout, is_highest: bool) -> Run:
    """18.4.4.4, 18.8.3.1: at the spacing of the column's ends, or close enough to shorten ldc of the bars that end.

    In the highest joint they stop under the column's hooks, which lie under the beams' top bars.
    """
    # One spacing is twice the other, so that a beam finds the same levels open in all its columns.
    close, wide = m.code.length(4, 100), m.code.length(8, 200)
    spacing = wide if layout.at_ends >= wide - 1e-6 and not storey.holds_hooks else min(layout.at_ends, close)
    top = _over_the_beams(m.code)
    if is_highest and layout.hooked != "none":
        under_hooks = layout.cover + _LAYERS[1][1] + 2 * layout.largest.diameter + 2.5 * layout.tie.diameter
        top = max(top, round_up(under_hooks, m.code.length(0.25, 5)) - spacing)
    # Above beams, an upstand has hoops as a next storey would: from one that rests on their top bars.
    rise = storey.upstand * bool(storey.shallowest_beam)
    depths = {
        storey.joint - rise,
        storey.shallowest_beam,
        *(one - rise for one in storey.joints or () if one - rise > storey.shallowest_beam),
    }
    half, first = layout.tie.radius * (1 if layout.profile.round else 3), _over_the_beams(m.code) if rise else top
    found = _between_layers(m.code, tuple(sorted(depths - {0.0})), layout.cover, half, spacing, first)
    above = _evenly(storey.level - first, storey.top - top - spacing, spacing) if rise else []
    return "joint", spacing, [*(storey.top - rise - depth for depth in found), *above]


def _evenly(first: float, last: float, spacing: float) -> list[float]:
    """From `first` to `last`, either way and both included. A short last gap is shared with the one before."""
    way = math.copysign(spacing, last - first)
    levels = [first + way * i for i in range(math.ceil((last - first) / way - 1e-6))]
    if len(levels) > 1 and abs(last - levels[-1]) < spacing / 2:
        levels[-1] = (levels[-2] + last) / 2
    return sorted([*levels, last])


def _zones(m: Materials, storey: Storey, layout: Layout, ends: Interval, lap: Interval | None) -> Sequence[Interval]:
    """Where hoops are close. Each zone is a whole number of spacings long."""
    (first, last), close = ends, layout.at_ends
    lo = storey.given.end_zone or storey.hinge_length(m, layout.profile)
    zones = [
        (first, first + round_up(storey.floor + lo - first, close)),
        (last - round_up(last - storey.soffit + lo, close), last),
    ]
    if lap and layout.spacing > lap_spacing(m, layout) + 1e-6:
        zones.append((lap[0], lap[0] + round_up(lap[1] - lap[0], close)))
    # Zones with no room for a hoop between them are one.
    wide = merged((low - layout.spacing / 2, high + layout.spacing / 2) for low, high in zones)
    return [(max(first, low + layout.spacing / 2), min(last, high - layout.spacing / 2)) for low, high in wide]


def shaft_hoops(m: Materials, storey: Storey, layout: Layout, lap: Interval | None, on_joint: bool) -> list[Run]:
    """`lap` is where its bars lap, if that must be confined. A confined storey `on_joint` starts just inside that."""
    close, inset = layout.at_ends, _from_face(m.code, layout.at_ends)
    first = storey.floor + (-_over_the_beams(m.code) if on_joint and storey.is_confined else inset)
    if (last := storey.soffit - inset) < first + close / 2:
        return [("", close, [last])] if last > storey.floor + inset / 2 else []
    zones = _zones(m, storey, layout, (first, last), lap)
    if close >= layout.spacing or len(zones) == 1:
        return [("", close, _evenly(first, last, close))]
    middle = [z for (_, low), (high, _) in pairwise(zones) for z in _evenly(low, high, layout.spacing)[1:-1]]
    return [
        ("", layout.spacing, middle),
        (AT_FOOT, close, _evenly(*zones[0], close)),
        *((AT_LAP, close, _evenly(*zone, close)) for zone in zones[1:-1]),
        (AT_HEAD, close, _evenly(*zones[-1][::-1], close)),
    ]
