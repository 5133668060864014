"""Walls against ACI's design handbook, MNL-17(21), chapter 10; and sound cages, damaged."""

from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest

import rcdraft
from rcdraft.aci318.interaction import Fibre
from rcdraft.aci318.seismic import columns, walls
from rcdraft.cage.model import BarSet, Placement
from rcdraft.members.wall.actions.section import WallSection
from rcdraft.members.wall.checks.inspection import verify_wall
from rcdraft.members.wall.design.bars import design_wall
from rcdraft.members.wall.detailing.cage import Surroundings, detail_wall
from rcdraft.members.wall.problem.plan import Leg, Plan
from rcdraft.members.wall.problem.table import lone_wall
from rcdraft.members.wall.problem.wall import Storey, Wall, WallCase
from rcdraft.structure.practice import Practice
from rcdraft.units import FOOT, INCH, KIP

EXAMPLE = Path(__file__).parents[2] / "examples" / "wall.toml"
SPECIAL = {
    "seismic": "special", "length": "28 ft", "height": "202 in", "total_height": "92 ft", "storeys": 8,
    "displacement": "12 in", "forces": [{"Pu": "1320 kip", "Mu": "37200 kip*ft", "Vu": "470 kip"}],
}  # fmt: skip
PLAIN = {"length": "3 m", "height": "3 m", "forces": [{"Pu": "600 kN", "Mu": "2800 kN*m", "Vu": "900 kN"}]}


def project(units="SI", **wall):
    materials = {"fc": "5 ksi", "fy": "60 ksi"} if units == "US" else {"fc": "28 MPa", "fy": "420 MPa"}
    return {"project": {"units": units}, "materials": materials, "wall": {"material": "concrete", **wall}}


def detailed(wall):
    return wall, detail_wall(wall, design_wall(wall), Surroundings())


def lone(units, thickness, keys):
    loaded = rcdraft.load(project(units, **keys))
    return detailed(lone_wall(loaded, loaded.file.wall[0], thickness))


def failed(wall, cages):
    return {check.id for verdict in verify_wall(wall, cages) for check in verdict.failures}


@pytest.fixture(scope="module")
def plain():
    return lone("SI", 200.0, PLAIN)


@pytest.fixture(scope="module")
def special():
    return lone("US", 16 * INCH, SPECIAL)


def test_the_handbooks_ordinary_wall():
    result = rcdraft.build(EXAMPLE)
    assert result.ok
    # The handbook has no more bars at the ends than in the web.
    assert result.members[0].values["phiMn"] == pytest.approx(24600 * KIP * FOOT, rel=0.03)
    tall = project("US", **SPECIAL | {"thickness": "12 in", "seismic": "ordinary", "displacement": None})
    tall["wall"]["forces"] = [{"Pu": "1015 kip", "Vu": "235 kip"}]
    assert rcdraft.build(tall).members[0].values["phiVc"] == pytest.approx(428 * KIP, rel=0.002)


def test_the_handbooks_special_wall(special):
    wall, cages = special
    m, lw = wall.base.materials, 336 * INCH
    assert verify_wall(wall, cages)[0].sections["wall"]["Vu"] == pytest.approx(1107 * KIP, rel=0.005)
    assert walls.higher_modes(m, 3.29, 8, 92 * FOOT) == pytest.approx(1.57, abs=0.005)
    assert lw / (600 * walls.deepest_unconfined(lw, 12 / 1104)) == pytest.approx(0.0163, abs=5e-5)
    assert walls.boundary_length(lw, 67.9 * INCH) == pytest.approx(34.25 * INCH, rel=0.002)
    assert max(columns.hoop_ratios(m, 16 * 34, 13 * 31)) == pytest.approx(0.00875, rel=0.002)
    assert verify_wall(wall, cages)[0].sections["+x edge"]["boundary_element"] > 0


