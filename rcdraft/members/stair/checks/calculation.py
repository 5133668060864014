"""A flight's working, for the engineer who checks it."""

from __future__ import annotations

from collections.abc import Iterator, Mapping

from rcdraft.aci318 import flexure
from rcdraft.calculation import Calculation, Step
from rcdraft.members.common.formulas import bending_steps
from rcdraft.members.stair.actions import FlightActions
from rcdraft.structure.line import SIDES
from rcdraft.units import UNIT_WIDTH


def _loads(actions: FlightActions) -> Iterator[Step]:
    flight, stair = actions.flight, actions.flight.stair
    work = Calculation(
        {
            "risers": (flight.risers, "number"), "riser": (flight.riser, "length"), "going": (flight.going, "length"),
            "lower": (flight.landings[0], "length"), "upper": (flight.landings[1], "length"),
            "h": (flight.waist, "length"), "finishes": (stair.table.dead, "pressure"),
            "γ": (stair.materials.unit_weight * stair.table.self_weight, "unit_weight"),
        }
    )  # fmt: skip
    yield Step("configuration", "Structure", "A simple span in plan, with its landings. The kinks are not supports.")
    yield work.step(
        "sizes", "Span in plan", (flight.span, "length"), "", "l = {lower} + ({risers} − 1) {going} + {upper}"
    )
    yield work.step(
        "sizes", "Cosine of the slope", (flight.cosine, "number"), "", "c = {going} / √({going}² + {riser}²)"
    )
    yield work.step(
        "sizes", "Least waist without computing deflection", (stair.least_waist(flight.span), "length"), "7.3.1.1"
    )
    yield work.step("sizes", "Waist h", (flight.waist, "length"))
    yield work.step("loads", "Dead load on a landing", (actions.dead[0], "pressure"), "", "{γ} {h} + {finishes}")
    formula = "{γ} ({h} / {c} + {riser} / 2) + {finishes}"
    yield work.step("loads", "Dead load on the flight, on plan", (actions.dead[1], "pressure"), "", formula)
    yield work.step("loads", "Live load, on plan", (stair.live, "pressure"))
    for part, wu in zip(("a landing", "the flight"), actions.wu, strict=True):
        yield work.step("loads", f"Factored load on {part}", (wu, "pressure"), "5.3.1")
    for landing, width in zip(("lower", "upper"), flight.carried, strict=True):
        if width > flight.width:
            yield work.step("loads", f"Width of the {landing} landing that this flight carries", (width, "length"))


def flight_steps(actions: FlightActions, sections: Mapping[str, Mapping[str, float]]) -> Iterator[Step]:
    flight, m = actions.flight, actions.flight.stair.materials
    yield from _loads(actions)
    for side in SIDES:
        for kind, load in zip(("Dead", "Live"), actions.reaction(side), strict=True):
            yield Step("analysis", f"{kind} reaction of the whole flight", (load, "force"), where=f"support {side + 1}")
    bent = {where: found for where, found in sections.items() if found["Mu"] and found["d"]}
    for where, found in bent.items():
        yield Step(
            "analysis", "Moment Mu", (found["Mu"], "strip_moment"), "" if "span" in where else "6.5.2", where=where
        )
    for where, found in bent.items():
        work = Calculation({"ρ": (flexure.least_slab_ratio(m), "number"), "h": (flight.waist, "length")}, where)
        least = work.step("steel", "Least steel", (found["As_min"], "strip_area"), "7.6.1.1", "{ρ} {h}")
        yield from bending_steps(m, flexure.CompressionZone(UNIT_WIDTH), found, least, per_width=True)
    for where, found in sections.items():
        if "Vu" in found:
            yield Step("checks", "Shear Vu, at d from the face", (found["Vu"], "strip_force"), "7.4.3.2", where=where)
            yield Step("checks", "Strength φVc", (found["phiVc"], "strip_force"), "22.5.5.1", where=where)
