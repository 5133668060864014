"""The actions on a sized beam, by the analysis that its problem asks for."""

from __future__ import annotations

from functools import reduce

from rcdraft.analysis import coefficients, frame, given_forces, swayed
from rcdraft.analysis.actions import Actions
from rcdraft.analysis.envelope import Envelope
from rcdraft.members.flexural.problem.beam import Beam
from rcdraft.structure.line import Line


def _analysed(beam: Beam, unweighted: Line, is_own: bool = True) -> Actions:
    """Loads other than the beam's own are analysed as a frame where the coefficients do not cover them."""
    line, inertia = unweighted.with_dead_load(beam.weight), beam.b * beam.h**3 / 12
    service = frame.solve(line, inertia)
    if beam.problem.analysis == "frame" or (
        not is_own and (coefficients.why_not(line) or any(s.drop for s in line.spans))
    ):
        return Actions(service.envelope(), service)
    if reason := coefficients.why_not(line):
        raise coefficients.refusal(reason)
    return Actions(coefficients.envelope(line, coefficients.has_stiff_columns(line, inertia)), service)


def analyse_beam(beam: Beam) -> Actions:
    problem = beam.problem
    if problem.forces:
        return Actions(given_forces.envelope(problem.line, problem.forces), None)
    own, others = _analysed(beam, problem.line), [_analysed(beam, line, is_own=False) for line in problem.other_lines]
    envelope = reduce(Envelope.or_worse, (other.envelope for other in others), own.envelope)
    services = [one.service for one in (own, *others) if one.service]
    if problem.sways:
        envelope = reduce(Envelope.or_worse, (swayed.envelope(one, problem.sways) for one in services), envelope)
    return Actions(envelope, own.service, tuple(services[1:]))
