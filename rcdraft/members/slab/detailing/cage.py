"""A strip's cage: its profiles spread across the band, the bars that cross them, and the concrete."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise

import numpy as np
import shapely

from rcdraft.aci318 import anchorage
from rcdraft.aci318.anchorage import rounded_lap
from rcdraft.analysis.envelope import Envelope
from rcdraft.cage.layers import axis_of, flat_hook_width, positions_of
from rcdraft.cage.model import BarSet, Cage, Role, Solid, box
from rcdraft.members.flexural.detailing.lengths import whole_length
from rcdraft.members.slab.design import StripDesign, solid_ends
from rcdraft.members.slab.detailing.profiles import SUPPORT_SHOWN, Profile, Profiles, depth_below
from rcdraft.members.slab.detailing.ribs import cross_rib_places, rib_stirrups
from rcdraft.members.slab.problem.ribs import bar_places, cross_ribs
from rcdraft.members.slab.problem.strip import Strip
from rcdraft.rebar import Bars, Spaced
from rcdraft.units import round_up


def centred(low: float, high: float, spacing: float) -> list[float]:
    count = max(1, int((high - low) / spacing + 1e-9) + 1)
    return [(low + high) / 2 + (n - (count - 1) / 2) * spacing for n in range(count)]


def _places(strip: Strip, profile: Profile, edge: float, flat: float) -> list[tuple[float, float, float]]:
    """Where each bar belongs, and the least and greatest y to which it may be moved. Flat hooks take up `flat`."""
    bars, inside = profile.bars, strip.cover + profile.bars.size.radius
    if isinstance(bars, Bars):
        reach = max(0.0, strip.b / 2 - inside)
        across = bar_places(strip, bars.size, bars.count)
        across = across if profile.alternate is None else (across[:1], across[1:])[profile.alternate]
        return [(rib + y, rib - reach, rib + reach) for rib in strip.rib_centres for y in across]
    places = centred(strip.band[0] + edge, strip.band[1] - edge - flat, bars.spacing)
    if profile.alternate is not None:
        places = places[profile.alternate :: 2] or places
    return [(y, strip.band[0] + inside, strip.band[1] - inside - max(p[1] for p in profile.path)) for y in places]


def _side_view(bars: BarSet) -> shapely.LineString:
    return shapely.LineString(bars.line[:, ::2])


def _flat_beside(bars: BarSet, other: BarSet) -> float:
    """The width of a set's flat hooks, if the bars of another pass through their level."""
    if not (width := flat_hook_width(bars)):
        return 0.0
    axis = axis_of(bars)
    tails = [(p[axis], p[2]) for p in bars.path if p[1 - axis] > positions_of(bars)[0] + width / 2]
    hooks = shapely.MultiLineString([tails[:2], tails[-2:]])
    apart = bars.size.radius + other.size.radius
    return width if hooks.dwithin(shapely.LineString(other.line[:, [axis, 2]]), apart - 0.1) else 0.0


def kept_from(bars: BarSet, other: BarSet) -> list[tuple[float, float]]:
    """Of two sets in one another's way: places across them, each with how far one of `bars` must keep from it."""
    own, theirs, apart = _flat_beside(bars, other), _flat_beside(other, bars), bars.size.radius + other.size.radius
    return [(position + (theirs - own) / 2, apart + (own + theirs) / 2) for position in positions_of(other).tolist()]


def main_bars(strip: Strip, profiles: Sequence[Profile]) -> list[BarSet]:
    """A bar whose place is taken, by a lap, a hook or a crank, is tied beside the bar that has it.

    Top bars with flat hooks have the least room to move, and are placed first.
    """
    placed: list[BarSet] = []
    edge = strip.cover + 1.5 * max(profile.bars.size.diameter for profile in profiles)
    flat = max(point[1] for profile in profiles for point in profile.path)
    for profile in sorted(profiles, key=lambda one: one.role != "top" or not any(y for _, y, _ in one.path)):
        size, bend = profile.bars.size, anchorage.bend_diameter(profile.bars.size)
        one = BarSet(profile.role, size, profile.path, bend)
        view = _side_view(one)
        met = [other for other in placed if view.distance(_side_view(other)) < size.radius + other.size.radius - 0.1]
        taken, apart = np.array([place for other in met for place in kept_from(one, other)]).reshape(-1, 2).T
        ys = []
        for y, low, high in _places(strip, profile, edge, flat):
            near = np.abs(taken - y) < 5 * apart
            tries = sorted([y, *(taken + apart)[near], *(taken - apart)[near]], key=lambda t: round(abs(t - y), 3))
            free = (t for t in tries if low - 1e-6 <= t <= high + 1e-6 and (np.abs(taken - t) >= apart - 1e-6).all())
            ys.append(float(next(free, y)))
        spacing = None
        if isinstance(profile.bars, Spaced):
            spacing = profile.bars.spacing * (1 if profile.alternate is None else 2)
        path = tuple((x, ys[0] + y, z) for x, y, z in profile.path)
        offsets = tuple((0.0, y - ys[0], 0.0) for y in ys)
        placed.append(BarSet(profile.role, size, path, bend, offsets, spacing=spacing))
    return placed


