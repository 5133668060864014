"""How far each span's and each column's live loads are reduced (ASCE 7 4.7, 4.8), with the working for the report."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from rcdraft.building.load_path.tributary import tributary_areas
from rcdraft.calculation import Calculation, Step
from rcdraft.loads import reduction
from rcdraft.project.reader import Project
from rcdraft.structure.floor import BeamRun
from rcdraft.structure.grid import Node
from rcdraft.structure.line import Line, Span
from rcdraft.structure.sized_floor import SizedFloor


@dataclass(frozen=True)
class Reduction:
    """The shares that are kept, of the live load that may be reduced and of the roof live load."""

    live: float = 1.0
    roof: float = 1.0
    steps: tuple[Step, ...] = ()


def _is_corner(sized: SizedFloor, node: Node) -> bool:
    panels = (sized.floor.panel_at.get((node[0] + i, node[1] + j)) for i in (-1, 0) for j in (-1, 0))
    return sum(bool(panel and not sized.is_cantilever(panel)) for panel in panels) < 2


class Reductions:
    """None, unless the project asks for them. `floors` are listed from the lowest up."""

    def __init__(self, project: Project, floors: Sequence[SizedFloor]) -> None:
        self.code, self.floors = project.materials().code, floors
        roofs = [load for sized in floors for body in sized.slabs.values() if (load := body.transient.Lr)]
        are_reduced = project.file.loads.reduce_live and all(map(reduction.is_ordinary_roof, roofs))
        self.roof_load = min(roofs, default=0.0) if are_reduced else 0.0
        self.live = [tributary_areas(s, [n for n, body in s.slabs.items() if body.reducible]) for s in floors]
        self.roof = [tributary_areas(s, [n for n, body in s.slabs.items() if body.transient.Lr]) for s in floors]

    def _reduction(self, KLL: int, area: float, floors: int, roof_area: float, where: str = "") -> Reduction:
        work, steps, live, roof = Calculation({}, where), [], 1.0, 1.0
        if area:
            live = reduction.live_share(self.code, KLL, area, floors)
            work.known |= {
                "KLL": (KLL, "number"), "AT": (area, "floor_area"), "c": (reduction.live_root(self.code), "length"),
            }  # fmt: skip
            title = f"Share of live load kept, from {floors} floor{'s' * (floors > 1)}"
            formula = f"min(1, max({reduction.least_live_share(floors):g}, 0.25 + {{c}} / √({{KLL}} {{AT}})))"
            steps.append(work.step("loads", title, (live, "number"), "ASCE 7 4.7.2", formula))
        if roof_area and self.roof_load:
            roof = reduction.roof_share(self.code, roof_area, self.roof_load)
            work.known |= {"AT": (roof_area, "floor_area"), "A": (reduction.roof_area_scale(self.code), "floor_area")}
            formula = f"min(1, max({reduction.least_roof_share(self.code, self.roof_load):.3g}, 1.2 − {{AT}} / {{A}}))"
            steps.append(work.step("loads", "Share of roof live load kept", (roof, "number"), "ASCE 7 4.8.2", formula))
        return Reduction(live, roof, tuple(steps))

    def of_span(self, run: BeamRun, line: Line, span: Span) -> Reduction:
        key = run, line.spans.index(span) + (line.spans[0].supports[0] is not None)
        live, roof = self.live[run.level].spans[key], self.roof[run.level].spans[key]
        return self._reduction(reduction.beam_element_factor(live.cantilevered), live.area, 1, roof.area, span.name)

    def of_columns(self) -> Iterator[tuple[tuple[int, Node], Reduction]]:
        """A storey has the areas of all the floors over it, and the least KLL of any."""
        areas, roofs, floors = defaultdict[Node, float](float), defaultdict[Node, float](float), Counter[Node]()
        factors: dict[Node, int] = {}
        for sized in reversed(self.floors):
            level = sized.floor.index
            for node in sized.floor.columns:
                here = self.live[level].nodes[node]
                KLL = reduction.column_element_factor(here.cantilevered, _is_corner(sized, node))
                factors[node] = min(KLL, factors.get(node, KLL))
                areas[node] += here.area
                roofs[node] += self.roof[level].nodes[node].area
                floors[node] += here.area > 0
                yield (level, node), self._reduction(factors[node], areas[node], floors[node], roofs[node])
