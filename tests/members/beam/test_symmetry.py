"""A beam that is the same from either end gets bars and stirrups that are too."""

import random

import beams
import numpy as np
import pytest
from random_beams import random_project

import rcdraft
from rcdraft.members.beam.problem import frame_beam
from rcdraft.members.beam.solve.search import best_beam
from rcdraft.members.flexural.checks.steel import Steel


def symmetrical_beam(seed):
    project = random_project(random.Random(seed))
    (beam,) = project["beam"]
    spans = beam["spans"][:4] or ["5 m"]
    beam["spans"] = [*spans[: (len(spans) + 1) // 2], *spans[: len(spans) // 2][::-1]]
    beam.pop("point_loads", None)
    beam["bar_system"] = "straight"  # the bent bars of neighbouring spans take turns, to pass one another
    if overhang := beam.get("overhang"):
        beam["overhang"] = dict.fromkeys(("left", "right"), min(overhang.values()))
    loaded = rcdraft.load(project)
    return best_beam(frame_beam(loaded, loaded.file.beam[0]))


def assert_mirrored(solved, rows):
    """Each row is two x, and then whatever a mirror leaves as it is."""
    both = solved.beam.line.end(0) + solved.beam.line.end(1)
    rows = np.array(rows, float)
    mirrored = np.column_stack([both - rows[:, 1], both - rows[:, 0], rows[:, 2:]])
    assert np.abs(rows[:, None] - mirrored).max(axis=2).min(axis=1).max() < 1


@pytest.mark.parametrize("seed", range(24))
def test_bars_and_stirrups_are_mirror_images(seed):
    solved = symmetrical_beam(seed)
    assert solved.design
    steel = Steel(solved.beam, solved.actions.envelope, solved.cage)
    assert_mirrored(
        solved, [(*chain.x, 10 * (chain.face == "top"), chain.segments[0].size.area) for chain in steel.chains]
    )
    if steel.stirrups.stirrups:
        assert_mirrored(solved, [(one.x, one.x, one.area) for one in steel.stirrups.stirrups])


@pytest.mark.parametrize("spans", ["3 @ 6 m", "4 @ 4.5 m", "5 @ 5.13 m", "6 @ 6 m"])
def test_laps_are_mirror_images(spans):
    solved = beams.solved(spans=[spans], supports=beams.COLUMN, dead="20 kN/m", live="10 kN/m")
    steel = Steel(solved.beam, solved.actions.envelope, solved.cage)
    assert any(len(chain.segments) > 1 for chain in steel.chains)
    assert_mirrored(solved, [(*bar.x, 10 * (bar.face == "top"), bar.size.area) for bar in steel.segments])
