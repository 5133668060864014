"""A bar laid on the bending table: flat, or with some corners out of that plane."""

from __future__ import annotations

import math
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import pairwise

import numpy as np

from rcdraft.cage.bends import Point
from rcdraft.cage.model import BarSet
from rcdraft.rebar import BarSize

Point2 = tuple[float, float]
_OFF_THE_HALF = 0.013  # keeps equal lengths from rounding apart at half a millimetre
_CRANK = 10.0  # degrees: 1 in 6 at most
_FLAT = 0.25  # a bar that leaves its plane by less is bent in one


@dataclass(frozen=True)
class Shape:
    """`points` are the corners of the centre line, with the longest leg along +x.

    A bar that is bent in two planes has `asides`: how far each corner lies behind the plane of `points`.
    """

    size: BarSize
    points: tuple[Point2, ...]
    bend_diameters: tuple[float, ...]
    asides: tuple[float, ...] = ()

    @property
    def is_flat(self) -> bool:
        return not self.asides

    @cached_property
    def vectors(self) -> tuple[Point, ...]:
        """Each leg from corner to corner of the centre line: along the bar, away from the viewer, and up."""
        asides = self.asides or (0.0,) * len(self.points)
        corners = [(x, aside, z) for (x, z), aside in zip(self.points, asides, strict=True)]
        return tuple((b[0] - a[0], b[1] - a[1], b[2] - a[2]) for a, b in pairwise(corners))

    @cached_property
    def turns(self) -> tuple[float, ...]:
        """In degrees, positive to the left. Those of a bar in two planes have no sign."""
        if not self.is_flat:
            return tuple(_angle(a, b) for a, b in pairwise(self.vectors))
        headings = [math.degrees(math.atan2(b[1] - a[1], b[0] - a[0])) for a, b in pairwise(self.points)]
        return tuple((after - before + 180) % 360 - 180 for before, after in pairwise(headings))

    @cached_property
    def legs(self) -> tuple[float, ...]:
        """Out to out: to where the outer faces meet, or to the back of a bend of more than 90°.

        A crank's two bends are taken along one side of the bar, where what one adds the other takes away.
        """
        r, extra = self.size.radius, [0.0]
        for turn, inside in zip(self.turns, self.bend_diameters, strict=True):
            half, radius = math.radians(abs(turn)) / 2, inside / 2 + r
            half *= abs(turn) > _CRANK
            extra.append(r * math.tan(half) if abs(turn) <= 90.01 else radius + r - radius * math.tan(half))
        ends = pairwise([*extra, 0.0])
        return tuple(math.hypot(*leg) + a + b for leg, (a, b) in zip(self.vectors, ends, strict=True))

    @cached_property
    def _twists(self) -> tuple[int, ...]:
        """From the plane of each bend to that of the next, in whole degrees as a right-hand screw turns."""
        bends = [(np.cross(a, b), b) for a, b in pairwise(self.vectors) if _angle(a, b) > 0.01]
        angles = (
            math.atan2(np.cross(first, second) @ leg / math.hypot(*leg), first @ second)
            for (first, leg), (second, _) in pairwise(bends)
        )
        return tuple(round(math.degrees(angle)) % 360 for angle in angles)

    @property
    def mirrored(self) -> Shape:
        return replace(self, asides=tuple(-aside for aside in self.asides))

    @cached_property
    def hand(self) -> str:
        """It tells mirror images apart. A bar that can be turned over to lie as its mirror image has none."""
        own, other = self._form, self.mirrored._form
        return "" if own == other else "right" if own < other else "left"

    @property
    def is_ring(self) -> bool:
        """A round tie, which is modelled as arcs that run into one another."""
        return (
            len(self.turns) > 2
            and len(set(self.bend_diameters)) > 1
            and max(self.bend_diameters) > 10 * self.size.diameter
        )

    @property
    def ring_diameter(self) -> float:
        """Outside."""
        return max(self.bend_diameters) + 2 * self.size.diameter

    @property
    def scheduled_legs(self) -> tuple[float, ...]:
        """The corners of a ring mean nothing to a bender: it has its hooks and, between them, its diameter."""
        return (self.legs[0], self.ring_diameter, self.legs[-1]) if self.is_ring else self.legs

    @property
    def ring_overlap(self) -> float:
        """Along the centre line, between the starts of a ring's hooks."""
        sweep = abs(sum(self.turns[1:-1])) - 360
        return math.radians(sweep) * (max(self.bend_diameters) + self.size.diameter) / 2

    @property
    def name(self) -> str:
        if self.is_flat:
            return self._plain_name
        return f"{self._plain_name} in two planes" + f", {self.hand} hand" * bool(self.hand)

    @property
    def _plain_name(self) -> str:
        turns = [round(abs(turn)) for turn in self.turns]
        if not turns:
            return "headed stud" if self.size.headed else "straight"
        if self.is_ring:
            return "ring"
        if 135 in turns:
            return "closed link" if len(turns) > 3 else "cross-tie"
        if 45 in turns:
            return "bent"
        hooked, cranked = max(turns) >= 90, min(turns) < 45
        if hooked:
            return "hooked and cranked" if cranked else "hooked"
        return "cranked" if cranked else "bent"

    @property
    def key(self) -> object:
        """Equal for bars that are the same when turned over or end for end."""
        return self.size, self._form

    @property
    def _form(self) -> tuple[tuple[float, ...], ...]:
        legs = tuple(round(leg + _OFF_THE_HALF) for leg in self.legs)
        bends = tuple(round(inside + _OFF_THE_HALF) for inside in self.bend_diameters)
        if not self.is_flat:
            turns = tuple(round(turn, 1) for turn in self.turns)
            return min((legs[::way], bends[::way], turns[::way], self._twists[::way]) for way in (1, -1))
        return min(
            (legs[::way], bends[::way], tuple(round(hand * turn, 1) + 0.0 for turn in self.turns[::way]))
            for way in (1, -1)
            for hand in (1, -1)
        )


def _angle(a: Point, b: Point) -> float:
    return math.degrees(math.atan2(float(np.linalg.norm(np.cross(a, b))), np.dot(a, b)))


def shape_of(bars: BarSet) -> Shape:
    """A level bar keeps its left and its top; others are turned so that they read the same way."""
    path = np.array(bars.path, float)
    legs = np.diff(path, axis=0)
    lengths = np.linalg.norm(legs, axis=1)
    longest = int(np.round(lengths, 3).argmax())
    along = legs[longest] / lengths[longest]
    across_legs = legs - np.outer(legs @ along, along)
    across = across_legs[np.linalg.norm(across_legs, axis=1).argmax()]
    # A straight bar that runs along no axis leaves only rounding errors across it.
    across = across / np.linalg.norm(across) if np.linalg.norm(across) > 1e-6 else np.zeros(3)
    along, across = (axis * np.sign(axis[np.abs(axis).argmax()]) for axis in (along, across))
    path, asides = path - path[longest], []
    if len(path) > 3 and np.abs(path - (path @ np.array([along, across]).T) @ [along, across]).max() > _FLAT:
        if abs(along[2]) < 1e-6:
            across = np.array([0.0, 0.0, 1.0])
        asides = (path @ np.cross(across, along)).tolist()
    flat = path @ np.array([along, across]).T
    return Shape(bars.size, tuple((float(x), float(y)) for x, y in flat), bars.bend_diameters, tuple(asides))
