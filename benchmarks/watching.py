"""How long `rcdraft watch` takes to show a save, as its page would see it."""

from __future__ import annotations

import json
import re
import signal
import tempfile
import time
from collections.abc import Callable, Sequence
from http.client import HTTPConnection
from pathlib import Path
from typing import Any, NamedTuple

from processes import Runner

_PAUSE, _PATIENCE = 0.05, 600.0  # seconds


class Shown(NamedTuple):
    """Seconds from the save."""

    plans: float
    sheets: float


def _status(port: int) -> dict[str, Any]:
    connection = HTTPConnection("127.0.0.1", port, timeout=_PATIENCE)
    try:
        connection.request("GET", "/status")
        status: dict[str, Any] = json.load(connection.getresponse())
    finally:
        connection.close()
    if status["faults"]:
        raise SystemExit("\n".join(status["faults"]))
    return status


def _wait_for(happened: Callable[[], object]) -> float:
    """Gives the time when it had."""
    started = time.perf_counter()
    while not happened():
        if time.perf_counter() > started + _PATIENCE:
            raise SystemExit("rcdraft watch did not answer")
        time.sleep(_PAUSE)
    return time.perf_counter()


def _after_saving(port: int, project: Path, text: str) -> Shown:
    _wait_for(lambda: (status := _status(port))["build"] and not status["busy"])
    time.sleep(1)  # as long as it takes to start watching again
    before, saved = _status(port)["build"], time.perf_counter()
    project.write_text(text, encoding="utf-8")
    plans = _wait_for(lambda: (status := _status(port))["previews"] or status["build"] != before)
    return Shown(plans - saved, _wait_for(lambda: _status(port)["build"] != before) - saved)


def watched(runner: Runner, project: Path, saves: Sequence[str]) -> list[Shown]:
    """The project file is overwritten with each text in turn."""
    command = "-m", "rcdraft", "watch", project, "-o", runner.folder / "watched", "--no-open"
    with tempfile.NamedTemporaryFile() as log, runner.start(command, log.fileno()) as process:
        try:
            _wait_for(lambda: b"\n" in Path(log.name).read_bytes())
            printed = Path(log.name).read_text("utf-8")
            if not (address := re.search(r"http://127\.0\.0\.1:(\d+)/", printed)):
                raise SystemExit(printed)
            return [_after_saving(int(address[1]), project, text) for text in saves]
        finally:
            process.send_signal(signal.SIGINT)
