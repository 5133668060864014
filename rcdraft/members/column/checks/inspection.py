"""One storey of a column, checked on its cage."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache, partial

from rcdraft.aci318 import column, placing
from rcdraft.aci318.code import Materials
from rcdraft.aci318.interaction import Section
from rcdraft.cage.contact import deepest_into
from rcdraft.cage.model import BarSet, Cage, Solid
from rcdraft.calculation import Series
from rcdraft.checks import Check, Rule, worst_of_each
from rcdraft.members.column.actions.demands import Demand, demands, web
from rcdraft.members.column.checks.base import base_checks
from rcdraft.members.column.checks.calculation import BEYOND_MEASURE, diagrams, steps, tie_steps
from rcdraft.members.column.checks.details import detail_checks, legs, tie_gap
from rcdraft.members.column.checks.hoops import Hoops
from rcdraft.members.column.checks.seismic import Above, SeismicInspection
from rcdraft.members.column.problem import Loading, Stack, Storey
from rcdraft.members.common.fixing import CHORD_ERROR, JOINT_CLASH, LEAST_COVER, fixing_checks, needed_cover
from rcdraft.members.common.verdict import Verdict
from rcdraft.members.vertical.steel import Upright, least_pitch, uprights
from rcdraft.structure.profile import Profile

_FAR_BELOW = 3000.0  # bars that end lower than this cannot meet the storey's
_BEYOND_COVER = 500.0
_DECIMALS = 9  # of a millimetre: beyond them lies only the noise of adding a storey's height
INTERACTION = Rule(
    "interaction",
    "10.5.1.1",
    "number",
    "The load is {demand} times the design strength, and may be {capacity}.",
    "Use more steel or a larger column; at an end, smaller bars or more depth to anchor them.",
)
MAGNIFIER = Rule(
    "magnifier",
    "6.2.5.3",
    "number",
    "Slenderness magnifies the moment by {demand}, and may by {capacity}.",
    "Make the column larger, or brace it.",
)
_ANCHORAGE = Rule(
    "anchorage", "25.4.1.1", "length",
    "The bars would do if they were developed in the joint. That takes {demand}, and they have {capacity}.",
    "Make the beams deeper, or use smaller bars.",
)  # fmt: skip
_LEAST = Rule("least-steel", "10.6.1.1", "area", "The column needs {demand} of steel, and has {capacity}.", "Add bars.")
_REDUCED = replace(
    _LEAST, clause="10.3.1.2", statement="On half its area the column needs {demand} of steel, and it has {capacity}."
)
_MOST = Rule(
    "most-steel",
    "10.6.1.1",
    "area",
    "There is {demand} of steel at the lap, and there may be {capacity}.",
    "Make the column larger.",
)
_SHEAR = Rule(
    "shear",
    "22.5.1.1",
    "force",
    "Vu is {demand}, and the design strength is {capacity}.",
    "Put the ties closer, or make the column larger.",
)
_BOTH = Rule(
    "biaxial-shear",
    "22.5.1.11",
    "number",
    "The two shears use {demand} of their strengths, and may use {capacity}.",
    "Put the ties closer.",
)


@dataclass(frozen=True)
class ColumnVerdict(Verdict):
    """`sections["column"]` holds the member's values."""

    @property
    def values(self) -> dict[str, float]:
        return dict(self.sections.get("column", {}))


