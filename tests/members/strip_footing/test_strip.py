"""Strip footings that stand alone, against McCormac and Brown's example 12.1; and that their checks can fail."""

from dataclasses import replace

import pytest
from inspection import collisions, example, failures

import rcdraft
from rcdraft.cage.model import Placement
from rcdraft.errors import InputError
from rcdraft.members.strip_footing.checks.inspection import strength_of
from rcdraft.members.strip_footing.detailing import detail_strips
from rcdraft.members.strip_footing.problem.network import Network
from rcdraft.members.strip_footing.problem.strip import Stretch, frame_strip
from rcdraft.members.strip_footing.solve import design_strip
from rcdraft.units import FOOT, INCH, KIP


def project(**footing):
    wall = {"name": "WF", "wall": {"thickness": "240 mm"}, "length": "14 m", "dead": "100 kN/m", "live": "30 kN/m"}
    return {
        "project": {"units": "SI"},
        "materials": {"fc": "25 MPa", "fy": "420 MPa"},
        "soil": {"bearing": "120 kPa", "depth": "1.2 m"},
        "footing": [wall | footing],
    }


def problem(**footing):
    loaded = rcdraft.load(project(**footing))
    return frame_strip(loaded, loaded.file.footing[0])


def test_the_wall_footing_of_mccormac():
    result = example("strip-footing")
    (footing,) = result.members
    across = footing.sections["x"]
    assert footing.values["B"] == pytest.approx(10 * FOOT)
    assert across["Mu"] == pytest.approx(48.6 * KIP * 1000, rel=0.01)
    assert across["Vu"] == pytest.approx(15.0 * KIP / FOOT * 1000, rel=0.01)
    assert across["As_required"] == pytest.approx(0.68 * INCH**2 / FOOT * 1000, rel=0.01)
    assert footing.bars.startswith('#7 @ 10"')
    assert failures(result) == collisions(result) == []
    assert [step.bare_symbols for step in footing.steps if step.bare_symbols] == []


def test_under_masonry_the_moment_is_taken_a_quarter_of_the_wall_from_its_centre():
    (footing,) = rcdraft.build(project(width="1.5 m")).members
    assert footing.sections["x"]["Mu"] == pytest.approx((1.2 * 100 + 1.6 * 30) / 1.5 * (0.75 - 0.06) ** 2 / 2 * 1e6)
    assert not footing.cage.with_role("starter")


def test_one_that_is_too_narrow_says_what_would_pass():
    (footing,) = rcdraft.build(project(width="1 m")).members
    (failed,) = [check for check in footing.checks if not check.ok]
    # 130 kN/m on 120 - 0.3 x 24 - 0.9 x 18 = 96.6 kPa needs 1.346 m.
    assert failed.id == "soil-pressure"
    assert "1350 x 300 strip" in failed.message


def test_at_a_boundary_the_tie_takes_the_moment():
    designed = design_strip(replace(problem(dead="40 kN/m", live="0 kN/m"), room=120.0))
    strip, stem = designed.strip, designed.verdict.sections["stem"]
    assert (strip.edges, strip.h, designed.verdict.failures) == ((-120, 430), 300, [])
    load = 1.4 * (40 + 0.24 * 0.9 * (24 - 18))
    assert stem["Vu"] == pytest.approx(load * 0.155 / (1.2 - 0.075) * 1e3, rel=0.005)
    assert stem["Mu"] == pytest.approx(stem["Vu"] * (900 - 75))
    heavy = design_strip(replace(problem(), room=120.0))
    assert "sliding" in {check.id for check in heavy.verdict.failures}


def thinned(bars):
    return replace(bars, offsets=bars.offsets[::5])


def shortened(bars):
    (x, y, z), (u, v, w) = bars.path
    return replace(bars, path=((0.3 * x, y, z), (0.3 * u, v - 300 * (v > y), w)))


def lifted(bars):
    return bars.placed(Placement((0.0, 0.0, 100.0)))


def lowered(bars):
    return bars.placed(Placement((0.0, 0.0, -100.0)))


@pytest.mark.parametrize(
    ("role", "damage", "fails"),
    [
        ("bottom", thinned, {"flexure", "least-steel", "bar-spacing"}),
        ("bottom", shortened, {"development"}),
        ("bottom", lifted, {"shear"}),
        ("distribution", thinned, {"least-steel"}),
        ("distribution", shortened, {"lap-length"}),
        ("starter", thinned, {"dowel-area"}),
        ("starter", lifted, {"dowel-embedment"}),
        ("starter", lowered, {"lap-length"}),
    ],
)
def test_a_damaged_cage_fails(role, damage, fails):
    designed = design_strip(problem(wall={"thickness": "240 mm", "material": "concrete"}, dead="170 kN/m"))
    network = Network([one := Stretch("", designed.strip, 1, 0.0, (0.0, 14000.0))])
    cage = detail_strips(network, {one: designed.bars})[one]
    assert strength_of(network, one, cage).failures == []
    cage = replace(cage, bars=tuple(damage(bars) if bars.role == role else bars for bars in cage.bars))
    assert fails <= {check.id for check in strength_of(network, one, cage).failures}


def test_a_corner_without_its_bars_fails():
    designed = design_strip(problem())
    both = [Stretch("", designed.strip, axis, 0.0, (0.0, 4000.0)) for axis in (0, 1)]
    network = Network(both)
    cages = detail_strips(network, dict.fromkeys(both, designed.bars))
    # Each runs to the far side of the other, so an L is as long as its centre line.
    assert sum(cage.concrete_volume for cage in cages.values()) == pytest.approx(8000 * 1350 * 300)
    cage = cages[both[1]]
    assert strength_of(network, both[1], cage).failures == []
    bare = replace(cage, bars=cage.with_role("bottom", "distribution"))
    assert [(c.id, c.where) for c in strength_of(network, both[1], bare).failures] == [("lap-length", "end 1")]


@pytest.mark.parametrize(
    ("keys", "words"),
    [
        ({"dead": "100 kN"}, "a load per length"),
        ({"size": "2 x 2 m"}, "a strip footing has no size"),
        ({"width": "200 mm"}, "narrower than its wall"),
        ({"bottom": "6-Ø12"}, "with their spacing"),
        ({"projection": "1 m"}, "has no projection"),
    ],
)
def test_refusals(keys, words):
    with pytest.raises(InputError, match=words):
        rcdraft.build(project(**keys))
