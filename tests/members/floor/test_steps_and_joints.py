"""Sunken slabs, a given direction of span, and ribs that run on into solid slab."""

from dataclasses import replace
from functools import cache

import numpy as np
import pytest
from floors import RIBS, floor, slabs_of, storeys_of
from inspection import collisions, failures, member, words

import rcdraft
from rcdraft.analysis.actions import Actions
from rcdraft.cage.layers import extent_of
from rcdraft.cage.model import Placement
from rcdraft.errors import InputError
from rcdraft.members.floor.checks.inspection import verify_band
from rcdraft.members.floor.checks.steps import step_checks
from rcdraft.members.floor.solve.verdicts import solve_floor
from rcdraft.structure.grid import Edge

LINES = ["1", "2", "3"]
WU = 1.2 * (24 * 0.18 + 2) + 1.6 * 3  # kN/m2, on 180 mm of solid slab


def two_rooms(sunk, **keys):
    room = {"thickness": "180 mm"} | keys
    return [{"over": "A1:B2"} | room, {"over": "A2:B3", "sunk": sunk} | room]


def framed(sunk, depth="450 mm"):
    tables = floor([4, 2.4], [4], two_rooms(sunk, thickness="130 mm"), beams=["A1:B3"], depth=depth)
    tables["beam"][0]["width"], tables["column"][0]["size"] = "250 mm", "400 x 400 mm"
    del tables["soil"]
    return tables


@cache
def built(sunk):
    return rcdraft.build(framed(sunk))


def on(loads, edge):
    return sum(sum(load.dead) / 2 * (load.x[1] - load.x[0]) for load in loads.edges[edge]) + sum(
        dead for node in edge.nodes for dead, _ in loads.nodes[node]
    )


@pytest.mark.parametrize("analysis", ["frame", "plate"])
def test_slabs_beside_a_step_are_simply_supported(analysis):
    found = slabs_of(floor([4, 4], [12], two_rooms("150 mm", analysis=analysis), walls=LINES))
    for slab, panel in zip(found.members, ("A1:B2", "A2:B3"), strict=True):
        assert slab.sections[f"{panel} x span"]["Mu"] == pytest.approx(WU * 4**2 / 8 * 1e6, rel=0.05)
    # Continuity would add a quarter.
    assert on(found.loads[0], Edge(1, 1, 0)) == pytest.approx((24 * 0.18 + 2) * 4.0 * 12 * 1e3, rel=0.03)


def test_a_two_way_panel_has_no_continuous_edge_at_a_step():
    beside, alone = (
        slabs_of(floor([4, 4], [5], slabs, walls=["A1:B3"])).members[0].sections["A1:B2 x span"]["Mu"]
        for slabs in (two_rooms("150 mm"), two_rooms("150 mm")[:1])
    )
    assert beside == pytest.approx(alone)


def test_a_sunken_slab_lies_lower_and_its_bars_end_in_the_beam():
    result = built("150 mm")
    upper, lower = member(result, "S1"), member(result, "S2")
    assert lower.cage.extent(2) == pytest.approx((3200 - 280, 3200 - 150))
    xs = [np.concatenate([bars.copies()[..., 0].ravel() for bars in slab.cage.bars]) for slab in (upper, lower)]
    assert 4000 < xs[0].max() < 4125 and 3875 < xs[1].min() < 4000
    assert all(said in words(result) for said in ("SUNK 150", "+3.050", "STEP BETWEEN S1 AND S2"))
    assert failures(result) + collisions(result) == []


def test_a_sunken_slab_is_no_flange():
    widths = {m.at: m.values["bf"] for m in built("150 mm").members if m.kind == "beam"}
    assert widths["3"] == widths["A"] == 250
    assert widths["2"] == pytest.approx(250 + 3600 / 12)  # Table 6.3.2.1, for slab on one side


@pytest.mark.parametrize("sunk", ["30 mm", "290 mm", "320 mm"])
def test_its_bars_keep_between_those_of_the_beams(sunk):
    result = built(sunk)
    assert "step-clash" in {check.id for check in member(result, "S2").checks}
    assert failures(result) == []


def test_bars_that_meet_a_beams_are_noticed():
    result, down = built("150 mm"), Placement((0.0, 0.0, -3200.0))
    sized = next(storeys_of(result.project)).sized
    beam = next(m for m in result.members if m.kind == "beam" and m.at == "2").cage.placed(down)
    for rise, ok in ((0.0, True), (125.0, False)):
        cage = member(result, "S2").cage.placed(Placement((0.0, 0.0, rise - 3200)))
        assert [c.ok for c in step_checks(sized, 1, cage, {Edge(1, 1, 0): beam}, result.project.units)] == [ok]


def test_a_free_beam_grows_to_take_it():
    result = rcdraft.build(framed("450 mm", depth=None))
    assert all(m.values["h"] >= 580 for m in result.members if m.kind == "beam" and m.at != "1")
    assert failures(result) == []


