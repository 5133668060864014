"""A column that stands on a beam sinks with it, and bends the beams that it carries.

The load path takes every support as rigid. The sinking is a second case, which is added wherever it is worse.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

import numpy as np

from rcdraft.aci318.loads import GRAVITY_COMBINATIONS
from rcdraft.analysis import frame
from rcdraft.building.load_path.eccentricity import with_eccentricity
from rcdraft.building.load_path.takedown import DEAD, PlacedBeam, Takedown
from rcdraft.cage.model import Array
from rcdraft.members.flexural.problem.beam import Beam
from rcdraft.structure.floor import BeamRun
from rcdraft.structure.framed_floor import FramedFloor
from rcdraft.structure.grid import Node
from rcdraft.structure.line import Line, PointLoad, Support

# The sinking is factored as dead load is, so live load counts for more in it.
_LIVE_AS_DEAD = GRAVITY_COMBINATIONS[-1][1] / GRAVITY_COMBINATIONS[-1][0]


def _inertia(beam: Beam) -> float:
    return beam.b * beam.h**3 / 12


def _unloaded(line: Line) -> Line:
    return replace(line, spans=tuple(replace(span, spread=(), points=()) for span in line.spans))


def _with_point(line: Line, x: float, dead: float) -> Line:
    on, load = line.span_at(x), PointLoad(x, dead, 0.0)
    return replace(line, spans=tuple(replace(s, points=(*s.points, load)) if s is on else s for s in line.spans))


def _deflections(beam: Beam, line: Line, x: float) -> Array:
    """At x, case by case, on gross sections as the whole frame is."""
    solved, index = frame.solve(line, _inertia(beam)), line.spans.index(line.span_at(x))
    curves = solved.deflections(index) / (beam.materials.Ec * _inertia(beam))
    return np.array([np.interp(x, solved.spans[index].x, curve) for curve in curves])


class _Settler:
    """`seats` has the beam under each column that stands on one, and its place along that."""

    def __init__(self, storeys: Sequence[FramedFloor], takedown: Takedown) -> None:
        self.floors, self.takedown = [storey.sized.floor for storey in storeys], takedown
        self.seats: dict[Node, tuple[PlacedBeam, float]] = {}
        for storey, node in ((one, node) for one in storeys for node in one.sized.columns):
            if run := storey.seat(node):
                placed = takedown.beams[run]
                self.seats[node] = placed, storey.sized.column_centre(node)[run.axis] - placed.placement.shift[run.axis]
        self.carried = [
            run
            for floor in self.floors
            for run, rests in floor.rests.items()
            if any(node in self.seats for node, rest in rests.items() if rest == "column")
        ]

    def _supports(self, run: BeamRun, line: Line) -> Iterator[tuple[Node, Support]]:
        return zip(sorted(self.floors[run.level].rests[run]), line.supports, strict=True)

    def sunk(self, run: BeamRun, line: Line, sinking: Mapping[Node, float]) -> Line:
        Ec = self.takedown.beams[run].beam.materials.Ec
        drops = {s.name: sinking.get(node, 0.0) * bool(s.below) for node, s in self._supports(run, line)}
        spans = (
            replace(span, drop=round(Ec * (drops[right.name] - drops[left.name]), 1)) if left and right else span
            for span in line.spans
            for left, right in [span.supports]
        )
        return replace(line, spans=tuple(spans))

    def changes(self, sinking: Mapping[Node, float]) -> Iterator[tuple[BeamRun, Node, float, float]]:
        """To the load and the moment that each beam puts on each of its columns."""
        for run in self.carried:
            beam = self.takedown.beams[run].beam
            solved = frame.solve(self.sunk(run, _unloaded(beam.line), sinking), _inertia(beam))
            for node, support in (pair for pair in self._supports(run, solved.line) if pair[1].below):
                load, moment = solved.reactions(support), solved.unbalanced_moments(support)
                yield run, node, float(load[frame.DEAD]), float(moment[frame.DEAD])

    def sinking(self) -> dict[Node, float]:
        """That of the beam under its rigid loads, less what the beams above hold up as they bend."""
        free, held_up = {}, defaultdict[Node, float](float)
        for node, (placed, x) in self.seats.items():
            cases = _deflections(placed.beam, placed.beam.line.with_dead_load(placed.beam.weight), x)
            free[node] = float(cases[frame.DEAD] + _LIVE_AS_DEAD * cases[1:].clip(min=0).sum())
        for _, node, load, _ in self.changes(free):
            held_up[node] -= load
        found = {}
        for node, (placed, x) in self.seats.items():
            flexibility = _deflections(placed.beam, _with_point(_unloaded(placed.beam.line), x, 1.0), x)[frame.DEAD]
            found[node] = free[node] / (1 + max(0.0, flexibility * held_up[node] / (free[node] or 1.0)))
        return found


def _also_under(placed: PlacedBeam, lines: Sequence[Line]) -> PlacedBeam:
    problem = replace(placed.beam.problem, other_lines=(*placed.beam.problem.other_lines, *lines))
    return replace(placed, beam=replace(placed.beam, problem=problem))


def with_settlement(storeys: Sequence[FramedFloor], takedown: Takedown) -> Takedown:
    """No member is relieved by it, so the beam under a column keeps all of its load."""
    settler = _Settler(storeys, takedown)
    if not settler.carried:
        return takedown
    sinking, beams, columns = settler.sinking(), dict(takedown.beams), dict(takedown.columns)
    for run in settler.carried:
        lines = beams[run].beam.line, *beams[run].beam.problem.other_lines
        beams[run] = _also_under(beams[run], [settler.sunk(run, line, sinking) for line in lines])
    added: dict[tuple[int, Node], float] = defaultdict(float)
    for run, node, load, moment in settler.changes(sinking):
        leaning, joint = np.zeros((2, 2)), columns[run.level, node]
        leaning[run.axis, 0] = moment
        columns[run.level, node] = replace(joint, moments=with_eccentricity(joint.moments, leaning))
        for level in range(run.level + 1):
            added[level, node] += load
    for place, load in (item for item in added.items() if item[0] in columns and item[1] > 0):
        axial = columns[place].axial.copy()
        axial[DEAD] += load
        columns[place] = replace(columns[place], axial=axial)
    for node, (placed, x) in settler.seats.items():
        if (load := round(added[placed.run.level + 1, node], 3)) > 0:
            beams[placed.run] = _also_under(beams[placed.run], [_with_point(placed.beam.line, x, load)])
    return replace(takedown, beams=beams, columns=columns)
