"""Rails that pass between the slab's bars, with their legs evenly spaced and alike on every face if that can be."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cache
from itertools import product

import numpy as np
from numpy.typing import NDArray
from shapely.geometry.base import BaseGeometry

from rcdraft.aci318 import punching
from rcdraft.members.head.design import Face, Layout
from rcdraft.members.head.detailing.room import concrete_for, covered
from rcdraft.members.head.problem import Head, Rail

Flags = NDArray[np.bool_]
Pattern = tuple[int, ...]  # stations, in steps
_CHANGE = 1.5  # legs: what a change of spacing is worth
_CLOSEST_EVEN = 0.6  # of the spacing allowed: closer legs cost more than uneven ones
_NEAREST_FIRST = 0.25  # times d
_FURTHEST_ASIDE = 0.5  # times d


@dataclass(frozen=True)
class Obstacles:
    """No leg may stand in `legs`, and no stirrup may cross `between` from one of its legs to the other."""

    legs: BaseGeometry
    between: BaseGeometry | None = None


@dataclass(frozen=True, eq=False)
class _Line:
    """At each step from the face, whether a leg is `free` to stand there. The concrete ends after `length` steps."""

    across: float
    free: Flags
    length: int


class _Setter:
    def __init__(self, head: Head, layout: Layout, obstacles: Mapping[Face, Obstacles], radius: float) -> None:
        self.head, self.layout, self.obstacles, self.radius = head, layout, obstacles, radius
        self.step, d = head.materials.units.pick(0.25, 5), head.d_at_column
        self.widest, self.reach = self._steps(layout.spacing), math.ceil(layout.reach / self.step)
        self.firsts = range(self._steps(punching.FIRST_RING * d), self._steps(_NEAREST_FIRST * d), -1)
        self.closest = math.ceil((2 * radius + layout.size.diameter) / self.step)
        self.stations = self.step * np.arange(self.reach + self.widest + 1.0)
        self.concrete = concrete_for(head, radius)

    def _steps(self, length: float) -> int:
        return int(length / self.step + 1e-6)

    def lines(self, face: Face) -> list[_Line]:
        """Each as near to its best place as it can run clear. One with no room for two legs is left out."""
        head, middle, found = self.head, self.head.centre[1 - face[0]], list[_Line]()
        aside = self._steps(_FURTHEST_ASIDE * head.d_at_column)
        for best in self.layout.lines[face]:
            across = middle + self.step * (round((best - middle) / self.step) + np.arange(-aside, aside + 1.0))
            inside = covered(head, self.concrete, face, across, self.stations)
            inside[:, : self.firsts[-1]] = True
            lengths = np.cumprod(inside, axis=1).sum(axis=1)
            free = ~covered(head, self.obstacles[face].legs, face, across, self.stations)
            options = [
                _Line(float(at), flags, int(length))
                for at, flags, length in zip(across, free, lengths, strict=True)
                if length > self.firsts[0] + self.closest and (not found or at - found[-1].across > 4 * self.radius)
            ]
            most = max((line.free[: line.length].sum() for line in options), default=0)
            # A bar that runs along the rail takes most of its places, and one that crosses it takes a few.
            clear = [line for line in options if line.free[: line.length].sum() >= 0.9 * most > 0]
            found += sorted(clear, key=lambda line: (round(abs(line.across - best), 3), -abs(line.across - middle)))[:1]
        return found

    def free_for(self, face: Face, lines: Sequence[_Line]) -> Flags:
        """The stations at which every line of a face can have a leg, as far as each goes."""
        free = np.ones(len(self.stations), bool)
        for line in lines:
            free[: line.length] &= line.free[: line.length]
        if (between := self.obstacles[face].between) is not None:
            across = np.arange(lines[0].across, lines[-1].across, self.step)
            free &= ~covered(self.head, between, face, across, self.stations).any(axis=0)
        return free

    def even(self) -> list[Pattern]:
        """Those with the fewest legs first, and among them those of round figures."""
        spacings = range(self.widest, max(self.closest, math.ceil(_CLOSEST_EVEN * self.widest)) - 1, -1)
        patterns = [tuple(range(a, max(self.reach, a + 1) + s, s)) for s, a in product(spacings, self.firsts)]
        whole = 4 if self.head.materials.code.us else 5
        return sorted(patterns, key=lambda one: (len(one), (one[1] - one[0]) % whole > 0, one[0] % whole > 0))

    def uneven(self, free: Flags) -> Pattern | None:
        """With few legs, and few changes of spacing."""

        @cache
        def onwards(last: int, gap: int) -> tuple[float, Pattern]:
            """The cost of the legs after one that came `gap` after the one before, and those legs."""
            if gap and last >= self.reach:
                return 0.0, ()
            cost, rest = changing(last)
            if gap and free[last + gap] and (same := onwards(last + gap, gap))[0] + 1 < cost + _CHANGE:
                return same[0] + 1, (last + gap, *same[1])
            return cost + _CHANGE, rest

        @cache
        def changing(last: int) -> tuple[float, Pattern]:
            places = (at for at in range(last + self.widest, last + self.closest - 1, -1) if free[at])
            options = ((at, *onwards(at, at - last)) for at in places)
            return min(((cost + 1, (at, *rest)) for at, cost, rest in options), default=(math.inf, ()))

        options = ((*changing(first), first) for first in self.firsts if free[first])
        cost, rest, first = min(options, key=lambda option: option[0], default=(math.inf, (), 0))
        return (first, *rest) if cost < math.inf else None


def set_out(head: Head, layout: Layout, obstacles: Mapping[Face, Obstacles], radius: float) -> list[Rail]:
    """`radius` is the room that a leg takes in plan. A rail on which no legs can stand is left out."""
    setter = _Setter(head, layout, obstacles, radius)
    lines = {face: found for face in layout.lines if (found := setter.lines(face))}
    free, even = {face: setter.free_for(face, own) for face, own in lines.items()}, setter.even()
    patterns: dict[_Line, Pattern] = {}

    def pattern(shared: Flags, may_be_uneven: bool) -> Pattern | None:
        found = next((one for one in even if shared[list(one)].all()), None)
        return found or (setter.uneven(shared) if may_be_uneven else None)

    pairs = [[face for face in lines if face[0] == axis] for axis in (0, 1)]
    for faces in (list(lines), *pairs, *([face] for face in lines)):
        own = [line for face in faces for line in lines[face]]
        if own and not patterns.keys() & own:
            shared = pattern(np.all([free[face] for face in faces], axis=0), len(faces) == 1)
            patterns |= dict.fromkeys(own, shared) if shared else {}
    # Studs need not stand abreast, as the two legs of a stirrup must.
    for face in (face for face in lines if obstacles[face].between is None):
        alone = [(line, pattern(setter.free_for(face, [line]), True)) for line in lines[face] if line not in patterns]
        patterns |= {line: found for line, found in alone if found}
    rails = [
        Rail(*face, line.across, tuple(setter.step * at for at in patterns[line] if at < line.length), layout.size)
        for face in lines
        for line in lines[face]
        if line in patterns
    ]
    return [rail for rail in rails if len(rail.stations) > 1]
