"""A building's frame, detailed joint first. Where a member fails, what is free changes, and it is done again."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import partial
from typing import Literal

from rcdraft.building.beams import BeamSolver, SolvedType
from rcdraft.building.column_types import PlacedStack
from rcdraft.building.columns import ColumnSolver, SolvedColumns
from rcdraft.building.cures import Cure, beam_cures, column_cures
from rcdraft.building.families import gathered
from rcdraft.building.joints import Joints
from rcdraft.building.plans import first_plans
from rcdraft.building.sizes import Analysed, Place, Sizer
from rcdraft.building.swaying.joint_beams import FlangeBars, usual_flange_bars
from rcdraft.building.swaying.strong_columns import among_drawn_beams
from rcdraft.building.walls.placed import placed_walls
from rcdraft.checks import Check, excess
from rcdraft.members.beam.solve.search import RELIEFS, reliefs_for_joints
from rcdraft.members.column.problem import JointBeams
from rcdraft.members.column.solve.stack import among_beams, with_fewer_ties
from rcdraft.members.common.assembly import Progress
from rcdraft.members.flexural.problem.beam import Beam
from rcdraft.members.footing.solve.search import curable
from rcdraft.structure.floor import BeamRun, Floor
from rcdraft.structure.grid import AXES
from rcdraft.structure.line import Relief
from rcdraft.structure.setting_out import seat_of
from rcdraft.workers import recalled

_DEEP_JOINT = 750.0  # in a shallower one, next to no tie is out of reach of the hooks
Effort = Literal["trial", "usual", "every size"]
_MOST_ROUNDS = 12
_BY_AN_EXTENSION = 1.8  # of a joint's strength: half as much again, with fewer bars as well
_IN_STEPS: tuple[Cure, ...] = "less end moment", "less pull on joints", "smaller bars"
_FOOTING_GUESS_ERROR = 0.05  # of the lowest storey's length


@dataclass(frozen=True, eq=False)
class SolvedFrame:
    """Columns fail at the `underrated` joints, whose beams are stronger than they were designed for."""

    analysed: Analysed
    columns: Sequence[SolvedColumns]
    beams: Sequence[SolvedType] = ()
    underrated: Mapping[Place, JointBeams] = field(default_factory=dict)

    def as_drawn(self, floors: Sequence[Floor], flange_bars: FlangeBars = usual_flange_bars) -> SolvedFrame:
        columns, underrated = among_drawn_beams(floors, self.columns, self.beams, flange_bars)
        return replace(self, columns=columns, underrated=underrated)

    @property
    def failed_beams(self) -> dict[BeamRun, list[Check]]:
        verdicts = (pair for kind in self.beams for pair in zip(kind.placed, kind.verdicts, strict=True))
        return {placed.run: failures for placed, verdict in verdicts if (failures := curable(verdict))}

    @property
    def failed_columns(self) -> dict[Place, list[Check]]:
        return {
            (level, placed.node): failures
            for kind in self.columns
            for level, verdict in enumerate(kind.solved.verdicts, kind.placed[0].first)
            if (failures := curable(verdict))
            for placed in kind.placed
        }

    @property
    def unsound_columns(self) -> int:
        return sum(len(kind.placed) for kind in self.columns if not kind.solved.ok)

    @property
    def excess(self) -> float:
        return sum(map(excess, (*self.failed_beams.values(), *self.failed_columns.values())))


def _with_fewer_ties(kind: SolvedColumns, joints: Joints) -> SolvedColumns:
    m, storeys = kind.solved.stack.materials, kind.solved.stack.storeys
    deep = [i for i, one in enumerate(storeys) if one.joint > _DEEP_JOINT and not one.has_joint_hoops(m)]
    steel = {i: joints.for_columns(kind, i) for i in deep if storeys[i].holds_hooks and kind.solved.ok}
    return replace(kind, solved=with_fewer_ties(kind.solved, steel)) if steel else kind


def _with_hooks(kind: SolvedColumns, all_steel: Joints, sound_steel: Joints) -> list[SolvedColumns]:
    """Columns that are mirror images meet different bars. If no hooks suit them all, the type is divided."""
    levels = [level for level, layout in enumerate(kind.solved.layouts) if layout.hooked != "none"]
    if not (levels or (kind.solved.layouts and kind.solved.stack.storeys[0].seat)):
        return [kind]

    def hooked(placed: Sequence[PlacedStack], joints: Joints) -> SolvedColumns:
        part = replace(kind, placed=placed)
        steel = {i: joints.for_columns(part, i) for i in levels}
        return replace(part, solved=recalled(partial(among_beams, kind.solved, steel, joints.under_columns(part))))

    if (whole := hooked(kind.placed, all_steel)).solved.ok or not kind.solved.ok:
        return [whole]

    def met_by(placed: PlacedStack) -> object:
        part = replace(kind, placed=[placed])
        steel = *(all_steel.for_columns(part, i) for i in levels), all_steel.under_columns(part)
        return tuple(one.pieces.tobytes() for one in steel if one)

    parts: list[SolvedColumns] = []
    for alike in gathered(kind.placed, met_by, lambda *_: True):
        joined = ((i, hooked([*part.placed, *alike], all_steel)) for i, part in enumerate(parts))
        if found := next((pair for pair in joined if pair[1].solved.ok), None):
            parts[found[0]] = found[1]
        elif own := next((one for s in (all_steel, sound_steel) if (one := hooked(alike, s)).solved.ok), None):
            parts.append(own)
        else:
            return [whole]
    return parts


def _detailed(frame: SolvedFrame, sizer: Sizer, beams: BeamSolver, progress: Progress, effort: Effort) -> SolvedFrame:
    """The steel of a member that fails is passed if it can be, but fails no other."""
    all_steel, sound_steel = Joints(floors := sizer.floors), Joints(floors)
    for level, bars in (one for wall in placed_walls(sizer.project, frame.analysed) for one in wall.in_floors(floors)):
        for joints in (all_steel, sound_steel):
            joints.add_wall(level, bars)
    for kind in frame.columns:
        for level, verdict in enumerate(kind.solved.verdicts):
            for joints in (all_steel,) if curable(verdict) else (all_steel, sound_steel):
                joints.add_column(kind, level)
    types, failed_tables = list[SolvedType](), set[int]() if effort == "trial" else None
    waiting, actions, every_size = frame.analysed.beam_types, frame.analysed.actions, effort == "every size"
    progress.tell("Detailing beams", done := 0, len(actions))
    for solved in beams.solve(waiting, actions, all_steel, sound_steel, every_size, failed_tables):
        types.append(solved)
        progress.tell("Detailing beams", done := done + len(solved.placed), len(actions))
        if failed_tables is not None and solved.solved.curable:
            failed_tables.add(solved.placed[0].run.table)
    thinned = (_with_fewer_ties(kind, all_steel) for kind in frame.columns)
    columns = [part for kind in thinned for part in _with_hooks(kind, all_steel, sound_steel)]
    return SolvedFrame(frame.analysed, columns, types).as_drawn(floors)


class _Mender:
    """Gives each member that fails the next of its cures that can be had. Sizes that are given stay as they are."""

    def __init__(self, sizer: Sizer, thorough: bool) -> None:
        self.sizer, self.thorough, self._turns = sizer, thorough, Counter[object]()
        self._tried: set[tuple[BeamRun, object]] = set()

    def _is_new(self, run: BeamRun, change: object) -> bool:
        is_new = self.thorough and (run, change) not in self._tried
        self._tried.add((run, change))
        return is_new

    def _lay_outermost(self, run: BeamRun) -> bool:
        floor = self.sizer.floors[run.level]
        is_crossed = any(floor.beams_at(node, 1 - run.axis) for node in run.nodes)
        if found := is_crossed and self._is_new(run, "outermost"):
            self.sizer.outermost.add(run)
        return found

    def _relieve(self, run: BeamRun, reliefs: Iterable[Relief]) -> bool:
        """6.6.5, by ever more; and not at all once that has not helped."""
        self.sizer.relief.pop(run, None)
        if self.sizer.project.file.beam[run.table].analysis != "frame":
            return False
        if relief := next((one for one in reliefs if self._is_new(run, one)), None):
            self.sizer.relief[run] = relief
        return bool(relief)

    def _extend_columns(self, run: BeamRun, beam: Beam, failures: Sequence[Check]) -> bool:
        """15.2.6, which 318-14 lacks: above the roof, at the joints for which that may be enough."""
        if not (self.thorough and beam.problem.has_ductile_joints and beam.materials.code.since_2019):
            return False
        weak = {check.where for check in failures if check.id == "joint-shear" and check.ratio < _BY_AN_EXTENSION}
        floors = self.sizer.floors
        nodes = zip(sorted(floors[run.level].rests[run]), beam.line.supports, strict=True)
        places = {(run.level, node) for node, support in nodes if support.name in weak}
        if found := run.level == len(floors) - 1 and not places <= self.sizer.extended:
            self.sizer.extended |= places
            self._tried = {(other, change) for other, change in self._tried if other != run}
        return found

    def _cure_beam(self, run: BeamRun, cure: Cure, failures: Sequence[Check], beam: Beam) -> bool:
        sizer, rests = self.sizer, self.sizer.floors[run.level].rests[run]
        free, named = (
            sizer.free_columns(run),
            {check.where for check in failures} | {"support 1", f"support {len(rests)}"},
        )
        carriers = [rest for rest in rests.values() if isinstance(rest, BeamRun)]
        ends_in_column = "column" in (rests.get(run.nodes[0]), rests.get(run.nodes[-1]))
        actions: dict[Cure, Callable[[], bool]] = {
            "deeper beams": lambda: sizer.grow_beam(run, wider=False),
            "wider beams": lambda: sizer.grow_beam(run, wider=True),
            "outermost": lambda: self._lay_outermost(run),
            "less end moment": lambda: self._relieve(run, (Relief(ends=share) for share in RELIEFS if ends_in_column)),
            "less pull on joints": lambda: self._relieve(run, reliefs_for_joints(beam.line, failures)),
            "taller columns": lambda: self._extend_columns(run, beam, failures),
            "wider girders": lambda: sum(sizer.grow_beam(carrier, wider=True) for carrier in carriers) > 0,
            "larger columns": lambda: sizer.grow_columns(place for name, place in free.items() if name in named),
        }
        return actions[cure]()

    def _smaller_bars(self, place: Place, frame: SolvedFrame) -> bool:
        (level, node), sizes = place, self.sizer.project.bar_sizes
        kind = next(kind for kind in frame.columns if any(placed.node == node for placed in kind.placed))
        solved, index = kind.solved, level - kind.placed[0].first
        table = self.sizer.project.file.column[self.sizer.floors[level].columns[node]]
        least = 15 if solved.stack.storeys[index].is_confined else 11  # its hoops are 6 diameters apart
        smaller = [size for size in sizes if size.diameter > least and size < solved.layouts[index].largest]
        is_crowded = bool(solved.stack.storeys[index].beam_steel) or place in self.sizer.column_bars
        if found := bool(smaller) and is_crowded and not (table.bar or table.vertical):
            self.sizer.column_bars[place] = smaller[-1]
        return found

    def _cure_column(self, place: Place, frame: SolvedFrame, cure: Cure) -> bool:
        if cure == "smaller bars":
            return self._smaller_bars(place, frame)
        if cure == "larger columns":
            return self.sizer.grow_columns([place])
        if cure in ("deeper seat", "wider seat"):
            seat = seat_of(self.sizer.floors, place[1])
            return bool(seat and self.sizer.grow_beam(seat, wider=cure == "wider seat"))
        runs = (run for axis in AXES for run in self.sizer.floors[place[0]].beams_at(place[1], axis))
        return sum(self.sizer.grow_beam(run, wider=False) for run in runs) > 0

    def _in_turn(self, member: object, cures: Sequence[Cure], apply: Callable[[Cure], bool]) -> bool:
        for _ in cures:
            cure = cures[self._turns[member] % len(cures)]
            if apply(cure):
                self._turns[member] += cure not in _IN_STEPS
                return True
            self._turns[member] += 1
        return False

    def beams(self, frame: SolvedFrame) -> bool:
        tables, mended = self.sizer.project.file.beam, False
        for run, failures in frame.failed_beams.items():
            if not tables[run.table].has_bars:
                beam = frame.analysed.takedown.beams[run].beam
                cure = partial(self._cure_beam, run, failures=failures, beam=beam)
                mended |= self._in_turn(run, beam_cures(failures, beam), cure)
        return mended

    def columns(self, frame: SolvedFrame) -> bool:
        redesigned = frame.underrated if self.sizer.allow_for(frame.underrated) else {}
        failed = [(at, found) for at, found in frame.failed_columns.items() if at not in redesigned]
        return bool(redesigned) | (
            sum(self._in_turn(at, column_cures(found), partial(self._cure_column, at, frame)) for at, found in failed)
            > 0
        )


def _move_footings(sizer: Sizer, types: Iterable[SolvedColumns]) -> bool:
    """Where a footing's top is far from the guess, the lowest storey was analysed with the wrong length."""
    tops, height = sizer.footing_tops, sizer.floors[0].height
    found = {p.node: kind.solved.footing.footing.top for kind in types if kind.solved.footing for p in kind.placed}
    wrong = {n: top for n, top in found.items() if abs(top - tops[n]) > _FOOTING_GUESS_ERROR * (height - tops[n])}
    tops.update(wrong)
    return bool(wrong)


