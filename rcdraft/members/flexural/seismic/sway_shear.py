"""The shear in a span whose two ends have reached their strength: 18.4.2.3 and 18.6.5."""

from __future__ import annotations

from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from numpy.typing import ArrayLike

from rcdraft.aci318.seismic import beams
from rcdraft.analysis import frame, swayed
from rcdraft.analysis.envelope import Envelope
from rcdraft.cage.intervals import Interval
from rcdraft.cage.model import Array
from rcdraft.loads.lateral_combinations import LateralLoad, with_earthquake
from rcdraft.members.flexural.problem.beam import Beam
from rcdraft.members.flexural.seismic.hinges import frame_spans, hinge_length, hinged_sides, is_joint
from rcdraft.members.flexural.seismic.strengths import Ends
from rcdraft.structure.line import SIDES, Line, Span, inward
from rcdraft.structure.load_case import BeamSway

_STRONGER_BY = 1.1  # a peak of sagging that is no more than this times that at the face leaves the hinge there


@dataclass(frozen=True, eq=False)
class SwayShear:
    """Each pair is by side. `moments` has the hogging strength of that end, and the sagging strength of the other.

    `gravity` has the shear and the moment of the clear span as if it were simply supported, at the stations `x`:
    a row for each way in which the beam is loaded. No more than `limit` need be resisted.
    """

    beam: Beam
    span: Span
    moments: tuple[Interval, Interval]
    x: Array
    gravity: tuple[Array, Array]
    limit: Array

    def by_sway(self, side: int) -> float:
        return beams.sway_shear(*self.moments[side], self.span.clear)

    def by_gravity(self, side: int) -> float:
        return float((inward(side) * self.gravity[0][:, -side]).max().clip(min=0))

    def end_shear(self, side: int) -> float:
        """When that end hogs."""
        return min(self.by_sway(side) + self.by_gravity(side), float(self.limit[-side]))

    @property
    def is_limited(self) -> bool:
        return bool(np.isfinite(self.limit).any())

    def at(self, x: ArrayLike) -> Array:
        """Ve, in the worse way of sway. Gravity is not counted on to lessen it."""
        either = [self.by_sway(side) + (inward(side) * self.gravity[0]).max(axis=0).clip(min=0) for side in SIDES]
        return np.asarray(np.interp(np.asarray(x, float), self.x, np.minimum(np.maximum(*either), self.limit)))

    def Ve(self, side: int) -> float:
        return float(self.at(self.span.faces[side]))

    def hinge_in_span(self, side: int) -> float:
        """How far from a face the beam yields in sagging: more than zero where gravity moves the peak into the span."""
        hogging, sagging = self.moments[1 - side]
        away = inward(side) * (self.x - self.span.faces[side])
        far, share = 1 - away / self.span.clear, away / self.span.clear
        loaded = self.gravity[1].max(axis=0) - hogging * share
        if self.beam.problem.seismic != "special" or (loaded + sagging * far).max() <= _STRONGER_BY * sagging:
            return 0.0
        # It forms where the moment at the face that would make it is least.
        return float(away[((sagging - loaded) / far.clip(min=1e-9))[far > 0.4].argmin() + side * (far <= 0.4).sum()])

    def hinge_zone(self, side: int) -> Interval:
        """18.4.2.4, 18.6.4.1: from the face to twice the depth past the hinge."""
        face, reach = self.span.faces[side], self.hinge_in_span(side) + hinge_length(self.beam)
        end = face + inward(side) * min(reach, self.span.clear)
        return min(face, end), max(face, end)

    def has_concrete(self, side: int) -> bool:
        """18.6.5.2: whether Vc counts in that hinge zone."""
        by_sway = max(map(self.by_sway, SIDES))
        return self.beam.problem.seismic == "intermediate" or beams.concrete_carries_shear(by_sway, self.Ve(side))

    @property
    def without_concrete(self) -> list[Interval]:
        return [self.hinge_zone(side) for side in hinged_sides(self.span) if not self.has_concrete(side)]


