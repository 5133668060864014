"""The slab that is really beside a beam, which may differ from the one flange that its design counts on."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from rcdraft.members.flexural.problem.beam import Beam


class SlabEdge(NamedTuple):
    """A slab where it meets a beam's side; with no thickness, there is none. A ribbed one has a `topping`.

    `rib` is the width of a rib that runs along the beam. Without one, the ribs run into the beam.
    """

    thickness: float = 0.0
    sunk: float = 0.0
    topping: float = 0.0
    rib: float = 0.0


@dataclass(frozen=True)
class SlabsBeside:
    """Along the stretch `x`: the slabs to the left and right, looking towards +x."""

    x: tuple[float, float]
    edges: tuple[SlabEdge, SlabEdge]

    @property
    def depths(self) -> set[float]:
        """From the beam's top to the slabs' tops and soffits."""
        return {depth for edge in self.edges for depth in (edge.sunk, edge.sunk + edge.thickness)}


def flange_of(beam: Beam) -> tuple[SlabsBeside, ...]:
    """Of a beam that stands alone."""
    both = bool(beam.problem.flange and beam.problem.flange.sides == 2)
    return (SlabsBeside((beam.line.end(0), beam.line.end(1)), (SlabEdge(beam.hf * both), SlabEdge(beam.hf))),)


def edges_beside(slabs: Sequence[SlabsBeside], x: float) -> tuple[SlabEdge, SlabEdge]:
    return next((one for one in slabs if x <= one.x[1]), slabs[-1]).edges
