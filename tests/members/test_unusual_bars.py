"""Joggles, cross-ties, L-bars, beams without stirrups, and column bars that pass through a storey."""

import json
from dataclasses import replace

import pytest
from inspection import collisions, texts_of, views, words
from redrawn import joggled_beam, leaning_hooks, lintel, main_bar, short_storey, with_bars

from rcdraft.drafting.drawing import Circle, Path


def titled(result, title):
    return next(view for view in views(result) if title in view.title)


def said(view):
    return " ".join(text.text.replace("\n", " ") for text in texts_of(view))


@pytest.fixture(scope="module")
def beam():
    return joggled_beam()


def test_joggles_are_placed_and_measured_and_each_hand_is_named(beam):
    elevation = said(titled(beam, "ELEVATION"))
    assert elevation.count("Joggle 25 over 150") == 4
    assert "2-Ø16 (B1-1, B1-3)" in elevation
    assert "B1-1 from above, joggled 25; B1-3 opposite hand" in elevation
    assert "2-Ø20 (B1-2), joggled 25 sideways" in elevation
    assert collisions(beam) == []


def test_the_schedule_gives_every_leg_and_offset_of_a_joggled_bar(beam):
    schedule = said(titled(beam, "BAR BENDING"))
    assert schedule.count("A=256, B=488, C=152, D=3100, E=152, F=600, G=152, H=2600, I=152, J=488, K=256") == 2
    assert schedule.count("C, E, G, I: offset 25 in top view") == 2
    assert "left hand" in schedule
    assert "right hand" in schedule
    assert "B, D, F, H: offset 25" in schedule


def test_every_format_takes_a_joggled_bar(beam, tmp_path):
    beam.write(tmp_path, "json,xlsx,bvbs,html,dxf")
    rows = {row["mark"]: row for row in json.loads((tmp_path / "results.json").read_text())["schedule"]}
    assert rows["B1-1"]["vectors"][:3] == [[0, 0, 248], [480, 0, 0], [150, -25, 0]]
    assert {rows[mark]["hand"] for mark in ("B1-1", "B1-2", "B1-3")} == {"left", None, "right"}
    assert next(tmp_path.glob("*.abs")).read_text().count("BF3D") == 2


def test_a_cross_tie_is_one_leg_and_is_drawn_in_the_section(beam):
    assert "18-Ø10 @ 200 c/c, 3 legs (B1-7, B1-8)" in said(titled(beam, "ELEVATION"))
    section = titled(beam, "SECTION A-A")
    assert "1-Ø10 cross-tie in each set (B1-8)" in said(section)
    assert "3 legs" in said(section)
    assert [e.mark for e in section.entities if isinstance(e, Path) and e.layer == "beam_stirrups"] == ["B1-7", "B1-8"]


def test_an_l_bar_is_named_and_its_lap_is_measured(beam):
    elevation = said(titled(beam, "ELEVATION"))
    assert "1-Ø12 L-bar (B1-6)" in elevation
    assert "Lap 750" in elevation
    assert "lapped here" not in words(beam)


def test_a_beam_without_stirrups_shows_the_cover_to_its_bars():
    result = lintel()
    assert [text.text for text in texts_of(titled(result, "SECTION"))].count("40") == 2
    assert "No stirrups and no top bars" in words(result)
    assert "Space stirrups" not in words(result)
    assert collisions(result) == []


def test_spacers_that_lie_one_on_another_are_all_drawn():
    offsets = tuple((x, 0.0, z) for x in (0.0, 1000.0) for z in (0.0, 12.0))
    spacers = replace(main_bar("spacer", 12, (250, -70, 58), (250, 70, 58)), offsets=offsets, spacing=1000)
    layers = [main_bar("bottom", 12, (-110, y, z), (1610, y, z)) for y in (-69, 69) for z in (46, 82)]
    result = with_bars(lintel(), [*layers, spacers])
    elevation, section = titled(result, "ELEVATION"), titled(result, "SECTION")
    assert "4-Ø12 spacer @ 1000 c/c (B1-2), 2 high" in said(elevation)
    assert len({e.centre for e in elevation.entities if isinstance(e, Circle) and e.mark == "B1-2"}) == 4
    assert sum(isinstance(e, Path) and e.mark == "B1-2" for e in section.entities) == 2


def test_a_leaning_hook_is_named_and_pulled_out_in_its_true_shape():
    result = leaning_hooks()
    elevation = titled(result, "ELEVATION")
    assert "1-Ø12 (B1-1), hooks leaning" in said(elevation)
    lines = [e.vertices for e in elevation.entities if isinstance(e, Path) and e.mark == "B1-1" and len(e.vertices) > 2]
    heights = [(max(v[1] for v in line) - min(v[1] for v in line)) * elevation.scale for line in lines]
    assert heights == pytest.approx([42, 84])
    assert collisions(result) == []


def test_bars_that_pass_through_a_storey_are_shown_in_it_by_their_marks():
    result = short_storey()
    section = titled(result, "C2: SECTION")
    count = sum(bars.count for bars in result.members[0].cage.with_role("vertical"))
    assert [e.mark[:3] for e in section.entities if isinstance(e, Circle)] == ["C1-"] * count
    for view in (section, titled(result, "COLUMN SCHEDULE"), titled(result, "ELEVATION")):
        assert "from below (C1-1" in said(view)
    assert "from below (C1-1" in said(titled(result, "C3: SECTION"))
    assert "NO BARS" not in words(result)
    # The roof is at 10500, and the hooks' centres 100 and 140 below it.
    radius = result.members[2].cage.bars[0].size.radius
    assert f"90° hooks outwards, {100 - radius:.0f} below the top" in words(result)
    assert f"90° hooks along a face, {140 - radius:.0f} below the top" in words(result)
    assert collisions(result) == []
