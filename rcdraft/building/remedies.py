"""What would mend a building whose given sizes fail. It is designed again with them larger, by whole steps."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import chain
from typing import Literal

from rcdraft.building.beams import BeamSolver
from rcdraft.building.columns import ColumnSolver
from rcdraft.building.cures import Cure, beam_cures, column_cures
from rcdraft.building.rounds import SolvedFrame, solve_frame
from rcdraft.building.sizes import Place, Sizer
from rcdraft.checks import excess
from rcdraft.errors import InputError
from rcdraft.members.common.assembly import Progress
from rcdraft.structure.floor import BeamRun, Floor
from rcdraft.structure.grid import AXES
from rcdraft.structure.setting_out import seat_of
from rcdraft.units import round_down

TableKey = tuple[Literal["beam", "column"], int]
Side = tuple[TableKey, int]  # a beam's width and depth, or a column's sides along x and y
Steps = Mapping[Side, int]
_MOST_GROWTHS = 8
_WORK_OF_TRIMMING = 60  # trials, times the types of beam that each must design
_NO_REMEDY = "No larger beam or column that was tried mends it."


def _beam_options(floor: Floor, run: BeamRun, cure: Cure) -> Iterator[set[Side]]:
    rests = floor.rests[run]
    if cure in ("deeper beams", "wider beams"):
        yield {(("beam", run.table), int(cure == "deeper beams"))}
    elif cure == "wider girders":
        yield {(("beam", rest.table), 0) for rest in rests.values() if isinstance(rest, BeamRun)}
    elif cure == "larger columns":
        tables = {floor.columns[node] for node, rest in rests.items() if rest == "column"}
        yield from ({(("column", table), axis) for table in tables} for axis in (run.axis, 1 - run.axis))


def _column_options(floors: Sequence[Floor], place: Place, cure: Cure, size: Sequence[float]) -> Iterator[set[Side]]:
    floor, node = floors[place[0]], place[1]
    if cure == "deeper beams":
        yield {(("beam", run.table), 1) for axis in AXES for run in floor.beams_at(node, axis)}
        return
    if cure in ("deeper seat", "wider seat") and (seat := seat_of(floors, node)):
        yield {(("beam", seat.table), int(cure == "deeper seat"))}
    if cure != "larger columns":
        return
    table: TableKey = "column", floor.columns[node]
    # A square stays square, and an oblong first grows across its narrow side.
    yield {(table, axis) for axis in AXES if size[axis] == min(size)}
    yield {(table, axis) for axis in AXES}


class _Trials:
    def __init__(self, floors: Sequence[Floor], columns: ColumnSolver, beams: BeamSolver, progress: Progress) -> None:
        self.project, self.floors, self.progress = columns.project, floors, progress
        self._solvers = columns, beams

    def _given(self, side: Side) -> float | None:
        (kind, index), which = side
        if kind == "beam":
            return (self.project.file.beam[index].width, self.project.file.beam[index].depth)[which]
        table = self.project.file.column[index]
        return table.size[which] if table.size else table.diameter

    def size(self, side: Side, steps: Steps) -> float | None:
        rounding, given = self.project.style.rounding, self._given(side)
        step = rounding.beam_size if side[0][0] == "beam" else rounding.column_size
        return round_down(given, step) + step * steps[side] if given and steps.get(side) else given

    def failing(self, frame: SolvedFrame) -> dict[TableKey, list[frozenset[Side]]]:
        """The tables that fail with bars that rcdraft chose, each with the sets of given sides that may grow."""
        file, found = self.project.file, dict[TableKey, list[set[Side]]]()
        for run, failures in sorted(frame.failed_beams.items(), key=lambda item: excess(item[1])):
            if not file.beam[run.table].has_bars:
                cures = beam_cures(failures, frame.analysed.takedown.beams[run].beam)
                options = (_beam_options(self.floors[run.level], run, cure) for cure in cures)
                found["beam", run.table] = list(chain(*options))
        for (level, node), failures in sorted(frame.failed_columns.items(), key=lambda item: excess(item[1])):
            if not file.column[index := self.floors[level].columns[node]].vertical:
                size = frame.analysed.storeys[level].sized.columns[node]
                options = (_column_options(self.floors, (level, node), cure, size) for cure in column_cures(failures))
                found["column", index] = list(chain(*options))
        given = {table: (frozenset(filter(self._given, sides)) for sides in own) for table, own in found.items()}
        return {table: list(filter(None, own)) for table, own in given.items()}

    def grown(self, frame: SolvedFrame) -> tuple[Counter[Side], set[TableKey]]:
        """A table that fails takes its changes in turn, each twice as great as before. Also those that still fail."""
        steps, turns, failing = Counter[Side](), Counter[TableKey](), self.failing(frame)
        for _ in range(_MOST_GROWTHS):
            if not (moves := {table: own[turns[table] % len(own)] for table, own in failing.items() if own}):
                break
            turns.update(moves.keys())
            larger = steps + Counter({side: max(1, steps[side]) for sides in moves.values() for side in sides})
            try:
                steps, failing = larger, self.failing(self.solve(larger))
            except InputError:  # as when a span has no room left between its supports
                break
        return steps, set(failing)

    def trimmed(self, steps: Counter[Side], unmended: set[TableKey], trials: int) -> Counter[Side]:
        """With the steps taken back that were not needed, the greatest first, for as long as the trials last."""
        least = dict.fromkeys(steps, 0)
        while trials and (spare := [side for side in steps if steps[side] > least[side]]):
            side = max(spare, key=lambda side: steps[side] - least[side])
            fewer, trials = Counter({**steps, side: (least[side] + steps[side]) // 2}), trials - 1
            if self.failing(self.solve(fewer)).keys() <= unmended:
                steps = fewer
            else:
                least[side] = fewer[side] + 1
        return steps

    def solve(self, steps: Steps) -> SolvedFrame:
        file = self.project.file
        beams, columns = [], []
        for index, beam in enumerate(file.beam):
            width, depth = (self.size((("beam", index), which), steps) for which in AXES)
            beams.append(beam.model_copy(update={"width": width, "depth": depth}))
        for index, column in enumerate(file.column):
            sides = tuple(self.size((("column", index), which), steps) for which in AXES)
            diameter = column.diameter and max(filter(None, sides))
            columns.append(column.model_copy(update={"size": column.size and sides, "diameter": diameter}))
        project = replace(self.project, file=file.model_copy(update={"beam": tuple(beams), "column": tuple(columns)}))
        return solve_frame(Sizer(project, self.floors), *self._solvers, self.progress, is_trial=True)

    def words(self, steps: Steps) -> str:
        file, show, parts = self.project.file, self.project.units.show, []
        for kind, index in sorted({table for (table, _), count in steps.items() if count}):
            sides = [self.size(((kind, index), which), steps) for which in AXES]
            if kind == "column":
                table, sizes = file.column[index], [show(side) for side in sides if side]
                parts.append(
                    f"{table.name} at " + (show(max(filter(None, sides))) if table.diameter else " x ".join(sizes))
                )
                continue
            grown = [
                f"{show(side)} {word}"
                for which, (side, word) in enumerate(zip(sides, ("wide", "deep"), strict=True))
                if side and steps.get(((kind, index), which))
            ]
            parts.append(f"{file.beam[index].name} {' and '.join(grown)}")
        return ", ".join(parts)


def remedies(
    floors: Sequence[Floor], frame: SolvedFrame, columns: ColumnSolver, beams: BeamSolver, progress: Progress
) -> dict[TableKey, str]:
    """A sentence for each table that fails. A larger column draws more moment, so sizes hold only all together."""
    trials = _Trials(floors, columns, beams, progress)
    if not (failing := trials.failing(frame)):
        return {}
    steps, unmended = trials.grown(frame)
    if failing.keys() - unmended:
        types = sum(1 + len(kind.parts) for kind in frame.analysed.beam_types)
        steps = trials.trimmed(steps, unmended, max(2, _WORK_OF_TRIMMING // max(1, types)))
    mended = f"The frame was designed again, and {trials.words(steps)} would do."
    return {table: _NO_REMEDY if table in unmended else mended for table in failing}
