"""On a plan: the dimensions of members that are off their grid lines."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

from rcdraft.drafting.drawing import XY
from rcdraft.members.floor.views.plan import Plan
from rcdraft.structure.floor import BeamRun
from rcdraft.structure.grid import AXES, Node
from rcdraft.structure.line import inward

_LETTERS_OFF = 2.2
_ALONG_THE_BAY = 0.2  # clear of the beam's name


def _to_a_face(plan: Plan, axis: int, line: float, faces: XY, start: float, beside: float) -> None:
    """From a grid line across `axis` to the nearer face; or to the other, if that one lies on the line."""
    near, far = sorted(faces, key=lambda face: abs(face - line))
    ends = (line, near if abs(near - line) > 1 else far)
    a, b = (plan.sketch.at(start, end) if axis else plan.sketch.at(end, start) for end in ends)
    plan.sketch.dimension(a, b, beside, upright=bool(axis))


def dimension_column(plan: Plan, node: Node, faces: Sequence[XY]) -> None:
    """On the side away from the middle of the plan, where no beam runs if the column is an outer one."""
    sketch, point = plan.sketch, plan.sized.floor.grid.point(node)
    for axis in (axis for axis in AXES if abs(sum(faces[axis]) / 2 - point[axis]) > 0.5):
        side = int(2 * point[1 - axis] > sum(plan.window.ends(1 - axis)))
        start = faces[1 - axis][side]
        beside = start / sketch.scale - inward(side) * _LETTERS_OFF * sketch.letter
        _to_a_face(plan, axis, point[axis], faces[axis], start, beside)


def dimension_columns(plan: Plan, nodes: Iterable[Node]) -> None:
    for node in filter(plan.window.has, nodes):
        sides = zip(plan.sized.column_centre(node), plan.sized.columns[node], strict=True)
        dimension_column(plan, node, [(centre - side / 2, centre + side / 2) for centre, side in sides])


def dimension_beams(plan: Plan, runs: Iterable[BeamRun]) -> None:
    sized, grid = plan.sized, plan.sized.floor.grid
    for run in (run for run in runs if run.offset):
        for edge in sorted(plan.window.edges(run.edges), key=lambda e: grid.stretch(e)[0] - grid.stretch(e)[1])[:1]:
            (low, high), line = grid.stretch(edge), grid.lines[1 - run.axis][run.line]
            at, faces = low + _ALONG_THE_BAY * (high - low), (line - sized.reach(edge, 0), line + sized.reach(edge, 1))
            _to_a_face(plan, 1 - run.axis, line, faces, at, at / plan.sketch.scale + plan.sketch.letter)
