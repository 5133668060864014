"""The size, legs and spacing of a beam's stirrups."""

from __future__ import annotations

import math
from collections.abc import Sequence

import numpy as np

from rcdraft.aci318 import placing, shear
from rcdraft.aci318.torsion import widest_spacing
from rcdraft.analysis.envelope import Envelope
from rcdraft.cage.model import Array
from rcdraft.checks import Rule
from rcdraft.errors import Impossible
from rcdraft.members.beam.design import seismic, torsion
from rcdraft.members.beam.design.groups import Group
from rcdraft.members.beam.design.web import Web
from rcdraft.members.flexural.problem.beam import Beam
from rcdraft.members.flexural.problem.joints import Crossing
from rcdraft.rebar import BarSize
from rcdraft.structure.line import Span
from rcdraft.units import Units

WEB_TOO_THIN = Rule(
    "section-shear", "22.5.1.2", "force",
    "Vu is {demand}, and no stirrups can raise this web above {capacity}.",
    "Make the beam deeper or wider.",
)  # fmt: skip
CROWDED = Rule(
    "stirrup-room", "9.5.1.1", "length",
    "Stirrups can be fixed no closer than {demand}, and the shear needs them at {capacity}.",
    "Make the beam deeper or wider, or allow larger stirrups.",
)  # fmt: skip
THIN_TIES = Rule(
    "tie-size", "9.7.6.4.2", "length",
    "The compression bars need stirrups of {demand}, and these are {capacity}.",
    "Make the beam deeper, or allow larger stirrups.",
)  # fmt: skip
FEW_LEGS = Rule(
    "leg-spacing", "9.7.6.2.2", "length",
    "The stirrups' legs would be {demand} apart across the beam, and may be {capacity}.",
    "Make the beam deeper, or wide enough for another leg.",
)  # fmt: skip
_MOST_LEGS = 16
_MOST_NARROWED = 60.0
_FIXING_COST = 40e3  # of one hoop or cross-tie, as mm3 of steel


def closest_fixable(units: Units) -> float:
    """The least spacing at which stirrups can be fixed."""
    return units.pick(2, 50)


def _groups_in(span: Span, groups: Sequence[Group]) -> list[Group]:
    return [g for g in groups if g.section.reach[0] < span.faces[1] and g.section.reach[1] > span.faces[0]]


def shear_depth(web: Web, span: Span, groups: Sequence[Group]) -> float:
    near = _groups_in(span, groups)
    return min(web.d(group.layers, group.section.face) for group in [g for g in near if g.section.Mu] or near)


def greatest_shear(web: Web, d: float) -> float:
    m = web.beam.materials
    return shear.PHI_SHEAR * (shear.vc_with_stirrups(m) + shear.greatest_vs(m)) * web.beam.b * d


def allowed_spacing(web: Web, span: Span, groups: Sequence[Group], Vu: Array, for_strength: Array) -> Array:
    """At each station. `for_strength` is Vu, raised where 9.7.3.5 asks for more."""
    beam, m, d = web.beam, web.beam.materials, shear_depth(web, span, groups)
    Av = web.legs * web.stirrup.area
    Vs = np.maximum(for_strength / shear.PHI_SHEAR - shear.vc_with_stirrups(m) * beam.b * d, 1.0)
    limits = [Av / shear.least_stirrups(m, beam.b)]
    for group in _groups_in(span, groups):
        if group.struts:
            limits.append(placing.tie_spacing(group.struts.size, web.stirrup, min(beam.b, beam.h)))
    along = shear.stirrup_spacing_limits(m, beam.b, d, Vu)[0]
    return np.asarray(np.minimum(np.minimum(Av * m.fyt_for_shear * d / Vs, along), min(limits)))


def hangers_needed(web: Web, crossing: Crossing) -> float:
    """How many stirrups it takes to lift a carried beam's load."""
    one = shear.PHI_SHEAR * web.legs * web.stirrup.area * web.beam.materials.fyt_for_shear
    return web.beam.hung_load(crossing) / one


def needs_none(web: Web, envelope: Envelope, groups: Sequence[Group]) -> bool:
    """9.6.3.1: whether the concrete of a shallow beam carries its shear alone."""
    beam, m = web.beam, web.beam.materials
    for span in beam.line.spans:
        d = shear_depth(web, span, groups)
        As = min(group.layers.area for group in _groups_in(span, groups))
        phiVc = shear.PHI_SHEAR * shear.vc_without_stirrups(m, As / (beam.b * d), shear.size_effect(m, d)) * beam.b * d
        if envelope.design_shear(span, envelope.of(span).x, (d, d)).max() > phiVc:
            return False
    return True


def obstacle(web: Web, envelope: Envelope, groups: Sequence[Group]) -> Impossible | None:
    """Why these stirrups cannot serve the beam at any spacing."""
    beam, units, closest = web.beam, web.beam.materials.units, closest_fixable(web.beam.materials.units)
    for span in beam.line.spans:
        d = shear_depth(web, span, groups)
        Vu = envelope.design_shear(span, envelope.of(span).x, (d, d)).max(keepdims=True)
        if Vu[0] > greatest_shear(web, d):
            return WEB_TOO_THIN.impossible(units, span.name, Vu[0], greatest_shear(web, d))
        if crushed := torsion.crushing(web, envelope, span, d):
            return crushed
        across = shear.stirrup_spacing_limits(beam.materials, beam.b, d, Vu)[1][0]
        needed = Vu[0] > shear.stirrup_threshold(beam.materials) * beam.b * d
        if needed and web.leg_spacing > across and not beam.problem.given.legs:
            return FEW_LEGS.impossible(units, span.name, web.leg_spacing, across)
        spacings = [float(allowed_spacing(web, span, groups, Vu, Vu)[0])]
        x = envelope.of(span).x
        spacings.append(float(torsion.spacing_in(web, span, x, envelope.design_shear(span, x, (d, d)), d).min()))
        for crossing in (c for c in beam.problem.crossings if c.carried and span.x[0] < c.x < span.x[1]):
            near = envelope.design_shear(span, crossing.faces, (d, d))
            for_shear = float(allowed_spacing(web, span, groups, near, near).min())
            # Hangers may stand twice as close as other stirrups.
            spacings.append(2 / (1 / for_shear + (hangers_needed(web, crossing) + 2) / beam.h))
        if min(spacings) < closest:
            return CROWDED.impossible(units, span.name, closest, min(spacings))
    return None


