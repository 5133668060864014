"""The sizes that a building leaves out, found by going round loads, stiffness and strength until they settle."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import reduce
from itertools import pairwise
from typing import TypeVar

from rcdraft.aci318 import two_way
from rcdraft.analysis.actions import Actions
from rcdraft.analysis.envelope import Envelope
from rcdraft.analysis.lateral import Lateral
from rcdraft.building.beam_types import BeamType, actions_of, beam_types, beams_of_one_size, in_one_trench, loading_key
from rcdraft.building.beams import ample_size
from rcdraft.building.column_types import PlacedStack, column_types, enveloped, of_one_size, placed_stacks
from rcdraft.building.families import Likeness, changing_together
from rcdraft.building.foundations.tables import footing_table, footings_of
from rcdraft.building.lateral.stiffening import stiffer_sizes
from rcdraft.building.lateral.study import Study, study_of
from rcdraft.building.load_path.by_kind import take_down_by_kind
from rcdraft.building.load_path.settlement import with_settlement
from rcdraft.building.load_path.takedown import Takedown
from rcdraft.building.slabs import Slabs, least_column_side
from rcdraft.building.stairs.loads import Stairs, stairs_in
from rcdraft.building.stairs.wells import wells_of
from rcdraft.building.swaying.beams import with_beam_sways
from rcdraft.building.swaying.joint_beams import between, estimated_ends, is_among_beams, joint_beams
from rcdraft.building.swaying.joint_sizes import least_joints
from rcdraft.building.swaying.loads import swaying_of
from rcdraft.building.swaying.ties import with_tie_forces
from rcdraft.errors import InputError, in_building
from rcdraft.members.column.design.bars import least_profile
from rcdraft.members.column.problem import JointBeams, given_bars, given_profile, strongest
from rcdraft.project.reader import Project
from rcdraft.rebar import BarSize
from rcdraft.structure.floor import BeamRun, Floor
from rcdraft.structure.framed_floor import FramedFloor
from rcdraft.structure.grid import AXES, Node
from rcdraft.structure.line import Relief
from rcdraft.structure.setting_out import column_offsets
from rcdraft.structure.sized_floor import Size, SizedFloor
from rcdraft.units import round_up

Place = tuple[int, Node]  # a column's level and node
_Member = TypeVar("_Member", BeamRun, Place)
_FREE_PASSES, _MOST_PASSES = 3, 12
_MOST_STIFFENINGS = 4
_SPAN_OVER_DEPTH, _FOOTING_THICKNESS = 14, 0.2  # first guesses; the second is a share of the footing's side


@dataclass(frozen=True, eq=False)
class Analysed:
    """A building with sizes, and its loads taken to the ground."""

    storeys: Sequence[FramedFloor]
    takedown: Takedown
    actions: Mapping[BeamRun, Actions]
    beam_types: Sequence[BeamType]
    column_types: Sequence[Sequence[PlacedStack]]
    stairs: Stairs
    study: Study | None = None

    @property
    def lateral(self) -> Lateral | None:
        return self.study.forces if self.study else None


def _larger(a: Size, b: Size) -> Size:
    return max(a[0], b[0]), max(a[1], b[1])


class Sizer:
    """`least_beams` and `least_columns` are what detailing has shown to be needed; they only ever grow.

    Detailing may also have shown that some beams must lie `outermost` in their joints, or need `relief` by 6.6.5;
    and that some storeys need smaller `column_bars`, whose hooks find room among the beams' bars.
    Where beams came out stronger than was estimated, they are among the `strong_beams`.
    Columns may be `extended` above the roof, for the strength of their joints.
    """

    def __init__(self, project: Project, floors: Sequence[Floor]) -> None:
        self.project, self.floors, self.units, self.steps = project, floors, project.units, project.style.rounding
        self.footings, self.likeness = footings_of(project.file, floors[0]), Likeness.of(project.style.rules)
        self.given_columns = {
            (f.index, node): self._given_column(index) for f in floors for node, index in f.columns.items()
        }
        self.least_columns = {place: given or self._least_column(place) for place, given in self.given_columns.items()}
        self.least_beams = {
            run: self._given_or(run, (max(self.units.pick(10, 250), 2 * abs(run.offset)), self._least_depth(run)))
            for f in floors
            for run in f.rests
        }
        self.beams = {
            run: self._given_or(run, (size[0], self._guessed_depth(run))) for run, size in self.least_beams.items()
        }
        self.columns = dict(self.least_columns)
        self.footing_tops = {node: self._guessed_top(index) for node, index in self.footings.items()}
        self.outermost, self.relief = set[BeamRun](), dict[BeamRun, Relief]()
        self.extended: set[Place] = set()
        self.column_bars: dict[Place, BarSize] = {}
        self.strong_beams: dict[Place, JointBeams] = {}
        self._stiffened: dict[BeamRun | Place, Size] = {}
        self._slabs, self._passes = Slabs(project), 0
        self._wells = wells_of(project.file, floors)
        self._last_actions: dict[object, Actions] = {}
        self._studied: tuple[object, Study | None] = None, None

    def _given_column(self, index: int) -> Size | None:
        table = self.project.file.column[index]
        try:
            given_bars(table)
            return profile.sides if (profile := given_profile(table)) else None
        except InputError as error:
            raise in_building(error, "column", index, "") from None

    def _least_column(self, place: Place) -> Size:
        """It reaches under the beams, however they or it are offset."""
        floor, node = self.floors[place[0]], place[1]
        table, sides = self.project.file.column[floor.columns[node]], []
        for axis, offset in enumerate(table.offset or (0.0, 0.0)):
            asides = [0.0] if table.flush else [abs(run.offset - offset) for run in floor.beams_at(node, 1 - axis)]
            wanted = max(self.units.pick(12, 300), self.units.pick(10, 250) + 2 * max([abs(offset), *asides]))
            sides.append(round_up(max(wanted, least_column_side(self.project, floor, node)), self.steps.column_size))
        return sides[0], sides[1]

    def _given_or(self, run: BeamRun, size: Size) -> Size:
        table = self.project.file.beam[run.table]
        return table.width or round_up(size[0], self.steps.beam_size), table.depth or round_up(
            size[1], self.steps.beam_size
        )

    def _least_depth(self, run: BeamRun) -> float:
        """A ground beam is kept stiff: it bears masonry, and has no flange and more cover."""
        if not self.floors[run.level].is_ground:
            return self.units.pick(12, 300)
        return max(self.units.pick(16, 400), self._usual_depth(run))

    def _guessed_depth(self, run: BeamRun) -> float:
        return max(self.least_beams[run][1], self._usual_depth(run))

    def _usual_depth(self, run: BeamRun) -> float:
        floor = self.floors[run.level]
        held = [floor.grid.point(node)[run.axis] for node in sorted(floor.rests[run])]
        return max(((b - a) / _SPAN_OVER_DEPTH for a, b in pairwise(held)), default=0.0)

    def _guessed_top(self, index: int, load: float = 0.0) -> float:
        soil = self.project.file.soil
        assert soil
        side = (max(load, 0.0) / soil.bearing) ** 0.5  # a slab may lift a column at the end of a wall
        usual = round_up(max(self.units.pick(18, 450), _FOOTING_THICKNESS * side), 100)
        return min(soil.depth, footing_table(self.project.file, index).thickness or usual) - soil.depth

    def _sized(self, floor: Floor) -> SizedFloor:
        """A free beam is first made deep enough for the slab and the beams that it holds."""
        columns = {node: self.columns[floor.index, node] for node in floor.columns}
        beams = {run: self.beams[run] for run in floor.rests}
        above = next(iter(self.floors[floor.index + 1 :]), None)
        sized = SizedFloor(floor, beams, columns, self._slabs.bodies(floor, beams, columns, above))
        for run in floor.rests:
            beams[run] = self.beams[run] = _larger(beams[run], self._fitting(sized, run))
        return sized

    def _fitting(self, sized: SizedFloor, run: BeamRun) -> Size:
        floor, depths = sized.floor, [self.least_beams[run][1]]
        for panel in {floor.panel_at[cell] for edge in run.edges for cell in edge.cells if cell in floor.panel_at}:
            h = sized.slabs[panel.slab].thickness
            depths.append(sized.slabs[panel.slab].depth + self.units.pick(4, 100))
            if len(sized.spans_along(panel)) == 2 and not panel.on_columns:
                depths.append(two_way.STIFF_DEPTH * h)
        carried = (
            other
            for node in run.nodes
            for other in floor.beams_at(node, 1 - run.axis)
            if floor.rests[other].get(node) == run
        )
        standing = ((run.level + 1, node) for node in run.nodes if floor.seat_at(node) == run)
        widths = [self.columns[place][1 - run.axis] for place in standing if place in self.columns]
        return self._given_or(
            run,
            (max([self.least_beams[run][0], *widths]), max([*depths, *(self.beams[other][1] for other in carried)])),
        )

    def _with_bars(self, placed: PlacedStack) -> PlacedStack:
        storeys = (
            replace(
                storey, given=replace(storey.given, bar=self.column_bars.get((level, placed.node), storey.given.bar))
            )
            for level, storey in enumerate(placed.stack.storeys, placed.first)
        )
        return replace(placed, stack=replace(placed.stack, storeys=tuple(storeys)))

    def analyse(self) -> Analysed:
        tables, storeys = self.project.file.column, list[FramedFloor]()
        sized = [self._sized(floor) for floor in self.floors]
        offsets = column_offsets(tables, self.floors, self.beams, self.columns)
        sized = [replace(one, offsets=own) for one, own in zip(sized, offsets, strict=True)]
        for here, above in zip(sized, [*sized[1:], None], strict=True):
            is_round = frozenset(node for node, index in here.floor.columns.items() if tables[index].diameter)
            footings = dict(self.footing_tops) if here is sized[0] else {}
            extended = frozenset(node for level, node in self.extended if level == here.floor.index)
            storeys.append(
                FramedFloor(
                    here, above, footings, is_round, dict(self.relief), storeys[-1] if storeys else None, extended
                )
            )
        stairs = stairs_in(self.project, self._wells, storeys)
        takedown = stairs.within(
            take_down_by_kind(
                self.project, storeys, lambda one: stairs.added_to(self._slabs.loads(one), one.sized.floor)
            )
        )
        takedown = with_settlement(storeys, takedown)
        # Relief alone leaves the space frame as it was, and so the members that it does not touch.
        concrete = [(one.sized.beams, one.sized.columns, one.sized.slabs, one.footings) for one in storeys]
        if concrete != self._studied[0]:
            self._studied = concrete, study_of(self.project, storeys, takedown, stairs.on_floors)
        study = self._studied[1]
        swaying = swaying_of(study.forces if study else None)
        self._slabs.storeys, self._slabs.swaying = storeys, swaying
        takedown = with_tie_forces(self.project, self.floors, with_beam_sways(takedown, swaying))
        actions = actions_of(self.floors, takedown.beams, self._last_actions)
        self._last_actions = {loading_key(placed.beam): actions[run] for run, placed in takedown.beams.items()}
        stacks = list(map(self._with_bars, placed_stacks(self.project, storeys, takedown, swaying)))
        if any(map(is_among_beams, stacks)):
            joints = joint_beams(self.floors, estimated_ends(self.floors, takedown.beams, actions)) | self.strong_beams
            stacks = [between(placed, joints) for placed in stacks]
        types = beam_types(self.floors, takedown.beams, actions, self.likeness, self.outermost)
        return Analysed(
            storeys, takedown, actions, types, column_types(stacks, self.footings, self.likeness.close), stairs, study
        )

    def free_columns(self, run: BeamRun) -> dict[str, Place]:
        """Those under a beam whose size is free, by the name of the support."""
        held = enumerate(sorted(self.floors[run.level].rests[run]), 1)
        return {
            f"support {n}": (run.level, node)
            for n, node in held
            if self.given_columns.get((run.level, node), True) is None
        }

    def grow_columns(self, places: Iterable[Place]) -> bool:
        """By one step, those whose size is free."""
        free, step = [place for place in places if not self.given_columns[place]], self.steps.column_size
        for place in free:
            x, y = self.columns[place]
            self.least_columns[place] = _larger(self.least_columns[place], (x + step, y + step))
        return bool(free)

    def allow_for(self, joints: Mapping[Place, JointBeams]) -> bool:
        """Whether any of them is stronger than it was known to be."""
        before = dict(self.strong_beams)
        self.strong_beams |= {place: strongest((one, before.get(place, one))) or one for place, one in joints.items()}
        return self.strong_beams != before

    def grow_beam(self, run: BeamRun, wider: bool) -> bool:
        """By one step, if that size is free."""
        (b, h), step = self.beams[run], self.steps.beam_size
        self.least_beams[run] = _larger(
            self.least_beams[run], self._given_or(run, (b + step, 0) if wider else (0, h + step))
        )
        return self.least_beams[run][not wider] > (b if wider else h)

    def _make_alike(self, sizes: dict[_Member, Size], family: Sequence[_Member]) -> None:
        """Those that were stiffened stay apart: a twist or a soft storey would come back if the rest followed them."""
        for stiffened in {self._stiffened.get(member) for member in family}:
            alike = [member for member in family if self._stiffened.get(member) == stiffened]
            sizes |= dict.fromkeys(alike, reduce(_larger, (sizes[member] for member in alike)))

    def _beam_sizes(self, found: Analysed, may_shrink: bool) -> dict[BeamRun, Size]:
        sizes: dict[BeamRun, Size] = {}
        for kind in found.beam_types:
            runs, table = [placed.run for placed in kind.placed], self.project.file.beam[kind.placed[0].run.table]
            starts = [self._fitting(found.storeys[run.level].sized, run) for run in runs]
            starts += [self.beams[run] for run in runs if not may_shrink]
            problem = replace(
                kind.placed[0].beam.problem, width=max(b for b, _ in starts), depth=max(h for _, h in starts)
            )
            envelope = reduce(Envelope.or_worse, dict.fromkeys(found.actions[run].envelope for run in runs))
            sizes |= dict.fromkeys(runs, ample_size(problem, table, envelope))
        for family in beams_of_one_size(found.takedown.beams, found.actions, self.likeness.beam_size):
            self._make_alike(sizes, family)
        return sizes | (in_one_trench(self.floors[0], sizes) if self.likeness.beam_size else {})

    def _round_beams(self, place: Place, beams: Mapping[BeamRun, Size]) -> Size:
        """A free column is wider than the beams on it, so that their bars pass inside its own; wide beams aside."""
        widths = [beams[run][0] for axis in AXES for run in self.floors[place[0]].beams_at(place[1], axis)]
        wanted = min(max(widths, default=0.0) + self.units.pick(2, 50), self.units.pick(18, 450))
        side = round_up(wanted, self.steps.column_size)
        return self.given_columns[place] or _larger(self.least_columns[place], (side, side))

    def _column_sizes(self, found: Analysed, beams: Mapping[BeamRun, Size], may_shrink: bool) -> dict[Place, Size]:
        sizes: dict[Place, Size] = {}
        joints = least_joints(self.floors, found.beam_types, found.actions, beams)
        for group in found.column_types:
            stack, chosen = enveloped(group).stack, [(0.0, 0.0)]
            for level, storey in reversed(list(enumerate(stack.storeys, group[0].first))):
                places = [(level, placed.node) for placed in group]
                floors = [self._round_beams(place, beams) for place in places] + [
                    self.columns[p] for p in places if not may_shrink
                ]
                floors += [(joints[place],) * 2 for place in places if place in joints]
                least = max(x for x, _ in floors), max(y for _, y in floors)
                free = replace(storey, profile=None, least=least)
                chosen.append(self.given_columns[places[0]] or least_profile(stack, free, chosen[-1]).sides)
            for level, size in enumerate(chosen[:0:-1], group[0].first):
                below = sizes.get((level - 1, group[0].node))
                # A change of size costs dowels and new formwork, and is not worth making for a step or two.
                if (
                    below
                    and not self.given_columns[level, group[0].node]
                    and self._stiffened.get((level - 1, group[0].node)) == self._stiffened.get((level, group[0].node))
                    and below[0] - size[0] < (self.likeness.column_steps + 0.5) * self.steps.column_size
                ):
                    size = (
                        below
                        if not self.given_columns[level - 1, group[0].node]
                        else (min(below[0], size[0]), min(below[1], size[1]))
                    )
                sizes |= {(level, placed.node): size for placed in group}
        if not self.likeness.footing:
            return sizes
        stacks = (placed for group in found.column_types for placed in group)
        for family in of_one_size(stacks, self.likeness.footing, sizes):
            for level in family[0].levels:
                self._make_alike(sizes, [(level, placed.node) for placed in family])
        free_sizes = {at: size for at, size in sizes.items() if not (self.given_columns[at] or at in self._stiffened)}
        return sizes | changing_together(free_sizes, (self.likeness.column_steps + 0.5) * self.steps.column_size)

    def _stiffen(self, found: Analysed) -> bool:
        """Against drift and sway."""
        sizes = stiffer_sizes(found.study)
        self._stiffened |= sizes
        for member, size in sizes.items():
            if isinstance(member, BeamRun):
                self.least_beams[member] = self.beams[member] = size
            else:
                self.least_columns[member] = self.columns[member] = size
        return bool(sizes)

    def settle(self) -> Analysed:
        found = self._strong_enough()
        for _ in range(_MOST_STIFFENINGS):
            if not self._stiffen(found):
                break
            found = self._strong_enough()
        return found

    def _strong_enough(self) -> Analysed:
        """At first sizes may shrink as well as grow; after that they only grow, so that they must settle."""
        found = self.analyse()
        for _ in range(_MOST_PASSES):
            self._passes += 1
            for placed in (
                p for group in found.column_types for p in group if self._passes == 1 and p.node in self.footings
            ):
                self.footing_tops[placed.node] = self._guessed_top(self.footings[placed.node], sum(placed.base))
            beams = self._beam_sizes(found, self._passes < _FREE_PASSES)
            columns = self._column_sizes(found, beams, self._passes < _FREE_PASSES)
            if (beams, columns) == (self.beams, self.columns) and self._passes > 1:
                break
            self.beams, self.columns = beams, columns
            found = self.analyse()
        self._passes = _FREE_PASSES
        return found
