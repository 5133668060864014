"""A hole between two ribs: the topping's bars stop at it and are replaced, and the blocks are left out round it."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace

from rcdraft.aci318 import anchorage
from rcdraft.cage.contact import clashes
from rcdraft.cage.layers import at_positions, axis_of, level_of, positions_of
from rcdraft.cage.model import BarSet
from rcdraft.members.floor.detailing.holes import HoleEdge
from rcdraft.structure.holes import Surround
from rcdraft.structure.line import SIDES, inward
from rcdraft.units import round_down, round_up

_CLEAR, _STEP, _FURTHEST = 27.0, 5.0, 600.0


def topping_trimmers(
    surround: Surround, edge: HoleEdge, cut: Sequence[BarSet], near: Sequence[BarSet]
) -> Iterator[BarSet]:
    """Like the heaviest of the `cut` bars, which all run one way, and a lap past the corners where there is room."""
    like, strip = max(cut, key=lambda bars: bars.size), edge.strip
    axis, size, z, step = axis_of(like), like.size, level_of(like), strip.problem.practice.rounding.cut_off
    lap = anchorage.tension_lap(strip.materials, size, anchorage.is_top_cast(strip.materials.code, z - strip.soffit))
    bounds, ends = surround.concrete.bounds[axis::2], []
    for side in SIDES:
        room = inward(side) * (edge.void[axis][side] - bounds[side]) - edge.cover
        ends.append(edge.void[axis][side] - inward(side) * min(round_up(lap, step), room))
    spare = ends[1] - ends[0] - round_down(ends[1] - ends[0] + 1e-6, step)
    longer = int(ends[1] - edge.void[axis][1] > edge.void[axis][0] - ends[0])
    ends[longer] += inward(longer) * spare
    bar = BarSet("trimmer", size, tuple((0.0, end, z) if axis else (end, 0.0, z) for end in ends))
    beside = [p for bars in near if axis_of(bars) == axis and abs(level_of(bars) - z) < 10 for p in positions_of(bars)]
    area = sum(bars.count * bars.size.area for bars in cut)
    for side, share in zip(SIDES, surround.shares(axis), strict=True):
        count, places = max(1, math.ceil(area * share / size.area - 1e-6)), list[float]()
        away = round_up(edge.cover + size.radius, _STEP)
        while len(places) < count and away < min(_FURTHEST, surround.beside[1 - axis][side]):
            at, away = edge.void[1 - axis][side] - inward(side) * away, away + _STEP
            if all(abs(at - other) >= size.diameter + _CLEAR for other in (*beside, *places)):
                tried = at_positions(bar, [at])
                hoops = [bars for bars in near if bars.role == "stirrup"]
                if not any(tried in (clash.one, clash.other) for clash in clashes([tried, *hoops], 0.5)):
                    places.append(at)
        if places:
            yield replace(at_positions(bar, sorted(places)), spacing=None)
