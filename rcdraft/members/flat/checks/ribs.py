"""What only a waffle has: shear in each rib with its stirrups, a bar along each, and the topping."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import pairwise

import numpy as np

from rcdraft.aci318 import flat_slabs, flexure, loads, shear, slabs
from rcdraft.cage.model import Array, BarSet
from rcdraft.calculation import Calculation, Step
from rcdraft.checks import Rule
from rcdraft.members.common.formulas import shear_root, strengths
from rcdraft.members.flat.actions.deck import DeckActions
from rcdraft.members.flat.actions.ribs import RibLength, concrete_with_stirrups, leaves, plain_strength, rib_lengths
from rcdraft.members.flat.checks.findings import Findings, point_on
from rcdraft.members.flat.checks.layers import Layers
from rcdraft.members.flat.problem.domes import Domes
from rcdraft.members.slab.checks.cross_bars import SHRINKAGE, SHRINKAGE_SPACING, TOPPING
from rcdraft.structure.grid import AXES
from rcdraft.structure.opening import Rectangle, area_of
from rcdraft.units import UNIT_WIDTH

_SHEAR = Rule(
    "rib-shear", "8.8.1.5", "force", "A rib has Vu = {demand}, and takes {capacity}.",
    "Make the ribs deeper or wider, or let them have stirrups.",
)  # fmt: skip
_CONTINUOUS = Rule(
    "rib-continuity", "8.8.1.6", "number", "Each rib needs {demand} continuous bottom bar, and one has {capacity}.",
    "Make the ribs wider, or the bars smaller.",
)  # fmt: skip
_TOPPING_FLEXURE = Rule(
    "topping-flexure", "8.8.3.2", "strip_moment", "Between ribs Mu is {demand}; the plain topping gives {capacity}.",
    "Thicken the topping.",
)  # fmt: skip
_WORKED = 2


def _legs_of(bars: Sequence[BarSet]) -> Array:
    """A row for each upright leg of a rib's stirrups: its x, y and area."""
    rows = [
        (a[0] + x, a[1] + y, one.size.area)
        for one in bars
        if one.role == "stirrup" and len(one.path) > 3
        for a, _ in [max(pairwise(one.path), key=lambda leg: abs(leg[0][2] - leg[1][2]))]
        for x, y, _ in one.offsets
    ]
    return np.array(rows).reshape(-1, 3)


def _stirrups_in(legs: Array, length: RibLength) -> tuple[float, float]:
    """The area of a leg, and the widest spacing. The gap at each end of the dome counts twice."""
    (start, end), (low, high), axis = length.along, length.rib.faces, length.rib.axis
    own = legs[(legs[:, axis] > start) & (legs[:, axis] < end) & (legs[:, 1 - axis] > low) & (legs[:, 1 - axis] < high)]
    if not len(own):
        return 0.0, end - start
    places = np.sort(own[:, axis])
    return float(own[:, 2].min()), float(np.diff([2 * start - places[0], *places, 2 * end - places[-1]]).max())


def has_stirrups_round(actions: DeckActions, bars: Sequence[BarSet], head: Rectangle) -> bool:
    legs = _legs_of(bars)
    return any(_stirrups_in(legs, one)[0] for one in rib_lengths(actions) if leaves(one, head))


def _section(domes: Domes, length: RibLength, layers: Layers, legs: Array) -> dict[str, float]:
    """Stirrups count only if they are as many and as close as 9.6.3.4 and 9.7.6.2.2 ask."""
    m, rib, layer = domes.deck.materials, length.rib, layers[length.tension, length.rib.axis]
    As, d = float(layer.crossing(np.array([length.at]))[0] @ layer.within(rib.serves)), layer.depth
    found = {"Vu": length.Vu, "bw": rib.width, "d": d, "As": As, "phiVn": plain_strength(domes, rib, As, d)}
    (Av, s), widest = _stirrups_in(legs, length), shear.stirrup_spacing_limits(m, rib.width, d, np.array(length.Vu))[0]
    if Av / s >= shear.least_stirrups(m, rib.width) - 1e-9 and s <= widest + 1e-6:
        Vs = min(Av * m.fyt_for_shear * d / s, shear.greatest_vs(m) * rib.width * d)
        found |= {"Av": Av, "s": s, "phiVn": shear.PHI_SHEAR * (concrete_with_stirrups(domes, rib, d) + Vs)}
    return found


