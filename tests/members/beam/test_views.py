"""A beam's sections show the slabs that are there, and name every bar."""

import pytest
from buildings import BEAM, COLUMN, SLAB, building
from inspection import collisions, texts_of, views

import rcdraft
from rcdraft.drafting.drawing import Path


@pytest.fixture(scope="module")
def result():
    """Line B has 150 mm of slab to its south all along, and 120 mm to its north in the first bay alone."""
    slabs = [SLAB | {"over": "A1:B3"}, SLAB | {"name": "S2", "over": "B1:C2", "thickness": "120 mm"}]
    beams = [
        BEAM | {"name": "Middle", "on": "B"},
        BEAM | {"name": "Edge", "on": ["A", "1", "2", "A3:B3", "C1:C2"]},
    ]
    columns = [COLUMN | {"at": ["A1:B3", "C1", "C2"]}]
    return rcdraft.build(building(x=("3.5 m", "3.5 m"), y=("3 m", "3 m"), slab=slabs, beam=beams, column=columns))


def sections(result):
    return [view for view in views(result) if view.title.startswith("Middle: SECTION")]


def slabs_drawn(view):
    corners = [v for e in view.entities if isinstance(e, Path) and e.layer == "beam_concrete" for v in e.vertices]
    web = max(x for x, y, _ in corners if y == 0)
    beside = ([y for x, y, _ in corners if way * x > web + 1e-6] for way in (-1, 1))
    return tuple(round((max(ys) - min(ys)) * view.scale) if ys else 0 for ys in beside)


def test_each_section_has_the_slabs_of_its_own_bay(result):
    assert {slabs_drawn(view) for view in sections(result)} == {(120, 150), (0, 150)}
    assert collisions(result) == []


def test_every_callout_of_a_section_has_its_marks(result):
    callouts = [text.text for view in sections(result) for text in texts_of(view) if "Ø" in text.text]
    assert len(callouts) >= 6
    assert all("Middle-" in text for text in callouts)
