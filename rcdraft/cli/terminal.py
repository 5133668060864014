"""What the commands share: their arguments, their exit statuses and what they print."""

from __future__ import annotations

import logging
import sys
import time
from collections.abc import Callable, Iterable, Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import TYPE_CHECKING

import click

from rcdraft.errors import InputError

if TYPE_CHECKING:
    from rich.console import Console
    from rich.progress import Progress, TaskID

    from rcdraft.pipeline.result import Result
    from rcdraft.report import Member

CHECK_FAILED, BAD_INPUT, INTERRUPTED = 1, 2, 130
_LONG_RUN = 1.0  # seconds

project_argument = click.argument("project", type=click.Path(path_type=Path))
output_option = click.option(
    "-o", "--output", "folder", type=click.Path(path_type=Path), metavar="DIR", help="[default: NAME-drawings]"
)
format_option = click.option(
    "--format",
    "formats",
    metavar="LIST",
    help="Any of dxf, svg, pdf, json, csv, xlsx, html (the default is all of those), dxf-flat, ifc, bvbs.",
)
jobs_option = click.option(
    "-j",
    "--jobs",
    type=click.IntRange(1, 61),
    metavar="N",
    envvar="RCDRAFT_JOBS",
    help="Processes to use.  [default: one a core, up to 8]",
)
style_option = click.option("--style", metavar="NAME|FILE", help="us, metric, classroom, or a style file.")


def default_folder(project: Path) -> Path:
    return Path(f"{project.stem}-drawings")


def report_faults(error: InputError) -> None:
    for fault in error.faults:
        click.echo(f"error: {fault}", err=True)


@contextmanager
def refusing_bad_input() -> Iterator[None]:
    try:
        yield
    except InputError as error:
        report_faults(error)
        sys.exit(BAD_INPUT)
    except KeyboardInterrupt:
        # Click would exit with 1, which says that a check failed.
        click.echo("interrupted", err=True)
        sys.exit(INTERRUPTED)


@contextmanager
def progress_bar() -> Iterator[Callable[[str, int, int], None]]:
    """Gives a listener for a run. The bar shows only on a terminal, and only once the run has proved long."""
    started = time.monotonic()
    with ExitStack() as stack:
        shown: list[tuple[Progress, TaskID]] = []

        def listen(doing: str, done: int, total: int) -> None:
            if not shown and sys.stderr.isatty() and time.monotonic() - started > _LONG_RUN:
                from rich.console import Console
                from rich.progress import Progress

                bar = stack.enter_context(Progress(console=Console(stderr=True), transient=True, redirect_stdout=False))
                shown.append((bar, bar.add_task(doing)))
            for bar, task in shown:
                bar.update(task, description=doing, completed=done, total=total)

        yield listen


@contextmanager
def folder_warnings_last() -> Iterator[None]:
    """Holds back what is logged about the output folder, which a long table would scroll out of sight."""
    log, held = logging.getLogger("rcdraft"), list[logging.LogRecord]()

    def hold(record: logging.LogRecord) -> bool:
        held.append(record)
        return False

    log.addFilter(hold)
    try:
        yield
    finally:
        log.removeFilter(hold)
        for record in held:
            click.echo(record.getMessage(), err=True)


def console() -> Console:
    """Names are printed as they are, and a table that goes to a file is not folded."""
    from rich.console import Console

    return Console(markup=False, highlight=False, emoji=False, width=None if sys.stdout.isatty() else 160)


def report_written(paths: Iterable[Path]) -> None:
    for path in paths:
        click.echo(f"wrote {path}")


def _report_failures(member: Member) -> None:
    for check in member.checks:
        if not check.ok:
            click.echo(f"FAILS: {member.id}, {check.where}, {check.citation}: {check.message}")


def report(result: Result) -> None:
    """A row for each name, the failures of the first member of that name to fail, and the warnings."""
    from rich.table import Table

    from rcdraft.checks import MEANINGLESS_RATIO

    table = Table("Member", "Size", "Bars", "Governing check", "Ratio", "", box=None, pad_edge=False)
    by_name: dict[str, list[Member]] = {}
    for member in result.members:
        by_name.setdefault(member.name, []).append(member)
    for name, alike in by_name.items():
        member = max(alike, key=lambda m: (not m.ok, m.governing.ratio))
        check, verdict = member.governing, "ok" if member.ok else "FAILS"
        ratio = f"{check.ratio:.2f}" if check.ratio < MEANINGLESS_RATIO else "-"
        cells = name, member.size, member.bars, f"{check.id} ({check.clause}), {check.where}", ratio, verdict
        table.add_row(*cells, style=None if member.ok else "red")
    console().print(table)
    for alike in by_name.values():
        if failing := [member for member in alike if not member.ok]:
            _report_failures(failing[0])
    for notice in result.warnings:
        click.echo(f"warning: {notice.message}")
