"""The own weight that each kind of member is designed for, against the concrete that is drawn."""

import math
from dataclasses import replace

import pytest
from beams import solved
from buildings import BEAM, COLUMN, SLAB, building
from floors import RIBS, floor, slabs_of
from inspection import words
from slabs import slab_project

import rcdraft
from rcdraft.members.beam.checks.weight import beam_weight_checks
from rcdraft.members.floor.solve.verdicts import solve_floor

HEAVY = {"ribs": RIBS, "thickness": "300 mm", "live": "12 kPa"}
HOLLOW = 24 * (0.08 + 0.22 * 120 / 520) + 1.5  # kN/m2


def weighings(member):
    return [check for check in member.checks if check.id == "self-weight"]


def block_area(member):
    return sum(solid.volume for solid in member.cage.solids if solid.material == "filler") / 220 / 1e6


def test_a_placed_ribbed_slab_is_designed_for_its_solid_ends_and_the_notes_say_so():
    tables = floor([5], [8], [{"over": "A1:B2"} | HEAVY], walls=["A1:B2"])
    result = rcdraft.build(tables)
    (slab, _), voids = result.members, block_area(result.members[0]) / 40
    drawn = 24 * (0.3 - 0.22 * voids) + 1.5 * voids * 520 / 400
    (check,) = weighings(slab)
    assert drawn > 1.1 * HOLLOW
    assert check.demand * 1e3 == pytest.approx(drawn, rel=1e-4)
    assert drawn <= check.capacity * 1e3 <= 1.05 * drawn
    assert slab.values["wu"] == pytest.approx(0.52 * (1.2 * (check.capacity * 1e3 + 2) + 1.6 * 12))
    assert f"{result.project.units.show(check.capacity, 'pressure')} 2 kN/m²" in words(result)


def test_a_ribbed_slab_that_is_designed_as_hollow_throughout_fails():
    found = slabs_of(floor([5], [8], [{"over": "A1:B2"} | HEAVY], walls=["A1:B2"]))
    sized = found.storeys[0].sized
    light = replace(
        sized, slabs={0: replace(sized.slabs[0], own=HOLLOW / 1e3, dead=(HOLLOW + 2) / 1e3, solid_ends=0.0)}
    )
    assert "self-weight" in [check.id for check in solve_floor(found.project, light, None)[0].verdict.failures]


def test_a_lone_ribbed_slab_states_its_load_with_the_solid_ends():
    result = rcdraft.build(slab_project(spans=["5 m"], **HEAVY))
    (block, *_) = (solid for solid in result.members[0].cage.solids if solid.material == "filler")
    solid = 1 - (block.extent(0)[1] - block.extent(0)[0]) / 4750
    drawn = HOLLOW + solid * (24 * 0.3 - HOLLOW)
    (check,) = weighings(result.members[0])
    assert check.ok and solid > 0.1
    # Each end's weight acts at its own middle, from the wall's centre.
    end, per_rib = block.extent(0)[0], 0.52 * (24 * 0.3 - HOLLOW)
    Mu = 0.52 * (1.2 * (HOLLOW + 2) + 1.6 * 12) * 5000**2 / 8 + 1.4 * per_rib * end**2 / 2
    assert result.members[0].sections["span 1"]["Mu"] == pytest.approx(Mu, rel=0.002)
    assert check.demand * 1e3 == pytest.approx(drawn)
    assert f"dead {result.project.units.show(check.capacity + 0.002, 'pressure')} in all" in words(result)


def test_a_beam_that_is_drawn_wider_than_it_was_weighed_fails():
    found = solved()
    (sound,), (light,) = (beam_weight_checks(replace(found.beam, b=found.beam.b * k), found.cage) for k in (1, 0.9))
    assert sound.demand == pytest.approx(24e-6 * found.beam.b * found.beam.h)
    assert (sound.ok, light.ok) == (True, False)


def test_every_member_of_a_building_is_weighed():
    tables = {"slab": [SLAB], "beam": [BEAM | {"on": "A1:B2"}], "column": [COLUMN | {"at": "A1:B2"}]}
    result = rcdraft.build(building(y=("4 m",), soil={"bearing": "200 kPa", "depth": "1.5 m"}, **tables))
    found = {member.kind: check for member in result.members for check in weighings(member)}
    footing = result.members[-1].values
    assert all(len(weighings(member)) == 1 and weighings(member)[0].ok for member in result.members)
    assert {kind: check.demand for kind, check in found.items()} == pytest.approx(
        {
            "slab": 24e-6 * 150,
            "beam": 24e-6 * 300 * 350,
            "column": 24e-6 * 400**2 * (4500 - footing["h"]),
            "footing": 24e-6 * footing["Bx"] * footing["By"] * footing["h"],
        }
    )
    assert all(member.governing.id != "self-weight" for member in result.members)


@pytest.mark.parametrize("footings", [[], [{"name": "F", "under": "C"}]])
def test_a_round_column_is_weighed_as_a_cylinder(footings):
    column = {"name": "C", "height": "3 m", "diameter": "400 mm", "dead": "500 kN", "self_weight": True}
    tables = {"column": [column], "footing": footings, "soil": {"bearing": "200 kPa", "depth": "1.5 m"}}
    result = rcdraft.build(slab_project() | tables)
    (check,) = (check for member in result.members if member.kind == "column" for check in weighings(member))
    assert result.ok
    assert check.demand == pytest.approx(24e-6 * math.pi * 200**2 * 3000)
