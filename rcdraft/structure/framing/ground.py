"""The level that ground beams make: a floor at z = 0 with no slab, whose storey is the stubs of the lowest columns."""

from __future__ import annotations

from dataclasses import replace

from rcdraft.structure.floor import Floor
from rcdraft.structure.framing.beams import rests_of, runs_of
from rcdraft.structure.framing.framer import Framer
from rcdraft.units import FOOT

# How far under the ground floor the foundations are taken to be, in a project that leaves them to others.
_ASSUMED_STUB = {"US": 4 * FOOT, "SI": 1200.0}


def ground_floor(framer: Framer, lowest: Floor) -> Floor:
    """Under the `lowest` named level, all of whose columns it has. Walls go on down, save masonry on a beam."""
    grid = framer.grid
    beams = framer.placed("beam", 0, grid.edges, lambda edge: grid.name(*edge.nodes))
    beams = {edge: index for edge, index in beams.items() if edge not in lowest.concrete_walls}
    walls = {edge: wall for edge, wall in lowest.walls.items() if edge not in beams}
    rests = rests_of(framer, runs_of(framer, 0, beams), lowest.columns, walls)
    height = 0.0 if framer.file.soil else _ASSUMED_STUB[framer.file.project.units]
    floor = Floor(grid, 0, framer.level_names[0], 0.0, height, walls, lowest.columns, rests, (), is_ground=True)
    return replace(floor, concrete_walls=lowest.concrete_walls)
