"""Typical details of what a building has, each drawn from the bar of its kind that is most used."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import shapely

from rcdraft.aci318 import anchorage
from rcdraft.aci318.code import Code
from rcdraft.building.views.slab_edge import slab_edges
from rcdraft.cage.model import HANGERS, HOOP_ROLES, BarSet
from rcdraft.drafting import geometry
from rcdraft.drafting.captions import typical
from rcdraft.drafting.drawing import XY, Path, View
from rcdraft.drafting.look import Look, forced_scale
from rcdraft.drafting.sketch import Sketch
from rcdraft.members.beam.views.beam import BeamViews
from rcdraft.members.beam.views.elevation import stirrup_zones
from rcdraft.members.flexural.checks.segments import Segment, chained, laps_of, segments_of
from rcdraft.members.flexural.views.bar_features import is_cross_tie
from rcdraft.report import Member
from rcdraft.schedule.shapes import Shape, shape_of

_ANGLES: tuple[anchorage.HookAngle, ...] = (90, 180)
_BODY = 14  # bar diameters of a hooked bar that are shown


def _hook_of(code: Code, shape: Shape, angle: anchorage.HookAngle) -> list[float] | None:
    """The legs of a standard hook at either end, between corners and from the body to the tip."""
    count = angle // 90
    for way in (1, -1) if shape.is_flat and len(shape.turns) >= count else ():
        turns, legs = shape.turns[::way], shape.legs[::way]
        height = anchorage.hook_height(code, shape.size, angle)
        if abs(abs(sum(turns[:count])) - angle) < 1 and abs(legs[count - 1] - height) < 1 and legs[count] > height:
            return [math.hypot(*leg) for leg in shape.vectors[::way][:count]][::-1]
    return None


def _radii(sketch: Sketch, shape: Shape) -> list[float]:
    return [(inside + shape.size.diameter) / 2 / sketch.scale for inside in shape.bend_diameters]


def _standard_hook(sketch: Sketch, shape: Shape, legs: Sequence[float]) -> View:
    size, step, length = shape.size, 2.5 * sketch.letter, sketch.look.units.length
    corners = [(-_BODY * size.diameter, 0.0), (0.0, 0.0), (0.0, legs[0]), *((-leg, legs[0]) for leg in legs[1:])]
    points, r = [sketch.at(*corner) for corner in corners], size.radius / sketch.scale
    radius = max(_radii(sketch, shape))
    sketch.path("beam_stirrups", geometry.outline(points, [radius] * len(legs), 2 * r), closed=True)
    sketch.break_line((points[0][0], -r - 1), (points[0][0], r + 1))
    top = points[-1][1] + r * (len(legs) - 1)
    sketch.dimension((0, -r), (0, top), r + step, upright=True)
    if legs[1:]:
        sketch.dimension((points[-1][0], top), (-radius, top), top + step)
        sketch.dimension((points[-1][0], top), (r, top / 2), top + 2.2 * step, prefix="Scheduled leg ")
    bend = length(2 * (radius - r) * sketch.scale)
    notes = [f"{size}, inside bend diameter {bend}.", "Other sizes: see laps and hooks."]
    return sketch.finish(typical(sketch.look, f"{90 * len(legs)}° HOOK"), notes=notes)


def _hoop_hooks(sketch: Sketch, hoops: Sequence[BarSet]) -> View:
    """The corner at which the first of them closes, and the figures of every size."""
    shape, length = shape_of(hoops[0]), sketch.look.units.length
    points = [sketch.at(*point) for point in shape.points]
    outline = geometry.outline(points, _radii(sketch, shape), shape.size.diameter / sketch.scale)
    near = shapely.MultiPoint([*points[:2], *points[-2:]]).envelope.buffer(sketch.letter, join_style="mitre")
    seen = shapely.LineString(geometry.chords(Path("", outline, closed=True))).intersection(near)
    for line in shapely.get_parts(shapely.line_merge(seen)):
        sketch.line("beam_stirrups", *((x, y) for x, y in line.coords))
    notes = []
    for size in sorted({bars.size for bars in hoops}):
        own = [bars for bars in hoops if bars.size == size]
        tail = max(math.dist(*bars.path[:2]) - bars.bends[0].reach for bars in own)
        bends = dict.fromkeys(map(length, sorted(bars.bend_diameters[0] for bars in own)))
        notes.append(f"{size}: tail {length(tail)}, bend {'as scheduled' if len(bends) > 1 else next(iter(bends))}.")
    words = "135°, both round one corner bar. The straight tail, and the inside diameter of the bend:"
    return sketch.finish(typical(sketch.look, "STIRRUP AND TIE HOOKS"), notes=[words, *notes])


def _cross_tie(look: Look, bars: BarSet) -> View:
    shape, length = shape_of(bars), look.units.length
    sketch = Sketch(look, forced_scale(look.style.scales.section, (max(shape.legs), 24 * look.letter)))
    points = [sketch.at(*point) for point in shape.points]
    outline = geometry.outline(points, _radii(sketch, shape), shape.size.diameter / sketch.scale)
    sketch.path("beam_stirrups", outline, closed=True)
    hooks = " and ".join(dict.fromkeys(f"{abs(turn):.0f}°" for turn in shape.turns))
    tail = length(math.dist(*bars.path[:2]) - bars.bends[0].reach)
    note = (
        f"As {bars.mark}: {hooks} hooks, tail {tail}. Hook each end round a main bar, and tie it to the hoop beside it."
    )
    return sketch.finish(typical(look, "CROSS-TIE"), notes=[note])


def _lap(look: Look, name: str, left: Segment, right: Segment) -> View:
    """Seen from the side on which both bars show."""
    (start, end), middle = (right.x[0], left.x[1]), (right.x[0] + left.x[1]) / 2
    sketch = Sketch(look, forced_scale(look.style.scales.section, (end - start, 36 * look.letter)))
    beside = abs(left.y_at(middle) - right.y_at(middle)) > abs(left.z_at(middle) - right.z_at(middle))
    past, heights = 0.3 * (end - start), []
    for bar, cut_at in ((left, max(left.x[0], start - past)), (right, min(right.x[1], end + past))):
        low, high = (cut_at, end) if bar is left else (start, cut_at)
        xs, across = [low, *(x for x in bar.xs if low < x < high), high], bar.y_at if beside else bar.z_at
        points, r = [sketch.at(x, float(across(x))) for x in xs], bar.size.radius / sketch.scale
        sketch.path("beam_stirrups", geometry.outline(points, [0.0] * len(points), 2 * r), closed=True)
        x, y = points[0] if bar is left else points[-1]
        sketch.break_line((x, y - r - 1), (x, y + r + 1))
        heights += [y + r for _, y in points]
    top = max(heights)
    sketch.dimension((start / sketch.scale, top), (end / sketch.scale, top), top + 2.5 * look.letter, prefix="Lap ")
    note = (
        f"As in {name}, seen from {'above' if beside else 'the side'}. The bars touch: tie them together at both ends."
    )
    return sketch.finish(typical(look, "LAP IN A BEAM"), notes=[note, "Each lap has its own length."])


def _laps(look: Look, beams: Sequence[BeamViews]) -> Iterator[View]:
    for one in beams:
        code, main = one.beam.materials.code, one.cage.with_role("bottom", "top")
        for lap in laps_of(chained([part for bars in main for part in segments_of(code, bars, one.beam.h / 2)])):
            yield _lap(look, one.beam.problem.name, *lap)
            return


def _hangers(look: Look, girders: Sequence[BeamViews]) -> Iterator[View]:
    """The first that has a carried beam in its midst."""
    for girder in girders:
        beam = girder.beam
        zones = stirrup_zones(girder.cage, beam.line.end(0), beam.line.end(1))
        for zone in (zone for zone in zones if zone.sets[0].rules[0] == HANGERS):
            first, last = zone.places[0], zone.places[-1]
            held = [c for c in beam.problem.crossings if c.carried and first < c.faces[0] and c.faces[1] < last]
            if len(held) != 1:
                continue
            sketch = Sketch(look, forced_scale(look.style.scales.elevation, (beam.h, 14 * look.letter)))
            (a, b), (low, high) = sketch.at(*held[0].faces), sketch.at(first, last)
            (top, soffit), step = sketch.at(beam.h, beam.h - held[0].depth), 2.5 * look.letter
            for y in (0, top):
                sketch.line("beam_concrete", (low - step, y), (high + step, y))
            for x in (low - step, high + step):
                sketch.break_line((x, 0), (x, top))
            sketch.line("hidden", (a, top), (a, soffit), (b, soffit), (b, top), linetype="dashed")
            zs = zone.sets[0].line[:, 2]
            for x in zone.places:
                sketch.line("beam_stirrups", sketch.at(x, float(zs.min())), sketch.at(x, float(zs.max())))
            for start, end in ((low, a), (a, b), (b, high)):
                sketch.dimension((start, 0), (end, 0), -step)
            sketch.callout("Carried beam", [(((a + b) / 2, top), ((a + b) / 2 + step / 2, top + step))])
            note = "Hangers are the girder's stirrups, and go on through the joint. Each beam has its own number."
            yield sketch.finish(typical(look, "HANGERS"), notes=[f"As in {beam.problem.name}.", note])
            return


@dataclass(frozen=True, eq=False)
class TypicalDetails:
    code: Code
    members: Sequence[Member]
    beams: Sequence[BeamViews]
    notes: Sequence[str] = ()

    def suits(self, look: Look, room: XY) -> bool:
        return True

    def _most_used_first(self) -> list[BarSet]:
        """One set of each mark."""
        counts, sets = Counter[str](), dict[str, BarSet]()
        for bars in (bars for member in self.members for bars in member.cage.bars if len(bars.path) > 2):
            counts[bars.mark] += bars.count
            sets.setdefault(bars.mark, bars)
        return [sets[mark] for mark, _ in counts.most_common()]

    def views(self, look: Look, room: XY) -> list[View]:
        # A small bar's hook is too small to read at the scale of a section.
        scales = [look.style.scales.section[0] / 2, *look.style.scales.section]
        sets, views = self._most_used_first(), []
        if hoops := [bars for bars in sets if bars.role in HOOP_ROLES and shape_of(bars).name == "closed link"]:
            views.append(_hoop_hooks(Sketch(look, scales[0]), hoops))
        ties = [bars for bars in sets if bars.role in HOOP_ROLES and is_cross_tie(bars)]
        views += [_cross_tie(look, bars) for bars in ties[:1]]
        shapes = [shape_of(bars) for bars in sets if bars.role not in HOOP_ROLES]
        for angle in _ANGLES:
            hooks = ((shape, legs) for shape in shapes if (legs := _hook_of(self.code, shape, angle)))
            if found := next(hooks, None):
                scale = forced_scale(scales, (found[1][0], 17 * look.letter))
                views.append(_standard_hook(Sketch(look, scale), *found))
        return [*views, *_laps(look, self.beams), *_hangers(look, self.beams), *slab_edges(look, self.members)]
