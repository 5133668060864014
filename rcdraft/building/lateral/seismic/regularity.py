"""Where a building is irregular (ASCE 7 12.3.2; UBC-97 Tables 16-L and 16-M), and how redundant it is."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise
from typing import Literal

import numpy as np

from rcdraft.building.lateral.frame.response import Response, from_above
from rcdraft.cage.model import Array
from rcdraft.loads import asce7_seismic as asce7
from rcdraft.loads import ubc97
from rcdraft.structure.concrete_walls import wall_legs
from rcdraft.structure.floor import Floor
from rcdraft.structure.grid import AXES, Node

Kind = Literal[
    "torsion", "extreme torsion", "a soft storey", "an extremely soft storey", "uneven weights", "a setback",
    "a column on a beam", "a re-entrant corner", "large openings",
]  # fmt: skip
_SOFT, _EXTREMELY_SOFT = (0.7, 0.8), (0.6, 0.7)  # of the stiffness of the storey above, and of the mean of three
EVEN_DRIFT = 1.3
_EVEN_WEIGHT, _EVEN_WIDTH, _CORNER, _OPEN = 1.5, 1.3, 0.15, 0.5
_SIGNIFICANT_SHEAR = 0.35  # 12.3.4.2


@dataclass(frozen=True)
class Irregularity:
    """In the storey under the floor `level`. `measure` is over `limit`. Along an `axis`, if it has one."""

    kind: Kind
    level: int
    measure: float = 1.0
    limit: float = 0.0
    axis: int | None = None


def twist_ratios(response: Response, loads: Array, axis: int) -> Array:
    """[storey]: the greater drift of its two edges over their mean, in the worst case."""
    drifts = response.drifts(loads, response.at_edges(axis))
    ratios = np.abs(drifts).max(axis=1) / np.abs(drifts.mean(axis=1)).clip(min=1e-12)
    return np.where(response.frame.rigid, ratios.max(axis=0), 1.0)


def _torsion(response: Response, loads: Array, axis: int) -> Iterator[Irregularity]:
    for level, ratio in enumerate(twist_ratios(response, loads, axis).tolist()):
        if ratio > asce7.TORSIONALLY_IRREGULAR:
            yield Irregularity("torsion", level, ratio, asce7.TORSIONALLY_IRREGULAR, axis)
        if ratio > asce7.EXTREMELY_IRREGULAR:
            yield Irregularity("extreme torsion", level, ratio, asce7.EXTREMELY_IRREGULAR, axis)


def _uneven(response: Response, loads: Array, axis: int) -> Iterator[Irregularity]:
    """12.3.2.2: neither stiffness nor weight counts where the storeys drift alike. The top two are not compared."""
    levels = response.levels
    drifts = np.abs(response.drifts(loads, response.at_centres(axis)).mean(axis=0))[levels].clip(min=1e-12)
    ratios, stiffness = drifts / response.lengths[levels], from_above(loads[0, :, axis])[levels] / drifts
    if (ratios[:-2] <= EVEN_DRIFT * ratios[1:-1]).all():
        return
    kinds: tuple[tuple[Kind, tuple[float, float]], ...] = (
        ("a soft storey", _SOFT),
        ("an extremely soft storey", _EXTREMELY_SOFT),
    )
    for at, level in enumerate(levels[:-1]):
        three = stiffness[at + 1 : at + 4]
        for kind, (of_next, of_three) in kinds:
            wanted = max(of_next * three[0], of_three * three.mean() * (len(three) == 3))
            if stiffness[at] < wanted:
                yield Irregularity(kind, level, float(wanted / stiffness[at]), 1.0, axis)
    for below, level in pairwise(levels):
        ratio = response.masses[level].weight / response.masses[below].weight
        if (ratio := max(ratio, (level != levels[-1]) / ratio)) > _EVEN_WEIGHT:  # a light roof does not count
            yield Irregularity("uneven weights", level, ratio, _EVEN_WEIGHT)


def _uprights(floor: Floor) -> set[Node]:
    return {*floor.columns, *(node for edge in floor.walls for node in edge.nodes)}


def _width(floor: Floor, axis: int) -> float:
    places = [floor.grid.point(node)[axis] for node in _uprights(floor)] or [0.0]
    return max(places) - min(places)


def is_penthouse(response: Response, level: int) -> bool:
    return (
        level == response.levels[-1] > response.levels[0]
        and response.masses[level].area < response.masses[level - 1].area / 3
    )


def _has_reentrant_corner(floor: Floor) -> bool:
    """Whether the open air takes a rectangle of over 15% of each of its sides out of the floor's plan."""
    if not (cells := floor.panel_at.keys()):
        return False
    lines, spans = floor.grid.lines, [range(min(c[a] for c in cells), max(c[a] for c in cells) + 1) for a in AXES]
    missing = {(i, j) for i in spans[0] for j in spans[1]} & floor.outside

    def share(cell: Node, axis: int) -> float:
        bays = (other[axis] for other in missing if other[1 - axis] == cell[1 - axis])
        whole = lines[axis][spans[axis].stop] - lines[axis][spans[axis].start]
        return sum(lines[axis][bay + 1] - lines[axis][bay] for bay in bays) / whole

    return any(min(share(cell, 0), share(cell, 1)) > _CORNER for cell in missing)


