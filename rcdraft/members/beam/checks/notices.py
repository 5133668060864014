"""What a beam needs that is not designed or checked."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from rcdraft.aci318 import flexure, placing
from rcdraft.analysis.actions import Actions
from rcdraft.analysis.torque import CRACKED
from rcdraft.cage.model import Cage
from rcdraft.checks import Notice
from rcdraft.members.common.fixing import CHORD_ERROR
from rcdraft.members.flexural.checks import bending, development
from rcdraft.members.flexural.checks.deflection import is_shallow
from rcdraft.members.flexural.checks.segments import Segment
from rcdraft.members.flexural.checks.steel import Steel
from rcdraft.members.flexural.problem.beam import Beam
from rcdraft.structure.line import FACES, SIDES, Span, inward
from rcdraft.units import UNIT_WIDTH

_SLIGHT_LOAD = 0.05  # of a span's spread load: as from the corner of a slab, and no concentrated load


def _is_deep(beam: Beam, span: Span) -> bool:
    """9.9.1.1. A carried beam hangs within the depth, and so makes no strut."""
    faces = [face for face, support in zip(span.faces, span.supports, strict=True) if support]
    hung = {crossing.x for crossing in beam.problem.crossings}
    whole = sum((sum(one.dead) + sum(one.live)) / 2 * (one.x[1] - one.x[0]) for one in span.spread)
    heavy = (load.x for load in span.points if abs(load.dead + load.live) > _SLIGHT_LOAD * whole)
    on_top = [x for x in heavy if x not in hung and span.faces[0] < x <= span.faces[1]]
    return span.clear <= 2 * len(faces) * beam.h or any(abs(x - face) < 2 * beam.h for x in on_top for face in faces)


def _is_exposed(beam: Beam, side: int) -> bool:
    """Whether that end has no other concrete round it."""
    support, end = beam.line.end_support(side), beam.line.end(side)
    if support and support.kind != "wall":
        return False
    return not any(abs(crossing.x - end) <= max(crossing.width, beam.b) for crossing in beam.problem.crossings)


def _failures_of_anchorage(steel: Steel) -> int:
    checks = [*development.integrity_checks(steel), *development.anchorage_checks(steel)]
    for face in FACES:
        checks += bending.strength_checks(steel, face, bending.developed_strength(steel, face))
    for span in steel.beam.line.between_supports:
        checks += development.support_checks(steel, span)
    return sum(not check.ok for check in checks)


def _is_tied(steel: Steel, segment: Segment, side: int) -> bool:
    """25.4.3.4: whether close stirrups enclose a hook, from its bend along its development length."""
    along, diameter = np.sort(inward(side) * (steel.stirrups.x - segment.tips[side][0])), segment.size.diameter
    along, ldh = along[along >= 0], steel.anchorage_length(segment, side)
    if not len(along) or along[0] > placing.FIRST_HOOK_TIE * diameter + 1e-3:
        return False
    return bool(np.diff([*along[along < ldh], ldh]).max() <= placing.HOOK_TIES * diameter + 1e-3)


def _relies_on_thin_hooks(beam: Beam, actions: Actions, cage: Cage, side: int) -> bool:
    """Whether a check would fail if the hooks at that end with little cover both ways counted for nothing."""
    enough, end = beam.materials.code.length(2.5, 65), beam.line.end(side)
    steel = Steel(beam, actions.envelope, cage)
    tied = {(one.tips, one.ys) for one in steel.segments if one.hooks[side] and _is_tied(steel, one, side)}

    def doubted(segment: Segment) -> Segment:
        x, z = segment.tips[side]
        covers = (cover - segment.size.radius for cover in (beam.b / 2 - abs(segment.y), min(z, beam.h - z)))
        if inward(side) * (x - end) > beam.h or max(covers) >= enough or (segment.tips, segment.ys) in tied:
            return segment
        return replace(segment, hooks=(False, segment.hooks[1]) if side == 0 else (segment.hooks[0], False))

    failures = _failures_of_anchorage(Steel(beam, actions.envelope, cage, doubted))
    return failures > 0 and failures > _failures_of_anchorage(steel)


def ends_with_thin_hooks(beam: Beam, actions: Actions, cage: Cage) -> tuple[int, ...]:
    """Those whose hooks are needed, have little cover, and lack the stirrups of 25.4.3.4."""
    return tuple(s for s in SIDES if _is_exposed(beam, s) and _relies_on_thin_hooks(beam, actions, cage, s))


def hook_notices(beam: Beam, actions: Actions, cage: Cage) -> Iterator[Notice]:
    if sides := ends_with_thin_hooks(beam, actions, cage):
        yield Notice(
            "thin-hook-cover",
            f"{beam.problem.name} relies on hooks with little cover at {('its left end', 'its right end')[sides[0]]}"
            f"{' and its right' if sides[1:] else ''}. 25.4.3.4 asks for stirrups round them, at most three bar"
            " diameters apart along the hooks' development length. These are not drawn.",
        )


def cover_notices(beam: Beam, cage: Cage) -> Iterator[Notice]:
    """Given bars that cannot lie at their cover, because other members' bars are there."""
    if not (beam.problem.given.has_bars and (stirrups := cage.with_role("stirrup"))):
        return
    points, r = np.concatenate([bars.line for bars in stirrups]), stirrups[0].size.radius
    (_, side, high), low = points.max(axis=0) + r, points[:, 2].min() - r
    covers = {"the sides": beam.b / 2 - side, "the bottom": low, "the top": beam.h - high}
    show, given = beam.materials.units.show, beam.problem.cover
    if greater := [f"{show(cover)} at {where}" for where, cover in covers.items() if cover > given + CHORD_ERROR]:
        yield Notice(
            "greater-cover",
            f"{beam.problem.name} is drawn and checked with a cover of {' and '.join(greater)}, not {show(given)}:"
            " its given bars must pass those of other members.",
        )


