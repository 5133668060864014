"""The joints of a beam's line, and the stretches beside them in which it yields."""

from __future__ import annotations

from rcdraft.aci318.seismic.beams import HINGE_DEPTHS
from rcdraft.cage.intervals import Interval
from rcdraft.members.flexural.problem.beam import Beam
from rcdraft.structure.line import SIDES, Span, Support


def is_joint(support: Support | None) -> bool:
    """An end that is taken as pinned is cast into its column all the same, and yields there."""
    return support is not None and support.kind in ("column", "fixed")


def ends_in_ductile_joint(beam: Beam, side: int) -> bool:
    return beam.problem.has_ductile_joints and is_joint(beam.line.end_support(side))


def hinged_sides(span: Span) -> list[int]:
    """An overhang takes no part in the sway."""
    return [side for side in SIDES if is_joint(span.supports[side]) and not span.is_overhang]


def frame_spans(beam: Beam) -> list[Span]:
    return [span for span in beam.line.spans if hinged_sides(span)]


def hinge_length(beam: Beam) -> float:
    return HINGE_DEPTHS * beam.h


def near_joints(beam: Beam) -> list[Interval]:
    """Each joint with twice the depth on each side: a poor place for a lap, barred in a special frame (18.6.3.3)."""
    joints, reach = filter(is_joint, beam.line.supports), hinge_length(beam)
    is_ductile = beam.problem.seismic in ("intermediate", "special")
    return [(one.face(0) - reach, one.face(1) + reach) for one in joints if is_ductile]
