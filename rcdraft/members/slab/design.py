"""The choice of a strip's bars."""

from __future__ import annotations

import math
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise, product

import numpy as np

from rcdraft.aci318 import anchorage, flexure, loads, placing, slabs
from rcdraft.analysis.envelope import Envelope
from rcdraft.analysis.frame import spread_load
from rcdraft.members.slab.problem import ribs
from rcdraft.members.slab.problem.strip import Provision, Strip, area_of
from rcdraft.rebar import Bars, BarSize, Spaced
from rcdraft.structure.line import SIDES, Face, Span, Support
from rcdraft.units import UNIT_WIDTH, round_down, round_up

_WORTH_A_LAP = 0.8  # a span gets lighter bars than its neighbour only if they are under this share of them
_WORTH_A_SIZE = 0.97  # the most that a design with two sizes may cost, beside the best with one
_SIZES_TRIED = 3
_CROWDED_SPACING = 140.0  # closer bars cost more to fix
_MOST_FOR_SHEAR = 0.012  # a steel ratio
_CONCRETE_PRICE = 0.02  # of the same volume of steel, with what its weight costs below
_SHORT_SOLID_END = 2.0, 0.1  # of the thickness and of the clear span: ribs get stirrups sooner than longer ones
_STIRRUP_PRICE = 2.0  # of the same weight of main bars
_LEAST_IN_A_RIB = 9.5  # of its bottom bars: No. 3, or 10 mm
_CLOSEST_STIRRUPS = 75.0
_SETTING_ASIDE = 1.003  # bars moved to pass others open a set's mean spacing a little


@dataclass(frozen=True)
class StripDesign:
    """`bottom` is for each span between supports. `top` is all that each support needs, bent-up bars included.

    `stirrups` are those of ribs, wherever they need any.
    """

    strip: Strip
    bottom: tuple[Provision, ...]
    top: tuple[Provision, ...]
    shrinkage: Spaced | None
    stirrups: Spaced | None = None

    def depth(self, face: Face, size: BarSize) -> float:
        return effective_depth(self.strip, face, size, self.shrinkage)


def effective_depth(strip: Strip, face: Face, size: BarSize, shrinkage: Spaced | None) -> float:
    """A rib's top bars, and its stirrups, lie under the topping's bars."""
    inset = strip.inset(face)
    if strip.ribs and shrinkage and face == "top":
        inset = max(inset, strip.topping_cover + shrinkage.size.diameter + strip.stirrup_room)
    return max(strip.h - inset - size.radius, size.diameter)


def main_spans(strip: Strip) -> tuple[Span, ...]:
    return strip.line.between_supports or strip.line.spans[:1]


def _spaced(strip: Strip, size: BarSize, area: float, limit: float) -> Spaced:
    """As close as bars can be lapped, if that is still too little: the checks then say so."""
    rounding = strip.problem.practice.rounding
    widest = min(limit, size.area * UNIT_WIDTH / max(area * _SETTING_ASIDE, 1e-9))
    if allowed := strip.options.spacings:
        return Spaced(size, max((s for s in allowed if s <= widest + 1e-6), default=min(allowed)))
    closest, step = 3 * size.diameter + placing.clear_spacing(strip.materials, size), rounding.spacing
    return Spaced(size, max(rounding.listed(rounding.slab_spacings, widest), round_down(closest, step) + step))


def _across_the_ribs(strip: Strip, size: BarSize) -> float:
    """9.8.3.2: for the topping to span between ribs. Its bars lie near its top, and so are weak in sagging."""
    if not strip.ribs:
        return 0.0
    wu = max(loads.factored(*spread_load(span)) for span in strip.line.spans) / strip.ribs.spacing
    Mu, below = wu * UNIT_WIDTH * (strip.ribs.spacing - strip.b) ** 2 / 12, strip.topping_cover + size.radius
    d = max(size.radius, min(below, strip.hf - below))
    area = flexure.required_steel(strip.materials, flexure.CompressionZone(UNIT_WIDTH), d, Mu)
    return area if math.isfinite(area) else 0.0


