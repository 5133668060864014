"""A building's beams, with the moments that sway puts on them."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import replace

import numpy as np

from rcdraft.aci318.seismic.classes import strictest
from rcdraft.analysis.lateral import SpanForces
from rcdraft.building.load_path.takedown import PlacedBeam, Takedown
from rcdraft.building.swaying.loads import Swaying
from rcdraft.cage.model import Array
from rcdraft.loads.combinations import STRENGTH, Combination
from rcdraft.loads.lateral_combinations import LateralLoad, for_strength
from rcdraft.structure.load_case import BeamSway, MomentPiece

_DECIMALS = -4  # of N.mm, so that mirror images come out equal
_BETWEEN_ENDS = np.linspace(0, 1, 9)


def _sizes(sway: BeamSway) -> Array:
    ends = sway.delta * np.array([piece.moment for piece in sway.pieces])
    along = ends[:, :1] + np.diff(ends) * _BETWEEN_ENDS
    return np.asarray(np.abs(np.hstack([along, np.diff(ends)])).ravel())


def governing_sways(sways: Iterable[BeamSway]) -> tuple[BeamSway, ...]:
    """Without those that another, of the same factors, outdoes in moment and shear all along the beam."""
    kept: dict[object, list[tuple[BeamSway, Array]]] = {}
    for sway, sizes in sorted(((one, _sizes(one)) for one in dict.fromkeys(sways)), key=lambda pair: -pair[1].sum()):
        key = sway.load and replace(sway.load, name=""), tuple(piece.x for piece in sway.pieces)
        others = kept.setdefault(key, [])
        if sizes.any() and not any((sizes <= other).all() for _, other in others):
            others.append((sway, sizes))
    return tuple(sway for own in kept.values() for sway, _ in own)


def line_sways(swaying: Swaying, forces: SpanForces, level: int, axis: int) -> tuple[BeamSway, ...]:
    """Of a beam or a strip of slab on that floor. It takes the greater δs of the storeys under and over it."""
    places = forces.x.round(3).tolist()

    def sway(load: LateralLoad | None, moments: Array, heaviest: Combination) -> BeamSway:
        ends = (moments.round(_DECIMALS) + 0.0).tolist()
        pieces = tuple(MomentPiece((places[i], places[i + 1]), (left, right)) for i, (left, right) in enumerate(ends))
        return BeamSway(load, pieces, max(swaying.magnifier(storey, axis, heaviest) for storey in (level, level + 1)))

    def every() -> Iterator[BeamSway]:
        for index, load in swaying.loads.items():
            yield sway(load, forces.moments[index], for_strength(load, ["L"])[0])
        yield from (sway(None, swaying.under_gravity(forces.moments, one), one) for one in STRENGTH[:2])

    return governing_sways(every())


def _swayed(swaying: Swaying, placed: PlacedBeam) -> PlacedBeam:
    run, problem = placed.run, placed.beam.problem
    forces, in_frame = swaying.lateral.beams.get(run), any(s.below and s.restrains for s in problem.line.supports)
    problem = replace(
        problem,
        sways=line_sways(swaying, forces, run.level, run.axis) if forces else (),
        seismic=strictest(problem.seismic, swaying.seismic_class(run.axis, in_frame)),
    )
    return replace(placed, beam=replace(placed.beam, problem=problem))


def with_beam_sways(takedown: Takedown, swaying: Swaying | None) -> Takedown:
    if not swaying:
        return takedown
    return replace(takedown, beams={run: _swayed(swaying, placed) for run, placed in takedown.beams.items()})
