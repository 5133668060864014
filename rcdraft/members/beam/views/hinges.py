"""What a frame's beam says on the sheets: its zones of hoops, the places closed to laps, and its notes."""

from __future__ import annotations

from collections.abc import Iterator

from rcdraft.cage.intervals import Interval
from rcdraft.cage.model import Cage
from rcdraft.drafting.look import Look
from rcdraft.members.flexural.checks.stirrups import Stirrups
from rcdraft.members.flexural.problem.beam import Beam
from rcdraft.members.flexural.seismic.hinges import frame_spans, hinge_length, hinged_sides
from rcdraft.members.flexural.seismic.strengths import chains_of
from rcdraft.members.flexural.seismic.yielding import Yielding
from rcdraft.members.flexural.views.setting_out import Measure
from rcdraft.structure.line import Span, inward

CAPTIONS = {
    "ordinary": "Ordinary moment frame (ACI 18.3).",
    "intermediate": "Intermediate moment frame (ACI 18.4).",
    "special": "Special moment frame (ACI 18.6): no laps within 2h of a column.",
    "gravity": "Not part of the seismic system (ACI 18.14).",
}
_HOOPS = (
    "In the beams of moment frames, each stirrup is a closed hoop. Both ends of every hoop and cross-tie turn through"
    " 135° into the core. Do not open them, and do not move the first hoop further from the column."
)
_SPECIAL = (
    "In the beams of special moment frames, lap bars only where shown, inside the closer hoops: never in a joint, nor"
    " within twice the beam's depth (2h) of it. Main bars are ASTM A706, or meet ACI 20.2.2.5. Weld nothing to them."
)
_ENDS = "left", "right"


def frame_notes(beam: Beam) -> list[str]:
    return {"intermediate": [_HOOPS], "special": [_HOOPS, _SPECIAL]}.get(beam.problem.seismic, [])


def has_hoops(beam: Beam, span: Span, side: int) -> bool:
    return beam.problem.seismic in ("intermediate", "special") and side in hinged_sides(span)


def hinge_measures(beam: Beam) -> Iterator[Measure]:
    for span in frame_spans(beam) if beam.problem.seismic == "special" else ():
        for side in hinged_sides(span):
            x = span.faces[side]
            yield Measure("bottom", (x, 0.0), (x + inward(side) * min(hinge_length(beam), span.clear), 0.0), "2h = ")


def zones_in_words(look: Look, beam: Beam, cage: Cage, span: Span) -> str:
    """For a schedule: to the last hoop that each hinge needs, and from the first to the last round each lap."""
    yielding, length = Yielding(beam, chains_of(beam, cage.with_role("bottom", "top", "bent"))), look.units.length
    places, lines = [one.x for one in Stirrups(cage).between(*span.faces)], []

    def round_it(zone: Interval) -> Interval:
        before, after = (x for x in places if x <= zone[0] + 0.01), (x for x in places if x >= zone[1] - 0.01)
        return max(before, default=span.faces[0]), min(after, default=span.faces[1])

    for side, zone in yielding.hoop_zones(span).items() if places else ():
        lines.append(f"{_ENDS[side].capitalize()} end: {length(abs(round_it(zone)[1 - side] - span.faces[side]))}")
    for lap in (lap for lap in yielding.laps if span.faces[0] < sum(lap) / 2 < span.faces[1]):
        low, high = (length(x - span.faces[0]) for x in lap)
        lines.append(f"Laps: {low} to {high}")
    return "\n".join(lines)
