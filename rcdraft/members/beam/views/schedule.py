"""The beam schedule: each type's bars and stirrups, span by span, read from its cage."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import groupby

from rcdraft.cage.model import HANGERS, OVER_LAP, BarSet
from rcdraft.drafting.bars import marks_of
from rcdraft.drafting.drawing import XY, View
from rcdraft.drafting.grouped_table import Entry, as_people_count, grouped_table
from rcdraft.drafting.look import Look
from rcdraft.members.beam.views.beam import BeamViews
from rcdraft.members.beam.views.elevation import stirrup_zones
from rcdraft.members.beam.views.hinges import zones_in_words
from rcdraft.members.beam.views.placing import placing_table
from rcdraft.members.flexural.checks.segments import Segment, chained, segments_of
from rcdraft.members.flexural.views.bar_features import legs_in, loose_hooks, loose_name
from rcdraft.rebar import Bars
from rcdraft.report import Member
from rcdraft.structure.line import Face, Span

_HEADINGS = (
    "Beam", "Levels (no.)", "Other bars", "Span", "Bottom bars",
    "Top bars,\nleft end", "Top bars,\nmidspan", "Top bars,\nright end", "Stirrups,\nfrom the left",
    "Hoop zones from each\nface; laps from the left",
)  # fmt: skip
_OTHERS = 2  # the column that is left out if no beam needs it
_NOTE = (
    "Left is the end at the lower grid line. For cut-offs, laps and the ends of zones see {}. Bottom bars are counted"
    " where there are most, and other bars for the whole beam. A bar is listed wherever it passes, and two that lap"
    " count as one: order from the bar bending schedule. A figure before @ counts stirrups; hangers include those in"
    " the joint."
)
_SHARES = sorted((step / 20 for step in range(2, 19)), key=lambda share: abs(share - 0.5))


class _Reader:
    """It remembers the marks that it has given, so that the rest can be listed."""

    def __init__(self, look: Look, drawable: BeamViews) -> None:
        self.look, self.beam, self.cage, self.given = look, drawable.beam, drawable.cage, set[str]()
        code, main = self.beam.materials.code, self.cage.with_role("bottom", "top", "bent")
        self.marks = {segment: bars.mark for bars in main for segment in segments_of(code, bars, self.beam.h / 2)}
        self.chains = chained(list(self.marks))

    def _marked(self, words: object, marks: Sequence[str]) -> str:
        self.given.update(marks)
        return self.look.marked(words, *sorted(set(marks), key=as_people_count))

    def _cut(self, face: Face, x: float) -> list[Segment]:
        return [segment for chain in self.chains if chain.face == face and (segment := chain.at(x))]

    def _bars(self, face: Face, x: float) -> str:
        counts = Counter((self.marks[segment], segment.size) for segment in self._cut(face, x))
        in_order = sorted(counts, key=lambda one: as_people_count(one[0]))
        return "\n".join(self._marked(Bars(counts[mark, size], size), [mark]) for mark, size in in_order)

    def _stirrups(self, span: Span) -> str:
        lines, size = [], self.look.units.size
        zones = stirrup_zones(self.cage, *span.faces)
        for (bar, legs), group in groupby(zones, lambda zone: (zone.sets[0].size, legs_in(zone.sets))):
            alike = list(group)
            marks = marks_of(bars for zone in alike for bars in (*zone.sets, *zone.narrower))
            counts = (
                f"{len(zone.places)}"
                + " hangers" * (zone.sets[0].rules[0] == HANGERS)
                + f" @ {size(zone.sets[0].spacing or 0)}"
                + " over lap" * (zone.sets[0].rules[0] == OVER_LAP)
                for zone in alike
            )
            lines.append(f"{self._marked(f'{bar}' + f', {legs} legs' * (legs > 2), marks)}: {', '.join(counts)}")
        return "\n".join(lines)

    def row(self, span: Span) -> list[str]:
        (left, right), ends = span.faces, [support.label if support else "tip" for support in span.supports]
        places = (left + (right - left) * share for share in _SHARES)
        fullest = max(places, key=lambda x: round(sum(segment.size.area for segment in self._cut("bottom", x))))
        # Bars stop short of a tip, by their cover and more.
        near, far = (1.0 if support else min(self.beam.h / 2, span.clear / 3) for support in span.supports)
        tops = (self._bars("top", x) for x in (left + near, (left + right) / 2, right - far))
        name = f"{ends[0]} to {ends[1]}\nL = {self.look.units.length(span.clear)}"
        zones = zones_in_words(self.look, self.beam, self.cage, span)
        return [name, self._bars("bottom", fullest), *tops, self._stirrups(span), zones]

    def others(self) -> str:
        """Skin bars, spacers, L-bars, stirrups in supports, and main bars that no row has met."""
        spans = [span.faces for span in self.beam.line.spans]
        loose = {hook.bars.mark for hook in loose_hooks(self.cage)}
        kinds: dict[tuple[str, object], list[BarSet]] = {}
        for bars in self.cage.bars:
            if bars.role == "stirrup" and not any(low <= bars.path[0][0] <= high for low, high in spans):
                kinds.setdefault(("stirrups in supports", bars.size), []).append(bars)
            elif bars.mark not in self.given:
                kinds.setdefault((bars.role + f" {loose_name(bars)}" * (bars.mark in loose), bars.size), []).append(
                    bars
                )
        return "\n".join(
            self._marked(f"{Bars(sum(bars.count for bars in sets), sets[0].size)} {role}", marks_of(sets))
            for (role, _), sets in kinds.items()
        )


@dataclass(frozen=True, eq=False)
class BeamSchedule:
    """`placed` has every beam of the building, those of a type from the lowest level up."""

    types: Sequence[BeamViews]
    placed: Sequence[Member]
    notes: Sequence[str] = ()

    def suits(self, look: Look, room: XY) -> bool:
        return all(view.width <= room[0] for view in self.views(look, room))

    def _entry(self, look: Look, drawable: BeamViews) -> Entry:
        beam, reader, size = drawable.beam, _Reader(look, drawable), look.units.size
        name, rows = beam.problem.name, [reader.row(span) for span in beam.line.spans]
        levels = Counter(member.level for member in self.placed if member.name == name)
        where = ", ".join(f"{level} ({count})" for level, count in levels.items())
        others = reader.others() if drawable.cage.bars else "NO BARS"
        return Entry(name, [f"{name}\n{size(beam.b)} x {size(beam.h)}", where, others], rows)

    def views(self, look: Look, room: XY) -> list[View]:
        entries, headings = [self._entry(look, drawable) for drawable in self.types], list(_HEADINGS)
        if not any(entry.lead[_OTHERS] for entry in entries):
            entries = [Entry(entry.name, entry.lead[:_OTHERS], entry.rows) for entry in entries]
            del headings[_OTHERS]
        if not any(row[-1] for entry in entries for row in entry.rows):
            entries = [Entry(entry.name, entry.lead, [row[:-1] for row in entry.rows]) for entry in entries]
            del headings[-1]
        drawn = look.style.sheets.beam_elevations
        note = _NOTE.format("the elevations" if drawn else "the placing of beam bars")
        tables = grouped_table(look, room, "BEAM SCHEDULE", headings, entries, note)
        return tables if drawn else [*tables, *placing_table(look, room, self.types), *self._typical(look, room)]

    def _typical(self, look: Look, room: XY) -> list[View]:
        """The type that is most used shows how the tables are read."""
        counts = Counter(member.name for member in self.placed)
        sound = [one for one in self.types if one.beam.problem.name not in look.failures]
        if not sound:
            return []
        typical = max(sound, key=lambda one: counts[one.beam.problem.name])
        caption = (
            f"{look.style.wording.typical}: other beams are alike, with the figures of the tables. {typical.caption}"
        )
        return [replace(view, family="typical") for view in replace(typical, caption=caption).in_full(look, room)]
