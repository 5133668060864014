"""A building's beams: sized with its frame, detailed type by type round the steel already fixed, then named."""

from __future__ import annotations

from collections import deque
from collections.abc import Callable, Container, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import partial

from rcdraft.aci318.seismic.columns import least_tie_side
from rcdraft.analysis.actions import Actions
from rcdraft.analysis.envelope import Envelope
from rcdraft.building.beam_types import BeamType, flange_key, loading_key
from rcdraft.building.joints import Joints
from rcdraft.building.load_path.takedown import PlacedBeam
from rcdraft.building.swaying.joint_depths import depth_for_column_hooks
from rcdraft.cage.model import Cage
from rcdraft.drafting.captions import grid_place, level_text
from rcdraft.members.beam.checks.inspection import verify_beam
from rcdraft.members.beam.design.size import is_ample, sizes_to_try
from rcdraft.members.beam.solve.alone import beam_member
from rcdraft.members.beam.solve.search import SolvedBeam, best_beam, last_resort
from rcdraft.members.beam.views.beam import BeamViews
from rcdraft.members.common.naming import places_caption, type_names
from rcdraft.members.common.verdict import Verdict
from rcdraft.members.flexural.problem.beam import Beam, BeamProblem
from rcdraft.members.flexural.problem.joints import OtherSteel
from rcdraft.project.model.members import BeamTable
from rcdraft.report import Member
from rcdraft.schedule.marks import marked
from rcdraft.structure.floor import BeamRun, Floor
from rcdraft.structure.grid import Node
from rcdraft.structure.sized_floor import Size
from rcdraft.units import round_up
from rcdraft.workers import recalled, spread


def ample_size(problem: BeamProblem, table: BeamTable, envelope: Envelope) -> Size:
    """The least, from the one that it has, for an envelope that is taken to stay as it is."""
    if not table.depth and (for_hooks := depth_for_column_hooks(problem)) > (problem.depth or 0.0):
        problem = replace(problem, depth=round_up(for_hooks, problem.practice.rounding.beam_size))
    if not table.width and problem.tie_force:
        least = max(
            (least_tie_side(problem.materials, span.clear) for span in problem.line.between_supports), default=0
        )
        problem = replace(
            problem, width=max(problem.width or 0.0, round_up(least, problem.practice.rounding.beam_size))
        )
    is_off_centre = any(support.below and support.below.aside for support in problem.line.supports)
    if not table.width and is_off_centre and problem.seismic == "special":
        # Its corner bars pass inside the hooks of the beam that it meets at a corner.
        problem = replace(problem, width=max(problem.width or 0.0, problem.materials.units.pick(16, 400)))
    assert problem.width and problem.depth
    free = replace(problem, width=table.width, depth=table.depth)
    sizes = (replace(beam, b=max(beam.b, problem.width)) for beam in sizes_to_try(free, deeper_than=problem.depth - 1))
    return next(((beam.b, beam.h) for beam in sizes if is_ample(beam, envelope)), (problem.width, problem.depth))


@dataclass(frozen=True, eq=False)
class SolvedType:
    """`verdicts` has each beam's own checks, under its own actions."""

    solved: SolvedBeam
    placed: tuple[PlacedBeam, ...]
    verdicts: tuple[Verdict, ...]


def _unhindered(waiting: Iterable[BeamType]) -> Iterator[BeamType]:
    """Those that meet none before them, and so can be designed now. As a rule beams meet only at the grid's nodes."""
    taken: set[tuple[int, Node]] = set()
    for kind in waiting:
        own = {(placed.run.level, node) for placed in kind.placed for node in placed.run.nodes}
        if taken.isdisjoint(own):
            yield kind
        taken |= own


