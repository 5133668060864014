"""A footing's cage: the mat, and the dowels that stand on it."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence

from rcdraft.aci318 import anchorage
from rcdraft.cage.model import BarSet, Cage, Solid, box
from rcdraft.members.common.hooks import Hook
from rcdraft.members.footing.design import Mat
from rcdraft.members.footing.problem import Footing
from rcdraft.structure.profile import Pair, Profile
from rcdraft.units import round_up

_AT_A_CORNER = 5.0  # a bar is as near to one face as to the other, within this


def concrete(footing: Footing) -> tuple[Solid, ...]:
    (x, y), blinding = (side / 2 for side in footing.size), footing.problem.materials.code.length(3, 75)
    wider = (-x - blinding, x + blinding), (-y - blinding, y + blinding)
    return (
        box((-x, x), (-y, y), (footing.bottom, footing.top)),
        box(*wider, (footing.bottom - blinding, footing.bottom), "blinding", own=False),
    )


def _mat(footing: Footing, axis: int, mat: Mat, other: Mat) -> BarSet:
    p, size, count = footing.problem, mat.bars.size, mat.bars.count
    # The outermost bars keep out of the bends of the layer under them.
    in_bend = other.hooked and other.height < mat.height
    clear = anchorage.bend_diameter(other.bars.size) / 2 + other.bars.size.diameter if in_bend else 0.0
    end, z = footing.size[axis] / 2 - p.cover, footing.bottom + mat.height
    edge = footing.size[1 - axis] / 2 - p.cover - size.radius - clear
    if other.hooked and mat.hooked and not in_bend:
        edge -= other.bars.size.diameter
    path = [(-end, -edge, z), (end, -edge, z)]
    if mat.hooked:
        hook = Hook.standard(p.materials.code, size, 90, 1)
        path = [*hook.points(-end, -1, -edge, z)[::-1], *hook.points(end, 1, -edge, z)]
    pitch = 2 * edge / (count - 1)
    offsets = [(0.0, pitch * i, 0.0) for i in range(count)]
    path, offsets = ([(v, u, w) if axis else (u, v, w) for u, v, w in points] for points in (path, offsets))
    return BarSet("bottom", size, tuple(path), anchorage.bend_diameter(size), tuple(offsets), spacing=pitch)


def _ways(column: Profile, x: float, y: float) -> list[Pair]:
    """For the foot of a dowel, best first: straight out of its face, or out of its corner, so that no two meet."""
    if column.round:
        return [(x / math.hypot(x, y), y / math.hypot(x, y))]
    i, j = math.copysign(1, x), math.copysign(1, y)
    nearer_in_x = (column.sides[1] / 2 - abs(y)) - (column.sides[0] / 2 - abs(x))
    if abs(nearer_in_x) < _AT_A_CORNER:
        return [(i * math.sqrt(0.5), j * math.sqrt(0.5)), (i, 0.0), (0.0, j)]
    return [(i, 0.0), (-i, 0.0)] if nearer_in_x > 0 else [(0.0, j), (0.0, -j)]


def _dowels(footing: Footing, straight: Sequence[BarSet], mat_top: float, may_grow: bool) -> Iterator[BarSet]:
    """A foot turns another way only where the footing is too narrow for it. One that `may_grow` is a whole length."""
    room = [side / 2 - footing.problem.cover for side in footing.size]
    for bars in straight:
        foot = anchorage.hook_height(footing.problem.materials.code, bars.size, 90) - bars.size.radius
        for *_, (x, y, top) in bars.copies().tolist():
            if may_grow:
                top = mat_top + round_up(top - mat_top, footing.problem.practice.rounding.bar_length)
            z, tips = mat_top + bars.size.radius, [(x + i * foot, y + j * foot) for i, j in _ways(footing.column, x, y)]
            tip = next(((u, v) for u, v in tips if abs(u) <= room[0] and abs(v) <= room[1]), tips[0])
            yield BarSet("dowel", bars.size, ((*tip, z), (x, y, z), (x, y, top)), anchorage.bend_diameter(bars.size))


def detail_footing(footing: Footing, mats: tuple[Mat, Mat], dowels: Sequence[BarSet], may_grow: bool) -> Cage:
    """`dowels` are straight, and give the places, sizes and tops of the footing's own."""
    mat_top = footing.bottom + max(mat.height + mat.bars.size.radius for mat in mats)
    bars = _mat(footing, 0, *mats), _mat(footing, 1, *mats[::-1]), *_dowels(footing, dowels, mat_top, may_grow)
    return Cage(concrete(footing), bars)
