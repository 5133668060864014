import json
from collections import Counter

import pytest
from buildings import BEAM, COLUMN, SLAB, building, placed, results, wall
from inspection import FOOT, INCH, KIP, collisions, example, failures, words

import rcdraft
from rcdraft.cage.contact import clashes
from rcdraft.cage.model import HANGERS

KIP_IN = KIP * INCH


FIGURES = [
    ("hall-on-walls", "beam", "5", None, "wu", 3.355 * KIP / FOOT, 0.005),
    ("hall-on-walls", "beam", "5", None, "bf", 114 * INCH, 0.005),
    ("hall-on-walls", "beam", "5", "span 1", "Mu", 19034 * KIP_IN, 0.005),
    ("hall", "beam", "5", "span 1", "Mu", 17800 * KIP_IN, 0.02),
    ("hall", "column", "A5", None, "Pu", 111 * KIP, 0.04),
    ("house", "beam", "A", "span 1", "Mu", 343.7 * KIP_IN, 0.02),
    ("house", "beam", "A", "support 2", "Mu", 420.0 * KIP_IN, 0.02),
]


@pytest.mark.parametrize(("name", "kind", "at", "section", "key", "expected", "within"), FIGURES)
def test_figure(name, kind, at, section, key, expected, within):
    found = placed(example(name), kind, at)
    assert (found.sections[section] if section else found.values)[key] == pytest.approx(expected, rel=within)


def frame_bars(result):
    return [bars for m in result.members if m.kind in ("beam", "column") for bars in m.cage.bars]


@pytest.mark.parametrize(
    "name", ["hall", "hall-on-walls", "hall-girder-on-walls", "hall-girder-on-columns", "house", "commercial"]
)
def test_it_passes_is_in_equilibrium_and_no_bar_of_its_frame_meets_another(name):
    result = example(name)
    totals = json.loads(result.to_json())["totals"]
    assert failures(result) == []
    assert totals["reactions"] == pytest.approx(totals["applied_load"], rel=1e-6)
    assert [(c.one.mark, c.other.mark) for c in clashes(frame_bars(result), 1.0)] == []
    assert collisions(result) == []


def test_the_hall_has_few_types_of_each_member_and_its_set_starts_with_the_sheet_list():
    result = example("hall")
    # Pads would all but touch, so each row of columns has one footing. The rest of the walls share a strip.
    assert Counter(member.kind for member in result.members) == {"slab": 1, "beam": 8, "column": 16, "footing": 3}
    # The first beam from each end takes an eighth more than the rest.
    assert max(Counter(kind for kind, _ in {(m.kind, m.name) for m in result.members}).values()) <= 2
    for text in ("SHEET LIST", "GENERAL NOTES", "LAPS AND HOOKS", *(sheet.number for sheet in result.sheets)):
        assert text in result.sheets[0].svg
    for text in (
        "FOUNDATION PLAN",
        "FRAMING PLAN",
        "COLUMN SCHEDULE",
        " thus: on grid 2, ",
        "not designed here",
        "L/8 = 7'-6\"",
    ):
        assert text in words(result)


def test_beams_keep_their_own_actions():
    inner, outer = (placed(example("hall"), "beam", at) for at in ("5", "2"))
    # By the three-moment equation, with 10.75 ft at the end and then spans of 10 ft, the first two support moments are
    # 11.78 and 7.41 wu. So the outer beam takes 0.375 + 11.78 / 10.75 + (11.78 - 7.41) / 10 ft more of 0.214 ksf.
    assert (outer.values["wu"] - inner.values["wu"]) / (KIP / FOOT) == pytest.approx(1.908 * 0.214, rel=0.01)


def test_no_joint_of_the_hall_is_counted_twice():
    result, ft3 = example("hall"), FOOT**3
    *rows, strip = (member.values for member in result.members if member.kind == "footing")
    columns = sum(8 * 1.5**2 * (25 * FOOT - row["h"]) / FOOT for row in rows)
    # A strip's centre line goes round the hall, and counts each corner once.
    footings = strip["B"] * strip["h"] * (2 * (91.5 + 61.5) * FOOT - sum(row["Bx"] for row in rows))
    footings += sum(row["Bx"] * row["By"] * row["h"] for row in rows)
    frame = 93 * 63 * 0.5 + 8 * 1.5 * 4.5 * 60 + columns - 16 * 1.5**2 * 0.5
    expected = frame * ft3 + footings
    assert json.loads(result.to_json())["totals"]["concrete"] == pytest.approx(expected, rel=1e-4)


