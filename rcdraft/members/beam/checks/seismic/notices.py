"""What chapter 18 asks of a beam that is left to the engineer."""

from __future__ import annotations

from collections.abc import Iterator

from rcdraft.cage.model import Cage
from rcdraft.checks import Notice
from rcdraft.members.flexural.problem.beam import Beam
from rcdraft.members.flexural.seismic.hinges import frame_spans
from rcdraft.members.flexural.seismic.strengths import chains_of
from rcdraft.members.flexural.seismic.yielding import Yielding


def _laps_near_hinges(beam: Beam, cage: Cage) -> list[str]:
    laps, found = Yielding(beam, chains_of(beam, cage.with_role("bottom"))).laps, []
    whole = Yielding(beam, chains_of(beam, cage.with_role("bottom", "top")))
    for span in frame_spans(beam) if laps else ():
        sway = whole.shears[span.name]
        zones = [zone for side, zone in whole.hoop_zones(span).items() if sway.hinge_in_span(side)]
        found += [span.name] * any(low < b and a < high for a, b in zones for low, high in laps)
    return found


def seismic_notices(beam: Beam, cage: Cage) -> Iterator[Notice]:
    problem = beam.problem
    if problem.seismic == "none":
        return
    if not problem.other_steel:
        forces = "" if problem.forces else " No earthquake force is applied to it."
        yield Notice(
            "frame-alone",
            f"{problem.name} is detailed to chapter 18 without its frame.{forces} Its columns' strength and the hoops"
            " in its joints are not checked.",
        )
    if spans := _laps_near_hinges(beam, cage):
        yield Notice(
            "lap-near-hinge",
            f"{problem.name}: under its gravity load, the bottom bars may yield away from the columns in"
            f" {', '.join(spans)}, within 2h of a lap (18.6.3.3). Hoops enclose both. The engineer must accept that"
            " lap, or call for Type 2 mechanical splices there.",
        )