def _steps(domes: Domes, where: str, one: dict[str, float]) -> Iterator[Step]:
    m, gain = domes.deck.materials, shear.JOIST_FACTOR if domes.are_joists else 1.0
    work = Calculation(strengths(m) | {key: (one[key], "length") for key in ("bw", "d")}, where)
    work.known |= {"As": (one["As"], "area"), "λs": (shear.size_effect(m, one["d"]), "number")}
    vc, formula = shear_root(m, 2, 0.17), ""
    if "Av" in one:
        work.known |= {"Av": (one["Av"], "area"), "s": (one["s"], "length"), "fyt": (m.fyt_for_shear, "stress")}
        most = f"{8 if m.code.us else 0.66} √{{f'c}} {{bw}}"
        formula = f"0.75 ({gain:g} × {vc} {{bw}} + min({{Av}} {{fyt}} / {{s}}, {most})) {{d}}"
    elif domes.are_joists:
        if m.code.since_2019:
            vc = f"min({{λs}} {shear_root(m, 8, 0.66)} ∛({{As}} / ({{bw}} {{d}})), {shear_root(m, 5, 0.42)})"
        formula = f"0.75 × {gain:g} × {vc} {{bw}} {{d}}"
    yield work.step("analysis", "Shear Vu in one rib", (one["Vu"], "force"), "8.4.3")
    yield work.step("checks", "Its shear strength", (one["phiVn"], "force"), "8.8.1.5", formula)


def _shear(actions: DeckActions, domes: Domes, layers: Layers, bars: Sequence[BarSet], found: Findings) -> None:
    deck, legs, worst = domes.deck, _legs_of(bars), dict[str, dict[str, float]]()
    for length in rib_lengths(actions):
        point = point_on(length.rib.axis, length.at, sum(length.rib.faces) / 2)
        where = f"{deck.floor.panel_name(deck.panel_near(*point))} {'xy'[length.rib.axis]} ribs"
        one = _section(domes, length, layers, legs)
        found.check(_SHEAR, where, one["Vu"], one["phiVn"], point)
        worst[where] = max(one, worst.get(where, one), key=lambda own: own["Vu"] / max(own["phiVn"], 1.0))
    found.sections |= worst
    for where in sorted(worst, key=lambda name: -round(worst[name]["Vu"]))[:_WORKED]:
        found.steps += _steps(domes, where, worst[where])


def _continuity(domes: Domes, layers: Layers, found: Findings) -> None:
    """Beside each of its domes, a rib has a bar that runs from edge to edge, and is hooked there."""
    for axis in AXES:
        layer = layers["bottom", axis]
        whole = np.array([all(one.hooked) for one in layer.pieces], bool)
        for rib in domes.ribs_along(axis):
            at = np.array([sum(along) / 2 for along in domes.bare_lengths(rib)])
            if len(at):
                counts = layer.crossing(at) @ (
                    1.0 * (whole & (layer.places > rib.faces[0]) & (layer.places < rib.faces[1]))
                )
                point = point_on(axis, float(at[counts.argmin()]), sum(rib.faces) / 2)
                found.check(_CONTINUOUS, f"bottom bars in {'xy'[axis]}", 1, counts.min(), point)


def _topping(domes: Domes, layers: Layers, found: Findings) -> None:
    deck, m, t = domes.deck, domes.deck.materials, domes.ribs.topping
    middles, point = np.mean(domes.areas, axis=2), (sum(domes.areas[0][0]) / 2, sum(domes.areas[0][1]) / 2)
    patches = (one for one in deck.floor.loads.on_slabs if area_of(one.area) and not one.concentrated)
    qu = max(loads.factored(body.dead, body.live) for body in deck.bodies)
    qu += max((loads.factored(one.dead, one.live) / area_of(one.area) for one in patches), default=0.0)
    found.check(TOPPING, "topping", slabs.least_topping(m.code, domes.clear), t, point)
    Mu, phiMn = qu * domes.clear**2 / 12, flat_slabs.plain_strength(m, t)
    found.check(_TOPPING_FLEXURE, "topping", UNIT_WIDTH * Mu, UNIT_WIDTH * phiMn, point)
    for axis in AXES:
        layer, where = layers["top", axis], f"top bars in {'xy'[axis]}"
        for at in np.unique(middles[:, axis]).tolist():
            crossing = np.flatnonzero(layer.crossing(np.array([at]))[0])
            crossing = crossing[layer.places[crossing].argsort()]
            places, areas = np.array([-1e9, *layer.places[crossing], 1e9]), np.array([0.0, *layer.areas[crossing], 0.0])
            for across in middles[middles[:, axis] == at, 1 - axis].tolist():
                n, place = int(np.searchsorted(places, across)), point_on(axis, at, across)
                gap, area = places[n] - places[n - 1], (areas[n] + areas[n - 1]) / 2
                found.check(SHRINKAGE_SPACING, where, gap, slabs.shrinkage_spacing(m.code, t), place)
                found.check(
                    SHRINKAGE, where, flexure.least_slab_ratio(m) * t * UNIT_WIDTH, area * UNIT_WIDTH / gap, place
                )


def check_waffle(actions: DeckActions, domes: Domes, layers: Layers, bars: Sequence[BarSet], found: Findings) -> None:
    _shear(actions, domes, layers, bars, found)
    _continuity(domes, layers, found)
    _topping(domes, layers, found)
