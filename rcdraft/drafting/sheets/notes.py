"""Numbered notes: the general ones, the warnings, and the checks that fail."""

from __future__ import annotations

import math
import re
from collections.abc import Iterable, Iterator, Sequence

from rcdraft.aci318 import placing
from rcdraft.checks import Check, Notice
from rcdraft.drafting.captions import grid_place
from rcdraft.drafting.drawing import View
from rcdraft.drafting.look import Look
from rcdraft.drafting.sketch import Sketch
from rcdraft.drafting.text.lettering import LINE_PITCH, width_of, wrapped
from rcdraft.loads.combinations import STRENGTH, among, listed
from rcdraft.project.reader import Project
from rcdraft.report import Member

_WIDTH = 58  # in letters
_MOST_FAILURES = 8  # listed for one member
_ABOUT_ONE = re.compile(r"(\S+?)(:| is| has| needs| relies| meets)( .*)")
_PANELS = re.compile(r"\b[A-Z]+\d+:[A-Z]+\d+\b")
ON_SITE = (
    "Construction joints (26.5.6): in columns, at the top of the footing or floor and at the soffit of the deepest"
    " beam or slab; in floors, upright and in the middle third of a span. Clean and roughen them. Cast beams with"
    " their slab.",
    "Formwork and props are the contractor's (26.11). Keep spans and cantilevers propped until their concrete, and that"
    " of the spans that hold them down, has reached f'c. No camber is asked for.",
    "By others, unless drawn here: the site's datum and bearing, falls, finishes, stairs, parapets, lintels, masonry"
    " and its ties. Form no opening, and cast in no starter bars for them, without a detail from the engineer.",
)


def not_designed(project: Project) -> str:
    file = project.file
    absent = [name for name, table in (("wind", file.wind), ("earthquake", file.seismic)) if not table]
    classes = (getattr(table, "seismic", None) for tables in file.member_tables.values() for table in tables)
    left = [" and ".join(absent)] * bool(absent) + ["seismic detailing"] * (not file.seismic and not any(classes))
    left += ["floors as diaphragms", "cladding and other parts"] * (len(absent) < 2)
    opening = f"Gravity loads only{'' if file.grid else ', on a braced structure'}. " * (len(absent) == 2)
    return (
        f"{opening}Not designed or checked: {', '.join(left)}, fire, masonry and the bearing on it, and any"
        " support that has no details of its own here."
    )


def note_views(
    look: Look, title: str, notes: Sequence[str], tallest: float, scale: float, members: Sequence[str] = ()
) -> list[View]:
    letter, views = look.letter, list[View]()
    indent, sketch, y = width_of(f"{len(notes)}.", letter) + letter, None, 0.0
    for number, note in enumerate(notes, 1):
        lines = wrapped(note, letter, _WIDTH * letter - indent)
        if sketch is None or y - len(lines) * LINE_PITCH * letter < 5 * letter - tallest:
            if sketch:
                views.append(sketch.finish(title, members, to_scale=False))
            sketch, y = Sketch(look, scale), 0.0
            heading = f"{title} (CONTINUED)" if views else title
            sketch.text(heading, (0, 1.5 * letter), height=look.style.text.title_height, layer="symbols")
            sketch.line("symbols", (0, 0.8 * letter), (_WIDTH * letter, 0.8 * letter))
        sketch.text(f"{number}.", (0, y), (0, 1))
        sketch.text("\n".join(lines), (indent, y), (0, 1))
        y -= (len(lines) * LINE_PITCH + 0.35) * letter
    return [*views, sketch.finish(title, members, to_scale=False)] if sketch else []


def said_once(notes: Iterable[str]) -> list[str]:
    """Notes that differ only in the name with which they open become one."""
    names: dict[tuple[str, str], list[str]] = {}
    for note in dict.fromkeys(notes):
        found = _ABOUT_ONE.fullmatch(note)
        names.setdefault((found[2], found[3]) if found else ("", note), []).append(found[1] if found else "")
    return [
        "Each of " * (len(own) > 1 and verb != ":")
        + " and ".join(filter(None, (", ".join(own[:-1]), own[-1])))
        + verb
        + rest
        for (verb, rest), own in names.items()
    ]