class BeamSolver:
    """It remembers what it has solved, since a building is designed again whenever one of its sizes must grow."""

    def __init__(self) -> None:
        self._solved: dict[object, SolvedBeam] = {}
        self._verdicts: dict[int, tuple[SolvedBeam, dict[object, Verdict]]] = {}
        self._exhausted: set[object] = set()

    @staticmethod
    def _key(problem: BeamProblem, other: OtherSteel) -> object:
        concrete = problem.name, problem.width, problem.depth, problem.flange, problem.crossings, problem.perimeter
        steel = other.pieces.tobytes(), other.radii.tobytes(), tuple(other.cores.items()), tuple(other.seats.items())
        return concrete, problem.line, problem.other_lines, problem.sways, problem.seismic, problem.tie_force, steel

    def _solve_all(self, problems: Iterable[tuple[BeamProblem, OtherSteel]]) -> list[object]:
        """Gives their keys."""
        keyed = {self._key(problem, other): replace(problem, other_steel=other) for problem, other in problems}
        tasks = {key: partial(best_beam, problem) for key, problem in keyed.items() if key not in self._solved}
        self._solved |= zip(tasks, spread(list(tasks.values())), strict=True)
        return list(keyed)

    def _solve(self, problem: BeamProblem, other: OtherSteel, every_size: bool) -> SolvedBeam:
        (key,) = self._solve_all([(problem, other)])
        if every_size and key not in self._exhausted:
            self._exhausted.add(key)
            self._solved[key] = (
                recalled(partial(last_resort, self._solved[key])) if self._solved[key].curable else self._solved[key]
            )
        return self._solved[key]

    def _among(self, kind: BeamType, all_steel: Joints, sound_steel: Joints, every_size: bool) -> SolvedBeam:
        solved = self._solve(kind.problem, all_steel.for_beams(kind.placed), every_size)
        if not solved.curable or solved.is_hopeless:
            return solved
        alone = self._solve(kind.problem, sound_steel.for_beams(kind.placed), every_size)
        return solved if alone.curable else alone

    def _verdicts_of(
        self, solved: SolvedBeam, placed: Sequence[PlacedBeam], actions: Mapping[BeamRun, Actions]
    ) -> list[Verdict]:
        if not solved.design:
            return [solved.verdict] * len(placed)
        # The result is kept beside its verdicts, so that no other can come to have its id.
        _, known = self._verdicts.setdefault(id(solved), (solved, {loading_key(solved.beam): solved.verdict}))
        keys, tasks = [loading_key(one.beam) for one in placed], dict[object, Callable[[], Verdict]]()
        for key, one in zip(keys, placed, strict=True):
            if key not in known and key not in tasks:
                beam = replace(one.beam, problem=replace(one.beam.problem, other_steel=solved.beam.problem.other_steel))
                tasks[key] = partial(verify_beam, beam, actions[one.run], solved.cage)
        known |= zip(tasks, spread(list(tasks.values())), strict=True)
        return [known[key] for key in keys]

    def solve(
        self,
        types: Sequence[BeamType],
        actions: Mapping[BeamRun, Actions],
        all_steel: Joints,
        sound_steel: Joints,
        every_size: bool,
        skipped: Container[int] | None,
    ) -> Iterator[SolvedType]:
        """The joints take the beams' bars as they are laid. `sound_steel` has only those of members that pass.

        Types of the tables that are `skipped` by the time of their turn are left out.
        """
        waiting, foreseen = deque(types), set[BeamType]()
        while waiting:
            if skipped and waiting[0].placed[0].run.table in skipped:
                waiting.popleft()
                continue
            if skipped is None and waiting[0] not in foreseen:
                # A design is used only if, in its turn, the steel in its way is still what it was.
                foreseen.update(free := [kind for kind in _unhindered(waiting) if kind not in foreseen])
                self._solve_all((kind.problem, all_steel.for_beams(kind.placed)) for kind in free if free[1:])
            kind = waiting.popleft()
            solved = self._among(kind, all_steel, sound_steel, every_size)
            if solved.curable and kind.parts:
                waiting.extendleft(reversed(kind.parts))
                continue
            verdicts = self._verdicts_of(solved, kind.placed, actions)
            misfits = [len(verdict.failures) > len(solved.verdict.failures) for verdict in verdicts]
            if len(kind.placed) > 1 and any(misfits) and not solved.curable:
                # Bars that suit the worst of all can miss a lighter beam's points of inflection.
                misfits = misfits if not all(misfits) else [index > 0 for index in range(len(misfits))]
                parts = (
                    [p for p, misfit in zip(kind.placed, misfits, strict=True) if misfit == which]
                    for which in (True, False)
                )
                waiting.extendleft(replace(kind, placed=tuple(part), parts=()) for part in parts)
                continue
            for joints in (all_steel,) if solved.curable else (all_steel, sound_steel):
                joints.add_beams(kind.placed, solved.cage)
            yield SolvedType(solved, kind.placed, tuple(verdicts))


