"""Speed and economy against their targets, as Markdown tables: python benchmarks/run.py"""

from __future__ import annotations

import os
import platform
import tempfile
from collections.abc import Callable, Generator, Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path
from statistics import fmean, median

import click
import projects
from processes import ROOT, Command, Runner, Usage, medians
from watching import watched

Row = Sequence[str]
SAMPLES = ROOT / "samples"
_SPEED = ("job", "time, s", "CPU, s", "peak, MB", "measured", "target", "met")
_ECONOMY = ("sample", "beams", "slabs", "steel, kg", "marks", "sizes", "waste")
_RESAVE = "import sys, ezdxf; ezdxf.readfile(sys.argv[1]).saveas(sys.argv[2])"
_HEAVY = {"ezdxf", "numpy", "pydantic", "reportlab", "rich", "scipy", "shapely"}
_HELP_IS_LIGHT = (
    "import sys; from rcdraft.cli import main; main(['--help'], standalone_mode=False);"
    f"heavy = {_HEAVY!r} & set(sys.modules); sys.exit(f'--help imports {{heavy}}' if heavy else 0)"
)
_DRAWINGS = ("--format", "dxf,svg")


@dataclass(frozen=True)
class Bench:
    """`other` runs the checkout that this one is measured beside, if there is one."""

    own: Runner
    other: Runner | None
    runs: int

    def written(self, name: str, text: str) -> Path:
        (path := self.own.folder / f"{name}.toml").write_text(text, encoding="utf-8")
        return path

    def compared(self, job: str, project: Path, share: float, runs: int) -> Generator[Row, None, Usage]:
        """With the default formats. Its target is that share of the other checkout's time."""
        runners = filter(None, (self.own, self.other))
        used, *others = medians([_build(runner, project) for runner in runners], runs)
        for other in others:
            yield _row(f"{job}, the other checkout", other)
            measured = f"{used.wall / other.wall:.2f} of that; CPU {used.cpu / other.cpu:.2f}"
            yield _row(job, used, measured, f"{share:g}", used.wall <= share * other.wall)
        if not others:
            yield _row(job, used)
        return used


def _row(job: str, used: Usage | float, measured: str = "", target: str = "", met: bool | None = None) -> Row:
    """Of a whole process, or of a time alone."""
    verdict = "" if met is None else "yes" if met else "no"
    if not isinstance(used, Usage):
        return job, f"{used:.2f}", "", "", measured, target, verdict
    return job, f"{used.wall:.2f}", f"{used.cpu:.2f}", f"{used.memory:.0f}", measured, target, verdict


def _build(runner: Runner, project: Path, *options: str) -> tuple[Runner, Command]:
    return runner, ("-m", "rcdraft", "build", project, "-o", runner.folder / project.stem, *options)


def _floor(runner: Runner, project: Path) -> tuple[Runner, Command]:
    """F. It follows a build of the same project, whose DXF it reads."""
    dxf = runner.folder / project.stem / f"{project.stem}.dxf"
    return runner, ("-c", _RESAVE, dxf, runner.folder / "saved-again.dxf")


def samples(bench: Bench) -> Iterator[Row]:
    beam = SAMPLES / "hall-beam.toml"
    drawn, floor = medians([_build(bench.own, beam, *_DRAWINGS), _floor(bench.own, beam)], 3 * bench.runs)
    yield _row("hall beam, F", floor)
    yield _row("hall beam, dxf and svg", drawn, f"{(f := drawn.wall / floor.wall):.2f} F", "1.5 F", f <= 1.5)
    yield from bench.compared("hall beam", beam, 1.0, 3 * bench.runs)
    yield from bench.compared("commercial building", SAMPLES / "commercial.toml", 0.6, bench.runs)


def start(bench: Bench) -> Iterator[Row]:
    bench.own.once(("-c", _HELP_IS_LIGHT))
    commands = ("-m", "rcdraft", "--help"), ("-c", "import ezdxf")
    helped, imported = medians([(bench.own, command) for command in commands], 3 * bench.runs)
    yield _row("import ezdxf", imported)
    yield _row("rcdraft --help", helped, f"{(share := helped.wall / imported.wall):.2f} of that", "0.4", share <= 0.4)


