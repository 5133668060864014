"""Ribs with stirrups, two bottom bars and cross ribs."""

import math
from dataclasses import replace
from functools import cache

import pytest
from floors import slabs_of
from inspection import collisions, example_file, failures, words
from slabs import BEAM, RIBS, slab_project, solved

import rcdraft
from rcdraft.errors import InputError
from rcdraft.members.slab.checks.inspection import verify_strip
from rcdraft.members.slab.views.ribs import stirrup_stations, voids_in
from rcdraft.rebar import METRIC_BARS

HEAVY = {"thickness": "320 mm", "spans": ["5 m"], "dead": "3 kN/m2", "live": "stage", "supports": BEAM}
WIDE = RIBS | {"width": "200 mm", "spacing": "1 m", "topping": "100 mm"}
FACES = 175, 4825


@cache
def good(joist=True):
    return solved(**HEAVY | ({"ribs": RIBS} if joist else {"ribs": WIDE, "thickness": "450 mm"}))


def failed_after(damage, role="stirrup", joist=True):
    slab = good(joist)
    assert not slab.verdict.failures
    bars = [damage(one) if one.role == role else one for one in slab.cage.bars]
    cage = replace(slab.cage, bars=tuple(filter(None, bars)))
    return {check.id for check in verify_strip(slab.strip, slab.actions, cage).failures}


def test_stirrups_take_the_place_of_long_solid_ends():
    slab = good()
    (bottom,), (left, right) = slab.cage.with_role("bottom"), slab.cage.with_role("stirrup")
    assert voids_in(slab.cage) == [pytest.approx(FACES)]
    assert bottom.count == 2 * len(slab.strip.rib_centres)
    d = slab.verdict.sections["span 1"]["d"]
    d = min(d, slab.verdict.sections["support 1"]["d"])
    assert left.spacing <= d / 2
    phiVn = 0.75 * (1.1 * 0.17 * math.sqrt(28) * 120 * d + left.size.area * 420 * d / left.spacing)
    assert slab.verdict.sections["support 1"]["phiVn"] == pytest.approx(phiVn, rel=1e-3)
    # They go on to where the concrete alone will do (Table 22.5.5.1(c), 9.8.1.5).
    wu = 0.52 * (1.2 * (3 + 1.5 + 24 * (0.08 + 0.24 * 120 / 520)) + 1.6 * 7.18)
    rho, size_effect = 2 * bottom.size.area / (120 * d), math.sqrt(2 / (1 + d / 250))
    enough = 0.75 * 1.1 * 0.66 * size_effect * rho ** (1 / 3) * math.sqrt(28) * 120 * d / wu
    assert 2500 - stirrup_stations(left)[-1] <= enough
    assert stirrup_stations(right)[0] - 2500 <= enough


def every_other(bars):
    kept = stirrup_stations(bars)[::2]
    return replace(bars, offsets=tuple(o for o in bars.offsets if round(bars.path[0][0] + o[0], 6) in kept))


@pytest.mark.parametrize(
    ("damage", "noticed"),
    [
        (lambda bars: None, "shear"),
        (lambda bars: replace(bars, offsets=tuple(o for o in bars.offsets if abs(o[1] - 1040) > 1)), "shear"),
        (every_other, "stirrup-spacing"),
        (lambda bars: replace(bars, size=replace(bars.size, area=8.0)), "least-stirrups"),
        (lambda bars: replace(bars, path=bars.path[:-2]), "stirrup-anchorage"),
        (lambda bars: replace(bars, path=tuple((x, y, min(z, 250)) for x, y, z in bars.path)), "stirrup-anchorage"),
        (lambda bars: replace(bars, path=tuple((x, y + 20, z) for x, y, z in bars.path)), "clash"),
    ],
)
def test_damaged_stirrups_are_noticed(damage, noticed):
    assert noticed in failed_after(damage)


