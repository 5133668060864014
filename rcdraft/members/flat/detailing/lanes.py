"""Room for a deck's bars: between the bars that are there already, past the columns' bars, and within the concrete."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Hashable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import product

import numpy as np
import shapely

from rcdraft.aci318 import placing
from rcdraft.cage.intervals import merged
from rcdraft.members.flat.design import Choice
from rcdraft.members.flat.detailing.shapes import keep_off, sideways, top_hook
from rcdraft.members.flat.steel import IN_SPAN, INTEGRITY, RIB, Layer, Piece
from rcdraft.rebar import BarSize
from rcdraft.structure.grid import AXES
from rcdraft.structure.line import SIDES, Face
from rcdraft.structure.opening import Stretch
from rcdraft.units import round_down, round_up

Obstacle = tuple[float, float, float]  # an upright bar's x, y and radius
EVERYWHERE = (-1e8, 1e8)
_SHORTEST = 450.0
_WORTH_STOPPING = 300.0  # a bar that would stop nearer than this to the edge runs on to it
_HOOK_ZONE = 300.0


@dataclass(frozen=True)
class Group:
    """Bars that are called out together. They run over `along`, as far as there is concrete. `key` tells them apart."""

    face: Face
    axis: int
    rule: str
    size: BarSize
    along: Stretch
    key: Hashable = None
    spacing: float = 0.0
    hooked: bool = False


class Lanes:
    def __init__(self, choice: Choice, uprights: Sequence[Obstacle]) -> None:
        self.choice, self.deck, self.uprights = choice, choice.deck, uprights
        self.groups: dict[Group, list[Piece]] = defaultdict(list)
        self._layers: dict[tuple[Face, int], list[Piece]] = defaultdict(list)

    @cached_property
    def _corners(self) -> list[tuple[int, float, float, int]]:
        """The inner ones, for each axis: the place along it and across it, and the side on which bars can pass."""
        widths, found = self.deck.footprint.widths, []
        for point, axis, side in product(shapely.get_coordinates(self.deck.concrete).tolist(), AXES, SIDES):
            along, across = point[axis], point[1 - axis]
            if widths(axis, (across - 1 + side, across + side), np.array([along - 1, along + 1])).min() > 0.5:
                found.append((axis, along, across, side))
        return found

    def layer(self, face: Face, axis: int) -> Layer:
        return Layer(self.deck, face, axis, self._layers[face, axis])

    def margins(self, group: Group) -> tuple[float, float]:
        """From a bar to a side of the concrete, below and above it. Laps and leaning hooks lie on its higher side."""
        lean = sideways(top_hook(self.choice, group.axis, group.size)) if group.face == "top" else 0.0
        least = keep_off(self.choice)
        return least, least + max(lean, group.size.diameter)

    def pieces(self, group: Group, across: float) -> Iterator[Piece]:
        deck, (below, above), step = self.deck, self.margins(group), self.deck.practice.rounding.bar_length
        z, hooks = self.choice.level(group.face, group.axis, group.size), group.hooked or group.face == "top"
        for start, end in deck.footprint.runs(group.axis, (across - below, across + above)):
            stops = group.along[0] < start + _WORTH_STOPPING, group.along[1] > end - _WORTH_STOPPING
            low, high = (
                start + deck.cover if stops[0] else group.along[0],
                end - deck.cover if stops[1] else group.along[1],
            )
            if min(high, group.along[1]) - max(low, group.along[0]) < _SHORTEST:
                continue
            spare = high - low - (round_down if all(stops) else round_up)(high - low, step)
            at_low = 0.5 if all(stops) else float(stops[1])
            ends = round(low + spare * at_low, 3), round(high - spare * (1 - at_low), 3)
            hooked = stops[0] and hooks, stops[1] and hooks
            yield Piece(round(across, 3), ends, hooked, z, group.size, group.spacing, group.rule)

    def _lap_room(self, length: float, size: BarSize) -> float:
        return size.diameter * (length > self.deck.practice.stock_length - 2 * _HOOK_ZONE)

    def _taken(self, group: Group, ideal: float, most: float) -> list[Stretch]:
        """Where the middle of one of its bars cannot lie."""
        axis, size, (low, high) = group.axis, group.size, self.deck.footprint.extent(group.axis)
        start, end = max(low, group.along[0] - _WORTH_STOPPING), min(high, group.along[1] + _WORTH_STOPPING)
        own, reach, found = self._lap_room(end - start, size), most + 150.0, []

        def block(across: float, apart: float, wider: float = 0.0) -> None:
            found.append((across - apart - own, across + apart + wider))

        for one in self._layers[group.face, axis]:
            if abs(one.across - ideal) < reach and one.ends[0] < end and start < one.ends[1]:
                larger = max(size, one.size)
                clear = max(placing.clear_spacing(self.deck.materials, larger), 2 * larger.diameter) + 1.0
                block(
                    one.across,
                    clear + size.radius + one.size.radius,
                    self._lap_room(one.ends[1] - one.ends[0], one.size),
                )
        lean = sideways(top_hook(self.choice, axis, size)) if group.face == "top" else 0.0
        for bar in self.uprights:
            if abs(bar[1 - axis] - ideal) < reach and start < bar[axis] < end:
                block(bar[1 - axis], bar[2] + size.radius + 1.0)
                if lean and min(bar[axis] - low, high - bar[axis]) < _HOOK_ZONE:  # its hook leans towards the bar
                    found.append((bar[1 - axis] - bar[2] - size.radius - 1.0 - lean, bar[1 - axis]))
        for one in self._layers["bottom", axis] if group.face == "top" else ():
            if one.rule in (INTEGRITY, RIB, IN_SPAN) and any(
                start - _HOOK_ZONE < tip < end + _HOOK_ZONE for tip in one.ends
            ):
                block(
                    one.across, size.radius + one.size.radius + 1.0, self._lap_room(one.ends[1] - one.ends[0], one.size)
                )
        # A bar that only grazes an opening would be hooked across the hooks of its other side.
        below, above = self.margins(group)
        for own_axis, along, across, side in self._corners if group.face == "top" else ():
            if own_axis == axis and abs(across - ideal) < reach + above and start < along < end:
                found.append((across - size.radius, across + below) if side else (across - above, across + size.radius))
        return merged(found)

    def free(self, group: Group, ideal: float, most: float, within: Stretch = EVERYWHERE) -> list[Piece]:
        """A bar as near to the ideal place as can be, and at most so far from it; none if there is no room."""
        taken = self._taken(group, ideal, most)
        places = sorted((ideal, *(end for pair in taken for end in pair)), key=lambda at: round(abs(at - ideal), 3))
        wanted = sum(one.ends[1] - one.ends[0] for one in self.pieces(group, ideal))
        for at in places if wanted else ():
            is_near = abs(at - ideal) <= most and within[0] <= at <= within[1]
            if is_near and not any(low + 1e-6 < at < high - 1e-6 for low, high in taken):
                found = list(self.pieces(group, at))
                if sum(one.ends[1] - one.ends[0] for one in found) > wanted - _SHORTEST:
                    return found
        return []

    def add(self, group: Group, pieces: Sequence[Piece]) -> None:
        if pieces:
            self.groups[group] += pieces
            self._layers[group.face, group.axis] += pieces

    def lay(self, group: Group, ideal: float, most: float, within: Stretch = EVERYWHERE) -> bool:
        self.add(group, found := self.free(group, ideal, most, within))
        return bool(found)
