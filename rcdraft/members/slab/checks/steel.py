"""A band's bars read as the steel of one beam, so that the beam's checks serve it."""

from __future__ import annotations

import math
from dataclasses import replace

import numpy as np

from rcdraft.aci318 import anchorage
from rcdraft.analysis.envelope import Envelope
from rcdraft.cage.layers import at_positions, flat_hook_width
from rcdraft.cage.model import ORIGIN, Array, BarSet, Cage
from rcdraft.members.flexural.checks.segments import Segment, segments_of
from rcdraft.members.flexural.checks.steel import Steel
from rcdraft.members.slab.problem.strip import Strip
from rcdraft.structure.line import Face
from rcdraft.units import UNIT_WIDTH

_NONE = 1e-9  # of a bar: a rib that has none still has a depth to them
_APART = 200.0  # further apart than lapped bars can be


def places_of(bars: BarSet, axis: int) -> Array:
    return np.sort(min(point[axis] for point in bars.path) + np.array(bars.offsets)[:, axis])


def pitch_of(places: Array, width: float) -> float:
    """The mean spacing; more if the bars do not fill the width."""
    mean = float(np.diff(places).mean()) if len(places) > 1 else 0.0
    return max(mean, width / (len(places) + 0.5))


def _standing_for(strip: Strip, bars: BarSet, position: int) -> BarSet:
    """One bar with the area that the set has in 1000 mm, or in its weakest rib."""
    ys = places_of(bars, 1)
    if strip.ribs:
        count = float(min((np.abs(ys - rib) <= strip.b / 2).sum() for rib in strip.rib_centres)) or _NONE
    else:
        count = UNIT_WIDTH / pitch_of(
            ys, strip.width - 2 * strip.cover - 3 * bars.size.diameter - flat_hook_width(bars)
        )
    path = at_positions(bars, [position * _APART]).path
    return replace(bars, size=replace(bars.size, area=bars.size.area * count), path=path, offsets=(ORIGIN,))


class StripSteel(Steel):
    def __init__(self, strip: Strip, envelope: Envelope, cage: Cage) -> None:
        self.strip, self.sets = strip, cage.with_role("bottom", "top", "bent")
        # Only straight bars of one face can be lapped into a chain: those that lie in line, or span after span.
        positions = [n + 1 if self._is_alternate(bars) else 0 for n, bars in enumerate(self.sets)]
        if strip.ribs:
            positions = [int(self._is_second_in_rib(bars)) for bars in self.sets]
        single = [_standing_for(strip, bars, position) for bars, position in zip(self.sets, positions, strict=True)]
        super().__init__(strip, envelope, Cage(bars=tuple(single)))
        owners = [
            b for b, one in zip(self.sets, single, strict=True) for _ in segments_of(self.m.code, one, strip.h / 2)
        ]
        self.set_of = dict(zip(self.segments, owners, strict=True))

    def _is_second_in_rib(self, bars: BarSet) -> bool:
        """Of bottom bars that lie beside those of another set, further off than a lap would."""
        first = min(places_of(other, 1)[0] for other in self.sets if other.role == bars.role)
        return bars.role == "bottom" and bool(places_of(bars, 1)[0] - first > 1.5 * bars.size.diameter)

    def _is_alternate(self, bars: BarSet) -> bool:
        """Bent, or lying between other bottom bars for most of a span."""
        if bars.role != "bottom":
            return bars.role == "bent"
        middles = [s.middle for s in self.strip.line.spans if bars.line[:, 0].min() < s.middle < bars.line[:, 0].max()]
        earlier = [other for other in self.sets[: self.sets.index(bars)] if other.role == "bottom"]
        return bool(self.strip.options.bent and middles) and all(
            any(other.line[:, 0].min() < x < other.line[:, 0].max() for other in earlier) for x in middles
        )

    def across(self, face: Face, x: float) -> Array:
        """The y of every bar of the face at x."""
        return np.sort(np.concatenate([[], *(places_of(self.set_of[segment], 1) for segment in self.present(face, x))]))

    def _spacing(self, segment: Segment) -> float:
        return float(np.diff(places_of(self.set_of[segment], 1)).min(initial=math.inf))

    def bare_ld(self, segment: Segment) -> float:
        if segment not in self._ld:
            r = segment.size.radius
            cover = min(
                segment.level - r, self.strip.h - segment.level - r, self.strip.cover if self.strip.ribs else math.inf
            )
            top_cast = anchorage.is_top_cast(self.m.code, segment.level - r)
            self._ld[segment] = anchorage.least_ld(
                self.m, segment.size, top_cast, cover, self._spacing(segment) - 2 * r, False
            )
        return self._ld[segment]

    def anchorage_length(self, segment: Segment, side: int) -> float:
        """Upright hooks stand in concrete that runs on along the support, so their side cover is ample."""
        if not segment.hooks[side]:
            return self.ld(segment)
        bars = self.set_of[segment]
        tail, corner = bars.path[::-1][:2] if side else bars.path[:2]
        side_cover = (
            math.inf
            if abs(tail[2] - segment.level) > 1
            else self.from_face(segment.face, segment) - segment.size.radius
        )
        # A 180° hook's tail turns back into the concrete.
        tail_cover = math.inf if abs(tail[0] - corner[0]) > 1e-6 else 0.0
        hooked = anchorage.ldh(self.m, segment.size, self._spacing(segment), side_cover, tail_cover=tail_cover)
        return min(self.ld(segment), hooked)
