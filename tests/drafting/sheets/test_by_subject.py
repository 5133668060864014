"""The order, scales and notes of a building's set."""

import re
from dataclasses import replace
from functools import cache
from itertools import combinations, groupby

from buildings import BEAM, COLUMN, SLAB, building, wall
from inspection import collisions, texts_of, views, words

import rcdraft
from rcdraft.checks import Notice
from rcdraft.drafting.drawing import Circle, Dimension, View
from rcdraft.drafting.sheets.by_subject import packed_by_subject
from rcdraft.drafting.sheets.notes import said_once

ROOM = 800.0, 500.0


def box(title, width, height):
    return View(title, 50, (), (0, 0, width, height))


def titles(pages):
    return [[slot.view.title for slot in page] for page in pages]


@cache
def frame():
    return rcdraft.build(
        building(
            x=("5 m", "5 m"),
            y=("6 m",),
            levels=("First", "Roof"),
            soil={"bearing": "200 kPa", "depth": "1.5 m"},
            slab=[SLAB | {"over": "A1:B3"}],
            beam=[BEAM | {"on": "A1:B3", "dead": "7 kN/m"}],
            column=[COLUMN | {"at": "A1:B3"}],
        )
    )


def said(result, title):
    return [text.text for view in views(result) if view.title.startswith(title) for text in texts_of(view)]


def test_a_small_subject_shares_a_sheet_and_a_long_one_starts_its_own():
    beams = [[box(f"B{n}", 700, 200)] for n in range(3)]
    pages = packed_by_subject([[[box("notes", 700, 150)]], [[box("plan", 700, 150)]], beams], ROOM)
    assert titles(pages) == [["notes", "plan"], ["B0", "B1"], ["B2"]]


def test_a_view_stays_with_its_sections_and_nothing_overlaps():
    beams = [[box(f"{n}", 380 + 30 * n, 190), *(box(f"{n}", 80 + k, 60 + k) for k in range(3))] for n in range(7)]
    pages = packed_by_subject([beams], ROOM)
    assert len(pages) <= 4  # any two fit, one above the other
    assert all(page.count(title) == 4 for page in titles(pages) for title in page)
    for page in pages:
        assert all(slot.right <= ROOM[0] and slot.bottom <= ROOM[1] for slot in page)
        pairs = combinations((slot.bounds for slot in page), 2)
        assert not any(a[0] < b[2] and b[0] < a[2] and a[1] < b[3] and b[1] < a[3] for a, b in pairs)


def test_the_set_and_its_bar_schedule_follow_the_order_of_building():
    drawn = [view.title for view in views(frame())]
    starts = "SHEET LIST", "DESIGN LOADS", "FOUNDATION", "COLUMN", "FRAMING", "BEAM", "JOINT", "BAR BENDING"
    places = [next(i for i, title in enumerate(drawn) if title.startswith(start)) for start in starts]
    assert places == sorted(places)
    kinds = [text.split()[0] for text in said(frame(), "BAR BENDING") if text.endswith(" thus")]
    assert [kind for kind, _ in groupby(kinds)] == ["FOOTING", "COLUMN", "SLAB", "BEAM"]
    assert collisions(frame()) == []


def test_a_building_is_drawn_at_an_offices_scales_and_larger_where_there_is_room():
    def scales(pattern):
        return {view.scale for view in views(frame()) if re.match(pattern, view.title)}

    assert scales("FRAMING") <= {50, 100} and scales("BEAM .*ELEVATION") <= {25, 50}
    assert scales("JOINT") == {10}


def test_views_stand_in_rows_in_their_order_where_that_costs_no_sheet():
    sizes = (300, 200), (200, 120), (250, 150), (300, 100), (200, 60)
    (page,) = packed_by_subject([[[box(f"{n}", *size)] for n, size in enumerate(sizes)]], ROOM)
    assert [(slot.left, slot.top) for slot in page] == [(0, 0), (307, 0), (514, 0), (0, 207), (307, 207)]


def test_a_floor_that_needs_two_sheets_does_not_start_on_the_columns():
    floor = [[replace(box("framing", 300, 200), kind="framing plan")], [box("bottom", 700, 450)]]
    pages = packed_by_subject([[[box("columns", 400, 200)]], floor], ROOM)
    assert titles(pages) == [["columns"], ["framing"], ["bottom"]]


