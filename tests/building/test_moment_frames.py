"""Buildings whose frames resist earthquake: their columns among the beams as drawn, and their foundations."""

import random
from dataclasses import replace

import pytest
from random_beams import length

import rcdraft
from rcdraft.building.swaying.ties import tie_checks
from rcdraft.members.beam.problem import frame_beam
from rcdraft.members.beam.solve.search import best_beam
from rcdraft.structure.framing import frame_building

SITES = {"ordinary frame": (0.25, 0.1), "intermediate frame": (0.45, 0.18), "special frame": (0.9, 0.3)}


def frame(system, seed, storeys=1, **seismic):
    """One bay each way, with every size free."""
    rng = random.Random(seed)
    us, (SDS, SD1) = rng.random() < 0.5, SITES[system]
    return {
        "project": {"units": "US" if us else "SI"},
        "materials": {"fc": "4 ksi" if us else "28 MPa", "fy": "60 ksi" if us else "420 MPa"},
        "soil": {"bearing": "300 kPa", "depth": "1.6 m"},
        "seismic": {"system": system, "SDS": SDS, "SD1": SD1} | seismic,
        "grid": {axis: [length(rng, us, 4000, 6000, 100)] for axis in "xy"},
        "level": [{"name": f"L{n}", "height": length(rng, us, 3000, 3800, 100)} for n in range(1, storeys + 1)],
        "slab": [{"name": "S", "over": "A1:B2", "dead": f"{rng.choice([1, 2])} kPa", "live": "2 kPa"}],
        "beam": [{"name": "B", "on": "A1:B2"}],
        "column": [{"name": "C", "at": "A1:B2"}],
    }


def failed(result):
    return {check.id for check in result.checks if not check.ok}


def named(member, id):
    return {check.where: check for check in member.checks if check.id == id}


@pytest.mark.parametrize(("system", "seed"), [("ordinary frame", 1), ("intermediate frame", 2)])
def test_free_sizes_pass(system, seed):
    result = rcdraft.build(frame(system, seed))
    assert not failed(result)
    assert ("first-hoop" in {check.id for check in result.checks}) == (system != "ordinary frame")


@pytest.fixture(scope="module")
def special():
    file = frame("special frame", 0, storeys=2, soft_site=True)
    file["beam"].append({"name": "GB", "on": "A1:B2", "ground": True})
    return rcdraft.build(file)


def test_a_special_frame_passes_on_tied_footings(special):
    assert not failed(special)
    assert {"tie-beam-force", "tie-beam-stirrups", "footings-tied", "dowel-turn"} <= {c.id for c in special.checks}


def test_columns_are_held_against_the_beams_and_slabs_as_drawn(special):
    (column,) = (m for m in special.members if (m.kind, m.level, m.at) == ("column", "L1", "A1"))
    (beam,) = (m for m in special.members if (m.kind, m.level, m.at) == ("beam", "L1", "A"))
    Mn, demand = beam.sections["support 1"]["Mn_top"], named(column, "strong-column")["about y"].demand
    # The slab's few bars in a flange on one side add something, but less than the beam's own.
    assert 1.2 * Mn < demand < 1.2 * 2 * Mn


def test_a_stub_has_no_lap_and_the_next_storey_laps_in_its_middle(special):
    stub, lowest, _ = sorted(
        (m for m in special.members if (m.kind, m.at) == ("column", "A1")), key=lambda m: m.cage.extent(2)[1]
    )
    assert not stub.cage.with_role("vertical")
    assert min(bars.path[0][2] for bars in lowest.cage.with_role("vertical")) > 600


@pytest.mark.parametrize(("ground_beams", "tied"), [([], 0), (["A", "B"], 1), (["A1:B2"], 2)])
def test_a_footing_on_a_soft_site_is_tied_both_ways(ground_beams, tied):
    file = frame("special frame", 0, soft_site=True)
    file["beam"] += [{"name": "GB", "on": ground_beams, "ground": True}] * bool(ground_beams)
    project = rcdraft.load(file)
    (check,) = tie_checks(project, frame_building(project.file)[0], [(0, 0)])
    assert (check.demand, check.capacity, check.ok) == (2, tied, tied == 2)


def test_given_ground_beams_that_are_no_ties():
    """6 m clear asks for 300 mm, and 0.1 SDS of 3000 kN is 300 kN against 0.9 x 420 x 4 x 113 = 171 kN."""
    bars = {"top": "2-Ø12", "bottom": "2-Ø12", "stirrups": "Ø10 @ 150 mm", "width": "250 mm", "depth": "400 mm"}
    supports = {"kind": "column", "size": "500 x 500 mm", "below": "1 m", "above": "3 m"}
    beam = {"name": "GB", "seismic": "special", "spans": ["6.5 m"], "supports": supports, "dead": "1 kN/m"} | bars
    project = rcdraft.load({"project": {"units": "SI"}, "materials": {"fc": "28 MPa", "fy": "420 MPa"}, "beam": [beam]})
    solved = best_beam(replace(frame_beam(project, project.file.beam[0]), tie_force=300e3))
    found = {check.id: (check.demand, check.capacity) for check in solved.verdict.failures}
    assert found["tie-beam-size"] == pytest.approx((300, 250))
    assert found["tie-beam-stirrups"] == pytest.approx((150, 125))
    assert found["tie-beam-force"] == pytest.approx((300e3, 171e3), rel=0.002)
