"""A floor cut into bands: rows of panels that one line of bars runs through."""

from __future__ import annotations

from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import groupby

from rcdraft.errors import Fault, InputError
from rcdraft.project.model.slabs import RibsTable, SlabTable
from rcdraft.structure.canopies import hangs_from_beam
from rcdraft.structure.floor import PANEL_CORNERS, PANEL_SIDES, Floor, Panel
from rcdraft.structure.grid import AXES, Edge, node_on
from rcdraft.structure.line import LEAST_CLEAR_SPAN, SIDES, Line, PointLoad, Span, SpreadLoad, Support
from rcdraft.structure.sized_floor import SizedFloor
from rcdraft.units import UNIT_WIDTH


@dataclass(frozen=True)
class Onward:
    """The panel of the other kind, ribbed or solid, into which a band's top bars carry over at one end.

    `clear` is that panel's span. `pitch` and `depth` are those of the ribs.
    """

    panel: Panel
    clear: float
    pitch: float
    depth: float


@dataclass(frozen=True)
class Band:
    """Bars along `axis`, between the grid lines `rows`. The line has a span for each panel, at the grid's coordinates.

    A free edge that is no cantilever's tip is a support without width. A panel that is `idle` spans the other way.
    """

    axis: int
    rows: tuple[int, int]
    panels: tuple[Panel, ...]
    idle: tuple[bool, ...]
    line: Line
    onward: tuple[Onward | None, Onward | None] = (None, None)

    def pieces(self) -> list[slice]:
        """The panels of each slab in turn."""
        runs = [list(run) for _, run in groupby(range(len(self.panels)), lambda n: self.panels[n].slab)]
        return [slice(run[0], run[-1] + 1) for run in runs]

    def part(self, piece: slice) -> Band:
        panels, line = self.panels[piece], line_of(self.line.spans[piece])
        low, high = (self.onward[side] if panels[-side] == self.panels[-side] else None for side in SIDES)
        return replace(self, panels=panels, idle=self.idle[piece], line=line, onward=(low, high))

    def side(self, side: int) -> list[Edge]:
        """The edges along its lower or its higher side."""
        bays = range(self.panels[0].low[self.axis], self.panels[-1].high[self.axis])
        return [Edge(self.axis, self.rows[side], bay) for bay in bays]


def line_of(spans: Sequence[Span]) -> Line:
    return Line(tuple(dict.fromkeys(s for span in spans for s in span.supports if s)), tuple(spans))


def section_name(floor: Floor, panel: Panel, axis: int, part: str) -> str:
    return f"{floor.panel_name(panel)} {'xy'[axis]} {part}"


def refuse_panel(floor: Floor, panel: Panel, problem: str, key: str = "over") -> InputError:
    return InputError(Fault(f"on level {floor.name}, {floor.panel_name(panel)} {problem}", ("slab", panel.slab, key)))


def is_restrained(sized: SizedFloor, panel: Panel, axis: int, side: int) -> bool:
    """Whether slab of its own kind, and no mere cantilever, carries on beyond the whole of that side."""
    own = sized.slabs[panel.slab].topping
    return all(
        other and sized.slabs[other.slab].topping == own and not sized.is_cantilever(other)
        for other in sized.neighbours(panel, axis, side)
    )


def is_two_way(sized: SizedFloor, panel: Panel) -> bool:
    return len(sized.spans_along(panel)) == 2


def _carries_over(sized: SizedFloor, panel: Panel, other: Panel | None, axis: int, side: int) -> bool:
    """Whether ribs and solid slab, or their cantilever, span in line onto the support at that side of the panel."""
    if not other or (sized.slabs[panel.slab].topping is None) == (sized.slabs[other.slab].topping is None):
        return False
    held = panel.supported[axis][side] and other.supported[axis][1 - side]
    in_line = all(axis in sized.spans_along(one) for one in (panel, other))
    return held and in_line and not (sized.is_cantilever(panel) and sized.is_cantilever(other))


def carry_over_axis(sized: SizedFloor) -> int | None:
    """Top bars carry over between ribs and solid slab in one direction on a floor, so that their layers agree.

    It is that of the cantilevers, or else of most such joints.
    """
    joints = [
        (axis, sized.is_cantilever(panel) or sized.is_cantilever(other))
        for panel in sized.floor.panels
        if sized.slabs[panel.slab].topping
        for axis, side in PANEL_SIDES
        for other in sized.neighbours(panel, axis, side)
        if other and _carries_over(sized, panel, other, axis, side)
    ]
    return max(AXES, key=lambda axis: (joints.count((axis, True)), joints.count((axis, False)))) if joints else None


def outer_axis(sized: SizedFloor) -> int:
    """Of the bars that lie outermost: the way in which most of the floor's bending goes.

    Bars that carry over into a topping pass under the topping's own.
    """
    if (carried := carry_over_axis(sized)) is not None:
        return 1 - carried
    bending = [0.0, 0.0]
    for panel in sized.floor.panels:
        axis = sized.spans_along(panel)[0]
        lever = sized.clear(panel, axis) * (2 if sized.is_cantilever(panel) else 1)
        bending[axis] += sized.clear(panel, 0) * sized.clear(panel, 1) * lever**2
    return int(bending[1] > bending[0] * (1 + 1e-9))


