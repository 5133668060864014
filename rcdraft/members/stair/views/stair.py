"""The views of a stair."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace

from rcdraft.drafting.drawing import XY, View
from rcdraft.drafting.look import Look, forced_scale, largest_scale
from rcdraft.drafting.sketch import Sketch
from rcdraft.members.stair.views.plan import PlacedFlight, draw_flights
from rcdraft.members.stair.views.section import FlightSection

_LETTERS_BESIDE, _LETTERS_ABOVE_AND_BELOW = 40, 36
NOTE = (
    "Stairs: the waist is measured square to the soffit. At a re-entrant kink, never bend a bar round the corner: two"
    " bars cross there, and each runs on into the far face as drawn. Hold top bars on chairs. Risers, goings and levels"
    " are to the concrete: check them, the finishes and the headroom against the architect's drawings."
)


@dataclass(frozen=True)
class FlightViews:
    """Of one type of flight. One that stands `alone` has its own plan."""

    cut: FlightSection
    alone: bool = False

    @property
    def notes(self) -> Sequence[str]:
        return [NOTE, *["The supports of a stair that stands alone are not designed with it."] * self.alone]

    def _fits(self, look: Look, room: XY) -> list[XY]:
        sides = (high - low for low, high in map(self.cut.cage.extent, (0, 2)))
        paper = room[0] - _LETTERS_BESIDE * look.letter, room[1] - _LETTERS_ABOVE_AND_BELOW * look.letter
        return list(zip(sides, paper, strict=True))

    def suits(self, look: Look, room: XY) -> bool:
        return largest_scale(look.style.scales.elevation, *self._fits(look, room)) is not None

    def _plan(self, look: Look, scale: float) -> View:
        sketch, flight, letter = Sketch(look, scale), self.cut.flight, look.letter
        draw_flights(sketch, [PlacedFlight(self.cut.name, flight, self.cut.cage)])
        top = flight.width / scale
        for face, end, bearing in zip(flight.faces, flight.ends, flight.bearings, strict=True):
            layer = "walls" if bearing.kind == "wall" else "beam_concrete"
            sketch.rectangle(layer, (end / scale, -letter), (face / scale, top + letter), "dashed")
        left, right = (end / scale for end in flight.ends)
        sketch.dimension((left, 0.0), (left, top), left - 3 * letter, upright=True)
        sketch.dimension((left, -letter), (right, -letter), -4 * letter)
        return sketch.finish(f"STAIR {self.cut.name}: PLAN", [self.cut.name])

    def views(self, look: Look, room: XY) -> list[View]:
        scales = [scale for scale in look.style.scales.elevation if scale >= 24] or look.style.scales.elevation
        scale = forced_scale(scales, *self._fits(look, room))
        small = next((one for one in look.style.scales.plan if one >= max(scale, 40)), scale)
        views = [self.cut.section(look, scale), self.cut.bars_apart(look, small)]
        return [replace(view, family=self.cut.name) for view in views + [self._plan(look, small)] * self.alone]
