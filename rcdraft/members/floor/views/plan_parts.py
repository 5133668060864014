"""The scale of a building's plan, and its division into parts where it would be too small to letter."""

from __future__ import annotations

import math
from collections.abc import Iterable
from dataclasses import dataclass
from itertools import pairwise, product
from statistics import median_high

from rcdraft.drafting.captions import part_of
from rcdraft.drafting.drawing import XY
from rcdraft.drafting.look import Look, even_runs, forced_scale, largest_scale
from rcdraft.structure.grid import AXES, Edge, Grid, Node

_LETTERS_ROUND_A_PLAN = 26
_ROUND_THE_GRID = 2000.0
_SHARE_OF_SHEET = 0.5
_NARROW_BAY = 1.6  # how many times narrower than the others need to be
_LETTERS_SQUARE_FOR_A_SET = 11


@dataclass(frozen=True)
class Window:
    """The grid lines that one view shows across x and across y. `part` follows the title of a divided plan."""

    grid: Grid
    scale: float
    lines: tuple[range, range]
    part: str = ""

    def ends(self, axis: int) -> XY:
        return self.grid.lines[axis][self.lines[axis][0]], self.grid.lines[axis][self.lines[axis][-1]]

    def within(self, axis: int, stretch: XY) -> XY:
        return max(stretch[0], self.ends(axis)[0]), min(stretch[1], self.ends(axis)[1])

    def has(self, *nodes: Node) -> bool:
        return all(node[axis] in self.lines[axis] for node in nodes for axis in AXES)

    def has_cell(self, cell: Node) -> bool:
        return self.has(cell, (cell[0] + 1, cell[1] + 1))

    def edges(self, edges: Iterable[Edge]) -> list[Edge]:
        return [edge for edge in edges if self.has(*edge.nodes)]


def _divided(places: tuple[float, ...], longest: float) -> list[range]:
    """The fewest runs of lines, as even in bays as can be. Neighbours share a line."""
    bays = even_runs(len(places) - 1, lambda run: places[run.stop] - places[run.start] <= longest)
    return [range(run.start, run.stop + 1) for run in bays]


def _paper(look: Look, room: XY) -> list[float]:
    return [side - _LETTERS_ROUND_A_PLAN * look.letter for side in room]


def plan_fits(look: Look, grid: Grid, room: XY) -> bool:
    sides = (grid.extent(axis) + _ROUND_THE_GRID for axis in AXES)
    return largest_scale(look.style.scales.plan, *zip(sides, _paper(look, room), strict=True)) is not None


def windows(look: Look, grid: Grid, room: XY, letters_in_a_bay: float, sets: int = 1) -> list[Window]:
    """Half a sheet wide if its bays are then large enough; else a sheet; else in parts. `sets` of bars need room."""
    scales, (across, up) = look.style.scales.plan, _paper(look, room)
    width, height = (grid.extent(axis) + _ROUND_THE_GRID for axis in AXES)
    whole = forced_scale(scales, (width, across), (height, up))
    half = largest_scale(scales, (width, across - (1 - _SHARE_OF_SHEET) * room[0]), (height, up))
    # The greatest denominators that leave room in the narrowest bay, and for each set.
    main = [[grid.lines[axis][index] for index in grid.main(axis)] for axis in AXES]
    legible = min(b - a for lines in main for a, b in pairwise(lines)) / (letters_in_a_bay * look.letter)
    uncrowded = math.sqrt(width * height / max(sets, 1)) / (_LETTERS_SQUARE_FOR_A_SET * look.letter)
    everything = range(len(grid.lines[0])), range(len(grid.lines[1]))
    # A corridor's lettering may run over into the bays beside it.
    bays = min(median_high(b - a for a, b in pairwise(lines)) for lines in main)
    clear = min(bays / (letters_in_a_bay * look.letter), _NARROW_BAY * legible, uncrowded)
    if look.compact and whole <= (usual := look.usual("plan", clear)[0]) <= clear:
        return [Window(grid, usual, everything)]
    if half and half <= min(legible, uncrowded):
        return [Window(grid, half, everything)]
    scale = max((scale for scale in scales if scale <= uncrowded), default=scales[0])
    if whole <= max(scale, min(legible, uncrowded)):
        return [Window(grid, whole, everything)]
    along_x, along_y = (_divided(grid.lines[a], (across, up)[a] * scale - _ROUND_THE_GRID) for a in AXES)
    if len(parts := list(product(along_y, along_x))) == 1:
        return [Window(grid, whole, everything)]
    return [Window(grid, scale, (x, y), part_of(n, len(parts))) for n, (y, x) in enumerate(parts, 1)]
