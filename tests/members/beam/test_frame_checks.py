"""The cages of frames' beams are damaged, and each damage must be caught by chapter 18's check for it."""

from dataclasses import replace
from functools import cache

import numpy as np
import pytest
from beams import COLUMN, beam_project, failed_ids, problem, solved

import rcdraft
from rcdraft.members.beam.checks.inspection import verify_beam
from rcdraft.members.beam.checks.seismic.limits import limit_checks
from rcdraft.members.beam.solve.search import best_beam
from rcdraft.members.flexural.checks.segments import laps_of
from rcdraft.members.flexural.problem.beam import Beam
from rcdraft.members.flexural.seismic.strengths import chains_of
from rcdraft.members.flexural.views.bar_features import is_cross_tie

FRAME = {
    "width": "400 mm",
    "spans": ["3 @ 7 m"],
    "supports": COLUMN | {"size": "700 x 700 mm"},
    "dead": "15 kN/m",
    "live": "6 kN/m",
    "top": "5-Ø22",
    "bottom": "3-Ø22",
}
FACE = 350.0  # of the first column


@cache
def good(seismic):
    beam = solved(seismic=seismic, **FRAME)
    assert beam.verdict.failures == []
    return beam


def size(name):
    return next(one for one in good("special").beam.problem.practice.sizes if str(one) == name)


def each(role, change):
    """`change` gives a set in the place of each of that role, or nothing."""
    return lambda bars: [one for old in bars if (one := change(old) if old.role == role else old)]


def only(keep):
    """Of a set's copies, those whose first point passes."""

    def change(bars):
        offsets = tuple(offset for offset in bars.offsets if keep(*np.add(bars.path[0], offset)))
        return replace(bars, offsets=offsets) if offsets else None

    return change


def moved(where):
    return lambda bars: replace(bars, path=tuple(where(*point) for point in bars.path))


def thinned(low, high):
    """Every second stirrup of a stretch is taken out."""

    def damage(bars):
        places = sorted(
            one.path[0][0] + dx for one in bars if one.role == "stirrup" and len(one.path) > 4 for dx, *_ in one.offsets
        )
        gone = [x for x in places if low < x < high][::2]
        return each("stirrup", only(lambda x, *_: all(abs(x - at) > 20 for at in gone)))(bars)

    return damage


def resized(name):
    return lambda bars: replace(bars, size=size(name))


def hooks_back(by):
    return moved(lambda x, y, z: (x + by * (x < FACE), y, z))


def first_lap():
    beam = good("special")
    left, right = next(laps_of(chains_of(beam.beam, beam.cage.with_role("top"))))
    return right.x[0], left.x[1]


def short_tails(bars):
    (x, y, z), (_, y1, z1) = bars.path[:2]
    return replace(bars, path=((x, y + (y1 - y) * 0.3, z + (z1 - z) * 0.3), *bars.path[1:]))


def laps_to_the_joints(bars):
    """Of the first span's bottom bars: each is cut, and lapped just past the first column."""
    for one in bars:
        if one.role == "bottom" and one.path[0][0] < FACE:
            _, y, z = one.path[1]
            yield replace(one, path=(*one.path[:2], (2400.0, y, z)))
            yield replace(
                one,
                path=(
                    (900.0, y, z + one.size.diameter),
                    (2500.0, y, z + one.size.diameter),
                    (2700.0, y, z),
                    *one.path[2:],
                ),
            )
        else:
            yield one


