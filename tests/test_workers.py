"""Work that is shared with other processes."""

import os
import pickle
import time
from concurrent.futures import wait
from functools import partial

import pytest
from inspection import ROOT

import rcdraft
from rcdraft.errors import Fault, Impossible, InputError
from rcdraft.members.beam.design.groups import Obstacle
from rcdraft.workers import spread, wake, working


@pytest.fixture
def workers():
    with working(3) as started:
        wake("rcdraft.building.solve")
        wait(started.warming)
        yield started


def process_of(_):
    return os.getpid()


def written(folder):
    paths = rcdraft.build(ROOT / "samples/hall.toml").write(folder)
    return {path.relative_to(folder): path.read_bytes() for path in paths}


def test_a_building_has_the_same_bytes_with_workers_as_without(workers, tmp_path):
    shared = written(tmp_path / "shared")
    with working(1):
        assert written(tmp_path / "alone") == shared
    assert workers.tasks_done >= 4


def test_what_a_worker_cannot_do_is_done_here_and_the_first_fault_is_raised(workers):
    def refuse(words):
        raise InputError(Fault(words))

    assert spread([lambda: "a closure", partial(abs, -2), partial(abs, -3)]) == ["a closure", 2, 3]
    with pytest.raises(InputError, match="first"):
        spread([partial(abs, 1), partial(refuse, "first"), partial(refuse, "second")])
    *processes, _ = spread([os.getpid, os.getpid, partial(time.sleep, 0.2)])
    assert processes[0] != os.getpid()
    heavy = partial(process_of, [float(number) for number in range(100_000)])
    assert spread([heavy, heavy, partial(time.sleep, 0.1)], most_bytes=100_000)[0] == os.getpid()
    os.kill(processes[0], 9)
    assert spread([partial(abs, -number) for number in range(5)]) == [0, 1, 2, 3, 4]


def test_a_single_beam_starts_no_process(tmp_path):
    with working(4) as idle:
        rcdraft.build(ROOT / "samples/hall-beam.toml").write(tmp_path, "svg,dxf")
    assert idle.warming == []


def test_what_stands_in_the_way_of_a_design_comes_back_from_a_worker():
    sent = Obstacle(Impossible("web-width", "25.2.1", "span 1", "Too thin.", 210.0, 200.0), ("bars", None))
    back = pickle.loads(pickle.dumps(sent))
    assert (type(back), str(back), vars(back)) == (Obstacle, "Too thin.", vars(sent))
