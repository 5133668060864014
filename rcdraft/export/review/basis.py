"""The opening of the printed report: what the design rests on, and the loads on their way to the ground."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple, get_args

from rcdraft.aci318.slabs import occupancy_load
from rcdraft.calculation import Step
from rcdraft.drafting.sheets.notes import not_designed
from rcdraft.loads.combinations import Kind
from rcdraft.loads.statements import combinations_used, reduction_used
from rcdraft.overview import Overview
from rcdraft.project.kinds import Form, kinds
from rcdraft.project.reader import Project
from rcdraft.report import Member
from rcdraft.units import Measure, Units

_DOWNWARDS: tuple[Form, ...] = ("surface", "span", "upright", "base")
_METHODS: dict[Form, str] = {
    "surface": "Strips of unit width, or ribs, designed for flexure, shear, and deflection or least thickness.",
    "span": "Designed to the envelopes of moment and shear, with each bar counted as far as it is developed.",
    "upright": "Moments are magnified for slenderness and any sway (6.6.4), and held against the failure surface.",
    "base": "Rigid, with a linear pressure: service loads for the soil, and factored loads for the concrete (13.2.7).",
}


@dataclass(frozen=True)
class Balance:
    """The service load that is applied, that which reaches the supports, and what results.json has of the walls."""

    applied: float
    reactions: float
    extras: Mapping[str, Any]


class LoadTable(NamedTuple):
    """A row has a name, its level, its places, the kind of load, and that load: dead, live and factored."""

    title: str
    rows: tuple[tuple[str, ...], ...]


def _by_kind(members: Sequence[Member]) -> dict[str, list[Member]]:
    found: dict[str, list[Member]] = defaultdict(list)
    for member in sorted(members, key=lambda member: _DOWNWARDS.index(kinds()[member.kind].form)):
        found[member.kind].append(member)
    return found


def _listed(words: Iterable[str]) -> str:
    return "; ".join(dict.fromkeys(words))


def _materials(project: Project) -> Iterator[tuple[str, str]]:
    m, show = project.materials(), project.units.show
    yield (
        "Concrete",
        f"f'c = {show(m.fc, 'stress')}, Ec = {show(m.Ec, 'stress')}, {show(m.unit_weight, 'unit_weight')};"
        f" normal weight, with aggregate up to {show(m.aggregate)}.",
    )
    yield (
        "Steel",
        f"fy = {show(m.fy, 'stress')}, fyt = {show(m.fyt, 'stress')}, Es = {show(m.Es, 'stress')}; uncoated."
        " Laps are class B.",
    )
    for table in (table for kind in kinds() for table in getattr(project.file, kind)):
        own = project.materials(table)
        values = ("f'c", own.fc, m.fc), ("fy", own.fy, m.fy), ("fyt", own.fyt, m.fyt)
        if other := [f"{name} = {show(value, 'stress')}" for name, value, usual in values if value != usual]:
            yield f"Materials of {table.name}", ", ".join(other) + "."
    if soil := project.file.soil:
        yield "Soil", f"Allowable pressure {show(soil.bearing, 'pressure')}, at a depth of {show(soil.depth)}."


def _slab_loads(project: Project) -> Iterator[tuple[str, str]]:
    code, show = project.materials().code, project.units.show
    for slab in project.file.slab:
        live = (
            f"{show(occupancy_load(code, use), 'pressure')} ({use})" if isinstance(use, str) else show(use, "pressure")
            for use in dict.fromkeys(slab.live)
        )
        others = ("partitions", slab.partitions), ("roof live load", slab.roof_live), ("snow", slab.snow)
        loads = [f"live load {' or '.join(live)}"] * bool(slab.live)
        loads += [f"{words} {show(load, 'pressure')}" for words, load in others if load]
        if loads:
            yield f"Loads on {slab.name}", f"Dead load; {'; '.join(loads)}."


def design_basis(project: Project, members: Sequence[Member], overview: Overview) -> Iterator[tuple[str, str]]:
    """Each subject, with what is taken for it."""
    yield "Code", f"{project.file.project.code}, strength design, in {project.units.system} units."
    yield from _materials(project)
    groups = _by_kind(members)
    for kind, same in groups.items():
        covers = sorted(check.capacity for member in same for check in member.checks if check.id == "least-cover")
        if covers:
            yield f"Cover of {kind}s", _listed(map(project.units.show, covers)) + " (20.5.1.3.1)."
    file = project.file
    quake = file.seismic.basis if file.seismic else None
    yield "Combinations", combinations_used(project.load_kinds, bool(file.soil), bool(file.wind), quake)
    yield from _slab_loads(project)
    yield "Reduction", reduction_used(project.load_kinds, project.file.loads.reduce_live)
    yield from overview.basis
    swayed = " Sway is found from a space frame with cracked sections." * bool(overview.topics)
    yield "Analysis", f"Linear, on gross sections.{swayed} Every check is measured on the bars as they are drawn."
    for kind, same in groups.items():
        used = _listed(step.shown(project.units) for one in same for step in one.steps if step.title == "Method")
        yield (
            f"{kind.capitalize()}s",
            _METHODS[kinds()[kind].form] + (f" Analysis: {used.rstrip('.')}." if used else ""),
        )
    yield "Not checked", not_designed(project)


def _greatest(member: Member) -> Iterable[Step]:
    """Of the loads that it carries, one of each measure."""
    carried = [(step.result, step) for step in member.steps if step.carried and not isinstance(step.result, str)]
    return {result[1]: step for result, step in sorted(carried, key=lambda pair: pair[0])}.values()


def _merged(title: str, rows: Iterable[tuple[str, ...]]) -> LoadTable:
    """Rows that differ only in their place are one, and then so are those that differ only in their level."""
    found = list(rows)
    for column in (2, 1):
        alike: dict[tuple[str, ...], list[str]] = defaultdict(list)
        for row in found:
            alike[*row[:column], *row[column + 1 :]].append(row[column])
        found = [(*row[:column], ", ".join(dict.fromkeys(names)), *row[column:]) for row, names in alike.items()]
    return LoadTable(title, tuple(found))


def _carried(units: Units, member: Member) -> Iterator[tuple[str, ...]]:
    for step in _greatest(member):
        shown = {kind: units.show(*step.inputs[kind]) for kind in get_args(Kind) if kind in step.inputs}
        dead = shown.pop("D", "–")
        live = ", ".join(load if list(shown) == ["L"] else f"{kind} {load}" for kind, load in shown.items()) or "–"
        yield member.name, member.level or "", member.at or "", step.title, dead, live, step.shown(units)


def load_path(units: Units, members: Sequence[Member], balance: Balance) -> Iterator[LoadTable]:
    for kind, same in _by_kind(members).items():
        if rows := [row for member in same for row in _carried(units, member)]:
            yield _merged(f"On {kind}s", rows)
    masonry: tuple[tuple[str, str, Measure, str], ...] = (
        ("walls", "on", "line_load", "At its foot"),
        ("wall_bearings", "at", "force", "Point load"),
    )
    on_walls = [
        ("Wall", row["level"], row[place], words, *(units.show(row[key], measure) for key in ("dead", "live")), "–")
        for name, place, measure, words in masonry
        for row in balance.extras.get(name, ())
    ]
    if on_walls:
        yield _merged(
            "On walls" + ("" if any(m.kind == "wall" for m in members) else ", which are not designed"), on_walls
        )
