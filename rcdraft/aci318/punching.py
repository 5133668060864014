"""Headed studs and stirrups against two-way shear in a slab."""

from __future__ import annotations

import math
from typing import Literal

from rcdraft.aci318.code import Code, Materials
from rcdraft.aci318.shear import JOIST_FACTOR, PHI_SHEAR
from rcdraft.rebar import BarSize

Kind = Literal["studs", "stirrups"]
WIDEST_ROUND = 2.0  # times d, between the legs of the first ring: Tables 8.7.6.3 and 8.7.7.1.2
FIRST_RING = 0.5  # times d, from the face: the same
DRIFT_REACH = 4.0  # slab thicknesses: 18.14.5.3


def stud_yield(code: Code) -> float:
    """20.4.1: the least yield strength of studs to ASTM A1044."""
    return code.stress(51000, 350)


def leg_yield(m: Materials, kind: Kind) -> float:
    """22.6.3.2"""
    return stud_yield(m.code) if kind == "studs" else m.fyt_for_shear


def vc_coefficients(kind: Kind | None) -> tuple[float, float]:
    """Tables 22.6.5.2 and 22.6.6.1: on the root of f'c, in psi and in MPa, before the limits of the shape."""
    return (4, 0.33) if kind is None else (3, 0.25) if kind == "studs" else (2, 0.17)


def outer_vc(m: Materials, on_ribs: bool = False) -> float:
    """Table 22.6.6.1: beyond the last ring, before the size effect. Ribs gain a tenth (8.8.1.5)."""
    return m.code.capped_root(m.fc, 2, 0.17) * (JOIST_FACTOR if on_ribs else 1.0)


def greatest_stress(m: Materials, kind: Kind) -> float:
    """Table 22.6.6.3: of vu."""
    return PHI_SHEAR * (m.code.root(m.fc, 8, 0.66) if kind == "studs" else m.code.root(m.fc, 6, 0.5))


def least_vs(m: Materials) -> float:
    """22.6.8.3: studs must give this much."""
    return m.code.root(m.fc, 2, 0.17)


def is_free_of_size_effect(m: Materials, kind: Kind, vs: float, height: float) -> bool:
    """22.6.6.2"""
    return vs >= least_vs(m) - 1e-9 and (kind == "stirrups" or height <= m.code.length(10, 250))


def ring_spacing(m: Materials, kind: Kind, d: float, vu: float) -> float:
    """Tables 8.7.6.3 and 8.7.7.1.2"""
    return 0.75 * d if kind == "studs" and vu <= greatest_stress(m, "stirrups") else d / 2


def least_depth_for_stirrups(code: Code, size: BarSize) -> float:
    """22.6.7.1"""
    return max(code.length(6, 150), 16 * size.diameter)


def least_stud_height(h: float, cover: float, bar: float) -> float:
    """8.7.7.1.1: overall, where the bars in tension have the diameter `bar`."""
    return h - 2 * cover - bar / 2


def drift_without_reinforcement(vuv: float, phivc: float) -> float:
    """18.14.5.1, 18.14.5.2: the storey drift ratio that a joint takes with no studs or stirrups."""
    return max(0.005, 0.035 - vuv / phivc / 20) if phivc else math.inf


def drift_vs(m: Materials) -> float:
    """18.14.5.3"""
    return m.code.root(m.fc, 3.5, 0.29)
