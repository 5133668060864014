"""How much steel a design uses beside what it needs."""

from __future__ import annotations

import json
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import rcdraft

Json = Mapping[str, Any]


@dataclass(frozen=True)
class Economy:
    """The lists hold provided over needed steel, for each critical section of each placed member."""

    beams: list[float]
    slabs: list[float]
    mass: float
    marks: int
    sizes: int
    waste: float


def _ratios(member: Json, least_possible: float = 0.0) -> Iterator[float]:
    for section in (one for one in member["sections"].values() if "As_required" in one):  # punching has none
        needed = max(section["As_required"], section["As_min"])
        # Bars under the minimum (9.6.1.3, or hangers where there is no moment) would flatter the mean.
        if section["Mu"] and least_possible <= needed <= section["As_provided"] * (1 + 1e-6):
            yield section["As_provided"] / needed


def _at_the_spacing_limit(slab: Json, smallest_bar: float) -> float:
    """The steel that the smallest bar gives at the widest spacing: where less is needed, that limit governs."""
    limits = [check["capacity"] for check in slab["checks"] if check["id"] == "bar-spacing"]
    return smallest_bar * 1000 / max(limits) if limits else 0.0


def economy_of(path: Path) -> Economy:
    project = rcdraft.load(path)
    results = json.loads(rcdraft.build(project).to_json())
    if not results["ok"]:
        raise SystemExit(f"{path} fails a check, so its economy means nothing")
    smallest_bar = min(size.area for size in project.bar_sizes)
    beams, slabs = ([m for m in results["members"] if m["kind"] == kind] for kind in ("beam", "slab"))
    ordered = sum(plan["mass"] for plan in results["cutting"])
    return Economy(
        [ratio for beam in beams for ratio in _ratios(beam)],
        [ratio for slab in slabs for ratio in _ratios(slab, _at_the_spacing_limit(slab, smallest_bar))],
        results["totals"]["steel"],
        len(results["schedule"]),
        len({row["size"] for row in results["schedule"]}),
        sum(plan["waste"] * plan["mass"] for plan in results["cutting"]) / ordered,
    )
