"""The sheet numbers under sections' marks and framing plans, which are known only once every view has its sheet."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from typing import TypeGuard

from rcdraft.drafting.captions import SEE_THE_SHEET_LIST
from rcdraft.drafting.drawing import Entity, Sheet, Text, View


def _where_details_are(plan: View, views: Sequence[tuple[View, str]]) -> str:
    """The first and last sheets that have its beams, and its joints."""
    # A joint's detail may be drawn at another floor, so it is found by its label.
    labels = {entity.text.upper() for entity in plan.entities if isinstance(entity, Text)}
    beams = [number for view, number in views if view.title.startswith("BEAM ") and view.members & plan.members]
    joints = [number for view, number in views if view.title[:6] == "JOINT " and view.title.split(":")[0] in labels]
    found = []
    for words, own in (("Beams", beams), ("Joints", joints)):
        found += [f"{words}: {' to '.join(dict.fromkeys((own[0], own[-1])))}."] if own else []
    text = " ".join(found)
    return text if 0 < len(text) < len(SEE_THE_SHEET_LIST) else SEE_THE_SHEET_LIST  # it has that much room


def with_references(sheets: Sequence[Sheet]) -> tuple[Sheet, ...]:
    """A section that is drawn in parts is found at its first."""
    views = [(placed.view, sheet.number) for sheet in sheets for placed in sheet.views]

    def refers(entity: Entity) -> TypeGuard[Text]:
        return isinstance(entity, Text) and bool(entity.refers or entity.text == SEE_THE_SHEET_LIST)

    def numbered(text: Text, owner: View) -> Text:
        if not text.refers:
            return replace(text, text=_where_details_are(owner, views))
        found = sorted((view.title, number) for view, number in views if f"{view.title},".startswith(f"{text.refers},"))
        return replace(text, text=f"{text.text}\n{found[0][1]}") if found else text

    def completed(view: View) -> View:
        if not any(map(refers, view.entities)):
            return view
        return replace(view, entities=tuple(numbered(one, view) if refers(one) else one for one in view.entities))

    return tuple(
        replace(sheet, views=tuple(replace(placed, view=completed(placed.view)) for placed in sheet.views))
        for sheet in sheets
    )
