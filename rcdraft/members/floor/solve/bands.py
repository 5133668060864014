"""A floor's bands through analysis, design, detailing and verification, the outer layer of bars first."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import reduce
from itertools import product, zip_longest

from rcdraft.analysis.actions import Actions
from rcdraft.analysis.envelope import Envelope
from rcdraft.analysis.plate.solver import Plate
from rcdraft.analysis.rib_loads import loaded_ribs
from rcdraft.cage.layers import axis_of, extent_of, flat_hook_width, level_of, swapped, swapped_solid
from rcdraft.cage.model import BarSet, Cage
from rcdraft.checks import Check, as_check
from rcdraft.errors import Impossible, InputError, in_building
from rcdraft.members.common.hooks import Hook
from rcdraft.members.common.verdict import Verdict
from rcdraft.members.floor.actions import BandActions, by_panels, by_plate, carried_over
from rcdraft.members.floor.checks.inspection import verify_band
from rcdraft.members.floor.detailing.bands import band_bars, named_for_its_work
from rcdraft.members.floor.detailing.mat import Mat, room_of
from rcdraft.members.floor.solve.rib_holes import gaps_in, require_room_between_ribs
from rcdraft.members.slab.actions.solid_ends import SolidEnds, solid_weight
from rcdraft.members.slab.design import StripDesign, main_spans, shrinkage_bars, strip_designs
from rcdraft.members.slab.detailing.cage import cross_bars, strip_solids, voids_of
from rcdraft.members.slab.detailing.ribs import rib_stirrups
from rcdraft.members.slab.problem.strip import Strip, strip_of, usual_cover
from rcdraft.members.slab.problem.table import strip_options
from rcdraft.members.slab.solve.remedies import curable
from rcdraft.project.reader import Project
from rcdraft.structure.band import Band, bands_of, is_two_way, outer_axis, reach_across
from rcdraft.structure.line import FACES, SIDES, Support, inward
from rcdraft.structure.practice import Practice
from rcdraft.structure.sized_floor import SizedFloor

_MARGINS = (1.0, 1.15, 1.4, 1.8, 2.5)


@dataclass(frozen=True, eq=False)
class SolvedBand:
    """One slab's part of a band. `cage`, in the floor's frame, has the bars that lie in it, and any blocks."""

    band: Band
    strip: Strip
    actions: BandActions
    piece: slice
    cage: Cage
    verdict: Verdict

    @property
    def slab(self) -> int:
        return self.band.panels[0].slab


class BandSolver:
    """With `thin_outer`, the outer bars keep to the two smallest sizes, to leave the inner ones room to hook."""

    def __init__(self, project: Project, sized: SizedFloor, plate: Plate | None, thin_outer: bool = False) -> None:
        self.project, self.sized, self.plate, self.tables = project, sized, plate, project.file.slab
        self.mat, self.outer, self.solved = Mat(), outer_axis(sized), list[SolvedBand]()
        self.practice, self.plated = Practice.of(project), frozenset(plate.sized.floor.panels if plate else ())
        self.outer_practice = replace(self.practice, sizes=self.practice.sizes[: 2 if thin_outer else None])
        self.top_cover = max((self.cover(n) for n in sized.floor.slabs if not self.tables[n].ribs), default=0.0)

    def cover(self, slab: int) -> float:
        table = self.tables[slab]
        return table.cover or usual_cover(self.project.materials(table), table.ribs, self.sized.slabs[slab].thickness)

    def layer(self, axis: int, slab: int | None) -> float:
        """The largest bar along `axis`: at the bottom of a slab, or with None at the top of any solid one."""
        roles = ("top", "bent") if slab is None else ("bottom", "bent", "shrinkage")
        found = (b for n, b in self.mat.sets if slab in (None, n) and not self.tables[n].ribs and b.role in roles)
        return max((bars.size.diameter for bars in found if axis_of(bars) == axis), default=0.0)

    def _extra_depth(self, band: Band, slab: int) -> tuple[float, float]:
        """By how much more than their cover its bottom and top bars lie in, behind other slab bars or a beam's."""
        body, cover, inner = self.sized.slabs[slab], self.cover(slab), band.axis != self.outer
        below, above = (max(0.0, inset - cover) for inset in body.insets)
        if self.tables[slab].ribs and not any(band.onward):
            return below, above
        above = max(above, self.top_cover - cover) + self.layer(self.outer, None) * inner
        if self.tables[slab].ribs:
            return below, above
        beyond = {onward.panel.slab for onward in band.onward if onward}
        topping = (bars for n, bars in self.mat.sets if n in beyond and bars.role == "shrinkage")
        above = max([above, *(bars.size.radius - level_of(bars) - body.sunk - cover for bars in topping)])
        return below + self.layer(self.outer, slab) * inner, above

    def _across(self, band: Band) -> tuple[float, float]:
        table, h = self.tables[band.panels[0].slab], max(self.sized.slabs[p.slab].thickness for p in band.panels)
        fitting = [size for size in self.practice.sizes[:3] if size.diameter <= h / 8] or self.practice.sizes[:1]
        hook = Hook.standard(self.project.materials(table).code, table.bar or fitting[-1], 180, 1)
        return reach_across(
            self.sized, band, min(self.cover(p.slab) for p in band.panels), 0.0 if table.ribs else hook.width
        )

    def _strip(self, band: Band, whole: Band, slab: int) -> Strip:
        table, axis, cover = self.tables[slab], band.axis, self.cover(slab)
        # In an idle band the given bottom bars give way to the shrinkage bars, unless they are given for this way.
        given = {
            key: bars[axis : axis + 1] if len(bars := getattr(table, key)) == 2 else bars * (not all(band.idle))
            for key in ("bottom", "top")
        }
        try:
            options = strip_options(table.model_copy(update=given), band.line)
        except InputError as error:
            raise in_building(error, "slab", slab, "") from None
        options = replace(options, steel_for_shear=True, extra_depth=self._extra_depth(whole, slab))
        two_way = any(panel in self.plated or is_two_way(self.sized, panel) for panel in band.panels)
        holed = any(map(self.sized.floor.holes_in, band.panels))
        if not table.ribs:
            options = replace(
                options,
                bar=None if all(band.idle) else options.bar,
                bent=options.bent and len(whole.pieces()) == 1 and not (two_way or holed or any(band.idle)),
                cross_bars=False,
                spacing_limit=2.0 if two_way else 3.0,
                spacings=self.practice.rounding.slab_spacings,
                not_one_way=tuple(
                    span.name
                    for span, panel in zip(band.line.spans, band.panels, strict=True)
                    if self.sized.spans_along(panel) != (axis,)
                ),
            )
        h, m = self.sized.slabs[slab].thickness, self.project.materials(table)
        practice = self.outer_practice if axis == self.outer and not table.ribs else self.practice
        options = replace(options, gaps=gaps_in(self.sized, whole)) if table.ribs else options
        strip = strip_of(table.name, band.line, m, practice, h, self._across(whole), options, table.ribs, cover)
        if table.ribs:
            require_room_between_ribs(self.sized, band, strip)
            forces = any(load.concentrated for panel in band.panels for load in self.sized.floor.loads_on(panel))
            if (
                forces
                and not options.shrinkage
                and (usual := shrinkage_bars(strip)).spacing > (close := 2.5 * strip.hf)
            ):
                closer = replace(usual, spacing=practice.rounding.listed(practice.rounding.slab_spacings, close))
                strip = replace(strip, options=replace(options, shrinkage=closer))  # the topping carries the force
        return replace(strip, sunk=table.sunk, keep_clear=self.sized.slabs[slab].insets)

    def _actions(self, band: Band, strip: Strip) -> BandActions:
        if self.plate and band.panels[0] in self.plated:
            return carried_over(self.sized, self.tables, band, by_plate(self.plate, band, 2 * strip.h))
        if any(map(self.sized.floor.loads_on, band.panels)):
            lines = loaded_ribs(self.sized, self.tables, band)
            each = (by_panels(self.sized, replace(band, line=line), strip, "frame") for line in lines)
            worst = reduce(BandActions.or_worse, each)
            parts = (replace(part, span=span) for part, span in zip(worst.envelope.spans, band.line.spans, strict=True))
            worst = replace(worst, envelope=Envelope(band.line, worst.envelope.method, tuple(parts)))
            return carried_over(self.sized, self.tables, band, worst)
        slabs = [panel.slab for panel in band.panels if self.tables[panel.slab].analysis]
        # On a floor with two-way panels "coefficients" names their method, and binds no one-way strip.
        mixed = any(is_two_way(self.sized, panel) for panel in self.sized.floor.panels)
        asked = {self.tables[slab].analysis for slab in slabs}
        try:
            method = "frame" if "frame" in asked else None if mixed or not asked else "coefficients"
            return carried_over(self.sized, self.tables, band, by_panels(self.sized, band, strip, method))
        except InputError as error:
            raise in_building(error, "slab", slabs[0], f"on level {self.sized.floor.name}") from None

    def _designs(
        self, band: Band, strip: Strip, envelope: Envelope, attempt: tuple[float, list[Support]]
    ) -> list[StripDesign]:
        designs = list(strip_designs(strip, envelope, *attempt))
        if not any(band.idle) or (all(band.idle) and strip.options.bottom):
            return designs
        if not all(band.idle) and not strip.options.shrinkage:
            return designs
        idle = [flag for span, flag in zip(band.line.spans, band.idle, strict=True) if span in main_spans(strip)]
        across = shrinkage_bars(strip)
        return [
            replace(d, bottom=tuple(across if flag else bars for bars, flag in zip(d.bottom, idle, strict=True)))
            for d in designs
        ]

    def _topping(self, band: Band, design: StripDesign, main: Sequence[BarSet]) -> list[BarSet]:
        """Its bars run over the supports at the band's sides, and lap with those of a band in the same panel."""
        strip, floor, ends = design.strip, self.sized.floor, []
        lap = 45 * design.shrinkage.size.diameter if design.shrinkage else 0.0
        for side in SIDES:
            inside = all(edge.cells[side] in floor.panel_at for edge in band.side(side))
            beyond = min(self.sized.reach(edge, side) for edge in band.side(side))
            beyond = beyond if all(map(self.sized.width, band.side(side))) else lap * inside
            ends.append(floor.grid.lines[1 - band.axis][band.rows[side]] - inward(side) * beyond)
        wider = replace(design, strip=replace(strip, band=(ends[0], ends[1])))
        found = cross_bars(wider, [swapped(bars, band.axis, -strip.soffit) for bars in main])
        return [swapped(bars, band.axis, strip.soffit) for bars in found]

    def _in_ribs(
        self, mat: Mat, band: Band, design: StripDesign, envelope: Envelope, main: Sequence[BarSet]
    ) -> list[BarSet]:
        """What a ribbed slab has beside its main bars, fixed in `mat`."""
        strip, slab, found = design.strip, band.panels[0].slab, []
        for bars in self._topping(band, design, main):
            found.append(mat.fix(slab, bars, room_of(strip, bars)) if not bars.spacing else mat.fix(slab, bars))
        stirrups = rib_stirrups(design, envelope, [swapped(bars, band.axis, -strip.soffit) for bars in main])
        return found + [mat.put(slab, swapped(bars, band.axis, strip.soffit)) for bars in stirrups]

    def _tried(
        self, band: Band, whole: Strip, actions: BandActions, designs: Sequence[StripDesign]
    ) -> tuple[Mat, list[SolvedBand]]:
        mat, pieces, solved = self.mat.copy(), band.pieces(), []
        envelopes = [actions.of_piece(piece) for piece in pieces]
        spanning = [
            min(span.clear, self.sized.clear(panel, 1 - band.axis)) if idle else span.clear
            for span, panel, idle in zip(band.line.spans, band.panels, band.idle, strict=True)
        ]
        fixed = []
        made = band_bars(band, designs, envelopes, (whole, actions.envelope), spanning)
        for slab, bars in sorted(made, key=lambda one: one[1].role != "top" or not flat_hook_width(one[1])):
            fixed.append((slab, mat.fix(slab, named_for_its_work(band, bars), room_of(whole, bars))))
        for piece, design, envelope in zip(pieces, designs, envelopes, strict=True):
            part, strip = band.part(piece), design.strip
            own, (low, high) = part.panels[0].slab, (part.line.spans[0].faces[0], part.line.spans[-1].faces[1])
            sets = [bars for slab, bars in fixed if slab == own or bars.role == "top"]
            sets = [bars for bars in sets if extent_of(bars)[0] < high and low < extent_of(bars)[1]]
            blocks = [s for s in strip_solids(strip, voids_of(design, envelope)) if s.material == "filler"]
            sets += self._in_ribs(mat, part, design, envelope, sets) if strip.ribs else []
            cage = Cage(tuple(swapped_solid(block, band.axis, strip.soffit) for block in blocks), tuple(sets))
            service = (actions.service, actions.others) if len(pieces) == 1 else (None, ())
            verdict = verify_band(part, strip, Actions(envelope, *service), cage)
            solved.append(SolvedBand(part, strip, actions, piece, cage, verdict))
        return mat, solved

    def _candidates(self, band: Band, strips: Sequence[Strip], actions: BandActions) -> Iterator[list[StripDesign]]:
        ends = [support for support in band.line.supports if band.line.is_end(support)]
        for attempt in product(_MARGINS, (list[Support](), ends)):
            each = [
                self._designs(band.part(piece), strip, actions.of_piece(piece), attempt)
                for piece, strip in zip(band.pieces(), strips, strict=True)
            ]
            for designs in zip_longest(*each):
                yield [design or own[0] for design, own in zip(designs, each, strict=True)]

    def _solve(self, band: Band) -> None:
        """The solid ends of ribs add load, which may lengthen them: so until they are covered."""
        pieces = band.pieces()
        strips = [self._strip(band.part(piece), band, band.panels[piece][0].slab) for piece in pieces]
        thinnest = min(strips, key=lambda strip: strip.h)
        cover = max(strip.cover for strip in strips)
        below, above = (max(thinnest.inset(face) - cover, 0.0) for face in FACES)
        whole = replace(
            thinnest,
            problem=replace(thinnest.problem, line=band.line, cover=cover),
            options=replace(thinnest.options, extra_depth=(below, above)),
        )
        hollow, weights = self._actions(band, whole), list[float]()
        for piece, strip in zip(pieces, strips, strict=True):
            weights += [solid_weight(strip) * self.tables[p.slab].self_weight for p in band.panels[piece]]
        ends = SolidEnds.none(band.line, weights, whole)
        while True:
            mat, solved = self._best(band, whole, strips, hollow.with_solid_ends(ends, whole.b * whole.h**3 / 12))
            longer = ends.covering([block.extent(band.axis) for one in solved for block in one.cage.solids])
            if longer == ends:
                break
            ends = longer
        self.mat = mat
        self.solved += solved

    def _best(
        self, band: Band, whole: Strip, strips: Sequence[Strip], actions: BandActions
    ) -> tuple[Mat, list[SolvedBand]]:
        """The first design that passes, or else the one with the fewest kinds of failure."""
        pieces, tried = band.pieces(), dict[object, tuple[int, Mat, list[SolvedBand]]]()
        for designs in self._candidates(band, strips, actions):
            if (key := tuple((design.bottom, design.top, design.stirrups) for design in designs)) in tried:
                continue
            try:
                mat, solved = self._tried(band, whole, actions, designs)
                faults = len({check.id for check in _curable(solved)})
            except Impossible as error:
                verdict, mat, faults = Verdict((as_check(error),), {}), self.mat, 100
                solved = [
                    SolvedBand(band.part(piece), strip, actions, piece, Cage(), verdict)
                    for piece, strip in zip(pieces, strips, strict=True)
                ]
            tried[key] = faults, mat, solved
            if not faults:
                break
        return min(tried.values(), key=lambda one: one[0])[1:]

    @property
    def failures(self) -> list[Check]:
        return _curable(self.solved)

    def solve(self) -> BandSolver:
        """Raises InputError."""
        for axis in (self.outer, 1 - self.outer):
            # Solid slab's bars that carry over find their way between those of the ribs.
            bands = bands_of(self.sized, self.tables, axis, self.plated)
            for band in sorted(bands, key=lambda b: any(b.onward) and not self.tables[b.panels[0].slab].ribs):
                self._solve(band)
        return self


def _curable(solved: Sequence[SolvedBand]) -> list[Check]:
    return curable(check for one in solved for check in one.verdict.checks)
