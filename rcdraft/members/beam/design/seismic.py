"""What chapter 18 adds to the choice of a beam's bars and stirrups."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from rcdraft.aci318 import flexure, shear
from rcdraft.aci318.seismic import beams, joints
from rcdraft.analysis.envelope import Envelope
from rcdraft.members.beam.design.groups import Group, Section
from rcdraft.members.beam.design.web import Web
from rcdraft.members.flexural.problem.beam import Beam
from rcdraft.members.flexural.seismic.hinges import hinge_length, hinged_sides, is_joint
from rcdraft.members.flexural.seismic.joint_shear import joint_shears
from rcdraft.members.flexural.seismic.strengths import Ends, EndStrength
from rcdraft.members.flexural.seismic.sway_shear import sway_shears
from rcdraft.rebar import Bars, BarSize, Layers
from rcdraft.structure.line import FACES, SIDES, Face, Span

_SMALLEST_HOOP = 9.4  # 25.7.2.2: #3, or 10 mm
_FIXING_COST = 40e3  # of one hoop or cross-tie, as mm3 of steel
_MARGIN = 1.005


def main_sizes(beam: Beam, sizes: Sequence[BarSize]) -> list[BarSize]:
    """18.8.2.3: those that may pass through the joints; failing that, the smallest."""
    line = beam.line
    depths = [one.width for one in line.supports if one.below and not line.is_end(one)]
    if beam.problem.seismic != "special" or not depths:
        return list(sizes)
    largest = min(depths) / joints.diameters_in_joint(beam.materials)
    return [size for size in sizes if size.diameter <= largest + 1e-6] or [min(sizes)]


def stirrup_kinds(beam: Beam, sizes: Sequence[BarSize], most_legs: int) -> list[tuple[BarSize, int]]:
    """18.6.4.2: the sizes and numbers of legs that can hold the bars of a special frame. There may be none."""
    given, m = beam.problem.given, beam.materials
    counts = [layers.layers[0].count for layers in (*given.bottom, *given.top)]
    across = min(beam.b - 2 * beam.problem.cover, 2 * max(map(beam.half_opening, beam.line.supports))) - 70
    fewest = max(
        math.ceil((max(counts, default=0) + 1) / 2), math.ceil(across / beams.supported_bar_spacing(m.code)) + 1
    )
    legs = [given.legs] if given.legs else range(max(2, fewest), most_legs + 1)
    return [(size, n) for size in sizes if given.stirrup or size.diameter > _SMALLEST_HOOP for n in legs]


def least_area(web: Web, face: Face, size: BarSize) -> float:
    """18.6.3.1: of each face, all along a span."""
    beam = web.beam
    if beam.problem.seismic not in ("special", "gravity") or not beam.line.between_supports:
        return 0.0
    return flexure.least_beam_steel(beam.materials, beam.b, web.d(Layers((Bars(1, size),)), face))


def _Mn(web: Web, face: Face, layers: Layers, lower_by: float = 0.0) -> float:
    beam = web.beam
    return float(beams.moment_strength(beam.materials, beam.zone(face), layers.area, web.d(layers, face) - lower_by))


def _tops(span: Span, top: Sequence[Group]) -> list[Group]:
    return [group for support in span.supports for group in top if group.section.at == support]


def _sagging_needed(web: Web, span: Span, top: Sequence[Group], side: int) -> float:
    """18.4.2.2, 18.6.3.2: the Mn of the bottom bars at one face."""
    seismic, hogging = web.beam.problem.seismic, [_Mn(web, "top", group.layers) for group in _tops(span, top)]
    if seismic not in beams.SAGGING_SHARE or not hinged_sides(span):
        return 0.0
    at_face = beams.SAGGING_SHARE[seismic] * hogging[side] * (side in hinged_sides(span))
    return _MARGIN * max(at_face, beams.SHARE_ANYWHERE[seismic] * max(hogging))


def with_reversal(web: Web, section: Section, top: Sequence[Group]) -> Section:
    """A span's bottom, with the moment that keeps it in proportion to the top. Any moment brings the least steel."""
    span = section.at
    assert isinstance(span, Span)
    if span.is_overhang or web.beam.problem.seismic in ("none", "ordinary"):
        return section
    Mu = max(1.0, *(flexure.PHI_TENSION * _sagging_needed(web, span, top, side) for side in SIDES))
    return replace(section, Mu=Mu) if Mu > section.Mu else section


def share_at_face(web: Web, group: Group, top: Sequence[Group], side: int) -> float:
    """Of a span's bottom steel, that must reach a support. In a special frame none stops in a hinge."""
    beam, span = web.beam, group.section.at
    assert isinstance(span, Span)
    if beam.problem.seismic == "special" and side in hinged_sides(span):
        return 1.0
    Mu, d = flexure.PHI_TENSION * _sagging_needed(web, span, top, side), web.d(group.layers, "bottom")
    area = flexure.required_steel(beam.materials, beam.zone("bottom"), d, Mu) if Mu else 0.0
    share = max(area, least_area(web, "bottom", min(group.layers.sizes))) / group.layers.area
    return min(1.0, max(share, _MARGIN * beams.SHARE_ANYWHERE.get(beam.problem.seismic, 0.0)))


