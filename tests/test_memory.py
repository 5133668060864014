"""Results that are kept from one build to the next."""

from dataclasses import dataclass, field, replace
from functools import cached_property, partial

import numpy as np
import pytest

import rcdraft
from rcdraft.memory import Memory, digests
from rcdraft.workers import recalled, spread

SHED = """
[project]
units = "SI"
[materials]
fc = "25 MPa"
fy = "420 MPa"
[soil]
bearing = "200 kPa"
depth = "1.5 m"
[grid]
x = ["4 m"]
y = ["5 m"]
[[level]]
name = "Roof"
height = "3 m"
[[slab]]
name = "S"
over = "A1:B2"
thickness = "150 mm"
live = "2 kPa"
[[beam]]
name = "B"
on = ["A", "B"]
width = "300 mm"
depth = "500 mm"
[[beam]]
name = "G"
on = ["1", "2"]
width = "300 mm"
depth = "550 mm"
dead = "2 kN/m"
[[column]]
name = "C"
at = "A1:B2"
size = "400 x 400 mm"
"""
EDITS = (
    ('dead = "2 kN/m"', 'dead = "25 kN/m"'),
    ('bearing = "200 kPa"', 'bearing = "120 kPa"'),
    ('name = "B"\n', 'name = "RB"\nstirrup = "Ø12"\n'),
    ('thickness = "150 mm"', 'thickness = "150 mm"\ncover = "30 mm"'),
    ('fy = "420 MPa"', 'fy = "500 MPa"'),
)


def test_a_rebuild_has_the_bytes_of_a_first_build_whatever_was_edited(tmp_path):
    path, text, memory = tmp_path / "shed.toml", SHED, Memory()

    def written(folder):
        return {one.name: one.read_bytes() for one in rcdraft.build(path).write(tmp_path / folder, "json,svg")}

    path.write_text(text, encoding="utf-8")
    with memory.building():
        last = written("warm")
    for before, after in EDITS:
        path.write_text(text := text.replace(before, after), encoding="utf-8")
        with memory.building():
            warm = written("warm")
        assert warm == written("cold"), after
        assert warm["cage.json"] != last["cage.json"], after
        last = warm
    assert memory.tasks_recalled > 10


@dataclass(frozen=True, eq=False)
class Loaded:
    loads: object
    hidden: float = field(default=0.0, compare=False)

    @cached_property
    def count(self):
        return len(self.loads)


def test_a_digest_follows_every_field_and_nothing_else():
    one, used = Loaded([1.0, "ab"]), Loaded([1.0, "".join("ab")])
    assert used.count == 2
    assert len(set(digests([(one, one), (one, used)]))) == 1
    others = [replace(one, hidden=1.0), Loaded([1.0 + 1e-15, "ab"]), Loaded(np.zeros(2)), Loaded(np.zeros((2, 1)))]
    assert len(set(digests([one, *others, partial(min, one), partial(max, one)]))) == 7
    assert list(digests([Loaded(lambda: 0)])) == [None]


def test_only_the_last_whole_build_is_kept():
    memory = Memory()
    for start in range(5):
        with memory.building():
            assert spread([partial(abs, -n) for n in (start, start + 1)]) == [start, start + 1]
    assert (len(memory), memory.tasks_recalled) == (2, 4)
    with pytest.raises(ValueError, match="literal"), memory.building():
        recalled(partial(int, "bad input"))
    with memory.building():
        recalled(partial(abs, -4))
    assert memory.tasks_recalled == 5
