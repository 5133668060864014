"""The sample apartments: ribs on hidden beams round a lift core, on a mat. It is built once."""

from collections import Counter
from functools import cache

import pytest
from buildings import placed
from inspection import collisions, example, failures, views, words


@cache
def flats():
    return example("apartments")


def test_it_passes_with_few_types():
    assert not failures(flats())
    types = Counter(kind for kind, _ in {(member.kind, member.name) for member in flats().members})
    assert types["beam"] <= 12 and types["column"] <= 12


def test_its_set_is_short_and_legible():
    assert len(flats().sheets) <= 14
    assert not collisions(flats())


def test_the_core_is_on_the_plans_and_in_the_titles():
    assert "W (250)" in words(flats())
    assert "COLUMN AND WALL SETTING-OUT PLAN" in [view.title for view in views(flats())]
    assert any("WALLS" in sheet.title for sheet in flats().sheets)


def test_a_hidden_beam_is_checked_for_punching_on_the_end_of_a_wall():
    """The wall is 250 thick and lies under 525 of the beam's 800. The deeper edge beams carry its other ends."""
    found = placed(flats(), "beam", "B", "L1").sections
    assert [name for name in found if name.startswith("punching")] == ["punching B2", "punching B3"]
    d = found["punching B2"]["d"]
    assert found["punching B2"]["bo"] == pytest.approx(2 * (525 + d / 2) + 250 + d, abs=0.1)


def test_bars_are_added_for_the_shear_beside_the_core():
    mat = placed(flats(), "footing", "A1:D4")
    assert mat.values["h"] <= 900
    for where in ("x shear", "y shear"):
        one = mat.sections[where]
        vc = 0.66 * (one["As"] / (one["b"] * one["d"])) ** (1 / 3) * 28**0.5
        assert one["phiVc"] == pytest.approx(0.75 * vc * one["b"] * one["d"])
    assert mat.sections["x shear"]["As"] > 1.3 * 0.0018 * mat.values["h"] * mat.sections["x shear"]["b"]
