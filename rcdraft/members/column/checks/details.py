"""A column's ties, laps and cranks, measured on its cage."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise, product

from rcdraft.aci318 import column, placing
from rcdraft.cage.model import BarSet
from rcdraft.checks import Check, Rule
from rcdraft.members.column.problem import Stack, Storey
from rcdraft.members.vertical.steel import Upright, least_pitch
from rcdraft.structure.profile import Pair, Profile

_LARGER = "Use fewer bars or a larger column."
_SPACING = Rule(
    "tie-spacing", "25.7.2.1", "length", "Ties are {demand} apart, and may be {capacity}.", "Put them closer."
)
_END = Rule(
    "tie-end",
    "10.7.6.2",
    "length",
    "An end tie is {demand} from the floor or soffit, and may be {capacity}.",
    "Add a tie.",
)
_JOINT = Rule(
    "joint-ties", "15.3.1.4", "length", "Ties in the joint are {demand} apart, and may be {capacity}.", "Add ties."
)
_SIZE = Rule("tie-size", "25.7.2.2", "length", "Ties must be {demand} thick, and are {capacity}.", "Use a larger tie.")
_HELD = Rule(
    "tie-support",
    "25.7.2.3",
    "length",
    "A bar is {demand} clear of one held by a tie, and may be {capacity}.",
    "Add a cross-tie.",
)
_ALTERNATE = Rule(
    "tie-alternate",
    "25.7.2.3",
    "number",
    "{demand} bars in a row are not held by a tie; {capacity} may be.",
    "Add a cross-tie.",
)
_CLEAR = Rule("bar-spacing", "25.2.3", "length", "Bars need {demand} between them, and have {capacity}.", _LARGER)
_LAP = Rule("lap", "10.7.5.2", "length", "A lap must be {demand}, and is {capacity}.", "Lengthen the lap.")
_APART = Rule(
    "lap-gap",
    "25.5.1.3",
    "length",
    "Lapped bars are {demand} apart, and may be {capacity}.",
    "Change the size by less.",
)
_SLOPE = Rule("crank-slope", "10.7.4.1", "number", "A crank slopes at {demand}, and may at {capacity}.", "Lengthen it.")
_ROOM = Rule(
    "lap-room",
    "10.7.4.1",
    "length",
    "The lap and crank take {demand}, and the column is {capacity} high.",
    "Use smaller bars.",
)
_THRUST = Rule(
    "crank-ties",
    "10.7.6.4",
    "number",
    "The crank needs {demand} ties, and has {capacity}.",
    "Use larger ties or smaller bars.",
)
_BURIED = Rule(
    "buried-cover",
    "20.5.1.3.1",
    "length",
    "In the ground, the vertical bars need a cover of {demand}, and have {capacity}.",
    "Give a greater cover.",
)


def hoop_levels(ties: Sequence[BarSet]) -> list[float]:
    return sorted(bars.path[0][2] + offset[2] for bars in ties if len(bars.path) > 4 for offset in bars.offsets)


def tie_gap(storey: Storey, ties: Sequence[BarSet]) -> float:
    """Under the soffit; or, in a stub that has no ties there, up to the first in its joint."""
    every = hoop_levels(ties)
    if not (levels := [z for z in every if z < storey.soffit]) and every:
        return abs(every[0] - storey.floor) or storey.joint
    return max((b - a for a, b in pairwise(levels)), default=storey.soffit - storey.floor)


def legs(ties: Sequence[BarSet], axis: int) -> int:
    """That resist the shear from bending about an axis."""
    crossing = (bars for bars in ties if len(bars.path) == 4 and abs(bars.path[1][axis] - bars.path[2][axis]) < 1)
    return 2 + len({round(bars.path[1][axis]) for bars in crossing})


def are_held(ties: Sequence[BarSet], places: Sequence[Pair]) -> list[bool]:
    """For the bar at each place, whether it lies in a bend of a hoop or a cross-tie."""
    centres = [
        ((bend.start[0] + bend.inward[0] * bend.radius, bend.start[1] + bend.inward[1] * bend.radius), bend.radius)
        for tie in ties
        for bend in tie.bends
    ]
    return [any(math.dist(at, centre) <= radius for centre, radius in centres) for at in places]


def _support(stack: Stack, ties: Sequence[BarSet], bars: Sequence[Upright], z: float, where: str) -> Iterator[Check]:
    ring = sorted(bars, key=lambda bar: math.atan2(*bar.at(z)))
    held = are_held(ties, [bar.at(z) for bar in ring])
    gaps, row = [0.0], 0
    for i, bar in enumerate(ring):
        if not held[i]:
            others = [ring[j % len(ring)] for j in range(i + 1, i + len(ring)) if held[j % len(ring)]]
            beside = [*others[:1], *others[-1:]]
            gaps += [math.dist(bar.at(z), one.at(z)) - bar.size.radius - one.size.radius for one in beside]
            row = max(row, 1 + (not held[i - 1]))
    m = stack.materials
    yield _HELD.check(m.units, where, max(gaps), placing.unsupported_bar_distance(m.code))
    yield _ALTERNATE.check(m.units, where, row, 1)


def _buried_cover(stack: Stack, storey: Storey, profile: Profile, bars: Sequence[Upright]) -> Iterator[Check]:
    m = stack.materials
    for bar, z in product(bars, (storey.floor, 0.0)):
        cover = profile.inside(bar.at(z)) - bar.size.radius
        yield _BURIED.check(m.units, "base", column.buried_cover(m, bar.size), cover)


def detail_checks(
    stack: Stack, storey: Storey, profile: Profile, ties: Sequence[BarSet], bars: Sequence[Upright],
    starters: Sequence[Upright],
) -> Iterator[Check]:  # fmt: skip
    m, units, where, z = stack.materials, stack.materials.units, "column", storey.soffit
    sizes, tie, levels = [bar.size for bar in bars], min(one.size for one in ties), hoop_levels(ties)
    allowed, pitch = placing.tie_spacing(min(sizes), tie, min(profile.sides)), least_pitch(bars, z)
    yield _SPACING.check(units, where, tie_gap(storey, ties), allowed)
    last = max((level for level in levels if level < z), default=storey.floor)
    if not storey.is_stub or z - storey.floor > allowed / 2 or levels[0] < z:
        yield _END.check(units, where, max(levels[0] - storey.floor, z - last), allowed / 2)
    if storey.joint and stack.bars_end is not None:
        ends = max(bar.top + bar.size.radius for bar in bars) if storey.has_hoops else storey.top
        through = [z, *(level for level in levels if level >= z), max(z, min(storey.top - stack.bars_end, ends))]
        Av = [legs(ties, axis) * tie.area for axis in (0, 1)]
        widest = column.joint_tie_spacing(m, profile.sides, Av, storey.shallowest_beam)
        rule = _JOINT if m.code.since_2019 else replace(_JOINT, clause="15.4.2")
        yield rule.check(units, "joint", max(b - a for a, b in pairwise(through)), widest)
    if stack.buried and storey.floor < 0:
        yield from _buried_cover(stack, storey, profile, [*bars, *starters])
    yield _SIZE.check(units, where, placing.least_tie_diameter(max(sizes)), tie.diameter)
    clear = min(pitch, least_pitch(bars, storey.floor)) - max(sizes).diameter
    yield _CLEAR.check(units, where, column.clear_spacing(m, max(sizes)), clear)
    if not profile.round:
        yield from _support(stack, ties, bars, z, where)
    for bar in (bar for bar in bars if bar not in starters):
        gaps = [(math.dist(one.at(storey.floor), bar.at(storey.floor)), one) for one in starters]
        gap, starter = min(gaps, key=lambda item: item[0], default=(0.0, None))
        lap = starter.top - bar.bottom if starter else 0.0
        size = max(bar.size, starter.size) if starter else bar.size
        yield _LAP.check(units, "lap", column.lap(m, size, stack.cover + tie.diameter, pitch), lap)
        yield _APART.check(units, "lap", gap, min(lap / 5, m.code.length(6, 150)))
        for a, b in pairwise(bar.shaft.tolist()):
            if (aside := math.dist(a[:2], b[:2])) > 0.1:
                yield _SLOPE.check(units, "lap", aside / (b[2] - a[2]), 1 / placing.CRANK_SLOPE)
                yield _ROOM.check(units, "lap", b[2] - storey.floor, z - storey.floor)
                near = sum(abs(level - b[2]) <= m.code.length(6, 150) + 1e-6 for level in levels)
                yield _THRUST.check(units, "lap", column.ties_at_crank(m, bar.size, tie), near)
