"""A level's beams, and what each of them rests on."""

from __future__ import annotations

from collections.abc import Collection, Mapping, Sequence
from graphlib import CycleError, TopologicalSorter

from rcdraft.structure.floor import BeamRun, Rest
from rcdraft.structure.framing.framer import Framer
from rcdraft.structure.framing.meetings import Meeting, Rests, hangs_from_girder, settle
from rcdraft.structure.grid import AXES, Edge, Node, edges_at


def runs_of(framer: Framer, level: int, edges: Mapping[Edge, int]) -> list[BeamRun]:
    """Edges of one table that follow one another along a line make one beam."""
    ends: dict[tuple[int, int, int, int], BeamRun] = {}  # each run so far, by the edge that would carry it on
    for table, (axis, line, bay) in sorted((table, edge) for edge, table in edges.items()):
        before = ends.pop((table, axis, line, bay), None)
        first = before.first if before else bay
        offset = framer.file.beam[table].offset
        ends[table, axis, line, bay + 1] = BeamRun(level, table, axis, line, first, bay + 1, offset)
    return list(ends.values())


def rests_of(framer: Framer, runs: Sequence[BeamRun], columns: Mapping[Node, int], walls: Collection[Edge]) -> Rests:
    """What each beam rests on, in the order in which load comes down."""
    tables, passing = framer.file.beam, dict[Node, list[BeamRun]]()
    for run in runs:
        for node in run.nodes:
            passing.setdefault(node, []).append(run)
    rests: Rests = {run: {} for run in runs}
    meetings = []
    for run, node in [(one, node) for one in runs for node in one.nodes]:
        own, crossing = tables[run.table], [other for other in passing[node] if other.axis != run.axis]
        carriers = [other for other in crossing if own.name in tables[other.table].carries]
        if node in columns:
            rests[run][node] = "column"
        elif any(edge in walls for axis in AXES for edge in edges_at(node, axis)):
            rests[run][node] = "wall"
        elif carriers:
            rests[run][node] = carriers[0]
        elif run.axis == 0:  # so that a meeting is counted once, and not for each of its beams
            meetings += [Meeting(node, run, other) for other in crossing if tables[other.table].name not in own.carries]
    for meeting in settle(framer.grid, meetings, rests):
        _refuse_uncarried(framer, meeting)
    rests = {run: dict(sorted(held.items())) for run, held in rests.items()}
    for run, held in rests.items():
        if len(held) < 2 and "column" not in held.values() and not hangs_from_girder(rests, run):
            only = f"only one support, at {framer.grid.name(*held)}" if held else "nothing"
            problem = f"{tables[run.table].name} on {run.place(framer.grid)} rests on {only}"
            framer.refuse("beam", run.table, run.level, f"{problem}: add columns or walls, or a beam that carries it")
    _refuse_unbraced(framer, rests, walls)
    return _in_load_order(framer, rests)


def _refuse_uncarried(framer: Framer, meeting: Meeting) -> None:
    node, run, crossing = meeting
    own, other = (framer.file.beam[one.table].name for one in (run, crossing))
    advice = f'add a column there, or say which carries the other, as in carries = ["{other}"]'
    if other == own:
        advice += " (with a [[beam]] of its own for the carrier)"
    framer.refuse("beam", run.table, run.level, f"{own} meets {other} at {framer.grid.name(node)}: {advice}")


def _refuse_unbraced(framer: Framer, rests: Mapping[BeamRun, Mapping[Node, Rest]], walls: Collection[Edge]) -> None:
    """A beam on one column pushes the floor sideways, and something must take that."""
    braced = {edge.axis for edge in walls} | {
        run.axis for run, held in rests.items() if list(held.values()).count("column") > 1
    }
    for run in (run for run, held in rests.items() if list(held.values()) == ["column"] and run.axis not in braced):
        problem = f"{framer.file.beam[run.table].name} on {run.place(framer.grid)} is a cantilever from one column"
        advice = "add a wall, or a beam on two columns, in its direction"
        framer.refuse("beam", run.table, run.level, f"{problem}, and nothing braces the floor: {advice}")


def _in_load_order(framer: Framer, rests: Rests) -> Rests:
    sorter: TopologicalSorter[BeamRun] = TopologicalSorter(dict.fromkeys(rests, ()))
    for run, held in rests.items():
        for carrier in (rest for rest in held.values() if isinstance(rest, BeamRun)):
            sorter.add(carrier, run)
    try:
        return {run: rests[run] for run in sorter.static_order()}
    except CycleError as error:
        circle: list[BeamRun] = error.args[1]
        names = ", which rests on ".join(
            f"{framer.file.beam[run.table].name} on {run.place(framer.grid)}" for run in circle
        )
        problem = f"the carriers form a circle: {names}. Put a column under one of the meetings"
        framer.refuse("beam", circle[0].table, circle[0].level, problem, "carries")
        return rests
