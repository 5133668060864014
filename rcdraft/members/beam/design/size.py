"""The size of a beam's concrete."""

from __future__ import annotations

import math
from collections.abc import Iterator

from rcdraft.aci318 import flexure, shear
from rcdraft.aci318.seismic.beams import SPAN_OVER_DEPTH
from rcdraft.analysis.envelope import Envelope
from rcdraft.members.beam.design.torsion import is_ample_in_torsion
from rcdraft.members.flexural.problem.beam import Beam, BeamProblem
from rcdraft.members.flexural.seismic.hinges import hinged_sides
from rcdraft.structure.line import FACES
from rcdraft.units import round_up

_DEEPEST = 4000.0
_WIDER_AT_MOST_DEPTH = 7  # widths to try before a special frame's beam grows too deep for its span
_FOR_HOOPS = {
    "intermediate": (16, 400),
    "special": (18, 450),
}  # least depths: hoops at d/4 must leave room for concrete
_DEEPEST_BLOCK = 0.25  # of d: about three quarters of what a tension-controlled section allows
_SHEAR_SHARE = 0.55  # of the most that stirrups may add
_TO_THE_STEEL = 100.0
_BAR_AREA, _BAR_PITCH, _SIDES = 490.0, 65.0, 150.0  # a layer of 25 mm bars, with room for a column's bar


def deepest_in_frame(problem: BeamProblem) -> float:
    """18.6.2.1(a): the depth at which d is a quarter of a special frame's shortest span."""
    spans = [span.clear for span in problem.line.spans if problem.seismic == "special" and hinged_sides(span)]
    return min(spans, default=math.inf) / SPAN_OVER_DEPTH + problem.cover


def sizes_to_try(problem: BeamProblem, deeper_than: float = 0.0) -> Iterator[Beam]:
    """The concrete, shallowest first. What is given stays as given."""
    units, step = problem.materials.units, problem.practice.rounding.beam_size
    flange = problem.flange.thickness + units.pick(4, 100) if problem.flange else 0.0
    for_hoops = units.pick(*_FOR_HOOPS.get(problem.seismic, (0, 0)))
    shallowest = max(units.pick(12, 300), min(for_hoops, deepest_in_frame(problem) - step))
    depth = problem.depth or round_up(max(problem.least_depth, shallowest, flange, deeper_than + 1), step)
    # Its bars must find their way among the cross-ties of confined columns.
    on_confined = problem.seismic == "gravity" and any(map(hinged_sides, problem.line.spans))
    narrowest = units.pick(12, 300) if problem.seismic == "special" or on_confined else units.pick(10, 250)
    while True:
        if problem.width:
            yield Beam(problem, problem.width, depth)
        else:
            width = max(narrowest, round_up(depth * 0.45, step))
            is_last = depth <= deepest_in_frame(problem) < depth + step
            for more in range(12 if problem.depth else _WIDER_AT_MOST_DEPTH if is_last else 2):
                yield Beam(problem, width + more * step, depth)
        if problem.depth or depth >= _DEEPEST:
            return
        depth = round_up(depth + max(step, depth / 25 if depth > 1300 else 0), step)


def comfortable_layers(beam: Beam) -> int:
    return 2 if beam.h < 900 else 3


def bars_in_a_layer(beam: Beam) -> int:
    return max(2, int((beam.b - _SIDES) / _BAR_PITCH) + 1)


def is_ample(beam: Beam, envelope: Envelope) -> bool:
    """For a beam of a building, from its envelope alone: whether its bars will leave room for the joints."""
    m, d = beam.materials, beam.h - min(_TO_THE_STEEL, beam.h / 4)
    in_a_layer = bars_in_a_layer(beam) * _BAR_AREA
    for face in FACES:
        zone = beam.zone(face)
        As = flexure.required_steel(m, zone, d, float(envelope.moments(face).max()))
        if As * m.fy > 0.85 * m.fc * float(zone.area_and_moment(_DEEPEST_BLOCK * d)[0]):
            return False
        if As > in_a_layer * comfortable_layers(beam):
            return False
    if not is_ample_in_torsion(beam, envelope, d):
        return False
    most = shear.PHI_SHEAR * (shear.vc_with_stirrups(m) + _SHEAR_SHARE * shear.greatest_vs(m)) * beam.b * d
    return all(envelope.design_shear(span, span.faces, (d, d)).max() <= most for span in beam.line.spans)
