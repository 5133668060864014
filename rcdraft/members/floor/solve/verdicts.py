"""A floor's slabs, finished with their corner and supporting bars, and judged panel by panel."""

from __future__ import annotations

import math
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

import shapely

from rcdraft.aci318 import loads, two_way
from rcdraft.aci318.deflection import must_compute
from rcdraft.analysis import stiffness
from rcdraft.analysis.envelope import Envelope
from rcdraft.analysis.plate.solver import Plate
from rcdraft.analysis.rib_loads import sharing_width
from rcdraft.cage.layers import axis_of, flat_hook_width, level_of
from rcdraft.cage.model import BarSet, Cage
from rcdraft.checks import Check, Notice, worst_of_each
from rcdraft.members.common import fixing
from rcdraft.members.common.verdict import Verdict
from rcdraft.members.floor.actions import two_way_moments
from rcdraft.members.floor.checks.calculation import panel_steps, section_steps
from rcdraft.members.floor.checks.inspection import THICKNESS, corner_check, plate_deflection_checks
from rcdraft.members.floor.checks.punching import punching_check
from rcdraft.members.floor.checks.topping import topping_checks
from rcdraft.members.floor.detailing.mat import beams_under, corner_bars, not_in_a_mat, slab_solids, supporting_bars
from rcdraft.members.floor.solve.bands import BandSolver, SolvedBand
from rcdraft.members.floor.solve.holes import hole_checks, trim_holes
from rcdraft.members.slab.checks.weight import SLAB_WEIGHT, Scales, panel_plan
from rcdraft.project.reader import Project
from rcdraft.structure.band import Corner, is_two_way, outer_corners, section_name
from rcdraft.structure.floor import PANEL_SIDES, Panel
from rcdraft.structure.grid import AXES
from rcdraft.structure.line import SIDES
from rcdraft.structure.plated import beyond_coefficients
from rcdraft.structure.sized_floor import SizedFloor

_MOST_NAMED = 6
_Sections = dict[str, dict[str, float]]


@dataclass(frozen=True, eq=False)
class SolvedSlab:
    """The cage is unmarked, with its level at z = 0. `method` is its analysis, and the reason for it."""

    cage: Cage
    bands: tuple[SolvedBand, ...]
    verdict: Verdict
    values: Mapping[str, object]
    notices: tuple[Notice, ...]
    method: str


