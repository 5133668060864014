"""What a run gives back."""

from __future__ import annotations

import os
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from functools import cached_property, partial
from importlib.util import find_spec
from pathlib import Path

from rcdraft.checks import Check, Notice
from rcdraft.drafting.drawing import Drawing
from rcdraft.drafting.sheets.sheet_set import draw
from rcdraft.drafting.text.direction import Directions
from rcdraft.errors import Fault, InputError
from rcdraft.export import data
from rcdraft.export.folder import write_files
from rcdraft.export.manifest import Origin, digest
from rcdraft.members.common.assembly import Assembly
from rcdraft.overview import Overview
from rcdraft.pipeline.plotters import PLOTTERS, Files, plotted
from rcdraft.project.reader import Project
from rcdraft.project.written import words_of
from rcdraft.report import Member
from rcdraft.schedule.cutting import Cutting, cutting_plan
from rcdraft.schedule.grades import grades_of
from rcdraft.schedule.marks import Row, schedule_of
from rcdraft.version import VERSION
from rcdraft.workers import spread


@dataclass(frozen=True)
class Page:
    """One sheet of the set. It shows itself in a notebook."""

    number: str
    title: str
    svg: str = field(repr=False)

    def _repr_svg_(self) -> str:
        return self.svg


@dataclass(frozen=True)
class Result:
    """Values are in N, mm, MPa and kg. Nothing is drawn until `sheets` or `write` asks for it."""

    project: Project = field(repr=False)
    members: tuple[Member, ...] = field(repr=False)
    warnings: tuple[Notice, ...]
    _assemblies: tuple[Assembly, ...] = field(repr=False)

    @property
    def ok(self) -> bool:
        return all(member.ok for member in self.members)

    @property
    def checks(self) -> tuple[Check, ...]:
        return tuple(check for member in self.members for check in member.checks)

    @cached_property
    def schedule(self) -> tuple[Row, ...]:
        return schedule_of(self.members)

    @cached_property
    def grades(self) -> dict[str, float]:
        """The yield strength of each mark."""
        return grades_of(self.project, self.members)

    @cached_property
    def cutting(self) -> tuple[Cutting, ...]:
        """How to cut the schedule's bars from stock: a plan for each size and grade."""
        return cutting_plan(self.schedule, self.grades, self.project.stock_length, self.project.file.materials.saw_cut)

    @cached_property
    def _drawing(self) -> Drawing:
        drawables = [drawable for assembly in self._assemblies for drawable in assembly.drawables]
        notices = [notice for notice in self.warnings if notice.for_the_site]
        return draw(self.project, drawables, self.members, self.schedule, notices)

    @cached_property
    def _directions(self) -> Directions:
        project = self.project
        return Directions([*words_of([project.name, project.file]), *(member.name for member in self.members)])

    @cached_property
    def _lettered(self) -> Drawing:
        """As it is shown, with its text in order."""
        return self._directions.throughout(self._drawing)

    @cached_property
    def sheets(self) -> tuple[Page, ...]:
        from rcdraft.export.svg import sheet_svg

        return tuple(Page(s.number, s.title, sheet_svg(s, self.project.style)) for s in self._lettered.sheets)

    @property
    def _balance(self) -> tuple[float, float]:
        return sum(one.applied_load for one in self._assemblies), sum(one.reactions for one in self._assemblies)

    @property
    def _extras(self) -> dict[str, object]:
        return {key: value for assembly in self._assemblies for key, value in assembly.extras.items()}

    def to_json(self) -> str:
        """The text of results.json."""
        return data.results_json(
            self.project,
            self.members,
            self.schedule,
            self.warnings,
            self.grades,
            self.cutting,
            self._balance,
            self._extras,
        )

    @property
    def _origin(self) -> Origin:
        """From the values read, so that a comment changes nothing, and from the bars that were chosen."""
        project = self.project
        read = project.stem, project.file, project.style, project.style.title_block.drawing
        return Origin(project.stem, digest(ascii((VERSION, read, self.ok, self.schedule)).encode()))

    @cached_property
    def _page(self) -> bytes:
        return _review_page(self)

    def _task(self, name: str) -> Callable[[], dict[str, bytes]]:
        if name in PLOTTERS:
            return partial(plotted, name, self.project, self._lettered)
        return lambda: dict(WRITERS[name](self))  # it stays here, since it needs the whole result

    def write(self, directory: str | os.PathLike[str], formats: str | Iterable[str] | None = None) -> list[Path]:
        """Write the default formats, or those named, and return the files. Raises InputError if it cannot."""
        chosen = chosen_formats(formats)
        # From the front, tasks go to workers or else come last. That suits the DXF, the largest thing in a run.
        order = sorted(chosen, key=lambda name: list(PLOTTERS).index(name) if name in PLOTTERS else len(PLOTTERS))
        made = dict(zip(order, spread([self._task(name) for name in order]), strict=True))
        files = dict(file for name in chosen for file in made[name].items())
        return write_files(Path(directory), files, self._origin)