def _open_share(response: Response, level: int) -> float:
    floor, lines = response.floors[level], response.floors[level].grid.lines
    inside = ((i, j) for i in range(len(lines[0]) - 1) for j in range(len(lines[1]) - 1) if (i, j) not in floor.outside)
    whole = sum((lines[0][i + 1] - lines[0][i]) * (lines[1][j + 1] - lines[1][j]) for i, j in inside)
    return 1 - response.masses[level].area / whole if whole else 1.0


def _of_shape(response: Response) -> Iterator[Irregularity]:
    for level in response.levels:
        floor, storey = response.floors[level], response.skeleton.storeys[level]
        if any(storey.seat(node) for node in floor.columns):
            yield Irregularity("a column on a beam", level)
        if _has_reentrant_corner(floor):
            yield Irregularity("a re-entrant corner", level)
        if (share := _open_share(response, level)) > _OPEN:
            yield Irregularity("large openings", level, share, _OPEN)
        for axis in AXES if level > response.levels[0] and not is_penthouse(response, level) else ():
            narrow, wide = sorted(_width(response.floors[own], axis) for own in (level - 1, level))
            if wide > _EVEN_WIDTH * narrow > 0:
                yield Irregularity("a setback", level, wide / narrow, _EVEN_WIDTH, axis)


def irregularities(response: Response, loads: Array) -> tuple[Irregularity, ...]:
    """`loads[axis]` has the earthquake's two cases along it, with their accidental torsion not yet amplified."""
    swayed = () if response.project.file.project.braced else AXES
    found = (one for axis in swayed for kind in (_torsion, _uneven) for one in kind(response, loads[axis], axis))
    return tuple(dict.fromkeys([*found, *_of_shape(response)]))


def _bays(response: Response, level: int, axis: int, line: int, is_frame: bool) -> float:
    floor = response.floors[level]
    if is_frame:
        runs = (rests for run, rests in floor.rests.items() if (run.axis, run.line) == (axis, line))
        return sum(a == b == "column" for rests in runs for a, b in pairwise(rests[node] for node in sorted(rests)))
    legs = (leg.stretch(floor.grid) for leg in wall_legs(floor) if (leg.axis, leg.line) == (axis, line))
    return sum(high - low for low, high in legs) / floor.height


def has_two_bays_all_round(response: Response, forces: Array, axis: int, is_frame: bool) -> bool:
    """12.3.4.2(b): on both sides, in each storey that takes over 35% of the base shear."""
    shears = from_above(forces)
    for level in (level for level in response.levels if shears[level] > _SIGNIFICANT_SHEAR * shears[0]):
        lines = [node[1 - axis] for node in _uprights(response.floors[level])]
        if any(_bays(response, level, axis, line, is_frame) < 2 for line in (min(lines), max(lines))):
            return False
    return True


def greatest_element_share(response: Response, loads: Array, axis: int) -> float:
    """UBC-97 1630.1.1: r max, in the lower two thirds. A column between two bays gives each 70% of its shear."""
    skeleton, forces = response.skeleton, np.abs(response.solution.end_forces(loads)[:, :, 1, axis]).max(axis=1)
    rows: dict[tuple[int, int], list[float]] = defaultdict(list)
    for (level, node), bar in sorted(skeleton.columns.items()):
        rows[level, node[1 - axis]].append(forces[bar])
    elements = []
    for (level, _), row in rows.items():
        counted = [shear * (0.7 if 0 < at < len(row) - 1 else 1.0) for at, shear in enumerate(row)]
        elements += [(level, sum(pair)) for pair in pairwise([0.0, *counted])]
    for (level, leg), bar in skeleton.walls.items():
        low, high = leg.stretch(response.floors[0].grid)
        elements.append((level, forces[bar] * min(1.0, ubc97.STANDARD_WALL / (high - low))))
    lower = [level for level in response.levels if response.heights[level] <= 2 / 3 * response.heights[-1] + 1e-6]
    shears = from_above(loads[0, :, axis])
    return max(
        (float(f / shears[level]) for level, f in elements if level in (lower or response.levels[:1])), default=0.0
    )
