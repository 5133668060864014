"""The set of sheets: which paper, which views on which sheet, and what each is called."""

from __future__ import annotations

import math
import re
from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from itertools import groupby

from rcdraft.checks import Notice
from rcdraft.drafting.drawing import XY, Drawing, Placed, Sheet, View
from rcdraft.drafting.look import Look
from rcdraft.drafting.schedule import BLINDING, schedule_views
from rcdraft.drafting.sheets import notes
from rcdraft.drafting.sheets.border import Border, papers_of
from rcdraft.drafting.sheets.by_subject import SHORT_SET, Packings, bare_sheets, packed_by_subject
from rcdraft.drafting.sheets.first_sheet import laps_and_hooks, sheet_list
from rcdraft.drafting.sheets.packing import Slot, packed
from rcdraft.drafting.sheets.references import with_references
from rcdraft.drafting.sheets.subjects import Drawable as Drawable
from rcdraft.drafting.sheets.subjects import Subject, subject_of
from rcdraft.project.reader import Project
from rcdraft.report import Member
from rcdraft.schedule.grades import grades_of
from rcdraft.schedule.marks import Row
from rcdraft.workers import spread

_MOST_DRAWABLES_ON_A_SHEET = 8
_FIRST_TO_ENLARGE = Subject.JOINTS, Subject.COLUMNS, Subject.FOUNDATIONS, Subject.FLOORS, Subject.BEAMS
_WELL_FILLED = 0.55  # sheets that are so full have no room for larger views
_WORTH_SENDING = 2_000_000  # bytes: a drawable that holds a whole building takes longer to send than to draw
_LONGEST_TITLE = 72  # letters
_WHOLE = re.compile(r"FRAMING PLAN|BUILDING SECTION")
_TITLES = {
    Subject.GENERAL: "GENERAL NOTES",
    Subject.FOUNDATIONS: "FOUNDATIONS",
    Subject.JOINTS: "JOINT DETAILS",
    Subject.SCHEDULE: "BAR BENDING SCHEDULE",
}
_BRIEFLY = {
    Subject.FLOORS: "FLOORS",
    Subject.BEAMS: "BEAMS",
    Subject.JOINTS: "JOINTS",
    Subject.SCHEDULE: "BAR SCHEDULE",
}
Groups = Sequence[tuple[Subject, list[View]]]


def _views(drawables: Sequence[Drawable], look: Look, room: XY) -> list[list[View]]:
    return spread([partial(drawable.views, look, room) for drawable in drawables], most_bytes=_WORTH_SENDING)


def _parted(groups: Groups) -> list[list[list[View]]]:
    """By subject. Each floor is one of its own, from its framing plan on."""
    parts: list[list[list[View]]] = []
    for _, own in groupby(groups, lambda group: group[0]):
        for index, (_, views) in enumerate(own):
            if not index or any(view.kind == "framing plan" for view in views):
                parts.append([])
            parts[-1].append(views)
    return parts


def _blemishes(pages: Sequence[Sequence[Slot]], room: XY) -> int:
    """Bare sheets, and framing plans that are left behind on the sheet of another subject."""
    return bare_sheets(pages, room) + sum(len(page) > 1 and page[-1].view.kind == "framing plan" for page in pages)


def _headings(views: Sequence[View]) -> list[str]:
    return list(dict.fromkeys(re.split(r" \(|:", view.title)[0] for view in views))


def _in_order_drawn(rows: Sequence[Row], groups: Sequence[Sequence[View]]) -> list[Row]:
    """A member's place in the set is that of the view which it shares with the fewest others."""
    views = sorted((view for group in groups for view in group if view.to_scale), key=lambda view: len(view.members))
    place = {view: index for index, view in enumerate(view for group in groups for view in group)}
    places = {name: place[view] for view in reversed(views) for name in view.members}
    return sorted(rows, key=lambda row: places.get(row.member, len(place)))


