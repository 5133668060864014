"""A beam's elevation over its supports, with its bars pulled out beneath."""

from __future__ import annotations

import math
import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise, product

from rcdraft.cage.layers import level_of
from rcdraft.cage.model import AT_JOGGLE, HANGERS, OVER_LAP, ROUND_HOOKS, SIDE_ROLES, BarSet, Cage
from rcdraft.checks import Check
from rcdraft.drafting import geometry
from rcdraft.drafting.bars import draw_bar, end_tick, marks_of, projected
from rcdraft.drafting.clouds import draw_clouds
from rcdraft.drafting.drawing import XY, Bounds, View
from rcdraft.drafting.look import Look
from rcdraft.drafting.sketch import Reach, Sketch
from rcdraft.drafting.text.lettering import LINE_PITCH, width_of
from rcdraft.members.beam.views.hinges import has_hoops, hinge_measures
from rcdraft.members.beam.views.slabs_beside import SlabsBeside
from rcdraft.members.flexural.problem.beam import Beam
from rcdraft.members.flexural.views.bar_features import (
    ONE_SET,
    LooseHook,
    has_leaning_hook,
    joggles,
    legs_in,
    loose_hooks,
    loose_name,
    stations,
)
from rcdraft.members.flexural.views.pulled_out import draw_pulled_out, pair_key
from rcdraft.members.flexural.views.setting_out import Measure, draw_measures, setting_out, told_apart
from rcdraft.members.flexural.views.stretches import stretch_of
from rcdraft.members.flexural.views.supports import STUB, draw_outline, reach_of
from rcdraft.rebar import Bars
from rcdraft.structure.line import SIDES, Face, Line, Span, inward

_ELEVATION = (0, 2)
_ALONG = (0.5, 0.4, 0.6, 0.3, 0.7, 0.2, 0.8, 0.45, 0.55, 0.35, 0.65, 0.25, 0.75, 0.12, 0.88, 0.05, 0.95)


@dataclass(frozen=True)
class Zone:
    """Stirrups at one nominal spacing. Those that stand on a joggle have a `narrower` outer hoop."""

    places: tuple[float, ...]
    sets: tuple[BarSet, ...]
    narrower: tuple[BarSet, ...] = ()

    @property
    def kind(self) -> object:
        return self.sets[0].spacing, self.sets[0].rules, legs_in(self.sets)


def _beside(bars: BarSet, sets: Sequence[BarSet]) -> list[BarSet]:
    """Those that stand with it, as the hoops of one stirrup do."""
    places = stations(bars)
    return [one for one in sets if len(stations(one)) == len(places) and abs(stations(one)[0] - places[0]) < ONE_SET]


def stirrup_zones(cage: Cage, low: float, high: float, by_span: Line | None = None) -> list[Zone]:
    """A zone runs on across supports, unless it is to be parted `by_span` of a line."""
    sets = [bars for bars in cage.with_role("stirrup") if low <= bars.path[0][0] <= high]
    if not sets:
        return []
    outer = max(sets, key=lambda bars: bars.cut_length)
    zones: list[Zone] = []
    on_joggles = [bars for bars in sets if bars.rules[0] == AT_JOGGLE]
    narrower = {max(_beside(bars, on_joggles), key=lambda one: one.cut_length).mark for bars in on_joggles}
    for bars in sorted((b for b in sets if b.mark in {outer.mark, *narrower}), key=lambda bars: bars.path[0][0]):
        inner = [other for other in _beside(bars, sets) if other.mark not in {outer.mark, *narrower}]
        full = replace(bars, mark=outer.mark, path=outer.path, rules=("", "")) if bars.mark in narrower else bars
        one = Zone(tuple(stations(bars)), (full, *inner), (bars,) * (bars.mark in narrower))
        parted = zones and by_span and by_span.place(zones[-1].places[-1]) != by_span.place(one.places[0])
        if zones and zones[-1].kind == one.kind and not parted:
            zones[-1] = replace(
                zones[-1], places=zones[-1].places + one.places, narrower=zones[-1].narrower + one.narrower
            )
        else:
            zones.append(one)
    return zones


