"""Which footing stands under which columns: lone ones where they fit, and else oblong, combined or strapped ones."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import combinations

from rcdraft.building.foundations.site import ColumnBase, Site
from rcdraft.building.foundations.tables import UNLISTED
from rcdraft.errors import Fault, InputError
from rcdraft.members.footing.actions.soil import suits_soil
from rcdraft.members.footing.problem.footing import ANYWHERE, Footing, Rectangle
from rcdraft.members.footing.problem.strap import Strap, StrapFooting
from rcdraft.members.footing.solve.search import Dowels, least_plan
from rcdraft.members.footing.solve.strap import outlined
from rcdraft.structure.grid import AXES, Edge, Node
from rcdraft.structure.profile import Pair

_IN_LINE = 400.0  # columns whose centres are no further apart across a row stand in it
_MOST_OBLONG_AT_A_BOUNDARY, _MOST_OBLONG_BY_A_NEIGHBOUR = 2.0, 1.5  # the ratio of a footing's sides
_LEAST_OVERHANG = 250.0
_ROOM_TO_GROW = 100.0  # between plans whose bars are yet to be worked out
_WORTH_PARTING = 300.0  # of ground between two footings that are shaped to clear each other
_SHORTEST_STRAP = 600.0  # between its pads: nearer than this, one footing is simpler
_SHORTEST_STRIP = 900.0  # between pads under one wall: nearer than this, they are one continuous footing
_ROOM_FOR_A_STRAP = 550.0  # above the underside: with less, one footing takes its place
_OUT_OF_REACH = 500.0  # a limit so far from a footing does not shape it
_LEAST_STUB = 200.0  # of column, between a strap and a ground beam or the floor


@dataclass(frozen=True)
class Pad:
    """Under one column or a row. It keeps within `limits`, which are in the project's frame.

    `anchors` has a column that a strap carries, the strap's axis, and the column at its other end.
    """

    nodes: tuple[Node, ...]
    limits: Rectangle
    anchors: tuple[tuple[Node, int, Node], ...] = ()


Group = tuple[Pad, ...]  # a pad by itself, or those that straps join


def _within(one: Rectangle, other: Rectangle) -> Rectangle:
    x, y = ((max(a[0], b[0]), min(a[1], b[1])) for a, b in zip(one, other, strict=True))
    return x, y


def _moved(rectangle: Rectangle, by: Pair) -> Rectangle:
    x, y = ((round(low + shift, 3), round(high + shift, 3)) for (low, high), shift in zip(rectangle, by, strict=True))
    return x, y


def _gaps(one: Rectangle, other: Rectangle) -> list[float]:
    return [max(a[0] - b[1], b[0] - a[1]) for a, b in zip(one, other, strict=True)]


def _groups(pads: Sequence[Pad]) -> list[Group]:
    of_node = {node: {pad} for pad in pads for node in pad.nodes}
    for node, _, anchor in (tie for pad in pads for tie in pad.anchors):
        joined = of_node[node] | of_node[anchor]
        of_node |= {other: joined for pad in joined for other in pad.nodes}
    return list(dict.fromkeys(tuple(sorted(joined, key=lambda pad: pad.nodes[0][::-1])) for joined in of_node.values()))


class Layout:
    def __init__(self, site: Site) -> None:
        self.site, self.bases, self._outlines = site, site.columns, dict[Group, list[Rectangle]]()

    def origin(self, group: Group) -> Pair:
        return self.bases[group[0].nodes[0]].at

    def leader(self, pads: Sequence[Pad]) -> ColumnBase:
        """The column whose table speaks for them all: the first that the file describes."""
        bases = [self.bases[node] for pad in pads for node in pad.nodes]
        return next((base for base in bases if base.index != UNLISTED), bases[0])

    def dowels(self, pads: Sequence[Pad]) -> tuple[Dowels, ...]:
        return tuple(self.bases[node].dowels for pad in pads for node in pad.nodes)

    def blank(self, pad: Pad, origin: Pair) -> Footing:
        """With no plan yet, and the thickness of a lone footing as a guess."""
        leader, bases = self.leader([pad]), [self.bases[node] for node in pad.nodes]
        problem = replace(
            leader.problem,
            loads=tuple(base.problem.loads[0] for base in bases),
            limits=_moved(pad.limits, (-origin[0], -origin[1])),
            materials=replace(leader.problem.materials, fy=min(base.problem.materials.fy for base in bases)),
        )
        if leader.table.strap and not pad.anchors:
            problem = replace(problem, size=None, bottom=(), top=())
        return Footing(problem, tuple(base.column(origin) for base in bases), h=max(b.lone.footing.h for b in bases))

    def _highest(self, nodes: Sequence[Node]) -> float:
        """The level that straps under these columns may reach."""
        ground = self.site.ground
        beams = (ground.beams[run][1] for node in nodes for axis in AXES for run in ground.floor.beams_at(node, axis))
        return -max(beams, default=0.0) - _LEAST_STUB if ground.floor.is_ground else 0.0

    def strap_blank(self, group: Group) -> StrapFooting:
        nodes = [node for pad in group for node in pad.nodes]
        ties, straps = [tie for pad in group for tie in pad.anchors], []
        for axis in AXES:
            lines: list[set[Node]] = []
            for pair in ({node, anchor} for node, along, anchor in ties if along == axis):
                lines = [
                    *(line for line in lines if not line & pair),
                    pair.union(*(one for one in lines if one & pair)),
                ]
            for line in (sorted(line, key=lambda node: self.bases[node].at[axis]) for line in lines):
                first, last = (any(tie[:2] == (end, axis) for tie in ties) for end in (line[0], line[-1]))
                straps.append(Strap(axis, tuple(map(nodes.index, line)), (first, last)))
        pads = tuple(self.blank(pad, self.origin(group)) for pad in group)
        return StrapFooting(
            pads, tuple(straps), tuple(one for pad in pads for one in pad.problem.loads), self._highest(nodes)
        )

    def is_lone(self, pad: Pad) -> bool:
        """Whether the footing on which its column was designed will do, with its blinding inside the plot."""
        base = self.bases[pad.nodes[0]]
        blinding = _moved((base.lone.cage.solids[1].extent(0), base.lone.cage.solids[1].extent(1)), base.at)
        return (
            len(pad.nodes) == 1 and not (pad.anchors or base.carries_wall) and _within(blinding, pad.limits) == blinding
        )

    def _plan(self, pad: Pad) -> Footing:
        """With no straps."""
        base = self.bases[pad.nodes[0]]
        return base.lone.footing if self.is_lone(pad) else least_plan(self.blank(pad, base.at), self.dowels([pad]))

    def outlines(self, group: Group) -> list[Rectangle]:
        if group not in self._outlines:
            found = outlined(self.strap_blank(group), self.dowels(group)).pads if group[1:] else (self._plan(group[0]),)
            self._outlines[group] = [_moved(pad.edges, self.origin(group)) for pad in found]
        return self._outlines[group]

    def _stands_level(self, pad: Pad, most_oblong: float) -> bool:
        """Within its limits and with no strap: under the middle of its load, and of a sensible shape."""
        plan = self._plan(pad)
        across = [axis for axis in AXES if axis != plan.row]
        is_centred = all(
            abs(plan.centre[a] - plan.columns[0].at[a]) <= (_IN_LINE if pad.nodes[1:] else 1) for a in across
        )
        is_wide = all(min(plan.overhangs(axis)) >= _LEAST_OVERHANG for axis in across)
        is_stout = plan.row is not None or max(plan.size) <= most_oblong * min(plan.size)
        return is_centred and is_wide and is_stout and suits_soil(plan)

    def _anchor(self, node: Node, axis: int, way: int) -> Node | None:
        """The next column in line."""
        at, others = self.bases[node].at, self.bases.items()
        ahead = {n: way * (b.at[axis] - at[axis]) for n, b in others if abs(b.at[1 - axis] - at[1 - axis]) <= _IN_LINE}
        return min((other for other, distance in ahead.items() if distance > 1), key=ahead.__getitem__, default=None)

    def _anchored(self, pad: Pad) -> Pad:
        """With straps, where a limit would push it off the middle of its load."""
        pad, table, origin = replace(pad, anchors=()), self.leader([pad]).table, self.bases[pad.nodes[0]].at
        if table.offset or self.is_lone(pad):
            return pad
        free = self._plan(replace(pad, limits=ANYWHERE))
        edges, anchors = _moved(free.edges, origin), []
        crossings = [
            (axis, way)
            for axis in AXES
            for way, edge, limit in zip((1, -1), edges[axis], pad.limits[axis], strict=True)
            if way * (limit - edge) > 1 and axis != free.row and (table.strap or limit in self.site.plot[axis])
        ]
        if not crossings or (not (table.strap or table.size) and self._stands_level(pad, _MOST_OBLONG_AT_A_BOUNDARY)):
            return pad
        for axis, way in crossings:
            if (
                all(ends := [self._anchor(node, axis, way) for node in pad.nodes])
                and (axis, -way) not in crossings[: crossings.index((axis, way))]
            ):
                anchors += [(node, axis, end) for node, end in zip(pad.nodes, ends, strict=True) if end]
        return replace(pad, anchors=tuple(anchors))

    def _row(self, nodes: Sequence[Node]) -> tuple[Node, ...] | None:
        """In order, if they stand in one."""
        spreads = [max(along) - min(along) for along in zip(*(self.bases[node].at for node in nodes), strict=True)]
        axis = spreads.index(max(spreads))
        return tuple(sorted(nodes, key=lambda node: self.bases[node].at[axis])) if min(spreads) <= _IN_LINE else None

    def _strap_limits(self, node: Node) -> Rectangle:
        """A strap that is asked for where the plot has no boundary has its pad flush with the outer column."""
        base, found = self.bases[node], [list(ends) for ends in self.site.plot]
        for axis, (side, way) in ((axis, pair) for axis in AXES for pair in enumerate((1, -1))):
            anchor = self._anchor(node, axis, way)
            is_outer = not self._anchor(node, axis, -way) and anchor and self.bases[anchor].index == base.index
            if is_outer and self.site.plot == ANYWHERE:
                found[axis][side] = base.column((0.0, 0.0)).extent(axis)[side]
        return (found[0][0], found[0][1]), (found[1][0], found[1][1])

    def _given(self) -> Iterator[Pad]:
        """Raises InputError."""
        for index in dict.fromkeys(base.index for base in self.bases.values()):
            nodes = [node for node, base in self.bases.items() if base.index == index]
            table = self.bases[nodes[0]].table
            if table.combined:
                if len(nodes) < 2 or not (row := self._row(nodes)):
                    words = 'a combined footing is under two columns or more in one row, as in at = ["A1", "A2"]'
                    raise InputError(Fault(words, ("footing", index, "combined")))
                yield self._anchored(Pad(row, self.site.plot))
                continue
            pads = [self._anchored(Pad((n,), self._strap_limits(n) if table.strap else self.site.plot)) for n in nodes]
            if table.strap and not any(pad.anchors for pad in pads):
                words = "a strap joins a column at the boundary to the next in line, and no footing here needs one"
                raise InputError(Fault(f"{words}: remove strap", ("footing", index, "strap")))
            yield from pads

    def _is_free(self, pad: Pad) -> bool:
        table = self.leader([pad]).table
        return not (table.size or table.offset or table.bottom or table.top)

    def _merged(self, one: Pad, other: Pad) -> Pad | None:
        tables = {self.leader([pad]).index: self.leader([pad]).table for pad in (one, other)}
        tables.pop(UNLISTED, None)
        givens = {(table.fc, table.cover, table.thickness, table.bar) for table in tables.values()}
        may_merge = self._is_free(one) and self._is_free(other) and len(givens) < 2
        if (
            not may_merge
            or any(table.strap for table in tables.values())
            or not (row := self._row(one.nodes + other.nodes))
        ):
            return None
        return self._anchored(Pad(row, self.site.plot))

    def _parted(self, pads: Sequence[Pad], outlines: Sequence[Rectangle], gap: float) -> list[Pad]:
        """Each kept to its own side of a line between them. One whose size is given stays as it is."""
        gaps = _gaps(*outlines)
        axis = gaps.index(max(gaps))
        order = sorted((0, 1), key=lambda i: sum(outlines[i][axis]))
        ends, (first, second) = (outlines[order[0]][axis][1], outlines[order[1]][axis][0]), (pads[i] for i in order)
        line = ends[0] if not self._is_free(first) else ends[1] if not self._is_free(second) else sum(ends) / 2
        found = []
        for pad, stretch in (
            (first, (ANYWHERE[0][0], line - gap / 2)),
            (second, (line + gap / 2, ANYWHERE[0][1])),
        ):
            limits = (ANYWHERE[0], stretch) if axis else (stretch, ANYWHERE[1])
            found.append(replace(pad, limits=_within(pad.limits, limits)) if self._is_free(pad) else pad)
        return found

    def _share_a_wall(self, one: Pad, other: Pad) -> bool:
        """Whether a wall runs all the way from a column of one to a column of the other."""
        return any(
            a[1 - axis] == b[1 - axis]
            and all(
                Edge(axis, a[1 - axis], bay) in self.site.ground.floor.walls
                for bay in range(*sorted((a[axis], b[axis])))
            )
            for a in one.nodes
            for b in other.nodes
            for axis in AXES
        )

    def _cure(self, pads: Sequence[Pad], outlines: Sequence[Rectangle], is_crowded: bool) -> list[Pad] | None:
        """For two that are too near: a little oblong; else one footing; else whatever shapes keep them apart.

        `is_crowded`: one of them is too near to a third.
        """
        if self._share_a_wall(*pads) and (continuous := self._merged(*pads)):
            return [continuous]
        parted = self._parted(pads, outlines, _WORTH_PARTING)
        changed = [pad for pad in parted if pad not in pads]
        are_plain = not is_crowded and not any(pad.anchors or pad.nodes[1:] for pad in pads)
        if changed and are_plain and all(self._stands_level(pad, _MOST_OBLONG_BY_A_NEIGHBOUR) for pad in changed):
            return parted
        if merged := self._merged(*pads):
            return [merged]
        parted = self._parted(pads, outlines, _ROOM_TO_GROW)
        changed = [pad for pad in parted if pad not in pads]
        is_sound = all(pad.anchors or self._stands_level(pad, 2 * _MOST_OBLONG_AT_A_BOUNDARY) for pad in changed)
        return parted if changed and is_sound and max(_gaps(*outlines)) < _ROOM_TO_GROW else None

    def _too_near(self, pads: Sequence[Pad]) -> Iterator[tuple[Pad, Pad, Rectangle, Rectangle]]:
        """The worst first."""
        found, alone = dict[Pad, Rectangle](), set[Pad]()
        for group in _groups(pads):
            found |= dict(zip(group, self.outlines(group), strict=True))
            alone |= {group[0]} if not group[1:] and self.is_lone(group[0]) else set()
        pairs: list[tuple[float, bool, int, Pad, Pad]] = []
        for one, other in combinations(found, 2):
            is_tied = any(tie[2] in b.nodes for a, b in ((one, other), (other, one)) for tie in a.anchors)
            least = _SHORTEST_STRAP if is_tied else 0.0 if {one, other} <= alone else _ROOM_TO_GROW
            least = max(least, _SHORTEST_STRIP * self._share_a_wall(one, other))
            if (
                is_tied
                and self._highest(one.nodes + other.nodes) + self.leader([one]).problem.depth < _ROOM_FOR_A_STRAP
            ):
                least = math.inf
            if (gap := max(_gaps(found[one], found[other]))) < least - 1e-3:
                pairs.append((round(gap, -1), not is_tied, len(pairs), one, other))
        return ((one, other, found[one], found[other]) for *_, one, other in sorted(pairs))

    def _trimmed(self, pad: Pad, outline: Rectangle) -> Pad:
        """Without the limits that are far from it, so that like footings are seen to be alike."""
        x, y = (
            (
                low if first - low < _OUT_OF_REACH else ANYWHERE[0][0],
                high if high - last < _OUT_OF_REACH else ANYWHERE[0][1],
            )
            for (low, high), (first, last) in zip(pad.limits, outline, strict=True)
        )
        return replace(pad, limits=(x, y))

    def groups(self) -> list[Group]:
        """Pads that nothing would keep apart are left to fail their check. Raises InputError."""
        pads, tried = list(self._given()), set[frozenset[Pad]]()
        while near := [one for one in self._too_near(pads) if frozenset(one[:2]) not in tried]:
            for one, other, first, second in near:
                if one in pads and other in pads:
                    tried.add(frozenset((one, other)))
                    is_crowded = sum(bool({one, other} & {*pair[:2]}) for pair in near) > 1
                    if cured := self._cure((one, other), (first, second), is_crowded):
                        pads = [*(pad for pad in pads if pad not in (one, other)), *cured]
        return [tuple(map(self._trimmed, group, self.outlines(group))) for group in _groups(pads)]