def shrinkage_bars(strip: Strip) -> Spaced:
    if strip.options.shrinkage:
        return strip.options.shrinkage
    limit = strip.greatest_shrinkage_spacing
    sizes = strip.problem.practice.sizes
    choices = [_spaced(strip, size, max(strip.shrinkage_steel, _across_the_ribs(strip, size)), limit) for size in sizes]
    return next((bars for bars in choices if bars.spacing >= min(150.0, limit - 13)), choices[-1])


def _provide(strip: Strip, size: BarSize, area: float, limit: float) -> Provision:
    if not strip.ribs:
        return _spaced(strip, size, area, limit)
    return Bars(min(ribs.most_bars(strip, size), max(1, math.ceil(area / size.area - 1e-9))), size)


def _evened(strip: Strip, bottom: list[Provision], uniform: bool) -> list[Provision]:
    """Neighbouring spans that need much the same share their bars. Ribs and bent bars keep to one pattern."""
    if uniform or strip.ribs or strip.options.bent:
        return [max(bottom, key=area_of)] * len(bottom)
    groups: list[list[Provision]] = []
    for bars in bottom:
        areas = [area_of(other) for other in (bars, *groups[-1])] if groups else []
        if areas and min(areas) >= _WORTH_A_LAP * max(areas):
            groups[-1].append(bars)
        else:
            groups.append([bars])
    return [max(group, key=area_of) for group in groups for _ in group]


def _for_shear(strip: Strip, envelope: Envelope, face: Face, between: tuple[float, float], d: float) -> float:
    """Table 22.5.5.1(c): Vc grows as the cube root of the steel in tension. Zero if no ordinary amount would do."""
    Vu = 0.0
    for span in (s for s in strip.line.spans if s.faces[0] <= between[1] and between[0] <= s.faces[1]):
        x = envelope.of(span).x
        x = x[(x >= max(between[0], span.faces[0])) & (x <= min(between[1], span.faces[1]))]
        _, hogs = envelope.critical_places(span, x, d)
        Vu = max(Vu, envelope.design_shear(span, x[hogs == (face == "top")], (d, d), hung_ends=False).max(initial=0))
    most = _MOST_FOR_SHEAR * strip.b * d
    strength = strip.shear_strength(most, d)
    return most * (1.01 * Vu / strength) ** 3 if Vu <= strength else 0.0


def _design(
    strip: Strip,
    envelope: Envelope,
    sizes: tuple[BarSize, BarSize],
    margin: float,
    own_sizes: Mapping[Support, BarSize],
    shrinkage: Spaced | None,
    paired: bool = False,
) -> StripDesign:
    """With `paired`, a rib has at least two bottom bars, if there is room for them."""
    line, m = strip.line, strip.materials

    def needed(face: Face, Mu: float, x: float) -> float:
        d = effective_depth(strip, face, sizes[face == "top"], shrinkage)
        support, least = line.support_at(x), strip.least_steel(face, d, x)
        if m.code.since_2019 and strip.options.steel_for_shear and not strip.options.stirrup:
            between = envelope.hogging_reach(support) if support and face == "top" else line.span_at(x).x
            least = max(least, _for_shear(strip, envelope, face, between, d))
        if paired and face == "bottom":
            least = max(least, 2 * sizes[0].area)
        return max(margin * flexure.required_steel(m, strip.zone(face), d, Mu), least)

    def provided(face: Face, size: BarSize, area: float) -> Provision:
        """With a margin, bars are kept inside the greatest spacing, which those that are set aside may overstep."""
        return _provide(strip, size, area, strip.greatest_spacing(strip.inset(face)) - (margin > 1))

    chosen = [provided("bottom", sizes[0], needed("bottom", *envelope.span_peak(s))) for s in main_spans(strip)]
    # Bars that sag over a support must each find a partner there, so they keep one spacing.
    sags = any(envelope.moment_at("bottom", support.x) > 0 for support in line.supports[1:-1])
    bottom, top = strip.options.bottom or tuple(_evened(strip, chosen, sags)), []
    for index, support in enumerate(line.supports):
        Mu, x = envelope.support_peak(support)
        if envelope.method == "plate":  # which may hog most away from its supports
            Mu = max(Mu, envelope.peak("top", envelope.hogging_reach(support))[0])
        third = area_of(bottom[min(index, len(bottom) - 1)]) / 3 if line.is_end(support) else 0.0
        size = own_sizes.get(support, sizes[1])
        if Mu:
            top.append(provided("top", size, max(third, needed("top", Mu, x))))
        else:
            limit = slabs.bar_spacing(m.code, strip.h, strip.options.spacing_limit)
            top.append(_provide(strip, size, third, limit))
    return StripDesign(strip, bottom, strip.options.top or tuple(top), shrinkage)


