"""A beam's cage, from its design."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence

from rcdraft.aci318 import flexure
from rcdraft.analysis.envelope import Envelope
from rcdraft.cage.model import BarSet, Cage, Solid, box, gathered
from rcdraft.members.beam.design.beam_design import BeamDesign
from rcdraft.members.beam.detailing.bent_bars import BentBar, bend_up
from rcdraft.members.beam.detailing.ends import beam_end
from rcdraft.members.beam.detailing.joggles import joggled
from rcdraft.members.beam.detailing.main_bars import MainBars
from rcdraft.members.beam.detailing.side_bars import skin_bars, spacers
from rcdraft.members.beam.detailing.stirrup_zones import lay_stirrups
from rcdraft.members.beam.detailing.straights import Straight, lay_straights
from rcdraft.members.flexural.problem.beam import Beam
from rcdraft.members.flexural.seismic.hinges import near_joints
from rcdraft.members.flexural.seismic.strengths import chains_of
from rcdraft.members.flexural.seismic.yielding import Yielding
from rcdraft.structure.line import LEAST_SHARED, SIDES, Face, Support

_STUB = 600.0  # how much of a support is modelled beyond the beam


def _support_solid(beam: Beam, support: Support) -> Solid:
    x, wide = support.faces, beam.b / 2 + _STUB
    if support.below:
        half, top = (
            max(support.below.around, LEAST_SHARED * support.below.is_to_one_side) / 2,
            beam.h + _STUB if support.above else beam.h,
        )
        return box(x, (-half, half), (-_STUB, top), own=False)
    if support.kind == "wall" and not support.is_concrete:
        return box(x, (-wide, wide), (-_STUB, 0.0), "masonry", own=False)
    if support.kind == "beam":
        return box(x, (-wide, wide), (beam.h - (support.depth or beam.h), beam.h), own=False)
    return box(x, (-wide, wide), (-_STUB, beam.h + _STUB), own=False)


def concrete(beam: Beam) -> tuple[Solid, ...]:
    """The web is the beam's own; its flange and supports are surroundings."""
    x, half = (beam.line.end(0), beam.line.end(1)), beam.b / 2
    solids = [box(x, (-half, half), (0.0, beam.h))]
    if (flange := beam.problem.flange) and beam.bf > beam.b:
        wing, z = (beam.bf - beam.b) / flange.sides, (beam.h - beam.hf, beam.h)
        solids += [box(x, y, z, own=False) for y in ((half, half + wing), (-half - wing, -half))[: flange.sides]]
    return (*solids, *(_support_solid(beam, support) for support in beam.line.supports))


def _cut_offs(straights: Sequence[Straight], partly_bent: Sequence[Straight]) -> Iterator[tuple[Face, float]]:
    """The ends that no other straight in the track carries on."""
    for straight in straights:
        track = [o for o in straights if o is not straight and o.track == straight.track]
        for side in SIDES:
            x, slack = straight.x[side], 2 * straight.size.diameter
            if not math.isinf(x) and not any(other.x[0] - slack <= x <= other.x[1] + slack for other in track):
                yield straight.face, x
    for index, straight in enumerate(partly_bent):
        if not math.isinf(x := straight.x[index % 2]):
            yield straight.face, x


def _shear_margin(design: BeamDesign, envelope: Envelope, straights: Sequence[Straight], face: Face, x: float) -> float:
    """9.7.3.5: how much stronger in shear than Vu the beam must be where a bar stops."""
    beam, Mu = design.beam, float(envelope.moment_at(face, x))
    going_on = [
        straight for straight in straights if straight.face == face and straight.x[0] + 50 < x < straight.x[1] - 50
    ]
    if not Mu or not going_on:
        return 1.5 if Mu else 1.0
    d = (
        min(straight.z if face == "top" else beam.h - straight.z for straight in going_on)
        - design.web.largest_bar.diameter
    )
    twice = 2 * flexure.required_steel(beam.materials, beam.zone(face), d, Mu)
    return 4 / 3 if sum(straight.size.area for straight in going_on) >= twice else 1.5


def detail_beam(design: BeamDesign, envelope: Envelope) -> Cage:
    """Raises Impossible."""
    straights, bent = lay_straights(design, envelope), list[BentBar]()
    if design.beam.problem.bent and not (design.cautious or near_joints(design.beam)):  # hinges need their bottom bars
        straights, bent = bend_up(design, envelope, straights)
    bent_ends = [straight for bar in bent for straight in bar.end_straights]
    ends = [beam_end(design, envelope, [*straights, *bent_ends], side) for side in SIDES]
    joined = MainBars(design, envelope, straights, ends)
    main: list[BarSet] = [*joined.bars(), *(bar.bar(ends) for bar in bent), *ends[0].loose, *ends[1].loose]
    main = joggled(design.web, main)
    main.sort(key=lambda bar: (("bottom", "bent", "top").index(bar.role), round(bar.path[0][0], -2), bar.path[0][1]))
    margins = [
        (x, _shear_margin(design, envelope, straights, face, x)) for face, x in set(_cut_offs(straights, bent_ends))
    ]
    yielding = Yielding(design.beam, chains_of(design.beam, main) if design.beam.problem.seismic != "none" else ())
    stirrups = lay_stirrups(design, envelope, ends, margins, joined.side_laps, yielding)
    bars = (*gathered(main), *skin_bars(design, envelope, ends), *stirrups, *spacers(design, main, stirrups))
    return Cage(concrete(design.beam), bars)