class _Slab:
    def __init__(self, solver: BandSolver, index: int, under_masonry: Collection[Panel]) -> None:
        self.under_masonry, self.uncut = under_masonry, list[BarSet]()
        self.solver, self.index, self.sized, self.plate = solver, index, solver.sized, solver.plate
        self.floor, self.table, self.body = self.sized.floor, solver.tables[index], self.sized.slabs[index]
        self.panels = [panel for panel in self.floor.panels if panel.slab == index]
        self.strip = self.bands[0].strip
        self.least = {p: stiffness.least_thickness(self.sized, p, self.strip.materials) for p in self.panels}
        self.plated = [panel for panel in self.panels if panel in solver.plated]
        self.two_way = [panel for panel in self.panels if is_two_way(self.sized, panel)]

    @property
    def bands(self) -> tuple[SolvedBand, ...]:
        return tuple(band for band in self.solver.solved if band.slab == self.index)

    @property
    def sets(self) -> list[BarSet]:
        return [bars for slab, bars in self.solver.mat.sets if slab == self.index]

    def reached_by(self, sets: Sequence[BarSet]) -> list[BarSet]:
        """Its own bars, and those of other slabs that come into it."""
        outline, own = self.sized.outline(self.index), set(self.sets)
        return [
            bars
            for bars in sets
            if bars in own or outline.intersects(shapely.MultiLineString(list(bars.copies()[..., :2])))
        ]

    def corners(self) -> Iterator[tuple[Corner, float]]:
        """8.7.3.1: on walls, or beams with alpha_f over 1. A plate's design moments include the corners' twist."""
        for panel in (panel for panel in self.two_way if panel not in self.plated):
            for corner in outer_corners(self.sized, panel):
                if any(stiffness.side_stiffness(self.sized, panel, a, corner.sides[a]) > 1 for a in AXES):
                    yield corner, max(two_way_moments(self.sized, panel, axis)[0] for axis in AXES)

    def add_corner_bars(self) -> None:
        for corner, Mu in self.corners():
            for bars in corner_bars(corner, self.strip, Mu, [bars for _, bars in self.solver.mat.sets]):
                (low, high), more = corner.square[1 - axis_of(bars)], 2 * flat_hook_width(bars)
                inward_only = (low, high + more) if corner.sides[1 - axis_of(bars)] == 0 else (low - more, high)
                self.solver.mat.fix(self.index, bars, inward_only)

    def add_supporting_bars(self) -> None:
        """Under the outer top bars they share the layer of the inner ones."""
        solver, outer = self.solver, self.solver.outer
        floor = max(solver.cover(self.index), self.body.insets[0])
        floor += sum(solver.layer(axis, self.index) for axis in AXES) - self.body.depth
        layers = [solver.layer(axis, None) for axis in AXES]
        supporting = solver.practice.supporting_bars(min(filter(None, layers), default=0.0))
        under = {outer: -self.body.sunk - max(solver.top_cover, self.body.insets[1]) - layers[outer]}
        under[1 - outer] = under[outer] - max(layers[1 - outer], supporting.size.diameter * bool(layers[outer]))
        for one in () if self.table.ribs else self.bands:
            tops, axis = one.cage.with_role("top"), one.band.axis
            beyond = {onward.panel.slab for onward in one.band.onward if onward}
            carried = [bars for slab, bars in solver.mat.sets if slab in beyond and bars.role == "top"]
            level = min([under[axis], *(level_of(top) - top.size.radius for top in (*tops, *carried))])
            for bars in supporting_bars(one.strip, axis, tops, supporting, level, floor):
                held = [b for _, b in solver.mat.sets if b.role == "top"] if one.band.panels[0] in self.plated else []
                if needed := not_in_a_mat(bars, held):
                    solver.mat.fix(self.index, needed)

    def _band_checks(self, one: SolvedBand) -> Iterator[Check]:
        places = dict.fromkeys(("slab", "topping"), self.floor.panel_name(one.band.panels[0]))
        for panel, span in zip(one.band.panels, one.band.line.spans, strict=True):
            name = section_name(self.floor, panel, one.band.axis, "support")
            places |= {support.name: f"{name} on {support.label}" for support in span.supports if support}
        return (replace(check, where=places.get(check.where, check.where), x=None) for check in one.verdict.checks)

    def _deflection_checks(self, panel: Panel) -> Iterator[Check]:
        sized, name, axis = self.sized, self.floor.panel_name(panel), self.sized.spans_along(panel)[0]
        walled = panel in self.under_masonry
        thin = (
            walled or panel.corner or must_compute(self.body.thickness, self.least[panel], self.table.deflection_limit)
        )
        own = [one for one in self.bands if one.band.axis == axis and panel in one.band.panels]
        where = section_name(self.floor, panel, axis, "span")
        if thin and self.plate and panel in self.plated:
            root = panel.supported[axis].index(True) if sized.is_cantilever(panel) else None
            faces, span = [sized.faces(panel, a) for a in AXES], (axis, sized.clear(panel, axis))
            if panel.corner:  # whose tip is as far out as its diagonal
                span = axis, math.hypot(*(sized.clear(panel, a) for a in AXES))
            sets = [bars for _, bars in self.solver.mat.sets]
            found = self.plate.deflection(panel)
            yield from plate_deflection_checks(name, self.strip, found, faces, span, root, sets, walled)
        elif not all(any(c.id == "deflection-live" and c.where == where for c in o.verdict.checks) for o in own):
            clause = "8.3.1.2" if panel in self.two_way else "9.3.1.1" if self.table.ribs else "7.3.1.1"
            rule = replace(
                THICKNESS, clause=clause, remedy="Make it that thick." if self.table.ribs else THICKNESS.remedy
            )
            yield rule.check(self.strip.materials.units, name, self.least[panel], self.body.thickness)

    def _weight_checks(self, cage: Cage) -> Iterator[Check]:
        m = self.strip.materials
        scales = Scales(cage.solids, m.unit_weight, self.table.ribs)
        for panel in self.panels if self.table.self_weight else ():
            weight = scales.pressure(panel_plan(self.sized, panel))
            yield SLAB_WEIGHT.check(m.units, self.floor.panel_name(panel), weight, self.body.own)

    def checks(self, cage: Cage) -> Iterator[Check]:
        yield from self._weight_checks(cage)
        for one in self.bands:
            yield from self._band_checks(one)
        for panel in self.panels:
            yield from self._deflection_checks(panel)
        sets = [bars for _, bars in self.solver.mat.sets]
        for corner, Mu in self.corners():
            yield corner_check(corner, f"{self.floor.panel_name(corner.panel)} corner", self.strip, Mu, self.uncut)
        for one in self.bands if self.table.ribs else ():
            for panel in one.band.panels:
                if (placed := self.floor.loads_on(panel)) or one.strip.options.gaps:
                    where = f"{self.floor.panel_name(panel)} topping"
                    yield from topping_checks(where, one.strip, one.band.axis, one.cage, self.body, placed)
        for panel in self.panels:
            for hole in self.floor.holes_in(panel):
                yield from hole_checks(self.solver, hole)
            for load in (load for load in self.floor.loads_on(panel) if load.concentrated):
                yield punching_check(self.sized, load, self.strip, sets)

    def _band_sections(self, one: SolvedBand) -> Iterator[tuple[str, dict[str, float]]]:
        """`Mu` is the panel's own; `Mu_design` what its bars are chosen for, which at a shared edge may be more."""
        own, found = Envelope(one.actions.envelope.line, "coefficients", one.actions.own), one.verdict.sections
        for panel, span in zip(one.band.panels, one.band.line.spans, strict=True):
            if span.name in found:
                yield span.name, {**found[span.name], "Mu_design": found[span.name]["Mu"]}
            for side, support in enumerate(span.supports):
                if support and (support.width or panel.corner) and support.name in found:
                    part = own.of(span)
                    within = (part.x <= span.faces[0] + 1e-3) if side == 0 else (part.x >= span.faces[1] - 1e-3)
                    at_face = support.integral or own.line.is_end(support)
                    Mu = float(part.hogging[within][side - 1] if at_face else part.hogging[within].max())
                    name = section_name(self.floor, panel, one.band.axis, "support")
                    yield name, {**found[support.name], "Mu": Mu, "Mu_design": found[support.name]["Mu"]}

    def sections(self) -> _Sections:
        found: _Sections = {}
        for name, values in (pair for one in self.bands for pair in self._band_sections(one)):
            if name not in found or values["Mu"] > found[name]["Mu"] * (1 + 1e-9):
                found[name] = {key: value for key, value in values.items() if key != "x"}
        ordered: _Sections = {}
        for panel, axis in ((panel, axis) for panel in self.panels for axis in AXES):
            names = [section_name(self.floor, panel, axis, part) for part in ("span", "support")]
            ordered |= {name: found[name] for name in names if name in found}
            if panel in self.plated and panel in self.two_way and not beyond_coefficients(self.floor, panel):
                sagging, hogging = two_way_moments(self.sized, panel, axis)
                for name, Mu in zip(names, (sagging, max(hogging)), strict=True):
                    ordered.get(name, {})["Mu_coefficients"] = Mu
        return ordered

    def _named(self, panels: Sequence[Panel]) -> str:
        names = [self.floor.panel_name(panel) for panel in dict.fromkeys(panels)]
        return ", ".join(names[:_MOST_NAMED]) + " and others" * (len(names) > _MOST_NAMED)

    def _is_flexible(self, panel: Panel) -> bool:
        edges = {edge for axis in AXES for side in SIDES for edge in panel.side(axis, side)} - set(self.floor.walls)
        depths = [self.sized.beams[self.floor.beams[edge]][1] for edge in edges]
        shallow = any(depth < two_way.STIFF_DEPTH * self.body.thickness - 1e-6 for depth in depths)
        return shallow or stiffness.alpha_fm(self.sized, panel) < two_way.STIFF_BEAMS

    def _reason(self) -> str:
        """Why the coefficients were not used, if that is for a load, an opening or a corner."""
        floor, sentences = self.floor, []
        special = [panel for panel in floor.panels if panel in self.solver.plated and beyond_coefficients(floor, panel)]
        if self.plated and special:
            causes = list(dict.fromkeys(cause for panel in special for cause in beyond_coefficients(floor, panel)))
            where = f" in {self._named(special)}" if len(special) == 1 else " and more" * (len(causes) > _MOST_NAMED)
            sentences.append(f"The plate allows for {', '.join(causes[:_MOST_NAMED])}{where}.")
        if loaded := [panel for panel in self.panels if panel not in self.plated and floor.loads_on(panel)]:
            width = self.strip.materials.units.show(sharing_width(self.table, self.body))
            sentences.append(f"In {self._named(loaded)} a force, or a wall along the span, is spread over {width}.")
        return " ".join(sentences)

    def notices(self) -> Iterator[Notice]:
        name, ask = self.table.name, 'Write analysis = "plate"'
        ways = [pair for one in self.bands for pair in zip(one.band.panels, one.actions.ways[one.piece], strict=True)]
        if mixed := [panel for panel, way in ways if way == "mixed"]:
            words = "one-way beside two-way panels, and the coefficients are approximate there"
            yield Notice("mixed-floor", f"{name}: {self._named(mixed)}: {words}.").advising(
                f"{ask} for a method that is not."
            )
        if flexible := [panel for panel in self.two_way if panel not in self.plated and self._is_flexible(panel)]:
            words = "the coefficients assume stiff supports, and these have beams under 3h deep or alpha_fm under 2"
            yield Notice("flexible-beams", f"{name}: {self._named(flexible)}: {words}.").advising(
                f"{ask} to allow for that."
            )
        on_walls = any(e in self.floor.walls for p in self.plated for side in PANEL_SIDES for e in p.side(*side))
        limits = ["Its corners are taken as held down. Punching shear is NOT checked at the ends of walls."] * on_walls
        limits += [f"It has main bars both ways, not only along {self.table.span}."] * bool(self.table.span)
        if self.plated and limits:
            yield Notice("plate-limits", f"{name} is analysed as an elastic plate. {' '.join(limits)}")
        changed = self.table.analysis == "coefficients" or (self.table.analysis == "frame" and self.plated)
        if changed and (reason := self._reason()):
            words = f'analysis = "{self.table.analysis}" does not apply everywhere'
            yield Notice("method-changed", f"{name}: {words}. {reason}", for_the_site=False)
        limited = self.table.deflection_limit > 240
        strict = [p for p in self.panels if (limited or p in self.under_masonry) and p not in self.plated]
        if by_table := [p for p in strict if any(c.id == THICKNESS.id for c in self._deflection_checks(p))]:
            words = "deflection is not computed, and the least thickness does not vouch for a limit over 240"
            yield Notice("deflection-unchecked", f"{name}: {self._named(by_table)}: {words}.").advising(
                f"{ask} to compute it."
            )
        if self.table.ribs and not self.strip.is_joist:
            words = "the ribs are outside the limits of 9.8.1, so they have a beam's cover and shear rules"
            yield Notice("not-joists", f"{name}: {words}.")
        straight = [
            p
            for one in self.bands
            if not one.cage.with_role("bent")
            for p, idle in zip(one.band.panels, one.band.idle, strict=True)
            if not idle
        ]
        if self.table.bar_system == "bent" and straight:
            words = "bars are bent up only in rows of one-way panels of one slab, where the envelope lets them be"
            yield Notice("no-bent-bars", f"{name} has straight bars in {self._named(straight)}: {words}.")
        if self.table.shrinkage and not self.table.ribs and all(way != "unspanned" for _, way in ways):
            yield Notice(
                "no-shrinkage-bars",
                f"{name} has main bars both ways, so its shrinkage bars are not used.",
                for_the_site=False,
            )

    def finished(self, cage: Cage, of_the_floor: Sequence[Check]) -> SolvedSlab:
        sections = self.sections()
        ways = sorted({way for one in self.bands for way in one.actions.ways[one.piece]} - {"unspanned"})
        values = {
            "h": self.body.thickness,
            "h_min": max(self.least.values()),
            "wu": loads.factored(self.body.dead, self.body.live) * (self.table.ribs.spacing if self.table.ribs else 1),
            "analysis": ", ".join(ways),
            **({"sunk": self.body.sunk} if self.body.sunk else {}),
        }
        method = f"{', '.join(ways)}. {self._reason()}".strip().removesuffix(".")
        steps = (
            *panel_steps(self.sized, self.least, self.strip, self.plated, method),
            *section_steps(self.sized, self.strip, sections),
        )
        diagrams = tuple(
            replace(diagram, title=f"{diagram.title}: {self._band_name(one)}", along=False)
            for one in {(o.band.axis, str(list(o.verdict.sections.values()))): o for o in self.bands}.values()
            if not all(one.band.idle)
            for diagram in one.verdict.diagrams[:1]
        )
        verdict = Verdict(worst_of_each([*self.checks(cage), *of_the_floor]), sections, steps, diagrams)
        return SolvedSlab(cage, self.bands, verdict, values, tuple(self.notices()), method)

    def _band_name(self, one: SolvedBand) -> str:
        axis = one.band.axis
        low, high = (self.floor.grid.label(1 - axis, row) for row in one.band.rows)
        return f"bars in {'xy'[axis]}, between {low} and {high}"


