"""The steel that stands in a building's joints so far, as the next member to be detailed meets it."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace

import numpy as np

from rcdraft.building.columns import SolvedColumns
from rcdraft.building.load_path.takedown import PlacedBeam
from rcdraft.cage.bends import Point
from rcdraft.cage.model import SIDE_ROLES, Array, BarSet, Cage
from rcdraft.cage.placed_steel import PlacedSteel
from rcdraft.members.column.checks.details import hoop_levels
from rcdraft.members.column.problem import BeamSteel
from rcdraft.members.column.solve.stack import SolvedStack
from rcdraft.members.flexural.problem.beam import Beam
from rcdraft.members.flexural.problem.joints import Core, OtherSteel
from rcdraft.members.vertical.steel import uprights
from rcdraft.structure.floor import BeamRun, Floor
from rcdraft.structure.grid import AXES, Node

_TWO_LAYERS, _HOOKS = 80.0, 200.0  # the depth, and the length, that they take up
_DOWELS_FOOT = 450.0
_STOREYS_OF_A_BAR = 3  # one may run through short storeys above its own


def _distinct(rows: Iterable[Array]) -> tuple[Array, Array]:
    found = np.unique(np.concatenate(list(rows)).round(3), axis=0)
    return found[:, :6].reshape(-1, 2, 3), found[:, 6]


def steel_in_the_way(
    rows: Iterable[Array], low: Point, high: Point, cores: Mapping[str, tuple[Core, ...]]
) -> OtherSteel:
    """From the pieces that enter the box inside a beam's cover."""
    between_layers = low[2] + _TWO_LAYERS, high[2] - _TWO_LAYERS
    hook_zones = (low[0], low[0] + _HOOKS), (high[0] - _HOOKS, high[0])
    return OtherSteel(*_distinct(rows), between_layers, hook_zones, cores)


def _column_bars(solved: SolvedStack, level: int) -> list[BarSet]:
    """The shafts in a joint, through its whole depth. Their hooks are left out, since those give way to the beams."""
    storeys, storey = solved.stack.storeys, solved.stack.storeys[level]
    cages = list(zip(solved.cages, storeys, strict=True))[max(0, level - _STOREYS_OF_A_BAR) : level + 2]
    cages += [(solved.footing.cage, storeys[0])] if solved.footing else []
    sets = [
        bars.placed(owner.seen_from(storey)) for cage, owner in cages for bars in cage.with_role("vertical", "dowel")
    ]
    inside = (bar for bar in uprights(sets) if bar.bottom < storey.top - 1 and bar.top > storey.soffit)
    places = [(bar.size, bar.at(storey.top)) for bar in inside]
    return [BarSet("vertical", size, ((*at, storey.soffit), (*at, storey.top))) for size, at in places]


def _hoops_from_above(solved: SolvedStack, level: int) -> Iterator[BarSet]:
    """The next storey's lowest set, where that lies in the joint."""
    storey = solved.stack.storeys[level]
    for cage, upper in zip(solved.cages[level + 1 : level + 2], solved.stack.storeys[level + 1 :], strict=False):
        for ties in (one for one in cage.with_role("tie") if one.path[0][2] < storey.top):
            yield replace(ties, offsets=ties.offsets[:1]).placed(upper.seen_from(storey))


def _cores(solved: SolvedStack, level: int, bars: Sequence[BarSet], ties: Sequence[BarSet]) -> Iterator[Core]:
    """For beams along x and along y, with the ties' levels measured from the floor."""
    layout, stack = solved.layouts[level], solved.stack
    levels = tuple(round(z - stack.storeys[level].level, 3) for z in hoop_levels(ties))
    for axis in AXES:
        half_opening = max(abs(one.path[0][1 - axis]) for one in bars)
        half_opening -= max(one.size.radius for one in bars if abs(one.path[0][1 - axis]) > half_opening - 1e-6)
        # Only the hoop's own legs are sure to enclose a hook.
        yield Core(round(half_opening, 3), stack.cover + layout.tie.diameter, levels, 2 * layout.tie.area)


def _in_joints(beam: Beam, cage: Cage) -> list[BarSet]:
    """The bars that another member could meet."""
    joints = [crossing.faces for crossing in beam.problem.crossings]
    joints += [(one.faces[0] - _DOWELS_FOOT, one.faces[1] + _DOWELS_FOOT) for one in beam.problem.standing]
    found = list(cage.with_role("bottom", "top", "bent", *SIDE_ROLES))
    for bars in cage.with_role("stirrup", "spacer"):
        if near := tuple(o for o in bars.offsets if any(low < bars.path[0][0] + o[0] < high for low, high in joints)):
            found.append(replace(bars, offsets=near))
    return found


