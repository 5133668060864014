"""Where bars may lie: cover, spacing, and how far they run."""

from __future__ import annotations

import math

from rcdraft.aci318.code import Code, Materials
from rcdraft.rebar import BarSize

_SMALL_BAR = 16.1  # Table 20.5.1.3.1: up to #5, or 16 mm
_SLAB_OF_LARGE_BARS = 250.0
HOOK_TIES, FIRST_HOOK_TIE = 3, 2  # 25.4.3.4, in diameters: their spacing, and the first from the back of the bend
CRANK_SLOPE = 6  # 10.7.4.1
INTEGRITY_SHARE = {"bottom": 1 / 4, "top": 1 / 6}  # 9.7.7.1: of the most steel on that face


def frame_cover(code: Code) -> float:
    """Table 20.5.1.3.1: beams and columns, not exposed to weather."""
    return code.length(1.5, 40)


def slab_cover(code: Code) -> float:
    """Table 20.5.1.3.1: slabs and joists, not exposed to weather."""
    return code.length(0.75, 20)


def ground_cover(code: Code) -> float:
    """Table 20.5.1.3.1: cast against the ground."""
    return code.length(3, 75)


def weather_cover(code: Code, diameter: float) -> float:
    """Table 20.5.1.3.1: exposed to weather, or formed and in contact with the ground."""
    return code.length(2, 50) if diameter > _SMALL_BAR else code.length(1.5, 40)


def exposed_cover(m: Materials, diameter: float = 0.0) -> float:
    """Table 20.5.1.3.1: what a member's exposure asks over a bar, by default the smallest. Nothing indoors."""
    return {"interior": 0.0, "weather": weather_cover(m.code, diameter), "earth": ground_cover(m.code)}[m.exposure]


def least_frame_cover(m: Materials) -> float:
    """Table 20.5.1.3.1: to the stirrups or ties of a beam or column, in its exposure."""
    return max(frame_cover(m.code), exposed_cover(m))


def usual_frame_cover(m: Materials) -> float:
    """Table 20.5.1.3.1: a cover that serves a beam's or column's given bars, or else bars of any size."""
    return max(frame_cover(m.code), exposed_cover(m, m.main_bar or math.inf))


def usual_slab_cover(m: Materials, h: float) -> float:
    """Table 20.5.1.3.1: a cover that serves a slab's given bars, or else those that are usual in its thickness."""
    return max(slab_cover(m.code), exposed_cover(m, m.main_bar or (math.inf if h > _SLAB_OF_LARGE_BARS else 0.0)))


def clear_spacing(m: Materials, size: BarSize) -> float:
    """25.2.1"""
    return max(m.code.length(1, 25), size.diameter, 4 / 3 * m.aggregate)


def layer_gap(code: Code) -> float:
    """25.2.2"""
    return code.length(1, 25)


def crack_control_spacing(m: Materials, clear_cover: float) -> float:
    """Table 24.3.2, with fs = 2/3 fy."""
    ratio = m.code.stress(40000, 280) / (2 / 3 * m.fy)
    return min(m.code.length(15, 380) * ratio - 2.5 * clear_cover, m.code.length(12, 300) * ratio)


def tension_flange_width(ln: float) -> float:
    """24.3.4: beyond this width, a flange in tension needs bars of its own along the beam."""
    return ln / 10


def needs_skin_bars(code: Code, h: float) -> bool:
    """9.7.2.3"""
    return h > code.length(36, 900) + 1e-6


def cutoff_extension(d: float, size: BarSize) -> float:
    """9.7.3.3"""
    return max(d, 12 * size.diameter)


def inflection_extension(d: float, size: BarSize, clear_span: float) -> float:
    """9.7.3.8.4"""
    return max(cutoff_extension(d, size), clear_span / 16)


def support_embedment(code: Code) -> float:
    """9.7.3.8.1, 9.7.3.8.2"""
    return code.length(6, 150)


def share_into_support(simple: bool) -> float:
    """9.7.3.8.1, 9.7.3.8.2: of a span's greatest bottom steel."""
    return 1 / 3 if simple else 1 / 4


def tie_spacing(bar: BarSize, tie: BarSize, least_side: float) -> float:
    """25.7.2.1, 9.7.6.4.3"""
    return min(16 * bar.diameter, 48 * tie.diameter, least_side)


def least_tie_diameter(bar: BarSize) -> float:
    """25.7.2.2, 9.7.6.4.2: #3 (10 mm) around bars up to #10 (32 mm), and #4 (12 mm) around larger ones."""
    return 9.5 if bar.diameter <= 32.3 else 12.0


def unsupported_bar_distance(code: Code) -> float:
    """25.7.2.3(b), 9.7.6.4.4: clear, from a bar held in a corner."""
    return code.length(6, 150)
