"""The hooks of column bars that stop in a joint. They are laid last, in whatever room the beams' bars have left."""

from __future__ import annotations

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import product

import numpy as np

from rcdraft.aci318 import anchorage
from rcdraft.cage.bends import Point
from rcdraft.cage.contact import all_pieces, deepest_into
from rcdraft.cage.model import Array, BarSet
from rcdraft.members.column.design.layout import Layout, Place
from rcdraft.members.column.problem import Stack, Storey
from rcdraft.members.common.hooks import Hook
from rcdraft.structure.profile import Pair
from rcdraft.units import round_down

_TOUCHING = 0.5
# From the direction of the middle. That one keeps a bar flat, in the plane of its crank; the next run along a face.
_TURNS = (0, 45, -45, 90, -90, 30, -30, 38, -38, 15, -15, 60, -60, 75, -75)
_UNDER_TWO_LAYERS = 45.0  # how much lower than a straight bar a hook is taken to be, before the beams have bars
_UNDER_A_LAYER = 25.0
_LOWEST = 80.0  # any lower, and the top tie would have no bar to hold


@dataclass(frozen=True)
class _Shape:
    angle: anchorage.HookAngle
    drop: float


class _Router:
    def __init__(self, stack: Stack, storey: Storey, layout: Layout, end: float, ties: Sequence[BarSet]) -> None:
        self.stack, self.storey, self.layout, self.end = stack, storey, layout, end
        pieces, radii = all_pieces(ties)
        if beams := storey.beam_steel:
            pieces, radii = np.concatenate([pieces, beams.pieces]), np.concatenate([radii, beams.radii])
        self.fixed = pieces, radii
        self._clear: dict[tuple[int, _Shape], list[tuple[Point, ...]]] = {}

    def _ldh(self, place: Place, heading: Pair) -> float:
        layout = self.layout
        return self.storey.hook_length(
            self.stack.materials, layout.profile, place.size, place.at, heading, layout.pitch
        )

    def shapes(self) -> list[_Shape]:
        """The highest first. Each is long enough to be developed at the underside of the beams."""
        layout, step = self.layout, self.stack.materials.units.pick(0.25, 5)
        ldh = max(self._ldh(place, place.inward) for place in layout.places)
        lowest = round_down(min(_LOWEST, self.end - self.storey.soffit - ldh), step)
        first = 0.0 if self.storey.beam_steel else min(lowest, round_down(_UNDER_TWO_LAYERS, step))
        if (
            not (self.storey.beam_steel or self.storey.given.bar or self.storey.given.vertical)
            and first < _UNDER_A_LAYER
        ):
            return []  # it could not give way to the beams' top bars
        drops = np.arange(max(first, 0.0), lowest + 1e-6, step).tolist()
        return [_Shape(angle, drop) for drop, angle in product(drops, (90, 180))]

    def _is_inside_ties(self, place: Place, x: float, y: float) -> bool:
        return (
            self.layout.profile.inside((x, y)) >= self.stack.cover + self.layout.tie.diameter + place.size.radius - 0.1
        )

    def _paths(self, place: Place, shape: _Shape) -> Iterator[tuple[Point, ...]]:
        """15.3.3.2: each turns into the joint."""
        hook = Hook.standard(self.stack.materials.code, place.size, shape.angle, 1)
        profile = hook.points(self.end - shape.drop, 1, 0.0, 0.0)
        for turn in _TURNS:
            heading = math.atan2(place.inward[1], place.inward[0]) + math.radians(turn)
            dx, dy = round(math.cos(heading), 12), round(math.sin(heading), 12)
            path = tuple((place.at[0] + dx * aside, place.at[1] + dy * aside, z) for z, _, aside in profile)
            is_long = self._ldh(place, (dx, dy)) <= self.end - shape.drop - self.storey.soffit
            if is_long and self._is_inside_ties(place, *path[-1][:2]):
                yield path

    def _bar(self, place: Place, path: Sequence[Point]) -> BarSet:
        return BarSet(
            "vertical", place.size, ((*place.at, self.storey.soffit), *path), anchorage.bend_diameter(place.size)
        )

    def _misses(self, place: Place, path: Sequence[Point], steel: tuple[Array, Array]) -> bool:
        return deepest_into([self._bar(place, path)], *steel)[0] < _TOUCHING

    def route(
        self, index: int, shapes: Sequence[_Shape], laid: Mapping[int, Sequence[Point]]
    ) -> Sequence[Point] | None:
        """The first way for one bar that misses the beams, the ties, and the other bars as they are so far."""
        places = self.layout.places
        others = all_pieces(
            [self._bar(one, laid.get(i, [(*one.at, self.end)])) for i, one in enumerate(places) if i != index]
        )
        for shape in shapes:
            if (index, shape) not in self._clear:
                paths = self._paths(places[index], shape)
                self._clear[index, shape] = [path for path in paths if self._misses(places[index], path, self.fixed)]
            if found := next((p for p in self._clear[index, shape] if self._misses(places[index], p, others)), None):
                return found
        return None


def top_hooks(
    stack: Stack, storey: Storey, layout: Layout, stopping: Sequence[int], end: float, ties: Sequence[BarSet]
) -> dict[int, Sequence[Point]]:
    """The points of each bar's hook, by its index; one shape for all if that can be. One with no room gets none."""
    wanted = [i for i in stopping if layout.hooked == "all" or (layout.hooked == "corners" and layout.places[i].corner)]
    if not wanted:
        return {}
    router = _Router(stack, storey, layout, end, ties)
    laid: dict[int, Sequence[Point]] = {}
    for shape in (shapes := router.shapes()):
        laid = {}
        for index in wanted:
            if not (path := router.route(index, [shape], laid)):
                break
            laid[index] = path
        else:
            return laid
    laid = {}
    for index in wanted:
        if path := router.route(index, shapes, laid):
            laid[index] = path
    return laid
