"""Slabs on columns in whole buildings: with beams, walls, openings and cantilevers; and what is refused."""

from functools import cache

import pytest
from decks import analysed, on_columns
from inspection import collisions, failures, views, words
from working import assert_worked

import rcdraft
from rcdraft.members.flat.solve.deck import with_level_bars

BEAM = {"name": "B1", "width": "300 mm", "depth": "500 mm"}
FLOORS = {
    "edge beams": on_columns(beam=[BEAM | {"on": ["A", "C", "1", "3"]}]),
    "a well with beams": on_columns(beam=[BEAM | {"on": "A1:B2"}], opening=[{"over": "A1:B2"}]),
    "masonry round one column": on_columns(
        wall=[{"on": ["A", "C", "1", "3"], "thickness": "230 mm"}],
        column=[{"name": "C1", "at": "B2", "diameter": "400 mm"}],
    ),
    "an L with a corridor": on_columns(["5 m", "2.4 m"], over=["A1:B3", "B1:C2"]),
    "a balcony": on_columns(
        ["5 m"], over="A.1/1:C2", between={"A.1": "-1.5 m"},
        column=[{"name": "C1", "at": "A1:C2", "size": "400 x 400 mm"}]
    ),
    "drops, capitals and a hole": on_columns(
        slab={"drops": True, "capitals": True, "edge": "900 mm"},
        opening=[{"at": "A1", "offset": ["2.5 m", "2.5 m"], "size": "1.5 x 1.2 m"}],
    ),
}  # fmt: skip


@pytest.mark.parametrize("name", FLOORS)
def test_all_load_reaches_the_ground_and_the_bars_pass(name):
    found, actions = analysed(FLOORS[name])
    assert found.takedown.reactions == pytest.approx(found.takedown.applied_load, rel=1e-4)
    assert [check.message for check in with_level_bars(actions).found.failures] == []


def test_a_free_thickness_and_free_drops_follow_the_code():
    plain, dropped = (
        analysed(on_columns(["2 @ 7.2 m"], ["6 m"], "A1:B3", {"thickness": None, "edge": "1 m"} | more))[1].deck
        for more in ({}, {"drops": True})
    )
    assert plain.h >= 6800 / 30 and 6800 / 33 <= dropped.h < plain.h
    drop = dropped.bodies[0].drop
    assert (drop.x, drop.y) == (2400, 2000) and drop.depth >= dropped.h / 4


@cache
def built():
    return rcdraft.build(on_columns(["5 m"], ["4.5 m"], "A1:B2", {"analysis": "direct", "edge": "450 mm"}))


def test_a_building_passes_and_is_drawn():
    result = built()
    assert failures(result) == [] and "not-direct" in {notice.id for notice in result.warnings}
    titles = {view.title for view in views(result)}
    assert {"SLAB PLAN, ROOF: TOP BARS", "SLAB PLAN, ROOF: BOTTOM BARS", "S1: SECTION ON LINE A"} <= titles
    assert "in core" in "".join(words(result))
    assert not list(collisions(result))
    assert_worked(result)


def test_a_column_rises_above_a_thin_roof_to_anchor_its_bars():
    column = next(member for member in built().members if member.kind == "column")
    assert column.cage.extent(2)[1] == 3000 - 200 + 350


@pytest.mark.parametrize(
    ("file", "message"),
    [
        (on_columns(slab={"sunk": "100 mm"}), "a step is not designed"),
        (on_columns(slab={"span": "x"}), "bends both ways"),
        (on_columns(slab={"drops": {"size": "300 x 300 mm"}}), "more than that of the columns"),
        (on_columns(column=[{"name": "C1", "at": "B"}]), "one line of supports"),
        (
            on_columns(seismic={"system": "special frame", "SDS": 1.0, "SD1": 0.6, "S1": 0.5}),
            "no part of a special frame",
        ),
    ],
)
def test_what_cannot_be_designed_is_refused(file, message):
    with pytest.raises(rcdraft.InputError, match=message):
        rcdraft.build(file)
