"""The slab plans of a floor, with a legend of lettered spacings, and a section each way."""

from __future__ import annotations

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, partial
from itertools import count

from rcdraft.cage.layers import at_positions, axis_of, extent_of, is_diagonal, level_of, positions_of, swapped
from rcdraft.cage.model import BarSet, Cage
from rcdraft.checks import Check
from rcdraft.drafting.captions import level_text, part_of, strengths
from rcdraft.drafting.clouds import draw_clouds
from rcdraft.drafting.drawing import XY, Bounds, View
from rcdraft.drafting.look import Look, forced_scale, largest_scale
from rcdraft.members.flexural.views.stretches import stretches
from rcdraft.members.floor.checks.inspection import in_band_frame
from rcdraft.members.floor.views.bars import Names, draw_floor_sets
from rcdraft.members.floor.views.openings import draw_openings, hole_detail, trimmers_of
from rcdraft.members.floor.views.plan import Plan, widest
from rcdraft.members.floor.views.plan_parts import Window, plan_fits, windows
from rcdraft.members.floor.views.steps import mark_sunken_panels, step_sections
from rcdraft.members.floor.views.supporting import supporting_captions
from rcdraft.members.slab.problem.strip import Strip
from rcdraft.members.slab.views.plan import flat_hooks_caption
from rcdraft.members.slab.views.ribs import RibLayout, rib_captions
from rcdraft.members.slab.views.section import rib_section, strip_section, unlike_spans
from rcdraft.project.alphabet import letters
from rcdraft.rebar import BarSize
from rcdraft.structure.band import Band, outer_axis
from rcdraft.structure.grid import AXES, Edge, Node
from rcdraft.structure.holes import void_of
from rcdraft.structure.sized_floor import SizedFloor

_MOST_SETS_IN_ONE_PLAN = 8
_LETTERS_IN_A_BAY = 20
_LETTERS_BESIDE = 26
_THINNEST_ON_PAPER = 2.5
_NOT_IN_BAR_PLANS = ("supporting", "stirrup", "distribution", "trimmer")


def _letters(start: int = 0) -> Iterator[str]:
    """Without those that read as figures."""
    return (letter for letter in map(letters, count(start)) if not {"I", "L", "O"} & set(letter))


@dataclass(frozen=True)
class Cut:
    """One slab's part of a band, with the marked bars that lie in it."""

    band: Band
    strip: Strip
    cage: Cage
    share: float = 0.58

    @property
    def at(self) -> float:
        """Where a section is taken, across the band."""
        return self.strip.band[0] + self.share * self.strip.width


