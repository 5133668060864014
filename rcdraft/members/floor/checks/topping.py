"""The topping of a ribbed slab where a load stands on it, or a hole widens a bay."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import pairwise

import numpy as np

from rcdraft.aci318 import flexure, loads, slabs
from rcdraft.cage.layers import axis_of, level_of, positions_of
from rcdraft.cage.model import Cage
from rcdraft.checks import Check, Rule
from rcdraft.members.slab.checks.cross_bars import TOPPING, TOPPING_FLEXURE
from rcdraft.members.slab.problem.strip import Strip
from rcdraft.structure.placed_loads import SlabLoad
from rcdraft.structure.sized_floor import SlabBody
from rcdraft.units import UNIT_WIDTH

_TRIBUTARY = Rule(
    "rib-width", "9.8.1.4", "length",
    "A rib beside the opening carries {demand} of floor, and is designed for {capacity}.",
    "Make the opening narrower, move it, or put beams round it.",
)  # fmt: skip
_UNDER_A_FORCE = 0.17  # the moment per width at the fixed edge of a long slab, over the force at its middle


def _strength(strip: Strip, cage: Cage) -> float:
    """Of its weakest bars, whichever face is in tension."""
    found = []
    for bars in (bars for bars in cage.with_role("shrinkage") if bars.count > 1):
        area = bars.size.area * UNIT_WIDTH / float(np.median(np.diff(np.sort(positions_of(bars)))))
        below = strip.soffit + strip.h - level_of(bars)
        zone = flexure.CompressionZone(UNIT_WIDTH)
        found.append(float(flexure.strength(strip.materials, zone, [area], [min(below, strip.hf - below)]).phiMn))
    return min(found, default=0.0)


def _moment_under(load: SlabLoad, axis: int, clear: float) -> float:
    """Per width, from a load midway between two ribs that run along `axis`. A wall across them spans by itself."""
    force, along, across = loads.factored(load.dead, load.live), load.size(axis), load.size(1 - axis)
    if not along:
        return 0.0
    on_the_bay = force * min(1.0, clear / (across or clear))
    return min(_UNDER_A_FORCE * on_the_bay, on_the_bay / along * clear / 8)


def topping_checks(
    where: str, strip: Strip, axis: int, cage: Cage, body: SlabBody, placed: Sequence[SlabLoad]
) -> Iterator[Check]:
    """In the widest bay between the ribs, as their bottom bars show them."""
    m, centres = strip.materials, np.array(strip.rib_centres)
    bottom = [p for bars in cage.with_role("bottom") if axis_of(bars) == axis for p in positions_of(bars)]
    ribs = sorted({float(centres[np.abs(centres - at).argmin()]) for at in bottom})
    pitches = [high - low for low, high in pairwise(ribs)]
    if not strip.ribs or not pitches:
        return
    clear = max(pitches) - strip.b
    Mu = loads.factored(body.dead, body.live) * clear**2 / 12
    Mu += max((_moment_under(load, axis, clear) for load in placed), default=0.0)
    yield TOPPING.check(m.units, where, slabs.least_topping(m.code, clear), strip.hf)
    yield TOPPING_FLEXURE.check(m.units, where, Mu * UNIT_WIDTH, _strength(strip, cage))
    if strip.options.gaps:
        widest = max((sum(pair) / 2 for pair in pairwise(pitches)), default=pitches[0] / 2)
        yield _TRIBUTARY.check(m.units, where, widest, strip.ribs.spacing)
