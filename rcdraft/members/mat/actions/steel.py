"""A mat's bars as they lie in its cage: in tracks, with as much steel at each place as is developed there."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from rcdraft.aci318 import anchorage, flexure
from rcdraft.cage.intervals import merged
from rcdraft.cage.model import Array, BarSet
from rcdraft.members.footing.checks.layers import direction
from rcdraft.members.mat.problem import Face, Layer, Mat
from rcdraft.rebar import BarSize


class Piece(NamedTuple):
    """The level part of one bar, or one leg of a U-bar. `hooked` tells of each of its `ends`."""

    across: float
    ends: tuple[float, float]
    hooked: tuple[bool, bool]
    z: float
    size: BarSize


def is_top_cast(mat: Mat, face: Face) -> bool:
    return face == "top" and anchorage.is_top_cast(mat.problem.materials.code, mat.h - mat.problem.cover)


def needed_steel(mat: Mat, Mu: Array, d: float) -> Array:
    """22.2, for each mm of width. Past what the concrete can balance, that is all that is asked for."""
    m = mat.problem.materials
    block = d - np.sqrt((d**2 - 2 * Mu / (flexure.PHI_TENSION * 0.85 * m.fc)).clip(0))
    return np.asarray(0.85 * m.fc * block / m.fy)


def _pieces(sets: Sequence[BarSet], layer: Layer) -> Iterator[Piece]:
    face, axis = layer
    for bars in (bars for bars in sets if bars.role in (face, "edge") and direction(bars) == axis):
        level = [i for i, (a, b) in enumerate(pairwise(bars.path)) if abs(a[2] - b[2]) < 1e-6]
        leg = (min if face == "bottom" else max)(level, key=lambda i: bars.path[i][2])
        ends = sorted((bars.path[i][axis], 0 < i < len(bars.path) - 1) for i in (leg, leg + 1))
        (start, first), (end, last) = ends
        start, end = start - first * bars.size.radius, end + last * bars.size.radius
        for offset in bars.offsets:
            across, along = bars.path[leg][1 - axis] + offset[1 - axis], (start + offset[axis], end + offset[axis])
            yield Piece(across, along, (first, last), bars.path[leg][2] + offset[2], bars.size)


@dataclass(frozen=True, eq=False)
class LaidSteel:
    """One layer of a mat's `sets` of bars."""

    mat: Mat
    sets: Sequence[BarSet]
    layer: Layer

    @cached_property
    def pieces(self) -> list[Piece]:
        return sorted(_pieces(self.sets, self.layer))

    @cached_property
    def tracks(self) -> list[list[Piece]]:
        """Bars that lie end to end, or that touch where they lap, each from its lower end on."""
        found: list[list[Piece]] = []
        for piece in self.pieces:
            if found and piece.across - found[-1][-1].across <= piece.size.radius + found[-1][-1].size.radius + 1:
                found[-1].append(piece)
            else:
                found.append([piece])
        return [sorted(track, key=lambda piece: sum(piece.ends)) for track in found]

    @cached_property
    def through(self) -> list[list[Piece]]:
        """The tracks that run from edge to edge without a break."""
        (low, high), found = self.mat.bar_ends(self.layer[1]), []
        for track in self.tracks:
            (start, end), *others = merged(piece.ends for piece in track)
            if start < low + 1 and end > high - 1 and not others:
                found.append(track)
        return found

    @cached_property
    def depth(self) -> float:
        """The least effective depth."""
        mat, face = self.mat, self.layer[0]
        return max(
            1.0, min((mat.top - one.z if face == "bottom" else one.z - mat.bottom for one in self.pieces), default=1)
        )

    def gaps(self) -> Iterator[tuple[float, BarSize]]:
        """The clear distance between bars of neighbouring tracks that lie side by side, with the larger bar."""
        for near, far in pairwise(self.tracks):
            for a, b in ((a, b) for a in near for b in far if a.ends[0] < b.ends[1] and b.ends[0] < a.ends[1]):
                yield b.across - a.across - a.size.radius - b.size.radius, max(a.size, b.size)

    def _anchorage(self, size: BarSize) -> tuple[float, float]:
        """Straight, and hooked."""
        m, cover = self.mat.problem.materials, self.mat.problem.cover
        clear = self._least_gap
        straight = anchorage.least_ld(m, size, is_top_cast(self.mat, self.layer[0]), cover, clear, False)
        hooked = anchorage.ldh(m, size, clear + size.diameter, 6 * size.diameter, tail_cover=cover)
        return anchorage.at_least_minimum(m.code, straight), hooked

    @cached_property
    def _least_gap(self) -> float:
        """Laps and bars that are moved past dowels are local, so the gap that counts is the usual one."""
        return float(np.percentile([gap for gap, _ in self.gaps()] or [0.0], 20))

    def developed(self, along: Array) -> Array:
        """The area of each track that can yield at each place, shaped (places, tracks)."""
        lengths = {size: self._anchorage(size) for size in {piece.size for piece in self.pieces}}
        pieces = [piece for track in self.tracks for piece in track]
        if not pieces:
            return np.zeros((len(along), 0))
        start, end = np.array([piece.ends for piece in pieces]).T
        first, last = np.array([[lengths[piece.size][hooked] for hooked in piece.hooked] for piece in pieces]).T
        shares = np.minimum((along[:, None] - start) / first, (end - along[:, None]) / last).clip(0, 1)
        areas, firsts = np.array([piece.size.area for piece in pieces]), np.cumsum([0, *map(len, self.tracks[:-1])])
        # A lap is no stronger than one bar.
        most = np.maximum.reduceat(areas * (shares > 0), firsts, axis=1)
        return np.asarray(np.minimum(np.add.reduceat(areas * shares, firsts, axis=1), most))

    def area(self, along: Array, windows: Array) -> Array:
        """For each mm of width, at each place and in each window. A bar serves half way to the next of the mesh."""
        (low, high), at = self.mat.plan[1 - self.layer[1]], np.array([track[0].across for track in self.tracks])
        mesh = [track[0].across for track in self.through]
        half = float(np.median(np.diff(mesh)) if mesh[1:] else high - low) / 2
        starts, ends = np.maximum(at - half, low), np.minimum(at + half, high)
        within = (np.minimum(windows[:, 1], ends[:, None]) - np.maximum(windows[:, 0], starts[:, None])).clip(0)
        return np.asarray(self.developed(along) @ (within / (ends - starts)[:, None]) / np.diff(windows).T)

    def area_in_strip(self, along: Array, band: tuple[float, float]) -> Array:
        """For its strength in shear. The mesh's own ends say nothing of the ratio of steel."""
        axis = self.layer[1]
        (low, high), inset = self.mat.plan[axis], min(2 * self.depth, self.mat.size[axis] / 2)
        return self.area(np.clip(along, low + inset, high - inset), np.array([band]))[:, 0]
