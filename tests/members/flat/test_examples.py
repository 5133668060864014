"""Slabs on columns against StructurePoint's flat plate, statics and hand calculations."""

from functools import cache

import numpy as np
import pytest
from decks import analysed, on_columns

from rcdraft.aci318 import flat_slabs
from rcdraft.building.load_path.takedown import LIVE, TRUE_DEAD
from rcdraft.members.flat.checks.calculation import both_methods
from rcdraft.members.head.actions import moment_transfer
from rcdraft.units import FOOT, INCH, KIP, POUND, PSI

KIP_FT, PSF = KIP * FOOT, POUND / FOOT**2


@cache
def published(code="ACI 318-14"):
    slab = {"thickness": "7 in", "dead": "20 psf", "live": "40 psf"}
    return analysed(
        on_columns(
            ["3 @ 18 ft"], ["3 @ 14 ft"], "A1:D4", slab,
            project={"units": "US", "braced": True, "code": code},
            materials={"fc": "4 ksi", "fy": "60 ksi"},
            level=[{"name": name, "height": "9 ft"} for name in ("L1", "L2")],
            column=[{"name": "C1", "at": "A1:D4", "size": "16 x 16 in", "fc": "6 ksi"}],
        )
    )  # fmt: skip


def test_direct_design_gives_the_published_moments():
    actions = published()[1]
    expected = {
        "column support 1": 24.39, "column span 1": 29.27, "column support 2": 49.25, "column span 2": 19.70,
        "middle span 1": 19.52, "middle support 2": 16.42, "middle span 2": 13.14,
    }  # fmt: skip
    found = both_methods(actions)
    assert actions.method == "direct"
    assert {key: found[f"B x {key}"]["Mu_direct"] / KIP_FT for key in expected} == pytest.approx(expected, rel=0.005)


def test_an_edge_column_takes_three_tenths_of_the_static_moment():
    heads = {head.name: head for _, head in published()[1].heads(5.75 * INCH)}
    assert moment_transfer(heads["B1"]).Msc[0] / KIP_FT == pytest.approx(0.3 * 93.82, rel=0.02)


def test_the_plate_is_near_the_published_equivalent_frame():
    found, actions = published()
    assert both_methods(actions)["B x column support 2"]["Mu_plate"] / KIP_FT == pytest.approx(50.24, rel=0.05)
    dead, *live = actions.model.resultant(actions.deck.section((1, 1)))[:, 0] * actions.sizes
    assert (1.2 * dead + 1.6 * sum(live)) / KIP == pytest.approx(50.08, rel=0.06)
    assert found.takedown.applied_load == pytest.approx(found.takedown.reactions, rel=1e-6)


def test_the_plates_moments_add_up_to_the_static_moment():
    model = published()[1].model
    at, dead = model.stations(0), model.cuts(0, (-1e4, 1e5))[0, 0]
    first, middle, last = np.interp([18 * FOOT + 8 * INCH + 0.01, 27 * FOOT, 36 * FOOT - 8 * INCH - 0.01], at, dead)
    load = (7 / 12 * 150 + 20) * PSF * (42 * FOOT + 16 * INCH)
    assert middle - (first + last) / 2 == pytest.approx(load * (18 * FOOT - 16 * INCH) ** 2 / 8, rel=0.03)


def test_the_moment_on_a_column_reaches_its_design():
    found, _ = published()
    left, right = (found.takedown.columns[0, (i, 1)] for i in (0, 3))
    # The equivalent frame has 46.65 kip-ft, and an uncracked plate is stiffer.
    assert 46.65 < (1.2 * left.moments[0, 0] + 1.6 * left.moments[0, 2]) / KIP_FT < 1.25 * 46.65
    assert right.moments[0, 0] == pytest.approx(-left.moments[0, 0], rel=1e-3)


@pytest.mark.parametrize(("drops", "outer", "divisor"), [(0, 1, 30), (0, 0, 33), (1, 1, 33), (1, 0, 36)])
def test_table_8_3_1_1(drops, outer, divisor):
    m = published()[1].deck.materials
    assert flat_slabs.least_thickness(m, 200 * INCH, bool(drops), bool(outer)) == pytest.approx(200 * INCH / divisor)


def test_least_steel_over_a_column():
    new, old = (published(code)[1].deck.materials for code in ("ACI 318-19", "ACI 318-14"))
    sizes = 37 * INCH, 87 * INCH, 5.75 * INCH, 4
    # 5 x 100.1 x 37 x 87 / (0.75 x 40 x 60000); the threshold is 0.75 x 2 x 63.25 = 94.9 psi.
    assert flat_slabs.steel_over_a_column(new, 100.1 * PSI, *sizes) / INCH**2 == pytest.approx(0.895, rel=0.002)
    assert flat_slabs.steel_over_a_column(new, 94 * PSI, *sizes) == 0
    assert flat_slabs.steel_over_a_column(old, 100.1 * PSI, *sizes) == 0


def test_one_bay_puts_a_quarter_on_each_column():
    found, _ = analysed(on_columns(["5 m"], ["4 m"], "A1:B2", {"self_weight": False}))
    column = found.takedown.columns[0, (0, 0)]
    assert column.axial[LIVE] == pytest.approx(3e-3 * 5400 * 4400 / 4, rel=1e-4)
    assert column.axial[TRUE_DEAD] - column.weight == pytest.approx(2e-3 * 5400 * 4400 / 4, rel=1e-4)
