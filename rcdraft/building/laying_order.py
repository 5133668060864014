"""The order in which a building's beams lay their bars. Those that come first lie outermost in the joints."""

from __future__ import annotations

from collections.abc import Callable, Collection, Hashable, Sequence
from dataclasses import replace

from rcdraft.building.load_path.takedown import PlacedBeam
from rcdraft.structure.floor import BeamRun, Floor

_THIN = 460.0  # a wider column has lanes to spare


def is_threaded(floor: Floor, placed: PlacedBeam) -> bool:
    """Whether it runs on through thin columns in which other beams end. Their hooks would close its only lanes.

    So they would at the edge of a special frame's column, where hooks must reach the far side.
    """
    is_special = placed.beam.problem.seismic == "special"
    run, supports = placed.run, placed.beam.line.supports
    inner = list(zip(sorted(floor.rests[run]), supports, strict=True))[1:-1]
    return bool(inner) and all(
        support.below
        and (support.below.across <= min(placed.beam.b, _THIN) or (is_special and support.below.aside > 0))
        and any(node in (other.nodes[0], other.nodes[-1]) for other in floor.beams_at(node, 1 - run.axis))
        for node, support in inner
    )


def _raised(
    floors: Sequence[Floor], start: dict[BeamRun, int], key: Callable[[BeamRun], Hashable]
) -> dict[BeamRun, int]:
    """Runs of one key share a turn, and each girder's is above those that it carries. Empty if that cannot be."""
    turns: dict[Hashable, int] = {}
    for run, turn in start.items():
        turns[key(run)] = max(turn, turns.get(key(run), 0))
    carried = {
        (key(run), key(rest)): None
        for floor in floors
        for run, rests in floor.rests.items()
        for rest in rests.values()
        if isinstance(rest, BeamRun)
    }
    for _ in range(len(turns) + 1):
        if not (late := [(one, girder) for one, girder in carried if turns[girder] <= turns[one]]):
            return {run: turns[key(run)] for run in start}
        for one, girder in late:
            turns[girder] = max(turns[girder], turns[one] + 1)
    return {}


def precedence(
    floors: Sequence[Floor], runs: Collection[BeamRun], outermost: Collection[BeamRun]
) -> dict[BeamRun, int]:
    """The highest goes first: those that must lie `outermost`, and every girder before the beams that it carries.

    A line has one turn on all floors if it can, since only beams of one turn are built alike.
    """
    start = {run: len(runs) * (run in outermost) for run in runs}
    return _raised(floors, start, lambda run: replace(run, level=0)) or _raised(floors, start, lambda run: run)
