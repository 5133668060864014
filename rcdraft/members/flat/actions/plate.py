"""A deck as a plate. Floors that bend alike, and passes at the sizes that leave one as it was, share a solution."""

from __future__ import annotations

from dataclasses import dataclass, field
from functools import lru_cache

import numpy as np

from rcdraft.analysis.floor_loads import FloorLoads
from rcdraft.analysis.plate.column_loads import support_loads
from rcdraft.analysis.plate.on_columns import Model, PlateOnColumns, Thickening
from rcdraft.cage.model import Array
from rcdraft.members.flat.problem.deck import Deck
from rcdraft.members.floor.solve.slabs import on_beams
from rcdraft.structure.grid import AXES, Node
from rcdraft.structure.holes import shape_of
from rcdraft.structure.profile import Pair


def thickenings(deck: Deck) -> tuple[Thickening, ...]:
    weight = deck.materials.unit_weight * any(table.self_weight for table in deck.tables)
    drops = (Thickening(area, deck.h + depth, weight * depth) for area, depth in deck.drops.values())
    capitals = (
        Thickening(area, deck.h + deck.drop_depth(node) + depth, weight * depth)
        for node, (area, depth) in deck.capitals.items()
    )
    return *drops, *capitals


def thickenings_weight(deck: Deck) -> float:
    return sum(one.weight * (shape_of(one.area) & deck.concrete).area for one in thickenings(deck))


def _restraint(deck: Deck, node: Node) -> Pair:
    x, y = (sum(stub.stiffness for stub in deck.storey.stubs(node, axis) if stub) for axis in AXES)
    return x, y


def plate_of(deck: Deck) -> PlateOnColumns:
    return PlateOnColumns(
        deck.sized,
        deck.materials,
        deck.concrete,
        deck.h,
        thickenings(deck),
        {slab: deck.plan_of(slab) for slab in deck.slabs},
        {node: (deck.section(node), _restraint(deck, node)) for node in deck.floor.columns},
        dict(on_beams(deck.project, deck.storey, deck.floor.panels)),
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
