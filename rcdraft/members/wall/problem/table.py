"""A wall that stands alone, from its table."""

from __future__ import annotations

from rcdraft.errors import refuse
from rcdraft.members.wall.problem.plan import Leg, Plan
from rcdraft.members.wall.problem.wall import Given, Storey, Wall, WallCase, usual_cover
from rcdraft.project.model.walls import WallTable
from rcdraft.project.reader import Project
from rcdraft.structure.practice import Practice

SHORTEST_WALL = 2.5  # thicknesses; R18.10.1 and 18.10.8 have anything shorter designed as a column
_SUSTAINED = 0.6  # R6.6.4.4.4
_NEEDED = {
    "length": 'length = "4 m"',
    "height": 'height = "3 m"',
    "forces": 'forces = [{ Pu = "900 kN", Mu = "1500 kN*m", Vu = "250 kN" }]',
}


def check_keys(table: WallTable) -> None:
    """Of any concrete wall. Raises InputError."""
    if table.end_bars and (table.end_bars.count < 4 or table.end_bars.count % 2):
        raise refuse('the bars at an end stand in pairs, and are at least four: give, say, "6-Ø16"', "end_bars")
    if table.seismic in ("intermediate", "gravity"):
        raise refuse('a cast wall is "ordinary" or "special": write one of those', "seismic")


def lone_wall(project: Project, table: WallTable, thickness: float) -> Wall:
    """Along x, with its foot at z = 0. Raises InputError."""
    check_keys(table)
    for key in (key for key in _NEEDED if not getattr(table, key)):
        raise refuse(f'a wall needs its place, as in on = "A1:A2"; or, to stand alone, {_NEEDED[key]}', key)
    assert table.length and table.height
    if table.length < SHORTEST_WALL * thickness:
        raise refuse("it is under 2.5 times as long as it is thick: design it as a [[column]]", "length")
    if (hw := table.total_height or table.height) < table.height:
        raise refuse("this includes the storey that is drawn, so it cannot be less than height", "total_height")
    is_special = table.seismic == "special"
    if table.displacement is not None and not is_special:
        raise refuse('only a special wall uses this: remove it, or add seismic = "special"', "displacement")
    cases = tuple(
        WallCase(
            f"forces {number}",
            one.Pu,
            (sense * one.Mu, 0.0),
            (abs(one.Vu),),
            (abs(one.Mu_out),),
            _SUSTAINED,
            is_special,
        )
        for number, one in enumerate(table.forces, 1)
        for sense in (1, -1)
    )
    plan, h = Plan((Leg("wall", 0, 0.0, (0.0, table.length), thickness),)), table.height
    storey = Storey(plan, project.materials(table), 0.0, h, h, h, cases, Given.of(table))
    drift = None if table.displacement is None else (table.displacement / hw, 0.0)
    cover = usual_cover(project, table, thickness, False)
    return Wall((storey,), Practice.of(project), cover, hw, table.storeys or 1, is_special, drift, goes_on=hw > h)
