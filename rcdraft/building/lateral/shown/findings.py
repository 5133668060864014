"""What the study of a building's sway hands to its members, to results.json and to the report."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from rcdraft.building.lateral.checks import checks_of
from rcdraft.building.lateral.frame.response import Response, from_above
from rcdraft.building.lateral.loading import Along
from rcdraft.building.lateral.seismic.earthquake import QuakeLoading
from rcdraft.building.lateral.shown import diagrams, working
from rcdraft.building.lateral.shown.statements import statements
from rcdraft.building.lateral.study import Study
from rcdraft.building.lateral.wind import WindLoading
from rcdraft.calculation import Diagram
from rcdraft.checks import Check
from rcdraft.overview import Overview, Table, Topic
from rcdraft.project.reader import Project
from rcdraft.report import Member
from rcdraft.structure.grid import AXES

_SPEAKS_FOR_A_STOREY = ("column", "wall", "slab", "beam")


def with_storey_checks(members: Sequence[Member], study: Study | None) -> list[Member]:
    """A storey is no member, so its checks go to its first column, or else to a wall or to the floor over it."""
    found, by_level = list(members), defaultdict[str, list[Check]](list)
    for level, check in checks_of(study) if study else ():
        assert study
        by_level[study.response.floors[level].name].append(check)
    able = [at for kind in _SPEAKS_FOR_A_STOREY for at, member in enumerate(members) if member.kind == kind]
    for name, checks in by_level.items():
        at = next((at for at in able if members[at].level == name), able[0])
        found[at] = replace(found[at], checks=(*found[at].checks, *checks))
    return found


def _levels(response: Response, along: Along, **more: Sequence[float]) -> list[dict[str, object]]:
    arrays = {"F": along.forces, "displacement": along.displacements, "drift_ratio": along.drift_ratios}
    columns = {key: values.tolist() for key, values in arrays.items()} | more
    return [
        {"name": response.floors[level].name} | {key: float(f"{own[level]:.7g}") for key, own in columns.items()}
        for level in response.levels
    ]


def _seismic_results(response: Response, quake: QuakeLoading) -> dict[str, object]:
    found: dict[str, object] = {"code": quake.basis.code, "category": quake.basis.category}
    found["irregularities"] = list(dict.fromkeys(one.kind for one in quake.irregularities))
    for name, along, own in zip("xy", quake.along, quake.basis.along, strict=True):
        weights = [mass.weight for mass in response.masses]
        found[name] = {
            **{"system": own.system, "R": own.R, "rho": own.rho, "drift_limit": along.drift_limit},
            **{"T": along.period.T, "Cs": along.shear.Cs, "W": along.shear.W, "V": along.V},
            "levels": _levels(response, along, W=weights, theta=along.theta.tolist(), Ax=along.Ax.tolist()),
        }
    return found


def results_of(study: Study | None) -> dict[str, object]:
    """What it adds to results.json."""
    if not study:
        return {}
    response, found = study.response, dict[str, object]()
    if not response.project.file.project.braced:
        storeys = [study.forces.storeys[level] for level in response.levels]
        found["stability"] = [{"name": one.name, "Qx": one.Q[0], "Qy": one.Q[1]} for one in storeys]
        found["base"] = response.skeleton.base
    if study.wind:
        found["wind"] = {
            name: {"V": along.V, "G": along.G, "levels": _levels(response, along)}
            for name, along in zip("xy", study.wind.along, strict=True)
        }
    if study.quake:
        found["seismic"] = _seismic_results(response, study.quake)
    return {"lateral": found}


def _table(response: Response, title: str, columns: dict[str, Sequence[str]], levels: Sequence[int]) -> Table:
    rows = ((response.floors[level].name, *(own[level] for own in columns.values())) for level in reversed(levels))
    return Table(title, ("Level", *columns), tuple(rows))


def _forces(response: Response, values: Sequence[float]) -> list[str]:
    return [response.project.units.show(value, "force") for value in values]


def _storey_columns(response: Response, along: Along) -> dict[str, Sequence[str]]:
    columns: dict[str, Sequence[str]] = {
        "Force": _forces(response, along.forces.tolist()),
        "Shear under it": _forces(response, from_above(along.forces).tolist()),
    }
    if not response.project.file.project.braced:
        columns["Displacement"] = [response.project.units.show(value) for value in along.displacements]
        columns[f"Drift (limit {along.drift_limit:.2%})"] = [f"{ratio:.3%}" for ratio in along.drift_ratios]
    return columns


def _stability(response: Response, is_alone: bool) -> Topic:
    columns: dict[str, Sequence[str]] = {
        "Storey under it": [response.project.units.show(length) for length in response.lengths],
        "ΣPu": _forces(response, response.Pu.tolist()),
    }
    columns |= {f"Q along {'xy'[axis]}": [f"{Q:.3f}" for Q in response.Q[axis]] for axis in AXES}
    pushes = [(f"1% of the load along {'xy'[axis]}", axis, response.push(axis) / 100) for axis in AXES]
    return Topic(
        "Stability",
        tuple(step for axis in AXES for step in working.stability_steps(response, axis)),
        (_table(response, "Storeys", columns, range(len(response.floors))),),
        tuple(one for push in pushes if is_alone for one in diagrams.swayed_frame(response, *push)),
    )


def _topic(response: Response, name: str, loading: WindLoading | QuakeLoading) -> Topic:
    tables, drawn = list[Table](), list[Diagram]()
    for axis, along in enumerate(loading.along):
        title, columns = f"{name} along {'xy'[axis]}", _storey_columns(response, along)
        if isinstance(loading, QuakeLoading):
            own = loading.along[axis]
            columns = {"Weight": _forces(response, [mass.weight for mass in response.masses]), **columns}
            ratios = {} if response.project.file.project.braced else {"θ": own.theta, "Edge / mean": own.twist}
            columns |= {key: [f"{value:.3f}" for value in values] for key, values in ratios.items()}
        service = "; displacement and drift are in service" * isinstance(loading, WindLoading)
        tables.append(_table(response, title + service, columns, response.levels))
        drawn += diagrams.storey_diagrams(response, title, along)
        if not response.project.file.project.braced:
            loads = np.array([along.forces[:, None] * response.at_centres(axis)])
            drawn += diagrams.swayed_frame(response, title, axis, loads)
    if isinstance(loading, WindLoading):
        return Topic(name, tuple(working.wind_steps(response, loading)), tuple(tables), tuple(drawn))
    steps = (step for axis in AXES for step in working.quake_steps(response, loading, axis))
    return Topic(name, tuple(steps), tuple(tables), tuple(drawn))


def _topics(study: Study) -> Iterator[Topic]:
    if not study.response.project.file.project.braced:
        yield _stability(study.response, is_alone=not (study.wind or study.quake))
    for name, loading in (("Wind", study.wind), ("Earthquake", study.quake)):
        if loading:
            yield _topic(study.response, name, loading)


def overview_of(project: Project, study: Study | None) -> Overview:
    if not study:
        return Overview(tuple(statements(project, study)))
    checks = tuple(check for _, check in checks_of(study))
    return Overview(tuple(statements(project, study)), tuple(_topics(study)), checks)
