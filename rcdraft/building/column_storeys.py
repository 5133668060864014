"""The concrete of one storey of a building's column: where it stands, and the beams at its head and its foot."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from rcdraft.aci318 import placing
from rcdraft.building.load_path.takedown import Takedown
from rcdraft.members.column.problem import Seat, Storey, given_bars
from rcdraft.project.reader import Project
from rcdraft.structure.concrete_walls import bounds_special_wall
from rcdraft.structure.framed_floor import FramedFloor
from rcdraft.structure.grid import AXES, Node
from rcdraft.structure.load_case import LoadCase
from rcdraft.structure.profile import Pair, Profile
from rcdraft.structure.sized_floor import SizedFloor, SlabBody

_PLAIN_ECCENTRICITY = 0.2  # of its side
_PAST_THE_COLUMN = 450.0  # as far as a dowel's foot and its cover could reach


def slabs_at(sized: SizedFloor, node: Node) -> list[SlabBody]:
    cells = ((node[0] + i, node[1] + j) for i in (-1, 0) for j in (-1, 0))
    return [sized.slabs[panel.slab] for cell in cells if (panel := sized.floor.panel_at.get(cell))]


def _joint_depths(sized: SizedFloor, node: Node) -> Pair:
    """Of what frames in along x, and along y."""
    slab = max((body.thickness for body in slabs_at(sized, node)), default=0.0)
    x, y = (max([slab, *(sized.beams[run][1] for run in sized.floor.beams_at(node, axis))]) for axis in AXES)
    return x, y


def _seat(project: Project, storey: FramedFloor, node: Node, takedown: Takedown) -> Seat | None:
    if not (run := storey.seat(node)):
        return None
    placed, table = takedown.beams[run], project.file.beam[run.table]
    x = storey.sized.column_centre(node)[run.axis] - placed.placement.shift[run.axis]
    most = storey.sized.columns[node][run.axis] / 2 + _PAST_THE_COLUMN
    low, high = (round(min(most, max(-most, placed.beam.line.end(side) - x)), 6) for side in (0, 1))
    cover = table.cover or placing.usual_frame_cover(project.materials(table))
    return Seat(run.axis, placed.beam.b, placed.beam.h, cover, (low, high))


def _needs_its_bars(cases: Sequence[LoadCase], sides: Pair) -> bool:
    """Whether the load at its top lies so far off centre that concrete alone could not carry it."""
    return any(
        np.abs(case.extremes(axis)[0]).max() > _PLAIN_ECCENTRICITY * sides[1 - axis] * case.Pu
        for case in cases
        for axis in AXES
    )


def column_storey(
    project: Project, storey: FramedFloor, node: Node, takedown: Takedown, cases: tuple[LoadCase, ...], origin: Pair
) -> Storey:
    """`origin` is the centre of the column's lowest storey."""
    sized, floor = storey.sized, storey.sized.floor
    table, joints, (x, y) = (
        project.file.column[floor.columns[node]],
        _joint_depths(sized, node),
        sized.column_centre(node),
    )
    # These cases are of gravity alone: wind or earthquake may bend any column.
    is_bent = bool(project.file.wind or project.file.seismic) or _needs_its_bars(cases, sized.columns[node])
    upstand = storey.upstand(node, project.style.rounding.column_size) * (is_bent or node in storey.extended)
    deepest = [max(joints[axis], storey.slab_joint(node), storey.wall_joint(node, axis)) for axis in AXES]
    joints = deepest[0] + upstand, deepest[1] + upstand
    along_x, along_y = (floor.beams_at(node, axis) for axis in AXES)
    runs = [*along_x, *along_y]
    widths = [min((sized.beams[run][0] for run in own), default=0.0) for own in (along_x, along_y)]
    offsets = [max((abs(sized.aside(run, node)) for run in own), default=0.0) for own in (along_x, along_y)]
    return Storey(
        table.name,
        floor.z - floor.height + storey.footings.get(node, 0.0),
        floor.z + upstand,
        cases,
        max(joints),
        joints[::-1],
        Profile(sized.columns[node], round=bool(table.diameter)),
        k=table.k,
        is_boundary=bounds_special_wall(project.file, floor, node),
        given=given_bars(table),
        shallowest_beam=min((sized.beams[run][1] for run in runs), default=0.0),
        beam_widths=(widths[0], widths[1]),
        holds_hooks=any(node in (run.nodes[0], run.nodes[-1]) for run in runs),
        beam_offsets=(offsets[0], offsets[1]),
        centre=(round(x - origin[0], 6), round(y - origin[1], 6)),
        upstand=upstand,
        is_stub=floor.is_ground,
        seismic=table.seismic or "none",
        unheld=(storey.unheld(node, 1), storey.unheld(node, 0)),
        seat=_seat(project, storey, node, takedown),
    )
