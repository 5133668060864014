"""A project's `[[option]]`s: each is the project with some of its keys overridden."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, replace
from pathlib import Path

from rcdraft.errors import Fault, InputError, KeyPath
from rcdraft.project.kinds import kinds
from rcdraft.project.model.fields import nearest, plain_name, plain_word
from rcdraft.project.reader import Project, load
from rcdraft.project.source import Source, as_list, entry
from rcdraft.project.styles.reader import BUILT_IN

LEFT_OUT, REMOVED = "auto", "none"
MOST_OPTIONS = 50
_NAMED = (*kinds(), "level")
_FIXED = (("option",), ("project", "tables"), ("project", "style"))
_EXAMPLE = 'slab.S1.thickness = "7 in"'


def _with(table: object, key: str, value: object) -> dict[str, object]:
    """A copy with that key, however it was spelled, replaced; or removed, if the value is None."""
    pairs = table.items() if isinstance(table, Mapping) else ()
    others = {name: item for name, item in pairs if plain_word(str(name)) != plain_word(key)}
    return others if value is None else others | {key: value}


class _Overriding:
    """`origins` leads from each path that was changed in the project to the option's key that changed it."""

    def __init__(self) -> None:
        self.faults: list[Fault] = []
        self.origins: dict[KeyPath, KeyPath] = {}

    def table(self, base: object, changes: Mapping[str, object], path: KeyPath, origin: KeyPath) -> object:
        for key, value in changes.items():
            here, written, old = (*path, plain_word(key)), (*origin, key), entry(base, key)
            if here in _FIXED:
                self.faults.append(Fault("an option cannot change this: compare two project files", written))
            elif not path and here[0] in _NAMED:
                base = _with(base, key, self.named(as_list(old), value, here, written))
            elif isinstance(value, str) and plain_word(value) == LEFT_OUT:
                if old is None:
                    self.faults.append(Fault("the project leaves this out already: remove it here", written))
                self.origins[here] = written
                base = _with(base, key, None)
            elif isinstance(value, Mapping) and isinstance(old, Mapping) and entry(value, "kind") is None:
                base = _with(base, key, self.table(old, value, here, written))
            else:
                # A support of another kind has other keys, so it is replaced whole, as a list is.
                self.origins[here] = written
                base = _with(base, key, value)
        return base

    def named(self, tables: list[object], changes: object, path: KeyPath, origin: KeyPath) -> list[object]:
        names = [plain_name(entry(table, "name")) for table in tables]
        if not isinstance(changes, Mapping):
            self.faults.append(Fault(f"name the {path[0]} and its key, as in {_EXAMPLE}", origin))
            return tables
        gone = {
            plain_name(name) for name, keys in changes.items() if isinstance(keys, str) and plain_word(keys) == REMOVED
        }
        gone &= set(names) if path[0] != "level" else set()
        tables = [table for table, name in zip(tables, names, strict=True) if name not in gone]
        names = [name for name in names if name not in gone]
        for name, keys in (change for change in changes.items() if plain_name(change[0]) not in gone):
            if plain_name(name) not in names:
                close = nearest(name, names)
                advice = f"did you mean {close}?" if close else f"the project has {', '.join(names[:12]) or 'none'}"
                problem = f"there is no {path[0]} {name}: {advice}"
                if not isinstance(keys, Mapping):
                    problem = f"name the {path[0]} before its key, as in {_EXAMPLE}"
                self.faults.append(Fault(problem, (*origin, name)))
            elif not isinstance(keys, Mapping):
                self.faults.append(Fault(f"name the key to change, as in {_EXAMPLE}", (*origin, name)))
            else:
                index = names.index(plain_name(name))
                tables[index] = self.table(tables[index], keys, (*path, index), (*origin, name))
        return tables


@dataclass(frozen=True)
class Option:
    """`data` is the whole project as this option has it."""

    name: str
    data: Mapping[str, object]
    base: Project
    index: int
    origins: Mapping[KeyPath, KeyPath]

    def _blamed(self, fault: Fault) -> Fault:
        path = tuple(plain_word(step) if isinstance(step, str) else step for step in fault.path)
        for length in range(len(path), 0, -1):
            if origin := self.origins.get(path[:length]):
                return Fault(fault.problem, (*origin, *fault.path[length:]))
        problem = f"{fault.key}: {fault.problem}" if fault.key else fault.problem
        return Fault(f"with this option, {problem}", ("option", self.index))

    @contextmanager
    def blamed(self) -> Iterator[None]:
        """Bad input found within is reported at the option's own line and key."""
        try:
            yield
        except InputError as error:
            raise self.base.source.error(*map(self._blamed, error.faults)) from None

    def load(self) -> Project:
        with self.blamed():
            return replace(load(self.data), stem=self.base.stem)


def _standing_alone(source: Source) -> Mapping[str, object]:
    """The members of its tables are in the data already, and its style is found from the project's folder."""
    heading = _with(entry(source.data, "project"), "tables", None)
    style = entry(heading, "style")
    if isinstance(style, str) and style.strip().lower() not in BUILT_IN:
        heading = _with(heading, "style", str(Path(source.file).parent / style.strip().replace("\\", "/")))
    return _with(_with(source.data, "option", None), "project", heading)


def options_of(project: Project) -> list[Option]:
    """Raises InputError for an override that names nothing. Its value is checked by `Option.load`."""
    tables, base = as_list(entry(project.source.data, "option")), _standing_alone(project.source)
    options, faults = list[Option](), list[Fault]()
    if len(tables) > MOST_OPTIONS:
        raise project.source.error(Fault(f"there are {len(tables)}, and the limit is {MOST_OPTIONS}", ("option",)))
    for index, (table, valid) in enumerate(zip(tables, project.file.option, strict=True)):
        overriding, changes = _Overriding(), _with(table, "name", None)
        if not valid.name or valid.name in (option.name for option in options):
            faults.append(Fault('each option needs a name of its own, such as "Thicker"', ("option", index, "name")))
        if not changes:
            faults.append(Fault(f"it changes nothing: add a key, such as {_EXAMPLE}", ("option", index)))
        data = overriding.table(base, changes, (), ("option", index))
        assert isinstance(data, Mapping)
        options.append(Option(valid.name, data, project, index, overriding.origins))
        faults += overriding.faults
    if faults:
        raise project.source.error(*faults)
    return options
