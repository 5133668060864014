"""A footing's bars in bending and one-way shear."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from rcdraft.aci318 import flexure, placing, shear, slabs
from rcdraft.aci318 import footing as clauses
from rcdraft.cage.model import Cage, Role
from rcdraft.checks import Check
from rcdraft.members.footing.actions import sections
from rcdraft.members.footing.actions.punching import bars_within, steel_under_columns
from rcdraft.members.footing.checks import rules
from rcdraft.members.footing.checks.layers import Layer, moment_strength, weakest
from rcdraft.members.footing.problem.footing import Footing

Sections = dict[str, dict[str, float]]


def layer_of(footing: Footing, cage: Cage, role: Role, axis: int) -> Layer | None:
    p = footing.problem
    return Layer.of(p.materials, cage, role, axis, p.cover, footing.edges[1 - axis], footing.bottom)


def depth(footing: Footing, layer: Layer) -> float:
    return max(1.0, layer.z - footing.bottom if layer.sets[0].role == "top" else footing.top - layer.z)


def place(footing: Footing, axis: int, is_top: bool) -> str:
    """The name of a section."""
    return "xy"[axis] + (" top" if is_top else " bottom" if axis == footing.row else "")


def _strength(footing: Footing, layer: Layer, is_top: bool, found: Sections) -> Iterator[Check]:
    m, axis, As = footing.problem.materials, layer.axis, layer.area
    where, width, d, cuts = (
        place(footing, axis, is_top),
        footing.size[1 - axis],
        depth(footing, layer),
        sections.cuts(footing, axis),
    )
    moments, x = [cut.hogging if is_top else cut.sagging for cut in cuts], np.array([cut.at for cut in cuts])
    # At the root of an overhang, the bottom bars' development is a check of its own.
    is_root = [cut.outer and not is_top for cut in cuts]
    areas = (
        [As] * len(cuts)
        if all(is_root) and len(layer.rows) == 1
        else np.where(is_root, layer.developed(x, True), layer.developed(x)).tolist()
    )
    if is_top:
        plain = sections.plain_strength(footing, axis) * (not sections.twisting(footing))
        moments = [
            0.0 if area < As and cut.outer and plain >= M else M
            for M, area, cut in zip(moments, areas, cuts, strict=True)
        ]
    index, strength = weakest(m, moments, areas, width, d)
    (Vu, at), (phiMn, strain) = sections.shears(footing, axis, d)[is_top], moment_strength(m, As, width, d)
    found[where] = values = {
        "Mu": max(moments), "d": d, "As_provided": As, "Vu": Vu, "phiMn": phiMn,
        "As_required": flexure.required_steel(m, flexure.CompressionZone(width), d, max(moments)),
        "As_min": flexure.least_slab_ratio(m) * width * footing.h,
        "phiVc": shear.PHI_SHEAR * shear.vc_without_stirrups(m, As / (width * d), 1.0) * width * d,
    }  # fmt: skip
    is_along_row = axis == footing.row
    yield rules.FLEXURE.check(m.units, where, moments[index], strength, cuts[index].at if is_along_row else None)
    yield rules.STRAIN.check(m.units, where, flexure.least_beam_strain(m), strain)
    yield rules.SHEAR.check(m.units, where, Vu, values["phiVc"], at if is_along_row else None)
    yield rules.LEAST.check(m.units, where, values["As_min"], As)


def _spacing(footing: Footing, layer: Layer, where: str, thicknesses: int) -> Iterator[Check]:
    m, (closest, widest) = footing.problem.materials, layer.pitches
    yield rules.WIDEST.check(m.units, where, widest, slabs.bar_spacing(m.code, footing.h, thicknesses))
    yield rules.CLEAR.check(m.units, where, placing.clear_spacing(m, layer.size), closest - layer.size.diameter)


def _bands(footing: Footing, layer: Layer, mean_d: float, found: Sections) -> Iterator[Check]:
    m, axis, d, (places, *_) = footing.problem.materials, layer.axis, depth(footing, layer), layer.rows
    for number, (start, end, Mu) in enumerate(sections.bands(footing, axis, mean_d), 1):
        As = layer.size.area * int(((places >= start) & (places <= end)).sum())
        found[where := f"{'xy'[axis]} band {number}"] = {
            "b": end - start, "Mu": Mu, "d": d, "As_provided": As, "phiMn": moment_strength(m, As, end - start, d)[0],
            "As_required": flexure.required_steel(m, flexure.CompressionZone(end - start), d, Mu),
        }  # fmt: skip
        yield rules.FLEXURE.check(m.units, where, Mu, found[where]["phiMn"], (start + end) / 2)
    where, width, length = place(footing, axis, False), footing.size[1 - axis], footing.size[axis]
    if width > length + 1 and footing.row is None and not footing.is_strapped(1 - axis):
        (low, high), column = footing.edges[1 - axis], footing.columns[0].at[1 - axis]
        middle = min(max(column, low + length / 2), high - length / 2)
        in_band = layer.size.area * int((np.abs(places - middle) <= length / 2).sum())
        yield rules.BAND.check(m.units, where, clauses.band_share(width, length) * found[where]["As_required"], in_band)


def bottom_checks(footing: Footing, layer: Layer, mean_d: float, found: Sections) -> Iterator[Check]:
    """The values at its sections are added to `found`."""
    units, axis, where = footing.problem.materials.units, layer.axis, place(footing, layer.axis, False)
    yield from _strength(footing, layer, False, found)
    yield from _spacing(footing, layer, where, 2)
    hooked = any(bars.bends for bars in layer.sets)
    for face in sections.anchored_faces(footing, axis):
        reach = min(face - layer.ends[0], layer.ends[1] - face) + hooked * layer.size.radius
        yield rules.DEVELOPMENT.check(units, where, layer.length_needed(hooked), reach)
    found[where]["As_min_punching"] = 0.0
    for _, stretch, needed in steel_under_columns(footing, axis, mean_d):
        found[where]["As_min_punching"] = max(needed, found[where]["As_min_punching"])
        count = min(bars_within(row, footing.edges[1 - axis], stretch) for row in layer.rows)
        yield rules.UNDER_COLUMN.check(units, where, needed, count * layer.size.area)
    yield from _bands(footing, layer, mean_d, found)


def top_checks(footing: Footing, cage: Cage, axis: int, found: Sections) -> Iterator[Check]:
    """Bars across the main ones only hold them. Without any, only a lone footing may count on plain concrete."""
    where, hogging = place(footing, axis, True), max(cut.hogging for cut in sections.cuts(footing, axis))
    is_main = axis == footing.row or hogging > 0
    if layer := layer_of(footing, cage, "top", axis):
        yield from _strength(footing, layer, True, found) if is_main else ()
        yield from _spacing(footing, layer, where, 2 if is_main else 5)
    elif hogging > 0:
        plain = 0.0 if sections.needs_top_bars(footing) else sections.plain_strength(footing, axis)
        yield rules.NO_TOP_BARS.check(footing.problem.materials.units, where, hogging, plain)