def _exposure_notes(project: Project) -> Iterator[str]:
    """Footings are always cast against the ground, and say so themselves."""
    code, show = project.materials().code, project.units.show
    tables = [table for name, own in project.file.member_tables.items() for table in own if name != "footing"]
    small, large = (show(placing.weather_cover(code, diameter)) for diameter in (0.0, math.inf))
    over = "#5" if code.us else "16 mm"
    for exposure, words, cover in (
        ("weather", "Exposed to weather or ground", f"{small}, and {large} over bars larger than {over}"),
        ("earth", "Cast against the ground", show(placing.ground_cover(code))),
    ):
        if exposed := [table.name for table in tables if project.materials(table).exposure == exposure]:
            which = "all members" if len(exposed) == len(tables) > 1 else ", ".join(exposed)
            yield f"{words}: {which}. Their cover is as detailed, and at least {cover} (20.5.1.3.1)."


def _on_the_grid(panel: re.Match[str]) -> str:
    return f"grid {grid_place(panel[0])}"


def general_notes(project: Project, own_notes: Sequence[str], notices: Sequence[Notice]) -> list[str]:
    """`own_notes` come from the kinds of member that are drawn."""
    m, units = project.materials(), project.units
    stirrups = f", and {units.show(m.fyt, 'stress')} for stirrups and ties" if m.fyt != m.fy else ""
    block = project.style.title_block
    acting = ("wind", project.file.wind), ("earthquake", project.file.seismic)
    lateral = " and ".join(name for name, table in acting if table and project.file.grid)
    return [
        f"Designed to {m.code.edition}, for the combinations {listed(among(STRENGTH, project.load_kinds))}"
        + (f", and those with {lateral} in the design loads." if lateral else "."),
        f"Unless noted, f'c = {units.show(m.fc, 'stress')}: normal-weight concrete with aggregate up to"
        f" {units.show(m.aggregate)}. Bars are uncoated and deformed, fy = {units.show(m.fy, 'stress')}{stirrups}.",
        ("Dimensions are in millimetres. " if units.system == "SI" else "") + "Do not scale from the drawing.",
        "Hooks and bends are standard (25.3). Laps are class B: lap only where shown, as dimensioned there. Bars"
        f" are cut from {units.length(project.stock_length)} stock: shorter stock needs new laps from the engineer.",
        "Legs of bars are measured out to out. Cut lengths are along the centre line,"
        " and so are less than the sum of the legs.",
        *_exposure_notes(project),
        *own_notes,
        *(ON_SITE if project.file.grid else ()),
        *project.style.notes.general,
        # An office's own title block has no place for the statement.
        *([block.statement] if block.drawing and block.statement else []),
        not_designed(project),
        *said_once(_PANELS.sub(_on_the_grid, notice.note) for notice in notices),
    ]


def _failures(members: Sequence[Member]) -> Iterator[tuple[str, Check | None, str]]:
    """Each line of the list, after its member's name and its check."""
    listed = set()
    for member in members:
        # Members of one name have the same bars, and the first that fails speaks for all.
        if member.ok or member.name in listed:
            continue
        listed.add(member.name)
        failed = sorted((check for check in member.checks if not check.ok), key=lambda check: -check.ratio)
        who = member.name + (f" at grid {grid_place(member.at)}" if member.at else "")
        for check in failed[:_MOST_FAILURES]:
            yield (
                member.name,
                check,
                f"{who}, {_PANELS.sub(_on_the_grid, check.where)}, {check.citation}: {check.finding}",
            )
        if len(failed) > _MOST_FAILURES:
            yield (
                member.name,
                None,
                f"{who} fails {len(failed) - _MOST_FAILURES} more checks, which the calculations list.",
            )


def failures(members: Sequence[Member]) -> list[str]:
    return [line for _, _, line in _failures(members)]


def numbered_failures(members: Sequence[Member]) -> dict[str, list[tuple[int, Check]]]:
    found: dict[str, list[tuple[int, Check]]] = {}
    for number, (name, check, _) in enumerate(_failures(members), 1):
        if check:
            found.setdefault(name, []).append((number, check))
    return found
