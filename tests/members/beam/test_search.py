"""The search finds what exists, and chooses as an engineer would."""

import random
import tomllib
from dataclasses import replace

import numpy as np
import pytest
from beams import COLUMN, WALL, check_of, failed_ids, problem, solved
from inspection import FOOT, INCH, collisions, example_file, failures

import rcdraft
from rcdraft.cage.model import Placement
from rcdraft.members.beam.actions import analyse_beam
from rcdraft.members.beam.checks.inspection import verify_beam
from rcdraft.members.beam.solve.search import best_beam, last_resort, passing_beam
from rcdraft.members.flexural.problem.beam import Beam
from rcdraft.structure.line import Relief

STOCK = ["Ø8", "Ø10", "Ø12", "Ø16", "Ø20", "Ø25"]


def built(name):
    result = rcdraft.build(tomllib.loads(example_file(f"joints/{name}").read_text("utf-8")))
    assert failures(result) == collisions(result) == []
    return result.members[0]


def count(member, role):
    return sum(bars.count for bars in member.cage.with_role(role))


def tight_beam(rng):
    side = rng.choice([200, 230, 250, 300])
    column = COLUMN | {"size": f"{side} x {rng.choice([230, 300, 400])} mm"}
    return problem(
        code=rng.choice(["ACI 318-19", "ACI 318-14"]),
        materials={"fc": rng.choice(["21 MPa", "28 MPa"]), "bar_sizes": STOCK},
        width=f"{rng.choice([200, 230, 300])} mm",
        depth=f"{rng.choice([200, 300, 400])} mm",
        spans=[f"{rng.choice([2, 3, 4])} m"] * rng.randint(1, 2),
        supports=rng.choice([column, column, WALL | {"width": f"{side} mm"}]),
        dead=f"{rng.choice([3, 10, 25])} kN/m",
        perimeter=rng.random() < 0.5,
    )


@pytest.mark.parametrize("seed", range(16))
def test_if_any_one_size_of_bar_passes_then_leaving_it_free_passes(seed):
    free = tight_beam(random.Random(seed))
    fixed = (replace(free, given=replace(free.given, bar=size)) for size in free.practice.sizes)
    found = last_resort(best_beam(free))
    assert found.cage.bars
    assert not found.curable or not any(map(passing_beam, fixed))


def test_a_lintel_has_no_stirrups_and_its_hooks_lean_to_fit():
    lintel = built("lintel")
    assert {bars.role for bars in lintel.cage.bars} == {"bottom"}
    assert max(bars.line[:, 2].max() + bars.size.radius for bars in lintel.cage.bars) <= 150 - 40 + 1e-6


def test_a_short_beam_in_heavy_shear_gets_a_third_leg():
    beam = built("short-beam")
    assert sorted({len(bars.path) for bars in beam.cage.with_role("stirrup")}) == [4, 7]
    assert count(beam, "bottom") == count(beam, "top") == 3


def test_three_bars_pass_a_column_as_wide_as_their_web():
    assert count(built("three-bars"), "bottom") == 3


def test_a_transfer_beam_gets_few_large_bars():
    beam = built("transfer-beam")
    assert count(beam, "bottom") <= 12 and count(beam, "stirrup") <= 60


def test_spacers_come_from_the_sizes_in_stock():
    assert {bars.size.name for bars in built("spacers").cage.bars} <= {"Ø10", "Ø14", "Ø18", "Ø22"}
    beam = solved(materials={"bar_sizes": ["Ø10", "Ø14", "Ø18"]}, dead="35 kN/m", bottom="3-Ø18 + 3-Ø18")
    (spacers,) = beam.cage.with_role("spacer")
    # No size is 25 mm thick, so two lie on top of each other.
    assert (spacers.size.name, {offset[2] for offset in spacers.offsets}) == ("Ø14", {0, 14})
    assert beam.verdict.failures == []


def test_a_stirrup_over_a_wall_has_a_bar_in_each_corner_and_a_check_says_so():
    beam = solved(width="250 mm", depth="400 mm", spans=["1.5 m"], dead="150 kN/m", live="80 kN/m")
    assert beam.verdict.failures == []
    stirrup = min(beam.cage.with_role("stirrup"), key=lambda bars: bars.path[0][0])
    stray = replace(stirrup, offsets=stirrup.offsets[:1]).placed(Placement((-135 - stirrup.path[0][0], 0.0, 0.0)))
    verdict = verify_beam(beam.beam, beam.actions, replace(beam.cage, bars=(*beam.cage.bars, stray)))
    assert not check_of(verdict, "stirrup-corners", "support 1").ok


