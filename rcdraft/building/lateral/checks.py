"""A building's storeys and its seismic system, held against the codes; and what is left to the engineer."""

from __future__ import annotations

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from rcdraft.aci318 import sway
from rcdraft.building.lateral.frame.response import Response
from rcdraft.building.lateral.seismic import limits
from rcdraft.building.lateral.seismic.earthquake import QuakeLoading
from rcdraft.building.lateral.seismic.regularity import Irregularity
from rcdraft.building.lateral.study import Study
from rcdraft.checks import MEANINGLESS_RATIO, Check, Notice, Rule
from rcdraft.loads import asce7_seismic as asce7
from rcdraft.loads import ubc97
from rcdraft.structure.grid import AXES

_STIFFER = "Make the columns and beams of that direction larger, or add concrete walls."
_STABILITY = Rule(
    "stability",
    "6.6.4.6.2",
    "number",
    "The storey's stability index Q is {demand}, and may be {capacity}.",
    f"{_STIFFER} If something else braces the building, write braced = true in [project].",
)
_WORTH_TELLING = 0.05  # of a storey's shear


class StoreyCheck(NamedTuple):
    level: int
    check: Check


def _where(response: Response, level: int, axis: int | None) -> str:
    return f"storey under {response.floors[level].name}" + ("" if axis is None else f", along {'xy'[axis]}")


def _stability(response: Response) -> Iterator[StoreyCheck]:
    """A storey of masonry alone is left to the masonry's designer, as the notes say."""
    for (axis, level), found in () if response.project.file.project.braced else np.ndenumerate(response.Q):
        if not (response.floors[level].columns or response.floors[level].concrete_walls):
            continue
        where, Q = _where(response, level, axis), round(min(float(found), MEANINGLESS_RATIO - 1), 3)
        yield StoreyCheck(level, _STABILITY.check(response.project.units, where, Q, round(sway.GREATEST_INDEX, 3)))


def _storeys(quake: QuakeLoading, response: Response, axis: int) -> Iterator[StoreyCheck]:
    along, units, is_ubc = quake.along[axis], response.project.units, bool(quake.table.zone)
    drift = Rule(
        "storey-drift",
        "UBC-97 1630.10.2" if is_ubc else "ASCE 7 12.12.1",
        "length",
        "In the earthquake the storey drifts by {demand}, and may by {capacity}.",
        _STIFFER,
    )
    clause, words = "ASCE 7 12.8.7", "The stability coefficient θ is {demand}, and may be {capacity}."
    theta, most = Rule("stability-coefficient", clause, "number", words, _STIFFER), quake.basis.along[axis].Cd
    for level in response.levels:
        where, length = _where(response, level, axis), response.lengths[level]
        moved = min(along.drift_ratios[level], 1.0) * length
        yield StoreyCheck(level, drift.check(units, where, moved, along.drift_limit * length))
        if not is_ubc:
            found = min(along.theta[level], MEANINGLESS_RATIO - 1)
            yield StoreyCheck(level, theta.check(units, where, found, asce7.theta_limit(most)))


def _system(quake: QuakeLoading, response: Response, axis: int) -> Iterator[Check]:
    own, category, units = quake.basis.along[axis], quake.basis.category, response.project.units
    where, zone = f"building, along {'xy'[axis]}", quake.table.zone
    clause, site = ("UBC-97 1629.6", f"zone {zone}") if zone else ("ASCE 7 12.2.1", f"category {category}")
    fails = not asce7.is_permitted(own.system, category)
    needed = ("special " if category >= "D" else "intermediate ") + own.system.split()[1]
    words = f'The system "{own.system}" is {"not " * fails}allowed in {site}.'
    yield Rule("seismic-system", clause, "number", words, f'Write system = "{needed}".').check(units, where, fails, 0)
    most, system = limits.greatest_R(quake, response, axis)
    advice = (
        "Give a lower R." if system == own.system else f'Concrete walls stiffen the frame: write system = "{system}".'
    )
    words = f'R is {{demand}}, and may be {{capacity}} for "{system}".'
    yield Rule("response-factor", clause, "number", words, advice).check(units, where, own.R, most)
    if lacking := limits.storeys_without_the_system(quake, response, axis):
        part = "beam between two columns" if own.is_frame else "concrete wall"
        names = ", ".join(response.floors[level].name for level in lacking).replace("{", "{{").replace("}", "}}")
        words = f'The system is "{own.system}", but no {part} lies along {"xy"[axis]} under {names}.'
        rule = Rule("seismic-system", clause, "number", words, "Add some, or name the system that is there.")
        yield rule.check(units, where, len(lacking), 0)
    for limit, reason, advice in (
        (limits.tallest_for_the_system(quake, axis), f'with "{own.system}" in {site}', "It needs another system."),
        (limits.tallest_for_the_method(quake), "for a static analysis", "It needs a dynamic analysis."),
    ):
        if math.isfinite(limit):
            words = f"The building is {{demand}} high, and may be {{capacity}} {reason}."
            yield Rule("seismic-height", clause, "length", words, advice).check(
                units, where, response.heights[-1], limit
            )
    if zone and own.system == "special frame" and quake.basis.is_severe:
        clause, words = (
            "UBC-97 1630.1.1",
            "The redundancy factor ρ is {demand}, and in a special frame may be {capacity}.",
        )
        rule = Rule("redundancy", clause, "number", words, "Add bays of frame.")
        yield rule.check(units, where, own.rho, ubc97.GREATEST_FRAME_REDUNDANCY)


