"""Installed as the README says, with only what it declares, rcdraft works from the clone and without it."""

import os
import re
import shutil
import subprocess
import sys
import tomllib
import zipfile
from importlib import metadata
from pathlib import Path

import pytest
from inspection import ROOT
from packaging.requirements import Requirement

README = (ROOT / "README.md").read_text("utf-8")
SOURCE = ("pyproject.toml", "README.md", "rcdraft", "samples")
pytestmark = pytest.mark.skipif(os.name == "nt", reason="the README's commands are for a POSIX shell")


def run(*command, **options):
    done = subprocess.run([str(word) for word in command], capture_output=True, text=True, **options)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


def cloned(folder):
    folder.mkdir()
    for name in SOURCE:
        if (ROOT / name).is_dir():
            shutil.copytree(ROOT / name, folder / name, ignore=shutil.ignore_patterns("__pycache__"))
        else:
            shutil.copy(ROOT / name, folder)
    return folder


def lend(requirements, folder, extras=()):
    """Links to the libraries that pip would fetch, and to no others, so that it has none to fetch."""
    for wanted in map(Requirement, requirements):
        if wanted.marker and not any(wanted.marker.evaluate({"extra": extra}) for extra in ("", *extras)):
            continue
        library = metadata.distribution(wanted.name)
        for name in {file.parts[0] for file in library.files} - {"..", "__pycache__"}:
            if not (folder / name).exists():
                (folder / name).symlink_to(library.locate_file(name))
        lend(library.requires or (), folder, wanted.extras)


@pytest.fixture(scope="module")
def newcomer(tmp_path_factory):
    """A clone in which the README's first command has been run, and the environment of its shell."""
    clone, libraries = cloned(tmp_path_factory.mktemp("newcomer") / "rcdraft"), tmp_path_factory.mktemp("libraries")
    lend(tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]["dependencies"], libraries)
    path = os.pathsep.join([str(Path(sys.executable).parent), os.environ["PATH"]])
    shell = os.environ | {"PYTHONPATH": str(libraries), "PATH": path}
    run("sh", "-c", re.search(r"(?m)^    (python3 -m venv .*)", README)[1], cwd=clone, env=shell)
    return clone, shell


def test_the_readmes_first_command_draws_the_city_house(newcomer):
    written = {path.name for path in (newcomer[0] / "city-house-drawings").iterdir()}
    assert {"city-house.dxf", "city-house.pdf", "index.html"} <= written


def test_the_readmes_python_runs_in_the_clone(newcomer):
    """There, Python imports the clone's folder and not what was installed."""
    clone, shell = newcomer
    (clone / "example.py").write_text(re.search(r"(?s)```python\n(.*?)```", README)[1], "utf-8")
    assert run(".venv/bin/python", "example.py", cwd=clone, env=shell).startswith("True ")
    assert (clone / "beam-drawings/hall-beam.dxf").is_file()
    run(".venv/bin/python", "-m", "rcdraft", "new", "tables", cwd=clone, env=shell)
    assert (clone / "tables.xlsx").is_file()


def test_what_was_installed_needs_no_clone(newcomer, tmp_path):
    clone, shell = newcomer
    python, rcdraft = clone / ".venv/bin/python", clone / ".venv/bin/rcdraft"
    options = {"cwd": tmp_path, "env": shell}
    assert run(python, "-c", "import rcdraft; print(rcdraft.__file__)", **options).startswith(str(clone / ".venv"))
    run(rcdraft, "new", "beam", **options)
    run(rcdraft, "build", "beam.toml", "--style", "classroom", **options)
    assert (tmp_path / "beam-drawings/index.html").is_file()


def test_arabic_needs_no_extra_and_chinese_names_the_one_that_it_needs(newcomer, tmp_path):
    clone, shell = newcomer
    text = (ROOT / "samples/hall-beam.toml").read_text("utf-8").replace("[project]", '[project]\nclient = "ق梁"')
    (tmp_path / "beam.toml").write_text(text, "utf-8")
    printed = run(clone / ".venv/bin/rcdraft", "build", "beam.toml", "--format", "pdf", cwd=tmp_path, env=shell)
    assert re.search(r"font lacks 梁, .*rcdraft\[fonts\]", printed)


def test_a_wheel_holds_every_file_even_of_a_new_package(tmp_path):
    clone = cloned(tmp_path / "clone")
    (clone / "rcdraft/new/inner").mkdir(parents=True)
    (clone / "rcdraft/new/inner/module.py").touch()
    files = {path.relative_to(clone).as_posix() for path in clone.glob("*/**/*") if path.is_file()}
    run(sys.executable, "-m", "pip", "-q", "wheel", "--no-deps", "-w", tmp_path, clone)
    (wheel,) = tmp_path.glob("*.whl")
    packed = {name for name in zipfile.ZipFile(wheel).namelist() if ".dist-info/" not in name}
    assert packed == {re.sub("^samples/", "rcdraft/samples/", name) for name in files}
