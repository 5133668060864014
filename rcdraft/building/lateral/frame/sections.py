"""How stiff a building's members are under factored loads."""

from __future__ import annotations

import math

from rcdraft.aci318 import sway
from rcdraft.analysis.space.model import Rigidity, shear_modulus
from rcdraft.analysis.stiffness import tee_inertia
from rcdraft.members.flexural.problem.beam import Beam
from rcdraft.structure.sized_floor import Size, SlabBody

_TWISTED = 0.02  # a member that has cracked in torsion keeps next to none of that stiffness
_ACROSS_A_WALL = 0.01  # nor is a wall counted on across its thickness
_ARM = 100.0  # the stiffness of a wall's arm, over that of the wall
_MASONRY_E, _CRACKED_MASONRY = 3500.0, 0.5  # 700 f'm, for weak masonry of 5 MPa


def _torsion(E: float, size: Size) -> float:
    thin, wide = sorted(size)
    return shear_modulus(E) * wide * thin**3 / 3 * (1 - 0.63 * thin / wide)


def of_column(E: float, size: Size, is_round: bool) -> Rigidity:
    (x, y), on_area, on_inertia = size, *((math.pi / 4, math.pi / 64) if is_round else (1.0, 1 / 12))
    EI = sway.CRACKED_COLUMN * E * on_inertia * x * y
    return Rigidity(E * on_area * x * y, _TWISTED * _torsion(E, size), (EI * x**2, EI * y**2))


def of_beam(beam: Beam, size: Size) -> Rigidity:
    """R6.6.3.1.1: with its flange, up to twice its web."""
    (b, h), E = size, beam.materials.Ec
    inertia = min(tee_inertia(b, h, b + beam.bf - beam.b, beam.hf), 2 * b * h**3 / 12)
    cracked = sway.CRACKED_BEAM * E
    return Rigidity(E * b * h, _TWISTED * _torsion(E, size), (cracked * h * b**3 / 12, cracked * inertia))


def of_slab(E: float, body: SlabBody, width: float, solid_share: float) -> Rigidity:
    """`solid_share` is how much of its width is rib, in the way that it bends."""
    inertia = tee_inertia(max(solid_share * width, 1e-3), body.thickness, width, body.flange)
    EI = sway.CRACKED_SLAB * E * inertia
    return Rigidity(E * width * body.flange, _TWISTED * EI, (EI, EI))


def of_wall(E: float, axis: int, length: float, thickness: float) -> Rigidity:
    """Its area is reduced as its inertia is, since it is also the flange of any wall that it meets."""
    cracked, area = sway.CRACKED_WALL * E, length * thickness
    EI = cracked * area * length**2 / 12, _ACROSS_A_WALL * E * area * thickness**2 / 12
    GA = 5 / 6 * shear_modulus(E) * area
    return Rigidity(cracked * area, _TWISTED * _torsion(E, (length, thickness)), (EI[axis], EI[1 - axis]), (GA, GA))


def of_arm(E: float, length: float, thickness: float, height: float) -> Rigidity:
    """It keeps the wall's section plane, and twists freely enough to let a core warp."""
    EI = _ARM * E * thickness * max(length, height) ** 3 / 12
    area = thickness * height
    return Rigidity(_ARM * E * area, _TWISTED * _torsion(E, (height, thickness)), (E * area * thickness**2 / 12, EI))


def of_masonry(length: float, thickness: float, height: float) -> float:
    """The force that sways one storey of it by a unit, as a cantilever."""
    slenderness = height / length
    return _CRACKED_MASONRY * _MASONRY_E * thickness / (4 * slenderness**3 + 3 * slenderness)
