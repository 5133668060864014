"""A wall's cages, from its foundation up, among the bars of what it stands on and carries."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import shapely

from rcdraft.aci318 import placing
from rcdraft.aci318.code import Materials
from rcdraft.cage.joining import trimmed
from rcdraft.cage.model import BarSet, Cage, Solid, box
from rcdraft.members.wall.design.bars import WallDesign
from rcdraft.members.wall.detailing.level_bars import LevelBars
from rcdraft.members.wall.detailing.room import Pieces
from rcdraft.members.wall.detailing.verticals import Seat, Verticals
from rcdraft.members.wall.problem.plan import Leg
from rcdraft.members.wall.problem.wall import Wall
from rcdraft.units import round_up

_LEDGE = 700.0  # of a foundation that is not in the project
_STOREY_SHOWN = 3000.0
_REACH = 900.0  # beyond a wall's faces: its starters' feet, and its U-bars in columns
_BOTTOM_BARS = 50.0  # two layers


@dataclass(frozen=True, eq=False)
class Surroundings:
    """The concrete of any `foundation`, and the bars of other members. Those of `slabs` may be moved on site."""

    foundation: Sequence[Solid] = ()
    fixed: Sequence[BarSet] = ()
    slabs: Sequence[BarSet] = ()


def least_foundation(wall: Wall, design: WallDesign, m: Materials) -> float:
    """The thickness in which the starters are anchored, where the foundation's materials are `m`."""
    layout = design.storeys[0].layout
    closest = min(
        2 * layout.setting.arm(leg) / (1 + (2 * layout.setting.arm(leg) > layout.setting.hx))
        for leg in layout.plan.legs
    )
    ends = wall.embedment(layout.end, min(0.75 * layout.setting.pitch, closest), m) + layout.end.diameter
    deepest = max(ends, wall.embedment(layout.web.size, 0.0, m))
    return round_up(deepest + placing.ground_cover(m.code) + _BOTTOM_BARS, m.code.length(2, 50))


def _block(leg: Leg, z: tuple[float, float], own: bool) -> Solid:
    x0, y0, x1, y1 = leg.shape().bounds
    return box((x0, x1), (y0, y1), z, own=own)


def _solids(wall: Wall, index: int, foundation: Sequence[Solid]) -> Iterator[Solid]:
    storey = wall.storeys[index]
    for cage in trimmed([Cage((_block(leg, (storey.foot, storey.top), True),)) for leg in storey.plan.legs]):
        yield from cage.solids
    for other in (*wall.above(index), *([] if storey.below is None else [storey.below])):
        one = wall.storeys[other]
        yield from (_block(leg, (one.foot, one.top), False) for leg in one.plan.legs)
    if wall.goes_on:
        yield from (_block(leg, (storey.top, storey.top + _STOREY_SHOWN), False) for leg in storey.plan.legs)
    for plan in dict.fromkeys(column for leg in storey.plan.legs for column in leg.columns if column):
        yield box(*plan, (storey.foot - _LEDGE, storey.top + _LEDGE * bool(wall.above(index))), own=False)
    yield from (Solid(one.outline, one.z, own=False) for one in foundation if storey.below is None)


def _assumed_foundation(wall: Wall, design: WallDesign) -> list[Solid]:
    x, y = ((low - _LEDGE, high + _LEDGE) for low, high in map(wall.base.plan.extent, (0, 1)))
    return [box(x, y, (wall.base.foot - least_foundation(wall, design, wall.base.materials), wall.base.foot))]


def _seat(wall: Wall, foundation: Sequence[Solid], fixed: Pieces) -> Seat:
    """Starters stand on the level bars in the lower half of the foundation."""
    bottom, foot = max(one.z[0] for one in foundation), wall.base.foot
    is_level = abs(fixed.ends[:, 0, 2] - fixed.ends[:, 1, 2]) < 1
    level = fixed.only(is_level & (fixed.high[:, 2] < (bottom + foot) / 2))
    under = level.near(wall.base.plan.shape, (0, 1), 300.0)
    unknown = bottom + placing.ground_cover(wall.base.materials.code) + _BOTTOM_BARS
    mesh = float(under.high[:, 2].max()) if len(under.radii) else unknown
    return Seat(shapely.union_all([shapely.Polygon(one.outline) for one in foundation]), bottom, mesh)


def detail_wall(wall: Wall, design: WallDesign, around: Surroundings) -> list[Cage]:
    """Each has the concrete round its storey too."""
    foundation, cages = around.foundation or _assumed_foundation(wall, design), list[Cage]()
    (x0, x1), (y0, y1) = map(wall.base.plan.extent, (0, 1))
    low, high = (x0 - _REACH, y0 - _REACH), (x1 + _REACH, y1 + _REACH)
    fixed, slabs = (Pieces.of(sets).within((*low, -1e9), (*high, 1e9)) for sets in (around.fixed, around.slabs))
    seat = _seat(wall, foundation, fixed)
    for index, storey in enumerate(wall.storeys):
        reach = (*low, storey.foot - 2 * _REACH), (*high, storey.top + 2 * _REACH)
        near, loose, below = (
            fixed.within(*reach),
            slabs.within(*reach),
            () if storey.below is None else cages[storey.below].bars,
        )
        uprights = Verticals(wall, design, index, seat, near + Pieces.of(below), loose).sets()
        from_below = [bars for bars in below if bars.role in ("vertical", "starter")]
        lying = Pieces.of([bars for bars in below if bars.role in ("horizontal", "tie")]).within(
            (*low, storey.foot - 50), reach[1]
        )
        level = LevelBars(wall, index, design.storeys[index], [*uprights, *from_below], near + lying).sets(loose)
        cages.append(Cage(tuple(_solids(wall, index, foundation)), (*uprights, *level)))
    return cages
