"""The dowels of a column that stands on a beam. They are laid last, in the room that the beam's bars have left."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from itertools import product

import numpy as np

from rcdraft.aci318 import anchorage
from rcdraft.cage.bends import Point
from rcdraft.cage.contact import all_pieces, deepest_into
from rcdraft.cage.model import Array, BarSet
from rcdraft.members.column.design.layout import Layout, Place
from rcdraft.members.column.detailing.ties import lay_ties
from rcdraft.members.column.problem import Seat, Stack, Storey
from rcdraft.structure.profile import Pair

Foot = tuple[Point, ...]  # its tip, and the corner at which the dowel turns up
_TOUCHING = 0.5
_STIRRUP, _ONE_LAYER = 10.0, 25.0  # taken for the beam's, before it has bars
_FURTHEST, _STEP = 90, 5  # that a dowel moves from its bar
_HIGHEST, _RISE = 150, 10  # that a foot lies over the stirrups


class _Router:
    def __init__(self, stack: Stack, storey: Storey, seat: Seat, layout: Layout) -> None:
        self.stack, self.floor, self.seat, self.layout = stack, storey.floor, seat, layout
        pieces, radii = all_pieces(lay_ties(stack.materials, storey, layout, None)[:3])
        self.inside_stirrups = seat.width / 2 - seat.cover - _STIRRUP
        self.lowest = storey.floor - seat.depth + seat.cover + _STIRRUP + _ONE_LAYER
        if (beam := seat.steel) and len(beam.pieces):
            pieces, radii = np.concatenate([pieces, beam.pieces]), np.concatenate([radii, beam.radii])
            self.inside_stirrups = float((np.abs(beam.pieces[..., 1 - seat.axis]).max(axis=1) - beam.radii).max())
        self.fixed = pieces, radii

    def _bar(self, place: Place, *path: Point) -> BarSet:
        return BarSet("dowel", place.size, path, anchorage.bend_diameter(place.size))

    def _misses(self, bar: BarSet, *steel: tuple[Array, Array]) -> bool:
        return all(deepest_into([bar], *one)[0] < _TOUCHING for one in (self.fixed, *steel))

    def _spots(self, place: Place) -> Iterator[Pair]:
        """Inside the column's ties and the beam's stirrups, the nearest first."""
        r, layout, moves = place.size.radius, self.layout, range(-_FURTHEST, _FURTHEST + 1, _STEP)
        for dx, dy in sorted(product(moves, moves), key=lambda move: math.hypot(*move)):
            at = place.at[0] + dx, place.at[1] + dy
            in_ties = layout.profile.inside(at) >= layout.cover + layout.tie.diameter + r - 0.1
            if in_ties and abs(at[1 - self.seat.axis]) + r <= self.inside_stirrups + 0.1:
                yield at

    def upright(self, place: Place, laid: Sequence[BarSet]) -> BarSet:
        """Clear of the beam's top bars and stirrups, and of the column's other bars."""
        top, bottom = self.floor + 2 * self.layout.spacing, self.lowest + _HIGHEST
        others = [self._bar(one, (*one.at, self.floor), (*one.at, top)) for one in self.layout.places if one != place]
        steel = all_pieces([*laid, *others])
        legs = (self._bar(place, (*at, min(bottom, self.floor - 1)), (*at, top)) for at in self._spots(place))
        in_place = self._bar(place, (*place.at, self.floor), (*place.at, top))
        return next((leg for leg in legs if self._misses(leg, steel)), in_place)

    def _feet(self, place: Place, at: Pair) -> Iterator[Foot]:
        """The lowest first. They run along the beam, away from the column's middle if the beam is long enough."""
        axis, size, (low, high) = self.seat.axis, place.size, self.seat.reach
        length = anchorage.hook_height(self.stack.materials.code, size, 90) - size.radius
        outwards = math.copysign(1.0, at[axis])
        for rise, way in product(range(0, _HIGHEST + 1, _RISE), (outwards, -outwards)):
            z, end = self.lowest + size.radius + rise, at[axis] + way * length
            if low + self.seat.cover <= end <= high - self.seat.cover and z < self.floor - length:
                yield ((at[0], end, z) if axis else (end, at[1], z)), (*at, z)

    def feet(self) -> list[Foot]:
        legs: list[BarSet] = []
        for place in self.layout.places:
            legs.append(self.upright(place, legs))
        for index, place in enumerate(self.layout.places):
            top, others = legs[index].path[-1], all_pieces([leg for i, leg in enumerate(legs) if i != index])
            hooked = [self._bar(place, *foot, top) for foot in self._feet(place, top[:2])]
            # One with no room for a foot stays straight, and fails its anchorage.
            straight = self._bar(place, (*top[:2], self.lowest), top)
            legs[index] = next((bar for bar in hooked if self._misses(bar, others)), hooked[0] if hooked else straight)
        return [leg.path[:-1] for leg in legs]


def dowel_feet(stack: Stack, storey: Storey, seat: Seat, layout: Layout) -> list[Foot]:
    """One for each of the layout's places."""
    return _Router(stack, storey, seat, layout).feet()
