"""Where on the sheets a member, a mark or a check is found. Boxes are in a sheet's SVG coordinates, y down."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache, cached_property
from typing import NamedTuple

from rcdraft.checks import Check
from rcdraft.drafting.drawing import XY, Circle, Path, Placed, Sheet, Text, ViewKind
from rcdraft.project.kinds import kinds
from rcdraft.report import Member

PANEL = re.compile("{0}:{0}".format(r"\b([A-Z]+(?:\.\d+)?)/?(\d+(?:\.\d+)?)\b"))
_AROUND_A_PLACE = 110.0
_PIN = 2.5


class Box(NamedTuple):
    x: float
    y: float
    width: float
    height: float


class Place(NamedTuple):
    """`box` is what to show of the sheet with that index, and `pin` what to point at."""

    sheet: int
    box: Box
    pin: Box


@dataclass(frozen=True, eq=False)
class SheetView:
    sheet: int
    sheet_height: float
    placed: Placed

    def is_a(self, kind: ViewKind, title: str | None = None) -> bool:
        """By what the view says it is. Only one that does not say is known by the pattern `title`."""
        view = self.placed.view
        return view.kind == kind if view.kind else bool(title and re.search(title, view.title))

    def boxed(self, x: XY, y: XY) -> Box:
        """From ranges in the view's own coordinates."""
        dx, dy = self.placed.shift
        sides = min(x) + dx, self.sheet_height - max(y) - dy, abs(x[1] - x[0]), abs(y[1] - y[0])
        return Box(*(round(side, 2) for side in sides))

    @cached_property
    def whole(self) -> Place:
        x0, y0, x1, y1 = self.placed.view.bounds
        box = self.boxed((x0, x1), (y0, y1))
        return Place(self.sheet, box, box)

    @cached_property
    def concrete(self) -> tuple[XY, XY]:
        """The x and y ranges of the beam or slab that an elevation shows."""
        view = self.placed.view
        outlines = (e for e in view.entities if isinstance(e, Path) and e.layer in ("beam_concrete", "slab_concrete"))
        points = [vertex[:2] for path in outlines for vertex in path.vertices] or [view.bounds[:2], view.bounds[2:]]
        xs, ys = zip(*points, strict=True)
        return (min(xs), max(xs)), (min(ys), max(ys))

    @cached_property
    def bubbles(self) -> dict[str, XY]:
        """The centre of each grid line's bubble, by its label."""
        entities = self.placed.view.entities
        centres = {e.centre for e in entities if isinstance(e, Circle) and e.layer == "grid"}
        return {e.text: e.at for e in entities if isinstance(e, Text) and e.at in centres}

    def depth_inside(self, x: float) -> float:
        """How far within the concrete shown the member's own x lies, on paper."""
        (low, high), at = self.concrete[0], x / self.placed.view.scale
        return min(at - low, high - at)

    def at(self, x: float) -> Place:
        at, (low, high) = x / self.placed.view.scale, self.concrete[1]
        x0, y0, x1, y1 = self.placed.view.bounds
        shown = self.boxed((max(x0, at - _AROUND_A_PLACE), min(x1, at + _AROUND_A_PLACE)), (y0, y1))
        return Place(self.sheet, shown, self.boxed((at - _PIN, at + _PIN), (low - _PIN, high + _PIN)))

    def between_lines(self, labels: Sequence[str]) -> Place | None:
        """On a plan, from the letter and number of one corner and then of the other."""
        if not all(label in self.bubbles for label in labels):
            return None
        (_, y0), (x0, _), (_, y1), (x1, _) = (self.bubbles[label] for label in labels)
        return self.whole._replace(pin=self.boxed((x0, x1), (y0, y1))) if x0 != x1 and y0 != y1 else None


class Places:
    def __init__(self, sheets: Sequence[Sheet]) -> None:
        views = [SheetView(i, sheet.size[1], placed) for i, sheet in enumerate(sheets) for placed in sheet.views]
        self._of_name: dict[str, list[SheetView]] = defaultdict(list)
        self._of_mark: dict[str, list[SheetView]] = defaultdict(list)
        self._found: dict[object, list[SheetView]] = {}
        self._at = cache(SheetView.at)
        # A member's own views come before the plans and tables that it shares.
        for found in sorted(views, key=lambda one: (not one.placed.view.to_scale, len(one.placed.view.members))):
            for name in found.placed.view.members:
                self._of_name[name].append(found)
            for mark in {getattr(entity, "mark", "") for entity in found.placed.view.entities}:
                self._of_mark[mark].append(found)

    def of_name(self, name: str) -> list[SheetView]:
        return self._of_name.get(name, [])

    def of_mark(self, mark: str) -> list[SheetView]:
        return self._of_mark.get(mark, [])

    def _of_kind(self, name: str, kind: ViewKind, title: str | None) -> list[SheetView]:
        if (key := (name, kind, title)) not in self._found:
            self._found[key] = [found for found in self._of_name[name] if found.is_a(kind, title)]
        return self._found[key]

    def elevations(self, member: Member) -> list[SheetView]:
        kind = kinds()[member.kind]
        if not kind.spans or (kind.form == "surface" and member.at):
            return []
        return self._of_kind(member.name, "elevation", kind.view_along)

    def main_views(self, member: Member) -> list[SheetView]:
        kind = kinds()[member.kind]
        wanted: ViewKind = "plan" if kind.form in ("surface", "base") else "elevation"
        return self._of_kind(member.name, wanted, kind.main_view)

    def of_member(self, member: Member) -> Place | None:
        # Sections are a member's own, but the elevation or plan that it shares with others says more.
        return next((found.whole for found in (*self.main_views(member), *self._of_name[member.name])), None)

    def of_check(self, member: Member, check: Check) -> Place | None:
        if (x := check.x) is not None and (elevations := self.elevations(member)):
            return self._at(max(elevations, key=lambda found: found.depth_inside(x)), x)
        if kinds()[member.kind].form == "surface" and (panel := PANEL.search(check.where)):
            face = "top plan" if "top" in check.id or "support" in check.where else "plan"
            for found in sorted(self._of_name[member.name], key=lambda one: one.placed.view.kind != face):
                if place := found.between_lines(panel.groups()):
                    return place
        return self.of_member(member)
