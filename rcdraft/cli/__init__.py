"""The `rcdraft` command, with a module for each of its commands. Each imports what is heavy only when it runs."""

from __future__ import annotations

import atexit
import gc
import io
import os
import sys

import click

from rcdraft.cli import build, check, compare, new, schema, watch
from rcdraft.version import VERSION


@click.group(
    commands=[build.build, check.check, new.new, watch.watch, compare.compare, schema.schema],
    context_settings={"help_option_names": ["-h", "--help"]},
)
@click.version_option(VERSION, prog_name="rcdraft", message="%(prog)s %(version)s")
def main() -> None:
    """Design reinforced concrete to ACI 318 and write its construction drawings.

    Exit status: 0, all checks pass; 1, a check fails; 2, bad input.
    """
    # A run makes millions of small objects and few cycles: the collector's usual pace, and its last sweep, are wasted.
    gc.set_threshold(1_000_000)
    atexit.register(gc.freeze)
    # Its matrices are small, and the cores are for its workers, which inherit this.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    # A console that lacks Ø must not stop the run.
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="replace")
