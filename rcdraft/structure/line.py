"""A line of spans with its supports and loads: what a beam, a slab's strip and a rib have in common."""

from __future__ import annotations

import math
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import pairwise
from typing import Literal

from rcdraft.aci318.deflection import USUAL_SUSTAINED
from rcdraft.loads.combinations import Transient
from rcdraft.project.model.members import SupportKind

Side = Literal[0, 1]
# Left and right. `items[-side]` is the first of a row on the left, and the last on the right.
SIDES: tuple[Side, Side] = (0, 1)
LEAST_CLEAR_SPAN = 150.0
LEAST_SHARED = 150.0  # of a column's width, by a beam: room for a bar of each, and their cover
Face = Literal["bottom", "top"]
FACES: tuple[Face, Face] = ("bottom", "top")


def inward(side: int) -> int:
    """The direction along x from the left (0) or right (1) end of something towards its middle."""
    return 1 - 2 * side


@dataclass(frozen=True)
class ColumnStub:
    """A column above or below a joint, as far as the sub-frame follows it. Its centre is `aside` from the beam's.

    One that ends at the joint may stand above it, by its `extension`.
    """

    along: float
    across: float
    length: float
    pinned: bool = False
    round: bool = False
    aside: float = 0.0
    extension: float = 0.0

    @property
    def around(self) -> float:
        """The width of it that lies evenly on both sides of the beam."""
        return self.across - 2 * self.aside

    @property
    def is_to_one_side(self) -> bool:
        """Whether the beam's bars can pass through it only on one side of their centre line."""
        return bool(self.aside) and self.around < LEAST_SHARED

    def under(self, width: float) -> float:
        """How much of it lies under a beam that wide."""
        return min(self.around, width) / 2 + min(self.across / 2 + self.aside, width / 2)

    @property
    def stiffness(self) -> float:
        """Moment per unit rotation, over E."""
        inertia = self.across * self.along**3 * (math.pi / 64 if self.round else 1 / 12)
        return (3 if self.pinned else 4) * inertia / self.length


@dataclass(frozen=True)
class Relief:
    """6.6.5: the shares of its gravity moments that a beam sheds into its spans, at its end and its inner columns."""

    ends: float = 0.0
    inner: float = 0.0


@dataclass(frozen=True)
class Support:
    """One that is `shared` also holds another member, end to end with this one, so each ends at its centre.

    At an end of the member: it runs on `beyond` the far face, into a wider beam that crosses there; a `pinned` end
    takes no moment. `relief` is the share of the moment at each face that is redistributed into the span (6.6.5).
    `flanks` are the widths of the beams on the two sides of a column, across this one: the lesser first.
    """

    name: str
    label: str = field(compare=False)
    kind: SupportKind
    x: float
    width: float
    depth: float | None = None
    below: ColumnStub | None = None
    above: ColumnStub | None = None
    shared: bool = False
    beyond: float = 0.0
    pinned: bool = False
    relief: float = 0.0
    clamped: bool = field(default=False, kw_only=True)  # a beam that holds a cantilever, by its own torsion
    flanks: tuple[float, float] = (0.0, 0.0)
    is_concrete: bool = False  # of a wall
    off_grid: float = field(default=0.0, compare=False)

    @property
    def grid_x(self) -> float:
        """Of the grid line that it is labelled with."""
        return self.x - self.off_grid

    def face(self, side: int) -> float:
        return self.x - inward(side) * self.width / 2

    @property
    def faces(self) -> tuple[float, float]:
        return self.face(0), self.face(1)

    @property
    def integral(self) -> bool:
        return self.kind != "wall"

    @property
    def restrains(self) -> bool:
        return self.clamped or (self.kind in ("column", "fixed") and not self.pinned)

    @property
    def column_stiffness(self) -> float:
        return sum(stub.stiffness for stub in (self.below, self.above) if stub and not self.pinned)


@dataclass(frozen=True)
class SpreadLoad:
    """A service load per length between two places, varying linearly."""

    x: tuple[float, float]
    dead: tuple[float, float]
    live: tuple[float, float]

    @classmethod
    def uniform(cls, x: tuple[float, float], dead: float, live: float) -> SpreadLoad:
        return cls(x, (dead, dead), (live, live))


@dataclass(frozen=True)
class PointLoad:
    x: float
    dead: float
    live: float
    transient: Transient | None = field(default=None, kw_only=True)  # as for a span


@dataclass(frozen=True, order=True)
class Torque:
    """A service torque per length between two places, or a whole one if they are the same.

    One of compatibility has the `stiffness`, over E, of what applies it: it falls as the beam turns.
    """

    x: tuple[float, float]
    dead: float
    live: float
    stiffness: float = 0.0