def _fixing_checks(solver: BandSolver, cages: Mapping[int, Cage], sets: Sequence[BarSet]) -> list[Check]:
    """In the concrete of the whole floor, since the bars of one slab run into the next."""
    solids = (*(solid for cage in cages.values() for solid in cage.solids), *beams_under(solver.sized))
    strips = {one.slab: one.strip for one in solver.solved}
    covers = {
        id(bars): fixing.needed_cover(
            strips[slab].materials, strips[slab].topping_cover if bars.role == "shrinkage" else strips[slab].cover, bars
        )
        for slab, bars in solver.mat.sets
    }
    for one in solver.solved:  # a top bar that runs through two slabs has the lesser cover below its hook
        for bars in one.cage.with_role("top"):
            covers[id(bars)] = min(covers[id(bars)], fixing.needed_cover(one.strip.materials, one.strip.cover, bars))
    floor = solver.sized.floor

    def locate(point: Sequence[float]) -> tuple[str, None]:
        def away(panel: Panel) -> float:
            ranges = (solver.sized.centres(panel, axis) for axis in AXES)
            return sum(max(low - at, at - high, 0.0) for at, (low, high) in zip(point, ranges, strict=False))

        return floor.panel_name(min(floor.panels, key=away)), None

    whole, units = Cage(solids, tuple(sets)), solver.project.units
    return list(
        fixing.fixing_checks(whole, units, lambda b: covers[id(b)], solver.practice.stock_length, locate, "slab")
    )


