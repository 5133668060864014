"""A strip footing, checked on its cage."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from itertools import pairwise

import numpy as np

from rcdraft.aci318 import anchorage, flexure, placing, shear, slabs
from rcdraft.aci318 import footing as clauses
from rcdraft.cage.contact import all_pieces, deepest_into
from rcdraft.cage.model import BarSet, Cage, box
from rcdraft.checks import Check, Rule, worst_of_each
from rcdraft.members.common.fixing import CHORD_ERROR, JOINT_CLASH, LEAST_COVER, fixing_checks
from rcdraft.members.common.verdict import Verdict
from rcdraft.members.footing.checks import rules
from rcdraft.members.footing.checks.layers import moment_strength
from rcdraft.members.strip_footing import actions
from rcdraft.members.strip_footing.problem.network import Network
from rcdraft.members.strip_footing.problem.strip import Stretch
from rcdraft.structure.profile import Pair
from rcdraft.units import UNIT_WIDTH

ACROSS, ALONG, STARTERS, STEM = "x", "along", "starters", "stem"  # the places of the checks
Values = dict[str, float]
_SHORTEST = 200.0
_STRENGTH = "is {demand}, and the design strength is {capacity}."
_FLEXURE = Rule("flexure", "13.2.7.1", "strip_moment", f"Mu {_STRENGTH}")
_SHEAR = Rule("shear", "22.5.5.1", "strip_force", f"Vu {_STRENGTH}")
_LEAST = Rule("least-steel", "7.6.1.1", "strip_area", "The least steel is {demand}, and there is {capacity}.")
_LONG = Rule("least-steel", "24.4.3.2", "area", "The least steel along it is {demand}, and there is {capacity}.")
_WIDEST = Rule("bar-spacing", "7.7.2.3", "length", "Bars are {demand} apart, and may be {capacity}.")
_DEVELOPMENT = Rule("development", "13.2.8", "length", "The bars need {demand} beyond the wall, and have {capacity}.")
_PLAIN = Rule(
    "plain-toe",
    "14.5.2.1",
    "strip_moment",
    "With bars not developed, Mu is {demand}; plain concrete takes {capacity}.",
)
_LAP = Rule("lap-length", "25.5.2.1", "length", "A class B lap is {demand}, and the bars lap by {capacity}.")
_STARTERS = Rule(
    "dowel-area", "16.3.4.2", "strip_area", "The wall needs {demand} of starters, and there is {capacity}."
)
_SLIDING = Rule(
    "sliding", "13.3.1.1", "strip_force",
    "With its factor, the force along the ground is {demand}, and friction {capacity}.",
    "Give the soil's friction or a greater depth, or move the wall in from the boundary.",
)  # fmt: skip
_TIE = Rule("development", "25.4.2.1", "length", "The ties need {demand} in the ground slab, and have {capacity}.")


def _places(sets: Sequence[BarSet], axis: int) -> list[list[float]]:
    return [sorted(bars.path[0][axis] + offset[axis] for offset in bars.offsets) for bars in sets]


def _per_length(sets: Sequence[BarSet], axis: int) -> float:
    """The least area in 1000 mm, set by set. Bars that are evened out closer count at their nominal spacing."""
    pitches = ((row[-1] - row[0]) / (len(row) - 1) if row[1:] else 0.0 for row in _places(sets, axis))
    areas = (bars.size.area / max(pitch, bars.spacing or UNIT_WIDTH) for bars, pitch in zip(sets, pitches, strict=True))
    return UNIT_WIDTH * min(areas, default=0.0)


def _ends(bars: BarSet, axis: int) -> Pair:
    return min(point[axis] for point in bars.path), max(point[axis] for point in bars.path)


def _bending(one: Stretch, Mu: float, Vu: float, As: float, d: float, h: float, lambda_s: float = 1.0) -> Values:
    m = one.strip.problem.materials
    vc = shear.vc_without_stirrups(m, As / (UNIT_WIDTH * d), lambda_s)
    return {
        "Mu": Mu, "d": d, "As_required": flexure.required_steel(m, flexure.CompressionZone(UNIT_WIDTH), d, Mu),
        "As_provided": As, "As_min": flexure.least_slab_ratio(m) * UNIT_WIDTH * h, "Vu": Vu,
        "phiMn": moment_strength(m, As, UNIT_WIDTH, d)[0], "phiVc": shear.PHI_SHEAR * vc * UNIT_WIDTH * d,
    }  # fmt: skip


def _section_checks(one: Stretch, where: str, v: Values) -> Iterator[Check]:
    m = one.strip.problem.materials
    yield _FLEXURE.check(m.units, where, v["Mu"], v["phiMn"])
    yield _SHEAR.check(m.units, where, v["Vu"], v["phiVc"])
    yield _LEAST.check(m.units, where, v["As_min"], v["As_provided"])
    yield rules.STRAIN.check(
        m.units, where, flexure.least_beam_strain(m), moment_strength(m, v["As_provided"], UNIT_WIDTH, v["d"])[1]
    )


def _across(one: Stretch, sets: Sequence[BarSet], found: dict[str, Values]) -> Iterator[Check]:
    strip, p, m, size = one.strip, one.strip.problem, one.strip.problem.materials, sets[0].size
    d = max(1.0, strip.top - max(min(point[2] for point in bars.path) for bars in sets))
    Mu, Vu = actions.cantilever(strip, 0.0)[1], actions.cantilever(strip, d)[0]
    found[ACROSS] = _bending(one, Mu, Vu, _per_length(sets, one.axis), d, strip.h)
    yield from _section_checks(one, ACROSS, found[ACROSS])
    yield rules.DEPTH.check(m.units, ACROSS, m.code.length(6, 150), d)
    gaps = [b - a for row in _places(sets, one.axis) for a, b in pairwise(row)] or [sets[0].spacing or 0.0]
    yield _WIDEST.check(m.units, ACROSS, max(gaps), slabs.bar_spacing(m.code, strip.h, 3))
    yield rules.CLEAR.check(m.units, ACROSS, placing.clear_spacing(m, size), min(gaps) - size.diameter)
    pitch = UNIT_WIDTH * size.area / found[ACROSS]["As_provided"]
    needed = anchorage.at_least_minimum(
        m.code, anchorage.least_ld(m, size, False, p.cover, pitch - size.diameter, False)
    )
    if is_hooked := all(bars.bends for bars in sets):
        needed = min(needed, anchorage.ldh(m, size, pitch, 6 * size.diameter, tail_cover=p.cover))
    faces, (low, high) = one.across(strip.faces), one.sides
    toes = faces[0] - low, high - faces[1]
    reaches = [(faces[0] - first, last - faces[1]) for first, last in (_ends(bars, 1 - one.axis) for bars in sets)]
    reach = (
        min(pair[side] for pair in reaches for side in (0, 1) if toes[side] > max(toes) - 1) + is_hooked * size.radius
    )
    if needed > reach and not actions.needs_anchorage(strip):
        yield _PLAIN.check(m.units, ACROSS, Mu, clauses.plain_moment(m, UNIT_WIDTH, strip.h))
    else:
        yield _DEVELOPMENT.check(m.units, ACROSS, needed, reach)


def _along(one: Stretch, sets: Sequence[BarSet]) -> Iterator[Check]:
    strip, m = one.strip, one.strip.problem.materials
    area = min((bars.count * bars.size.area for bars in sets), default=0.0)
    yield _LONG.check(m.units, ALONG, flexure.least_slab_ratio(m) * strip.width * strip.h, area)
    for bars, row in zip(sets, _places(sets, 1 - one.axis), strict=True):
        gaps = np.diff(row if row[1:] else one.sides)
        yield _WIDEST.check(m.units, ALONG, gaps.max(), slabs.shrinkage_spacing(m.code, strip.h))
        yield rules.CLEAR.check(m.units, ALONG, placing.clear_spacing(m, bars.size), gaps.min() - bars.size.diameter)
    for a, b in pairwise(sorted(sets, key=lambda bars: _ends(bars, one.axis))):
        lap = max(0.0, _ends(a, one.axis)[1] - _ends(b, one.axis)[0])
        yield _LAP.check(m.units, ALONG, anchorage.tension_lap(m, a.size, False), lap)


def _starters(one: Stretch, sets: Sequence[BarSet]) -> Iterator[Check]:
    strip, m = one.strip, one.strip.problem.materials
    faces: dict[int, list[BarSet]] = {}
    for bars in sets:
        faces.setdefault(round(bars.path[-1][1 - one.axis]), []).append(bars)
    area, needed = sum(_per_length(own, one.axis) for own in faces.values()), actions.starters_needed(strip)
    yield _STARTERS.check(m.units, STARTERS, needed, area)
    for bars in sets:
        size, (low, high) = bars.size, _ends(bars, 2)
        straight = strip.top - low - size.radius - anchorage.bend_diameter(size) / 2
        ldc = max(anchorage.ldc(m, size) * min(1.0, needed / area), m.code.length(8, 200))
        yield rules.PUSH.check(m.units, STARTERS, ldc, straight)
        yield _LAP.check(m.units, STARTERS, anchorage.tension_lap(m, size, False), high - strip.top)


def _stem(one: Stretch, sets: Sequence[BarSet], found: dict[str, Values]) -> Iterator[Check]:
    """The tie pulls the stem's top inwards, so its outer face is in tension."""
    strip, m = one.strip, one.strip.problem.materials
    inner, (H, Mu) = one.line + one.way * strip.stem[1], actions.factored_tie(strip)
    d = max(1.0, min((one.way * (inner - bars.path[1][1 - one.axis]) for bars in sets), default=0.0))
    found[STEM] = _bending(
        one, Mu, H, _per_length(sets, one.axis), d, strip.stem[1] - strip.stem[0], shear.size_effect(m, d)
    )
    yield from _section_checks(one, STEM, found[STEM])
    for bars in sets:
        size, embedded = bars.size, strip.top - _ends(bars, 2)[0] + bars.size.radius
        yield rules.PULL.check(
            m.units,
            STEM,
            anchorage.ldh(m, size, bars.spacing or 0.0, 6 * size.diameter, tail_cover=strip.problem.cover),
            embedded,
        )
        yield _TIE.check(m.units, STEM, anchorage.ld(m, size, False), one.way * (bars.path[-1][1 - one.axis] - inner))


