"""Independent work, shared with other processes. Its results are the same wherever it is done."""

from __future__ import annotations

import io
import math
import os
import pickle
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from contextvars import ContextVar
from functools import partial
from importlib import import_module
from typing import TYPE_CHECKING, Any, TypeVar

from rcdraft.errors import InputError
from rcdraft.memory import current_memory

if TYPE_CHECKING:
    from concurrent.futures import Future, ProcessPoolExecutor

T = TypeVar("T")
_MOST_UNASKED = 8  # each takes memory of its own, and few runs have work for more


def _usable_cores() -> int:
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    return min(cores, _MOST_UNASKED)


def _start_worker() -> None:
    import gc
    import multiprocessing
    import signal
    import threading

    def end_with_parent() -> None:
        if parent := multiprocessing.parent_process():
            parent.join()
            os._exit(1)

    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is for the parent, which then stops its workers
    threading.Thread(target=end_with_parent, daemon=True).start()
    gc.set_threshold(1_000_000)


def _import(modules: Sequence[str]) -> None:
    for module in modules:
        import_module(module)


def _run(packed: bytes) -> Any:
    return pickle.loads(packed)()


class _Parcel(io.BytesIO):
    """It refuses to grow past so many bytes."""

    def __init__(self, most: float) -> None:
        super().__init__()
        self.most = most

    def write(self, data: Any, /) -> int:
        if self.tell() > self.most:
            raise pickle.PicklingError("too large to be worth sending")
        return super().write(data)


class Workers:
    """So many processes beside this one. They are spawned, as Windows and macOS need, and only once they are woken."""

    def __init__(self, count: int) -> None:
        self.count, self.tasks_done = count, 0
        self._pool: ProcessPoolExecutor | None = None
        self.warming: list[Future[None]] = []

    def wake(self, modules: Sequence[str]) -> None:
        if self._pool or not self.count:
            return
        import multiprocessing
        from concurrent.futures import ProcessPoolExecutor

        try:
            self._pool = ProcessPoolExecutor(self.count, multiprocessing.get_context("spawn"), _start_worker)
            self.warming = [self._pool.submit(_import, modules) for _ in range(self.count)]
        except (OSError, NotImplementedError):
            self.count, self.warming = 0, []  # this system allows no more processes

    def _sent(self, task: Callable[[], T], most_bytes: float) -> Future[T] | None:
        assert self._pool
        try:
            # Packed here and now: the pool's own thread would pack it while other tasks change what it shares.
            pickle.dump(task, parcel := _Parcel(most_bytes), pickle.HIGHEST_PROTOCOL)
            return self._pool.submit(_run, parcel.getvalue())
        except (pickle.PicklingError, AttributeError, TypeError, RuntimeError):
            return None

    def spread(
        self, tasks: Sequence[Callable[[], T]], tell: Callable[[int], None] | None, most_bytes: float
    ) -> list[T]:
        """Workers take tasks from the front, and this process from the back."""
        done: dict[int, T] = {}
        sent: dict[int, Future[T]] = {}
        front, back = 0, len(tasks) - 1
        while front <= back:
            busy = sum(not future.done() for future in sent.values())
            # Each has one in hand and one waiting, since nothing is sent while this process is at its own task.
            room = min(2 * self.count, (back - front + 1 + busy) * self.count // (self.count + 1))
            if front < back and busy < room and any(future.done() for future in self.warming):
                if future := self._sent(tasks[front], most_bytes):
                    sent[front] = future
                front += 1
            else:
                if tell:
                    tell(len(done) + len(sent) - busy)
                with suppress(InputError):  # it is raised below, where the first in order is met first
                    done[back] = tasks[back]()
                back -= 1
        for index, task in enumerate(tasks):
            if index in sent and not sent[index].exception():
                done[index], self.tasks_done = sent[index].result(), self.tasks_done + 1
            elif index not in done:
                done[index] = task()  # what failed there fails here too, or else the worker was at fault
        return [done[index] for index in range(len(tasks))]

    def stop(self) -> None:
        if self._pool:
            import multiprocessing

            for process in multiprocessing.active_children():
                process.terminate()
            self._pool.shutdown(cancel_futures=True)


_current: ContextVar[Workers | None] = ContextVar("workers", default=None)


@contextmanager
def working(processes: int | None) -> Iterator[Workers]:
    """Inside it, `spread` may use so many processes, this one among them: by default, one for each core."""
    token = _current.set(workers := Workers((processes or _usable_cores()) - 1))
    try:
        yield workers
    finally:
        _current.reset(token)
        workers.stop()


def wake(*modules: str) -> None:
    """For a run that will be long. Workers import these modules while it goes on; until then it does without them."""
    if workers := _current.get():
        workers.wake(modules)


def spread(
    tasks: Sequence[Callable[[], T]], tell: Callable[[int], None] | None = None, most_bytes: float = math.inf
) -> list[T]:
    """The results, in order. `tell` hears how many are done. A task of more than `most_bytes` is not sent away.

    A task must change nothing, and depend on nothing but its arguments. To go to a worker, or to be recalled from an
    earlier build, it is a `partial` that can be pickled. Its result is then a copy, or is shared: so it must not be
    changed, nor be known by its identity, nor hold anything that is.
    """
    do = partial((_current.get() or Workers(0)).spread, tell=tell, most_bytes=most_bytes)
    return do(tasks) if (memory := current_memory()) is None else memory.results(tasks, do)


def recalled(task: Callable[[], T]) -> T:
    """The result of one such task, which is done here unless an earlier build has done it."""
    return spread([task])[0]
