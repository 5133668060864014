"""Speed and economy against their targets, as Markdown tables: python benchmarks/run.py"""

from __future__ import annotations

import os
import platform
import tempfile
from collections.abc import Callable, Iterator, Sequence
from pathlib import Path
from statistics import fmean

import click
import projects
from processes import Command, Runner, Usage

Row = Sequence[str]
SAMPLES = Path(__file__).parent.parent / "samples"
_SPEED = ("job", "time, s", "CPU, s", "peak, MB", "measured", "target", "met")
_ECONOMY = ("sample", "beams", "slabs", "steel, kg", "marks", "sizes", "waste")
_RESAVE = "import sys, ezdxf; ezdxf.readfile(sys.argv[1]).saveas(sys.argv[2])"
_HEAVY = {"ezdxf", "numpy", "pydantic", "reportlab", "rich", "scipy", "shapely"}
_HELP_IS_LIGHT = (
    "import sys; from rcdraft.cli import main; main(['--help'], standalone_mode=False);"
    f"heavy = {_HEAVY!r} & set(sys.modules); sys.exit(f'--help imports {{heavy}}' if heavy else 0)"
)
_DRAWINGS = ("--format", "dxf,svg")


def _row(job: str, used: Usage, measured: str = "", target: str = "", met: bool | None = None) -> Row:
    verdict = "" if met is None else "yes" if met else "no"
    return job, f"{used.wall:.2f}", f"{used.cpu:.2f}", f"{used.memory:.0f}", measured, target, verdict


def _build(runner: Runner, project: Path, *options: str) -> Command:
    return "-m", "rcdraft", "build", project, "-o", runner.folder / project.stem, *options


def _floor(runner: Runner, project: Path) -> Command:
    """F. It follows a build of the same project, whose DXF it reads."""
    return "-c", _RESAVE, runner.folder / project.stem / f"{project.stem}.dxf", runner.folder / "saved-again.dxf"


def _written(runner: Runner, name: str, text: str) -> Path:
    (path := runner.folder / f"{name}.toml").write_text(text, encoding="utf-8")
    return path


def samples(runner: Runner, runs: int) -> Iterator[Row]:
    beam, building = SAMPLES / "hall-beam.toml", SAMPLES / "commercial.toml"
    drawn, floor = runner.medians([_build(runner, beam, *_DRAWINGS), _floor(runner, beam)], 3 * runs)
    yield _row("hall beam, F", floor)
    yield _row("hall beam, dxf and svg", drawn, f"{(f := drawn.wall / floor.wall):.2f} F", "2 F", f <= 2)
    commands = _build(runner, building, *_DRAWINGS), _floor(runner, building), _build(runner, building)
    drawn, floor, whole = runner.medians(commands, runs)
    yield _row("commercial, F", floor)
    f = drawn.wall / floor.wall
    yield _row("commercial, dxf and svg", drawn, f"{f:.2f} F", "3 F, 500 MB", f <= 3 and drawn.memory < 500)
    yield _row("commercial, default formats", whole, f"{(f := whole.wall / floor.wall):.2f} F", "6 F", f <= 6)


def start(runner: Runner, runs: int) -> Iterator[Row]:
    runner.once(("-c", _HELP_IS_LIGHT))
    helped, imported = runner.medians([("-m", "rcdraft", "--help"), ("-c", "import ezdxf")], 3 * runs)
    yield _row("import ezdxf", imported)
    yield _row("rcdraft --help", helped, f"{(share := helped.wall / imported.wall):.2f} of that", "0.4", share <= 0.4)


def beams(runner: Runner, runs: int) -> Iterator[Row]:
    files = (_written(runner, f"beams-{count}", projects.beams(count)) for count in (20, 200))
    few, many = runner.medians([_build(runner, file, *_DRAWINGS) for file in files], max(1, runs - 2))
    yield _row("20 distinct beams", few)
    yield _row("200 distinct beams", many, f"{(times := many.wall / few.wall):.1f} times that", "11", times <= 11)


def tower(runner: Runner, _: int) -> Iterator[Row]:
    """Once each, and so by processor time, which a busy machine moves less."""

    def built(levels: int, bays: int, *options: str) -> Usage:
        return runner.once(
            _build(runner, _written(runner, f"tower-{levels}-{bays}", projects.tower(levels, bays)), *options)
        )

    whole, members = built(20, 10, *_DRAWINGS), projects.tower_members(20, 10)
    yield _row(f"20 levels of 10 x 10 bays, {members} members", whole, "", "2000 MB", whole.memory < 2000)
    for levels, bays in ((20, 5), (10, 10), (2, 10)):
        part, times = built(levels, bays, *_DRAWINGS), members / projects.tower_members(levels, bays)
        time, memory = whole.cpu / part.cpu, whole.memory / part.memory
        measured, met = f"CPU x {time:.1f}, memory x {memory:.1f}", max(time, memory) <= times
        yield _row(f"against {levels} levels of {bays} x {bays}", part, measured, f"x {times:.1f}", met)
    whole = built(20, 10)
    yield _row("20 levels of 10 x 10 bays, default formats", whole, "", "2000 MB", whole.memory < 2000)


def _mean(ratios: Sequence[float]) -> str:
    return f"{fmean(ratios):.3f} ({len(ratios)})" if ratios else ""


def economy() -> Iterator[Row]:
    # Imported last, since the memory of this process would count in the peak of each that it starts.
    from economy import economy_of

    found = {path.stem: economy_of(path) for path in sorted(SAMPLES.glob("*.toml"))}
    for name, one in found.items():
        yield (
            name,
            _mean(one.beams),
            _mean(one.slabs),
            f"{one.mass:.0f}",
            f"{one.marks}",
            f"{one.sizes}",
            f"{one.waste:.1%}",
        )
    kinds = [one.beams for one in found.values()], [one.slabs for one in found.values()]
    yield "mean of all sections", *(_mean([ratio for own in kind for ratio in own]) for kind in kinds), "", "", "", ""
    yield "mean of the samples", *(_mean([fmean(own) for own in kind if own]) for kind in kinds), "", "", "", ""


TIMED: dict[str, Callable[[Runner, int], Iterator[Row]]] = {
    part.__name__: part for part in (samples, start, beams, tower)
}


def _table(heading: Row, rows: Iterator[Row]) -> None:
    click.echo(f"\n| {' | '.join(heading)} |\n{'|---' * len(heading)}|")
    for row in rows:
        click.echo(f"| {' | '.join(row)} |")


@click.command()
@click.argument("parts", nargs=-1, type=click.Choice([*TIMED, "economy"]))
@click.option("--runs", default=5, type=click.IntRange(1), show_default=True, help="For each median of a building.")
def main(parts: Sequence[str], runs: int) -> None:
    """Measure the parts named, or all of them."""
    parts = parts or [*TIMED, "economy"]
    click.echo(f"Python {platform.python_version()}, {platform.system()}, {os.cpu_count()} cores")
    if timed := [part for name, part in TIMED.items() if name in parts]:
        if not hasattr(os, "wait4"):
            raise click.UsageError("timing needs Linux or macOS; the part `economy` runs anywhere")
        with tempfile.TemporaryDirectory() as folder:
            runner = Runner(Path(folder))
            # Unmeasured, to compile what the others import.
            runner.once(_build(runner, SAMPLES / "house.toml"))
            _table(_SPEED, (row for part in timed for row in part(runner, runs)))
        click.echo(f"\nLoad over the last five minutes: {os.getloadavg()[1]:.1f}, of which 1 is this benchmark.")
    if "economy" in parts:
        _table(_ECONOMY, economy())


if __name__ == "__main__":
    main()
