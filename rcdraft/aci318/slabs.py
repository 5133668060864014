"""One-way slabs and joists: their limits, and the live loads of common occupancies."""

from __future__ import annotations

from rcdraft.aci318.code import Code
from rcdraft.aci318.deflection import USUAL_SUSTAINED

JOIST_DEPTH_RATIO = 3.5  # 9.8.1.3
# In psf, and in kN/m2.
OCCUPANCIES = {
    "residential": (40, 1.92), "classroom": (40, 1.92), "office": (50, 2.40), "fixed-seat assembly": (60, 2.87),
    "reading room": (60, 2.87), "upper corridor": (80, 3.83), "lobby": (100, 4.79),
    "movable-seat assembly": (100, 4.79), "dining": (100, 4.79), "stair": (100, 4.79),
    "first-floor corridor": (100, 4.79), "retail": (100, 4.79), "light storage": (125, 6.0), "stage": (150, 7.18),
    "stack room": (150, 7.18), "heavy storage": (250, 11.97), "garage": (40, 1.92), "roof": (20, 0.96),
}  # fmt: skip
_STORED = 0.8
_SUSTAINED = {
    "reading room": 0.5, "retail": 0.5, "garage": 0.5,
    "light storage": _STORED, "heavy storage": _STORED, "stack room": _STORED,
}  # fmt: skip
_STORAGE_LOAD = 5.9e-3  # just under 125 psf


def occupancy_load(code: Code, occupancy: str) -> float:
    psf, kilopascals = OCCUPANCIES[occupancy]
    return code.stress(psf / 144, kilopascals / 1000)


def sustained_share(live: str | float) -> float:
    """24.2.4.1.1 leaves it to the engineer. A bare pressure as great as that of light storage is taken as stored."""
    if isinstance(live, str):
        return _SUSTAINED.get(live, USUAL_SUSTAINED)
    return _STORED if live >= _STORAGE_LOAD else USUAL_SUSTAINED


def bar_spacing(code: Code, h: float, thicknesses: float) -> float:
    """7.7.2.3 (3h) and 8.7.2.2 (2h)."""
    return min(thicknesses * h, code.length(18, 450))


def shrinkage_spacing(code: Code, h: float) -> float:
    """24.4.3.3"""
    return bar_spacing(code, h, 5)


def short_span(code: Code) -> float:
    """Table 6.5.2: slabs with no longer clear span take wu ln²/12 at every support."""
    return code.length(120, 3000)


def widest_between_ribs(code: Code) -> float:
    """9.8.1.4"""
    return code.length(30, 750)


def is_joist(code: Code, width: float, depth: float, clear: float) -> bool:
    """9.8.1.2 to 9.8.1.4. `depth` is the rib's, below the topping."""
    wide, near = width >= code.length(4, 100) - 1e-6, clear <= widest_between_ribs(code) + 1e-6
    return wide and near and depth <= JOIST_DEPTH_RATIO * width + 1e-6


def least_topping(code: Code, clear: float) -> float:
    """9.8.3.1: the blocks are not counted on."""
    return max(clear / 12, code.length(2, 50))
