"""A line of spans under gravity together with wind, earthquake, or the sway of its frame (5.3.1, 6.6.4.6).

Gravity comes from the sub-frame, with its live load in whichever spans is worst. Each lateral load acts either way.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import Literal, NamedTuple

import numpy as np

from rcdraft.analysis.envelope import Envelope, SpanEnvelope
from rcdraft.analysis.frame import DEAD, Frame
from rcdraft.cage.model import Array
from rcdraft.loads.combinations import STRENGTH, Combination, Kind, Transient, among, kinds_in
from rcdraft.loads.lateral_combinations import for_strength, with_earthquake
from rcdraft.structure.line import Line, Span
from rcdraft.structure.load_case import BeamSway

Action = Literal["sagging", "hogging", "shear"]


def _along(sway: BeamSway, span: Span, x: Array) -> Array:
    """A row of moments and one of shears. An overhang has none."""
    found = np.zeros((2, len(x)))
    for piece in sway.pieces:
        if min(piece.x[1], span.x[1]) - max(piece.x[0], span.x[0]) > 1:
            on = (x >= piece.x[0] - 1) & (x <= piece.x[1] + 1)
            found[0, on], found[1, on] = piece.moment[0] + piece.shear * (x[on] - piece.x[0]), piece.shear
    return found


def _live_loads(span: Span) -> Iterator[tuple[float, Transient]]:
    """Each of a span's live loads, with the kinds that it stands for."""
    spread = sum(sum(load.live) / 2 * (load.x[1] - load.x[0]) for load in span.spread) / span.length
    for live, kinds in ((spread, span.transient), *((point.live, point.transient) for point in span.points)):
        if abs(live) > 1e-9:
            yield live, kinds or Transient(live)


def _on_live(line: Line, combination: Combination) -> Array:
    """The factor on each span's live load that makes it no less than the combination's."""
    factors = ([combination.of(kinds.with_dead(0.0)) / live for live, kinds in _live_loads(s)] for s in line.spans)
    return np.array([max(own, default=0.0) for own in factors])


class Part(NamedTuple):
    """What makes up an action at a place, each with the sign that adds to it. `live` and `by_gravity` are factored.

    `lateral` is that of the `sway`, unfactored and of first order, and `sense` the way in which that load then acts.
    """

    total: float
    combination: Combination
    dead: float
    live: float
    sway: BeamSway | None
    lateral: float
    sense: float
    by_gravity: float


@dataclass(frozen=True, eq=False)
class _Row:
    """A combination, with all the lateral loads that enter it alike."""

    combination: Combination
    on_live: Array
    sways: Sequence[BeamSway]

    @property
    def on_lateral(self) -> float:
        return self.combination.factor("W") + self.combination.factor("E")


def _rows(line: Line, sways: Sequence[BeamSway], on_earthquake: float | None) -> list[_Row]:
    kinds: set[Kind] = kinds_in(own for span in line.spans for _, own in _live_loads(span))
    found: dict[Combination, list[BeamSway]] = {}
    if on_earthquake is None and any(not sway.load for sway in sways):
        found = {one: [] for one in among(STRENGTH, kinds)}
    for sway, load in ((sway, sway.load) for sway in sways if sway.load):
        if on_earthquake is None:
            combinations = for_strength(load, kinds)
        else:
            combinations = among(with_earthquake(load, on_earthquake), {"E", *kinds}) if load.kind == "E" else ()
        for one in combinations:
            found.setdefault(one, []).append(sway)
    return [_Row(one, _on_live(line, one), own) for one, own in found.items()]


@lru_cache(maxsize=64)
def _strength_rows(service: Frame, sways: tuple[BeamSway, ...]) -> list[_Row]:
    """A beam's working asks for them at each of its sections."""
    return _rows(service.line, sways, None)


def _by_gravity(sways: Sequence[BeamSway], span: Span, x: Array) -> Array:
    """Magnified, and taken either way in every combination."""
    own = [sway.delta * np.abs(_along(sway, span, x)) for sway in sways if not sway.load]
    return np.max(own, axis=0) if own else np.zeros((2, len(x)))


