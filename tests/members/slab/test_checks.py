"""Good slabs, damaged: the checks must notice."""

import math
from dataclasses import replace
from functools import cache

import pytest
from slabs import BEAM, RIBS, solved

from rcdraft.members.slab.checks.inspection import verify_strip
from rcdraft.members.slab.problem.strip import StripOptions
from rcdraft.members.slab.solve.alone import solve_strip

KINDS = {
    "straight": {},
    "bent": {"bar_system": "bent"},
    "ribbed": {"ribs": RIBS | {"stirrups": "none"}, "live": "stage"},
}


@cache
def good(kind):
    return solved(spans=["3 @ 4.5 m"], supports=BEAM, length="14 m", **KINDS[kind])


def failed_after(kind, role, damage):
    slab = good(kind)
    assert not slab.verdict.failures
    bars = [damage(one) if one.role == role else one for one in slab.cage.bars]
    cage = replace(slab.cage, bars=tuple(filter(None, bars)))
    return {check.id for check in verify_strip(slab.strip, slab.actions, cage).failures}


def thinned(bars):
    return replace(bars, offsets=bars.offsets[::3])


def half_laid(bars):
    return replace(bars, offsets=bars.offsets[: bars.count // 2])


def shortened(by, axis=0):
    def damage(bars):
        end = list(bars.path[-1])
        end[axis] -= by
        return (
            replace(bars, path=(*bars.path[:-1], tuple(end)))
            if bars.path[-1][2] == bars.path[-2][2] and math.dist(*bars.path[-2:]) > 1000
            else bars
        )

    return damage


def moved_aside(bars):
    return replace(bars, path=tuple((x, y + 130 * (bars.path[0][0] > 1000), z) for x, y, z in bars.path))


def lifted(bars):
    return replace(bars, path=tuple((x, y, z + 12) for x, y, z in bars.path))


@pytest.mark.parametrize(
    ("kind", "role", "damage", "expected"),
    [
        ("straight", "bottom", thinned, {"flexure-bottom", "least-steel", "bar-spacing"}),
        ("straight", "bottom", half_laid, {"flexure-bottom"}),
        ("straight", "bottom", shortened(300), {"lap"}),
        ("straight", "top", shortened(900), {"flexure-top", "top-past-inflection"}),
        ("bent", "bottom", moved_aside, {"lap-offset"}),
        ("straight", "top", lifted, {"cover"}),
        ("straight", "bottom", lifted, {"clash"}),
        ("straight", "shrinkage", thinned, {"shrinkage-steel", "shrinkage-spacing"}),
        ("straight", "shrinkage", shortened(200, axis=1), {"shrinkage-lap"}),
        ("bent", "bent", lambda _: None, {"flexure-bottom", "flexure-top"}),
        ("ribbed", "bottom", half_laid, {"flexure-bottom", "integrity"}),
    ],
)
def test_damage_is_found(kind, role, damage, expected):
    assert expected <= failed_after(kind, role, damage)


def test_blocks_run_into_a_solid_end_fail_in_shear():
    slab = good("ribbed")
    block = next(solid for solid in slab.cage.solids if solid.material == "filler")
    longer = replace(block, outline=((175, 200), (4325, 200), (4325, 400), (175, 400)))
    cage = replace(slab.cage, solids=(*slab.cage.solids, longer))
    assert "shear" in {check.id for check in verify_strip(slab.strip, slab.actions, cage).failures}


def test_a_band_in_the_second_layer_keeps_to_its_options():
    slab = good("straight")
    options = StripOptions(extra_depth=(12, 12), cross_bars=False, spacing_limit=2, spacings=(100, 150, 200))
    band = solve_strip(replace(slab.strip, options=options, band=(2000, 5000)), slab.actions)
    assert not band.verdict.failures
    assert {bars.role for bars in band.cage.bars} == {"bottom", "top"}
    assert {bars.spacing for bars in band.cage.bars} <= {100, 150, 200}
    assert all(2000 < y < 5000 for bars in band.cage.bars for y in bars.copies()[:, 0, 1])
    assert band.verdict.sections["span 1"]["d"] == slab.strip.h - 32 - band.design.bottom[0].size.radius
