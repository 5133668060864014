"""The checks of a floor's slabs, measured on their cage. The level is at z = 0."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import product

import numpy as np

from rcdraft.aci318 import anchorage, deflection, flexure, slabs
from rcdraft.analysis.actions import Actions
from rcdraft.analysis.plate.results import Deflection
from rcdraft.cage.layers import axis_of, extent_of, level_of, positions_of, swapped, swapped_solid
from rcdraft.cage.model import BarSet, Cage
from rcdraft.checks import Check, Rule
from rcdraft.members.common.verdict import Verdict
from rcdraft.members.flexural.checks.deflection import LIVE, CrackedSection, long_term_rule
from rcdraft.members.slab.checks.cross_bars import SHRINKAGE, SHRINKAGE_SPACING
from rcdraft.members.slab.checks.inspection import verify_strip
from rcdraft.members.slab.problem.strip import Strip
from rcdraft.structure.band import Band, Corner
from rcdraft.structure.grid import AXES
from rcdraft.structure.line import FACES, Face, inward
from rcdraft.units import UNIT_WIDTH

THICKNESS = Rule(
    "least-thickness", "8.3.1.2", "length",
    "Unless deflection is computed the slab must be {demand} thick, and it is {capacity}.",
    'Make it that thick, or write analysis = "plate" to have deflection computed.',
)  # fmt: skip
_CORNER = Rule(
    "corner-steel", "8.7.3.1", "strip_moment",
    "Each face of an outer corner must resist {demand} both ways, and the weakest bars there give {capacity}.",
    "Use closer bars, or make the slab thicker.",
)  # fmt: skip
_CARRY_OVER = Rule(
    "carry-over", "25.5.2.1", "length",
    "Between ribs and solid slab, top bars must run {demand} past the support to lap, and they run {capacity}.",
    "Run them further, or use smaller bars.",
)  # fmt: skip
_CHECKS_AT_SUPPORTS = ("integrity", "bars-into-support", "positive-development", "anchorage")
_NOT_MAIN = ("supporting", "stirrup", "distribution", "trimmer")
_TWO_WAY_CLAUSES = {
    "7.5.1.1": "8.5.1.1", "7.6.1.1": "8.6.1.1", "7.7.2": "8.7.2.2", "7.3.3.1": "8.3.3.1",
}  # fmt: skip


def in_band_frame(band: Band, strip: Strip, cage: Cage) -> Cage:
    """Shrinkage bars that run along a band are its bottom bars."""
    along = (replace(b, role="bottom") if b.role == "shrinkage" and axis_of(b) == band.axis else b for b in cage.bars)
    return Cage(
        tuple(swapped_solid(solid, band.axis, -strip.soffit) for solid in cage.solids),
        tuple(swapped(bars, band.axis, -strip.soffit) for bars in along),
    )


def _shrinkage_checks(band: Band, strip: Strip, cage: Cage, verdict: Verdict) -> Iterator[Check]:
    m = strip.materials
    for span in (span for span, idle in zip(band.line.spans, band.idle, strict=True) if idle):
        yield SHRINKAGE.check(m.units, span.name, strip.shrinkage_steel, verdict.sections[span.name]["As_provided"])
        for bars in cage.with_role("bottom"):
            if bars.count > 1 and extent_of(bars)[0] < span.middle < extent_of(bars)[1]:
                spacing = float(np.median(np.diff(np.sort(positions_of(bars)))))
                yield SHRINKAGE_SPACING.check(m.units, span.name, spacing, slabs.shrinkage_spacing(m.code, strip.h))


def _carry_over_checks(band: Band, strip: Strip, cage: Cage) -> Iterator[Check]:
    """A class B lap, and half the ribs' spacing for bars that lie between them; or else most of a shorter panel."""
    m = strip.materials
    for side, onward in enumerate(band.onward):
        if not onward:
            continue
        support, top_cast = band.line.supports[-side], anchorage.is_top_cast(m.code, onward.depth - strip.cover)
        near = band.line.spans[-side].faces[side]
        over = [bars for bars in cage.with_role("top") if extent_of(bars)[0] < near < extent_of(bars)[1]]
        for bars in over:
            needed = min(anchorage.tension_lap(m, bars.size, top_cast) + onward.pitch / 2, 0.75 * onward.clear)
            reach = inward(side) * (support.face(side) - extent_of(bars)[side])
            yield _CARRY_OVER.check(m.units, support.name, needed, max(0.0, reach))


