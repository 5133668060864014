"""Bars that are bent in two planes."""

import math

import pytest

from rcdraft.cage.model import BarSet, Cage, Placement
from rcdraft.rebar import METRIC_BARS
from rcdraft.schedule.marks import marked
from rcdraft.schedule.shapes import shape_of

HOOKED = (0, 0, -248), (0, 0, 0), (400, 0, 0), (550, 25, 0), (3000, 25, 0)
BOTH_ENDS = *HOOKED, (3150, 0, 0), (3550, 0, 0), (3550, 0, -248)


def bar(path, y=1):
    return BarSet("top", METRIC_BARS[16], tuple((a, y * b, c) for a, b, c in path), 96.0)


def marks(*sets):
    return [bars.mark for bars in marked(Cage((), sets), "B").bars]


def test_legs_are_true_lengths_out_to_out():
    # A right angle adds the bar's radius to each leg, and a crank's two bends cancel.
    shape = shape_of(bar(HOOKED))
    assert shape.legs == pytest.approx([256, 408, math.hypot(150, 25), 2450], abs=0.01)
    assert shape.turns == pytest.approx([90, 9.46, 9.46], abs=0.01)


def test_left_and_right_hands_are_different_bars():
    assert marks(bar(HOOKED), bar(HOOKED, -1)) == ["B-1", "B-2"]
    names = {shape_of(bar(HOOKED, y)).name for y in (1, -1)}
    assert names == {f"hooked and cranked in two planes, {hand} hand" for hand in ("left", "right")}


def test_a_bar_keeps_its_mark_and_hand_however_it_is_laid():
    upside_down = [(x, -y, -z) for x, y, z in HOOKED]
    upright = [(y, z, x) for x, y, z in HOOKED]
    ways = bar(HOOKED), bar(HOOKED[::-1]), bar(upside_down), bar(upright), bar(HOOKED).placed(Placement(turned=True))
    assert set(marks(*ways)) == {"B-1"}
    assert len({shape_of(bars).hand for bars in ways}) == 1


def test_a_bar_that_is_alike_at_both_ends_serves_both_sides():
    assert marks(bar(BOTH_ENDS), bar(BOTH_ENDS, -1)) == ["B-1", "B-1"]
    assert shape_of(bar(BOTH_ENDS)).name == "hooked and cranked in two planes"


def test_a_joggle_alone_is_flat():
    assert marks(bar(HOOKED[1:]), bar(HOOKED[1:], -1)) == ["B-1", "B-1"]
    assert shape_of(bar(HOOKED[1:])).name == "cranked"