def test_a_flanged_section_by_hand():
    """A T with one bar of 2000 mm², 3000 from the flange's face: a = 840 kN / (0.85 x 28 x 1000) = 35.3 mm."""
    m = rcdraft.load(project(**PLAIN)).materials()
    plan = Plan((Leg("web", 0, 0.0, (0.0, 3100.0), 200.0), Leg("flange", 1, 100.0, (-500.0, 500.0), 200.0)))
    section = WallSection(m, plan, (Fibre(3000.0, 0.0, 2000.0),), 20000.0)
    assert section.Mn(0, -1, 0.0) == pytest.approx(840e3 * (3000 - 35.3 / 2), rel=1e-3)
    # In a wall 400 high only 100 of the flange works on each side, and a = 88.2 mm.
    assert replace(section, hw=400.0).Mn(0, -1, 0.0) == pytest.approx(840e3 * (3000 - 88.2 / 2), rel=1e-3)
    # Ag = 780,000 mm², with its centroid 1252.6 from the flange's face, and I = 7.639e11 mm⁴.
    tip = plan.stresses(780e3, (1e9, 0.0), np.array([[3100.0, 0.0]]))
    assert tip == pytest.approx(1 + 1e9 * (3100 - 1252.6) / 7.639e11, rel=2e-3)


def changed(cage, kind, change, role=None):
    bars = (change(one) if one.rules[0] == kind and role in (None, one.role) else one for one in cage.bars)
    return [replace(cage, bars=tuple(filter(None, bars)))]


def every(nth):
    def thinned(bars):
        levels = sorted({offset[2] for offset in bars.offsets})[::nth]
        kept = bars.offsets[::nth] if len(levels) == 1 else [one for one in bars.offsets if one[2] in levels]
        return replace(bars, offsets=tuple(kept))

    return thinned


def none(_):
    return None


def cut_short(bars):
    x, y, z = bars.path[-1]
    return replace(bars, path=(*bars.path[:-1], (x, y, z - 200)))


def lifted(bars):
    return bars.placed(Placement((0.0, 0.0, 300.0)))


def test_the_sound_cages_pass(plain, special):
    assert not failed(*plain)
    assert not failed(*special)


@pytest.mark.parametrize(
    ("kind", "role", "change", "expected"),
    [
        ("end", "vertical", none, {"interaction"}),
        ("end", "starter", cut_short, {"lap"}),
        ("web", "starter", none, {"lap"}),
        ("end", "starter", lifted, {"starter-embedment"}),
        ("web", "vertical", every(3), {"least-vertical", "vertical-spacing"}),
        ("face", None, every(4), {"shear", "least-horizontal", "horizontal-spacing"}),
        ("U-bar", None, every(2), {"horizontal-lap"}),
        ("hoop", None, every(2), {"tie-spacing"}),
        ("web", "vertical", lambda bars: replace(bars, size=replace(bars.size, area=500.0)), {"untied-steel"}),
        ("face", None, lambda bars: bars.placed(Placement((0.0, 12.0, 0.0))), {"cover", "clash"}),
    ],
)
def test_a_damaged_wall_fails(plain, kind, role, change, expected):
    wall, (cage,) = plain
    assert expected <= failed(wall, changed(cage, kind, change, role))


def test_an_end_bar_that_crowds_another_fails(plain):
    wall, (cage,) = plain
    bars = next(one for one in cage.with_role("vertical") if one.rules[0] == "end")
    beside = replace(bars, offsets=bars.offsets[:1]).placed(Placement((bars.size.diameter + 15, 0.0, 0.0)))
    assert "clear-spacing" in failed(wall, [replace(cage, bars=(*cage.bars, beside))])


def test_a_beams_bar_through_an_end_bar_fails(plain):
    wall, cages = plain
    bars = next(one for one in cages[0].with_role("vertical") if one.rules[0] == "end")
    x, y, z = bars.copies()[0][-1] - (0.0, 0.0, 100.0)

    def failures(at):
        beam = BarSet("top", bars.size, ((at, y - 500, z), (at, y + 500, z)))
        return {check.id for check in verify_wall(wall, cages, [beam])[0].failures}

    assert failures(x) == {"joint-clash"}
    assert not failures(-500.0)


def test_a_wall_that_is_too_thin_for_its_load_fails():
    """11.5.3.1: 0.65 x 0.55 x 28 x 200 x (1 - (3000 / (32 x 200))²) = 1562 kN for each metre, of three."""
    (stands,), (falls,) = (
        verify_wall(*lone("SI", 200.0, PLAIN | {"forces": {"Pu": Pu}})) for Pu in ("4650 kN", "4720 kN")
    )
    assert [check.ratio for check in stands.checks if check.id == "axial"] == pytest.approx([1550 / 1562], abs=1e-3)
    assert not stands.failures
    # Past the simplified method's strength it is judged as a slender column.
    assert [check.id for check in falls.failures] == ["axial", "slenderness"]