def _shear(
    stack: Stack, storey: Storey, profile: Profile, ties: Sequence[BarSet], bars: Sequence[Upright],
    forces: Sequence[Demand],
) -> Iterator[Check]:  # fmt: skip
    """Each case's shear is held against the strength that its own axial force leaves."""
    m, gap, ratios = stack.materials, tie_gap(storey, ties), []
    for axis, name in enumerate("yx"):
        reach = [(bar.at(storey.soffit)[1 - axis], bar.size.area) for bar in bars]
        bw, d = web(profile, axis, profile.depth(axis) / 2 - max(reach)[0], sum(area for _, area in reach))
        As = sum(area for at, area in reach if at > profile.depth(axis) / 6)
        Av, shears = legs(ties, axis) * min(tie.size.area for tie in ties), [force.Vu(axis) for force in forces]
        strengths = [
            column.shear_strength(m, bw, d, force.least_Pu / profile.area, As, Av, gap, Vu)
            for force, Vu in zip(forces, shears, strict=True)
        ]
        ratios.append([Vu / max(strength, 1e-9) for Vu, strength in zip(shears, strengths, strict=True)])
        worst = ratios[-1].index(max(ratios[-1]))
        yield _SHEAR.check(m.units, f"along {name}", shears[worst], strengths[worst])
    both = [x + y for x, y in zip(*ratios, strict=True) if 0.5 < x <= 1 and 0.5 < y <= 1]
    if m.code.since_2019 and both:
        yield _BOTH.check(m.units, "column", max(both), 1.5)


def _within_reach(solids: Sequence[Solid], bars: Sequence[BarSet]) -> tuple[Solid, ...]:
    """The storeys of a tall stack that are far from these bars give them no cover."""
    heights = [point[2] + offset[2] for one in bars for point in one.path for offset in one.offsets]
    low, high = min(heights) - _BEYOND_COVER, max(heights) + _BEYOND_COVER
    return tuple(solid for solid in solids if solid.z[0] < high and low < solid.z[1])


def _from_floor(cage: Cage, floor: float) -> Cage:
    """With heights measured from `floor` and without marks, so that storeys which are alike are equal."""

    def height(z: float) -> float:
        return round(z - floor, _DECIMALS)

    def lowered(bars: BarSet) -> BarSet:
        path = tuple((x, y, height(z)) for x, y, z in bars.path)
        offsets = tuple((x, y, round(z, _DECIMALS)) for x, y, z in bars.offsets)
        return BarSet(bars.role, bars.size, path, bars.bend_diameter, offsets)

    solids = tuple(replace(solid, z=(height(solid.z[0]), height(solid.z[1]))) for solid in cage.solids)
    return Cage(solids, tuple(map(lowered, cage.bars)))


@lru_cache(maxsize=512)  # a building has many storeys, and few that differ
def _fixing(cage: Cage, m: Materials, cover: float, stock_length: float) -> tuple[Check, ...]:
    return worst_of_each(
        fixing_checks(
            cage, m.units, partial(needed_cover, m, cover), stock_length, lambda _: ("column", None), "column"
        )
    )


