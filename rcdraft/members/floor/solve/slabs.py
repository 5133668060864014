"""The slabs of a building: their thickness, the loads that they hand on, and their finished members."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import asdict, dataclass, field, replace
from functools import lru_cache, partial
from typing import TypeVar

from rcdraft.aci318.code import Materials
from rcdraft.aci318.two_way import STIFF_BEAMS
from rcdraft.analysis.floor_loads import FloorLoads, add_margins, panel_loads, with_placed_loads
from rcdraft.analysis.plate.beam_loads import on_beams
from rcdraft.analysis.plate.solver import Plate, analyse_plate
from rcdraft.analysis.stiffness import alpha_f
from rcdraft.cage.model import Cage, Placement
from rcdraft.calculation import STAGES
from rcdraft.members.common.naming import type_names
from rcdraft.members.floor.checks.steps import between_beam_bars, step_checks
from rcdraft.members.floor.design import estimate, level_at_joints, size_slabs, thickened
from rcdraft.members.floor.solve.trials import Solve, proven, with_remedies
from rcdraft.members.floor.solve.verdicts import SolvedSlab, solve_floor
from rcdraft.members.floor.views.slabs import Cut, FloorSlabs
from rcdraft.members.slab.solve.remedies import with_table
from rcdraft.project.reader import Project
from rcdraft.project.source import Source
from rcdraft.report import Member
from rcdraft.schedule.marks import marked
from rcdraft.structure.band import bands_of
from rcdraft.structure.floor import BeamRun, Floor, Panel
from rcdraft.structure.framed_floor import FramedFloor, bears_masonry
from rcdraft.structure.grid import AXES, Edge, Node
from rcdraft.structure.line import ColumnStub
from rcdraft.structure.plated import apart, plated_panels, with_only
from rcdraft.structure.sized_floor import Size, SizedFloor, SlabBody
from rcdraft.workers import spread

T = TypeVar("T")
_PLATE_PACE = 1.06  # each thickness that is tried costs a solution


def _likeness(sized: SizedFloor) -> tuple[object, ...]:
    floor = sized.floor
    beams = frozenset((edge, sized.beams[run], run.offset) for edge, run in floor.beams.items())
    walls = frozenset((edge, wall.thickness) for edge, wall in floor.walls.items())
    return floor.grid, floor.panels, beams, walls, frozenset(sized.slabs.items()), floor.holes, floor.loads.on_slabs


@dataclass(frozen=True)
class _PlateProblem:
    """Equal for floors that bend alike, so that they and the passes of sizing share a solution."""

    likeness: object
    materials: Materials
    stubs: tuple[tuple[Node, tuple[ColumnStub, ...]], ...]
    on_beams: tuple[tuple[Edge, float], ...]
    sized: SizedFloor = field(compare=False)


@lru_cache(maxsize=8)
def _solved_plate(problem: _PlateProblem) -> Plate:
    return analyse_plate(problem.sized, problem.materials, stubs=dict(problem.stubs), on_beams=dict(problem.on_beams))


def _plate(project: Project, storey: FramedFloor) -> Plate | None:
    tables = project.file.slab
    if not (plated := plated_panels(storey.sized.floor, tables)):
        return None
    sized = with_only(storey.sized, plated)
    materials = min((project.materials(tables[slab]) for slab in sized.floor.slabs), key=lambda m: m.fc)
    stubs = tuple((node, tuple(filter(None, storey.stubs(node, 0)))) for node in sorted(sized.floor.columns))
    return _solved_plate(
        _PlateProblem(
            _likeness(sized),
            materials,
            stubs,
            tuple(on_beams(project, storey, plated)),
            replace(sized, beams=dict(sized.beams)),
        )
    )


def _under_masonry(project: Project, storey: FramedFloor) -> set[Panel]:
    """Those that a wall stands on. In a plate, the panels beside a flexible beam share in carrying one on the beam."""
    sized, floor = storey.sized, storey.sized.floor
    walled = [edge for edge in floor.beams if bears_masonry(storey, edge)]
    beside = [(edge, floor.panel_at[cell]) for edge in walled for cell in edge.cells if cell in floor.panel_at]
    plated = plated_panels(floor, project.file.slab) if beside else frozenset()
    sharing = {panel for edge, panel in beside if panel in plated and alpha_f(sized, edge) < STIFF_BEAMS}
    return sharing | {floor.panel_at[load.cell] for load in floor.loads.on_slabs if load.masonry}


def _solver(storey: FramedFloor) -> Solve:
    def solve(project: Project, sized: SizedFloor) -> dict[int, SolvedSlab]:
        tried = replace(storey, sized=sized)
        return solve_floor(project, sized, _plate(project, tried), _under_masonry(project, tried))

    return solve


def _estimated(
    project: Project, floor: Floor, beams: Mapping[BeamRun, Size], columns: Mapping[Node, Size]
) -> SizedFloor:
    """With thicknesses from the tables and from strength. Raises InputError."""

    def in_plate(sized: SizedFloor, panel: Panel) -> tuple[float, float]:
        plate = _plate(project, FramedFloor(sized, None, {}, frozenset()))
        if not (plate and plate.has(panel)):
            return estimate(sized, panel)
        found = plate.field_of(panel)
        return max(float(t.max()) for t in (*found.sagging, *found.hogging)), max(float(t.max()) for t in found.shear)

    sized = size_slabs(project, floor, beams, columns)
    if plated_panels(floor, project.file.slab):
        sized = level_at_joints(project, thickened(project, sized, in_plate, _PLATE_PACE))
    return sized


def _slab_bodies(project: Project, bare: SizedFloor, above: Floor | None) -> dict[int, SlabBody]:
    """Each slab's thickness and loads, by its table. Raises InputError.

    What ribs weigh, a deflection that must be computed, and the strength at holes and loads need real bars.
    """
    sized, tables = _estimated(project, bare.floor, bare.beams, bare.columns), project.file.slab
    storey = FramedFloor(sized, SizedFloor(above, {}, {}, {}) if above else None, {}, frozenset())
    free, ribbed = [n for n in sized.slabs if not tables[n].thickness], any(tables[n].ribs for n in sized.slabs)
    strict = any(tables[n].deflection_limit > 240 for n in free) or (free and _under_masonry(project, storey))
    floor = sized.floor
    local = floor.holes or floor.loads.on_slabs or any(panel.corner for panel in floor.panels)
    if ribbed or strict or (free and local):
        sized = proven(project, sized, _solver(storey), [n for n in free if not (tables[n].bottom or tables[n].top)])[0]
    return dict(sized.slabs)


def _off_columns(storey: FramedFloor) -> FramedFloor:
    """Without the slabs that rest on columns, which are members of another kind."""
    sized = storey.sized
    floor = apart(sized.floor, [panel for panel in sized.floor.panels if not panel.on_columns])
    own = replace(sized, floor=floor, slabs={slab: sized.slabs[slab] for slab in floor.slabs})
    return storey if floor is sized.floor else replace(storey, sized=own)


def _floor_loads(project: Project, storey: FramedFloor) -> FloorLoads:
    """With the slab over the outer halves of its supports. Raises InputError."""
    whole, storey = storey.sized, _off_columns(storey)
    sized, plate = storey.sized, _plate(project, storey)
    # A floor whose slabs could not be reinforced is refused here, before its frame is designed.
    plated = plated_panels(sized.floor, project.file.slab)
    bands = [band for axis in AXES for band in bands_of(sized, project.file.slab, axis, plated)]
    loads = panel_loads(sized, bands, project.file.slab, plated) + (plate.loads if plate else FloorLoads())
    add_margins(loads, whole)
    return loads


class SlabSizer:
    """Floors that are alike, and passes at the sizes that leave a floor as it was, share thicknesses and loads."""

    def __init__(self, project: Project) -> None:
        self.project = project
        self._bodies: dict[object, dict[int, SlabBody]] = {}
        self._loads: dict[object, FloorLoads] = {}

    def _recalled(self, known: dict[object, T], sized: SizedFloor, find: Callable[[], T]) -> T:
        floor = sized.floor
        if plated_panels(floor, self.project.file.slab):  # which depends on more, and has a memory of its own
            return find()
        key = _likeness(sized), frozenset(floor.columns), frozenset(e for run in floor.girders for e in run.edges)
        if key not in known:
            known[key] = find()
        return known[key]

    def bodies(
        self, floor: Floor, beams: Mapping[BeamRun, Size], columns: Mapping[Node, Size], above: Floor | None = None
    ) -> dict[int, SlabBody]:
        bare = SizedFloor(floor, beams, columns, {})
        return self._recalled(self._bodies, bare, lambda: _slab_bodies(self.project, bare, above))

    def loads(self, storey: FramedFloor) -> FloorLoads:
        slabs = self._recalled(self._loads, storey.sized, lambda: _floor_loads(self.project, storey))
        return with_placed_loads(slabs, storey.sized)


def _with_remedies(project: Project, storey: FramedFloor) -> dict[int, SolvedSlab]:
    sized = storey.sized

    def likely(index: int) -> float:
        freed = with_table(project, project.file.slab[index], thickness=None)
        return _estimated(freed, sized.floor, sized.beams, sized.columns).slabs[index].thickness

    return with_remedies(project, sized, _solver(storey), likely)


def _without_beam_loads(project: Project) -> Project:
    """Nor its text. Only a plate needs them, so other slabs are kept while they change. To read one is an error."""
    beams = tuple(
        table.model_copy(update=dict.fromkeys(("dead", "live", "point_loads"))) for table in project.file.beam
    )
    return replace(
        project, file=project.file.model_copy(update={"beam": beams}), source=Source(project.source.file, {})
    )


def _in_brief(project: Project, cage: Cage) -> str:
    def heaviest(*roles: str) -> str:
        sets = [bars for bars in cage.bars if bars.role in roles]
        if not sets:
            return "none"
        bars = max(sets, key=lambda b: b.size.area / (b.spacing or 1.0))
        return f"{bars.size} @ {project.units.size(bars.spacing)}" if bars.spacing else f"{bars.size} in ribs"

    stirrups = f", {heaviest('stirrup')} stirrups" * bool(cage.with_role("stirrup"))
    return f"{heaviest('bottom', 'bent')} bottom, {heaviest('top')} top{stirrups}"


def _member(project: Project, floor: Floor, index: int, name: str, slab: SolvedSlab, plate: Plate | None) -> Member:
    table, verdict = project.file.slab[index], slab.verdict
    own = {floor.panel_name(panel) for panel in floor.panels if panel.slab == index}
    return Member(
        id=name + f", {floor.name}" * (len(project.file.level) > 1),
        name=name,
        kind="slab",
        size=project.units.size(slab.bands[0].strip.h) + (" ribbed" if table.ribs else " thick"),
        bars=_in_brief(project, slab.cage),
        cage=marked(slab.cage, name).placed(Placement((0.0, 0.0, floor.z))),
        values=slab.values,
        sections=verdict.sections,
        checks=verdict.checks,
        notices=slab.notices,
        level=floor.name,
        at=", ".join(table.over),
        steps=tuple(sorted(verdict.steps, key=lambda step: STAGES.index(step.stage))),
        diagrams=verdict.diagrams,
        extras={"contours": [asdict(c) for c in plate.contours if c.panel in own]} if plate else {},
    )


def _beam_cages(storey: FramedFloor, beams: Mapping[BeamRun, Member]) -> dict[Edge, Cage]:
    """Of a floor that has a sunken slab, with its level at z = 0."""
    floor = storey.sized.floor
    if not any(body.sunk for body in storey.sized.slabs.values()):
        return {}
    cages = {run: beams[run].cage.placed(Placement((0.0, 0.0, -floor.z))) for run in floor.rests if run in beams}
    return {edge: cages[run] for edge, run in floor.beams.items() if run in cages}


def _drawable(
    storey: FramedFloor,
    levels: Mapping[str, float],
    slabs: Mapping[int, SolvedSlab],
    names: Mapping[int, str],
    beams: Mapping[Edge, Cage],
) -> FloorSlabs:
    cages = {index: marked(slab.cage, names[index]) for index, slab in slabs.items()}
    marks = {old: new for n, slab in slabs.items() for old, new in zip(slab.cage.bars, cages[n].bars, strict=True)}
    cuts = tuple(
        Cut(one.band, one.strip, replace(one.cage, bars=tuple(marks[bars] for bars in one.cage.bars)))
        for slab in slabs.values()
        for one in slab.bands
    )
    methods = {index: slab.method for index, slab in slabs.items()}
    return FloorSlabs(storey.sized, levels, names, cages, cuts, methods, storey.round_columns, beams)


def finish_slabs(
    project: Project, storeys: Sequence[FramedFloor], taken: set[str], beams: Mapping[BeamRun, Member] | None = None
) -> tuple[dict[tuple[int, int], Member], list[FloorSlabs]]:
    """Keyed by level and table. Slabs with the same concrete and bars share a name. Raises InputError.

    Sunken slabs keep clear of the bars of `beams`.
    """
    storeys = list(map(_off_columns, storeys))
    under = {storey.sized.floor.index: _beam_cages(storey, beams or {}) for storey in storeys}
    tasks, keyed, alone = dict[object, Callable[[], dict[int, SolvedSlab]]](), [], _without_beam_loads(project)
    for storey in (storey for storey in storeys if storey.sized.floor.panels):
        plate = _plate(project, storey)
        sized = between_beam_bars(storey.sized, under[storey.sized.floor.index], project.units.pick(0.25, 5))
        keyed.append((storey, plate, key := (_likeness(sized), plate)))
        tasks.setdefault(key, partial(_with_remedies, project if plate else alone, replace(storey, sized=sized)))
    designed = dict(zip(tasks, spread(list(tasks.values())), strict=True))
    floors = [(storey, plate, designed[key]) for storey, plate, key in keyed]
    types = list(dict.fromkeys((index, slab.cage) for *_, slabs in floors for index, slab in slabs.items()))
    names = dict(zip(types, type_names([project.file.slab[index].name for index, _ in types], taken), strict=True))
    members, alike = {}, dict[object, list[int]]()
    for number, (storey, plate, slabs) in enumerate(floors):
        floor, own = storey.sized.floor, {index: names[index, slab.cage] for index, slab in slabs.items()}
        for index, slab in slabs.items():
            member = _member(project, floor, index, own[index], slab, plate)
            at_steps = step_checks(storey.sized, index, slab.cage, under[floor.index], project.units)
            members[floor.index, index] = replace(member, checks=(*member.checks, *at_steps))
        alike.setdefault(
            (*own.values(), *storey.sized.slabs.values(), floor.openings, floor.loads.on_slabs), []
        ).append(number)
    drawables = []
    for numbers in alike.values():
        storey, _, slabs = floors[numbers[0]]
        own = {index: names[index, slab.cage] for index, slab in slabs.items()}
        levels = {floor.name: floor.z for floor in (floors[n][0].sized.floor for n in numbers)}
        drawables.append(_drawable(storey, levels, slabs, own, under[storey.sized.floor.index]))
    return members, drawables
