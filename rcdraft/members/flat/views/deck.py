"""A deck's plans, with its bars by strips, and its other views."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

from rcdraft.aci318 import anchorage
from rcdraft.cage.model import BarSet, Cage
from rcdraft.checks import Check
from rcdraft.drafting.captions import level_text, strengths
from rcdraft.drafting.clouds import draw_clouds
from rcdraft.drafting.drawing import XY, Bounds, View
from rcdraft.drafting.look import Look
from rcdraft.members.flat.checks.findings import point_on
from rcdraft.members.flat.problem.deck import Deck
from rcdraft.members.flat.problem.domes import Domes, domes_of
from rcdraft.members.flat.problem.strips import Strip, support_lines, whole_strips
from rcdraft.members.flat.steel import ADDED, INTEGRITY, MESH, STRIP, TRIMMER, face_of, main_leg
from rcdraft.members.flat.views.bars import PlanBars
from rcdraft.members.flat.views.domes import dome_captions, draw_domes, rib_section
from rcdraft.members.flat.views.section import DeckSection
from rcdraft.members.floor.views.openings import draw_openings
from rcdraft.members.floor.views.plan import Plan
from rcdraft.members.floor.views.plan_parts import Window, plan_fits, windows
from rcdraft.members.head.problem import Head
from rcdraft.members.head.views.heads import head_views
from rcdraft.structure.grid import AXES
from rcdraft.structure.holes import shape_of
from rcdraft.structure.line import FACES, SIDES, Face
from rcdraft.structure.profile import Pair

_LETTERS_IN_A_BAY = 28
_MOST_SETS_IN_ONE_PLAN = 18
_ORDER = (INTEGRITY, TRIMMER, ADDED, STRIP, MESH)  # the narrowest sets have the first choice of a place


@dataclass(frozen=True, eq=False)
class DeckViews:
    """For the `levels` that are alike, each with its z. `cages` are marked, by name, with the level at z = 0.

    Bars along the axis `outer` lie outermost. `points` are those of the places that its checks name.
    """

    deck: Deck
    levels: Mapping[str, float]
    cages: Mapping[str, Cage]
    strips: Sequence[Strip]
    heads: Sequence[Head]
    outer: int
    method: str
    points: Mapping[str, Pair]

    @property
    def notes(self) -> list[str]:
        return [
            "Slabs on columns: one bar of each set is drawn, and a square tick is a hook. Space top bars evenly across"
            " their strip. Put added bars in the gaps between the others, over the width that their line shows. A"
            " length at a bar's end is from the grid line. Bars marked \"in core\" must pass inside the column's bars."
            " Move bars aside where they meet those of a column, and cut none. Hooks may lean to keep their cover."
            " Where its elevation shows it, a column rises above the roof to anchor its bars."
            " Hold top bars on chairs, which are not scheduled. Form no opening or sleeve that is not drawn, above"
            " all near a column. The loads of construction and of props are not checked."
        ]

    def suits(self, look: Look, room: XY) -> bool:
        return plan_fits(look, self.deck.floor.grid, room)

    @cached_property
    def _cage(self) -> Cage:
        cages = self.cages.values()
        return Cage(tuple(s for cage in cages for s in cage.solids), tuple(b for cage in cages for b in cage.bars))

    def _top(self, look: Look) -> str:
        return f"Top of slab: {', '.join(f'{name} {level_text(look.units, z)}' for name, z in self.levels.items())}."

    def _place_of(self, face: Face, axes: Sequence[int], check: Check) -> Bounds | None:
        words, reach = check.where.split(), 3 * self.deck.h
        is_top = bool({"support", "transfer", "punching", "top"} & set(words))
        if is_top != (face == "top") or check.where not in self.points or (1 if "y" in words else 0) not in axes:
            return None
        x, y = self.points[check.where]
        return x - reach, y - reach, x + reach, y + reach

    def _draw_strips(self, plan: Plan, axis: int) -> None:
        """Their limits, and their widths along the far side."""
        sketch, deck = plan.sketch, self.deck
        ends = [
            plan.window.within(a, deck.footprint.extent(a)) if plan.window.part else deck.footprint.extent(a)
            for a in AXES
        ]
        (start, end), (low, high) = sketch.at(*ends[axis]), ends[1 - axis]
        for whole in whole_strips([strip for strip in self.strips if strip.axis == axis]):
            a, b = whole[0].across[0], whole[-1].across[1]
            if low < b < high - 1:
                at = b / sketch.scale
                sketch.line("hidden", point_on(axis, start, at), point_on(axis, end, at), linetype="dashed")
            if low - 1 <= a and b <= high + 1:
                first, last = (point_on(axis, end, at / sketch.scale) for at in (a, b))
                prefix = "CS " if whole[0].kind == "column" else "MS "
                sketch.dimension(first, last, end + 3.4 * sketch.letter, not axis, prefix)

    def _set_out_edges(self, plan: Plan) -> None:
        """From the nearest grid line, at the middle of the first bay of each edge."""
        deck, sketch, done = self.deck, plan.sketch, set()
        for panel in (panel for panel in deck.floor.panels if plan.window.has(panel.low, panel.high)):
            for edge, side, width in deck.sized.margins(panel):
                if not deck.is_held(edge) or width > deck.sized.reach(edge, side) + 1:
                    axis, (low, high) = 1 - edge.axis, deck.floor.grid.stretch(edge)
                    line, along = deck.floor.grid.lines[axis][edge.line], (0.62 * low + 0.38 * high) / sketch.scale
                    if (key := (axis, edge.line, side, round(width))) not in done:
                        done.add(key)
                        a, b = (point_on(axis, at, along) for at in sketch.at(line, line + (2 * side - 1) * width))
                        sketch.dimension(a, b, along, bool(axis))

    def _captions(self, look: Look, face: Face, sets: Sequence[BarSet]) -> Iterator[str]:
        deck, show, m = self.deck, look.units.show, self.deck.materials
        yield self._top(look)
        body = f"{show(deck.h)} thick, cover {show(deck.cover)}, {strengths(m)}"
        yield f"{', '.join(self.cages)}: {body}. Analysis: {self.method}."
        lines = ("lettered", "numbered")[self.outer]
        yield f"CS is a column strip and MS a middle strip. Bars parallel to the {lines} lines lie outermost."
        for kind, under in (("drop", "slab"), ("capital", "drop" if deck.drops else "slab")):
            for x, y, depth in dict.fromkeys(filter(None, (getattr(body, kind) for body in deck.bodies))):
                sizes = f"{look.units.length(x)} x {look.units.length(y)}, {show(depth)} below the {under}"
                yield f"{kind.capitalize()}s, dashed: {sizes}, centred on the columns and cut off at the slab's edge."
        longest = max(high - low for low, high in map(deck.footprint.extent, AXES))
        if face == "bottom" and longest > deck.practice.stock_length - 500:
            sizes_used = sorted({bars.size for bars in sets if bars.rules[0] != TRIMMER})
            laps = (
                f"{size} {show(anchorage.rounded_lap(m.units, anchorage.tension_lap(m, size, False)))}"
                for size in sizes_used
            )
            yield f"Bottom bars run to the edges. Centre their laps on the lines, as drawn: {', '.join(laps)}."
        if domes_of(deck) and face == "bottom":
            yield "Share each set evenly among the ribs that its line crosses. Solid heads are dashed."
            yield 'Where domes are left out, lay one bar "in solid parts" midway between each two ribs.'
        elif domes_of(deck):
            yield "The mesh lies in the same two layers as the other top bars, over the whole slab. Fix it first."
        if any(bars.rules[0] == TRIMMER for bars in sets):
            yield 'Lay "trim" bars as near to their opening as they can lie. Stop cut bars at their cover.'

    def _bare_plan(self, look: Look, window: Window) -> Plan:
        deck, grid = self.deck, self.deck.floor.grid
        beyond = max(
            abs(deck.footprint.extent(a)[s] - grid.lines[a][-s])
            * ((deck.footprint.extent(a)[s] > grid.lines[a][-s]) == s)
            for a in AXES
            for s in SIDES
        )
        plan = Plan(look, deck.sized, window, beyond)
        plan.walls(hatched=False)
        plan.frame(deck.storey.round_columns)
        plan.slabs()
        draw_openings(plan)
        for area, _ in (*deck.drops.values(), *deck.capitals.values()):
            plan.shape("slab_concrete", shape_of(area), "dashed")
        return plan

    def _plan(self, look: Look, window: Window, face: Face, axes: Sequence[int], sets: Sequence[BarSet]) -> View:
        deck, grid, plan = self.deck, self.deck.floor.grid, self._bare_plan(look, window)
        if domes := domes_of(deck):
            for area in domes.heads.values():
                plan.shape("hidden", shape_of(area) & deck.outline, "dashed")
        for axis in axes:
            self._draw_strips(plan, axis)
        if face == "bottom":
            self._set_out_edges(plan)
        lines = [[grid.lines[axis][line] for line in support_lines(deck, axis)] for axis in AXES]
        drawing = PlanBars(plan, lines, "slab_top_bars" if face == "top" else "slab_bars")
        for bars in sorted(sets, key=lambda one: _ORDER.index(one.rules[0]) if one.rules[0] in _ORDER else len(_ORDER)):
            drawing.draw(bars)
        for name in self.cages:
            draw_clouds(plan.sketch, name, lambda check: self._place_of(face, axes, check))
        what = f"{face} bars" + ("" if axes[1:] else f" in {'xy'[axes[0]]}")
        title = f"SLAB PLAN, {', '.join(self.levels)}: {what}".upper()
        return plan.finish(title, self.cages, list(self._captions(look, face, sets)))

    def _dome_plan(self, look: Look, window: Window, domes: Domes) -> View:
        draw_domes(plan := self._bare_plan(look, window), domes, self._cage)
        captions = [self._top(look), *dome_captions(look, domes, self._cage)]
        return plan.finish(f"SLAB PLAN, {', '.join(self.levels)}: DOMES AND RIBS".upper(), self.cages, captions)

    def _sections(self, look: Look, room: XY) -> Iterator[View]:
        """Each way, on the first of the inner lines that have the most columns and no beam."""
        for axis in AXES:
            own = [strip for strip in self.strips if strip.axis == axis and strip.kind == "column" and strip.holds]

            def merit(strip: Strip, own: Sequence[Strip] = own) -> tuple[int, bool]:
                bare = (h.node in self.deck.heads and self.deck.is_bare(h.node, strip.axis) for h in strip.holds)
                return sum(bare), strip not in (own[0], own[-1])

            if own:
                yield DeckSection(self.deck, self._cage, max(own, key=merit)).view(
                    look, room, list(self.cages), self._top(look)
                )

    def views(self, look: Look, room: XY) -> list[View]:
        found = []
        if domes := domes_of(self.deck):
            parts = windows(look, self.deck.floor.grid, room, _LETTERS_IN_A_BAY)
            found += [self._dome_plan(look, window, domes) for window in parts]
        for face in FACES:
            sets = [bars for bars in self._cage.bars if face_of(self.deck, bars) == face]
            for axes in [AXES] if len(sets) <= _MOST_SETS_IN_ONE_PLAN else [(0,), (1,)]:
                own = [bars for bars in sets if main_leg(bars)[1] in axes]
                parts = windows(look, self.deck.floor.grid, room, _LETTERS_IN_A_BAY)
                found += [self._plan(look, window, face, axes, own) for window in parts]
        return [
            *found,
            *self._sections(look, room),
            *([rib_section(look, room, domes, self._cage, list(self.cages))] if domes else []),
            *head_views(look, room, next(iter(self.cages)), self.heads, self._cage),
        ]
