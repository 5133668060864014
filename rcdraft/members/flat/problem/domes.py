"""A waffle's grid of domes: where they stand, where the slab is left solid, and the ribs between them."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property, lru_cache
from itertools import groupby, pairwise, product
from typing import NamedTuple

import numpy as np
import shapely
from numpy.typing import NDArray
from shapely.geometry.base import BaseGeometry

from rcdraft.aci318 import flat_slabs, slabs
from rcdraft.cage.model import Array
from rcdraft.errors import Fault, InputError
from rcdraft.members.flat.problem.deck import Deck
from rcdraft.members.flat.problem.footprint import Footprint
from rcdraft.project.model.slabs import RibsTable
from rcdraft.structure.grid import AXES, Node, edges_at
from rcdraft.structure.holes import shape_of, voids
from rcdraft.structure.opening import Rectangle, Stretch

_RIM = 300.0  # of solid concrete at an edge: for the hooks there, and two bars inside them
_ROUND_A_HOLE = 500.0  # for its trimmers
_ENOUGH_FOR_TWO, _ON_A_LINE = 150.0, 250.0  # a narrower rib is widened where two lapped bars must pass a column
_NARROWEST = 250.0  # of a dome that is cut down to close a bay
_HAIR, _SLIVER = 0.5, 25.0


class Rib(NamedTuple):
    """Along `axis`, before the row of domes with that `number`. It lies between `faces`, and carries `serves`."""

    axis: int
    number: int
    faces: Stretch
    serves: Stretch

    @property
    def width(self) -> float:
        return self.faces[1] - self.faces[0]


@dataclass(frozen=True, eq=False)
class Domes:
    """`rows` has their stretches along x and along y. Each crossing of two rows has a dome if it is `present`.

    `heads` has the solid part round each column and each end of a wall.
    """

    deck: Deck
    ribs: RibsTable
    rows: tuple[tuple[Stretch, ...], ...]
    present: NDArray[np.bool_]
    heads: dict[Node, Rectangle]

    @property
    def depth(self) -> float:
        return self.deck.h - self.ribs.topping

    @property
    def clear(self) -> float:
        return self.ribs.spacing - self.ribs.width

    @property
    def are_joists(self) -> bool:
        """8.8.1.2 to 8.8.1.4"""
        return slabs.is_joist(self.deck.materials.code, self.ribs.width, self.depth, self.clear)

    @cached_property
    def areas(self) -> list[Rectangle]:
        return [(self.rows[0][i], self.rows[1][j]) for i, j in np.argwhere(self.present)]

    @cached_property
    def hollow(self) -> BaseGeometry:
        return shapely.MultiPolygon(list(map(shape_of, self.areas)))

    @cached_property
    def ribbed(self) -> BaseGeometry:
        """The domes, each with half a rib all round it."""
        tiles = shapely.buffer(list(map(shape_of, self.areas)), self.ribs.width / 2, join_style="mitre")
        joined = shapely.union_all(shapely.buffer(tiles, _SLIVER, join_style="mitre"), grid_size=1e-3)
        return shapely.set_precision(joined.buffer(-_SLIVER, join_style="mitre"), 1e-3).simplify(1e-3)

    @cached_property
    def footprint(self) -> Footprint:
        return Footprint.of(self.ribbed)

    @cached_property
    def solid_parts(self) -> list[Rectangle]:
        """All that is not `ribbed`, in rows."""
        solid = Footprint.of(self.deck.concrete.difference(self.ribbed))
        return [(x, y) for y in pairwise(solid.lines[1][1:-1].tolist()) for x in solid.runs(0, y)]

    def webs(self, axis: int, across: Stretch, at: Array) -> Array:
        """The width of concrete under the topping, at places along `axis`, with the ribs spread evenly."""
        hollow = self.footprint.widths(axis, across, at) * self.clear / self.ribs.spacing
        return self.deck.footprint.widths(axis, across, at) - hollow

    def ribs_along(self, axis: int) -> list[Rib]:
        rows, (low, high) = self.rows[1 - axis], self.deck.footprint.extent(1 - axis)
        faces = zip([low, *(row[1] for row in rows)], [*(row[0] for row in rows), high], strict=True)
        serves = pairwise([low, *(sum(row) / 2 for row in rows), high])
        return [Rib(axis, number, *both) for number, both in enumerate(zip(faces, serves, strict=True))]

    def bare_lengths(self, rib: Rib) -> list[Stretch]:
        """Where it has a dome on each side, or a dome on one side and the slab's edge on the other."""
        table, found = self.present.T if rib.axis else self.present, []
        for along, there in zip(self.rows[rib.axis], table, strict=True):
            places = [rib.faces[0] - self.clear / 2, rib.faces[1] + self.clear / 2]
            points = [(at, sum(along) / 2) if rib.axis else (sum(along) / 2, at) for at in places]
            domes = [0 <= n < len(there) and bool(there[n]) for n in (rib.number - 1, rib.number)]
            outside = ~shapely.contains_xy(self.deck.outline, points)
            found += [along] * bool(any(domes) and (domes | outside).all())
        return found

    def solid_round(self, void: Rectangle) -> Rectangle:
        """The solid part that a hole lies in."""
        reach = [(low - _ROUND_A_HOLE + 1, high + _ROUND_A_HOLE - 1) for low, high in void]
        x, y = (_to_the_domes(self.rows[axis], reach[axis], self.deck.footprint.extent(axis)) for axis in AXES)
        return x, y

    def solid_lengths(self, axis: int, row: int) -> Iterator[Stretch]:
        """In a row of domes that runs along `axis`: from the dome before each solid part to the one after it."""
        rows, there = self.rows[axis], (self.present[row] if axis else self.present[:, row]).tolist()
        low, high = self.deck.footprint.extent(axis)
        for is_dome, run in groupby(range(len(rows)), there.__getitem__):
            if not is_dome:
                first, last = (numbers := list(run))[0], numbers[-1]
                yield rows[first - 1][1] if first else low, rows[last + 1][0] if last + 1 < len(rows) else high


