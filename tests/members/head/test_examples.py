"""Two-way shear at columns against published figures, in inches, psi and kips, and against hand calculations."""

from dataclasses import replace

import pytest
from heads import centred, si_head, us_head

from rcdraft.aci318 import punching
from rcdraft.aci318.footing import least_punching_steel
from rcdraft.cage.model import BarSet
from rcdraft.members.head import actions
from rcdraft.members.head.checks.inspection import inspect_head
from rcdraft.members.head.problem import Rail
from rcdraft.rebar import US_BARS, stud_sizes
from rcdraft.units import FOOT, INCH, KIP, POUND, PSI

UNITS = {"bo": INCH, "Vu": KIP, "Msc_x": KIP * FOOT, "Msc_y": KIP * FOOT}
PSF = POUND / FOOT**2


def assert_figures(head, where="punching B2", own=(), within=0.002, **expected):
    values = inspect_head(head, own).sections[where]
    assert {key: values[key] / UNITS.get(key, PSI) for key in expected} == pytest.approx(expected, rel=within)


def shortest(head):
    return min(actions.at_the_column(head), key=lambda section: section.perimeter.bo)


def test_structurepoint_flat_plate_edge_column():
    head = us_head((16, 16), 7, 5.75, 21.70, (46.65, 0), "x")
    assert_figures(head, bo=59.5, Msc_x=37.81, vu=137.2, phivc=189.7)
    section = shortest(head)
    assert section.perimeter.inertia[0, 0] / INCH**4 == pytest.approx(14109, rel=1e-3)
    assert (section.gamma_v[0], section.worst.at[0] / INCH) == pytest.approx((0.383, 5.99), rel=2e-3)
    assert actions.moment_transfer(head).gamma_f[0] * 46.65 == pytest.approx(28.78, rel=2e-3)


def test_structurepoint_flat_plate_inner_column():
    head = us_head((16, 16), 7, 5.75, 50.08, (7.70, 0), edition="ACI 318-19")
    assert_figures(head, bo=87, vu=110.1, phivc=189.7)
    assert shortest(head).perimeter.inertia[0, 0] / INCH**4 == pytest.approx(40131, rel=1e-3)
    transfer = actions.moment_transfer(head)
    steel = least_punching_steel(head.materials, transfer.vuv, 37 * INCH, transfer.bo, transfer.sides)
    assert (transfer.vuv / PSI, steel / INCH**2) == pytest.approx((100.1, 0.90), rel=6e-3)


@pytest.mark.parametrize(
    ("edges", "reaction", "expected"),
    [
        ("", 265.24, {"bo": 515.5, "Vu": 234.10, "phivc": 142.6}),
        ("x", 108.83, {"bo": 277.75, "Vu": 90.84, "phivc": 156.9}),
        ("xy", 61.93, {"bo": 148.88, "Vu": 51.54, "phivc": 169.3}),
    ],
)
def test_structurepoint_flat_slab_outside_its_drops(edges, reaction, expected):
    drop = {"drop": centred(10 * FOOT, 10 * FOOT), "drop_depth": 4.25 * INCH, "pressure": 270 * PSF}
    head = us_head((20, 20), 10, 8.875, reaction, edges=edges, psi=5000, **drop)
    assert_figures(head, "punching B2 outside the drop", **expected)
    # The published stress has no moment in it.
    stress = {"": 51.2, "x": 36.9, "xy": 39.0}[edges]
    assert actions.outside_thickening(head)[0].vuv / PSI == pytest.approx(stress, rel=2e-3)


def test_structurepoint_waffle_edge_column():
    solid = {"solid": centred(12 * FOOT, 12 * FOOT), "rib_share": 3.32 / 15.875, "psi": 5000}
    head = us_head((20, 20), 17, 15.875, 163.66, (462.75, 0), "x", **solid)
    assert_figures(head, bo=91.75, Msc_x=334.1, vu=200.10, phivc=212.13)
    since_2019 = us_head((20, 20), 17, 15.875, 163.66, (462.75, 0), "x", edition="ACI 318-19", **solid)
    assert_figures(since_2019, phivc=186.5)
    assert "punching" in {check.id for check in inspect_head(since_2019).failures}
    outside = us_head((20, 20), 17, 15.875, 133.02, edges="x", **solid)
    assert_figures(outside, "punching B2 outside the head", bo=339.75, phivc=116.67)
    assert actions.outside_thickening(outside)[0].vuv / PSI == pytest.approx(117.94, rel=1e-3)


def test_csi_safe_with_moment_both_ways():
    head = us_head((12, 36), 10, 8.5, 189.45, (91.538 / 0.3115 / 12, 156.39 / 0.4955 / 12))
    assert_figures(head, bo=130, vu=193.0, phivc=158.1)
    assert shortest(head).gamma_v == pytest.approx((0.3115, 0.4955), rel=1e-3)
    assert shortest(head).perimeter.inertia.diagonal() / INCH**4 == pytest.approx((93783, 301922), rel=1e-4)
    assert actions.concrete_ratio(head) == pytest.approx(1.22, abs=0.005)