def test_a_failure_stamps_every_sheet_and_its_remedy_stays_off_them():
    result = rcdraft.build(
        building(
            x=("7 m",),
            y=("6 m",),
            slab=[SLAB],
            beam=[BEAM | {"on": "A1:B2", "width": "250 mm", "depth": "250 mm"}],
            column=[COLUMN | {"at": "A1:B2"}],
        )
    )
    remedies = {check.remedy for check in result.checks if not check.ok and check.remedy}
    assert remedies and all(sheet.stamp for sheet in result._drawing.sheets)
    assert not any(remedy in " ".join(words(result).split()) for remedy in remedies)


def test_the_design_loads_have_those_of_beams_and_walls():
    assert {"Along beam B1", "7 kN/m", "First, Roof", "3.6 kN/m²"} <= set(said(frame(), "DESIGN LOADS"))
    walls = wall("A1:B2") | {"thickness": "200 mm", "unit_weight": "20 kN/m3"}
    # 20 x 0.2 x 3
    assert "12 kN/m" in said(rcdraft.build(building(wall=[walls], slab=[SLAB])), "DESIGN LOADS")


def test_slab_plans_have_spacings_a_level_and_both_ends_of_each_section():
    plan = next(view for view in views(frame()) if view.title.startswith("SLAB PLAN"))
    texts = texts_of(plan)
    assert any("@" in text.text for text in texts if text.mark)
    assert any(text.text.startswith("Top of slab: First +3.000") for text in texts)
    letters = sorted(text.text[0] for text in texts if re.fullmatch(r"[A-Z](\nS-\d+)?", text.text))
    assert letters == ["A", "B", "C", "C", "D", "D"]


def test_a_note_that_members_share_is_said_once():
    notes = ["B1 is an edge beam.", "S1: it is thin.", "B2 is an edge beam.", "S2: it is thin.", "B3 is deep.", "Go."]
    assert said_once(notes) == ["Each of B1 and B2 is an edge beam.", "S1 and S2: it is thin.", "B3 is deep.", "Go."]


def test_advice_on_the_project_file_stays_off_the_sheets():
    assert Notice("id", "It is approximate.").advising("Write more.").note == "It is approximate."
    result = rcdraft.build(
        building(x=("2 m", "5 m"), y=("5 m",), wall=[wall("A1:B3")], slab=[SLAB | {"over": "A1:B3"}])
    )
    assert any("Write analysis" in notice.message for notice in result.warnings)
    assert "approximate" in words(result) and "Write" not in words(result)


def test_a_footings_dowels_are_set_out_across_the_whole_of_their_column():
    plan = next(view for view in views(frame()) if view.title.endswith(": DOWELS"))
    footing = next(member for member in frame().members if member.name in plan.members)
    column = next(member for member in frame().members if member.kind == "column" and member.at == footing.at)
    chain = [e.ends[1][0] - e.ends[0][0] for e in plan.entities if isinstance(e, Dimension) and not e.upright]
    low, high = column.cage.solids[0].extent(0)
    assert round(sum(chain) * plan.scale) == round(high - low)
    dots = [e for e in plan.entities if isinstance(e, Circle)]
    assert len(dots) == sum(bars.count for bars in footing.cage.with_role("dowel"))


def test_the_parts_of_a_section_stay_in_order():
    # The second would fit beside the plan, and the first only under it.
    own = [box("PLAN", 500, 330), box("A-A, PART 1 OF 2", 450, 70), box("A-A, PART 2 OF 2", 250, 70)]
    (page,) = packed_by_subject([[own]], ROOM)
    first, second = page[1:]
    assert (first.top, first.left) < (second.top, second.left)


def test_a_long_footings_views_are_one_block():
    own = [box("PLAN", 380, 80), box("ALONG", 400, 60), box("ACROSS", 150, 70), box("DOWELS", 70, 70)]
    (page,) = packed_by_subject([[own, [box("NEXT", 100, 100)]]], ROOM)
    plan, along, *small, other = page
    assert plan.left == along.left and along.top > plan.bottom
    assert other.left > max(slot.right for slot in (along, *small)) or other.top > max(s.bottom for s in page[:4])
