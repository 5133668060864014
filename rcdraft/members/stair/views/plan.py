"""Flights from above: their risers, and the way up."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from rcdraft.cage.model import Cage, Placement
from rcdraft.drafting.bars import draw_bar
from rcdraft.drafting.captions import level_text
from rcdraft.drafting.drawing import XY, Linetype
from rcdraft.drafting.sketch import Reach, Sketch
from rcdraft.members.stair.problem import Flight
from rcdraft.members.stair.views.section import set_name


@dataclass(frozen=True)
class PlacedFlight:
    """`moves` take it from its own frame to the project's. `first` is the number of its first riser."""

    name: str
    flight: Flight
    cage: Cage
    moves: tuple[Placement, ...] = ()
    first: int = 1

    def point(self, x: float, y: float, z: float = 0.0) -> tuple[float, float, float]:
        point = x, y, z
        for move in self.moves:
            point = move.point(point)
        return point

    def on(self, sketch: Sketch, x: float, y: float) -> XY:
        return sketch.at(*self.point(x, y)[:2])

    def lies(self, within: Callable[[int, XY], XY]) -> bool:
        """Whether its steps are all in the part of a plan that is shown. `within` cuts a stretch down to that."""
        risers = self.flight.riser_places
        corners = self.point(risers[0], 0.0), self.point(risers[-1], self.flight.width)
        stretches = ((min(ends), max(ends)) for ends in list(zip(*corners, strict=True))[:2])
        return all(within(axis, stretch) == stretch for axis, stretch in enumerate(stretches))

    @property
    def axis(self) -> int:
        return sum(move.turned for move in self.moves) % 2


def draw_risers(sketch: Sketch, placed: PlacedFlight) -> None:
    """With an arrow that points up the flight."""
    flight, risers, head = placed.flight, placed.flight.riser_places, 0.8 * sketch.letter * sketch.scale
    for x in risers:
        sketch.line("hidden", placed.on(sketch, x, 0.0), placed.on(sketch, x, flight.width))
    sketch.rectangle("slab_concrete", placed.on(sketch, risers[0], 0.0), placed.on(sketch, risers[-1], flight.width))
    y = 0.6 * flight.width
    sketch.line("symbols", placed.on(sketch, risers[0], y), placed.on(sketch, risers[-1], y))
    sketch.circle("symbols", placed.on(sketch, risers[0], y), 0.6, filled=True)
    tip = [(risers[-1], y), (risers[-1] - head, y + head / 3), (risers[-1] - head, y - head / 3)]
    sketch.hatch([placed.on(sketch, *point) for point in tip], "solid", "symbols")


def draw_named(sketch: Sketch, placed: PlacedFlight, within: Callable[[int, XY], XY]) -> None:
    """On a framing plan. A stair is named at its foot."""
    flight, risers = placed.flight, placed.flight.riser_places
    if not placed.lies(within):
        return
    draw_risers(sketch, placed)
    start = placed.on(sketch, risers[0] - 1.5 * sketch.letter * sketch.scale, flight.width / 2)
    if placed.first == 1:
        sketch.label(f"Stair {flight.stair.table.name}", [(start, (0.5, 0.5))], angle=90 - 90 * placed.axis)


def _draw_footing(sketch: Sketch, placed: PlacedFlight, linetype: Linetype) -> None:
    """If it has one."""
    flight = placed.flight
    if flight.bearings[0].kind == "footing":
        low = placed.on(sketch, flight.ends[0], -flight.margin)
        sketch.rectangle(
            "footing_concrete", low, placed.on(sketch, flight.faces[0], flight.width + flight.margin), linetype
        )


def _reaches(sketch: Sketch, targets: Sequence[XY]) -> list[Reach]:
    return [
        ((x, y), (x + dx * out * sketch.letter, y + dy * out * sketch.letter))
        for out in (3, 6, 9, 12)
        for x, y in targets
        for dx, dy in ((1, 1), (-1, 1), (1, -1), (-1, -1))
    ]


def draw_named_footing(sketch: Sketch, placed: PlacedFlight) -> None:
    flight = placed.flight
    _draw_footing(sketch, placed, "solid")
    targets = [
        placed.on(sketch, x, flight.width * share)
        for x in (flight.faces[0], flight.ends[0])
        for share in (0.5, 0.1, 0.9)
    ]
    sketch.callout(f"Footing of {placed.name}", _reaches(sketch, targets))


def _bare_bars(sketch: Sketch, placed: PlacedFlight) -> None:
    """Those that the section does not cut: one of each mark."""
    flight, cage = placed.flight, placed.cage
    beside = [bars for bars in cage.with_role("supporting", "shrinkage") if bars.path[0][1] > flight.width / 2]
    cut = {bars.mark for bars in cage.with_role("shrinkage") if bars not in beside}
    for mark in dict.fromkeys(bars.mark for bars in beside if bars.mark not in cut):
        sets = [bars for bars in beside if bars.mark == mark]
        ends = np.array(sets[0].path)[:, :2] + sets[0].offsets[sets[0].count // 4][:2]
        draw_bar(sketch, "slab_bars", [placed.on(sketch, *end) for end in ends], [], mark)
        targets = [placed.on(sketch, *(ends[0] + share * (ends[1] - ends[0]))) for share in (0.7, 0.5, 0.85)]
        faces = ", top and bottom" if len(sets) > 1 else ", bottom"
        sketch.callout(
            set_name(sketch.look, sets[0], sum(bars.count for bars in sets)) + faces, _reaches(sketch, targets), mark
        )


def draw_flights(sketch: Sketch, flights: Sequence[PlacedFlight]) -> None:
    """In full: with landings, the number of each riser beyond it, and the names."""
    for placed in flights:
        flight, risers, angle = placed.flight, placed.flight.riser_places, 90 * placed.axis
        draw_risers(sketch, placed)
        ends = [
            end if bearing.kind == "wall" else face
            for end, face, bearing in zip(flight.ends, flight.faces, flight.bearings, strict=True)
        ]
        edge, beside = risers[-1] + flight.notch, flight.width
        corners = [
            (risers[-1], 0.0),
            (ends[1], 0.0),
            (ends[1], flight.spread),
            (edge, flight.spread),
            (edge, beside),
            (risers[-1], beside),
        ]
        sketch.line("slab_concrete", *(placed.on(sketch, *corner) for corner in dict.fromkeys(corners)), closed=True)
        if not flight.shares_lower and risers[0] > ends[0]:
            sketch.rectangle(
                "slab_concrete", placed.on(sketch, ends[0], 0.0), placed.on(sketch, risers[0], flight.width)
            )
        _draw_footing(sketch, placed, "dashed")
        for number, x in enumerate(risers, placed.first):
            spots = [
                (placed.on(sketch, x + flight.going / 2, y * flight.width), (0.5, 0.5)) for y in (0.25, 0.35, 0.15)
            ]
            sketch.label(str(number), spots)
        start = placed.on(sketch, risers[0] - 2 * sketch.letter * sketch.scale, 0.6 * flight.width)
        sketch.label(f"{placed.name} UP", [(start, (0.5, 0.5))], angle=90 - angle)
        middle = placed.on(sketch, (risers[-1] + flight.going + flight.faces[1]) / 2, flight.width / 2)
        sketch.label(level_text(sketch.look.units, placed.point(0.0, 0.0, flight.rise)[2]), [(middle, (0.5, 0.5))])
        _bare_bars(sketch, placed)
