"""What the load path adds to the calculation of a beam or a column: its reductions, and its loads by kind."""

from __future__ import annotations

from dataclasses import replace

from rcdraft.building.load_path.takedown import DEAD, ColumnLoads, PlacedBeam
from rcdraft.members.common.combined import factored_step
from rcdraft.report import Member


def with_beam_loads(beam: Member, placed: PlacedBeam) -> Member:
    return replace(beam, steps=(*placed.steps, *beam.steps))


def with_column_loads(column: Member, loads: ColumnLoads) -> Member:
    greatest = factored_step("Greatest axial force", float(loads.axial[DEAD]), loads.transient, "force")
    own = (replace(step, carried=False) if step.carried else step for step in column.steps)
    return replace(column, steps=(*loads.steps, greatest, *own))
