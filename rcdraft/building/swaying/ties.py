"""On a soft site in categories D to F, ground beams tie the footings together (18.13.4.2)."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace

from rcdraft.aci318.loads import factored
from rcdraft.aci318.seismic import columns as clauses
from rcdraft.building.load_path.takedown import DEAD, WORST_LIVE, Takedown
from rcdraft.checks import Check, Rule
from rcdraft.project.reader import Project
from rcdraft.structure.floor import Floor
from rcdraft.structure.grid import AXES, Node
from rcdraft.units import round_up

_VERTICAL_OVER_SDS, _FORCE_STEP = 0.2, 5e3
_UNTIED = Rule(
    "footings-tied", "18.13.4.2", "number",
    "On this soft site its columns must be tied to others in {demand} directions, and are in {capacity}.",
    "Add beams with ground = true along both grid lines, or use a mat.",
)  # fmt: skip


def _needs_ties(project: Project) -> bool:
    return bool((seismic := project.file.seismic) and seismic.basis.is_severe and seismic.is_soft)


def with_tie_forces(project: Project, floors: Sequence[Floor], takedown: Takedown) -> Takedown:
    """Every ground beam between columns is given the force for the heaviest column, so that like beams stay alike."""
    if not (project.file.seismic and _needs_ties(project) and floors[0].is_ground and takedown.columns):
        return takedown
    Pu = max(factored(*loads.axial[[DEAD, WORST_LIVE]].tolist()) for loads in takedown.columns.values())
    force = round_up(clauses.tie_force(project.file.seismic.basis.vertical / _VERTICAL_OVER_SDS, Pu), _FORCE_STEP)
    ties = {
        run: replace(placed, beam=replace(placed.beam, problem=replace(placed.beam.problem, tie_force=force)))
        for run, placed in takedown.beams.items()
        if run.level == 0 and "column" in floors[0].rests[run].values()
    }
    return replace(takedown, beams={**takedown.beams, **ties})


def tie_checks(project: Project, ground: Floor, nodes: Sequence[Node]) -> Iterator[Check]:
    """Of a footing under the columns at those nodes. A wall's strip ties as a beam does."""
    if not (nodes and _needs_ties(project)):
        return
    wanted = [axis for axis in AXES if len({node[axis] for node in ground.columns}) > 1]

    def is_tied(node: Node, axis: int) -> bool:
        on_wall = any(edge.axis == axis and node in edge.nodes for edge in ground.walls)
        return on_wall or (ground.is_ground and bool(ground.beams_at(node, axis)))

    tied = sum(any(is_tied(node, axis) for node in nodes) for axis in wanted)
    yield _UNTIED.check(project.units, "footing", len(wanted), tied)
