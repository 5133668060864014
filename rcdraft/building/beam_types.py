"""The beams of a building that can be one design: the same concrete, under nearly the same actions."""

from __future__ import annotations

from collections.abc import Callable, Collection, Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import chain

import numpy as np

from rcdraft.analysis.actions import Actions
from rcdraft.building.families import Likeness, gathered
from rcdraft.building.laying_order import is_threaded, precedence
from rcdraft.building.load_path.takedown import PlacedBeam
from rcdraft.building.swaying.beams import governing_sways
from rcdraft.cage.model import Array
from rcdraft.errors import InputError, in_building
from rcdraft.members.beam.actions import analyse_beam
from rcdraft.members.flexural.problem.beam import Beam, BeamProblem
from rcdraft.structure.floor import BeamRun, Floor
from rcdraft.structure.sized_floor import Size

Runs = tuple[BeamRun, ...]
_SHARE_OF_A_SPAN = 0.8, 0.5  # that bottom bars run, and top bars
_FOR_TORSION = 0.004  # of a web's volume: its side bars and closer stirrups
_ONE_TRENCH = 0.75  # of the deepest ground beam
_LEVER, _DENSITY = 0.72, 7.85e-6  # phi times the lever arm, as a share of the depth; kg/mm3


@dataclass(frozen=True, eq=False)
class BeamType:
    """The strongest comes first. Types of a lower `rank` lay their bars first, and so lie outermost in joints.

    A family has `parts`, under nearly equal actions, into which it falls if no bars suit the whole of it.
    """

    placed: tuple[PlacedBeam, ...]
    rank: tuple[int, float, bool]
    parts: tuple[BeamType, ...] = ()

    @property
    def problem(self) -> BeamProblem:
        """For the worst of all their loads, with the least flange, and as a perimeter beam if any is one."""
        problems = [placed.beam.problem for placed in self.placed]
        lines = dict.fromkeys(line for problem in problems for line in (problem.line, *problem.other_lines))
        least = min((placed.beam for placed in self.placed), key=lambda beam: (round(beam.bf), beam.hf))
        perimeter = any(problem.perimeter for problem in problems)
        sways = governing_sways(sway for problem in problems for sway in problem.sways)
        return replace(
            problems[0], other_lines=tuple(lines)[1:], flange=least.problem.flange, perimeter=perimeter, sways=sways
        )


def flange_key(beam: Beam) -> tuple[int, float, int]:
    return round(beam.bf), beam.hf, beam.problem.flange.sides if beam.problem.flange else 0


def loading_key(beam: Beam) -> object:
    problem = beam.problem
    loads = problem.line, problem.other_lines, problem.sways, problem.seismic
    return problem.name, beam.b, beam.h, flange_key(beam), problem.perimeter, loads


def actions_of(
    floors: Sequence[Floor], beams: Mapping[BeamRun, PlacedBeam], earlier: Mapping[object, Actions]
) -> dict[BeamRun, Actions]:
    """`earlier` is by `loading_key`. Raises InputError where a beam asks for coefficients that do not apply."""
    known = dict(earlier)
    found = {}
    for run, placed in beams.items():
        if (key := loading_key(placed.beam)) not in known:
            try:
                known[key] = analyse_beam(placed.beam)
            except InputError as error:
                floor = floors[run.level]
                raise in_building(error, "beam", run.table, f"on {run.place(floor.grid)}, level {floor.name}") from None
        found[run] = known[key]
    return found


def _web_key(beam: Beam) -> Hashable:
    line = beam.line
    supports = tuple(
        (s.kind, s.x, s.width, s.depth, s.shared, s.pinned, s.relief, s.below and s.below.around) for s in line.supports
    )
    crossings = tuple(crossing if crossing.carried else crossing.x for crossing in beam.problem.crossings)
    points = tuple(point.x for span in line.spans for point in span.points)
    return (
        beam.b,
        beam.h,
        supports,
        line.end(0),
        line.end(1),
        crossings,
        points,
        beam.problem.standing,
        beam.problem.seismic,
        # The hoops of a roof's joints lie at other levels than a floor's, and no bars would pass between both.
        beam.problem.has_ductile_joints and tuple(bool(s.above) for s in line.supports),
        tuple(s.below and s.below.extension for s in line.supports),
    )


def _spans_key(beam: Beam) -> Hashable:
    """What stays the same whatever the sizes."""
    return tuple((s.kind, s.x) for s in beam.line.supports), tuple(span.is_overhang for span in beam.line.spans)


def _peaks(actions: Actions) -> Array:
    """Rows of sagging, hogging and shear, with a column for each half of each span."""
    halves = [
        (part, half)
        for part in actions.envelope.spans
        for half in (part.x <= part.span.middle, part.x >= part.span.middle)
    ]
    return np.array(
        [[getattr(part, name)[half].max() for part, half in halves] for name in ("sagging", "hogging", "shear")]
    )


def _strength(peaks: Array) -> tuple[float, float]:
    """A key that sorts the strongest first."""
    return -round(float(peaks[:2].max()), -2), -round(float(peaks[:2].sum()), -3)


