"""A deck's bars as level pieces, with as much steel at each place as is developed there, and the strength of that."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from rcdraft.aci318 import anchorage, flexure, placing
from rcdraft.aci318.code import Materials
from rcdraft.cage.model import Array, BarSet
from rcdraft.members.flat.problem.deck import Deck
from rcdraft.members.flat.problem.strips import Sections
from rcdraft.rebar import BarSize
from rcdraft.structure.line import Face
from rcdraft.structure.opening import Stretch

MESH, STRIP, ADDED, INTEGRITY, TRIMMER = "mesh", "strip", "added", "integrity", "trimmer"  # the rules of its sets
RIB, IN_SPAN, SOLID, TOPPING = "rib", "rib span", "solid part", "topping"  # those of a waffle
_WIDEST_HOOKS = 200.0
_AT_THE_EDGE = 30.0  # past the cover: what rounding a bar's length may leave


class Piece(NamedTuple):
    """The level part of one bar, or of bars that are lapped end to end. It serves the width `spread`."""

    across: float
    ends: Stretch
    hooked: tuple[bool, bool]
    z: float
    size: BarSize
    spread: float = 0.0
    rule: str = ""


def main_leg(bars: BarSet) -> tuple[int, int]:
    """The index of the longest leg of a slab's bar, and the axis along which it runs."""
    legs = np.abs(np.diff(np.array(bars.path), axis=0))
    index, axis = np.unravel_index(legs[:, :2].argmax(), (len(legs), 2))
    return int(index), int(axis)


def face_of(deck: Deck, bars: BarSet) -> Face | None:
    """None for what is not one of its level bars."""
    if bars.role not in ("top", "bottom", "trimmer"):
        return None
    return "top" if bars.path[main_leg(bars)[0]][2] > -deck.h / 2 else "bottom"


def pieces_of(bars: BarSet) -> Iterator[Piece]:
    leg, axis = main_leg(bars)
    (start, first), (end, last) = sorted((bars.path[i][axis], 0 < i < len(bars.path) - 1) for i in (leg, leg + 1))
    start, end, point = start - first * bars.size.radius, end + last * bars.size.radius, bars.path[leg]
    for offset in bars.offsets:
        across, ends = point[1 - axis] + offset[1 - axis], (start + offset[axis], end + offset[axis])
        yield Piece(across, ends, (first, last), point[2] + offset[2], bars.size, bars.spacing or 0.0, bars.rules[0])


def is_top_cast(deck: Deck, face: Face) -> bool:
    below = deck.h + max(map(deck.drop_depth, deck.drops), default=0.0) - deck.cover
    return face == "top" and anchorage.is_top_cast(deck.materials.code, below)


@lru_cache(maxsize=4096)
def anchorages(m: Materials, size: BarSize, top_cast: bool, cover: float, pitch: float) -> tuple[float, float]:
    """Straight, and hooked, for bars at that pitch."""
    straight = anchorage.least_ld(m, size, top_cast, cover, pitch - size.diameter, False)
    return anchorage.at_least_minimum(m.code, straight), anchorage.ldh(m, size, pitch, 6 * size.diameter)


