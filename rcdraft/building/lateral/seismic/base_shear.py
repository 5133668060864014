"""An earthquake's force on each floor, by the code that the project names."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from rcdraft.building.lateral.frame.response import Response
from rcdraft.cage.model import Array
from rcdraft.loads import asce7_seismic as asce7
from rcdraft.loads import ubc97
from rcdraft.project.model.lateral import SeismicTable

WALLS_THAT_COUNT = 0.1  # of the base shear: with more on walls, the building is no pure frame


@dataclass(frozen=True)
class Period:
    """`Ta` is Ct times the height, in feet or metres, to the power `x`. `found` is analysed or given."""

    Ct: float
    x: float
    Ta: float
    cap: float
    found: float
    source: str

    @property
    def T(self) -> float:
        return min(self.found, self.cap * self.Ta)


@dataclass(frozen=True, eq=False)
class BaseShear:
    """Cs is the lesser of `short` and `long`, but at least `least`. `top` is UBC-97's Ft over V."""

    T: float
    short: float
    long: float
    least: float
    W: float
    k: float
    top: float
    shares: Array

    @property
    def Cs(self) -> float:
        return max(min(self.short, self.long), self.least)

    @property
    def forces(self) -> Array:
        return self.Cs * self.W * self.shares


def period_of(response: Response, table: SeismicTable, axis: int) -> Period:
    """What braces a building from outside, or is of masonry, has no stiffness that could be relied on for a period."""
    project, lowest = response.project, response.levels[0]
    on_masonry, on_walls = response.shares[:, axis, lowest]
    is_unknown, us = project.file.project.braced or on_masonry > WALLS_THAT_COUNT, project.units.system == "US"
    is_frame = table.basis.along[axis].is_frame and not is_unknown and on_walls <= WALLS_THAT_COUNT
    if table.zone:
        Ct, x, cap = ubc97.period_coefficient(is_frame, us), 0.75, ubc97.period_cap(table.zone)
    else:
        (Ct, x), cap = asce7.period_coefficients(is_frame, us), asce7.period_cap(table.accelerations[1])
    Ta, given = Ct * (response.floors[-1].z / project.units.long_unit[0]) ** x, table.period and table.period[-axis]
    if isinstance(given, float):
        return Period(Ct, x, Ta, cap, given, "given")
    if given or is_unknown:
        return Period(Ct, x, Ta, cap, Ta, "formula")
    return Period(Ct, x, Ta, cap, response.periods[axis], "analysed")


def base_shear(response: Response, table: SeismicTable, axis: int, T: float, for_drift: bool = False) -> BaseShear:
    (short, long), R, Ie = table.accelerations, table.basis.along[axis].R, table.basis.Ie
    if table.zone:
        least, k, top = ubc97.least_response(short, table.zone, table.Nv, R, Ie, for_drift), 1.0, ubc97.top_share(T)
        short, long = 2.5 * short * Ie / R, long * Ie / (R * T)
    else:
        least, k, top = asce7.least_response(short, table.S1 or 0.0, R, Ie, for_drift), asce7.height_exponent(T), 0.0
        short, long = short * Ie / R, asce7.greatest_response(long, T, table.TL, R, Ie)
    weights = [mass.weight for mass in response.masses]
    shares = (1 - top) * np.array(asce7.vertical_shares(weights, response.heights.tolist(), k))
    shares[-1] += top
    return BaseShear(T, short, long, least, sum(weights), k, top, shares)
