"""A building's loads, floor by floor from the roof to the ground. Dead and live stay apart all the way."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from rcdraft.aci318.deflection import USUAL_SUSTAINED
from rcdraft.aci318.loads import GRAVITY_COMBINATIONS
from rcdraft.analysis import frame, torque
from rcdraft.analysis.floor_loads import FloorLoads, Lever, levers
from rcdraft.building.load_path.eccentricity import base_couple, with_eccentricity
from rcdraft.building.load_path.placed_beam import RunFrame
from rcdraft.building.load_path.serviceability import with_serviceability
from rcdraft.building.load_path.torques import as_couple, of_carried_end, with_torques
from rcdraft.cage.model import Array, Placement
from rcdraft.calculation import Step
from rcdraft.errors import InputError, in_building
from rcdraft.loads.combinations import Combination, Transient
from rcdraft.members.beam.views.slabs_beside import SlabsBeside
from rcdraft.members.flexural.problem.beam import Beam
from rcdraft.project.reader import Project
from rcdraft.structure.floor import BeamRun, Floor
from rcdraft.structure.framed_floor import FramedFloor, wall_weight
from rcdraft.structure.grid import AXES, Edge, Node, edges_at
from rcdraft.structure.line import Line, PointLoad, SpreadLoad, Torque

# A load at a point is an array of five. DEAD and WORST_LIVE are designed for. TRUE_DEAD and LIVE, with every span
# loaded, are in equilibrium with the building. LEAST_LIVE is zero, or what the worst pattern pulls upwards.
DEAD, LIVE, WORST_LIVE, TRUE_DEAD, LEAST_LIVE = range(5)
_SLIGHT_PULL = 0.01  # N/mm


@dataclass(frozen=True, eq=False)
class PlacedBeam:
    """`shares` is its line under the slabs' `FloorLoads.shares`. `steps` show how its live load was reduced."""

    run: BeamRun
    beam: Beam
    placement: Placement
    slabs: tuple[SlabsBeside, ...] = ()
    shares: Line | None = None
    steps: tuple[Step, ...] = ()


@dataclass(frozen=True, eq=False)
class ColumnLoads:
    """Service loads on one storey. `axial` is at its foot, its own `weight` included.

    `moments[axis]` is what the beams along that axis put into the joint at its top: dead, and the least and greatest
    from live load. `share[axis]` is the part that this storey takes, and `share_above` that of the one over it.
    `by_kind` has the worst live load, and its two moments, for each kind that it stands for, reduced as in `steps`.
    `midway[axis]` is the dead and the live moment that a landing beam causes between its ends.
    """

    axial: Array
    moments: Array
    share: tuple[float, float]
    share_above: tuple[float, float]
    weight: float = 0.0
    by_kind: tuple[Transient, Array] | None = field(default=None, kw_only=True)
    steps: tuple[Step, ...] = field(default=(), kw_only=True)
    midway: Array = field(default_factory=lambda: np.zeros((2, 2)), kw_only=True)

    @property
    def transient(self) -> Transient:
        return self.by_kind[0] if self.by_kind else Transient(float(self.axial[WORST_LIVE]))

    def under(self, combination: Combination) -> ColumnLoads:
        """With the live load which, at 1.6, stands for that combination's."""
        axial, moments = self.axial.copy(), self.moments.copy()
        axial[WORST_LIVE] = self.transient.as_live(combination)
        moments[:, 1:] = (
            np.tensordot(combination.as_live, self.by_kind[1], 1)
            if self.by_kind
            else combination.as_live.L * moments[:, 1:]
        )
        return replace(self, axial=axial, moments=moments, by_kind=None)


