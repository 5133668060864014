from itertools import pairwise

import numpy as np
import pytest
from beams import COLUMN, solved

from rcdraft.members.beam.detailing.stirrup_zones import zones_for
from rcdraft.members.flexural.checks.steel import Steel
from rcdraft.schedule.marks import marked
from rcdraft.schedule.shapes import shape_of

LOADED = {"dead": "30 kN/m", "live": "22 kN/m", "bar": "Ø20"}


def test_curtailment_by_envelope_saves_the_most_steel_and_none_the_least():
    def mass(rule):
        return sum(bars.mass for bars in solved(curtailment=rule, **LOADED).cage.with_role("bottom"))

    assert mass("envelope") < mass("L/8") < mass("none")


def test_at_most_half_the_bottom_bars_stop_and_they_stop_at_l_over_8():
    bottom = solved(**LOADED).cage.with_role("bottom")
    (short,) = (bars for bars in bottom if not bars.bends)
    assert (short.path[0][0], short.path[-1][0]) == pytest.approx((150 + 700, 5850 - 700))  # 5700 / 8 = 712.5
    assert 2 * short.count <= sum(bars.count for bars in bottom)


def test_long_bars_are_lapped_at_the_bottom_near_supports_and_on_top_near_midspan():
    beam = solved(spans=["5 @ 6 m"], supports=COLUMN, dead="20 kN/m", live="10 kN/m")
    assert max(bars.cut_length for bars in beam.cage.bars) <= 12000
    chains = Steel(beam.beam, beam.actions.envelope, beam.cage).chains
    laps = [(chain.face, (a.x[1] + b.x[0]) / 2) for chain in chains for a, b in pairwise(chain.segments)]
    assert {face for face, _ in laps} == {"bottom", "top"}
    for face, x in laps:
        from_support = min(x % 6000, -x % 6000)
        assert from_support < 1500 if face == "bottom" else from_support > 2000


def test_in_a_column_as_wide_as_the_beam_the_cage_is_narrowed():
    beam = solved(width="350 mm", supports=COLUMN | {"size": "500 x 350 mm"}, **LOADED)
    widest = max(
        np.abs(bars.copies()[..., 1]).max() + bars.size.radius for bars in beam.cage.with_role("bottom", "top")
    )
    assert widest <= 350 / 2 - (40 + 10 + 20)


@pytest.mark.parametrize("seed", range(20))
def test_no_gap_between_stirrups_is_more_than_is_allowed_anywhere_along_it(seed):
    rng = np.random.default_rng(seed)
    x = np.linspace(0, rng.uniform(1000, 9000), 200)
    allowed = np.interp(
        x, [0, x[-1] * rng.uniform(0.2, 0.8), x[-1]], [rng.uniform(80, 250), 400, rng.uniform(80, 250)]
    ).clip(max=280)
    zones = zones_for(x, allowed // 10 * 10, (0, x[-1]), lambda _side, spacing: spacing / 2)
    places = [place for zone in zones for place in zone.places]
    assert len(zones) <= 3
    assert places[0] == pytest.approx(zones[0].spacing / 2)
    for a, b in pairwise(places):
        assert 30 < b - a <= allowed[(x >= a) & (x <= b)].min(initial=280) + 1e-6


def test_mirrored_bars_share_a_mark_and_different_ones_never_do():
    cage = marked(solved(spans=["2 @ 5 m"], supports=COLUMN, **LOADED).cage, "B1")
    by_mark = {}
    for bars in cage.bars:
        by_mark.setdefault(bars.mark, set()).add((bars.size, round(bars.cut_length), len(bars.path)))
    assert all(len(shapes) == 1 for shapes in by_mark.values())
    assert len(set.union(*by_mark.values())) == len(by_mark) < len(cage.bars)


def test_legs_are_out_to_out_and_the_cut_length_is_shorter_by_the_bends():
    (bars,) = solved(units="US", bottom="3-#8", curtailment="none", dead="10 kN/m").cage.with_role("bottom")
    legs = shape_of(bars).legs
    # Each hook stands a whole 10 in behind its wall's face.
    assert legs == pytest.approx((16 * 25.4, 5700 + 20 * 25.4, 16 * 25.4))
    # 0.429 r + 1.215 db for each 90° bend: 2.5 in for a #8.
    assert sum(legs) - bars.cut_length == pytest.approx(2 * 2.502 * 25.4, abs=0.1)
