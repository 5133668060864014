"""An isolated or combined footing, checked on its cage."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

import numpy as np

from rcdraft.aci318 import anchorage, placing
from rcdraft.cage.model import BarSet, Cage
from rcdraft.checks import Check, worst_of_each
from rcdraft.members.common.fixing import LEAST_COVER, fixing_checks
from rcdraft.members.common.verdict import Verdict
from rcdraft.members.common.weight import weight_check
from rcdraft.members.footing.actions import joint, soil
from rcdraft.members.footing.actions.punching import punchings
from rcdraft.members.footing.checks import rules
from rcdraft.members.footing.checks.calculation import steps
from rcdraft.members.footing.checks.diagrams import diagrams
from rcdraft.members.footing.checks.mats import Sections, bottom_checks, depth, layer_of, top_checks
from rcdraft.members.footing.problem.footing import Footing, FootingColumn, FootingProblem
from rcdraft.members.vertical.steel import least_pitch, uprights

DOWELS = "dowels"  # the place of the checks on them
_MEASURES = soil.bearing, soil.lifting, soil.overturning, soil.sliding, soil.pulling


def dowels_of(column: FootingColumn, cage: Cage) -> tuple[BarSet, ...]:
    def is_inside(bars: BarSet) -> bool:
        return all(column.extent(axis)[0] <= bars.path[-1][axis] <= column.extent(axis)[1] for axis in (0, 1))

    return tuple(filter(is_inside, cage.with_role("dowel")))


def dowels_place(footing: Footing, number: int) -> str:
    return DOWELS if footing.row is None else f"{DOWELS} {number + 1}"


def _turned_inwards(column: FootingColumn, dowels: Sequence[BarSet]) -> int:
    """How many have a foot that heads for the column's centre, within 60°."""
    count = 0
    for bars in (one for one in dowels if one.bends):
        heading = np.subtract(bars.path[0], bars.path[1])[:2]
        for offset in bars.offsets:
            inwards = column.at - np.add(bars.path[1], offset)[:2]
            count += bool(heading @ inwards >= 0.5 * np.hypot(*heading) * np.hypot(*inwards))
    return count


def dowel_checks(footing: Footing, number: int, cage: Cage) -> Iterator[Check]:
    m, column = footing.problem.materials, footing.columns[number]
    if not (bars := uprights(dowels_of(column, cage))):
        return
    area, where = sum(bar.size.area for bar in bars), dowels_place(footing, number)
    needed, full = joint.dowels_needed(footing, number), joint.needs_full_anchorage(footing, number)
    pitch, faces = least_pitch(bars, footing.top), zip(map(column.faces, (0, 1)), footing.edges, strict=True)
    side_cover = min(min(first - low, high - last) for (first, last), (low, high) in faces)
    yield rules.DOWEL_AREA.check(m.units, where, needed, area)
    if column.is_special:
        yield rules.INWARDS.check(m.units, where, len(bars), _turned_inwards(column, dowels_of(column, cage)))
    for bar in bars:
        size, embedded = bar.size, footing.base(column) - bar.bottom
        ldc = max(anchorage.ldc(m, size) * (1.0 if full else min(1.0, needed / area)), m.code.length(8, 200))
        yield rules.PUSH.check(m.units, where, ldc, embedded - size.radius - anchorage.bend_diameter(size) / 2)
        if full:
            yield rules.PULL.check(m.units, where, anchorage.ldh(m, size, pitch, side_cover), embedded + size.radius)


def _punching(footing: Footing, d: float, found: Sections) -> Iterator[Check]:
    for one in punchings(footing, d):
        where = "footing" if footing.row is None else one.name
        if footing.row is not None:
            found[where] = {"bo": one.bo, "d": d, "Vu": one.Vu, "vu": one.peak / (one.bo * d), "phiVc": one.phiVc}
        if one.peak / one.phiVc >= max(other.peak / other.phiVc for other in punchings(footing, d)):
            found["footing"] |= {"Vu_punching": one.Vu, "phiVc_punching": one.phiVc}
        yield rules.PUNCHING.check(footing.problem.materials.units, where, one.peak, one.phiVc)


def strength_of(footing: Footing, cage: Cage) -> Verdict:
    """Without cover, clashes and the working, which cost more. `sections["footing"]` holds the member's values."""
    p, m, units = footing.problem, footing.problem.materials, footing.problem.materials.units
    layers = [layer for axis in (0, 1) if (layer := layer_of(footing, cage, "bottom", axis))]
    depths = [depth(footing, layer) for layer in layers] + [0.0] * (2 - len(layers))
    d, found = max(1.0, sum(depths) / 2), Sections()
    checks = [check for layer in layers for check in bottom_checks(footing, layer, d, found)]
    checks += [check for axis in (0, 1) for check in top_checks(footing, cage, axis, found)]
    found["footing"] = {
        "Bx": footing.size[0], "By": footing.size[1], "h": footing.h, "d": d, "q_net": soil.net_allowable(footing),
        "q": max(q for q, _ in soil.bearing(footing)), "qu": soil.greatest_pressure(footing, True),
    }  # fmt: skip
    for rule, measure in zip(rules.OF_THE_SOIL, _MEASURES, strict=True):
        checks += [rule.check(units, "footing", *pair) for pair in sorted(measure(footing), key=_nearness)[-1:]]
    checks += [
        rules.DEPTH.check(units, "footing", m.code.length(6, 150), min(depths)),
        *_punching(footing, d, found),
        LEAST_COVER.check(units, "footing", placing.ground_cover(m.code), p.cover),
        *(check for number in range(len(footing.columns)) for check in dowel_checks(footing, number, cage)),
    ]
    return Verdict(worst_of_each(checks), found)


def _nearness(pair: tuple[float, float]) -> tuple[float, float]:
    return pair[0] / max(pair[1], 1e-9), pair[0] - pair[1]


def fixing_of(p: FootingProblem, footings: Sequence[Footing], cage: Cage, column_cover: float) -> Iterator[Check]:
    """Cover, bends and clashes, with the columns standing on the cage's concrete."""
    highest = max([0.0, *(float(bars.line[:, 2].max()) for bars in cage.bars)]) + 200
    above = (column.solid(one.top, highest) for one in footings for column in one.columns)

    def cover(bars: BarSet) -> float:
        return column_cover if bars.role == "dowel" else p.cover

    whole = Cage((*cage.solids, *above), cage.bars)
    return fixing_checks(
        whole, p.materials.units, cover, p.practice.stock_length, lambda _: ("footing", None), "footing"
    )


def with_working(footing: Footing, verdict: Verdict) -> Verdict:
    calculation = tuple(steps(footing, verdict.sections)), tuple(diagrams(footing, verdict.sections))
    return Verdict(verdict.checks, verdict.sections, *calculation)


def verify_footing(footing: Footing, cage: Cage, column_cover: float) -> Verdict:
    verdict = strength_of(footing, cage)
    checks = worst_of_each([*verdict.checks, *fixing_of(footing.problem, [footing], cage, column_cover)])
    return with_working(footing, Verdict(checks, verdict.sections))


def footing_weight_check(footing: Footing, cage: Cage) -> Check:
    """Against what was taken off the allowable pressure, less the soil on top."""
    p = footing.problem
    taken = p.bearing - soil.net_allowable(footing) - p.soil_weight * max(0.0, p.depth - footing.h)
    return weight_check(p.materials, cage, "footing", taken * footing.area)
