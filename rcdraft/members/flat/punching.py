"""Two-way shear at the head of a column under a slab (8.4.4.2, 22.6)."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

import numpy as np
import shapely

from rcdraft.aci318 import footing as clauses
from rcdraft.aci318.shear import PHI_SHEAR
from rcdraft.cage.model import BarSet
from rcdraft.calculation import Step
from rcdraft.checks import Check, Notice, Rule
from rcdraft.members.flat.problem.head import Head
from rcdraft.structure.holes import shape_of

_PUNCHING = Rule(
    "punching", "22.6.1.2", "stress", "The shear stress is {demand}; the slab takes {capacity}.",
    "Thicken the slab, add drops, or enlarge the column.",
)  # fmt: skip


@dataclass(frozen=True)
class SolvedHead:
    """`bars` join the slab's cage. The rest joins the slab's own results."""

    checks: tuple[Check, ...] = ()
    sections: Mapping[str, Mapping[str, float]] = field(default_factory=dict)
    bars: tuple[BarSet, ...] = ()
    steps: tuple[Step, ...] = ()
    notices: tuple[Notice, ...] = ()


def _at_the_column(head: Head) -> dict[str, float]:
    d = head.d + head.drop_depth
    ring = shape_of(head.loaded).buffer(d / 2, join_style="mitre")
    line = shapely.segmentize(ring.exterior & head.outline, 20.0)
    pieces = np.concatenate(
        [np.stack([c[:-1], c[1:]], 1) for c in map(shapely.get_coordinates, shapely.get_parts(line))]
    )
    lengths, middles = np.linalg.norm(pieces[:, 1] - pieces[:, 0], axis=1), pieces.mean(axis=1)
    bo, (b1, b2) = float(lengths.sum()), np.ptp(pieces.reshape(-1, 2), axis=0)
    centroid = lengths @ middles / bo
    arms, shares = middles - centroid, np.array([clauses.shear_share(b1, b2), clauses.shear_share(b2, b1)])
    a, b = (high - low for low, high in head.loaded)
    sides = max(2, round(4 * bo / ring.length))
    phivc, found = PHI_SHEAR * clauses.punching_stress(head.materials, max(a, b) / min(a, b), bo, d, sides), []
    for case in head.cases:
        Vu = case.Vu - case.pressure * (ring & head.outline).area
        M = np.array(case.moments) - Vu * (centroid - head.centre)
        vu = np.abs(Vu / (bo * d) + arms @ np.linalg.solve(d * (lengths * arms.T) @ arms, shares * M)).max()
        found.append({"bo": bo, "Vu": Vu, "Msc_x": float(M[0]), "Msc_y": float(M[1]), "vu": float(vu), "phivc": phivc})
    return max(found, key=lambda one: one["vu"])


def concrete_ratio(head: Head) -> float:
    """The stress over what the concrete alone takes. A slab whose thickness is free grows by this."""
    found = _at_the_column(head)
    return found["vu"] / found["phivc"]


def solve_head(head: Head, bars: Sequence[BarSet]) -> SolvedHead:
    """`bars` are those that stand already: the slab's, and the uprights of its columns."""
    found, where = _at_the_column(head), f"punching {head.name}"
    return SolvedHead((_PUNCHING.check(head.materials.units, where, found["vu"], found["phivc"]),), {where: found})
