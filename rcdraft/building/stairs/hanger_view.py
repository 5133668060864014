"""The elevation of a hanger."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import shapely

from rcdraft.building.stairs.hanger import Hanger
from rcdraft.cage.model import Cage
from rcdraft.drafting.bars import cut, draw_bar, draw_cut, draw_hoop, projected
from rcdraft.drafting.drawing import XY, View
from rcdraft.drafting.look import Look, forced_scale
from rcdraft.drafting.sketch import Sketch

_BESIDE = 600.0


@dataclass(frozen=True)
class HangerViews:
    """`cage` is marked, and in the hanger's frame."""

    name: str
    hanger: Hanger
    cage: Cage
    caption: str
    notes: Sequence[str] = (
        "Keep a hung landing propped until the floor that it hangs from has its strength. Never lap a hanger's bars.",
    )

    def suits(self, look: Look, room: XY) -> bool:
        return True

    def _elevation(self, look: Look, scale: float) -> View:
        sketch, letter, post = Sketch(look, scale), look.letter, self.hanger.post
        whole = shapely.union_all([part for solid in self.cage.solids for part in solid.section(0, 0.0)], grid_size=0.1)
        shown = shapely.clip_by_rect(whole.boundary, -_BESIDE, -1, _BESIDE, self.hanger.top + 1)
        for line in shapely.get_parts(shown):
            sketch.line("column_concrete", *(sketch.at(x, z) for x, z in line.coords))
        for bars in self.cage.with_role("vertical"):
            draw_bar(sketch, "column_bars", *projected(sketch, bars, (0, 2)), bars.mark)
        for ties in self.cage.with_role("tie"):
            for offset in ties.offsets:
                ends = (ties.line[:, 0].min(), ties.line[:, 0].max())
                sketch.line("column_ties", *(sketch.at(x, ties.path[0][2] + offset[2]) for x in ends), mark=ties.mark)
        right = post.extent(0)[1] / scale
        marks = {bars.mark: bars for bars in self.cage.bars}
        for index, (mark, bars) in enumerate(marks.items()):
            count = sum(one.count for one in self.cage.bars if one.mark == mark)
            what = f"{look.spaced(bars.size, bars.spacing)} ties" if bars.spacing else bars.size
            z = (
                bars.path[0][2]
                if bars.spacing
                else post.z[1] - (index + 1) * (post.z[1] - post.z[0]) / (len(marks) + 1)
            )
            target = sketch.at(bars.path[1][0], z)
            sketch.callout(
                look.marked(f"{count}-{what}", mark), [(target, (right + 2 * letter, target[1] + letter))], mark
            )
        left = -_BESIDE / scale
        for low, high in ((0.0, post.z[0]), post.z, (post.z[1], self.hanger.top)):
            sketch.dimension((left, low / scale), (left, high / scale), left - 3 * letter, upright=True)
        return sketch.finish(f"HANGER {self.name}: ELEVATION", [self.name], [self.caption])

    def _section(self, look: Look, scale: float) -> View:
        sketch, post = Sketch(look, scale), self.hanger.post
        low, high = sketch.at(*post.outline[0]), sketch.at(*post.outline[2])
        sketch.rectangle("column_concrete", low, high)
        for ties in self.cage.with_role("tie"):
            draw_hoop(sketch, "column_ties", ties, (0, 1))
        dots = list(cut(self.cage.with_role("vertical"), 2, sum(post.z) / 2))
        for dot in dots:
            draw_cut(sketch, "column_bars", dot)
        sketch.dimension(low, (high[0], low[1]), low[1] - 3 * look.letter)
        sketch.dimension(low, (low[0], high[1]), low[0] - 3 * look.letter, upright=True)
        return sketch.finish(f"{self.name}: SECTION", [self.name], ["Its bars pass inside those of the beams."])

    def views(self, look: Look, room: XY) -> list[View]:
        scale = forced_scale(look.usual("elevation", 25), (self.hanger.top, room[1] / 2))
        return [self._elevation(look, scale), self._section(look, look.style.scales.section[0])]
