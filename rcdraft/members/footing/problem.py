"""An isolated footing as a problem to solve. It is centred on x = y = 0, and z = 0 is the ground floor."""

from __future__ import annotations

from dataclasses import dataclass, replace

from rcdraft.aci318 import loads, placing
from rcdraft.aci318.code import Materials
from rcdraft.errors import refuse
from rcdraft.loads.combinations import SERVICE, Transient
from rcdraft.project.model.columns import FootingTable
from rcdraft.project.reader import Project
from rcdraft.rebar import Bars, BarSize, Spaced
from rcdraft.structure.load_case import LoadCase
from rcdraft.structure.practice import Practice
from rcdraft.structure.profile import Pair, Profile
from rcdraft.units import FOOT, POUND

NO_SOIL = 'a footing needs a [soil] table, with bearing = "150 kPa" and depth = "1.5 m"'
LARGEST_SIDE, THICKEST = 20000.0, 3000.0
_SOIL_WEIGHT_US, _SOIL_WEIGHT_SI = 100 * POUND / FOOT**3, 18e-6  # unless it is given


@dataclass(frozen=True)
class Service:
    """At the footing's top. `moments` make the pressure vary along x, and along y."""

    P: float = 0.0
    moments: Pair = (0.0, 0.0)


@dataclass(frozen=True)
class FootingProblem:
    """Where `live` stands for several kinds of load, which is exact for strength, `by_kind` has each one's force."""

    name: str
    materials: Materials
    practice: Practice
    cover: float
    bearing: float
    depth: float
    soil_weight: float
    dead: Service
    live: Service
    size: Pair | None = None
    thickness: float | None = None
    bar: BarSize | None = None
    bottom: tuple[Bars | Spaced, ...] = ()
    by_kind: Transient | None = None

    @property
    def transient(self) -> Transient:
        return self.by_kind or Transient(self.live.P)

    def in_service(self) -> list[Service]:
        """ASCE 7 2.4: under dead load alone, and in the heaviest combination."""
        alone, loaded = self.combined(((1.0, 0.0), (1.0, 1.0)))
        heaviest = self.transient.governing(self.dead.P, SERVICE)
        return [alone, replace(loaded, P=heaviest.of(self.transient.with_dead(self.dead.P)))]

    def combined(self, factors: tuple[Pair, ...] = loads.GRAVITY_COMBINATIONS) -> list[Service]:
        """For each pair of factors on dead and live load."""
        dead, live = self.dead, self.live
        return [
            Service(
                a * dead.P + b * live.P,
                (a * dead.moments[0] + b * live.moments[0], a * dead.moments[1] + b * live.moments[1]),
            )
            for a, b in factors
        ]


@dataclass(frozen=True)
class Footing:
    """With its sizes settled. `full_anchorage`: the column needs all of its dowels' strength."""

    problem: FootingProblem
    column: Profile
    column_fc: float
    size: Pair = (0.0, 0.0)
    h: float = 0.0
    full_anchorage: bool = False

    @property
    def bottom(self) -> float:
        return -self.problem.depth

    @property
    def top(self) -> float:
        return self.h - self.problem.depth

    @property
    def loaded(self) -> Pair:
        """13.2.7.3: a round column counts as the square of equal area."""
        return (self.column.area**0.5, self.column.area**0.5) if self.column.round else self.column.sides

    def overhang(self, axis: int) -> float:
        return (self.size[axis] - self.loaded[axis]) / 2


def footing_problem(project: Project, table: FootingTable, name: str, dead: Service, live: Service) -> FootingProblem:
    """Raises InputError, with paths that start at the footing's own keys."""
    m, soil = project.materials(table), project.file.soil
    if not soil:
        raise refuse(NO_SOIL, "name")
    if not table.self_weight:
        raise refuse("a footing's weight always comes off the allowable pressure: remove self_weight", "self_weight")
    if table.bar and table.bottom:
        raise refuse("bottom gives the size already: remove bar", "bar")
    if table.thickness and table.thickness > soil.depth:
        raise refuse(
            "the footing would stand above the floor: make it thinner, or the soil's depth greater", "thickness"
        )
    if any(not 2 <= bars.count <= 400 if isinstance(bars, Bars) else bars.spacing < 25 for bars in table.bottom):
        raise refuse('give 2 to 400 bars each way, as in "12-#4" or "#4 @ 7 in"', "bottom")
    both_ways = table.bottom * 2 if len(table.bottom) == 1 else table.bottom[:2]
    return FootingProblem(
        name, m, Practice.of(project), table.cover or placing.ground_cover(m.code),
        soil.bearing, soil.depth, soil.unit_weight or (_SOIL_WEIGHT_US if m.code.us else _SOIL_WEIGHT_SI),
        dead, live, table.size, table.thickness, table.bar, both_ways,
    )  # fmt: skip


def frame_footing(project: Project, table: FootingTable, from_column: Pair | None) -> FootingProblem:
    """A footing that stands alone. `from_column` is the service dead and live load of a column that has them."""
    if bool(table.under) == bool(table.column):
        raise refuse('give one of under = "C1" and column = "400 x 400 mm"', "under")
    given = table.dead is not None or table.live is not None
    dead, live = (table.dead or 0.0, table.live or 0.0) if given or not from_column else from_column
    if not dead:
        raise refuse('a footing needs its service loads, as in dead = "500 kN" and live = "200 kN"', "dead")
    of_dead, of_live = (table.moment.dead, table.moment.live) if table.moment else (0.0, 0.0)
    return footing_problem(project, table, table.name, Service(dead, (of_dead, 0.0)), Service(live, (of_live, 0.0)))


def of_the_columns_steel(problem: FootingProblem, table: FootingTable, column: Materials) -> FootingProblem:
    """Its dowels are the column's bars carried on, so a footing has the column's grade. Raises InputError."""
    if table.fy and abs(table.fy - column.fy) > 1e-6:
        raise refuse("a footing and its dowels are of the column's steel: give fy on the column instead", "fy")
    return replace(problem, materials=replace(problem.materials, fy=column.fy))


def base_cases(problem: FootingProblem) -> tuple[LoadCase, ...]:
    """What the foot of the column must carry, if the footing has a moment (16.3.1.2)."""
    if not any((*problem.dead.moments, *problem.live.moments)):
        return ()
    return tuple(LoadCase(load.P, (0.0, load.moments[1]), (0.0, load.moments[0])) for load in problem.combined())