def _as_type(placed: PlacedBeam, kind: SolvedType, name: str) -> Beam:
    problem = replace(placed.beam.problem, name=name, other_steel=kind.solved.beam.problem.other_steel)
    return replace(placed.beam, problem=problem)


def _members(
    floors: Sequence[Floor], kind: SolvedType, name: str, cage: Cage, actions: Mapping[BeamRun, Actions]
) -> Iterator[tuple[BeamRun, Member]]:
    for placed, verdict in zip(kind.placed, kind.verdicts, strict=True):
        floor, beam = floors[placed.run.level], _as_type(placed, kind, name)
        member = beam_member(replace(kind.solved, beam=beam, actions=actions[placed.run], cage=cage, verdict=verdict))
        at, own = placed.run.place(floor.grid), Cage(cage.solids[:1], cage.bars).placed(placed.placement)
        identity = f"{name} on {at}" + f", {floor.name}" * (len(floors) > 1)
        yield placed.run, replace(member, id=identity, level=floor.name, at=at, cage=own, placement=placed.placement)


def _drawable(floors: Sequence[Floor], kinds: Sequence[SolvedType], name: str, cage: Cage) -> BeamViews:
    grid, placed = (
        floors[0].grid,
        sorted((placed for kind in kinds for placed in kind.placed), key=lambda placed: placed.run),
    )
    caption = places_caption("on", [(floors[p.run.level].name, p.run.place(grid)) for p in placed], len(floors))
    # The cage has the flange that it was designed with.
    drawn = next((p for p in placed if flange_key(p.beam) == flange_key(kinds[0].solved.beam)), placed[0])
    if len({(p.run.axis, p.run.first) for p in placed}) > 1:
        caption += f" Grid lines are those of the one on {grid_place(drawn.run.place(grid))}."
    if len({p.slabs for p in placed}) > 1:
        first = drawn.run
        caption += f" Slabs are drawn as on {grid_place(first.place(grid))}, {floors[first.level].name};"
        caption += " see the plans for others."
    tops = dict.fromkeys(level_text(drawn.beam.materials.units, floors[p.run.level].z) for p in placed)
    caption += f" Top of beam: {', '.join(tops)}."
    return BeamViews(_as_type(drawn, kinds[0], name), cage, caption, drawn.slabs)


def finish_beams(
    floors: Sequence[Floor],
    tables: Sequence[BeamTable],
    types: Sequence[SolvedType],
    actions: Mapping[BeamRun, Actions],
    taken: set[str],
) -> tuple[dict[BeamRun, Member], list[BeamViews]]:
    """Types that came out the same share a name."""
    same: dict[object, list[SolvedType]] = {}
    for kind in sorted(
        types, key=lambda kind: min((p.run.table, p.run.level, p.run.axis, p.run.line) for p in kind.placed)
    ):
        beam, table = kind.solved.beam, kind.placed[0].run.table
        supports = tuple((s.kind, s.x, s.width) for s in beam.line.supports)
        key = table, kind.solved.cage.solids[0], beam.hf, supports, kind.solved.cage.bars
        same.setdefault(key, []).append(kind)
    names = type_names([tables[kinds[0].placed[0].run.table].name for kinds in same.values()], taken)
    members: dict[BeamRun, Member] = {}
    drawables = []
    for name, kinds in zip(names, same.values(), strict=True):
        cage = marked(kinds[0].solved.cage, name)
        for kind in kinds:
            members.update(_members(floors, kind, name, cage, actions))
        drawables.append(_drawable(floors, kinds, name, cage))
    return members, drawables
