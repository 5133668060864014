"""The steel that a waffle's ribs need, and the largest bars that its ribs and its topping have room for."""

from __future__ import annotations

import numpy as np

from rcdraft.aci318 import flexure, placing, shear
from rcdraft.errors import Fault, InputError
from rcdraft.members.flat.actions.deck import DeckActions
from rcdraft.members.flat.actions.ribs import concrete_with_stirrups, plain_strength, rib_lengths, strips_over
from rcdraft.members.flat.problem.deck import Deck
from rcdraft.members.flat.problem.domes import Domes, Rib
from rcdraft.members.flat.steel import needed_steel
from rcdraft.rebar import Bars, BarSize, Spaced
from rcdraft.structure.grid import AXES

_SPARE = 1.04  # a rib's bars do not lie in the very middle of the floor that they serve
_OFF_CENTRE = 100.0
_SMALLEST_IN_A_RIB, _LARGEST_IN_A_RIB = 12.0, 26.0
_HOGGING = 0.22  # the most of rho fy / f'c on the ribs' own width
_LIGHT_STIRRUPS = 0.4  # of the most that stirrups may add
_DEEPEST = 4.0  # widths: ribs that are still too weak then need more width, and fail their checks
_LIKELY_STEEL = 0.005


def spread_of(domes: Domes, rib: Rib) -> float:
    """The width of floor that its bars count for."""
    return round(max(domes.ribs.spacing, rib.serves[1] - rib.serves[0]), 3)


def steel_in_a_rib(actions: DeckActions, domes: Domes, rib: Rib, d: float, with_least: bool = True) -> float:
    """At the bottom: its part of the heavier of the strips that it lies in."""
    m, found = domes.deck.materials, [0.0]
    for own, _ in strips_over(actions, rib):
        least = flexure.least_slab_ratio(m) * own.sections.gross * (own.moments["bottom"] > 0) * with_least
        needed = np.maximum(needed_steel(m, own.sections, "bottom", d, own.moments["bottom"]), least)
        found.append(float((needed / own.sections.width.clip(1.0)).max()))
    return _SPARE * max(found) * min(spread_of(domes, rib), rib.serves[1] - rib.serves[0] + _OFF_CENTRE)


def _room(domes: Domes, size: BarSize) -> int:
    """How many go in a usual rib, each with a lap beside it."""
    clear = placing.clear_spacing(domes.deck.materials, size)
    return int((domes.ribs.width - 2 * domes.deck.cover + clear + 1e-6) // (2 * size.diameter + clear))


def beside_one(domes: Domes, size: BarSize) -> list[BarSize]:
    """The sizes that go in a usual rib without a lap, beside one lapped bar."""
    deck = domes.deck
    room = domes.ribs.width - 2 * deck.cover - 2 * size.diameter - placing.clear_spacing(deck.materials, size)
    return [other for other in rib_sizes(deck, size) if other.diameter <= room + 1e-6]


def _most_steel(domes: Domes, size: BarSize) -> float:
    return max([size.area * _room(domes, size), *(size.area + other.area for other in beside_one(domes, size))])


def rib_sizes(deck: Deck, largest: BarSize | None = None) -> list[BarSize]:
    stock = [table.bar for table in deck.tables if table.bar][:1] or deck.practice.sizes
    most = largest.diameter if largest else _LARGEST_IN_A_RIB
    sizes = [size for size in stock if size.diameter <= most] or list(stock[:1])
    return [size for size in sizes if size.diameter >= _SMALLEST_IN_A_RIB] or sizes[-1:]


def _heaviest(actions: DeckActions, domes: Domes, axis: int, d: float, with_least: bool = True) -> float:
    """For the usual width of rib: a wider one has room for more bars."""
    ribs = domes.ribs_along(axis)
    return max(steel_in_a_rib(actions, domes, r, d, with_least) / max(1, r.width // domes.ribs.width) for r in ribs)


def largest_rib_bars(actions: DeckActions, domes: Domes, axis: int, d: float) -> Spaced:
    """As a mesh of the same area: as given, or the smallest that serve the heaviest rib. Raises InputError."""
    deck = domes.deck
    for slab, table in zip(deck.slabs, deck.tables, strict=True):
        if (
            table.bottom[2:]
            or table.bottom != deck.tables[0].bottom
            or not all(isinstance(one, Bars) for one in table.bottom)
        ):
            problem = (
                'give the bars of one rib, or two for x and y, and the same in slabs that are cast as one: "2-Ø16"'
            )
            raise InputError(Fault(problem, ("slab", slab, "bottom")))
    if isinstance(given := next(iter(deck.tables[0].bottom[-axis:]), None), Bars):
        return Spaced(given.size, domes.ribs.spacing / given.count)
    needed, sizes = _heaviest(actions, domes, axis, d), rib_sizes(deck)
    size = min(sizes, key=lambda one: (max(0.0, needed - _most_steel(domes, one)), one))
    # The ribs beside a hole may need more than their part.
    size = next((one for one in sizes if deck.floor.holes and _most_steel(domes, one) > _most_steel(domes, size)), size)
    return Spaced(size, domes.ribs.spacing / max(1, _room(domes, size)))


def top_sizes(domes: Domes, stock: list[BarSize]) -> list[BarSize]:
    """Those of which two layers have their cover in the topping. Raises InputError."""
    deck = domes.deck
    if not (sizes := [size for size in stock if 2 * (size.diameter + deck.cover) <= domes.ribs.topping + 1e-6]):
        least = deck.materials.units.show(2 * (min(stock).diameter + deck.cover))
        problem = (
            f"the top bars lie in the topping, which must be at least {least} thick for two layers of {min(stock)}"
        )
        raise InputError(Fault(problem, ("slab", deck.slabs[0], "ribs", "topping")))
    return sizes


def shortfall(actions: DeckActions, domes: Domes, d: float) -> float:
    """The ratio by which the ribs are too weak: in shear, under hogging, or for want of room for their bars."""
    if domes.depth > _DEEPEST * domes.ribs.width:
        return 0.0
    m, found = domes.deck.materials, [0.0]
    for one in rib_lengths(actions):
        web = one.rib.width * d
        most = shear.PHI_SHEAR * (
            concrete_with_stirrups(domes, one.rib, d) + _LIGHT_STIRRUPS * shear.greatest_vs(m) * web
        )
        found.append(
            one.Vu / (plain_strength(domes, one.rib, _LIKELY_STEEL * web, d) if domes.ribs.stirrups == "none" else most)
        )
    for own in actions.strips.values():
        area = needed_steel(m, own.sections, "top", d, own.moments["top"])
        found.append(float((area * m.fy / (_HOGGING * m.fc * own.sections.web.clip(1.0) * d)).max()) ** 0.8)
    room = max(_most_steel(domes, size) for size in rib_sizes(domes.deck))
    return max(*found, *(_heaviest(actions, domes, axis, d, False) / max(room, 1.0) for axis in AXES))
