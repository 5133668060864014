"""The working of a beam whose frame sways: which combination governs at each section, and what makes it up."""

from __future__ import annotations

from collections.abc import Iterator

from rcdraft.analysis import swayed
from rcdraft.analysis.actions import Actions
from rcdraft.calculation import Calculation, Quantity, Step
from rcdraft.members.common.combined import GOVERNING
from rcdraft.members.flexural.problem.beam import Beam
from rcdraft.structure.line import SIDES
from rcdraft.units import Measure

_SAME = 0.002  # of an action: between the envelope and one place, only interpolation differs


def _steps(beam: Beam, actions: Actions, index: int, x: float, action: swayed.Action, where: str) -> Iterator[Step]:
    assert actions.service
    part = swayed.governing([actions.service, *actions.others], beam.problem.sways, index, x, action)
    greatest = actions.envelope.spans[index].at(action, x)
    if not part or part.total <= 0 or part.total < (1 - _SAME) * greatest:
        return
    measure: Measure = "force" if action == "shear" else "moment"
    load, symbol = part.sway and part.sway.load, "V" if action == "shear" else "M"
    known: dict[str, Quantity] = {
        symbol + name: (size, measure) for name, size in (("D", part.dead), ("Lu", part.live), ("su", part.by_gravity))
    }
    formula = f"{part.combination.factor('D'):.4g} {{{symbol}D}}" + f" + {{{symbol}Lu}}" * bool(part.live)
    if part.sway and load:
        known |= {symbol + load.kind: (part.lateral, measure), "δs": (part.sway.delta, "number")}
        factor = part.combination.factor(load.kind)
        formula += " + " + f"{factor:.4g} " * (factor != 1) + f"{{δs}} {{{symbol}{load.kind}}}"
    formula += f" + {{{symbol}su}}" * bool(part.by_gravity)
    name = load.label(part.combination, part.sense) if load else f"{part.combination.name}, with its sway"
    yield Step("analysis", f"{GOVERNING}, in {action}", name, "5.3.1", where=where)
    title = f"{action.capitalize()} in that combination"
    yield Calculation(known, where).step("analysis", title, (part.total, measure), "6.6.4.6.3", formula)


def sway_steps(beam: Beam, actions: Actions) -> Iterator[Step]:
    """Only where a combination with sway governs."""
    if not (beam.problem.sways and actions.service):
        return
    for index, span in enumerate(beam.line.spans):
        if span.is_overhang:
            continue
        yield from _steps(beam, actions, index, actions.envelope.span_peak(span)[1], "sagging", span.name)
        for side in SIDES:
            where = f"{span.name}, {('left', 'right')[side]} face"
            for action in ("hogging", "sagging", "shear"):
                yield from _steps(beam, actions, index, span.faces[side], action, where)