def gravity_factors(beam: Beam) -> Interval:
    """On dead and on live load, beside the earthquake."""
    quakes = [sway.load for sway in beam.problem.sways if sway.load and sway.load.kind == "E"]
    heavy = with_earthquake(max(quakes, key=lambda load: load.vertical, default=LateralLoad("E", "E")), 1.0)[0]
    return heavy.factor("D"), heavy.factor("L")


@lru_cache(maxsize=256)
def _simply_supported(line: Line, weight: float, inertia: float, factors: Interval) -> list[tuple[Array, Array, Array]]:
    """For each span: stations from face to face, with the shear and moment left once the end moments are taken away."""
    found = []
    for span, cases in zip(line.spans, frame.solve(line.with_dead_load(weight), inertia).spans, strict=True):
        within = (cases.x >= span.faces[0] - 1e-3) & (cases.x <= span.faces[1] + 1e-3)
        V, M = (
            factors[0] * one[0, within] + factors[1] * one[1:, within].sum(axis=0)
            for one in (cases.shear, cases.moment)
        )
        x, slope = cases.x[within], (M[-1] - M[0]) / span.clear
        found.append((x, V - slope, M - M[0] - slope * (x - x[0])))
    return found


def _gravity(beam: Beam, index: int) -> tuple[Array, tuple[Array, Array]]:
    problem, span = beam.problem, beam.line.spans[index]
    if problem.forces:  # they do not say how much of their shear is from gravity, so all of it is taken to be
        x, given = np.linspace(*span.faces, 41), np.abs(problem.forces[index].Vu)
        shear = np.interp(x, span.faces, [given[0], -given[-1]])
        return x, (shear[None], np.zeros((1, len(x))))
    loading = beam.weight, beam.b * beam.h**3 / 12, gravity_factors(beam)
    rows = [_simply_supported(line, *loading)[index] for line in (problem.line, *problem.other_lines)]
    x = rows[0][0]
    return x, (
        np.array([np.interp(x, at, V) for at, V, _ in rows]),
        np.array([np.interp(x, at, M) for at, _, M in rows]),
    )


@lru_cache(maxsize=256)
def _under_twice_the_earthquake(line: Line, weight: float, inertia: float, sways: tuple[BeamSway, ...]) -> Envelope:
    return swayed.envelope(frame.solve(line.with_dead_load(weight), inertia), sways, beams.EARTHQUAKE_FACTOR)


def _limit(beam: Beam, span: Span, x: Array) -> Array:
    """18.4.2.3(b), where the earthquake is known."""
    problem = beam.problem
    if problem.seismic != "intermediate" or not any(sway.load and sway.load.kind == "E" for sway in problem.sways):
        return np.full(len(x), np.inf)
    loading, lines = (beam.weight, beam.b * beam.h**3 / 12, problem.sways), (problem.line, *problem.other_lines)
    parts = (_under_twice_the_earthquake(line, *loading).of(span) for line in lines)
    return np.asarray(np.max([np.interp(x, part.x, part.shear) for part in parts], axis=0))


def _moments(beam: Beam, span: Span, ends: Ends) -> tuple[Interval, Interval]:
    """An end that stops on a wall or on a beam has no strength."""
    probable = beam.problem.seismic != "intermediate"
    left, right = (
        ends[span.name, side].moments(probable)
        if support and (is_joint(support) or not beam.line.is_end(support))
        else {"top": 0.0, "bottom": 0.0}
        for side, support in enumerate(span.supports)
    )
    return (left["top"], right["bottom"]), (right["top"], left["bottom"])


def sway_shears(beam: Beam, ends: Ends) -> dict[str, SwayShear]:
    """By the name of each span that has a joint. An ordinary frame has no such rule."""
    found = {}
    for span in frame_spans(beam) if beam.problem.seismic in ("intermediate", "special", "gravity") else ():
        x, gravity = _gravity(beam, beam.line.spans.index(span))
        found[span.name] = SwayShear(beam, span, _moments(beam, span, ends), x, gravity, _limit(beam, span, x))
    return found
