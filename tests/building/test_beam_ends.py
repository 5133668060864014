"""Where a beam ends on a cantilever's tip, where a tip's hooks need stirrups, and where a column is to one side."""

from dataclasses import replace
from functools import cache

import numpy as np
from beams import failed_ids, problem, solved

import rcdraft
from rcdraft.building.joints import steel_in_the_way
from rcdraft.members.beam.checks.inspection import verify_beam
from rcdraft.members.beam.solve.alone import beam_member, solve_beam
from tests.building.test_twisted_beams import BEAM, FLOOR, at, project


def _lowest(member, role):
    return min(bars.copies()[..., 2].min() for bars in member.cage.with_role(role))


def test_an_edge_beam_lies_on_the_bars_of_the_tips_that_carry_it():
    """The deeper beam on A lifts the cantilevers' bars, which leaves room under them."""
    same = {"width": "250 mm", "depth": "450 mm"}
    beams = [
        BEAM | same | {"on": ["A", "B"]},
        same | {"name": "G", "on": ["A.1/1:B1", "A.1/2:B2"], "cover": "65 mm", "width": "300 mm"},
        same | {"name": "E", "on": "A.1"},
    ]
    result = rcdraft.build(project(beam=beams, slab=[FLOOR | {"over": "A.1/1:B2"}]))
    edge, carrier = (next(member for member in result.members if member.name[0] == name) for name in "EG")
    assert result.ok and _lowest(edge, "bottom") > _lowest(carrier, "bottom") + 10
    assert "carried-bars" in {check.id for check in edge.checks}


def test_bars_under_those_of_the_carrier_fail():
    def on_seat(z):
        other = steel_in_the_way([np.array([[0, 500, 0, 0, 500, 1, 1.0]])], (0, 0, 0), (6000, 300, 600), {})
        girder = {"kind": "beam", "width": "400 mm", "depth": "600 mm"}
        return replace(problem(supports=girder, live="10 kN/m"), other_steel=replace(other, seats={"support 1": z}))

    beam = solve_beam(on_seat(66.0))
    assert not beam.verdict.failures
    assert failed_ids(verify_beam(replace(beam.beam, problem=on_seat(90.0)), beam.actions, beam.cage)) == {
        "carried-bars"
    }


def test_stirrups_enclose_the_hooks_at_a_tip():
    beam = solved(
        spans=[], supports={"kind": "fixed", "width": "600 mm"}, overhang={"right": "1 m"}, depth="500 mm",
        point_loads=[{"at": "1 m", "dead": "100 kN"}],
    )  # fmt: skip
    (tied,) = (bars for bars in beam.cage.with_role("stirrup") if bars.rules[0] == "round hooks")
    assert tied.spacing <= 3 * min(bars.size.diameter for bars in beam.cage.with_role("top"))
    assert not beam.verdict.failures and "thin-hook-cover" not in {notice.id for notice in beam_member(beam).notices}


@cache
def flush():
    hidden = {"name": "H", "on": "A", "width": "600 mm", "depth": "320 mm", "offset": "150 mm"}
    beams = [hidden, hidden | {"name": "T", "on": ["B", "1", "2"], "width": "400 mm", "offset": "0 mm"}]
    return rcdraft.build(
        project(beam=beams, slab=[FLOOR], column=[{"name": "C", "at": "A1:B2", "size": "500 x 300 mm"}])
    )


def test_a_wide_beam_flush_with_its_columns_has_two_bars_of_each_face_through_them():
    """The columns run from y = -150 to 150, with bars about 60 mm in."""
    assert flush().ok and "beside-column" in {warning.id for warning in flush().warnings}
    for role in ("top", "bottom"):
        lines = [line for bars in at(flush(), "A").cage.with_role(role) for line in bars.copies()]
        assert sum(line[:, 0].min() < 0 and np.abs(line[:, 1]).max() < 85 for line in lines) >= 2
