"""Frames at the sizes that architects give: their bars fit, and what fails is drawn and explained."""

import random
import re
import tomllib
from functools import cache

import numpy as np
import pytest
from buildings import BEAM, COLUMN, SLAB, building, placed
from inspection import collisions, example_file, failures, words
from random_frames import KINDS, random_frame

import rcdraft
from rcdraft.cage.contact import clashes
from rcdraft.cage.model import AT_JOGGLE


def project(name):
    return tomllib.loads(example_file(f"joints/{name}").read_text("utf-8"))


@cache
def built(name):
    return rcdraft.build(project(name))


def frame_clashes(result):
    frame = [bars for member in result.members if member.kind != "slab" for bars in member.cage.bars]
    return [(clash.one.mark, clash.other.mark) for clash in clashes(frame, 1.0)]


def check_ids(member):
    return {check.id for check in member.checks}


@pytest.mark.parametrize("name", ["roof-corner", "narrow-frame", "small-house", "plinth", "hidden-beams"])
def test_an_ordinary_frame_passes_at_its_given_sizes(name):
    result = built(name)
    assert failures(result) == frame_clashes(result) == collisions(result) == []


@pytest.mark.parametrize("seed", range(12))
def test_a_random_frame_of_given_sizes_passes(seed):
    result = rcdraft.build(random_frame(random.Random(seed), KINDS[seed % len(KINDS)]))
    assert failures(result) == frame_clashes(result) == []


def test_the_school_fits_and_is_told_the_least_column_that_is_not_too_slender():
    result = built("school")
    failed = [check for member in result.members for check in member.checks if not check.ok]
    assert {check.id for check in failed} == {"magnifier"}
    assert all(member.cage.bars for member in result.members)
    assert frame_clashes(result) == []
    assert all("C at 350 mm x 450 mm would do" in check.message for check in failed)
    assert max(bars.size.diameter for m in result.members if m.kind == "column" for bars in m.cage.bars) <= 20


def test_a_beam_as_wide_as_its_column_passes_its_bars_in_stirrups_a_little_narrower():
    beam = placed(built("roof-corner"), "beam", "A")
    # A Ø20 column bar's inner edge is at 77.
    assert max(np.abs(bars.copies()[..., 1]).max() for bars in beam.cage.with_role("bottom")) <= 77 - 8
    assert "Joggle" not in words(built("roof-corner"))


def test_a_beam_wider_than_its_column_is_joggled_in_stirrups_of_full_width():
    wider = project("roof-corner")
    wider["beam"] = [table | {"width": "330 mm"} for table in wider["beam"]]
    beam = placed(result := rcdraft.build(wider), "beam", "A")
    bottom = np.concatenate([bars.copies().reshape(-1, 3) for bars in beam.cage.with_role("bottom")])
    stirrups = [bars for bars in beam.cage.with_role("stirrup") if bars.rules[0] != AT_JOGGLE]
    # With 40 of cover the stirrup's centre line is at 120.
    assert max(np.abs(bars.line[:, 1]).max() for bars in stirrups) == pytest.approx(120)
    assert np.abs(bottom[:, 1]).max() == pytest.approx(95)
    assert np.abs(bottom[bottom[:, 0] < 100, 1]).max() <= 77 - 8
    assert "Joggle" in words(result)


def test_the_ties_of_a_joint_that_holds_hooks_are_close_enough_to_confine_them():
    (ties,) = (bars for bars in placed(built("roof-corner"), "column", "A1").cage.bars if bars.rules[0] == "joint")
    depths = sorted(3000 - ties.path[0][2] - offset[2] for offset in ties.offsets)
    # Two within 15 diameters of a Ø12 top bar, whose centre is 56 down, and no more than 8 diameters apart.
    assert depths[1] <= 56 + 15 * 12 and depths[1] - depths[0] <= 8 * 12


def test_a_deep_joint_keeps_its_close_ties_only_near_the_hooks():
    deep = BEAM | {"on": ["A1:B1", "A2:B2"], "depth": "1500 mm"}
    result = rcdraft.build(building(y=("12 m",), slab=[SLAB], beam=[deep], column=[COLUMN | {"at": "A1:B2"}]))
    assert failures(result) == frame_clashes(result) == []
    (ties,) = (bars for bars in placed(result, "column", "A1").cage.bars if bars.rules[0] == "joint")
    depths = sorted(3000 - ties.path[0][2] - offset[2] for offset in ties.offsets)
    top = max(placed(result, "beam", "1").cage.with_role("top"), key=lambda bars: bars.size)
    reach = 3000 - top.line[:, 2].max() + 15 * top.size.diameter
    assert [depth for depth in depths if depth <= reach] == pytest.approx(np.arange(150, reach + 1e-6, 75))
    assert len(depths) <= 14 and max(np.diff(depths)) <= 200  # 17 would stand at 75 all through