def test_a_girder_takes_its_beams_as_point_loads_and_hangs_them():
    result = example("hall-girder-on-walls")
    girder, beam = placed(result, "beam", "B"), placed(result, "beam", "5")
    assert sum(bars.rules[0] == HANGERS for bars in girder.cage.bars) >= 6
    hung = max(check.demand for check in girder.checks if check.id == "hangers" and check.where == "span 2")
    # The middle reaction of two equal spans is 1.25 w l.
    assert hung == pytest.approx(
        1.25 * beam.values["wu"] * 30.75 * FOOT * beam.values["h"] / girder.values["h"], rel=0.001
    )
    assert max(b.line[:, 2].max() for b in beam.cage.with_role("top")) < max(
        b.line[:, 2].max() for b in girder.cage.with_role("top")
    )


def test_the_commercial_buildings_beams_take_the_worse_of_the_share_and_the_tributary_load():
    result = example("commercial")
    # Its share, 1.9 kip/ft, would give about 70 kip.ft; a plate model gives the equivalent of 4.8 kip/ft.
    middle = placed(result, "beam", "2", "First").sections
    clear = 20 * FOOT - placed(result, "column", "B2", "First").values["by"]
    static = middle["span 2"]["Mu"] + middle["support 2"]["Mu"]
    assert static >= 0.85 * 4.8 * KIP / FOOT * clear**2 / 8


def test_columns_never_grow_upwards_and_identical_floors_share_their_slab():
    result = example("commercial")
    for at in {member.at for member in result.members if member.kind == "column"}:
        sides = [placed(result, "column", at, level).values["bx"] for level in ("First", "Second", "Roof")]
        assert sides == sorted(sides, reverse=True)
    assert {member.name for member in result.members if member.kind == "slab"} == {"S1"}


def test_each_undersized_beam_and_column_is_named_with_a_size_that_would_do():
    result = example("commercial-as-given")
    failed = [member for member in result.members if not member.ok and member.kind in ("beam", "column")]
    assert {member.kind for member in failed} == {"beam", "column"}
    assert all("would do" in member.governing.message for member in failed)
    assert any("NOT FOR CONSTRUCTION" in sheet.svg for sheet in result.sheets)


def test_a_walls_load_is_its_weight_and_half_the_slab_with_the_margin():
    found = results(building(wall=[wall(["1", "2"])], slab=[SLAB]))
    width = 1.5 + 0.1
    for line in found["walls"]:
        assert (line["dead"], line["live"]) == pytest.approx((19 * 0.2 * 3 + (3.6 + 2) * width, 3 * width))
    assert [line["on"] for line in found["walls"]] == ["A1:B1", "A2:B2"]


def test_a_wall_on_a_beam_loads_it_and_the_columns_under_it():
    tables = {"beam": [BEAM | {"on": "1", "levels": ["First"]}], "column": [COLUMN | {"at": "1", "levels": ["First"]}]}
    result = rcdraft.build(building(levels=("First", "Roof"), wall=[wall("1", levels=["Roof"])], **tables))
    assert placed(result, "beam", "1").values["wu"] == pytest.approx(1.4 * (19 * 0.2 * 3 + 24 * 0.3 * 0.5))
    # Half of the 6 m beam, and the column's own 3 m.
    assert placed(result, "column", "A1").values["Pu"] == pytest.approx(1.4 * (15 * 3 + 24 * 0.16 * 3) * 1e3)
    assert failures(result) == []


def test_a_column_takes_the_moment_of_its_sub_frame():
    result = rcdraft.build(
        building(beam=[BEAM | {"on": "1", "dead": "20 kN/m", "self_weight": False}], column=[COLUMN | {"at": "1"}])
    )
    # A portal with fixed feet: M = w l² / 12 · Kc / (Kc + Kb / 2), with K = I / length.
    Kc, Kb = 400**4 / 12 / 3000, 300 * 500**3 / 12 / 6000
    expected = 1.4 * 20 * 6000**2 / 12 * Kc / (Kc + Kb / 2)
    assert placed(result, "beam", "1").sections["support 1"]["Mu_centre"] == pytest.approx(expected)
    assert placed(result, "column", "A1").values["Mu"] == pytest.approx(expected, rel=0.01)


def test_two_footings_that_would_overlap_become_one():
    project = building(
        y=("2 m",), beam=[BEAM | {"on": "1", "dead": "300 kN/m", "depth": "900 mm"}], column=[COLUMN | {"at": "1"}]
    )
    result = rcdraft.build(project | {"soil": {"bearing": "90 kPa", "depth": "1.2 m"}})
    footing = placed(result, "footing", "A1+B1")
    assert (footing.values["type"], footing.ok) == ("combined", True)


