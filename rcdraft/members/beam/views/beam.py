"""The views of one beam."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

from rcdraft.cage.bends import Point
from rcdraft.cage.model import Cage
from rcdraft.drafting.captions import NO_BARS, part_of, strengths
from rcdraft.drafting.drawing import XY, View
from rcdraft.drafting.look import Look, forced_scale, largest_scale
from rcdraft.members.beam.views.elevation import beam_elevation
from rcdraft.members.beam.views.hinges import CAPTIONS, frame_notes
from rcdraft.members.beam.views.section import beam_section, distinct_cuts
from rcdraft.members.beam.views.slabs_beside import SlabsBeside, flange_of
from rcdraft.members.flexural.problem.beam import Beam
from rcdraft.members.flexural.views.bar_features import has_leaning_hook, is_cross_tie, joggles, loose_hooks
from rcdraft.members.flexural.views.stretches import stretches
from rcdraft.project.alphabet import letters
from rcdraft.schedule.shapes import shape_of
from rcdraft.units import Units

_LETTERS_BESIDE = 26  # the room that dimensions and callouts take beyond an elevation's ends
_LETTERS_IN_A_SPAN = 24
_LARGEST_FOR_A_BAY = 40  # in a building, the words of a shorter bay go on leaders
_DEEPER = 15.0


def _loads(beam: Beam, units: Units) -> Iterator[str]:
    problem, spans = beam.problem, beam.line.spans
    if problem.forces:
        yield "Designed for given factored forces."
        return

    if problem.other_steel:
        return

    def listed(kind: str) -> str:
        means = [
            sum(sum(getattr(s, kind)) / 2 * (s.x[1] - s.x[0]) for s in span.spread) / span.length for span in spans
        ]
        shown = [units.show(mean, "line_load") for mean in means]
        return shown[0] if len(set(shown)) == 1 else ", ".join(shown)

    points = [
        f"; {units.show(p.dead, 'force')} dead and {units.show(p.live, 'force')} live on {span.name}"
        for span in spans
        for p in span.points
    ]
    weight = " and own weight" if problem.self_weight else ""
    some = "".join(points[:6]) + " and more" * (len(points) > 6)
    yield f"Service loads: dead {listed('dead')}{weight}, live {listed('live')}{some}."
    if problem.analysis == "coefficients":
        yield "Moments by the coefficients of ACI 6.5."


def _looking_along(cage: Cage) -> Cage:
    """Sections look towards +x, and so have +y on their left."""

    def mirrored(points: Sequence[Point]) -> tuple[Point, ...]:
        return tuple((x, -y, z) for x, y, z in points)

    return replace(cage, bars=tuple(replace(b, path=mirrored(b.path), offsets=mirrored(b.offsets)) for b in cage.bars))


@dataclass(frozen=True)
class BeamViews:
    """`cage` is marked, and in the beam's own frame."""

    beam: Beam
    cage: Cage
    caption: str = ""
    slabs: tuple[SlabsBeside, ...] = ()

    @property
    def _slabs(self) -> tuple[SlabsBeside, ...]:
        return self.slabs or flange_of(self.beam)

    @property
    def notes(self) -> list[str]:
        main, stirrups = self.cage.with_role("bottom", "top", "bent"), self.cage.with_role("stirrup")
        notes = {
            "Beams: L is the clear span, and bars are set out from the faces of supports. A fraction of L only"
            " names a rule: set out the rounded figure beside it.": True,
            "In beams with stirrups, cover is to the stirrups, as dimensioned in the sections. Space stirrups from"
            " both ends of a zone, and close up at its middle.": stirrups,
            "Unless a section gives their places, spread a layer of a beam's bars evenly from corner to corner of the"
            " stirrups, with inner layers in line. Of two bars that lap side by side, one lies against the other's"
            " inner side, and keeps that line: tie it to each stirrup.": stirrups,
            "A beam's cross-tie stands beside each stirrup of its zone, hooked round a top and a bottom bar.": any(
                map(is_cross_tie, stirrups)
            ),
            "A joggle sets a beam's bar sideways, to pass other bars. Bend it in the shop, and leave the stirrups at"
            " their full width.": any(map(joggles, main)),
            "A bar that is bent in two planes has a left or right hand, and cannot change places with the other.": any(
                shape_of(bars).hand for bars in main if joggles(bars)
            ),
            "Where a beam's hooks lean, turn the bar until they lie inside the cover, towards the beam's middle.": any(
                map(has_leaning_hook, main)
            ),
            "A beam that is designed for torsion has closed stirrups in one piece, with both hooks bent to 135°. Tie"
            " its side bars, marked torsion, inside them, and run these into the supports as drawn.": bool(
                self.beam.torsion.twisted
            ),
            "Tie each loose end bar (an L-bar, or a J-bar with its 180° hook) against the main bar that it laps.": any(
                loose_hooks(self.cage)
            ),
        }
        return [note for note, applies in notes.items() if applies] + frame_notes(self.beam)

    @property
    def _lacking(self) -> str:
        if not self.cage.bars:
            return NO_BARS
        if self.cage.with_role("stirrup"):
            return ""
        top = "" if self.cage.with_role("top", "bent") else " and no top bars"
        return f"No stirrups{top}: cover is to the bars. Hold them in place on spacers."

    def _deeper_cover(self, units: Units) -> str:
        """In a building, a cover that is well over the general notes' would be taken for a mistake."""
        beam, hoops = self.beam, self.cage.with_role("stirrup")
        if not (hoops and beam.problem.other_steel):
            return ""
        covers = {
            "on top": beam.h - max(bars.line[:, 2].max() + bars.size.radius for bars in hoops),
            "below": min(bars.line[:, 2].min() - bars.size.radius for bars in hoops),
            "at the sides": beam.b / 2 - max(abs(bars.copies()[..., 1]).max() + bars.size.radius for bars in hoops),
        }
        deep = [f"{units.length(at)} {where}" for where, at in covers.items() if at > beam.problem.cover + _DEEPER]
        return f"Keep a cover of {', '.join(deep)} all along, so that its bars clear others at the joints." * bool(deep)

    def _legible(self, look: Look, room: XY) -> list[float]:
        """The scales, largest first, at which the depth fits and the shortest span has room for its lettering."""
        scales, shortest = (
            look.style.scales.elevation,
            min(span.clear for span in self.beam.line.between_supports or self.beam.line.spans),
        )
        carried = [crossing.x for crossing in self.beam.problem.crossings if crossing.carried]
        ends = self.beam.line.supports[0].x, self.beam.line.supports[-1].x
        carried = [x for x in carried if not look.compact or ends[0] < x < ends[1]]
        # Between two carried beams stand two zones of stirrups, each with its words.
        bays = pairwise(sorted([*carried, *(support.x for support in self.beam.line.supports)]))
        shortest = min([shortest, *((b - a) / 1.5 for a, b in bays if carried)])
        usual = look.usual("elevation", max(_LARGEST_FOR_A_BAY, shortest / (_LETTERS_IN_A_SPAN * look.letter)))
        largest = forced_scale(usual, (self.beam.h, room[1] / 6))
        return [largest, *(s for s in scales if s > largest and shortest / s >= _LETTERS_IN_A_SPAN * look.letter)]

    def _undivided(self, look: Look, room: XY) -> float | None:
        length = self.beam.line.end(1) - self.beam.line.end(0)
        return largest_scale(self._legible(look, room), (length, room[0] - _LETTERS_BESIDE * look.letter))

    def suits(self, look: Look, room: XY) -> bool:
        return self._undivided(look, room) in look.style.scales.elevation

    def _elevations(self, look: Look, scale: float, cuts: Sequence[tuple[str, float]], longest: float) -> list[View]:
        beam, units, m = self.beam, look.units, self.beam.materials
        design = " ".join([f"{strengths(m)}.", *_loads(beam, units), CAPTIONS.get(beam.problem.seismic, "")]).rstrip()
        notes = list(filter(None, [self.caption, design, self._deeper_cover(units), self._lacking]))
        parts, views = stretches(beam.line, longest), []
        for number, part in enumerate(parts, 1):
            title = f"BEAM {beam.problem.name} ({units.size(beam.b)} x {units.size(beam.h)}): ELEVATION"
            title += part_of(number, len(parts))
            views.append(
                beam_elevation(look, beam, self.cage, self._slabs, scale, part, cuts, title, notes * (number == 1))
            )
        return views

    def views(self, look: Look, room: XY) -> list[View]:
        """None of a building's sound beam, if the style leaves it to the schedules."""
        is_scheduled = self.caption and not look.style.sheets.beam_elevations
        return [] if is_scheduled and self.beam.problem.name not in look.failures else self.in_full(look, room)

    def in_full(self, look: Look, room: XY) -> list[View]:
        beam, scales, width = self.beam, look.style.scales, room[0] - _LETTERS_BESIDE * look.letter
        legible, longest_span = self._legible(look, room), max(span.length for span in beam.line.spans)
        scale = (
            self._undivided(look, room)
            or largest_scale(legible[len(legible) // 2 :], (longest_span, width))
            or legible[-1]
        )
        seen = _looking_along(self.cage) if self.slabs else self.cage
        groups = distinct_cuts(beam, seen, self._slabs, 4.5 * look.letter * scale)
        # One marker of each section is enough for a span.
        marked = {
            (letters(index), beam.line.span_at(found.x).name): found.x
            for index, group in enumerate(groups)
            for found in group[::-1]
        }
        cuts = [(letter, x) for (letter, _), x in marked.items()]
        for share in (1.0, 0.85, 0.6):
            views = self._elevations(look, scale, cuts, share * width * scale + 1e-6)
            if all(view.width <= room[0] for view in views):
                break
        section_scale = largest_scale(look.usual("section"), (beam.h, min(room[1] / 3.6, 66.0)), (beam.b, 110.0))
        section_scale = section_scale or forced_scale(scales.section[-1:], (beam.h, room[1] / 2), (beam.b, room[0] / 2))
        for index, group in enumerate(groups):
            title = f"{beam.problem.name}: SECTION {letters(index)}-{letters(index)}"
            views.append(beam_section(look, beam, seen, group, section_scale, title))
        return views
