"""A storey's section: where its bars stand, and which of them its ties hold."""

from __future__ import annotations

import math
from dataclasses import dataclass
from functools import cached_property
from itertools import combinations
from typing import Literal

from rcdraft.aci318 import anchorage
from rcdraft.cage.clearance import first_clear
from rcdraft.cage.intervals import merged
from rcdraft.rebar import BarSize
from rcdraft.structure.profile import Pair, Profile

Hooking = Literal["none", "corners", "all"]  # of the bars that stop in the joint
_BEAM_BAR = 16.0


@dataclass(frozen=True)
class Place:
    at: Pair
    inward: Pair
    size: BarSize
    corner: bool = False

    def moved(self, distance: float) -> Pair:
        return self.at[0] + self.inward[0] * distance, self.at[1] + self.inward[1] * distance


@dataclass(frozen=True)
class Layout:
    """`counts` are the bars on a face along x and along y; a round column has `counts[0]` in all.

    A storey too short to be `lapped` has no bars of its own: those from below run through it. In a seismic frame its
    hoops have an `end_spacing` too, and may have a cross-tie at every bar: then it `holds_all`.
    The inner two of a face's four bars may stand `astride` a beam's: that far from the middle, along x and along y.
    """

    profile: Profile
    cover: float
    corner: BarSize
    side: BarSize
    counts: tuple[int, int]
    tie: BarSize
    spacing: float = 0.0
    hooked: Hooking = "none"
    lapped: bool = True
    end_spacing: float = 0.0
    holds_all: bool = False
    astride: Pair = (0.0, 0.0)

    @property
    def at_ends(self) -> float:
        return self.end_spacing or self.spacing

    @property
    def _inside_ties(self) -> Pair:
        a, b = (side / 2 - self.cover - self.tie.diameter for side in self.profile.sides)
        return a, b

    @property
    def _corner_at(self) -> Pair:
        bend, r, (a, b) = anchorage.hoop_bend_diameter(self.tie) / 2, self.corner.radius, self._inside_ties
        seat = max(r, bend - (bend - r) * math.sqrt(0.5))
        return a - seat, b - seat

    def _inner(self, axis: int) -> list[float]:
        """Where the bars between the corners stand, along the faces that run along an axis."""
        if at := self.astride[axis]:
            return [-at, at]
        corner, count = self._corner_at[axis], self.counts[axis]
        return [corner * (2 * i / (count - 1) - 1) for i in range(1, count - 1)]

    @cached_property
    def places(self) -> tuple[Place, ...]:
        a, b = self._inside_ties
        if self.profile.round:
            # The ring is measured as chords, which fall this far inside it.
            radius = (a + self.tie.radius) * math.cos(math.radians(7.5)) - self.tie.radius - self.corner.radius
            turns = [2 * math.pi * (i + 0.5) / self.counts[0] for i in range(self.counts[0])]
            ways = [(math.cos(turn), math.sin(turn)) for turn in turns]
            return tuple(Place((radius * x, radius * y), (-x, -y), self.corner, True) for x, y in ways)
        (x, y), half = self._corner_at, math.sqrt(0.5)
        found = [Place((i * x, j * y), (-i * half, -j * half), self.corner, True) for i in (-1, 1) for j in (-1, 1)]
        for way in (-1, 1):
            along_x, along_y = way * (b - self.side.radius), way * (a - self.side.radius)
            found += [Place((at, along_x), (0, -way), self.side) for at in self._inner(0)]
            found += [Place((along_y, at), (-way, 0), self.side) for at in self._inner(1)]
        return tuple(found)

    @property
    def area(self) -> float:
        return sum(place.size.area for place in self.places)

    @property
    def largest(self) -> BarSize:
        return max(self.corner, self.side)

    @cached_property
    def pitch(self) -> float:
        return min(math.dist(a.at, b.at) for a, b in combinations(self.places, 2))

    def face_pitch(self, axis: int) -> float:
        return self.pitch if self.profile.round else 2 * abs(self._corner_at[axis]) / (self.counts[axis] - 1)

    def passages(self, axis: int, width: float, gap: float, offset: float = 0.0) -> int:
        """How many ordinary bars of a beam along an axis can pass between these, `gap` clear of each other.

        The beam's centre is `offset` from the column's, and its bars are symmetrical about it.
        """
        bars = [(place.at[1 - axis] - offset, place.size.radius) for place in self.places]
        taken = merged((way * at - r, way * at + r) for at, r in bars for way in (-1, 1))
        limit = min(width / 2 - self.cover - self.tie.diameter - 10, self.opening(axis) - offset)
        count, edge = 0, first_clear(-limit, _BEAM_BAR, taken)
        while edge + _BEAM_BAR <= limit:
            count, edge = count + 1, first_clear(edge + _BEAM_BAR + gap, _BEAM_BAR, taken)
        return count

    def opening(self, axis: int) -> float:
        """Half the clear width between its outermost bars, for a beam along an axis."""
        return max(place.at[1 - axis] - place.size.radius for place in self.places)

    def cross_ties(self, axis: int, reach: float) -> list[float]:
        """25.7.2.3: where cross-ties stand along the faces that run along an axis."""
        if self.profile.round:
            return []
        if self.astride[axis]:
            return self._inner(axis)
        count, pitch = self.counts[axis], self.face_pitch(axis)
        held = range(1, count - 1)
        if not self.holds_all and pitch - min(self.corner, self.side).diameter <= reach:
            held = range(2, count - 1, 2)
        return [pitch * (i - (count - 1) / 2) for i in held]
