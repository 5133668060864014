"""What a fixer reads off a building's sheets agrees with the cage."""

import re
from functools import cache
from pathlib import Path

import pytest
from buildings import BEAM, COLUMN, SLAB, building
from inspection import collisions, texts_of, views

import rcdraft
from rcdraft.cage.layers import axis_of, extent_of
from rcdraft.cage.model import BarSet, Cage
from rcdraft.drafting.captions import grid_place
from rcdraft.drafting.look import Look
from rcdraft.members.beam.views.beam import _looking_along
from rcdraft.units import INCH, Units

PROJECT = building(
    x=("5 m", "5 m", "5 m"),
    y=("5 m",),
    levels=("First", "Roof"),
    slab=[SLAB | {"over": "A1:B4"}],
    beam=[BEAM | {"on": "A1:B4"}],
    column=[COLUMN | {"name": "C", "at": "A1:B4"}],
)


@cache
def frame():
    return rcdraft.build(PROJECT)


def said(result, title):
    return [text.text for view in views(result) if re.match(title, view.title) for text in texts_of(view)]


def test_a_point_of_the_grid_never_reads_like_a_member():
    assert [grid_place(place) for place in ("B1", "A1:A3", "B/2.1", "A")] == ["B/1", "A/1 to A/3", "B/2.1", "A"]
    assert not any(member.name.startswith("C.") for member in frame().members)


def test_a_columns_ties_can_be_set_out_from_their_callouts():
    column = next(member for member in frame().members if member.kind == "column" and member.level == "Roof")
    hoops = [bars for bars in column.cage.with_role("tie") if len(bars.path) > 4]
    real = sorted(
        bars.path[0][2] + dz - 3000 for bars in hoops if bars.rules[0] != "joint" for _, _, dz in bars.offsets
    )
    texts = " ".join(" ".join(said(frame(), "COLUMN .*ELEV")).split())
    mark = re.escape(f"({hoops[0].mark})")
    run = re.search(rf"(\d+)-Ø\d+ @ (\d+) c/c {mark} first (\d+) above base, last (\d+) below soffit", texts)
    count, spacing, first, under = map(int, run.groups())
    heights = [*(first + spacing * n for n in range(count - 1)), 3000 - 500 - under]
    for extra in re.findall(rf"extra at crank {mark} at ([\d, ]+) above base", texts):
        heights = sorted([*heights, *map(int, extra.split(","))])
    assert all(height % 25 == 0 for height in heights)
    assert heights == pytest.approx(real, abs=3)


def test_a_row_of_columns_is_named_by_its_ends():
    assert [grid_place(place) for place in ("A2+A3+A4", "A1+B1+C1", "A1+A2", "A1+A2+B2")] == [
        "A/2 to A/4",
        "A/1 to C/1",
        "A/1+A/2",
        "A/1+A/2+B/2",
    ]


def test_a_sections_mark_names_the_sheet_that_has_it():
    sheets = frame()._drawing.sheets
    titles = {sheet.number: [placed.view.title for placed in sheet.views] for sheet in sheets}
    marks = [text for view in views(frame()) for text in texts_of(view) if text.refers]
    assert {text.refers.split(" ")[0] for text in marks} >= {"BUILDING", "S1:"}
    for text in marks:
        letter, number = text.text.split("\n")
        assert text.refers.endswith(f" {letter}-{letter}") and text.refers in titles[number]
    beams = [number for number, own in titles.items() if any(title.startswith("BEAM B") for title in own)]
    assert any(text.startswith(f"Beams: {beams[0]}") and "Joints: S-" in text for text in said(frame(), "FRAMING"))


def test_the_notes_name_no_table_of_the_project_file():
    notes = " ".join(" ".join(said(frame(), "GENERAL NOTES")).split())
    assert "footings are not designed" in notes and "[soil]" not in notes


