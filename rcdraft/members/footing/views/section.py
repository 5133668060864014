"""An upright section through pads and straps."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import pairwise

import shapely

from rcdraft.cage.model import BarSet, Solid
from rcdraft.drafting.bars import cut, draw_bar, draw_cut, draw_hoop, marks_of, projected
from rcdraft.drafting.drawing import XY
from rcdraft.drafting.look import Look
from rcdraft.drafting.sketch import Reach, Sketch
from rcdraft.members.footing.checks.inspection import dowels_of
from rcdraft.members.footing.checks.layers import direction
from rcdraft.members.footing.views.parts import Part, bars_text, columns_of, distinct, extent
from rcdraft.members.vertical.views import counted, draw_uprights
from rcdraft.units import round_down


class Section:
    """Along `axis`, through `at` on the other. It shows the columns that stand within `reach` of that plane."""

    def __init__(
        self,
        look: Look,
        scale: float,
        parts: Sequence[Part],
        axis: int,
        at: float,
        reach: float = 0.0,
        run_through: bool = False,
    ) -> None:
        self.sketch, self.look, self.axis, self.plane = Sketch(look, scale), look, axis, at
        self.step, self.scale, self.run_through = 2.9 * look.letter, scale, run_through
        self.parts = [part for part in parts if part.extent(1 - axis)[0] < at < part.extent(1 - axis)[1]]
        self.columns = [
            (column, base)
            for column, base in columns_of(self.parts)
            if column.extent(1 - axis)[0] - reach <= at <= column.extent(1 - axis)[1] + reach
        ]
        self.dowels = [[bars for part in self.parts for bars in dowels_of(c, part.cage)] for c, _ in self.columns]
        (self.left, self.right), (self.bottom, self.top) = (self.sketch.at(*extent(self.parts, a)) for a in (axis, 2))
        self.under = min(solid.z[0] for solid in self._solids()) / scale
        self.has_top = any(part.cage.with_role("top") for part in self.parts)

    def _solids(self) -> list[Solid]:
        found = (
            solid for part in self.parts for solid in part.cage.solids if solid.own or solid.material != "concrete"
        )
        return [
            solid for solid in found if solid.extent(1 - self.axis)[0] < self.plane < solid.extent(1 - self.axis)[1]
        ]

    def _box(self, along: XY, z: XY) -> shapely.Polygon:
        return shapely.box(*self.sketch.at(along[0], z[0]), *self.sketch.at(along[1], z[1]))

    def _high(self, dowels: Sequence[BarSet]) -> float:
        """On paper, where a column is broken off."""
        return max([0.0, *(bars.path[-1][2] for bars in dowels)]) / self.scale + 5

    def concrete(self) -> None:
        sketch, wording = self.sketch, self.look.style.wording
        boxes = [self._box(part.extent(self.axis), part.extent(2)) for part in self.parts]
        for box in boxes:
            sketch.keep_clear(box.bounds[:2], box.bounds[2:])
        breaks = []
        for (column, base), dowels in zip(self.columns, self.dowels, strict=True):
            (a, b), high = sketch.at(*column.extent(self.axis)), self._high(dowels)
            boxes.append(shapely.box(a, base / self.scale - 0.01, b, high))
            breaks.append(shapely.LineString([(a, high), (b, high)]).buffer(1e-3, cap_style="flat"))
            sketch.break_line((a, high), (b, high))
        outline = shapely.union_all(boxes, grid_size=1e-4).simplify(1e-3).boundary.difference(shapely.union_all(breaks))
        for piece in shapely.get_parts(shapely.line_merge(outline)):
            sketch.line("footing_concrete", *((x, y) for x, y in piece.coords))
        named = set[str]()
        for solid in (solid for solid in self._solids() if not solid.own):
            x0, z0, x1, z1 = self._box(solid.extent(self.axis), solid.z).bounds
            sketch.rectangle(
                "footing_concrete", (x0, z0), (x1, z1), "solid" if solid.material == "blinding" else "dashed"
            )
            if solid.material not in named:
                named.add(solid.material)
                what = wording.blinding if solid.material == "blinding" else "compressible layer"
                targets = [(x0 + (x1 - x0) * share, (z0 + z1) / 2) for share in (0.9, 0.6, 0.3)]
                sketch.callout(
                    f"{self.look.units.size(solid.z[1] - solid.z[0])} {what}", list(self._reaches(targets, True))
                )

    def _reaches(self, targets: Sequence[XY], below: bool = False) -> Iterator[Reach]:
        for row in range(4):
            level = self.under - (0.6 + 0.8 * row) * self.step if below else self.top + (0.7 + row) * self.step
            for way in (1, -1):
                yield from ((target, (target[0] + way * 3, level)) for target in targets)

    def _call(self, bars: BarSet, targets: Sequence[XY]) -> None:
        reaches = [*self._reaches(targets), *self._reaches(targets, True)]
        if self.has_top and bars.role == "bottom":
            reaches = [*self._reaches(targets, True), *self._reaches(targets)]
        way = f" along {'xy'[direction(bars)]}" * (bars.role in ("top", "bottom") and bool(bars.spacing))
        self.sketch.callout(bars_text(self.look, bars, self.has_top, way), reaches, bars.mark)

    def _stirrups(self, bars: BarSet) -> None:
        sketch, (low, high) = self.sketch, self.sketch.at(bars.line[:, 2].min(), bars.line[:, 2].max())
        places = [(bars.path[0][self.axis] + offset[self.axis]) / self.scale for offset in bars.offsets]
        if direction(bars) == self.axis:
            draw_hoop(sketch, "footing_bars", bars, (self.axis, 2))
            places = [float(end(bars.line[:, self.axis])) / self.scale for end in (max, min)]
        else:
            for at in places:
                sketch.line("footing_bars", (at, low), (at, high), mark=bars.mark)
            places = places[len(places) // 4 :: 3]
        self._call(bars, [(at, 0.7 * high + 0.3 * low) for at in places])

    def _lap(self, part: Part, bars: BarSet) -> None:
        """With the bars that carry on from these, if any do."""
        start, end = (float(extreme(bars.line[:, self.axis])) for extreme in (min, max))
        others = (one for one in part.cage.with_role(bars.role) if direction(one) == self.axis)
        for begins in {float(min(one.line[:, self.axis])) for one in others}:
            if start + 1 < begins < end:
                is_top = bars.role == "top"
                level = part.extent(2)[is_top] / self.scale
                line = self.top + 0.5 * self.step if is_top else self.under - 0.6 * self.step
                self.sketch.dimension((begins / self.scale, level), (end / self.scale, level), line, prefix="Lap ")

    def _is_nearest(self, part: Part, bars: BarSet) -> bool:
        """Of the sets of one mark and face that lie behind one another, only that at the section is shown."""

        def distance(one: BarSet) -> float:
            return float(abs(one.copies()[:, 0, 1 - self.axis] - self.plane).min())

        start = bars.path[0][self.axis]
        alike = (
            one for one in part.cage.with_role(bars.role) if (one.mark, one.path[0][self.axis]) == (bars.mark, start)
        )
        return bars is min((one for one in alike if direction(one) == self.axis), key=distance)

    def bars(self, called: Sequence[Part]) -> None:
        """Those of the `called` parts are named."""
        sketch = self.sketch
        for part, bars in ((one, own) for one in self.parts for own in one.cage.bars if own.role != "dowel"):
            if bars.role == "stirrup":
                if part in called:
                    self._stirrups(bars)
                continue
            if direction(bars) == self.axis:
                if not self._is_nearest(part, bars):
                    continue
                points, radii = projected(sketch, bars, (self.axis, 2))
                draw_bar(sketch, "footing_bars", points, radii, bars.mark)
                self._lap(part, bars)
                (a, z), (b, _) = max(pairwise(points), key=lambda leg: abs(leg[1][0] - leg[0][0]))
                targets = [(a + (b - a) * share, z) for share in (0.83, 0.65, 0.35, 0.17, 0.75, 0.25)]
                if bars.role == "skin":
                    for offset in bars.offsets[1:]:
                        draw_bar(sketch, "footing_bars", *projected(sketch, bars, (self.axis, 2), offset), bars.mark)
            else:
                dots = list(cut([bars], 1 - self.axis, self.plane))
                for dot in dots:
                    draw_cut(sketch, "footing_bars", dot, 0.45)
                targets = [sketch.at(*dot.at) for dot in dots[-3::-2] or dots]
            # Bars in bands are spaced on the plan, and named here once.
            alike = [
                one
                for one in part.cage.with_role(bars.role)
                if one.mark == bars.mark and direction(one) == direction(bars)
            ]
            if targets and part in called and (len(alike) == 1 or direction(bars) == self.axis):
                self._call(bars, targets)
            elif targets and part in called and bars is max(alike, key=lambda one: one.count):
                words = self.look.marked(f"{counted(alike)} {bars.role}, spaced as on the plan", bars.mark)
                sketch.callout(words, [*self._reaches(targets, True), *self._reaches(targets)], bars.mark)
        named = set[str]()
        for (column, base), dowels in zip(self.columns, self.dowels, strict=True):
            draw_uprights(sketch, "column_bars", dowels, self.axis)
            text = self.look.marked(f"{counted(dowels)} dowels", *marks_of(dowels))
            if (
                dowels
                and len(self.columns) > 3
                and all(marks_of(own) == marks_of(dowels) and len(own) == len(dowels) for own in self.dowels)
            ):
                text += " at each column"
            if dowels and not (text in named and text.endswith("column")):
                named.add(text)
                (a, b), lap = (
                    sketch.at(*column.extent(self.axis)),
                    max(bars.path[-1][2] for bars in dowels) / self.scale,
                )
                # Dowels that run on through the ground beams lap above the floor.
                prefix = "" if self.run_through else "Lap "
                # A dowel is cut to a whole length, and so stands a little higher than its lap.
                end = base + round_down(lap * self.scale - base, self.look.style.rounding.bar_length)
                sketch.dimension(
                    (a, base / self.scale), (a, end / self.scale), a - self.step, upright=True, prefix=prefix
                )
                outer = max(bars.path[-1][self.axis] for bars in dowels) / self.scale
                sketch.callout(text, [((outer, lap - 2), (b + self.step, self._high(dowels) + 2))])

    def dimensions(self, has_floor: bool = True) -> None:
        sketch, step, left, right, bottom = self.sketch, self.step, self.left, self.right, self.bottom
        beside = max(
            [0.0, *(left + 0.8 * step - column.extent(self.axis)[0] / self.scale for column, _ in self.columns)]
        )
        tops = distinct(
            [
                part.extent(2)[1] / self.scale
                for part in self.parts
                if part.extent(self.axis)[0] / self.scale < left + step
            ]
        )
        line = left - 1.5 - beside
        for top in (*tops, *[0.0] * has_floor):
            sketch.dimension((left, bottom), (left, top), line := line - step, upright=True)
        if has_floor:
            faces = [
                left,
                *(at / self.scale for column, _ in self.columns for at in column.extent(self.axis)),
                right + 2,
            ]
            for start, end in zip(faces[::2], faces[1::2], strict=True):
                if end > start + 0.1:
                    sketch.line("symbols", (start, 0), (end, 0), linetype="centre")
            sketch.label("Floor level", [((right + 3, 0), (0, 0.5))])
        ends = distinct(
            [end / self.scale for part in self.parts if part.footing for end in part.extent(self.axis)] or [left, right]
        )
        for start, end in pairwise(ends):
            sketch.dimension((start, bottom), (end, bottom), self.under - (2.4 if self.has_top else 1.6) * step)
        last = max(self.parts, key=lambda part: (part.extent(self.axis)[1], -part.extent(2)[0]))
        if lowest := last.cage.with_role("bottom", "stirrup"):
            low = min(float(bars.line[:, 2].min()) - bars.size.radius for bars in lowest) / self.scale
            sketch.dimension(
                (right, last.extent(2)[0] / self.scale),
                (right, low),
                right + 1.5 + step / 2,
                upright=True,
                prefix="Cover ",
            )
