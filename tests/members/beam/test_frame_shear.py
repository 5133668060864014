"""The shears that follow from a beam's own strength, against worked examples and hand calculations."""

from dataclasses import replace

import pytest
from beams import COLUMN, beam_project, problem
from pytest import approx

import rcdraft
from rcdraft.aci318 import joints
from rcdraft.aci318.seismic import beams
from rcdraft.aci318.seismic import joints as ductile
from rcdraft.loads.lateral_combinations import LateralLoad
from rcdraft.members.beam.actions import analyse_beam
from rcdraft.members.flexural.problem.beam import Beam
from rcdraft.members.flexural.seismic.joint_shear import joint_shears
from rcdraft.members.flexural.seismic.strengths import EndStrength
from rcdraft.members.flexural.seismic.sway_shear import sway_shears
from rcdraft.structure.line import SIDES
from rcdraft.structure.load_case import BeamSway, MomentPiece

TF, KIP, FOOT = 9806.65, 4448.222, 304.8
KGF = {"fc": "27.459 MPa", "fy": "411.88 MPa"}  # 280 and 4200 kgf/cm2
OUTER = {"kind": "column", "size": "600 x 600 mm", "below": "3.6 m", "above": "3.6 m"}


def framed(b, h, d, top, bottom, wu, sways=(), **keys):
    """A beam under a factored `wu`, all of it dead, with that steel at every face."""
    keys = {"seismic": "special", "materials": KGF, "supports": OUTER, "self_weight": False} | keys
    beam = Beam(replace(problem(dead=f"{wu / 1.2} kN/m", **keys), sways=sways), b, h)
    end = EndStrength.of(beam, {"top": top, "bottom": bottom}, {"top": d, "bottom": d})
    return beam, {(span.name, side): end for span in beam.line.spans for side in SIDES}


def examination_2012(**keys):
    return framed(500, 600, 540, 3042, 1548, 6.1 * TF / 1e3, **({"spans": ["7.6 m"]} | keys))


def test_taiwan_examination_2025_problem_2():
    beam, ends = framed(600, 760, 670, 6512, 4884, 2 * TF / 1e3, spans=["9.6 m"])
    sway = sway_shears(beam, ends)["span 1"]
    assert ends["span 1", 0].Mpr == approx({"top": 188.1e3 * TF, "bottom": 148.8e3 * TF}, rel=1e-3)
    assert (sway.by_sway(0), sway.by_gravity(0), sway.Ve(0)) == approx((37.43 * TF, 9.0 * TF, 46.43 * TF), rel=1e-3)
    assert sway.without_concrete == [approx((300, 1820)), approx((7780, 9300))]
    assert sway.at(1820) == approx(43.39 * TF, rel=1e-3)
    assert beams.hoop_spacing(beam.materials, "special", 670, 32.2, 12.7) == 150


def test_taiwan_examination_2012_problem_2():
    beam, ends = examination_2012()
    sway = sway_shears(beam, ends)["span 1"]
    assert ends["span 1", 0].Mpr == approx({"top": 75.5e3 * TF, "bottom": 41.1e3 * TF}, rel=1e-3)
    assert (sway.by_sway(1), sway.Ve(1)) == approx((16.66 * TF, 38.01 * TF), rel=1e-3)
    assert sway.without_concrete == []
    assert beams.hoop_spacing(beam.materials, "special", 540, 22.2, 12.7) == approx(133.2)


def test_taiwan_examination_2012_problem_4_with_the_height_of_the_storey():
    beam, ends = examination_2012()
    joint = next(joint_shears(beam, analyse_beam(beam).envelope, ends))
    assert (joint.tension, joint.Vu, joint.joint.Aj) == approx((159.7 * TF, 138.7 * TF, 360e3), rel=1e-3)
    assert joint.phi * joint.Vn == approx(163.85 * TF, rel=3e-3)


def test_an_inner_joint_takes_both_beams_and_a_roof_joint_has_no_column_to_relieve_it():
    beam, ends = examination_2012(spans=["2 @ 7.6 m"], supports=OUTER | {"above": None})
    corner, inner, _ = joint_shears(beam, analyse_beam(beam).envelope, ends)
    assert (corner.Vu, inner.Vu) == approx((1.25 * 411.88 * 3042, 1.25 * 411.88 * (3042 + 1548)))
    assert (corner.Vn, inner.Vn) == approx((0.67 * 5.2401 * 360e3, 1.0 * 5.2401 * 360e3), rel=1e-4)


