"""A column as a problem to solve: a stack of storeys, each in a frame of its own whose axis is x = y = 0."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, replace
from typing import NamedTuple

from rcdraft.aci318 import anchorage, placing
from rcdraft.aci318.code import Materials
from rcdraft.aci318.seismic import columns as seismic_columns
from rcdraft.aci318.seismic import joints
from rcdraft.aci318.seismic.classes import SeismicClass
from rcdraft.cage.model import Array, Placement, Solid, box
from rcdraft.errors import refuse
from rcdraft.loads.combinations import STRENGTH, among
from rcdraft.project.model.columns import ColumnTable
from rcdraft.project.reader import Project
from rcdraft.rebar import Bars, BarSize, Layers, Zoned
from rcdraft.structure.load_case import LoadCase
from rcdraft.structure.practice import Practice
from rcdraft.structure.profile import Pair, Profile

AT_FOOT, AT_LAP, AT_HEAD = "foot", "lap", "head"  # the rules of the ties in a storey's closer zones
IN_FOOTING = "footing"
_SHORTEST = 100.0


@dataclass(frozen=True)
class GivenColumnBars:
    """Ties may be at a closer `end_spacing` for the length of an `end_zone`, from the floor and from the soffit."""

    bar: BarSize | None = None
    tie: BarSize | None = None
    vertical: Layers | None = None
    layout: tuple[int, int] | None = None
    tie_spacing: float | None = None
    end_spacing: float | None = None
    end_zone: float | None = None


@dataclass(frozen=True, eq=False)
class BeamSteel:
    """Short straight pieces of the bars in a joint, in the stack's frame: (pieces, 2, 3), and a radius for each."""

    pieces: Array
    radii: Array

    def hook_reaches(self) -> tuple[Pair, ...]:
        """25.4.3.3: 15 diameters above and below each place where a level bar starts to bend."""
        is_level = abs(self.pieces[:, 0, 2] - self.pieces[:, 1, 2]) < 1e-3
        bent, ends = self.pieces[~is_level].reshape(-1, 3), self.pieces[is_level].reshape(-1, 3)
        at_a_bend = (abs(ends[:, None] - bent).max(axis=2) < 1).any(axis=1)
        roots = zip(ends[at_a_bend, 2].tolist(), self.radii[is_level].repeat(2)[at_a_bend].tolist(), strict=True)
        return tuple(sorted({(z - 30 * radius - 1, z + 30 * radius + 1) for z, radius in roots}))


@dataclass(frozen=True)
class Seat:
    """The beam along `axis` on whose middle a column stands. It runs on that far, its `reach`, from the column's axis.

    `steel` is the beam's, once it has been laid.
    """

    axis: int
    width: float
    depth: float
    cover: float
    reach: Pair
    steel: BeamSteel | None = None

    def solid(self, top: float) -> Solid:
        across = -self.width / 2, self.width / 2
        x, y = (across, self.reach) if self.axis else (self.reach, across)
        return box(x, y, (top - self.depth, top), own=False)


@dataclass(frozen=True)
class JointBeams:
    """The sums of the strengths of the beams at a joint, in the worse sense: those that bend it about x and about y.

    `Mn` counts the slab's bars. An `Mpr` of zero sets no limit to what the joint can bring to the column.
    Where the column `goes_on` through the joint, each storey takes half.
    """

    Mn: Pair
    Mpr: Pair
    goes_on: bool

    @property
    def share(self) -> float:
        return 0.5 if self.goes_on else 1.0

    def times(self, factor: float) -> JointBeams:
        Mn, Mpr = ((factor * x, factor * y) for x, y in (self.Mn, self.Mpr))
        return JointBeams(Mn, Mpr, self.goes_on)