def _given_stirrups(strip: Strip) -> Spaced | None:
    return strip.ribs.stirrups if strip.ribs and isinstance(strip.ribs.stirrups, Spaced) else None


def _stirrup_sizes(strip: Strip) -> list[BarSize | None]:
    """Those to design with: None for no stirrups, and the smallest in stock if the ribs have room for its hooks."""
    if given := _given_stirrups(strip):
        return [given.size]
    size = strip.problem.practice.sizes[0]
    tails = 2 * anchorage.hook_extension(strip.materials.code, size, 180) + ribs.hook_width(size)
    fits = ribs.hook_width(size) <= strip.b - 2 * strip.cover and tails <= strip.h - 2 * strip.cover - size.diameter
    return [None, size] if strip.ribs and strip.ribs.stirrups is None and fits else [None]


def _with_stirrups(design: StripDesign, envelope: Envelope, size: BarSize) -> StripDesign:
    """One spacing serves the whole strip. Its d allows for bottom bars that are lapped one on the other."""
    strip, rounding = design.strip, design.strip.problem.practice.rounding
    d = min(_shear_depth(design, span) for span in strip.line.spans)
    Vu = max(envelope.design_shear(span, span.faces, (d, d), hung_ends=False).max() for span in strip.line.spans)
    spacing = max(_CLOSEST_STIRRUPS, round_down(ribs.widest_spacing(strip, size, d, Vu), rounding.spacing))
    return replace(design, stirrups=_given_stirrups(strip) or Spaced(size, round_up(spacing - 1.3, rounding.spacing)))


def _can_be_anchored(design: StripDesign, envelope: Envelope) -> bool:
    """At best, hooked: the bars that must develop fy in an end support. Of a rib's bottom bars, one will do."""
    strip = design.strip
    for side in SIDES:
        if not (support := strip.line.end_support(side)):
            continue
        anchored = [design.top[-side]] * bool(envelope.support_peak(support)[0])
        bottom = design.bottom[-side]
        anchored += [Bars(1, bottom.size) if strip.ribs else bottom] * strip.needs_integrity(strip.line.spans[-side])
        for bars in anchored:
            if isinstance(bars, Spaced):
                spacing = bars.spacing
            else:
                spacing = np.diff(ribs.bar_places(strip, bars.size, bars.count)).min(initial=math.inf)
            ldh = anchorage.ldh(strip.materials, bars.size, spacing, math.inf, tail_cover=math.inf)
            if support.width and ldh > support.width - strip.cover + 1e-6:
                return False
    return True


