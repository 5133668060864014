"""Cross-sections of a beam, cut from its cage wherever the bars differ."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import groupby, pairwise, product

from rcdraft.cage.model import SIDE_ROLES, BarSet, Cage
from rcdraft.drafting.bars import CutBar, cut, draw_cut, draw_hoop, marks_of
from rcdraft.drafting.drawing import XY, View
from rcdraft.drafting.look import Look
from rcdraft.drafting.sketch import Sketch
from rcdraft.members.beam.views.slabs_beside import SlabEdge, SlabsBeside, edges_beside
from rcdraft.members.common.naming import counting_order
from rcdraft.members.flexural.checks.segments import chained, laps_of, segments_of
from rcdraft.members.flexural.problem.beam import Beam
from rcdraft.members.flexural.views.bar_features import (
    ONE_SET,
    is_cross_tie,
    legs_in,
    loose_hooks,
    loose_name,
    offsets_across,
    stations,
)
from rcdraft.rebar import Bars, Layers
from rcdraft.structure.line import FACES, SIDES, Face, inward

_SECTION = (1, 2)
_FLANGE_STUB = 10.0
_ASIDE = 6.0  # a bar that is no further from its usual place needs no figure
_CROWDED_LAP = 3  # bars that lap at one place


@dataclass(frozen=True)
class Cut:
    """`hoops` are one set of stirrups, the outermost first. `loose` are the L-bars, which `bars` leaves out."""

    x: float
    bars: tuple[CutBar, ...]
    hoops: tuple[BarSet, ...]
    loose: tuple[CutBar, ...]
    slabs: tuple[SlabEdge, SlabEdge] = (SlabEdge(), SlabEdge())

    def pattern(self, h: float) -> object:
        """What a fixer would call the same section: a bar that lies a diameter aside at a lap makes no new one."""
        single = _unlapped(self.bars, h)
        main = [bar for bar in single if bar.bars.role not in SIDE_ROLES]
        rows = [[sorted(bar.bars.size for bar in row) for row in _layers(_on(face, h, main), face)] for face in FACES]
        return rows, len(single), len(self.bars), len(self.loose), legs_in(self.hoops), self.slabs


def _cut_at(cage: Cage, loose: Sequence[BarSet], x: float) -> Cut:
    stirrups, hoops = cage.with_role("stirrup"), []
    if stirrups:
        outer = max(stirrups, key=lambda bars: bars.cut_length).mark
        places = (at for bars in stirrups if bars.mark == outer for at in stations(bars))
        nearest = min(places, key=lambda at: abs(at - x))
        gaps = [(min(abs(at - nearest) for at in stations(bars)), bars) for bars in stirrups]
        beside = (bars for gap, bars in sorted(gaps, key=lambda pair: -pair[0]) if gap < ONE_SET)
        hoops = list({(bars.mark, round(bars.path[0][1])): bars for bars in beside}.values())
    hoops.sort(key=lambda bars: -bars.cut_length)
    main = [bars for bars in cage.with_role("bottom", "top", "bent", *SIDE_ROLES) if bars not in loose]
    return Cut(x, tuple(cut(main, 0, x)), tuple(hoops), tuple(cut(loose, 0, x)))


def _unlapped(bars: Sequence[CutBar], h: float) -> list[CutBar]:
    """Of two bars that touch, the one in its own place."""
    kept: list[CutBar] = []
    for bar in sorted(bars, key=lambda bar: (round(min(bar.at[1], h - bar.at[1])), -abs(bar.at[0]))):
        if all(math.dist(bar.at, other.at) > bar.bars.size.radius + other.bars.size.radius + 3 for other in kept):
            kept.append(bar)
    return kept


def _on(face: Face, h: float, bars: Sequence[CutBar]) -> list[CutBar]:
    return [bar for bar in bars if bar.bars.role not in SIDE_ROLES and (bar.at[1] > h / 2) == (face == "top")]


def _plainest(beam: Beam, cage: Cage, face: Face, places: Sequence[float]) -> Cut:
    """The first place that shows all of the face's bars and, if it can be had, no lap, crank, diagonal or hanger."""
    sloping = [
        (min(a[0], b[0]) - 30, max(a[0], b[0]) + 30)
        for bars in cage.with_role("bottom", "top", "bent")
        for a, b in zip(bars.path, bars.path[1:], strict=False)
        if math.dist(a[1:], b[1:]) > 1e-6
    ]

    sloping += [(c.x - beam.hanger_reach(c), c.x + beam.hanger_reach(c)) for c in beam.problem.crossings if c.carried]

    def merit(found: Cut) -> tuple[bool, int, int, int]:
        single = _unlapped(found.bars, beam.h)
        level = not any(low < found.x < high for low, high in sloping)
        return level, len(_on(face, beam.h, single)), len(single) - len(found.bars), -len(single) * (face == "bottom")

    loose = [hook.bars for hook in loose_hooks(cage)]
    return max((_cut_at(cage, loose, x) for x in places), key=merit)


