"""A building's slabs of both kinds: those on beams and walls, and the decks that rest on columns."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

import numpy as np

from rcdraft.analysis.floor_loads import FloorLoads
from rcdraft.building.swaying.loads import Swaying
from rcdraft.cage.model import BarSet
from rcdraft.loads.combinations import STRENGTH
from rcdraft.members.flat.actions.deck import DeckActions
from rcdraft.members.flat.actions.plate import deck_loads, model_of
from rcdraft.members.flat.actions.sway import DeckSway
from rcdraft.members.flat.problem.deck import Deck, decks_of
from rcdraft.members.flat.solve.deck import SolvedDeck, solve_deck
from rcdraft.members.flat.solve.members import deck_members
from rcdraft.members.flat.solve.sizes import DeckSizer
from rcdraft.members.flat.views.deck import DeckViews
from rcdraft.members.floor.design import slab_body
from rcdraft.members.floor.solve.slabs import SlabSizer
from rcdraft.members.vertical.steel import uprights
from rcdraft.project.reader import Project
from rcdraft.report import Member
from rcdraft.structure.floor import BeamRun, Floor
from rcdraft.structure.framed_floor import FramedFloor
from rcdraft.structure.grid import AXES, Node, edges_at
from rcdraft.structure.plated import apart
from rcdraft.structure.sized_floor import Size, SizedFloor, SlabBody

_FREE_PASSES = 3  # after so many, a deck in a swaying frame keeps its sizes as long as they serve
_ANY_THICKNESS = 200.0
_WORTH_A_COLUMN = 16  # a free column under a deck is at least its longest span over this
_AT_A_FLUSH_CORNER = 10  # where a perimeter of two sides takes moments both ways


def least_column_side(project: Project, floor: Floor, node: Node) -> float:
    """For the slab's bars to be anchored in it, and for a perimeter that does not make the slab thick."""
    cells = ((node[0] - i, node[1] - j) for i in (0, 1) for j in (0, 1))
    panels = [panel for cell in cells if (panel := floor.panel_at.get(cell)) and panel.on_columns]
    if not panels:
        return 0.0
    lines, table = floor.grid.lines, project.file.slab[panels[0].slab]
    span = max(lines[axis][panel.high[axis]] - lines[axis][panel.low[axis]] for panel in panels for axis in AXES)
    is_held = any(edge in floor.beams or edge in floor.walls for axis in AXES for edge in edges_at(node, axis))
    is_flush_corner = len(panels) == 1 and not (is_held or table.edge or table.drops or table.capitals or table.ribs)
    return span / (_AT_A_FLUSH_CORNER if is_flush_corner else _WORTH_A_COLUMN)


def _sways(swaying: Swaying | None, level: int) -> list[DeckSway]:
    if not swaying:
        return []
    lateral = swaying.lateral
    strips = {(first, last): forces for (own, first, last), forces in lateral.strips.items() if own == level}
    joints = {node: moments for (own, node), moments in lateral.slab_joints.items() if own == level}
    delta = max(swaying.magnifier(n, axis, one) for n in (level, level + 1) for axis in AXES for one in STRENGTH)
    return [DeckSway(load, index, strips, joints, delta) for index, load in swaying.loads.items() if strips]


def _drift(swaying: Swaying | None, level: int) -> float:
    """18.14.5.1: the greater design drift ratio of the storeys over and under a floor, in categories D to F.

    It serves an intermediate frame too, in place of the limit on shear of 18.4.5.8.
    """
    if not (swaying and (basis := swaying.lateral.seismic)):
        return 0.0
    if not basis.is_severe and all(one.system != "intermediate frame" for one in basis.along):
        return 0.0
    quakes, amplified = swaying.lateral.of_kind("E"), np.array([one.Cd for one in basis.along]) / basis.Ie
    storeys = swaying.lateral.storeys[level : level + 2]
    return max(float((np.abs(one.drifts[quakes]) * amplified).max()) / one.height for one in storeys)


