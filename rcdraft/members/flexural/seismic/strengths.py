"""The nominal and probable moments of a beam's ends, from its bars as they are drawn."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass

from rcdraft.aci318.seismic.beams import PROBABLE, moment_strength
from rcdraft.cage.model import BarSet, Cage
from rcdraft.members.flexural.checks.segments import Chain, chained, segments_of
from rcdraft.members.flexural.problem.beam import Beam
from rcdraft.structure.line import FACES, SIDES, Face, Span, inward, opposite


@dataclass(frozen=True)
class EndStrength:
    """At a support's face, by the face of the beam that is in tension. No bar of a slab is counted."""

    As: Mapping[Face, float]
    d: Mapping[Face, float]
    Mn: Mapping[Face, float]
    Mpr: Mapping[Face, float]

    @classmethod
    def of(cls, beam: Beam, As: Mapping[Face, float], d: Mapping[Face, float]) -> EndStrength:
        Mn, Mpr = (
            {face: float(moment_strength(beam.materials, beam.zone(face), As[face], d[face], on_fy)) for face in FACES}
            for on_fy in (1.0, PROBABLE)
        )
        return cls(As, d, Mn, Mpr)

    def moments(self, probable: bool) -> Mapping[Face, float]:
        return self.Mpr if probable else self.Mn


Ends = Mapping[tuple[str, int], EndStrength]  # by the name of a span, and its side


@dataclass(frozen=True)
class JointMoments:
    """The ends of the spans on each side of a support. An overhang does not yield as the frame sways, and has none."""

    left: EndStrength | None
    right: EndStrength | None

    def _greatest(self, probable: bool) -> float:
        left, right = (end.moments(probable) if end else dict.fromkeys(FACES, 0.0) for end in (self.left, self.right))
        return max(left[face] + right[opposite(face)] for face in FACES)

    @property
    def Mn(self) -> float:
        """The greater sum of the two ways of sway."""
        return self._greatest(probable=False)

    @property
    def Mpr(self) -> float:
        return self._greatest(probable=True)


def chains_of(beam: Beam, sets: Iterable[BarSet]) -> tuple[Chain, ...]:
    return chained([segment for bars in sets for segment in segments_of(beam.materials.code, bars, beam.h / 2)])


def steel_at(beam: Beam, chains: Sequence[Chain], face: Face, x: float) -> tuple[float, float]:
    """As and d. Every bar that is there counts in full."""
    bars = [segment for chain in chains if chain.face == face and (segment := chain.at(x))]
    As = sum(one.size.area for one in bars)
    level = sum(one.size.area * one.level for one in bars) / As if bars else beam.h / 2
    return As, level if face == "top" else beam.h - level


def _end_strength(beam: Beam, chains: Sequence[Chain], span: Span, side: int) -> EndStrength:
    found = {face: steel_at(beam, chains, face, span.faces[side] + inward(side)) for face in FACES}
    return EndStrength.of(beam, {face: found[face][0] for face in FACES}, {face: found[face][1] for face in FACES})


def end_strengths(beam: Beam, chains: Sequence[Chain]) -> Ends:
    spans = beam.line.between_supports
    return {(span.name, side): _end_strength(beam, chains, span, side) for span in spans for side in SIDES}


def moments_at_supports(beam: Beam, ends: Ends) -> dict[str, JointMoments]:
    found = {}
    for support in beam.line.supports:
        beside = enumerate(beam.line.beside(support))
        found[support.name] = JointMoments(
            *(ends.get((span.name, 1 - side)) if span else None for side, span in beside)
        )
    return found


def joint_moments(beam: Beam, cage: Cage) -> dict[str, JointMoments]:
    """By the name of each support. The cage is in the beam's own frame."""
    return moments_at_supports(beam, end_strengths(beam, chains_of(beam, cage.with_role("bottom", "top", "bent"))))
