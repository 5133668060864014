"""Columns checked again, among the beams and slabs as those were drawn."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import replace

from rcdraft.building.beams import SolvedType
from rcdraft.building.columns import SolvedColumns
from rcdraft.building.swaying.joint_beams import FlangeBars, Place, between, drawn_ends, is_among_beams, joint_beams
from rcdraft.members.column.problem import JointBeams, Loading, strongest
from rcdraft.members.column.solve.stack import under_own_loads
from rcdraft.structure.floor import Floor

_TO_SPARE = 1.04  # the beams may change a little, round a column that is designed again


def _among(kind: SolvedColumns, joints: Mapping[Place, JointBeams]) -> SolvedColumns:
    placed = [between(one, joints) for one in kind.placed]
    levels = zip(kind.solved.stack.storeys, zip(*(one.stack.storeys for one in placed), strict=True), strict=True)
    loadings = tuple(
        Loading(own.cases, strongest(one.head for one in alike), strongest(one.foot for one in alike))
        for own, alike in levels
    )
    return replace(kind, solved=under_own_loads(kind.solved, [loadings])[loadings], placed=placed)


def among_drawn_beams(
    floors: Sequence[Floor], columns: Sequence[SolvedColumns], beams: Sequence[SolvedType], flange_bars: FlangeBars
) -> tuple[Sequence[SolvedColumns], dict[Place, JointBeams]]:
    """Also the joints of the columns that fail only now, with the strengths for which to design them again."""
    if not any(is_among_beams(kind.placed[0]) for kind in columns):
        return columns, {}
    ends = (end for kind in beams for end in drawn_ends(floors, kind.placed, kind.solved.cage))
    joints = joint_beams(floors, ends, flange_bars)
    checked = [_among(kind, joints) if is_among_beams(kind.placed[0]) else kind for kind in columns]
    places = (
        (level, placed.node)
        for before, after in zip(columns, checked, strict=True)
        if any(
            len(b.failures) > len(a.failures)
            for a, b in zip(before.solved.verdicts, after.solved.verdicts, strict=True)
        )
        for placed in after.placed
        for level in placed.levels
    )
    return checked, {place: joints[place].times(_TO_SPARE) for place in places if place in joints}
