"""The plan and sections of an isolated, combined or strap footing."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise

from rcdraft.checks import Check
from rcdraft.drafting.bars import cut, draw_cut
from rcdraft.drafting.clouds import draw_clouds
from rcdraft.drafting.drawing import XY, Bounds, View
from rcdraft.drafting.look import Look, forced_scale, largest_scale
from rcdraft.drafting.sketch import Sketch
from rcdraft.members.footing.checks.layers import direction
from rcdraft.members.footing.problem.footing import Footing
from rcdraft.members.footing.views.long_bars import dimension_laps, draw_ranges
from rcdraft.members.footing.views.parts import Part, bars_text, columns_of, distinct, extent, layer_words, soil_note
from rcdraft.members.footing.views.section import Section

_CONTINUOUS = 6  # times as long as wide
_LOADS_LISTED = 3  # columns
_LETTERS_ACROSS = 10  # the least width of a plan


@dataclass(frozen=True, eq=False)
class FootingViews:
    """The pads come first among the `parts`. `note` goes under the plan's caption.

    Dowels that `run_through` a stub lap only above the floor.
    """

    name: str
    parts: Sequence[Part]
    note: str = ""
    run_through: bool = False

    @property
    def _first(self) -> Footing:
        assert self.parts[0].footing
        return self.parts[0].footing

    @property
    def _straps(self) -> list[Part]:
        return [part for part in self.parts if not part.footing]

    @property
    def _is_continuous(self) -> bool:
        size = self._first.size
        return not self._straps and len(self._first.columns) > 2 and max(size) > _CONTINUOUS * min(size)

    @property
    def notes(self) -> list[str]:
        p = self._first.problem
        found = [soil_note(p), "Space a footing's bars evenly, and tie the dowels' feet to them."]
        if any(forces.shears != (0, 0) for case in p.service for forces in case.forces):
            found.append(f"Footings resist sliding by friction alone, with a coefficient of {p.friction:g}.")
        if any(part.footing and part.cage.with_role("top") for part in self.parts):
            found.append("Hold a footing's top bars on chairs, and move them aside where they meet dowels.")
        if self._straps:
            found.append(
                "Cast each strap with its pads. Between them it must not bear on the ground: lay it on the compressible"
                " layer shown. Pass its bars between the dowels."
            )
        return found

    def _fits(self, room: XY) -> tuple[XY, ...]:
        x, y = (high - low for low, high in (extent(self.parts, axis) for axis in (0, 1)))
        if len(columns_of(self.parts)) == 1:
            return (x, room[0] / 3), (y, room[1] / 2.5)
        return (max(x, y), room[0] * 0.65), (y, room[1] * 0.65)

    def suits(self, look: Look, room: XY) -> bool:
        return largest_scale(look.style.scales.elevation, *self._fits(room)) is not None

    def _place_of(self, check: Check) -> Bounds:
        """In plan. A lone footing's bars are checked from the column's face to the edge."""
        named = [part for part in self.parts if part.name and f"{check.where} ".startswith(f"{part.name} ")]
        (x0, x1), (y0, y1) = (extent(named or self.parts, axis) for axis in (0, 1))
        columns, (word, number, *_) = self._first.columns, (*check.where.split(), "")
        if named or (len(columns) > 1 and not number.isdigit()):
            return x0, y0, x1, y1
        (a0, a1), (b0, b1) = map(columns[int(number) - 1 if number.isdigit() else 0].extent, (0, 1))
        if "punching" in check.id:
            out = self._first.h / 2
            return max(x0, a0 - out), max(y0, b0 - out), min(x1, a1 + out), min(y1, b1 + out)
        along_x = (a1, y0, x1, y1) if x1 - a1 > a0 - x0 - 1 else (x0, y0, a0, y1)
        along_y = (x0, b1, x1, y1) if y1 - b1 > b0 - y0 - 1 else (x0, y0, x1, b0)
        return {"dowels": (a0, b0, a1, b1), "x": along_x, "y": along_y}.get(word, (x0, y0, x1, y1))

    def _mats(self, sketch: Sketch, pad: Part) -> None:
        look, step = sketch.look, 2.9 * sketch.letter
        (x0, x1), (y0, y1) = (sketch.at(*pad.extent(axis)) for axis in (0, 1))
        for bars in pad.cage.with_role("bottom"):
            lines = [[sketch.at(*line[end][:2]) for end in (0, -1)] for line in bars.copies().tolist()]
            for line in lines:
                sketch.line("footing_bars", *line, mark=bars.mark)
            reaches = []
            for (s, t), (u, v) in (lines[len(lines) * share // 8] for share in (6, 7, 1, 4)):
                if direction(bars):
                    reaches += [((u, v - 1), (u + step / 2, y1 + rise * step)) for rise in (1, 1.8, 2.6)]
                else:
                    reaches += [((u - 1, v), (x1 + step, v + step / 2)), ((u - 1, v), (u + 1, y1 + 1.8 * step))]
                    reaches += [((s + 1, t), (x0 - step, t + step / 2)), ((u - 1, v), (u + 1, y0 - 0.6 * step))]
            where = ", ".join([f" along {'xy'[direction(bars)]}", *layer_words(pad.cage, bars)])
            sketch.callout(bars_text(look, bars, more=where), reaches, bars.mark)

    def _dowels(self, sketch: Sketch, pad: Part) -> None:
        for bars in pad.cage.with_role("dowel"):
            sketch.line("column_bars", *(sketch.at(*point[:2]) for point in bars.path[:2]), mark=bars.mark)
        for bar in cut(pad.cage.with_role("dowel"), 2, pad.extent(2)[1] - 1):
            draw_cut(sketch, "column_bars", bar, 0.4)

    def _set_out(self, sketch: Sketch) -> None:
        """To the columns' faces, then to the pads' edges or over all. Across a row, each pad has its own."""
        step, pads = 2.9 * sketch.letter, [part for part in self.parts if part.footing]
        for axis in (0, 1):
            rows: list[list[Part]] = []
            for pad in sorted(pads, key=lambda pad: pad.extent(1 - axis)):
                if rows and pad.extent(1 - axis)[0] < extent(rows[-1], 1 - axis)[1]:
                    rows[-1].append(pad)
                else:
                    rows.append([pad])
            for row in rows:
                edge, ends = extent(row, 1 - axis)[0] / sketch.scale, [end for pad in row for end in pad.extent(axis)]
                columns = [
                    c
                    for pad in row
                    for c, _ in columns_of([pad])[: None if pad.footing and pad.footing.row == axis else 1]
                ]
                faces = [face for column in columns for face in column.extent(axis)]
                # A strap that is wider than its column is set out too.
                across = [one.extent(axis) for one in self._straps if direction(one.cage.bars[0]) != axis]
                for first, last in across:
                    if any(first - 1 < face < last + 1 for face in faces) and len(row) == 1:
                        faces += [first, last]
                for places, out in (([*ends, *faces], 1.0), (ends, 2.5)):
                    for start, end in pairwise(at / sketch.scale for at in distinct(places)):
                        a, b = ((edge, at) if axis else (at, edge) for at in (start, end))
                        sketch.dimension(a, b, edge - out * step, upright=bool(axis))

    def _bands(self, sketch: Sketch, pad: Part) -> None:
        """From the ends to the first and last bar of each column's band."""
        if not pad.footing or (row := pad.footing.row) is None:
            return
        sets = [bars.copies()[:, 0, row] for bars in pad.cage.with_role("bottom") if direction(bars) != row]
        under = [
            own
            for own in sets
            if any(
                own.min() < c.at[row] < own.max() or own.min() < c.faces(row)[1] < own.max()
                for c in pad.footing.columns
            )
        ]
        edge, places = (
            pad.extent(1 - row)[1] / sketch.scale,
            [float(end) for own in under for end in (own.min(), own.max())],
        )
        outermost = min(own.min() for own in sets), max(own.max() for own in sets)
        places = [at for at in places if at not in outermost]
        for start, end in pairwise(at / sketch.scale for at in distinct([*pad.extent(row), *places]) if len(sets) > 1):
            a, b = ((edge, at) if row else (at, edge) for at in (start, end))
            sketch.dimension(a, b, edge + 1.2 * sketch.letter, upright=bool(row))

    def _loads(self, look: Look) -> str:
        show, loads = (
            look.units.show,
            [one.column or one for part in self.parts if part.footing for one in part.footing.problem.loads],
        )
        kinds = {"dead": [one.dead.P for one in loads], "live": [one.transient.L for one in loads]}
        kinds |= {"roof live": [one.transient.Lr for one in loads], "snow": [one.transient.S for one in loads]}
        is_row = len(loads) > _LOADS_LISTED
        listed = (
            f"{kind} {' + '.join(show(force, 'force') for force in ([sum(forces)] if is_row else forces))}"
            for kind, forces in kinds.items()
            if any(forces) or kind == "live"
        )
        fc = show(self._first.problem.materials.fc, "stress")
        return f"f'c = {fc}. Service loads{' in all' * is_row}: {', '.join(listed)}."

    def _bottom_bars(self, sketch: Sketch, pad: Part) -> None:
        if self._is_continuous:
            draw_ranges(sketch, pad, "bottom")
        else:
            self._mats(sketch, pad)
        self._dowels(sketch, pad)
        self._bands(sketch, pad)
        is_banded = sum(direction(bars) != self._first.row for bars in pad.cage.with_role("bottom")) > 1
        dimension_laps(sketch, pad, pad.cage.with_role("bottom"), (4.1 if is_banded else 1.6) * sketch.letter)

    def _columns(self, sketch: Sketch) -> None:
        for column, base in columns_of(self.parts):
            outline = column.solid(base, 0.0).outline
            sketch.line("column_concrete", *(sketch.at(*point) for point in outline), closed=True)

    def _top_plan(self, look: Look, scale: float) -> View:
        sketch, pad = Sketch(look, scale), self.parts[0]
        corners = [sketch.at(pad.extent(0)[end], pad.extent(1)[end]) for end in (0, 1)]
        sketch.rectangle("footing_concrete", corners[0], corners[1])
        sketch.keep_clear(*corners)
        self._columns(sketch)
        draw_ranges(sketch, pad, "top")
        dimension_laps(sketch, pad, pad.cage.with_role("top"), 1.6 * look.letter)
        return sketch.finish(f"FOOTING {self.name}: TOP BARS", [self.name], kind="top plan")

    def _plan(self, look: Look, scale: float) -> View:
        sketch, gap = Sketch(look, scale), look.letter
        for part in self.parts:
            (x0, x1), (y0, y1) = (sketch.at(*part.extent(axis)) for axis in (0, 1))
            sketch.rectangle("footing_concrete", (x0, y0), (x1, y1))
            sketch.keep_clear((x0, y0), (x1, y1))
            if part.footing:
                self._bottom_bars(sketch, part)
            if part.name:
                spots = [((x0, y1 + gap / 2), (0.0, 0.0)), ((x1 + gap / 2, y1), (0.0, 1.0))]
                if not part.footing:
                    places = [(x0 + (x1 - x0) * s, y0 + (y1 - y0) * s) for s in (0.5, 0.3, 0.7)]
                    spots = [
                        ((x, y1 + gap / 2), (0.5, 0.0)) if x1 - x0 > y1 - y0 else ((x1 + gap / 2, y), (0.0, 0.5))
                        for x, y in places
                    ]
                sketch.label(part.name.capitalize(), spots)
        self._columns(sketch)
        self._set_out(sketch)
        draw_clouds(sketch, self.name, self._place_of)
        has_dowels, has_top = (any(part.cage.with_role(role) for part in self.parts) for role in ("dowel", "top"))
        notes = [
            self.note,
            self._loads(look),
            "Bottom bars: one of each set is drawn, with a line from its first to its last." * self._is_continuous,
            "Bottom bars of the pads are shown: see the sections for the others."
            * (has_top and not self._is_continuous),
            "NO DOWELS ARE SHOWN: the column has no bars." * (not has_dowels),
        ]
        return sketch.finish(f"FOOTING {self.name}: PLAN", [self.name], list(filter(None, notes)), kind="plan")

    def _section(
        self,
        look: Look,
        scale: float,
        called: Sequence[Part],
        axis: int,
        at: float,
        title: str,
        others: Sequence[Part] = (),
    ) -> View:
        reach = max(part.extent(1 - axis)[1] - part.extent(1 - axis)[0] for part in called) / 2
        is_across_strap = not others and not called[0].footing
        is_across_row = called[0].footing is not None and called[0].footing.row == 1 - axis
        section = Section(look, scale, [*called, *others], axis, at, 0.0 if is_across_row else reach, self.run_through)
        section.concrete()
        section.bars(called)
        section.dimensions(has_floor=not is_across_strap)
        return section.sketch.finish(f"FOOTING {self.name}: {title}", [self.name], kind="section")

    def _sections(self, look: Look, scale: float, lengthwise: float) -> Iterator[View]:
        pads = [part for part in self.parts if part.footing]
        for strap in self._straps:
            axis, name = direction(strap.cage.bars[0]), strap.name.upper()
            (start, end), middle = strap.extent(axis), sum(strap.extent(1 - axis)) / 2
            under = [pad for pad in pads if pad.extent(axis)[0] < end and pad.extent(axis)[1] > start]
            yield self._section(look, scale, [strap], axis, middle, f"SECTION ALONG {name}", under)
            gap = next((solid for solid in strap.cage.solids if not solid.own), strap.cage.solids[0])
            larger = min(scale, look.usual("section")[0])
            yield self._section(look, larger, [strap], 1 - axis, sum(gap.extent(axis)) / 2, f"SECTION ACROSS {name}")
        for pad in pads:
            assert pad.footing
            if self._straps and not pad.cage.with_role("top"):
                continue
            of_pad, row = f", {pad.name.upper()}" * bool(pad.name), pad.footing.row
            is_plain = (
                row is None and not pad.cage.with_role("top") and pad.footing.centre[1] == pad.footing.columns[0].at[1]
            )
            for axis in (0,) if is_plain else (row or 0, 1 - (row or 0)):
                at = (
                    pad.footing.centre[1 - axis]
                    if self._straps and row is None
                    else pad.footing.columns[-1].at[1 - axis]
                )
                yield self._section(
                    look, lengthwise if axis == row else scale, [pad], axis, at, f"SECTION ALONG {'XY'[axis]}{of_pad}"
                )

    def views(self, look: Look, room: XY) -> list[View]:
        least = min(min(part.footing.size) for part in self.parts if part.footing)
        scale = forced_scale(look.usual("elevation", least / (_LETTERS_ACROSS * look.letter)), *self._fits(room))
        # A continuous footing is as long as its building, and is drawn lengthwise as small as the building's plans.
        lengthwise = max(scale, look.usual("plan")[0]) if self._is_continuous else scale
        top = [self._top_plan(look, lengthwise)] if self._is_continuous and self.parts[0].cage.with_role("top") else []
        return [self._plan(look, lengthwise), *top, *self._sections(look, scale, lengthwise)]