def test_a_wall_with_no_starters_slides(plain):
    wall, (cage,) = plain
    assert "shear-friction" in failed(wall, [replace(cage, bars=cage.with_role("vertical", "horizontal", "tie"))])


def test_ends_that_need_no_boundary_element_still_need_ties():
    wall, (cage,) = lone("SI", 250.0, PLAIN | {"seismic": "special", "total_height": "9 m", "displacement": "20 mm"})
    assert not failed(wall, [cage])
    assert "boundary-ties" in failed(wall, changed(cage, "hoop", every(2)))


@pytest.mark.parametrize(
    ("kind", "change", "expected"),
    [
        ("hoop", every(2), {"boundary-spacing", "boundary-confinement"}),
        ("hoop", none, {"boundary-length"}),
        ("hoop", lifted, {"boundary-in-footing"}),
        ("cross-tie", none, {"boundary-hx", "boundary-confinement"}),
        ("web tie", every(2), {"web-ties"}),
        ("end", lambda bars: replace(bars, size=replace(bars.size, area=50.0)), {"end-steel"}),
        ("end", lambda bars: replace(bars, path=((*bars.path[-1][:2], 0.0), bars.path[-1])), {"lap-in-hinge"}),
    ],
)
def test_a_damaged_special_wall_fails(special, kind, change, expected):
    wall, (cage,) = special
    assert expected <= failed(wall, changed(cage, kind, change))


@pytest.mark.parametrize(
    ("keys", "expected"),
    [
        ({"height": "7 m", "forces": {"Pu": "2500 kN"}}, "slenderness"),
        ({"forces": {"Pu": "100 kN", "Mu_out": "330 kN*m"}}, "out-of-plane"),
        ({"seismic": "special", "height": "4 m", "forces": {"Pu": "2500 kN", "Mu": "1500 kN*m"}}, "boundary-width"),
    ],
)
def test_a_wall_that_is_too_thin_fails_and_a_free_one_is_thicker(keys, expected):
    assert expected in failed(*lone("SI", 200.0, PLAIN | keys))
    free = rcdraft.build(project(**PLAIN | keys))
    assert free.ok
    assert free.members[0].values["h"] > 200


def core(t):
    legs = [Leg(f"flange {x}", 1, x, (-t / 2, 2500 + t / 2), t) for x in (0.0, 4000.0)]
    return Plan((Leg("web", 0, 0.0, (-t / 2, 4000 + t / 2), t), *legs))


@pytest.mark.parametrize(
    ("plans", "is_special"),
    [([core(350), core(350)], True), ([core(250), Plan(core(200).legs[:1])], False)],
    ids=["special core", "core that ends in a thinner wall"],
)
def test_the_storeys_of_a_core_fit_together(plans, is_special):
    loaded, storeys = rcdraft.load(project(**PLAIN)), []
    for index, plan in enumerate(plans):
        M, legs, foot = (14e9, 2e9)[index], len(plan.legs), 3200.0 * index
        cases = tuple(
            WallCase("E", 7e6 / (1 + 3 * index), (way * M, 0.0), (3e5,) * legs, (0.0,) * legs, 0.7, True)
            for way in (1, -1)
        )
        below = index - 1 if index else None
        storeys.append(Storey(plan, loaded.materials(), foot, foot + 2700, foot + 3200, 3000.0, cases, below=below))
    assert not failed(*detailed(Wall(tuple(storeys), Practice.of(loaded), 40.0, 20e3, 6, is_special, (0.012, 0.012))))


@pytest.mark.parametrize(
    ("keys", "words"),
    [
        ({"length": "450 mm"}, r"design it as a \[\[column\]\]"),
        ({"openings": []}, "a wall with openings is not designed"),
        ({"end_bars": "5-Ø16"}, "in pairs"),
        ({"forces": []}, "forces = "),
        ({"material": "masonry"}, "is for a concrete wall"),
    ],
)
def test_what_is_not_covered_is_refused(keys, words):
    with pytest.raises(rcdraft.InputError, match=words):
        rcdraft.build(project(**PLAIN | keys))