def _cost(design: StripDesign, envelope: Envelope) -> tuple[bool, bool, float]:
    """Whether it falls short, or cannot be anchored; then its steel, with a price on crowding."""
    strip, short, cost = design.strip, False, 0.0
    places: list[tuple[Face, float, Provision]] = [
        ("bottom", envelope.span_peak(s)[0], bars) for s, bars in zip(main_spans(strip), design.bottom, strict=True)
    ]
    places += [("top", envelope.support_peak(s)[0], b) for s, b in zip(strip.line.supports, design.top, strict=True)]
    for face, Mu, bars in places:
        d = design.depth(face, bars.size)
        short |= area_of(bars) < flexure.required_steel(strip.materials, strip.zone(face), d, Mu)
        crowding = (
            max(1.0, _CROWDED_SPACING / bars.spacing) if isinstance(bars, Spaced) else 1 + 0.3 * max(0, bars.count - 2)
        )
        cost += area_of(bars) * crowding * (1.0 if face == "bottom" else 0.5)
    return short, not _can_be_anchored(design, envelope), cost


def _cost_of_shear(design: StripDesign, envelope: Envelope) -> tuple[bool, float]:
    """Whether a rib has a long solid end; then the price of its solid ends and stirrups, as an area of main bars."""
    strip, stirrups, long, cost = design.strip, design.stirrups, False, 0.0
    filled = (strip.ribs.spacing - strip.b) * (strip.h - strip.hf) if strip.ribs else 0.0
    for span in strip.line.spans:
        ends = solid_ends(design, envelope, span)
        long |= max(ends) > min(_SHORT_SOLID_END[0] * strip.h, _SHORT_SOLID_END[1] * span.clear)
        cost += sum(ends) / span.clear * filled * _CONCRETE_PRICE
        if stirrups:
            per_length = stirrups.size.area * 1.5 * strip.h / stirrups.spacing
            cost += sum(stirrup_zones(design, envelope, span)) / span.clear * per_length * _STIRRUP_PRICE
    return long, cost


def _rib_designs(
    strip: Strip, envelope: Envelope, margin: float, pairs: Sequence[tuple[BarSize, BarSize]],
    own_sizes: Mapping[Support, BarSize],
) -> list[StripDesign]:  # fmt: skip
    """Short solid ends and two bottom bars are liked best. The best of each other kind follow, as they may fit."""
    found: list[tuple[tuple[bool, ...], float, StripDesign]] = []
    across = shrinkage_bars(strip) if strip.options.cross_bars else None
    for stirrup, paired in product(_stirrup_sizes(strip), (True, False)):
        own = strip.with_stirrup(stirrup)
        designs = dict.fromkeys(_design(own, envelope, pair, margin, own_sizes, across, paired) for pair in pairs)
        costs = {design: _cost(design, envelope) for design in designs}
        for design in sorted(costs, key=costs.__getitem__)[: _SIZES_TRIED + 1]:
            short, loose, cost = costs[design]
            design = _with_stirrups(design, envelope, stirrup) if stirrup else design
            if stirrup and not any(any(stirrup_zones(design, envelope, span)) for span in strip.line.spans):
                continue
            long, for_shear = _cost_of_shear(design, envelope)
            single = any(isinstance(bars, Bars) and bars.count < 2 for bars in design.bottom)
            found.append(((short, loose, long, single), cost + for_shear, design))
    return list(dict.fromkeys(design for *_, design in sorted(found, key=lambda one: one[:2])))


