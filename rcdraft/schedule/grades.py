"""The yield strength of each mark."""

from __future__ import annotations

from collections.abc import Sequence

from rcdraft.aci318.punching import stud_yield
from rcdraft.cage.model import HOOP_ROLES
from rcdraft.project.reader import Project
from rcdraft.report import Member
from rcdraft.units import PSI, Units


def grades_of(project: Project, members: Sequence[Member]) -> dict[str, float]:
    """In MPa. A member of a building is named after its table, with an ending if the table gave several types."""
    grades: dict[str, float] = {}
    for member in members:
        tables = [table for table in project.file.member_tables[member.kind] if member.name.startswith(table.name)]
        steel = project.materials(max(tables, key=lambda table: len(table.name), default=None))
        fy, fyt = member.yield_strengths or (steel.fy, steel.fyt)
        grades |= {bars.mark: fyt if bars.role in HOOP_ROLES else fy for bars in member.cage.bars}
        grades |= {bars.mark: stud_yield(steel.code) for bars in member.cage.with_role("stud")}
    return grades


def grade_name(fy: float, units: Units) -> str:
    grade = fy / (1000 * PSI) if units.system == "US" else fy
    return f"Grade {grade:.0f}"
