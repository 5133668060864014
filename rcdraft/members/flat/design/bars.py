"""The sizes of a deck's bars, and the spacing of its bottom mesh."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from rcdraft.aci318 import flexure, slabs
from rcdraft.cage.model import Array
from rcdraft.errors import Fault, InputError
from rcdraft.members.flat.actions.deck import DeckActions
from rcdraft.members.flat.design.ribs import largest_rib_bars, top_sizes
from rcdraft.members.flat.problem.deck import Deck
from rcdraft.members.flat.problem.domes import domes_of
from rcdraft.members.flat.steel import needed_steel
from rcdraft.rebar import BarSize, Spaced
from rcdraft.structure.grid import AXES
from rcdraft.structure.line import Face

NUDGE = 50.0  # a bar may be moved so far to pass a column's bars
_EASY_MESH, EASY_TOP = 150.0, 120.0  # closer than this, a larger bar is taken
_STIFF_TOP_BAR = 12.0  # a smaller one is trodden down
_LARGEST = 1 / 9  # of the slab's thickness


@dataclass(frozen=True)
class Choice:
    """Tuples are by the axis along which bars run. Those along `outer` lie nearest to both faces.

    Top bars are `light`, or `heavy` where light ones would be crowded. Given bars are laid with none added.
    A waffle's `mesh` stands for the largest bars of its ribs.
    """

    deck: Deck
    outer: int
    mesh: tuple[Spaced, ...]
    light: tuple[BarSize, ...]
    heavy: tuple[BarSize, ...]
    given_top: tuple[Spaced, ...] = ()
    mesh_is_given: bool = False

    def integrity(self, axis: int) -> BarSize:
        return max(self.mesh[axis].size, self.light[axis])

    def level(self, face: Face, axis: int, size: BarSize) -> float:
        under = self.heavy[self.outer] if face == "top" else self.integrity(self.outer)
        inset = self.deck.cover + size.radius + under.diameter * (axis != self.outer)
        return -inset if face == "top" else inset - self.deck.h

    def depth(self, face: Face, axis: int) -> float:
        """The least."""
        z = self.level(face, axis, self.heavy[axis] if face == "top" else self.integrity(axis))
        return self.deck.h + z if face == "top" else -z

    @cached_property
    def d(self) -> float:
        return (self.depth("top", 0) + self.depth("top", 1)) / 2


def widest_spacing(deck: Deck) -> float:
    """8.7.2.2, with room to move a bar."""
    return slabs.bar_spacing(deck.materials.code, deck.h, 2) - NUDGE


def _given(deck: Deck, face: Face) -> tuple[Spaced, ...]:
    """Raises InputError."""
    found: set[tuple[Spaced, ...]] = set()
    for slab, table in zip(deck.slabs, deck.tables, strict=True):
        given = getattr(table, face)
        if len(given) > 2 or not all(isinstance(bars, Spaced) for bars in given):
            raise InputError(Fault('give a size and spacing, or two for x and y: "Ø12 @ 200 mm"', ("slab", slab, face)))
        found |= {(given[0], given[-1])} if given else set()
        if len(found) > 1:
            raise InputError(Fault("slabs that are cast as one on columns share their bars", ("slab", slab, face)))
    return next(iter(found), ())


def _peaks(actions: DeckActions, face: Face, axis: int, d: float) -> Array:
    """The steel that each strip needs in each span, for each mm of its width."""
    found = [0.0]
    for own in map(actions.strips.__getitem__, actions.along(axis)):
        needed = needed_steel(actions.deck.materials, own.sections, face, d, own.moments[face])
        spans = np.searchsorted([hold.middle for hold in own.strip.holds], own.at)
        widest = float(own.sections.width.max(initial=1.0))
        found += [float(needed[spans == span].max()) / widest for span in np.unique(spans)]
    return np.array([one for one in found if one] or [0.0])


def _mesh(deck: Deck, sizes: Sequence[BarSize], peaks: Array) -> Spaced:
    """It serves most spans by itself, and the others with at most a bar in each gap."""
    rounding, least = deck.practice.rounding, flexure.least_slab_ratio(deck.materials) * deck.h
    wanted = max(1.02 * least, 1.03 * float(np.percentile(peaks, 70)), 0.55 * float(peaks.max()))
    size = next((size for size in sizes if size.area / wanted >= _EASY_MESH), sizes[-1])
    widest = max(min(size.area / wanted, widest_spacing(deck)), 5 * size.diameter)
    return Spaced(size, rounding.listed(rounding.slab_spacings, widest))


def choices(actions: DeckActions) -> Iterator[Choice]:
    """The likeliest first. Raises InputError."""
    deck, given = actions.deck, [table.bar for table in actions.deck.tables if table.bar]
    stock = given[:1] or [s for s in deck.practice.sizes if s.diameter <= _LARGEST * deck.h] or deck.practice.sizes[:1]
    domes, d = domes_of(deck), deck.h - deck.cover - 24
    stock = top_sizes(domes, list(stock)) if domes else stock
    stiff = [size for size in stock if size.diameter >= _STIFF_TOP_BAR] or stock[-1:]
    spans = [max(deck.sized.clear(panel, axis) for panel in deck.floor.panels) for axis in AXES]
    outer, bottom, top = int(spans[1] > spans[0] + 1), any(t.bottom for t in deck.tables), _given(deck, "top")
    if domes:
        mesh = tuple(largest_rib_bars(actions, domes, axis, d) for axis in AXES)
    else:
        mesh = _given(deck, "bottom") or tuple(_mesh(deck, stock, _peaks(actions, "bottom", a, d)) for a in AXES)
    if top:
        sizes = tuple(bars.size for bars in top)
        yield Choice(deck, outer, mesh, sizes, sizes, top, bottom)
        return
    needs = (
        flexure.least_slab_ratio(deck.materials) * deck.bodies[0].flange,
        max(_peaks(actions, "top", a, d).max() for a in AXES),
    )
    light, heavy = (
        next((n for n, size in enumerate(stiff) if size.area >= need * pitch), len(stiff) - 1)
        for need, pitch in zip(needs, (_EASY_MESH, EASY_TOP), strict=True)
    )
    heavy = max(light, heavy)
    trials = (light, heavy), (light, heavy + 1), (light, heavy - 1), (max(heavy, light + 1),) * 2, (0, 0)
    for one, other in dict.fromkeys(pair for pair in trials if pair[0] <= pair[1] < len(stiff)):
        yield Choice(deck, outer, mesh, (stiff[one],) * 2, (stiff[other],) * 2, (), bottom)