class _Set:
    def __init__(
        self,
        project: Project,
        drawables: Sequence[Drawable],
        members: Sequence[Member],
        rows: Sequence[Row],
        notices: Sequence[Notice],
    ) -> None:
        self.project, self.drawables, self.members, self.rows, self.notices = project, drawables, members, rows, notices
        self.failed = {member.name for member in members if not member.ok}
        self.is_building = any(member.at for member in members)
        self.look = Look(project.style, project.units, notes.numbered_failures(members), self.is_building)
        self.subjects: dict[View, Subject] = {}
        self._packings: Packings = {}

    def room(self, size: XY) -> XY:
        left, bottom, right, top = Border(self.project, size, bool(self.failed)).area
        return right - left, top - bottom

    def _notes(self, tallest: float, scale: float) -> list[View]:
        own_notes = list(dict.fromkeys(note for drawable in self.drawables for note in drawable.notes))
        general = notes.general_notes(self.project, own_notes, self.notices)
        return notes.note_views(self.look, "GENERAL NOTES", general, tallest, scale)

    def groups(self, room: XY) -> list[tuple[Subject, list[View]]]:
        """A building's notes come first, and those of a few members last."""
        look, tallest = self.look, min(room[1], max(room[1] * 0.45, 60 * self.look.letter))
        groups = list(zip(map(subject_of, self.drawables), _views(self.drawables, look, room), strict=True))
        drawn = (view for subject, group in groups if subject != Subject.GENERAL for view in group if view.to_scale)
        scale = next((view.scale for view in drawn), 1.0)
        failed = notes.failures(self.members)
        failures = notes.note_views(look, "FAILED CHECKS", failed, tallest, scale, sorted(self.failed))
        concrete = dict.fromkeys((member.kind for member in self.members), 0.0)
        for member in self.members:
            concrete[member.kind] += member.cage.concrete_volume
        concrete[BLINDING] = sum(member.cage.blinding_volume for member in self.members)
        grades = grades_of(self.project, self.members)
        if not self.is_building:
            schedule = schedule_views(look, self.rows, tallest, scale, concrete, grades)
            return [*groups, *((Subject.SCHEDULE, one) for one in (failures, schedule, self._notes(tallest, scale)))]
        rows = _in_order_drawn(self.rows, [views for _, views in groups])
        headings = {member.name: f"{member.kind.upper()} {member.name}" for member in self.members}
        schedule = schedule_views(look, rows, room[1], scale, concrete, grades, headings, room[0])
        sizes = sorted({row.size for row in self.rows if not row.size.headed})
        table = [laps_and_hooks(look, self.project.materials(), sizes, scale)] if sizes else []
        first = [*self._notes(max(0.3 * room[1], 0.7 * tallest), scale), *failures, *table]
        return [(Subject.GENERAL, first), *groups, (Subject.SCHEDULE, schedule)]

    def _packed(self, groups: Groups, room: XY) -> list[list[Slot]]:
        return packed_by_subject(_parted(groups), room, self._packings)

    def _enlarged(self, groups: Groups, room: XY) -> Groups:
        """Each subject in turn is drawn larger, where that adds no sheet."""
        look, pages = replace(self.look, enlarged=True), self._packed(groups, room)
        for subject in _FIRST_TO_ENLARGE:
            # Joints are the hardest to read, and many of them are worth a sheet more in a short set.
            own = {view for one, views in groups if one == subject for view in views}
            many = sum(view.width * view.height for view in own) > math.prod(room) / 3
            most = len(pages) + (subject == Subject.JOINTS and many and len(pages) < SHORT_SET)
            shared = [index for index, page in enumerate(pages) if any(slot.view in own for slot in page)]
            near = pages[shared[0] : shared[-1] + 2] if shared else []
            covered = sum(slot.view.width * slot.view.height for page in near for slot in page)
            if most == len(pages) and covered >= _WELL_FILLED * math.prod(room) * len(near):
                continue
            redrawn = iter(_views([one for one in self.drawables if subject_of(one) == subject], look, room))
            larger = [(one, next(redrawn) if one == subject else views) for one, views in groups]
            fits = all(view.width <= room[0] and view.height <= room[1] for _, views in larger for view in views)
            tried = self._packed(larger, room) if fits else []
            if tried and len(tried) <= most and _blemishes(tried, room) <= _blemishes(pages, room):
                groups, pages = larger, tried
        return groups

    def _listed(self, groups: Groups, room: XY) -> list[list[Slot]]:
        """With the sheet list at the front. It takes room, and so may add to the sheets that it lists."""
        scale, count = groups[0][1][0].scale, len(self._packed(groups, room))
        blank = sheet_list(self.look, [("", "")] * count, room[1], scale)
        groups = self._enlarged([(Subject.GENERAL, blank), *groups], room)[1:]
        self.subjects = {view: subject for subject, views in groups for view in views}
        while len(pages := self._packed([(Subject.GENERAL, blank), *groups], room)) > count:
            count = len(pages)
            blank = sheet_list(self.look, [("", "")] * count, room[1], scale)
        titles = [(self.number(i), self.title_of([slot.view for slot in page])) for i, page in enumerate(pages)]
        filled = dict(
            zip(blank, sheet_list(self.look, titles + [("", "")] * (count - len(pages)), room[1], scale), strict=True)
        )
        return [[replace(slot, view=filled.get(slot.view, slot.view)) for slot in page] for page in pages]

    def lay_out(self) -> tuple[XY, list[list[Slot]]]:
        """On the smallest paper that holds it all on one sheet, or else on the largest."""
        papers = papers_of(self.look.style)
        for size in papers[:-1] if len(self.drawables) <= _MOST_DRAWABLES_ON_A_SHEET and not self.is_building else ():
            room = self.room(size)
            if all(drawable.suits(self.look, room) for drawable in self.drawables):
                sheets = packed([views for _, views in self.groups(room)], room)
                if len(sheets) == 1 and all(slot.right <= room[0] and slot.bottom <= room[1] for slot in sheets[0]):
                    return size, sheets
        size, room = papers[-1], self.room(papers[-1])
        groups = self.groups(room)
        # A view is never cut off: if one is larger than the largest paper, the paper grows.
        views = [view for _, group in groups for view in group]
        more = max(0.0, *(view.width - room[0] for view in views)), max(0.0, *(view.height - room[1] for view in views))
        size = size[0] + more[0] + 0.01 * bool(more[0]), size[1] + more[1] + 0.01 * bool(more[1])
        room = self.room(size)
        return size, self._listed(groups, room) if self.is_building else packed([own for _, own in groups], room)

    def number(self, index: int) -> str:
        return f"{self.look.style.sheets.prefix}{self.look.style.sheets.first_number + index}"

    def _details(self, views: Sequence[View]) -> list[str]:
        """The members that are drawn, kind by kind."""
        drawn = {name for view in views if view.to_scale for name in view.members}
        kinds: dict[str, list[str]] = {}
        for member in (member for member in self.members if member.name in drawn):
            kinds[member.kind] = list(dict.fromkeys([*kinds.get(member.kind, []), member.name]))
        return [
            f"{kind}{'s' * (len(names) > 1)} ".upper()
            + (", ".join(names) if len(names) < 5 else f"{names[0]} TO {names[-1]}")
            for kind, names in kinds.items()
        ]

    def _uprights(self, views: Sequence[View]) -> str:
        kinds = {member.kind for member in self.members if any(member.name in view.members for view in views)}
        return " AND ".join(f"{kind.upper()}S" for kind in ("column", "wall") if kind in kinds) or "COLUMNS"

    def title_of(self, views: Sequence[View]) -> str:
        """A building's sheet by its subjects; another by its members, or else by its tables."""
        if not self.is_building:
            return "; ".join(self._details(views) or _headings(views))
        titles, brief = [], []
        for subject, run in groupby(views, lambda view: self.subjects.get(view, Subject.GENERAL)):
            own = list(run)
            title = self._uprights(own) if subject == Subject.COLUMNS else _TITLES.get(subject)
            brief.append(_BRIEFLY.get(subject) or title or subject.name)
            if title:
                titles.append(title)
            else:
                whole = [view for view in own if not view.to_scale or _WHOLE.match(view.title)]
                titles += [*_headings(whole), *self._details([view for view in own if view not in whole])]
        return "; ".join(titles if len("; ".join(titles)) <= _LONGEST_TITLE else brief)

    def sheet(self, index: int, count: int, size: XY, slots: Sequence[Slot]) -> Sheet:
        views = [slot.view for slot in slots]
        border = Border(self.project, size, bool(self.failed))
        number, title = self.number(index), self.title_of(views)
        scales = {view.scale for view in views if view.to_scale}
        scale = "As shown" if len(scales) > 1 else self.look.scale_name(*scales) if scales else "None"
        fields = border.fields(number, title, scale, index + 1, count)
        left, _, _, top = border.area
        placed = tuple(Placed(slot.view, (left + slot.left, top - slot.bottom)) for slot in slots)
        # The members of a building depend on one another's sizes, so one that fails holds up all its sheets.
        held_up = self.failed if self.is_building else any(view.members & self.failed for view in views)
        stamp = border.stamp() if held_up else ()
        return Sheet(number, title, size, placed, border.frame(), fields, stamp)


def draw(
    project: Project,
    drawables: Sequence[Drawable],
    members: Sequence[Member],
    rows: Sequence[Row],
    notices: Sequence[Notice],
) -> Drawing:
    drawing_set = _Set(project, sorted(drawables, key=subject_of), members, rows, notices)
    size, pages = drawing_set.lay_out()
    sheets = tuple(drawing_set.sheet(index, len(pages), size, slots) for index, slots in enumerate(pages))
    return Drawing(project.name, project.style, project.units, with_references(sheets))
