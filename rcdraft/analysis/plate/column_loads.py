"""What a slab on columns puts on them and on its beams and walls, as loads that the load path can take."""

from __future__ import annotations

import numpy as np

from rcdraft.analysis.floor_loads import FloorLoads
from rcdraft.analysis.frame import DEAD
from rcdraft.analysis.plate.model import Solution, dead_and_live, rows_of, summing_rows
from rcdraft.analysis.plate.on_columns import Model
from rcdraft.analysis.plate.reactions import floor_loads
from rcdraft.cage.model import Array


def support_loads(model: Model, sizes: Array) -> FloorLoads:
    """`sizes` has the factor on each of the model's cases."""
    plate, mesh, floor = model.plate, model.mesh, model.plate.sized.floor
    handed_on, more = model.handed_on * sizes[:, None], FloorLoads()
    for node, (area, _) in plate.columns.items():
        cases = model.resultant(area) * sizes[:, None]
        handed_on[:, model.unknowns_in(area)] = 0.0
        handed_on[:, mesh.deflection_at(node)] = cases[:, 0]
        live = cases[1:, 1:]
        more.moments[node] = np.column_stack([cases[DEAD, 1:], live.clip(max=0).sum(0), live.clip(min=0).sum(0)]).round(
            -1
        )
        more.patterns[node] = -float(cases[1:, 0].clip(max=0).sum())
    rows, lifts = rows_of(floor), {}
    if rows:
        within = summing_rows(mesh, rows) @ handed_on.T
        lifts = dict(zip(rows, (-within[:, 1:].clip(max=0).sum(axis=1)).tolist(), strict=True))
        for row, force in zip(rows, within, strict=True):
            if not any(cell in floor.panel_at for cell in row[0].cells):  # only the slab's margin reaches it
                end = next(
                    (
                        n
                        for n in row[0].nodes
                        if any((n[0] - i, n[1] - j) in floor.panel_at for i in (0, 1) for j in (0, 1))
                    ),
                    row[-1].nodes[1],
                )
                handed_on[:, mesh.deflection_at(end)] += force
    solution = Solution(plate.sized, mesh, plate.materials.Ec, model.displacements, dead_and_live(handed_on), lifts)
    return floor_loads(solution) + more