def _cuts(beam: Beam, cage: Cage, margin: float) -> Iterator[Cut]:
    for span in beam.line.between_supports:
        shares = (0, -0.05, 0.05, -0.1, 0.1, -0.15, 0.15, -0.2, 0.2)
        yield _plainest(beam, cage, "bottom", [span.middle + span.clear * share for share in shares])
    for span in beam.line.spans:
        for side in (side for side in SIDES if span.supports[side]):
            first = min(margin, span.clear / 5)
            distances = [first + max(0.0, span.clear / 4 - first) * step / 8 for step in range(9)]
            yield _plainest(beam, cage, "top", [span.faces[side] + inward(side) * distance for distance in distances])
    main = cage.with_role("bottom", "top")
    laps = list(laps_of(chained([one for bars in main for one in segments_of(beam.materials.code, bars, beam.h / 2)])))
    middles = [(right.x[0] + left.x[1]) / 2 for left, right in laps]
    crowds = {
        x: sum(right.x[0] < x < left.x[1] for left, right in laps) for x in middles if not beam.line.support_at(x)
    }
    if max(crowds.values(), default=0) >= _CROWDED_LAP:
        yield _cut_at(cage, [hook.bars for hook in loose_hooks(cage)], max(crowds, key=crowds.__getitem__))


def distinct_cuts(beam: Beam, cage: Cage, slabs: Sequence[SlabsBeside], margin: float) -> list[list[Cut]]:
    """Midspans first, grouped where they look the same. `margin` keeps a cut clear of a support's face."""
    groups: list[list[Cut]] = []
    for found in _cuts(beam, cage, margin):
        found = replace(found, slabs=edges_beside(slabs, found.x))
        group = next((group for group in groups if group[0].pattern(beam.h) == found.pattern(beam.h)), None)
        if group is None:
            groups.append(group := [])
        group.append(found)
    return groups


def _beside(sketch: Sketch, beam: Beam, slab: SlabEdge, way: int) -> float:
    """One side of the web, with a stub of its slab. Returns the paper's x of the stub's end."""
    web, top = way * beam.b / 2 / sketch.scale, beam.h / sketch.scale
    if not slab.thickness:
        sketch.line("beam_concrete", (web, 0.0), (web, top))
        return web
    rib, upper = web + way * slab.rib / sketch.scale, top - slab.sunk / sketch.scale
    edge, under = rib + way * _FLANGE_STUB / (2 if slab.rib else 1), upper - slab.thickness / sketch.scale
    topping = upper - slab.topping / sketch.scale
    soffit = [(rib, under), (rib, topping), (edge, topping)] if slab.rib else [(edge, under)]
    sketch.line("beam_concrete", *dict.fromkeys([(web, 0.0), (web, under), *soffit]))
    sketch.line("beam_concrete", *dict.fromkeys([(web, top), (web, upper), (edge, upper)]))
    if slab.topping and not slab.rib:  # the blocks between the rib that is cut and the next
        sketch.line("hidden", (web, under), (web, topping), (edge, topping), linetype="dashed")
    if slab.rib:
        sketch.line("hidden", (web, under), (web, upper), linetype="dashed")
    sketch.break_line(soffit[-1], (edge, upper))
    sketch.keep_clear((min(web, edge), under), (max(web, edge), upper))
    return edge


