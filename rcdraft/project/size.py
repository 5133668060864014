"""How large a project is, from its input alone. The counts are low rather than high, so that none refuses wrongly."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from itertools import pairwise

from rcdraft.project.limits import check_bars, check_members
from rcdraft.project.model.building import GridTable, place
from rcdraft.project.model.file import ProjectFile
from rcdraft.project.model.members import BeamTable, MemberTable

_WIDEST_STIRRUPS = 600.0  # the code's limit
_SPARSE_STIRRUPS = 350.0  # the mean of a beam of ordinary depth is 200 to 300
_SPARSE_TIES = 400.0
_WIDEST_SLAB_BARS = 450.0
_LONGEST_USUAL_STOCK = 18_300.0
_FEWEST_BARS = 4  # along a beam or a column


def _bays(lines: Mapping[str, float], ends: Sequence[str]) -> list[float]:
    main, named = {at for name, at in lines.items() if "." not in name}, {lines[name] for name in ends}
    taken = named | {at for at in main if not named or min(named) < at < max(named)}
    return [high - low for low, high in pairwise(sorted(taken))]


def _stretches(grid: GridTable, texts: Sequence[str]) -> Iterator[tuple[Sequence[float], Sequence[float], bool, bool]]:
    """The bays that each place covers along x and y, and whether it names lettered and numbered lines."""
    for text in dict.fromkeys(texts):
        # A bad place is reported when the building is framed.
        with suppress(ValueError, KeyError):
            found = place(text)
            x, y = _bays(grid.lines(0), found.numbers), _bays(grid.lines(1), found.letters)
            yield x, y, bool(found.letters), bool(found.numbers)


def _lines(grid: GridTable, texts: Sequence[str]) -> Iterator[tuple[int, Sequence[float]]]:
    """How many grid lines each place follows, and their bays."""
    for x, y, lettered, numbered in _stretches(grid, texts):
        for bays, across, named in ((x, y, lettered), (y, x, numbered)):
            if bays and named:
                yield len(across) + 1, bays


def _bars_in_beam(beam: BeamTable, spans: Sequence[float]) -> float:
    def spacing(span: float) -> float:
        if beam.stirrups:
            return max(given.spacing for given in beam.stirrups)
        return min(_WIDEST_STIRRUPS, beam.depth / 2 if beam.depth else max(_SPARSE_STIRRUPS, span / 20))

    return _FEWEST_BARS + sum(span / spacing(span) for span in spans)


def _placed(file: ProjectFile, grid: GridTable) -> Iterator[tuple[int, float]]:
    """Members and bars, for each place."""

    def levels(names: Sequence[str]) -> int:
        return min(len(set(names)) or len(file.level), len(file.level))

    storey = min((level.height for level in file.level), default=0.0)
    for column in file.column:
        ties = storey / (column.ties.spacing if column.ties else _SPARSE_TIES)
        for x, y, _, _ in _stretches(grid, column.at):
            count = (len(x) + 1) * (len(y) + 1) * levels(column.levels)
            yield count, count * (_FEWEST_BARS + ties)
    supports = 0.0  # their length, on all levels
    for beam in file.beam:
        for lines, bays in _lines(grid, beam.on):
            count = lines * levels(beam.levels)
            supports += count * sum(bays)
            yield count, count * _bars_in_beam(beam, bays)
    for wall in file.wall:
        supports += sum(lines * sum(bays) for lines, bays in _lines(grid, wall.on)) * levels(wall.levels)
    floors = sum(
        levels(slab.levels) * sum(x) * sum(y) for slab in file.slab for x, y, _, _ in _stretches(grid, slab.over)
    )
    if floors:
        covered = min(1.0, floors / (sum(grid.x) * sum(grid.y) * len(file.level)))
        bottom = 2 * floors / (file.materials.stock_length or _LONGEST_USUAL_STOCK)
        # Top bars cross each support.
        yield 0, (bottom + covered * supports) / _WIDEST_SLAB_BARS


def _is_placed(table: MemberTable) -> bool:
    return any(getattr(table, key, ()) for key in ("on", "over", "at", "under"))


def estimate(file: ProjectFile) -> tuple[int, int]:
    """Members and bars."""
    alone = sum(not _is_placed(table) for tables in file.member_tables.values() for table in tables)
    in_beams = sum(_bars_in_beam(beam, beam.spans) for beam in file.beam if beam.spans)
    counts = [(alone, in_beams), *(_placed(file, file.grid) if file.grid else ())]
    return sum(members for members, _ in counts), int(sum(bars for _, bars in counts))


def check_size(file: ProjectFile) -> None:
    """Raises InputError if the project must be past a limit."""
    members, bars = estimate(file)
    check_members(members)
    check_bars(bars)