def solve_frame(
    sizer: Sizer, columns: ColumnSolver, beams: BeamSolver, progress: Progress, is_trial: bool = False
) -> SolvedFrame:
    """Sizes settle on strength alone. If no round passes, the one that came nearest stands, with every size tried.

    A trial only tells which tables fail: it stops at the first beam of each that does, and takes no last resorts.
    """
    mender, tried = _Mender(sizer, thorough=not is_trial), []

    def with_columns(found: Analysed) -> SolvedFrame:
        families = columns.families(found.column_types)
        return SolvedFrame(found, progress.step("Detailing columns", partial(columns.solve_families, families)))

    for rounds_left in reversed(range(_MOST_ROUNDS)):
        found = progress.step("Finding sizes", sizer.settle)
        if progress.onlooker and not is_trial and rounds_left == _MOST_ROUNDS - 1:
            progress.onlooker(first_plans(sizer.project, found))
        frame = with_columns(found)
        if rounds_left and _move_footings(sizer, frame.columns) | mender.columns(frame):
            continue
        tried.append(frame := _detailed(frame, sizer, beams, progress, "trial" if is_trial else "usual"))
        if not mender.beams(frame) | mender.columns(frame):
            break
    best = min(tried, key=lambda frame: frame.excess)
    if is_trial or not (best.excess or best.unsound_columns):
        return best
    # Families are given up only where that mends something.
    apart = progress.step("Detailing columns", partial(columns.solve, best.analysed.column_types, every_size=True))
    last = _detailed(SolvedFrame(best.analysed, apart), sizer, beams, progress, "every size")
    return min(best, last, key=lambda frame: (frame.excess, frame.unsound_columns))
