"""The time and peak memory of whole processes, with their workers."""

from __future__ import annotations

import os
import subprocess
import sys
import tempfile
import threading
import time
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from statistics import median

Command = Sequence[str | Path]
ROOT = Path(__file__).resolve().parent.parent
_RSS_BYTES = 1 if sys.platform == "darwin" else 1024
_FIRST_LOOK, _BETWEEN_LOOKS = 2.0, 0.5  # seconds: a short run is not disturbed


@dataclass(frozen=True)
class Usage:
    """Seconds by the clock, seconds of processor, and megabytes."""

    wall: float
    cpu: float
    memory: float


def _family_memory(pid: int) -> float:
    """Of a process and its children together, now."""
    listing = subprocess.run(["ps", "-A", "-o", "pid=,ppid=,rss="], capture_output=True, text=True, check=True).stdout
    rows = (tuple(map(int, line.split())) for line in listing.splitlines())
    return sum(kilobytes for own, parent, kilobytes in rows if pid in (own, parent)) * 1024 / 1e6


@dataclass(frozen=True)
class Runner:
    """It runs the rcdraft of a `checkout`, with the Python in its `.venv` if it has one.

    Every process keeps its compiled bytecode in `folder`, as an installed package has it.
    """

    folder: Path
    checkout: Path = ROOT

    def start(self, command: Command, output: int) -> subprocess.Popen[bytes]:
        """`command` follows the name of Python."""
        unwanted = "PYTHONDONTWRITEBYTECODE", "RCDRAFT_JOBS"
        environment = {key: value for key, value in os.environ.items() if key not in unwanted}
        environment["PYTHONPYCACHEPREFIX"] = str(self.folder / "bytecode")
        own = self.checkout / ".venv/bin/python"
        python = own if self.checkout != ROOT and own.exists() else sys.executable
        return subprocess.Popen([python, *command], stdout=output, stderr=output, env=environment, cwd=self.checkout)

    def once(self, command: Command) -> Usage:
        """One that fails ends the benchmark, unless only a check failed and the checkout is another."""
        ended, memories = threading.Event(), list[float]()

        def look(pid: int) -> None:
            while not ended.wait(_BETWEEN_LOOKS if memories else _FIRST_LOOK):
                memories.append(_family_memory(pid))

        with tempfile.TemporaryFile("w+", errors="replace") as log:
            started = time.perf_counter()
            process = self.start(command, log.fileno())
            threading.Thread(target=look, args=[process.pid], daemon=True).start()
            # The processor time includes that of the workers, but the memory is that of the largest process.
            _, status, used = os.wait4(process.pid, 0)
            wall, process.returncode = time.perf_counter() - started, os.waitstatus_to_exitcode(status)
            ended.set()
            log.seek(0)
            printed = log.read()
        only_checks = process.returncode == 1 and "FAILS" in printed and "Traceback" not in printed
        if process.returncode and not (only_checks and self.checkout != ROOT):
            raise SystemExit(f"{printed[-2000:]}\n{command} ended with status {process.returncode}")
        return Usage(wall, used.ru_utime + used.ru_stime, max([used.ru_maxrss * _RSS_BYTES / 1e6, *memories]))


def medians(jobs: Sequence[tuple[Runner, Command]], runs: int) -> list[Usage]:
    """The jobs take turns, so that a busy moment weighs on all alike. Memory is the greatest of the runs."""
    rounds = [[runner.once(command) for runner, command in jobs] for _ in range(runs)]
    return [
        Usage(median(u.wall for u in own), median(u.cpu for u in own), max(u.memory for u in own))
        for own in zip(*rounds, strict=True)
    ]
