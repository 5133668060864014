"""Whether the own weight that a slab is designed for covers the concrete in its cage."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from rcdraft.cage.model import Cage, Solid
from rcdraft.members.common.weight import WEIGHT
from rcdraft.members.slab.problem.strip import Strip
from rcdraft.project.model.slabs import RibsTable
from rcdraft.structure.floor import Panel
from rcdraft.structure.grid import AXES
from rcdraft.structure.line import SIDES, inward
from rcdraft.structure.sized_floor import SizedFloor

SLAB_WEIGHT = replace(WEIGHT, measure="pressure")


class Scales:
    """Weighs parts of a slab: its own concrete, and the blocks between its ribs."""

    def __init__(self, solids: Sequence[Solid], unit_weight: float, ribs: RibsTable | None) -> None:
        # The blocks' weight is given per area of floor, ribs and all.
        blocks = ribs.filler / (1 - ribs.width / ribs.spacing) if ribs else 0.0
        own = [solid for solid in solids if solid.own or solid.material == "filler"]
        self.plans = shapely.STRtree([shapely.Polygon(solid.outline) for solid in own])
        self.pressures = np.array([blocks if s.material == "filler" else unit_weight * (s.z[1] - s.z[0]) for s in own])

    def pressure(self, plan: BaseGeometry) -> float:
        """The mean over that part."""
        near = self.plans.query(plan)
        return (
            float(shapely.area(shapely.intersection(self.plans.geometries[near], plan)) @ self.pressures[near])
            / plan.area
        )


def panel_plan(sized: SizedFloor, panel: Panel) -> shapely.Polygon:
    """Between the faces of beams, which weigh the concrete under the slab themselves, and the centres of walls.

    The concrete that makes up a step on a wall takes the place of masonry.
    """

    def limit(axis: int, side: int) -> float:
        edges = panel.side(axis, side)
        reaches = (sized.reach(edge, 1 - side) for edge in edges if edge in sized.floor.beams or sized.is_step(edge))
        return sized.centres(panel, axis)[side] + inward(side) * max(reaches, default=0.0)

    left, low, right, high = (limit(axis, side) for side in SIDES for axis in AXES)
    return shapely.box(left, low, right, high)


def span_weights(strip: Strip, cage: Cage) -> list[float]:
    """Per area, between each span's faces: of a slab that stands alone, or of the floor that one rib carries."""
    scales, ribs = Scales(cage.solids, strip.materials.unit_weight, strip.ribs), strip.rib_centres
    low, high = ribs[:2] or strip.band
    narrower = (high - low) / strip.ribs.spacing if strip.ribs else 1.0
    return [narrower * scales.pressure(shapely.box(s.faces[0], low, s.faces[1], high)) for s in strip.line.spans]
