"""The dimensions from which bars along a line are set out: cut-offs, laps and bends, from the faces of supports."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

from rcdraft.aci318.code import Code
from rcdraft.cage.model import BarSet
from rcdraft.drafting.drawing import XY
from rcdraft.drafting.sketch import Sketch, Tiers
from rcdraft.drafting.text.lettering import width_of
from rcdraft.members.flexural.checks.segments import Segment, chained, segments_of
from rcdraft.structure.line import SIDES, Face, Line

_NEARLY = 0.05


@dataclass(frozen=True)
class Measure:
    """Between two points (x, z) at true size, drawn outside `face`."""

    face: Face
    a: XY
    b: XY
    prefix: str = ""
    marks: tuple[str, ...] = ()  # of the bars that stop there

    @property
    def x(self) -> XY:
        return min(self.a[0], self.b[0]), max(self.a[0], self.b[0])


def _from_face(line: Line, h: float, face: Face, point: XY, prefix: str = "", way: int = 0) -> Measure:
    """From the nearest face; with `way`, from the nearest on that side of the point, if there is one."""
    faces = [x for span in line.spans for x, support in zip(span.faces, span.supports, strict=True) if support]
    faces = [x for x in faces if way * (x - point[0]) > 0] or faces
    nearest = min(faces, key=lambda x: abs(x - point[0]))
    return Measure(face, (nearest, h if face == "top" else 0.0), point, prefix)


def _named(line: Line, measure: Measure, rule: str) -> Measure:
    """With the fraction of the span that set it, unless rounding has taken it far from that."""
    if found := re.fullmatch(r"L/(\d+)", rule):
        exact = line.span_at(measure.b[0]).clear / int(found[1])
        rule *= abs(measure.x[1] - measure.x[0] - exact) <= _NEARLY * exact
    return replace(measure, prefix=f"{rule} = ") if rule else measure


def _end_measure(line: Line, h: float, segment: Segment, side: int, rule: str) -> Measure | None:
    point, last = (segment.x[side], segment.zs[-side]), line.spans[-side]
    if segment.beyond[side]:
        return _from_face(line, h, segment.face, point)
    support = line.support_at(point[0])
    near_tip = last.supports[side] is None and abs(point[0] - line.end(side)) < 300
    if near_tip or (support and line.is_end(support)):
        return None
    # A top bar reaches out from its support, and a bottom bar into its support.
    way = 1 - 2 * side if segment.face == "top" or support else 0
    return _named(line, _from_face(line, h, segment.face, point, way=way), rule)


def setting_out(line: Line, h: float, code: Code, sets: Sequence[BarSet]) -> list[Measure]:
    owners = {segment: bars for bars in sets for segment in segments_of(code, bars, h / 2)}

    def measures() -> Iterator[Measure]:
        for chain in chained(list(owners)):
            for side in SIDES:
                bars = owners[chain.segments[-side]]
                if end := _end_measure(line, h, chain.segments[-side], side, bars.rules[side]):
                    yield replace(end, marks=(bars.mark,))
            for left, right in pairwise(chain.segments):
                ends = (right.x[0], right.zs[0]), (left.x[1], left.zs[-1])
                yield Measure(chain.face, *ends, "Lap ")
                yield min((_from_face(line, h, chain.face, end) for end in ends), key=lambda m: m.x[1] - m.x[0])

    distinct: dict[object, Measure] = {}
    for measure in measures():
        if measure.x[1] - measure.x[0] > 1:
            first = distinct.setdefault(key := (measure.face, round(measure.x[0]), round(measure.x[1])), measure)
            distinct[key] = replace(first, marks=tuple(dict.fromkeys((*first.marks, *measure.marks))))
    return list(distinct.values())


def told_apart(measures: Sequence[Measure]) -> Iterator[Measure]:
    """Cut-offs that run the same way from one face of a support say whose they are."""
    starts = Counter((one.face, one.a[0], one.b[0] > one.a[0]) for one in measures if one.marks)
    for one in measures:
        shared = one.marks and starts[one.face, one.a[0], one.b[0] > one.a[0]] > 1
        yield replace(one, prefix=f"{', '.join(one.marks)}: {one.prefix}") if shared else one


def draw_measures(sketch: Sketch, measures: Sequence[Measure], start: float, way: int) -> float:
    """In rows from the paper's y = `start`, upwards if `way` is 1, the shortest nearest. Returns the next free row."""
    tiers, pitch = Tiers(), 2.9 * sketch.letter
    for measure in sorted(measures, key=lambda measure: measure.x[1] - measure.x[0]):
        low, high = (x / sketch.scale for x in measure.x)
        text = measure.prefix + sketch.look.units.length(measure.x[1] - measure.x[0])
        spill = max(0.0, width_of(text, sketch.letter) + 2 - (high - low)) / 2
        row = tiers.row_for(low - spill, high + spill)
        sketch.dimension(sketch.at(*measure.a), sketch.at(*measure.b), start + way * pitch * row, prefix=measure.prefix)
    return start + way * pitch * len(tiers)
