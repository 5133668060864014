"""The sample city house: thin members between party walls. It is built once."""

import re
from collections import Counter
from functools import cache

import pytest
from buildings import placed
from inspection import collisions, example_file, failures, views, words

import rcdraft


@cache
def house():
    return rcdraft.build(example_file("city-house"))


def test_it_passes_with_few_types():
    assert not failures(house())
    types = Counter(kind for kind, _ in {(member.kind, member.name) for member in house().members})
    assert types["beam"] <= 18 and types["column"] <= 10 and types["footing"] <= 7
    assert not {"deep-beam", "uplift"} & {notice.id for notice in house().warnings}


def test_its_set_is_short_and_legible():
    assert len(house()._drawing.sheets) <= 14
    assert not collisions(house())
    laps = [int(length) for length in re.findall(r"Lap (\d+)", words(house()))]
    assert min(laps) >= 300  # 25.5.2.1: hooks that pass each other in a beam are no lap


def test_columns_that_differ_only_under_the_ground_beams_are_one_type():
    on_strap, on_combined = (
        [placed(house(), "column", at, level).name for level in ("Ground", "First", "Roof")] for at in ("B3", "C3")
    )
    assert (on_strap, on_combined) == (["C1.1a", "C1.2", "C1.3"], ["C1.1b", "C1.2", "C1.3"])
    titles = [view.title for view in views(house())]
    assert sum(title.startswith("COLUMN C1 ") for title in titles) == 2
    assert "COLUMN C1 (230 x 450): ELEVATION OF STUB C1.1b" in titles
    assert "CF1 (C1)" in words(house())


def test_the_ground_beams_have_one_depth():
    assert len({m.values["h"] for m in house().members if m.kind == "beam" and m.level == "Ground"}) == 1


def test_each_pattern_of_dowels_is_drawn_once():
    assert sum(view.title.endswith(": DOWELS") for view in views(house())) == 2


def test_the_wind_is_the_least_that_asce_7_allows():
    """27.1.5: 16 psf on 9.23 m of front, from half the ground storey up."""
    assert house()._extras["lateral"]["wind"]["y"]["V"] == pytest.approx(0.766e-3 * 9230 * 4800, rel=0.005)


def test_a_secondary_beam_carries_its_static_moment():
    """By hand: trapezoids from panels 3.6 and 3 m wide at 9.14 kPa and its web give 26.5 kN/m, and wL²/8 is 64.2."""
    sections = placed(house(), "beam", "C/1.1:D/1.1", "Roof").sections
    ends = sum(sections[f"support {n}"]["Mu_centre"] for n in (1, 2)) / 2
    assert sections["span 1"]["Mu"] + ends == pytest.approx(64.2e6, rel=0.08)


def test_only_the_beam_beside_the_stair_well_is_twisted():
    beams = (member for member in house().members if member.kind == "beam")
    twisted = {(m.at, m.level) for m in beams if any(check.id == "torsion" for check in m.checks)}
    assert twisted == {("B", "First")}


def test_two_layers_of_hooks_nest_in_a_thin_column():
    """25.4.3.1: each has 150 mm of the 230 mm column at D3, whose inner face is at x = 8885. Their tails are apart."""
    beam = placed(house(), "beam", "D", "First")
    reaches = {bars.copies()[..., 0].max() + bars.size.radius - 8885 for bars in beam.cage.with_role("top")}
    inner, outer = sorted({round(reach) for reach in reaches if reach > 0})
    assert inner >= 150 and 2 * 12 <= outer - inner < 12 + 25 and outer <= 230 - 50
    assert "redistribution" not in {notice.id for notice in house().warnings}
