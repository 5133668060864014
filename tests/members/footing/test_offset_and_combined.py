"""Footings under moments, and under a row of columns: against closed forms, and McCormac and Brown's example 12.6."""

from dataclasses import replace

import pytest
from columns import project
from inspection import INCH, KIP, collisions, example, failures, member, words

import rcdraft
from rcdraft.errors import InputError
from rcdraft.members.footing.actions.pressure import linear_pressure
from rcdraft.members.footing.checks.inspection import strength_of
from rcdraft.members.footing.problem.table import frame_combined
from rcdraft.members.footing.solve.search import Dowels, solve_footing

KIP_FOOT, PSI = 12 * KIP * INCH, KIP / 1000 / INCH**2
LONE = {"name": "F", "column": "500 x 500 mm", "dead": "400 kN"}
ROW = [
    {"size": "400 x 400 mm", "x": x, "dead": dead, "live": "200 kN"}
    for x, dead in (("0.2 m", "400 kN"), ("4 m", "800 kN"))
]


def built(footing, **settings):
    result = rcdraft.build(project([], [footing], **settings))
    return result, {(check.id, check.where): check for check in member(result, "F").checks}


def test_beyond_the_kern_the_pressure_is_a_triangle():
    # 2P / [3B (L/2 - e)], over 3 (L/2 - e).
    found = linear_pressure((0, 0), (3000, 2000), 600e3, (600e3 * 800, 0), 0)
    assert (found.greatest, found.contact) == pytest.approx((2 * 600e3 / (3 * 2000 * 700), 0.7), 1e-3)


def test_near_a_corner_it_is_a_tetrahedron():
    # Its centroid is a quarter of each leg from the corner, so the legs are 2000 and 1200, and the peak is 6P / ab.
    found = linear_pressure((0, 0), (3000, 2000), 600e3, (600e3 * 1000, 600e3 * 700), 0)
    assert (found.greatest, found.contact) == pytest.approx((6 * 600e3 / (2000 * 1200), 0.2), 1e-3)
    force, moments = found.on(((-1500, 1500), (-1000, 1000)), (0, 0))
    assert (force, *moments) == pytest.approx((600e3, 600e3 * 1000, 600e3 * 700), 1e-6)


def test_overturning_and_sliding_by_hand():
    given = {"size": "2 x 2 m", "thickness": "600 mm", "moment": {"live": "300 kN.m"}, "shear": {"live": "100 kN"}}
    result, checks = built(LONE | given, bearing="900 kPa")
    weight = 4 * (0.6 * result.project.materials().unit_weight * 1e9 + 18e3)
    sliding, tipping = checks["sliding", "footing"], checks["footing-overturning", "footing"]
    assert (sliding.demand, sliding.capacity) == pytest.approx((150e3, 0.25 * (400e3 + weight)))
    # 1.5 x (300 + 100 x 0.6) kN.m, against the load and the weight at 1 m from the edge.
    assert (tipping.demand, tipping.capacity) == pytest.approx((540e6, (400e3 + weight) * 1000))
    assert not (sliding.ok or tipping.ok or checks["uplift", "footing"].ok)


def test_a_free_footing_under_two_moments_may_lift_by_a_quarter():
    moments = {"moment": {"live": "220 kN.m"}, "moment_y": {"live": "-120 kN.m"}}
    result, checks = built(LONE | moments, bearing="500 kPa")
    assert failures(result) == collisions(result) == []
    assert 0.1 < checks["uplift", "footing"].demand <= 0.25


def test_an_offset_balances_a_moment():
    # 80 kN.m / 400 kN = 200 mm, so the pressure is even, and the long side's overhang is 1000 + 200 - 250.
    result, _ = built(LONE | {"size": "2 x 2 m", "offset": ["200 mm", "0 mm"], "moment": {"dead": "80 kN.m"}})
    footing = member(result, "F")
    assert footing.values["q"] == pytest.approx(0.1)
    assert footing.sections["x"]["Mu"] == pytest.approx(1.4 * 0.1 * 2000 * 950**2 / 2)
    assert footing.cage.solids[0].extent(0) == (-800, 1200)


