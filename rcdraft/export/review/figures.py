"""Views from the sheets, for the printed report. One that is too wide to be read on a page is cut into parts."""

from __future__ import annotations

import math
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from markupsafe import Markup

from rcdraft.drafting.drawing import Drawing, Path
from rcdraft.export.review.places import Box, Places, SheetView
from rcdraft.export.svg import sheet_svg
from rcdraft.project.kinds import kinds
from rcdraft.report import Member

_PAGE = 180.0, 225.0  # the room for a figure, in mm, on A4 and on Letter
_LEAST_SCALE, _GREATEST_SCALE = 0.66, 0.7  # of the size on the sheet
_OVERLAP = 20.0
_ABOVE_A_BAR = 7.0  # the room that its label takes
_MOST_PARTS, _MOST_SECTIONS = 4, 2
_WIDEST_SECTION = 110.0


@dataclass(frozen=True)
class Figure:
    """`shapes` is SVG in the sheet's coordinates, and each of `parts` is printed `width` mm wide."""

    id: str
    title: str
    sheet: str
    shapes: Markup
    parts: tuple[Box, ...]
    width: float


def parts_of(box: Box) -> tuple[tuple[Box, ...], float]:
    """From left to right, each overlapping the next, and their scale. There are none of a view that is too tall."""
    count = max(1, math.ceil((box.width - _OVERLAP) / (_PAGE[0] / _LEAST_SCALE - _OVERLAP)))
    width = (box.width - _OVERLAP) / count + _OVERLAP
    scale = min(_GREATEST_SCALE, _PAGE[0] / width, _PAGE[1] / box.height)
    parts = (box._replace(x=round(box.x + n * (width - _OVERLAP), 2), width=round(width, 2)) for n in range(count))
    return tuple(parts) if scale >= _LEAST_SCALE - 1e-9 else (), scale


def _without_loose_bars(found: SheetView) -> Box:
    """An elevation in several parts stops above the bars that are drawn apart beneath it, and its title."""
    view, soffit = found.placed.view, found.concrete[1][0]
    bars = (path for path in view.entities if isinstance(path, Path) and path.layer.endswith("bars") and path.mark)
    below = [top for path in bars if (top := max(vertex[1] for vertex in path.vertices)) < soffit - 3 * _ABOVE_A_BAR]
    if not below or len(parts_of(found.whole.box)[0]) == 1:
        return found.whole.box
    return found.boxed((view.bounds[0], view.bounds[2]), (max(below) + _ABOVE_A_BAR, view.bounds[3]))


class Figures:
    """Each view is given out once."""

    def __init__(self, drawing: Drawing) -> None:
        self._drawing, self._places, self._given = drawing, Places(drawing.sheets), set[SheetView]()

    def _within(self, views: Sequence[SheetView], most_parts: int) -> Iterator[Figure]:
        for view in views:
            parts, scale = parts_of(_without_loose_bars(view))
            if view in self._given or not 0 < len(parts) <= most_parts:
                continue
            most_parts -= len(parts)
            self._given.add(view)
            sheet = self._drawing.sheets[view.sheet]
            svg = sheet_svg(replace(sheet, views=(view.placed,), frame=(), fields=(), stamp=()), self._drawing.style)
            # Layers and marks belong to the sheets' viewer, which must not find them here.
            groups = re.sub(r"<[^>]+>", _anonymous, svg[svg.index("<g") : svg.rindex("</svg>")])
            name, title = f"figure-{len(self._given)}", view.placed.view.title
            yield Figure(name, title, sheet.number, Markup(groups), parts, round(parts[0].width * scale, 1))

    def sheets_of(self, member: Member) -> list[str]:
        found = sorted({view.sheet for view in self._places.of_name(member.name) if view.placed.view.to_scale})
        return [self._drawing.sheets[index].number for index in found]

    def of(self, member: Member) -> tuple[Figure, ...]:
        """Its main view and its first sections. A floor's plans are left on their sheets."""
        kind, views = kinds()[member.kind], self._places.of_name(member.name)
        if kind.form == "surface" and member.at:
            return ()
        main = self._places.elevations(member) or self._places.main_views(member)
        own = [view for view in views if view.placed.view.to_scale and len(view.placed.view.members) == 1]
        sections = [
            view for view in own if view.is_a("section", "SECTION") and view.placed.view.width <= _WIDEST_SECTION
        ]
        return (*self._within(main, _MOST_PARTS), *self._within(sections, _MOST_SECTIONS))

    def key_plan(self, members: Sequence[Member]) -> tuple[Figure, ...]:
        """The framing plan that names the most members."""
        views = dict.fromkeys(view for member in members if member.at for view in self._places.of_name(member.name))
        framing = (view for view in views if view.is_a("framing plan"))
        plans = sorted(framing, key=lambda view: -len(view.placed.view.members))
        return tuple(self._within(plans[:1], 2))


def _anonymous(tag: re.Match[str]) -> str:
    return re.sub(r' (?:id|data-mark)="[^"]*"', "", tag[0])
