"""`rcdraft watch`"""

from __future__ import annotations

import gc
import threading
import traceback
from contextlib import suppress
from pathlib import Path
from typing import TYPE_CHECKING

import click

from rcdraft.cli import terminal
from rcdraft.errors import Fault, InputError
from rcdraft.memory import Memory
from rcdraft.workers import working

if TYPE_CHECKING:
    from rcdraft.cli.file_watch import FileWatch
    from rcdraft.export.review.server import ReviewServer


def _listening(port: int, name: str) -> ReviewServer:
    from rcdraft.export.review.server import ReviewServer

    try:
        return ReviewServer(port, name)
    except OSError as error:
        problem = f"port {port} cannot be used: {error.strerror}. Leave the option out, and a free port is chosen"
        raise InputError(Fault(problem, file="--port")) from None


@terminal.folder_warnings_last()
def _rebuild(
    server: ReviewServer,
    file_watch: FileWatch,
    memory: Memory,
    project: Path,
    folder: Path,
    formats: list[str],
    style: str | None,
) -> None:
    from rcdraft.members.common.assembly import Progress
    from rcdraft.pipeline.preview import pictures
    from rcdraft.pipeline.result import review_files
    from rcdraft.pipeline.run import solved
    from rcdraft.project.reader import load

    server.building()
    try:
        loaded = load(project, style)
        file_watch.follow(loaded.files)
        with memory.building():
            built = solved(loaded, Progress(onlooker=lambda plans: server.previewing(pictures(loaded, plans))))
            server.showing(review_files(built))
        written = built.write(folder, formats)
        server.built({path.relative_to(folder).as_posix(): path.read_bytes() for path in written})
    except InputError as error:
        file_watch.follow_any(Path(fault.file) for fault in error.faults if fault.file)
        server.refused([str(fault) for fault in error.faults])
        terminal.report_faults(error)
    except Exception as error:
        # The next save may well avoid it, so the watch goes on.
        server.refused([f"rcdraft itself failed, with {type(error).__name__}: {error}. The terminal has the details."])
        traceback.print_exc()
    else:
        terminal.report(built)
        click.echo(f"wrote {len(written)} file{'s' if len(written) > 1 else ''} in {folder}")


@click.command()
@terminal.project_argument
@terminal.output_option
@terminal.format_option
@terminal.style_option
@terminal.jobs_option
@click.option("--port", type=click.IntRange(0, 65535), default=0, metavar="N", help="[default: any free port]")
@click.option("--open/--no-open", "opening", default=True, help="Open the page in a browser.  [default: open]")
def watch(
    project: Path,
    folder: Path | None,
    formats: str | None,
    style: str | None,
    jobs: int | None,
    port: int,
    opening: bool,
) -> None:
    """Rebuild on every save, with the review page open. Ctrl-C stops it."""
    import webbrowser

    from rcdraft.cli.file_watch import FileWatch
    from rcdraft.pipeline.result import chosen_formats
    from rcdraft.project.text import read_bytes

    with terminal.refusing_bad_input():
        # A project with faults can be mended while it is watched; a mistyped path cannot.
        read_bytes(project)
        chosen = chosen_formats([*chosen_formats(formats), "html"])
        server = _listening(port, project.name)
    folder = folder or terminal.default_folder(project)
    file_watch, memory = FileWatch(project, folder), Memory()
    threading.Thread(target=server.serve_forever, daemon=True).start()
    with server, working(jobs), suppress(KeyboardInterrupt):
        click.echo(f"watching {project} at {server.url} (Ctrl-C stops it)")
        if opening:
            threading.Thread(target=webbrowser.open, args=[server.url], daemon=True).start()
        try:
            while True:
                _rebuild(server, file_watch, memory, project, folder, chosen, style)
                gc.collect()  # the last run's DXF, which the collector's slow pace would leave for many saves
                file_watch.wait()
        finally:
            server.shutdown()