def _concrete(sketch: Sketch, beam: Beam, slabs: tuple[SlabEdge, SlabEdge]) -> XY:
    """Returns the paper's x of its left and right edges."""
    half, top = beam.b / 2 / sketch.scale, beam.h / sketch.scale
    sketch.keep_clear((-half, 0), (half, top))
    for y in (0.0, top):
        sketch.line("beam_concrete", (-half, y), (half, y))
    return _beside(sketch, beam, slabs[0], -1), _beside(sketch, beam, slabs[1], 1)


def _slab_dimensions(sketch: Sketch, beam: Beam, slab: SlabEdge, edge: float, line: float) -> None:
    """Its step, and its thickness or that of its topping."""
    levels = [beam.h, beam.h - slab.sunk, beam.h - slab.sunk - (slab.topping or slab.thickness)]
    for high, low in pairwise(dict.fromkeys(z / sketch.scale for z in levels)):
        sketch.dimension((edge, low), (edge, high), line, upright=True)


def _flange(slab: SlabEdge, beam: Beam) -> float:
    """The depth beside the web that words must keep below. Where a slab takes most of it, they stand beyond."""
    return min(slab.sunk + slab.thickness, beam.h / 2)


def _cover_to_bars(sketch: Sketch, beam: Beam, found: Cut, right: float) -> None:
    step, half, bars = 2.9 * sketch.letter, beam.b / 2 / sketch.scale, (*found.bars, *found.loose)
    y, z = min((bar.at[0] - bar.bars.size.radius, bar.at[1]) for bar in bars)
    sketch.dimension((-half, 0), sketch.at(y, z), -step)
    if bottom := _on("bottom", beam.h, bars):
        z, y = min((bar.at[1] - bar.bars.size.radius, -bar.at[0]) for bar in bottom)
        sketch.dimension((half, 0), sketch.at(-y, z), half + 0.8 * step, upright=True)
    if top := _on("top", beam.h, bars):
        z, y = max((bar.at[1] + bar.bars.size.radius, bar.at[0]) for bar in top)
        sketch.dimension((half, beam.h / sketch.scale), sketch.at(y, z), right + 0.8 * step, upright=True)


def _dimensions(sketch: Sketch, beam: Beam, found: Cut, left: float, right: float) -> None:
    scale, step, half = sketch.scale, 2.9 * sketch.letter, beam.b / 2 / sketch.scale
    inner, top = left - step, beam.h / scale
    if found.hoops:
        outer = max(found.hoops, key=lambda bars: bars.cut_length)
        y, z = (float(outer.line[:, axis].min()) - outer.size.radius for axis in _SECTION)
        sketch.dimension((-half, 0), sketch.at(y, z + 30), -step)
        sketch.dimension((half, 0), sketch.at(-y - 30, z), half + 0.8 * step, upright=True)
        highest = float(outer.line[:, 2].max()) + outer.size.radius
        if abs(beam.h - highest - z) > 1:
            sketch.dimension((half, top), sketch.at(-y - 30, highest), right + 0.8 * step, upright=True)
    elif found.bars:
        _cover_to_bars(sketch, beam, found, right)
    sketch.dimension((-half, 0), (half, 0), -step * (1 + bool(found.hoops or found.bars)))
    on_left, on_right = found.slabs
    _slab_dimensions(sketch, beam, on_left, left, inner)
    if on_right._replace(rib=0.0) != on_left._replace(rib=0.0):
        _slab_dimensions(sketch, beam, on_right, right, right + 1.8 * step)
    skin = [bar.at[1] / scale for bar in found.bars if bar.bars.role in SIDE_ROLES]
    for low, high in pairwise(sorted({0.0, min(skin), max(skin)})) if skin else ():
        prefix = ("Side bars over " if beam.torsion.twisted else "Skin bars over ") * bool(low)
        sketch.dimension((-half, low), (-half, high), min(inner, -half - step), upright=True, prefix=prefix)
    sketch.dimension((-half, 0), (left, top), inner - step * bool(on_left.thickness or skin), upright=True)


