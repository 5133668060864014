"""The footing schedule: each type's size, level, bars and dowels, read from its cage."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

from rcdraft.building.foundations.site import Foundation
from rcdraft.cage.model import Cage
from rcdraft.drafting.bars import marks_of
from rcdraft.drafting.captions import level_text
from rcdraft.drafting.drawing import XY, View
from rcdraft.drafting.grouped_table import Entry, grouped_table
from rcdraft.drafting.look import Look
from rcdraft.members.footing.checks.layers import direction
from rcdraft.members.footing.views.parts import Part, bars_text, layer_words, pieces_of
from rcdraft.members.vertical.views import counted
from rcdraft.structure.grid import Node

_HEADINGS = "Footing", "No.", "Size, x by y", "Thickness", "Underside", "Bars along x", "Bars along y", "Dowels"
_NOTE = "On the foundation plan x runs across the sheet. Space the bars evenly, but in bands that a detail shows."


def _way(look: Look, cage: Cage, axis: int) -> Iterator[str]:
    sets = [bars for bars in cage.bars if bars.role != "dowel" and direction(bars) == axis]
    for role in ("bottom", "top"):
        if pieces := pieces_of(face := [bars for bars in sets if bars.role == role]):
            words = [role] * bool(cage.with_role("top")) + layer_words(cage, face[0])
            lengths = " + ".join(", ".join(marks_of(own)) for own in pieces)
            yield f"{look.marked(counted(pieces[0]), lengths)}\n{', '.join([*words, 'lapped'])}"
            sets = [bars for bars in sets if bars.role != role]
    for mark in marks_of(sets):
        for role in dict.fromkeys(bars.role for bars in sets if bars.mark == mark):
            own = [bars for bars in sets if (bars.mark, bars.role) == (mark, role)]
            if role == "stirrup":
                yield bars_text(look, own[0])
                continue
            words = ["side" if role == "skin" else role] * bool(cage.with_role("top"))
            words += layer_words(cage, own[0])
            yield f"{look.marked(counted(own), mark)}\n{', '.join(words + ['hooked'] * bool(own[0].bends))}".strip()


@dataclass(frozen=True, eq=False)
class FootingSchedule:
    """`columns` has the name of the column at each point."""

    foundations: Sequence[Foundation]
    columns: Mapping[Node, str]
    notes: Sequence[str] = ()

    def suits(self, look: Look, room: XY) -> bool:
        return all(view.width <= room[0] for view in self.views(look, room))

    def _dowels(self, look: Look, alike: Sequence[Foundation], number: int) -> str:
        """They follow the column, which is named where they differ."""
        found: dict[str, dict[str, None]] = {}
        for one in alike:
            for node, seat in one.seats.items():
                dowels = seat.cage.with_role("dowel")
                if dowels and seat.part == number:
                    found.setdefault(look.marked(counted(dowels), *marks_of(dowels)), {})[self.columns[node]] = None
        return "\n".join(f"{', '.join(names)}: " * (len(found) > 1) + words for words, names in found.items())

    def _row(self, look: Look, part: Part, dowels: str) -> list[str]:
        x, y, h = (look.units.length(part.extent(axis)[1] - part.extent(axis)[0]) for axis in range(3))
        size = f"{part.name.capitalize()}: " * bool(part.name) + f"{x} x {y}"
        ways = ("\n".join(_way(look, part.cage, axis)) for axis in (0, 1))
        return [size, h, level_text(look.units, part.extent(2)[0]), *ways, dowels]

    def views(self, look: Look, room: XY) -> list[View]:
        by_name: dict[str, list[Foundation]] = {}
        for one in self.foundations:
            by_name.setdefault(one.member.name, []).append(one)
        entries = [
            Entry(
                name,
                [name, str(len(alike))],
                [self._row(look, part, self._dowels(look, alike, i)) for i, part in enumerate(alike[0].parts)],
            )
            for name, alike in by_name.items()
        ]
        return grouped_table(look, room, "FOOTING SCHEDULE", _HEADINGS, entries, _NOTE)
