"""The room between a beam's longitudinal bars, and its skin bars."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import pairwise, product

import numpy as np

from rcdraft.aci318 import anchorage, placing
from rcdraft.cage.model import SIDE_ROLES, Cage
from rcdraft.checks import Check, Rule
from rcdraft.members.flexural.checks.segments import chained, laps_of, segments_of
from rcdraft.members.flexural.checks.steel import Steel
from rcdraft.structure.line import FACES

_IN_A_LAYER = Rule(
    "clear-spacing", "25.2.1", "length",
    "Bars side by side need {demand} clear between them, and have {capacity}.",
    "Put fewer bars in a layer, or make the beam wider.",
)  # fmt: skip
_BETWEEN_LAYERS = Rule(
    "layer-spacing", "25.2.2", "length",
    "Layers need {demand} clear between them, and have {capacity}.",
    "Use one size of bar along the face, or fewer layers.",
)  # fmt: skip
_SKIN = Rule(
    "skin-bars", "9.7.2.3", "length",
    "Over the half of the depth in tension, bars on a side face are up to {demand} apart, and may be {capacity}.",
    "Add skin bars.",
)  # fmt: skip
_SKIN_LAP = Rule(
    "skin-lap", "25.5.2.1", "length",
    "A class B lap of the skin bars is {demand}, and they overlap by {capacity}.",
    "Lengthen the lap.",
)  # fmt: skip


def clear_spacing_checks(steel: Steel) -> Iterator[Check]:
    """Between every two bars that are not lapped to each other, wherever the section changes."""
    if not steel.segments:
        return
    segments = [segment for chain in steel.chains for segment in chain.segments]
    chain = np.array([index for index, chain in enumerate(steel.chains) for _ in chain.segments])
    breaks = np.unique(np.round([x for segment in segments for x in segment.xs], 1))
    x = (breaks[:-1] + breaks[1:]) / 2
    on, z = (
        np.array([segment.covers(x) for segment in segments]) > 0,
        np.array([segment.z_at(x) for segment in segments]),
    )
    y, radius = (
        np.array([segment.y_at(x) for segment in segments]),
        np.array([segment.size.radius for segment in segments]),
    )
    in_layer = np.array([placing.clear_spacing(steel.m, segment.size) for segment in segments])
    for index, at in enumerate(x.tolist()):
        here = np.flatnonzero(on[:, index])
        i, j = (here[k] for k in np.triu_indices(len(here), 1))
        dy, dz = np.abs(y[i, index] - y[j, index]), np.abs(z[i, index] - z[j, index])
        clear, apart = np.hypot(dy, dz) - radius[i] - radius[j] + 1e-3, chain[i] != chain[j]
        for rule, pairs, needed in (
            (_IN_A_LAYER, apart & (dy >= dz), np.maximum(in_layer[i], in_layer[j])),
            (_BETWEEN_LAYERS, apart & (dy < dz), np.full(len(i), placing.layer_gap(steel.m.code))),
        ):
            if pairs.any():
                worst = np.flatnonzero(pairs)[(clear - needed)[pairs].argmin()]
                yield rule.check(steel.m.units, steel.beam.line.place(at), needed[worst], max(0.0, clear[worst]), at)


def skin_checks(steel: Steel, cage: Cage) -> Iterator[Check]:
    beam, m = steel.beam, steel.m
    # A line of skin bars belongs to no face, so all are read as of one.
    skin = [segment for bars in cage.with_role(*SIDE_ROLES) for segment in segments_of(m.code, bars, np.inf)]
    for left, right in laps_of(chained(skin)) if cage.with_role("skin") else ():
        top_cast, cover = anchorage.is_top_cast(m.code, left.level), beam.b / 2 - abs(left.y) - left.size.radius
        ld = anchorage.least_ld(m, left.size, top_cast, cover, np.inf, stirrups=True)
        needed = anchorage.at_least_minimum(m.code, anchorage.CLASS_B * ld)
        yield _SKIN_LAP.check(m.units, beam.line.place(left.x[1]), needed, left.x[1] - right.x[0], left.x[1])
    if not placing.needs_skin_bars(m.code, beam.h):
        return
    cover = min((beam.b / 2 - abs(segment.y) - segment.size.radius for segment in skin), default=beam.problem.cover)
    limit = placing.crack_control_spacing(m, cover)
    ends = [x + step for segment in skin for x, step in zip(segment.x, (-1.0, 1.0), strict=True)]
    for span, face in product(beam.line.spans, FACES):
        low, high = span.faces[0] + steel.tip_zone, span.faces[1] - steel.tip_zone
        for x in sorted({*np.linspace(low, high, 9).tolist(), *(x for x in ends if low < x < high)}):
            if not steel.envelope.moment_at(face, x) or not (main := steel.present(face, x)):
                continue
            first = min(steel.from_face(face, segment) for segment in main)
            for sign in (-1, 1):
                here = (segment for segment in skin if segment.x[0] <= x <= segment.x[1] and segment.y * sign > 0)
                heights = sorted([first, *(steel.from_face(face, segment) for segment in here)])
                # The last bar serves the face for half a spacing beyond itself.
                gaps = [b - a for a, b in pairwise(heights) if a < beam.h / 2 - limit / 2]
                widest = max([*gaps, 2 * (beam.h / 2 - heights[-1]), 0.0])
                yield _SKIN.check(m.units, span.name, widest, limit, x)