def _extra_steel(beam: Beam, own: Array, other: Array, twisted: Collection[str]) -> float:
    """Roughly, in kg: what one beam gains by being built for another's peaks and `twisted` spans as well."""
    halves = np.repeat([(span.x[1] - span.x[0]) / 2 for span in beam.line.spans], 2)
    moments = np.array(_SHARE_OF_A_SPAN) @ (other[:2] - own[:2]).clip(min=0)
    plain = (span for span in beam.line.spans if span.name in twisted and span not in beam.torsion.twisted)
    for_torsion = _FOR_TORSION * beam.b * beam.h * sum(span.length for span in plain)
    return (float(moments @ halves) / (_LEVER * beam.h * beam.materials.fy) + for_torsion) * _DENSITY


def _merged(
    groups: Iterable[Runs], peaks: Mapping[BeamRun, Array], key: Callable[[BeamRun], Hashable], within: float,
    is_cheap: Callable[[Runs, Array], bool] = lambda *_: False,
) -> list[Runs]:  # fmt: skip
    """Groups of one key join the strongest, if their actions differ from its own by no more than that share.

    So do those for which it `is_cheap` to be built for the worst of both.
    """
    worst = {group: np.max([peaks[run] for run in group], axis=0) for group in groups}

    def suits(leader: Runs, group: Runs) -> bool:
        lead = worst[leader]
        scale = np.array([lead[:2].max(), lead[:2].max(), lead[2].max()])[:, None]
        is_near = bool((np.abs(worst[group] - lead) <= (within + 1e-9) * scale).all())
        return is_near or is_cheap(leader + group, np.maximum(lead, worst[group]))

    ordered = sorted(worst, key=lambda group: (_strength(worst[group]), group))
    return [tuple(chain(*found)) for found in gathered(ordered, lambda group: key(group[0]), suits)]


def _families(peaks: Mapping[BeamRun, Array], key: Callable[[BeamRun], Hashable], within: float) -> list[Runs]:
    """A line is first joined up the building, so that like floors stay alike."""
    lines = _merged(((run,) for run in peaks), peaks, lambda run: (key(run), replace(run, level=0)), within)
    return _merged(lines, peaks, key, within)


def beams_of_one_size(
    beams: Mapping[BeamRun, PlacedBeam], actions: Mapping[BeamRun, Actions], within: float
) -> list[Runs]:
    """Those of one table that run the same way over the same spans."""
    peaks = {run: _peaks(found) for run, found in actions.items()}
    return _families(peaks, lambda run: (run.table, run.axis, _spans_key(beams[run].beam)), within) if within else []


def in_one_trench(floor: Floor, sizes: Mapping[BeamRun, Size]) -> dict[BeamRun, Size]:
    """The ground beams of one table take one depth where that costs little, so that the stubs under them are alike."""
    runs = sorted(floor.rests if floor.is_ground else (), key=lambda run: -sizes[run][1])
    groups = gathered(
        runs, lambda run: run.table, lambda deepest, run: sizes[run][1] >= _ONE_TRENCH * sizes[deepest][1]
    )
    return {run: (sizes[run][0], sizes[group[0]][1]) for group in groups for run in group}


def beam_types(
    floors: Sequence[Floor], beams: Mapping[BeamRun, PlacedBeam], actions: Mapping[BeamRun, Actions],
    likeness: Likeness, outermost: Collection[BeamRun] = (),
) -> list[BeamType]:  # fmt: skip
    """In the order in which they are to be detailed.

    Those that must lie `outermost` come first; then girders, the deepest, and the direction with the greater moments.
    """
    peaks = {run: _peaks(found) for run, found in actions.items()}
    webs = {run: (run.table, run.axis, _web_key(placed.beam)) for run, placed in beams.items()}
    threaded = (run for run, placed in beams.items() if is_threaded(floors[run.level], placed))
    first = {webs[run] for run in outermost}
    turns = precedence(floors, beams, {*threaded, *(run for run in beams if webs[run] in first)})
    strongest = min(beams, key=lambda run: (_strength(peaks[run]), run), default=None)
    ranks = {run: (-turns[run], -placed.beam.h, run.axis != (strongest or run).axis) for run, placed in beams.items()}

    def web(run: BeamRun) -> Hashable:
        return run.table, ranks[run], webs[run][-1]

    def section(run: BeamRun) -> Hashable:
        """What else sets its steel. Beams that differ in this share their bars only where that is cheap."""
        return web(run), bool(beams[run].beam.problem.flange), bool(beams[run].beam.torsion.twisted)

    def concrete(run: BeamRun) -> Hashable:
        return section(run), flange_key(beams[run].beam), beams[run].beam.problem.perimeter

    def close_types(runs: Iterable[BeamRun]) -> tuple[BeamType, ...]:
        groups = _merged(((run,) for run in runs), peaks, concrete, likeness.close)
        return tuple(BeamType(tuple(beams[run] for run in group), ranks[group[0]]) for group in groups)

    def family(runs: Runs) -> BeamType:
        parts = close_types(runs)
        placed = tuple(one for part in parts for one in part.placed)
        return BeamType(placed, parts[0].rank, parts) if len(parts) > 1 else parts[0]

    def is_cheap(runs: Runs, worst: Array) -> bool:
        twisted = {span.name for run in runs for span in beams[run].beam.torsion.twisted}
        extra = sum(_extra_steel(beams[run].beam, peaks[run], worst, twisted) for run in runs)
        return extra <= likeness.type_price

    if not likeness.beam_bars:
        return sorted(close_types(beams), key=lambda found: found.rank)
    families = _families(peaks, section, max(likeness.close, likeness.beam_bars))
    types = map(family, _merged(families, peaks, web, 0.0, is_cheap))
    return sorted(types, key=lambda found: found.rank)
