"""The schedule of strip footings: each type's size, and the bars of each of its stretches, read from the cage."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

from rcdraft.cage.model import BarSet, Cage
from rcdraft.drafting.bars import marks_of
from rcdraft.drafting.captions import grid_place
from rcdraft.drafting.drawing import XY, View
from rcdraft.drafting.grouped_table import Entry, grouped_table
from rcdraft.drafting.look import Look
from rcdraft.members.strip_footing.problem.strip import Stretch
from rcdraft.members.strip_footing.views import lap_text, spaced_text
from rcdraft.members.vertical.views import counted

_HEADINGS = (
    "Footing",
    "Width, thickness",
    "On grid",
    "Length",
    "Dead, live",
    "Across",
    "Along",
    "Corner and splice bars",
    "Stem",
)
_NOTE = (
    "Service loads, in {unit}, are the greatest at the footing's top, with beams' reactions spread along the wall."
    " A length is that of the wall, between grid lines or other footings. Cross bars stop at the side of a strip"
    " that they meet, unless they are listed as going past its line. A lap may lie towards either end."
)


def _by_mark(look: Look, sets: Sequence[BarSet]) -> str:
    return "\n".join(look.marked(counted([b for b in sets if b.mark == mark]), mark) for mark in marks_of(sets))


def _past_the_ends(look: Look, one: Stretch, cage: Cage) -> Iterator[str]:
    """How far its cross bars go on, through a corner or beyond a wall's free end."""
    places = [at for bars in cage.with_role("bottom") for at in bars.copies()[:, 0, one.axis].tolist()]
    step, points = look.units.pick(1, 25), grid_place(one.name).split(" to ")
    for point, past in (
        ((points[0], one.ends[0] - min(places)), (points[-1], max(places) - one.ends[1])) if places else ()
    ):
        if past > step:
            yield f"to {look.units.length(round(past / step) * step)} past {point}"


@dataclass(frozen=True, eq=False)
class StripSchedule:
    types: Mapping[str, Sequence[Stretch]]
    cages: Mapping[Stretch, Cage]
    notes: Sequence[str] = ()

    def suits(self, look: Look, room: XY) -> bool:
        return all(view.width <= room[0] for view in self.views(look, room))

    def _row(self, look: Look, one: Stretch) -> list[str]:
        cage, p = self.cages[one], one.strip.problem
        length, step = one.ends[1] - one.ends[0], look.units.pick(1, 5)
        loads = ", ".join(look.units.show(load, "line_load").split()[0] for load in (p.dead, p.live))
        across, ties = (
            spaced_text(look, sets, with_count=True) if sets else ""
            for sets in (cage.with_role("bottom"), cage.with_role("starter"))
        )
        stem = "\n".join(filter(None, (ties, _by_mark(look, cage.with_role("shrinkage")))))
        return [
            grid_place(one.name),
            look.units.length(round(length / step) * step),
            loads,
            "\n".join([across, *_past_the_ends(look, one, cage)]),
            f"{_by_mark(look, cage.with_role('distribution'))}\n{lap_text(look, cage, one.axis)}".strip(),
            _by_mark(look, cage.with_role("corner")),
            stem,
        ]

    def views(self, look: Look, room: XY) -> list[View]:
        columns = None if any(one.strip.is_tied for one in self.cages) else -1
        entries = [
            Entry(
                name,
                [name, f"{look.units.length(own[0].strip.width)} x {look.units.length(own[0].strip.h)}"],
                [self._row(look, one)[:columns] for one in own],
            )
            for name, own in self.types.items()
        ]
        note = _NOTE.format(unit=look.units.unit("line_load"))
        return grouped_table(look, room, "STRIP FOOTING SCHEDULE", _HEADINGS[:columns], entries, note)
