"""The joints of a frame, as its beam meets them: their depth, their shear, and the bars that end in them."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from itertools import product

import numpy as np

from rcdraft.aci318 import anchorage
from rcdraft.aci318.seismic import joints
from rcdraft.cage.model import Cage
from rcdraft.checks import Check, Rule
from rcdraft.members.common.fixing import CHORD_ERROR
from rcdraft.members.flexural.checks.segments import Segment
from rcdraft.members.flexural.checks.steel import Steel
from rcdraft.members.flexural.seismic.hinges import is_joint
from rcdraft.members.flexural.seismic.joint_shear import JointShear
from rcdraft.structure.line import SIDES, Support, inward

_SHEAR = Rule(
    "joint-shear", "18.8.4.3", "force",
    "With the beam's bars at their strength, the joint's shear is {demand}, and it resists {capacity}.",
    "Make the column larger, or the beam deeper so that it needs fewer bars.",
)  # fmt: skip
_DEPTH = Rule(
    "joint-depth", "18.8.2.3", "length",
    "For the beam's depth and the bars that pass through it, the column must be {demand} along the beam. It is"
    " {capacity}.",
    "Make the column larger, or use smaller bars.",
)  # fmt: skip
_ANCHORAGE = Rule(
    "joint-anchorage", "18.8.5.1", "length",
    "A bar that ends in the joint needs {demand} from its face, and has {capacity}.",
    "Use smaller bars, or make the column larger.",
)  # fmt: skip
_FAR_FACE = Rule(
    "joint-far-face", "18.8.2.2", "length",
    "A bar that ends in the joint must reach the far side of its core. One stops {demand} short of it, and other bars"
    " explain {capacity}.",
    "Run it further. Two beams that meet end to end in a column must be one [[beam]].",
)  # fmt: skip
_CORE = Rule(
    "joint-core", "18.8.5.1", "number",
    "{demand} bars are hooked outside the joint's core or away from it, or pass it where no beam confines them;"
    " {capacity} may.",
    "Make the column wider than the beam.",
)  # fmt: skip
_SHEAR_CLAUSE = {"ordinary": "18.3.4", "intermediate": "18.4.4.7", "special": "18.8.4.3"}
# How far from the far side of the core a hook may stand: behind the column's bars and a crossing beam's, in inches and
# in millimetres; and more for each row of the beam's own hooks that is before it, as a multiple of their diameter.
_BEHIND_OTHERS, _FOR_A_ROW = (4, 100), 2.5
_ONE_ROW = 5.0


def shear_check(steel: Steel, found: JointShear) -> Check:
    rule, support = (
        replace(_SHEAR, clause=_SHEAR_CLAUSE.get(steel.beam.problem.seismic, "15.4.2.1")),
        found.joint.support,
    )
    if found.is_factored:
        rule = replace(rule, statement="The joint's factored shear is {demand}, and it resists {capacity}.")
    return rule.check(steel.m.units, support.name, found.Vu, found.phi * found.Vn, support.x)


def _ending_in(steel: Steel, support: Support) -> Iterator[tuple[Segment, int]]:
    """The last bar of each line of steel that stops there, with the side of it on which it does."""
    low, high = support.face(0) - support.beyond, support.face(1) + support.beyond
    for chain, side in product(steel.chains, SIDES):
        if low < chain.x[side] < high and not chain.segments[-side].beyond[side]:
            yield chain.segments[-side], side


def _anchorage_checks(steel: Steel, support: Support) -> Iterator[Check]:
    beam, m, ending = steel.beam, steel.m, list(_ending_in(steel, support))
    is_special = beam.problem.seismic == "special"
    rule, far_face = (one if is_special else replace(one, clause="18.4.4.3") for one in (_ANCHORAGE, _FAR_FACE))
    inset = max((core.inset for core in beam.cores(support)), default=0.0)
    for segment, side in ending:
        x, size = support.face(1 - side), segment.size
        needed = joints.ld(m, size, anchorage.is_top_cast(m.code, segment.level - size.radius))
        if segment.hooks[side]:
            needed = max(beam.length_in_joint(support, size), steel.anchorage_length(segment, side))
        yield rule.check(m.units, support.name, needed, float(segment.embedment(np.array(x), side)), x)
        if support.below:
            way, tip = inward(side), segment.x[side]
            before = (one for one, own in ending if own == side and way * (tip - one.x[side]) > _ONE_ROW)
            rows = {round(one.x[side] / _ONE_ROW): one.size.diameter for one in before}
            allowed = m.code.length(*_BEHIND_OTHERS) + _FOR_A_ROW * sum(rows.values())
            yield far_face.check(
                m.units, support.name, max(0.0, way * (tip - support.face(side)) - inset), allowed, tip
            )


def _turned_away(steel: Steel, cage: Cage, support: Support) -> int:
    """The hooks whose tails leave the joint, where they should turn towards its middle."""
    count = 0
    for bars in cage.with_role("bottom", "top"):
        for path in (bars.path, bars.path[::-1]):
            body = next((point for point in path if steel.beam.line.support_at(point[0]) != support), path[-1])
            if steel.beam.line.support_at(path[0][0]) == support:
                count += bars.count * (
                    (path[0][2] - body[2]) * np.sign(steel.beam.h / 2 - body[2]) < -2 * bars.size.diameter
                )
    return int(count)


def _outside_core(steel: Steel, support: Support) -> int:
    """18.8.3.3: bars may pass outside it, if beams frame into both sides of the joint."""
    assert support.below
    half = support.below.around / 2 - steel.beam.problem.cover + CHORD_ERROR
    lines = (steel.beam.line, *steel.beam.problem.other_lines)
    is_flanked = all(one.flanks[0] for line in lines for one in line.supports if one.name == support.name)
    bars = [segment for segment, _ in _ending_in(steel, support)]
    bars += [
        one for one in steel.segments if one.x[0] < support.face(0) < support.face(1) < one.x[1] and not is_flanked
    ]
    return sum(abs(float(one.y_at(support.x))) + one.size.radius > half for one in bars)


def joint_checks(steel: Steel, cage: Cage) -> Iterator[Check]:
    beam, units, is_special = steel.beam, steel.m.units, steel.beam.problem.seismic == "special"
    for support in filter(is_joint, beam.line.supports if beam.problem.has_ductile_joints else ()):
        yield from _anchorage_checks(steel, support)
        if not support.below:
            continue
        passing = [one.size.diameter for one in steel.segments if one.x[0] <= support.x <= one.x[1]]
        for_bars = joints.diameters_in_joint(steel.m) * max(passing, default=0.0) * (not beam.line.is_end(support))
        needed = max(joints.DEPTH_OVER_BEAMS * beam.h, for_bars * is_special)
        rule = _DEPTH if is_special else replace(_DEPTH, clause="18.4.4.2")
        yield rule.check(units, support.name, needed, support.width, support.x)
        astray = _turned_away(steel, cage, support) + (_outside_core(steel, support) if is_special else 0)
        yield _CORE.check(units, support.name, astray, 0, support.x)