@dataclass
class Takedown:
    """Columns and walls are keyed by level and place. A wall's loads are dead and live at its foot, per length.

    `held_down` has each cantilever's lift on a wall, with its level and the dead load per length that resists it.
    `lifted_edges` has the factored pull per length of a slab on a wall or beam, and `lifted_columns` that on a column.
    """

    beams: dict[BeamRun, PlacedBeam] = field(default_factory=dict)
    columns: dict[tuple[int, Node], ColumnLoads] = field(default_factory=dict)
    walls: dict[tuple[int, Edge], tuple[float, float]] = field(default_factory=dict)
    least_on_walls: dict[tuple[int, Edge], float] = field(default_factory=dict)  # dead, and in equilibrium
    bearings: dict[tuple[int, Node], Array] = field(default_factory=dict)
    held_down: list[tuple[int, Lever, float]] = field(default_factory=list)
    lifted_edges: dict[tuple[int, Edge], float] = field(default_factory=dict)
    lifted_columns: dict[tuple[int, Node], float] = field(default_factory=dict)
    applied_load: float = 0.0
    reactions: float = 0.0


def _total(loads: Sequence[SpreadLoad]) -> Array:
    return np.array(
        [sum(sum(getattr(load, kind)) / 2 * (load.x[1] - load.x[0]) for load in loads) for kind in ("dead", "live")],
        float,
    )


def _uplift(dead: float, live: float) -> float:
    """The greatest factored pull upwards, of service loads that are positive downwards."""
    return max(0.0, *(-on_dead * dead - on_live * live for on_dead, on_live in GRAVITY_COMBINATIONS))


def _span_with(floor: Floor, edge: Edge) -> list[Edge]:
    """The edges of a beam between the same two rests. That of a wall stands alone."""
    if not (run := floor.beams.get(edge)):
        return [edge]
    rests = floor.rests[run]
    return [one for one in run.edges if all((one.nodes[0] < at) == (edge.nodes[0] < at) for at in rests)]


def _severity(cases: Array) -> float:
    return float(np.abs(frame.combined(cases)).max())


def _mean(loads: Sequence[SpreadLoad], x: tuple[float, float]) -> tuple[float, float]:
    dead, live = _total(loads) / (x[1] - x[0])
    return float(dead), float(live)


@dataclass(frozen=True)
class _OnWalls:
    """At the feet of a storey's walls: the loads in equilibrium, and those that are designed for."""

    balanced: dict[Edge, list[SpreadLoad]] = field(default_factory=dict)
    greatest: dict[Edge, list[SpreadLoad]] = field(default_factory=dict)