class StoreyInspection:
    """Of one cage. What no load changes is measured once, since one design serves many columns.

    `around` holds the cages below and above: their bars lap with this one's, and their concrete covers its ends.
    `above` is the next storey, with its size.
    """

    def __init__(
        self, stack: Stack, storey: Storey, profile: Profile, cage: Cage, around: Cage,
        above: tuple[Storey, Profile] | None = None,
    ) -> None:  # fmt: skip
        self.stack, self.storey, self.profile, self.cage, self.around = stack, storey, profile, cage, around
        self.ties, self.lapping = cage.with_role("tie"), uprights([*cage.with_role("dowel"), *around.bars])
        self.starters = [bar for bar in self.lapping if bar.bottom < storey.floor < bar.top]
        # A short storey has no bars of its own, and no lap: those from below run through it.
        self.bars = uprights(cage.with_role("vertical")) or [bar for bar in self.starters if bar.top > storey.soffit]
        self.effective = column.effective_share(sum(bar.size.area for bar in self.bars), profile.area)
        self.above = above
        hoops = Hoops(stack, storey, profile, self.ties, around.with_role("tie"), self.bars, self.starters or self.bars)
        self.seismic = SeismicInspection(hoops) if storey.seismic != "none" or storey.is_boundary else None

    @cached_property
    def _over_the_joint(self) -> Section:
        """The next storey's foot, in its own frame. Its bars there are those that rise from this one, and dowels."""
        assert self.above
        (storey, profile), m, z = self.above, self.stack.materials, self.storey.top
        bars, (x, y, _) = dict.fromkeys([*self.bars, *self.lapping]), self.storey.seen_from(storey).shift
        rising = [bar for bar in bars if bar.bottom < z < bar.top]
        cover, pitch = self.stack.cover + min(tie.size.diameter for tie in self.ties), least_pitch(rising, z)
        fibres = (bar.fibre(m, z, cover, pitch, 0.0) for bar in rising)
        return Section(m, profile.outline, tuple(replace(one, x=one.x + x, y=one.y + y) for one in fibres))

    def _ldh(self, bar: Upright, pitch: float) -> float:
        if not bar.hooks[1]:
            return math.inf
        return self.storey.hook_length(
            self.stack.materials, self.profile, bar.size, bar.at(bar.top), bar.heading, pitch
        )

    @cached_property
    def _cuts(self) -> dict[str, tuple[Section, float | None]]:
        """Where strength is checked, each with its share of the height. The shaft takes the greatest moments."""
        m, floor, soffit, bars = self.stack.materials, self.storey.floor, self.storey.soffit, self.bars
        cover, pitch = self.stack.cover + min(tie.size.diameter for tie in self.ties), least_pitch(bars, soffit)

        def section(z: float, among: Sequence[Upright]) -> Section:
            fibres = (bar.fibre(m, z, cover, pitch, self._ldh(bar, pitch)) for bar in among if bar.bottom < z < bar.top)
            return Section(m, self.profile.outline, tuple(fibres), self.effective)

        lap_top = min(max((bar.top for bar in self.starters), default=floor), soffit)
        knees = [float(bar.shaft[-2, 2]) for bar in bars if len(bar.shaft) > 2]
        return {
            "column": (section(min(max([lap_top, *knees]), soffit), bars), None),
            "base": (section(floor, self.starters), 0.0),
            "lap": (section(lap_top, bars), max(0.0, lap_top - floor) / max(1.0, soffit - floor)),
            "top": (section(soffit, [*bars, *(bar for bar in self.lapping if bar.bottom > floor)]), 1.0),
        }

    @cached_property
    def _strengths(self) -> list[Series]:
        return [Series("Design strength", "capacity", *self._cuts["column"][0].curve(axis)) for axis in (0, 1)]

    @cached_property
    def _details(self) -> tuple[Check, ...]:
        stack, cage, m, floor = self.stack, self.cage, self.stack.materials, self.storey.floor
        near = (one for one in self.around.bars if one.line[:, 2].max() + one.offsets[-1][2] > floor - _FAR_BELOW)
        fixed = cage.bars + tuple(one for one in near if one.role != "bottom")
        whole = Cage(_within_reach(cage.solids + self.around.solids, fixed), fixed)
        checks = (
            *detail_checks(stack, self.storey, self.profile, self.ties, self.bars, self.starters),
            LEAST_COVER.check(m.units, "column", placing.least_frame_cover(m), stack.cover),
            *self._among_beams(),
            *self._at_an_edge(),
            *(self.seismic.details if self.seismic else ()),
            *base_checks(stack, self.storey, self.profile, cage, self.starters),
            *_fixing(_from_floor(whole, floor), m, stack.cover, stack.practice.stock_length),
        )
        return worst_of_each(checks)

    def _at_an_edge(self) -> Iterator[Check]:
        under = self.around.solids if self.seismic and self.storey.floor == self.stack.storeys[0].floor else ()
        if self.seismic and any(
            self.storey.is_at_an_edge(self.profile, one) for one in under if one.material == "concrete"
        ):
            yield self.seismic.hoops.in_footing()

    def _among_beams(self) -> Iterator[Check]:
        if beams := self.storey.beam_steel:
            depth, _ = deepest_into(self.cage.with_role("vertical"), beams.pieces, beams.radii)
            yield JOINT_CLASH.check(self.stack.materials.units, "joint", depth, CHORD_ERROR)

    def _at_top(self, forces: Sequence[Demand]) -> Check:
        """Where the bars would do if they were developed, what fails is their anchorage."""
        m, soffit, loads = self.stack.materials, self.storey.soffit, [load for one in forces for load in one.loads(1.0)]
        ratio = min(self._cuts["top"][0].worst(loads)[0], BEYOND_MEASURE)
        strength = INTERACTION.check(m.units, "top", ratio, 1.0)
        if self.seismic and (ended := self.seismic.ended) and not ended.ok:
            return ended
        if strength.ok:
            return strength
        cover, pitch = self.stack.cover + min(tie.size.diameter for tie in self.ties), least_pitch(self.bars, soffit)
        lengths = max(
            (bar.anchorage_above(m, soffit, cover, pitch, self._ldh(bar, pitch)) for bar in self.bars),
            key=lambda two: two[0] - two[1],
        )
        shaft = self._cuts["column"][0].worst(loads)[0]
        if shaft > 1:
            return INTERACTION.check(m.units, "top", min(shaft, ratio), 1.0)
        return _ANCHORAGE.check(m.units, "top", *lengths) if lengths[0] > lengths[1] + 1e-3 else strength

    def strength_at_top(self) -> Check:
        """One of the checks of `verdict`, by itself: that which bars with too little anchorage fail."""
        return self._at_top(demands(self.stack.materials, self.storey, self.profile))

    def verdict(self, own: Loading | None = None, next_up: Loading | None = None) -> ColumnVerdict:
        """Under the storey's loads and among its beams, unless others are given: its `own`, and the next storey's."""
        stack, profile, storey = self.stack, self.profile, self.storey.under(own)
        units, forces = stack.materials.units, demands(stack.materials, storey, profile)
        ratios = []
        for where, (cut, share) in self._cuts.items():
            loads = [(force, load) for force in forces for load in force.loads(share)]
            ratio, worst = cut.worst([load for _, load in loads])
            ratios.append((min(ratio, BEYOND_MEASURE), where, *loads[worst]))
        ratio, _, governing, load = max(ratios, key=lambda item: item[0])
        Ast, lapped = (sum(bar.size.area for bar in bars) for bars in (self.bars, {*self.starters} - {*self.bars}))
        delta = min(max(force.delta for force in forces), BEYOND_MEASURE)
        As_min = column.LEAST_STEEL * profile.area * (1.0 if self.effective == 1 else column.LEAST_EFFECTIVE)
        checks = [
            *(INTERACTION.check(units, where, found, 1.0) for found, where, _, _ in ratios if where != "top"),
            self._at_top(forces),
            MAGNIFIER.check(units, "column", delta, column.GREATEST_MAGNIFIER),
            (_LEAST if self.effective == 1 else _REDUCED).check(units, "column", As_min, Ast),
            _MOST.check(units, "lap", Ast + lapped, column.MOST_STEEL * profile.area),
            *_shear(stack, storey, profile, self.ties, self.bars, forces),
            *self._details,
        ]
        values = {
            "Pu": governing.Pu,
            "Mu": (load[1] ** 2 + load[2] ** 2) ** 0.5,
            "Ast": Ast,
            "As_min": As_min,
            "A_effective": self.effective * profile.area,
            "phiPn_max": self._cuts["column"][0].phiPn_max,
            "tie_spacing": tie_gap(storey, self.ties),
            "slenderness": max(one.slenderness for one in governing.about),
            "delta": delta,
            "ratio": ratio,
        }
        db, dtie = (min((one.size.diameter for one in bars), default=0.0) for bars in (self.bars, self.ties))
        working = *steps(stack, storey, profile, governing, values), *tie_steps(profile, db, dtie, values)
        if self.seismic:
            above = self.above and Above(self.above[0].under(next_up), self.above[1], self._over_the_joint)
            more, shown, found = self.seismic.under(storey, self._cuts["top"][0], above)
            checks += [*more, *filter(None, [self.seismic.ended])]
            working, values = (*working, *shown), values | found
        calculation = working, tuple(diagrams(self._strengths, forces))
        return ColumnVerdict(worst_of_each(checks), {"column": values}, *calculation)
