import json

import pytest
from buildings import results
from hypothesis import HealthCheck, Phase, given, settings
from hypothesis import strategies as st
from inspection import collisions, failures
from random_buildings import random_building
from random_systems import SYSTEMS, random_system

import rcdraft
from rcdraft.cage.contact import clashes


def sound(project):
    result = rcdraft.build(project)
    totals = json.loads(result.to_json())["totals"]
    assert totals["reactions"] == pytest.approx(totals["applied_load"], rel=0.005)
    assert failures(result) == []
    frame = [bars for member in result.members if member.kind != "slab" for bars in member.cage.bars]
    slabs = [member.cage.bars for member in result.members if member.kind == "slab"]
    assert [(c.one.mark, c.other.mark) for bars in (frame, *slabs) for c in clashes(bars, 1.0)] == []
    return result


@settings(
    max_examples=10,
    phases=[Phase.generate],
    derandomize=True,
    deadline=None,
    database=None,
    suppress_health_check=list(HealthCheck),
)
@given(st.randoms(use_true_random=True).map(random_building))
def test_a_building_with_free_sizes_passes_in_equilibrium_without_clash_or_collision(project):
    assert collisions(sound(project)) == []


@pytest.mark.parametrize("seed", [140, 127, 44, 185, 4, 34], ids=lambda seed: f"{SYSTEMS[seed % len(SYSTEMS)]} {seed}")
def test_it_does_so_under_wind_and_in_each_seismic_system(seed):
    sound(random_system(seed))


def l_shaped(x, y, main, wing):
    """A two-way, a one-way and another two-way panel."""
    return {
        "project": {"units": "SI"},
        "materials": {"fc": "28 MPa", "fy": "420 MPa"},
        "soil": {"bearing": "200 kPa", "depth": "1.5 m"},
        "grid": {"x": x, "y": y},
        "level": [{"name": "Roof", "height": "3.2 m"}],
        "slab": [
            {"name": f"S{n}", "over": over, "dead": "2 kN/m2", "live": "3 kN/m2"} for n, over in enumerate((main, wing))
        ],
        "beam": [{"name": "B", "on": [main, wing]}],
        "column": [{"name": "C", "at": [main, wing]}],
    }


def test_mirroring_a_building_or_swapping_x_and_y_gives_the_same_quantities():
    plain = results(l_shaped(["6 m", "4 m"], ["5 m", "2.6 m"], "A1:C2", "A2:B3"))["totals"]
    mirrored = results(l_shaped(["4 m", "6 m"], ["5 m", "2.6 m"], "A2:C3", "A1:B2"))["totals"]
    swapped = results(l_shaped(["5 m", "2.6 m"], ["6 m", "4 m"], "A1:B3", "B1:C2"))["totals"]
    for other in (mirrored, swapped):
        assert other == pytest.approx(plain, rel=0.005)
        assert other["concrete"] == pytest.approx(plain["concrete"], rel=1e-6)


def test_a_slab_that_asks_for_stirrups_is_thick_enough_to_need_none_at_its_flush_corners():
    project = random_system(69)
    assert [slab["punching"] for slab in project["slab"]] == ["stirrups"] and "edge" not in project["slab"][0]
    sound(project)
