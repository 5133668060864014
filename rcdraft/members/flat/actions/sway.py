"""What wind and earthquake put on a deck, from the frame in which its strips stand as beams."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import dataclass

import numpy as np

from rcdraft.analysis.lateral import SpanForces
from rcdraft.cage.model import Array
from rcdraft.loads.combinations import Kind
from rcdraft.loads.lateral_combinations import LateralLoad, for_strength
from rcdraft.members.flat.problem.strips import Strip
from rcdraft.structure.grid import Node

_GRAVITY: tuple[Kind, ...] = ("D", "L")


@dataclass(frozen=True, eq=False)
class DeckSway:
    """One lateral load, which is case `index` of the arrays. `delta` magnifies it for the storeys' sway.

    `strips` are keyed by their two nodes. `joints[node][case, axis]` is the moment between a column and the slab.
    """

    load: LateralLoad
    index: int
    strips: Mapping[tuple[Node, Node], SpanForces]
    joints: Mapping[Node, Array]
    delta: float = 1.0

    def combinations(self) -> Iterator[tuple[str, float, float, float]]:
        """The name of each, and its factors on dead load, on live load and on this one."""
        for one in for_strength(self.load, _GRAVITY):
            yield one.name, one.factor("D"), one.factor("L"), self.delta * one.factor(self.load.kind)

    def along(self, strip: Strip, at: Array) -> Array:
        """The size of its moment and of its shear. The column strip takes them whole."""
        found = np.zeros((2, len(at)))
        for (first, last), forces in self.strips.items() if strip.kind == "column" else ():
            if first[1 - strip.axis] == last[1 - strip.axis] == strip.line:
                for side in (0, 1):
                    found = np.maximum(found, np.abs(np.array(forces.at(at, side))[:, self.index]))
        return found

    def force_on(self, node: Node) -> float:
        """Downwards on a column, from the shears of the strips beside it."""
        ends = ((nodes.index(node), forces) for nodes, forces in self.strips.items() if node in nodes)
        return float(sum((1 - 2 * side) * forces.shears[self.index, -side] for side, forces in ends))
