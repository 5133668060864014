"""Chapter 18 on one storey's cage: its size, its laps and ends, the shear of its hinges, and its strength at joints."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from rcdraft.aci318 import anchorage, column
from rcdraft.aci318.interaction import Fibre, Section
from rcdraft.aci318.seismic import columns as clauses
from rcdraft.aci318.seismic import joints
from rcdraft.aci318.seismic.beams import greatest_fy, least_fc
from rcdraft.aci318.shear import PHI_SHEAR, greatest_vs
from rcdraft.calculation import Calculation, Quantity, Step
from rcdraft.checks import Check, Rule
from rcdraft.members.column.actions.demands import web
from rcdraft.members.column.actions.hinges import HingeShear, axial_range, hinge_shear, moment_range, needed_at
from rcdraft.members.column.checks.hoops import Hoops
from rcdraft.members.column.problem import Storey
from rcdraft.members.vertical.steel import least_pitch
from rcdraft.structure.profile import Pair, Profile

_LARGER = "Make the column larger."
_CONCRETE = Rule(
    "frame-concrete", "18.2.5.1", "stress",
    "A confined column needs concrete of {demand}, and this is {capacity}.", "Use a stronger concrete.",
)  # fmt: skip
_STEEL = Rule(
    "frame-steel", "18.2.6.1", "stress",
    "Its bars have a yield strength of {demand}, and may have {capacity}.", "Use a lower grade.",
)  # fmt: skip
_SIDE = Rule(
    "seismic-size", "18.7.2.1", "length",
    "In a special frame its smaller side must be {demand}, and is {capacity}.", "Make the column wider.",
)  # fmt: skip
_LEAST = Rule(
    "seismic-least-steel", "18.7.4.1", "area", "The column needs {demand} of steel, and has {capacity}.", "Add bars."
)
_MOST = Rule(
    "seismic-most-steel", "18.7.4.1", "area", "There is {demand} of steel, and there may be {capacity}.", _LARGER
)
_IN_RING = Rule(
    "bars-in-ring", "18.7.4.2", "number", "A round column needs {demand} bars, and has {capacity}.", "Add bars."
)
_BOND = Rule(
    "column-bond", "18.7.4.3", "length",
    "1.25 ld of its bars is {demand}, and half the clear height is {capacity}.", "Use smaller bars.",
)  # fmt: skip
LAP_PLACE = Rule(
    "lap-place", "18.7.4.4", "length",
    "A lap reaches {demand} from the middle of the clear height, and may reach {capacity}.", "Use smaller bars.",
)  # fmt: skip
_ENDED = Rule(
    "anchorage", "18.8.5", "length", "Bars that end in the joint need {demand} in it, and have {capacity}.",
    "Make the beams deeper, or use smaller bars.",
)  # fmt: skip
_SHEAR = Rule(
    "hinge-shear", "18.7.6.1", "force", "An earthquake's shear is {demand}, and the design strength is {capacity}.",
    "Use larger or closer hoops, or make the column larger.",
)  # fmt: skip
STRONG_COLUMN = Rule(
    "strong-column", "18.7.3.2", "moment",
    "1.2 times the strength of the beams at its top is {demand}, and that of the columns there is {capacity}.",
    "Make the column larger, or give it more steel.",
)  # fmt: skip


@dataclass(frozen=True, eq=False)
class Above:
    """The next storey, with the section at its foot."""

    storey: Storey
    profile: Profile
    section: Section


@dataclass(frozen=True, eq=False)
class SeismicInspection:
    """What depends on loads takes a `storey` of its own: the same, under other forces and among other beams."""

    hoops: Hoops

    @cached_property
    def _ends(self) -> tuple[tuple[Fibre, ...], ...]:
        """The bars at the head and the foot, at their whole strength."""
        one = self.hoops
        ends = (one.bars, one.storey.soffit), (one.at_foot, one.storey.floor)
        return tuple(tuple(Fibre(*bar.at(z), bar.size.area) for bar in bars) for bars, z in ends)

    def _web(self, axis: int) -> tuple[Pair, float]:
        """bw and d, and the steel in tension."""
        profile, bars = self.hoops.profile, [((bar.x, bar.y)[1 - axis], bar.area) for bar in self._ends[0]]
        inset, Ast = profile.depth(axis) / 2 - max(bars)[0], sum(area for _, area in bars)
        return web(profile, axis, inset, Ast), sum(area for at, area in bars if at > profile.depth(axis) / 6)

    @cached_property
    def _lap(self) -> Pair | None:
        if not (own := [bar for bar in self.hoops.bars if bar not in self.hoops.at_foot]):
            return None
        return min(bar.bottom for bar in own), max(bar.top for bar in self.hoops.at_foot)

    def _limits(self) -> Iterator[Check]:
        one, m, profile, storey = self.hoops, self.hoops.stack.materials, self.hoops.profile, self.hoops.storey
        yield _CONCRETE.check(m.units, "column", least_fc(m.code), m.fc)
        yield _STEEL.check(m.units, "column", m.fy, greatest_fy(m.code))
        if storey.seismic == "special":
            least = max(clauses.least_side(m), clauses.LEAST_ASPECT * max(profile.sides))
            yield _SIDE.check(m.units, "column", least, min(profile.sides))
        areas = [sum(bar.area for bar in bars) for bars in self._ends]
        yield _LEAST.check(m.units, "column", column.LEAST_STEEL * profile.area, min(areas))
        yield _MOST.check(m.units, "column", max(areas), clauses.MOST_STEEL * profile.area)
        if profile.round:
            yield _IN_RING.check(m.units, "column", clauses.LEAST_BARS_IN_A_RING, len(one.bars))
        if m.code.since_2019 and not storey.is_stub:
            cover, size = (
                one.stack.cover + min(tie.size.diameter for tie in one.ties),
                max(bar.size for bar in one.bars),
            )
            ld = anchorage.at_least_minimum(m.code, column.ld(m, size, cover, least_pitch(one.bars, storey.soffit)))
            yield _BOND.check(m.units, "column", clauses.BOND_FACTOR * ld, storey.clear_heights[0] / 2)
        if self._lap:
            (low, high), middle = storey.middle_half, sum(storey.middle_half) / 2
            yield LAP_PLACE.check(m.units, "lap", max(abs(z - middle) for z in self._lap), (high - low) / 2)

    @cached_property
    def details(self) -> tuple[Check, ...]:
        """Those that no load changes."""
        if not self.hoops.storey.has_hoops:
            return ()
        spacings = self.hoops.spacing_checks(self._lap, min(self._web(axis)[0][1] for axis in (0, 1)))
        return *spacings, *(self._limits() if self.hoops.storey.is_confined else ())

    @cached_property
    def ended(self) -> Check | None:
        """18.4.4.3, 18.8.2.2: of the bars that stop in the joint, the one that is least developed there."""
        m, storey = self.hoops.stack.materials, self.hoops.storey
        stopping = [bar for bar in self.hoops.bars if bar.top < storey.top] if storey.ends_bars_in_core(m) else []
        lengths = [
            (
                joints.ldh(m, bar.size) if bar.hooks[1] else joints.ld(m, bar.size, False),
                bar.top + bar.hooks[1] * bar.size.radius,
            )
            for bar in stopping
        ]
        checks = (_ENDED.check(m.units, "top", needed, top - storey.soffit) for needed, top in lengths)
        return max(checks, key=lambda check: check.ratio, default=None)

    def _shears(self, storey: Storey) -> dict[int, HingeShear]:
        m, profile = self.hoops.stack.materials, self.hoops.profile
        return {axis: found for axis in (0, 1) if (found := hinge_shear(m, storey, profile, self._ends, axis))}

    def _shear_strength(self, axis: int, shear: HingeShear, where: str) -> tuple[float, list[Step]]:
        """φVn where it is least, with its working."""
        one, ((bw, d), As) = self.hoops, self._web(axis)
        m, whole = one.stack.materials, (one.storey.floor, max(one.storey.soffit, one.storey.floor + 1))
        zones = (whole, False), (one.zones["base"], True), (one.zones["top"], True)
        hoops = [(one.legs_area(axis, *zone), one.gap(*zone), in_hinge) for zone, in_hinge in zones if one.gap(*zone)]
        strength, (Av, s, in_hinge) = min((shear.strength(m, (bw, d), one.profile.area, As, *at), at) for at in hoops)
        most = greatest_vs(m) * bw * d
        Vs = min(Av * m.fyt_for_shear * d / s, most)
        Vc = 0.0 if in_hinge and shear.without_concrete else strength / PHI_SHEAR - Vs
        known: dict[str, Quantity] = {
            "Av": (Av, "area"), "fyt": (m.fyt_for_shear, "stress"), "d": (d, "length"), "s": (s, "length"),
            "Vs,max": (most, "force"), "Vc": (Vc, "force"),
        }  # fmt: skip
        work, clause = Calculation(known, where), "22.5.1.1" if Vc else "18.7.6.2.1"
        if Vc < 0:
            return strength, [
                work.step("checks", "Strength in shear, with too few hoops", (strength, "force"), "10.6.2")
            ]
        return strength, [
            work.step(
                "checks", "Shear of the hoops", (Vs, "force"), "22.5.8.5.3", "Vs = min({Av} {fyt} {d} / {s}, {Vs,max})"
            ),
            work.step("checks", "Strength in shear", (strength, "force"), clause, "φVn = 0.75 ({Vc} + {Vs})"),
        ]

    def _strengths(self, storey: Storey, top: Section, above: Above | None, axis: int) -> Pair:
        """The least Mn under the joint, and over it."""
        m = self.hoops.stack.materials
        own = moment_range(top, axis, axial_range(m, storey, self.hoops.profile))[0]
        return own, moment_range(above.section, axis, axial_range(m, above.storey, above.profile))[0] if above else 0.0

    def under(
        self, storey: Storey, top: Section, above: Above | None
    ) -> tuple[list[Check], list[Step], dict[str, float]]:
        """The checks that depend on loads, the working, and values. `top` is the section under the joint."""
        m, profile = self.hoops.stack.materials, self.hoops.profile
        checks, steps, values = list[Check](), list[Step](), dict[str, float]()
        Pu = axial_range(m, storey, profile)[1]
        for axis, shear in self._shears(storey).items():
            strength, working = self._shear_strength(axis, shear, where := f"along {'yx'[axis]}")
            checks.append(replace(_SHEAR, clause=shear.clause).check(m.units, where, shear.Ve, strength))
            steps += [*_shear_steps(shear, where, storey.is_confined), *working]
            values["Ve"] = max(values.get("Ve", 0.0), shear.Ve)
        if storey.has_hoops:
            steps += self.hoops.steps(Pu)
            values |= {"lo": self.hoops.lo, "hoop_spacing": self.hoops.gap(*self.hoops.zones["top"])}
        if storey.is_confined:
            checks += self.hoops.confinement_checks(Pu)
        for axis, needed in enumerate(needed_at(m, storey.head, Pu, profile) if storey.seismic == "special" else ()):
            if needed:
                where, strengths = f"about {'xy'[axis]}", self._strengths(storey, top, above, axis)
                checks.append(STRONG_COLUMN.check(m.units, where, needed, sum(strengths)))
                steps += _joint_steps(needed, strengths, where)
        return checks, steps, values


def _shear_steps(shear: HingeShear, where: str, is_probable: bool) -> Iterator[Step]:
    work = Calculation({"lu": (shear.length, "length"), "Vu": (shear.analysed, "force")}, where)
    kind = "Probable moment, at 1.25 fy" if is_probable else "Nominal moment"
    for end, own, moment in zip(("top", "base"), shear.own, shear.moments, strict=True):
        yield work.step("analysis", f"{kind}, at the {end}", (own, "moment"), shear.clause)
        if moment < own:
            yield work.step("analysis", f"As much of it as can reach the {end}", (moment, "moment"), shear.clause)
        work.known[f"M{end}"] = moment, "moment"
    hinged = "({Mtop} + {Mbase}) / {lu}"
    if shear.overstrength is not None:
        work.known["VΩ"], hinged = (shear.overstrength, "force"), f"min({hinged}, {{VΩ}})"
    yield work.step(
        "analysis", "Shear of an earthquake", (shear.Ve, "force"), shear.clause, f"Ve = max({{Vu}}, {hinged})"
    )


def _joint_steps(needed: float, strengths: Sequence[float], where: str) -> Iterator[Step]:
    known = zip(("ΣMnb", "Mn,below", "Mn,above"), (needed / clauses.STRONG_COLUMN, *strengths), strict=True)
    work = Calculation({name: (value, "moment") for name, value in known}, where)
    yield work.step("checks", "Strength that the beams and slab ask for", (needed, "moment"), "18.7.3.2", "1.2 {ΣMnb}")
    yield work.step(
        "checks", "Strength of the columns", (sum(strengths), "moment"), "18.7.3.2", "ΣMnc = {Mn,below} + {Mn,above}"
    )
