"""What the load path adds to the calculation of a beam or a column: its reductions, and its loads by kind."""

from __future__ import annotations

from dataclasses import replace

from rcdraft.building.load_path.takedown import DEAD, ColumnLoads, PlacedBeam
from rcdraft.calculation import Step
from rcdraft.members.common.combined import factored_step
from rcdraft.report import Member


def with_beam_loads(beam: Member, placed: PlacedBeam) -> Member:
    return replace(beam, steps=(*placed.steps, *beam.steps))


def with_column_loads(column: Member, loads: ColumnLoads) -> Member:
    greatest = factored_step("Greatest axial force", float(loads.axial[DEAD]), loads.transient, "force")
    own = (replace(step, carried=False) if step.carried else step for step in column.steps)
    midway = (
        Step("loads", f"{kind} moment from a landing beam along {axis}, added at both ends", (float(moment), "moment"))
        for axis, moments in zip("xy", loads.midway, strict=True)
        for kind, moment in zip(("Dead", "Live"), moments, strict=True)
        if moment
    )
    return replace(column, steps=(*loads.steps, greatest, *midway, *own))