@dataclass(frozen=True, eq=False)
class FloorSlabs:
    """For the `levels` that are alike, each with its z. The cages are marked, with the level at z = 0.

    `beams` has the cages of those beams that the section of a step may cut.
    """

    sized: SizedFloor
    levels: Mapping[str, float]
    names: Mapping[int, str]
    cages: Mapping[int, Cage]
    bands: tuple[Cut, ...]
    methods: Mapping[int, str]
    round_columns: frozenset[Node]
    beams: Mapping[Edge, Cage]

    @property
    def notes(self) -> list[str]:
        area = "10 sq ft" if any(cut.strip.materials.units.system == "US" for cut in self.bands) else "square metre"
        return [
            "Slab plans: one bar of a set is drawn, with a line from its first bar to its last. Centre the set between"
            " the supports beside it, unless that line is drawn otherwise. Its count is of the whole set. A length at a"
            " bar's end is from the face of the nearest support that it crosses; other ends stop at the cover from the"
            " support's far face or the slab's edge. Where two bars would take one place, tie them side by side. Hold"
            f" top bars at their cover on chairs, one to each {area}: the contractor supplies them, and"
            " they are not scheduled. Form no opening, and put no wall or plant on a slab, that is not drawn."
        ]

    def suits(self, look: Look, room: XY) -> bool:
        return plan_fits(look, self.sized.floor.grid, room)

    @cached_property
    def _legend(self) -> dict[tuple[BarSize, float], str]:
        sets = [bars for cage in self.cages.values() for bars in cage.bars if bars.role not in _NOT_IN_BAR_PLANS]
        kinds = sorted({(b.size, b.spacing) for b in sets if b.spacing}, key=lambda kind: -kind[0].area / kind[1])
        return dict(zip(kinds, map(str.lower, _letters()), strict=False))

    @cached_property
    def _cuts(self) -> dict[str, Cut]:
        """Each slab's longest band each way. They are lettered after the grid, so that no letter means two things."""
        chosen: list[Cut] = []
        for slab, axis in ((slab, axis) for slab in self.names for axis in AXES):
            own = [c for c in self.bands if (c.band.panels[0].slab, c.band.axis) == (slab, axis) and c.cage.bars]
            for cut in sorted(own, key=lambda c: (-c.band.idle.count(False), -round(c.strip.width)))[:1]:
                sharing = sum((c.band.axis, c.band.rows) == (axis, cut.band.rows) for c in chosen)
                tries = [replace(cut, share=(cut.share + 0.21 * n) % 0.9) for n in range(sharing, sharing + 9)]
                chosen.append(next((one for one in tries if self._misses_holes(one)), tries[0]))
        return dict(zip(_letters(len(self.sized.floor.grid.lines[1])), chosen, strict=False))

    def _misses_holes(self, cut: Cut) -> bool:
        holes = (hole for panel in cut.band.panels for hole in self.sized.floor.holes_in(panel))
        across = (void_of(self.sized, hole)[1 - cut.band.axis] for hole in holes)
        return not any(low - cut.strip.h < cut.at < high + cut.strip.h for low, high in across)

    def _hole_details(self, look: Look, room: XY) -> Iterator[View]:
        floor = self.sized.floor
        for hole in floor.holes:
            panel = floor.panel_at[hole.cell]
            name, sets = self.names[panel.slab], trimmers_of(self.sized, hole, self.cages[panel.slab].bars)
            title = f"{name}: TRIMMERS AT {hole.name.upper()}, IN {floor.panel_name(panel)}"
            if sets:
                yield hole_detail(look, room, self.sized, hole, sets, title, name)

    def _names(self, look: Look, bars: BarSet, face: str) -> Names:
        if bars.spacing:
            full, short = look.spaced(bars.size, bars.spacing), self._legend[bars.size, bars.spacing]
            full, short = f"{bars.count}-{full}", f"{bars.count}-{short}"
        else:
            ribs = next(len(cut.strip.rib_centres) for cut in self.bands if bars in cut.cage.bars)
            full = short = f"{bars.count // ribs}-{bars.size} per rib"
        role = {"bent": " bent up", "corner": " extra"}.get(bars.role, "") + face * (bars.role != "bent")
        words, key = (look.marked(words + role, bars.mark) for words in (full, short))
        return Names(words, words.replace(f"{full}{role} ", f"{full}{role}\n"), key)

    def _top(self, look: Look, sunk: float = 0.0) -> str:
        tops = (f"{name} {level_text(look.units, z - sunk)}" for name, z in self.levels.items())
        return f"Top of slab: {', '.join(tops)}."

    def _captions(self, look: Look, sets: Sequence[BarSet], keyed: set[str], with_top: bool) -> Iterator[str]:
        show = look.units.show
        yield self._top(look)
        if keyed:
            used = {(bars.size, bars.spacing) for bars in sets if bars.mark in keyed}
            keys = [f"{letter} = {look.spaced(*kind)}" for kind, letter in self._legend.items() if kind in used]
            yield from [f"Key: {'; '.join(keys)}"] * bool(keys)
        for slab, name in self.names.items():
            strip = next(cut.strip for cut in self.bands if cut.band.panels[0].slab == slab)
            m = strip.materials
            yield (
                f"{name}: {show(strip.h)} thick, cover {show(strip.cover)}, {strengths(m)}."
                f" Analysis: {self.methods[slab].replace('mixed', 'one-way coefficients')}."
            )
        if any(bars.role == "corner" for bars in sets):
            yield "Extra bars are added at the top, between the others, from the corner on and only the way drawn."
        yield from flat_hooks_caption(sets)
        if self.sized.floor.holes:
            yield "Bars that an opening cuts are hooked at it. Its trimmers are in a detail of their own."
        for slab, name in self.names.items():
            strip = next(cut.strip for cut in self.bands if cut.band.panels[0].slab == slab)
            for face, inset in zip(("bottom", "top"), self.sized.slabs[slab].insets, strict=True):
                if inset > strip.cover:
                    yield f"{name}: {face} bars have a cover of {show(inset)}, to pass inside those of the beams."
        if any(not cut.strip.ribs for cut in self.bands):
            lines = ("lettered", "numbered")[outer_axis(self.sized)]
            which = "Away from the ribs, bars" if any(cut.strip.ribs for cut in self.bands) else "Bars"
            yield f"{which} parallel to the {lines} lines lie outermost, at the top and the bottom."
        if with_top:
            supporting = [bars for cage in self.cages.values() for bars in cage.with_role("supporting")]
            yield from supporting_captions(look, self.sized.floor, supporting)

    def _markers(self, plan: Plan) -> None:
        sketch, window = plan.sketch, plan.window
        for label, cut in self._cuts.items():
            axis, at = cut.band.axis, cut.at / sketch.scale
            if not window.ends(1 - axis)[0] <= cut.at <= window.ends(1 - axis)[1]:
                continue
            for side, out in enumerate((-1, 1)):
                start = (window.ends(axis)[side] + out * widest(self.sized)) / sketch.scale + out
                far = start + out * 1.6 * sketch.letter
                arrow = [(far, at + 3), (far - 0.7, at + 1.6), (far + 0.7, at + 1.6), (far, at + 3)]
                sketch.line("symbols", *((b, a) if axis else (a, b) for a, b in [(start, at), (far, at), *arrow]))
                # Among the grid's dimensions there is room for the letter alone.
                size = sketch.letter
                beside = [((start + far) / 2, at - 1.1 * size), (far, at + 3 + 1.1 * size)]
                if side:
                    places = (0.3, -2.0 - 0.8 * axis), (0.8, -2.0), *((2.6, aside) for aside in (0.5, -0.5, 1.5, 2.5))
                    beside = [(far + more * size, at + aside * size) for more, aside in places]
                spots = [((b, a) if axis else (a, b), (0.5, 0.5)) for a, b in beside]
                if side:
                    sketch.section_mark(label, spots, self._section_title(label, cut))
                else:
                    sketch.label(label, spots, layer="symbols")

    def _section_title(self, label: str, cut: Cut) -> str:
        return f"{self.names[cut.band.panels[0].slab]}: SECTION {label}-{label}"

    def _frame(self, look: Look, window: Window) -> Plan:
        plan = Plan(look, self.sized, window)
        plan.walls(hatched=False)
        plan.frame(self.round_columns)
        plan.slabs()
        draw_openings(plan)
        return plan

    def _title(self, what: str) -> str:
        return f"SLAB PLAN, {', '.join(self.levels)}: {what}".upper()

    def _place_of(self, window: Window, slab: int, check: Check) -> Bounds | None:
        """The panel that a check names, or else all of its slab, as far as the window shows it."""
        floor = self.sized.floor
        own = [panel for panel in floor.panels if panel.slab == slab]
        named = [panel for panel in own if floor.panel_name(panel) in check.where.replace(",", " ").split()] or own
        if not (shown := [panel for panel in named if any(map(window.has_cell, panel.cells))]):
            return None
        xs, ys = ([at for p in shown for at in window.within(axis, self.sized.faces(p, axis))] for axis in (0, 1))
        return min(xs), min(ys), max(xs), max(ys)

    def _plan(self, look: Look, window: Window, what: str, sets: Sequence[tuple[BarSet, bool]]) -> View:
        plan = self._frame(look, window)
        self._markers(plan)
        sunken = mark_sunken_panels(plan, self.names, self.levels)
        faces = {upper: " top" if upper else " bottom" for _, upper in sets}
        named = [(bars, upper, self._names(look, bars, faces[upper] * (len(faces) > 1))) for bars, upper in sets]
        keyed = draw_floor_sets(plan, named)
        for slab, name in self.names.items():
            draw_clouds(plan.sketch, name, partial(self._place_of, window, slab))
        captions = self._captions(look, [bars for bars, _ in sets], keyed, True in faces)
        view = plan.finish(self._title(what), self.names.values(), [*captions, *sunken])
        return replace(view, kind="plan" if False in faces else "top plan")

    def _rib_layout(self, look: Look, window: Window) -> Iterator[View]:
        ribbed = [cut for cut in self.bands if cut.cage.solids]
        if not ribbed:
            return
        plan, notes = self._frame(look, window), [self._top(look)]
        for cut in ribbed:
            band, cage = cut.band, in_band_frame(cut.band, cut.strip, cut.cage)
            shown = [span for span in band.line.spans if window.within(band.axis, span.x) == span.x]
            if window.ends(1 - band.axis)[0] <= cut.at <= window.ends(1 - band.axis)[1]:
                RibLayout(plan.sketch, cut.strip, cage, band.axis).draw(shown)
            notes += rib_captions(look, self.names[band.panels[0].slab], cut.strip, cage)
        notes = list(dict.fromkeys(notes))
        yield plan.finish(self._title("ribs"), self.names.values(), notes)

    def _crossing(self, cut: Cut) -> list[BarSet]:
        """The bars that a section cuts, in the band's frame."""
        axis, line, found = cut.band.axis, cut.strip.line, []
        for bars in (bars for cage in self.cages.values() for bars in cage.bars if axis_of(bars) != axis):
            if bars.role == "stirrup" or is_diagonal(bars):
                continue
            positions = [float(x) for x in positions_of(bars) if line.end(0) < x < line.end(1)]
            if positions and extent_of(bars)[0] < cut.at < extent_of(bars)[1]:
                found.append(swapped(at_positions(bars, positions), axis, -cut.strip.soffit))
        return found

    def _beyond(self, cut: Cut, side: int) -> int | None:
        """The next slab, if top bars run on into it."""
        if onward := cut.band.onward[side]:
            return onward.panel.slab
        end, own = cut.strip.line.end_support(side), set(cut.cage.bars)
        sharing = (other for other in self.bands if other is not cut and own.intersection(other.cage.bars))
        ending = (other for other in sharing if end and other.strip.line.end_support(1 - side) == end)
        return next((other.band.panels[0].slab for other in ending), None)

    def _sections(self, look: Look, room: XY, label: str, cut: Cut) -> Iterator[View]:
        strip, name = cut.strip, self.names[cut.band.panels[0].slab]
        strip = replace(strip, problem=replace(strip.problem, name=name))
        cage, line = in_band_frame(cut.band, strip, cut.cage), strip.line
        fits = line.end(1) - line.end(0), room[0] - _LETTERS_BESIDE * look.letter
        smallest = min(one.strip.h for one in self._cuts.values()) / _THINNEST_ON_PAPER
        usual = look.usual("elevation", smallest)
        legible = [scale for scale in usual if scale <= smallest] or list(usual[:1])
        scale = largest_scale(legible, fits) or legible[-1]
        longest = math.inf if fits[0] <= fits[1] * scale else (fits[1] - 10 * look.letter) * scale
        shown, typical = unlike_spans(line, cage)
        parts = [part for one in shown for part in stretches(one, longest)]
        beyond = [self._beyond(cut, side) for side in (0, 1)]
        low, high = (0.0 if slab is None else self.sized.slabs[slab].thickness for slab in beyond)
        onward = low, high
        for number, part in enumerate(parts, 1):
            title = self._section_title(label, cut) + (", ALONG A RIB" if strip.ribs else "")
            title += part_of(number, len(parts))
            notes = [self._top(look, strip.sunk), *(note for x, note in typical if part[0] <= x < part[1])]
            notes += [
                f"Top bars run on into {self.names[other]} beyond {line.supports[-side].label}."
                for side, other in enumerate(beyond)
                if other is not None and number == (1, len(parts))[side]
            ]
            yield strip_section(look, strip, cage, scale, part, title, notes, (self._crossing(cut), cut.at), onward)
        if cage.solids:
            centres, void = strip.rib_centres, cage.solids[0].extent(0)
            across = forced_scale(look.usual("section"), (centres[:3][-1] - centres[0] + 2 * strip.b, room[0] / 2))
            x = min(void[0] + strip.h, sum(void) / 2)
            yield rib_section(look, strip, cage, across, x, f"{name}: SECTION ACROSS THE RIBS")

    def views(self, look: Look, room: XY) -> list[View]:
        sets = [
            (bars, bars.role != "bent" and level_of(bars) > -(body.sunk + body.depth) / 2)
            for slab, cage in self.cages.items()
            for body in [self.sized.slabs[slab]]
            for bars in cage.bars
            if bars.role not in _NOT_IN_BAR_PLANS
        ]
        plans = {"bars": sets}
        if len(sets) > _MOST_SETS_IN_ONE_PLAN:
            plans = {"bottom bars": [one for one in sets if not one[1]], "top bars": [one for one in sets if one[1]]}
        floor, ribs = self.sized.floor, {b.mark: len(c.strip.rib_centres) for c in self.bands for b in c.cage.bars}
        parts = windows(look, floor.grid, room, _LETTERS_IN_A_BAY, max(map(len, plans.values())))
        parts = [window for window in parts if any(map(window.has_cell, floor.panel_at))]
        return [
            *(self._plan(look, window, what, own) for what, own in plans.items() for window in parts),
            *(view for window in parts for view in self._rib_layout(look, window)),
            *(view for label, cut in self._cuts.items() for view in self._sections(look, room, label, cut)),
            *self._hole_details(look, room),
            *step_sections(look, room, self.sized, self.names, self.cages, self.beams, ribs),
        ]