def test_a_long_column_gets_an_oblong():
    result, checks = built(LONE | {"column": "300 x 1200 mm", "dead": "900 kN"})
    values = member(result, "F").values
    assert values["By"] - values["Bx"] == 900
    assert result.ok
    assert ("central-band", "x") in checks


def test_mccormac_12_6():
    result = example("foundations/combined")
    footing = member(result, "CF1")
    found = footing.sections
    assert footing.values["type"] == "combined"
    # The book takes an even pressure, which leaves 22 kip-ft out of balance.
    assert found["x top"]["Mu"] == pytest.approx(729.5 * KIP_FOOT, 0.015)
    assert (found["punching 1"]["Vu"], found["punching 2"]["Vu"]) == pytest.approx((255.9 * KIP, 406.6 * KIP), 0.015)
    assert found["y band 2"]["Mu"] == pytest.approx(314.9 * KIP_FOOT, 0.005)
    assert ("punching", "punching 1") in {(check.id, check.where) for check in footing.checks if not check.ok}
    assert collisions(result) == []
    assert "Settlement is not checked" in words(result)


def test_mccormacs_outer_column_with_moment_transfer():
    # With the book's d of 22.5 in, which these bars give: Vu / bo d = 115 psi, and gamma_v M c / Jc = 91 psi.
    columns = [
        {"size": "18 x 18 in", "x": "9 in", "dead": "217.14 kip"},
        {"size": "20 x 20 in", "x": "12.75 ft", "dead": "342.86 kip"},
    ]
    given = {"name": "F", "size": "16.25 x 8.25 ft", "thickness": "26.5 in", "bottom": "20-#8", "columns": columns}
    result, _ = built(given, units="US", fc="3 ksi", code="ACI 318-14", bearing="6 ksf")
    assert member(result, "F").sections["punching 1"]["vu"] == pytest.approx(206 * PSI, 0.01)


def test_long_bars_are_lapped():
    columns = [{"size": "400 x 400 mm", "x": f"{1.2 + 3 * i:g} m", "dead": "500 kN"} for i in range(5)]
    result, _ = built({"name": "F", "columns": columns}, bearing="150 kPa")
    assert failures(result) == collisions(result) == []
    assert member(result, "F").values["Bx"] > 12000 >= max(row.cut_length for row in result.schedule)


@pytest.fixture(scope="module")
def combined():
    loaded = rcdraft.load(project([], [{"name": "F", "columns": ROW}]))
    solved = solve_footing(frame_combined(loaded, loaded.file.footing[0]), Dowels((), 40.0), Dowels((), 40.0))
    assert not solved.verdict.failures
    return solved


def thinned(bars):
    return replace(bars, offsets=bars.offsets[::4])


def shortened(bars):
    return replace(bars, path=tuple((max(x, 1200.0), y, z) for x, y, z in bars.path))


@pytest.mark.parametrize(
    ("role", "change", "expected"),
    [
        ("top", lambda bars: None, ("top-bars", "x top")),
        ("top", thinned, ("flexure", "x top")),
        ("top", shortened, ("flexure", "x top")),
        ("bottom", thinned, ("flexure", "y band 2")),
    ],
)
def test_a_damaged_combined_footing(combined, role, change, expected):
    is_damaged = [
        bars.role == role and (change is not shortened or bars is combined.cage.with_role("top")[0])
        for bars in combined.cage.bars
    ]
    bars = (change(one) if hit else one for one, hit in zip(combined.cage.bars, is_damaged, strict=True))
    verdict = strength_of(combined.footing, replace(combined.cage, bars=tuple(filter(None, bars))))
    assert expected in {(check.id, check.where) for check in verdict.failures}


@pytest.mark.parametrize(
    ("given", "said"),
    [
        ({"columns": ROW[:1]}, "two columns or more"),
        ({"columns": ROW, "size": "4 x 2 m"}, "past the footing's edge"),
        ({"columns": [ROW[0], ROW[0]]}, "overlap"),
        ({"columns": ROW, "dead": "100 kN"}, "remove dead"),
        (LONE | {"strap": True}, "in a building"),
    ],
)
def test_bad_input(given, said):
    with pytest.raises(InputError, match=said):
        built({"name": "F"} | given)
