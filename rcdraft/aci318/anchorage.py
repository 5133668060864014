"""Chapter 25: hooks, development and laps, for uncoated bars in normal-weight concrete."""

from __future__ import annotations

import math
from collections.abc import Sequence
from itertools import pairwise
from typing import Literal

from rcdraft.aci318.code import Code, Materials
from rcdraft.rebar import BarSize
from rcdraft.units import INCH, Units, round_up

CLASS_B = 1.3  # Table 25.5.2.1
HookAngle = Literal[90, 180]


def bend_diameter(size: BarSize) -> float:
    """Table 25.3.1: inside, for main bars. The step comes after #8 (25 mm)."""
    return size.diameter * (6 if size.diameter <= 25.5 else 8)


def hoop_bend_diameter(size: BarSize) -> float:
    """Table 25.3.2: inside, for stirrups and ties."""
    return size.diameter * 4 if size.diameter <= 16 else bend_diameter(size)


def hook_extension(code: Code, size: BarSize, angle: HookAngle) -> float:
    """Table 25.3.1: the straight part beyond the bend."""
    return 12 * size.diameter if angle == 90 else max(4 * size.diameter, code.length(2.5, 65))


def hook_height(code: Code, size: BarSize, angle: HookAngle) -> float:
    """Table 25.3.1: out to out across the bar. A 90° hook is rounded up as fabricators do."""
    if angle == 180:
        return bend_diameter(size) + 2 * size.diameter
    exact = bend_diameter(size) / 2 + size.diameter + hook_extension(code, size, 90)
    # The standard hook of a #9 is 19 in, which is 0.18 in under this sum.
    return round_up(exact - code.length(0.2, 0), code.length(1, 10))


def hoop_hook_extension(code: Code, size: BarSize) -> float:
    """Table 25.3.2: of a 135° hook."""
    return max(6 * size.diameter, code.length(3, 75))


def is_top_cast(code: Code, concrete_below: float) -> bool:
    """Table 25.4.2.5"""
    return concrete_below > code.length(12, 300)


def _is_small(size: BarSize) -> bool:
    """#6 (19 mm) and smaller."""
    return size.diameter < 19.5


def grade_factor(m: Materials) -> float:
    """Table 25.4.2.5: psi_g. It is 1 up to Grade 60 (420); the next step ends at Grade 80 (550)."""
    if m.code.since_2019 and m.fy > 421:
        return 1.15 if m.fy <= 552 else 1.3
    return 1.0


def size_factor(size: BarSize) -> float:
    """Table 25.4.2.5: psi_s."""
    return 0.8 if _is_small(size) else 1.0


def strength_factor(m: Materials) -> float:
    """Table 25.4.3.2: psi_c."""
    return min(1.0, m.fc / m.code.stress(15000, 105) + 0.6)


def _stress_ratio(m: Materials, top_cast: bool) -> float:
    """fy psi_t psi_g / root f'c, in the code's own units."""
    return m.fy * (1.3 if top_cast else 1.0) * grade_factor(m) / m.code.capped_root(m.fc, 1, 1)


def tabulated_ld(m: Materials, size: BarSize, top_cast: bool, roomy: bool = True) -> float:
    """Table 25.4.2.3, before the least length. `roomy`: its conditions of spacing and cover are met."""
    if roomy:
        us, si = (25.0, 2.1) if _is_small(size) else (20.0, 1.7)
    else:
        us, si = (50 / 3, 1.4) if _is_small(size) else (40 / 3, 1.1)
    return _stress_ratio(m, top_cast) * size.diameter / (us if m.code.us else si)


def general_ld(m: Materials, size: BarSize, top_cast: bool, cb: float) -> float:
    """25.4.2.4 with Ktr = 0, before the least length."""
    confinement = min(2.5, max(cb, size.radius) / size.diameter)
    psi_s = size_factor(size)
    return (3 / 40 if m.code.us else 1 / 1.1) * _stress_ratio(m, top_cast) * psi_s * size.diameter / confinement


