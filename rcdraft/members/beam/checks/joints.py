"""Where a beam meets others: its hanger stirrups, and the steel that it must pass."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import replace

import numpy as np

from rcdraft.aci318 import shear, torsion
from rcdraft.cage.contact import deepest_into
from rcdraft.cage.intervals import merged
from rcdraft.cage.model import Cage
from rcdraft.checks import Check, Rule
from rcdraft.members.beam.checks.torsion import outline_of
from rcdraft.members.common.fixing import CHORD_ERROR, JOINT_CLASH
from rcdraft.members.flexural.checks.shear_strength import SpanShear
from rcdraft.members.flexural.checks.steel import Steel
from rcdraft.members.flexural.problem.beam import Beam

_HANGERS = Rule(
    "hangers", "R9.7.6.2.1", "force",
    "The carried beam hangs {demand} from this one, and the stirrups that shear leaves free there lift {capacity}.",
    "Make the girder deeper or wider, or allow larger stirrups.",
)  # fmt: skip
_GIRDER_DEPTH = Rule(
    "girder-depth", "R9.7.6.2.1", "length",
    "The carried beam is {demand} deep, and its bottom bars must lie above those of a girder of {capacity}.",
    "Make the girder at least as deep as the beam that it carries.",
)  # fmt: skip
_CARRIED_BARS = Rule(
    "carried-bars", "R9.7.6.2.1", "length",
    "The bottom bars must lie on those of the carrying beam, {demand} above the soffit, and lie {capacity} above it.",
    "Make the carrying beam deeper.",
)  # fmt: skip
_NEAR_A_JOINT = 60.0


def hanger_checks(steel: Steel, shears: Mapping[str, SpanShear]) -> Iterator[Check]:
    beam, m = steel.beam, steel.m
    for crossing in (crossing for crossing in beam.problem.crossings if crossing.carried):
        span, reach = beam.line.span_at(crossing.x), beam.hanger_reach(crossing)
        found, low, high = shears[span.name], crossing.x - reach - 1e-6, crossing.x + reach + 1e-6
        lifted = shear.PHI_SHEAR * m.fyt_for_shear * sum(stirrup.area for stirrup in steel.stirrups.between(low, high))
        # Stirrups over a length d carry the shear that the concrete does not.
        for_shear = (
            float(((found.Vu - found.phiVc).clip(min=0) * np.diff(found.bounds.clip(low, high))).sum()) / found.d
        )
        if beam.torsion.twisted and (near := steel.stirrups.between(low, high)):
            Tu = beam.torsion.designed(span, (found.bounds[1:] + found.bounds[:-1]) / 2)
            At_s = torsion.stirrups_needed(m, Tu, min(outline_of(one).area for one in near))
            for_shear += 2 * torsion.PHI * m.fyt_for_shear * float(At_s @ np.diff(found.bounds.clip(low, high)))
        yield _HANGERS.check(m.units, span.name, beam.hung_load(crossing), max(0.0, lifted - for_shear), crossing.x)
        yield _GIRDER_DEPTH.check(m.units, span.name, crossing.depth, beam.h, crossing.x)


def carried_checks(steel: Steel) -> Iterator[Check]:
    """Bars that passed under the carrier's, and so under its hangers, would hang on the cover alone."""
    beam, seats = steel.beam, steel.beam.problem.other_steel.seats if steel.beam.problem.other_steel else {}
    for support in (support for support in beam.line.supports if seats.get(support.name)):
        bars = [bar for x in support.faces for bar in steel.present("bottom", x)]
        if undersides := [bar.level - bar.size.radius for bar in bars]:
            lowest = min(undersides) + CHORD_ERROR
            yield _CARRIED_BARS.check(steel.m.units, support.name, seats[support.name], lowest, support.x)


def joint_clash(beam: Beam, cage: Cage) -> Iterator[Check]:
    if not (other := beam.problem.other_steel):
        return
    # Stirrups far from any joint cannot meet another member.
    x = other.pieces[..., 0]
    joints = merged(
        zip((x.min(axis=1) - _NEAR_A_JOINT).tolist(), (x.max(axis=1) + _NEAR_A_JOINT).tolist(), strict=True)
    )
    near = [bars for bars in cage.bars if bars.role != "stirrup"]
    for bars in cage.with_role("stirrup"):
        if offsets := tuple(o for o in bars.offsets if any(a < bars.path[0][0] + o[0] < b for a, b in joints)):
            near.append(replace(bars, offsets=offsets))
    depth, at = deepest_into(near, other.pieces, other.radii)
    where, place = (beam.line.place(at[0]), at[0]) if depth else ("beam", None)
    yield JOINT_CLASH.check(beam.materials.units, where, depth, CHORD_ERROR, place)
