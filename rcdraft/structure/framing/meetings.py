"""Which of two beams carries the other, where they meet with no column or wall and the project does not say."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import NamedTuple

from rcdraft.structure.floor import BeamRun, Rest
from rcdraft.structure.grid import Grid, Node

Rests = dict[BeamRun, dict[Node, Rest]]
_Hold = tuple[bool, float]
_FIRM: _Hold = (False, 0.0)
_UNHELD: _Hold = (True, math.inf)


class Meeting(NamedTuple):
    node: Node
    along_x: BeamRun
    along_y: BeamRun

    @property
    def is_crossing(self) -> bool:
        return all(run.first < self.node[run.axis] < run.last for run in (self.along_x, self.along_y))


def _hold(grid: Grid, rests: Rests, run: BeamRun, node: Node) -> _Hold:
    """Whether it has only one support, and how far it overhangs to the node. The less, the firmer it is there."""
    held, at = [grid.point(other)[run.axis] for other in rests[run]], grid.point(node)[run.axis]
    if len(held) < 2 and "column" not in rests[run].values():
        return _UNHELD
    return len(held) < 2, round(max(0.0, min(held) - at, at - max(held)), 3)


def settle(grid: Grid, meetings: Sequence[Meeting], rests: Rests) -> list[Meeting]:
    """Adds to `rests`, and gives back the meetings that it cannot settle.

    A beam that ends on another's span rests on it. An edge beam with nothing else under it rests on the tips that
    it meets, and of two overhangs the shorter carries the longer.
    """
    while True:
        meetings = [m for m in meetings if not any(rests[a].get(m.node) == b for a, b in (m[1:], m[:0:-1]))]
        offers = []
        for node, *pair in (meeting for meeting in meetings if not meeting.is_crossing):
            (firmer, carrier), (weaker, carried) = sorted((_hold(grid, rests, run, node), run) for run in pair)
            if firmer < weaker and node not in rests[carried]:
                offers.append((firmer, carried, node, carrier))
        if not offers:
            return [m for m in meetings if m.node not in rests[m.along_x] and m.node not in rests[m.along_y]]
        best, first, _, _ = min(offers)
        # An edge beam takes all its tips at once, or it would seem to span between two and carry the others.
        for hold, carried, node, carrier in offers:
            if hold == _FIRM or (best != _FIRM and carried == first):
                rests[carried].setdefault(node, carrier)