def counted(look: Look, sets: Sequence[BarSet], loose: Sequence[LooseHook]) -> str:
    """`2-#8 (B1-3)`; side bars are counted face by face."""
    count, first = sum(bars.count for bars in sets), sets[0]
    bars = str(Bars(count, first.size))
    if first.role in SIDE_ROLES:
        bars = f"({count // 2}+{count // 2})-{first.size} {first.role}"
    if any(hook.bars is first for hook in loose):
        bars += f" {loose_name(first, count)}"
    return look.marked(bars, *marks_of(sets)) + ", hooks leaning" * has_leaning_hook(first)


class _Elevation:
    def __init__(self, look: Look, beam: Beam, cage: Cage, scale: float, stretch: XY) -> None:
        self.look, self.beam, self.cage, self.line = look, beam, cage, beam.line
        self.sketch, self.stretch = Sketch(look, scale), stretch
        self.top, self.letter = beam.h / scale, look.letter
        # A part that is continued shows the whole of the support at its match line.
        ends = [beam.line.support_at(x) for x in stretch]
        self.cut = [abs(stretch[side] - beam.line.end(side)) > 1e-6 for side in SIDES]
        left, right = (
            (s.face(side) if s else x) / scale for side, (s, x) in enumerate(zip(ends, stretch, strict=True))
        )
        self.window = left - (4 if self.cut[0] else 1e4), right + (4 if self.cut[1] else 1e4)
        self.supports = [s for s in self.line.supports if stretch[0] - 1e-6 <= s.x <= stretch[1] + 1e-6]
        self.spans = [s for s in self.line.spans if s.faces[0] < stretch[1] and s.faces[1] > stretch[0]]
        self.tail = max([0.0, *(-float(bars.line[:, 2].min()) / scale for bars in cage.bars)])
        crowd = max(
            len({bars.mark for bars in cage.with_role(*roles)}) for roles in (("top", *SIDE_ROLES), ("bottom", "bent"))
        )
        rows = 2 + min(2, int(crowd * 18 * self.letter / ((beam.line.end(1) - beam.line.end(0)) / scale) * 1.5))
        self.middle = (beam.line.end(0) + beam.line.end(1)) / 2 / scale
        self.marked_at: list[float] = []
        self.zone_lines, self.loose = 2, list(loose_hooks(cage))
        self.rises = [(1.7 + 1.9 * row) * self.letter for row in range(rows)]
        self.band = max(STUB + 1.6 * self.letter, self.tail + 3 + 1.6 * self.letter, self.rises[-1] + 1.6 * self.letter)

    def _shows(self, x: float) -> bool:
        return self.window[0] <= x / self.sketch.scale <= self.window[1]

    def concrete(self, slabs: Sequence[SlabsBeside]) -> None:
        sketch, beam = self.sketch, self.beam
        draw_outline(sketch, "beam_concrete", self.line, beam.h, self.window, self.tail)
        left, right = (
            max(self.line.end(0) / sketch.scale, self.window[0]),
            min(self.line.end(1) / sketch.scale, self.window[1]),
        )
        sketch.keep_clear((left, 0), (right, self.top))
        for beside in slabs:
            start = left if beside is slabs[0] else max(left, beside.x[0] / sketch.scale)
            end = right if beside is slabs[-1] else min(right, beside.x[1] / sketch.scale)
            for y in sorted({(beam.h - slab) / sketch.scale for slab in beside.depths if 0 < slab < beam.h}):
                if start < end:
                    sketch.line("hidden", (start, y), (end, y), linetype="dashed")
        for crossing in (
            crossing for crossing in beam.problem.crossings if crossing.carried and self._shows(crossing.x)
        ):
            (a, b), y = (x / sketch.scale for x in crossing.faces), (beam.h - crossing.depth) / sketch.scale
            sketch.line("hidden", (a, self.top), (a, y), (b, y), (b, self.top), linetype="dashed")
        for column in (column for column in beam.problem.standing if self._shows(column.x)):
            (a, b), y = sketch.at(*column.faces), self.top + STUB / 2
            for x in (a, b):
                sketch.line("column_concrete", (x, self.top), (x, y))
            sketch.break_line((a, y), (b, y))
            sketch.label("Column over:\ncast its dowels in", [(((a + b) / 2, y + self.letter), (0.5, 0))])
        for side in (side for side in SIDES if self.cut[side]):
            x = self.window[side]
            sketch.line("symbols", (x, -self.band), (x, self.top + self.band), linetype="centre")
            sketch.label("MATCH LINE", [((x + (2 * side - 1) * 1.3 * self.letter, self.top / 2), (0.5, 0.5))], angle=90)
        for side in [side for side in SIDES if not self.cut[side]][:1]:
            x = (left, right)[side]
            sketch.dimension((x, 0), (x, self.top), x + (2 * side - 1) * 3 * self.letter, upright=True)

    def _reaches(self, bars: BarSet, upwards: bool) -> list[Reach]:
        """Leaders from the bar's longest visible leg out to the band of callouts."""
        points, _ = projected(
            self.sketch, bars, _ELEVATION, max(bars.offsets, key=lambda o: o[2] if upwards else -o[2])
        )
        legs = [
            (max(a[0], self.window[0]), min(b[0], self.window[1]), a[1]) for a, b in pairwise(points) if a[1] == b[1]
        ]
        low, high, y = max(legs, key=lambda leg: leg[1] - leg[0])
        # Where a bar lies behind a shorter one, the arrow would be read as the shorter one's.
        hiding = [
            (other.line[:, 0].min() / self.sketch.scale, other.line[:, 0].max() / self.sketch.scale)
            for other in self.cage.with_role("bottom", "top", "bent")
            if other.mark != bars.mark and other.cut_length < bars.cut_length
            if any(abs(z / self.sketch.scale - y) < 0.3 for _, _, z in other.path)
        ]
        marked = [(x - 3 * self.letter, x + 4 * self.letter) for x in self.marked_at]
        places = sorted(
            (low + (high - low) * share for share in _ALONG),
            key=lambda x: [any(a < x < b for a, b in stretches) for stretches in (hiding, marked)],
        )
        rows = [self.top + rise if upwards else -rise for rise in self.rises]
        return [((x, y), (x + way * (1.5 + abs(row - y) / 4), row)) for x in places for row in rows for way in (1, -1)]

    def long_bars(self) -> None:
        sketch, drawn = self.sketch, set()
        alike: dict[object, list[BarSet]] = defaultdict(list)
        for bars in self.cage.with_role("bottom", "top", "bent", *SIDE_ROLES):
            x = bars.line[:, 0] / sketch.scale
            if x.max() <= self.window[0] or x.min() >= self.window[1]:
                continue
            if min(x.max(), self.window[1]) - max(x.min(), self.window[0]) > 15 or not any(self.cut):
                alike[pair_key(bars), round(bars.path[0][0]), round(bars.path[0][2])].append(bars)
            for rise in sorted({offset[2] for offset in bars.offsets}):
                points, radii = projected(sketch, bars, _ELEVATION, (0, 0, rise))
                if (key := (bars.mark, *points)) in drawn:
                    continue
                drawn.add(key)
                layer = "beam_stirrups" if bars.role in SIDE_ROLES else "beam_bars"
                draw_bar(sketch, layer, points, radii, bars.mark, window=self.window)
                for end, inner in ((points[0], points[1]), (points[-1], points[-2])):
                    is_tail = len(points) > 3 and (inner[0] > end[0]) != (end[0] < (points[0][0] + points[-1][0]) / 2)
                    if end[1] == inner[1] and not is_tail and self.window[0] < end[0] < self.window[1]:
                        back = (1 if inner[0] > end[0] else -1), (1 if end[1] < self.top / 2 else -1)
                        end_tick(sketch, layer, end, back, bars.mark)
        for same in sorted(alike.values(), key=lambda same: same[0].cut_length):
            upwards = same[0].role in ("top", *SIDE_ROLES)
            sketch.callout(counted(self.look, same, self.loose), self._reaches(same[0], upwards), same[0].mark)

    def cross_bars(self) -> None:
        """Stirrups and spacers."""
        sketch = self.sketch
        for zone in stirrup_zones(self.cage, self.line.end(0), self.line.end(1)):
            outer = max(zone.sets, key=lambda bars: bars.cut_length)
            low, high = float(outer.line[:, 2].min()), float(outer.line[:, 2].max())
            for x in filter(self._shows, zone.places):
                sketch.line("beam_stirrups", sketch.at(x, low), sketch.at(x, high), mark=outer.mark)
        for bars in self.cage.with_role("spacer"):
            x0, _, z = bars.path[0]
            dots = [sketch.at(x0 + dx, z + dz) for dx, _, dz in bars.offsets if self._shows(x0 + dx)]
            for dot in dots:
                sketch.circle("beam_bars", dot, max(0.4, bars.size.radius / sketch.scale), filled=True, mark=bars.mark)
            if dots:
                text = self.look.marked(
                    self.look.spaced(f"{bars.count}-{bars.size} spacer", bars.spacing or 0), bars.mark
                )
                stacked = bars.count // len(stations(bars))
                text += f", {stacked} high" * (stacked > 1)
                rows = [self.top + rise if z > self.beam.h / 2 else -rise for rise in self.rises]
                dots.sort(key=lambda dot: abs(dot[0] - (x0 + bars.offsets[-1][0] / 2) / sketch.scale))
                reaches = [(dot, (dot[0] + way * 3, row)) for dot in dots for row in rows for way in (1, -1)]
                sketch.callout(text, reaches, bars.mark)

    def _call_stirrups(self, text: str, zone: Zone, out: int) -> None:
        """With a leader to the stirrups themselves, leaning the way `out` if it can."""
        places = [x / self.sketch.scale for x in (zone.places[::-out]) if self._shows(x)][:3]
        rows = [(0.8, self.top + rise * self.letter) for rise in (2.2, 4.2)] + [(0.2, -2.6 * self.letter)]
        reaches = [
            ((x, share * self.top), (x + way * dx, row))
            for way in (out, -out)
            for share, row in rows
            for dx in (4, 9)
            for x in places
        ]
        if reaches:
            self.sketch.callout(text, reaches, zone.sets[0].mark)

    def _alone_on_wall(self, span: Span, side: int) -> Zone | None:
        """A wall's only stirrup, if it is counted with this span's: with those on its left, where there are any."""
        if not (support := span.supports[side]) or (not side and self.line.beside(support)[0]):
            return None
        on_wall, zones = (stirrup_zones(self.cage, *faces) for faces in (support.faces, span.faces))
        is_alone = len(on_wall) == 1 and len(on_wall[0].places) == 1
        is_plain = zones and not any(zone.sets[0].rules[0] or zone.narrower for zone in (zones[-side], *on_wall))
        return on_wall[0] if is_alone and is_plain else None

    def _zone_callout(self, zone: Zone, low: float, high: float, y: float, on_walls: int, in_hinge: bool) -> None:
        """Under its own stretch of the line, on as many lines as that takes."""
        first, legs, letter = zone.sets[0], legs_in(zone.sets), self.letter
        faces = [crossing.faces for crossing in self.beam.problem.crossings] * (first.rules[0] == HANGERS)
        inside = sum(any(left < x < right for left, right in faces) for x in zone.places)
        kind = " hangers" if faces else " hoops" * (in_hinge or first.rules[0] == OVER_LAP)
        bars = self.look.spaced(f"{len(zone.places) - inside}-{first.size}{kind}", first.spacing or 0)
        bars += " over lap" * (first.rules[0] == OVER_LAP)
        bars += ("", " + 1 over the wall", " + 1 over each wall")[on_walls]
        bars += f" + {inside} in joint" * bool(faces) + f", {legs} legs" * (legs > 2)
        bars = self.look.marked(bars, *marks_of(zone.sets))
        if count := sum(one.count for one in zone.narrower):
            bars += "; " + self.look.marked(f"of these, {count} narrower at joggles", *marks_of(zone.narrower))
        if first.rules[0] in (HANGERS, ROUND_HOOKS):
            # So short a zone has no room for its words under the chain.
            bars += "\nround the hooks" * (first.rules[0] == ROUND_HOOKS)
            self._call_stirrups(bars.replace(" + ", "\n+ "), zone, 1 if high + low > 2 * self.middle else -1)
            return
        # A count stays with its size, and a spacing with its value.
        words = re.sub(
            r"(?<=[@+]) | (?=c/c|o\.c\.|in joint|legs|joint|\d/\d)",
            "\xa0",
            bars,
        ).split(" ")
        lines = [words[0]]
        for word in words[1:]:
            fits = width_of(f"{lines[-1]} {word}", letter) <= max(high - low - 2, 7 * letter)
            lines[-1:] = [f"{lines[-1]} {word}"] if fits else [lines[-1], word]
        text, middle = "\n".join(lines).replace("\xa0", " "), (low + high) / 2
        self.zone_lines = max(self.zone_lines, len(lines))
        spare = abs(high - low - width_of(text, letter)) / 2
        spots = [((middle + spare * share, y - 1.1), (0.5, 1.0)) for share in (0, -0.5, 0.5, -0.9, 0.9)]
        reaches = [
            ((middle, y), (middle + way * dx, y - dy * letter)) for dy in (3.0, 5.0) for dx in (2, 8) for way in (1, -1)
        ]
        self.sketch.callout(text, reaches, first.mark, spots)

    def _is_odd_remainder(self, zones: Sequence[Zone], zone: Zone, ends: XY) -> bool:
        """What closer zones leave is filled with a count at a spacing. An odd length would only be misread."""
        index, step = zones.index(zone), self.look.style.rounding.bar_length
        neighbours = (one for one in zones[max(0, index - 1) : index + 2] if one is not zone)
        is_widest = all((one.sets[0].spacing or 0) < (zone.sets[0].spacing or 0) for one in neighbours)
        return is_widest and abs(math.remainder(ends[1] - ends[0], step)) > 0.1

    def stirrup_rows(self, span: Span, y: float) -> None:
        """The first stirrup from each face at `y`, and the zones below that."""
        sketch, zones, below = self.sketch, stirrup_zones(self.cage, *span.faces), y - 2.9 * self.letter
        for side in (side for side in SIDES if zones and span.supports[side] and self._shows(span.faces[side])):
            x, spacing = zones[-side].places[-side], zones[-side].sets[0].spacing or 0
            if (
                side
                and span.supports[0]
                and spacing == zones[0].sets[0].spacing
                and span.clear / sketch.scale < 30 * self.letter
            ):
                continue  # the same as at the other face, and there is room for only one
            prefix = "S/2 = " if abs(2 * abs(x - span.faces[side]) - spacing) < 1 else ""
            sketch.dimension((span.faces[side] / sketch.scale, y + 4), (x / sketch.scale, y + 4), y, prefix=prefix)
        for side in (side for side in SIDES if zones and not span.supports[side] and self._shows(span.faces[side])):
            tip, x = sketch.at(span.faces[side], zones[-side].places[-side])
            sketch.dimension((tip, 0), (x, y + 4), y, prefix="Stirrup ")
        alone = {side: zone for side in SIDES if (zone := self._alone_on_wall(span, side))}
        for side, zone in alone.items():
            if span.supports[side] is self.line.end_support(side) and self._shows(zone.places[0]):
                end, x = sketch.at(self.line.end(side), zone.places[0])
                sketch.dimension((end, y + 4), (x, y + 4), y, prefix="Stirrup ")
        # A zone runs up to the last stirrup of a closer neighbour, so that the chain has no gaps.
        bounds = [zone.places[0] for zone in zones[:1]]
        for left, right in pairwise(zones):
            bounds.append(
                left.places[-1] if (left.sets[0].spacing or 0) < (right.sets[0].spacing or 0) else right.places[0]
            )
        stretches = zip(zones, pairwise([*bounds, *(zone.places[-1] for zone in zones[-1:])]), strict=True)
        # The narrowest has the least choice of place for its words.
        for zone, ends in sorted(stretches, key=lambda pair: pair[1][1] - pair[1][0]):
            low, high = max(ends[0] / sketch.scale, self.window[0]), min(ends[1] / sketch.scale, self.window[1])
            if high - low > 0.1 and all(map(self._shows, ends)) and not self._is_odd_remainder(zones, zone, ends):
                sketch.dimension((low, 0), (high, 0), below)
            elif high > low:
                sketch.line("dimensions", (low, below), (high, below))
                for x in (x / sketch.scale for x in ends if self._shows(x)):
                    sketch.line("dimensions", (x, below - 1), (x, below + 1))
            if high >= low:
                in_hinge = any(zone is zones[-side] and has_hoops(self.beam, span, side) for side in SIDES)
                self._zone_callout(zone, low, high, below, sum(zone is zones[-side] for side in alone), in_hinge)

    def wall_stirrups(self) -> None:
        told = [span.supports[s] for span, s in product(self.line.spans, SIDES) if self._alone_on_wall(span, s)]
        for support in (support for support in self.supports if support not in told):
            for zone in stirrup_zones(self.cage, support.face(0), support.face(1)):
                first, count, side = zone.sets[0], len(zone.places), int(support is not self.line.supports[0])
                bars = f"{count}-{first.size}"
                bars = self.look.spaced(bars, first.spacing or 0) if count > 1 else f"{bars} stirrup"
                text = self.look.marked(bars, *marks_of(zone.sets)) + "\nround the hooks," * (
                    first.rules[0] == ROUND_HOOKS
                )
                if self.line.is_end(support):
                    gap = self.look.units.length(abs(zone.places[-side] - self.line.end(side)))
                    text += f"\n{'first ' * (count > 1)}{gap} from the end"
                self._call_stirrups(text, zone, 2 * side - 1)

    def _straight_ends_on_walls(self, main: Sequence[BarSet]) -> Iterator[Measure]:
        """No joint detail gives how far they go in."""
        for side, bars in product(SIDES, main):
            wall, (tip, before) = self.line.end_support(side), bars.path[:: inward(side)][:2]
            is_straight = self.line.support_at(before[0]) != wall
            if wall and wall.kind == "wall" and wall == self.line.support_at(tip[0]) and is_straight:
                face: Face = "top" if tip[2] > self.beam.h / 2 else "bottom"
                start = wall.face(1 - side), self.beam.h * (face == "top")
                yield Measure(face, start, (tip[0], tip[2]), "Embed ")

    def _joggles(self) -> Iterator[Measure]:
        """Those at columns, each with its distance from the face. One that top and bottom bars share is given once."""
        seen, length = set(), self.look.units.length
        faces = [x for support in self.supports if support.kind == "column" for x in support.faces]
        for bars in (*self.cage.with_role("top"), *self.cage.with_role("bottom", "bent")):
            for a, b in joggles(bars) if faces else ():
                gap, x, near = min((abs(x - end[0]), x, end) for x in faces for end in (a, b))
                offset = length(abs(a[1] - b[1]))
                if gap < self.beam.h and (key := (round(a[0]), round(b[0]), offset)) not in seen:
                    seen.add(key)
                    face: Face = "top" if a[2] > self.beam.h / 2 else "bottom"
                    yield Measure(face, (a[0], a[2]), (b[0], b[2]), f"Joggle {offset} over ")
                    if gap > 1:
                        yield Measure(face, (x, self.beam.h * (face == "top")), (near[0], near[2]))

    def _main_measures(self) -> Iterator[Measure]:
        beam, loose = self.beam, [hook.bars for hook in self.loose]
        main = [bars for bars in self.cage.with_role("bottom", "top", "bent") if bars not in loose]
        yield from told_apart(setting_out(self.line, beam.h, beam.materials.code, main))
        yield from {(m.face, round(m.b[0])): m for m in self._straight_ends_on_walls(main)}.values()
        laps = {(hook.bars.role, hook.lap): hook.bars for hook in self.loose}
        for (role, (low, high)), bars in laps.items():
            z = level_of(bars)
            yield Measure("top" if role == "top" else "bottom", (low, z), (high, z), "Lap ")
        yield from self._joggles()
        yield from hinge_measures(beam)

    def dimensions(self) -> float:
        """Returns the y below which the paper is free."""
        sketch, beam, letter = self.sketch, self.beam, self.letter
        found = list(self._main_measures())
        skin = [m for m in setting_out(self.line, 1e9, beam.materials.code, self.cage.with_role("skin")) if m.prefix]
        found += [Measure("top", m.a, m.b, "Skin lap ") for m in skin]
        sides = setting_out(self.line, 1e9, beam.materials.code, self.cage.with_role("torsion"))
        found += [Measure("top", m.a, m.b, "Side bars lap " if m.prefix else "Side bars ") for m in sides]
        found = [measure for measure in found if all(map(self._shows, measure.x))]
        deepest = max([self.band, *(1.6 * letter - reach_of(sketch, s, beam.h)[0] for s in self.supports)])
        above = draw_measures(sketch, [m for m in found if m.face == "top"], self.top + self.band + letter, 1)
        below = draw_measures(sketch, [m for m in found if m.face == "bottom"], -deepest - 1.5 * letter, -1)
        for span in self.spans:
            self.stirrup_rows(span, below)
        below -= (6.6 + LINE_PITCH * self.zone_lines) * letter if self.cage.with_role("stirrup") else 0
        for span in self.spans:
            if all(map(self._shows, span.faces)):
                a, b = ((x / sketch.scale, below + 3 * letter) for x in span.faces)
                sketch.dimension(a, b, below, prefix="L = ")
        for support in self.supports:
            foot = reach_of(sketch, support, beam.h, self.tail)[0]
            sketch.dimension((support.face(0) / sketch.scale, foot), (support.face(1) / sketch.scale, foot), below)
            x, radius = support.grid_x / sketch.scale, sketch.bubble_radius(support.label)
            sketch.line("grid", (x, foot - 2), (x, above), linetype="centre")
            sketch.bubble(support.label, (x, above + radius))
        return below - 2.5 * letter

    def place_of(self, check: Check) -> Bounds | None:
        scale = self.sketch.scale
        low, high = stretch_of(self.line, check, self.letter * scale)
        low, high = max(low, self.window[0] * scale), min(high, self.window[1] * scale)
        return (low, 0.0, high, self.beam.h) if low <= high else None

    def markers(self, cuts: Sequence[tuple[str, float]]) -> None:
        sketch, size = self.sketch, self.letter
        for name, x in ((name, x / sketch.scale) for name, x in cuts if self.stretch[0] <= x <= self.stretch[1]):
            self.marked_at.append(x)
            for edge, way in ((self.top, 1), (0.0, -1)):
                y = edge + way * 1.6 * size
                sketch.line("symbols", (x, edge + way * 0.8), (x, y), (x + 1.3 * size, y))
                sketch.hatch(geometry.arrowhead((x + 1.8 * size, y), (x, y), size), "solid", "symbols")
                anchor = (1 - way) / 2
                spots = [
                    ((x + 0.8 * size, y + way * 1.2), (0.5, anchor)),
                    ((x + 2.1 * size, y), (0, 0.5)),
                    ((x - 1, y), (1, 0.5)),
                ]
                sketch.label(name, spots, height=1.2 * size, layer="symbols")


def beam_elevation(
    look: Look,
    beam: Beam,
    cage: Cage,
    slabs: Sequence[SlabsBeside],
    scale: float,
    stretch: XY,
    cuts: Sequence[tuple[str, float]],
    title: str,
    notes: Sequence[str],
) -> View:
    """Of the part of the beam between the two x of `stretch`. `cuts` are the sections' letters and places."""
    view = _Elevation(look, beam, cage, scale, stretch)
    view.concrete(slabs)
    view.markers(cuts)
    draw_clouds(view.sketch, beam.problem.name, view.place_of)
    view.long_bars()
    view.cross_bars()
    view.wall_stirrups()
    y = view.dimensions()
    for roles in (("top",), ("bent",), SIDE_ROLES, ("bottom",)):
        sets = cage.with_role(*roles)
        y = draw_pulled_out(
            view.sketch, "beam_bars", sets, y, view.window, lambda same: counted(look, same, view.loose)
        )
    return view.sketch.finish(title, [beam.problem.name], notes, kind="elevation")
