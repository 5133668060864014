"""Zones and cut-offs that are given are drawn and checked as they are."""

from pathlib import Path

import beams
import buildings
import columns
import numpy as np
import pytest

import rcdraft
from rcdraft.project.model.bar_notation import zoned_hoops

AS_BUILT = Path(__file__).parents[1] / "examples" / "jobs" / "as-built.toml"
ZONED = "Ø10 @ 100/200 mm"
GIVEN = {"supports": beams.COLUMN, "live": "20 kN/m", "top": "4-Ø16", "bottom": "4-Ø16", "stirrups": ZONED}


@pytest.fixture(scope="module")
def as_built():
    return rcdraft.build(AS_BUILT)


def places(cage, role, axis):
    hoops = (bars for bars in cage.with_role(role) if len(bars.path) > 4)
    return np.sort([bars.path[0][axis] + offset[axis] for bars in hoops for offset in bars.offsets])


def gaps(at, low, high):
    return np.diff(at[(at > low - 1e-6) & (at < high + 1e-6)])


def ends(cage, role):
    return {round(bars.path[end][0], 3) for bars in cage.with_role(role) for end in (0, -1)}


def failures(project):
    return {check.id for check in rcdraft.build(project).checks if not check.ok}


@pytest.mark.parametrize(
    ("text", "at_ends", "middle"),
    [("Ø8 @ 100/200 mm", 100, 200), ("T8-100/200", 100, 200), ("Ø8 @ 10 cm / 0.2 m c/c", 100, 200),
     ("Ø8 @ 100/200/100", 100, 200), ("#3 @ 4/8 in", 101.6, 203.2), ("#3 @ 4 1/2/9 in", 114.3, 228.6),
     ('#3 @ 4"/8 1/2"', 101.6, 215.9), ("#3 @ 4 1/2 in", None, 114.3), ("Ø8 @ 150/150 mm", None, 150)],
)  # fmt: skip
def test_two_spacings_are_read_as_they_are_written(text, at_ends, middle):
    found = zoned_hoops(text)
    assert (getattr(found, "at_ends", None), found.spacing) == pytest.approx((at_ends, middle))


@pytest.mark.parametrize(
    ("keys", "words"),
    [({"stirrups": "Ø8 @ 200/100 mm"}, "wider at the ends"), ({"stirrups": "Ø8 @ 100/200/150 mm"}, "its two ends"),
     ({"stirrups": "Ø8 @ 100/ mm"}, "two spacings"), ({"stirrups": "Ø8 @ 100 mm", "stirrup_zone": "1 m"}, "closer"),
     ({"bottom_stop": "3 m"}, "past the middle"), ({"bottom_stop": "1 m", "curtail": 0}, "nothing to place"),
     ({"top_reach": "1 m", "top": "2-Ø16"}, "corners"), ({"top_reach": ["1 m"] * 3}, "each support"),
     ({"top_reach": "1 m", "bar_system": "bent"}, "bent bars")],
)  # fmt: skip
def test_what_cannot_be_drawn_is_refused(keys, words):
    with pytest.raises(rcdraft.InputError, match=words):
        rcdraft.build(beams.beam_project(**GIVEN | keys))


def test_the_beam_is_drawn_as_it_was_built(as_built):
    cage = as_built.members[0].cage
    at, origin = places(cage, "stirrup", 0), cage.solids[0].extent(0)[0] + 225
    left, right = origin + 225, origin + 4500 - 225
    assert gaps(at, left, left + 1000).max() == pytest.approx(100) == gaps(at, right - 1000, right).max()
    assert gaps(at, left + 1000, right - 1000).sum() == pytest.approx(2050)
    assert len(gaps(at, left + 1000, right - 1000)) == 11
    assert {left + 1500, right - 1500} <= ends(cage, "top")
    assert {left + 600, right - 600} <= ends(cage, "bottom")
    assert min(bars.line[:, 2].min() for bars in cage.with_role("stirrup")) == pytest.approx(25 + 4)
    assert [(c.demand, c.capacity) for c in as_built.members[0].checks if not c.ok] == [(40, 25)]


def test_the_columns_closer_ties_take_the_usual_zone(as_built):
    at = places(as_built.members[1].cage, "tie", 2)
    assert gaps(at, 0, 450).max() == pytest.approx(100) == gaps(at, 2250, 2700).max()
    assert gaps(at, 450, 2250).max() == pytest.approx(200)
    assert {450, 2250} <= set(at.round(3))


