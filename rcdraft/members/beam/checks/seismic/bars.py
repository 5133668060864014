"""The main bars of a frame's beam: what runs through, in what proportion, and where it is lapped."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from rcdraft.aci318 import flexure
from rcdraft.aci318.seismic import beams
from rcdraft.cage.model import Array
from rcdraft.checks import Check, Rule
from rcdraft.members.flexural.checks.segments import Chain, laps_of
from rcdraft.members.flexural.checks.steel import Steel
from rcdraft.members.flexural.seismic.hinges import frame_spans, hinge_length, hinged_sides, is_joint
from rcdraft.members.flexural.seismic.yielding import Yielding
from rcdraft.structure.line import FACES, SIDES, Face, Span, inward

_CONTINUOUS = Rule(
    "continuous-bars", "18.6.3.1", "number",
    "The top and the bottom each need {demand} bars all along the span, and one of them has {capacity}.",
    "Run more bars through.",
)  # fmt: skip
_CONTINUOUS_BOTTOM = Rule(
    "continuous-bottom", "18.3.2", "area",
    "{demand} of bottom steel must run all along the span and be developed at both faces, and {capacity} does.",
    "Run more bars through, in a size whose hooks fit the end supports.",
)  # fmt: skip
_LEAST = Rule(
    "frame-least-steel", "18.6.3.1", "area",
    "The top and the bottom each need {demand} of steel at every section, and one of them has {capacity}.",
    "Use more or larger bars, or stop fewer of them.",
)  # fmt: skip
_MOST = Rule(
    "frame-most-steel", "18.6.3.1", "area",
    "One face has {demand} of steel, and may have {capacity}.",
    "Make the beam deeper or wider.",
)  # fmt: skip
_SAGGING = Rule(
    "sagging-at-face", "18.6.3.2", "moment",
    "For its top bars, the beam needs a sagging Mn of {demand} at the joint's face, and has {capacity}.",
    "Add bottom bars and develop them at the face, or use fewer top bars.",
)  # fmt: skip
_ANYWHERE = Rule(
    "strength-along-span", "18.6.3.2", "moment",
    "For its strength at the joints, the beam needs an Mn of {demand} each way at every section, and has {capacity}.",
    "Run more bars all along the span.",
)  # fmt: skip
_LAP_PLACE = Rule(
    "lap-place", "18.6.3.3", "length",
    "A lap must be {demand} from the face of a joint, and this is {capacity} from it.",
    "Use smaller bars or a greater stock_length, or make the beam shallower.",
)  # fmt: skip
_CONTINUITY_CLAUSE = {"ordinary": "18.3.2", "intermediate": "18.4.2.1", "special": "18.6.3.1", "gravity": "18.14.3.2"}


def _stations(steel: Steel, span: Span) -> np.ndarray:
    x = steel.envelope.x
    return np.flatnonzero((x >= span.faces[0] - 1e-3) & (x <= span.faces[1] + 1e-3))


def _is_developed(steel: Steel, chain: Chain, span: Span) -> bool:
    ends = ((chain.segments[-side], side) for side in SIDES)
    return all(
        steel.anchorage_length(one, side) <= one.embedment(np.array(span.faces[side]), side) + 1e-6
        for one, side in ends
    )


def continuity_checks(steel: Steel) -> Iterator[Check]:
    beam, units, seismic = steel.beam, steel.m.units, steel.beam.problem.seismic
    clause = _CONTINUITY_CLAUSE[seismic]
    for span in beam.line.between_supports:
        through = {face: [one for one in steel.of(face) if all(map(one.at, span.faces))] for face in FACES}
        fewest, stations = min(map(len, through.values())), _stations(steel, span)
        yield replace(_CONTINUOUS, clause=clause).check(units, span.name, beams.CONTINUOUS_BARS, fewest, span.middle)
        if seismic in ("ordinary", "intermediate"):
            held = (chain for chain in through["bottom"] if _is_developed(steel, chain, span))
            area = sum(min(one.size.area for one in chain.segments) for chain in held)
            most = max(sum(one.size.area for one in steel.present("bottom", x)) for x in np.linspace(*span.faces, 9))
            needed = beams.CONTINUOUS_SHARE * most
            yield replace(_CONTINUOUS_BOTTOM, clause=clause).check(units, span.name, needed, area, span.middle)
            continue
        for face in FACES:
            area, x = steel.along[face].area[stations].sum(axis=1), steel.envelope.x[stations]
            low, high = int(area.argmin()), int(area.argmax())
            least = flexure.least_beam_steel(steel.m, beam.b, steel.d(face, x[low]) or beam.h)
            yield replace(_LEAST, clause=clause).check(units, span.name, least, area[low], x[low])
            most = beams.greatest_ratio(steel.m) * beam.b * steel.d(face, x[high])
            yield replace(_MOST, clause=clause).check(units, span.name, area[high], most, x[high])


def _Mn_along(steel: Steel, span: Span, face: Face) -> tuple[Array, Array]:
    """Of the bars as far as they are developed. Towards an end that is no joint, they count as they are."""
    stations, bars = _stations(steel, span), steel.along[face]
    x = steel.envelope.x[stations]
    near_joint = np.where(x < span.middle, is_joint(span.supports[0]), is_joint(span.supports[1]))
    areas = np.where(near_joint[:, None], bars.developed[stations], bars.area[stations])
    As = areas.sum(axis=1)
    d = (areas * bars.depth[stations]).sum(axis=1) / As.clip(min=1e-9)
    return x, beams.moment_strength(steel.m, steel.beam.zone(face), As, d)


def proportion_checks(steel: Steel, yielding: Yielding) -> Iterator[Check]:
    units, seismic = steel.m.units, steel.beam.problem.seismic
    clause = "18.6.3.2" if seismic == "special" else "18.4.2.2"
    for span in frame_spans(steel.beam) if seismic in beams.SAGGING_SHARE else ():
        along = {face: _Mn_along(steel, span, face) for face in FACES}
        ends = {side: yielding.ends[span.name, side].Mn for side in hinged_sides(span)}
        for side, Mn in ends.items():
            needed, x = beams.SAGGING_SHARE[seismic] * Mn["top"], span.faces[side]
            where = steel.beam.line.place(x)
            yield replace(_SAGGING, clause=clause).check(units, where, needed, along["bottom"][1][-side], x)
        needed = beams.SHARE_ANYWHERE[seismic] * max(max(Mn.values()) for Mn in ends.values())
        for places, found in along.values():
            yield replace(_ANYWHERE, clause=clause).check(units, span.name, needed, found.min(), places[found.argmin()])


def lap_place_checks(steel: Steel) -> Iterator[Check]:
    line = steel.beam.line
    joints = [one for one in line.supports if is_joint(one) and steel.beam.problem.seismic == "special"]
    for left, right in laps_of(steel.chains) if joints else ():
        lap = right.x[0], left.x[1]
        clear = min(max(inward(side) * (one.face(side) - lap[1 - side]) for side in SIDES) for one in joints)
        middle = sum(lap) / 2
        yield _LAP_PLACE.check(steel.m.units, line.place(middle), hinge_length(steel.beam), max(0.0, clear), middle)