def strongest(joints: Iterable[JointBeams | None]) -> JointBeams | None:
    """What stands for all of them."""
    every = list(joints)
    if not (known := [one for one in every if one]):
        return None
    Mn_x, Mn_y = map(max, zip(*(one.Mn for one in known), strict=True))
    x, y = (max(own) * all(own) for own in zip(*(one.Mpr if one else (0.0, 0.0) for one in every), strict=True))
    return JointBeams((Mn_x, Mn_y), (x, y), all(one.goes_on for one in known))


class Loading(NamedTuple):
    """What differs between the columns of one type, in a storey."""

    cases: tuple[LoadCase, ...]
    head: JointBeams | None
    foot: JointBeams | None


@dataclass(frozen=True)
class Storey:
    """From the floor at z = `floor` to the one at `top`, under which the beams are `joint` deep.

    `joints` are the depths that shorten the unsupported length for bending about x and y, if they differ from `joint`.
    `weight_factors`, one for each case, add the storey's own weight to cases that leave it out.
    `shallowest_beam` is the least depth of those at its top, if there are any, and `beam_widths` are those of the
    narrowest along x and y. `holds_hooks`: a beam ends there. `beam_steel` is theirs, once it has been laid;
    `hook_reaches` are then the ranges of z in which ties may confine their hooks.
    Their centres are `beam_offsets` aside from its own, which is at `centre` from that of the lowest storey.
    One that `is_stub` runs from a footing to the ground beams. Where none holds it for bending about x or y, the
    storey over it is `unheld` for that much more. A storey may stand on a beam, its `seat`.
    Past a level that does not hold it, it `buckles_with` that length of other storeys.
    It is detailed to its `seismic` class, for the beams at its `head` and `foot`, where those are known.
    One that `is_boundary` of a special wall is confined for its whole height.
    To anchor its bars, or to confine its joint, it may rise above a roof by an `upstand`,
    which its `top` and its `joint` include.
    """

    name: str
    floor: float
    top: float
    cases: tuple[LoadCase, ...]
    joint: float = 0.0
    joints: Pair | None = None
    profile: Profile | None = None
    least: Pair = (0.0, 0.0)
    k: float = 1.0
    given: GivenColumnBars = GivenColumnBars()
    weight_factors: tuple[float, ...] = ()
    shallowest_beam: float = 0.0
    beam_widths: Pair = (0.0, 0.0)
    holds_hooks: bool = False
    beam_steel: BeamSteel | None = None
    hook_reaches: tuple[Pair, ...] | None = None
    beam_offsets: Pair = (0.0, 0.0)
    centre: Pair = (0.0, 0.0)
    is_stub: bool = False
    unheld: Pair = (0.0, 0.0)
    buckles_with: Pair = (0.0, 0.0)
    seat: Seat | None = None
    seismic: SeismicClass = "none"
    head: JointBeams | None = None
    foot: JointBeams | None = None
    is_boundary: bool = False
    upstand: float = 0.0

    def seen_from(self, other: Storey) -> Placement:
        """From its own frame to that of another storey."""
        return Placement((self.centre[0] - other.centre[0], self.centre[1] - other.centre[1], 0.0))

    @property
    def level(self) -> float:
        """Of the floor that it holds up."""
        return self.top - self.upstand

    @property
    def soffit(self) -> float:
        return self.top - self.joint

    @property
    def loading(self) -> Loading:
        return Loading(self.cases, self.head, self.foot)

    def under(self, loading: Loading | None) -> Storey:
        return replace(self, cases=loading.cases, head=loading.head, foot=loading.foot) if loading else self

    @property
    def is_confined(self) -> bool:
        """18.14.3.3 holds a column that carries only gravity to the hoops and laps of a special frame."""
        return self.seismic in ("special", "gravity") or self.is_boundary

    @property
    def has_hoops(self) -> bool:
        return self.is_confined or self.seismic == "intermediate"

    def _has_frame_joint(self, m: Materials) -> bool:
        """A joint with a slab alone follows chapter 15 (18.4.4.6). So does a gravity column's, under 318-19."""
        is_plain = not self.shallowest_beam or (self.seismic == "gravity" and m.code.since_2019)
        return self.has_hoops and not is_plain

    def has_joint_hoops(self, m: Materials) -> bool:
        """18.4.4.4, 18.8.3.1"""
        return bool(self.joint) and (self.is_boundary or self._has_frame_joint(m))

    def ends_bars_in_core(self, m: Materials) -> bool:
        """18.4.4.3, 18.8.2.2: a bar that stops in its joint must be developed there, whatever its stress."""
        is_ductile = self.seismic == "special" or (self.seismic == "intermediate" and m.code.since_2019)
        return is_ductile and self._has_frame_joint(m)

    @property
    def clear_heights(self) -> Pair:
        """Under the deepest beam, and under the shallower of those along x and y."""
        return self.soffit - self.floor, self.top - self.floor - min(self.joints or (self.joint,))

    def is_at_an_edge(self, profile: Profile, footing: Solid) -> bool:
        """18.13.2.4: of the footing that it stands on. Then its hoops go on down into that."""
        if self.seismic != "special" or not footing.own or abs(footing.z[1] - self.floor) > 1:
            return False
        room = min(min(-footing.extent(axis)[0], footing.extent(axis)[1]) - profile.sides[axis] / 2 for axis in (0, 1))
        return seismic_columns.is_near_an_edge(room, footing.z[1] - footing.z[0])

    def hinge_length(self, m: Materials, profile: Profile) -> float:
        """lo"""
        height = self.clear_heights[1]
        return height if self.is_boundary else seismic_columns.end_zone(m, profile.sides, height)

    @property
    def middle_half(self) -> Pair:
        """18.7.4.4: the z between which its bars may lap."""
        shorter, longer = self.clear_heights
        return self.floor + longer / 4, self.floor + shorter * 3 / 4

    def hook_length(
        self, m: Materials, profile: Profile, size: BarSize, at: Pair, heading: Pair, pitch: float
    ) -> float:
        """ldh of a bar that turns that way in the joint. Beams that are wider than the column add to its cover."""
        if self.ends_bars_in_core(m):
            return joints.ldh(m, size)
        beams = zip(self.beam_widths, self.beam_offsets, profile.sides[::-1], strict=True)
        wider = min(width - 2 * offset - side for width, offset, side in beams)
        side_cover = profile.beside(at, heading) + max(0.0, wider) / 2 - size.radius
        # Its tail lies no higher than a straight bar would end, and so has the cover that 318-14 asks for.
        return anchorage.ldh(m, size, pitch, side_cover, True, tail_cover=anchorage.covered_tail(m.code))

    def unsupported(self, axis: int) -> float:
        """A stub has its whole height: its shear acts from the soil to the beams, however little of it is clear."""
        joint = 0.0 if self.is_stub else self.joints[axis] if self.joints else self.joint
        return max(self.top - self.floor - joint + self.unheld[axis], _SHORTEST)


