"""A mat's cage: a mesh in each face, added bars, U-bars round the edge, dowels, and chairs."""

from __future__ import annotations

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import pairwise, product
from typing import NamedTuple

import numpy as np

from rcdraft.aci318 import anchorage, placing
from rcdraft.cage.bends import Point
from rcdraft.cage.contact import all_pieces, deepest_into
from rcdraft.cage.model import Array, BarSet, Cage, Role, box
from rcdraft.members.common.hooks import Hook
from rcdraft.members.footing.detailing.dowels import shafts, with_feet
from rcdraft.members.footing.detailing.footing import blinding_under
from rcdraft.members.mat.actions.plate import MatActions
from rcdraft.members.mat.actions.steel import is_top_cast
from rcdraft.members.mat.design import Zone, bar_sizes, lap_places, longest_piece
from rcdraft.members.mat.problem import LAYERS, Face, Layer, Mat
from rcdraft.rebar import BarSize, Spaced
from rcdraft.structure.profile import Pair
from rcdraft.units import round_down, round_up

ADDED, MESH = "added", "mesh"  # the first rule of a set of bars tells which it is
_NUDGE, _PLAY = 5.0, 2.0
_NEAR = 1200.0  # to a column: bars that its dowels' feet could meet
_MOST_LAP = 0.45  # of the stock length


def lap_length(mat: Mat, size: BarSize, face: Face) -> float:
    m = mat.problem.materials
    return anchorage.rounded_lap(m.units, anchorage.tension_lap(m, size, is_top_cast(mat, face)))


def _laid(
    role: Role, size: BarSize, axis: int, path: Sequence[Pair], places: Sequence[float], spacing: float, rule: str = ""
) -> BarSet:
    """`path` has the distance along the axis, and z."""
    points = tuple((places[0], u, z) if axis else (u, places[0], z) for u, z in path)
    offsets = tuple((at - places[0], 0.0, 0.0) if axis else (0.0, at - places[0], 0.0) for at in places)
    return BarSet(role, size, points, anchorage.bend_diameter(size), offsets, rules=(rule, ""), spacing=spacing)


def _nearest_free(wanted: float, room: Pair, takes: Pair, blocked: Array) -> float | None:
    """A place in `room` at which bars that take up so much to each side of it miss the `blocked` stretches."""
    steps = math.floor(max(wanted - room[0], room[1] - wanted) / _NUDGE)
    places = wanted + _NUDGE * np.array(sorted(range(-steps, steps + 1), key=abs))
    places = places[(places >= room[0] - 1e-6) & (places <= room[1] + 1e-6), None]
    free = places[((places + takes[1] <= blocked[:, 0]) | (places - takes[0] >= blocked[:, 1])).all(axis=1)]
    return float(free[0, 0]) if len(free) else None


class Upright(NamedTuple):
    """A column's dowels, straight and in their places. Those that `may_grow` are cut to a whole length."""

    bars: Sequence[BarSet]
    may_grow: bool