class Slabs:
    """A deck is sized on the frame of the pass before: with its `storeys`, and the `swaying` that they had."""

    def __init__(self, project: Project) -> None:
        self.project, self._on_beams = project, SlabSizer(project)
        self.storeys: Sequence[FramedFloor] = ()
        self.swaying: Swaying | None = None
        self._passes: dict[object, list[Mapping[int, SlabBody]]] = {}
        self._bodies: dict[object, Mapping[int, SlabBody]] = {}

    def _storey(self, sized: SizedFloor, above: Floor | None) -> FramedFloor:
        """At first, the columns above are taken to be like those below."""
        if self.storeys:
            last = self.storeys[sized.floor.index]
            return replace(last, sized=replace(sized, offsets=last.sized.offsets))
        over = (
            SizedFloor(above, {}, {n: size for n, size in sized.columns.items() if n in above.columns}, {})
            if above
            else None
        )
        return FramedFloor(sized, over, {}, frozenset())

    def bodies(
        self, floor: Floor, beams: Mapping[BeamRun, Size], columns: Mapping[Node, Size], above: Floor | None = None
    ) -> dict[int, SlabBody]:
        """Each slab's thickness and loads, by its table. Raises InputError."""
        others, decks = apart(floor, [p for p in floor.panels if not p.on_columns]), list(decks_of(self.project, floor))
        found = dict(self._on_beams.bodies(others, beams, columns, above))
        found |= {slab: slab_body(self.project, slab, _ANY_THICKNESS) for slabs in decks for slab in slabs}
        for slabs in decks:
            deck = Deck(self.project, self._storey(SizedFloor(floor, dict(beams), columns, found), above), slabs)
            sizer = DeckSizer(deck, _sways(self.swaying, floor.index), _drift(self.swaying, floor.index))
            stubs = tuple(deck.storey.stubs(node, 0) for node in columns)
            key = (
                floor.panels,
                floor.holes,
                floor.loads,
                slabs,
                stubs,
                (*beams.values(), *floor.beams, *floor.walls, *columns),
            )
            passes = self._passes.setdefault((floor.index, slabs), [])
            if sizer.sways and len(passes) >= _FREE_PASSES and sizer.still_serve(passes[-1]):
                self._bodies[key] = passes[-1]
            elif sizer.sways or key not in self._bodies:
                self._bodies[key] = sizer.bodies()
            passes.append(self._bodies[key])
            found |= passes[-1]
        return dict(sorted(found.items()))

    def loads(self, storey: FramedFloor) -> FloorLoads:
        decks = (Deck(self.project, storey, slabs) for slabs in decks_of(self.project, storey.sized.floor))
        return sum(map(deck_loads, decks), self._on_beams.loads(storey))


def _column_bars(deck: Deck, columns: Mapping[tuple[int, Node], Member]) -> Iterator[BarSet]:
    """The upright bars in a deck's thickness, with its top at z = 0."""
    level, top = deck.floor.index, deck.floor.z
    for node in deck.columns:
        sets = [bars for n in range(level + 2) if (n, node) in columns for bars in columns[n, node].cage.bars]
        for bar in (bar for bar in uprights(sets) if bar.bottom < top - 1 and bar.top > top - deck.h):
            x, y = (round(at, 3) for at in bar.at(top - deck.h / 2))
            yield BarSet("vertical", bar.size, ((x, y, -deck.h - deck.drop_depth(node)), (x, y, 0.0)))


def finish_decks(
    project: Project, storeys: Sequence[FramedFloor], swaying: Swaying | None,
    columns: Mapping[tuple[int, Node], Member], taken: set[str],
) -> tuple[Mapping[tuple[int, int], Member], list[DeckViews]]:  # fmt: skip
    """Keyed by level and table. Their bars keep clear of those of the `columns`. Raises InputError."""
    solved, decks = dict[object, SolvedDeck](), []
    for storey in storeys:
        level = storey.sized.floor.index
        for deck in (Deck(project, storey, slabs) for slabs in decks_of(project, storey.sized.floor)):
            actions, bars = (
                DeckActions(deck, _sways(swaying, level), _drift(swaying, level)),
                tuple(_column_bars(deck, columns)),
            )
            if (key := (model_of(deck), tuple(deck.bodies), bars, level if actions.sways else None)) not in solved:
                solved[key] = solve_deck(actions, bars)
            decks.append((deck, solved[key]))
    return deck_members(decks, taken) if decks else ({}, [])
