"""A deck's column strips and middle strips (8.4.1.5, 8.4.1.6), and the supports along each."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise
from statistics import median_high
from typing import Literal, NamedTuple

import numpy as np

from rcdraft.aci318.flat_slabs import COUNTED_DROP
from rcdraft.cage.model import Array
from rcdraft.members.flat.problem.deck import Deck
from rcdraft.members.flat.problem.domes import domes_of
from rcdraft.structure.grid import Node, edges_at, node_on
from rcdraft.structure.line import SIDES, inward
from rcdraft.structure.opening import Stretch

_NARROWEST = 400.0  # half a middle strip that would be narrower is left to the column strip


class Hold(NamedTuple):
    """A support that a strip passes over, or beside."""

    node: Node
    faces: Stretch

    @property
    def middle(self) -> float:
        return sum(self.faces) / 2


@dataclass(frozen=True)
class Strip:
    """Along `axis`: the column strip on a grid `line`, or the half of a middle strip that lies on one `side` of it."""

    axis: int
    line: int
    label: str
    across: Stretch
    holds: tuple[Hold, ...]
    side: int | None = None

    @property
    def kind(self) -> Literal["column", "middle"]:
        return "column" if self.side is None else "middle"

    @property
    def name(self) -> str:
        return f"{self.label} {'xy'[self.axis]} {self.kind}"

    def clear_span(self, number: int) -> float:
        """The longer of those beside one of its supports."""
        near = self.holds[max(0, number - 1) : number + 2]
        return max((b.faces[0] - a.faces[1] for a, b in pairwise(near)), default=0.0)

    def place(self, at: float, is_hogging: bool) -> str:
        middles = np.array([hold.middle for hold in self.holds])
        if is_hogging and self.holds:
            return f"{self.name} support {np.abs(middles - at).argmin() + 1}"
        return f"{self.name} span {min(max(int(np.searchsorted(middles, at)), 1), max(1, len(middles) - 1))}"


def support_lines(deck: Deck, axis: int) -> list[int]:
    """Those that cross `axis`."""
    held = (edge for edge in (*deck.floor.beams, *deck.floor.walls) if deck.is_in_the_slab(edge))
    return sorted({*(node[axis] for node in deck.columns), *(edge.line for edge in held if edge.axis != axis)})


def _faces(deck: Deck, node: Node, axis: int, side: int | None) -> Stretch | None:
    at, crossing = deck.floor.grid.point(node)[axis], edges_at(node, 1 - axis)
    held = [e for e in (crossing if side is None else [crossing[side]]) if deck.is_held(e) and deck.is_in_the_slab(e)]
    if node in deck.columns and (side is None or not held):
        return deck.bearing(node)[axis]
    if held := held or [edge for edge in crossing if edge in deck.floor.walls]:
        low, high = (at - inward(face) * min(deck.sized.reach(edge, face) for edge in held) for face in SIDES)
        return low, high
    ends_a_wall = sum(edge in deck.floor.walls for edge in edges_at(node, axis)) == 1
    return (at, at) if ends_a_wall and deck.is_bare(node, axis) else None


def _holds(deck: Deck, axis: int, line: int, side: int | None) -> Iterator[Hold]:
    for along in range(len(deck.floor.grid.lines[axis])):
        node = node_on(axis, line, along)
        if deck.panels_at(node) and (faces := _faces(deck, node, axis, side)):
            yield Hold(node, faces)


def strips_of(deck: Deck, axis: int) -> list[Strip]:
    """From the low edge to the high one. A column strip has one width throughout, which is that of the usual span."""
    grid, lines, edges = deck.floor.grid, support_lines(deck, 1 - axis), deck.footprint.extent(1 - axis)
    places, crossing = (
        [grid.lines[1 - axis][n] for n in lines],
        [grid.lines[axis][n] for n in support_lines(deck, axis)],
    )
    l1 = median_high([b - a for a, b in pairwise(crossing)] or [float(np.ptp(deck.footprint.extent(axis)))])
    limits, found = [edges[0], *((a + b) / 2 for a, b in pairwise(places)), edges[1]], []
    for index, (line, at) in enumerate(zip(lines, places, strict=True)):
        ends, frame = [], limits[index : index + 2]
        for side in SIDES:
            is_outer = frame[side] == edges[side]
            room, l2 = abs(frame[side] - at), 2 * abs(frame[side ^ is_outer] - at)
            reach = min(l1, l2) / 4
            ends.append(at - inward(side) * reach if room - reach >= _NARROWEST else frame[side])
        parts = ((frame[0], ends[0]), 0), ((ends[0], ends[1]), None), ((ends[1], frame[1]), 1)
        found += [
            Strip(axis, line, grid.label(1 - axis, line), across, tuple(_holds(deck, axis, line, side)), side)
            for across, side in parts
            if across[1] - across[0] > 1.0
        ]
    return found


def whole_strips(strips: Sequence[Strip]) -> list[tuple[Strip, ...]]:
    """With the two halves of each middle strip together, as their bars are laid."""
    found: list[tuple[Strip, ...]] = []
    for strip in strips:
        found.append((*found.pop(), strip) if strip.side == 0 and found and found[-1][-1].side == 1 else (strip,))
    return found


class Sections(NamedTuple):
    """A width of deck at places along it. `gross` is its area. Over `dropped` of its `width` it counts as `deeper`.

    `web` is its width at the soffit, which in a waffle is that of the ribs.
    """

    width: Array
    gross: Array
    dropped: Array
    deeper: Array
    web: Array


def sections_of(deck: Deck, axis: int, across: Stretch, at: Array) -> Sections:
    width = deck.footprint.widths(axis, across, at)
    gross, dropped, deeper = width * deck.h, np.zeros(len(at)), np.zeros(len(at))
    web = width
    if domes := domes_of(deck):
        web = domes.webs(axis, across, at)
        gross = gross - (width - web) * domes.depth
    for node, (area, depth) in deck.drops.items():
        part = max(area[1 - axis][0], across[0]), min(area[1 - axis][1], across[1])
        if part[1] > part[0] and node in deck.full_drops:
            own = deck.footprint.widths(axis, part, at) * ((at > area[axis][0]) & (at < area[axis][1]))
            low, high = deck.bearing(node)[axis]
            reach = np.where(at < (low + high) / 2, low - area[axis][0], area[axis][1] - high)
            gross, dropped = gross + own * depth, dropped + own
            deeper = np.where(own > 0, np.minimum(depth, COUNTED_DROP * reach).clip(0), deeper)
    return Sections(width, gross, dropped, deeper, web)
