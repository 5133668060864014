"""What a building is designed for beyond gravity, in words for its sheets and its report."""

from __future__ import annotations

from collections.abc import Iterator

from rcdraft.aci318.sway import NON_SWAY_INDEX
from rcdraft.building.lateral.seismic.earthquake import QuakeLoading
from rcdraft.building.lateral.study import Study
from rcdraft.loads.seismic_basis import Resisting
from rcdraft.project.reader import Project
from rcdraft.structure.grid import AXES
from rcdraft.units import Units

_MPH = 0.44704
_BASES = {"pinned": "pinned at", "fixed": "fixed at", "spring": "partly fixed by"}


def speed_text(units: Units, speed: float) -> str:
    return f"{speed / _MPH:.0f} mph" if units.system == "US" else f"{speed:.3g} m/s"


def _each_way(x: str, y: str) -> str:
    return f"{x} along x and y" if x == y else f"{x} along x, and {y} along y"


def _stability(project: Project, study: Study | None) -> str:
    if project.file.project.braced:
        return "The building is taken as braced by something that is not shown or designed here."
    if not study:
        return "The bearing walls brace the building."
    response, parts = study.response, []
    for axis in AXES:
        Q, on_masonry = float(response.Q[axis].max()), all(one.braced[axis] for one in study.forces.storeys[-1:])
        by = "is braced by its bearing masonry" if on_masonry else f"is non-sway (Q at most {NON_SWAY_INDEX:g})"
        parts.append(f"sways (Q up to {min(Q, 99):.2f})" if Q > NON_SWAY_INDEX else by)
    feet = f" Columns are {_BASES[response.skeleton.base]} their footings." * bool(response.skeleton.columns)
    return f"The building {_each_way(*parts)}.{feet}"


def _system(own: Resisting) -> str:
    kind = own.system.replace("frame", "moment frames").replace("walls", "structural walls")
    return f"{kind} (R = {own.R:g}, Ω0 = {own.Omega0:g}, Cd = {own.Cd:.3g}, ρ = {own.rho:g})"


def _earthquake(units: Units, quake: QuakeLoading) -> str:
    table, basis, (short, long) = quake.table, quake.basis, quake.table.accelerations
    site = f"SDS = {short:.3g}, SD1 = {long:.3g}, risk category {table.risk_category}, design category {basis.category}"
    if table.zone:
        site = f"zone {table.zone}, soil {table.soil}, Ca = {short:.3g}, Cv = {long:.3g}, I = {basis.Ie:g}"
    shears = (f"{units.show(along.V, 'force')} (T = {along.period.T:.2f} s)" for along in quake.along)
    return (
        f"Earthquake to {basis.code}, by static forces: {site}. System: {_each_way(*map(_system, basis.along))}."
        f" Base shear {_each_way(*shears)}."
    )


def statements(project: Project, study: Study | None) -> Iterator[tuple[str, str]]:
    """Each subject, with what is taken for it."""
    units = project.units
    yield "Stability", _stability(project, study)
    if study and study.wind and (wind := project.file.wind):
        shears = _each_way(*(units.show(along.V, "force") for along in study.wind.along))
        parapet = f", with a parapet of {units.show(wind.parapet)}" * bool(wind.parapet)
        yield (
            "Wind",
            f"Wind to {wind.code}, on an enclosed building: {speed_text(units, wind.speed)}, exposure {wind.exposure},"
            f" Kzt = {wind.Kzt:g}{parapet}. Base shear {shears}.",
        )
    if study and study.quake:
        yield "Earthquake", _earthquake(units, study.quake)
