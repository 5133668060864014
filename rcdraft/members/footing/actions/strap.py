"""Straps, by statics. Each span is hinged at a column that stands in the middle of its footing."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from rcdraft.cage.model import Array
from rcdraft.loads.combinations import Transient
from rcdraft.members.footing.problem.loads import BaseLoad, BaseLoads, Case, Forces, patterned
from rcdraft.members.footing.problem.strap import Strap, StrapFooting
from rcdraft.structure.profile import Pair

_CUTS_IN_A_SPAN = 81


class Span(NamedTuple):
    """`carried` has those of its two columns that it carries to the middle of their footings."""

    strap: Strap
    columns: tuple[int, int]
    carried: list[int]
    at: Pair
    gap: Pair


@dataclass(frozen=True, eq=False)
class Envelope:
    """Along one span, from face to face. All are factored, and positive."""

    x: Array
    sagging: Array
    hogging: Array
    shear: Array


def spans(group: StrapFooting, *straps: Strap) -> Iterator[Span]:
    columns = group.columns
    for strap in straps or group.straps:
        for index, (i, j) in enumerate(pairwise(strap.columns)):
            at = columns[i].at[strap.axis], columns[j].at[strap.axis]
            yield Span(strap, (i, j), [n for n in (i, j) if n in strap.carried], at, group.gap(strap, index))


def weight(group: StrapFooting, strap: Strap) -> float:
    """Per length, with the fill on it."""
    p = group.problem
    return strap.width * (p.materials.unit_weight * group.depth + p.soil_weight * max(0.0, -group.top))


def eccentricity(group: StrapFooting, number: int, axis: int) -> float:
    return group.pad_of(number).centre[axis] - group.columns[number].at[axis]


def _end_moment(group: StrapFooting, forces: Forces, axis: int) -> float:
    return forces.moments[axis] + forces.shears[axis] * (group.top + group.problem.depth)


def _shares(group: StrapFooting, span: Span, case: Case) -> Pair:
    """What a span's weight and its columns' own moments add to the footings at its two ends."""
    length, W = span.at[1] - span.at[0], case.weight * weight(group, span.strap) * (span.gap[1] - span.gap[0])
    turning = sum(_end_moment(group, case.forces[n], span.strap.axis) for n in span.carried)
    second = (W * (sum(span.gap) / 2 - span.at[0]) + turning) / length
    return W - second, second


def reactions(group: StrapFooting, case: Case) -> list[float]:
    """On the footing under each column. With one strap these are R1 = P1 S / (S - e) and R2 = P2 - (R1 - P1)."""
    matrix, loads = np.eye(len(case.forces)), np.array([forces.P for forces in case.forces])
    for span in spans(group):
        loads[list(span.columns)] += _shares(group, span, case)
        for n in span.carried:
            lever = eccentricity(group, n, span.strap.axis) / (span.at[1] - span.at[0])
            matrix[list(span.columns), n] += -lever, lever
    found: list[float] = np.linalg.solve(matrix, loads).tolist()
    return found


def cases(group: StrapFooting, factored: bool) -> tuple[Case, ...]:
    return patterned(tuple(loads.factored if factored else loads.service for loads in group.loads))


def pad_loads(group: StrapFooting) -> list[BaseLoads]:
    """For each column: what reaches its footing, in every pattern of live load on all of them."""

    def passed_on(factored: bool) -> list[tuple[BaseLoad, ...]]:
        rows = [
            [
                BaseLoad(case.name, forces._replace(P=R), None, case.weight, case.contact)
                for forces, R in zip(case.forces, reactions(group, case), strict=True)
            ]
            for case in cases(group, factored)
        ]
        return list(zip(*rows, strict=True))

    dead = reactions(group, Case("D", tuple(loads.dead for loads in group.loads), 1.0, 1.0))
    live = reactions(group, Case("L", tuple(loads.live for loads in group.loads), 0.0, 1.0))
    return [
        BaseLoads(own.dead._replace(P=D), own.live._replace(P=L), Transient(L), service, factored, own)
        for own, D, L, service, factored in zip(group.loads, dead, live, passed_on(False), passed_on(True), strict=True)
    ]


def balanced(group: StrapFooting) -> StrapFooting:
    """With each pad's loads as the straps leave them."""
    loads = iter(pad_loads(group))
    pads = (
        replace(pad, problem=replace(pad.problem, loads=tuple(next(loads) for _ in pad.columns))) for pad in group.pads
    )
    return replace(group, pads=tuple(pads))


def _forces(group: StrapFooting, span: Span, case: Case, R: list[float], x: Array) -> tuple[Array, Array]:
    """Shear and sagging, from what acts to the left of each x."""
    axis, first = span.strap.axis, span.columns[0]
    levered = sum(R[n] * eccentricity(group, n, axis) for n in span.carried) / (span.at[1] - span.at[0])
    upward = _shares(group, span, case)[0] + levered - (R[first] if first in span.carried else 0.0)
    V, M = np.full(x.shape, upward), upward * (x - span.at[0])
    if first in span.carried:
        M += _end_moment(group, case.forces[first], axis)
    spread = [(R[n] / group.pad_of(n).size[axis], group.pad_of(n).edges[axis]) for n in span.carried]
    for load, (start, end) in (*spread, (-case.weight * weight(group, span.strap), span.gap)):
        length = x.clip(start, end) - start
        V, M = V + load * length, M + load * length * (x - start - length / 2)
    return V, M


def envelopes(group: StrapFooting, strap: Strap) -> list[Envelope]:
    loaded, found = [(case, reactions(group, case)) for case in cases(group, True)], []
    for span in spans(group, strap):
        start, end = (group.columns[n].faces(strap.axis)[side] for n, side in zip(span.columns, (1, 0), strict=True))
        x = np.unique([*np.linspace(start, end, _CUTS_IN_A_SPAN), *np.clip(span.gap, start, end)])
        V, M = np.array([_forces(group, span, case, R, x) for case, R in loaded]).swapaxes(0, 1)
        found.append(Envelope(x, M.max(axis=0).clip(0), (-M).max(axis=0).clip(0), np.abs(V).max(axis=0)))
    return found


def design_shear(envelope: Envelope, d: float) -> Array:
    """9.4.3.2: within d of a column's face, that at d."""
    x = envelope.x
    reach = min(d, (x[-1] - x[0]) / 2)
    return np.asarray(np.interp(x.clip(x[0] + reach, x[-1] - reach), x, envelope.shear))
