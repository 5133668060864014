"""index.html: the sheets, the members with their calculations, the cage, the schedule and the printed report."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Sequence

from rcdraft.checks import Notice
from rcdraft.drafting.drawing import Drawing
from rcdraft.drafting.text.direction import Directions
from rcdraft.export.review import charts
from rcdraft.export.review.bar_ends import Laps, Reason, reasons
from rcdraft.export.review.basis import Balance, design_basis, load_path
from rcdraft.export.review.chapters import chapters_of
from rcdraft.export.review.figures import Figures
from rcdraft.export.review.places import Places
from rcdraft.export.review.records import Entry, entries_of, step_row, worst_first
from rcdraft.export.review.rendering import render
from rcdraft.export.review.scene import scene_of
from rcdraft.overview import Overview, Topic
from rcdraft.project.reader import Project
from rcdraft.report import Member
from rcdraft.schedule.cutting import Cutting
from rcdraft.schedule.marks import Row
from rcdraft.units import Units

_FIRST_CHAPTER = 4  # after the basis, the loads and the summary


def _reason(reason: Reason) -> dict[str, object]:
    checks = [{"clause": check.clause, "message": check.message, "ok": check.ok} for check in reason.checks]
    return {"heading": reason.heading, "text": reason.text, "checks": checks}


def _marks(units: Units, rows: Sequence[Row], members: Sequence[Member], places: Places) -> list[dict[str, object]]:
    """A mark is explained in the member of its name that is nearest to failing."""
    laps, owners = Laps(members), dict[str, Member]()
    for member in sorted(members, key=worst_first):
        for bars in member.cage.bars:
            owners.setdefault(bars.mark, member)
    return [
        {
            "mark": row.mark,
            "member": row.member,
            "owner": owners[row.mark].id,
            "role": ", ".join(dict.fromkeys(bars.role for bars in owners[row.mark].cage.bars if bars.mark == row.mark)),
            "size": str(row.size),
            "shape": row.shape.name,
            "points": [[round(x), round(-y)] for x, y in row.shape.points],
            "top": [[round(x), round(-y)] for (x, _), y in zip(row.shape.points, row.shape.asides, strict=False)],
            "ring": row.shape.is_ring,
            "legs": " + ".join(map(units.length, row.shape.scheduled_legs)),
            "length": units.length(row.cut_length),
            "count": row.count,
            "members": row.members,
            "mass": f"{units.number(row.mass, 'mass'):.1f}",
            "reasons": list(map(_reason, reasons(units, owners[row.mark], row.mark, laps))),
            "views": [{"title": view.placed.view.title, "place": view.whole} for view in places.of_mark(row.mark)],
        }
        for row in rows
    ]


def _topic(units: Units, topic: Topic) -> dict[str, object]:
    steps, drawn = [step_row(units, step) for step in topic.steps], [charts.alone(units, one) for one in topic.diagrams]
    return {"title": topic.title, "steps": steps, "tables": topic.tables, "charts": drawn}


def _by_name(entries: Sequence[Entry]) -> list[list[Entry]]:
    """Failures first, and then by how much of their strength they use."""
    groups: dict[str, list[Entry]] = defaultdict(list)
    for entry in entries:
        groups[entry.record.name].append(entry)
    return sorted(groups.values(), key=lambda group: worst_first(group[0].members[0]))


def review_page(
    project: Project,
    members: Sequence[Member],
    warnings: Sequence[Notice],
    rows: Sequence[Row],
    cutting: Sequence[Cutting],
    drawing: Drawing,
    svgs: Sequence[str],
    directions: Directions,
    balance: Balance,
    overview: Overview,
) -> bytes:
    """`svgs` has the text of each of the drawing's sheets."""
    places = Places(drawing.sheets)
    entries, marks = entries_of(project, places, members), _marks(project.units, rows, members, places)
    index = {
        "sheets": [{"number": sheet.number, "title": sheet.title, "size": sheet.size} for sheet in drawing.sheets],
        "members": [
            {"id": member.id, "name": member.name, "record": entry.number, "place": entry.record.place}
            for entry in entries
            for member in entry.members
        ],
        "marks": [mark | {"label": directions.of(str(mark["mark"]))} for mark in marks],
        "unit": " mm" if project.units.system == "SI" else "",
    }
    figures = Figures(directions.throughout(drawing))
    return render(
        "review.html",
        project=project,
        units=project.units,
        failing=sum(not member.ok for member in members),
        total=len(members),
        warnings=warnings,
        basis=design_basis(project, members, overview),
        overview=overview,
        topics=[_topic(project.units, topic) for topic in overview.topics],
        balance=balance,
        loads=load_path(project.units, members, balance),
        key_plan=figures.key_plan(members),
        chapters=list(chapters_of(project.units, entries, figures, _FIRST_CHAPTER + bool(overview.topics))),
        groups=_by_name(entries),
        entries=entries,
        sheets=drawing.sheets,
        svgs=svgs,
        marks=marks,
        steel=sum(row.mass for row in rows),
        concrete=sum(member.cage.concrete_volume for member in members),
        cutting=cutting,
        counted=Counter,
        in_order=directions.of,
        lengths={row.mark: row.cut_length for row in rows},
        index=index,
        scene=scene_of(members),
    )