def solve_floor(
    project: Project, sized: SizedFloor, plate: Plate | None, under_masonry: Collection[Panel] = ()
) -> dict[int, SolvedSlab]:
    """By the slabs' tables. Raises InputError."""
    solver = BandSolver(project, sized, plate).solve()
    if any(check.id == "anchorage" for check in solver.failures):
        solver = min(solver, BandSolver(project, sized, plate, thin_outer=True).solve(), key=lambda s: len(s.failures))
    slabs = {index: _Slab(solver, index, under_masonry) for index in sized.floor.slabs}
    for slab in slabs.values():
        slab.add_corner_bars()
    for slab in slabs.values():
        slab.add_supporting_bars()
    for slab in slabs.values():  # a corner, like a band, is checked as if whole: trimmers replace what a hole cuts
        slab.uncut = [bars for _, bars in solver.mat.sets]
    trim_holes(solver)
    cages = {
        index: Cage(slab_solids(sized, index, [s for one in slab.bands for s in one.cage.solids]), tuple(slab.sets))
        for index, slab in slabs.items()
    }
    every = [bars for _, bars in solver.mat.sets]
    fixed = dict.fromkeys(slabs, shared := _fixing_checks(solver, cages, every))
    if len(slabs) > 1 and not all(check.ok for check in shared):
        fixed = {index: _fixing_checks(solver, cages, slab.reached_by(every)) for index, slab in slabs.items()}
        # Whatever fails must fail some slab.
        if all(check.ok for own in fixed.values() for check in own):
            fixed = dict.fromkeys(slabs, shared)
    return {index: slab.finished(cages[index], fixed[index]) for index, slab in slabs.items()}
