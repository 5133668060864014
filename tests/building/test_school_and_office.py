"""The two sample moment frames, against hand calculations. Each is built once."""

import math
from collections import Counter
from functools import cache

import pytest
from buildings import placed
from inspection import INCH, KIP, example_file, failures, views

import rcdraft


@cache
def job(name):
    return rcdraft.build(example_file(name))


def beam(name, level, at):
    return next(one for one in job(name).members if (one.kind, one.level, one.at) == ("beam", level, at))


@pytest.mark.parametrize(("name", "beams", "columns"), [("school", 11, 6), ("office", 8, 9)])
def test_it_passes_with_few_types(name, beams, columns):
    assert not failures(job(name))
    types = Counter(kind for kind, _ in {(member.kind, member.name) for member in job(name).members})
    assert types["beam"] <= beams and types["column"] <= columns and types["footing"] <= 3


def test_the_probable_moment_of_the_schools_girder():
    end = beam("school", "First", "A.1/2:B2").sections["support 2"]
    pull = 1.25 * 420 * end["As_provided"]
    assert end["Mpr_top"] == pytest.approx(pull * (end["d"] - pull / (2 * 0.85 * 28 * 350)), rel=0.005)


def test_the_offices_inner_joints_at_the_roof_count_their_extension():
    """Table 18.8.4.3 gives 20 with it, and 15 without."""
    strength = beam("office", "Roof", "B").sections["support 2"]["phiVn_joint"]
    assert strength == pytest.approx(0.75 * 20 * math.sqrt(4000) * 24**2 * KIP / 1000, rel=0.001)
    column = placed(job("office"), "column", "B2", "Roof")
    assert max(solid.z[1] for solid in column.cage.solids if solid.own) == pytest.approx((40 * 12 + 24) * INCH)
    assert column.values["Ast"] >= 0.01 * (24 * INCH) ** 2


def test_columns_that_differ_only_in_their_hooks_are_drawn_whole_once():
    corner, edge = (
        [placed(job("office"), "column", at, level).name for level in ("2nd", "3rd")] for at in ("A1", "A2")
    )
    assert corner == edge
    titles = [view.title for view in views(job("office")) if view.title.startswith("COLUMN C1 ")]
    assert sum("OF STOREY" not in title for title in titles) == 1
