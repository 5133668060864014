"""Columns and footings from a project file to the sheets, and stacks through their own entry."""

import random

import pytest
from columns import COLUMN, FOOTING, project, result_of, solved_stack
from inspection import FOOT, INCH, KIP, collisions, example, failures, member, words

import rcdraft
from rcdraft.errors import InputError


def test_the_hall_column_and_its_footing():
    result = example("column-and-footing")
    assert failures(result) == collisions(result) == []
    c1, c2, f1 = (member(result, name).values for name in ("C1", "C2", "F1"))
    assert (c1["Ast"], c1["tie_spacing"]) == pytest.approx((3.52 * INCH**2, 12 * INCH))
    assert (c2["Ast"], c2["tie_spacing"], c2["phiPn_max"]) == pytest.approx(
        (1.6 * INCH**2, 8 * INCH, 238.7 * KIP), 1e-3
    )
    assert (f1["Bx"], f1["By"]) == pytest.approx((7.25 * FOOT, 7.25 * FOOT))
    assert "8-#6" in words(result)
    assert max(member(result, "C2").extras["interaction"]["x"]["phiPn"]) == pytest.approx(238.7 * KIP, 1e-3)


def test_the_footing_as_taught_overloads_the_soil_and_nothing_else():
    footing = member(example("footing-as-taught"), "F1")
    assert [check.id for check in footing.checks if not check.ok] == ["soil-pressure"]
    ksf, x = KIP / FOOT**2, footing.sections["x"]
    expected = {
        "d": 11.5 * INCH,
        "q_net": 1.6415 * ksf,
        "qu": 2.1055 * ksf,
        "Vu_punching": 90.45 * KIP,
        "phiVc_punching": 222.98 * KIP,
    }
    assert {key: footing.values[key] for key in expected} == pytest.approx(expected, 1e-3)
    assert (x["Mu"], x["As_min"], x["As_provided"]) == pytest.approx(
        (668.8 * KIP * INCH, 2.268 * INCH**2, 2.4 * INCH**2), 1e-3
    )
    assert (x["As_required"], x["Vu"], x["phiVc"]) == pytest.approx((1.09 * INCH**2, 26.4 * KIP, 43.0 * KIP), 0.03)


def test_magnifier_by_hand():
    # Pc = 9.8696 x 0.4 x 24870 x 2.1333e9 / 1.6 / 5000² = 5236 kN, and 1 / (1 - 1000 / 3927) = 1.342.
    column = {"name": "C", "size": "400 x 400 mm", "height": "5 m", "forces": [{"Pu": "1000 kN"}]}
    values = rcdraft.build(project([column], [])).members[0].values
    assert (values["delta"], values["Mu"]) == pytest.approx((1.342, 1.342 * 27e6), 1e-3)


def random_project(seed):
    rng = random.Random(seed)
    P, side = rng.uniform(100, 4000), rng.randrange(500, 750, 50)
    forces = [
        {
            "Pu": f"{P:.0f} kN",
            "Mux": [f"{P * rng.uniform(0, 0.1):.0f} kN.m", "0 kN.m"],
            "Muy": f"{rng.uniform(0, 60):.0f} kN.m",
        }
    ]
    forces += [{"Pu": f"{-P / 10:.0f} kN"}] * (seed % 4 == 0)
    size = rng.choice([{}, {}, {"diameter": f"{side + 100} mm"}, {"size": f"{side} x {side + 200} mm"}])
    column = {"name": "C", "height": f"{rng.uniform(2.6, 5):.1f} m", "forces": forces, **size}
    moment = {"moment": {"dead": f"{P * rng.uniform(0, 0.08):.0f} kN.m", "live": "10 kN.m"}} if seed % 2 else {}
    footing = {**FOOTING, "dead": f"{P / 2:.0f} kN", "live": f"{P / 4:.0f} kN", **moment}
    choices = ["US", "SI"], ["21 MPa", "28 MPa", "40 MPa"], ["ACI 318-19", "ACI 318-14"], ["120 kPa", "400 kPa"]
    return project([column], [footing], *map(rng.choice, choices))


