"""The shear and drift of a building's storeys, and one of its frames as it sways."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence

import numpy as np

from rcdraft.building.lateral.frame.response import Response, from_above
from rcdraft.building.lateral.loading import Along
from rcdraft.cage.model import Array
from rcdraft.calculation import Diagram, Series

_SHOWN_SWAY = 0.08  # of the building's height
_ALONG = np.linspace(0.0, 1.0, 7)[:, None]


def _stepped(response: Response, name: str, values: Array, is_demand: bool = True) -> Series:
    floors = [response.floors[level] for level in response.levels]
    heights = [z for floor in floors for z in (floor.z - floor.height, floor.z)]
    return Series(name, "demand" if is_demand else "capacity", np.repeat(values[response.levels], 2).tolist(), heights)


def storey_diagrams(response: Response, title: str, along: Along) -> Iterator[Diagram]:
    shears = _stepped(response, "shear", from_above(along.forces))
    yield Diagram(f"{title}: storey shear", ("shear", "force"), ("height", "length"), (shears,))
    if not response.project.file.project.braced:
        drifts = _stepped(response, "drift", 100 * along.drift_ratios.clip(max=1.0))
        limit = _stepped(response, "limit", np.full(len(response.floors), 100 * along.drift_limit), is_demand=False)
        yield Diagram(f"{title}: drift", ("% of the storey", "number"), ("height", "length"), (drifts, limit))


def _frames(response: Response, axis: int) -> Iterator[list[int]]:
    """The bars on each grid line along the axis."""
    skeleton, lines = response.skeleton, defaultdict[int, list[int]](list)
    for (_, node), bar in skeleton.columns.items():
        lines[node[1 - axis]].append(bar)
    for run, (bars, _) in skeleton.beams.items():
        lines[run.line] += bars if run.axis == axis else []
    for (_, one, other), bar in skeleton.strips.items():
        lines[one[1 - axis]] += [bar] * (one[1 - axis] == other[1 - axis])
    yield from lines.values()
    yield from ([bar for (_, own), bar in skeleton.walls.items() if own == leg] for _, leg in skeleton.walls)


def _walk(joined: Mapping[int, Sequence[tuple[int, int]]], start: int) -> list[tuple[int, int]]:
    """Each bar that can be reached, there and back, with the joint that it is entered from: one unbroken line."""
    seen, path, waiting = set[int](), [], [(start, iter(joined[start]), -1)]
    while waiting:
        joint, onward, came_by = waiting[-1]
        if step := next((one for one in onward if one[0] not in seen), None):
            seen.add(step[0])
            path.append((step[0], joint))
            waiting.append((step[1], iter(joined[step[1]]), step[0]))
        elif waiting.pop() and came_by >= 0:
            path.append((came_by, joint))
    return path


def _bent(ends: Array, motions: Array, axis: int) -> tuple[Array, Array]:
    """Points along a bar in the frame's plane, and how far each moves."""
    start, end = ends[:, [axis, 2]]
    moved, turns, s = motions[:, [axis, 2]], motions[:, 3] if axis else -motions[:, 4], _ALONG
    normal = np.array([start[1] - end[1], end[0] - start[0]])
    chord = (moved[1] - moved[0]) @ normal / (normal @ normal)
    bow = s * (1 - s) * ((turns[0] - chord) * (1 - s) - (turns[1] - chord) * s)
    return start + s * (end - start), moved[0] + s * (moved[1] - moved[0]) + bow * normal


def swayed_frame(response: Response, title: str, axis: int, loads: Array) -> Iterator[Diagram]:
    """The one with the most members, under the first of those cases."""
    if not (bars := max(_frames(response, axis), key=len, default=[])):
        return
    joined, motions = defaultdict[int, list[tuple[int, int]]](list), response.solution.joint_motions(loads[:1])[0]
    for bar in bars:
        one, other = response.frame.bars[bar].joints
        joined[one].append((bar, other))
        joined[other].append((bar, one))
    pieces = []
    for bar, joint in max((_walk(joined, start) for start in list(joined)[:: max(1, len(joined) // 8)]), key=len):
        own = response.frame.bars[bar]
        way = 1 if joint == own.joints[0] else -1
        pieces.append([part[::way] for part in _bent(np.array(own.ends), motions[list(own.joints)], axis)])
    still, moved = np.concatenate(pieces, axis=1)
    times = float(f"{_SHOWN_SWAY * response.heights[-1] / max(np.abs(moved).max(), 1e-6):.1g}")
    series = (
        Series("at rest", "capacity", *still.T.round().tolist()),
        Series(f"swayed, {times:g} times the elastic movement", "demand", *(still + times * moved).T.round().tolist()),
    )
    grid, across = response.floors[0].grid, response.frame.bars[bars[0]].ends[0][1 - axis]
    line = grid.label(1 - axis, int(np.abs(np.array(grid.lines[1 - axis]) - across).argmin()))
    yield Diagram(f"{title}: the frame on line {line}", ("xy"[axis], "length"), ("height", "length"), series)
