"""Slabs against worked examples and hand calculations."""

import pytest
from inspection import FOOT, INCH, KIP, collisions, example, failures, member, words
from slabs import BEAM, RIBS, slab_project, solved

import rcdraft

KIP_IN_PER_FOOT = KIP * INCH * 1000 / FOOT


def near(value, within=0.005):
    return pytest.approx(value, rel=within)


def built(**keys):
    return rcdraft.build(slab_project(**keys))


def test_hall_slab():
    result = example("hall-slab")
    slab = member(result, "S1")
    assert slab.values["wu"] == near(0.214 * KIP / FOOT**2)
    assert slab.values["h_min"] == near(5.375 * INCH)
    for where, Mu in {"span 1": 19.97, "support 2": 16.86, "span 2": 11.60, "support 3": 15.46}.items():
        assert slab.sections[where]["Mu"] == near(Mu * KIP_IN_PER_FOOT)
    assert slab.sections["span 1"]["As_min"] == near(0.1296 * INCH**2 * 1000 / FOOT)
    assert all(text in words(result) for text in ("9'-3\"", "8'-6\"", '#3 @ 18"'))
    assert failures(result) + collisions(result) == []


def test_simple_slabs():
    result = example("simple-slab")
    chosen, given = member(result, "S1"), member(result, "S2")
    assert [chosen.values[key] for key in ("h_min", "h", "wu")] == near([182.5, 190, 0.02005])
    found = [chosen.sections["span 1"][key] for key in ("Mu", "d", "As_required", "As_min")]
    assert found == near([33.39e6, 164, 561, 342])
    assert [given.sections["span 1"][key] for key in ("As_provided", "phiMn")] == near([1340, 104.5e6])
    assert "two spans" in chosen.values["analysis_reason"]
    assert failures(result) == []


def test_given_bars_in_a_180_slab():
    slab = solved(materials={"fc": "21 MPa"}, thickness="180 mm", bottom="Ø16 @ 150 mm")
    assert slab.verdict.sections["span 1"]["phiMn"] == near(69.0e6)


def test_continuous_slab_with_straight_and_bent_bars():
    result = example("continuous-slab")
    expected = {
        "support 1": (6.72, 187), "span 1": (11.51, 323), "support 2": (16.12, 455.5),
        "span 2": (10.08, 282), "support 3": (14.65, 413),
    }  # fmt: skip
    for slab in result.members:
        assert [slab.values["wu"], slab.values["h_min"]] == near([0.0121, 133.3])
        for where, (Mu, As) in expected.items():
            assert [slab.sections[where][key] for key in ("Mu", "As_required")] == near([Mu * 1e6, As])
    bent = member(result, "S2").cage.with_role("bent")
    assert len(bent) == 5
    assert [round(bend.turn, 3) for bend in bent[2].bends] == [0.785] * 4
    assert failures(result) == []


def test_hollow_block_slab():
    result = example("hollow-block-slab")
    rib = member(result, "R1")
    assert [rib.values[key] for key in ("wu", "bf", "h_min")] == near([7.677, 520, 216.2])
    assert [rib.sections["support 2"][key] for key in ("Mu_centre", "V_centre")] == near([12.70e6, 18.53e3])
    assert rib.sections["span 1"]["Mu"] == near(10.34e6)
    assert rib.sections["span 1"]["As_min"] == near(113, 0.05)
    assert failures(result) == []


@pytest.mark.parametrize("name", ["bent-bar-slab", "ribbed-slab"])
def test_samples_pass_and_read_clearly(name):
    result = example(name)
    assert failures(result) + collisions(result) == []


def test_two_spans_take_a_ninth_and_an_occupancy_gives_the_live_load():
    slab = solved(spans=["2 @ 4 m"], supports=BEAM, thickness="200 mm", live="Office")
    wu = 1.2 * (4.8 + 2) + 1.6 * 2.4
    assert slab.verdict.sections["support 2"]["Mu"] == near(wu * 3650**2 / 9)


def test_cantilever():
    slab = solved(spans=[], supports={"kind": "fixed", "width": "400 mm"}, overhang={"right": "1.7 m"})
    assert slab.strip.h == 150
    assert slab.verdict.sections["support 1"]["Mu"] == near((1.2 * 5.6 + 1.6 * 3) * 1500**2 / 2)
    assert not slab.verdict.failures


def test_a_thin_slab_has_its_deflection_computed_and_a_thickness_advised():
    found = solved(spans=["5 m"], thickness="140 mm").verdict.failures
    assert any(check.id.startswith("deflection") and "would do" in check.message for check in found)


def test_blocks_are_left_out_where_a_rib_cannot_carry_the_shear_and_the_concrete_is_weighed():
    ribs = RIBS | {"stirrups": "none"}
    slab = solved(ribs=ribs, thickness="320 mm", spans=["5 m"], dead="6 kN/m2", live="stage", supports=BEAM)
    start, end = next(solid for solid in slab.cage.solids if solid.material == "filler").extent(0)
    assert start > 175 + 294 and end < 4825 - 294
    assert slab.actions.wu > 1.01 * (1.2 * (7.5 * 0.52 + 24 * 0.0704) + 1.6 * 7.18 * 0.52)
    assert not slab.verdict.failures


def test_ribs_too_far_apart_are_beams():
    result = built(ribs=RIBS | {"width": "200 mm", "spacing": "1 m"}, supports=BEAM)
    assert [notice.id for notice in result.warnings] == ["not-joists"]
    assert next(check for check in result.checks if check.id == "least-cover").demand == 40
    assert failures(result) == []


def test_a_run_of_equal_spans_is_drawn_once():
    assert "TYPICAL" in words(built(spans=["8 @ 3 m"], supports=BEAM, materials={"stock_length": "30 m"}))


@pytest.mark.parametrize(
    ("keys", "said"),
    [
        ({"analysis": "plate"}, "grid"),
        ({"analysis": "coefficients"}, "two spans"),
        ({"length": None}, "length"),
        ({"live": "ballroom"}, "occupancy"),
        ({"bottom": "2-Ø12"}, "spacing"),
        ({"ribs": RIBS, "bottom": "Ø12 @ 200 mm"}, "one rib"),
        ({"ribs": RIBS, "bar_system": "bent"}, "straight"),
        ({"supports": {"kind": "column", "size": "400 x 400 mm", "below": "3 m"}}, "line supports"),
    ],
)
def test_bad_input_is_explained(keys, said):
    with pytest.raises(rcdraft.InputError, match=said):
        built(**keys)