def _layers(bars: Sequence[CutBar], face: Face) -> list[list[CutBar]]:
    """Outermost first."""
    rows: list[list[CutBar]] = []
    for bar in sorted(bars, key=lambda bar: bar.at[1], reverse=face == "top"):
        if rows and abs(bar.at[1] - rows[-1][0].at[1]) < 20:
            rows[-1].append(bar)
        else:
            rows.append([bar])
    return rows


def _marks(in_each_cut: Iterable[Sequence[CutBar]]) -> str:
    """`B1-1, B1-2`; where one section stands for places with different bars, `B1-1 or B1-4`."""
    options = (sorted({bar.bars.mark for bar in bars}, key=counting_order) for bars in in_each_cut)
    return " or ".join(dict.fromkeys(", ".join(marks) for marks in options if marks))


def _face_text(
    look: Look, rows: Sequence[Sequence[CutBar]], in_each_cut: Sequence[Sequence[CutBar]], face: Face
) -> str:
    def by_size(row: Sequence[CutBar]) -> list[Bars]:
        return [
            Bars(count, size) for size, count in sorted(Counter(bar.bars.size for bar in row).items(), reverse=True)
        ]

    if all(len(by_size(row)) == 1 for row in rows):
        text = str(Layers(tuple(by_size(row)[0] for row in rows)))
    else:
        text = " + ".join(" & ".join(map(str, by_size(row))) for row in rows)
    text += ", lapped here" * (len(in_each_cut[0]) > sum(map(len, rows)))
    layers = [_layers(bars, face) for bars in in_each_cut]
    if len(rows) > 1 and all(len(own) == len(rows) for own in layers):
        by_layer = (f"layer {number}: {_marks(row)}" for number, row in enumerate(zip(*layers, strict=True), 1))
        return "\n".join([text, *by_layer])
    marks = _marks(in_each_cut)
    return f"{text}\n{marks}".replace(" or ", "\nor ") if " or " in marks else look.marked(text, marks)


def _is_even(places: Sequence[float]) -> bool:
    gaps = [b - a for a, b in pairwise(places)]
    return bool(gaps) and max(gaps) - min(gaps) < _ASIDE


def _lanes(beam: Beam, cage: Cage) -> dict[tuple[BarSet, int], XY]:
    """By a bar's set and its y: the least and greatest y of those that lap with it, end to end."""
    code, main = beam.materials.code, cage.with_role("bottom", "top")
    owners = {segment: bars for bars in main for segment in segments_of(code, bars, beam.h / 2)}
    return {
        (owners[segment], round(segment.y)): (
            min(one.y for one in chain.segments),
            max(one.y for one in chain.segments),
        )
        for chain in chained(list(owners))
        for segment in chain.segments
    }


def _is_spread(lanes: Sequence[XY], corner: float) -> bool:
    """Whether, but for lying beside those that they lap with, bars are evenly spaced from corner to corner."""
    first, last = lanes[0][0], lanes[-1][1]
    if len(lanes) < 2 or min(-first, last) < corner:
        return False
    even = (first + (last - first) * n / (len(lanes) - 1) for n in range(len(lanes)))
    return all(low - _ASIDE / 2 < y < high + _ASIDE / 2 for y, (low, high) in zip(even, lanes, strict=True))


def _whereabouts(beam: Beam, x: float) -> str:
    span, nearest = beam.line.span_at(x), min(beam.line.supports, key=lambda support: abs(support.x - x))
    if all(span.supports) and abs(x - span.middle) < span.clear / 4:
        return "mid " + "-".join(support.label for support in span.supports if support)
    return f"{'left' if x < nearest.x else 'right'} of {nearest.label}"


