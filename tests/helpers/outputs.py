"""Every output of a project, written once in a test run, and ways to read them back."""

import atexit
import csv
import json
import os
import shutil
import subprocess
import tempfile
from dataclasses import dataclass
from functools import cache, cached_property
from pathlib import Path

import ezdxf
import pytest
from inspection import SAMPLES as EVERY
from inspection import built_once

import rcdraft

# Whole jobs take too long to build for every format. Each has a test file of its own.
JOBS = {"apartments", "city-house", "office", "school"}
SAMPLES = [path for path in EVERY if path.stem not in JOBS]
every_sample = pytest.mark.parametrize("sample", SAMPLES, ids=lambda path: path.stem)


class Outputs:
    def __init__(self, project):
        self.result, self._written = (built_once if isinstance(project, Path) else rcdraft.build)(project), {}
        self.folder = Path(tempfile.mkdtemp(prefix="rcdraft-"))
        atexit.register(shutil.rmtree, self.folder, ignore_errors=True)

    def files(self, format_name):
        if format_name not in self._written:
            self._written[format_name] = self.result.write(self.folder / format_name, [format_name])
        return self._written[format_name]

    def file(self, format_name):
        return self.files(format_name)[0]

    @cached_property
    def results(self):
        return json.loads(self.files("json")[0].read_text("utf-8"))

    @cached_property
    def cage(self):
        return json.loads(self.files("json")[1].read_text("utf-8"))

    @cached_property
    def marks(self):
        return {row["mark"]: row for row in self.results["schedule"]}

    @cached_property
    def dxf(self):
        return ezdxf.readfile(self.file("dxf"))

    @cached_property
    def csv(self):
        with self.file("csv").open(encoding="utf-8-sig", newline="") as file:
            return list(csv.reader(file))[1:]

    @property
    def units(self):
        us = self.results["project"]["units"] == "US"
        return Sizes(25.4, 304.8, 0.45359237) if us else Sizes(1.0, 1000.0, 1.0)


@dataclass(frozen=True)
class Sizes:
    """Of a project's units, in mm and kg."""

    short: float
    long: float
    mass: float


outputs_of = cache(Outputs)


def small_project(name="B1", materials=(), beam=(), **project):
    member = {
        "name": name,
        "width": "300 mm",
        "depth": "500 mm",
        "spans": ["5 m"],
        "supports": {"kind": "wall", "width": "350 mm"},
        "dead": "20 kN/m",
        "live": "10 kN/m",
    }
    return {
        "project": {"units": "SI", **project},
        "materials": {"fc": "28 MPa", "fy": "420 MPa", **dict(materials)},
        "beam": [member | dict(beam)],
    }


def tool(name, package):
    """An outside program. CI must have it."""
    if not shutil.which(name) and os.environ.get("CI") != "true":
        pytest.skip(f"{name} is not installed (Debian's package {package})")

    def run(*arguments):
        env = os.environ | {"QT_QPA_PLATFORM": "offscreen"}
        return subprocess.run([name, *map(str, arguments)], env=env, capture_output=True, check=True, timeout=120)

    return run
