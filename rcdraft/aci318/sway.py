"""The stiffness of a frame at factored loads, and the stability of its storeys."""

from __future__ import annotations

# Table 6.6.3.1.1(a): shares of the gross moment of inertia. Walls are taken to be cracked.
CRACKED_COLUMN, CRACKED_BEAM, CRACKED_WALL, CRACKED_SLAB = 0.70, 0.35, 0.35, 0.25
IN_SERVICE = 1.4  # 6.6.3.2.2: on those
NON_SWAY_INDEX = 0.05  # 6.6.4.3
GREATEST_INDEX = 1 - 1 / 1.5  # 6.6.4.6.2: as far as δs may be found from Q


def stability_index(Pu: float, drift: float, shear: float, length: float) -> float:
    """6.6.4.4.1: Q."""
    return Pu * drift / (shear * length)
