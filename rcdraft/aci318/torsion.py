"""Torsion in solid sections that are not prestressed, with struts at 45°."""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np

from rcdraft.aci318 import shear
from rcdraft.aci318.code import Code, Materials
from rcdraft.cage.model import Array

PHI = 0.75  # Table 21.2.1


@dataclass(frozen=True)
class Outline:
    """What a line round a section encloses, and its length: Acp and pcp of concrete, or Aoh and ph of a stirrup."""

    area: float
    perimeter: float

    @classmethod
    def of_rectangle(cls, width: float, height: float) -> Outline:
        return cls(width * height, 2 * (width + height))

    @property
    def modulus(self) -> float:
        return self.area**2 / self.perimeter


def concrete_outline(bw: float, h: float, hf: float, sides: int, room: float = math.inf) -> Outline:
    """9.2.4.4: a flange counts for the web's projection, up to four times its thickness, unless it lowers Acp²/pcp."""
    web, wings = Outline.of_rectangle(bw, h), sides * min(h - hf, 4 * hf, room)
    return max(web, Outline(web.area + wings * hf, web.perimeter + 2 * wings), key=lambda outline: outline.modulus)


def threshold(m: Materials, concrete: Outline) -> float:
    """Table 22.7.4.1(a): phi Tth, below which torsion is neglected."""
    return PHI * m.code.capped_root(m.fc, 1, 0.083) * concrete.modulus


def cracking(m: Materials, concrete: Outline) -> float:
    """Table 22.7.5.1: phi Tcr, to which 22.7.3.2 lets torsion of compatibility be cut."""
    return PHI * m.code.capped_root(m.fc, 4, 0.33) * concrete.modulus


def long_yield(m: Materials) -> float:
    """Table 20.2.2.4(a): as much of fy as may be used for torsion."""
    return min(m.fy, m.code.stress(60000, 420))


def stirrups_needed(m: Materials, Tu: Array, Aoh: Array | float) -> Array:
    """22.7.6.1(a): At / s, of one leg, with Ao = 0.85 Aoh."""
    return np.asarray(Tu / (PHI * 1.7 * Aoh * m.fyt_for_shear))


def long_steel(m: Materials, Tu: Array, hoop: Outline) -> Array:
    """22.7.6.1(b): Al."""
    return stirrups_needed(m, Tu, hoop.area) * hoop.perimeter * m.fyt_for_shear / long_yield(m)


def least_long_steel(m: Materials, Tu: Array, bw: float, concrete: Outline, hoop: Outline) -> Array:
    """9.6.4.3: Al,min."""
    At_s = stirrups_needed(m, Tu, hoop.area).clip(min=m.code.stress(25, 0.175) * bw / m.fyt_for_shear)
    force = m.code.root(m.fc, 5, 0.42) * concrete.area - At_s * hoop.perimeter * m.fyt_for_shear
    return np.asarray(force.clip(min=0) / long_yield(m))


def web_stress(Vu: Array, Tu: Array, bw: float, d: float, hoop: Outline) -> Array:
    """22.7.7.1(a): of shear and torsion together."""
    return np.asarray(np.hypot(Vu / (bw * d), Tu / (1.7 * hoop.modulus)))


def greatest_web_stress(m: Materials) -> float:
    """22.7.7.1(a), with the Vc of a web that has the least stirrups."""
    return PHI * (shear.vc_with_stirrups(m) + shear.greatest_vs(m))


def widest_spacing(code: Code) -> float:
    """9.7.5.1, 9.7.6.3.3: of the long bars round the perimeter, and of the stirrups."""
    return code.length(12, 300)


def stirrup_spacing(code: Code, ph: Array | float) -> Array:
    """9.7.6.3.3"""
    return np.asarray(np.minimum(ph / 8, widest_spacing(code)))


def least_bar_diameter(code: Code, spacing: float) -> float:
    """9.7.5.2: of a long bar, in stirrups that are `spacing` apart."""
    return max(0.042 * spacing, code.length(0.375, 9.5))  # a No. 10 bar is 9.5 mm across


def extension(bt: float, d: float) -> float:
    """9.7.5.3, 9.7.6.3.2: how far both kinds of steel run past the place where they are needed."""
    return bt + d