@pytest.mark.parametrize(
    ("tables", "said"),
    [
        (framed("350 mm"), "S2 would hang below it: make it at least 480 mm deep"),
        (floor([4, 4], [4], two_rooms("150 mm"), walls=["A", "B", "1", "3"]), "step on A2:B2 with nothing under it"),
        (floor([4, 1.2], [4], two_rooms("50 mm"), walls=["A1:B2"]), "at the same level"),
        (floor([4], [4], [{"over": "A1:B2", "span": "y"}], walls=["1", "2"]), "no wall or beam to span onto along y"),
        (floor([4], [4], [{"over": "A1:B2", "span": "y", "analysis": "plate"}], walls=["A1:B2"]), "leave out span"),
    ],
)
def test_refusals(tables, said):
    with pytest.raises(InputError, match=said):
        rcdraft.build(tables)


def test_a_slab_spans_the_long_way_if_it_is_told_to():
    found = slabs_of(floor([3], [4], [{"over": "A1:B2", "span": "y", "thickness": "180 mm"}], walls=["A1:B2"]))
    assert found.members[0].sections["A1:B2 y span"]["Mu"] == pytest.approx(WU * 4**2 / 8 * 1e6, rel=0.005)
    assert on(found.loads[0], Edge(0, 0, 0)) == pytest.approx((24 * 0.18 + 2) * 3 * 2.125 * 1e3, rel=0.02)
    assert failures(found) == []


@cache
def beyond_ribs(reach, walls):
    slabs = [{"over": "A1:B2", "ribs": RIBS, "thickness": "320 mm"}, {"over": "A2:B3", "thickness": "180 mm"}]
    return slabs_of(floor([5, reach], [9], slabs, walls=walls))


def test_ribs_hold_a_solid_balcony():
    found = beyond_ribs(1.5, ("1", "2"))
    balcony = found.members[1]
    (one,) = solve_floor(found.project, found.storeys[0].sized, None)[0].bands
    assert one.verdict.sections["line 2"]["Mu"] == pytest.approx(0.52 * WU * 1.5**2 / 2 * 1e6)
    assert min(extent_of(bars)[0] for bars in balcony.cage.with_role("top")) <= 4875 - 1375
    # The root takes the balcony, half of the ribs, and the balcony's moment over their span.
    solid, ribbed = 24 * 0.18 + 2, found.storeys[0].sized.slabs[0].dead * 1e3
    root = solid * 1.5 + ribbed * 2.5 + solid * 1.5**2 / 2 / 5
    assert on(found.loads[0], Edge(1, 1, 0)) == pytest.approx(root * 9e3, rel=1e-3)
    assert failures(found) == []


def test_the_moment_between_ribs_and_a_solid_panel_is_that_of_a_beam_of_two_stiffnesses():
    from Pynite import FEModel3D

    found = beyond_ribs(3.5, ("1", "2", "3"))
    sized = found.storeys[0].sized
    model, ribbed = FEModel3D(), 1.2 * sized.slabs[0].dead * 1e3 + 1.6 * 3
    model.add_material("concrete", 25e6, 10e6, 0.2, 0.0)
    for n, x in enumerate((0.0, 4.75, 8.0)):
        model.add_node(f"N{n}", x, 0, 0)
        model.def_support(f"N{n}", True, True, True, True, True, False)
    # The T of one rib has 6.112e-4 m4.
    for n, (inertia, load) in enumerate(((6.112e-4 / 0.52, ribbed), (0.18**3 / 12, WU))):
        model.add_section(f"S{n}", 1.0, inertia, inertia, inertia)
        model.add_member(f"M{n}", f"N{n}", f"N{n + 1}", "concrete", f"S{n}")
        model.add_member_dist_load(f"M{n}", "FY", -load, -load)
    model.analyze_linear()
    expected = abs(model.members["M1"].moment("Mz", 0.0)) * 1e6
    for slab, width in ((0, 0.52), (1, 1.0)):
        one = next(o for o in solve_floor(found.project, sized, None)[slab].bands if o.band.axis == 0)
        assert one.verdict.sections["line 2"]["Mu"] == pytest.approx(expected * width, rel=0.01)
    assert failures(found) == []


def test_top_bars_that_do_not_carry_over_are_noticed():
    found = beyond_ribs(1.5, ("1", "2"))
    one = next(o for o in solve_floor(found.project, found.storeys[0].sized, None)[1].bands if o.band.axis == 0)
    short = (
        replace(bars, path=tuple((max(x, 4500), y, z) for x, y, z in bars.path)) if bars.role == "top" else bars
        for bars in one.cage.bars
    )
    verdict = verify_band(
        one.band, one.strip, Actions(one.actions.envelope, None), replace(one.cage, bars=tuple(short))
    )
    assert "carry-over" in {check.id for check in verdict.failures}
