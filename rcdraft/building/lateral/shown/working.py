"""The calculation of wind, earthquake and stability, step by step."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from rcdraft.building.lateral.frame.response import Response, from_above
from rcdraft.building.lateral.seismic.earthquake import QuakeLoading
from rcdraft.building.lateral.shown.statements import speed_text
from rcdraft.building.lateral.wind import WindLoading
from rcdraft.calculation import Calculation, Quantity, Step
from rcdraft.loads import asce7_wind
from rcdraft.units import FOOT


def _numbers(**values: float) -> dict[str, Quantity]:
    return {name: (float(value), "number") for name, value in values.items()}


def stability_steps(response: Response, axis: int) -> Iterator[Step]:
    """Of the storey that sways most."""
    level, loads = int(response.Q[axis].argmax()), response.push(axis) / 100
    drift = float(response.drifts(loads, response.at_centres(axis))[0, level])
    known: dict[str, Quantity] = {
        "D": (response.dead[level], "force"),
        "L": (response.live[level], "force"),
        "Vus": (from_above(loads[0, :, axis])[level], "force"),
    }
    known |= _numbers(**{"Δo/lc": 1000 * drift / response.lengths[level]})
    work = Calculation(known, f"under {response.floors[level].name}, along {'xy'[axis]}")
    yield work.step(
        "analysis",
        "Load on the storey",
        (response.Pu[level], "force"),
        "5.3.1",
        "ΣPu = max(1.4 {D}, 1.2 {D} + 1.6 {L})",
    )
    title = "Stability index, from a push of 1% of the load; Δo/lc is in thousandths"
    yield work.step(
        "analysis", title, (response.Q[axis, level], "number"), "6.6.4.4.1", "Q = {ΣPu} {Δo/lc} / (1000 {Vus})"
    )


def wind_steps(response: Response, loading: WindLoading) -> Iterator[Step]:
    wind, h, units = loading.wind, float(response.heights[-1]), response.project.units
    most, alpha, zg = wind.profile
    known = _numbers(α=alpha, Kzt=wind.Kzt, Kd=asce7_wind.KD, V=wind.speed)
    work = Calculation(known | {"h": (max(h, 15 * FOOT), "length"), "zg": (zg, "length")})
    yield Step("loads", "Basic wind speed", f"{speed_text(units, wind.speed)}, exposure {wind.exposure}", "ASCE 7 26.5")
    formula = f"Kh = {most:g} ({{h}} / {{zg}})^(2 / {{α}})"
    yield work.step("loads", "Exposure coefficient at the roof", (wind.Kz(h), "number"), "ASCE 7 26.10.1", formula)
    title, formula = "Velocity pressure; the formula is in Pa and m/s", "qh = 0.613 {Kh} {Kzt} {Kd} {V}²"
    yield work.step("loads", title, (wind.pressure(h), "pressure"), "ASCE 7 26.10.2", formula)
    for axis, along in enumerate(loading.along):
        own = Calculation(work.known | _numbers(G=along.G, Cp=along.leeward), f"along {'xy'[axis]}")
        kind = "rigid" if along.frequency >= asce7_wind.RIGID_FREQUENCY else "flexible"
        rate = "" if response.project.file.project.braced else f", at {along.frequency:.2f} Hz in service"
        yield Step("loads", "Gust factor", f"G = {along.G:.3f}: {kind}{rate}", "ASCE 7 26.11", where=own.where)
        shape = f"Cp = −{along.leeward:.2f}, for a depth of {along.depth / along.breadth:.2f} times the breadth"
        yield Step("loads", "Leeward wall", shape, "ASCE 7 27.3.1", where=own.where)
        pressure = along.G * wind.pressure(h) * (asce7_wind.WINDWARD + along.leeward)
        title, formula = "Pressure on both walls, at the roof", "p = {G} {qh} (0.8 + {Cp})"
        yield own.step("loads", title, (pressure, "pressure"), "ASCE 7 27.3.1", formula)
        title = "Sum of the floors' forces" + ", with the least pressure where that is more" * along.least
        yield own.step("loads", title, (along.V, "force"), "ASCE 7 27.1.5" * along.least)


def quake_steps(response: Response, quake: QuakeLoading, axis: int) -> Iterator[Step]:
    along, system, table = quake.along[axis], quake.basis.along[axis], quake.table
    period, shear, (short, long), (unit, name) = (
        along.period,
        along.shear,
        table.accelerations,
        response.project.units.long_unit,
    )
    known = _numbers(Ct=period.Ct, hn=response.heights[-1] / unit, x=period.x, Cu=period.cap, Tb=period.found)
    known |= _numbers(R=system.R, Ie=quake.basis.Ie, SDS=short, SD1=long, Ca=short, Cv=long, TL=table.TL)
    work = Calculation(known | _numbers(Cmin=shear.least) | {"W": (shear.W, "force")}, f"along {'xy'[axis]}")
    on_period, on_shear, on_floors = (
        ("UBC-97 1630.2.2", "UBC-97 1630.2.1", "UBC-97 1630.5")
        if table.zone
        else ("ASCE 7 12.8.2", "ASCE 7 12.8.1", "ASCE 7 12.8.3")
    )
    title = f"Period by formula, in seconds, with the height in {name}"
    yield work.step("loads", title, (period.Ta, "number"), on_period, "Ta = {Ct} {hn}^{x}")
    title = f"Period; Tb is {'that of the formula' if period.source == 'formula' else period.source}"
    yield work.step("loads", title, (period.T, "number"), on_period, "T = min({Tb}, {Cu} {Ta})")
    formula = "Cs = max(min({SDS}, {SD1} / {T}, {SD1} {TL} / {T}²) {Ie} / {R}, {Cmin})"
    if table.zone:
        formula = "Cs = max(min(2.5 {Ca}, {Cv} / {T}) {Ie} / {R}, {Cmin})"
    yield work.step("loads", "Response coefficient; Cmin is the code's least", (shear.Cs, "number"), on_shear, formula)
    yield work.step("loads", "Base shear", (along.V, "force"), on_shear, "V = {Cs} {W}")
    spread = f"by weight times height to the power {shear.k:.3g}" + f", after {shear.top:.1%} on the roof" * bool(
        shear.top
    )
    yield Step("loads", "Shared between the floors", spread, on_floors, where=work.where)
    others = ", with 30% of the force along the other axis" * quake.both_ways
    torsion = f"5% of the plan's width, each way, times Ax up to {np.max(along.Ax):.2f}{others}"
    yield Step(
        "loads", "Accidental torsion", torsion, "UBC-97 1630.7" if table.zone else "ASCE 7 12.8.4", where=work.where
    )
    place = "the worse edge" if along.at_edges else "the centre of mass"
    drift = (
        f"at {place}, under {response.project.units.show(float(along.drift_shear.forces.sum()), 'force')}"
        f" (T = {along.drift_shear.T:.2f} s), times {system.Cd / (1 if table.zone else quake.basis.Ie):.3g}"
    )
    yield Step("analysis", "Drift", drift, "UBC-97 1630.9" if table.zone else "ASCE 7 12.8.6", where=work.where)