def test_members_that_stand_alone_may_share_a_file_with_a_building():
    alone = {"name": "L1", "spans": ["2 m"], "supports": {"kind": "wall", "width": "250 mm"}, "dead": "9 kN/m"}
    result = rcdraft.build(building(wall=[wall(["1", "2"])], slab=[SLAB], beam=[alone]))
    slab, lintel = result.members
    assert (slab.at, lintel.at, failures(result)) == ("A1:B2", None, [])
    assert lintel.cage.extent(1)[0] > slab.cage.extent(1)[1]


def test_a_long_run_reports_its_progress():
    heard = []
    rcdraft.build(building(beam=[BEAM | {"on": "1"}], column=[COLUMN | {"at": "1"}]), lambda *step: heard.append(step))
    assert ("Detailing beams", 0, 1) in heard


def test_skin_bars_stop_at_the_faces_of_round_columns():
    beam = BEAM | {"on": ["A", "B", "2"], "width": "500 mm", "depth": "1050 mm"}
    column = {"name": "C1", "at": "2", "diameter": "600 mm"}
    result = rcdraft.build(building(slab=[SLAB], wall=[wall("1")], beam=[beam], column=[column]))
    skin = placed(result, "beam", "2").cage.with_role("skin")
    ends = [(b.line[0, 1], b.line[-1, 1]) for b in skin]
    # Those in the upper half serve only the hogging, and have one end at a face.
    assert pytest.approx((300, 5700)) in ends
    assert all(start == pytest.approx(300) or end == pytest.approx(5700) for start, end in ends)


def test_free_beams_find_room_among_the_hooks_of_round_columns():
    frame = {"beam": [{"name": "B1", "on": "A1:C3"}], "column": [{"name": "C1", "at": "A1:C3", "diameter": "400 mm"}]}
    slab = {"name": "S1", "over": ["A1:C2", "A2:B3"], "dead": "1.5 kPa", "live": "2 kPa"}
    result = rcdraft.build(building(x=("4 m", "2.4 m"), y=("4 m", "3 m"), slab=[slab], **frame))
    assert result.ok and max(m.values["b"] for m in result.members if m.kind == "beam") <= 400


def test_a_shallow_balcony_between_two_beams_is_a_cantilever():
    frame = {"beam": [BEAM | {"on": ["A", "B", "1", "2"]}], "column": [COLUMN | {"at": "A1:B2"}]}
    result = rcdraft.build(building(x=("4 m", "1.5 m"), slab=[SLAB | {"over": "A1:B3"}], **frame))
    hogging = [one["Mu"] for name, one in result.members[0].sections.items() if name.startswith("A2:B3 x")]
    assert result.ok and max(hogging) >= (1.2 * 5.6 + 1.6 * 3) * 1350**2 / 2 * 0.999


def test_a_tall_column_is_drawn_in_parts_at_one_of_the_styles_scales():
    frame = {"beam": [BEAM | {"on": "A1:B2"}], "column": [COLUMN | {"at": "A1:B2"}]}
    result = rcdraft.build(building(levels=[f"L{n}" for n in range(1, 11)], slab=[SLAB], **frame))
    views = [placed.view for sheet in result._drawing.sheets for placed in sheet.views]
    parts = [view for view in views if view.title.startswith("COLUMN C1") and "ELEVATION" in view.title]
    assert [view.title[-11:] for view in parts] == ["PART 1 OF 2", "PART 2 OF 2"]
    assert all(view.scale <= 50 and len(view.members) == 5 for view in parts) and collisions(result) == []


@pytest.mark.parametrize("ribs", [{}, {"ribs": {"width": "150 mm", "spacing": "600 mm", "topping": "60 mm"}}])
def test_a_long_floor_is_drawn_in_parts_that_together_show_every_set_of_its_slab(ribs):
    slab = {"name": "S1", "over": "A1:B23", "live": "2 kPa"} | ribs
    result = rcdraft.build(building(x=("22 @ 4 m",), y=("5 m",), slab=[slab], wall=[wall(["A", "B", "1:23"])]))
    views = [placed.view for sheet in result._drawing.sheets for placed in sheet.views]
    plans = [view for view in views if "PLAN" in view.title]
    assert {view.scale for view in plans} == {100} and {view.title[-11:] for view in plans} == {
        "PART 1 OF 2",
        "PART 2 OF 2",
    }
    drawn = {getattr(entity, "mark", "") for view in plans for entity in view.entities}
    assert drawn >= {bars.mark for bars in result.members[0].cage.bars if bars.role != "supporting"}
    assert result.ok and collisions(result) == []