def test_places_across_a_beam_are_round_and_symmetrical():
    look = Look(rcdraft.load(PROJECT).style, Units("US"))
    # A #7 dowel 2 7/16 in from each face of an 18 in column.
    assert [look.set_out(at * INCH, 18 * INCH) / INCH for at in (2.4375, 15.5625)] == pytest.approx([2.5, 15.5])
    listed = re.findall(r"down, at ([\d, ]+)", " ".join(f"{text};" for text in said(frame(), "JOINT")))
    assert listed and all(int(place) % 5 == 0 for places in listed for place in places.split(","))


def test_a_slab_plan_gives_the_lap_of_its_bottom_bars():
    slab = next(member for member in frame().members if member.kind == "slab")
    ends = {extent_of(bars) for bars in slab.cage.with_role("bottom") if not axis_of(bars)}
    (_, end), (start, _) = sorted(ends)  # 15 m, from 12 m stock
    assert f"Lap {end - start:.0f}" in said(frame(), "SLAB PLAN")


def test_a_continuous_footing_has_one_bar_of_each_set_and_its_laps_located():
    result = rcdraft.build(Path(__file__).parents[3] / "samples" / "hall.toml")
    cage = next(member.cage for member in result.members if member.name == "CF1")
    start, length = cage.solids[0].extent(0)[0], Units("US").length
    for role, title in (("bottom", "PLAN"), ("top", "TOP BARS")):
        (view,) = (one for one in views(result) if one.title == f"FOOTING CF1: {title}")
        assert [getattr(one, "layer", "") for one in view.entities].count("footing_bars") == len(cage.with_role(role))
        (_, end), (begins, _) = sorted(extent_of(bars) for bars in cage.with_role(role) if not axis_of(bars))
        assert {length(begins - start), f"Lap {length(end - begins)}"} <= {text.text for text in texts_of(view)}
    assert not any("Centres of bars" in text for text in said(result, "B1: SECTION"))  # they only lie aside to lap
    assert collisions(result) == []


def test_slab_plans_count_every_bar():
    slab = next(member for member in frame().members if member.kind == "slab")
    texts = [" ".join(text.split()) for text in said(frame(), "SLAB PLAN")]
    called = sum(int(found[1]) for text in texts if (found := re.fullmatch(r"(\d+)-.*\(S1-\d+\)", text)))
    assert called == sum(bars.count for bars in slab.cage.bars if bars.role != "supporting")
    for mark in {bars.mark for bars in slab.cage.with_role("supporting")}:
        assert f"({mark}): " in " ".join(texts)


def test_a_section_that_looks_along_x_has_the_higher_y_on_its_left():
    size = frame().schedule[0].size
    (bars,) = _looking_along(Cage((), (BarSet("top", size, ((0, 20, 5), (9, 20, 5)), offsets=((0, 7, 0),)),))).bars
    assert bars.copies()[0, 0].tolist() == [0, -27, 5]


def test_typical_details_are_of_what_the_job_has():
    titles = {view.title for view in views(frame())}
    assert {"TYPICAL LAP IN A BEAM", "TYPICAL SLAB EDGE ON A BEAM"} <= titles
    assert not titles & {"TYPICAL SLAB EDGE ON A WALL", "TYPICAL HANGERS"}
    assert any(text.startswith("B1") for text in said(frame(), "BUILDING SECTION"))
    assert collisions(frame()) == []


def test_a_style_may_leave_beams_to_their_schedules(tmp_path):
    style = tmp_path / "office.toml"
    style.write_text("[sheets]\nbeam_elevations = false\n")
    result = rcdraft.build(rcdraft.load(PROJECT, str(style)))
    assert sum(bool(re.match("BEAM .*ELEVATION", view.title)) for view in views(result)) == 1
    table = said(result, "PLACING OF BEAM BARS")
    marks = {bars.mark for member in result.members if member.kind == "beam" for bars in member.cage.bars}
    assert marks <= set(re.findall(r"B1\w*-\d+", " ".join(table)))
    assert "50 past far face of 1" in table  # the first stirrup