class _Rows:
    def __init__(self, sized: SizedFloor, tables: Sequence[SlabTable], axis: int, plated: Collection[Panel]) -> None:
        self.sized, self.floor, self.tables, self.axis, self.plated = sized, sized.floor, tables, axis, plated
        self.carries_over = carry_over_axis(sized) == axis

    def _edge(self, panel: Panel, side: int, row: int) -> Edge:
        return Edge(1 - self.axis, (panel.low, panel.high)[side][self.axis], row)

    def _spans(self, panel: Panel) -> bool:
        return self.axis in self.sized.spans_along(panel)

    def _is_tip(self, panel: Panel, side: int, row: int) -> bool:
        edge, held = self._edge(panel, side, row), panel.supported[self.axis]
        if panel in self.plated and (
            self.sized.width(edge) or self.floor.panel_at.get(edge.cells[side]) in self.plated
        ):
            return False
        hangs = any(held) if panel.corner else self.sized.is_cantilever(panel) and self._spans(panel)
        return hangs and not held[side]

    def _ribs(self, panel: Panel) -> tuple[float, float, float] | None:
        ribs = self.tables[panel.slab].ribs
        return (ribs.width, ribs.spacing, ribs.topping) if ribs else None

    def _joins(self, one: Panel, other: Panel, row: int) -> bool:
        if one.high[self.axis] != other.low[self.axis]:
            return False
        if (one in self.plated) != (other in self.plated):
            return False
        if not self.sized.width(self._edge(one, 1, row)):
            if one in self.plated and len({self.sized.slabs[panel.slab].thickness for panel in (one, other)}) > 1:
                problem = "meets a slab of another thickness with no support under the joint"
                raise refuse_panel(self.floor, one, f"{problem}: add a beam, or give them one thickness")
            return one in self.plated
        if self.sized.is_step(self._edge(one, 1, row)):
            return False
        return self._ribs(one) == self._ribs(other) and not (self._is_tip(one, 1, row) or self._is_tip(other, 0, row))

    def _support(self, edge: Edge, sunk: float) -> Support:
        """A beam's depth is from the top of the slab."""
        label, x = self.floor.grid.label(self.axis, edge.line), self.floor.centre_line(edge)
        if run := self.floor.beams.get(edge):
            width, depth = self.sized.beams[run]
            return Support(f"line {label}", label, "beam", x, width, depth - sunk)
        return Support(f"line {label}", label, "wall", x, self.sized.width(edge))

    def _holding(self, support: Support | None, panel: Panel, edge: Edge) -> Support | None:
        """Both sides of a canopy's beam see the same support."""
        beside = filter(None, map(self.floor.panel_at.get, edge.cells)) if not self.sized.is_step(edge) else (panel,)
        is_root = support and any(hangs_from_beam(self.sized, one, edge) for one in beside)
        return replace(support, clamped=True) if support and is_root else support

    def _span(self, panel: Panel, row: int) -> Span:
        supports = (self._support(self._edge(panel, s, row), self.sized.slabs[panel.slab].sunk) for s in SIDES)
        low, high = (None if self._is_tip(panel, s, row) else support for s, support in enumerate(supports))
        low, high = (self._holding(one, panel, self._edge(panel, s, row)) for s, one in enumerate((low, high)))
        (start, end), body = self.sized.centres(panel, self.axis), self.sized.slabs[panel.slab]
        x = low.x if low else start, high.x if high else end
        width = loaded_width(self.tables[panel.slab].ribs)
        load = SpreadLoad.uniform(x, (body.dead - body.solid_ends) * width, body.live * width)
        # These have no force. They mark where a load near a support takes away its relief of shear (9.4.3.2).
        local = (one for one in self.floor.loads_on(panel) if one.concentrated or not one.size(self.axis))
        ends = sorted({min(max(end, x[0]), x[1]) for one in local for end in one.area[self.axis]})
        places = tuple(PointLoad(end, 0.0, 0.0) for end in ends)
        span = Span(section_name(self.floor, panel, self.axis, "span"), x, (low, high), (load,), places, body.sustained)
        if span.clear < LEAST_CLEAR_SPAN:
            raise refuse_panel(self.floor, panel, "is under 150 mm (6 in) clear of its supports: widen the bay")
        return span

    def _onward(self, panel: Panel, side: int, row: int) -> Onward | None:
        edge = self._edge(panel, side, row)
        other = self.floor.panel_at.get(edge.cells[side]) if self.carries_over else None
        if not other or self.sized.is_step(edge) or not _carries_over(self.sized, panel, other, self.axis, side):
            return None
        ribbed = next(one.slab for one in (panel, other) if self.tables[one.slab].ribs)
        pitch, depth = loaded_width(self.tables[ribbed].ribs), self.sized.slabs[ribbed].thickness
        return Onward(other, self.sized.clear(other, self.axis), pitch, depth)

    def bands(self, row: int) -> Iterator[Band]:
        """Ribs have no bars of their own across their span."""
        cells = (node_on(self.axis, row, bay) for bay in range(len(self.floor.grid.lines[self.axis]) - 1))
        chains: list[list[Panel]] = []
        for panel in dict.fromkeys(filter(None, map(self.floor.panel_at.get, cells))):
            if self.tables[panel.slab].ribs and not self._spans(panel):
                continue
            if not chains or not self._joins(chains[-1][-1], panel, row):
                chains.append([])
            chains[-1].append(panel)
        for chain in chains:
            line = line_of([self._span(panel, row) for panel in chain])
            onward = self._onward(chain[0], 0, row), self._onward(chain[-1], 1, row)
            by_plate = chain[0] in self.plated
            if not by_plate and not (len(chain) == 1 and any(onward)):
                self._require_back_spans(chain, line)
            idle = tuple(not (by_plate or self._spans(panel)) for panel in chain)
            yield Band(self.axis, (row, row + 1), tuple(chain), idle, line, onward)

    def _require_back_spans(self, chain: Sequence[Panel], line: Line) -> None:
        for side in SIDES:
            behind = -2 if side else 1
            if any(support and support.clamped for support in line.spans[-side].supports):
                continue
            if line.spans[-side].is_overhang and (len(chain) < 2 or self.sized.is_cantilever(chain[behind])):
                problem = (
                    "is a cantilever with no slab behind the whole of it to hold its top bars: support its far edge,"
                    " hang it from a beam that rests on no masonry, or put a slab on the other side, at the same"
                    " level: solid, or with its ribs in line"
                )
                raise refuse_panel(self.floor, chain[-side], problem)


