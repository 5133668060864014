"""Several projects and their options, designed and reduced to the figures that tell them apart."""

from __future__ import annotations

import os
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, nullcontext

import shapely

from rcdraft.errors import Fault, InputError
from rcdraft.export.review.comparison import Comparison, Figure, Outcome
from rcdraft.pipeline.result import Result
from rcdraft.pipeline.run import build
from rcdraft.project.kinds import kinds
from rcdraft.project.options import Option, options_of
from rcdraft.project.reader import Project, load
from rcdraft.report import Member
from rcdraft.units import Measure

_MOST_FAILURES = 8


def _member_figures(member: Member, ribbed: bool) -> Iterator[tuple[str, Measure, float]]:
    """A ribbed slab's are for one rib."""
    kind, per_rib = kinds()[member.kind], ", per rib" * ribbed
    for key, name, measure in kind.compared_values:
        if isinstance(value := member.values.get(key), int | float):
            yield (name + per_rib, "line_load", value) if ribbed and key == "wu" else (name, measure, value)
    moment: Measure = "strip_moment" if kind.form == "surface" and not ribbed else "moment"
    for word, key, name in kind.compared_moments:
        if values := [found[key] for where, found in member.sections.items() if word in where and key in found]:
            yield name + per_rib, moment, max(values)


def _figures(result: Result) -> dict[Figure, float]:
    """The greatest of each among the members of one table, which a building may have split into B1a, B1b ..."""
    found: dict[Figure, list[float]] = defaultdict(list)
    tables = result.project.file.member_tables
    for member in result.members:
        fitting = [table for table in tables[member.kind] if member.name.startswith(table.name)]
        table = max(fitting, key=lambda table: len(table.name), default=None)
        for name, measure, value in _member_figures(member, bool(getattr(table, "ribs", None))):
            found[Figure(f"{table.name if table else member.name} {name}", measure)].append(value)
    return {figure: max(values) for figure, values in found.items()}


def _slab_area(members: Sequence[Member]) -> float:
    outlines = (
        [shapely.Polygon(solid.outline) for solid in member.cage.solids if solid.own]
        for member in members
        if kinds()[member.kind].form == "surface"
    )
    return float(sum(shapely.union_all(parts).area for parts in outlines))


def _totals(result: Result, has_bars: bool) -> Iterator[tuple[Figure, float]]:
    """A design with a member that has no bars would look the lightest and cheapest, so it gets no such totals."""
    units, prices = result.project.units, result.project.file.prices
    steel, concrete = sum(row.mass for row in result.schedule), sum(m.cage.concrete_volume for m in result.members)
    area, area_unit = _slab_area(result.members) / units.pick(12, 1000) ** 2, "ft²" if units.system == "US" else "m²"
    amounts = {
        "steel": (prices.steel, units.number(steel, "mass")),
        "concrete": (prices.concrete, units.number(concrete, "volume")),
    }
    priced = {what: price * amount for what, (price, amount) in amounts.items() if price is not None and has_bars}
    title, cost = f"Cost of {next(iter(priced))} alone" if len(priced) == 1 else "Cost", sum(priced.values())
    if has_bars:
        yield Figure("Steel", "mass"), steel
    yield Figure("Concrete", "volume"), concrete
    if priced:
        yield Figure(title, "number", prices.currency, 2), cost
    if area:
        yield Figure("Slab area", "number", area_unit), area
    if area and has_bars:
        yield Figure(f"Steel per {area_unit}", "mass"), steel / area
    if area and priced:
        yield Figure(f"{title} per {area_unit}", "number", prices.currency, 2), cost / area
    if ratios := [ratio for m in result.members if m.checks and (ratio := m.governing.ratio) < 1000]:
        yield Figure("Governing ratio", "number"), max(ratios)


def _outcome(name: str, result: Result) -> Outcome:
    notes = [notice.message for notice in result.warnings]
    if unbuilt := list(dict.fromkeys(member.name for member in result.members if not member.cage.bars)):
        notes.insert(0, f"No bars could be designed for {', '.join(unbuilt)}, so there is no total of steel or cost.")
    failures = list(
        dict.fromkeys(
            f"{member.name}, {check.where}, {check.citation}: {check.message}"
            for member in result.members
            for check in member.checks
            if not check.ok
        )
    )
    if len(failures) > _MOST_FAILURES:
        failures[_MOST_FAILURES:] = [f"and {len(failures) - _MOST_FAILURES} more."]
    return Outcome(name, result.ok, dict(_totals(result, not unbuilt)), _figures(result), tuple(failures), tuple(notes))


@contextmanager
def _gathering(faults: list[Fault]) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        faults += error.faults


def _distinct(names: Sequence[str]) -> Iterator[str]:
    seen = Counter[str]()
    for name in names:
        seen[name] += 1
        yield name if seen[name] == 1 else f"{name} ({seen[name]})"


def compare(paths: Sequence[str | os.PathLike[str]]) -> Comparison:
    """Each file as it stands and then its options, in the first one's units. Raises InputError, with every fault."""
    faults, cases = list[Fault](), list[tuple[str, Project, Option | None]]()
    for path in paths:
        with _gathering(faults):
            project = load(path)
            prefix = f"{project.stem}: " * (len(paths) > 1)
            cases.append((project.stem if prefix else project.name, project, None))
            for option in options_of(project):
                with _gathering(faults):
                    cases.append((prefix + option.name, option.load(), option))
    if faults:
        raise InputError(*faults)
    outcomes = []
    for name, (_, project, changed) in zip(_distinct([name for name, _, _ in cases]), cases, strict=True):
        with _gathering(faults), changed.blamed() if changed else nullcontext():
            outcomes.append(_outcome(name, build(project)))
    if faults:
        raise InputError(*faults)
    return Comparison(cases[0][1].units, tuple(outcomes))
