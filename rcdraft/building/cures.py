"""What may mend a member of a building, by the way in which it fails. The cheapest comes first."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Literal

from rcdraft.checks import Check
from rcdraft.members.beam.design.size import deepest_in_frame
from rcdraft.members.flexural.problem.beam import Beam

Cure = Literal[
    "deeper beams", "wider beams", "outermost", "less end moment", "wider girders", "smaller bars", "larger columns",
    "deeper seat", "wider seat", "less pull on joints", "taller columns",
]  # fmt: skip

_OF_BEAMS: tuple[tuple[set[str], tuple[Cure, ...]], ...] = (
    (
        {"section-flexure", "shear-section", "shear", "ductility", "deflection-live", "deflection-long-term"},
        ("deeper beams", "deeper beams", "deeper beams", "wider beams"),
    ),
    ({"tie-beam-size", "tie-beam-force"}, ("wider beams",)),
    ({"joint-depth", "joint-core"}, ("larger columns", "larger columns", "deeper beams")),
    ({"joint-shear"}, ("larger columns", "larger columns", "deeper beams", "less pull on joints", "taller columns")),
    ({"joint-anchorage", "joint-far-face"}, ("larger columns", "wider beams", "larger columns", "deeper beams")),
    ({"sway-shear", "sway-stirrups", "held-bars", "held-bar-spacing", "lap-place"}, ("wider beams", "larger columns")),
    (
        {"anchorage", "integrity-bottom", "integrity-top", "bars-into-support", "redistribution", "continuous-bottom"},
        ("deeper beams", "outermost", "less end moment", "wider beams", "wider girders", "larger columns"),
    ),
    ({"torsion-section", "torsion", "torsion-steel"}, ("wider beams", "deeper beams")),
    ({"torsion-anchorage"}, ("wider beams", "wider girders", "larger columns")),
    ({"flexure-bottom", "flexure-top"}, ("deeper beams", "outermost", "wider beams")),
    (
        {"joint-clash", "web-width"},
        ("wider beams", "outermost", "deeper beams", "wider girders", "larger columns"),
    ),
    (
        {"lap-spacing", "clear-spacing", "crack-control", "clash"},
        ("wider beams", "deeper beams", "outermost"),
    ),
)


def beam_cures(failures: Sequence[Check], beam: Beam) -> tuple[Cure, ...]:
    """In a ductile frame, whatever fails may do so for want of lanes through the joints."""
    failed, problem = {check.id for check in failures}, beam.problem
    cures: tuple[Cure, ...] = next((own for ids, own in _OF_BEAMS if ids & failed), ("deeper beams", "wider beams"))
    if not problem.has_ductile_joints:
        return cures
    barred = {"less end moment"}  # which does little against an earthquake
    if beam.h <= deepest_in_frame(problem) < beam.h + problem.practice.rounding.beam_size:
        barred.add("deeper beams")
    last: tuple[Cure, ...] = () if "larger columns" in cures else ("larger columns",)
    return tuple(cure for cure in (*cures, *last) if cure not in barred)


def column_cures(failures: Sequence[Check]) -> tuple[Cure, ...]:
    """Bars that cannot be anchored at its top need to be smaller, or a deeper joint, sooner than a larger column.

    Its seat is the beam that it stands on.
    """
    if any(check.id == "wider-than-beam" or (check.id, check.where) == ("joint-clash", "base") for check in failures):
        return ("wider seat",)
    if all(check.id == "stub-height" for check in failures):
        return ()
    if any(check.id == "dowels-in-beam" for check in failures):
        return ("deeper seat",)
    # A bar that found no room for its hook stands above the hoops of its joint as well.
    is_unhooked = any(check.id == "anchorage" for check in failures)
    if all(check.id in ("anchorage", "joint-clash") or (is_unhooked and check.where == "joint") for check in failures):
        return "smaller bars", "deeper beams", "deeper beams", "larger columns"
    return ("larger columns",)
