"""A waffle's domes, weight and stiffness by hand; and its cage, sound and damaged."""

from dataclasses import replace
from functools import cache

import numpy as np
import pytest
from decks import analysed, on_columns
from working import worked_again

from rcdraft.cage.model import Cage
from rcdraft.errors import InputError
from rcdraft.members.flat.checks.inspection import inspect_deck
from rcdraft.members.flat.problem.domes import domes_of
from rcdraft.members.flat.problem.flanged import depth_as_stiff, equivalent_thickness
from rcdraft.members.flat.solve.deck import with_level_bars
from rcdraft.project.model.slabs import RibsTable
from rcdraft.rebar import METRIC_BARS
from rcdraft.units import INCH

RIBS = {"width": "150 mm", "spacing": "900 mm", "topping": "80 mm", "both_ways": True}


def waffle(x=("2 @ 7.2 m",), ribs=None, slab=None, **tables):
    slab = {"thickness": "350 mm", "live": "5 kPa", "ribs": RIBS | (ribs or {})} | (slab or {})
    return on_columns(
        x, ["7.2 m"], "A1:B3", slab, column=[{"name": "C1", "at": "A1:B3", "size": "500 x 500 mm"}], **tables
    )


@cache
def sound():
    return with_level_bars(analysed(waffle())[1])


def cage_of(solved, bars):
    return Cage(tuple(solid for own in solved.solids.values() for solid in own), tuple(bars))


def test_the_equivalent_thickness():
    # Ribs of 6 in at 36 in, 14 in deep under 3 in: the centroid is 5.219 in down, and I = 4866.3 in⁴.
    ribs = RibsTable.model_validate({"width": "6 in", "spacing": "36 in", "topping": "3 in"})
    assert equivalent_thickness(ribs, 17 * INCH) / INCH == pytest.approx((4866.3 / 3) ** (1 / 3), rel=1e-4)
    assert depth_as_stiff(ribs, equivalent_thickness(ribs, 17 * INCH)) == pytest.approx(17 * INCH)


def test_domes_are_left_out_round_columns_and_the_plate_weighs_what_the_cage_does():
    solved = sound()
    deck, model = solved.actions.deck, solved.actions.model
    # Of 16 by 8, four are left out at each of four corners and eight at each of two edge columns.
    assert len(domes_of(deck).areas) == 96
    volume = 14900 * 7700 * 350 - 96 * 750**2 * 270
    assert cage_of(solved, ()).concrete_volume == pytest.approx(volume)
    dead = sum(model.resultant(deck.section(node))[0, 0] for node in deck.columns)
    assert dead == pytest.approx(volume * deck.materials.unit_weight + 2e-3 * 14900 * 7700, rel=1e-6)


def test_a_bay_that_is_no_multiple_of_the_spacing_is_closed_by_a_narrow_dome():
    deck = analysed(waffle(x=("7.2 m", "6.8 m")))[1].deck
    widths = [round(high - low) for low, high in domes_of(deck).rows[0]]
    assert widths == [750] * 11 + [350] + [750] * 4


def test_it_passes_and_shows_its_working():
    found, units = sound().found, sound().actions.deck.materials.units
    assert [check.message for check in found.failures] == []
    steps = [step for step in found.steps if step.formula and "ribs" in step.where]
    assert steps and all(worked_again(step, units) == pytest.approx(step.result[0], rel=2e-3) for step in steps)


def test_the_ribs_shears_add_up_to_the_load():
    actions = sound().actions
    cuts = sum(actions.model.cuts(1, rib.serves) for rib in domes_of(actions.deck).ribs_along(1))
    shear = np.interp(2000, actions.model.stations(1), actions.sizes[1:] @ cuts[1, 1:])
    assert abs(shear) == pytest.approx(5e-3 * 14900 * (3600 - 2000), rel=1e-3)


@pytest.mark.parametrize(
    ("role", "rule", "change", "expected"),
    [
        ("stirrup", "rib", lambda bars: None, "rib-shear"),
        ("stirrup", "rib", lambda bars: replace(bars, offsets=bars.offsets[::2]), "rib-shear"),
        ("bottom", "rib", lambda bars: replace(bars, offsets=bars.offsets[2:] or bars.offsets), "rib-continuity"),
        ("bottom", "rib", lambda bars: replace(bars, size=METRIC_BARS[8]), "flexure"),
        ("top", "topping", lambda bars: replace(bars, offsets=bars.offsets[::2]), "shrinkage-spacing"),
        ("top", "topping", lambda bars: replace(bars, size=METRIC_BARS[6]), "shrinkage-steel"),
        ("top", "strip", lambda bars: replace(bars, size=METRIC_BARS[32]), "ductility"),
    ],
)
def test_damage_is_found(role, rule, change, expected):
    solved = sound()
    bars = (change(one) if (one.role, one.rules[0]) == (role, rule) else one for one in solved.bars)
    found, _ = inspect_deck(solved.actions, cage_of(solved, filter(None, bars)), solved.bands, ())
    assert expected in {check.id for check in found.failures}


def test_narrow_ribs_with_a_hole_in_the_span():
    hole = [{"at": "A2", "offset": ["-3.6 m", "3 m"], "size": "1200 x 900 mm"}]
    ribs = {"width": "125 mm", "spacing": "800 mm"}
    solved = with_level_bars(analysed(waffle(ribs=ribs, slab={"live": "3 kPa"}, opening=hole))[1])
    assert [check.message for check in solved.found.failures] == []
    assert {bars.role for bars in solved.bars} >= {"trimmer"}


def test_a_topping_must_hold_two_layers_of_bars():
    with pytest.raises(InputError, match="at least 60 mm thick for two layers of Ø10"):
        with_level_bars(analysed(waffle(ribs={"topping": "50 mm"}))[1])
