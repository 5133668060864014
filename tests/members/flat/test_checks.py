"""A sound deck is damaged, and the check that should notice fails."""

from dataclasses import replace
from functools import cache

import pytest
from decks import analysed, on_columns

from rcdraft.cage.model import Cage
from rcdraft.members.flat.checks.inspection import inspect_deck
from rcdraft.members.flat.solve.deck import with_level_bars
from rcdraft.members.flat.steel import main_leg
from rcdraft.rebar import METRIC_BARS

QUAKE = {"system": "intermediate frame", "SDS": 0.3, "SD1": 0.12, "S1": 0.08}


@cache
def sound(seismic=False):
    file = on_columns(["2 @ 6 m"], ["5 m"], "A1:B3", {"live": "5 kPa"})
    return with_level_bars(analysed(file | ({"seismic": QUAKE} if seismic else {}))[1])


def failed(change, seismic=False):
    solved = sound(seismic)
    bars = tuple(filter(None, map(change, solved.bars)))
    cage = Cage(tuple(solid for own in solved.solids.values() for solid in own), bars)
    return {check.id for check in inspect_deck(solved.actions, cage, solved.bands, ())[0].failures}


def only(role, rule, change):
    return lambda bars: change(bars) if (bars.role, bars.rules[0]) == (role, rule) else bars


def shortened(by):
    """At each end that has no hook."""

    def change(bars):
        (leg, axis), path = main_leg(bars), [list(point) for point in bars.path]
        for end, way in ((0, 1), (len(path) - 1, -1)):
            path[end][axis] += way * by * (end in (leg, leg + 1))
        return replace(bars, path=tuple(map(tuple, path)))

    return change


def unhooked(bars):
    leg = main_leg(bars)[0]
    return replace(bars, path=bars.path[leg : leg + 2])


def sized(diameter):
    return lambda bars: replace(bars, size=METRIC_BARS[diameter])


def doubled(bars):
    shift = (0, 20, 0) if main_leg(bars)[1] == 0 else (20, 0, 0)
    more = tuple((x + shift[0], y + shift[1], z) for x, y, z in bars.offsets)
    return replace(bars, offsets=bars.offsets + more)


@pytest.mark.parametrize("seismic", [False, True])
def test_the_sound_deck_passes(seismic):
    assert failed(lambda bars: bars, seismic) == set()


@pytest.mark.parametrize(
    ("change", "ids"),
    [
        (only("bottom", "mesh", sized(6)), {"flexure", "least-steel"}),
        (only("bottom", "mesh", lambda bars: replace(bars, offsets=bars.offsets[::4])), {"bar-spacing"}),
        (only("bottom", "mesh", shortened(150)), {"lap-length", "bottom-continuity"}),
        (only("bottom", "mesh", doubled), {"clear-spacing"}),
        (only("bottom", "integrity", lambda bars: None), {"integrity"}),
        (only("top", "strip", shortened(700)), {"top-extension"}),
        (only("top", "strip", sized(36)), {"ductility", "edge-anchorage", "cover"}),
        (lambda bars: bars if bars.role != "top" else sized(6)(bars), {"moment-transfer", "steel-over-column"}),
    ],
)
def test_damage_is_found(change, ids):
    assert ids <= failed(change)


def test_damage_to_an_intermediate_frame_is_found():
    def without_added(bars):
        return None if (bars.role, bars.rules[0]) == ("top", "added") else bars

    assert {"seismic-slab-top", "seismic-band"} <= failed(without_added, True)
    assert "seismic-slab-edge" in failed(only("bottom", "mesh", lambda bars: sized(16)(unhooked(bars))), True)
    assert "seismic-slab-bottom" in failed(lambda bars: sized(6)(bars) if bars.role == "bottom" else bars, True)


def test_a_slab_that_is_too_thin_sags_too_far_and_a_heavy_one_fails_in_shear():
    def failures(**slab):
        actions = analysed(on_columns(["6.5 m"], ["5 m"], "A1:B2", slab))[1]
        return {check.id for check in with_level_bars(actions).found.failures}

    assert "deflection-long-term" in failures(thickness="130 mm")
    assert "shear" in failures(live="40 kPa")


def test_a_column_bar_in_the_way_of_the_slabs_bars_is_a_clash():
    solved = sound()
    cage = Cage(tuple(solid for own in solved.solids.values() for solid in own), solved.bars)
    x, y, _ = solved.bars[0].line.mean(axis=0)
    found = inspect_deck(solved.actions, cage, solved.bands, [(x, y, 10.0)])[0]
    assert "joint-clash" in {check.id for check in found.failures}
