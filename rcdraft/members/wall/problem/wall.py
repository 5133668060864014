"""A wall from its foundation up, with the factored forces on each storey."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from rcdraft.aci318 import anchorage, placing
from rcdraft.aci318.code import Materials
from rcdraft.aci318.seismic import walls as special
from rcdraft.members.wall.problem.plan import Plan
from rcdraft.project.model.walls import WallTable
from rcdraft.project.reader import Project
from rcdraft.rebar import Bars, BarSize, Spaced
from rcdraft.structure.practice import Practice
from rcdraft.structure.profile import Pair

# What a set of bars is for, as the first of its `rules`. The second is the name of its leg.
WEB, END, FACE, U_BAR = "web", "end", "face", "U-bar"
HOOP, CROSS_TIE, WEB_TIE = "hoop", "cross-tie", "web tie"


class WallCase(NamedTuple):
    """Factored, at one end of a storey. `moments` are about the plan's centroid, and press on the side of +x and +y.

    For each leg, `shears` lie in its plane and `across` bends it out of that. `sustained` is a share of `P`.
    """

    name: str
    P: float
    moments: Pair
    shears: tuple[float, ...]
    across: tuple[float, ...]
    sustained: float = 1.0
    is_earthquake: bool = False


class Bearing(NamedTuple):
    """A beam's factored reaction on the leg of that index."""

    name: str
    leg: int
    width: float
    Ru: float


@dataclass(frozen=True)
class Given:
    vertical: Spaced | None = None
    horizontal: Spaced | None = None
    end_bars: Bars | None = None

    @classmethod
    def of(cls, table: WallTable) -> Given:
        return cls(table.vertical, table.horizontal, table.end_bars)


@dataclass(frozen=True)
class Storey:
    """From `foot` to the floor at `top`, under whose deepest beam it is clear up to `soffit`.

    It stands on the storey of the index `below`, or else on the foundation. `unsupported` is its height between the
    things that hold it across its thickness, and `k` the factor on that.
    """

    plan: Plan
    materials: Materials
    foot: float
    soffit: float
    top: float
    unsupported: float
    cases: tuple[WallCase, ...]
    given: Given = Given()
    bearings: tuple[Bearing, ...] = ()
    below: int | None = None
    level: str = ""
    k: float = 1.0

    @property
    def earthquakes(self) -> list[WallCase]:
        return [case for case in self.cases if case.is_earthquake]


@dataclass(frozen=True)
class Wall:
    """`storeys` go from the lowest up. `hw` and `floors` are the height and the storeys over its foot.

    `drift` is δu / hw along x and y, where it is known. `footing` has the materials of its foundation.
    One that stands alone `goes_on` if there are storeys over it that are not drawn.
    """

    storeys: tuple[Storey, ...]
    practice: Practice
    cover: float
    hw: float
    floors: int
    is_special: bool = False
    drift: Pair | None = None
    footing: Materials | None = None
    goes_on: bool = False

    @property
    def base(self) -> Storey:
        return self.storeys[0]

    def above(self, index: int) -> list[int]:
        return [other for other, storey in enumerate(self.storeys) if storey.below == index]

    def runs_on(self, index: int) -> bool:
        """Whether the storey over it has the same plan, so that its bars go on up to lap."""
        return self.goes_on or [self.storeys[other].plan for other in self.above(index)] == [self.storeys[index].plan]

    def aspect(self, axis: int) -> float:
        return self.hw / self.base.plan.length(axis)

    def yielding(self, index: int) -> float:
        """The factor on the laps and the anchorage at a storey's foot."""
        return special.YIELDING if self.is_special and index == 0 else 1.0

    def lap(self, index: int, sizes: Sequence[BarSize]) -> float:
        """25.5.2, 25.5.5: of vertical bars of these sizes, at a storey's foot."""
        m, small, large = self.storeys[index].materials, min(sizes), max(sizes)
        tension = max(anchorage.tension_lap(m, small, False), anchorage.ld(m, large, False))
        return max(self.yielding(index) * tension, anchorage.compression_lap(m, small), anchorage.ldc(m, large))

    def embedment(self, size: BarSize, spacing: float, footing: Materials) -> float:
        """25.4.3, 25.4.9: from a foundation's top to the underside of a starter's foot. Its bend takes no thrust."""
        hooked = self.yielding(0) * anchorage.ldh(footing, size, spacing, 6 * size.diameter)
        return max(hooked, anchorage.ldc(footing, size) + anchorage.bend_diameter(size) / 2 + size.diameter)


def least_cover(m: Materials, is_buried: bool) -> float:
    """Table 20.5.1.3.1, to the horizontal bars and the ties."""
    return max(placing.slab_cover(m.code), placing.exposed_cover(m), placing.weather_cover(m.code, 0.0) * is_buried)


def usual_cover(project: Project, table: WallTable, thickness: float, is_buried: bool) -> float:
    """That of the beams and columns which it meets, unless it is too thin for so much."""
    m = project.materials(table)
    is_thick = thickness >= m.code.length(8, 200) - 1e-6
    return table.cover or max(least_cover(m, is_buried), placing.frame_cover(m.code) * is_thick)
