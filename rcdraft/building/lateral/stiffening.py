"""Free sizes grow until a building is stiff enough. Each step goes where it buys the most stiffness for its concrete.

Only the space frame is worked again at each step: the loads are those of the sizes that it started from.
"""

from __future__ import annotations

from collections.abc import Collection, Hashable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from rcdraft.aci318.seismic.beams import SPAN_OVER_DEPTH
from rcdraft.building.lateral.frame.response import Response
from rcdraft.building.lateral.frame.skeleton import Place, Skeleton
from rcdraft.building.lateral.seismic import limits
from rcdraft.building.lateral.seismic.regularity import EVEN_DRIFT
from rcdraft.building.lateral.study import Study
from rcdraft.cage.model import Array
from rcdraft.loads import asce7_seismic as asce7
from rcdraft.structure.floor import BeamRun
from rcdraft.structure.grid import AXES
from rcdraft.structure.sized_floor import Size
from rcdraft.units import round_up

_COMFORTABLE_Q = 0.2
_MOST_STEPS = 60
_USELESS = 0.004  # of the drift that a step is meant to reduce
_LARGEST_COLUMN = 1200.0
_SPAN_OVER_DEPTH, _STOREY_OVER_DEPTH, _DEPTH_OVER_WIDTH = 5.0, 4.0, 2.5  # the limits of a beam that grows
Sizes = dict[BeamRun | Place, Size]


class _Excess(NamedTuple):
    """Under the `loads`, too much of the displacement that `virtual` measures. Each is one case."""

    key: tuple[str, int]
    level: int
    loads: Array
    virtual: Array
    twists: bool = False


def _across(lines: Array, level: int) -> Array:
    """Two opposite forces on a line, at the head and the foot of a storey."""
    pair = np.zeros((1, *lines.shape))
    pair[0, level] = lines[level]
    if level:
        pair[0, level - 1] = -lines[level]
    return pair


def _at_worst_edge(response: Response, key: tuple[str, int], level: int, loads: Array, of_mean: float = 0.0) -> _Excess:
    """Less that many times the mean of the two edges."""
    edges = response.at_edges(key[1])
    drifts = np.abs(response.drifts(loads, edges)[..., level])
    case, side = np.unravel_index(drifts.argmax(), drifts.shape)
    line = edges[side] - of_mean * edges.mean(axis=0)
    return _Excess(key, level, loads[[case]], _across(line, level), bool(of_mean))


def _softer_than_above(response: Response, key: tuple[str, int], level: int, loads: Array) -> _Excess:
    """What stiffens the storey above as much as this one gains nothing."""
    centres, lengths = response.at_centres(key[1]), response.lengths
    above = EVEN_DRIFT * lengths[level] / lengths[level + 1] * _across(centres, level + 1)
    return _Excess(key, level, loads.mean(axis=0, keepdims=True), _across(centres, level) - above)


def _excesses(study: Study) -> Iterator[_Excess]:
    response, quake = study.response, study.quake
    for axis in AXES:
        push, centres = response.push(axis), response.at_centres(axis)
        unstable = response.Q[axis] > _COMFORTABLE_Q
        if quake and not quake.table.zone:
            unstable |= quake.along[axis].theta > asce7.theta_limit(quake.basis.along[axis].Cd)
        for level in np.flatnonzero(unstable).tolist():
            yield _Excess(("stability", axis), level, push, _across(centres, level))
        for name, loading in (("wind", study.wind), ("earthquake", quake)):
            if loading:
                along = loading.along[axis]
                for level in np.flatnonzero(along.drift_ratios > along.drift_limit).tolist():
                    yield _at_worst_edge(response, (name, axis), level, along.drift_loads)
    for one, _, _ in limits.barred(quake, response) if quake else ():
        if quake and one.axis is not None and one.kind != "a setback":
            key, loads = (one.kind, one.axis), quake.along[one.axis].drift_loads
            if one.kind.endswith("torsion"):
                yield _at_worst_edge(response, key, one.level, loads, one.limit)
            else:
                yield _softer_than_above(response, key, one.level, loads)


