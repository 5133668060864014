"""An isolated footing, checked on its cage."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from rcdraft.aci318 import anchorage, flexure, placing, shear, slabs
from rcdraft.aci318 import footing as clauses
from rcdraft.cage.model import BarSet, Cage
from rcdraft.checks import Check, Rule, worst_of_each
from rcdraft.members.common.fixing import LEAST_COVER, fixing_checks
from rcdraft.members.common.verdict import Verdict
from rcdraft.members.common.weight import weight_check
from rcdraft.members.footing import actions as forces
from rcdraft.members.footing.actions import net_allowable
from rcdraft.members.footing.checks.calculation import diagrams, steps
from rcdraft.members.footing.problem import Footing
from rcdraft.members.vertical.steel import least_pitch, uprights

DOWELS = "dowels"  # the place of the checks on them
# These rules have no remedies of their own: one is found by designing the footing again.
_STRENGTH = "is {demand}, and the design strength is {capacity}."
SOIL = Rule(
    "soil-pressure", "13.3.1.1", "pressure", "The service pressure is {demand}, and the net allowable is {capacity}."
)
UPLIFT = Rule(
    "uplift", "13.3.1.1", "number", "The load's eccentricity is {demand} times the kern's, and may be {capacity}."
)
_DEPTH = Rule("least-depth", "13.3.1.2", "length", "The effective depth must be {demand}, and is {capacity}.")
_PUNCHING = Rule("punching", "22.6.5.2", "force", f"Punching, with moment transfer, {_STRENGTH}")
_SHEAR = Rule("shear", "22.5.5.1", "force", f"Vu {_STRENGTH}")
_FLEXURE = Rule("flexure", "13.2.7.1", "moment", f"Mu {_STRENGTH}")
_STRAIN = Rule("ductility", "8.3.3.1", "number", "The bars' strain must reach {demand}, and reaches {capacity}.")
_LEAST = Rule("least-steel", "8.6.1.1", "area", "The least steel is {demand}, and there is {capacity}.")
_UNDER_COLUMN = Rule(
    "punching-steel", "8.6.1.2", "area", "Punching needs {demand} within 1.5h of the column, and there is {capacity}."
)
_BAND = Rule("central-band", "13.3.3.3", "area", "The central band needs {demand}, and has {capacity}.")
_WIDEST = Rule("bar-spacing", "8.7.2.2", "length", "Bars are {demand} apart, and may be {capacity}.")
_CLEAR = Rule("clear-spacing", "25.2.1", "length", "Bars need {demand} between them, and have {capacity}.")
_DEVELOPMENT = Rule(
    "development", "13.2.8", "length", "The bars need {demand} beyond the column's face, and have {capacity}."
)
_DOWELS = Rule(
    "dowel-area", "16.3.4.1", "area",
    "Bearing and the least steel need {demand} of dowels, and there is {capacity}.",
    "There is one for each of the column's bars.",
)  # fmt: skip
_PUSH = Rule("dowel-embedment", "25.4.9.1", "length", "Dowels need {demand} above their bends, and have {capacity}.")
_PULL = Rule("dowel-hook", "25.4.3.1", "length", "Dowels' hooks need a depth of {demand}, and have {capacity}.")


def _depth(footing: Footing, bars: BarSet) -> float:
    return max(1.0, footing.top - float(bars.line[:, 2].min()))


def _one_way(footing: Footing, axis: int, bars: BarSet, mean_d: float) -> tuple[dict[str, float], list[Check]]:
    p, where, size = footing.problem, "xy"[axis], bars.size
    m, units, width, length = p.materials, p.materials.units, footing.size[1 - axis], footing.size[axis]
    d, As = _depth(footing, bars), bars.count * size.area
    across = np.sort(bars.copies()[:, 0, 1 - axis])
    gaps, zone = np.diff(across), flexure.CompressionZone(width)
    Mu, Vu = forces.cantilever(footing, axis, 0)[1], forces.cantilever(footing, axis, d)[0]
    a = As * m.fy / (0.85 * m.fc * width)
    strain = flexure.CRUSHING_STRAIN * (d * flexure.beta1(m) / a - 1)
    values = {
        "Mu": Mu, "d": d, "As_required": flexure.required_steel(m, zone, d, Mu), "As_provided": As,
        "As_min": flexure.least_slab_ratio(m) * width * footing.h, "Vu": Vu,
        "phiMn": float(flexure.phi(m, strain)) * As * m.fy * (d - a / 2),
        "phiVc": shear.PHI_SHEAR * shear.vc_without_stirrups(m, As / (width * d), 1.0) * width * d,
    }  # fmt: skip
    reach = float(min(bars.line[:, axis].max(), -bars.line[:, axis].min())) - footing.loaded[axis] / 2
    needed = anchorage.at_least_minimum(
        m.code, anchorage.least_ld(m, size, False, p.cover, float(gaps.min()) - size.diameter, False)
    )
    if bars.bends:
        side_cover = width / 2 - float(np.abs(across).max()) - size.radius
        needed, reach = min(needed, anchorage.ldh(m, size, float(gaps.min()), side_cover)), reach + size.radius
    checks = [
        _FLEXURE.check(units, where, Mu, values["phiMn"]),
        _STRAIN.check(units, where, flexure.least_beam_strain(m), strain),
        _SHEAR.check(units, where, Vu, values["phiVc"]),
        _LEAST.check(units, where, values["As_min"], As),
        _WIDEST.check(units, where, gaps.max(), slabs.bar_spacing(m.code, footing.h, 2)),
        _CLEAR.check(units, where, placing.clear_spacing(m, size), gaps.min() - size.diameter),
        _DEVELOPMENT.check(units, where, needed, reach),
    ]
    bslab, values["As_min_punching"] = forces.steel_under_column(footing, axis, mean_d)
    if values["As_min_punching"]:
        in_bslab = size.area * forces.bars_within(across, width, bslab)
        checks.append(_UNDER_COLUMN.check(units, where, values["As_min_punching"], in_bslab))
    if width > length + 1:
        in_band = size.area * int((np.abs(across) <= length / 2).sum())
        checks.append(_BAND.check(units, where, clauses.band_share(width, length) * values["As_required"], in_band))
    return values, checks


def _dowels(footing: Footing, cage: Cage) -> Iterator[Check]:
    m, bars = footing.problem.materials, uprights(cage.with_role("dowel"))
    if not bars:
        return
    area = sum(bar.size.area for bar in bars)
    needed, full = forces.dowels_needed(footing), forces.needs_full_anchorage(footing)
    pitch = least_pitch(bars, footing.top)
    yield _DOWELS.check(m.units, DOWELS, needed, area)
    for bar in bars:
        size, depth = bar.size, footing.top - bar.bottom
        ldc = max(anchorage.ldc(m, size) * (1.0 if full else min(1.0, needed / area)), m.code.length(8, 200))
        yield _PUSH.check(m.units, DOWELS, ldc, depth - size.radius - anchorage.bend_diameter(size) / 2)
        if full:
            ldh = anchorage.ldh(m, size, pitch, side_cover=min(map(footing.overhang, (0, 1))))
            yield _PULL.check(m.units, DOWELS, ldh, depth + size.radius)


def strength_of(footing: Footing, cage: Cage) -> Verdict:
    """Without cover, clashes and the working, which cost more. `sections["footing"]` holds the member's values."""
    p, m, units = footing.problem, footing.problem.materials, footing.problem.materials.units
    found, checks = {}, []
    d = sum(_depth(footing, bars) for bars in cage.with_role("bottom")) / 2
    for bars in cage.with_role("bottom"):
        axis = int(np.ptp(bars.line[:, :2], axis=0).argmax())
        found["xy"[axis]], more = _one_way(footing, axis, bars, d)
        checks += more
    Vu, peak, _ = forces.punching(footing, d)
    phiVc = forces.punching_strength(footing, d)
    found["footing"] = values = {
        "Bx": footing.size[0], "By": footing.size[1], "h": footing.h, "d": d, "q_net": forces.net_allowable(footing),
        "q": forces.greatest_pressure(footing, p.in_service()), "Vu_punching": Vu, "phiVc_punching": phiVc,
        "qu": forces.greatest_pressure(footing, p.combined()),
    }  # fmt: skip
    checks += [
        SOIL.check(units, "footing", values["q"], values["q_net"]),
        UPLIFT.check(units, "footing", forces.kern_ratio(footing), 1.0),
        _DEPTH.check(units, "footing", m.code.length(6, 150), min(found["x"]["d"], found["y"]["d"])),
        _PUNCHING.check(units, "footing", peak, phiVc),
        LEAST_COVER.check(units, "footing", placing.ground_cover(m.code), p.cover),
        *_dowels(footing, cage),
    ]
    return Verdict(worst_of_each(checks), found)


def verify_footing(footing: Footing, cage: Cage, column_cover: float) -> Verdict:
    p, verdict = footing.problem, strength_of(footing, cage)
    highest = max(footing.top, *(float(bars.line[:, 2].max()) for bars in cage.bars))
    above = footing.column.solid(footing.top, highest + 200, own=False)

    def cover(bars: BarSet) -> float:
        return column_cover if bars.role == "dowel" else p.cover

    fixing = fixing_checks(
        Cage((*cage.solids, above), cage.bars),
        p.materials.units,
        cover,
        p.practice.stock_length,
        lambda _: ("footing", None),
        "footing",
    )
    calculation = tuple(steps(footing, verdict.sections)), tuple(diagrams(footing, verdict.sections["footing"]["d"]))
    return Verdict(worst_of_each([*verdict.checks, *fixing]), verdict.sections, *calculation)


def footing_weight_check(footing: Footing, cage: Cage) -> Check:
    """Against what was taken off the allowable pressure, less the soil on top."""
    p = footing.problem
    taken = p.bearing - net_allowable(footing) - p.soil_weight * max(0.0, p.depth - footing.h)
    return weight_check(p.materials, cage, "footing", taken * footing.size[0] * footing.size[1])
