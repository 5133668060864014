"""A building's grid: its lines, the points where they cross, and the edges between those."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import product
from typing import NamedTuple

from rcdraft.project.model.building import GridTable, place

Node = tuple[int, int]  # the index of the line across x, and of that across y
AXES = (0, 1)


def node_on(axis: int, line: int, along: int) -> Node:
    return (along, line) if axis == 0 else (line, along)


class Edge(NamedTuple):
    """One bay of a line that runs along x (`axis` 0, a lettered line) or along y (1, a numbered one)."""

    axis: int
    line: int
    bay: int

    @property
    def nodes(self) -> tuple[Node, Node]:
        return node_on(self.axis, self.line, self.bay), node_on(self.axis, self.line, self.bay + 1)

    @property
    def cells(self) -> tuple[Node, Node]:
        """On its lower and its higher side, each named by its lowest corner."""
        return node_on(self.axis, self.line - 1, self.bay), node_on(self.axis, self.line, self.bay)


def edges_at(node: Node, axis: int) -> tuple[Edge, Edge]:
    """Before and after the node."""
    return Edge(axis, node[1 - axis], node[axis] - 1), Edge(axis, node[1 - axis], node[axis])


@dataclass(frozen=True)
class Grid:
    """`lines[0]` holds the x of the numbered lines and `lines[1]` the y of the lettered ones, main and minor in order.

    The first main lines are at zero, so a minor line outside them is at less.
    """

    lines: tuple[tuple[float, ...], tuple[float, ...]]
    labels: tuple[tuple[str, ...], tuple[str, ...]]

    @classmethod
    def of(cls, table: GridTable) -> Grid:
        x, y = (table.lines(axis) for axis in AXES)
        return cls((tuple(x.values()), tuple(y.values())), (tuple(x), tuple(y)))

    def point(self, node: Node) -> tuple[float, float]:
        return self.lines[0][node[0]], self.lines[1][node[1]]

    def stretch(self, edge: Edge) -> tuple[float, float]:
        """Where it starts and ends along its axis."""
        return self.lines[edge.axis][edge.bay], self.lines[edge.axis][edge.bay + 1]

    def extent(self, axis: int) -> float:
        return self.lines[axis][-1] - self.lines[axis][0]

    def label(self, axis: int, index: int) -> str:
        """Of the line that crosses `axis`."""
        return self.labels[axis][index]

    def is_main(self, axis: int, index: int) -> bool:
        return "." not in self.labels[axis][index]

    def main(self, axis: int) -> list[int]:
        return [index for index in range(len(self.lines[axis])) if self.is_main(axis, index)]

    def name(self, *nodes: Node) -> str:
        """`A2`, `B/2.1`, or `A1:B3`."""
        slash = ("" if self.is_main(0, i) and self.is_main(1, j) else "/" for i, j in nodes)
        return ":".join(self.label(1, j) + by + self.label(0, i) for (i, j), by in zip(nodes, slash, strict=True))

    def _taken(self, text: str) -> tuple[list[int], list[int]]:
        """Across x and across y: the lines that its ends name, and the main lines between them."""
        found, taken = place(text), []
        for axis, names in enumerate((found.numbers, found.letters)):
            for name in (name for name in names if name not in self.labels[axis]):
                if "." in name:
                    raise ValueError(f'there is no line {name}: add it to [grid], as between = {{ "{name}" = "2 m" }}')
                first, last = (self.name((self.main(0)[end], self.main(1)[end])) for end in (0, -1))
                raise ValueError(f"{text!r} is off the grid, which runs from {first} to {last}")
            ends = {self.labels[axis].index(name) for name in names}
            taken.append(sorted(ends | {i for i in self.main(axis) if not ends or min(ends) < i < max(ends)}))
        return taken[0], taken[1]

    def corners(self, text: str) -> tuple[Node, Node]:
        """The lowest and the highest of a place. Raises ValueError, as do `nodes`, `edges` and `cells`."""
        x, y = self._taken(text)
        return (x[0], y[0]), (x[-1], y[-1])

    def nodes(self, text: str) -> Iterator[Node]:
        x, y = self._taken(text)
        return ((i, j) for j, i in product(y, x))

    def edges(self, text: str) -> list[Edge]:
        """Whole lines, between the outer main lines; a stretch of one; or the lines of a rectangle."""
        taken, found = self._taken(text), place(text)
        if len(taken[0]) == len(taken[1]) == 1:
            raise ValueError(f'{text!r} is a point: write a line such as "B", or a stretch such as "A1:A3"')
        return [
            Edge(axis, line, bay)
            for axis in AXES
            if (found.letters, found.numbers)[axis]
            for line in taken[1 - axis]
            for bay in range(taken[axis][0], taken[axis][-1])
        ]

    def cells(self, text: str) -> list[Node]:
        low, high = self.corners(text)
        if low[0] == high[0] or low[1] == high[1]:
            raise ValueError(f'{text!r} has no area: write a rectangle between two points, such as "A1:B2"')
        return list(product(range(low[0], high[0]), range(low[1], high[1])))