def test_integrity_bars_of_a_wide_beam_pass_inside_the_columns_bars():
    lines = np.concatenate([bars.copies().reshape(-1, 3) for bars in built("wide-edge-beam").cage.with_role("bottom")])
    anchored = lines[lines[:, 0] < -4 * INCH]
    assert (np.abs(anchored[:, 1]) < 3.5 * INCH).sum() >= 2 and lines[:, 0].max() > 66 * FOOT


def test_bars_outside_the_core_count_for_no_integrity():
    keys = {"width": "600 mm", "spans": ["2 @ 5 m"], "dead": "30 kN/m", "perimeter": True}
    wide = solved(supports=COLUMN | {"size": "500 x 700 mm"}, **keys)
    narrow = Beam(problem(supports=COLUMN | {"size": "500 x 200 mm"}, **keys), 600, 600)
    assert wide.verdict.failures == []
    assert {"integrity-bottom", "integrity-top"} <= failed_ids(verify_beam(narrow, analyse_beam(narrow), wide.cage))


def test_bottom_bars_too_large_to_hook_are_lapped_with_smaller_l_bars():
    keys = {"width": "450 mm", "depth": "550 mm", "spans": ["8 m"], "dead": "35 kN/m", "perimeter": True}
    beam = solved(**keys)
    hooked = [bars for bars in beam.cage.with_role("bottom") if bars.bends]
    assert beam.verdict.failures == []
    assert max(bars.size for bars in hooked) < beam.design.bottom[0].layers.largest
    assert max(bars.cut_length for bars in hooked) < 2000


def test_redistribution_takes_its_share_from_the_face_and_gives_it_to_the_span():
    plain = problem(supports=COLUMN, dead="30 kN/m", self_weight=False)
    lines = plain.line, plain.line.relieved(Relief(ends=0.2))
    elastic, relieved = (analyse_beam(Beam(replace(plain, line=line), 300, 600)).envelope for line in lines)
    at_face = [float(envelope.moment_at("top", 250)) for envelope in (elastic, relieved)]
    assert at_face[1] == pytest.approx(0.8 * at_face[0])
    # Between the faces, wu ln2 / 8 is shared by the ends and the middle.
    assert at_face[1] + float(relieved.moment_at("bottom", 3000)) == pytest.approx(1.4 * 30 * 5500**2 / 8)


def test_redistribution_at_an_inner_column_leaves_the_ends_and_keeps_the_static_moment():
    plain = problem(supports=COLUMN, spans=["2 @ 6 m"], dead="30 kN/m", self_weight=False)
    lines = plain.line, plain.line.relieved(Relief(inner=0.15))
    elastic, relieved = (analyse_beam(Beam(replace(plain, line=line), 300, 600)).envelope for line in lines)
    end, inner = (float(relieved.moment_at("top", x)) for x in (250, 5750))
    assert inner == pytest.approx(0.85 * float(elastic.moment_at("top", 5750)))
    assert end == pytest.approx(float(elastic.moment_at("top", 250)), rel=0.05)
    assert (end + inner) / 2 + float(relieved.moment_at("bottom", 3000)) == pytest.approx(1.4 * 30 * 5500**2 / 8)


def test_an_end_with_much_steel_may_not_shed_a_fifth_of_its_moment():
    beam = solved(supports=COLUMN, dead="90 kN/m")
    relieved = replace(beam.beam, problem=replace(beam.beam.problem, line=beam.beam.line.relieved(Relief(ends=0.2))))
    check = check_of(verify_beam(relieved, analyse_beam(relieved), beam.cage), "redistribution")
    assert check.demand == pytest.approx(0.02) and not check.ok


def test_the_depth_that_is_advised_is_the_least_that_passes():
    keys = {"width": "230 mm", "spans": ["1.35 m"], "dead": "45 kN/m"}
    message = solved(depth="150 mm", **keys).verdict.failures[0].message
    depth = int(message.split("A depth of ")[1].split()[0])
    assert depth < 300
    assert not solved(depth=f"{depth} mm", **keys).curable
    assert depth == 200 or solved(depth=f"{depth - 50} mm", **keys).curable
