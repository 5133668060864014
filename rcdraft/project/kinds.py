"""The kinds of member. Each states, in its own package, what reading, comparing and export must know of it."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cache
from importlib import import_module
from typing import Literal

from rcdraft.project.model import quantities as q
from rcdraft.project.model.members import MemberTable
from rcdraft.units import Measure

# Each is a package in rcdraft.members, whose module `kind` has a KIND.
_PACKAGES = ("beam", "slab", "stair", "column", "wall", "footing")

Form = Literal["span", "surface", "upright", "base"]
Usual = tuple[q.Dimension, str, str]  # the least and the greatest that is not likely to be a slip of the unit
AXIAL_LOAD: Usual = (q.FORCE, "2 kN", "75 MN")
ELEVATION = r": ELEVATION(, PART \d+ OF \d+)?$"
AT_FACES = (("span", "Mu", "sagging Mu"), ("support", "Mu", "hogging Mu"))


@dataclass(frozen=True)
class Kind:
    """Its module imports no stage, so that a run pays only for the kinds that it has."""

    name: str  # of its tables in a project file, and of its members in the results
    table: type[MemberTable]
    form: Form
    rank: int  # its place in the results and the schedule, among members that stand alone
    solver: str  # the module whose `solve_alone` gives those members
    ifc: tuple[str, str]  # the class, and its predefined type
    main_view: str  # a pattern for the title of the view that tells most
    placed_by: tuple[str, ...] = ()  # the keys that put it in a building
    view_along: str | None = None  # a pattern for the titles of views whose paper x is the member's own x
    rows_lie_apart: bool = False  # in a spreadsheet, as when another program lists its members case by case
    ifc_by_type: Mapping[object, tuple[str, str]] = field(default_factory=dict)  # by the `type` among its values
    usual: Mapping[str, Usual] = field(default_factory=dict)
    compared_values: tuple[tuple[str, str, Measure], ...] = ()  # the key of each, and what it is called
    compared_moments: tuple[tuple[str, str, str], ...] = ()  # a word in the section's name, the key, and the name

    @property
    def spans(self) -> bool:
        return self.form in ("span", "surface")

    def ifc_of(self, member_type: object) -> tuple[str, str]:
        return self.ifc_by_type.get(member_type, self.ifc)

    def stands_alone(self, table: MemberTable) -> bool:
        return not any(getattr(table, key) for key in self.placed_by)


@cache
def kinds() -> Mapping[str, Kind]:
    found = (import_module(f"rcdraft.members.{package}.kind").KIND for package in _PACKAGES)
    return {kind.name: kind for kind in found}


def ranked_kinds() -> list[Kind]:
    return sorted(kinds().values(), key=lambda kind: kind.rank)
