"""Wind on a building's floors."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from rcdraft.aci318.sway import IN_SERVICE
from rcdraft.analysis.lateral import LateralCase
from rcdraft.building.lateral.frame.response import Response
from rcdraft.building.lateral.loading import Along, Loading
from rcdraft.cage.model import Array
from rcdraft.loads import asce7_wind as asce7
from rcdraft.project.model.lateral import WindTable
from rcdraft.structure.grid import AXES

IN_SERVICE_WIND, DRIFT_LIMIT = 0.6, 1 / 400
_SLICES = 8  # of half a storey


@dataclass(frozen=True, eq=False)
class WindAlong(Along):
    """`leeward` is Cp. `least` tells whether the least pressure governs anywhere."""

    frequency: float
    G: float
    leeward: float
    breadth: float
    depth: float
    least: bool


@dataclass(frozen=True, eq=False)
class WindLoading(Loading):
    wind: asce7.Wind
    along: tuple[WindAlong, WindAlong]


def _faces(response: Response, wind: asce7.Wind, axis: int, G: float, leeward: float, parapet: float) -> Array:
    """[floor, as computed or at least, 4]: the load, and the torque of an eccentricity as great as the face is broad.

    Each floor takes half of the storey over it and half of the one under it.
    """
    found, roof = np.zeros((len(response.floors), 2, 4)), float(response.heights[-1])

    def add(level: int, storey: int, pressure: float, height: float) -> None:
        mass = response.masses[storey]
        breadth, line = mass.size(1 - axis), response.frame.line_of_action(axis, sum(mass.plan[1 - axis]) / 2)
        found[level] += np.outer((pressure, max(pressure, asce7.LEAST_PRESSURE)), (*line, breadth)) * breadth * height

    for storey in response.levels:
        floor = response.floors[storey]
        for half, level in enumerate((storey - 1, storey)):
            z = floor.z - floor.height * (1 - (half + (np.arange(_SLICES) + 0.5) / _SLICES) / 2)
            windward = float(np.mean([wind.pressure(one) for one in z]))
            if level in response.levels:
                add(level, storey, G * (asce7.WINDWARD * windward + leeward * wind.pressure(roof)), floor.height / 2)
    if parapet:
        add(-1, -1, asce7.PARAPETS * wind.pressure(roof + parapet), parapet)
    return found


def _along(response: Response, wind: asce7.Wind, axis: int, parapet: float) -> tuple[WindAlong, Array]:
    masses, heights = response.masses[response.levels[0] :], np.diff(response.heights[response.levels], prepend=0.0)
    depth, breadth = (float(np.average([m.size(way) for m in masses], weights=heights)) for way in (axis, 1 - axis))
    frequency, leeward = IN_SERVICE**0.5 / response.periods[axis], asce7.leeward(depth, breadth)
    G = wind.gust_factor(frequency, float(response.heights[-1]), breadth, depth)
    faces = _faces(response, wind, axis, G, leeward, parapet)
    in_service = IN_SERVICE_WIND / IN_SERVICE * faces[None, :, 0, :3]
    moved = response.displacements(in_service, response.at_centres(axis))[0]
    ratios = response.edge_drifts(in_service, axis)[0] / response.lengths * response.frame.rigid
    least = bool((faces[:, 1, axis] > faces[:, 0, axis]).any())
    along = WindAlong(
        faces[:, 1, axis], moved, ratios, DRIFT_LIMIT, in_service, frequency, G, leeward, breadth, depth, least
    )
    return along, faces


def _name(x: float, y: float, e: float) -> str:
    """Such as "Wx", or "0.563(Wx − Wy + T)"."""
    terms = ["Wx"] * bool(x) + [("+ " if y > 0 else "− ") * bool(x) + "Wy"] * bool(y)
    terms += ["+ T" if e > 0 else "− T"] * bool(e)
    return f"{x or y:g}({' '.join(terms)})" if len(terms) > 1 else terms[0]


def wind_loading(response: Response, table: WindTable) -> WindLoading:
    wind = asce7.Wind(table.code, table.speed, table.exposure, table.Kzt)
    (x, on_x), (y, on_y) = (_along(response, wind, axis, table.parapet) for axis in AXES)
    cases, loads = [], []
    for share_x, share_y, e in asce7.LOAD_CASES:
        row = int(max(share_x, share_y) == 1)  # the least load is a case of its own, and has no torsion
        load = share_x * on_x[:, row, :3] + share_y * on_y[:, row, :3]
        load[:, 2] += e * (abs(share_x) * on_x[:, row, 3] + abs(share_y) * on_y[:, row, 3])
        cases.append(LateralCase(_name(share_x, share_y, e), "W", (share_x, share_y), e))
        loads.append(load)
    return WindLoading(tuple(cases), np.array(loads), wind, (x, y))
