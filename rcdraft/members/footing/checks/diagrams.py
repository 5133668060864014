"""A footing's critical sections, the soil's pressure, and the moments along a row of columns."""

from __future__ import annotations

from collections.abc import Iterator, Mapping

import numpy as np

from rcdraft.calculation import Diagram, Series
from rcdraft.members.footing.actions import sections, soil
from rcdraft.members.footing.actions.pressure import pressures
from rcdraft.members.footing.actions.punching import punchings
from rcdraft.members.footing.checks.mats import place
from rcdraft.members.footing.problem.footing import Footing, Rectangle


def _outline(name: str, rectangle: Rectangle) -> Series:
    (x0, x1), (y0, y1) = rectangle
    return Series(name, "outline", [x0, x1, x1, x0], [y0, y0, y1, y1])


def _critical_sections(footing: Footing, d: float) -> Diagram:
    plan = [_outline("Footing", footing.edges)]
    plan += [_outline("Column", (column.faces(0), column.faces(1))) for column in footing.columns]
    plan += [_outline("Punching", one.inside) for one in punchings(footing, d)]
    for axis in (0, 1):
        Vu, at = max(sections.shears(footing, axis, d))
        line = [[at, at], list(footing.edges[1 - axis])]
        plan += [Series(f"Shear in {'xy'[axis]}", "demand", line[axis], line[1 - axis])] * (Vu > 0)
    return Diagram("Critical sections", ("x", "length"), ("y", "length"), tuple(plan))


def _soil_pressure(footing: Footing) -> Diagram:
    """Through the middle, the way in which it varies most."""
    pressure = max((pressure for _, pressure in pressures(footing, False)), key=lambda one: one.greatest)
    axis = int(abs(pressure.plane[2]) * footing.size[1] > abs(pressure.plane[1]) * footing.size[0] + 1e-9)
    places, middle = (
        np.linspace(*footing.edges[axis], 2 if pressure.contact == 1 else 41).tolist(),
        footing.centre[1 - axis],
    )
    series = (
        Series("Service", "demand", places, [pressure.at(*((middle, at) if axis else (at, middle))) for at in places]),
        Series("Net allowable", "capacity", footing.edges[axis], [soil.net_allowable(footing)] * 2),
    )
    return Diagram("Soil pressure", ("xy"[axis], "length"), ("q", "pressure"), series)


def diagrams(footing: Footing, found: Mapping[str, Mapping[str, float]]) -> Iterator[Diagram]:
    yield _critical_sections(footing, found["footing"]["d"])
    yield _soil_pressure(footing)
    if (axis := footing.row) is None:
        return
    cuts, (low, high), series = sections.cuts(footing, axis), footing.edges[axis], []
    for is_top, way, name in ((False, 1, "Sagging"), (True, -1, "Hogging")):
        moments = [0.0, *(way * (cut.hogging if is_top else cut.sagging) for cut in cuts), 0.0]
        series.append(Series(f"{name} Mu", "demand", [low, *(cut.at for cut in cuts), high], moments))
        if values := found.get(place(footing, axis, is_top)):
            series.append(Series(f"{name} φMn", "capacity", [low, high], [way * values["phiMn"]] * 2))
    yield Diagram("Moment", ("xy"[axis], "length"), ("M", "moment"), tuple(series))