def continuous_bottom(web: Web, bottom: Sequence[Group], top: Sequence[Group], least: int) -> int:
    """How many bottom bars run through an intermediate frame's joints, where `least` must.

    Bars stop in pairs. If that would bring one more to a joint than 18.4.2.2 asks for, to pull on it, those that
    it asks for run through instead, and the middle one stops.
    """
    if web.beam.problem.seismic != "intermediate":
        return least
    needs = [
        (math.ceil(share_at_face(web, group, top, side) * group.layers.count - 1e-6), group.layers.layers[0].count)
        for group in bottom
        for side in SIDES
        if isinstance(span := group.section.at, Span) and not span.is_overhang
    ]
    paired = [needed for needed, count in needs if needed % 2 == least % 2 == 0 and count % 2]
    return max([least, *(needed for needed in paired if needed < min(count for _, count in needs))])


def continuous_top(web: Web, left: Group, right: Group, bottom: Sequence[Group]) -> int:
    """How many top bars must run from one support's group into the next: 18.4.2.2, 18.6.3.1 and 18.6.3.2."""
    beam, outer = web.beam, [group.layers.layers[0] for group in (left, right)]
    span, size = beam.line.span_at(left.section.reach[1]), min(bars.size for bars in outer)
    strengths = [_Mn(web, "top", group.layers) for group in (left, right)]
    if beam.problem.seismic == "special":
        strengths += [_Mn(web, "bottom", group.layers) for group in bottom if group.section.at == span]
    needed = _MARGIN * beams.SHARE_ANYWHERE.get(beam.problem.seismic, 0.0) * max(strengths) * bool(hinged_sides(span))
    count, area = len(web.anchors), least_area(web, "top", size)
    # At a lap, one bar is cranked a diameter into the beam.
    while count * size.area < area or _Mn(web, "top", Layers((Bars(count, size),)), size.diameter) < needed:
        if count * size.diameter > beam.b:  # no number of bars will do, and the checks say so
            break
        count += 1
    # An odd bar takes the middle, which the bars over both supports must then have.
    if count % 2 != len(web.anchors) % 2:
        has_middle = len(web.anchors) % 2 == 0 and all(web.holds(max(count, one.count | 1), one.size) for one in outer)
        count += not has_middle
    return count


def _ends(web: Web, bottom: Sequence[Group], top: Sequence[Group]) -> Ends:
    """As the bars will be drawn; where bottom bars may stop short, with the fewest that can reach the face."""
    beam, found = web.beam, dict[tuple[str, int], EndStrength]()
    for index, group in enumerate(bottom):
        span = group.section.at
        assert isinstance(span, Span)
        for side in SIDES if not span.is_overhang else ():
            over, entering = _tops(span, top)[side], group
            if beam.problem.seismic == "special" and is_joint(span.supports[side]):
                entering = max(bottom[max(0, index - 1 + side) : index + 1 + side], key=lambda one: one.layers.area)
            share = max(share_at_face(web, group, top, side), group.through[side] / group.layers.count)
            As: dict[Face, float] = {"top": over.layers.area, "bottom": share * entering.layers.area}
            d: dict[Face, float] = {"top": web.d(over.layers, "top"), "bottom": web.d(entering.layers, "bottom")}
            found[span.name, side] = EndStrength.of(beam, As, d)
    return found


def _fits(web: Web, group: Group) -> bool:
    """Bars that were added to run through may find no place in the layer, or none that a hoop holds."""
    outer, problem = group.layers.layers[0], web.beam.problem
    is_exempt = problem.seismic not in ("special", "gravity") or bool(problem.given.of(group.section.face))
    return is_exempt or web.holds(outer.count, outer.size)


def hoop_cost(web: Web, envelope: Envelope, bottom: Sequence[Group], top: Sequence[Group]) -> float:
    """Of the hoops in the hinges, as mm3 of steel. It is infinite if those, or the joints, cannot serve these bars."""
    beam, m, seismic = web.beam, web.beam.materials, web.beam.problem.seismic
    if seismic == "none" or not beam.line.between_supports:
        return 0.0
    if not all(_fits(web, group) for group in (*bottom, *top)):
        return math.inf
    ends, count, steps = _ends(web, bottom, top), 0.0, beam.problem.practice.rounding
    if any(found.ratio > 1 for found in joint_shears(beam, envelope, ends)):
        return math.inf
    for found in sway_shears(beam, ends).values():
        span = found.span
        d = min(ends[span.name, side].d[face] for side in SIDES for face in FACES)
        for side in hinged_sides(span):
            Vc = shear.vc_with_stirrups(m) * beam.b * d
            Vs = max(1.0, found.Ve(side) / shear.PHI_SHEAR - Vc * found.has_concrete(side))
            along, across = shear.stirrup_spacing_limits(m, beam.b, d, np.array([shear.PHI_SHEAR * (Vs + Vc)]))
            spacing = min(web.legs * web.stirrup.area * m.fyt_for_shear * d / Vs, float(along[0]))
            is_too_wide = web.leg_spacing > across[0] and not beam.problem.given.legs
            if Vs > shear.greatest_vs(m) * beam.b * d or spacing < m.units.pick(2, 50) or is_too_wide:
                return math.inf
            if seismic != "gravity":
                own = (group for group in bottom if group.section.at == span)
                bar = min(size.diameter for group in (*own, _tops(span, top)[side]) for size in group.layers.sizes)
                spacing = min(spacing, beams.hoop_spacing(m, seismic, d, bar, web.stirrup.diameter))
            spacing = steps.listed(steps.stirrup_spacings, spacing) or spacing
            crowding = max(1.0, min(m.units.pick(4, 100), d / 4.5) / spacing)
            count += min(span.clear / 2, hinge_length(beam) + found.hinge_in_span(side)) * max(
                0.0, crowding / spacing - 2 / d
            )
    length = web.legs * beam.h + (1 + web.legs // 2) * beam.b
    return count * (web.stirrup.area * length + math.ceil(web.legs / 2) * _FIXING_COST)
