"""The table of every load that was applied to a building."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from rcdraft.drafting.drawing import XY, View
from rcdraft.drafting.grouped_table import Entry, grouped_table
from rcdraft.drafting.look import Look
from rcdraft.loads.statements import combinations_used, reduction_used
from rcdraft.members.stair.problem import Stair
from rcdraft.project.reader import Project
from rcdraft.structure.framed_floor import wall_weight
from rcdraft.structure.sized_floor import SizedFloor

Load = tuple[str, ...]  # what it is on, its own weight, other dead load and live load, and on a slab its `_OTHER_KINDS`
_OTHER_KINDS = {"partitions": "Partitions", "roof_live": "Roof live", "snow": "Snow"}
_PLACED = {"line_load": "on", "force": "at", "pressure": "over"}
_NONE = "-"


@dataclass(frozen=True, eq=False)
class DesignLoads:
    project: Project
    floors: Sequence[SizedFloor]
    notes: Sequence[str] = ()

    def suits(self, look: Look, room: XY) -> bool:
        return True

    def _spread(self, loads: Sequence[float]) -> str:
        """One for all spans, or one for each."""
        shown = [self.project.units.show(load, "line_load") for load in loads]
        return (shown[0] if len(set(shown)) == 1 else "by span: " + ", ".join(shown)) if any(loads) else _NONE

    @property
    def _other_kinds(self) -> list[str]:
        """Those that the building has."""
        slabs = [self.project.file.slab[index] for sized in self.floors for index in sized.slabs]
        return [key for key in _OTHER_KINDS if any(getattr(slab, key) for slab in slabs)]

    def _on(self, sized: SizedFloor) -> Iterator[Load]:
        file, show, floor = self.project.file, self.project.units.show, sized.floor
        for index, body in sized.slabs.items():
            own, other = (show(load, "pressure") for load in (body.own, body.dead - body.own))
            loads = (
                body.transient.L - file.slab[index].partitions,
                *(getattr(file.slab[index], k) for k in self._other_kinds),
            )
            live, *others = (show(load, "pressure") if load else _NONE for load in loads)
            uses = ", ".join(use for use in file.slab[index].live if isinstance(use, str))
            yield f"Slab {file.slab[index].name}", own, other, live + f" ({uses})" * bool(uses), *others
        for beam in (file.beam[index] for index in sorted({run.table for run in floor.rests})):
            if any(beam.dead) or any(beam.live):
                yield f"Along beam {beam.name}", _NONE, self._spread(beam.dead), self._spread(beam.live)
        for stair in (file.stair[one.source[1]] for one in floor.openings if one.source[0] == "stair"):
            live = show(Stair.of(self.project, stair).live, "pressure")
            yield f"Stair {stair.name}, on plan", "as drawn", show(stair.dead, "pressure"), live
        for edge, wall in floor.walls.items():
            weight = show(wall_weight(self.project, floor, edge), "line_load")
            yield f"Wall {show(wall.thickness)} thick, under the slab", weight, _NONE, _NONE
        for given in floor.loads.given:
            dead, live = (show(load, given.measure) if load else _NONE for load in (given.dead, given.live))
            place = f"{_PLACED[given.measure]} {given.place}"
            place += ", offset {} in x and {} in y".format(*map(show, given.offset)) * any(given.offset)
            if given.thickness:
                yield (
                    f"Wall {show(given.thickness)} thick, {show(given.height)} high, standing {place}",
                    dead,
                    _NONE,
                    _NONE,
                )
            else:
                yield f"{given.name}, {place}", _NONE, dead, live

    def views(self, look: Look, room: XY) -> list[View]:
        levels: dict[Load, list[str]] = {}
        for sized in self.floors:
            for load in dict.fromkeys(self._on(sized)):
                levels.setdefault(load, []).append(sized.floor.name)
        headings = "On", "Level", "Own weight", "Other dead", "Live", *(_OTHER_KINDS[key] for key in self._other_kinds)
        rows: dict[str, list[list[str]]] = {}
        for (what, *loads), names in levels.items():
            rows.setdefault(what, []).append([", ".join(names), *loads, *[_NONE] * (len(headings) - 2 - len(loads))])
        entries = [Entry(what, [what], own) for what, own in rows.items()]
        file, kinds = self.project.file, self.project.load_kinds
        quake = file.seismic.basis if file.seismic else None
        note = (
            "Service loads. The weight of beams and columns is not listed."
            f" {reduction_used(kinds, file.loads.reduce_live)}"
            f" Combinations: {combinations_used(kinds, bool(file.soil), bool(file.wind), quake)}"
        )
        tables = grouped_table(look, room, "DESIGN LOADS", headings, entries, note)
        return [replace(table, members=frozenset()) for table in tables]