def test_bars_run_through_a_storey_that_is_shorter_than_their_lap():
    short = project("plinth")
    short["soil"]["depth"] = "0.8 m"
    result = rcdraft.build(short)
    assert failures(result) == frame_clashes(result) == collisions(result) == []
    assert not placed(result, "column", "A1", "Plinth").cage.with_role("vertical")
    dowels = placed(result, "footing", "A1").cage.with_role("dowel")
    assert min(bars.line[:, 2].max() for bars in dowels) > 450 + 500  # a lap above the plinth


def test_a_beam_that_ends_on_a_wall_is_still_a_perimeter_beam():
    assert "integrity-bottom" in check_ids(placed(built("edge-beam-on-wall"), "beam", "A"))


def test_a_trimmer_round_a_well_is_no_perimeter_beam():
    slab = SLAB | {"over": ["A1:B4", "B1:C2", "B3:C4", "C1:D4"]}
    tables = {"slab": [slab], "beam": [BEAM | {"on": "A1:D4"}], "column": [COLUMN | {"at": "A1:D4"}]}
    result = rcdraft.build(building(["3 @ 3 m"], ["3 @ 3 m"], **tables))
    assert "integrity-top" in check_ids(placed(result, "beam", "A"))
    assert "integrity-top" not in check_ids(placed(result, "beam", "B"))


def test_a_column_that_is_too_small_keeps_its_bars_and_fails_no_beam():
    tables = {"slab": [SLAB | {"live": "12 kN/m2"}], "beam": [BEAM | {"on": "A1:B2"}]}
    small = building(["5 m"], ["5 m"], column=[COLUMN | {"at": "A1:B2", "size": "200 x 200 mm"}], **tables)
    small["level"][0]["height"] = "4.5 m"
    result = rcdraft.build(small)
    column = placed(result, "column", "A1")
    assert not column.ok and column.cage.with_role("vertical")
    x, y = re.search(r"C1 at (\d+) mm x (\d+) mm", column.governing.message).groups()
    small["column"][0]["size"] = f"{x} x {y} mm"
    assert all(member.ok for member in rcdraft.build(small).members if member.kind == "column")


def test_unanchored_column_bars_are_reported_as_such():
    shallow = building(
        ["5 m"], ["5 m"], slab=[SLAB], beam=[BEAM | {"on": "A1:B2", "depth": "300 mm", "width": "400 mm"}],
        column=[COLUMN | {"at": "A1:B2", "vertical": "8-Ø32"}],
    )  # fmt: skip
    failed = {check.id: check for check in placed(rcdraft.build(shallow), "column", "A1").checks if not check.ok}
    assert failed["anchorage"].demand > failed["anchorage"].capacity
    assert "interaction" not in failed


def test_a_slender_column_that_stands_alone_gets_no_needless_steel_and_a_size_that_passes():
    column, footing = built("failed-column").members
    assert [check.id for check in column.checks if not check.ok] == ["magnifier"]
    assert "A size of 250 mm x 250 mm would do" in column.governing.message
    sizes = [{bars.size for bars in one.cage.with_role("vertical", "dowel")} for one in (column, footing)]
    assert sizes[0] == sizes[1] and footing.ok


def test_a_pinned_end_gives_its_column_no_moment():
    tables = {"slab": [SLAB], "column": [COLUMN | {"at": "A1:B2"}]}
    result = rcdraft.build(building(beam=[BEAM | {"on": "A1:B2", "pinned": ["A1", "+y"]}], **tables))
    moments = {at: placed(result, "beam", at).sections for at in ("A", "1", "2")}
    assert [moments[at]["support 1"]["Mu"] > 0 for at in moments] == [False, False, True]
    assert [moments[at]["support 2"]["Mu"] > 0 for at in moments] == [True, False, False]
    assert "pinned-end" in {warning.id for warning in result.warnings}
    with pytest.raises(rcdraft.InputError, match="no end of this beam"):
        rcdraft.build(building(beam=[BEAM | {"on": "A1:B2", "pinned": "C7"}], **tables))