@dataclass(frozen=True, eq=False)
class Layer:
    """Pieces at one `face` that run along `axis`."""

    deck: Deck
    face: Face
    axis: int
    pieces: Sequence[Piece]

    def near(self, across: Stretch) -> Layer:
        """Those that could serve that width."""
        margin = self.deck.materials.code.length(10, 250)
        own = [one for one in self.pieces if across[0] - margin < one.across < across[1] + margin]
        return Layer(self.deck, self.face, self.axis, own)

    def _table(self, values: Iterable[object], width: int = 1) -> Array:
        return np.array(list(values), float).reshape(-1, width).T

    @cached_property
    def places(self) -> Array:
        return np.array([one.across for one in self.pieces])

    @cached_property
    def areas(self) -> Array:
        return np.array([one.size.area for one in self.pieces])

    @cached_property
    def ends(self) -> Array:
        """Shaped (2, pieces)."""
        return self._table((one.ends for one in self.pieces), 2)

    @cached_property
    def at_edges(self) -> NDArray[np.bool_]:
        """Whether each end stops only because the concrete does."""
        reach, found = self.deck.cover + _AT_THE_EDGE, []
        for one in self.pieces:
            # It may have been stopped beside an opening, to clear hooks that are larger than its own.
            lanes = ((one.across - room, one.across + room) for room in (self.keep_off(one.size), _WIDEST_HOOKS))
            runs = [run for lane in lanes for run in self.deck.footprint.runs(self.axis, lane)]
            found.append([one.hooked[s] or any(abs(run[s] - one.ends[s]) <= reach for run in runs) for s in (0, 1)])
        return self._table(found, 2) > 0

    def keep_off(self, size: BarSize) -> float:
        """From a side of the concrete to a bar along it, which must pass inside the bends of hooks."""
        return self.deck.cover + anchorage.bend_diameter(size) / 2 + 1.5 * size.diameter

    def _nearest(self, less: Array | float) -> Array:
        beside = (self.ends[0][:, None] < self.ends[1]) & (self.ends[0] < self.ends[1][:, None])
        np.fill_diagonal(beside, False)
        apart = np.abs(self.places[:, None] - self.places) - less
        return np.asarray(np.where(beside, apart, 1e3).min(axis=1, initial=1e3))

    @cached_property
    def pitches(self) -> Array:
        """From each to the nearest that lies beside it."""
        return self._nearest(0.0)

    @cached_property
    def gaps(self) -> Array:
        """The same, clear."""
        radii = np.array([one.size.radius for one in self.pieces])
        return self._nearest(radii[:, None] + radii)

    @cached_property
    def anchorages(self) -> Array:
        """What each end needs, shaped (2, pieces)."""
        deck, top_cast, found = self.deck, is_top_cast(self.deck, self.face), []
        for one, pitch in zip(self.pieces, self.pitches.tolist(), strict=True):
            lengths = anchorages(deck.materials, one.size, top_cast, deck.cover, min(pitch + 0.01, 200.0) // 1)
            found.append([lengths[hooked] for hooked in one.hooked])
        return self._table(found, 2)

    @cached_property
    def depth(self) -> float:
        """The least effective depth, in the slab itself."""
        depths = (-one.z if self.face == "bottom" else self.deck.h + one.z for one in self.pieces)
        return min(depths, default=self.deck.h - self.deck.cover)

    def crossing(self, at: Array) -> NDArray[np.bool_]:
        """Whether each piece passes each place, shaped (places, pieces)."""
        return np.asarray((self.ends[0] <= at[:, None]) & (at[:, None] <= self.ends[1]))

    def developed(self, at: Array) -> Array:
        """The share of each that can yield. A bar that stops in the span counts only if it runs on by 7.7.3.3."""
        past = np.array([at[:, None] - self.ends[0], self.ends[1] - at[:, None]])
        onward = np.array([placing.cutoff_extension(self.depth, one.size) for one in self.pieces])
        counts = self.at_edges[:, None] | (past >= onward - 1e-6)
        return np.asarray((past / self.anchorages[:, None] * counts).min(axis=0).clip(0, 1))

    def within(self, across: Stretch) -> Array:
        """The area of each that serves that width. A width that reaches the deck's edge has all that lies there."""
        low, high = self.deck.footprint.extent(1 - self.axis)
        across = across[0] - 1e4 * (across[0] <= low + 1), across[1] + 1e4 * (across[1] >= high - 1)
        half = np.array([max(one.spread, 1e-3) for one in self.pieces]) / 2
        return np.asarray(
            self.areas * ((self.places + half).clip(*across) - (self.places - half).clip(*across)) / half / 2
        )

    def area(self, across: Stretch, at: Array) -> Array:
        return np.asarray(self.developed(at) @ self.within(across))


def _choices(sections: Sections, face: Face, d: float) -> list[tuple[Array, Array]]:
    """The width in compression and the depth: of the slab, and under hogging of its drop."""
    plain = (sections.web if face == "top" else sections.width).clip(1.0), np.full(len(sections.width), d)
    has_drop = (sections.dropped > 0) & (face == "top")
    return [plain, (np.where(has_drop, sections.dropped, plain[0]), d + sections.deeper * has_drop)]


def needed_steel(m: Materials, sections: Sections, face: Face, d: float, Mu: Array) -> Array:
    """22.2. Past what the concrete can balance, that is all that is asked for."""
    found = []
    for b, depth in _choices(sections, face, d):
        block = depth - np.sqrt((depth**2 - 2 * Mu / (flexure.PHI_TENSION * 0.85 * m.fc * b)).clip(0))
        found.append(0.85 * m.fc * b * block / m.fy)
    return np.asarray(np.min(found, axis=0))


class Strengths(NamedTuple):
    phiMn: Array
    strain: Array
    b: Array
    d: Array


def strengths_of(m: Materials, sections: Sections, face: Face, d: float, area: Array) -> Strengths:
    """22.2, of the slab or of its drop, whichever is the stronger."""
    found = []
    for b, depth in _choices(sections, face, d):
        block = np.maximum(area, 1e-3) * m.fy / (0.85 * m.fc * b)
        strain = flexure.CRUSHING_STRAIN * (depth * flexure.beta1(m) / block - 1)
        found.append([(flexure.phi(m, strain) * area * m.fy * (depth - block / 2)).clip(0), strain, b, depth])
    return Strengths(*np.where(found[1][0] > found[0][0], found[1], found[0]))
