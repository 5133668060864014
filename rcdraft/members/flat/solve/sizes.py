"""A deck's thickness, drops and capitals, where they are left out."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np

from rcdraft.aci318 import flat_slabs, shear
from rcdraft.errors import Fault, InputError
from rcdraft.members.flat.actions.deck import DeckActions
from rcdraft.members.flat.actions.sway import DeckSway
from rcdraft.members.flat.actions.transfer import transfer_bands
from rcdraft.members.flat.design import choices
from rcdraft.members.flat.design.ribs import shortfall
from rcdraft.members.flat.problem.deck import Deck
from rcdraft.members.flat.problem.domes import domes_of
from rcdraft.members.flat.problem.thickness import bays_of
from rcdraft.members.flat.solve.deck import with_level_bars
from rcdraft.members.flat.steel import needed_steel
from rcdraft.members.floor.design import require_single_values, slab_body
from rcdraft.members.head.actions import concrete_ratio, reinforced_ratio
from rcdraft.members.head.problem import Head
from rcdraft.structure.grid import AXES
from rcdraft.structure.holes import require_clear_holes
from rcdraft.structure.line import FACES
from rcdraft.structure.sized_floor import Block, SlabBody
from rcdraft.units import round_up

_MARGIN = 1.03  # the frame's sizes may yet change a little
_WORTH_AVOIDING_STUDS = 1.2  # a ratio that a slab about a tenth thicker does away with
_WITH_STUDS = 1.5  # of the concrete's strength: beyond it the slab is thickened, though studs could take more
_IN_A_STRIP, _IN_A_BAND = 0.17, 0.21  # the most of rho fy / f'c
_STEEL_FOR_SHEAR = 0.002
_CAPITAL, _DEEPEST_DROP = 0.2, 1.0  # of the shorter span, and of the slab's thickness
_SHALLOWEST_RIB = 100.0
_MOST_TRIALS = 12


def _with_its_steel(head: Head) -> float:
    """At a flush corner the hooks along both edges leave no lanes for stirrups, so the concrete must do alone."""
    is_corner = all(min(head.overhang(axis, side) for side in (0, 1)) < head.h for axis in AXES)
    return concrete_ratio(head) if is_corner and head.kind == "stirrups" else reinforced_ratio(head)


@dataclass(frozen=True, eq=False)
class DeckSizer:
    """`bare` is the deck with any bodies."""

    bare: Deck
    sways: Sequence[DeckSway] = ()
    drift: float = 0.0

    def _spans(self, axis: int) -> list[float]:
        sized = self.bare.sized
        spanning = [panel for panel in sized.floor.panels if all(panel.supported[axis])] or sized.floor.panels
        return [float(np.ptp(sized.centres(panel, axis))) for panel in spanning]

    def _body(self, slab: int, h: float, deeper: float) -> SlabBody:
        deck = self.bare
        table, units = deck.project.file.slab[slab], deck.materials.units
        step, plan_step, drop, capital = units.pick(1, 25), units.pick(6, 100), None, None
        columns = [deck.sized.columns[node] for node in deck.columns]
        if table.drops:
            off = max((abs(at) for offset in deck.sized.offsets.values() for at in offset), default=0.0)
            x, y = table.drops.size or (
                round_up(2 * (flat_slabs.DROP_REACH * max(self._spans(a)) + off), plan_step) for a in AXES
            )
            drop = Block(x, y, table.drops.depth or round_up(flat_slabs.DROP_DEPTH * h + deeper, step))
        if table.capitals:
            widest, depth = max(map(max, columns)), table.capitals.depth
            usual = (
                widest + 2 * depth if depth else max(_CAPITAL * min(max(self._spans(a)) for a in AXES), 1.5 * widest)
            )
            x, y = table.capitals.size or (round_up(usual, plan_step),) * 2
            capital = Block(x, y, depth or round_up(max(max(x - a, y - b) for a, b in columns) / 2, step))
        for key, block in (("drops", drop), ("capitals", capital)):
            for axis in AXES if block else ():
                if block and not min(size[axis] for size in columns) < block[axis] < min(self._spans(axis)) * 2:
                    problem = "their size must be more than that of the columns, and leave slab between them"
                    raise InputError(Fault(problem, ("slab", slab, key)))
        return replace(slab_body(deck.project, slab, h), edge=table.edge, drop=drop, capital=capital)

    def at(self, h: float, deeper: float = 0.0) -> Deck:
        """With chosen drops so much `deeper` than the least."""
        storey, own = self.bare.storey, {slab: self._body(slab, h, deeper) for slab in self.bare.slabs}
        sized = replace(storey.sized, slabs={**storey.sized.slabs, **own})
        return replace(self.bare, storey=replace(storey, sized=sized))

    def _by_the_tables(self) -> float:
        step, h = self.bare.practice.rounding.thickness, self.bare.materials.code.length(5, 125)
        h = max(h, ribs.topping + _SHALLOWEST_RIB) if (ribs := self.bare.tables[0].ribs) else h
        while h < (least := max(bay.least for bay in bays_of(self.at(h)))) - 1e-6:
            h = round_up(min(least, 1.1 * h), step)
        return round_up(h, step)

    def _shortfalls(self, deck: Deck) -> tuple[float, float, float]:
        """As ratios: of the slab in bending and shear; of its heads as concrete alone; and with studs."""
        actions, m = DeckActions(deck, self.sways, self.drift), deck.materials
        choice, slab, bands = next(choices(actions)), [0.0], [0.0]
        d, heads = min(choice.depth("top", axis) for axis in AXES), dict(actions.heads(choice.d))
        vc = shear.PHI_SHEAR * shear.vc_without_stirrups(m, _STEEL_FOR_SHEAR, shear.size_effect(m, d))
        frames: dict[tuple[int, int], np.ndarray] = {}
        for strip, own in actions.strips.items():
            for face in FACES:
                area = needed_steel(m, own.sections, face, d, own.moments[face])
                slab.append(
                    float((area * m.fy / (_IN_A_STRIP * m.fc * own.sections.gross.clip(1.0) * d / deck.h)).max()) ** 0.8
                )
            away = np.ones(len(own.at))
            for hold in strip.holds:
                away *= (own.at < hold.faces[0] - d) | (own.at > hold.faces[1] + d)
            frames[strip.axis, strip.line] = frames.get((strip.axis, strip.line), 0.0) + np.array(
                [own.shear * away, own.sections.width]
            )
        slab += [float((Vu / (vc * d * b.clip(1.0))).max()) for Vu, b in frames.values()]
        slab = [shortfall(actions, domes, d)] if (domes := domes_of(deck)) else slab
        for band in (band for node in deck.heads for band in transfer_bands(deck, node, heads[node])):
            area = needed_steel(m, band.sections, "top", d, np.full(len(band.at), band.Mu))
            bands.append(float((area * m.fy / (_IN_A_BAND * m.fc * band.sections.gross * d / deck.h)).max()) ** 0.8)
        alone = max(map(concrete_ratio, heads.values()), default=0.0)
        reinforced = max([alone / _WITH_STUDS, *map(_with_its_steel, heads.values())])
        return max(slab), _MARGIN * max(alone, *bands), _MARGIN * max(reinforced, *bands)

    def _for_strength(self, h: float, is_free: bool) -> tuple[float, float]:
        """The thickness, and how much deeper the drops must be. Drops grow before the slab does."""
        tables, deeper, without_studs = self.bare.tables, 0.0, None
        may_deepen, step = any(t.drops and not t.drops.depth for t in tables), self.bare.practice.rounding.thickness
        least = self.bare.materials.code.length(8, 200)  # a thinner slab is thickened sooner than given studs
        for _ in range(_MOST_TRIALS if is_free or may_deepen else 0):
            slab, alone, reinforced = self._shortfalls(self.at(h, deeper))
            if without_studs is None:
                without_studs = not any(t.punching for t in tables) and (may_deepen or alone <= _WORTH_AVOIDING_STUDS)
            is_thin = is_free and h < least and not any(table.punching for table in tables)
            heads = alone if without_studs or is_thin else reinforced
            if heads > 1 >= slab * is_free and may_deepen and deeper < (_DEEPEST_DROP - flat_slabs.DROP_DEPTH) * h:
                deeper += round_up((h + deeper) * (min(heads, 2.0) ** 0.6 - 1), self.bare.materials.units.pick(1, 25))
            elif is_free and (worst := max(slab, heads)) > 1:
                h = round_up(
                    min(h * min(worst, 2.0) ** 0.5, least if is_thin else math.inf) + 1e-3 * (not is_thin), step
                )
            else:
                break
        return h, deeper

    def _for_service(self, h: float, deeper: float) -> float:
        """Computed deflections, and punching under loads, need real bars."""
        for _ in range(_MOST_TRIALS):
            deck = self.at(h, deeper)
            if not (
                any(bay.must_compute(h) for bay in bays_of(deck))
                or any(o.concentrated for o in deck.floor.loads.on_slabs)
            ):
                break
            checks = with_level_bars(DeckActions(deck, self.sways, self.drift)).found.checks
            worst = _MARGIN * max((c.ratio for c in checks if c.id.startswith(("deflection", "load-"))), default=0.0)
            if worst <= 1:
                break
            h = round_up(h * min(worst, 3.0) ** 0.22 + 1e-3, deck.practice.rounding.thickness)
        return h

    def _refuse_special_frames(self) -> None:
        deck = self.bare
        for axis in (axis for axis in AXES if deck.system(axis) == "special frame"):
            if not any(run.axis == axis and [*on.values()].count("column") > 1 for run, on in deck.floor.rests.items()):
                problem = (
                    f"level {deck.floor.name} has no beams along {'xy'[axis]}, and a slab is no part of a special frame"
                )
                raise InputError(
                    Fault(f"{problem} (18.6): add beams, or take walls as the system", ("seismic", "system"))
                )

    def still_serve(self, bodies: Mapping[int, SlabBody]) -> bool:
        """Whether sizes that were found on an earlier frame are strong enough on this one."""
        storey = self.bare.storey
        deck = replace(
            self.bare, storey=replace(storey, sized=replace(storey.sized, slabs={**storey.sized.slabs, **bodies}))
        )
        slab, _, reinforced = self._shortfalls(deck)
        return max(slab, reinforced) <= 1

    def bodies(self) -> Mapping[int, SlabBody]:
        """Raises InputError."""
        for slab, table in zip(self.bare.slabs, self.bare.tables, strict=True):
            require_single_values(table, slab)
            if table.ribs and table.thickness and table.thickness < table.ribs.topping + _SHALLOWEST_RIB:
                problem = "this includes the topping, and must be at least 100 mm (4 in) more than it"
                raise InputError(Fault(problem, ("slab", slab, "thickness")))
        self._refuse_special_frames()
        require_clear_holes(self.bare.sized, self.bare.materials.units)
        given = max(table.thickness or 0.0 for table in self.bare.tables)
        h, deeper = self._for_strength(given or self._by_the_tables(), not given)
        return self.at(given or self._for_service(h, deeper), deeper).sized.slabs
