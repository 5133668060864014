"""One view of a joint: its concrete, the bars of all its members, and leaders to them."""

from __future__ import annotations

import math
import re
from collections.abc import Iterable, Iterator, Sequence
from itertools import pairwise, product

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from rcdraft.building.views.joint import Joint, JointBeam
from rcdraft.cage.model import HOOP_ROLES, BarSet
from rcdraft.drafting.bars import marks_of
from rcdraft.drafting.drawing import XY, Linetype
from rcdraft.drafting.look import Look
from rcdraft.drafting.projection import Sight, draw_seen, seen_bars
from rcdraft.drafting.sketch import Reach, Sketch
from rcdraft.drafting.text.lettering import width_of, wrapped
from rcdraft.structure.line import FACES

_CALLOUT_WIDTH = 16  # in letters
_WORDS_APART = 3.0
_TARGETS, _TARGET_STEP = 14, 6.0
_LEADERS = [  # in letters
    (across * dx * length, up * dy * length)
    for dx, dy in ((0.7, 0.7), (0.25, 0.97), (0.97, 0.25))
    for across, up, length in product((1, -1), (1, -1), range(3, 26, 2))
]


class JointView:
    def __init__(
        self, look: Look, scale: float, joint: Joint, sight: Sight, in_front: Sequence[JointBeam] = ()
    ) -> None:
        """The main bars of beams `in_front` hide the column's, as those on the near side of a section would."""
        self.sketch, self.sight = Sketch(look, scale, _WORDS_APART), sight
        self.frame = shapely.box(*sight.low[:2], *sight.high[:2])
        foremost = {bars.path for beam in in_front for face in FACES for bars in beam.bars(face)}
        self.seen = seen_bars(self._sets(joint), sight, scale, foremost)
        self._concrete: BaseGeometry = shapely.Polygon()
        draw_seen(self.sketch, self.seen)

    @staticmethod
    def _sets(joint: Joint) -> Iterator[tuple[BarSet, str]]:
        for bars in (bars for beam in joint.beams for bars in beam.member.cage.bars):
            yield bars, "beam_stirrups" if bars.role in (*HOOP_ROLES, "spacer") else "beam_bars"
        for bars in (bars for member in joint.stack for bars in member.cage.with_role("vertical", "dowel", "tie")):
            yield bars, "column_ties" if bars.role == "tie" else "column_bars"

    def lines(self, layer: str, lines: BaseGeometry, linetype: Linetype = "solid") -> None:
        """At true size, as far as they lie inside the view."""
        inside = lines.intersection(self.frame.buffer(-0.01, join_style="mitre"))
        for line in shapely.get_parts(shapely.line_merge(inside)):
            self.sketch.line(layer, *(self.sketch.at(*at) for at in line.simplify(0.1).coords), linetype=linetype)

    def enclose(self, concrete: BaseGeometry) -> None:
        """It is broken off at the view's edges, and no words are put on it."""
        self._concrete = concrete.intersection(self.frame)
        for a, b in pairwise(self.frame.exterior.coords):
            for edge in shapely.get_parts(shapely.line_merge(concrete.intersection(shapely.LineString([a, b])))):
                self.sketch.break_line(self.sketch.at(*edge.coords[0]), self.sketch.at(*edge.coords[-1]))
        for part in shapely.get_parts(self._concrete):
            self.sketch.keep_clear_of([self.sketch.at(x, y) for x, y in part.exterior.coords])

    def _reaches(self, targets: Sequence[XY], width: float) -> list[Reach]:
        """Short leaders first, and those whose words do not widen the view."""
        scale, letter = self.sketch.scale, self.sketch.letter
        left, _, right, _ = (edge / scale for edge in self._concrete.bounds)
        starts = np.repeat(targets, len(_LEADERS), axis=0)
        steps = np.tile(_LEADERS, (len(targets), 1)) * letter
        elbows = starts + steps
        ends = elbows[:, 0] + np.sign(steps[:, 0]) * (width + letter)
        wider, off_the_diagonal = np.maximum(ends - right, left - ends).clip(min=0), np.ptp(abs(steps), axis=1) > 0.1
        order = np.argsort((np.hypot(*steps.T) + 0.7 * wider + 2 * off_the_diagonal).round(3), kind="stable")
        order = order[~shapely.contains_xy(self._concrete, *(elbows[order] * scale).T)]
        return [((x, y), (u, v)) for x, y, u, v in np.hstack([starts, elbows])[order].tolist()]

    def _worded(self, words: str, marks: Sequence[str]) -> str:
        """In a narrow block, broken between phrases where it can be."""
        letter, whole = self.sketch.letter, self.sketch.look.marked(words, *marks)
        width = max(_CALLOUT_WIDTH * letter, *(width_of(word, letter) for word in whole.split()))
        phrases = [*re.split("(?<=,) ", words), whole.removeprefix(words)] if whole.startswith(words) else [whole]
        lines: list[str] = []
        for phrase in filter(None, map(str.strip, phrases)):
            if lines and width_of(f"{lines[-1]} {phrase}", letter) <= width:
                lines[-1] += f" {phrase}"
            else:
                lines += wrapped(phrase, letter, width)
        return "\n".join(lines)

    def call(self, words: str, sets: Iterable[BarSet], within: BaseGeometry | None = None, marks: bool = True) -> None:
        """With a leader to a place where one of the sets is seen: `within` that area, at true size, if it can be."""
        sketch, sets = self.sketch, list(sets)
        paths = {bars.path for bars in sets}
        own = [bar for bar in self.seen if bar.bars.path in paths]
        points = [dot for bar in own for dot in bar.dots] or [
            (point.x, point.y)
            for bar in own
            for line in bar.shown
            for count in [math.ceil(line.length / _TARGET_STEP)]
            for point in (line.interpolate((index + 0.5) / count, normalized=True) for index in range(count))
        ]
        if within is not None:
            points = [
                p for p in points if shapely.contains_xy(within, p[0] * sketch.scale, p[1] * sketch.scale)
            ] or points
        if not points:
            return
        text = self._worded(words, marks_of(sets) * marks)
        targets = points[:: math.ceil(len(points) / _TARGETS)]
        sketch.callout(text, self._reaches(targets, width_of(text, sketch.letter)), sets[0].mark)
