"""The formats that need only the drawing, which is all that a worker is sent. Each imports its library on use."""

from __future__ import annotations

from collections.abc import Callable, Iterator

from rcdraft.drafting.drawing import Drawing
from rcdraft.project.reader import Project

Files = Iterator[tuple[str, bytes]]


def _dxf(project: Project, drawing: Drawing) -> Files:
    from rcdraft.export.dxf import drawing_dxf

    yield f"{project.stem}.dxf", drawing_dxf(drawing, project.file.project.dxf_version)


def _dxf_flat(project: Project, drawing: Drawing) -> Files:
    from rcdraft.export.dxf_flat import sheet_dxf

    for sheet in drawing.sheets:
        yield f"sheets/{sheet.number}.dxf", sheet_dxf(drawing, sheet, project.file.project.dxf_version)


def _pdf(project: Project, drawing: Drawing) -> Files:
    from rcdraft.export.pdf import drawing_pdf

    yield f"{project.stem}.pdf", drawing_pdf(drawing)


PLOTTERS: dict[str, Callable[[Project, Drawing], Files]] = {"dxf": _dxf, "dxf-flat": _dxf_flat, "pdf": _pdf}


def plotted(name: str, project: Project, drawing: Drawing) -> dict[str, bytes]:
    return dict(PLOTTERS[name](project, drawing))