def test_a_corner_column_has_its_product_of_inertia():
    head = us_head((16, 16), 7, 5.75, 12, (25, 25), "xy")
    assert_figures(head, bo=37.75, Msc_x=18.84, Msc_y=18.84)
    section = shortest(head)
    assert section.perimeter.inertia[0] / INCH**4 == pytest.approx((8354, -4833), rel=1e-3)
    moments = [0.4 * M for M in section.worst.Msc]
    untwisted = replace(section.perimeter, twist=False).stresses(12 * KIP, moments) / PSI
    assert (untwisted.max(), untwisted.min()) == pytest.approx((320.2, -209.6), rel=1e-3)
    # By hand, with Jc: 55.3 + 0.4 × 226,100 × 2 × 4.719 / (8354 - 4833).
    assert_figures(head, vu=297.7)


def incon_studs(head, count):
    """Two rails at the corners of each face."""
    size, top = stud_sizes("US")[0], -head.cover
    stations = tuple((2.25 + 2.75 * n) * INCH for n in range(count))
    rails = [Rail(a, s, at, stations, size) for a in (0, 1) for s in (0, 1) for at in head.column[1 - a]]
    path = (0.0, 0.0, head.cover - head.h), (0.0, 0.0, top)
    return [BarSet("stud", size, path, offsets=tuple((*r.at(head, at), 0.0) for at in stations)) for r in rails]


def test_incon_studs():
    head, outside = us_head((12, 20), 7, 5.625, 110, (50, 0)), "punching B2 outside the studs"
    m, section = head.materials, shortest(head)
    assert_figures(head, bo=86.5, vu=293.2)
    vs = section.worst.vu / 0.75 - section.vc(head, "studs")
    Av = vs * section.perimeter.bo * 2.75 * INCH / punching.stud_yield(m.code)
    assert (section.vc(head, "studs") / PSI, vs / PSI, Av / INCH**2) == pytest.approx((189.7, 201.2, 0.94), rel=3e-3)
    assert punching.ring_spacing(m, "studs", head.d, section.worst.vu) == head.d / 2
    assert punching.greatest_stress(m, "studs") / PSI == pytest.approx(379.4, rel=1e-3)
    assert_figures(head, outside, incon_studs(head, 9), bo=219.8, vu=100.6, phivc=94.9)
    assert_figures(head, outside, incon_studs(head, 10), bo=235.4, vu=93.4)


def test_vcmaster_stirrups():
    head = us_head((12, 12), 7.5, 6, 120)
    section = shortest(head)
    Vc = section.vc(head, "stirrups") * section.perimeter.area
    assert (0.75 * section.vc(head) * section.perimeter.area / KIP, 160 - Vc / KIP) == pytest.approx(
        (82.0, 105.4), rel=1e-3
    )
    # Four stirrups of #3 make its 0.88 in² in each ring.
    loop = [(9, -5, -6.5), (9, -5, -1), (9, 5, -1), (9, 5, -6.5), (9, -5, -6.5)]
    arms = [[(w * x, y, z)[::1] if a == 0 else (y, w * x, z) for x, y, z in loop] for a in (0, 1) for w in (1, -1)]
    own = [
        BarSet("stirrup", US_BARS[3], tuple(tuple(v * INCH for v in p) for p in arm), 1.5 * INCH,
               ((0.0, 0.0, 0.0), tuple(v / 3 * INCH * (abs(v) == 9) for v in arm[0])))
        for arm in arms
    ]  # fmt: skip
    assert_figures(head, own=own, within=0.003, vs=105.4e3 / 432, phivn=120e3 / 432)


def test_an_opening_takes_what_lies_between_its_tangents():
    # Its near corners are at 600 and ±200, and the perimeter is at 322: it takes 2 × 322 / 3 of 2576.
    near, far = (((x, x + 400), (-200, 200)) for x in (600, 1200))
    assert shortest(si_head(600, openings=(near,))).perimeter.bo == pytest.approx(2576 - 644 / 3)
    # That moves the centroid away from it, and so gives a moment.
    assert shortest(si_head(600, openings=(near,))).worst.Msc[0] == pytest.approx(
        600e3 * 322 * 214.67 / 2361.33, rel=1e-3
    )
    head = si_head(600, openings=(far,))
    assert shortest(head).perimeter.bo == pytest.approx(2576)
    older = replace(head.materials, code=replace(head.materials.code, edition="ACI 318-14"))
    assert shortest(replace(head, materials=older)).perimeter.bo == pytest.approx(2576 - 644 / 6)


def test_the_shortest_perimeter_may_run_out_to_an_edge():
    def found(edge):
        return [(round(one.perimeter.bo), one.sides) for one in actions.at_the_column(si_head(400, low=(-edge, -6000)))]

    assert found(600) == [(2576, 4), (644 + 2 * 922, 3)]
    assert found(700) == [(2576, 4)]


def test_a_round_column_counts_as_a_square_of_its_area():
    assert shortest(si_head(400, is_round=True)).perimeter.bo == pytest.approx(4 * (398.8 + 194), rel=1e-3)


def test_the_end_of_a_wall_has_three_sides():
    section = shortest(si_head(300, (50, 0), column=centred(400, 200), is_wall=True, wall_runs=((0, 1),)))
    assert (section.perimeter.bo, section.sides) == (pytest.approx(394 + 2 * 497), 3)
    assert section.worst.vu == pytest.approx(300e3 / 1388 / 194)


def test_drift_that_a_joint_takes_alone():
    # vuv = 1.2 and φvc = 0.75 × 0.33 × √30 = 1.356, then 0.6.
    assert actions.drift_allowed(si_head(599.7)) == 0.005
    assert actions.drift_allowed(si_head(299.85)) == pytest.approx(0.035 - 0.6 / 1.3556 / 20, rel=1e-3)
