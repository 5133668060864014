"""Pictures of what is known before the design is done."""

from __future__ import annotations

from collections.abc import Iterable

from rcdraft.drafting.drawing import Drawing, Placed, Sheet
from rcdraft.drafting.look import Look
from rcdraft.drafting.sheets.subjects import Drawable
from rcdraft.drafting.text.direction import Directions
from rcdraft.export.svg import sheet_svg
from rcdraft.project.reader import Project
from rcdraft.project.written import words_of

_ROOM = 800.0, 520.0  # as on a large sheet


def pictures(project: Project, drawables: Iterable[Drawable]) -> list[str]:
    """Each view by itself, as SVG."""
    look = Look(project.style, project.units, compact=True)
    views = (view for drawable in drawables for view in drawable.views(look, _ROOM))
    sheets = (
        Sheet("", view.title, (view.width, view.height), (Placed(view, (0.0, 0.0)),), (), (), ()) for view in views
    )
    drawing = Drawing(project.name, project.style, project.units, tuple(sheets))
    lettered = Directions(list(words_of([project.name, project.file]))).throughout(drawing)
    return [sheet_svg(sheet, project.style) for sheet in lettered.sheets]
