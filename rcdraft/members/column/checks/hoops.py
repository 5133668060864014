"""The hoops of a seismic frame's column, measured on its cage: their spacing, their hooks, and what they confine."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import pairwise

from rcdraft.aci318 import anchorage
from rcdraft.aci318.seismic import columns as clauses
from rcdraft.cage.model import BarSet
from rcdraft.calculation import Calculation, Step
from rcdraft.checks import Check, Rule
from rcdraft.members.column.checks.details import are_held, hoop_levels, legs
from rcdraft.members.column.problem import Stack, Storey
from rcdraft.members.vertical.steel import Upright
from rcdraft.structure.profile import Pair, Profile

_TOP_HOOP = 25.0
_CLOSER = "Put them closer."
_AT_ENDS = Rule("hoop-spacing", "18.7.5.3", "length", "Hoops are {demand} apart here, and may be {capacity}.", _CLOSER)
_FIRST = Rule(
    "first-hoop", "18.4.3.4", "length", "The first hoop is {demand} from the joint, and may be {capacity}.", "Add one."
)
_IN_FOOTING = Rule(
    "footing-hoops", "18.13.2.4", "length",
    "So near its footing's edge, its hoops go on into that. They are {demand} apart there, and may be {capacity}.",
    "Add hoops, or make the footing larger.",
)  # fmt: skip
_HOOK = Rule(
    "seismic-hook", "25.3.4", "length",
    "A hoop or cross-tie must end in 135° hooks with tails of {demand}, and has {capacity}.", "Bend it so.",
)  # fmt: skip
_HX = Rule(
    "held-bars", "18.7.5.2", "length",
    "Bars held by a hoop's corner or a cross-tie are {demand} apart, and may be {capacity}.", "Use more bars.",
)  # fmt: skip
_EVERY = Rule(
    "every-bar-held", "18.7.5.2", "number",
    "Under so great a load all {demand} bars must be held by a corner or a cross-tie, and {capacity} are.",
    "Add cross-ties, or make the column larger.",
)  # fmt: skip
_ASH = Rule(
    "confinement", "18.7.5.4", "area", "Confinement needs {demand} in each set of hoops, and there is {capacity}.",
    "Use larger or closer hoops, more bars, or a larger column.",
)  # fmt: skip
_COVER = Rule(
    "hoop-cover", "18.7.5.7", "length", "The cover to the hoops is {demand}, and may be {capacity}.", "Give less cover."
)


def _tail(bars: BarSet) -> float:
    """The shorter of its two; none if a hook turns by less than 135°."""
    ends = (bars.bends[0], bars.path[:2]), (bars.bends[-1], bars.path[-2:])
    return min((math.dist(*leg) - bend.reach + 1e-3) * (bend.turn > math.radians(134)) for bend, leg in ends)


@dataclass(frozen=True, eq=False)
class Hoops:
    """Of one storey. `below` are the ties of the storey under it, and `at_foot` the bars that it has there."""

    stack: Stack
    storey: Storey
    profile: Profile
    ties: Sequence[BarSet]
    below: Sequence[BarSet]
    bars: Sequence[Upright]
    at_foot: Sequence[Upright]

    @property
    def on_hoops(self) -> bool:
        """Whether the joint under it is confined too."""
        lower = (one for one in self.stack.storeys if one.top == self.storey.floor)
        return self.storey.is_confined and any(one.has_joint_hoops(self.stack.materials) for one in lower)

    @cached_property
    def lo(self) -> float:
        return self.storey.hinge_length(self.stack.materials, self.profile)

    @cached_property
    def _levels(self) -> list[float]:
        """With the ends of the storey, where no hoop lies beyond them."""
        storey, own = self.storey, hoop_levels(self.ties)
        lower = [z for z in hoop_levels(self.below) if z < storey.floor][-1:] if self.on_hoops else []
        # The hoop that rests on the beams' top bars is the next storey's.
        inset = min(self.stack.bars_end or 0.0, _TOP_HOOP if storey.is_confined else math.inf)
        end = min(storey.top - inset * bool(storey.joint), max(bar.top + bar.size.radius for bar in self.bars))
        face = [] if storey.has_joint_hoops(self.stack.materials) else [storey.soffit]
        return sorted([*(lower or [min(storey.floor, own[0])]), *own, *face, end])

    def gap(self, low: float, high: float) -> float:
        """The widest that reaches into a stretch."""
        return max((b - a for a, b in pairwise(self._levels) if a < high - 1e-3 and b > low + 1e-3), default=0.0)

    def legs_area(self, axis: int, low: float, high: float) -> float:
        """Of the lightest set in a stretch, for the shear from bending about an axis."""
        sets = [one for z, one in self._sets.items() if low <= z <= high] or self._sets.values()
        return min(legs(one, axis) * min(bars.size.area for bars in one) for one in sets)

    @cached_property
    def _sets(self) -> dict[float, tuple[BarSet, ...]]:
        """By its level, each hoop with the cross-ties that lie against it."""
        levels = [(bars, [bars.path[0][2] + offset[2] for offset in bars.offsets]) for bars in self.ties]
        return {
            z: tuple(bars for bars, own in levels if any(abs(z - at) < 1.5 * bars.size.diameter for at in own))
            for z in hoop_levels(self.ties)
        }

    @cached_property
    def zones(self) -> dict[str, Pair]:
        """Those that need close hoops."""
        storey = self.storey
        found = {
            "base": (storey.floor - 1, min(storey.floor + self.lo, storey.soffit)),
            "top": (max(storey.soffit - self.lo, storey.floor), storey.soffit),
        }
        return found | ({"joint": (storey.soffit, storey.top)} if storey.has_joint_hoops(self.stack.materials) else {})

    @cached_property
    def _held(self) -> tuple[float, int]:
        """hx, and how many bars are held: the worst of any set of hoops, at the foot and at the head."""
        widest, fewest = 0.0, len(self.bars)
        sets = {tuple(map(id, one)): one for one in self._sets.values()}.values()
        for bars, z in ((self.at_foot, self.storey.floor), (self.bars, self.storey.soffit)):
            places = sorted((bar.at(z) for bar in bars), key=lambda at: math.atan2(*at))
            for ties in sets:
                holds = [True] * len(places) if self.profile.round else are_held(ties, places)
                held = [at for at, is_held in zip(places, holds, strict=True) if is_held]
                gaps = (math.dist(a, b) for a, b in pairwise([*held, *held[:1]]))
                widest = max(widest, max(gaps, default=max(self.profile.sides)))
                fewest = min(fewest, len(self.bars) - len(places) + len(held))
        return widest, fewest

    @cached_property
    def _core(self) -> Pair:
        """To the outside of the hoops."""
        hoop = next(bars for bars in self.ties if len(bars.path) > 4)
        x, y = (float(hoop.line[:, i].max() - hoop.line[:, i].min()) + hoop.size.diameter for i in (0, 1))
        if self.profile.round:
            x = y = max(hoop.bend_diameters) + 2 * hoop.size.diameter
        return round(x, 6), round(y, 6)

    @property
    def _smallest(self) -> tuple[BarSet, Upright]:
        return min(self.ties, key=lambda one: one.size), min(self.bars, key=lambda one: one.size)

    @cached_property
    def widest(self) -> float:
        m, (hoop, bar), side = self.stack.materials, self._smallest, min(self.profile.sides)
        if self.storey.is_confined:
            return clauses.confined_spacing(m, bar.size, side, self._held[0])
        return clauses.intermediate_spacing(m, bar.size, hoop.size, side)

    def spacing_checks(self, lap: Pair | None, depth: float) -> Iterator[Check]:
        """`lap` is where bars lap, and `depth` the least effective depth."""
        m, storey, confined = self.stack.materials, self.storey, self.storey.is_confined
        for where, zone in self.zones.items():
            clause = (("18.4.3.3", "18.4.4.4"), ("18.7.5.3", "18.8.3.1"))[confined][where == "joint"]
            yield replace(_AT_ENDS, clause=clause).check(m.units, where, self.gap(*zone), self.widest)
        clause, beyond = (
            ("18.7.5.5", clauses.spacing_beyond(m, self._smallest[1].size)) if confined else ("18.4.3.5", depth / 2)
        )
        yield replace(_AT_ENDS, clause=clause).check(m.units, "column", self.gap(storey.floor, storey.soffit), beyond)
        if confined and lap:
            yield replace(_AT_ENDS, clause="18.7.4.4").check(m.units, "lap", self.gap(*lap), self.widest)
        if not confined and (own := [z for z in self._sets if storey.floor <= z <= storey.soffit]):
            yield _FIRST.check(m.units, "column", max(own[0] - storey.floor, storey.soffit - own[-1]), self.widest / 2)
        for bars in self.ties:
            yield _HOOK.check(m.units, "column", anchorage.hoop_hook_extension(m.code, bars.size), _tail(bars))

    def in_footing(self) -> Check:
        """18.13.2.4: for ld of its bars, or down to their bends."""
        m, floor = self.stack.materials, self.storey.floor
        end = max(
            max(
                floor - anchorage.ld(m, bar.size, False),
                bar.bottom + anchorage.bend_diameter(bar.size) / 2 + 2 * bar.size.diameter,
            )
            for bar in self.at_foot
        )
        levels = [end, *(z for z in hoop_levels(self.ties) if z > end)]
        gap = max(b - a for a, b in pairwise(levels) if a < floor)
        return _IN_FOOTING.check(m.units, "base", gap, self.widest)

    def _ratios(self, Pu: float) -> tuple[float, ...]:
        m, Ag, Ach = self.stack.materials, self.profile.area, math.prod(self._core)
        if self.profile.round:
            return clauses.ring_ratios(m, Ag, Ach * math.pi / 4, Pu)
        return clauses.hoop_ratios(m, Ag, Ach, Pu, self._held[1])

    def _needed(self, Pu: float, axis: int, spacing: float) -> float:
        """In the legs for bending about an axis; a ring has two."""
        bc, ratio = self._core[axis], max(self._ratios(Pu))
        if self.profile.round:
            return ratio * spacing * bc**2 / (2 * (bc - self._smallest[0].size.diameter))
        return ratio * spacing * bc

    def confinement_checks(self, Pu: float) -> Iterator[Check]:
        """`Pu` is the greatest in an earthquake."""
        m, is_heavy = self.stack.materials, clauses.is_heavily_loaded(self.stack.materials, Pu, self.profile.area)
        yield _COVER.check(m.units, "column", (self.profile.sides[0] - self._core[0]) / 2, clauses.thickest_cover(m))
        if not self.profile.round:
            yield _HX.check(m.units, "column", self._held[0], clauses.widest_hx(m, is_heavy))
            if is_heavy:
                yield _EVERY.check(m.units, "column", len(self.bars), self._held[1])
        for where, zone in self.zones.items():
            for axis in (0, 1):
                yield _ASH.check(m.units, where, self._needed(Pu, axis, self.gap(*zone)), self.legs_area(axis, *zone))

    def steps(self, Pu: float) -> Iterator[Step]:
        m, profile, (hoop, bar) = self.stack.materials, self.profile, self._smallest
        confined, s = self.storey.is_confined, self.gap(*self.zones["top"])
        work = Calculation({
            "h": (max(profile.sides), "length"), "b": (min(profile.sides), "length"), "s": (s, "length"),
            "lu": (self.storey.clear_heights[1], "length"), "db": (bar.size.diameter, "length"),
            "dtie": (hoop.size.diameter, "length"), "hx": (self._held[0], "length"), "Ag": (profile.area, "area"),
            "Ach": (math.prod(self._core) * (math.pi / 4 if profile.round else 1), "area"), "f'c": (m.fc, "stress"),
            "fyt": (clauses.confining_yield(m), "stress"), "Pu": (Pu, "force"), "kf": (clauses.kf(m), "number"),
            "kn": (clauses.kn(self._held[1]), "number"), "lo,min": (m.code.length(18, 450), "length"),
            "so,min": (m.code.length(4, 100), "length"), "so,max": (m.code.length(6, 150), "length"),
            "hx,max": (clauses.widest_hx(m), "length"),
        })  # fmt: skip
        clause, formula = "18.7.5.1" if confined else "18.4.3.3", "lo = max({h}, {lu} / 6, {lo,min})"
        source = ("18.10.6.4", "lo = {lu}") if self.storey.is_boundary else (clause, formula)
        yield work.step("detailing", "Length of the close hoops", (self.lo, "length"), *source)
        if not confined:
            diameters, cap = clauses.intermediate_limits(m)
            work.known["s,cap"] = cap, "length"
            formula = f"min({diameters} {{db}}, {'' if m.code.since_2019 else '24 {dtie}, '}{{b}} / 2, {{s,cap}})"
            yield work.step("detailing", "Greatest spacing of hoops there", (self.widest, "length"), clause, formula)
            return
        formula = "so = min({so,max}, max({so,min}, {so,min} + ({hx,max} − {hx}) / 3))"
        yield work.step(
            "detailing", "Spacing for the held bars", (clauses.so(m, self._held[0]), "length"), "18.7.5.3", formula
        )
        formula = f"min({{b}} / 4, {clauses.buckling_diameters(m)} {{db}}, {{so}})"
        yield work.step("detailing", "Greatest spacing of hoops there", (self.widest, "length"), "18.7.5.3", formula)
        first, second, third = ("0.45", "0.12", "0.35 {kf}") if profile.round else ("0.3", "0.09", "0.2 {kf} {kn}")
        terms = [
            first + " ({Ag} / {Ach} − 1) {f'c} / {fyt}",
            second + " {f'c} / {fyt}",
            third + " {Pu} / ({fyt} {Ach})",
        ]
        ratios = self._ratios(Pu)
        formula = f"ρ = max({', '.join(terms[: len(ratios)])})"
        yield work.step("detailing", "Least ratio of confinement", (max(ratios), "number"), "18.7.5.4", formula)
        for axis in (0,) if profile.round else (0, 1):
            work.known["bc"], work.where = (self._core[axis], "length"), "" if profile.round else f"along {'yx'[axis]}"
            formula = "Ash = {ρ} {s} {bc}" + "² / (2 ({bc} − {dtie}))" * profile.round
            yield work.step("detailing", "Area of the legs", (self._needed(Pu, axis, s), "area"), "18.7.5.4", formula)
