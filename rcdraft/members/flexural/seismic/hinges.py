"""The joints of a beam's line, and the stretches beside them in which it yields."""

from __future__ import annotations

from rcdraft.aci318.seismic.beams import HINGE_DEPTHS
from rcdraft.cage.intervals import Interval
from rcdraft.members.flexural.problem.beam import Beam
from rcdraft.structure.line import SIDES, Span, Support


def is_joint(support: Support | None) -> bool:
    """An end that is taken as pinned is cast into its column all the same, and yields there."""
    return support is not None and support.kind in ("column", "fixed")


def hinged_sides(span: Span) -> list[int]:
    """An overhang takes no part in the sway."""
    return [side for side in SIDES if is_joint(span.supports[side]) and not span.is_overhang]


def frame_spans(beam: Beam) -> list[Span]:
    return [span for span in beam.line.spans if hinged_sides(span)]


def hinge_length(beam: Beam) -> float:
    return HINGE_DEPTHS * beam.h


def closed_to_laps(beam: Beam) -> list[Interval]:
    """18.6.3.3: each joint of a special frame, with twice the depth on each side."""
    joints, reach = filter(is_joint, beam.line.supports), hinge_length(beam)
    return [(one.face(0) - reach, one.face(1) + reach) for one in joints if beam.problem.seismic == "special"]
