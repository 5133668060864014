"""The search for a mat that passes: the thinnest, with the least projection that suits the soil."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import chain

from rcdraft.aci318 import anchorage, flexure, shear
from rcdraft.cage.model import Cage
from rcdraft.checks import Check, advised, excess
from rcdraft.members.common.verdict import Verdict
from rcdraft.members.footing.actions.pressure import own_pressure
from rcdraft.members.footing.checks.inspection import footing_weight_check
from rcdraft.members.footing.problem.footing import THICKEST
from rcdraft.members.footing.solve.search import Dowels, curable, faults
from rcdraft.members.mat.actions.plate import MatActions
from rcdraft.members.mat.actions.punching import Punched, punching
from rcdraft.members.mat.actions.steel import LaidSteel
from rcdraft.members.mat.checks.inspection import soil_checks, strength_of, verify_mat
from rcdraft.members.mat.design import meshes, zones_for
from rcdraft.members.mat.detailing import ADDED, MESH, Detailer, Upright
from rcdraft.members.mat.problem import LAYERS, Mat, MatProblem
from rcdraft.rebar import Spaced
from rcdraft.report import Member
from rcdraft.schedule.marks import marked
from rcdraft.units import round_up

LONGEST_PROJECTION = 2500.0
_SPARES = 1.05, 1.3, 1.8  # times what the mesh lacks
_MESHES_TRIED = 4
_HEAVY_MESH = 2.2  # times the least steel: with a bar added in each gap
_ZONE_COST = 0.015  # as a share of the steel
_WORTH_A_STEP = 0.03  # of the soil's excess, that a step in thickness must take away
_MENDED_BY_STEEL = "flexure", "punching-steel", "shear"


@dataclass(frozen=True, eq=False)
class SolvedMat:
    actions: MatActions
    cage: Cage
    verdict: Verdict

    @property
    def mat(self) -> Mat:
        return self.actions.mat


def _thicknesses(p: MatProblem) -> list[float]:
    """In longer steps as they grow."""
    if p.thickness:
        return [p.thickness]
    length, found = p.materials.code.length, [min(p.depth, max(p.for_starters, p.materials.code.length(16, 400)))]
    while (h := found[-1] + (length(2, 50) if found[-1] < length(31, 790) else length(4, 100))) <= min(
        p.depth, THICKEST
    ) + 1e-6:
        found.append(h)
    return found


def _soil_excess(actions: MatActions) -> float:
    """By how much the gross pressure is over; a base that lifts too far counts as well."""
    lifts = max(one.lifted - (1 - one.case.contact) for one in actions.pressures)
    return max(0.0, actions.greatest_pressure / actions.mat.problem.bearing - 1) + max(0.0, lifts)


def _planned(p: MatProblem, h: float, dowels: Sequence[Dowels], before: float) -> MatActions:
    """With the least projection that suits the soil, or comes nearest to it. A thinner mat had that `before`."""
    if p.projection is not None:
        return MatActions(Mat(p, h, p.projection))
    code, tried = p.materials.code, list[MatActions]()
    feet: Iterator[float] = (anchorage.hook_height(code, bars.size, 90) for one in dowels for bars in one.bars)
    feet = chain(feet, (anchorage.hook_height(code, bars.size, 90) for bars in p.starters))
    step, load = code.length(6, 150), max(case.P for case in p.service)
    first = round_up(max([code.length(12, 300), *feet]), code.length(2, 50))
    mats = [Mat(p, h, first + step * n) for n in range(int((LONGEST_PROJECTION - first) / step) + 1)]
    mats = sorted({mat.plan: mat for mat in reversed(mats)}.values(), key=lambda mat: mat.projection)
    # Under one wall it could be too narrow for the U-bars of its edges to lap.
    mats = [mat for mat in mats if min(mat.size) >= code.length(60, 1500)] or mats
    is_whole = not any(one.may_leave for one in p.bearers)
    roomy = [mat for mat in mats if not is_whole or load / mat.footing.area + own_pressure(mat.footing) <= p.bearing]
    roomy = roomy or mats[len(mats) // 2 :]
    for mat in [mat for mat in roomy if mat.projection >= before - 2 * step] or roomy[-1:]:
        tried.append(MatActions(mat))
        if not _soil_excess(tried[-1]) or (tried[1:] and _soil_excess(tried[-1]) > _soil_excess(tried[-2]) - 1e-3):
            break
    return min(tried, key=_soil_excess)


def _detailers(
    actions: MatActions, dowels: Sequence[Upright], mesh: Spaced, punched: Sequence[Punched]
) -> Iterator[Detailer]:
    """With ever more to spare in the added bars."""
    bare = Detailer(actions, dowels, mesh)
    laid = [LaidSteel(actions.mat, bare.layers, layer) for layer in LAYERS]
    for spare in _SPARES:
        zones = [zone for steel in laid for zone in zones_for(actions, steel, punched, mesh.spacing, spare)]
        yield replace(bare, zones=zones)


def _cost(detailer: Detailer) -> float:
    return sum(bars.mass for bars in detailer.layers) * (1 + _ZONE_COST * len(detailer.zones))


def _reinforced(actions: MatActions, dowels: Sequence[Dowels], may_thicken: bool) -> SolvedMat:
    """With the cheapest bars that pass, or the nearest to it. Cover and clashes wait until all else passes."""
    mat, cover = actions.mat, min((one.cover for one in dowels), default=actions.mat.problem.cover)
    upright = [
        Upright(one.under(mat.footing, column), one.measured_from is None)
        for one, column in zip(dowels, mat.footing.columns, strict=True)
    ]
    offered = meshes(mat)[: _MESHES_TRIED if may_thicken else None]
    punched = list(punching(actions, mat.h - mat.problem.cover - 1.5 * offered[0].size.diameter))
    offers = [(next(more := _detailers(actions, upright, mesh, punched)), more) for mesh in offered]
    tried = []
    for first, more in sorted(offers, key=lambda offer: _cost(offer[0])):
        for detailer in chain([first], more):
            verdict = strength_of(actions, cage := detailer.cage())
            if not curable(verdict):
                verdict = verify_mat(actions, cage, cover)
            tried.append(SolvedMat(actions, cage, verdict))
            if not (failures := curable(verdict)):
                return tried[-1]
            if any(check.id not in _MENDED_BY_STEEL for check in failures):
                break
        if any(_needs_depth(check, may_thicken) for check in failures):
            break
    return min(tried, key=lambda one: excess(curable(one.verdict)))


def _needs_depth(check: Check, may_thicken: bool) -> bool:
    """Where added bars have not made good the strength in shear, another mesh seldom would."""
    is_sheared = check.id == "shear" and check.ratio > (1.03 if may_thicken else 1.25)
    return is_sheared or check.id in ("punching", "dowel-embedment", "dowel-hook")


def _shear_ratio(actions: MatActions) -> float:
    """A quick test of shear and punching, with a depth greater than any bars could have, and a heavy mesh."""
    mat, m = actions.mat, actions.mat.problem.materials
    d = max(1.0, mat.h - mat.problem.cover - 15)
    vc = shear.PHI_SHEAR * shear.vc_without_stirrups(m, _HEAVY_MESH * flexure.least_slab_ratio(m) * mat.h / d, 1.0)
    one_way = (
        Vu.max() / ((high - low) * d * vc) for axis in (0, 1) for (low, high), _, Vu, _ in actions.shears(axis, d)
    )
    return float(max([0.0, *one_way, *(one.vu / one.phivc for one in punching(actions, d))]))


def _searched(p: MatProblem, dowels: Sequence[Dowels]) -> SolvedMat:
    """A stiffer mat spreads its load better, so one that only the soil fails is made thicker too."""
    thicknesses, strong, missed, least, projection = _thicknesses(p), None, 0.0, 0.0, 0.0
    for h in thicknesses:
        if h < least and h != thicknesses[-1]:
            continue
        actions, is_last = _planned(p, h, dowels, projection), h == thicknesses[-1]
        projection, miss = actions.mat.projection, _soil_excess(actions)
        if strong and miss:
            if miss > (1 - _WORTH_A_STEP) * missed:
                break
            missed = miss
        elif not is_last and (ratio := _shear_ratio(actions)) > 1:
            least = p.cover + (h - p.cover) * math.sqrt(ratio)  # no strength grows faster than d²
        else:
            solved = _reinforced(actions, dowels, not is_last)
            if not faults(solved.verdict):
                return solved
            if not (strong or curable(solved.verdict)):
                strong, missed = solved, miss
    return strong or solved


def solve_mat(p: MatProblem, dowels: Sequence[Dowels]) -> SolvedMat:
    """`dowels` are those of each column. The cage is marked."""
    solved = _searched(p, dowels)
    cage = marked(solved.cage, p.name)
    if solved.verdict.steps:
        return replace(solved, cage=cage)
    return SolvedMat(
        solved.actions, cage, verify_mat(solved.actions, cage, min((one.cover for one in dowels), default=p.cover))
    )


def _mesh_text(solved: SolvedMat) -> str:
    mesh = next(bars for bars in solved.cage.bars if bars.rules[0] == MESH)
    words = f"{mesh.size} @ {solved.mat.problem.materials.units.size(mesh.spacing or 0.0)} top and bottom, both ways"
    return words + ", with added bars" * any(bars.rules[0] == ADDED for bars in solved.cage.bars)


def _size_text(mat: Mat) -> str:
    units = mat.problem.materials.units
    return f"{units.length(mat.size[0])} x {units.length(mat.size[1])} x {units.size(mat.h)}"


def _remedy(solved: SolvedMat, dowels: Sequence[Dowels]) -> str:
    """What was designed in full, and passed."""
    p = solved.mat.problem
    given = [key for key in ("bottom", "bar", "thickness", "projection") if getattr(p, key) not in (None, ())]
    if given:
        free = _searched(replace(p, bottom=(), bar=None, thickness=None, projection=None), dowels)
        if not faults(free.verdict):
            return (
                f"In place of the given {' and '.join(given)}, {_size_text(free.mat)} with {_mesh_text(free)} passes."
            )
    if not all(check.ok for check in soil_checks(solved.actions)):
        return "No mat in the room that it has suits this soil: a lighter building, better ground or piles are needed."
    return "No mat as thick as the soil's depth passes: found it deeper, or give larger columns or stronger concrete."


def mat_member(solved: SolvedMat, dowels: Sequence[Dowels]) -> Member:
    verdict, p, sections = solved.verdict, solved.mat.problem, dict(solved.verdict.sections)
    checks = advised(verdict.checks, faults(verdict), _remedy(solved, dowels) if faults(verdict) else "")
    values = {"type": "mat", **sections.pop("mat")}
    return Member(
        p.name, p.name, "footing", _size_text(solved.mat), _mesh_text(solved), solved.cage, values, sections,
        (*checks, footing_weight_check(solved.mat.footing, solved.cage)),
        steps=verdict.steps, diagrams=verdict.diagrams, yield_strengths=(p.materials.fy, p.materials.fyt),
    )  # fmt: skip