@dataclass(frozen=True)
class Span:
    """Between two supports, or an overhang, whose free end has no support. `x` runs between centres.

    `sustained` is the share of its live load that stays long enough for creep. Where that live load stands for
    several kinds in one combination, `transient` has the mean of each along the span.
    """

    name: str
    x: tuple[float, float]
    supports: tuple[Support | None, Support | None]
    spread: tuple[SpreadLoad, ...] = ()
    points: tuple[PointLoad, ...] = ()
    sustained: float = USUAL_SUSTAINED
    under_masonry: bool = False
    torques: tuple[Torque, ...] = field(default=(), kw_only=True)
    drop: float = field(default=0.0, kw_only=True)  # E times how much further its right support sinks than its left
    transient: Transient | None = field(default=None, kw_only=True)

    @property
    def length(self) -> float:
        return self.x[1] - self.x[0]

    @property
    def is_overhang(self) -> bool:
        return None in self.supports

    @cached_property
    def faces(self) -> tuple[float, float]:
        left, right = self.supports
        return left.face(1) if left else self.x[0], right.face(0) if right else self.x[1]

    @property
    def clear(self) -> float:
        return self.faces[1] - self.faces[0]

    @property
    def length_for_deflection(self) -> float:
        """Between centres, or an overhang's clear projection."""
        return self.clear if self.is_overhang else self.length

    @property
    def middle(self) -> float:
        return sum(self.faces) / 2

    @property
    def service_load(self) -> float:
        spread = sum((sum(load.dead) + sum(load.live)) / 2 * (load.x[1] - load.x[0]) for load in self.spread)
        return spread + sum(load.dead + load.live for load in self.points)


@dataclass(frozen=True)
class Line:
    """`spans` includes the overhangs, from left to right."""

    supports: tuple[Support, ...]
    spans: tuple[Span, ...]

    @property
    def between_supports(self) -> tuple[Span, ...]:
        return tuple(span for span in self.spans if not span.is_overhang)

    def end_support(self, side: int) -> Support | None:
        """The support in which the member ends on that side; None where it ends in an overhang."""
        return self.spans[-side].supports[side]

    def end(self, side: int) -> float:
        """Where the concrete ends."""
        support = self.end_support(side)
        if support and not support.shared:
            return support.face(side) - inward(side) * support.beyond
        return self.spans[-side].x[side]

    def with_end(self, side: int, end: Support) -> Line:
        """With another support, at the same place, under the end on that side."""
        old = self.end_support(side)

        def swapped(support: Support | None) -> Support | None:
            return end if support == old else support

        spans = (replace(span, supports=(swapped(span.supports[0]), swapped(span.supports[1]))) for span in self.spans)
        return Line(tuple(end if support == old else support for support in self.supports), tuple(spans))

    def relieved(self, relief: Relief) -> Line:
        """With less moment at its columns. That beside an overhang is fixed by statics."""

        def shed(support: Support) -> Support:
            if not (support.below and support.restrains) or any(s and s.is_overhang for s in self.beside(support)):
                return support
            return replace(support, relief=relief.ends if self.is_end(support) else relief.inner)

        new: dict[Support | None, Support] = {support: shed(support) for support in self.supports}
        spans = (replace(span, supports=(new.get(span.supports[0]), new.get(span.supports[1]))) for span in self.spans)
        return Line(tuple(new.values()), tuple(spans))

    def is_end(self, support: Support) -> bool:
        return support in (self.end_support(0), self.end_support(1))

    def is_simple_end(self, support: Support) -> bool:
        """Whether the member ends there, and is free to turn."""
        return self.is_end(support) and not support.restrains

    def beside(self, support: Support) -> tuple[Span | None, Span | None]:
        left = next((span for span in self.spans if span.supports[1] == support), None)
        right = next((span for span in self.spans if span.supports[0] == support), None)
        return left, right

    def span_at(self, x: float) -> Span:
        return next((span for span in self.spans if x <= span.x[1]), self.spans[-1])

    def support_at(self, x: float) -> Support | None:
        return next((support for support in self.supports if abs(x - support.x) <= support.width / 2 + 1e-6), None)

    def place(self, x: float) -> str:
        return (self.support_at(x) or self.span_at(x)).name

    def continuous_ends(self, span: Span) -> int | None:
        """For the tables of least depth. None for an overhang; an overhang gives its neighbour no continuity."""
        if span.is_overhang:
            return None
        outermost = self.supports[0], self.supports[-1]
        return sum(s is not None and (s.kind == "fixed" or s not in outermost) for s in span.supports)

    def with_dead_load(self, load: float) -> Line:
        spans = (replace(s, spread=(*s.spread, SpreadLoad.uniform(s.x, load, 0.0))) for s in self.spans)
        return replace(self, spans=tuple(spans))


def line_through(supports: tuple[Support, ...], overhangs: tuple[float, float] = (0.0, 0.0)) -> Line:
    """An unloaded line. Overhangs are measured from the centres of the outer supports."""
    first, last = supports[0], supports[-1]
    spans = [Span(f"span {n}", (a.x, b.x), (a, b)) for n, (a, b) in enumerate(pairwise(supports), 1)]
    if overhangs[0]:
        spans.insert(0, Span("left overhang", (first.x - overhangs[0], first.x), (None, first)))
    if overhangs[1]:
        spans.append(Span("right overhang", (last.x, last.x + overhangs[1]), (last, None)))
    return Line(supports, tuple(spans))


def opposite(face: Face) -> Face:
    return "top" if face == "bottom" else "bottom"
