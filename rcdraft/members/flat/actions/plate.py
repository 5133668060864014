"""A deck as a plate. Floors that bend alike, and passes at the sizes that leave one as it was, share a solution."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import lru_cache

import numpy as np

from rcdraft.analysis.floor_loads import FloorLoads
from rcdraft.analysis.plate.beam_loads import on_beams
from rcdraft.analysis.plate.column_loads import support_loads
from rcdraft.analysis.plate.on_columns import Model, PlateOnColumns, Thickening
from rcdraft.cage.model import Array
from rcdraft.members.flat.problem.deck import Deck
from rcdraft.members.flat.problem.domes import Domes, domes_of
from rcdraft.members.flat.problem.flanged import equivalent_thickness, twisting_share
from rcdraft.structure.grid import AXES, Node
from rcdraft.structure.holes import shape_of
from rcdraft.structure.profile import Pair


def _solid_parts(domes: Domes, unit_weight: float) -> Iterator[Thickening]:
    """The slab's own dead load is that of whole domes everywhere. What narrow domes add is spread over the floor."""
    deck, ribs, (x, y) = domes.deck, domes.ribs, map(domes.deck.footprint.extent, AXES)
    hollow, inside = (domes.clear / ribs.spacing) ** 2, domes.ribs.width / 2
    filled = unit_weight * domes.depth * hollow - ribs.filler
    yield from (Thickening(area, deck.h, filled, wide=False) for area in domes.solid_parts)
    for (x0, x1), (y0, y1) in domes.heads.values():
        yield Thickening(((x0 + inside, x1 - inside), (y0 + inside, y1 - inside)), deck.h, 0.0)
    narrow = (hollow * domes.ribbed.area - domes.hollow.area) / deck.concrete.area
    yield Thickening((x, y), 0.0, unit_weight * domes.depth * narrow, wide=False)


def thickenings(deck: Deck) -> tuple[Thickening, ...]:
    weight = deck.materials.unit_weight * any(table.self_weight for table in deck.tables)
    drops = (Thickening(area, deck.h + depth, weight * depth) for area, depth in deck.drops.values())
    capitals = (
        Thickening(area, deck.h + deck.drop_depth(node) + depth, weight * depth)
        for node, (area, depth) in deck.capitals.items()
    )
    return *drops, *capitals, *(_solid_parts(domes, weight) if (domes := domes_of(deck)) else ())


def thickenings_weight(deck: Deck) -> float:
    return sum(one.weight * (shape_of(one.area) & deck.concrete).area for one in thickenings(deck))


def _restraint(deck: Deck, node: Node) -> Pair:
    x, y = (sum(stub.stiffness for stub in deck.storey.stubs(node, axis) if stub) for axis in AXES)
    return x, y


def plate_of(deck: Deck) -> PlateOnColumns:
    ribs = deck.tables[0].ribs
    return PlateOnColumns(
        deck.sized,
        deck.materials,
        deck.concrete,
        equivalent_thickness(ribs, deck.h),
        thickenings(deck),
        {slab: deck.plan_of(slab) for slab in deck.slabs},
        {node: (deck.section(node), _restraint(deck, node)) for node in deck.floor.columns},
        dict(on_beams(deck.project, deck.storey, deck.floor.panels)),
        twisting_share(ribs, deck.h) if ribs else 1.0,
    )


@dataclass(frozen=True)
class _Alike:
    likeness: object
    plate: PlateOnColumns = field(compare=False)


@lru_cache(maxsize=6)
def _model(alike: _Alike) -> Model:
    return Model.of(alike.plate)


def model_of(deck: Deck) -> Model:
    """Live pressures are left out of it: see `case_sizes`. Raises InputError."""
    plate, floor = plate_of(deck), deck.floor
    likeness = (
        *(
            floor.grid,
            floor.panels,
            floor.loads.on_slabs,
            floor.height,
            plate.materials,
            plate.concrete,
            plate.thickness,
        ),
        *(plate.thickenings, tuple(body.dead for body in deck.bodies)),
        *(tuple(part.items()) for part in (plate.loaded, plate.columns, plate.on_beams)),
        frozenset((edge, deck.sized.beams[run]) for edge, run in floor.beams.items()),
        frozenset((edge, wall.thickness) for edge, wall in floor.walls.items()),
    )
    return _model(_Alike(likeness, plate))


def case_sizes(deck: Deck, model: Model) -> Array:
    """The factor that makes each of the model's cases a service load."""
    return np.array([1.0, *(deck.sized.slabs[panel.slab].live if is_unit else 1.0 for panel, is_unit in model.live)])


def deck_loads(deck: Deck) -> FloorLoads:
    """On its columns, beams and walls. Raises InputError."""
    model = model_of(deck)
    return support_loads(model, case_sizes(deck, model)) + FloorLoads(placed=thickenings_weight(deck))
