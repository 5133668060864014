"""What would mend a beam that stands alone. Each remedy that is named was designed in full, and passed."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import replace

from rcdraft.checks import remedied
from rcdraft.members.beam.solve.search import SolvedBeam, passing_beam
from rcdraft.members.common.steps import fewest_steps
from rcdraft.members.flexural.problem.beam import BeamProblem
from rcdraft.structure.line import LEAST_CLEAR_SPAN, SIDES, Line
from rcdraft.units import round_down

_MOST_STEPS = {"depth": 64, "width": 16, "supports": 8}
_OF_THE_ENDS = {
    "torsion-anchorage",
    "anchorage",
    "integrity-bottom",
    "integrity-top",
    "bars-into-support",
    "positive-development",
    "joint-anchorage",
    "continuous-bottom",
}


def _on_longer_ends(line: Line, length: float) -> Line:
    for side in SIDES:
        if (end := line.end_support(side)) and end.width < length:
            below, above = (stub and replace(stub, along=length) for stub in (end.below, end.above))
            line = line.with_end(side, replace(end, width=length, below=below, above=above))
    return line


def _remedies(solved: SolvedBeam) -> Iterator[str]:
    given, beam = solved.beam.problem, solved.beam
    problem, step = replace(given, width=beam.b, depth=beam.h), given.practice.rounding.beam_size
    changes: dict[str, tuple[str, float, Callable[[float], BeamProblem]]] = {}
    if given.depth:
        changes["depth"] = "a depth of {}", beam.h, lambda depth: replace(problem, depth=depth)
    if given.width:
        changes["width"] = "a width of {}", beam.b, lambda width: replace(problem, width=width)
    ends = [end.width for side in SIDES if (end := beam.line.end_support(side))]
    if ends and any(check.id in _OF_THE_ENDS for check in solved.curable):
        changes["supports"] = (
            "end supports {} long",
            min(ends),
            lambda length: replace(problem, line=_on_longer_ends(beam.line, length)),
        )
    for key, (words, size, changed) in changes.items():
        start = round_down(size, step)

        def passes(steps: int, start: float = start, changed: Callable[[float], BeamProblem] = changed) -> bool:
            trial = changed(start + steps * step)
            return all(span.clear >= LEAST_CLEAR_SPAN for span in trial.line.spans) and bool(passing_beam(trial))

        if steps := fewest_steps(passes, _MOST_STEPS[key]):
            yield words.format(beam.materials.units.show(start + steps * step))


def with_remedies(solved: SolvedBeam) -> SolvedBeam:
    """Where rcdraft chose the bars, advice to change them would be idle: the failures name a size instead."""
    if not solved.curable or solved.beam.problem.given.has_bars:
        return solved
    given = solved.beam.problem.given
    found = list(_remedies(solved))
    if (given.bar or given.stirrup or given.legs) and passing_beam(
        replace(solved.beam.problem, given=replace(given, bar=None, stirrup=None, legs=None))
    ):
        found.append("bars and stirrups of rcdraft's own choice")
    advice = "No greater depth or width that was tried mends it."
    if found:
        advice = (
            f"{found[0][0].upper()}{found[0][1:]} would do" + "".join(f"; so would {one}" for one in found[1:]) + "."
        )
    checks = remedied(solved.verdict.checks, solved.curable, advice)
    return replace(solved, verdict=replace(solved.verdict, checks=checks))
