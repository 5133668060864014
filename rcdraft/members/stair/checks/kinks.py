"""The checks at a flight's kinks, where a bar in tension would straighten and burst its cover."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence

import numpy as np
import shapely

from rcdraft.checks import Check, Rule
from rcdraft.members.stair.checks.steel import MainSet
from rcdraft.members.stair.problem import Flight
from rcdraft.structure.line import SIDES, Face, inward

_RE_ENTRANT = Rule(
    "re-entrant-bend", "25.3", "length",
    "A bent bar pulls on the concrete inside its bend. That must be {demand} deep, and is {capacity}.",
    "Do not bend it round the corner: cross two bars there.",
)  # fmt: skip
_CROSSED = Rule(
    "crossed-bars", "25.4.2.1", "length",
    "The bars that cross at the kink must run on for {demand} beyond it, and run on for {capacity}.",
    "Use smaller bars, or make the landing longer or its support wider.",
)  # fmt: skip
_KINKS = {"bottom": "upper kink", "top": "lower kink"}


def bend_checks(flight: Flight, sets: Sequence[MainSet]) -> Iterator[Check]:
    for one in sets:
        for before, corner, after in zip(*(np.array(one.body)[start:] for start in range(3)), strict=False):
            pull = (after - corner) / math.dist(after, corner) - (corner - before) / math.dist(corner, before)
            ray = shapely.LineString([corner, corner + pull / np.linalg.norm(pull) * flight.waist])
            outside = ray.difference(flight.profile)
            depth = flight.waist if outside.is_empty else shapely.Point(corner).distance(outside)
            x = float(corner[0])
            yield _RE_ENTRANT.check(flight.stair.materials.units, flight.place(x), flight.waist / 2, depth, x)


def crossing_checks(flight: Flight, sets: Sequence[MainSet], face: Face) -> Iterator[Check]:
    """From each side a bar comes along that face, and passes the kink to be anchored beyond it."""
    if not (kink := flight.kink(face)):
        return
    m, surface, corner = flight.stair.materials, shapely.LineString(flight.face(face)), shapely.Point(kink)
    for side in SIDES:
        found, x = [], np.array([kink[0] - inward(side) * 2 * flight.stair.cover])
        for one in sets:
            there, _, points = one.at(x)
            layer = flight.stair.cover + one.bars.size.diameter
            if there[0] and surface.distance(points[0]) < layer and one.line.distance(corner) < 1.5 * layer:
                beyond = one.beyond(np.array(one.line.project(corner)), 1 - side)
                found.append((float(one.needs(1 - side).max()), float(beyond)))
        needed, has = max(found, key=lambda pair: pair[1] - pair[0], default=(m.code.length(12, 300), 0.0))
        yield _CROSSED.check(m.units, _KINKS[face], needed, has, kink[0])
