"""The stirrups of a strip's ribs and the bars of its cross ribs, read from its cage."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise

import numpy as np

from rcdraft.aci318 import anchorage, shear
from rcdraft.cage.contact import clashes
from rcdraft.cage.model import Array, BarSet, Cage
from rcdraft.checks import Check, Rule
from rcdraft.members.common import fixing
from rcdraft.members.flexural.checks.shear_strength import SpanShear
from rcdraft.members.slab.problem.ribs import needs_bars_in_hooks, strength_with_stirrups
from rcdraft.members.slab.problem.strip import Strip
from rcdraft.structure.line import Span

_LEAST = Rule(
    "least-stirrups", "9.6.3.4", "length",
    "Stirrups are {demand} apart, and give the least area only up to {capacity}.", "Use closer or larger stirrups.",
)  # fmt: skip
_ALONG = Rule(
    "stirrup-spacing", "9.7.6.2.2", "length",
    "Stirrups are {demand} apart, and may be {capacity}.", "Use closer stirrups.",
)  # fmt: skip
_ANCHORED = Rule(
    "stirrup-anchorage", "25.7.1.3", "number",
    "A rib's stirrup needs a standard hook at the main bars at {demand} ends, and has one at {capacity}.",
    "Hook each end round a bar. Wider or deeper ribs, or smaller bars, leave more room.",
)  # fmt: skip


def _in_rib(strip: Strip, bars: BarSet, rib: float) -> BarSet:
    y = bars.path[0][1]
    return replace(bars, offsets=tuple(o for o in bars.offsets if abs(y + o[1] - rib) <= strip.b / 2))


def _stations(sets: list[BarSet]) -> Array:
    return np.sort([bars.path[0][0] + offset[0] for bars in sets for offset in bars.offsets])


def _spacing_at(places: Array, span: Span, x: Array, cover: float) -> Array:
    """A support stands for a stirrup as far behind its face as the first is before it."""
    places = places[(places >= span.faces[0]) & (places <= span.faces[1])]
    if not len(places):
        return np.full(len(x), np.inf)
    first, last = (2 * abs(at - face) for at, face in zip(places[[0, -1]], span.faces, strict=True))
    gaps = np.concatenate([[first], np.diff(places), [last]]).clip(min=cover)
    return np.asarray(gaps[np.searchsorted(places, x)])


def with_stirrups(strip: Strip, cage: Cage, bare: SpanShear, x: Array) -> SpanShear:
    """At each station `x`, what the stirrups of the weakest rib add. Those over d apart cross no crack."""
    if not (sets := cage.with_role("stirrup")):
        return bare
    places = {tuple(_stations([_in_rib(strip, bars, rib) for bars in sets])) for rib in strip.rib_centres}
    spacing = np.max([_spacing_at(np.array(own), bare.span, x, strip.cover) for own in places], axis=0)
    Av, counted = min(bars.size.area for bars in sets), (spacing <= bare.d) & (bare.Vu > bare.phiVc)
    phiVc, phiVn = np.array([strength_with_stirrups(strip, Av, s, bare.d) for s in spacing]).T
    counted &= phiVn > bare.phiVn
    return replace(
        bare,
        spacing=np.where(counted, spacing, np.inf),
        Av=Av * counted,
        phiVc=np.where(counted, phiVc, bare.phiVc),
        phiVn=np.where(counted, phiVn, bare.phiVn),
    )


def spacing_checks(strip: Strip, found: SpanShear) -> Iterator[Check]:
    """Wherever the rib counts on its stirrups."""
    m, at = strip.materials, np.flatnonzero(found.Av)
    along, _ = shear.stirrup_spacing_limits(m, strip.b, found.d, found.Vu)
    for rule, limit in ((_ALONG, along), (_LEAST, found.Av / shear.least_stirrups(m, strip.b))) if len(at) else ():
        worst = at[(found.spacing[at] / limit[at]).argmax()]
        yield rule.check(m.units, found.span.name, found.spacing[worst], limit[worst], found.bounds[worst])


def _is_anchored(strip: Strip, stirrup: BarSet, end: int, main: list[BarSet], x: float) -> bool:
    """A standard 180° hook that reaches the level of the main bars and, unless in a joist, goes round one."""
    tip, back, leg = stirrup.path[:: 1 - 2 * end][:3]
    radius, up = abs(back[1] - leg[1]) / 2, 1 if back[2] > strip.h / 2 else -1
    extension = anchorage.hook_extension(strip.materials.code, stirrup.size, 180)
    if not radius + extension - 1e-6 <= up * (back[2] - tip[2]) < float(np.ptp(stirrup.line[:, 2])) - 1:
        return False
    own = [bars for bars in main if bars.role == ("top" if up > 0 else "bottom")]
    legs = [(a, b, bars) for bars in own for a, b in pairwise(bars.path) if abs(a[2] - b[2]) < 1e-6]
    outermost = max((up * a[2] for a, _, _ in legs), default=math.inf)
    if up * back[2] < outermost:
        return False
    y = (back[1] + leg[1]) / 2 + stirrup.offsets[0][1]
    return not needs_bars_in_hooks(strip, stirrup.size) or any(
        min(a[0], b[0]) <= x <= max(a[0], b[0]) and abs(a[1] + dy - y) < radius and abs(a[2] - back[2]) < 3 * radius
        for a, b, bars in legs
        for _, dy, _ in bars.offsets
    )


def anchorage_checks(strip: Strip, cage: Cage) -> Iterator[Check]:
    """In the first rib, with the room that its bars leave for them: the others are copies of it."""
    if not cage.with_role("stirrup"):
        return
    units, rib = strip.materials.units, strip.rib_centres[0]
    stirrups, main = (
        [own for bars in cage.with_role(*roles) if (own := _in_rib(strip, bars, rib)).offsets]
        for roles in (("stirrup",), ("bottom", "top"))
    )
    for bars in stirrups:
        ends, x = min(
            (sum(len(bars.path) > 3 and _is_anchored(strip, bars, end, main, x) for end in (0, 1)), x)
            for x in _stations([bars]).tolist()
        )
        yield _ANCHORED.check(units, strip.line.place(x), 2, ends, x)
    for clash in clashes([*stirrups, *main], fixing.CHORD_ERROR):
        yield fixing.CLASH.check(units, strip.line.place(clash.at[0]), clash.depth, fixing.CHORD_ERROR, clash.at[0])