@dataclass(frozen=True)
class _Grower:
    skeleton: Skeleton

    def size(self, member: BeamRun | Place) -> Size:
        if isinstance(member, BeamRun):
            return self.skeleton.storeys[member.level].sized.beams[member]
        return self.skeleton.storeys[member[0]].sized.columns[member[1]]

    def _is_free(self, place: Place) -> bool:
        table = self.skeleton.project.file.column[self.skeleton.floors[place[0]].columns[place[1]]]
        return not (table.size or table.diameter)

    def _columns(self, level: int, lines: Collection[int] | None, axis: int) -> Sizes:
        """The smallest of a storey, and whatever under them would then be smaller still."""
        own = [p for p in self.skeleton.columns if p[0] == level and (not lines or p[1][1 - axis] in lines)]
        if not (free := [place for place in own if self._is_free(place)]):
            return {}
        side = min(min(self.size(place)) for place in free) + self.skeleton.project.style.rounding.column_size
        under = [(lower, node) for _, node in free for lower in range(level + 1)]
        grown = (
            p for p in under if p in self.skeleton.columns and self._is_free(p) and min(self.size(p)) < side - 1e-6
        )
        return {p: (max(side, self.size(p)[0]), max(side, self.size(p)[1])) for p in grown if side <= _LARGEST_COLUMN}

    def _deepest(self, run: BeamRun) -> float:
        floor = self.skeleton.floors[run.level]
        held = [floor.grid.point(node)[run.axis] for node in sorted(floor.rests[run])]
        height = self.skeleton.floors[run.level + floor.is_ground].height
        limits = [max(b - a for a, b in pairwise(held)) / _SPAN_OVER_DEPTH, height / _STOREY_OVER_DEPTH]
        seismic = self.skeleton.project.file.seismic
        if seismic and seismic.basis.along[run.axis].system == "special frame":
            limits += [clear / SPAN_OVER_DEPTH for clear in self._between_columns(run)]
        return min(limits)

    def _between_columns(self, run: BeamRun) -> Iterator[float]:
        floor = self.skeleton.floors[run.level]
        for a, b in pairwise(sorted(floor.rests[run])):
            if a in floor.columns and b in floor.columns:
                columns = sum(self.size((run.level, node))[run.axis] for node in (a, b))
                yield floor.grid.point(b)[run.axis] - floor.grid.point(a)[run.axis] - columns / 2

    def _beams(self, level: int, lines: Collection[int] | None, axis: int) -> Sizes:
        """The shallowest of those that join columns along the axis."""
        project, floor = self.skeleton.project, self.skeleton.floors[level]
        step, tables = project.style.rounding.beam_size, project.file.beam
        own = (
            r for r, rests in floor.rests.items() if r.axis == axis and len(rests) > 1 and "column" in rests.values()
        )
        free = [run for run in own if not tables[run.table].depth and (not lines or run.line in lines)]
        if not (free := [run for run in free if self.size(run)[1] + step <= self._deepest(run)]):
            return {}
        depth = min(self.size(run)[1] for run in free) + step
        width = round_up(depth / _DEPTH_OVER_WIDTH, step)
        return {
            run: (tables[run.table].width or max(self.size(run)[0], width), depth)
            for run in free
            if self.size(run)[1] < depth - 1e-6
        }

    def steps(self, excess: _Excess) -> Iterator[Sizes]:
        """Against torsion, the outer frames may grow alone."""
        axis, choices = excess.key[1], list[Collection[int] | None]([None])
        if excess.twists and (lines := [node[1 - axis] for node in self.skeleton.floors[excess.level].columns]):
            choices = [{min(lines), max(lines)}, {min(lines)}, {max(lines)}]
        for level in range(max(0, excess.level - 1), min(excess.level + 2, len(self.skeleton.floors))):
            for chosen in choices:
                yield from filter(None, (self._columns(level, chosen, axis), self._beams(level, chosen, axis)))

    def worth(self, step: Sizes, work: Array, axis: int) -> tuple[float, float]:
        """The displacement that it saves, and the concrete that it costs."""
        saved = cost = 0.0
        for member, (b, h) in step.items():
            (was_b, was_h), is_beam = self.size(member), isinstance(member, BeamRun)
            bars = self.skeleton.beams[member][0] if isinstance(member, BeamRun) else [self.skeleton.columns[member]]
            stiffer = b * h / (was_b * was_h) * (h / was_h if is_beam or axis else b / was_b) ** 2
            ends = np.array([self.skeleton.frame.bars[bar].ends for bar in bars])
            saved += float(work[bars].sum()) * (1 - 1 / stiffer)
            cost += float(np.abs(ends[:, 1] - ends[:, 0]).sum()) * (b * h - was_b * was_h)
        return saved, cost


def _best_step(response: Response, excess: _Excess) -> Sizes:
    grower, work = _Grower(response.skeleton), response.solution.work(excess.loads, excess.virtual)[:, 0]
    whole = abs(float((response.solution.floor_motions(excess.loads) * excess.virtual).sum()))
    weighed = [(step, *grower.worth(step, work, excess.key[1])) for step in grower.steps(excess)]
    useful = [(saved / cost, step) for step, saved, cost in weighed if saved > _USELESS * whole]
    return max(useful, key=lambda pair: pair[0])[1] if useful else {}


def _resized(study: Study, sizes: Sizes) -> Study:
    old, storeys = study.response.skeleton, []
    for level, storey in enumerate(old.storeys):
        beams = {run: sizes.get(run, size) for run, size in storey.sized.beams.items()}
        columns = {node: sizes.get((level, node), size) for node, size in storey.sized.columns.items()}
        storeys.append(replace(storey, sized=replace(storey.sized, beams=beams, columns=columns)))
    return Study.of(Skeleton(old.project, storeys, old.takedown), study.response.masses)


def _grown(study: Study, ignored: Collection[Hashable]) -> tuple[Sizes, Sequence[_Excess]]:
    """Also what is then still in excess."""
    sizes: Sizes = {}
    for _ in range(_MOST_STEPS):
        excesses, step = [one for one in _excesses(study) if one.key not in ignored], Sizes()
        for excess in excesses:
            for member, (b, h) in _best_step(study.response, excess).items():
                step[member] = max(b, step.get(member, (0, 0))[0]), max(h, step.get(member, (0, 0))[1])
        if not step:
            break
        sizes |= step
        study = _resized(study, step)
    return sizes, excesses


def stiffer_sizes(study: Study | None) -> Sizes:
    """Of the beams and columns that must grow. Nothing grows for an aim that free sizes cannot reach."""
    if not study or study.response.project.file.project.braced:
        return {}
    sizes, left = _grown(study, ())
    hopeless = {one.key for one in left if one.key[0] != "stability"}
    return _grown(study, hopeless)[0] if sizes and hopeless else sizes
