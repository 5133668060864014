"""The soil's pressure under a mat, and the envelopes of its moments and shears. Tables are indexed [along, across]."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from rcdraft.analysis.plate.results import AVERAGING_WIDTH
from rcdraft.cage.model import Array
from rcdraft.members.footing.actions.pressure import own_pressure
from rcdraft.members.footing.problem.loads import Case
from rcdraft.members.mat.problem import Face, Layer, Mat, shared
from rcdraft.structure.profile import Pair

if TYPE_CHECKING:
    from rcdraft.analysis.plate.springs import Bed, Sunk

_LONGEST_ELEMENT, _MOST_ELEMENTS = 400.0, 70  # and how many of them, at most, lie along a side


class Pressed(NamedTuple):
    """Under one service case. Pressures are gross, and `lifted` is a share of the area."""

    case: Case
    greatest: float
    at: Pair
    least: float
    lifted: float


class Sheared(NamedTuple):
    """The greatest factored shear on the width of a `band`, at each of some places along it.

    `by_face` has that of the cases in which each face is in tension there.
    """

    band: Pair
    along: Array
    Vu: Array
    by_face: dict[Face, Array]


def _means(nodes: Array, windows: Array) -> Array:
    """The matrix that turns values at the nodes, joined by straight lines, into their mean over each window."""
    found = np.zeros((len(windows), len(nodes)))
    low, high = (np.clip(windows[:, side, None], nodes[:-1], nodes[1:]) for side in (0, 1))
    share = ((low + high) / 2 - nodes[:-1]) / np.diff(nodes)
    found[:, :-1] += (high - low) * (1 - share)
    found[:, 1:] += (high - low) * share
    return np.asarray(found / np.diff(windows))


@dataclass(frozen=True, eq=False)
class MatActions:
    """Each result is worked out when it is first asked for."""

    mat: Mat

    @cached_property
    def bed(self) -> Bed:
        from rcdraft.analysis.plate.springs import Bed, mesh_line

        mat, p, lines = self.mat, self.mat.problem, []
        for axis in (0, 1):
            marks = [*(end for one in p.bearers for end in one.loaded[axis]), *(one.centre[axis] for one in p.bearers)]
            lines.append(mesh_line(mat.plan[axis], marks, max(_LONGEST_ELEMENT, mat.size[axis] / _MOST_ELEMENTS)))
        return Bed((lines[0], lines[1]), p.materials.Ec, mat.h, p.subgrade)

    def _under(self, case: Case) -> Sunk:
        from rcdraft.analysis.plate.springs import Patch

        mat = self.mat
        patches = [Patch(mat.plan, case.weight * own_pressure(mat.footing) * math.prod(mat.size))]
        for one, (P, Mx, My, Vx, Vy) in zip(mat.problem.bearers, case.forces, strict=True):
            if part := shared(one.loaded, mat.plan):
                patches.append(Patch(part[0], part[1] * P, (part[1] * (Mx + Vx * mat.h), part[1] * (My + Vy * mat.h))))
        return self.bed.under(patches)

    @cached_property
    def in_service(self) -> list[Sunk]:
        return list(map(self._under, self.mat.problem.service))

    @cached_property
    def factored(self) -> list[Sunk]:
        return list(map(self._under, self.mat.problem.factored))

    @cached_property
    def pressures(self) -> list[Pressed]:
        found, (x, y) = [], self.bed.lines
        for case, sunk in zip(self.mat.problem.service, self.in_service, strict=True):
            q = sunk.pressure
            i, j = np.unravel_index(q.round(9).argmax(), q.shape)
            found.append(Pressed(case, float(q.max()), (float(x[i]), float(y[j])), float(q.min()), sunk.lifted))
        return found

    @property
    def greatest_pressure(self) -> float:
        return max(one.greatest for one in self.pressures)

    def windows(self, axis: int) -> Array:
        """For each node across the bars along `axis`: the ends of the width over which moments and steel are shared."""
        (low, high), width = self.mat.plan[1 - axis], min(AVERAGING_WIDTH * self.mat.h, self.mat.size[1 - axis])
        starts = np.clip(self.bed.lines[1 - axis] - width / 2, low, high - width)
        return np.stack([starts, starts + width], axis=1)

    def _at_faces(self, axis: int, table: Array) -> Array:
        """13.2.7.1: under a column or a wall, the moment is no more than that at its faces."""
        along, windows, capped = self.bed.lines[axis], self.windows(axis), table.copy()
        for area in (one.loaded for one in self.mat.problem.bearers if one.along != axis and not one.may_leave):
            first, last = (int(np.abs(along - end).argmin()) for end in area[axis])
            near = (windows[:, 0] < area[1 - axis][1]) & (windows[:, 1] > area[1 - axis][0])
            capped[first:last, near] = np.minimum(capped[first:last, near], table[[first, last]].max(axis=0)[near])
        return capped

    @cached_property
    def _tables(self) -> Array:
        """[case, the two moments and the twisting one, x, y]"""
        return np.array([sunk.moments for sunk in self.factored])

    @cached_property
    def moments(self) -> dict[Layer, Array]:
        """For each mm of width, with the twisting moment added (Wood and Armer), as the mean over each window.

        There are none within d of the edge that the bars run to: the U-bars carry what is there.
        """
        found: dict[Layer, Array] = {}
        tables = self._tables
        for axis in (0, 1):
            along, means = self.bed.lines[axis], _means(self.bed.lines[1 - axis], self.windows(axis))
            own, twist = (np.moveaxis(table, 1 + axis, 1) for table in (tables[:, axis], np.abs(tables[:, 2])))
            inside = np.minimum(along - along[0], along[-1] - along) >= self.mat.h - self.mat.problem.cover
            bottom, top = (((way * own + twist).clip(0) @ means.T).max(axis=0) for way in (1, -1))
            found["bottom", axis] = self._at_faces(axis, bottom) * inside[:, None]
            found["top", axis] = top * inside[:, None]
        return found

    def _bands(self, axis: int) -> Iterator[Pair]:
        """A strip for each line of columns, to half way to the next; and the length of each wall across the axis."""
        mat, lines = self.mat, self.mat.problem.lines(1 - axis)
        low, high = mat.plan[1 - axis]
        yield from pairwise([low, *((a + b) / 2 for a, b in pairwise(lines)), high])
        for one in mat.problem.bearers:
            if one.along == 1 - axis and not one.may_leave:
                yield max(low, one.area[1 - axis][0] - mat.h), min(high, one.area[1 - axis][1] + mat.h)

    def _stiffened(self, axis: int, band: Pair) -> list[Pair]:
        """The stretches of a strip along which a concrete wall stands in it, and takes its shear as a deep beam."""
        walls = (one for one in self.mat.problem.bearers if one.along == axis and one.is_concrete)
        return [one.area[axis] for one in walls if band[0] < one.centre[1 - axis] < band[1]]

    def shears(self, axis: int, d: float) -> Iterator[Sheared]:
        """13.2.7.2: at d from each face, and at all places that are further from every face in the strip."""
        bands, nodes = list(dict.fromkeys(self._bands(axis))), self.bed.lines[axis]
        middles, cases = (nodes[1:] + nodes[:-1]) / 2, np.array([sunk.shear(axis, bands) for sunk in self.factored])
        across = [one.loaded for one in self.mat.problem.bearers if one.along != axis]
        means = _means(self.bed.lines[1 - axis], np.array(bands))
        bending = np.moveaxis(self._tables[:, axis], 1 + axis, 1) @ means.T
        for index, (low, high) in enumerate(bands):
            faces = [area[axis] for area in across if area[1 - axis][0] < high and area[1 - axis][1] > low]
            near = np.array([*faces, *self._stiffened(axis, (low, high))]).reshape(-1, 2) + np.array([-d, d])
            places = np.unique([*middles, *near.ravel()])
            is_clear = ((places[:, None] <= near[:, 0]) | (places[:, None] >= near[:, 1])).all(axis=1)
            if len(places := places[is_clear & (places >= middles[0]) & (places <= middles[-1])]):
                Vu = np.abs([np.interp(places, middles, case) for case in cases[:, index]])
                # Where the moment changes its sign within d/2, both faces count.
                beside = np.array([places - d / 2, places + d / 2])
                Mu = np.array([np.interp(beside, nodes, case) for case in bending[..., index]])
                bottom, top = ((Vu * ((way * Mu).max(axis=1) >= 0)).max(axis=0) for way in (1, -1))
                yield Sheared((low, high), places, Vu.max(axis=0), {"bottom": bottom, "top": top})
