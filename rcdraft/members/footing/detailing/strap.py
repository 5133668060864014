"""A strap's cage, threaded between the dowels of its columns and the bars of any strap that it meets."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise, product

import numpy as np

from rcdraft.aci318 import anchorage, placing
from rcdraft.cage.clearance import first_clear, last_clear
from rcdraft.cage.model import BarSet, Cage, Material, Solid, box
from rcdraft.members.common.hooks import closed_hoop
from rcdraft.members.footing.design.strap import StrapBars
from rcdraft.members.footing.detailing.threading import along, blocked, lapped, level_bar, repeated, threaded
from rcdraft.members.footing.problem.strap import Strap, StrapFooting
from rcdraft.structure.profile import Pair

_TOUCHING = 0.5


def _prism(strap: Strap, ends: Pair, z: Pair, material: Material = "concrete") -> Solid:
    x, y = (strap.sides, ends) if strap.axis else (ends, strap.sides)
    return box(x, y, z, material, own=material == "concrete")


def _concrete(group: StrapFooting, strap: Strap) -> Iterator[Solid]:
    """Between the pads it lies on a soft layer, so that it bears on nothing."""
    yield _prism(strap, group.ends(strap), (group.soffit, group.top))
    for gap in (group.gap(strap, span) for span in range(len(strap.columns) - 1)):
        if gap[1] > gap[0]:
            yield _prism(strap, gap, (-group.problem.depth, group.soffit), "filler")


class _Cage:
    """`inset` keeps its bars inside those of a strap that crosses it."""

    def __init__(
        self, group: StrapFooting, strap: Strap, bars: StrapBars, inset: float, others: Sequence[BarSet]
    ) -> None:
        self.group, self.strap, self.bars, self.others = group, strap, bars, list(others)
        self.p, self.m, self.axis = group.problem, group.problem.materials, strap.axis
        self.outside = strap.sides[0] + self.p.cover, strap.sides[1] - self.p.cover
        self.levels = group.soffit + self.p.cover + inset, group.top - self.p.cover - inset
        self.hoop = bars.stirrups.size
        self.pin = anchorage.hoop_bend_diameter(self.hoop)

    def _ends(self, probe: BarSet | None = None) -> Pair:
        """Of the bars. A hook, whose tail is the `probe`, stops short of what runs across it."""
        low, high = self.group.ends(self.strap)
        low, high = low + self.p.cover, high - self.p.cover
        if not probe:
            return low, high
        taken, size = (
            blocked(probe, self.axis, [bars for bars in self.others if self._runs_across(bars)]),
            probe.size.diameter,
        )
        return first_clear(low, size, taken), last_clear(high - size, size, taken) + size

    def _runs_across(self, bars: BarSet) -> bool:
        return bars.role != "dowel" and bool(np.ptp(bars.line[:, 1 - self.axis]) > self.strap.width / 2)

    def main_bars(self, is_top: bool) -> Iterator[BarSet]:
        """The top bars are hooked down where the strap carries a column. All lap at a column, where moment is least."""
        code, wanted = self.m.code, self.bars.top if is_top else self.bars.bottom
        size, inside = wanted.size, self.hoop.diameter + wanted.size.radius
        z, height = (
            self.levels[1] - inside if is_top else self.levels[0] + inside,
            anchorage.hook_height(code, size, 90),
        )
        corner = inside + max(0.0, self.pin / 2 - size.radius)
        within = self.outside[0] + corner, self.outside[1] - corner
        is_hooked = is_top and z - height > -self.p.depth + 2 * self.p.cover
        tail = tuple(
            along(self.axis, 0.0, sum(within) / 2, level) for level in (z - 2 * size.diameter, z - height + size.radius)
        )
        ends = self._ends(BarSet("top", size, tail) if is_hooked else None)
        lap = anchorage.rounded_lap(
            self.m.units, anchorage.CLASS_B * anchorage.tabulated_ld(self.m, size, is_top, False)
        )
        columns = [self.group.columns[n].at[self.axis] for n in self.strap.columns]
        best = (
            [at + way * lap for at in columns[1:-1] for way in (-1, 1)]
            if is_top
            else [(a + b) / 2 for a, b in pairwise(columns)]
        )
        for piece in lapped(ends, self.p.practice.stock_length - 2 * height, lap, best, code.length(1, 25)):
            first, last = (
                -(is_hooked and end == own and carries)
                for end, own, carries in zip(piece, ends, self.strap.carries, strict=True)
            )
            bar = level_bar(code, "top" if is_top else "bottom", size, self.axis, piece, z, (first, last))
            ideal = np.linspace(*within, wanted.count).tolist()
            places = threaded(bar, 1 - self.axis, ideal, within, placing.clear_spacing(self.m, size), self.others)
            self.others.append(laid := repeated(bar, 1 - self.axis, places or ideal, None))
            if is_top and piece[0] == ends[0] and self.bars.hoops > 1:
                self.others += self._inner_legs(laid)
            yield laid

    def _inner_hoop(self, top: BarSet) -> Pair:
        """The centres of its legs, round the top bars that are nearest to the thirds of the width."""
        places = sorted(top.copies()[:, 0, 1 - self.axis].tolist())
        skipped, reach = max(1, round((len(places) - 1) / 3)), max(top.size.radius, self.pin / 2) + self.hoop.radius
        return places[skipped] - reach, places[-1 - skipped] + reach

    def _inner_legs(self, top: BarSet) -> Iterator[BarSet]:
        """What the other bars must keep clear of, all along the strap: each leg, and the bend inside it."""
        bend, inside = (
            max(0.0, self.pin / 2 - self.bars.bottom.size.radius),
            self.hoop.diameter + self.bars.bottom.size.radius,
        )
        for leg, way in zip(self._inner_hoop(top), (1, -1), strict=True):
            for at, z in product((leg, leg + way * bend), (self.levels[0] + inside, self.levels[1] - inside)):
                yield BarSet("top", self.hoop, tuple(along(self.axis, end, at, z) for end in self._ends()))

    def skin_bars(self) -> Iterator[BarSet]:
        """From face to face of the columns."""
        if not (skin := self.bars.skin):
            return
        inside = self.hoop.diameter + skin.size.radius
        levels = np.linspace(self.levels[0] + inside, self.levels[1] - inside, skin.count + 2)[1:-1].tolist()
        for start, end in self._spans():
            bar = level_bar(self.m.code, "skin", skin.size, self.axis, (start, end), 0.0)
            for side in (self.outside[0] + inside, self.outside[1] - inside):
                laid = repeated(bar, 1 - self.axis, [side], None)
                places = threaded(laid, 2, levels, self.levels, 0.0, self.others) or levels
                path = tuple((x, y, places[0]) for x, y, _ in laid.path)
                self.others.append(
                    laid := replace(laid, path=path, offsets=tuple((0.0, 0.0, z - places[0]) for z in places))
                )
                yield laid

    def _spans(self) -> list[Pair]:
        faces = [self.group.faces(self.strap, number) for number in self.strap.columns]
        return [(one[1], other[0]) for one, other in pairwise(faces)]

    def _hoops(self, top: BarSet) -> Iterator[BarSet]:
        """The outer one, and any inner one."""
        radius, sides = self.hoop.radius, [(self.outside[0] + self.hoop.radius, self.outside[1] - self.hoop.radius)]
        if self.bars.hoops > 1:
            sides.append(self._inner_hoop(top))
        for across in sides:
            corners = closed_hoop(
                self.m.code, self.hoop, self.pin, across, (self.levels[0] + radius, self.levels[1] - radius)
            )
            yield BarSet("stirrup", self.hoop, tuple(along(self.axis, 0.0, v, z) for v, z in corners), self.pin)

    def stirrups(self, top: BarSet, others: Sequence[BarSet]) -> Iterator[BarSet]:
        """Evenly from face to face, and under the columns too, as far as there is room among the `others`."""
        first, spacing, laid = self.m.code.length(2, 50), self.bars.stirrups.spacing, list(others)
        spans, (low, high) = self._spans(), self._ends()
        for index, hoop in enumerate(self._hoops(top)):
            places: list[float] = []
            for start, end in spans:
                ideal = np.linspace(
                    start + first, end - first, math.ceil((end - start - 2 * first) / spacing - 1e-6) + 1
                ).tolist()
                places += threaded(hoop, self.axis, ideal, (start, end), 0.0, laid) or ideal
            under = zip([low, *(end for _, end in spans)], [*(start for start, _ in spans), high], strict=True)
            for number, (start, end) in zip(self.strap.columns, under, strict=True):
                # Where straps cross, the stirrups of that along x run through.
                if index or (self.axis and self.group.crossing(self.strap, number)):
                    continue
                count = max(1, round((end - start) / spacing))
                ideal = [start + (end - start) * (i + 0.5) / count for i in range(count)]
                places += threaded(hoop, self.axis, ideal, (start + first / 2, end - first / 2), first / 2, laid) or []
            laid.append(repeated(hoop, self.axis, sorted(places), spacing))
            yield laid[-1]


def detail_strap(group: StrapFooting, strap: Strap, bars: StrapBars, inset: float, others: Sequence[BarSet]) -> Cage:
    """`others` are the bars that are there already."""
    cage = _Cage(group, strap, bars, inset, others)
    top, bottom = list(cage.main_bars(True)), list(cage.main_bars(False))
    skin = list(cage.skin_bars())
    return Cage(tuple(_concrete(group, strap)), (*top, *bottom, *skin, *cage.stirrups(top[0], others)))


def giving_way(cage: Cage, crossing: Sequence[BarSet]) -> Cage:
    """A strap along x, without those stirrups under a column that the bars of a crossing strap would meet."""

    def cleared(hoops: BarSet) -> BarSet:
        taken, radius = blocked(hoops, 0, crossing), hoops.size.radius - _TOUCHING
        places = ((hoops.path[0][0] + offset[0], offset) for offset in hoops.offsets)
        kept = (offset for x, offset in places if not any(low - radius < x < high + radius for low, high in taken))
        return replace(hoops, offsets=tuple(kept))

    return replace(cage, bars=tuple(cleared(bars) if bars.role == "stirrup" else bars for bars in cage.bars))
