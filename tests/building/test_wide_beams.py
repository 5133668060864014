"""Punching of a beam that is much wider than its column."""

from functools import cache

import pytest
from buildings import building, placed
from heads import si_head
from working import assert_worked

import rcdraft
from rcdraft.cage.model import BarSet
from rcdraft.members.head.checks.wide_beam import inspect_wide_beam
from rcdraft.rebar import METRIC_BARS


@cache
def built(width, live):
    """One beam of two spans under a strip of slab, with its load given."""
    beam = {"name": "HB", "on": "B", "width": width, "depth": "300 mm", "live": live, "stirrups": "Ø10 @ 100 mm"}
    slab = {"name": "S1", "over": "A1:C3", "thickness": "120 mm", "span": "y", "live": "1 kPa"}
    tables = {"beam": [beam], "slab": [slab], "wall": [{"on": ["A", "C"], "thickness": "200 mm"}]}
    tables["column"] = [{"name": "C1", "at": "B", "size": "300 x 300 mm"}]
    return rcdraft.build(building(x=("2 @ 4 m",), y=("2 @ 2 m",), **tables))


def beam_of(result):
    return next(member for member in result.members if member.kind == "beam")


def test_the_perimeter_is_at_half_the_depth_and_carries_the_column_s_load():
    result = built("1000 mm", "20 kN/m")
    beam, column = beam_of(result), placed(result, "column", "B2")
    found = beam.sections["punching B2"]
    assert 230 < found["d"] < 250
    assert found["bo"] == pytest.approx(4 * (300 + found["d"]))
    assert found["Vu"] == pytest.approx(column.values["Pu"] - 1.2 * 0.09 * 2.7 * 24e3, rel=0.03)
    assert found["phivc"] == pytest.approx(0.75 * 0.33 * 28**0.5)
    # At the end, the load lies on the higher side.
    assert beam.sections["punching B1"]["Msc_x"] == pytest.approx(-beam.sections["punching B3"]["Msc_x"])
    assert all(check.ok for check in beam.checks if check.id == "beam-punching")
    assert_worked(result)


@pytest.mark.parametrize(("spacing", "capacity"), [(None, 1.356), (90, 1.356), (60, 1.620), (25, 2.054), (120, 1.356)])
def test_stirrups_count_where_concrete_fails_and_only_up_to_their_limit(spacing, capacity):
    # Four legs of Ø12 at 60 give 0.75 × (0.931 + 4 × 113.1 × 420 / (60 × 2576)) = 1.620, against vu = 1.601.
    hoop = [(-280, -200), (-280, -30), (280, -30), (280, -200), (-280, -200)]
    sets = [
        BarSet("stirrup", METRIC_BARS[12], tuple((way * 275.0, y, z) for y, z in hoop), 48.0,
               tuple((way * spacing * n, 0.0, 0.0) for n in range(3)))
        for way in (1, -1) if spacing
    ]  # fmt: skip
    (check,) = inspect_wide_beam(si_head(800), sets).checks
    assert (check.capacity, check.ok) == (pytest.approx(capacity, rel=1e-3), capacity > 1.601)


def test_a_beam_that_is_little_wider_is_left_to_one_way_shear():
    assert "beam-punching" not in {check.id for check in built("400 mm", "5 kN/m").checks}