def strip_designs(
    strip: Strip, envelope: Envelope, margin: float = 1.0, small_at: Collection[Support] = ()
) -> Iterator[StripDesign]:
    """The likeliest first. `margin` multiplies the steel that strength needs, for shear's or stiffness's sake.

    The top bars of the supports `small_at` are of the smallest size, which is the easiest to anchor.
    """
    options, stocked = strip.options, strip.problem.practice.sizes
    fitting = [size for size in stocked if size.diameter <= strip.h / 8] or list(stocked[:1])
    sizes = [options.bar] if options.bar else fitting
    pairs = [(low, high) for low in sizes for high in sizes if (strip.ribs and not small_at) or low == high]

    if strip.ribs:
        near = [(low, high) for low, high in pairs if abs(sizes.index(low) - sizes.index(high)) <= 3]
        near = [(low, high) for low, high in near if low.diameter >= _LEAST_IN_A_RIB] or near
        yield from _rib_designs(strip, envelope, margin, near, dict.fromkeys(small_at, sizes[0]))
        return

    def ranked(pairs: Iterable[tuple[BarSize, BarSize]]) -> list[StripDesign]:
        own_sizes, across = dict.fromkeys(small_at, sizes[0]), shrinkage_bars(strip) if options.cross_bars else None
        designs = dict.fromkeys(_design(strip, envelope, pair, margin, own_sizes, across) for pair in pairs)
        return sorted(designs, key=lambda design: _cost(design, envelope))

    best = ranked(pairs)[:_SIZES_TRIED]
    # Supports often need twice the steel of spans, whose bars can then be a size smaller.
    if not (options.bent or options.bottom or options.top):
        short, loose, cost = _cost(best[0], envelope)
        two_sizes = ranked(pairwise(sizes))[:1]
        yield from (design for design in two_sizes if _cost(design, envelope) < (short, loose, _WORTH_A_SIZE * cost))
    yield from best
    # A hook that must lie flat is longer than the ranking allows for, so the smallest bars are tried too.
    yield from (design for design in ranked([(sizes[0], sizes[0])]) if design not in best)


def _bottom_of(design: StripDesign, span: Span) -> Provision:
    spans = main_spans(design.strip)
    return design.bottom[spans.index(span) if span in spans else 0]


def _shear_depth(design: StripDesign, span: Span) -> float:
    """The least d of a span. In a strip longer than the stock, its bottom bars may lie on those that they lap."""
    strip, bottom = design.strip, _bottom_of(design, span)
    tops = (design.top[strip.line.supports.index(near)] for near in span.supports if near)
    lapped = strip.line.end(1) - strip.line.end(0) > 0.95 * strip.problem.practice.stock_length
    d = design.depth("bottom", bottom.size) - bottom.size.diameter * lapped
    return min(d, *(design.depth("top", bars.size) for bars in tops))


def _overstressed(design: StripDesign, envelope: Envelope, span: Span, helped: bool) -> tuple[float, float]:
    """How far from each face the shear is too much for a rib: alone, or `helped` by its stirrups."""
    strip, part, step = design.strip, envelope.of(span), 2 * design.strip.problem.practice.rounding.cut_off
    d, lengths = _shear_depth(design, span), [0.0, 0.0]
    Vu = envelope.design_shear(span, part.x, (d, d), hung_ends=False)
    with_stirrups = ribs.greatest_shear(strip, design.stirrups, d) if helped and design.stirrups else 0.0
    for side, support in enumerate(span.supports):
        if support is None:
            continue
        steel = [] if span.is_overhang else [_bottom_of(design, span)]
        if envelope.moment_at("top", span.faces[side]) > 0 or span.is_overhang:
            steel.append(design.top[strip.line.supports.index(support)])
        strength = max(with_stirrups, min(strip.shear_strength(area_of(bars), d) for bars in steel))
        away = np.abs(part.x - span.faces[side])
        within = (part.x >= span.faces[0]) & (part.x <= span.faces[1]) & (span.is_overhang | (away <= span.clear / 2))
        if (over := within & (Vu > strength)).any():
            longest = span.clear if span.is_overhang else span.clear / 2
            lengths[side] = min(longest, round_down(float(away[over].max()) + step / 2, step) + step)
    return lengths[0], lengths[1]


def solid_ends(design: StripDesign, envelope: Envelope, span: Span) -> tuple[float, float]:
    """How far from each face the blocks are left out, because the rib cannot carry the shear."""
    return _overstressed(design, envelope, span, helped=True)


def stirrup_zones(design: StripDesign, envelope: Envelope, span: Span) -> tuple[float, float]:
    """How far from each face a rib has stirrups. Given ones run the whole length."""
    if _given_stirrups(design.strip):
        left, right = (span.clear * bool(support) for support in span.supports)
        return left, right
    return _overstressed(design, envelope, span, helped=False) if design.stirrups else (0.0, 0.0)
