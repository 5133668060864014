"""Studs and stirrups are chosen, stand clear of the slab's bars, and fail their checks when they are damaged."""

from dataclasses import replace
from functools import cache

import pytest
from heads import centred, mat, si_head

from rcdraft.cage.contact import Concrete, clashes
from rcdraft.cage.model import Placement, box
from rcdraft.members.head.checks.inspection import inspect_head
from rcdraft.members.head.solve import solve_head
from rcdraft.rebar import METRIC_BARS

OPENING = (600, 1000), (-200, 200)
HEADS = {
    "inner": si_head(750, (40, 25)),
    "edge": si_head(380, (170, 20), (-225, -6000)),
    "corner": si_head(170, (85, 75), (-225, -225)),
    "overhang": si_head(480, (130, 20), (-600, -6000)),
    "opening": si_head(700, (30, 20), openings=(OPENING,)),
    "round": si_head(700, (30, 0), is_round=True),
    "drop": si_head(1250, (40, 0), drop=centred(2800, 2800), drop_depth=80.0),
    "wall": si_head(450, column=centred(400, 200), is_wall=True, wall_runs=((0, 1),)),
    "drift": si_head(450, drift=0.02),
    "stirrups": si_head(750, (40, 25), reinforcement="stirrups"),
    "edge stirrups": si_head(380, (150, 20), (-225, -6000), reinforcement="stirrups"),
}


@cache
def solved(name):
    return solve_head(HEADS[name], mat(HEADS[name]))


def failures(name, change, **changed):
    head = replace(HEADS[name], **changed)
    return {check.id for check in inspect_head(head, change(list(solved(name).bars)), mat(head)).failures}


@pytest.mark.parametrize("name", HEADS)
def test_a_weak_head_is_reinforced_and_can_be_fixed(name):
    head, result = HEADS[name], solved(name)
    assert inspect_head(head).failures
    assert [check.message for check in result.checks if not check.ok] == []
    assert clashes([*result.bars, *mat(head)], 1.0) == []
    x0, y0, x1, y1 = head.outline.bounds
    solids = [box((x0, x1), (y0, y1), (-head.h, 0))] + [
        box(*head.drop, (-head.h_at_column, -head.h)) for _ in [0] if head.drop
    ]
    assert min(cover for cover, _ in Concrete(solids).covers_of(result.bars)) >= head.cover - 0.01


def test_a_strong_head_gets_nothing_and_none_means_none():
    assert solve_head(si_head(400), mat(si_head(400))).bars == ()
    refused = solve_head(replace(HEADS["inner"], reinforcement="none"), mat(HEADS["inner"]))
    assert (refused.bars, [check.id for check in refused.checks if not check.ok]) == ((), ["punching"])


def test_no_studs_mend_a_slab_that_is_too_thin():
    head = si_head(1400)
    assert "punching-limit" in {check.id for check in solve_head(head, mat(head)).checks if not check.ok}


def test_no_stud_stands_in_an_opening():
    (x0, x1), (y0, y1) = OPENING
    places = [point for bars in solved("opening").bars for point in bars.copies()[:, 0]]
    assert not any(x0 - 35 < x < x1 + 35 and y0 - 35 < y < y1 + 35 for x, y, _ in places)


def each(**change):
    return lambda sets: [replace(one, **{key: make(one) for key, make in change.items()}) for one in sets]


def outwards(sets):
    return [one.placed(Placement(tuple(70 * (v > 0) - 70 * (v < 0) for v in one.offsets[-1]))) for one in sets]


@pytest.mark.parametrize(
    ("name", "change", "expected"),
    [
        ("inner", each(offsets=lambda one: one.offsets[:2]), "punching-outside"),
        ("inner", each(offsets=lambda one: one.offsets[::2]), "punching-spacing"),
        ("inner", each(size=lambda _: METRIC_BARS[6]), "punching"),
        ("inner", each(size=lambda _: METRIC_BARS[6]), "punching-least"),
        ("inner", outwards, "punching-first"),
        ("inner", lambda sets: [one for one in sets if one.offsets[-1][0] <= 0], "punching-round"),
        ("edge", lambda sets: [one for one in sets if one.offsets[-1][1] <= 0], "punching-round"),
        ("inner", each(path=lambda one: (one.path[0], (*one.path[1][:2], -40.0))), "stud-height"),
        ("inner", each(path=lambda one: tuple((x, 40.0, z) for x, _, z in one.path)), "punching-clash"),
        ("inner", each(path=lambda one: tuple((x, 57.0, z) for x, _, z in one.path)), "punching-clash"),
        ("drift", each(offsets=lambda one: one.offsets[:4]), "punching-reach"),
        ("drift", lambda _: [], "punching-drift"),
        ("stirrups", lambda sets: [one for one in sets if one.role == "stirrup"], "punching-corners"),
        ("stirrups", each(size=lambda _: METRIC_BARS[14]), "punching-depth"),
    ],
)
def test_damage_is_found(name, change, expected):
    assert expected in failures(name, change)


def test_openings_all_round_leave_no_perimeter():
    wide, beyond = (-900, 900), [(-900, -250), (250, 900)]
    openings = (*((one, wide) for one in beyond), *((wide, one) for one in beyond))
    assert [check.id for check in inspect_head(si_head(300, openings=openings)).failures] == ["punching-perimeter"]
