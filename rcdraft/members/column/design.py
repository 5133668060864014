"""The choice of a storey's size, bars and ties."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache
from itertools import combinations, product
from typing import Literal

from rcdraft.aci318 import anchorage, column, flexure, placing
from rcdraft.aci318.interaction import TIED_CAP, Fibre, Section
from rcdraft.cage.clearance import first_clear
from rcdraft.cage.intervals import merged
from rcdraft.members.column.actions import Demand, demands, web
from rcdraft.members.column.problem import GivenColumnBars, Stack, Storey
from rcdraft.rebar import BarSize, usual_sizes
from rcdraft.structure.profile import Pair, Profile
from rcdraft.units import round_down, round_up

Hooking = Literal["none", "corners", "all"]  # of the bars that stop in the joint
MOST_CHOSEN, COMFORTABLE = 0.04, 0.025  # steel ratios
_WIDEST_PITCH, _LARGEST_SIDE = 460.0, 2500.0
# Of one more bar, as mm2 of steel: more in a building, where beam bars must pass between column bars.
_COST_OF_A_BAR, _COST_IN_A_JOINT = 40.0, 130.0
_LAP_SHARE = 1 / 60  # of a storey's bar, for each millimetre of its diameter
_BEAM_BAR, _WANTED_PASSAGES, _COST_OF_A_PASSAGE = 16.0, 3, 0.06
_MOST_AXIAL = flexure.PHI_COMPRESSION * TIED_CAP  # of the squash load: a quick test before the failure surface


@dataclass(frozen=True)
class Place:
    at: Pair
    inward: Pair
    size: BarSize
    corner: bool = False

    def moved(self, distance: float) -> Pair:
        return self.at[0] + self.inward[0] * distance, self.at[1] + self.inward[1] * distance


@dataclass(frozen=True)
class Layout:
    """`counts` are the bars on a face along x and along y; a round column has `counts[0]` in all.

    A storey too short to be `lapped` has no bars of its own: those from below run through it.
    """

    profile: Profile
    cover: float
    corner: BarSize
    side: BarSize
    counts: tuple[int, int]
    tie: BarSize
    spacing: float = 0.0
    hooked: Hooking = "none"
    lapped: bool = True

    @property
    def _inside_ties(self) -> Pair:
        a, b = (side / 2 - self.cover - self.tie.diameter for side in self.profile.sides)
        return a, b

    @property
    def _corner_at(self) -> Pair:
        bend, r, (a, b) = anchorage.hoop_bend_diameter(self.tie) / 2, self.corner.radius, self._inside_ties
        seat = max(r, bend - (bend - r) * math.sqrt(0.5))
        return a - seat, b - seat

    @cached_property
    def places(self) -> tuple[Place, ...]:
        a, b = self._inside_ties
        if self.profile.round:
            # The ring is measured as chords, which fall this far inside it.
            radius = (a + self.tie.radius) * math.cos(math.radians(7.5)) - self.tie.radius - self.corner.radius
            turns = [2 * math.pi * (i + 0.5) / self.counts[0] for i in range(self.counts[0])]
            ways = [(math.cos(turn), math.sin(turn)) for turn in turns]
            return tuple(Place((radius * x, radius * y), (-x, -y), self.corner, True) for x, y in ways)
        (x, y), (nx, ny), half = self._corner_at, self.counts, math.sqrt(0.5)
        found = [Place((i * x, j * y), (-i * half, -j * half), self.corner, True) for i in (-1, 1) for j in (-1, 1)]
        for way in (-1, 1):
            along_x, along_y = way * (b - self.side.radius), way * (a - self.side.radius)
            found += [Place((x * (2 * i / (nx - 1) - 1), along_x), (0, -way), self.side) for i in range(1, nx - 1)]
            found += [Place((along_y, y * (2 * i / (ny - 1) - 1)), (-way, 0), self.side) for i in range(1, ny - 1)]
        return tuple(found)

    @property
    def area(self) -> float:
        return sum(place.size.area for place in self.places)

    @property
    def largest(self) -> BarSize:
        return max(self.corner, self.side)

    @cached_property
    def pitch(self) -> float:
        return min(math.dist(a.at, b.at) for a, b in combinations(self.places, 2))

    def face_pitch(self, axis: int) -> float:
        return self.pitch if self.profile.round else 2 * abs(self._corner_at[axis]) / (self.counts[axis] - 1)

    def passages(self, axis: int, width: float, gap: float, offset: float = 0.0) -> int:
        """How many ordinary bars of a beam along an axis can pass between these, `gap` clear of each other.

        The beam's centre is `offset` from the column's, and its bars are symmetrical about it.
        """
        bars = [(place.at[1 - axis] - offset, place.size.radius) for place in self.places]
        taken = merged((way * at - r, way * at + r) for at, r in bars for way in (-1, 1))
        opening = max(at - r for at, r in bars)
        limit = min(width / 2 - self.cover - self.tie.diameter - 10, opening)
        count, edge = 0, first_clear(-limit, _BEAM_BAR, taken)
        while edge + _BEAM_BAR <= limit:
            count, edge = count + 1, first_clear(edge + _BEAM_BAR + gap, _BEAM_BAR, taken)
        return count

    def cross_ties(self, axis: int, reach: float) -> list[float]:
        """25.7.2.3: where cross-ties stand along the faces that run along an axis."""
        if self.profile.round:
            return []
        count, pitch = self.counts[axis], self.face_pitch(axis)
        held = range(1, count - 1)
        if pitch - min(self.corner, self.side).diameter <= reach:
            held = range(2, count - 1, 2)
        return [pitch * (i - (count - 1) / 2) for i in held]


def _tie_for(stack: Stack, given: GivenColumnBars, bar: BarSize) -> BarSize:
    sizes = (*stack.practice.sizes, *usual_sizes(stack.materials.units.system))
    return given.tie or next(size for size in sizes if size.diameter >= placing.least_tie_diameter(bar))


def _arrangements(stack: Stack, given: GivenColumnBars, profile: Profile, least: float) -> Iterator[Layout]:
    stocked = stack.practice.sizes
    if bars := given.vertical:
        sizes = [(bars.layers[0].size, bars.layers[-1].size)]
    else:
        usual = [size for size in stocked if size.diameter > 15] or [stocked[-1]]
        sizes = [(size, size) for size in ([given.bar] if given.bar else usual)]
    most = [min(30, max(2, int(side / 80))) for side in profile.sides]
    if profile.round:
        counts = [(n, 0) for n in ([bars.count] if bars else range(6, 4 * most[0], 2))]
    elif given.layout:
        counts = [given.layout]
    elif bars:
        counts = [(n, bars.count // 2 + 2 - n) for n in range(2, bars.count // 2 + 1)]
    else:
        counts = list(product(range(2, most[0] + 1), range(2, most[1] + 1)))
    for (corner, side), count in product(sizes, counts):
        area = corner.area * (count[0] if profile.round else 2 * sum(count) - 4)
        if bars or least <= area / profile.area + 1e-9 <= MOST_CHOSEN:
            yield Layout(profile, stack.cover, corner, side, count, _tie_for(stack, given, max(corner, side)))


def layouts(stack: Stack, storey: Storey, profile: Profile, least: float = column.LEAST_STEEL) -> tuple[Layout, ...]:
    """That can be built, cheapest first. Given bars have the one that spaces them most evenly."""
    bare = replace(stack, name="", storeys=())
    beams = tuple(zip(storey.beam_widths, storey.beam_offsets, strict=True))
    return _layouts(bare, storey.given, profile, least, beams, is_fixed=bool(storey.profile))


@lru_cache(maxsize=256)  # they do not depend on the loads, and every storey of a building asks at each size
def _layouts(
    stack: Stack, given: GivenColumnBars, profile: Profile, least: float, beams: tuple[Pair, ...], is_fixed: bool
) -> tuple[Layout, ...]:
    if min(profile.sides) < 2 * stack.cover + 70:
        return ()
    found: dict[object, Layout] = {}
    for layout in sorted(_arrangements(stack, given, profile, least), key=lambda one: max(map(one.face_pitch, (0, 1)))):
        found.setdefault((layout.corner, sum(layout.counts)), layout)
    if given.vertical:
        return tuple(found.values())
    roomy = [
        one
        for one in found.values()
        if one.pitch - 2.5 * one.largest.diameter >= column.clear_spacing(stack.materials, one.largest)
        and (given.layout or max(map(one.face_pitch, (0, 1))) <= _WIDEST_PITCH)
    ]
    # A size that cannot grow may still be served by bars that leave less room for their laps.
    tight = [one for one in found.values() if is_fixed and one not in roomy and one.pitch >= 3 * one.largest.diameter]

    def cost(layout: Layout) -> float:
        of_a_bar = _COST_OF_A_BAR if stack.bars_end is None else _COST_IN_A_JOINT
        steel = (layout.area + of_a_bar * len(layout.places)) * (1 + _LAP_SHARE * layout.largest.diameter)
        gap = placing.clear_spacing(stack.materials, layout.corner)
        passages = (layout.passages(axis, width, gap, offset) for axis, (width, offset) in enumerate(beams) if width)
        return steel * math.prod(1 + _COST_OF_A_PASSAGE * max(0, _WANTED_PASSAGES - count) ** 3 for count in passages)

    return *sorted(roomy, key=cost), *sorted(tight, key=cost)


def with_ties(stack: Stack, storey: Storey, layout: Layout, forces: Sequence[Demand]) -> Layout | None:
    """At the widest spacing that carries the shear, if there is one."""
    m, profile, step = stack.materials, layout.profile, stack.practice.rounding.spacing
    if storey.given.tie_spacing:
        return replace(layout, spacing=storey.given.tie_spacing)

    def ratios(spacing: float, axis: int) -> Iterator[float]:
        bw, d = web(
            profile, axis, profile.depth(axis) / 2 - max(place.at[1 - axis] for place in layout.places), layout.area
        )
        As = sum(place.size.area for place in layout.places if place.at[1 - axis] > profile.depth(axis) / 6)
        Av = (2 + len(layout.cross_ties(axis, placing.unsupported_bar_distance(m.code)))) * layout.tie.area
        for one in forces:
            # Shear governs a stub, whose ties must also serve the lighter columns of its type.
            Vu, stress = one.Vu(axis), (min(one.Pu, 0.0) if storey.is_stub else one.Pu) / profile.area
            yield Vu / max(column.shear_strength(m, bw, d, stress, As, Av, spacing, Vu), 1e-9)

    step = max(step, stack.practice.rounding.bar_length)
    spacing = round_down(placing.tie_spacing(min(layout.corner, layout.side), layout.tie, min(profile.sides)), step)
    while spacing >= m.code.length(3, 75):
        both = zip(ratios(spacing, 0), ratios(spacing, 1), strict=True)
        if all(max(x, y) <= 1 and (x + y <= 1.5 or not m.code.since_2019) for x, y in both):
            return replace(layout, spacing=spacing)
        spacing -= step
    return None


def _least_ratio(stack: Stack, storey: Storey, profile: Profile) -> float:
    """10.3.1.2 is called on only where half the area would carry the forces, and is no less than the least column."""
    x, y = (side * math.sqrt(column.LEAST_EFFECTIVE) for side in profile.sides)
    half = Profile((x, y), profile.round)
    may_shrink = storey.profile and not storey.given.vertical and half.area >= stack.materials.code.length(12, 300) ** 2
    free = replace(storey, profile=None, given=GivenColumnBars())
    is_oversized = may_shrink and any(strong_layouts(stack, free, half, COMFORTABLE))
    return column.LEAST_STEEL * (column.LEAST_EFFECTIVE if is_oversized else 1.0)


def strong_layouts(
    stack: Stack, storey: Storey, profile: Profile, most: float = MOST_CHOSEN, slender: bool = False
) -> Iterator[Layout]:
    """Those that carry the forces with their bars fully developed. None if it is too `slender`, unless asked."""
    forces = demands(stack.materials, storey, profile)
    if not slender and any(one.delta > column.GREATEST_MAGNIFIER for one in forces):
        return
    m, loads = stack.materials, sorted({load for one in forces for load in one.loads()}, reverse=True)
    for layout in layouts(stack, storey, profile, _least_ratio(stack, storey, profile)):
        too_heavy = layout.area > most * profile.area and not storey.given.vertical
        if too_heavy or loads[0][0] > _MOST_AXIAL * (0.85 * m.fc * profile.area + m.fy * layout.area):
            continue
        fibres = tuple(Fibre(*place.at, place.size.area) for place in layout.places)
        section = Section(m, profile.outline, fibres, column.effective_share(layout.area, profile.area))
        if all(section.ratio(*load) <= 1 for load in loads) and (tied := with_ties(stack, storey, layout, forces)):
            yield tied


def profiles(stack: Stack, storey: Storey, above: Pair = (0.0, 0.0)) -> Iterator[Profile]:
    """Ever larger, and no smaller than the storey `above`; or the one that is given."""
    if storey.profile:
        yield storey.profile
        return
    step, last = stack.practice.rounding.column_size, None
    side = round_up(stack.materials.code.length(12, 300), step)
    while side <= _LARGEST_SIDE or not last:
        x, y = (round_up(max(side, storey.least[axis], above[axis]), step) for axis in (0, 1))
        if (x, y) != last:
            last = x, y
            yield Profile(last)
        side += step


def least_profile(stack: Stack, storey: Storey, above: Pair = (0.0, 0.0)) -> Profile:
    """The least size that carries a storey's forces with a comfortable amount of steel. Nothing is detailed."""
    sizes = list(profiles(stack, storey, above))
    if len(sizes) == 1:
        return sizes[0]
    return next((size for size in sizes if any(strong_layouts(stack, storey, size, COMFORTABLE))), sizes[0])
