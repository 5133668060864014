"""`rcdraft build`"""

from __future__ import annotations

import sys
from pathlib import Path

import click

from rcdraft.cli import terminal
from rcdraft.workers import working


@click.command()
@terminal.project_argument
@terminal.output_option
@terminal.format_option
@terminal.style_option
@terminal.jobs_option
@terminal.folder_warnings_last()
def build(project: Path, folder: Path | None, formats: str | None, style: str | None, jobs: int | None) -> None:
    """Design, detail, check and draw a project."""
    from rcdraft.project.reader import load

    with terminal.refusing_bad_input():
        # Bad input is refused before the engineering is imported.
        loaded = load(project, style)
        from rcdraft.pipeline import result, run

        chosen = result.chosen_formats(formats)
        with working(jobs), terminal.progress_bar() as progress:
            built = run.build(loaded, progress)
            progress("Drawing and writing", 0, 1)
            written = built.write(folder or terminal.default_folder(project), chosen)
    terminal.report(built)
    terminal.report_written(written)
    sys.exit(0 if built.ok else terminal.CHECK_FAILED)