def _solid_lines(deck: Deck, axis: int, width: float) -> list[Stretch]:
    """Across `axis`: each edge, each beam or wall, and a rib through each column."""
    (low, high), grid = deck.footprint.extent(axis), deck.floor.grid
    found = [(low, low + max(_RIM, width)), (high - max(_RIM, width), high)]
    half = (width if width >= _ENOUGH_FOR_TWO else _ON_A_LINE) / 2
    found += [(at - half, at + half) for at in (deck.sized.column_centre(n)[axis] for n in deck.columns)]
    for edge in (edge for edge in (*deck.floor.beams, *deck.floor.walls) if deck.is_in_the_slab(edge)):
        if edge.axis != axis:
            at = grid.lines[axis][edge.line]
            found.append(
                (at - max(deck.sized.reach(edge, 0), width / 2), at + max(deck.sized.reach(edge, 1), width / 2))
            )
    return sorted(found)


def _rows(deck: Deck, ribs: RibsTable, axis: int) -> Iterator[Stretch]:
    """Whole domes from both ends of a bay. What is left over makes a narrow one in the middle, or wider end ribs."""
    clear, start = ribs.spacing - ribs.width, -np.inf
    for low, high in _solid_lines(deck, axis, ribs.width):
        if np.isfinite(start) and low - start >= _NARROWEST:
            count, spare = divmod(low - start + ribs.width + _HAIR, ribs.spacing)
            widths, narrow = [clear] * int(count), (spare - ribs.width) // 10 * 10
            widths[len(widths) // 2 : len(widths) // 2] = [narrow] * (narrow >= _NARROWEST)
            at = (start + low - sum(widths) - ribs.width * (len(widths) - 1)) / 2
            for width in widths:
                yield round(at, 3), round(at + width, 3)
                at += width + ribs.width
        start = max(start, high)


def _reach_of_a_head(deck: Deck, node: Node) -> Rectangle:
    """As far as a drop panel must go (8.2.4), and over any drop that is given."""
    grid, ends = deck.floor.grid, []
    for axis in AXES:
        spans = [float(np.ptp(deck.sized.centres(panel, axis))) for panel in deck.panels_at(node)]
        at, reach = grid.point(node)[axis], flat_slabs.DROP_REACH * max(spans)
        own = deck.drops[node][0][axis] if node in deck.drops else (at, at)
        ends.append((min(at - reach, own[0]), max(at + reach, own[1])))
    return ends[0], ends[1]


def _wall_ends(deck: Deck) -> list[Node]:
    def is_an_end(node: Node) -> bool:
        return any(
            sum(edge in deck.floor.walls for edge in edges_at(node, axis)) == 1 and deck.is_bare(node, axis)
            for axis in AXES
        )

    return sorted(filter(is_an_end, {node for edge in deck.floor.walls for node in edge.nodes} - set(deck.columns)))


def _to_the_domes(rows: tuple[Stretch, ...], reach: Stretch, limits: Stretch) -> Stretch:
    before, after = [b for _, b in rows if b <= reach[0] + _HAIR], [a for a, _ in rows if a >= reach[1] - _HAIR]
    return max(before, default=limits[0]), min(after, default=limits[1])


@lru_cache(maxsize=32)
def domes_of(deck: Deck) -> Domes | None:
    """None for a solid slab. A wall or a force that stands on the slab has solid concrete under it.

    Raises InputError.
    """
    if not (ribs := deck.tables[0].ribs):
        return None
    rows = tuple(tuple(_rows(deck, ribs, axis)) for axis in AXES)
    reaches = {node: _reach_of_a_head(deck, node) for node in (*deck.heads, *_wall_ends(deck))}
    loads = (load for load in deck.floor.loads.on_slabs if load.concentrated or not load.size(0) * load.size(1))
    solid = [*map(shape_of, reaches.values()), *(shape_of(deck.column(node)) for node in deck.columns)]
    solid += [
        shapely.MultiPoint(list(product(*load.area))).convex_hull.buffer(2 * _HAIR + load.concentrated * deck.h / 2)
        for load in loads
    ]
    room = deck.outline.buffer(_HAIR - _RIM, join_style="mitre").difference(shapely.union_all(solid).buffer(-_HAIR))
    room = room.difference(voids(deck.sized).buffer(_ROUND_A_HOLE, join_style="mitre"))
    shapely.prepare(room)
    present = np.array([room.covers(shape_of((x, y))) for x, y in product(*rows)], np.bool_).reshape(
        len(rows[0]), len(rows[1])
    )
    heads = {}
    for node, reach in reaches.items():
        x, y = (_to_the_domes(rows[axis], reach[axis], deck.footprint.extent(axis)) for axis in AXES)
        heads[node] = x, y
    if not present.any():
        problem = f"on level {deck.floor.name}, the bays have no room for domes between their solid heads: remove this"
        raise InputError(Fault(problem, ("slab", deck.slabs[0], "ribs")))
    return Domes(deck, ribs, rows, present, heads)
