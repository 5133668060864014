"""An earthquake on a building: its load cases with their accidental torsion, its drifts, and its redundancy."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from rcdraft.analysis.lateral import LateralCase
from rcdraft.building.lateral.frame.response import Response, from_above
from rcdraft.building.lateral.loading import Along, Loading
from rcdraft.building.lateral.seismic import regularity
from rcdraft.building.lateral.seismic.base_shear import BaseShear, Period, base_shear, period_of
from rcdraft.building.lateral.seismic.regularity import Irregularity
from rcdraft.cage.model import Array
from rcdraft.loads import asce7_seismic as asce7
from rcdraft.loads import ubc97
from rcdraft.loads.seismic_basis import SeismicBasis
from rcdraft.project.model.lateral import SeismicTable
from rcdraft.structure.concrete_walls import wall_groups
from rcdraft.structure.grid import AXES

_WAYS = (1, -1)
_OF_PLAN = {"torsion", "a re-entrant corner", "large openings", "a column on a beam"}
_OTHER_WAY, _HEAVY_COLUMN = 0.3, 0.2  # 12.5.3.1 and 12.5.4
_LEAST_AXIAL_STRENGTH = 0.65 * 0.8 * 0.85  # of f'c Ag, with no steel counted


@dataclass(frozen=True, eq=False)
class QuakeAlong(Along):
    """`Ax` amplifies the accidental torsion. `twist` is the drift of the worse edge over the mean, before that.

    `theta` is the stability coefficient. Drifts are at the edges if `at_edges`, and else at the centres of mass.
    """

    period: Period
    shear: BaseShear
    drift_shear: BaseShear
    Ax: Array
    twist: Array
    theta: Array
    at_edges: bool
    roof: float


@dataclass(frozen=True, eq=False)
class QuakeLoading(Loading):
    """`both_ways` tells whether each case has 30% of the force along the other axis."""

    table: SeismicTable
    basis: SeismicBasis
    along: tuple[QuakeAlong, QuakeAlong]
    irregularities: tuple[Irregularity, ...]
    both_ways: bool


def _loads(response: Response, axis: int, forces: Array, Ax: Array | float = 1.0) -> Array:
    """Two cases, with the accidental torsion anticlockwise and clockwise."""
    arms = asce7.ACCIDENTAL_ECCENTRICITY * Ax * np.array([mass.size(1 - axis) for mass in response.masses])
    lines = response.at_centres(axis)
    return np.array([forces[:, None] * (lines + way * np.outer(arms, (0, 0, 1))) for way in _WAYS])


def _amplifiers(response: Response, loads: Array, axis: int) -> Array:
    moved = response.displacements(loads, response.at_edges(axis))
    each = np.vectorize(asce7.torsion_amplifier)(np.abs(moved).max(axis=1), np.abs(moved.mean(axis=1)))
    return np.where(response.frame.rigid, each.max(axis=0), 1.0)


def _redundancy(
    response: Response, table: SeismicTable, axis: int, loads: Array, found: Sequence[Irregularity]
) -> float:
    if table.rho or not table.basis.is_severe:
        return table.rho or 1.0
    if table.zone:
        share, lowest = regularity.greatest_element_share(response, loads, axis), response.masses[response.levels[0]]
        area = lowest.area or lowest.size(0) * lowest.size(1)
        return round(ubc97.redundancy(share, area), 2) if share > 0 else 1.0
    is_regular = not any(one.kind in _OF_PLAN for one in found)
    all_round = (
        regularity.has_two_bays_all_round(response, loads[0, :, axis], way, table.basis.along[way].is_frame)
        for way in AXES
    )
    return 1.0 if is_regular and all(all_round) else 1.3


def _drift_limit(table: SeismicTable, basis: SeismicBasis, axis: int, T: float) -> float:
    if table.zone:
        return ubc97.drift_limit(T)
    system = basis.along[axis]
    return asce7.drift_limit(table.risk_category) / (system.rho if system.is_frame and basis.is_severe else 1.0)


def _along(
    response: Response, table: SeismicTable, basis: SeismicBasis, axis: int, period: Period, is_twisted: bool
) -> QuakeAlong:
    shear = base_shear(response, table, axis, period.T)
    plain, centres = _loads(response, axis, shear.forces), response.at_centres(axis)
    Ax = _amplifiers(response, plain, axis) if is_twisted else np.ones(len(response.floors))
    for_drift = base_shear(response, table, axis, period.found, for_drift=True)
    loads, at_edges = _loads(response, axis, for_drift.forces, Ax), is_twisted or bool(table.zone)
    at_centres = np.abs(response.drifts(loads, centres))
    theta = (
        (response.dead + response.live) * at_centres.mean(axis=0) / (from_above(for_drift.forces) * response.lengths)
    )
    inelastic = basis.along[axis].Cd / (1.0 if table.zone else basis.Ie)
    second_order = np.where(theta > asce7.NEGLIGIBLE_THETA, 1 / (1 - theta.clip(max=0.9)), 1.0)
    drifts = (response.edge_drifts(loads, axis) if at_edges else at_centres).max(axis=0) * inelastic * second_order
    moved = inelastic * np.abs(response.displacements(loads, centres)).max(axis=0)
    roof = inelastic * float(np.abs(response.displacements(loads, response.at_edges(axis))[..., -1]).max())
    rigid = response.frame.rigid
    return QuakeAlong(
        shear.forces, moved, drifts / response.lengths * rigid, _drift_limit(table, basis, axis, period.found), loads,
        period, shear, for_drift, Ax, regularity.twist_ratios(response, plain, axis), theta * rigid, at_edges, roof,
    )  # fmt: skip


def _acts_both_ways(response: Response, basis: SeismicBasis, loads: Array, is_twisted: bool) -> bool:
    """12.5.4: where walls meet, or the earthquake loads a column heavily. ASCE 7-22 and UBC-97 add torsion."""
    if is_twisted and basis.code != "ASCE 7-16":
        return True
    if not basis.is_severe:
        return False
    if any(len({leg.axis for leg in group.legs}) > 1 for group in wall_groups(response.floors[0])):
        return True
    skeleton, axial = response.skeleton, np.abs(response.solution.end_forces(loads)[:, :, 0, 2]).max(axis=1)
    for (level, node), bar in skeleton.columns.items():
        fc = response.project.materials(response.project.file.column[response.floors[level].columns[node]]).fc
        if axial[bar] >= _HEAVY_COLUMN * _LEAST_AXIAL_STRENGTH * fc * np.prod(
            skeleton.storeys[level].sized.columns[node]
        ):
            return True
    return False


def _cases(response: Response, along: Sequence[QuakeAlong], others: Sequence[float]) -> Loading:
    cases, loads = [], []
    for axis in AXES:
        own, across = along[axis], along[1 - axis].forces[:, None] * response.at_centres(1 - axis)
        for way, load in zip(_WAYS, _loads(response, axis, own.forces, own.Ax), strict=True):
            for other in others:
                beside = f" {'+' if other > 0 else '−'} {abs(other):g}E{'yx'[axis]}" if other else ""
                name = f"(E{'xy'[axis]} {'+' if way > 0 else '−'} T{beside})"
                direction = (other, 1.0) if axis else (1.0, other)
                cases.append(LateralCase(name, "E", direction, way * asce7.ACCIDENTAL_ECCENTRICITY))
                loads.append(load + other * across)
    return Loading(tuple(cases), np.array(loads))


def quake_loading(response: Response, table: SeismicTable) -> QuakeLoading:
    periods, basis = [period_of(response, table, axis) for axis in AXES], table.basis
    plain = np.array([_loads(response, a, base_shear(response, table, a, periods[a].T).forces) for a in AXES])
    found = regularity.irregularities(response, plain)
    x, y = (replace(basis.along[a], rho=_redundancy(response, table, a, plain[a], found)) for a in AXES)
    basis = replace(basis, along=(x, y))
    is_twisted = any(one.kind == "torsion" for one in found) and (basis.category >= "C" or bool(table.zone))
    along_x, along_y = (_along(response, table, basis, axis, periods[axis], is_twisted) for axis in AXES)
    both_ways = _acts_both_ways(response, basis, np.concatenate(plain), is_twisted)
    own = _cases(response, (along_x, along_y), (_OTHER_WAY, -_OTHER_WAY) if both_ways else (0.0,))
    return QuakeLoading(own.cases, own.loads, table, basis, (along_x, along_y), found, both_ways)