# Each writer's library is imported only when its format is wanted.


def _svg(result: Result) -> Files:
    for page in result.sheets:
        head = '<?xml version="1.0" encoding="utf-8"?>\n'
        yield f"sheets/{page.number}.svg", f"{head}{page.svg}\n".encode()


def _json(result: Result) -> Files:
    yield "results.json", result.to_json().encode()
    yield "cage.json", data.cage_json(result.members).encode()


def _csv(result: Result) -> Files:
    yield "schedule.csv", data.schedule_csv(result.schedule, result.project.units)


def _xlsx(result: Result) -> Files:
    from rcdraft.export.xlsx import schedule_xlsx

    yield "schedule.xlsx", schedule_xlsx(result.project, result.members, result.schedule, result.grades, result.cutting)


def _review_page(result: Result) -> bytes:
    from rcdraft.export.review.basis import Balance
    from rcdraft.export.review.page import review_page

    designed = result.project, result.members, result.warnings, result.schedule, result.cutting
    drawn = result._drawing, [page.svg for page in result.sheets], result._directions
    overview = next((one.overview for one in result._assemblies if one.overview), Overview())
    return review_page(*designed, *drawn, Balance(*result._balance, result._extras), overview)


def _html(result: Result) -> Files:
    yield "index.html", result._page


def review_files(result: Result) -> dict[str, bytes]:
    """The review page and the sheets, which `watch` shows before the other formats are made."""
    return dict([*_html(result), *_svg(result)])


def _ifc(result: Result) -> Files:
    from rcdraft.export.ifc import model_ifc

    yield f"{result.project.stem}.ifc", model_ifc(result.project, result.members, result.grades)


def _bvbs(result: Result) -> Files:
    from rcdraft.export.bvbs import schedule_bvbs

    yield (
        f"{result.project.stem}.abs",
        schedule_bvbs(result.project, result.members, result.schedule, result.grades, result._drawing),
    )


WRITERS: dict[str, Callable[[Result], Files]] = {
    "svg": _svg,
    "json": _json,
    "csv": _csv,
    "xlsx": _xlsx,
    "html": _html,
    "ifc": _ifc,
    "bvbs": _bvbs,
}
ON_REQUEST = ("dxf-flat", "ifc", "bvbs")
DEFAULT_FORMATS = ("dxf", "svg", "pdf", "json", "csv", "xlsx", "html")
FORMATS = (*DEFAULT_FORMATS, *ON_REQUEST)


def chosen_formats(formats: str | Iterable[str] | None) -> list[str]:
    """From a list, or from words with commas between. Raises InputError."""
    words = DEFAULT_FORMATS if formats is None else formats.split(",") if isinstance(formats, str) else formats
    chosen = list(dict.fromkeys(filter(None, (str(word).strip().lower() for word in words))))
    if unknown := [word for word in chosen or [""] if word not in FORMATS]:
        raise InputError(Fault(f"there is no format {unknown[0]!r}: choose from {', '.join(FORMATS)}, as in dxf,svg"))
    if "ifc" in chosen and not find_spec("ifcopenshell"):
        raise InputError(Fault('the format ifc needs ifcopenshell: install it with pip install "rcdraft[ifc]"'))
    return chosen
