"""Factored moments and shears on cuts right across a footing (13.2.7)."""

from __future__ import annotations

from collections.abc import Iterator
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from rcdraft.aci318 import footing as clauses
from rcdraft.cage.model import Array
from rcdraft.members.footing.actions.pressure import factored_cases, pressures
from rcdraft.members.footing.problem.footing import Footing
from rcdraft.structure.profile import Pair

_LIKE_LOADS, _ABOUT_SQUARE = 0.9, 1.25
_CUTS_IN_A_SPAN = 25


class Cut(NamedTuple):
    """The greatest moments there, both positive. It is `outer` at the root of an overhang."""

    at: float
    sagging: float
    hogging: float
    outer: bool


class Band(NamedTuple):
    """A stretch of a combined footing, whose cross bars carry one column's load out to the sides."""

    start: float
    end: float
    Mu: float


def beyond(footing: Footing, axis: int, at: float, way: int) -> tuple[Array, Array]:
    """In each factored case: the soil's force on the part that lies that way from a cut, and the sagging there."""
    low, high = footing.edges[axis]
    at = min(max(at, low), high)
    stretch, across = (at, high) if way > 0 else (low, at), footing.edges[1 - axis]
    found = factored_cases(footing).on((across, stretch) if axis else (stretch, across), (at, at))
    return found[:, 0], way * found[:, 1 + axis]


def between(footing: Footing, axis: int, at: float) -> tuple[Array, Array]:
    """The shear and the sagging on a cut across a row of columns."""
    (V, M), cases = beyond(footing, axis, at, -1), factored_cases(footing)
    levers = [at - column.at[axis] for column in footing.columns if column.at[axis] < at]
    P, moments = cases.forces[:, : len(levers), 0], cases.base_moments[:, : len(levers), axis]
    return V - P.sum(axis=1), M - P @ levers + moments.sum(axis=1)


def _spans(footing: Footing, axis: int) -> list[Pair]:
    """From face to face."""
    neighbours = pairwise(footing.columns if axis == footing.row else ())
    return [(one.faces(axis)[1], other.faces(axis)[0]) for one, other in neighbours]


def twisting(footing: Footing) -> float:
    """Per width, in a pad that straps hold along two edges that meet. It needs bars both ways in both faces."""
    if not (footing.is_strapped(0) and footing.is_strapped(1)):
        return 0.0
    q = max(pressure.greatest for _, pressure in pressures(footing, True))
    return max(0.0, q) * max(footing.overhangs(0)) * max(footing.overhangs(1)) / 2


@lru_cache(maxsize=512)
def cuts(footing: Footing, axis: int) -> tuple[Cut, ...]:
    """At the outer faces, and between columns, in order."""
    found, twist = [], twisting(footing) * footing.size[1 - axis]
    overhangs = footing.overhangs(axis)
    for way, face, overhang in zip((-1, 1), footing.outer_faces(axis), overhangs, strict=True):
        moments = beyond(footing, axis, face, way)[1].tolist()
        least = twist if overhang == max(overhangs) else 0.0
        found.append(Cut(face, max(least, *moments), max(least, -min(moments)), True))
    for at in (at for span in _spans(footing, axis) for at in np.linspace(*span, _CUTS_IN_A_SPAN).tolist()):
        moments = between(footing, axis, at)[1].tolist()
        found.append(Cut(at, max(0.0, *moments), max(0.0, -min(moments)), False))
    return tuple(sorted(found))


def _shears(footing: Footing, axis: int, d: float) -> Iterator[tuple[float, Array, Array]]:
    """Place, shears and moments: at d from a face; or at the face, in the cases in which a column pulls."""
    pulls = (factored_cases(footing).forces[..., 0] < 0).any(axis=1)
    for offset, cases in ((d, ~pulls), (0.0, pulls))[: 1 + int(pulls.any())]:
        for way, face in zip((-1, 1), footing.outer_faces(axis), strict=True):
            V, M = beyond(footing, axis, face + way * offset, way)
            yield face + way * offset, V * cases, M
        for start, end in _spans(footing, axis):
            for at in (min(start + offset, (start + end) / 2), max(end - offset, (start + end) / 2)):
                V, M = between(footing, axis, at)
                yield at, V * cases, M


@lru_cache(maxsize=512)
def shears(footing: Footing, axis: int, d: float) -> tuple[Pair, Pair]:
    """The greatest with its place: where the bottom is in tension, and where the top is."""
    places, V, M = map(np.array, zip(*_shears(footing, axis, d), strict=True))
    sagging, hogging = ((np.abs(V) * cases).max(axis=1) for cases in (M >= 0, M < 0))
    return (float(sagging.max()), float(places[sagging.argmax()])), (
        float(hogging.max()),
        float(places[hogging.argmax()]),
    )


def _is_a_row_of_pads(footing: Footing, axis: int) -> bool:
    """Like columns so close that each has about a square to itself, whose cross bars lie evenly (13.3.3.2)."""
    loads = [one.dead.P + one.live.P for one in footing.problem.loads]
    apart = max(other.at[1 - axis] - one.at[1 - axis] for one, other in pairwise(footing.columns))
    return len(loads) > 2 and min(loads) >= _LIKE_LOADS * max(loads) and apart <= _ABOUT_SQUARE * footing.size[axis]


def bands(footing: Footing, axis: int, d: float) -> list[Band]:
    """For the bars along an axis: each column's width and d/2 each side. Bands that would overlap are one."""
    if footing.row != 1 - axis or footing.is_strapped(axis) or _is_a_row_of_pads(footing, axis):
        return []
    (low, high), found, P = footing.edges[1 - axis], list[Band](), factored_cases(footing).forces[..., 0]
    for i, column in enumerate(footing.columns):
        shares = np.where(P.sum(axis=1) > 0, P[:, i].clip(0) / P.sum(axis=1).clip(1.0), 0.0)
        faces = zip((-1, 1), column.faces(axis), strict=True)
        Mu = max(float((beyond(footing, axis, face, way)[1] * shares).max()) for way, face in faces)
        first, last = column.faces(1 - axis)
        band = Band(max(low, first - d / 2), min(high, last + d / 2), max(0.0, Mu))
        if found and band.start < found[-1].end + d / 2:
            before = found.pop()
            band = Band(before.start, band.end, before.Mu + band.Mu)
        found.append(band)
    return found


def plain_strength(footing: Footing, axis: int) -> float:
    return clauses.plain_moment(footing.problem.materials, footing.size[1 - axis], footing.h)


def anchored_faces(footing: Footing, axis: int) -> list[float]:
    """Where the bottom bars must be developed. A stub that plain concrete can carry does not need them."""
    overhangs, outer = footing.overhangs(axis), [cut for cut in cuts(footing, axis) if cut.outer]
    is_lone = footing.row is None and not footing.is_strapped(axis)
    return [
        cut.at
        for cut, overhang in zip(outer, overhangs, strict=True)
        if (is_lone and overhang > max(overhangs) - 1) or cut.sagging > plain_strength(footing, axis)
    ]


def needs_top_bars(footing: Footing) -> bool:
    """Between columns; under one that pulls; and where a part that lifts is too much for plain concrete."""
    if footing.row is not None or twisting(footing) or any(case.P < 0 for case in footing.problem.factored):
        return True
    return any(cut.hogging > plain_strength(footing, axis) for axis in (0, 1) for cut in cuts(footing, axis))
