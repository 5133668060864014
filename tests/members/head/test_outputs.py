"""Heads on the sheets, in the report, and in each file that is written."""

from dataclasses import dataclass, replace
from functools import cache

import ifcopenshell
import ifcopenshell.geom
import numpy as np
import pytest
from heads import centred, mat, si_head
from inspection import collisions, views, words
from outputs import small_project
from working import assert_worked

import rcdraft
from rcdraft.cage.model import Cage, box
from rcdraft.members.head.solve import solve_head
from rcdraft.members.head.views import head_views
from rcdraft.schedule.marks import marked

HEADS = {
    "opening": si_head(700, (30, 20), openings=(((600, 1000), (-200, 200)),)),
    "corner": si_head(170, (85, 75), (-225, -225)),
    "drop": si_head(1250, (40, 0), drop=centred(2800, 2800), drop_depth=80.0),
    "stirrups": si_head(380, (150, 20), (-225, -6000), reinforcement="stirrups", drift=0.004),
}


@dataclass(frozen=True)
class Details:
    heads: tuple
    cage: Cage
    notes = ()

    def suits(self, look, room):
        return True

    def views(self, look, room):
        return head_views(look, room, "B1", self.heads, self.cage)


@cache
def result_of(name):
    """A project whose one member is given the cage and the working of a head."""
    head, result = HEADS[name], rcdraft.build(small_project())
    solved, (x0, y0, x1, y1) = solve_head(head, mat(head)), head.outline.bounds
    solids = [box((x0, x1), (y0, y1), (-head.h, 0))]
    solids += [box(*head.drop, (-head.h_at_column, -head.h))] if head.drop else []
    cage = marked(Cage(tuple(solids), (*solved.bars, *mat(head))), "B1")
    members = (replace(result.members[0], cage=cage, steps=solved.steps),)
    part = replace(result._assemblies[0], members=members, drawables=(Details((head,), cage),))
    return replace(result, members=members, _assemblies=(part,))


@pytest.mark.parametrize("name", HEADS)
def test_a_head_has_a_legible_plan_and_section_and_its_working(name):
    result = result_of(name)
    own = {bars.mark for bars in result.members[0].cage.with_role("stud", "stirrup", "supporting")}
    others = {f"{row.mark} has no callout" for row in result.schedule if row.mark not in own}
    assert set(collisions(result)) - others == set()
    assert sum("COLUMN HEAD" in view.title for view in views(result)) == 2
    assert_worked(result)


def test_studs_are_scheduled_and_modelled_but_neither_cut_nor_bent(tmp_path):
    result = result_of("corner")
    (row,) = (row for row in result.schedule if row.size.headed)
    assert (row.shape.name, row.cut_length, result.grades[row.mark]) == ("headed stud", 190, 350)
    assert f"{row.count}-Ø10 studs" in words(result)
    assert row.size not in {plan.size for plan in result.cutting}
    paths = {path.suffix: path for path in result.write(tmp_path, ["csv", "xlsx", "ifc", "bvbs"])}
    assert "headed stud" in paths[".csv"].read_text("utf-8-sig")
    assert len(paths[".abs"].read_text().splitlines()) == len(result.schedule) - 1
    model = ifcopenshell.open(paths[".ifc"])
    stud = next(bar for bar in model.by_type("IfcReinforcingBar") if bar.PredefinedType == "PUNCHING")
    shape = ifcopenshell.geom.create_shape(ifcopenshell.geom.settings(), stud)
    across, _, height = np.sort(np.ptp(np.reshape(shape.geometry.verts, (-1, 3)), axis=0))[[0, 2, 1]]
    assert (across, height) == pytest.approx((0.0316, 0.19), rel=0.03)
