"""The columns that a frame's beam will need for its joints, from its envelope alone."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import replace

from rcdraft.aci318 import flexure, joints
from rcdraft.aci318.seismic import beams
from rcdraft.aci318.seismic import joints as ductile
from rcdraft.analysis.envelope import Envelope
from rcdraft.members.beam.design.size import bars_in_a_layer
from rcdraft.members.flexural.problem.beam import Beam, BeamProblem
from rcdraft.members.flexural.seismic.joint_shear import JointShear, joint_of, joint_shears, shears_at_strength
from rcdraft.members.flexural.seismic.strengths import Ends, EndStrength
from rcdraft.rebar import BarSize
from rcdraft.structure.line import FACES, SIDES, Face, Span, Support
from rcdraft.units import round_up

_TO_THE_STEEL = 85.0
_AS_DRAWN = 1.15  # steel, over what is needed
_BEHIND_HOOKS, _BETWEEN_HOOKS = 80.0, 25.0  # cover, hoops and other bars; and clear, from row to row
# What a column has beside a beam: for its corner bars to pass outside the beam's; and for its inner bars to do so too,
# where the beam has more steel than two bars can give.
_BESIDE_THE_BEAM, _ASTRIDE_THE_BEAM, _TWO_BARS = 100.0, 200.0, 1000.0
_SMALLEST_BAR, _MOST_LAYERS, _LARGEST_COLUMN = 15.0, 2, 1500.0


def _end(beam: Beam, envelope: Envelope, span: Span, side: int) -> EndStrength:
    m, seismic, d = beam.materials, beam.problem.seismic, beam.h - min(_TO_THE_STEEL, beam.h / 4)
    Mu = {face: float(envelope.moment_at(face, span.faces[side])) for face in FACES}
    if seismic == "special":
        Mu["bottom"] = envelope.span_peak(span)[0]
    Mu["bottom"] = max(Mu["bottom"], _AS_DRAWN * beams.SAGGING_SHARE.get(seismic, 0.0) * Mu["top"])
    least, most = flexure.least_beam_steel(m, beam.b, d), beams.greatest_ratio(m) * beam.b * d
    needed = {face: min(most, max(least, flexure.required_steel(m, beam.zone(face), d, Mu[face]))) for face in FACES}
    return EndStrength.of(beam, {face: _AS_DRAWN * needed[face] for face in FACES}, dict.fromkeys(FACES, d))


def _for_shear(beam: Beam, found: JointShear) -> float:
    """The side of a square. The larger it is, the less do the beams confine it."""
    support, step = found.joint.support, beam.problem.practice.rounding.column_size
    assert support.below
    for side in (step * count for count in range(1, int(_LARGEST_COLUMN / step))):
        joint = joint_of(beam, replace(support, below=replace(support.below, along=side, across=side)))
        Vn = joints.joint_strength(beam.materials, joint.Aj, joint.conditions_met, beam.problem.has_ductile_joints)
        if found.phi * Vn >= found.Vu:
            return side
    return _LARGEST_COLUMN


def _for_bars(beam: Beam, support: Support, ends: Ends) -> float:
    """With the size of bar that asks for least, of those that make no more than two layers."""
    problem, m, is_special = beam.problem, beam.materials, beam.problem.seismic == "special"
    near = [ends.get((span.name, 1 - side)) for side, span in enumerate(beam.line.beside(support)) if span]
    As = {face: max((end.As[face] for end in near if end), default=0.0) for face in FACES}

    def layers(face: Face, size: BarSize) -> int:
        return math.ceil(As[face] / (bars_in_a_layer(beam) * size.area))

    def side(size: BarSize) -> float:
        if not beam.line.is_end(support):
            return ductile.diameters_in_joint(m) * size.diameter * is_special
        rows = sum(layers(face, size) for face in FACES)
        length = max(ductile.ldh(m, size), ductile.ldc(m, size, (0.0, m.code.length(4, 100))))
        return length + _BEHIND_HOOKS + (rows - 1) * (size.diameter + _BETWEEN_HOOKS)

    given = [problem.given.bar] if problem.given.bar else []
    given += [max(one.largest for one in bars)] if (bars := problem.given.top + problem.given.bottom) else []
    sizes = (
        given or [size for size in problem.practice.sizes if size.diameter > _SMALLEST_BAR] or problem.practice.sizes
    )
    return min(map(side, [size for size in sizes if layers("top", size) <= _MOST_LAYERS] or [max(sizes)]))


def _shears(beam: Beam, envelope: Envelope, ends: Ends) -> Iterator[JointShear]:
    """15.4.1.1: outside chapter 18, a beam is taken at its strength only where it ends."""
    yield from joint_shears(beam, envelope, ends)
    if beam.problem.seismic == "none" and beam.materials.code.since_2019:
        yield from (one for one in shears_at_strength(beam, envelope, ends) if beam.line.is_end(one.joint.support))


def has_loaded_joints(problem: BeamProblem) -> bool:
    """Whether it is part of a frame that resists wind or earthquake."""
    return any(sway.load for sway in problem.sways) if problem.seismic == "none" else problem.seismic != "gravity"


def has_too_thin_a_column(beam: Beam) -> bool:
    """For any bars: one that is under half the beam's depth, or that it ends in with no room for the least hook."""
    if not beam.problem.has_ductile_joints:
        return False
    ldh = ductile.ldh(beam.materials, min(beam.problem.practice.sizes))
    ends = (side for side in SIDES if (end := beam.line.end_support(side)) and end.below)
    is_short = any(beam.hook_room(side) < ldh - 1 for side in ends)
    return is_short or any(
        one.below and one.width < ductile.DEPTH_OVER_BEAMS * beam.h - 1 for one in beam.line.supports
    )


def least_columns(beam: Beam, envelope: Envelope) -> dict[str, float]:
    """The side of a square column, by the name of each support that needs one."""
    if not has_loaded_joints(beam.problem):
        return {}
    ends: Ends = {
        (span.name, side): _end(beam, envelope, span, side) for span in beam.line.between_supports for side in SIDES
    }
    sides = {found.joint.support.name: _for_shear(beam, found) for found in _shears(beam, envelope, ends)}
    for support in (one for one in beam.line.supports if one.below and beam.problem.has_ductile_joints):
        is_crowded = any(end.As["top"] > _TWO_BARS for end in ends.values())
        round_beam = (beam.b + (_ASTRIDE_THE_BEAM if is_crowded else _BESIDE_THE_BEAM)) * (
            beam.problem.seismic == "special"
        )
        needs = _for_bars(beam, support, ends), ductile.DEPTH_OVER_BEAMS * beam.h, round_beam
        sides[support.name] = max(sides.get(support.name, 0.0), *needs)
    return {name: round_up(side, beam.problem.practice.rounding.column_size) for name, side in sides.items()}
