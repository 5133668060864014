"""The limits on the materials and the concrete of a special frame's beam. No choice of bars mends them."""

from __future__ import annotations

from collections.abc import Iterator

from rcdraft.aci318.seismic import beams
from rcdraft.cage.model import Cage
from rcdraft.checks import Check, Rule
from rcdraft.members.flexural.problem.beam import Beam
from rcdraft.members.flexural.seismic.hinges import frame_spans
from rcdraft.members.flexural.seismic.strengths import chains_of, end_strengths
from rcdraft.structure.line import SIDES

_CONCRETE = Rule(
    "frame-concrete", "18.2.5.1", "stress",
    "A special frame needs concrete of {demand}, and this is {capacity}.",
    "Use a stronger concrete.",
)  # fmt: skip
_STEEL = Rule(
    "frame-steel", "18.2.6.1", "stress",
    "The bars have a yield strength of {demand}, and in a special frame may have {capacity}.",
    "Use a lower grade.",
)  # fmt: skip
_SPAN = Rule(
    "frame-span", "18.6.2.1", "length",
    "A beam of a special frame needs a clear span of 4d, or {demand}, and this is {capacity}.",
    "Make the beam shallower, or the span longer.",
)  # fmt: skip
_WIDTH = Rule(
    "frame-width", "18.6.2.1", "length",
    "A beam of a special frame must be {demand} wide, and this is {capacity}.",
    "Make the beam wider.",
)  # fmt: skip
_PROJECTION = Rule(
    "frame-projection", "18.6.2.1", "length",
    "The beam stands out {demand} beside its column, and in a special frame may stand out {capacity}.",
    "Make the beam narrower, or the column larger.",
)  # fmt: skip
LIMITS = tuple(rule.id for rule in (_CONCRETE, _STEEL, _SPAN, _WIDTH, _PROJECTION))


def limit_checks(beam: Beam, cage: Cage) -> Iterator[Check]:
    """18.14.3.3(a) holds a beam that only moves with the frame to the same materials."""
    m, units, spans = beam.materials, beam.materials.units, frame_spans(beam)
    if beam.problem.seismic not in ("special", "gravity") or not spans:
        return
    yield _CONCRETE.check(units, "beam", beams.least_fc(m.code), m.fc)
    yield _STEEL.check(units, "beam", m.fy, beams.greatest_fy(m.code))
    if beam.problem.seismic == "gravity":
        return
    yield _WIDTH.check(units, "beam", beams.least_width(m.code, beam.h), beam.b)
    ends = end_strengths(beam, chains_of(beam, cage.with_role("bottom", "top", "bent")))
    for span in spans:
        d = max(depth for side in SIDES for depth in ends[span.name, side].d.values())
        yield _SPAN.check(units, span.name, beams.SPAN_OVER_DEPTH * d, span.clear, span.middle)
    for support in beam.line.supports:
        if (column := support.below) and beam.b > column.around:
            greatest = beams.greatest_projection(column.along, column.across)
            yield _PROJECTION.check(units, support.name, (beam.b - column.around) / 2, greatest, support.x)