def beams(bench: Bench) -> Iterator[Row]:
    files = (bench.written(f"beams-{count}", projects.beams(count)) for count in (20, 200))
    few, many = medians([_build(bench.own, file, *_DRAWINGS) for file in files], max(1, bench.runs - 2))
    yield _row("20 distinct beams", few)
    yield _row("200 distinct beams", many, f"{(times := many.wall / few.wall):.1f} times that", "11", times <= 11)


def watch(bench: Bench) -> Iterator[Row]:
    """Each save gives one beam a load that it has not had before."""
    house = bench.written("city-house", projects.city_house(1.0))
    (cold,) = medians([_build(bench.own, house)], max(1, bench.runs - 2))
    yield _row("city house", cold)
    shown = watched(bench.own, house, [projects.city_house(1.5 + 0.5 * save) for save in range(bench.runs)])
    plans, sheets = map(median, zip(*shown, strict=True))
    yield _row("watch, from a save to the framing plans", plans, f"{plans / cold.wall:.2f} of that")
    yield _row("watch, to the sheets", sheets, f"{sheets / cold.wall:.2f} of that", "0.4", sheets <= 0.4 * cold.wall)


def block(bench: Bench) -> Iterator[Row]:
    project = bench.written("block", projects.tower(10, (5, 4)))
    yield from bench.compared("10 levels of 5 x 4 bays", project, 0.4, max(1, bench.runs - 2))


def tower(bench: Bench) -> Iterator[Row]:
    """Once each."""
    high, low = (bench.written(f"tower-{levels}", projects.tower(levels, (10, 10))) for levels in (20, 10))
    whole = yield from bench.compared("20 levels of 10 x 10 bays", high, 0.3, 1)
    yield _row("the same, in memory", whole, f"{whole.memory:.0f} MB", "1200 MB", whole.memory < 1200)
    (half,) = medians([_build(bench.own, low)], 1)
    times = whole.wall / half.wall
    yield _row("10 levels of 10 x 10 bays", half, f"20 take {times:.1f} times that", "2.3", times <= 2.3)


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


TIMED: dict[str, Callable[[Bench], Iterator[Row]]] = {
    part.__name__: part for part in (samples, start, beams, watch, block, tower)
}


def _table(heading: Row, rows: Iterator[Row]) -> None:
    click.echo(f"\n| {' | '.join(heading)} |\n{'|---' * len(heading)}|")
    for row in rows:
        click.echo(f"| {' | '.join(row)} |")


@click.command()
@click.argument("parts", nargs=-1, type=click.Choice([*TIMED, "economy"]))
@click.option("--runs", default=5, type=click.IntRange(1), show_default=True, help="For each median of a building.")
@click.option(
    "--beside",
    type=click.Path(exists=True, file_okay=False, resolve_path=True, path_type=Path),
    help="Another checkout of rcdraft, to be measured in turn with this one.",
)
def main(parts: Sequence[str], runs: int, beside: Path | None) -> None:
    """Measure the parts named, or all of them."""
    if beside and not (beside / "rcdraft").is_dir():
        raise click.BadParameter(f"{beside} has no folder rcdraft", param_hint="--beside")
    parts = parts or [*TIMED, "economy"]
    click.echo(f"Python {platform.python_version()}, {platform.system()}, {os.cpu_count()} cores")
    if timed := [part for name, part in TIMED.items() if name in parts]:
        if not hasattr(os, "wait4"):
            raise click.UsageError("timing needs Linux or macOS; the part `economy` runs anywhere")
        with tempfile.TemporaryDirectory() as folder:
            bench = Bench(Runner(Path(folder)), beside and Runner(Path(folder, "other"), beside), runs)
            # Unmeasured, to compile what the others import.
            medians([_build(runner, SAMPLES / "hall.toml") for runner in (bench.own, bench.other) if runner], 1)
            _table(_SPEED, (row for part in timed for row in part(bench)))
        click.echo(f"\nLoad over the last five minutes: {os.getloadavg()[1]:.1f}, with this benchmark.")
    if "economy" in parts:
        _table(_ECONOMY, economy())


if __name__ == "__main__":
    main()
