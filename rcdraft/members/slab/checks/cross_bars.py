"""The checks across a strip's span: its shrinkage bars, and the topping between its ribs."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import pairwise

import numpy as np

from rcdraft.aci318 import anchorage, flexure, loads, slabs
from rcdraft.analysis.actions import Actions
from rcdraft.analysis.frame import spread_load
from rcdraft.cage.model import Cage
from rcdraft.checks import Check, Rule
from rcdraft.members.slab.checks.steel import pitch_of, places_of
from rcdraft.members.slab.problem.strip import Strip
from rcdraft.units import UNIT_WIDTH

SHRINKAGE = Rule(
    "shrinkage-steel", "24.4.3.2", "strip_area",
    "The least steel across the span is {demand}, and there is {capacity}.", "Use closer shrinkage bars.",
)  # fmt: skip
SHRINKAGE_SPACING = Rule(
    "shrinkage-spacing", "24.4.3.3", "length", "Bars are {demand} apart, and may be {capacity}.", "Use closer bars."
)
_CROSS_LAP = Rule(
    "shrinkage-lap", "25.5.2.1", "length", "Shrinkage bars need a lap of {demand}, and have {capacity}.", "Lengthen it."
)
TOPPING = Rule("topping", "9.8.3.1", "length", "The topping must be {demand} thick, and is {capacity}.", "Thicken it.")
TOPPING_FLEXURE = Rule(
    "topping-flexure", "9.8.3.2", "strip_moment",
    "Between the ribs Mu is {demand}, and the topping's bars give {capacity}.",
    "Thicken the topping, or give it more bars.",
)  # fmt: skip


def cross_checks(strip: Strip, actions: Actions, cage: Cage) -> Iterator[Check]:
    m, units, line = strip.materials, strip.materials.units, strip.line
    sets = sorted(cage.with_role("shrinkage"), key=lambda bars: bars.path[0][1])
    length = line.spans[-1].faces[1] - line.spans[0].faces[0] - 2 * strip.cover
    pitches = [pitch_of(places_of(bars, 0), length - 6 * bars.size.diameter) for bars in sets]
    area = min((bars.size.area * UNIT_WIDTH / pitch for bars, pitch in zip(sets, pitches, strict=True)), default=0.0)
    yield SHRINKAGE.check(units, "slab", strip.shrinkage_steel, area)
    for bars in (bars for bars in sets if bars.count > 1):
        spacing = float(np.median(np.diff(places_of(bars, 0))))
        yield SHRINKAGE_SPACING.check(units, "slab", spacing, strip.greatest_shrinkage_spacing)
    for one, other in pairwise(sets):
        lap = anchorage.tension_lap(m, one.size, anchorage.is_top_cast(m.code, one.path[0][2]))
        yield _CROSS_LAP.check(units, "slab", lap, one.path[-1][1] - other.path[0][1])
    if strip.ribs:
        clear = strip.ribs.spacing - strip.b
        yield TOPPING.check(units, "topping", slabs.least_topping(m.code, clear), strip.hf)
        if sets:
            wu = max(loads.factored(*spread_load(span)) for span in actions.envelope.line.spans) / strip.ribs.spacing
            below = strip.h - sets[0].path[0][2]
            found = flexure.strength(m, flexure.CompressionZone(UNIT_WIDTH), [area], [min(below, strip.hf - below)])
            yield TOPPING_FLEXURE.check(units, "topping", wu * UNIT_WIDTH * clear**2 / 12, float(found.phiMn))