def least_ld(m: Materials, size: BarSize, top_cast: bool, cover: float, clear: float, stirrups: bool) -> float:
    """25.4.2.1: the shorter of the two methods that it permits, before the least length."""
    db = size.diameter - 1e-6
    roomy = cover >= db and clear >= (db if stirrups else 2 * db)
    cb = min(cover + size.radius, (clear + size.diameter) / 2)
    return min(tabulated_ld(m, size, top_cast, roomy), general_ld(m, size, top_cast, cb))


def at_least_minimum(code: Code, length: float) -> float:
    """25.4.2.1(b), 25.5.2.1"""
    return max(length, code.length(12, 300))


def ld(m: Materials, size: BarSize, top_cast: bool) -> float:
    """25.4.2.3, for bars with the table's spacing and cover."""
    return at_least_minimum(m.code, tabulated_ld(m, size, top_cast))


def tension_lap(m: Materials, size: BarSize, top_cast: bool) -> float:
    """25.5.2.1: class B, for bars with the spacing and cover of Table 25.4.2.3."""
    return at_least_minimum(m.code, CLASS_B * tabulated_ld(m, size, top_cast))


def ldh(
    m: Materials, size: BarSize, spacing: float, side_cover: float, in_column_core: bool = False,
    confined: bool = False, tail_cover: float = 0.0,
) -> float:  # fmt: skip
    """25.4.3.1. `spacing` is centre to centre of the hooked bars, and `tail_cover` is that beyond a 90° hook's tail."""
    db, code = size.diameter, m.code
    well_covered = side_cover >= code.length(2.5, 65) - 1e-6
    if code.since_2019:
        psi_r = 1.0 if confined or spacing >= 6 * db - 1e-6 else 1.6
        psi_o = 1.0 if (in_column_core and well_covered) or side_cover >= 6 * db - 1e-6 else 1.25
        psi_c = strength_factor(m)
        length = m.fy * psi_r * psi_o * psi_c * db * math.sqrt(db / INCH if code.us else db)
        length /= code.capped_root(m.fc, 55, 23)
    else:
        psi_c = 0.7 if well_covered and tail_cover >= covered_tail(code) - 1e-6 else 1.0
        length = m.fy * psi_c * db / code.capped_root(m.fc, 50, 1 / 0.24)
    return max(length, 8 * db, code.length(6, 150))


def covered_tail(code: Code) -> float:
    """Table 25.4.3.2 of 318-14: the cover beyond a hook that earns a shorter length. 318-19 asks for none."""
    return 0.0 if code.since_2019 else code.length(2, 50)


def are_confined(size: BarSize, Ahs: float, ties: Sequence[float], tie_area: float) -> bool:
    """25.4.3.3(b)(1): `ties` are the distances from the bar, the way that its hook turns, of ties parallel to it."""
    near = sorted(distance for distance in ties if 0 < distance <= 15 * size.diameter + 1e-6)
    close = all(b - a <= 8 * size.diameter + 1e-6 for a, b in pairwise(near))
    return len(near) >= 2 and close and len(near) * tie_area >= 0.4 * Ahs


def ldc(m: Materials, size: BarSize) -> float:
    """25.4.9.2"""
    by_root = m.fy / m.code.capped_root(m.fc, 50, 1 / 0.24)
    by_yield = m.fy / m.code.stress(1 / 0.0003, 1 / 0.043)
    return max(by_root * size.diameter, by_yield * size.diameter, m.code.length(8, 200))


def compression_lap(m: Materials, size: BarSize) -> float:
    """25.5.5.1"""
    code = m.code
    if m.fy <= code.stress(60000, 420) + 1e-6:
        diameters = m.fy / code.stress(1 / 0.0005, 1 / 0.071)
    else:
        diameters = m.fy / code.stress(1 / 0.0009, 1 / 0.13) - 24
    length = at_least_minimum(code, diameters * size.diameter)
    if m.fy > code.stress(80000, 550) + 1e-6:
        length = max(length, tension_lap(m, size, top_cast=False))
    return length * (4 / 3 if m.fc < code.stress(3000, 21) - 1e-6 else 1.0)


def rounded_lap(units: Units, length: float) -> float:
    return round_up(length, units.pick(1, 50))