def _joins(network: Network, one: Stretch, cage: Cage) -> Iterator[Check]:
    """At each end that meets something, two bars or more must lap with its own and run on into that."""
    m, long_bars = one.strip.problem.materials, cage.with_role("distribution")
    if not long_bars:
        return
    own = min(_ends(bars, one.axis)[0] for bars in long_bars), max(_ends(bars, one.axis)[1] for bars in long_bars)
    for side in (side for side in (0, 1) if network.is_spliced(one, side)):
        way, laps, end = 2 * side - 1, [0.0, 0.0], network.ends[one][side]
        entry = min((way * other.sides[1 - side] for other in end.across), default=way * one.ends[side])
        for bars in cage.with_role("corner"):
            low, high = _ends(bars, one.axis)
            if max(way * low, way * high) > entry + m.code.length(3, 75) and bool(bars.bends) != bool(
                end.pad or end.in_line
            ):
                laps += [min(high, own[1]) - max(low, own[0])] * bars.count
        # A short stretch is lapped over all the length that it has.
        short = way * (way * entry - own[1 - side]) - one.strip.problem.practice.rounding.bar_length
        needed = min(anchorage.tension_lap(m, long_bars[0].size, False), short)
        yield _LAP.check(m.units, f"end {side + 1}", max(0.0, needed), sorted(laps)[-2])


