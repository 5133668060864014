"""Live load, roof live load and snow, each apart on a building's beams and columns, and reduced where that is asked.

The load path knows one live load, for which each slab gives its `Transient.equivalent`. That is safe, but adds a
roof's load in full to the floors'. The path is linear, so it is followed again with each kind added in turn, and the
difference that a kind makes to a member is the member's load of that kind.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from rcdraft.analysis.floor_loads import FloorLoads
from rcdraft.analysis.frame import spread_load
from rcdraft.building.load_path.placed_beam import summed
from rcdraft.building.load_path.reductions import Reduction, Reductions
from rcdraft.building.load_path.takedown import WORST_LIVE, ColumnLoads, PlacedBeam, Takedown, take_down
from rcdraft.cage.model import Array
from rcdraft.loads.combinations import STRENGTH, Combination, Transient, among, kinds_in
from rcdraft.project.reader import Project
from rcdraft.structure.framed_floor import FramedFloor
from rcdraft.structure.line import Line, Span
from rcdraft.structure.sized_floor import SlabBody

# The slabs' loads on each way down: the live load that is never reduced; all live load; and that with each roof load.
_STATES: tuple[Callable[[SlabBody], float], ...] = (
    lambda body: body.transient.L - body.reducible,
    lambda body: body.transient.L,
    lambda body: body.transient.L + body.transient.Lr,
    lambda body: body.transient.L + body.transient.S,
)
_NEGLIGIBLE = 1e-6


def _weights(kept: Reduction) -> Array:
    """A row for each of L, Lr and S, which makes it from the results of `_STATES`."""
    return np.array([[1 - kept.live, kept.live, 0, 0], [0, -kept.roof, kept.roof, 0], [0, -1, 0, 1]])


def _transient(weights: Array, results: Sequence[float]) -> Transient:
    return Transient(*(load if abs(load) > _NEGLIGIBLE else 0.0 for load in (weights @ results).round(9).tolist()))


def _live_in_all(span: Span) -> float:
    return spread_load(span)[1] * span.length + sum(point.live for point in span.points)


class _SpanStates(NamedTuple):
    """A span under its equivalent load, and under each of `_STATES`."""

    whole: Span
    states: Sequence[Span]
    weights: Array

    @property
    def in_all(self) -> Transient:
        return _transient(self.weights, [_live_in_all(span) for span in self.states])

    def under(self, combination: Combination) -> Span:
        whole, factors = self.whole, (np.array(combination.as_live) @ self.weights).tolist()
        spread = [replace(load, live=(0.0, 0.0)) for load in whole.spread]
        at: dict[float, list[float]] = defaultdict(lambda: [0.0] * len(factors))
        for index, (span, on) in enumerate(zip(self.states, factors, strict=True)):
            spread += [replace(s, dead=(0.0, 0.0), live=(on * s.live[0], on * s.live[1])) for s in span.spread if on]
            for point in span.points:
                at[point.x][index] += point.live
        points = []
        for point in whole.points:
            own = _transient(self.weights, at.pop(point.x, [0.0] * len(factors)))
            points.append(replace(point, live=round(own.as_live(combination), 3), transient=own))
        mean = _transient(self.weights, [spread_load(span)[1] for span in self.states])
        # What stays on a floor is no less for the reduction.
        lasting, live = whole.sustained * _live_in_all(whole), self.in_all.as_live(combination)
        sustained = round(lasting / live, 6) if live > lasting else 1.0
        return replace(whole, spread=summed(spread, whole.x), points=tuple(points), transient=mean, sustained=sustained)


def _lines(whole: Line, states: Sequence[Line], kept: Sequence[Reduction]) -> list[Line]:
    """One for each combination that can govern, the heaviest first."""
    spans = [
        _SpanStates(span, [line.spans[index] for line in states], _weights(kept[index]))
        for index, span in enumerate(whole.spans)
    ]
    loads = [span.in_all for span in spans]
    if not any(load.Lr or load.S for load in loads) and all(one.live == 1 for one in kept):
        return [whole]
    combinations = [one for one in among(STRENGTH, kinds_in(loads)) if any(one.as_live)]
    combinations.sort(key=lambda one: -round(sum(load.as_live(one) for load in loads)))
    return [replace(whole, spans=tuple(span.under(one) for span in spans)) for one in combinations] or [whole]


def _beam(whole: PlacedBeam, states: Sequence[PlacedBeam], reductions: Reductions) -> PlacedBeam:
    problem = whole.beam.problem
    kept = [reductions.of_span(whole.run, problem.line, span) for span in problem.line.spans]
    line, *others = dict.fromkeys(
        [
            *_lines(problem.line, [state.beam.line for state in states], kept),
            *_lines(whole.shares or problem.line, [state.shares or state.beam.line for state in states], kept),
            *(other for other in problem.other_lines if other != whole.shares),
        ]
    )
    beam = replace(whole.beam, problem=replace(problem, line=line, other_lines=tuple(others)))
    return replace(whole, beam=beam, steps=tuple(step for one in kept for step in one.steps))


def _column(whole: ColumnLoads, states: Sequence[ColumnLoads], kept: Reduction) -> ColumnLoads:
    """Its moments come from one span at a time, so they are not reduced for the area of all its floors."""
    axial = _transient(_weights(kept), [state.axial[WORST_LIVE] for state in states])
    moments = np.tensordot(_weights(Reduction()), [state.moments[:, 1:] for state in states], 1)
    return replace(whole, by_kind=(axial, moments), steps=kept.steps)


def _with_live(storey: FramedFloor, pressure: Callable[[SlabBody], float]) -> FramedFloor:
    slabs: Mapping[int, SlabBody] = {
        index: replace(body, live=body.live - body.transient.equivalent + pressure(body))
        for index, body in storey.sized.slabs.items()
    }
    return replace(storey, sized=replace(storey.sized, slabs=slabs))


def take_down_by_kind(
    project: Project, storeys: Sequence[FramedFloor], slab_loads: Callable[[FramedFloor], FloorLoads]
) -> Takedown:
    """Walls, uplift and equilibrium keep the equivalent load, unreduced. Raises InputError."""
    bodies = [body for storey in storeys for body in storey.sized.slabs.values()]
    whole = take_down(project, storeys, [slab_loads(storey) for storey in storeys])
    if not any(body.reducible or body.transient.Lr or body.transient.S for body in bodies):
        return whole
    known, states = {tuple(body.transient.equivalent for body in bodies): whole}, []
    for pressure in _STATES:
        if (key := tuple(map(pressure, bodies))) not in known:
            loaded = [_with_live(storey, pressure) for storey in storeys]
            known[key] = take_down(project, loaded, [slab_loads(storey) for storey in loaded])
        states.append(known[key])
    reductions = Reductions(project, [storey.sized for storey in storeys])
    kept = defaultdict(Reduction, reductions.of_columns())
    return replace(
        whole,
        beams={run: _beam(one, [state.beams[run] for state in states], reductions) for run, one in whole.beams.items()},
        columns={
            at: _column(one, [state.columns[at] for state in states], kept[at]) for at, one in whole.columns.items()
        },
    )