def _described(one: Irregularity) -> str:
    if one.kind.endswith("torsion"):
        return f"{one.kind} (an edge drifts {min(one.measure, 99):.2f} times the mean, against {one.limit:g})"
    return one.kind


def _irregular(quake: QuakeLoading, response: Response) -> Iterator[StoreyCheck]:
    for one, clause, reason in limits.barred(quake, response):
        words = f"The building is irregular, with {_described(one)}: {reason}."
        rule = Rule("irregularity", clause, "number", words, "Make it regular, or analyse it by other means.")
        where = _where(response, one.level, one.axis)
        yield StoreyCheck(one.level, rule.check(response.project.units, where, min(one.measure, 99), one.limit))


def checks_of(study: Study) -> Iterator[StoreyCheck]:
    response, quake = study.response, study.quake
    yield from _stability(response)
    if quake:
        for axis in AXES:
            yield from (StoreyCheck(response.levels[0], check) for check in _system(quake, response, axis))
            yield from _storeys(quake, response, axis) if not response.project.file.project.braced else ()
        yield from _irregular(quake, response)


def _on_masonry(study: Study) -> Iterator[Notice]:
    response, show, parts = study.response, study.response.project.units.show, []
    for cause, loading in (("wind", study.wind), ("earthquake", study.quake)):
        for axis in (axis for axis in AXES if loading and response.shares[0, axis].max() > _WORTH_TELLING):
            assert loading
            shear = float(np.abs(response.masonry_shears(loading.loads, axis)).max())
            R = f" at R = {study.quake.basis.along[axis].R:g}" if study.quake and loading is study.quake else ""
            parts.append(f"{show(shear, 'force')} of {cause} along {'xy'[axis]}{R}")
    if parts:
        own_R = " Masonry has a lower R of its own, which raises the earthquake's force." * bool(study.quake)
        yield Notice(
            "masonry-bracing",
            "The bearing masonry braces the building, and is not designed for wind or earthquake. In one storey it"
            f" must carry, at strength level, {', '.join(parts)}.{own_R}",
        )


def _on_bracing(study: Study) -> Iterator[Notice]:
    show = study.response.project.units.show
    parts = [
        f"{show(loading.along[0].V, 'force')} along x and {show(loading.along[1].V, 'force')} along y of {cause}"
        for cause, loading in (("wind", study.wind), ("earthquake", study.quake))
        if loading
    ]
    if parts and study.response.project.file.project.braced:
        yield Notice(
            "outer-bracing",
            f"What braces the building is not designed here, nor is its drift. It must carry {', and '.join(parts)}.",
        )


def _in_the_wind(study: Study) -> Iterator[Notice]:
    for axis, along in enumerate(study.wind.along if study.wind else ()):
        if (ratio := float(along.drift_ratios.max())) > along.drift_limit:
            name = study.response.floors[int(along.drift_ratios.argmax())].name
            yield Notice(
                "wind-drift",
                f"In a service wind along {'xy'[axis]}, the storey under {name} drifts by 1/{max(1, 1 / ratio):.0f} of"
                f" its height. More than 1/{1 / along.drift_limit:.0f} may crack walls and finishes.",
            )


def _allowed_irregularities(study: Study) -> Iterator[Notice]:
    if study.quake and study.quake.basis.category > "A" and study.quake.irregularities:
        kinds = dict.fromkeys(one.kind for one in study.quake.irregularities)
        yield Notice(
            "irregular-building",
            f"The building is irregular in an earthquake, with {', '.join(kinds)}. Its floors are taken as rigid, and"
            " are not designed as diaphragms.",
        )


def notices_of(study: Study | None) -> Iterator[Notice]:
    for notices in (_on_masonry, _on_bracing, _in_the_wind, _allowed_irregularities):
        yield from notices(study) if study else ()
