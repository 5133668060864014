"""A floor's holes: the bars that they cut, their trimmers, and the checks of both."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import product

import numpy as np

from rcdraft.analysis.plate.results import Beside
from rcdraft.cage.contact import clashes
from rcdraft.cage.layers import axis_of, extent_of, is_diagonal, level_of, positions_of
from rcdraft.cage.model import BarSet
from rcdraft.checks import Check
from rcdraft.members.common.fixing import CHORD_ERROR
from rcdraft.members.floor.checks.holes import HoleSteel, rib_shear_check
from rcdraft.members.floor.detailing.holes import AT_A_SIDE, HoleEdge, edge_of, parted
from rcdraft.members.floor.detailing.mat import Mat
from rcdraft.members.floor.detailing.topping import topping_trimmers
from rcdraft.members.floor.detailing.trimmers import Layer, Trimming
from rcdraft.members.floor.solve.bands import BandSolver
from rcdraft.members.slab.problem.strip import Strip
from rcdraft.structure.grid import AXES
from rcdraft.structure.holes import Surround
from rcdraft.structure.line import FACES, Face
from rcdraft.structure.opening import Hole

_ROUND_A_HOLE = 1000.0
_MOST_ADDED = 6


def _strip(solver: BandSolver, surround: Surround) -> Strip:
    return next(one.strip for one in solver.solved if surround.panel in one.band.panels)


def _is_near(bars: BarSet, surround: Surround, strip: Strip, reach: float = _ROUND_A_HOLE) -> bool:
    axis, positions = axis_of(bars), positions_of(bars)
    (start, end), (low, high), (first, last) = extent_of(bars), surround.void[axis], surround.void[1 - axis]
    across = ((positions > first - reach) & (positions < last + reach)).any()
    return bool(across and start < high + reach and low - reach < end and 0 < level_of(bars) - strip.soffit < strip.h)


def _strips_beside(solver: BandSolver, surround: Surround) -> list[Beside]:
    found = solver.plate.field_of(surround.panel).beside if solver.plate and surround.hole.large else ()
    return [one for one in found if one.hole == surround.hole]


class _Trimmer:
    def __init__(self, solver: BandSolver, hole: Hole) -> None:
        self.solver, self.surround = solver, Surround.of(solver.sized, hole)
        self.slab, self.strip = self.surround.panel.slab, _strip(solver, self.surround)
        self.edge: HoleEdge = edge_of(self.surround.void, self.strip, self._cover(), self._near())
        self.cut: list[BarSet] = []

    def _cover(self) -> float:
        """Top bars may be those of the next slab."""
        near = (slab for slab, bars in self.solver.mat.sets if _is_near(bars, self.surround, self.strip, 100.0))
        return max(map(self.solver.cover, (self.slab, *near)))

    def _near(self) -> list[BarSet]:
        return [b for _, b in self.solver.mat.sets if not is_diagonal(b) and _is_near(b, self.surround, self.strip)]

    def _replace(self, changes: dict[BarSet, BarSet | None]) -> None:
        """In the mat, and in the bands from which sections are drawn."""
        solver, mat = self.solver, Mat()
        for slab, bars in solver.mat.sets:
            if left := changes.get(bars, bars):
                mat.put(slab, left)
        solver.mat = mat
        for index, one in enumerate(solver.solved):
            sets = tuple(filter(None, (changes.get(bars, bars) for bars in one.cage.bars)))
            solver.solved[index] = replace(one, cage=replace(one.cage, bars=sets))

    def _may_cut(self, bars: BarSet) -> bool:
        """The bars of ribs pass the hole, or else fail the check of cover."""
        return not self.strip.ribs or (bool(bars.spacing) and bars.role != "stirrup")

    def cut_bars(self) -> None:
        """Upright hooks of the two ways may meet at a corner. All then lie flat."""
        solver, before = self.solver, (self.solver.mat, list(self.solver.solved))
        self._cut()
        if self.edge.upright and clashes(self._near(), CHORD_ERROR):
            (solver.mat, solver.solved), self.edge, self.cut = before, replace(self.edge, upright=False), []
            self._cut()

    def _cut(self) -> None:
        near, changes, pieces = set(self._near()), {}, []
        for slab, bars in self.solver.mat.sets:
            passing, cut = parted(self.edge, bars) if bars in near and self._may_cut(bars) else (bars, None)
            if cut:
                changes[bars] = passing
                pieces += [(slab, piece) for piece in self.edge.pieces(cut)]
                self.cut += [cut] * (cut.role != "supporting")
        self._replace(changes)
        for slab, piece in pieces:
            low, high = self.surround.void[1 - axis_of(piece)]
            room = np.minimum(positions_of(piece), low), np.maximum(positions_of(piece), high - 8 * self.edge.largest)
            self.solver.mat.fix(slab, piece, room)

    def _layer(self, face: Face, axis: int, own: Sequence[BarSet]) -> Layer:
        """Trimmers lie in the layer of the bars that they replace, and are of their size, so they lose no depth."""
        near = [
            b for b in self._near() if b.role != "supporting" and (self.edge.face_of(b), axis_of(b)) == (face, axis)
        ]
        if like := max(own or near, key=lambda bars: bars.size, default=None):
            return like.size, level_of(like)
        solver, strip, size = self.solver, self.strip, self.solver.practice.sizes[0]
        outer = solver.layer(solver.outer, None if face == "top" else self.slab) * (axis != solver.outer)
        if face == "top":
            return size, strip.soffit + strip.h - solver.top_cover - outer - size.radius
        return size, strip.soffit + strip.cover + outer + size.radius

    def _along_sides(self, more: Counter[tuple[Face, int, int]]) -> Mat:
        trimming = Trimming(self.surround, self.edge, self.solver.mat.copy())
        for face, axis in product(FACES, AXES):
            own = [bars for bars in self.cut if (self.edge.face_of(bars), axis_of(bars)) == (face, axis)]
            ends = (
                end + way * (self.edge.cover + AT_A_SIDE)
                for end, way in zip(self.surround.void[axis], (-1, 1), strict=True)
            )
            cut = max(sum(b.count * b.size.area for b in own if extent_of(b)[0] < x < extent_of(b)[1]) for x in ends)
            trimming.along_sides(self.slab, face, axis, self._layer(face, axis, own), cut, more)
        return trimming.mat

    def add_trimmers(self) -> None:
        """Beside a large hole, bars are added until the strip there carries what the plate gives it."""
        if self.strip.ribs:
            for own in filter(None, ([bars for bars in self.cut if axis_of(bars) == axis] for axis in AXES)):
                for bars in list(topping_trimmers(self.surround, self.edge, own, self._near())):
                    self.solver.mat.put(self.slab, bars)
            return
        more, strips = Counter[tuple[Face, int, int]](), _strips_beside(self.solver, self.surround)
        for _ in range(_MOST_ADDED + 1):
            mat = self._along_sides(more)
            steel = HoleSteel(self.surround, self.strip, [bars for _, bars in mat.sets])
            weak = [(f, s.axis, s.side) for f, s in product(FACES, strips) if not steel.bending_check("", f, s).ok]
            if not weak:
                break
            more.update(weak)
        self.solver.mat = mat

    def add_diagonals(self) -> None:
        """In a thin slab they take the place of the supporting bars, whose work the trimmers do there."""
        trimming = Trimming(self.surround, self.edge, self.solver.mat)
        if self.strip.ribs or not self.surround.corners:
            return
        if not trimming.diagonal_size(self._near()):
            wide = replace(self.edge, cover=_ROUND_A_HOLE)
            supporting = [(s, b) for s, b in self.solver.mat.sets if b.role == "supporting" and b in self._near()]
            parts = [(slab, bars, *parted(wide, bars)) for slab, bars in supporting]
            self._replace({bars: passing for _, bars, passing, _ in parts})
            for slab, piece in ((slab, piece) for slab, *_, cut in parts if cut for piece in wide.pieces(cut)):
                self.solver.mat.put(slab, piece)
        others = [bars for _, bars in self.solver.mat.sets if is_diagonal(bars)]
        for bars in list(trimming.diagonals(self._near(), others)):
            self.solver.mat.put(self.slab, bars)


def trim_holes(solver: BandSolver) -> None:
    """All are cut before any is trimmed, so that no trimmer runs through another hole."""
    trimmers = [_Trimmer(solver, hole) for hole in solver.sized.floor.holes]
    for step in (_Trimmer.cut_bars, _Trimmer.add_trimmers, _Trimmer.add_diagonals):
        for trimmer in trimmers:
            step(trimmer)


def _shear_past(solver: BandSolver, surround: Surround, axis: int) -> float:
    """Of a small hole: the greatest shear along it, on the width of its panel that is left."""
    (low, high), (first, last), Vu = surround.void[axis], surround.void[1 - axis], 0.0
    for one in (one for one in solver.solved if one.band.axis == axis and surround.panel in one.band.panels):
        if one.strip.band[0] < last and first < one.strip.band[1]:
            span, d = one.band.line.spans[one.band.panels.index(surround.panel)], 0.7 * one.strip.h
            Vu = max(Vu, *one.actions.envelope.design_shear(span, np.linspace(low, high, 9), (d, d), hung_ends=False))
    width = solver.sized.clear(surround.panel, 1 - axis)
    return Vu * width / (width - (last - first))


def _solid_end_checks(solver: BandSolver, surround: Surround, where: str) -> Iterator[Check]:
    """Where a hole takes the concrete between two ribs that was cast solid for their shear."""
    for one in (one for one in solver.solved if surround.panel in one.band.panels and one.strip.options.gaps):
        x, axis = np.linspace(*surround.void[one.band.axis], 21), one.band.axis
        for low, high in {block.extent(axis) for block in one.cage.solids}:
            x = x[(x < low) | (x > high)]
        if len(x):
            span, d = one.band.line.spans[one.band.panels.index(surround.panel)], 0.8 * one.strip.h
            Vu = float(one.actions.envelope.design_shear(span, x, (d, d), hung_ends=False).max())
            yield rib_shear_check(where, one.strip, one.cage, Vu)


def hole_checks(solver: BandSolver, hole: Hole) -> Iterator[Check]:
    surround = Surround.of(solver.sized, hole)
    steel = HoleSteel(surround, _strip(solver, surround), [bars for _, bars in solver.mat.sets])
    where = f"{solver.sized.floor.panel_name(surround.panel)} at {hole.name}"
    yield from steel.replacement_checks(where)
    if steel.strip.ribs:
        yield from _solid_end_checks(solver, surround, where)
        return
    yield from steel.edge_checks(where)
    for found in _strips_beside(solver, surround):
        yield from (steel.bending_check(where, face, found) for face in FACES)
        yield steel.shear_check(where, found.axis, found.shear)
    for axis in () if hole.large else AXES:
        yield steel.shear_check(where, axis, _shear_past(solver, surround, axis))
