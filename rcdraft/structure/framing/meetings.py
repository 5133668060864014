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
_TWISTING: _Hold = (True, 1e9)  # the last that is counted on
_UNHELD: _Hold = (True, math.inf)
_PROPPED = 2.0  # an overhang this many times as long as another is eight times as flexible


class Meeting(NamedTuple):
    node: Node
    along_x: BeamRun
    along_y: BeamRun

    @property
    def passing(self) -> list[BeamRun]:
        """Those that do not end there."""
        return [run for run in (self.along_x, self.along_y) if run.first < self.node[run.axis] < run.last]


def hangs_from_girder(rests: Rests, run: BeamRun) -> bool:
    """Whether its only support is a beam that can hold it by torsion: one that rests on no masonry."""
    held = list(rests[run].values())
    return len(held) == 1 and isinstance(held[0], BeamRun) and "wall" not in rests[held[0]].values()


def _hold(grid: Grid, rests: Rests, run: BeamRun, node: Node) -> _Hold:
    """Whether it has only one support, and how far it overhangs to the node. The less, the firmer it is there."""
    held, at = [grid.point(other)[run.axis] for other in rests[run]], grid.point(node)[run.axis]
    if len(held) < 2 and "column" not in rests[run].values():
        return _TWISTING if hangs_from_girder(rests, run) else _UNHELD
    return len(held) < 2, round(max(0.0, min(held) - at, at - max(held)), 3)


def _stand_alone(grid: Grid, rests: Rests, meeting: Meeting) -> bool:
    """Whether two overhangs of like length meet at a corner, where neither is stiff enough to prop the other."""
    shorter, longer = sorted(_hold(grid, rests, run, meeting.node) for run in (meeting.along_x, meeting.along_y))
    return not meeting.passing and shorter[0] == longer[0] and longer[1] < _PROPPED * shorter[1] < math.inf


def settle(grid: Grid, meetings: Sequence[Meeting], rests: Rests) -> list[Meeting]:
    """Adds to `rests`, and gives back the meetings that it cannot settle.

    A beam that ends on another's span rests on it. An edge beam with nothing else under it rests on the tips that
    it meets, and a long overhang on a short one.
    """
    while True:
        meetings = [m for m in meetings if not any(rests[a].get(m.node) == b for a, b in (m[1:], m[:0:-1]))]
        offers = []
        unsettled = [meeting for meeting in meetings if not _stand_alone(grid, rests, meeting)]
        for meeting in (meeting for meeting in unsettled if len(meeting.passing) < 2):
            node, pair = meeting.node, (meeting.along_x, meeting.along_y)
            holds = sorted((_hold(grid, rests, run, node), run not in meeting.passing, run) for run in pair)
            (firmer, _, carrier), (_, _, carried) = holds
            if firmer != _UNHELD and node not in rests[carried]:
                offers.append((firmer, carried, node, carrier))
        if not offers:
            return [m for m in unsettled if m.node not in rests[m.along_x] and m.node not in rests[m.along_y]]
        best, first, _, _ = min(offers)
        # An edge beam takes all its tips at once, or it would seem to span between two and carry the others.
        # Its corner with another edge beam waits until both of them stand.
        own = [offer for offer in offers if offer[1] == first]
        tips = [offer for offer in own if {"column", "wall"} & set(rests[offer[3]].values())]
        for _, carried, node, carrier in [o for o in offers if o[0] == _FIRM] if best == _FIRM else tips or own:
            rests[carried].setdefault(node, carrier)
