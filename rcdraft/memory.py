"""Results that are kept from one build to the next, each under a digest of all that it was made from."""

from __future__ import annotations

import hashlib
import io
import pickle
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import fields, is_dataclass
from functools import cache, cached_property
from typing import Any

CACHE = {"cache": True}  # as the metadata of a field that only keeps what can be worked out from the others


@cache
def _derived(kind: type) -> frozenset[str] | None:
    """The attributes of a dataclass that are no part of its value. Other classes give None."""
    if not is_dataclass(kind):
        return None
    cached = (name for base in kind.__mro__ for name, one in vars(base).items() if isinstance(one, cached_property))
    return frozenset((*cached, *(one.name for one in fields(kind) if one.metadata == CACHE)))


class _Digester(pickle.Pickler):
    """It pickles a value with a digest in place of each dataclass in it. `known` holds those, and keeps them alive."""

    def __init__(self, known: dict[int, tuple[object, bytes]]) -> None:
        self._file, self._known = io.BytesIO(), known
        super().__init__(self._file, pickle.HIGHEST_PROTOCOL)
        self.fast = True  # equal parts are written alike, whether or not they are one object

    def reducer_override(self, value: Any) -> Any:
        kind: type = type(value)
        if (derived := _derived(kind)) is None or not hasattr(value, "__dict__"):
            return NotImplemented
        if id(value) not in self._known:
            state = [item for item in vars(value).items() if item[0] not in derived]
            self._known[id(value)] = value, _Digester(self._known).digest((kind.__module__, kind.__qualname__, state))
        return bytes, (self._known[id(value)][1],)

    def digest(self, value: object) -> bytes:
        self.dump(value)
        return hashlib.blake2b(self._file.getbuffer(), digest_size=20).digest()


def digests(values: Sequence[object]) -> Iterator[bytes | None]:
    """Values that differ in anything have different digests. One that cannot be pickled has none."""
    known: dict[int, tuple[object, bytes]] = {}
    for value in values:
        try:
            yield _Digester(known).digest(value)
        except (pickle.PicklingError, AttributeError, TypeError, ValueError, RecursionError):
            yield None


class Memory:
    """It holds what the last whole build used, and what has been made since the start of the latest."""

    def __init__(self) -> None:
        self._before: dict[bytes, Any] = {}
        self._now: dict[bytes, Any] = {}
        self.tasks_recalled = 0

    def __len__(self) -> int:
        return len(self._before | self._now)

    def results(self, tasks: Sequence[Callable[[], Any]], do: Callable[[list[Any]], list[Any]]) -> list[Any]:
        """`do` is given only the tasks that are new."""
        keys = list(digests(tasks))
        self._now |= {key: self._before[key] for key in keys if key and key in self._before}
        found = {index: self._now[key] for index, key in enumerate(keys) if key and key in self._now}
        self.tasks_recalled += len(found)
        new = [index for index in range(len(tasks)) if index not in found]
        found |= zip(new, do([tasks[index] for index in new]), strict=True)
        self._now |= {key: found[index] for index in new if (key := keys[index])}
        return [found[index] for index in range(len(tasks))]

    @contextmanager
    def building(self) -> Iterator[None]:
        """For one build. If that ends in an error, the last whole one is still remembered."""
        token, self._now = _current.set(self), {}
        try:
            yield
            self._before = self._now
        finally:
            _current.reset(token)


_current: ContextVar[Memory | None] = ContextVar("memory", default=None)


def current_memory() -> Memory | None:
    return _current.get()
