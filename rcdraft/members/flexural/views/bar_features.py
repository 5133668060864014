"""What a beam's bars are to a fixer, read from the cage: legs of stirrups, joggles and loose L-bars."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise

from rcdraft.cage.bends import Point
from rcdraft.cage.model import BarSet, Cage

ONE_SET = 45.0  # the hoops and cross-ties of one set of stirrups stand within this of one another
_TOUCHING = 3.0


def is_cross_tie(bars: BarSet) -> bool:
    return len(bars.path) <= 4


def offsets_across(bars: BarSet) -> list[float]:
    """The offsets across the beam at which a set's bars stand."""
    return sorted({offset[1] for offset in bars.offsets})


def stations(bars: BarSet) -> list[float]:
    """The x of a set of stirrups."""
    return sorted({bars.path[0][0] + offset[0] for offset in bars.offsets})


def legs_in(sets: Iterable[BarSet]) -> int:
    return sum((1 if is_cross_tie(bars) else 2) * len(offsets_across(bars)) for bars in sets)


def joggles(bars: BarSet) -> list[tuple[Point, Point]]:
    """The legs in which a bar along x is set sideways."""
    return [(a, b) for a, b in pairwise(bars.path) if 0.1 < abs(a[1] - b[1]) < 0.3 * abs(a[0] - b[0])]


def has_leaning_hook(bars: BarSet) -> bool:
    """One that is turned about the bar, out of the upright, to fit a shallow beam."""
    return any(abs(a[0] - b[0]) < 0.1 < abs(a[1] - b[1]) for a, b in pairwise(bars.path))


@dataclass(frozen=True)
class LooseHook:
    """An L-bar, and the x between which it laps with a main bar."""

    bars: BarSet
    lap: tuple[float, float]


def loose_name(bars: BarSet, count: int = 2) -> str:
    """By its shape: with a 90° hook, or one of 180°."""
    return ("L-bar" if len(bars.path) == 3 else "J-bar") + "s" * (count > 1)


def _lies_against(point: Sequence[float], radius: float, other: BarSet) -> bool:
    for a, b in pairwise(other.path):
        if min(a[0], b[0]) < point[0] < max(a[0], b[0]):
            share = (point[0] - a[0]) / (b[0] - a[0])
            y, z = (a[axis] + (b[axis] - a[axis]) * share for axis in (1, 2))
            gap = min(math.hypot(y + dy - point[1], z + dz - point[2]) for _, dy, dz in other.offsets)
            if gap < radius + other.size.radius + _TOUCHING:
                return True
    return False


def loose_hooks(cage: Cage) -> Iterator[LooseHook]:
    """Hooked bars that lie against a longer bar, which runs on to about where they are hooked."""
    main = cage.with_role("bottom", "top")
    for bars in (bars for bars in main if len(bars.path) in (3, 4) and any(bend.turn > 1.5 for bend in bars.bends)):
        a, b = max(pairwise(bars.path), key=lambda leg: abs(leg[0][0] - leg[1][0]))
        if a != bars.path[0] and b != bars.path[-1]:
            continue
        low, high = sorted((a[0], b[0]))
        # The main bar may be joggled away from it, so it is tried at several points.
        points = [
            [p + (q - p) * share + offset for p, q, offset in zip(a, b, bars.offsets[0], strict=True)]
            for share in (0.15, 0.3, 0.5, 0.7, 0.85)
        ]
        for other in (other for other in main if other.cut_length > bars.cut_length):
            lap = max(low, float(other.line[:, 0].min())), min(high, float(other.line[:, 0].max()))
            tip_is_lapped = (lap[1] == high) if b == bars.path[-1] else (lap[0] == low)
            unlapped = high - low - (lap[1] - lap[0])
            runs_on = tip_is_lapped and unlapped < 12 * other.size.diameter
            if runs_on and any(_lies_against(point, bars.size.radius, other) for point in points):
                yield LooseHook(bars, lap)
                break
