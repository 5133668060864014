"""The details of a slab's heads, with their titles and notes."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace

from rcdraft.aci318.punching import stud_yield
from rcdraft.cage.model import Cage
from rcdraft.drafting.captions import grid_place
from rcdraft.drafting.drawing import XY, View
from rcdraft.drafting.look import Look, forced_scale
from rcdraft.drafting.sketch import Sketch
from rcdraft.members.head.problem import Head
from rcdraft.members.head.views.plan import draw_plan
from rcdraft.members.head.views.section import axis_of_section, draw_section
from rcdraft.members.head.views.types import HeadType, head_types
from rcdraft.rebar import stud_head
from rcdraft.units import round_up

_BEYOND = 250.0
_LONGEST = 130.0  # on paper


def _notes(look: Look, kind: HeadType) -> Iterator[str]:
    """How its reinforcement is made and fixed."""
    if studs := [bars for bars in kind.own if bars.role == "stud"]:
        fy, across = look.units.show(stud_yield(kind.head.materials.code), "stress"), stud_head(studs[0].size)[0]
        across = round_up(across, look.units.pick(0.05, 1))
        yield f"Studs: ASTM A1044, fy = {fy}, with a head {look.units.show(across)} across at each end."
        yield "Fix each row on a carrier strip, upright, between the slab's bars."
    elif kind.own:
        yield "Fix the stirrups with their corner bars before the slab's top bars."


def head_views(look: Look, room: XY, name: str, heads: Sequence[Head], cage: Cage) -> list[View]:
    """`cage` is the marked cage of the slab `name`, with its top at z = 0. A plain head has only a section."""
    views, said = [], set[str]()
    for kind in head_types(heads, cage):
        window, axis = kind.window(_BEYOND + 2 * kind.head.h * kind.is_plain), axis_of_section(kind)
        length = max(high - low for low, high in window)
        scale = forced_scale(
            [*look.usual("section")[-1:], *look.style.scales.elevation[1:]], (length, min(_LONGEST, min(room) / 2))
        )
        title, places = f"{name}: {kind.name} AT {grid_place(kind.head.name)}", map(grid_place, kind.places[1:])
        also = [f"Also at {', '.join(places)}, mirrored to suit."] * (len(kind.places) > 1)
        if not kind.is_plain:
            draw_plan(sketch := Sketch(look, scale), kind, window)
            notes = [note for note in _notes(look, kind) if note not in said]
            said.update(notes)
            views.append(replace(sketch.finish(title, [name], [*also, *notes]), family=title))
        draw_section(sketch := Sketch(look, scale), kind, cage, window[axis])
        notes = [*also * kind.is_plain, "For the slab's bars, see the plans."]
        views.append(replace(sketch.finish(f"{title}, SECTION ALONG {'XY'[axis]}", [name], notes), family=title))
    return views
