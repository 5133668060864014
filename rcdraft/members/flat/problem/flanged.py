"""The stiffness of a waffle's ribs with their topping, for each mm of floor."""

from __future__ import annotations

import math

from rcdraft.project.model.slabs import RibsTable


def flanged_section(h: float, topping: float, share: float) -> tuple[float, float]:
    """The moment of inertia, and the depth to the centroid, where ribs take up that `share` of the width."""
    area = topping + share * (h - topping)
    depth = (topping**2 + share * (h**2 - topping**2)) / 2 / area
    return (topping**3 + share * (h**3 - topping**3)) / 3 - area * depth**2, depth


def equivalent_thickness(ribs: RibsTable | None, h: float) -> float:
    """Of a solid slab that is as stiff in bending."""
    return math.cbrt(12 * flanged_section(h, ribs.topping, ribs.width / ribs.spacing)[0]) if ribs else h


def depth_as_stiff(ribs: RibsTable, solid: float) -> float:
    """The whole depth that has that equivalent thickness."""
    h = solid
    for _ in range(30):
        h *= solid / equivalent_thickness(ribs, h)
    return h


def twisting_share(ribs: RibsTable, h: float) -> float:
    """Its stiffness in twist over that of the equivalent slab: the topping's own, and that of the ribs as bars."""
    thin, long = sorted((ribs.width, h - ribs.topping))
    of_a_rib = (1 - 0.63 * thin / long) * thin**3 * long / 3
    return min(1.0, (ribs.topping**3 + 3 * of_a_rib / ribs.spacing) / equivalent_thickness(ribs, h) ** 3)
