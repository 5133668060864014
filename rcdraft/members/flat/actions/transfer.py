"""The band of slab over a column whose bars pass a part of its moment into it (8.4.2.2), and 8.6.1.2."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from rcdraft.aci318 import flat_slabs
from rcdraft.cage.model import Array
from rcdraft.members.flat.problem.deck import Deck
from rcdraft.members.flat.problem.strips import Sections, sections_of
from rcdraft.members.head.actions import moment_transfer
from rcdraft.members.head.problem import Head
from rcdraft.structure.grid import AXES, Node
from rcdraft.structure.opening import Stretch

_WORTH_A_FACE = 600.0  # of slab beyond it


@dataclass(frozen=True, eq=False)
class TransferBand:
    """Its bars run along `axis`, and are measured `at` the faces from which the slab goes on.

    `least` is the steel that 8.6.1.2 asks for under the shear stress `vuv` on the perimeter `bo`.
    """

    node: Node
    name: str
    axis: int
    across: Stretch
    at: Array
    sections: Sections
    gamma_f: float
    Msc: float
    vuv: float
    bo: float
    sides: int
    least: float

    @property
    def Mu(self) -> float:
        return self.gamma_f * self.Msc


def open_faces(deck: Deck, axis: int, faces: Stretch, across: Stretch) -> Array:
    """Those of a support's two faces from which the slab goes on."""
    at, ways = np.array(faces), np.array([-1, 1])
    goes_on = [deck.footprint.widths(axis, across, at + ways * past) > 0 for past in (1.0, _WORTH_A_FACE)]
    return np.asarray((at + ways * 0.01)[goes_on[0] & goes_on[1]])


def transfer_bands(deck: Deck, node: Node, head: Head) -> Iterator[TransferBand]:
    found = moment_transfer(head)
    for axis in (axis for axis in AXES if deck.is_bare(node, axis)):
        (low, high), reach = deck.bearing(node)[1 - axis], flat_slabs.TRANSFER_REACH * head.h_at_column
        limits = deck.footprint.extent(1 - axis)
        across = max(low - reach, limits[0]), min(high + reach, limits[1])
        if head.drop:
            (start, end), past = head.drop[1 - axis], flat_slabs.TRANSFER_REACH * deck.h
            across = max(across[0], start - past), min(across[1], end + past)
        if len(at := open_faces(deck, axis, deck.bearing(node)[axis], across)):
            sections = sections_of(deck, axis, across, at)
            bslab, d = float(sections.width.max()), head.d_at_column
            least = flat_slabs.steel_over_a_column(deck.materials, found.vuv, bslab, found.bo, d, found.sides)
            name = f"transfer {head.name} {'xy'[axis]}"
            moments = found.gamma_f[axis], found.Msc[axis]
            yield TransferBand(
                node, name, axis, across, at, sections, *moments, found.vuv, found.bo, found.sides, least
            )