def _places_across(look: Look, beam: Beam, cage: Cage, cuts: Sequence[Cut]) -> Iterator[str]:
    """Of each layer that is neither spread from one corner of the stirrups to the other, nor in line with the last."""
    if not cuts[0].hoops:
        return
    hoop, lanes = cuts[0].hoops[0], _lanes(beam, cage)
    inside, bend = float(hoop.line[:, 1].max()) - hoop.size.radius, hoop.bend_diameters[0] / 2
    layers: dict[str, dict[str, list[str]]] = {}
    unusual = set()
    for face, found in product(FACES, cuts):
        rows, outer = _layers(_on(face, beam.h, found.bars), face), list[XY]()
        for number, row in enumerate(rows, 1):
            name = face.capitalize() + f" layer {number}" * (len(rows) > 1)
            own = sorted({lanes.get((bar.bars, round(bar.at[0])), (bar.at[0],) * 2) for bar in row})
            corner = inside - max(bend, *(bar.bars.size.radius for bar in row)) - _ASIDE
            in_line = len(own) == len(outer) and all(
                low - _ASIDE < a and b < high + _ASIDE for (a, b), (low, high) in zip(own, outer, strict=True)
            )
            if not (in_line or _is_spread(own, corner)):
                unusual.add(name)
            outer, by_mark = own, dict[str, list[str]]()
            for bar in sorted(row, key=lambda bar: bar.at[0]):
                place = look.set_out(bar.at[0] + beam.b / 2, beam.b)
                by_mark.setdefault(bar.bars.mark, []).append(look.units.length(place))
            listed = "; ".join(look.marked(", ".join(places), mark) for mark, places in by_mark.items())
            layers.setdefault(name, {}).setdefault(listed, []).append(_whereabouts(beam, found.x))
    for name in (name for name in layers if name in unusual):
        for listed, labels in layers[name].items():
            # One section stands for several places, at which a lapped bar may lie differently.
            yield name + f", {', '.join(dict.fromkeys(labels))}" * (len(layers[name]) > 1) + f": {listed}."


