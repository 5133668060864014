"""Joint details: which joints get one, and that what they show is the cage."""

import numpy as np
import pytest
import shapely
from buildings import SLAB, building, placed
from inspection import collisions, texts_of, views

import rcdraft
from rcdraft.cage.model import BarSet
from rcdraft.drafting.drawing import Circle, Dimension
from rcdraft.drafting.projection import Sight, seen_bars
from rcdraft.rebar import METRIC_BARS

PLAN = Sight((0, 0, 0), ((1, 0, 0), (0, 1, 0), (0, 0, 1)), (-100, -100, -100), (100, 100, 0))


def frame():
    """Girders on 1 and 3 run on as cantilevers to carry an edge beam on A. The beam on 2 rests on B and C."""
    beams = [
        {"name": "G", "on": ["1", "3"], "width": "350 mm", "depth": "600 mm", "carries": ["E"]},
        {"name": "L", "on": ["B", "C"], "width": "350 mm", "depth": "550 mm", "carries": ["S"]},
        {"name": "E", "on": "A", "width": "300 mm", "depth": "450 mm"},
        {"name": "S", "on": "B2:C2", "width": "250 mm", "depth": "400 mm"},
    ]
    column = {"name": "C", "at": ["B1", "B3", "C1", "C3"], "size": "500 x 500 mm"}
    slab = SLAB | {"name": "D", "over": "A1:C3"}
    return building(("2 @ 2.5 m",), ("1.5 m", "5 m"), ("First", "Roof"), beam=beams, column=[column], slab=[slab])


@pytest.fixture(scope="module")
def result():
    result = rcdraft.build(frame())
    assert result.ok
    return result


def said(view):
    return " ".join(text.text.replace("\n", " ") for text in texts_of(view))


def detail(result, kind):
    """Its plan and sections."""
    plan = next(view for view in views(result) if view.title.startswith("JOINT") and kind in said(view))
    return [view for view in views(result) if view.family == plan.family]


def test_mirror_images_are_one_kind_and_the_plans_point_to_each(result):
    kinds = {
        "Corner at a floor": "2 thus: at grid C/1, C/3 (First)",
        "Corner at a column's top": "2 thus: at grid C/1, C/3 (Roof)",
        "Edge at a floor": "2 thus: at grid B/1, B/3 (First)",
        "Beam on a beam": "at grid B/2, C/2 (First",
        "Beam on a cantilever's tip": "at grid A/1, A/3 (First",
    }
    plans = " ".join(said(view) for view in views(result) if view.title.startswith("FRAMING"))
    for kind, places in kinds.items():
        plan, *sections = detail(result, kind)
        assert places in said(plan)
        assert len(sections) == 2
        assert plan.title.split(":")[0].capitalize() in plans
    assert collisions(result) == []


def test_a_joints_views_share_a_sheet_that_is_named_for_them(result):
    sheets = {(p.view.family, sheet) for sheet in result._drawing.sheets for p in sheet.views if p.view.family}
    assert len(sheets) == len({family for family, _ in sheets})
    assert all("JOINT DETAILS" in sheet.title for _, sheet in sheets)


def test_a_section_measures_the_hooks_and_cuts_the_other_beams_bars(result):
    plan, section, _ = detail(result, "Corner at a floor")
    assert "Drawn at C/1" in said(plan)
    beam, girder = placed(result, "beam", "C", "First"), placed(result, "beam", "1", "First")
    # The column's inner face is at x = 250.
    embedded = 250 - min(bars.line[:, 0].min() - bars.size.radius for bars in beam.cage.with_role("top"))
    assert f"Embed {embedded:.0f}" in [e.text.text for e in section.entities if isinstance(e, Dimension)]
    crossing = [bars for bars in girder.cage.with_role("top") if bars.line[:, 1].max() > 6500]
    dots = [e for e in section.entities if isinstance(e, Circle) and e.mark in {bars.mark for bars in crossing}]
    assert len(dots) == sum(bars.count for bars in crossing)
    upper, lower = sorted((beam, girder), key=lambda m: -max(b.line[:, 2].max() for b in m.cage.with_role("top")))
    assert f"The top bars of {upper.name} lie over those of {lower.name}." in said(plan)


def test_the_upper_of_two_crossing_bars_hides_the_lower():
    upper = BarSet("top", METRIC_BARS[20], ((-500, 0, -30), (500, 0, -30)))
    lower = BarSet("top", METRIC_BARS[16], ((0, -500, -50), (0, 500, -50)))
    first, second = seen_bars([(lower, "beam_bars"), (upper, "beam_bars")], PLAN, 10)
    assert first.bars is upper
    assert shapely.total_bounds(first.shown) == pytest.approx([-10, -1, 10, 1], abs=0.05)
    assert [shapely.length(bar.shown).sum() for bar in (first, second)] == pytest.approx((40, 36), abs=0.3)


def test_a_bar_that_is_cut_is_a_dot_and_one_outside_the_view_is_left_out():
    bars = BarSet("vertical", METRIC_BARS[20], ((30, 40, -900), (30, 40, 900)), offsets=((0, 0, 0), (200, 0, 0)))
    (seen,) = seen_bars([(bars, "column_bars")], PLAN, 10)
    assert np.array(seen.dots) == pytest.approx(np.array([[3, 4]]))