class _Descent:
    """What comes down from above waits in `on_walls`, `on_nodes` and `on_columns` for the floor below.

    `leaning` has, along each axis, the dead and live moment of the loads that are off a column's centre.
    For a carrier, `twisting` has the end moments of the beams on it, and `couples` their end torques and widths.
    """

    def __init__(self, project: Project) -> None:
        self.project, self.found = project, Takedown()
        self.on_walls, self.sustained_above = _OnWalls(), 0.0
        self.on_nodes: dict[Node, Array] = defaultdict(lambda: np.zeros(5))
        self.on_columns: dict[Node, Array] = {}
        self.leaning: dict[Node, Array] = defaultdict(lambda: np.zeros((2, 2)))
        self.twisting: dict[tuple[BeamRun, Node], list[Torque]] = defaultdict(list)
        self.couples: dict[tuple[BeamRun, Node], list[tuple[Array, float]]] = defaultdict(list)

    def _twisted(self, framed: RunFrame, line: Line) -> Line:
        run = framed.run
        ends = ((framed.meeting(node), one) for node in run.nodes for one in self.twisting.pop((run, node), ()))
        return with_torques(framed, line, self.on_walls.greatest, [replace(one, x=(x, x)) for x, one in ends])

    def _hand_on_torques(self, framed: RunFrame, beam: Beam, joints: dict[Node, Array]) -> None:
        """A column takes the whole of one, though a beam across would take some. A carrier takes it as a couple."""
        run, reactions = framed.run, torque.reactions(beam.line.spans)
        for (node, rest), support in zip(sorted(framed.rests.items()), beam.line.supports, strict=True):
            moments = reactions.get(support.name, np.zeros(3))
            if support.below:
                self.leaning[node][1 - run.axis, 0] += moments[0]
                joints[node][1 - run.axis, 1:] += moments[1:]
            elif isinstance(rest, BeamRun):
                if beam.torsion.at_support(support) and moments.any():
                    self.couples[rest, node].append((moments, beam.b))
                self.twisting[rest, node] += filter(None, [of_carried_end(beam, support)])

    def _solved(self, beam: Beam, line: Line) -> frame.Frame:
        return frame.solve(line.with_dead_load(beam.weight), beam.b * beam.h**3 / 12)

    def _lifted(self, floor: Floor, loads: FloorLoads) -> dict[Edge, list[SpreadLoad]]:
        """The supports that the slab pulls upwards, each with the slab's load in that pattern."""
        found = {}
        for edge, lift in loads.lifts.items():
            x = floor.grid.stretch(edge)
            dead = _mean(loads.edges[edge], x)[0]
            if _uplift(dead, -lift) > _SLIGHT_PULL:
                found[edge] = [SpreadLoad.uniform(x, dead, -lift)]
                # A wall on top holds the slab down; and a beam's span is pulled up only as a whole.
                span = _span_with(floor, edge)
                held = [
                    load for one in span for on in (loads.edges, self.on_walls.balanced) for load in on.get(one, ())
                ]
                whole = floor.grid.stretch(span[0])[0], floor.grid.stretch(span[-1])[1]
                if (pull := _uplift(_mean(held, whole)[0], -lift)) > _SLIGHT_PULL:
                    self.found.lifted_edges[floor.index, edge] = pull
        return found

    def _couples(self, framed: RunFrame) -> Iterator[tuple[float, Array]]:
        """The moments at the feet of the columns that stand on a beam, as loads."""
        axis = framed.run.axis
        for node, column in framed.standing().items():
            above = self.found.columns[framed.floor.index + 1, node]
            for x, (dead, live, worst) in base_couple(above.share[axis] * above.moments[axis], column.x, column.width):
                yield x, np.array([dead, live, worst, dead, 0.0])

    def _beam(
        self, storey: FramedFloor, run: BeamRun, loads: FloorLoads, lifted: Mapping[Edge, list[SpreadLoad]],
        joints: dict[Node, Array],
    ) -> None:  # fmt: skip
        framed, walls = RunFrame(self.project, storey, run), self.on_walls
        bare = with_serviceability(framed, framed.line(), self.sustained_above or USUAL_SUSTAINED)
        bare = self._twisted(framed, bare)
        carried = [
            (framed.meeting(n), self.on_nodes.pop(n)) for n in run.nodes if n not in framed.rests and n in self.on_nodes
        ]
        carried += [
            (point.x - framed.origin, np.array([point.dead, point.live, point.live, point.dead, 0.0]))
            for edge in run.edges
            for point in loads.points.get(edge, ())
        ]

        carried += [(column.x, self.on_columns[node]) for node, column in framed.standing().items()]
        carried += [
            (x, np.array([dead, live, live, dead, 0.0]))
            for node in run.nodes
            for moments, width in self.couples.pop((run, node), ())
            for x, (dead, live) in as_couple(moments, framed.meeting(node), width)
        ]
        couples = list(self._couples(framed))

        def along(*sources: Mapping[Edge, list[SpreadLoad]]) -> list[SpreadLoad]:
            return [load for edge in run.edges for source in sources for load in source.get(edge, ())]

        def loaded(dead: int, live: int, *sources: Mapping[Edge, list[SpreadLoad]], hinged: bool = False) -> Line:
            forces = carried if hinged else [*carried, *couples]
            points = [PointLoad(x, round(load[dead], 3), round(load[live], 3)) for x, load in forces]
            return framed.loaded(bare, along(*sources), points)

        line = loaded(DEAD, WORST_LIVE, loads.greatest, walls.greatest)
        others = [loaded(DEAD, WORST_LIVE, loads.shares, walls.greatest)]
        if couples:  # the beam may turn under a column, and take none of its moment
            others += [loaded(DEAD, WORST_LIVE, s, walls.greatest, hinged=True) for s in (loads.greatest, loads.shares)]
        if lifted.keys() & run.edges or any(_uplift(load[TRUE_DEAD], load[LEAST_LIVE]) for _, load in carried):
            slab = {edge: lifted.get(edge, loads.edges.get(edge, [])) for edge in run.edges}
            others.append(loaded(TRUE_DEAD, LEAST_LIVE, slab, walls.balanced))
        beam = Beam(framed.problem(line, [other for other in others if other != line]), *storey.sized.beams[run])
        worst = self._solved(beam, line)
        balanced = self._solved(beam, loaded(TRUE_DEAD, LIVE, loads.edges, walls.balanced))
        patterns = [worst, *(self._solved(beam, other) for other in others)]
        for node, support in zip(sorted(framed.rests), line.supports, strict=True):
            cases, greatest = balanced.reactions(support), worst.reactions(support)
            reaction = (
                max(greatest[frame.DEAD], cases[frame.DEAD]),
                cases[1:].sum(),
                greatest[1:].clip(min=0).sum(),
                cases[frame.DEAD],
                min(solved.reactions(support)[1:].clip(max=0).sum() for solved in patterns),
            )
            self.on_nodes[node] += reaction
            if support.below:
                aside = storey.sized.aside(run, node)
                self.leaning[node][1 - run.axis] += aside * reaction[DEAD], aside * reaction[WORST_LIVE]
                turning = max((solved.unbalanced_moments(support) for solved in patterns), key=_severity)
                # A beam may prove stronger than its design, so the column keeps the moment that 6.6.5 took away.
                turning = turning / (1 - support.relief)
                joints[node][run.axis] += (
                    turning[frame.DEAD],
                    turning[1:].clip(max=0).sum(),
                    turning[1:].clip(min=0).sum(),
                )
        self._hand_on_torques(framed, beam, joints)
        for node, dead, live in framed.over_ends(bare, along(loads.edges, walls.balanced)):
            self.on_nodes[node] += dead, live, live, dead, 0.0
        own = framed.loaded(bare, (), ()).with_dead_load(beam.weight)
        self.found.applied_load += sum(span.service_load for span in own.spans)
        self.found.beams[run] = PlacedBeam(run, beam, framed.placement, framed.slabs_beside(), shares=others[0])

    def _walls(self, storey: FramedFloor, loads: FloorLoads) -> _OnWalls:
        floor, above, onward = storey.sized.floor, self.on_walls, _OnWalls()
        for edge in floor.walls:
            x, weight = floor.grid.stretch(edge), wall_weight(self.project, floor, edge)
            self.found.applied_load += weight * (x[1] - x[0])
            for foot, slab, top in (
                (onward.balanced, loads.edges, above.balanced),
                (onward.greatest, loads.greatest, above.greatest),
            ):
                carried = () if edge in floor.beams else (*slab.get(edge, ()), *top.get(edge, ()))
                foot[edge] = [*carried, SpreadLoad.uniform(x, weight, 0.0)]
            self.found.walls[floor.index, edge] = _mean(onward.greatest[edge], x)
            self.found.least_on_walls[floor.index, edge] = _mean(onward.balanced[edge], x)[0]
        for lever in levers(storey.sized):
            if lever.far not in floor.walls or lever.far in floor.beams:
                continue
            on_top = _mean(onward.balanced[lever.far][:-1], floor.grid.stretch(lever.far))[0]
            self.found.held_down.append((floor.index, lever, on_top + lever.dead))
        return onward

    def _column(self, storey: FramedFloor, node: Node, moments: Array) -> Array:
        floor, table = storey.sized.floor, self.project.file.column[storey.sized.floor.columns[node]]
        stubs = [storey.stubs(node, axis) for axis in AXES]
        below, length = stubs[0][0], floor.height - storey.footings.get(node, 0.0)
        length += storey.upstand(node, self.project.style.rounding.column_size)
        area = below.along * below.across * (np.pi / 4 if below.round else 1)
        weight = self.project.materials(table).unit_weight * area * length * table.self_weight
        self.found.applied_load += weight
        leaning = self.leaning.pop(node, np.zeros((2, 2)))
        if storey.above and node in self.on_columns:
            shift = np.subtract(storey.above.column_centre(node), storey.sized.column_centre(node))
            leaning += np.outer(shift, self.on_columns[node][[DEAD, WORST_LIVE]])
        moments = with_eccentricity(moments, leaning)
        axial = self.on_nodes.pop(node, np.zeros(5)) + self.on_columns.get(node, 0.0)
        if (pull := _uplift(axial[TRUE_DEAD], axial[LEAST_LIVE])) > 1:
            self.found.lifted_columns[floor.index, node] = float(pull)
        axial[TRUE_DEAD] += weight
        if node in storey.footings and (soil := self.project.file.soil):
            weight *= 1 + (storey.footings[node] + soil.depth) / max(length, 1.0)  # however thin its footing comes out
        axial[DEAD] += weight
        x, y = (low.stiffness / (low.stiffness + (high.stiffness if high else 0.0)) for low, high in stubs)
        self.found.columns[floor.index, node] = ColumnLoads(axial, moments, (x, y), (1 - x, 1 - y), weight)
        return np.asarray(axial)

    def floor(self, storey: FramedFloor, loads: FloorLoads) -> None:
        sized, floor = storey.sized, storey.sized.floor
        for slab in floor.slabs:
            self.found.applied_load += sized.outline(slab).area * (sized.slabs[slab].dead + sized.slabs[slab].live)
        self.found.applied_load += loads.placed
        for node, pairs in loads.nodes.items():
            for dead, live in pairs:
                self.on_nodes[node] += dead, live, live, dead, 0.0
        joints: dict[Node, Array] = defaultdict(lambda: np.zeros((2, 3)))
        for node, moments in loads.moments.items():
            joints[node] += moments
            self.on_nodes[node] += 0.0, 0.0, loads.patterns[node], 0.0, -loads.patterns[node]
        lifted = self._lifted(floor, loads)
        for run in floor.rests:
            try:
                self._beam(storey, run, loads, lifted, joints)
            except InputError as error:
                raise in_building(error, "beam", run.table, f"on {run.place(floor.grid)}, level {floor.name}") from None
        self.on_walls = self._walls(storey, loads)
        self.sustained_above = max([self.sustained_above, *(body.sustained for body in sized.slabs.values())])
        self.on_columns = {node: self._column(storey, node, joints[node]) for node in floor.columns}
        for node, load in self.on_nodes.items():
            if any(edge in floor.walls for axis in AXES for edge in edges_at(node, axis)):
                self.found.bearings[floor.index, node] = load.copy()

    def ground(self) -> None:
        borne = [load for (level, _), load in self.found.bearings.items() if level == 0]
        self.found.reactions = float(sum(load[TRUE_DEAD] + load[LIVE] for load in (*borne, *self.on_columns.values())))
        self.found.reactions += float(sum(_total(loads).sum() for loads in self.on_walls.balanced.values()))


def take_down(project: Project, storeys: Sequence[FramedFloor], slab_loads: Sequence[FloorLoads]) -> Takedown:
    """Both are listed from the lowest floor up. Raises InputError."""
    descent = _Descent(project)
    for storey, loads in zip(reversed(storeys), reversed(slab_loads), strict=True):
        descent.floor(storey, loads)
    descent.ground()
    return descent.found