def bands_of(sized: SizedFloor, tables: Sequence[SlabTable], axis: int, plated: Collection[Panel]) -> list[Band]:
    """Rows side by side with the same panels and supports are one band. Raises InputError."""
    rows, found = _Rows(sized, tables, axis, plated), dict[object, Band]()
    for row in range(len(sized.floor.grid.lines[1 - axis]) - 1):
        for band in rows.bands(row):
            before = found.pop((band.panels, band.line, band.onward, row), band)
            found[band.panels, band.line, band.onward, row + 1] = replace(band, rows=(before.rows[0], row + 1))
    return list(found.values())


def reach_across(sized: SizedFloor, band: Band, cover: float, hook_room: float) -> tuple[float, float]:
    """Where its bars lie: between the faces of the supports at its sides, and clear of the hooks at a slab's edge.

    Ribs, which have no `hook_room`, keep clear of the widest support at each side.
    """
    floor, insets = sized.floor, []
    for side in SIDES:
        # Within a panel its bars run up to those of the next band, unless the slab ends sooner there.
        ends = (band.panels[0].low[band.axis], band.panels[-1].high[band.axis])
        own_row, next_row = band.rows[side] - side, band.rows[side] - 1 + side
        widths = [
            [sized.reach(Edge(1 - band.axis, line, row), end) for row in (own_row, next_row)]
            for end, line in enumerate(ends)
        ]
        faces, least = [], [0.0 if any(beyond < width for width, beyond in widths) else -cover]
        for edge in band.side(side):
            own, other = floor.panel_at[edge.cells[1 - side]], floor.panel_at.get(edge.cells[side])
            inner, outer = sized.reach(edge, 1 - side), sized.reach(edge, side)
            faces.append(-cover if other == own and hook_room else inner)
            if other != own and (other is None or other.slab != own.slab):
                least += [hook_room - outer, inner if other else 0.0]
        insets.append(max(min(faces) if hook_room else max(faces), *least))
    low, high = (floor.grid.lines[1 - band.axis][row] for row in band.rows)
    spare = min(1.0, max(0.0, high - low - 4 * cover) / max(sum(insets), 1.0))
    return low + insets[0] * spare, high - insets[1] * spare


@dataclass(frozen=True)
class Corner:
    """An outer corner of a two-way panel: the side that it has on each axis, and its square between faces."""

    panel: Panel
    sides: tuple[int, int]
    square: tuple[tuple[float, float], tuple[float, float]]


def outer_corners(sized: SizedFloor, panel: Panel) -> Iterator[Corner]:
    """8.7.3.1.2: the square's side is a fifth of the longer span."""
    reach = max(sized.clear(panel, axis) for axis in AXES) / 5
    for sides in PANEL_CORNERS:
        if not any(sized.neighbours(panel, axis, sides[axis])[-sides[1 - axis]] for axis in AXES):
            x, y = (sized.faces(panel, axis)[sides[axis]] - reach * sides[axis] for axis in AXES)
            yield Corner(panel, sides, ((x, x + reach), (y, y + reach)))


def loaded_width(ribs: RibsTable | None) -> float:
    """Of the floor that one strip carries."""
    return ribs.spacing if ribs else UNIT_WIDTH