@dataclass(frozen=True, eq=False)
class Detailer:
    """Bars along x are the lower ones in both faces, so that the U-bars of both ways are alike."""

    actions: MatActions
    dowels: Sequence[Upright]
    mesh: Spaced
    zones: Sequence[Zone] = ()

    @property
    def mat(self) -> Mat:
        return self.actions.mat

    @cached_property
    def _thickness(self) -> Mapping[Layer, float]:
        sizes = {layer: [self.mesh.size, *(z.size for z in self.zones if z.layer == layer)] for layer in LAYERS}
        return {layer: max(own).diameter for layer, own in sizes.items()}

    def _z(self, layer: Layer, size: BarSize) -> float:
        mat, (face, axis) = self.mat, layer
        if face == "bottom":
            return mat.bottom + mat.problem.cover + axis * self._thickness[face, 0] + size.radius
        return mat.top - mat.problem.cover - (1 - axis) * self._thickness[face, 1] - size.radius

    @cached_property
    def _shafts(self) -> Array:
        """The x, y and radius of every dowel."""
        sets = [*(bars for one in self.dowels for bars in one.bars), *self.mat.problem.starters]
        return np.array([(*line[0, :2], bars.size.radius) for bars in sets for line in bars.copies()]).reshape(-1, 3)

    def _blocked(self, axis: int, along: Pair = (-math.inf, math.inf)) -> Array:
        shafts = self._shafts[(self._shafts[:, axis] > along[0] - 50) & (self._shafts[:, axis] < along[1] + 50)]
        return np.asarray(shafts[:, 1 - axis, None] + (shafts[:, 2:] + _PLAY) * (-1, 1))

    @cached_property
    def _leg(self) -> float:
        return lap_length(self.mat, self.mesh.size, "top") + anchorage.bend_diameter(self.mesh.size) / 2

    def _lanes(self, axis: int) -> int:
        """Lapped bars lie side by side. In a narrow mat the U-bars of both edges meet, and each needs a place."""
        return 3 if 2 * self._leg + 50 > self.mat.size[axis] - 2 * self.mat.problem.cover else 2

    @cached_property
    def _tracks(self) -> list[list[float]]:
        """Across each axis, the places of the mesh's first lane: evenly spaced, and then moved aside from dowels."""
        p, db, found = self.mat.problem, self.mesh.size.diameter, []
        for axis in (0, 1):
            hooked = (
                z.size for z in self.zones if z.layer[1] != axis and set(z.along) & {*self.mat.bar_ends(1 - axis)}
            )
            bend = max([self.mesh.size, *hooked])
            inset, wide = anchorage.bend_diameter(bend) / 2 + bend.diameter + db, db * (self._lanes(axis) - 1)
            low, high = self.mat.bar_ends(1 - axis)[0] + inset, self.mat.bar_ends(1 - axis)[1] - inset - wide
            count = math.ceil(self.mat.size[1 - axis] / self.mesh.spacing - 1e-6)
            count = max(2, count, math.ceil((high - low) / self.mesh.spacing) + 1)
            apart, blocked = wide + db + placing.clear_spacing(p.materials, self.mesh.size), self._blocked(axis)
            places: list[float] = []
            for wanted in np.linspace(low, high, count).tolist():
                first = max(low, wanted - self.mesh.spacing, *(at + apart for at in places[-1:]))
                room = first, min(high - apart * (count - 1 - len(places)), wanted + self.mesh.spacing)
                free = _nearest_free(wanted, room, (db / 2, wide + db / 2), blocked)
                places.append(wanted if free is None else free)
            found.append(places)
        return found

    def _count(self, ends: Pair, size: BarSize, face: Face) -> int:
        """Of the pieces that a bar is made of."""
        longest = longest_piece(self.mat)
        lap = min(lap_length(self.mat, size, face), _MOST_LAP * longest)
        return max(1, math.ceil((ends[1] - ends[0] - lap) / (longest - lap) - 1e-9))

    def _lapped(self, layer: Layer, ends: Pair, size: BarSize, count: int) -> list[Pair]:
        lap, along = lap_length(self.mat, size, layer[0]), self.actions.bed.lines[layer[1]]
        laps = lap_places(
            self.mat,
            ends,
            lap,
            count,
            self._leg + 2 * size.diameter + 50,
            along,
            self.actions.moments[layer].max(axis=1),
        )
        return list(zip([ends[0], *laps], [*(at + lap for at in laps), ends[1]], strict=True))

    def _mesh(self, axis: int) -> Iterator[BarSet]:
        size, spacing, ends = self.mesh.size, self.mesh.spacing, self.mat.bar_ends(axis)
        count, is_narrow = self._count(ends, size, "top"), self._lanes(axis) == 3

        def lane(number: int) -> list[float]:
            return [at + number * size.diameter for at in self._tracks[axis]]

        low, high = (self._z(layer, size) for layer in LAYERS if layer[1] == axis)
        for layer, z in zip(LAYERS[axis::2], (low, high), strict=True):
            for index, (a, b) in enumerate(self._lapped(layer, ends, size, count)):
                yield _laid(layer[0], size, axis, ((a, z), (b, z)), lane(1 - index % 2), spacing, MESH)
        leg = round_up(self._leg, self.mat.problem.materials.code.length(1, 50))
        leg = min(leg, round_down(ends[1] - ends[0], self.mat.problem.practice.rounding.bar_length))
        for end, way, number in ((ends[0], 1, 0), (ends[1], -1, 2 if is_narrow else 1 - count % 2)):
            back, tip = end + way * size.radius, end + way * leg
            yield _laid("edge", size, axis, ((tip, low), (back, low), (back, high), (tip, high)), lane(number), spacing)

    def _added(self, zone: Zone, hooked_below: list[tuple[int, Pair, Pair]]) -> Iterator[BarSet]:
        """`hooked_below` has the axis, the ends and the width of each hooked bar so far."""
        mat, size, (face, axis), db = self.mat, zone.size, zone.layer, self.mesh.size.diameter
        hooks = [end == edge for end, edge in zip(zone.along, mat.bar_ends(axis), strict=True)]
        hook = Hook.standard(mat.problem.materials.code, size, 180, 1 if face == "bottom" else -1)
        longer = zone.along[0] - hooks[0] * hook.added_length, zone.along[1] + hooks[1] * hook.added_length
        count, z = self._count(longer, size, face), self._z(zone.layer, size)
        takes = size.radius, size.radius + size.diameter * (count > 1)
        reach = {
            (True, False): (-math.inf, zone.along[0] + hook.width),
            (False, True): (zone.along[1] - hook.width, math.inf),
        }
        near = zone.along if face == "top" else reach.get((hooks[0], hooks[1]), zone.along)
        blocked = self._blocked(axis, near) if face == "top" or any(hooks) else np.zeros((0, 2))
        met = [width for way, ends, width in hooked_below if way == axis and any(hooks) and set(ends) & set(zone.along)]
        blocked = np.concatenate([blocked, np.reshape(met, (-1, 2))])
        clear, places = placing.clear_spacing(mat.problem.materials, max(size, self.mesh.size)), []
        for a, b in pairwise(self._tracks[axis]):
            room = a + db * (self._lanes(axis) - 0.5) + clear + takes[0], b - db / 2 - clear - takes[1]
            is_in = zone.across[0] - self.mesh.spacing / 2 <= sum(room) / 2 <= zone.across[1] + self.mesh.spacing / 2
            if is_in and room[0] <= room[1] and (at := _nearest_free(sum(room) / 2, room, takes, blocked)) is not None:
                places.append(at)
        hooked_below += [(axis, zone.along, (at - takes[0], at + takes[1])) for at in places if any(hooks)]
        for index, (a, b) in enumerate(self._lapped(zone.layer, longer, size, count) if places else ()):
            start = hook.points(zone.along[0], -1, 0, z)[::-1] if hooks[0] and not index else [(a, 0, z)]
            end = hook.points(zone.along[1], 1, 0, z) if hooks[1] and index == count - 1 else [(b, 0, z)]
            lane = [at + index % 2 * size.diameter for at in places]
            yield _laid(face, size, axis, [(u, w) for u, _, w in (*start, *end)], lane, self.mesh.spacing, ADDED)

    @cached_property
    def layers(self) -> tuple[BarSet, ...]:
        """The mesh, the added bars and the U-bars."""
        hooked: list[tuple[int, Pair, Pair]] = []
        sets = [*self._mesh(0), *self._mesh(1), *(bars for zone in self.zones for bars in self._added(zone, hooked))]
        return tuple(
            sorted(sets, key=lambda bars: (("bottom", "top", "edge").index(bars.role), bars.rules[0] == ADDED))
        )

    @property
    def _between(self) -> Pair:
        """The top of the bottom mesh, and the underside of the top one."""
        thick, mat = self._thickness, self.mat
        low = mat.bottom + mat.problem.cover + thick["bottom", 0] + thick["bottom", 1]
        return low, mat.top - mat.problem.cover - thick["top", 0] - thick["top", 1]

    def _dowels(self) -> list[BarSet]:
        p, found = self.mat.problem, list[BarSet]()
        x, y = ((low + p.cover + _NUDGE, high - p.cover - _NUDGE) for low, high in self.mat.plan)
        for column, own in zip(self.mat.footing.columns, self.dowels, strict=True):
            near = _near(
                [*(bars for bars in self.layers if bars.bends), *found], column.at, max(column.profile.sides) / 2
            )
            upright = shafts(own.bars, self._between[0], p.practice.rounding.bar_length if own.may_grow else None)
            found += with_feet(p.materials.code, column, upright, (x, y), near)
        return found

    def _chairs(self, others: Sequence[BarSet]) -> Iterator[BarSet]:
        """Each stands across the bottom mesh's upper bars, and holds up the top mesh's lower ones."""
        mat, length, (low, high) = self.mat, self.mat.problem.materials.code.length, self._between
        stiff = [size for size in bar_sizes(mat) if size.diameter >= (15 if high - low > 450 else 11)]
        fitting = (s for s in (*stiff[:1], *mat.problem.practice.sizes[::-1]) if s <= max(stiff[:1] or [s]))
        size = next((s for s in fitting if 8 * s.diameter <= high - low), min(mat.problem.practice.sizes))
        back, foot = (round_up(share * self.mesh.spacing, length(2, 50)) - size.diameter for share in (2, 1.5))
        low, high, foot, apart = low + size.radius, high - size.radius, foot + size.radius, length(36, 1000)
        path = (-foot, -back / 2, low), (0, -back / 2, low), (0, -back / 2, high)
        path += tuple((-x, -y, z) for x, y, z in path[::-1])  # type: ignore[assignment]
        chair, inset = BarSet("spacer", size, path, anchorage.bend_diameter(size), spacing=apart), length(28, 700)
        rows = [_spaced_out(a + inset, b - inset, apart) for a, b in mat.plan]
        pieces, radii = all_pieces(others)
        shifts = [
            (0.0, 0.0),
            *((way * far, 0.0)[::turn] for far in (apart / 4, apart / 2) for turn in (1, -1) for way in (1, -1)),
        ]
        places: list[Point] = []
        for x, y in product(*(row.tolist() for row in rows)):
            for dx, dy in shifts:
                one = replace(chair, offsets=((x + dx, y + dy, 0.0),))
                is_apart = all(abs(x + dx - u) > 2 * foot + 25 or abs(y + dy - v) > back + 25 for u, v, _ in places)
                is_in = all(_is_covered(mat, (x + dx + u, y + dy + v, z), size) for u, v, z in path)
                if is_apart and is_in and not deepest_into([one], pieces, radii)[0]:
                    places += one.offsets
                    break
        if places:
            first = np.array(places[0])
            moved = tuple((float(x), float(y), float(z)) for x, y, z in first + path)
            yield replace(
                chair, path=moved, offsets=tuple((x - places[0][0], y - places[0][1], 0.0) for x, y, _ in places)
            )

    def cage(self) -> Cage:
        mat, dowels = self.mat, self._dowels()
        hooked = [bars for bars in self.layers if bars.bends and bars.role != "edge"]
        solids = box(*mat.plan, (mat.bottom, mat.top)), blinding_under(mat.footing)
        return Cage(solids, (*self.layers, *dowels, *self._chairs([*hooked, *dowels, *mat.problem.starters])))


def _spaced_out(first: float, last: float, most: float) -> Array:
    if last - first < most / 2:
        return np.array([(first + last) / 2])
    return np.linspace(first, last, math.ceil((last - first) / most) + 1)


def _near(sets: Sequence[BarSet], at: Pair, beyond: float) -> list[BarSet]:
    """Those bars of each set that have a corner near to a place."""
    found = []
    for bars in sets:
        corners = np.array(bars.offsets)[:, None, :2] + np.array(bars.path)[:, :2]
        is_near = (np.abs(corners - at).max(axis=2) < beyond + _NEAR).any(axis=1)
        if offsets := tuple(offset for offset, near in zip(bars.offsets, is_near, strict=True) if near):
            found.append(replace(bars, offsets=offsets))
    return found


def _is_covered(mat: Mat, at: Point, size: BarSize) -> bool:
    inset = mat.problem.cover + size.diameter + 25
    return all(low + inset <= u <= high - inset for u, (low, high) in zip(at, mat.plan, strict=False))