@dataclass(frozen=True)
class Stack:
    """Storeys from the lowest up. Bars that stop in a joint end `bars_end` below its top.

    A column that stands alone has no `bars_end`: its bars project into whatever it carries.
    A `buried` one runs down through the ground to a footing.
    """

    name: str
    storeys: tuple[Storey, ...]
    materials: Materials
    practice: Practice
    cover: float
    bars_end: float | None = None
    buried: bool = False

    @classmethod
    def of(
        cls, project: Project, table: ColumnTable, name: str, storeys: tuple[Storey, ...], bars_end: float | None
    ) -> Stack:
        m = project.materials(table)
        return cls(name, storeys, m, Practice.of(project), table.cover or placing.usual_frame_cover(m), bars_end)


def given_profile(table: ColumnTable) -> Profile | None:
    if table.size and table.diameter:
        raise refuse('give size or diameter, not both, as in size = "400 x 400 mm"', "diameter")
    if table.diameter:
        return Profile((table.diameter, table.diameter), round=True)
    return Profile(table.size) if table.size else None


def given_bars(table: ColumnTable) -> GivenColumnBars:
    """Raises InputError for bars that make no column."""
    if table.bar and table.vertical:
        raise refuse("vertical gives the size already: remove bar", "bar")
    if table.tie and table.ties:
        raise refuse("ties gives the size already: remove tie", "tie")
    if table.layout and table.diameter:
        raise refuse("a round column's bars are evenly spaced: remove layout", "layout")
    # However the sizes are joined, the first is that of the corners.
    groups = tuple(Bars(count, size) for size, count in Counter(table.vertical.sizes if table.vertical else ()).items())
    bars = Layers(groups) if groups else None
    if bars:
        if table.diameter and (len(groups) > 1 or not 4 <= bars.count <= 100):
            raise refuse('a round column has 4 to 100 bars of one size, such as "6-#8"', "vertical")
        mixed_badly = len(groups) > 2 or (len(groups) == 2 and groups[0].count != 4)
        if not table.diameter and (mixed_badly or bars.count % 2 or not 4 <= bars.count <= 100):
            raise refuse('give an even number from 4 to 100, corners first: "8-#6" or "4-#8 + 4-#6"', "vertical")
        if table.layout and (count := 2 * sum(table.layout) - 4) != bars.count:
            raise refuse(f"this layout has {count} bars and vertical has {bars.count}: [3, 3] makes 8", "layout")
    at_ends = table.ties.at_ends if isinstance(table.ties, Zoned) else None
    if table.stirrup_zone and not at_ends:
        raise refuse('this is the length of the closer of two spacings: give "Ø8 @ 100/200 mm"', "stirrup_zone")
    if table.ties and (at_ends or table.ties.spacing) < 25:
        raise refuse('ties cannot be so close: write, for example, "#3 @ 12 in"', "ties")
    tie, spacing = (table.ties.size, table.ties.spacing) if table.ties else (table.tie, None)
    return GivenColumnBars(table.bar, tie, bars, table.layout, spacing, at_ends, table.stirrup_zone)


