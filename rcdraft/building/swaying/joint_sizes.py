"""The least size of each column of a moment frame, for the joints of the beams that it holds."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Mapping, Sequence
from functools import reduce

from rcdraft.analysis.actions import Actions
from rcdraft.analysis.envelope import Envelope
from rcdraft.building.beam_types import BeamType
from rcdraft.members.beam.design.joint_size import has_loaded_joints, least_columns
from rcdraft.members.flexural.problem.beam import Beam
from rcdraft.structure.floor import BeamRun, Floor
from rcdraft.structure.grid import Node
from rcdraft.structure.sized_floor import Size


def least_joints(
    floors: Sequence[Floor],
    types: Sequence[BeamType],
    actions: Mapping[BeamRun, Actions],
    sizes: Mapping[BeamRun, Size],
) -> dict[tuple[int, Node], float]:
    """The side of a square, by level and node. The beams have their new `sizes`, and the bars of their type."""
    sides = defaultdict[tuple[int, Node], float](float)
    for kind in (kind for kind in types if has_loaded_joints(kind.placed[0].beam.problem)):
        envelope = reduce(Envelope.or_worse, dict.fromkeys(actions[placed.run].envelope for placed in kind.placed))
        for placed in kind.placed:
            run, problem = placed.run, placed.beam.problem
            needed = least_columns(Beam(problem, *sizes[run]), envelope)
            for node, support in zip(sorted(floors[run.level].rests[run]), problem.line.supports, strict=True):
                sides[run.level, node] = max(sides[run.level, node], needed.get(support.name, 0.0))
    return sides
