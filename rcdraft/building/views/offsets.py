"""On a plan: the dimensions of members that are off their grid lines, and the columns that stand on beams."""

from __future__ import annotations

from collections.abc import Iterable

from rcdraft.drafting.drawing import XY
from rcdraft.members.floor.views.plan import Plan
from rcdraft.structure.floor import BeamRun
from rcdraft.structure.grid import AXES, Node

_LETTERS_OFF = 2.2
_ALONG_THE_BAY = 0.2  # clear of the beam's name


def _to_a_face(plan: Plan, axis: int, line: float, faces: XY, start: float, beside: float) -> None:
    """From a grid line across `axis` to the nearer face; or to the other, if that one lies on the line."""
    near, far = sorted(faces, key=lambda face: abs(face - line))
    ends = (line, near if abs(near - line) > 1 else far)
    a, b = (plan.sketch.at(start, end) if axis else plan.sketch.at(end, start) for end in ends)
    plan.sketch.dimension(a, b, beside, upright=bool(axis))


def dimension_columns(plan: Plan, nodes: Iterable[Node]) -> None:
    """On the side away from the middle of the plan, where no beam runs if the column is an outer one."""
    sized, sketch = plan.sized, plan.sketch
    for node in (node for node in nodes if node in sized.offsets and plan.window.has(node)):
        centre, size, point = sized.column_centre(node), sized.columns[node], sized.floor.grid.point(node)
        for axis in (axis for axis in AXES if sized.offsets[node][axis]):
            way = -1 if 2 * point[1 - axis] <= sum(plan.window.ends(1 - axis)) else 1
            start = centre[1 - axis] + way * size[1 - axis] / 2
            faces = centre[axis] - size[axis] / 2, centre[axis] + size[axis] / 2
            _to_a_face(plan, axis, point[axis], faces, start, start / sketch.scale + way * _LETTERS_OFF * sketch.letter)


def dimension_beams(plan: Plan, runs: Iterable[BeamRun]) -> None:
    sized, grid = plan.sized, plan.sized.floor.grid
    for run in (run for run in runs if run.offset):
        for edge in sorted(plan.window.edges(run.edges), key=lambda e: grid.stretch(e)[0] - grid.stretch(e)[1])[:1]:
            (low, high), line = grid.stretch(edge), grid.lines[1 - run.axis][run.line]
            at, faces = low + _ALONG_THE_BAY * (high - low), (line - sized.reach(edge, 0), line + sized.reach(edge, 1))
            _to_a_face(plan, 1 - run.axis, line, faces, at, at / plan.sketch.scale + plan.sketch.letter)
