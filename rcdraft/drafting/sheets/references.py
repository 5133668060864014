"""The sheet numbers under sections' marks, which are known only once every view has its sheet."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

from rcdraft.drafting.drawing import Entity, Sheet, Text, View


def with_references(sheets: Sequence[Sheet]) -> tuple[Sheet, ...]:
    """A section that is drawn in parts is found at its first."""
    titles = [(placed.view.title, sheet.number) for sheet in sheets for placed in sheet.views]

    def numbered(entity: Entity) -> Entity:
        if not (isinstance(entity, Text) and entity.refers):
            return entity
        found = sorted(pair for pair in titles if f"{pair[0]},".startswith(f"{entity.refers},"))
        return replace(entity, text=f"{entity.text}\n{found[0][1]}") if found else entity

    def completed(view: View) -> View:
        refers = any(isinstance(entity, Text) and entity.refers for entity in view.entities)
        return replace(view, entities=tuple(map(numbered, view.entities))) if refers else view

    return tuple(
        replace(sheet, views=tuple(replace(placed, view=completed(placed.view)) for placed in sheet.views))
        for sheet in sheets
    )