@pytest.mark.parametrize(("seismic", "gamma"), [("ordinary", 1.25), ("intermediate", 1.0)])
def test_other_frames_load_their_joints_with_mn(seismic, gamma):
    beam, ends = examination_2012(seismic=seismic)
    joint = next(joint_shears(beam, analyse_beam(beam).envelope, ends))
    # T = 1252.9 kN, a = 107.4 mm, Mn = 609.3 kN.m.
    assert joint.Vu == approx(1252.9e3 - 609.3e6 / 3600, rel=1e-3)
    assert joint.phi * joint.Vn == approx(0.75 * gamma * 5.2401 * 360e3, rel=1e-4)


def test_a_joint_is_no_wider_than_the_beam_and_the_columns_depth_nor_than_the_column_round_the_beam():
    assert joints.effective_area(400, 300, 1000) == 400 * 700
    assert joints.effective_area(400, 300, 350) == 400 * 350


def test_the_vertical_earthquake_adds_to_gravity_and_twice_the_earthquake_limits_an_intermediate_beam():
    quake = LateralLoad("E", "Ex", vertical=0.1)
    sways = (BeamSway(quake, (MomentPiece((0.0, 7600.0), (76e6, -76e6)),)),)
    by_gravity = 1.3 / 1.2 * 6.1 * TF * 3.5
    special, intermediate = (
        sway_shears(*examination_2012(seismic=one, sways=sways))["span 1"] for one in ("special", "intermediate")
    )
    assert special.Ve(0) == approx(16.66 * TF + by_gravity, rel=1e-3)
    assert intermediate.Ve(0) == approx(2 * 20e3 + by_gravity, rel=1e-3)


@pytest.mark.parametrize("side", SIDES)
def test_heavy_gravity_moves_the_sagging_hinge_into_the_span(side):
    """It lies √(2 (M− + M+) / wu) from the hogging end."""
    sway = sway_shears(*examination_2012())["span 1"]
    assert sway.hinge_in_span(side) == 0
    sway = sway_shears(*framed(500, 600, 540, 3042, 1548, 9 * TF / 1e3, spans=["7.6 m"]))["span 1"]
    assert sway.hinge_in_span(side) == approx(7000 - 1000 * (2 * (75.5 + 41.1) / 9) ** 0.5, abs=25)


def test_a_hook_in_a_joint_by_hand():
    project = rcdraft.load(beam_project("US", materials={"fc": "4 ksi", "fy": "60 ksi"}, supports=COLUMN))
    m, size = project.materials(), next(one for one in project.bar_sizes if str(one) == "#8")
    assert ductile.ldh(m, size) == approx(14.6 * 25.4, rel=1e-3)
    assert ductile.ld(m, size, top_cast=True) == approx(47.43 * 25.4, rel=1e-3)
    assert (ductile.ldc(m, size, ()), ductile.ldc(m, size, (0, 101.6))) == approx((482, 361.4), rel=1e-3)


def test_a_special_beam_by_hand():
    """T = 237 kip and a = 3.49 in; T = 177.75 kip and a = 2.61 in; d = 25.5 in. Ve = 827.6 / 22 + 3.4 x 11."""
    keys = {"width": "16 in", "depth": "28 in", "spans": ["24 ft"], "dead": "2 kip/ft", "live": "1 kip/ft"}
    keys |= {"supports": {"kind": "column", "size": "24 x 24 in", "below": "12 ft", "above": "12 ft"}}
    keys |= {"top": "4-#8", "bottom": "3-#8", "stirrup": "#4", "self_weight": False, "seismic": "special"}
    result = rcdraft.build(beam_project("US", materials={"fc": "5 ksi", "fy": "60 ksi"}, **keys))
    (beam,), expected = (
        result.members,
        {"Mpr_top": 469.2 * KIP * FOOT, "Mpr_bottom": 358.4 * KIP * FOOT, "Ve": 75 * KIP},
    )
    assert result.ok
    assert {name: beam.sections["support 1"][name] for name in expected} == approx(expected, rel=1e-3)
    assert [notice.id for notice in result.warnings] == ["frame-alone"]