def _widest_between_legs(beam: Beam, envelope: Envelope, d: float) -> float:
    """9.7.6.2.2"""
    Vu = np.array([max(envelope.design_shear(span, span.faces, (d, d)).max() for span in beam.line.spans)])
    if Vu[0] <= shear.stirrup_threshold(beam.materials) * beam.b * d:
        return math.inf
    return float(shear.stirrup_spacing_limits(beam.materials, beam.b, d, Vu)[1][0])


def has_too_few_legs(beam: Beam, envelope: Envelope, size: BarSize, legs: int) -> bool:
    """Even at the greatest d that any bars could have, in a cage narrowed to pass a column's bars."""
    width = beam.b - 2 * beam.problem.cover - size.diameter - _MOST_NARROWED * (legs == 2)
    widest = _widest_between_legs(beam, envelope, beam.h - beam.problem.cover - size.diameter)
    if beam.torsion.twisted:  # the bars that run the whole length are those in the stirrups' corners
        widest = min(widest, widest_spacing(beam.materials.code) + size.diameter)
    return bool(legs) and not beam.problem.given.legs and width / (legs - 1) > widest


def needs_centred_leg(beam: Beam, envelope: Envelope, size: BarSize, legs: int) -> bool:
    """Whether a cross-tie that stood beside a bar in the middle would be too far from the next leg."""
    gap = (beam.b - 2 * beam.problem.cover - size.diameter) / max(1, legs - 1) + 2.5 * size.diameter
    return legs % 2 == 1 and gap > _widest_between_legs(beam, envelope, _guessed_d(beam, size))


def _guessed_d(beam: Beam, size: BarSize) -> float:
    return max(beam.h - beam.problem.cover - size.diameter - min(30.0, beam.h / 12), beam.h / 2)


def _cost(beam: Beam, envelope: Envelope, size: BarSize, legs: int) -> float:
    """As mm3 of steel, from a guess at d. Stirrups that are too close to place concrete between count for more."""
    m, inset, count = beam.materials, beam.problem.cover + size.diameter, 0.0
    d, Av = _guessed_d(beam, size), legs * size.area
    for span in beam.line.spans:
        x = np.linspace(*span.faces, 21)
        Vu = envelope.design_shear(span, x, (d, d))
        Vs = np.maximum(Vu / shear.PHI_SHEAR - shear.vc_with_stirrups(m) * beam.b * d, 1.0)
        spacing = np.minimum(Av * m.fyt_for_shear * d / Vs, shear.stirrup_spacing_limits(m, beam.b, d, Vu)[0])
        spacing = spacing.clip(max=Av / shear.least_stirrups(m, beam.b))
        hoop = torsion.usual_hoop(beam, size.diameter)
        spacing = np.minimum(spacing, torsion.twisted_spacing(beam, size, legs, hoop, span, x, Vu, d))
        crowding = (min(m.units.pick(4, 100), d / 4.5) / spacing).clip(min=1) ** 2
        count += span.clear * float((crowding / spacing).mean())
    pieces = math.ceil(legs / 2)
    length = legs * (beam.h - inset) + (1 + legs // 2) * (beam.b - inset) + pieces * 16 * size.diameter
    return count * (size.area * length + pieces * _FIXING_COST)


def choices(beam: Beam, envelope: Envelope) -> list[tuple[float, BarSize, int]]:
    """The cost, size and number of legs of each kind of stirrup, the cheapest first. No legs means no stirrups."""
    problem, given, stocked = beam.problem, beam.problem.given, beam.problem.practice.sizes
    sizes = [given.stirrup] if given.stirrup else [size for size in stocked if 7.9 < size.diameter < 16.1]
    most = min([_MOST_LEGS, max(2, int(beam.b / 70)), *(bars.layers[0].count for bars in (*given.bottom, *given.top))])
    # A cross-tie needs a bar in the middle of each face.
    is_even = any(bars.layers[0].count % 2 == 0 for bars in (*given.bottom, *given.top))
    legs = [given.legs] if given.legs else range(2, most + 1, 2 if is_even or problem.bent else 1)
    kinds = seismic.stirrup_kinds(beam, sizes, most) if problem.seismic == "special" else []
    kinds = kinds or [(size, n) for size in sizes or stocked[:1] for n in legs]
    options = [(_cost(beam, envelope, size, n), size, n) for size, n in kinds]
    is_held = problem.perimeter or beam.torsion.twisted or any(crossing.carried for crossing in problem.crossings)
    is_free = not (given.stirrup or given.legs or given.skin or is_held) and problem.seismic == "none"
    if is_free and shear.is_shallow(beam.materials, beam.h, beam.b, beam.hf):
        # Top bars are best held by stirrups, so a beam that has some goes without only if it must.
        has_top_bars = bool(given.top) or envelope.moments("top").any()
        options.append((4 * max(options)[0] if has_top_bars else 0.0, stocked[0], 0))
    return sorted(options)