def test_only_a_joists_stirrups_may_do_without_a_bar_in_their_hooks():
    def shortened(bars):
        return replace(bars, path=tuple((min(x, 700) if bars.path[0][0] < 2500 else x, y, z) for x, y, z in bars.path))

    assert "stirrup-anchorage" not in failed_after(shortened, "top")
    assert "stirrup-anchorage" in failed_after(shortened, "top", joist=False)


def test_given_stirrups_run_from_face_to_face():
    slab = solved(**HEAVY, ribs=RIBS | {"stirrups": "Ø8 @ 125 mm"})
    (stirrups,) = slab.cage.with_role("stirrup")
    xs = stirrup_stations(stirrups)
    assert (stirrups.size, stirrups.spacing, xs[0]) == (METRIC_BARS[8], 125, FACES[0] + 50)
    assert FACES[1] - xs[-1] <= 62.5
    assert not slab.verdict.failures


@pytest.mark.parametrize("stirrups", ["none", "Ø8 @ 200 mm"])
def test_without_stirrups_that_count_the_ends_are_solid(stirrups):
    slab = solved(**HEAVY | {"dead": "6 kN/m2"}, ribs=RIBS | {"stirrups": stirrups})
    assert voids_in(slab.cage)[0][0] > FACES[0] + 290
    assert not slab.verdict.failures


def test_two_bottom_bars_lap_one_on_the_other():
    slab = solved(**HEAVY | {"spans": ["4 @ 4.5 m"], "live": "office"}, ribs=RIBS)
    first, second = slab.cage.with_role("bottom")
    assert first.count == second.count == 2 * len(slab.strip.rib_centres)
    assert second.line[:, 2].min() - first.line[:, 2].min() == pytest.approx(first.size.diameter)
    assert not slab.verdict.failures


def test_on_a_narrow_support_only_one_of_two_bottom_bars_is_hooked():
    slab = solved(**HEAVY | {"supports": BEAM | {"width": "230 mm"}}, ribs=RIBS)
    hooked, straight = slab.cage.with_role("bottom")
    assert (len(hooked.path), len(straight.path)) == (6, 2)
    assert hooked.count == straight.count == len(slab.strip.rib_centres)
    assert not slab.verdict.failures


@pytest.mark.parametrize(("span", "keys", "count"), [(5, {}, 0), (6, {}, 1), (8, {}, 2), (6, {"cross_ribs": 0}, 0)])
def test_cross_ribs_go_by_the_span_and_are_weighed(span, keys, count):
    slab = solved(spans=[f"{span} m"], supports=BEAM, thickness="500 mm", ribs=RIBS | keys)
    voids = voids_in(slab.cage)
    assert (len(voids), len(slab.cage.with_role("distribution"))) == (count + 1, 2 * count)
    solid = 1 - sum(high - low for low, high in voids) / (1000 * span - 350)
    assert slab.loads.solid_ends[0] * 1e3 == pytest.approx(solid * (24 * 0.42 * 400 / 520 - 1.5), abs=1e-6)
    assert not slab.verdict.failures


def test_standard_pan_joists_are_hollow_from_face_to_face_and_dimensioned():
    result = slabs_of(example_file("pan-joists"), drawn=True)
    (slab,) = result.members
    pans = {solid.extent(1) for solid in slab.cage.solids if solid.material == "filler"}
    assert sum(high - low for low, high in pans) == pytest.approx(2 * 27.5 * 304.8)
    assert failures(result) + collisions(result) == []
    assert all(said in words(result) for said in ('9 @ 36" + 30" = 29\'-6"', "Cross ribs: 1-#4", "2-#5", '#3 @ 11"'))


@pytest.mark.parametrize(
    ("keys", "said"),
    [({"span": "x"}, "place it with over"), ({"ribs": RIBS | {"stirrups": "some"}}, "stirrups")],
)
def test_bad_input(keys, said):
    with pytest.raises(InputError, match=said):
        rcdraft.build(slab_project(**keys))
