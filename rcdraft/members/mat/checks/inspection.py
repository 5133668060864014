"""A mat, checked on its cage."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import pairwise, product

import numpy as np

from rcdraft.aci318 import anchorage, flexure, placing, shear, slabs
from rcdraft.cage.model import Array, Cage
from rcdraft.checks import Check, Rule, worst_of_each
from rcdraft.members.common.fixing import LEAST_COVER
from rcdraft.members.common.verdict import Verdict
from rcdraft.members.footing.actions import soil
from rcdraft.members.footing.actions.pressure import own_pressure
from rcdraft.members.footing.checks import rules
from rcdraft.members.footing.checks.inspection import DOWELS, dowel_checks, fixing_of
from rcdraft.members.footing.checks.layers import moment_strength
from rcdraft.members.mat.actions.plate import MatActions
from rcdraft.members.mat.actions.punching import Punched, inner_face, punching, steel_under
from rcdraft.members.mat.actions.steel import LaidSteel, is_top_cast, needed_steel
from rcdraft.members.mat.checks.calculation import diagrams, steps
from rcdraft.members.mat.problem import LAYERS, Layer, Mat
from rcdraft.units import UNIT_WIDTH

Sections = dict[str, dict[str, float]]
_FLEXURE = Rule("flexure", "8.5.1.1", "strip_moment", "Mu is {demand}, and the design strength is {capacity}.")
_LAP = Rule("lap-length", "25.5.2.1", "length", "A class B lap is {demand}, and the bars lap by {capacity}.")


def place_of(layer: Layer) -> str:
    return f"{'xy'[layer[1]]} {layer[0]}"


def soil_checks(actions: MatActions) -> Iterator[Check]:
    footing, units = actions.mat.footing, actions.mat.problem.materials.units
    for one in actions.pressures:
        net = one.greatest - one.case.weight * own_pressure(footing)
        yield rules.SOIL.check(units, "mat", net, soil.net_allowable(footing))
        yield rules.UPLIFT.check(units, "mat", one.lifted, 1 - one.case.contact)
    yield from (rules.SLIDING.check(units, "mat", *pair) for pair in soil.sliding(footing))
    yield from (rules.HELD_DOWN.check(units, "mat", *pair) for pair in soil.pulling(footing))


def _strengths(mat: Mat, area: Array, d: float) -> Array:
    """phi Mn for each mm of width."""
    m = mat.problem.materials
    a = np.maximum(area, 1e-9) * m.fy / (0.85 * m.fc)
    return np.asarray(
        flexure.phi(m, flexure.CRUSHING_STRAIN * (d * flexure.beta1(m) / a - 1)) * area * m.fy * (d - a / 2)
    )


def _bending(actions: MatActions, steel: LaidSteel, found: Sections) -> Iterator[Check]:
    mat, m, axis, where = actions.mat, actions.mat.problem.materials, steel.layer[1], place_of(steel.layer)
    along, d, Mu = actions.bed.lines[axis], steel.depth, actions.moments[steel.layer]
    area = steel.area(along, actions.windows(axis))
    phiMn = _strengths(mat, area, d).clip(0)
    i, j = np.unravel_index((Mu / np.maximum(phiMn, 1.0)).round(6).argmax(), Mu.shape)
    x, y = (float(actions.bed.lines[a][index]) for a, index in enumerate((j, i) if axis else (i, j)))
    least, mesh = flexure.least_slab_ratio(m) * mat.h, sum(min(p.size.area for p in track) for track in steel.through)
    per_width: dict[str, Array | float] = {
        "Mu": Mu[i, j],
        "phiMn": phiMn[i, j],
        "As_provided": area[i, j],
        "As_min": least,
    }
    per_width["As_required"] = needed_steel(mat, Mu[i, j], d)
    found[where] = {key: UNIT_WIDTH * float(value) for key, value in per_width.items()} | {"d": d, "x": x, "y": y}
    yield _FLEXURE.check(m.units, where, found[where]["Mu"], found[where]["phiMn"])
    yield rules.STRAIN.check(m.units, where, flexure.least_beam_strain(m), moment_strength(m, area.max(), 1.0, d)[1])
    yield rules.LEAST.check(m.units, where, least * mat.size[1 - axis], mesh)
    yield rules.DEPTH.check(m.units, where, m.code.length(6, 150), d)


def _placing(steel: LaidSteel) -> Iterator[Check]:
    mat, m, where = steel.mat, steel.mat.problem.materials, place_of(steel.layer)
    widest = np.diff([track[0].across for track in steel.through] or [0.0]).max(initial=0.0)
    yield rules.WIDEST.check(
        m.units, where, widest or mat.size[1 - steel.layer[1]], slabs.bar_spacing(m.code, mat.h, 2)
    )
    for gap, size in sorted(set(steel.gaps()))[:1]:
        yield rules.CLEAR.check(m.units, where, placing.clear_spacing(m, size), gap)
    pairs = (pair for track in steel.tracks for pair in pairwise(track))
    laps = {(min(a.size, b.size), round(a.ends[1] - b.ends[0], 3)) for a, b in pairs if a.ends[1] > b.ends[0]}
    for size, lap in sorted(laps):
        yield _LAP.check(m.units, where, anchorage.tension_lap(m, size, is_top_cast(mat, steel.layer[0])), lap)


def _shear(actions: MatActions, laid: Mapping[Layer, LaidSteel], axis: int, found: Sections) -> Iterator[Check]:
    """22.5.5.1 counts the steel of the face that is in tension."""
    m, faces = actions.mat.problem.materials, [laid[layer] for layer in LAYERS[axis::2]]
    d, worst = min(face.depth for face in faces), list[dict[str, float]]()
    for ((low, high), along, _, by_face), face in product(actions.shears(axis, d), faces):
        Vu, area = by_face[face.layer[0]], face.area_in_strip(along, (low, high))
        vc = np.array([shear.vc_without_stirrups(m, one / d, 1.0) for one in area.tolist()])
        phiVc = shear.PHI_SHEAR * vc * (high - low) * d
        i = int((Vu / np.maximum(phiVc, 1.0)).argmax())
        values = {"Vu": Vu[i], "phiVc": phiVc[i], "b": high - low, "As": area[i] * (high - low), "d": d}
        values |= {"xy"[axis]: along[i], "yx"[axis]: (low + high) / 2}
        worst.append({key: float(value) for key, value in values.items()})
    if worst:
        found[where := f"{'xy'[axis]} shear"] = max(worst, key=lambda one: one["Vu"] / max(one["phiVc"], 1.0))
        yield rules.SHEAR.check(m.units, where, found[where]["Vu"], found[where]["phiVc"])


def _punching(mat: Mat, punched: Sequence[Punched]) -> Iterator[Check]:
    for one in punched:
        forces = (stress * one.bo * one.d for stress in (one.vu, one.phivc))
        yield rules.PUNCHING.check(mat.problem.materials.units, f"punching {one.name}", *forces)


def _under_columns(laid: Mapping[Layer, LaidSteel], punched: Sequence[Punched], found: Sections) -> Iterator[Check]:
    mat = laid[LAYERS[0]].mat
    for one in punched:
        where = f"punching {one.name}"
        found[where] = {"bo": one.bo, "d": one.d, "Vu": one.Vu, "vu": one.vu, "phivc": one.phivc}
        found[where] |= {"Msc_x": abs(one.moments[0]), "Msc_y": abs(one.moments[1])}
        found[where] |= {"x": sum(one.loaded[0]) / 2, "y": sum(one.loaded[1]) / 2}
        for axis in (0, 1):
            (low, high), needed = steel_under(mat, one, axis)
            if needed:
                there = laid["bottom", axis].area(np.array([inner_face(mat, one, axis)]), np.array([[low, high]]))
                yield rules.UNDER_COLUMN.check(mat.problem.materials.units, where, needed, there[0, 0] * (high - low))


def _joints(mat: Mat, cage: Cage) -> Iterator[Check]:
    for number, one in enumerate(one for one in mat.problem.bearers if one.column):
        yield from (replace(check, where=f"{DOWELS} {one.name}") for check in dowel_checks(mat.footing, number, cage))


def _measured(actions: MatActions, cage: Cage) -> tuple[list[Check], Sections, list[Punched]]:
    mat, p, found = actions.mat, actions.mat.problem, Sections()
    laid = {layer: LaidSteel(mat, cage.bars, layer) for layer in LAYERS}
    d = sum(laid[layer].depth for layer in LAYERS[:2]) / 2
    punched = list(punching(actions, d))
    checks = [
        *soil_checks(actions),
        *(check for steel in laid.values() for check in (*_bending(actions, steel, found), *_placing(steel))),
        *(check for axis in (0, 1) for check in _shear(actions, laid, axis, found)),
        *_punching(mat, punched),
        *_under_columns(laid, punched, found),
        LEAST_COVER.check(p.materials.units, "mat", placing.ground_cover(p.materials.code), p.cover),
        *_joints(mat, cage),
    ]
    found["mat"] = {
        "Bx": mat.size[0], "By": mat.size[1], "h": mat.h, "d": d, "q_net": soil.net_allowable(mat.footing),
        "q": actions.greatest_pressure - own_pressure(mat.footing), "subgrade": p.subgrade,
    }  # fmt: skip
    return checks, found, punched


def strength_of(actions: MatActions, cage: Cage) -> Verdict:
    """Without cover, clashes and the working, which cost more. `sections["mat"]` holds the member's values."""
    checks, found, _ = _measured(actions, cage)
    return Verdict(worst_of_each(checks), found)


def verify_mat(actions: MatActions, cage: Cage, column_cover: float) -> Verdict:
    checks, found, punched = _measured(actions, cage)
    checks += fixing_of(actions.mat.problem, [actions.mat.footing], cage, column_cover)
    working = tuple(steps(actions, found, punched)), tuple(diagrams(actions, punched))
    return Verdict(worst_of_each(checks), found, *working)