class Joints:
    """Columns' bars and ties come first, then the beams one by one, and last the columns' hooks."""

    def __init__(self, floors: Sequence[Floor]) -> None:
        self.floors = floors
        self._all, self._beams = ([PlacedSteel() for _ in floors] for _ in range(2))
        self._seats: dict[BeamRun, float] = {}  # from the floor, to the top of the lowest bars
        self._cores: dict[tuple[int, Node], tuple[Core, ...]] = {}

    def add_column(self, kind: SolvedColumns, level: int) -> None:
        """Here and for `for_columns`, `level` counts the column's own storeys."""
        if not kind.solved.layouts:
            return
        bars = _column_bars(kind.solved, level)
        ties = [one for one in kind.solved.cages[level].with_role("tie") if one.rules[0] == "joint"]
        cores = tuple(_cores(kind.solved, level, bars, ties))
        ties += _hoops_from_above(kind.solved, level)
        for placed in kind.placed:
            self._all[placed.levels[level]].add([one.placed(placed.placement(level)) for one in (*bars, *ties)])
            self._cores[placed.levels[level], placed.node] = cores

    def add_wall(self, level: int, bars: Sequence[BarSet]) -> None:
        """Those of its bars that cannot move aside for a beam's."""
        self._all[level].add(bars)

    def add_beams(self, placed: Sequence[PlacedBeam], cage: Cage) -> None:
        sets = _in_joints(placed[0].beam, cage)
        levels = [(float(bars.line[:, 2].min()), bars.size.radius) for bars in cage.with_role("bottom")]
        soffit = min((z - radius for z, radius in levels), default=0.0)
        seat = max((z + radius for z, radius in levels if z - radius < soffit + 1), default=0.0)
        for one in placed:
            self._seats[one.run] = seat - one.beam.h
            moved = [bars.placed(one.placement) for bars in sets]
            self._beams[one.run.level].add(moved)
            self._all[one.run.level].add(moved)

    def for_beams(self, placed: Sequence[PlacedBeam]) -> OtherSteel:
        """What any of the beams of one type meets, in its own frame."""
        beam, cores = placed[0].beam, dict[str, set[Core]]()
        inset, seats = beam.problem.cover - 1, dict[str, float]()
        low = beam.line.end(0) + inset, inset - beam.b / 2, inset
        high = beam.line.end(1) - inset, beam.b / 2 - inset, beam.h - inset
        for one in placed:
            for node, support in zip(
                sorted(self.floors[one.run.level].rests[one.run]), beam.line.supports, strict=True
            ):
                carrier = self.floors[one.run.level].rests[one.run][node]
                if isinstance(carrier, BeamRun) and carrier in self._seats and (support.depth or 0) >= beam.h - 1e-6:
                    seats[support.name] = max(seats.get(support.name, 0.0), self._seats[carrier] + beam.h)
                if both := self._cores.get((one.run.level, node)):
                    core, aside = both[one.run.axis], support.below.aside if support.below else 0.0
                    core = replace(core, half_opening=round(core.half_opening - aside, 3))
                    cores.setdefault(support.name, set()).add(replace(core, ties=tuple(z + beam.h for z in core.ties)))
        rows = (self._all[one.run.level].within(one.placement, low, high) for one in placed)
        steel = steel_in_the_way(rows, low, high, {name: tuple(sorted(found)) for name, found in cores.items()})
        among_hoops = beam.problem.has_ductile_joints or beam.problem.seismic == "gravity"
        return replace(steel, seats=seats, hooks_give_way=among_hoops)

    def for_columns(self, kind: SolvedColumns, level: int) -> BeamSteel:
        """The beams' bars inside any of the columns of one type, in its own frame."""
        storey, (x, y) = kind.solved.stack.storeys[level], kind.solved.profiles[level].sides
        low, high = (-x / 2, -y / 2, storey.soffit), (x / 2, y / 2, storey.top)
        beams = self._beams[kind.placed[0].levels[level]]
        return BeamSteel(*_distinct(beams.within(placed.placement(level), low, high) for placed in kind.placed))

    def under_columns(self, kind: SolvedColumns) -> BeamSteel | None:
        """The bars of the beams that the columns of one type stand on, if they do."""
        storey = kind.solved.stack.storeys[0]
        if not storey.seat:
            return None
        (x0, x1), (y0, y1), (z0, z1) = map(storey.seat.solid(storey.floor).extent, range(3))
        beams = self._beams[kind.placed[0].first - 1]
        return BeamSteel(*_distinct(beams.within(one.placement(), (x0, y0, z0), (x1, y1, z1)) for one in kind.placed))