def crossing_bars(
    strip: Strip, role: Role, bars: Spaced, xs: Sequence[float], z: float, others: Sequence[BarSet]
) -> Iterator[BarSet]:
    """Bars along y, in stock lengths lapped side by side, each moved along if something is in its way."""
    size, m, stock = bars.size, strip.materials, strip.problem.practice.stock_length
    step, across = (
        strip.problem.practice.rounding.bar_length,
        (strip.band[0] + strip.cover, strip.band[1] - strip.cover),
    )
    start, end = whole_length(across, step, spare=(step, step))
    lap = rounded_lap(m.units, anchorage.tension_lap(m, size, anchorage.is_top_cast(m.code, z)))
    pieces = max(1, math.ceil((end - start - lap) / (stock - lap) - 1e-9))
    length = min(stock, round_up((end - start + (pieces - 1) * lap) / pieces, step))
    pitch = (end - start - length) / max(1, pieces - 1)
    beside = size.diameter if pieces > 1 else 0.0
    shapes = [
        (_side_view(o) if o.role != "shrinkage" else shapely.MultiPoint(o.copies()[:, 0, ::2])).buffer(o.size.radius)
        for o in others
    ]
    blocked = shapely.union_all(shapes)
    shapely.prepare(blocked)

    def is_free(x: float) -> bool:
        return not shapely.dwithin(blocked, shapely.LineString([(x, z), (x + beside + 1e-6, z)]), size.radius - 0.3)

    moves = [way * n * 5.0 for n in range(16) for way in (1, -1)]
    places = [next((x + move for move in moves if is_free(x + move)), x) for x in xs]
    for piece in range(pieces if places else 0):
        x, y = places[0] + beside * (piece % 2), start + piece * pitch
        offsets = tuple((place - places[0], 0.0, 0.0) for place in places)
        yield BarSet(role, size, ((x, y, z), (x, y + length, z)), offsets=offsets, spacing=bars.spacing)


def cross_bars(design: StripDesign, main: Sequence[BarSet]) -> list[BarSet]:
    """Shrinkage bars lie on the bottom bars, or in a topping; supporting bars lie under the top bars.

    Distribution bars lie in the cross ribs.
    """
    strip, line, shrinkage = design.strip, design.strip.line, design.shrinkage
    if not shrinkage:
        return []
    margin = strip.cover + 3 * shrinkage.size.diameter
    low, high = max(line.spans[0].faces[0], line.end(0) + margin), min(line.spans[-1].faces[1], line.end(1) - margin)
    xs = centred(low, high, shrinkage.spacing)
    if strip.ribs:
        z = strip.h - strip.topping_cover - shrinkage.size.radius
        places = cross_rib_places(design, main)
        across = (bars for place in places for bars in crossing_bars(strip, "distribution", *place, ()))
        return [*crossing_bars(strip, "shrinkage", shrinkage, xs, z, main), *(replace(b, spacing=None) for b in across)]
    z = strip.inset("bottom") + max(bars.size.diameter for bars in design.bottom) + shrinkage.size.radius
    found = list(crossing_bars(strip, "shrinkage", shrinkage, xs, z, main))
    largest = max(bars.size.diameter for bars in main if bars.role != "bottom")
    supporting, others = strip.problem.practice.supporting_bars(largest), [*main, *found]
    z, reached = strip.h - strip.inset("top") - largest - supporting.size.radius, -math.inf
    for bars in (bars for bars in main if bars.role == "top"):
        first, last = max(float(bars.line[:, 0].min()), low, reached), min(float(bars.line[:, 0].max()), high)
        if last - first > 2 * margin:
            xs = centred(first + margin, last - margin, supporting.spacing)
            found += crossing_bars(strip, "supporting", supporting, xs, z, others)
            reached = last
    return found


def strip_solids(strip: Strip, voids: Sequence[tuple[float, float]] = ()) -> tuple[Solid, ...]:
    """The slab and its supports. `voids` are the stretches along x that have blocks between the ribs."""
    line, band, h = strip.line, strip.band, strip.h
    ends, under = (line.end(0), line.end(1)), (0.0, h - strip.hf)
    solids = [box(ends, band, (under[1] if voids else 0.0, h))]
    for x in voids:
        centres = strip.rib_centres
        solids += [box(x, (y - strip.b / 2, y + strip.b / 2), under) for y in centres]
        solids += [box(x, (a + strip.b / 2, b - strip.b / 2), under, "filler") for a, b in pairwise(centres)]
    edges = [ends[0], *(x for void in voids for x in void), ends[1]] if voids else []
    solids += [box((a, b), band, under) for a, b in zip(edges[::2], edges[1::2], strict=True) if b - a > 1e-6]
    for support in line.supports:
        x = support.faces
        if not support.integral:
            solids.append(box(x, band, (-SUPPORT_SHOWN, 0.0), "masonry", own=False))
        elif below := depth_below(support, h):
            solids.append(box(x, band, (-below, 0.0), own=False))
    return tuple(solids)


def voids_of(design: StripDesign, envelope: Envelope) -> list[tuple[float, float]]:
    """The stretches along x that have blocks between the ribs."""
    strip, voids = design.strip, []
    if not strip.ribs:
        return []
    for span in strip.line.spans:
        # A free end is closed by a rib of its own.
        left, right = (
            n if s else strip.b for n, s in zip(solid_ends(design, envelope, span), span.supports, strict=True)
        )
        start, end = span.faces[0] + left, span.faces[1] - right
        edges = [start, *(min(end, max(start, x)) for rib in cross_ribs(strip, span) for x in rib), end]
        voids += [(low, high) for low, high in zip(edges[::2], edges[1::2], strict=True) if high - low > strip.b]
    return voids


def detail_strip(design: StripDesign, envelope: Envelope) -> Cage:
    """Raises Impossible."""
    main = main_bars(design.strip, Profiles(design, envelope).all())
    bars = (*main, *cross_bars(design, main), *rib_stirrups(design, envelope, main))
    return Cage(strip_solids(design.strip, voids_of(design, envelope)), bars)
