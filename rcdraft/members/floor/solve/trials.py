"""A floor's slabs tried with real bars: for what they weigh, for a thickness that passes, and for remedies."""

from __future__ import annotations

from collections.abc import Callable, Collection
from dataclasses import replace

from rcdraft.errors import InputError
from rcdraft.members.floor.design import level_at_joints, slab_body
from rcdraft.members.floor.solve.verdicts import SolvedSlab
from rcdraft.members.slab.checks.weight import SLAB_WEIGHT
from rcdraft.members.slab.solve.remedies import curable, remedied
from rcdraft.project.reader import Project
from rcdraft.structure.band import carry_over_axis
from rcdraft.structure.sized_floor import SizedFloor
from rcdraft.units import FOOT, POUND, round_up

Solve = Callable[[Project, SizedFloor], dict[int, SolvedSlab]]
_MOST_THICKNESSES = 10
_FINE_STEPS, _PACE = 4, 1.1  # after so many single steps, a slab grows by this factor


def _weighed(project: Project, sized: SizedFloor, solve: Solve) -> tuple[SizedFloor, dict[int, SolvedSlab]]:
    """The supports of a ribbed slab are designed for the weight of its heaviest panel.

    That weight adds to the moment where ribs meet solid slab, which may lengthen their solid ends: so until it holds.
    """
    sized = level_at_joints(project, sized)
    step, slabs = 2 * POUND / FOOT**2 if project.units.system == "US" else 1e-4, solve(project, sized)
    bodies = dict(sized.slabs)
    for index, slab in slabs.items():
        if short := [c.demand - c.capacity for c in slab.verdict.failures if c.id == SLAB_WEIGHT.id]:
            body, more = bodies[index], round_up(max(short), step)
            bodies[index] = replace(body, dead=body.dead + more, own=body.own + more, solid_ends=body.solid_ends + more)
    heavier = replace(sized, slabs=bodies)
    if bodies != sized.slabs and carry_over_axis(sized) is not None:
        return _weighed(project, heavier, solve)
    return heavier, slabs


def _thickest(project: Project, sized: SizedFloor, index: int) -> float:
    """A slab is no thicker than the beams of given depth that hold it."""
    floor = sized.floor
    near = (
        project.file.beam[run.table].depth
        for edge, run in floor.beams.items()
        if any(cell in floor.panel_at and floor.panel_at[cell].slab == index for cell in edge.cells)
    )
    return min(filter(None, near), default=float("inf")) - sized.slabs[index].sunk


def proven(
    project: Project, sized: SizedFloor, solve: Solve, free: Collection[int]
) -> tuple[SizedFloor, dict[int, SolvedSlab]]:
    """With their real weights, and the `free` slabs thickened until they pass; or not at all, if they never do."""
    first, step = _weighed(project, sized, solve), project.style.rounding.thickness
    sized, slabs = first
    for tried in range(_MOST_THICKNESSES):
        if not (failing := [index for index in free if curable(slabs[index].verdict.checks)]):
            return sized, slabs
        pace, bodies = 1.0 if tried < _FINE_STEPS else _PACE, dict(sized.slabs)
        for index in failing:
            h = round_up(bodies[index].thickness * pace + step / 2, step)
            if h > _thickest(project, sized, index) + 1e-6:
                return first
            bodies[index] = slab_body(project, index, h)
        sized, slabs = _weighed(project, replace(sized, slabs=bodies), solve)
    return first


def _widened(sized: SizedFloor, width: float) -> SizedFloor:
    walls = {
        edge: wall.model_copy(update={"thickness": max(wall.thickness, width)})
        for edge, wall in sized.floor.walls.items()
    }
    beams = {run: (max(b, width), h) for run, (b, h) in sized.beams.items()}
    return replace(sized, floor=replace(sized.floor, walls=walls), beams=beams)


def _with_remedy(
    project: Project, sized: SizedFloor, solve: Solve, index: int, slab: SolvedSlab, h: float
) -> SolvedSlab:
    def passes(other: Project, width: float) -> bool:
        try:
            return not curable(solve(other, _widened(sized, width))[index].verdict.checks)
        except InputError:  # wider supports left no clear span
            return False

    start = replace(sized, slabs={**sized.slabs, index: slab_body(project, index, h)})
    thicker, tried = proven(project, start, solve, [index])
    mended = h <= _thickest(project, sized, index) + 1e-6 and not curable(tried[index].verdict.checks)
    thickness = thicker.slabs[index].thickness if mended else None
    checks = remedied(project, project.file.slab[index], slab.verdict.checks, thickness, passes)
    return replace(slab, verdict=replace(slab.verdict, checks=checks))


def with_remedies(
    project: Project, sized: SizedFloor, solve: Solve, likely: Callable[[int], float]
) -> dict[int, SolvedSlab]:
    """Each failing slab is told what would do on the same beams. `likely` gives its thickness if that were free."""
    slabs, step = solve(project, sized), project.style.rounding.thickness
    for index, slab in slabs.items():
        table = project.file.slab[index]
        if curable(slab.verdict.checks) and not (table.bottom or table.top):
            h = max(likely(index), round_up(sized.slabs[index].thickness + step / 2, step))
            slabs[index] = _with_remedy(project, sized, solve, index, slab, h)
    return slabs