def _callouts(sketch: Sketch, beam: Beam, cuts: Sequence[Cut], right: float) -> None:
    look, found, letter, top = sketch.look, cuts[0], sketch.letter, beam.h / sketch.scale
    single = _unlapped(found.bars, beam.h)
    edge, under = beam.b / 2 / sketch.scale + 2 * letter, top - _flange(found.slabs[1], beam) / sketch.scale

    def point_at(text: str, targets: Sequence[XY], elbows: Sequence[XY], mark: str = "") -> None:
        sketch.callout(text, [(target, elbow) for elbow in elbows for target in targets], mark)

    def rim(bar: CutBar, towards: XY) -> XY:
        (x, y), r = sketch.at(*bar.at), bar.bars.size.radius / sketch.scale
        distance = math.dist((x, y), towards)
        return x + (towards[0] - x) * r / distance, y + (towards[1] - y) * r / distance

    for face in FACES:
        if rows := _layers(_on(face, beam.h, single), face):
            text = _face_text(look, rows, [_on(face, beam.h, one.bars) for one in cuts], face)
            bar, lines = max(rows[0 if face == "top" else -1], key=lambda bar: bar.at[0]), text.count("\n")
            y = (
                top + (1.6 + 0.85 * lines) * letter
                if face == "top"
                else bar.at[1] / sketch.scale + (1.8 + 0.85 * lines) * letter
            )
            elbows = [(x, y + rise * letter) for x in (edge, right + 2 * letter) for rise in (0, 1, 2)]
            point_at(text, [rim(bar, elbows[0])], elbows)
    for _, group in groupby((bar for bar in single if bar.bars.role in SIDE_ROLES), key=lambda bar: bar.bars.size):
        skin = sorted(group, key=lambda bar: (-bar.at[0], abs(bar.at[1] - 0.45 * beam.h)))
        text, y = (
            f"({len(skin) // 2}+{len(skin) // 2})-{skin[0].bars.size} {skin[0].bars.role}",
            skin[0].at[1] / sketch.scale,
        )
        text += ", evenly spaced" * _is_even(sorted({round(bar.at[1]) for bar in skin}))
        elbows = [(edge, y + rise * letter) for rise in (1.5, -1.5, 3.5)]
        marks = _marks([bar for bar in one.bars if bar.bars.role in SIDE_ROLES] for one in cuts)
        point_at(look.marked(text, marks), [rim(skin[0], elbows[0])], elbows)
    for face in FACES:
        if loose := _on(face, beam.h, found.loose):
            bar, marks = max(loose, key=lambda bar: bar.at[0]), _marks(_on(face, beam.h, one.loose) for one in cuts)
            text = f"{Bars(len(loose), bar.bars.size)} {loose_name(bar.bars, len(loose))}"
            y, way = bar.at[1] / sketch.scale, 1 if face == "bottom" else -1
            elbows = [(x, y + way * rise * letter) for x in (edge, right + 2 * letter) for rise in (4.5, 6.5, 2.5)]
            point_at(look.marked(text, marks), [rim(bar, elbows[0])], elbows)
    if ties := [bars for bars in found.hoops if is_cross_tie(bars)]:
        count, tie = legs_in(ties), ties[-1]
        x = (max(pairwise(tie.path), key=lambda leg: math.dist(*leg))[0][1] + offsets_across(tie)[-1]) / sketch.scale
        heights = [under * share for share in (0.45, 0.35, 0.55, 0.25)]
        reaches = [((x, y), (out, y + 0.5 * letter)) for out in (edge, right + 2 * letter) for y in heights]
        text = f"{count}-{tie.size} cross-tie" + "s" * (count > 1) + " in each set"
        sketch.callout(look.marked(text, *marks_of(ties)), reaches, tie.mark)
    if hoops := found.hoops:
        same = len({other.hoops[0].spacing for other in cuts}) == 1
        text = look.spaced(hoops[0].size, hoops[0].spacing or 0) if same else f"{hoops[0].size} stirrups"
        text = look.marked(text + f", {legs_in(hoops)} legs" * (len(hoops) > 1), *marks_of(hoops))
        x = (float(hoops[0].line[:, 1].max()) + hoops[0].size.radius) / sketch.scale
        heights = [under * share for share in (0.68, 0.78, 0.58, 0.5)]
        reaches = [((x, y), (out, y + 0.5 * letter)) for out in (edge, right + 2 * letter) for y in heights]
        sketch.callout(text, reaches, hoops[0].mark)


def beam_section(look: Look, beam: Beam, cage: Cage, cuts: Sequence[Cut], scale: float, title: str) -> View:
    sketch, found = Sketch(look, scale), cuts[0]
    left, right = _concrete(sketch, beam, found.slabs)
    for hoop in found.hoops:
        for y in offsets_across(hoop):
            draw_hoop(sketch, "beam_stirrups", hoop, _SECTION, (0, y, 0))
    for bar in (*found.bars, *found.loose):
        draw_cut(sketch, "beam_bars", bar)
    for bars in cage.with_role("spacer"):
        rises = sorted({offset[2] for offset in bars.offsets})
        z, reach = bars.path[0][2] + (rises[0] + rises[-1]) / 2, len(rises) * bars.size.diameter + 30
        above, below = ([bar for bar in found.bars if 0 < way * (bar.at[1] - z) < reach] for way in (1, -1))
        if above and below and -1500 < found.x - bars.path[0][0] < bars.offsets[-1][0] + 1500:
            for rise in rises:
                draw_hoop(sketch, "beam_stirrups", bars, _SECTION, (0, 0, rise))
    _dimensions(sketch, beam, found, left, right)
    _callouts(sketch, beam, cuts, right)
    places = list(dict.fromkeys(_places_across(look, beam, cage, cuts)))
    notes = ["Centres of bars, from the left side:", *places] if places else []
    return sketch.finish(title, [beam.problem.name], notes, kind="section")
