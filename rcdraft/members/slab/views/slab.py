"""The views of a slab that stands alone."""

from __future__ import annotations

import math
from dataclasses import dataclass
from itertools import pairwise

from rcdraft.cage.model import Cage
from rcdraft.checks import Check
from rcdraft.drafting.captions import NO_BARS, part_of, strengths
from rcdraft.drafting.clouds import draw_clouds
from rcdraft.drafting.drawing import XY, Bounds, View
from rcdraft.drafting.look import Look, forced_scale, largest_scale
from rcdraft.drafting.sketch import Sketch
from rcdraft.members.flexural.views.stretches import stretch_of, stretches
from rcdraft.members.slab.problem.strip import Strip
from rcdraft.members.slab.problem.table import SlabLoads
from rcdraft.members.slab.views.plan import draw_sets, flat_hooks_caption, set_name
from rcdraft.members.slab.views.ribs import RibLayout, rib_captions
from rcdraft.members.slab.views.section import rib_section, strip_section, unlike_spans

_LETTERS_BESIDE = 26
_LETTERS_ABOVE_AND_BELOW = 30


@dataclass(frozen=True)
class SlabViews:
    """`cage` is marked, and in the strip's frame."""

    strip: Strip
    cage: Cage
    loads: SlabLoads
    method: str

    @property
    def notes(self) -> list[str]:
        return [
            "Slabs: L is the clear span, and bars are set out from the faces of supports. In plan one bar of a set is"
            " drawn, with a line across its range; top bars are dashed. Where two bars would take one place, tie them"
            " side by side. Hold top and topping bars on chairs. The supports of a slab that stands alone, and"
            " concentrated loads on it, are not designed with it."
        ]

    def _fits(self, look: Look, room: XY) -> tuple[XY, XY]:
        line = self.strip.line
        return (
            (line.end(1) - line.end(0), room[0] - _LETTERS_BESIDE * look.letter),
            (self.strip.width, room[1] - _LETTERS_ABOVE_AND_BELOW * look.letter),
        )

    def _roomy(self, look: Look) -> list[float]:
        """The scales that leave room for a plan's lettering; it needs no larger one than the last of them."""
        line, scales = self.strip.line, look.style.scales.plan
        shortest = min(self.strip.width / 6, *(span.clear for span in line.between_supports or line.spans))
        return [scale for scale in scales if shortest / scale >= 10.5 * look.letter] or list(scales[:1])

    def suits(self, look: Look, room: XY) -> bool:
        return largest_scale(self._roomy(look), *self._fits(look, room)) is not None

    def _captions(self, look: Look) -> list[str]:
        show, m = look.units.show, self.strip.materials
        dead, live = (
            ", ".join(show(load, "pressure") for load in (loads if len(set(loads)) > 1 else loads[:1]))
            for loads in (self.loads.dead, [own.L for own in self.loads.transient])
        )
        for words, load in zip(("roof live", "snow"), self.loads.transient[0][1:], strict=True):
            live += f", {words} {show(load, 'pressure')}" * bool(load)
        captions = [
            "Solid: bottom bars. Dashed: top bars. Arrows: the range of a set.",
            f"{strengths(m)}, cover {show(self.strip.cover)}."
            f" Service loads: dead {dead} in all, live {live}. {self.method}",
        ]
        for one, other in list(pairwise(self.cage.with_role("shrinkage")))[:1]:
            captions.append(f"Bars across the span lap {show(one.path[-1][1] - other.path[0][1])}.")
        captions += flat_hooks_caption(self.cage.bars)
        return captions if self.cage.bars else [captions[1], NO_BARS]

    def _outline(self, look: Look, scale: float) -> Sketch:
        strip, line, sketch, letter = self.strip, self.strip.line, Sketch(look, scale), look.letter
        (left, bottom), (right, top) = sketch.at(line.end(0), strip.band[0]), sketch.at(line.end(1), strip.band[1])
        sketch.rectangle("slab_concrete", (left, bottom), (right, top))
        for support in line.supports:
            for x in (x for side in (0, 1) if left + 1e-6 < (x := support.face(side) / scale) < right - 1e-6):
                sketch.line("hidden" if support.integral else "walls", (x, bottom), (x, top), linetype="dashed")
            x = support.x / scale
            sketch.line("grid", (x, top), (x, top + 5 * letter), linetype="centre")
            sketch.bubble(support.label, (x, top + 5 * letter + sketch.bubble_radius(support.label)))
        for span in line.spans:
            sketch.dimension((span.x[0] / scale, top), (span.x[1] / scale, top), top + 2.5 * letter)
        sketch.dimension((left, bottom), (right, bottom), bottom - 4 * letter)
        sketch.dimension((left, bottom), (left, top), left - 6 * letter, upright=True)
        return sketch

    def _marker(self, sketch: Sketch, label: str, y: float) -> None:
        line, y = self.strip.line, y / sketch.scale
        for side, way in ((0, -1), (1, 1)):
            x = line.end(side) / sketch.scale + way * sketch.letter * 0.6
            far = x + way * 2 * sketch.letter
            sketch.line(
                "symbols", (x, y), (far, y), (far, y + 3), (far - 0.7, y + 1.6), (far + 0.7, y + 1.6), (far, y + 3)
            )
            sketch.label(label, [((far, y + 4), (0.5, 0.0))], layer="symbols")

    def _place_of(self, check: Check) -> Bounds:
        low, high = stretch_of(self.strip.line, check, self.strip.h)
        return low, self.strip.band[0], high, self.strip.band[1]

    def _plan(self, look: Look, scale: float) -> View:
        strip, sketch, centres = self.strip, self._outline(look, scale), self.strip.rib_centres
        self._marker(sketch, "A", centres[len(centres) * 3 // 4] if centres else strip.band[0] + 0.75 * strip.width)
        faces = [support.face(side) for support in strip.line.supports for side in (0, 1)]
        sets = self.cage.with_role("bottom", "top", "bent", "shrinkage")
        draw_sets(sketch, sets, lambda bars: set_name(look, bars, len(centres)), (faces, ()))
        draw_clouds(sketch, strip.problem.name, self._place_of)
        title = f"SLAB {strip.problem.name} ({look.units.show(strip.h)} thick): PLAN"
        return sketch.finish(title, [strip.problem.name], self._captions(look), kind="plan")

    def _rib_views(self, look: Look, scale: float, room: XY) -> list[View]:
        strip, sketch, name = self.strip, self._outline(look, scale), self.strip.problem.name
        blocks, centres = [solid for solid in self.cage.solids if solid.material == "filler"], strip.rib_centres
        if not blocks:
            return []
        RibLayout(sketch, strip, self.cage).draw(strip.line.spans)
        x = min(blocks[0].extent(0)[0] + strip.h, sum(blocks[0].extent(0)) / 2)
        for y, way in ((strip.band[0] / scale, -1), (strip.band[1] / scale, 1)):
            sketch.line("symbols", (x / scale, y + way * 0.5), (x / scale, y + way * 4))
            sketch.label("B", [((x / scale + 1.2, y + way * 2.6), (0.0, 0.5))], layer="symbols")
        across = forced_scale(look.style.scales.section, (centres[:3][-1] - centres[0] + 2 * strip.b, room[0] / 2))
        return [
            sketch.finish(f"{name}: RIB LAYOUT", [name], rib_captions(look, name, strip, self.cage)),
            rib_section(look, strip, self.cage, across, x, f"{name}: SECTION B-B"),
        ]

    def views(self, look: Look, room: XY) -> list[View]:
        strip, scales, name = self.strip, look.style.scales, self.strip.problem.name
        fits = self._fits(look, room)
        plan_scale = max(forced_scale(scales.plan, *fits), *self._roomy(look))
        views = [self._plan(look, plan_scale)]
        legible = [scale for scale in scales.elevation if strip.h / scale >= 6] or list(scales.elevation[:1])
        scale = largest_scale(legible, fits[0]) or legible[-1]
        longest = math.inf if fits[0][0] <= fits[0][1] * scale else (fits[0][1] - 10 * look.letter) * scale
        shown, typical = unlike_spans(strip.line, self.cage)
        parts = [part for line in shown for part in stretches(line, longest)]
        for number, part in enumerate(parts, 1):
            title = f"{name}: SECTION A-A" + (", ALONG A RIB" if strip.ribs else "")
            title += part_of(number, len(parts))
            notes = [note for x, note in typical if part[0] <= x < part[1]]
            views.append(strip_section(look, strip, self.cage, scale, part, title, notes))
        return views + (self._rib_views(look, plan_scale, room) if strip.ribs else [])