DAMAGES = [
    ("special", "continuous-bars", each("top", only(lambda x, y, z: y > 50))),
    ("ordinary", "continuous-bars", each("top", only(lambda x, y, z: y > 50))),
    ("ordinary", "continuous-bottom", each("bottom", hooks_back(450))),
    ("special", "frame-least-steel", each("bottom", resized("Ø16"))),
    ("gravity", "frame-least-steel", each("top", resized("Ø12"))),
    (
        "special",
        "frame-most-steel",
        each("top", lambda bars: replace(bars, size=size("Ø32"), offsets=bars.offsets * 2)),
    ),
    ("special", "sagging-at-face", each("bottom", resized("Ø16"))),
    ("intermediate", "sagging-at-face", each("bottom", hooks_back(450))),
    (
        "special",
        "strength-along-span",
        each("top", lambda bars: resized("Ø10")(bars) if bars.cut_length > 7e3 else bars),
    ),
    ("special", "lap-place", laps_to_the_joints),
    ("special", "lap-hoops", lambda bars: thinned(*first_lap())(bars)),
    ("special", "first-hoop", each("stirrup", only(lambda x, *_: not FACE < x < FACE + 70))),
    ("special", "hinge-hoops", thinned(FACE + 900, FACE + 1200)),
    ("intermediate", "hinge-hoops", thinned(FACE + 900, FACE + 1200)),
    ("intermediate", "frame-stirrups", thinned(3000, 4000)),
    ("gravity", "frame-stirrups", thinned(3000, 4000)),
    ("special", "seismic-hooks", each("stirrup", short_tails)),
    ("special", "seismic-hooks", each("stirrup", lambda bars: replace(bars, path=bars.path[1:]))),
    ("special", "held-bars", each("stirrup", lambda bars: None if is_cross_tie(bars) else bars)),
    ("special", "sway-shear", each("stirrup", lambda bars: replace(bars, offsets=bars.offsets[::3]))),
    ("gravity", "sway-shear", thinned(FACE, FACE + 1200)),
    ("special", "sway-stirrups", thinned(3000, 4000)),
    ("special", "joint-shear", each("top", lambda bars: replace(bars, offsets=bars.offsets * 3))),
    ("special", "joint-anchorage", each("top", hooks_back(250))),
    ("intermediate", "joint-anchorage", each("top", lambda bars: replace(bars, path=bars.path[bars.path[0][0] < 0 :]))),
    ("special", "joint-far-face", each("top", hooks_back(200))),
    ("special", "joint-core", each("top", moved(lambda x, y, z: (x, y, 1100 - z if z < 400 else z)))),
    ("special", "joint-core", each("top", lambda bars: replace(bars, offsets=(*bars.offsets, (0.0, 800.0, 0.0))))),
]


@pytest.mark.parametrize(("seismic", "check", "damage"), DAMAGES, ids=[f"{one[0]}-{one[1]}" for one in DAMAGES])
def test_damage_is_caught(seismic, check, damage):
    beam = good(seismic)
    cage = replace(beam.cage, bars=tuple(damage(beam.cage.bars)))
    assert check in failed_ids(verify_beam(beam.beam, beam.actions, cage))


@pytest.mark.parametrize(
    ("check", "keys"),
    [
        ("joint-depth", {"supports": COLUMN | {"size": "400 x 900 mm"}}),
        ("joint-depth", {"supports": COLUMN | {"size": "500 x 900 mm"}, "depth": "1100 mm"}),
        ("held-bar-spacing", {"width": "600 mm", "top": "3-Ø22", "legs": 2}),
        ("hinge-hoops", {"stirrups": "Ø12 @ 100/200 mm", "stirrup_zone": "800 mm", "legs": 3}),
        ("lap-place", {"spans": ["5 @ 3.8 m"]}),
    ],
)
def test_given_bars_that_break_a_rule_are_drawn_and_fail(check, keys):
    beam = best_beam(problem(seismic="special", **(FRAME | keys)))
    assert beam.cage.bars and check in failed_ids(beam.verdict)


@pytest.mark.parametrize(
    ("check", "keys"),
    [
        ("frame-concrete", {"materials": {"fc": "20 MPa"}}),
        ("frame-steel", {"materials": {"fy": "500 MPa"}, "code": "ACI 318-14"}),
        ("frame-span", {"spans": ["2.8 m", "2 @ 7 m"]}),
        ("frame-width", {"width": "170 mm"}),
        ("frame-projection", {"width": "1800 mm"}),
    ],
)
def test_the_limits_of_a_special_frame(check, keys):
    posed = problem(seismic="special", **(FRAME | keys))
    checks = limit_checks(Beam(posed, posed.width, posed.depth), good("special").cage)
    assert {one.id for one in checks if not one.ok} == {check}


@pytest.mark.parametrize("seismic", ["ordinary", "intermediate", "special", "gravity"])
def test_the_search_meets_each_class_on_uneven_spans(seismic):
    keys = {"spans": ["7 m", "3.5 m", "6 m"], "overhang": {"right": "2 m"}, "width": "350 mm", "dead": "35 kN/m"}
    beam = solved(seismic=seismic, supports=COLUMN | {"size": "600 x 600 mm"}, live="15 kN/m", **keys)
    assert beam.verdict.failures == []


def test_given_stirrups_get_hoops_round_the_laps_and_the_sheet_shows_the_zones():
    keys = {"seismic": "special", "stirrups": "Ø12 @ 100/200 mm", "legs": 3}
    result = rcdraft.build(beam_project(**(FRAME | keys)))
    words = "".join(sheet.svg for sheet in result.sheets)
    assert result.ok
    assert all(one in words for one in ("2h = 1200", "no laps within 2h", "over lap", "hoops", "Special moment frame"))
