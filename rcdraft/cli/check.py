"""`rcdraft check`"""

from __future__ import annotations

import sys
from pathlib import Path

import click

from rcdraft.cli import terminal
from rcdraft.workers import working


@click.command()
@terminal.project_argument
@click.option("--json", "as_json", is_flag=True, help="Print results.json in place of the table.")
@terminal.jobs_option
def check(project: Path, as_json: bool, jobs: int | None) -> None:
    """Design, detail and check a project, without drawings."""
    from rcdraft.project.reader import load

    with terminal.refusing_bad_input():
        loaded = load(project)
        from rcdraft.pipeline import run

        with working(jobs), terminal.progress_bar() as progress:
            built = run.build(loaded, progress)
    if as_json:
        # As bytes, so that it is UTF-8 whatever the console's code page.
        click.echo(built.to_json().encode(), nl=False)
    else:
        terminal.report(built)
    sys.exit(0 if built.ok else terminal.CHECK_FAILED)