def _end_notices(beam: Beam) -> Iterator[Notice]:
    name, supports = beam.problem.name, beam.line.supports
    if any(support.pinned for support in supports):
        yield Notice(
            "pinned-end",
            f"{name} is designed with a pinned end in a column. Its top will crack there, and the column is not"
            " designed for the moment that the top bars can pass to it.",
        )
    if relief := max(support.relief for support in supports):
        is_inner = any(one.relief and not beam.line.is_end(one) for one in supports)
        what, spans = ("gravity moments at columns", "spans") if is_inner else ("end moments", "span")
        yield Notice("redistribution", f"{name}: {relief:.0%} of its {what} is redistributed into the {spans} (6.6.5).")
    if any(support.below and support.below.extension for support in supports):
        yield Notice(
            "column-extension",
            "Some columns stand above the roof, as their elevations show. Their joints need that for their"
            " strength in shear (15.2.6): do not leave it out. Larger columns would do without it.",
        )
    if any(support.below and support.below.is_to_one_side for support in supports):
        yield Notice(
            "beside-column",
            f"{name} has a column under one half of its width. The bars of the other half pass beside it, and the"
            " torsion that carries their moment into it, within the joint, is not designed.",
        )
    crossed = {crossing.x for crossing in beam.problem.crossings}
    ends = [end for side in SIDES if (end := beam.line.end_support(side)) and end.restrains and end.x not in crossed]
    if any(end.below and beam.b > end.below.across + end.below.along for end in ends):
        yield Notice(
            "wide-beam",
            f"{name} is much wider than its end column, and no beam crosses there. The torsion that carries the moment"
            " of its outer bars into the column is not designed.",
        )


def beam_notices(beam: Beam, actions: Actions) -> Iterator[Notice]:
    """What lies outside the checks."""
    problem, name, units = beam.problem, beam.problem.name, beam.materials.units
    if deep := [span.name for span in beam.line.spans if _is_deep(beam, span)]:
        yield Notice(
            "deep-beam",
            f"{name} is a deep beam in {', '.join(deep)} (9.9.1.1). It is designed by sections as an ordinary beam;"
            " the strut-and-tie checks and distributed steel of 9.9 are not made.",
        )
    if not problem.flange and any(span.clear > 50 * beam.b for span in beam.line.spans):
        yield Notice(
            "lateral-support", f"{name} needs lateral support at most {units.show(50 * beam.b)} apart (9.2.3.1)."
        )
    if not actions.service and any(is_shallow(beam, span, problem.deflection_limit) for span in beam.line.spans):
        yield Notice(
            "deflection-unchecked",
            f"{name} is not covered by Table 9.3.1.1, and given forces hold no service loads:"
            " its deflection is not checked.",
        )
    if problem.flange and problem.flange.width and problem.flange.width > beam.bf + 1e-6:
        yield Notice("flange-width", f"{name}: only {units.show(beam.bf)} of the flange's width counts (6.3.2.1).")
    inner = max(beam.b, placing.tension_flange_width(min(span.clear for span in beam.line.spans)))
    if beam.bf > inner and not problem.other_steel and actions.envelope.moments("top").any():
        needed = units.show(flexure.least_slab_ratio(beam.materials) * beam.hf * UNIT_WIDTH, "strip_area")
        yield Notice(
            "flange-in-tension",
            f"{name}: over its supports, the flange needs {needed} of the slab's own bars along the beam (24.3.4)."
            " They are not drawn.",
        )
    shallower = [s.name for s in beam.line.supports if s.depth and s.depth < beam.h - 1e-6]
    if shallower and not problem.other_steel:
        yield Notice(
            "shallow-support",
            f"{name} is deeper than the beam that carries it at {', '.join(shallower)}, so its bottom bars end below"
            " that beam's. The whole reaction must be hung from it, which is not designed.",
        )
    if any(support.shared for support in beam.line.supports):
        yield Notice(
            "end-to-end",
            f"{name} meets another beam end to end. No bar runs from one into the other and neither is designed as"
            " continuous, so the top may crack there. One [[beam]] for both makes them continuous.",
        )
    yield from _end_notices(beam)
    yield from _torsion_notices(beam)


def _torsion_notices(beam: Beam) -> Iterator[Notice]:
    name, units = beam.problem.name, beam.materials.units
    if twist := max((beam.torsion.twist(span) for span in beam.torsion.twisted), default=0.0):
        reach = units.pick(36, 1000)
        sag = [units.show(twist * reach / share) for share in (1.0, CRACKED)]
        yield Notice(
            "twist",
            f"{name} holds its load up by torsion. Under service load it turns so that a point {units.show(reach)} out"
            f" sinks by {sag[0]}, or by about {sag[1]} if it cracks. No check of deflection includes this.",
        )
    twisted = (support for span in beam.torsion.twisted for support in span.supports if support)
    if on_walls := [*dict.fromkeys(s.name for s in twisted if not s.integral and beam.torsion.at_support(s) > 0)]:
        yield Notice(
            "torsion",
            f"{name} is twisted, and rests on masonry at {', '.join(on_walls)}. Something must hold it against turning"
            " there, and that is not designed.",
        )
