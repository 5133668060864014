"""The checks round a hole in a slab, measured on the cage."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise, product

import numpy as np
import shapely

from rcdraft.aci318 import anchorage, flexure
from rcdraft.analysis.plate.results import Beside
from rcdraft.cage.layers import axis_of, extent_of, is_diagonal, level_of, positions_of
from rcdraft.cage.model import Array, BarSet, Cage
from rcdraft.checks import Check, Rule
from rcdraft.members.slab.problem.strip import Strip
from rcdraft.structure.grid import AXES
from rcdraft.structure.holes import Surround
from rcdraft.structure.line import FACES, SIDES, Face, inward
from rcdraft.units import UNIT_WIDTH

_MOVE = "Make the opening smaller, move it, or put beams round it."
_REPLACED = Rule(
    "trimmer-steel", "8.5.4.2", "area",
    "At one side of the opening {demand} of cut bars is to be replaced, and the trimmers have {capacity}.", _MOVE,
)  # fmt: skip
_DEVELOPED = Rule(
    "trimmer-length", "25.4.2.1", "length",
    "Trimmers must run {demand} past the corners of the opening, and they run {capacity}.", _MOVE,
)  # fmt: skip
_HOOKED = Rule(
    "cut-bar-hooks", "7.7.3.3", "number",
    "{demand} bars stop at the opening, and {capacity} of them are hooked there.", "Hook them there.",
)  # fmt: skip
_DIAGONALS = Rule(
    "corner-diagonals", "8.5.4.1", "number",
    "{demand} corners of the opening need a bar across them, and {capacity} have one.", "Make the slab thicker.",
)  # fmt: skip
_BENDING = Rule(
    "opening-flexure", "8.5.4.1", "strip_moment",
    "Beside the opening Mu is {demand}, and the bars there give {capacity}.", f"Make the slab thicker. {_MOVE}",
)  # fmt: skip
_SHEAR = Rule(
    "opening-shear", "8.5.4.1", "line_load",
    "Beside the opening Vu is {demand}, and the concrete gives {capacity}.", f"Make the slab thicker. {_MOVE}",
)  # fmt: skip
_NEAR_A_SIDE, _FURTHEST_TRIMMER, _NEAR_A_CORNER = 30.0, 900.0, 300.0


def _is_hooked(bars: BarSet, side: int) -> bool:
    """A hook's tail ends short of the bar's own end, or at another level."""
    tail = bars.path[-side]
    return abs(tail[axis_of(bars)] - extent_of(bars)[side]) > 1e-6 or abs(tail[2] - level_of(bars)) > 1.0


class HoleSteel:
    """The bars round a hole, by face and axis."""

    def __init__(self, surround: Surround, strip: Strip, sets: Sequence[BarSet]) -> None:
        self.surround, self.void, self.strip, self.m = surround, surround.void, strip, strip.materials
        own = [b for b in sets if b.role not in ("supporting", "stirrup") and 0 < level_of(b) - strip.soffit < strip.h]
        own = [bars for bars in own if not strip.ribs or bars.spacing or bars.role == "trimmer"]
        self.diagonals = [bars for bars in own if bars.role == "trimmer" and is_diagonal(bars)]
        self.layers: dict[tuple[Face, int], list[BarSet]] = {key: [] for key in product(FACES, AXES)}
        for bars in (bars for bars in own if bars not in self.diagonals):
            self.layers[FACES[level_of(bars) - strip.soffit > strip.h / 2], axis_of(bars)].append(bars)

    def _depth(self, face: Face, bars: BarSet) -> float:
        level = level_of(bars) - self.strip.soffit
        return level if face == "top" else self.strip.h - level

    def _anchorage(self, bars: BarSet, side: int) -> float:
        m, size = self.m, bars.size
        ld = anchorage.ld(m, size, anchorage.is_top_cast(m.code, level_of(bars) - self.strip.soffit))
        return min(ld, anchorage.ldh(m, size, math.inf, 0.0, tail_cover=math.inf)) if _is_hooked(bars, side) else ld

    def stopped(self, face: Face, axis: int, side: int) -> Iterator[tuple[BarSet, int]]:
        """The sets that end at one side of the hole, each with how many of its bars do."""
        low, high = self.void[1 - axis]
        for bars in (bars for bars in self.layers[face, axis] if bars.role != "trimmer"):
            gap = inward(side) * (self.void[axis][side] - extent_of(bars)[1 - side]) - self.strip.cover
            near = self.strip.cover + 6 * bars.size.diameter
            count = int(((positions_of(bars) > low - near) & (positions_of(bars) < high + near)).sum())
            if count and -1.0 < gap < _NEAR_A_SIDE:
                yield bars, count

    def trimmers(self, face: Face, axis: int, side: int) -> Iterator[tuple[BarSet, int]]:
        """Those that run along the whole of one side."""
        (low, high), slack = self.void[axis], self.strip.cover + _NEAR_A_SIDE
        for bars in (bars for bars in self.layers[face, axis] if bars.role == "trimmer"):
            away = inward(side) * (self.void[1 - axis][side] - positions_of(bars))
            count = int(((away > 0) & (away < min(_FURTHEST_TRIMMER, self.surround.beside[1 - axis][side]))).sum())
            if count and extent_of(bars)[0] <= low + slack and high - slack <= extent_of(bars)[1]:
                yield bars, count

    def _length_checks(self, where: str, bars: BarSet) -> Iterator[Check]:
        """A hooked bar that runs to a free edge has nothing beyond it to be developed for.

        Nor has a topping's, where it runs as far as the topping does.
        """
        axis = axis_of(bars)
        for side in SIDES:
            past = inward(side) * (self.void[axis][side] - extent_of(bars)[side])
            to_edge = self.surround.beside[axis][side] - self.strip.cover - _NEAR_A_SIDE
            if self.strip.ribs and abs(extent_of(bars)[side] - self.surround.concrete.bounds[axis + 2 * side]) < 100:
                continue
            if self.surround.panel.supported[axis][side] or not (_is_hooked(bars, side) and past >= to_edge):
                yield _DEVELOPED.check(self.m.units, where, self._anchorage(bars, side), max(0.0, past))

    def replacement_checks(self, where: str) -> Iterator[Check]:
        units, surround = self.m.units, self.surround
        for face, axis in product(FACES, AXES):
            cut = max(sum(bars.size.area * n for bars, n in self.stopped(face, axis, side)) for side in SIDES)
            for side, share in enumerate(surround.shares(axis)):
                own = list(self.trimmers(face, axis, side))
                yield _REPLACED.check(units, where, cut * share, sum(bars.size.area * n for bars, n in own))
                for bars, _ in own:
                    yield from self._length_checks(where, bars)

    def edge_checks(self, where: str) -> Iterator[Check]:
        units, surround = self.m.units, self.surround
        ends = [(b, n, s) for face, a, s in product(FACES, AXES, SIDES) for b, n in self.stopped(face, a, s)]
        hooked = sum(count for bars, count, side in ends if _is_hooked(bars, 1 - side))
        yield _HOOKED.check(units, where, sum(count for _, count, _ in ends), hooked)
        lines = [shapely.LineString(line[:, :2]) for bars in self.diagonals for line in bars.copies()]
        corners = [shapely.Point(self.void[0][i], self.void[1][j]) for i, j in surround.corners]
        crossed = sum(any(line.dwithin(corner, _NEAR_A_CORNER) for line in lines) for corner in corners)
        yield _DIAGONALS.check(units, where, len(corners), crossed)

    def _in_strip(self, face: Face, found: Beside) -> list[tuple[Array, float]]:
        """For each set its developed area in 1000 mm at each place along the strip, and its depth."""
        (low, high), steel = found.across, []
        counts = {
            b: int(((positions_of(b) >= low) & (positions_of(b) <= high)).sum()) for b in self.layers[face, found.axis]
        }
        for bars, count in (counts | dict(self.trimmers(face, found.axis, found.side))).items():
            shares = [inward(s) * (found.along - extent_of(bars)[s]) / self._anchorage(bars, s) for s in SIDES]
            area = count * bars.size.area * UNIT_WIDTH / (high - low)
            if count:
                steel.append((area * np.minimum(*shares).clip(0, 1), self._depth(face, bars)))
        return steel

    def bending_check(self, where: str, face: Face, found: Beside) -> Check:
        """Within 2h of a free edge the plate's twist turns along the edge, and is not for these bars."""
        steel, Mu = self._in_strip(face, found), found.sagging if face == "bottom" else found.hogging
        for side in (side for side in SIDES if not self.surround.panel.supported[found.axis][side]):
            edge = self.void[found.axis][side] - inward(side) * self.surround.beside[found.axis][side]
            Mu = Mu * (np.abs(found.along - edge) / self.strip.h - 1).clip(0, 1)
        depths, zone = [depth for _, depth in steel], self.strip.zone(face)
        areas = [[float(area[n]) for area, _ in steel] for n in range(len(Mu))]
        phiMn = np.array(
            [float(flexure.strength(self.m, zone, own, depths).phiMn) if any(own) else 0.0 for own in areas]
        )
        worst = int((Mu / phiMn.clip(min=1.0)).argmax())
        return _BENDING.check(self.m.units, where, Mu[worst], phiMn[worst])

    def shear_check(self, where: str, axis: int, Vu: float) -> Check:
        """`Vu` is in 1000 mm. The concrete has the steel of the weaker face of the trimmed strips."""
        strengths, h = [], self.strip.h
        for face, side in product(FACES, SIDES):
            if own := list(self.trimmers(face, axis, side)):
                area = sum(bars.size.area * count for bars, count in own) * UNIT_WIDTH / (3 * h)
                strengths.append(self.strip.shear_strength(area, min(self._depth(face, bars) for bars, _ in own)))
        least = self.strip.shear_strength(self.strip.shrinkage_steel, 0.7 * h)
        return _SHEAR.check(self.m.units, where, Vu / UNIT_WIDTH, min(strengths, default=least) / UNIT_WIDTH)


def rib_shear_check(where: str, strip: Strip, cage: Cage, Vu: float) -> Check:
    """Of a rib beside a hole in a solid end: alone, or with half of the narrowest bay."""
    assert strip.ribs
    centres = strip.rib_centres
    area = min((b.count * b.size.area / len(centres) for b in cage.with_role(*FACES) if not b.spacing), default=0.0)
    d = min((strip.soffit + strip.h - level_of(bars) for bars in cage.with_role("bottom")), default=0.0)
    share = (strip.b + min(high - low for low, high in pairwise(centres))) / 2 / strip.ribs.spacing
    phiVc = max(strip.shear_strength(area, d), share * strip.shear_strength(area, d, solid=True)) if d else 0.0
    return replace(_SHEAR, measure="force").check(strip.materials.units, where, Vu, phiVc)