def strength_of(network: Network, one: Stretch, cage: Cage) -> Verdict:
    """Without cover and clashes. `sections["footing"]` holds the member's values."""
    strip, p, units, found = one.strip, one.strip.problem, one.strip.problem.materials.units, dict[str, Values]()
    found["footing"] = values = {
        "B": strip.width, "h": strip.h, "q_net": actions.net_allowable(strip), "q": actions.greatest_pressure(strip),
        "qu": actions.greatest_pressure(strip, factored=True),
    }  # fmt: skip
    checks = [
        rules.SOIL.check(units, "footing", values["q"], values["q_net"]),
        *(rules.UPLIFT.check(units, "footing", *pair) for pair in actions.lifting(strip) if pair[0]),
        *(_SLIDING.check(units, "footing", *pair) for pair in actions.sliding(strip)),
        LEAST_COVER.check(units, "footing", placing.ground_cover(p.materials.code), p.cover),
        *_joins(network, one, cage),
    ]
    # One that is all but swallowed by what it meets has no bars of its own.
    length = sum(high - low for low, high in network.zones(one))
    if cross_bars := cage.with_role("bottom"):
        checks += _across(one, cross_bars, found)
    elif length > _SHORTEST:
        checks.append(_LEAST.check(units, ACROSS, flexure.least_slab_ratio(p.materials) * UNIT_WIDTH * strip.h, 0.0))
    if length > _SHORTEST or cage.with_role("distribution"):
        checks += _along(one, cage.with_role("distribution"))
    if (starters := cage.with_role("starter")) or (length > 2 * _SHORTEST and (strip.is_tied or not p.for_starters)):
        checks += _stem(one, starters, found) if strip.is_tied else _starters(one, starters) if p.wall_fc else ()
    return Verdict(worst_of_each(checks), found)


def fixing_of(network: Network, cages: Mapping[Stretch, Cage], own: Sequence[Stretch]) -> Iterator[Check]:
    """Cover, bends and clashes of some stretches' bars, among the concrete and the bars of all."""
    p, bars = own[0].strip.problem, tuple(bars for one in own for bars in cages[one].bars)
    solids = (
        *(solid for cage in cages.values() for solid in cage.solids),
        *(box(*pad.plan, pad.z) for pad in network.pads),
    )

    def cover(bars: BarSet) -> float:
        is_formed = bars.role in ("starter", "shrinkage")
        return min(p.cover, placing.weather_cover(p.materials.code, bars.size.diameter)) if is_formed else p.cover

    units = p.materials.units
    yield from fixing_checks(
        Cage(solids, bars), units, cover, p.practice.stock_length, lambda _: ("footing", None), "footing"
    )
    others = [
        *(b for one, cage in cages.items() if one not in own for b in cage.bars),
        *(b for pad in network.pads for b in pad.bars),
    ]
    if others:
        yield JOINT_CLASH.check(units, "footing", deepest_into(bars, *all_pieces(others))[0], CHORD_ERROR)
