"""Close stirrups round the hooks that a finished cage turns out to rely on (25.4.3.4)."""

from __future__ import annotations

import math
from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace
from itertools import groupby

from rcdraft.analysis.envelope import Envelope
from rcdraft.cage.model import ROUND_HOOKS, BarSet, Cage, Placement
from rcdraft.members.beam.checks.hook_cover import ThinHook, needed_hooks
from rcdraft.members.beam.design.web import Web
from rcdraft.members.beam.detailing.stirrup_shapes import stirrup_at
from rcdraft.structure.line import SIDES, inward
from rcdraft.units import round_down


def _depths(web: Web, hooks: Collection[ThinHook]) -> tuple[float, list[float]] | None:
    """The widest even spacing that serves every hook and lets concrete pass, and each stirrup's depth from the end."""
    units = web.beam.materials.units
    step, smallest = units.pick(0.25, 5), min(hook.diameter for hook in hooks)
    outside, furthest = min(hook.depth for hook in hooks), max(hook.depth + hook.ldh for hook in hooks)
    spacing, closest = round_down(3 * smallest, step), web.stirrup.diameter + units.pick(1, 25)
    while spacing >= closest - 1e-6:
        first = round_down(outside + 2 * smallest, step)
        while first >= outside + web.stirrup.radius:
            depths = [first + spacing * n for n in range(math.ceil((furthest - first) / spacing - 1e-9))]
            if all(hook.first_stirrup(depths) <= 2 * hook.diameter for hook in hooks):
                return spacing, depths
            first -= step
        spacing -= step
    return None


def _at(bars: BarSet, places: Sequence[float]) -> BarSet:
    moved = bars.placed(Placement((places[0] - bars.path[0][0], 0.0, 0.0)))
    return replace(moved, offsets=tuple((place - places[0], 0.0, 0.0) for place in places))


def _confined(web: Web, sets: Sequence[BarSet], side: int, spacing: float, depths: list[float]) -> Iterator[BarSet]:
    """They take the place of the stirrups that stood there, and run on until the next is clear of them."""
    line, end, way = web.beam.line, web.beam.line.end(side), inward(side)
    stood = [way * (bars.path[0][0] + dx - end) for bars in sets if bars.role == "stirrup" for dx, _, _ in bars.offsets]
    while any(depths[-1] < depth < depths[-1] + spacing for depth in stood):
        depths.append(depths[-1] + spacing)
    for bars in sets:
        places = [x for dx, _, _ in bars.offsets if way * ((x := bars.path[0][0] + dx) - end) > depths[-1] + 1e-6]
        if bars.role != "stirrup" or len(places) == bars.count:
            yield bars
        elif places:
            yield _at(bars, places)
    for _, run in groupby(sorted(end + way * depth for depth in depths), line.support_at):
        first, *others = run
        offsets = tuple((x - first, 0.0, 0.0) for x in (first, *others))
        for bars in stirrup_at(web, first):
            yield replace(bars, offsets=offsets, rules=(ROUND_HOOKS, ""), spacing=spacing)


def with_hook_stirrups(web: Web, envelope: Envelope, cage: Cage) -> Cage:
    """The same cage if it needs none, or if its stirrups are given."""
    for side in SIDES if web.legs and not web.beam.problem.given.stirrups else ():
        if (hooks := needed_hooks(web.beam, envelope, cage, side)) and (found := _depths(web, hooks)):
            cage = replace(cage, bars=tuple(_confined(web, cage.bars, side, *found)))
    return cage
