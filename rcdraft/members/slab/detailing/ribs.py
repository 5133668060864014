"""The stirrups of a strip's ribs, and the bars of its cross ribs."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from rcdraft.aci318 import anchorage, placing
from rcdraft.analysis.envelope import Envelope
from rcdraft.cage.intervals import Interval
from rcdraft.cage.layers import level_of
from rcdraft.cage.model import BarSet
from rcdraft.members.slab.design import StripDesign, stirrup_zones
from rcdraft.members.slab.problem.ribs import cross_ribs, hook_width
from rcdraft.members.slab.problem.strip import UP_THE_BEND, Strip
from rcdraft.rebar import Spaced
from rcdraft.structure.line import SIDES, Span, inward
from rcdraft.units import round_down

_UNDER_THE_TOPPING = 32.0  # room for its bars, and for those of a solid slab that carry over into it


def _stations(
    strip: Strip, span: Span, side: int, length: float, spacing: float, taken: Sequence[Interval]
) -> list[float]:
    """From a face until `length` is covered. One that would meet the bars of a cross rib stands just before them."""
    way, face, found = inward(side), span.faces[side], list[float]()
    away = min(strip.materials.units.pick(2, 50), spacing / 2)
    while away < span.clear - strip.cover - 10 and not (found and found[-1] >= length):
        before = (way * (stretch[side] - face) for stretch in taken if stretch[0] < face + way * away < stretch[1])
        found.append(next((at for at in before if not found or at > found[-1] + 25), away))
        away = found[-1] + spacing
    return [face + way * away for away in found]


def _zones(design: StripDesign, envelope: Envelope, stirrups: Spaced) -> Iterator[list[float]]:
    """The x of each zone's stirrups. Zones that would nearly meet are one, from face to face."""
    strip, spacing = design.strip, stirrups.spacing
    inside = strip.cover - stirrups.size.radius - 1
    for span in strip.line.spans:
        lengths = stirrup_zones(design, envelope, span)
        taken = [(low + inside, high - inside) for low, high in cross_ribs(strip, span)]
        if span.is_overhang or sum(lengths) < span.clear - 4 * spacing:
            yield from (_stations(strip, span, s, lengths[s], spacing, taken) for s in SIDES if lengths[s])
            continue
        last = span.faces[1] - min(strip.materials.units.pick(2, 50), spacing / 2)
        places = [x for x in _stations(strip, span, 0, span.clear, spacing, taken) if x < last + 1e-6]
        if span.faces[1] - places[-1] > spacing / 2:
            places.append(max(last, places[-1] + 3 * stirrups.size.diameter))
        yield places


def rib_stirrups(design: StripDesign, envelope: Envelope, main: Sequence[BarSet]) -> list[BarSet]:
    """Single legs, with a 180° hook round the first bar of each face. A set is one zone of all the ribs."""
    strip, stirrups = design.strip, design.stirrups
    if not stirrups:
        return []
    size, centres = stirrups.size, strip.rib_centres
    bend, leg = anchorage.hoop_bend_diameter(size), centres[0] - strip.b / 2 + strip.cover + size.radius
    back = leg + hook_width(size) - size.diameter
    tail = bend / 2 + size.radius + anchorage.hook_extension(strip.materials.code, size, 180)
    low = strip.inset("bottom") - UP_THE_BEND - size.radius
    high = max(level_of(bars) + bars.size.radius for bars in main if bars.role == "top") + UP_THE_BEND + size.radius
    corners = [(back, low + tail), (back, low), (leg, low), (leg, high), (back, high), (back, high - tail)]
    return [
        BarSet(
            "stirrup",
            size,
            tuple((min(xs), y, z) for y, z in corners),
            bend,
            tuple((x - min(xs), rib - centres[0], 0.0) for rib in centres for x in sorted(xs)),
            spacing=stirrups.spacing,
        )
        for xs in _zones(design, envelope, stirrups)
        if xs
    ]


def cross_rib_places(design: StripDesign, main: Sequence[BarSet]) -> Iterator[tuple[Spaced, list[float], float]]:
    """For each face of each cross rib: its bars, their x and their z. They lie inside the bars of the ribs.

    Between blocks there are two bars, where they can be lapped side by side; between pans, one.
    """
    strip, m = design.strip, design.strip.materials
    usual = m.units.pick(0.5, 12)
    size = min(strip.problem.practice.sizes, key=lambda one: (one.diameter < usual - 1e-6, abs(one.diameter - usual)))
    reach = strip.b / 2 - strip.cover - size.radius
    apart = round_down(2 * reach - size.diameter, 1.0)
    two = bool(strip.ribs and strip.ribs.filler) and apart >= size.diameter + placing.clear_spacing(m, size)
    below = max((level_of(bars) + bars.size.radius for bars in main if bars.role == "bottom"), default=strip.cover)
    above = min((level_of(bars) - bars.size.radius for bars in main if bars.role == "top"), default=below)
    above = min(above, strip.h - strip.topping_cover - _UNDER_THE_TOPPING)
    for stretch in (stretch for span in strip.line.spans for stretch in cross_ribs(strip, span)):
        middle = sum(stretch) / 2
        xs = [middle - reach, middle - reach + apart] if two else [middle - size.radius]
        for z in (below + size.radius, above - size.radius)[: 1 + (above - below >= 3 * size.diameter)]:
            yield Spaced(size, apart), xs, z
