"""A whole floor as a thin elastic plate on walls, beams and columns. See docs/reference/members/plate-analysis.md.

Moments and shears are for a strip 1000 mm wide. The modules that need scipy and scikit-fem are imported on use.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np

from rcdraft.aci318.code import Materials
from rcdraft.analysis.envelope import NEGLIGIBLE_MOMENT, Envelope, SpanEnvelope, stations
from rcdraft.analysis.floor_loads import FloorLoads
from rcdraft.analysis.plate.results import Deflection, PanelField
from rcdraft.errors import Fault, InputError
from rcdraft.structure.floor import Panel
from rcdraft.structure.grid import Edge, Node
from rcdraft.structure.line import ColumnStub, Line, Span
from rcdraft.structure.sized_floor import Size, SizedFloor

if TYPE_CHECKING:
    from rcdraft.analysis.plate.model import Solution

_CONTOUR_POINTS = 5000
_TOUCHING = 1e-3


@dataclass(frozen=True)
class Contour:
    """A panel's design moments and deflection for plotting, indexed [x][y] and rounded."""

    panel: str
    x: list[float]
    y: list[float]
    sagging_x: list[list[float]]
    sagging_y: list[list[float]]
    hogging_x: list[list[float]]
    hogging_y: list[list[float]]
    deflection: list[list[float]]


@dataclass(frozen=True, eq=False)
class Plate:
    """Each result is worked out when it is first asked for."""

    solution: Solution
    _fields: dict[Panel, PanelField] = field(default_factory=dict, repr=False)

    @property
    def sized(self) -> SizedFloor:
        return self.solution.sized

    @property
    def loads(self) -> FloorLoads:
        """Between centre lines. The caller has its own copy, to add to."""
        return self._loads + FloorLoads()

    @cached_property
    def _loads(self) -> FloorLoads:
        from rcdraft.analysis.plate.reactions import floor_loads

        return floor_loads(self.solution)

    def has(self, panel: Panel) -> bool:
        return panel.low in self.sized.floor.panel_at

    def field_of(self, panel: Panel) -> PanelField:
        from rcdraft.analysis.plate.fields import panel_field

        if panel not in self._fields:
            self._fields[panel] = panel_field(self.solution, panel)
        return self._fields[panel]

    def deflection(self, panel: Panel) -> Deflection:
        return self.field_of(panel).deflection

    def envelope(self, line: Line, axis: int, band: tuple[float, float]) -> Envelope:
        """The greatest across the band. Within a support the values at its faces rule; off the slab there are none."""
        crossed = [panel for panel in self.sized.floor.panels if _overlap(self.sized.centres(panel, 1 - axis), band)]
        if not crossed:
            raise ValueError(f"there is no slab between {band[0]:g} and {band[1]:g}")
        return Envelope(line, "plate", tuple(self._span_envelope(span, axis, band, crossed) for span in line.spans))

    def _span_envelope(self, span: Span, axis: int, band: tuple[float, float], crossed: list[Panel]) -> SpanEnvelope:
        x = stations(span)
        actions = np.zeros((3, len(x)))
        for panel in (panel for panel in crossed if _overlap(self.sized.centres(panel, axis), span.x)):
            (low, high), found = self.sized.centres(panel, axis), self.field_of(panel)
            # A beam that is set off its line takes a span a little past its panel, or into the next.
            if min(high, span.x[1]) - max(low, span.x[0]) < min(high - low, span.length) / 2:
                continue
            past = max(span.faces[0] - span.x[0], span.x[1] - span.faces[1]) + _TOUCHING
            within = (x >= low - past) & (x <= high + past)
            along = [np.interp(x, found.at[axis], values) for values in found.greatest_across(axis, band)]
            actions = np.maximum(actions, np.array(along) * within)
        actions[:2] *= actions[:2] > NEGLIGIBLE_MOMENT
        return SpanEnvelope(span, x, *actions)

    @cached_property
    def contours(self) -> tuple[Contour, ...]:
        panels = self.sized.floor.panels
        count = next((n for n in (16, 8, 4) if len(panels) * (n + 1) ** 2 <= _CONTOUR_POINTS), 2)
        return tuple(self._contour(panel, count) for panel in panels)

    def _contour(self, panel: Panel, count: int) -> Contour:
        found = self.field_of(panel)
        i, j = (slice(None, None, (len(at) - 1) // count) for at in found.at)
        x, y = found.at[0][i].round(1).tolist(), found.at[1][j].round(1).tolist()
        sx, sy, hx, hy = (table[i, j].round(-3).tolist() for table in (*found.sagging, *found.hogging))
        return Contour(self.sized.floor.panel_name(panel), x, y, sx, sy, hx, hy, found.sag[i, j].round(3).tolist())


def _overlap(a: tuple[float, float], b: tuple[float, float]) -> bool:
    return a[0] + _TOUCHING < b[1] and b[0] < a[1] - _TOUCHING


def _restraint(stubs: Sequence[ColumnStub]) -> tuple[float, float]:
    turned = (replace(stub, along=stub.across, across=stub.along) for stub in stubs)
    return sum(stub.stiffness for stub in stubs), sum(stub.stiffness for stub in turned)


def analyse_plate(
    sized: SizedFloor,
    materials: Materials,
    columns_above: Mapping[Node, Size] | None = None,
    *,
    stubs: Mapping[Node, Sequence[ColumnStub]] | None = None,
    on_beams: Mapping[Edge, float] | None = None,
    divisions: int | None = None,
) -> Plate:
    """Raises InputError for a floor that is ribbed, too large or free to move.

    Columns, below and above, are as long as the storey is high and fixed at their far ends. `stubs` replaces both
    at a node, each with `along` on x. `on_beams` is dead load per length, such as walls, besides a beam's own weight:
    it bends the floor but is not in `Plate.loads`. `divisions` is the number of elements across a panel's short side.
    """
    from rcdraft.analysis.plate.mesh import mesh_floor
    from rcdraft.analysis.plate.model import solve

    floor = sized.floor
    if not floor.panels:
        raise ValueError(f"level {floor.name} has no slab to analyse")
    if ribbed := [slab for slab in floor.slabs if sized.slabs[slab].topping is not None]:
        problem = f"on level {floor.name}, plate analysis takes only solid slabs"
        advice = 'make this slab solid, or write analysis = "frame"'
        raise InputError(Fault(f"{problem}: {advice}", ("slab", ribbed[0])))
    restraint = {}
    for node in floor.columns:
        sizes = filter(None, (sized.columns.get(node), (columns_above or {}).get(node)))
        restraint[node] = _restraint((stubs or {}).get(node, [ColumnStub(*size, floor.height) for size in sizes]))
    return Plate(solve(sized, materials, mesh_floor(sized, divisions), restraint, on_beams or {}))