def envelope(service: Frame, sways: Sequence[BeamSway], on_earthquake: float | None = None) -> Envelope:
    """Of the combinations with sway in them. With `on_earthquake`: of those of earthquake alone, at that factor."""
    rows, parts = _rows(service.line, sways, on_earthquake), []
    for span, cases in zip(service.line.spans, service.spans, strict=True):
        both, sizes = np.stack([cases.moment, cases.shear], axis=1), _by_gravity(sways, span, cases.x)
        lateral = {id(sway): sway.delta * np.abs(_along(sway, span, cases.x)) for sway in sways}
        adding, relieving, most = both[1:].clip(min=0), both[1:].clip(max=0), np.zeros((2, *sizes.shape))
        for row in rows:
            either = sizes + row.on_lateral * np.max([0 * sizes, *(lateral[id(one)] for one in row.sways)], axis=0)
            dead = row.combination.factor("D") * both[DEAD]
            up, down = (dead + np.tensordot(row.on_live, live, 1) for live in (adding, relieving))
            most = np.maximum(most, [either + up, either - down])
        parts.append(SpanEnvelope(span, cases.x, most[0, 0], most[1, 0], most[:, 1].max(axis=0)))
    return Envelope(service.line, "frame", tuple(parts))


def governing(services: Sequence[Frame], sways: Sequence[BeamSway], span: int, x: float, action: Action) -> Part | None:
    """The combination with sway that gives the most of an action at a place in a span, under any of the loadings."""
    found, which, at = [], int(action == "shear"), np.array([x])
    own = services[0].line.spans[span]
    lateral = {sway: float(_along(sway, own, at)[which, 0]) for sway in sways}
    by_gravity = max((sway.delta * abs(size) for sway, size in lateral.items() if not sway.load), default=0.0)
    for service in services:
        cases = service.spans[span]
        values = np.array([np.interp(x, cases.x, row) for row in (cases.shear if which else cases.moment)])
        for row in _strength_rows(service, tuple(sways)):
            sway = max(row.sways, key=lambda one: one.delta * abs(lateral[one]), default=None)
            signed, delta = (lateral[sway], sway.delta) if sway else (0.0, 1.0)
            for way in {"sagging": (1,), "hogging": (-1,), "shear": (1, -1)}[action]:
                dead, live = float(way * values[DEAD]), float(row.on_live @ (way * values[1:]).clip(min=0))
                total = row.combination.factor("D") * dead + live + row.on_lateral * delta * abs(signed) + by_gravity
                sense = way if signed >= 0 else -way
                found.append(Part(total, row.combination, dead, live, sway, abs(signed), sense, by_gravity))
    return max(found, key=lambda part: part.total, default=None)


def unbalanced(services: Sequence[Frame], sways: Sequence[BeamSway], support: int) -> float:
    """The greatest factored difference between the moments at the two faces of a support that has a span each side."""
    found = [0.0]
    for service in services:
        line = service.line
        sides = [
            (line.spans.index(span), 1 - side) for side, span in enumerate(line.beside(line.supports[support])) if span
        ]
        cases, lateral = np.zeros(len(line.spans) + 1), dict.fromkeys(map(id, sways), 0.0)
        for index, end in sides:
            span, own, way = line.spans[index], service.spans[index], 2 * end - 1
            cases += way * np.array([np.interp(span.faces[end], own.x, row) for row in own.moment])
            for sway in sways:
                lateral[id(sway)] += way * sway.delta * float(_along(sway, span, np.array([span.faces[end]]))[0, 0])
        by_gravity = max((abs(lateral[id(sway)]) for sway in sways if not sway.load), default=0.0)
        for row in _rows(line, [*sways, BeamSway(None, ())], None):
            either = by_gravity + row.on_lateral * max((abs(lateral[id(one)]) for one in row.sways), default=0.0)
            dead = row.combination.factor("D") * cases[DEAD]
            found += [float(either + way * dead + row.on_live @ (way * cases[1:]).clip(min=0)) for way in (1, -1)]
    return max(found)
