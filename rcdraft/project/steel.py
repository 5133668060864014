"""The steel that a project names: its bars, and the strengths that design may count on."""

from __future__ import annotations

from collections.abc import Iterator

from rcdraft.aci318.code import Code
from rcdraft.checks import Notice
from rcdraft.project.model.columns import ColumnTable
from rcdraft.project.model.file import ProjectFile
from rcdraft.project.model.members import MemberTable
from rcdraft.rebar import US_BARS, Bars, BarSize, Layers, Spaced

_MILD_STEEL, _STRONGEST_MILD_STEEL = 250.0, 300.0


def _sizes_in(value: object) -> Iterator[BarSize]:
    match value:
        case BarSize():
            yield value
        case Spaced():
            yield value.size
        case Bars() | Layers():
            yield from value.sizes
        case tuple():
            yield from (size for item in value for size in _sizes_in(item))


def _sizes_of(table: MemberTable) -> Iterator[BarSize]:
    return _sizes_in(tuple(vars(table).values()))


def _tables(file: ProjectFile) -> Iterator[MemberTable]:
    return (table for tables in file.member_tables.values() for table in tables)


def given_sizes(file: ProjectFile) -> set[BarSize]:
    return {size for table in _tables(file) for size in _sizes_of(table)}


def main_bar(table: MemberTable) -> float | None:
    """The diameter of the largest of its main bars that are given."""
    given = tuple(getattr(table, key, None) for key in ("bar", "bottom", "top", "vertical"))
    return max((size.diameter for size in _sizes_in(given)), default=None)


def has_plain_hoops(file: ProjectFile, member: MemberTable) -> bool:
    """Several tables may make one column of a building, and it has one steel."""
    placed = isinstance(member, ColumnTable) and member.at
    tables = [column for column in file.column if column.at] if placed else [member]
    return any(size.plain for table in tables for size in _sizes_of(table))


def plain_yield(file: ProjectFile) -> float:
    """The project's own for hoops, if mild steel could have it."""
    given = file.materials.fyt or file.materials.fy
    return given if given <= _STRONGEST_MILD_STEEL else _MILD_STEEL


def steel_notices(file: ProjectFile, code: Code) -> Iterator[Notice]:
    show, sizes = code.units.show, given_sizes(file) | set(file.materials.bar_sizes)
    strongest = max(filter(None, [file.materials.fy, file.materials.fyt, *(table.fy for table in _tables(file))]))
    if (usable := code.design_yield(strongest)) < strongest:
        yield Notice(
            "fy-limited",
            f"{code.edition} allows a yield strength of {show(usable, 'stress')} at most (Table 20.2.2.4a). Bars given"
            f" as up to {show(strongest, 'stress')} are designed and scheduled at that limit.",
        )
    if plain := sorted(size for size in sizes if size.plain):
        yield Notice(
            "plain-links",
            f"Stirrups or ties of {', '.join(map(str, plain))} are plain mild steel, taken at"
            f" {show(plain_yield(file), 'stress')}. ACI 318 requires deformed bars for them (20.2.1.1):"
            " the engineer must accept the departure.",
        )
    if not code.us and sizes & set(US_BARS.values()) == {US_BARS[10]}:
        yield Notice(
            "implausible-value",
            "#10 is read as the US bar, of 32 mm. For one of 10 mm, write Ø10 or #3.",
            for_the_site=False,
        )
