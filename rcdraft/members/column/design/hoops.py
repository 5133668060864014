"""The size, legs and widest spacing of the hoops that confine a column's ends (18.4.3.3, 18.7.5)."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import replace
from functools import lru_cache
from itertools import pairwise, product

from rcdraft.aci318 import anchorage, placing
from rcdraft.aci318.code import Materials
from rcdraft.aci318.seismic import columns as clauses
from rcdraft.members.column.design.lanes import astride_beams, best_lanes
from rcdraft.members.column.design.layout import Layout
from rcdraft.members.column.problem import Stack, Storey
from rcdraft.rebar import BarSize
from rcdraft.structure.profile import Pair

_LARGEST_HOOP, _LARGEST_HANDY = 16.1, 13.0
_OUT_OF_THE_QUESTION = 20
_LARGEST_HANDY_BAR = 26.0  # a larger one is hard to hook under a roof, and makes its footing thick
_ASKEW = math.cos(math.radians(30))
_HANDY_LEGS = 8  # in both ways together
_COST_OF_A_LEG = 25.0  # to bend and fix it, as mm2 of steel


def legs(m: Materials, layout: Layout, axis: int) -> int:
    """That resist the shear from bending about an axis."""
    return 2 + len(layout.cross_ties(axis, placing.unsupported_bar_distance(m.code)))


def _hx(m: Materials, layout: Layout) -> float:
    if layout.profile.round:
        return layout.pitch
    gaps = []
    for axis in (0, 1):
        corner = layout.face_pitch(axis) * (layout.counts[axis] - 1) / 2
        held = -corner, *layout.cross_ties(axis, placing.unsupported_bar_distance(m.code)), corner
        gaps += [b - a for a, b in pairwise(held)]
    return max(gaps)


def lap_spacing(m: Materials, layout: Layout) -> float:
    """18.7.4.4, 18.7.5.3"""
    smallest = min(layout.corner, layout.side)
    return clauses.confined_spacing(m, smallest, min(layout.profile.sides), _hx(m, layout))


@lru_cache(maxsize=8192)
def _confining_spacing(m: Materials, layout: Layout, Pu: float) -> float:
    """Zero if its bars are held too far apart."""
    profile, hoop = layout.profile, layout.tie
    core = [side - 2 * layout.cover for side in profile.sides]
    if profile.round:
        needed = max(clauses.ring_ratios(m, profile.area, math.pi * core[0] ** 2 / 4, Pu))
        return min(lap_spacing(m, layout), 4 * hoop.area * (core[0] - hoop.diameter) / (core[0] ** 2 * needed))
    across, is_heavy = [legs(m, layout, axis) for axis in (0, 1)], clauses.is_heavily_loaded(m, Pu, profile.area)
    if _hx(m, layout) > clauses.widest_hx(m, is_heavy) or (is_heavy and tuple(across) != layout.counts):
        return 0.0
    needed = max(clauses.hoop_ratios(m, profile.area, math.prod(core), Pu, 2 * sum(across) - 4))
    return min(lap_spacing(m, layout), *(n * hoop.area / (needed * bc) for n, bc in zip(across, core, strict=True)))


def widest_at_ends(m: Materials, storey: Storey, layout: Layout, Pu: float) -> float:
    """Under the greatest axial load of an earthquake, and whatever the shear."""
    if storey.is_confined:
        return _confining_spacing(m, layout, Pu * clauses.is_heavily_loaded(m, Pu, layout.profile.area))
    return clauses.intermediate_spacing(m, min(layout.corner, layout.side), layout.tie, min(layout.profile.sides))


@lru_cache(maxsize=4096)
def _variants(layout: Layout, sizes: tuple[BarSize, ...]) -> tuple[Layout, ...]:
    holdings = (False,) if layout.profile.round or max(layout.counts) == 2 else (False, True)
    return tuple(replace(layout, tie=size, holds_all=every) for size, every in product(sizes, holdings))


def hoop_variants(stack: Stack, storey: Storey, layout: Layout) -> tuple[Layout, ...]:
    """With each size of hoop from its own up, and with cross-ties at every second bar or at all."""
    larger = (size for size in stack.practice.sizes if layout.tie.diameter < size.diameter < _LARGEST_HOOP)
    return _variants(layout, (layout.tie,) if storey.given.tie else (layout.tie, *larger))


def _beams(storey: Storey) -> tuple[Pair, ...]:
    return tuple(zip(storey.beam_widths, storey.beam_offsets, strict=True))


def lanes_of(m: Materials, storey: Storey, layout: Layout) -> tuple[tuple[int, bool], ...]:
    return best_lanes(m, layout, _beams(storey))


def _hooks_are_too_long(m: Materials, storey: Storey, layout: Layout) -> bool:
    """For the core of a column that ends: they would fit only along its diagonals, where they all cross."""
    if not (storey.head and not storey.head.goes_on and storey.ends_bars_in_core(m)):
        return False
    room = max(layout.profile.sides) - 2 * (layout.cover + layout.tie.diameter) - layout.largest.diameter
    return _ASKEW * (anchorage.hook_height(m.code, layout.largest, 90) - layout.largest.radius) > room


def hoop_cost(m: Materials, storey: Storey, layout: Layout, spacing: float) -> tuple[int, float]:
    """First how awkward they are, in a joint above all; then their steel and fixing, for a unit of height."""
    is_close, is_thick = spacing < m.code.length(3.5, 90) - 1e-6, layout.tie.diameter > _LARGEST_HANDY
    is_stout = layout.largest.diameter > _LARGEST_HANDY_BAR
    awkward = 3 * (is_close + is_thick + is_stout) + _OUT_OF_THE_QUESTION * (spacing < m.code.length(3, 75) - 1e-6)
    awkward += _OUT_OF_THE_QUESTION * (is_thick and not storey.is_confined)  # then only shear may call for them
    awkward += spacing < m.code.length(4, 100) - 1e-6  # the beams' layers then lie at levels of their own
    awkward += _OUT_OF_THE_QUESTION // 2 * _hooks_are_too_long(m, storey, layout)
    awkward += sum(cost for cost, _ in lanes_of(m, storey, layout))
    count = legs(m, layout, 0) + legs(m, layout, 1)
    return awkward + max(0, count - _HANDY_LEGS), count * (layout.tie.area + _COST_OF_A_LEG) / max(spacing, 1.0)


def confinable(stack: Stack, storey: Storey, layouts: Sequence[Layout], Pu: float) -> list[Layout]:
    """In their order, but those that would need awkward hoops last. Each has the size of hoop that suits it."""
    m, found = stack.materials, []
    for even in layouts:
        layout = even if storey.given.vertical else astride_beams(m, even, _beams(storey))
        variants = hoop_variants(stack, storey, layout)
        costs = [hoop_cost(m, storey, one, widest_at_ends(m, storey, one, Pu)) for one in variants]
        found.append((min(costs)[0], replace(layout, tie=variants[costs.index(min(costs))].tie)))
    return [layout for _, layout in sorted(found, key=lambda pair: pair[0])]
