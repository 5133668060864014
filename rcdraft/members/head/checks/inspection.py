"""Every check of a head, measured on its studs or stirrups among the slab's bars."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

import numpy as np

from rcdraft.aci318 import punching
from rcdraft.aci318.punching import Kind
from rcdraft.aci318.shear import PHI_SHEAR
from rcdraft.cage.contact import all_pieces, deepest_into
from rcdraft.cage.model import BarSet
from rcdraft.checks import Check, Rule, worst_of_each
from rcdraft.members.common.fixing import CHORD_ERROR
from rcdraft.members.common.verdict import Verdict
from rcdraft.members.head import actions
from rcdraft.members.head.checks import legs
from rcdraft.members.head.checks.calculation import drift_step, section_steps
from rcdraft.members.head.checks.strength import Strength, reinforced
from rcdraft.members.head.problem import Head, Rail

_THICKEN = "Thicken the slab, add drops, or enlarge the column."
_PUNCHING = Rule("punching", "22.6.1.2", "stress", "The shear stress is {demand}; the slab takes {capacity}.", _THICKEN)
_OUTSIDE = Rule(
    "punching-outside", "22.6.4.2", "stress", "Further out, the stress is {demand}; the concrete takes {capacity}.",
    "Thicken the slab, or make the drop or solid head wider.",
)  # fmt: skip
_LIMIT = Rule(
    "punching-limit", "22.6.6.3", "stress",
    "The shear stress is {demand}; with this kind of shear reinforcement it may be {capacity}.", _THICKEN,
)  # fmt: skip
_PERIMETER = Rule(
    "punching-perimeter", "22.6.4.3", "length",
    "Shear needs a perimeter of at least {demand}, and the openings leave {capacity}.",
    "Move the openings away from the column, or carry the slab on beams.",
)  # fmt: skip
_LEAST = Rule(
    "punching-least",
    "22.6.8.3",
    "stress",
    "The shear reinforcement must take {demand}, and takes {capacity}.",
    _THICKEN,
)
_FIRST = Rule(
    "punching-first", "8.7.7.1.2", "length", "The first leg is {demand} from the face, and may be {capacity}.", _THICKEN
)
_SPACING = Rule(
    "punching-spacing", "8.7.7.1.2", "length", "The rings of legs are {demand} apart, and may be {capacity}.", _THICKEN
)
_ROUND = Rule(
    "punching-round",
    "8.7.7.1.2",
    "length",
    "Round the column, legs are {demand} apart, and may be {capacity}.",
    _THICKEN,
)
_HEIGHT = Rule("stud-height", "8.7.7.1.1", "length", "A stud must be {demand} high, and is {capacity}.", _THICKEN)
_DEPTH = Rule(
    "punching-depth", "22.6.7.1", "length", "These stirrups need a d of {demand}, and the slab has {capacity}.",
    'Thicken the slab, or give punching = "studs".',
)  # fmt: skip
_CORNERS = Rule(
    "punching-corners", "25.7.1.2", "number", "{demand} corners of the stirrups have no bar; {capacity} may have none.",
    'Give punching = "studs".',
)  # fmt: skip
_CLASH = Rule(
    "punching-clash", "25.2", "length",
    "Shear reinforcement passes through a bar by {demand}, and {capacity} is the model's own error.",
    "Use larger bars at a wider spacing, or thicken the slab.",
)  # fmt: skip
_DRIFT = Rule(
    "punching-drift", "18.14.5.1", "number",
    "The storey's drift ratio is {demand}; without shear reinforcement the joint takes {capacity}.",
    "Allow studs, stiffen the building, or thicken the slab.",
)  # fmt: skip
_REACH = Rule(
    "punching-reach", "18.14.5.3", "length",
    "For the storey's drift, shear reinforcement must reach {demand} from the face, and reaches {capacity}.",
    "Stiffen the building, or make the drop wider.",
)  # fmt: skip


def _worst(strengths: Sequence[Strength]) -> Strength:
    return max(strengths, key=lambda one: one.ratio)


def _rail_checks(head: Head, kind: Kind, rails: Sequence[Rail], strengths: Sequence[Strength]) -> Iterator[Check]:
    m, d, where, vs = head.materials, head.d_at_column, head.where, min(one.vs for one in strengths)
    vu = max(one.section.worst.vu for one in strengths)
    yield _LIMIT.check(m.units, where, vu, punching.greatest_stress(m, kind))
    yield _FIRST.check(m.units, where, max(rail.stations[0] for rail in rails), punching.FIRST_RING * d)
    widest = max((rail.spacing for rail in rails if len(rail.stations) > 1), default=0.0)
    yield _SPACING.check(m.units, where, widest, punching.ring_spacing(m, kind, d, vu))
    yield _ROUND.check(m.units, where, legs.widest_gap(head, rails), punching.WIDEST_ROUND * d)
    if kind == "studs":
        yield _LEAST.check(m.units, where, punching.least_vs(m), vs)
    if head.drift > actions.drift_allowed(head):
        yield _LEAST.check(m.units, where, punching.drift_vs(m), vs)
        # A rail that ends at an edge or an opening has gone as far as it can.
        needed = punching.DRIFT_REACH * head.h
        free = [rail.stations[-1] for rail in rails if head.has_slab_at(rail.at(head, rail.stations[-1] + d), d / 4)]
        yield _REACH.check(m.units, where, needed, min(free, default=needed))


def _fixing_checks(head: Head, own: Sequence[BarSet], bars: Sequence[BarSet], height: float) -> Iterator[Check]:
    m, where = head.materials, head.where
    yield _CLASH.check(m.units, where, deepest_into(own, *all_pieces(bars))[0], CHORD_ERROR)
    if studs := [one for one in own if one.role == "stud"]:
        bar = min((one.size.diameter for one in bars if one.role == "top"), default=0.0)
        yield _HEIGHT.check(m.units, where, punching.least_stud_height(head.h_at_column, head.cover, bar), height)
        yield _CLASH.check(m.units, where, legs.heads_into_bars(studs, bars), CHORD_ERROR)
    if stirrups := [one for one in own if one.role == "stirrup"]:
        least = punching.least_depth_for_stirrups(m.code, max(one.size for one in stirrups))
        yield _DEPTH.check(m.units, where, least, head.d_at_column)
        yield _CORNERS.check(m.units, where, sum(legs.bare_corners(stirrups, [*own, *bars])), 0)


def inspect_head(head: Head, own: Sequence[BarSet] = (), bars: Sequence[BarSet] = ()) -> Verdict:
    """`own` is its shear reinforcement, and `bars` are those that it stands among."""
    units, where, sections = head.materials.units, head.where, actions.at_the_column(head)
    if not sections:
        return Verdict(() if head.beams else (_PERIMETER.check(units, where, head.d, 0.0),), {})
    plain, rails = [Strength(section, section.vc(head)) for section in sections], legs.rails_of(head, own)
    found, checks = {where: _worst(plain)}, list[Check]()
    if rails:
        kind: Kind = "stirrups" if any(one.role == "stirrup" for one in own) else "studs"
        height = min(float(np.ptp(one.line[:, 2])) for one in own if one.role in ("stud", "stirrup"))
        strengths = [reinforced(head, section, kind, rails, height) for section in sections]
        found[where] = _worst(strengths)
        checks += [*_rail_checks(head, kind, rails, strengths), *_fixing_checks(head, own, bars, height)]
        if outer := actions.outside_rails(head, rails):
            beyond = [Strength(one, actions.outer_phivc(head, one) / PHI_SHEAR, is_outer=True) for one in outer]
            found[f"{where} outside the {kind}"] = _worst(beyond)
    elif head.drift:
        checks.append(_DRIFT.check(units, where, head.drift, actions.drift_allowed(head)))
    if outer := actions.outside_thickening(head):
        name = f"{where} outside the {'head' if head.solid else 'drop'}"
        found[name] = _worst([Strength(section, section.vc(head)) for section in outer])
    steps = [step for place, one in found.items() for step in section_steps(head, one, place)]
    steps += [drift_step(head, max(plain, key=lambda one: one.section.vuv / one.phivn))] * bool(head.drift)
    stresses = [
        (_PUNCHING if place == where else _OUTSIDE).check(units, place, one.section.worst.vu, one.phivn)
        for place, one in found.items()
    ]
    values = {place: one.values(head) for place, one in found.items()}
    return Verdict(worst_of_each([*stresses, *checks]), values, tuple(steps))
