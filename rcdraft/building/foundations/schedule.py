"""The footing schedule: each type's size, level, mat and dowels, read from its cage."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from rcdraft.cage.model import BarSet
from rcdraft.drafting.bars import marks_of
from rcdraft.drafting.captions import level_text
from rcdraft.drafting.drawing import XY, View
from rcdraft.drafting.grouped_table import Entry, grouped_table
from rcdraft.drafting.look import Look
from rcdraft.members.vertical.views import counted
from rcdraft.report import Member

_HEADINGS = "Footing", "No.", "Size, x by y", "Thickness", "Underside", "Bars along x", "Bars along y", "Dowels"
_NOTE = "On the foundation plan x runs across the sheet. Space the bars evenly."


def _mat(look: Look, bars: BarSet, all_bars: Sequence[BarSet]) -> str:
    lowest = bars is min(all_bars, key=lambda one: one.line[:, 2].min())
    words = look.marked(counted([bars]), bars.mark)
    return words + ("\nlower layer" if lowest else "\nupper layer") + ", hooked" * bool(bars.bends)


def _entry(look: Look, alike: Sequence[Member]) -> Entry:
    name, cage, length = alike[0].name, alike[0].cage, look.units.length
    pad, mats, dowels = cage.solids[0], cage.with_role("bottom"), cage.with_role("dowel")
    x, y, h = (length(pad.extent(axis)[1] - pad.extent(axis)[0]) for axis in range(3))
    ways = [
        "\n".join(_mat(look, bars, mats) for bars in mats if np.ptp(bars.line[:, :2], axis=0).argmax() == axis)
        for axis in (0, 1)
    ]
    row = [f"{x} x {y}", h, level_text(look.units, pad.z[0]), *ways]
    return Entry(name, [name, str(len(alike))], [[*row, look.marked(counted(dowels), *marks_of(dowels))]])


@dataclass(frozen=True, eq=False)
class FootingSchedule:
    footings: Sequence[Member]
    notes: Sequence[str] = ()

    def suits(self, look: Look, room: XY) -> bool:
        return all(view.width <= room[0] for view in self.views(look, room))

    def views(self, look: Look, room: XY) -> list[View]:
        by_name: dict[str, list[Member]] = {}
        for member in self.footings:
            by_name.setdefault(member.name, []).append(member)
        entries = [_entry(look, alike) for alike in by_name.values()]
        return grouped_table(look, room, "FOOTING SCHEDULE", _HEADINGS, entries, _NOTE)