def test_given_ends_are_not_moved_to_make_whole_lengths():
    keys = GIVEN | {"spans": ["6 m", "6 m"], "top_reach": "1.61 m", "bottom_stop": "410 mm"}
    cage = beams.solved(**keys).cage
    assert {6000 - 250 - 1610, 6000 + 250 + 1610} <= ends(cage, "top")
    assert {250 + 410, 6000 - 250 - 410} <= ends(cage, "bottom")


def test_an_overhang_has_its_closer_zone_and_its_cut_off_at_the_support():
    keys = GIVEN | {"overhang": {"right": "2.5 m"}, "top_reach": "1.7 m", "stirrup_zone": "800 mm"}
    cage = beams.solved(**keys).cage
    assert 6250 + 1700 in ends(cage, "top")
    assert gaps(places(cage, "stirrup", 0), 6250 + 800, 9000).min() > 100


@pytest.mark.parametrize(
    ("sound", "short", "check"),
    [({"top_reach": "1.8 m"}, {"top_reach": "300 mm"}, "cutoff-extension"),
     ({"bottom_stop": "200 mm"}, {"bottom_stop": "2 m"}, "flexure-bottom"),
     ({"stirrup_zone": "2.4 m"}, {"stirrup_zone": "300 mm"}, "stirrup-spacing")],
)  # fmt: skip
def test_what_is_too_short_fails(sound, short, check):
    keys = GIVEN | {"live": "32 kN/m", "stirrups": "Ø10 @ 100/400 mm", "stirrup_zone": "2.4 m"}
    assert not failures(beams.beam_project(**keys | sound))
    assert check in failures(beams.beam_project(**keys | short))


def test_tails_that_nearly_meet_end_to_end_pass_each_other():
    # At this cover the hooks of Ø16 bars in a 600 beam would end 14 apart.
    keys = GIVEN | {"supports": beams.WALL, "live": "10 kN/m", "cover": "25 mm", "stirrups": "Ø8 @ 100/200 mm"}
    assert failures(beams.beam_project(**keys)) == {"least-cover"}


def test_a_columns_middle_spacing_is_checked():
    column = columns.COLUMN | {"vertical": "8-Ø16", "ties": "Ø10 @ 100/300 mm"}
    assert failures(columns.project([column], [])) == {"tie-spacing"}


def test_members_of_a_building_keep_what_is_given():
    beam = buildings.BEAM | {"on": ["A", "B", "1", "2"], "top": "3-Ø16", "bottom": "3-Ø16", "cover": "25 mm"}
    beam |= {"stirrups": ZONED, "stirrup_zone": "900 mm", "top_reach": "1.3 m", "bottom_stop": "400 mm"}
    column = buildings.COLUMN | {"at": "A1:B2", "vertical": "4-Ø25", "ties": ZONED, "stirrup_zone": "600 mm"}
    result = rcdraft.build(buildings.building(["5 m"], ["5 m"], slab=[buildings.SLAB], beam=[beam], column=[column]))
    cage = buildings.placed(result, "beam", "A").cage
    assert {200 + 1300, 4800 - 1300} <= ends(cage, "top")
    assert {600, 4400} <= ends(cage, "bottom")
    assert {1100, 3900} <= set(places(cage, "stirrup", 0).round(3))
    assert {600, 2500 - 600} <= set(places(buildings.placed(result, "column", "A1").cage, "tie", 2).round(3))
    # Beams of one depth cross, so the bars of one lie inside the other's.
    assert "greater-cover" in {warning.id for warning in result.warnings}


def test_a_table_gives_them_span_by_span(tmp_path):
    (tmp_path / "beams.csv").write_text(
        "name,width,depth,span,supports.kind,supports.width,live,top,top_reach,bottom,bottom_stop,stirrups,stirrup_zone\n"
        f"B1,300 mm,600 mm,6 m,wall,300 mm,10 kN/m,3-Ø16,1 m,3-Ø16,500 mm,{ZONED},1 m\n"
        f",,,5 m,,,10 kN/m,,1.8 m,3-Ø16,400 mm,{ZONED},800 mm\n"
        ",,,,,,,,1.1 m,,,,\n",
        encoding="utf-8",
    )
    (project := tmp_path / "job.toml").write_text(
        '[project]\ntables = ["beams.csv"]\nunits = "SI"\n[materials]\nfc = "28 MPa"\nfy = "420 MPa"\n'
    )
    cage = rcdraft.build(project).members[0].cage
    assert {150 + 1000, 6150 + 1800, 10850 - 1100} <= ends(cage, "top")
    assert {150 + 500, 6150 + 400} <= ends(cage, "bottom")
    assert {1150, 6950} <= set(places(cage, "stirrup", 0).round(3))