def _ends(moments: tuple[float, ...]) -> Pair:
    return (moments[0], moments[-1]) if moments else (0.0, 0.0)


def frame_column(project: Project, table: ColumnTable) -> Stack:
    """A column that stands alone. Raises InputError, with paths that start at its own keys."""
    if table.levels:
        raise refuse('levels is for a column in a building: remove it, or add at = "A1"', "levels")
    if not table.height:
        raise refuse('a column needs its unsupported height, as in height = "3 m"', "height")
    dead, live, factors = table.dead or 0.0, table.live or 0.0, tuple[float, ...]()
    if table.forces:
        if table.dead is not None or table.live is not None or "self_weight" in table.model_fields_set:
            raise refuse("forces take the place of loads: remove dead, live and self_weight", "forces")
        cases = tuple(LoadCase(case.Pu, _ends(case.Mux), _ends(case.Muy)) for case in table.forces)
    elif dead or live:
        combinations = among(STRENGTH, ["L"])
        totals = [(one.name, one.of({"D": dead}), one.of({"D": dead, "L": live})) for one in combinations]
        cases = tuple(LoadCase(Pu, sustained=D / Pu if Pu else 1.0, combination=name) for name, D, Pu in totals)
        if table.self_weight:
            factors = tuple(one.factor("D") for one in combinations)
    else:
        raise refuse('a column needs loads: dead = "500 kN" and live, or forces = [{ Pu = "900 kN" }]', "dead")
    profile, given = given_profile(table), given_bars(table)
    storey = Storey(
        table.name, 0.0, table.height, cases, profile=profile, k=table.k, given=given, weight_factors=factors,
        seismic=table.seismic or "none",
    )  # fmt: skip
    return Stack.of(project, table, table.name, (storey,), None)
