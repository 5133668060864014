"""Where a member would lift off its support, or tip over a wall, which cannot hold it down."""

from __future__ import annotations

from collections.abc import Iterator, Mapping

from rcdraft.analysis import frame
from rcdraft.analysis.floor_loads import Lever
from rcdraft.checks import Check, Notice, Rule
from rcdraft.structure.line import SIDES, Span, inward
from rcdraft.units import Measure, Units

_NOT_HELD = "under factored load. It must be held down there, which is not designed."
_OVERTURNING = Rule(
    "overturning", "4.4.4", "moment",
    "The loaded overhang tips it over its wall with {demand}, and the dead load behind holds it with {capacity}.",
    "Shorten the overhang, or cast the far end into a column or beam that can hold it down.",
)  # fmt: skip
_HELD_DOWN = Rule(
    "overturning", "4.4.4", "line_load",
    "The loaded cantilever lifts the slab off the wall behind by {demand}, and dead load holds it with {capacity}.",
    "Shorten the cantilever, or cast the far edge into a beam that can hold it down.",
)  # fmt: skip


def _moment_about(span: Span, x: float, kinds: tuple[frame.Load, ...]) -> float:
    """Of the span's service loads: positive if they lie towards +x."""
    points = (frame.as_points(span, kind) for kind in kinds)
    return sum(float(sizes @ (places + span.x[0] - x)) for places, sizes in points)


def overturning_checks(service: frame.Frame | None, units: Units) -> Iterator[Check]:
    if not service or any(support.kind != "wall" for support in service.line.supports):
        return
    for side in (side for side in SIDES if service.line.spans[-side].is_overhang):
        overhang, wall = service.line.spans[-side], service.line.supports[-side]
        tipping = -inward(side) * _moment_about(overhang, wall.x, ("dead", "live"))
        holding = inward(side) * sum(
            _moment_about(s, wall.x, ("dead",)) for s in service.line.spans if s is not overhang
        )
        yield _OVERTURNING.check(units, wall.name, tipping, holding, wall.x)


def uplift_notices(
    name: str, service: frame.Frame | None, units: Units, measure: Measure = "force", in_building: bool = False
) -> Iterator[Notice]:
    """A building's columns are judged under all that they carry, so one beam's pull on them is not reported."""
    if not service:
        return
    supports = (support for support in service.line.supports if not (in_building and support.below))
    pulls = {support: -float(frame.combined(service.reactions(support))[1]) for support in supports}
    if lifted := [f"{support.name} ({units.show(pull, measure)})" for support, pull in pulls.items() if pull > 1]:
        yield Notice("uplift", f"{name} lifts off {', '.join(lifted)} {_NOT_HELD}")


def held_down_check(lever: Lever, holding: float, where: str, units: Units) -> Check:
    return _HELD_DOWN.check(units, where, lever.dead + lever.live, holding)


def slab_uplift_notice(name: str, pulls: Mapping[str, float], units: Units, outweighed: bool = False) -> Notice:
    """`pulls` is per length, by the name of the wall or beam. All may be `outweighed` by beams cast with the slab."""
    most = units.show(max(pulls.values()), "line_load")
    if outweighed:
        return Notice(
            "uplift",
            f"{name} lifts off {', '.join(pulls)}, by up to {most}, under factored load. The beam's own weight is more"
            " than that, and holds it down: cast the two together, with no joint between them.",
        )
    return Notice("uplift", f"{name} lifts off {', '.join(pulls)}, by up to {most}, {_NOT_HELD}")


def column_uplift_notice(pulls: Mapping[str, float], units: Units) -> Notice:
    most = units.show(max(pulls.values()), "force")
    return Notice(
        "uplift",
        f"Beams pull the columns at {', '.join(pulls)} upwards, by up to {most}, under factored load."
        " The columns and their footings are not designed for tension.",
    )
