"""The bars for one critical section of a beam: how many, and in which layers."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import lru_cache
from itertools import pairwise

from rcdraft.aci318 import anchorage, flexure, placing
from rcdraft.analysis.envelope import Envelope
from rcdraft.checks import Rule
from rcdraft.errors import Impossible
from rcdraft.members.beam.design.web import LapRoom, Web
from rcdraft.rebar import Bars, BarSize, Layers
from rcdraft.structure.line import Face, Span, Support, inward, opposite

MOST_LAYERS = 4
TOO_SMALL = Rule(
    "section-flexure", "9.5.1.1", "moment",
    "Mu is {demand}, and the most that tension-controlled bars in this web can give is {capacity}.",
    "Make the beam deeper or wider.",
)  # fmt: skip
TOO_LITTLE = Rule(
    "section-flexure", "9.6.1.2", "area",
    "The section needs {demand} of steel, and the most that fits it is {capacity}.",
    "Make the beam wider, or allow larger bars.",
)  # fmt: skip
TOO_HEAVY = Rule(
    "section-flexure", "9.3.3.1", "area",
    "The fewest bars that this web can have are {demand}, and with them it is not tension-controlled.",
    "Make the beam deeper, or allow smaller bars.",
)  # fmt: skip
NO_ANCHORAGE = Rule(
    "hook-room", "25.4.3.1", "length",
    "The hooks of the bars that fit need {demand} in the support, which offers {capacity}.",
    "Make the support longer or the beam wider, or allow smaller bars.",
)  # fmt: skip
TOO_FAR_APART = Rule(
    "crack-control", "24.3.2", "length",
    "The most bars that pass the joints are {demand} apart, and may be {capacity}.",
    "Make the beam wider.",
)  # fmt: skip
TOO_NARROW = Rule(
    "web-width", "25.2.1", "length",
    "The fewest bars, with their stirrups and their way past any column's bars, need a web of {demand}; it is"
    " {capacity} wide.",
    "Make the beam wider, or allow smaller bars.",
)  # fmt: skip


class Obstacle(Impossible):
    """Why no bars serve a section, with those that come `nearest`."""

    def __init__(self, cause: Impossible, nearest: tuple[Layers, Bars | None]) -> None:
        super().__init__(
            cause.check_id, cause.clause, cause.where, cause.reason, cause.demand, cause.capacity, cause.remedy
        )
        self.nearest = nearest


@dataclass(frozen=True, eq=False)
class Section:
    """A span's bottom or a support's top: its bars resist the moment over `reach`, at most `Mu` at `x`."""

    face: Face
    at: Span | Support
    reach: tuple[float, float]
    Mu: float
    x: float


@dataclass(frozen=True, eq=False)
class Group:
    """`through` bars of the outer layer continue into the next group on each side.

    `struts` are the bars of the other face on which its strength relies.
    """

    section: Section
    layers: Layers
    through: tuple[int, int]
    struts: Bars | None = None


def sections(envelope: Envelope, face: Face) -> tuple[Section, ...]:
    line = envelope.line
    reaches: list[tuple[Span | Support, tuple[float, float]]]
    if face == "top":
        reaches = [(support, envelope.hogging_reach(support)) for support in line.supports]
    else:
        spans = line.between_supports or line.spans[:1]
        ends = [line.end(0), *(span.x[1] for span in spans[:-1]), line.end(1)]
        reaches = list(zip(spans, pairwise(ends), strict=True))
    found = []
    for at, reach in reaches:
        # The station at a support's centre belongs to the neighbour as well.
        Mu, x = envelope.peak(face, (reach[0] + 0.01, reach[1] - 0.01))
        found.append(Section(face, at, reach, Mu, at.x if isinstance(at, Support) and not Mu else x))
    return tuple(found)


def strut_share(web: Web, section: Section, size: BarSize) -> float:
    """How far a bar of the other face is developed in compression at the section."""
    line = web.beam.line
    # Hooks of the tension bars may stand between it and the end of the beam.
    room = min(section.x - line.end(0), line.end(1) - section.x) - web.beam.problem.cover - 3 * (size.diameter + 25)
    return min(1.0, max(0.0, room) / anchorage.ldc(web.beam.materials, size))


# The sections of a beam, and its candidate designs, try the same bars again and again.
_strength = lru_cache(maxsize=4096)(flexure.strength)


def strength(
    web: Web, section: Section, layers: Layers, areas: Sequence[Sequence[float]], struts: Bars | None = None
) -> flexure.Strength:
    """Of several parts of `layers` at once: each row of `areas` has the steel in each layer."""
    beam = web.beam
    depths = [beam.h - depth for depth in web.depths(layers, section.face)]
    is_strut = [False] * len(depths)
    if struts:
        depths, is_strut = [*depths, web.depths(Layers((struts,)), opposite(section.face))[0]], [*is_strut, True]
        areas = [[*row, struts.area * strut_share(web, section, struts.size)] for row in areas]
    return _strength(beam.materials, beam.zone(section.face), tuple(map(tuple, areas)), tuple(depths), tuple(is_strut))


def whole_strength(web: Web, section: Section, layers: Layers, struts: Bars | None = None) -> tuple[float, bool]:
    """phi Mn, and whether the section is as ductile as 9.3.3.1 asks."""
    found = strength(web, section, layers, [[layer.area for layer in layers.layers]], struts)
    return float(found.phiMn[0]), bool(found.tensile_strain[0] >= flexure.least_beam_strain(web.beam.materials))


def in_layers(count: int, size: BarSize, outer_counts: Sequence[int]) -> Layers | None:
    """Outer layers as full as symmetry allows: an inner one has two bars at least, each above a bar."""
    for outer in sorted((outer for outer in outer_counts if outer <= count), reverse=True):
        full, rest = divmod(count, outer)
        if rest == 0 or (rest >= 2 and (outer % 2 or rest % 2 == 0)):
            return Layers((Bars(outer, size),) * full + ((Bars(rest, size),) if rest else ()))
    return None


def hook_fit(web: Web, side: int, face: Face, layers: Layers, places: Sequence[float]) -> tuple[float, float]:
    """The length that the worst of the hooks at `places` needs in an end support, and the length that it has."""
    beam, size, found = web.beam, layers.largest, []
    step, nested = size.diameter + web.layer_gap, size.diameter + web.least_tail_gap(side, size)
    spacing = min([*(b - a for a, b in pairwise(places)), step if len(layers.layers) > 1 else math.inf])
    for index, depth in enumerate(web.depths(layers, face)):
        x, z = beam.line.end(side) + inward(side) * (beam.end_cover(side) + nested * index), web.level(face, depth)
        needed = max(beam.hook_length(side, size, (x, y, z), spacing, layers.area) for y in places if y >= 0)
        found.append((needed, beam.hook_room(side) - nested * index))
    return max(found, key=lambda lengths: lengths[0] - lengths[1])


def needed_area(web: Web, section: Section, d: float) -> float:
    beam = web.beam
    required = flexure.required_steel(beam.materials, beam.zone(section.face), d, section.Mu)
    least = beam.least_steel(section.face, d, section.x)
    # A span keeps the full minimum; over a support the waiver of 9.6.1.3 is taken.
    return max(required, least if section.face == "bottom" else min(least, 4 / 3 * required * 1.001))


def _arrangements(web: Web, section: Section, size: BarSize, counts: Sequence[int]) -> Iterator[Layers]:
    d, most = web.d(Layers((Bars(1, size),)), section.face), counts[-1] * MOST_LAYERS
    first = max(counts[0], min(math.ceil(needed_area(web, section, d) / size.area * 0.9), most))

    def is_shallow(layers: Layers) -> bool:
        return len(layers.layers) == 1 or web.depths(layers, section.face)[-1] < 0.4 * web.beam.h

    for count in range(first, most + 1):
        if (layers := in_layers(count, size, counts)) and len(layers.layers) <= MOST_LAYERS and is_shallow(layers):
            yield layers


def _struts(web: Web, size: BarSize, counts: Sequence[int]) -> list[Bars]:
    """9.7.6.4.4: the bars in the stirrups' corners, and one in the middle if it is near enough to them."""
    innermost = web.anchors[len(web.anchors) // 2]
    near = innermost - size.diameter <= placing.unsupported_bar_distance(web.beam.materials.code)
    found = (web.legs, web.legs + 1) if near and len(web.anchors) == web.legs else (web.legs,)
    return [Bars(count, size) for count in found if count and (count == web.legs or count in counts)]


def _strongest(web: Web, section: Section, size: BarSize, counts: Sequence[int], struts: Bars | None) -> Layers:
    """Of the arrangements that are tension-controlled; failing that, the least."""
    best = Layers((Bars(counts[0], size),))
    for count in range(counts[0] + 1, counts[-1] * MOST_LAYERS + 1):
        if (layers := in_layers(count, size, counts)) and len(layers.layers) <= MOST_LAYERS:
            too_deep = web.depths(layers, section.face)[-1] >= 0.4 * web.beam.h
            if too_deep or not whole_strength(web, section, layers, struts)[1]:
                break
            best = layers
    return best


def choose(
    web: Web, section: Section, size: BarSize, room: LapRoom, doubly: bool, at_least: int = 0
) -> tuple[Layers, Bars | None]:
    """The fewest bars of one size, with struts of that size if `doubly` and they are needed. Raises Obstacle."""
    units, where, least = web.beam.materials.units, section.at.name, len(web.anchors)
    fitting = web.counts(size, room)
    if counts := [n for n in fitting if not section.Mu or web.crack_spacing(n, size) <= web.crack_limit(section.face)]:
        return _fewest(web, section, size, room, doubly, [n for n in counts if n >= at_least] or counts[-1:])
    try:
        nearest = _fewest(web, section, size, room, doubly, fitting[-1:] or [least])
    except Obstacle as obstacle:
        nearest = obstacle.nearest
    if fitting:
        lengths = web.crack_spacing(fitting[-1], size), max(0.0, web.crack_limit(section.face))
        raise Obstacle(TOO_FAR_APART.impossible(units, where, *lengths), nearest)
    lacking = (least - 1) * (web.pitch(size) - min(b - a for a, b in pairwise(web.anchors)))
    raise Obstacle(TOO_NARROW.impossible(units, where, web.beam.b + max(lacking, 1.0), web.beam.b), nearest)


def _fewest(
    web: Web, section: Section, size: BarSize, room: LapRoom, doubly: bool, counts: Sequence[int]
) -> tuple[Layers, Bars | None]:
    """With one of `counts` in the outer layer. Raises Obstacle."""
    beam, units, where = web.beam, web.beam.materials.units, section.at.name
    if not section.Mu:
        return Layers((Bars(counts[0], size),)), None
    end = section.at if isinstance(section.at, Support) and beam.line.is_end(section.at) else None
    strut_choices = [None, *(_struts(web, size, web.counts(size, room)) if doubly else ())]
    for layers in _arrangements(web, section, size, counts):
        short = layers.area < needed_area(web, section, web.d(layers, section.face))
        if short and not doubly:
            continue
        for struts in strut_choices:
            phiMn, ductile = whole_strength(web, section, layers, struts)
            if ductile:
                break
        if not ductile:
            break
        if phiMn < section.Mu or (short and not struts):
            continue
        if end:
            side, places = int(end != beam.line.end_support(0)), web.places(layers.layers[0].count, size, room)
            needed, offered = hook_fit(web, side, section.face, layers, places)
            if needed > offered + 1e-6:
                raise Obstacle(NO_ANCHORAGE.impossible(units, where, needed, offered), (layers, struts))
        return layers, struts
    raise _too_small(web, section, _strongest(web, section, size, counts, strut_choices[-1]), strut_choices[-1])


def _too_small(web: Web, section: Section, layers: Layers, struts: Bars | None) -> Obstacle:
    units, (phiMn, ductile) = web.beam.materials.units, whole_strength(web, section, layers, struts)
    if ductile and phiMn < section.Mu:
        cause = TOO_SMALL.impossible(units, section.at.name, section.Mu, phiMn)
    elif ductile:
        cause = TOO_LITTLE.impossible(
            units, section.at.name, needed_area(web, section, web.d(layers, section.face)), layers.area
        )
    else:
        cause = TOO_HEAVY.impossible(units, section.at.name, layers.area, 0.0)
    return Obstacle(cause, (layers, struts))
