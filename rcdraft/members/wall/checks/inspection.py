"""Every check of a wall, storey by storey."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace

from rcdraft.aci318 import column, walls
from rcdraft.cage.contact import all_pieces, deepest_into
from rcdraft.cage.model import BarSet, Cage
from rcdraft.calculation import Step
from rcdraft.checks import MEANINGLESS_RATIO, Check, worst_of_each
from rcdraft.members.common.fixing import CHORD_ERROR, JOINT_CLASH, LEAST_COVER, fixing_checks, needed_cover
from rcdraft.members.common.verdict import Verdict
from rcdraft.members.wall.actions.across import strips
from rcdraft.members.wall.actions.boundaries import Boundary, boundaries
from rcdraft.members.wall.actions.shear import LegShear, amplification, leg_shears
from rcdraft.members.wall.checks import calculation, rules
from rcdraft.members.wall.checks.boundaries import boundary_checks
from rcdraft.members.wall.checks.details import detail_checks
from rcdraft.members.wall.checks.steel import StoreySteel
from rcdraft.members.wall.problem.wall import Wall, least_cover

_JOINT_CLASH = replace(JOINT_CLASH, remedy="Make the wall thicker, or the beams and the columns that it meets wider.")
Found = tuple[list[Check], dict[str, float], list[Step]]


def _in_plane(steel: StoreySteel) -> Found:
    section, units = steel.section, steel.storey.materials.units
    case = max(steel.storey.cases, key=section.ratio)
    axis = section.main_axis(case)
    values = {
        "Pu": case.P,
        "Mu": abs(case.moments[axis]),
        "phiMn": section.phiMn(axis, 1 if case.moments[axis] >= 0 else -1, case.P),
        "Ast": sum(bar.size.area for bar in steel.bars),
    }
    check = rules.INTERACTION.check(units, "wall", min(section.ratio(case), MEANINGLESS_RATIO), 1.0)
    return [check], values, list(calculation.bending_steps(steel, case))


def _leg(steel: StoreySteel, index: int, shears: Sequence[LegShear]) -> Found:
    leg, m, checks = steel.storey.plan.legs[index], steel.storey.materials, []
    rho_t, rho_l, arm = steel.rho_t(leg), steel.rho_l(leg), steel.arm(leg)
    Avf = sum(one.area * one.tension for one in steel.section.fibres if leg.holds(one.x, one.y))
    for one in shears:
        rule = rules.SPECIAL_SHEAR if one.is_special else rules.SHEAR
        checks.append(rule.check(m.units, leg.name, one.Vu, one.phiVn(rho_t)))
        friction = walls.friction_strength(m, Avf, leg.area, -one.axial_stress * leg.area)
        checks.append(rules.JOINT_SHEAR.check(m.units, leg.name, one.Vu, friction))
    across = {strip: strip.phiMn(rho_l, arm) for strip in strips(steel.storey, index)}
    for strip, phiMn in across.items():
        bearing = [rules.BEARING_WALL.check(m.units, strip.where, strip.Pu, strip.phiPn)] * strip.is_in_middle_third
        if strip.is_simple:
            checks += bearing
            continue
        slender = [
            rules.SLENDERNESS.check(
                m.units, strip.where, min(strip.delta, MEANINGLESS_RATIO), column.GREATEST_MAGNIFIER
            ),
            rules.OUT_OF_PLANE.check(m.units, strip.where, strip.Mc, phiMn),
        ]
        # Either method may show that it stands (11.5.2.1). If neither does, both are reported.
        checks += slender if all(check.ok for check in slender) else [*bearing, *slender]
    shear = max(shears, key=lambda one: one.Vu / max(one.phiVn(rho_t), 1.0))
    strip = max(across, key=lambda one: one.Pu / one.phiPn if one.is_simple else one.Mc / max(across[one], 1.0))
    values = {"Vu": shear.Vu, "phiVn": shear.phiVn(rho_t), "phiVc": shear.phi(rho_t) * shear.vc * leg.area}
    steps = [*calculation.shear_steps(shear, rho_t), *calculation.across_steps(strip, across[strip])]
    return checks, values | {"rho_l": rho_l, "rho_t": rho_t}, steps


def _fixing(steel: StoreySteel, others: Sequence[BarSet]) -> Iterator[Check]:
    wall, storey, m = steel.wall, steel.storey, steel.storey.materials

    def locate(point: Sequence[float]) -> tuple[str, None]:
        return next((leg.name for leg in storey.plan.legs if leg.holds(point[0], point[1])), "wall"), None

    def cover(bars: BarSet) -> float:
        return needed_cover(m, wall.cover, bars)

    yield LEAST_COVER.check(m.units, "wall", least_cover(m, storey.foot < 0), wall.cover)
    yield from fixing_checks(steel.cage, m.units, cover, wall.practice.stock_length, locate, "wall")
    if met := [*others, *(() if storey.below is None else steel.cages[storey.below].bars)]:
        depth, at = deepest_into(steel.cage.bars, *all_pieces(met))
        yield _JOINT_CLASH.check(m.units, locate(at)[0] if depth else "wall", depth, CHORD_ERROR)


def _verdict(steel: StoreySteel, base: StoreySteel, found: Sequence[Boundary], others: Sequence[BarSet]) -> Verdict:
    wall, storey = steel.wall, steel.storey
    shears = leg_shears(wall, storey, base.section)
    checks, values, steps = _in_plane(steel)
    sections = {"section": values}
    for axis in storey.plan.axes if wall.is_special and storey.earthquakes else ():
        steps += calculation.amplification_steps(steel, axis, amplification(wall, base.section, axis))
    for index, leg in enumerate(storey.plan.legs):
        own, sections[leg.name], working = _leg(steel, index, shears[index])
        checks, steps = checks + own, steps + working
    for one in found:
        sections[f"{one.side} edge"] = {"c": one.c, "boundary_element": one.length * one.is_confined}
        steps += calculation.boundary_steps(steel, one)
    ve = max(one.vu for own in shears for one in own)
    checks += [*detail_checks(steel, shears), *boundary_checks(steel, found, ve), *_fixing(steel, others)]
    return Verdict(worst_of_each(checks), sections, tuple(steps), tuple(calculation.interaction_diagrams(steel)))


def verify_wall(wall: Wall, cages: Sequence[Cage], others: Sequence[BarSet] = ()) -> list[Verdict]:
    """`others` are the bars of the foundation, and of the columns, beams and stairs that it meets."""
    steel = [StoreySteel(wall, index, cages) for index in range(len(cages))]
    found = boundaries(wall, [one.section for one in steel])
    return [_verdict(one, steel[0], own, others) for one, own in zip(steel, found, strict=True)]
