"""Keys that do not suit a placed member, or one that stands alone."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from rcdraft.errors import Fault
from rcdraft.project.model.file import ProjectFile

PLACE_KEYS = {"wall": "on", "beam": "on", "column": "at", "slab": "over", "footing": "at", "stair": "over"}
# In a building these come from the framing.
_OWN_KEYS = {
    "beam": ("spans", "supports", "ends", "overhang", "flange", "point_loads", "forces"),
    "slab": ("spans", "supports", "ends", "overhang", "length"),
    "stair": ("risers", "landings", "supports"),
    "wall": ("length", "forces", "total_height", "storeys", "displacement"),
    "column": ("height", "forces", "dead", "live"),
}


def _member_faults(file: ProjectFile, kind: str, index: int, levels: Sequence[str], key: str) -> Iterator[Fault]:
    table = getattr(file, kind)[index]
    if not getattr(table, key):
        for own in ("levels", "carries", "ground", "offset", "flush"):
            if getattr(table, own, ()) and (kind, own) != ("footing", "offset"):
                yield Fault(f"this is for a member of a building: place it with {key}", (kind, index, own))
        return
    if not (file.grid and levels):
        example = '[grid] with x = ["2 @ 5 m"] and y = ["6 m"], and [[level]] with name and height'
        yield Fault(f"a placed member needs {example}", (kind, index, key))
    for own in _OWN_KEYS.get(kind, ()):
        if own in table.model_fields_set:
            yield Fault(f"this comes from the building for a member placed with {key}: remove it", (kind, index, own))
    if getattr(table, "ground", False) and table.levels:
        yield Fault("a ground beam lies at the ground floor, under every level: remove this", (kind, index, "levels"))
    for name in getattr(table, "levels", ()):
        if levels and level_named(name, levels) is None:
            yield Fault(f"there is no level {name!r}: the levels are {', '.join(levels)}", (kind, index, "levels"))


def key_faults(file: ProjectFile) -> Iterator[Fault]:
    levels = [level.name for level in file.level]
    for index, name in enumerate(levels):
        if name in levels[:index]:
            yield Fault(f'{name} names two levels: call one "{name} 2"', ("level", index, "name"))
    placed = False
    for kind, key in PLACE_KEYS.items():
        for index, table in enumerate(getattr(file, kind)):
            placed = placed or bool(getattr(table, key))
            yield from _member_faults(file, kind, index, levels, key)
    for index, table in enumerate(file.footing):
        for key in (key for key in ("on", "over") if getattr(table, key)):
            yield from _member_faults(file, "footing", index, levels, key)
    for kind in ("opening", "load"):
        for index, table in enumerate(getattr(file, kind)):
            yield from _member_faults(file, kind, index, levels, table.place_key)
    beams = [table.name for table in file.beam if table.on]
    for index, table in enumerate(file.beam):
        for name in (name for name in table.carries if table.on and name not in beams):
            yield Fault(f"there is no placed beam {name!r}: there are {', '.join(beams)}", ("beam", index, "carries"))
    if (file.grid or levels) and not placed:
        yield Fault('nothing stands on the grid: place a member, as in a [[beam]] with on = "A"', ("grid",))


def level_named(name: str, levels: Sequence[str]) -> int | None:
    if name in levels:
        return levels.index(name)
    folded = [level.casefold() for level in levels]
    return folded.index(name.casefold()) if name.casefold() in folded else None
