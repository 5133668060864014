"""The hooks of column bars that stop in a joint. They are laid last, in whatever room the beams' bars have left."""

from __future__ import annotations

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import product

import numpy as np

from rcdraft.aci318 import anchorage
from rcdraft.cage.bends import Point
from rcdraft.cage.contact import all_pieces, deepest_each
from rcdraft.cage.model import Array, BarSet
from rcdraft.members.column.design.layout import Layout, Place
from rcdraft.members.column.problem import Stack, Storey
from rcdraft.members.common.hooks import Hook
from rcdraft.structure.profile import Pair
from rcdraft.units import round_down, round_up

_TOUCHING = 0.5
# From the direction of the middle. That one keeps a bar flat, in the plane of its crank; the next run along a face.
_TURNS = (0, 45, -45, 90, -90, 30, -30, 38, -38, 15, -15, 60, -60, 75, -75)
# Where all are hooked, they lie in two layers, along x and along y, each a little askew to pass the one opposite.
_AT_A_CORNER, _ON_A_FACE = (30, 36, 22, -30, -36, -22, 45, -45, 0), (6, 10, -6, -10, 16, -16, 25, -25, 0, 45, -45)
_BETWEEN_HOOPS = 140.0  # the lowest, where other bars go on and hold the hoops
_UNDER_TWO_LAYERS = 45.0  # how much lower than a straight bar a hook is taken to be, before the beams have bars
_UNDER_A_LAYER = 25.0
_ORDERS_TRIED = 4
_LOWEST = 80.0  # any lower, and the top tie would have no bar to hold


@dataclass(frozen=True)
class _Shape:
    angle: anchorage.HookAngle
    drop: float


@dataclass(frozen=True)
class _Turns:
    """The ways in which one bar's hook stays inside the ties: the heading of each, and the length that it needs."""

    headings: Array
    lengths: Array


class _Router:
    def __init__(
        self, stack: Stack, storey: Storey, layout: Layout, end: float, ties: Sequence[BarSet], is_highest: bool
    ) -> None:
        self.stack, self.storey, self.layout, self.end = stack, storey, layout, end
        pieces, radii = all_pieces(ties)
        if beams := storey.beam_steel:
            pieces, radii = np.concatenate([pieces, beams.pieces]), np.concatenate([radii, beams.radii])
        self.fixed, self.is_in_core = (pieces, radii), storey.ends_bars_in_core(stack.materials)
        self.ties, self.is_highest = ties, is_highest
        self._turned: dict[tuple[int, anchorage.HookAngle], _Turns] = {}
        self._clear: dict[tuple[int, _Shape], tuple[Array, Array]] = {}
        self._steel: dict[tuple[int, tuple[Point, ...]], tuple[Array, Array]] = {}

    def _ldh(self, place: Place, heading: Pair) -> float:
        layout = self.layout
        return self.storey.hook_length(
            self.stack.materials, layout.profile, place.size, place.at, heading, layout.pitch
        )

    def _among_hoops(self, deepest: float) -> list[_Shape]:
        """In the highest joint, the last hoop is under the hooks and no more than its spacing from them."""
        step, hoops = self.stack.materials.units.pick(0.25, 5), [one for one in self.ties if len(one.path) > 4]
        highest, lowest = 0.0, _BETWEEN_HOOPS
        if self.is_highest and hoops:
            last = self.end - max(one.path[0][2] + one.offsets[-1][2] for one in hoops)
            highest = max(0.0, round_up(last - (hoops[0].spacing or 0.0), step))
            lowest = last - self.layout.largest.diameter
        # Before the beams have bars, room is left for two layers of them.
        is_given = self.storey.given.vertical or self.storey.beam_steel
        highest = highest if is_given else max(highest, round_up(_UNDER_TWO_LAYERS + 5, step))
        drops = np.arange(highest, min(lowest, deepest) + 1e-6, step).tolist()
        return [_Shape(angle, drop) for angle, drop in product((90, 180), drops)]

    def turns(self, place: Place) -> Sequence[float]:
        if not self.is_in_core:
            return _TURNS
        return _AT_A_CORNER if place.corner else _ON_A_FACE

    def layer(self, index: int) -> int:
        """Whether a bar's hook is to run along x (0) or y (1)."""
        place = self.layout.places[index]
        return round(abs(math.sin(math.atan2(*place.inward[::-1]) + math.radians(self.turns(place)[0]))))

    def shapes(self) -> list[_Shape]:
        """The highest first. Each is long enough to be developed at the underside of the beams."""
        layout, step = self.layout, self.stack.materials.units.pick(0.25, 5)
        ldh = max(self._ldh(place, place.inward) for place in layout.places)
        if self.is_in_core:
            return self._among_hoops(self.end - self.storey.soffit - ldh)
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

    def _profile(self, place: Place, shape: _Shape) -> list[Pair]:
        """The hook's corners: how far aside, and z."""
        hook = Hook.standard(self.stack.materials.code, place.size, shape.angle, 1)
        return [(aside, z) for z, _, aside in hook.points(self.end - shape.drop, 1, 0.0, 0.0)]

    def _turns(self, place: Place, reach: float) -> _Turns:
        """15.3.3.2: each turns into the joint."""
        angles = (math.atan2(place.inward[1], place.inward[0]) + math.radians(turn) for turn in self.turns(place))
        headings = [
            (dx, dy)
            for dx, dy in ((round(math.cos(angle), 12), round(math.sin(angle), 12)) for angle in angles)
            if self._is_inside_ties(place, place.at[0] + dx * reach, place.at[1] + dy * reach)
        ]
        return _Turns(np.reshape(headings, (-1, 2)), np.array([self._ldh(place, heading) for heading in headings]))

    def _bar(self, place: Place, at: Pair, path: Sequence[Point]) -> BarSet:
        return BarSet("vertical", place.size, ((*at, self.storey.soffit), *path), anchorage.bend_diameter(place.size))

    def _past_the_beams(self, index: int, shape: _Shape) -> tuple[Array, Array]:
        """The headings in which a hook is developed and misses the beams and ties, with its centre line in each."""
        place = self.layout.places[index]
        profile = self._profile(place, shape)
        if (index, shape.angle) not in self._turned:
            self._turned[index, shape.angle] = self._turns(place, profile[-1][0])
        turns = self._turned[index, shape.angle]
        headings = turns.headings[turns.lengths <= self.end - shape.drop - self.storey.soffit]
        if not len(headings):
            return headings, headings
        flat = self._bar(place, (0.0, 0.0), [(aside, 0.0, z) for aside, z in profile]).line
        lines = np.repeat(flat[None], len(headings), axis=0)
        lines[..., :2] = place.at + headings[:, None] * flat[:, :1]
        misses = deepest_each(lines, place.size.radius, *self.fixed) < _TOUCHING
        return headings[misses], lines[misses]

    def _others(self, index: int, laid: Mapping[int, Sequence[Point]]) -> tuple[Array, Array]:
        found = []
        for i, one in (pair for pair in enumerate(self.layout.places) if pair[0] != index):
            if (key := (i, tuple(laid.get(i, [(*one.at, self.end)])))) not in self._steel:
                self._steel[key] = all_pieces([self._bar(one, one.at, key[1])])
            found.append(self._steel[key])
        return np.concatenate([pieces for pieces, _ in found]), np.concatenate([radii for _, radii in found])

    def route(
        self, index: int, shapes: Sequence[_Shape], laid: Mapping[int, Sequence[Point]]
    ) -> Sequence[Point] | None:
        """The first way for one bar that misses the beams, the ties, and the other bars as they are so far."""
        place, others = self.layout.places[index], self._others(index, laid)
        for shape in shapes:
            if (index, shape) not in self._clear:
                self._clear[index, shape] = self._past_the_beams(index, shape)
            headings, lines = self._clear[index, shape]
            if len(lines) and len(free := headings[deepest_each(lines, place.size.radius, *others) < _TOUCHING]):
                (x, y), (dx, dy) = place.at, free[0].tolist()
                return tuple((x + dx * aside, y + dy * aside, z) for aside, z in self._profile(place, shape))
        return None