def random_stack(seed):
    rng = random.Random(seed)
    P, count = rng.uniform(100e3, 1100e3), rng.randint(1, 4)
    forces = [(P * (count - i), P * rng.uniform(0, 90) + 5e6) for i in range(count)]
    settings = {"units": rng.choice(["US", "SI"]), "fc": rng.choice(["21 MPa", "28 MPa"])}
    return result_of(*solved_stack([None] * count, forces, rng.choice([450.0, 600.0]), **settings))


@pytest.mark.parametrize("seed", [*range(8), 35])
def test_what_is_designed_passes_and_is_drawn_cleanly(seed):
    for result in (rcdraft.build(random_project(seed)), random_stack(seed)):
        assert failures(result) == collisions(result) == []


def test_three_storeys_with_a_change_of_size():
    sizes = [(500.0, 500.0), (500.0, 500.0), (350.0, 350.0)]
    loaded, solved = solved_stack(sizes, [(3000e3, 60e6), (1900e3, 80e6), (600e3, 50e6)])
    result = result_of(loaded, solved)
    assert failures(result) == collisions(result) == []
    assert [bool(cage.with_role("dowel")) for cage in solved.cages] == [False, False, True]
    assert max(bars.line[:, 2].max() for bars in solved.cages[2].bars) <= 10500 - 50
    for storey, cage in zip(solved.stack.storeys, solved.cages, strict=True):
        assert all(bars.path[2][2] < storey.soffit for bars in cage.with_role("vertical") if len(bars.path) > 2)
    assert "8 thus, at A2, A3" in words(result)


@pytest.mark.parametrize(
    ("column", "footing", "failing"),
    [
        ({"vertical": "4-Ø12"}, {}, "least-steel"),
        ({"vertical": "8-Ø20", "ties": "Ø10 @ 400 mm"}, {}, "tie-spacing"),
        ({"vertical": "8-Ø20", "ties": "Ø8 @ 200 mm"}, {}, "tie-size"),
        ({"dead": "4000 kN"}, {}, "interaction"),
        ({"height": "12 m"}, {}, "magnifier"),
        ({"size": "100 x 100 mm"}, {}, "no-layout"),
        ({}, {"size": "1.5 x 1.5 m"}, "soil-pressure"),
        ({}, {"thickness": "300 mm"}, "punching"),
        ({}, {"bottom": "4-Ø10"}, "flexure"),
        ({}, {"size": "3 x 3 m", "moment": {"dead": "600 kN.m"}}, "uplift"),  # e = 600 / (600 + 300) m
    ],
)
def test_what_is_given_is_checked(column, footing, failing):
    result = rcdraft.build(project([COLUMN | column], [FOOTING | footing]))
    assert failing in {check.id for check in result.checks if not check.ok}
    assert all("NOT FOR CONSTRUCTION" in page.svg for page in result.sheets[:1])
    assert "Infinity" not in result.to_json()


@pytest.mark.parametrize(
    ("column", "footing", "said"),
    [
        ({"diameter": "400 mm"}, {}, "not both"),
        ({"vertical": "7-Ø20"}, {}, "even number"),
        ({"vertical": "8-Ø20", "layout": [2, 2]}, {}, "this layout has 4"),
        ({"forces": [{"Pu": "1 kN"}]}, {}, "take the place"),
        ({"height": None}, {}, "unsupported height"),
        ({}, {"under": "X"}, "no column X"),
        ({}, {"column": "300 x 300 mm"}, "give one of"),
        ({}, {"thickness": "2 m"}, "above the floor"),
    ],
)
def test_bad_input(column, footing, said):
    with pytest.raises(InputError, match=said):
        rcdraft.build(project([COLUMN | column], [FOOTING | footing]))


def test_roof_bars_are_hooked_when_straight_ones_fall_short():
    loaded, solved = solved_stack([(450.0, 450.0)], [(150e3, 150e6)], joint=280.0)
    result = result_of(loaded, solved)
    assert failures(result) == collisions(result) == []
    assert any(row.shape.name.startswith("hooked") for row in result.schedule if row.member == "C1")
    assert max(bars.line[:, 2].max() for bars in solved.cages[0].bars) <= 3500 - 50
