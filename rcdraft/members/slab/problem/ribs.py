"""What a rib has beyond a solid strip: places for its bars, single-leg stirrups, and the cross ribs that tie it."""

from __future__ import annotations

import math

import numpy as np

from rcdraft.aci318 import anchorage, placing, shear
from rcdraft.cage.intervals import Interval
from rcdraft.members.slab.problem.strip import UP_THE_BEND, Strip
from rcdraft.rebar import BarSize, Spaced
from rcdraft.structure.line import Span
from rcdraft.units import round_down

# The clear spans, in inches and in mm, beyond which it is usual to add one more cross rib. The code has no rule.
_BETWEEN_BLOCKS = ((192, 5000), (288, 7500))
_BETWEEN_PANS = ((240, 6000), (360, 9000))


def hook_width(stirrup: BarSize) -> float:
    """Out to out, across the rib, of a stirrup's 180° hooks."""
    return anchorage.hoop_bend_diameter(stirrup) + 2 * stirrup.diameter


def _outermost(strip: Strip, size: BarSize) -> Interval:
    """From the rib's centre, the first and the last place for a bar. With stirrups, the first is in their hook."""
    half, stirrup = strip.b / 2 - strip.cover, strip.options.stirrup
    last = max(0.0, half - size.radius)
    if not stirrup:
        return -last, last
    play = max(UP_THE_BEND, anchorage.hoop_bend_diameter(stirrup) / 2 - size.radius)
    return hook_width(stirrup) / 2 - half - math.sqrt(play**2 - (play - UP_THE_BEND) ** 2), last


def most_bars(strip: Strip, size: BarSize) -> int:
    first, last = _outermost(strip, size)
    return max(1, 1 + int((last - first + 1e-6) // (size.diameter + placing.clear_spacing(strip.materials, size))))


def bar_places(strip: Strip, size: BarSize, count: int) -> list[float]:
    """From the rib's centre."""
    return np.linspace(*_outermost(strip, size), count).tolist() if count > 1 or strip.options.stirrup else [0.0]


def needs_bars_in_hooks(strip: Strip, stirrup: BarSize) -> bool:
    """25.7.1.3(c): in a joist, a standard hook alone anchors a stirrup up to No. 4."""
    return not strip.is_joist or stirrup.diameter > 13


def strength_with_stirrups(strip: Strip, Av: float, spacing: float, d: float) -> tuple[float, float]:
    """phi Vc and phi Vn of a rib that has at least the least stirrups (Table 22.5.5.1(a), 9.8.1.5, 22.5.1.2)."""
    m, web = strip.materials, strip.b * d
    Vc = shear.vc_with_stirrups(m) * web * (shear.JOIST_FACTOR if strip.is_joist else 1.0)
    Vs = min(Av * m.fyt_for_shear * d / spacing, shear.greatest_vs(m) * web)
    return shear.PHI_SHEAR * Vc, shear.PHI_SHEAR * (Vc + Vs)


def widest_spacing(strip: Strip, size: BarSize, d: float, Vu: float) -> float:
    """Of single legs that carry Vu, within 9.6.3.4 and 9.7.6.2.2."""
    m, (phiVc, _) = strip.materials, strength_with_stirrups(strip, 0.0, 1.0, d)
    by_strength = shear.PHI_SHEAR * size.area * m.fyt_for_shear * d / (Vu - phiVc) if Vu > phiVc else math.inf
    by_depth = float(shear.stirrup_spacing_limits(m, strip.b, d, np.array(Vu))[0])
    return min(by_strength, by_depth, size.area / shear.least_stirrups(m, strip.b))


def greatest_shear(strip: Strip, stirrups: Spaced, d: float) -> float:
    """The most that a rib with these stirrups may carry. It is nothing if they are too few to count."""
    if stirrups.spacing > widest_spacing(strip, stirrups.size, d, 0.0) + 1e-6:
        return 0.0
    m, (_, phiVn) = strip.materials, strength_with_stirrups(strip, stirrups.size.area, stirrups.spacing, d)
    if stirrups.spacing <= float(shear.stirrup_spacing_limits(m, strip.b, d, np.array(phiVn))[0]) + 1e-6:
        return phiVn
    return shear.PHI_SHEAR * (shear.vc_with_stirrups(m) + shear.greatest_vs(m) / 2) * strip.b * d


def cross_ribs(strip: Strip, span: Span) -> list[Interval]:
    """The stretches along x that they take up: as wide as a rib, and evenly between the faces."""
    if not (ribs := strip.ribs) or span.is_overhang:
        return []
    limits = _BETWEEN_BLOCKS if ribs.filler else _BETWEEN_PANS
    usual = sum(span.clear > strip.materials.units.pick(*limit) + 1e-6 for limit in limits)
    count = min(usual if ribs.cross_ribs is None else ribs.cross_ribs, int(span.clear // (4 * strip.b)) - 1)
    step, hollow = strip.problem.practice.rounding.cut_off, (span.clear - count * strip.b) / max(1, count + 1)
    starts = (span.faces[0] + round_down(n * hollow + (n - 1) * strip.b + step / 2, step) for n in range(1, count + 1))
    return [(start, start + strip.b) for start in starts]