def _few_shapes(router: _Router, shapes: Sequence[_Shape]) -> Iterator[list[_Shape]]:
    """Each by itself. Hooks that must cross lie in two layers, or in three; at last, some turn through 180°."""
    if not router.is_in_core:
        yield from ([shape] for shape in shapes)
        return
    square, size = [shape for shape in shapes if shape.angle == 90], router.layout.largest.diameter
    for (count, angles), first in product(((2, (90,)), (3, (90,)), (3, (90, 180))), square[::2]):
        layers = [first]
        for shape in square:
            layers += [shape] * (shape.drop >= layers[-1].drop + size - _TOUCHING)
        if len(layers) >= count or len(angles) > 1:
            yield [one for one in shapes if one.angle in angles and _Shape(90, one.drop) in layers[:count]]


def _any_shapes(router: _Router, shapes: Sequence[_Shape], wanted: Sequence[int]) -> dict[int, Sequence[Point]]:
    """As many as find room. Among the beams' bars, those that found none choose first the next time."""
    best: dict[int, Sequence[Point]] = {}
    for _ in range(_ORDERS_TRIED if router.storey.beam_steel else 1):
        laid: dict[int, Sequence[Point]] = {}
        for index in wanted:
            if path := router.route(index, shapes, laid):
                laid[index] = path
        best, left = max(best, laid, key=len), [index for index in wanted if index not in laid]
        if not left or left[0] == wanted[0]:
            break
        wanted = [*left, *laid]
    return best


def top_hooks(
    stack: Stack,
    storey: Storey,
    layout: Layout,
    stopping: Sequence[int],
    end: float,
    ties: Sequence[BarSet],
    is_highest: bool,
) -> dict[int, Sequence[Point]]:
    """The points of each bar's hook, by its index; one shape for all if that can be. One with no room gets none.

    With the `ties` of the joint come any dowels that stand in it.
    """
    wanted = [i for i in stopping if layout.hooked == "all" or (layout.hooked == "corners" and layout.places[i].corner)]
    if not wanted:
        return {}
    router = _Router(stack, storey, layout, end, ties, is_highest)
    shapes = router.shapes()
    if router.is_in_core:
        wanted.sort(key=router.layer)
    for options in _few_shapes(router, shapes):
        laid: dict[int, Sequence[Point]] = {}
        for index in wanted:
            if not (path := router.route(index, options, laid)):
                break
            laid[index] = path
        else:
            return laid
    return _any_shapes(router, shapes, wanted)