def _is_at_a_free_edge(strip: Strip, check: Check) -> bool:
    """7.7.3.3: a bar that runs to a free edge, less what rounding takes from its length, is not cut off."""
    near = strip.cover + strip.problem.practice.rounding.bar_length / 2 + 1
    edges = (support.x for support in strip.line.supports if not support.width and strip.line.is_end(support))
    cut_off = check.id.startswith("cutoff") or check.id in ("continuing-bars", "top-past-inflection")
    return cut_off and check.x is not None and any(abs(check.x - x) <= near for x in edges)


def verify_band(band: Band, strip: Strip, actions: Actions, cage: Cage) -> Verdict:
    """One slab's part of a band, with the bars that lie in it. A support that carries no span anchors none."""
    local = in_band_frame(band, strip, cage)
    verdict = verify_strip(strip, actions, local, alone=False)
    spanning = (span for span, idle in zip(band.line.spans, band.idle, strict=True) if not idle)
    carrying = {support.name for span in spanning for support in span.supports if support and support.width}
    bare = {support.name for support in band.line.supports} - carrying
    checks = [check for check in verdict.checks if check.id not in _CHECKS_AT_SUPPORTS or check.where not in bare]
    checks = [check for check in checks if not _is_at_a_free_edge(strip, check)]
    if strip.options.spacing_limit < 3:
        checks = [replace(check, clause=_TWO_WAY_CLAUSES.get(check.clause, check.clause)) for check in checks]
    return replace(
        verdict,
        checks=(*checks, *_shrinkage_checks(band, strip, local, verdict), *_carry_over_checks(band, strip, local)),
    )


def _steel_in(
    sets: Sequence[BarSet], strip: Strip, face: Face, axis: int, along: Sequence[float], across: Sequence[float]
) -> list[tuple[float, float]]:
    """The area in 1000 mm, and the depth, of each set that runs the whole of `along`."""
    found = []
    for bars in (bars for bars in sets if bars.role not in _NOT_MAIN and axis_of(bars) == axis):
        (low, high), level, positions = extent_of(bars), level_of(bars) - strip.soffit, positions_of(bars)
        count = int(((positions >= across[0]) & (positions <= across[1])).sum())
        if count and low <= along[0] + 1e-6 and along[1] <= high + 1e-6 and (level > strip.h / 2) == (face == "top"):
            area = count * bars.size.area * UNIT_WIDTH / (across[1] - across[0])
            found.append((area, level if face == "top" else strip.h - level))
    return found


def corner_check(corner: Corner, where: str, strip: Strip, Mu: float, sets: Sequence[BarSet]) -> Check:
    strengths = []
    for face, axis in product(FACES, AXES):
        steel = _steel_in(sets, strip, face, axis, corner.square[axis], corner.square[1 - axis])
        areas, depths = [area for area, _ in steel], [depth for _, depth in steel]
        strengths.append(
            float(flexure.strength(strip.materials, strip.zone(face), areas, depths).phiMn) if steel else 0
        )
    return _CORNER.check(strip.materials.units, where, Mu, min(strengths))


def plate_deflection_checks(
    where: str, strip: Strip, found: Deflection, faces: Sequence[Sequence[float]], span: tuple[int, float],
    root: int | None, sets: Sequence[BarSet], under_masonry: bool,
) -> Iterator[Check]:  # fmt: skip
    """The elastic deflection times Ig / Ie of the bars that span: at a cantilever's `root`, or where it sinks most."""
    m, (axis, length) = strip.materials, span
    face: Face = "bottom" if root is None else "top"
    x = found.place[axis] if root is None else faces[axis][root]
    x = float(np.clip(x, faces[axis][0] + 3 * strip.cover, faces[axis][1] - 3 * strip.cover))
    steel = _steel_in(sets, strip, face, axis, (x, x), faces[1 - axis])
    section = CrackedSection(face, x, strip.zone(face), strip.h, steel, ())
    dead, live = (found.sagging if root is None else found.hogging)[axis]
    unloaded, loaded = (section.gross()[0] / max(1.0, section.effective_inertia(m, Ma)) for Ma in (dead, dead + live))
    by_live = max((found.dead + found.live) * loaded - found.dead * unloaded, found.live * loaded)
    creep = deflection.long_term_factor(0.0) * (found.dead + strip.line.spans[0].sustained * found.live) * loaded
    lasting, limit = long_term_rule(strip.options.deflection_limit, under_masonry)
    yield LIVE.check(m.units, where, by_live, length / deflection.LIVE_LOAD_LIMIT)
    yield lasting.check(m.units, where, by_live + creep, length / limit)
