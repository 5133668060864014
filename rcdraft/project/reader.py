"""Reading a project, with its style."""

from __future__ import annotations

import os
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

from rcdraft.aci318.code import Code, Materials
from rcdraft.checks import Notice
from rcdraft.errors import Fault, InputError
from rcdraft.loads.combinations import Kind, Transient, kinds_in
from rcdraft.project.kinds import kinds
from rcdraft.project.limits import check_members
from rcdraft.project.model.fields import plain_name
from rcdraft.project.model.file import ProjectFile, file_model
from rcdraft.project.model.members import MemberTable
from rcdraft.project.model.quantities import written_in
from rcdraft.project.plausibility import implausible
from rcdraft.project.size import check_size
from rcdraft.project.source import Source, as_list, entry
from rcdraft.project.steel import given_sizes, has_plain_hoops, main_bar, plain_yield, steel_notices
from rcdraft.project.styles.reader import load_style
from rcdraft.project.styles.style import Style
from rcdraft.project.tables.gathering import Gathered, with_tables
from rcdraft.project.text import recording
from rcdraft.project.validation import validated
from rcdraft.rebar import BarSize, usual_sizes
from rcdraft.units import FOOT, POUND, System, Units


@dataclass(frozen=True)
class Project:
    """A validated project. `stem` names the files that are written for it.

    `files` are those that it was read from: the project file, its tables and its styles.
    """

    file: ProjectFile
    style: Style
    source: Source
    stem: str
    files: tuple[Path, ...] = ()
    notices: tuple[Notice, ...] = ()

    @property
    def name(self) -> str:
        return self.file.project.name or self.stem

    @property
    def units(self) -> Units:
        return Units(self.file.project.units)

    @cached_property
    def bar_sizes(self) -> tuple[BarSize, ...]:
        stocked = tuple(sorted(set(self.file.materials.bar_sizes)))
        return stocked or usual_sizes(self.units.system, given_sizes(self.file))

    @property
    def stock_length(self) -> float:
        return self.file.materials.stock_length or self.units.pick(720, 12000)

    @cached_property
    def load_kinds(self) -> set[Kind]:
        """Beside dead load."""
        return kinds_in(Transient(1.0, slab.roof_live, slab.snow) for slab in self.file.slab)

    def materials(self, member: MemberTable | None = None) -> Materials:
        given, code = self.file.materials, Code(self.file.project.code, self.units)
        fy = code.design_yield((member and member.fy) or given.fy)
        is_plain = member and has_plain_hoops(self.file, member)
        is_buried = getattr(member, "ground", False) and given.exposure == "interior"
        exposure = (member and member.exposure) or ("weather" if is_buried else given.exposure)
        return Materials(
            code,
            fc=(member and member.fc) or given.fc,
            fy=fy,
            fyt=plain_yield(self.file) if is_plain else code.design_yield(given.fyt or fy),
            unit_weight=given.unit_weight or (150 * POUND / FOOT**3 if code.us else 24e-6),
            aggregate=given.aggregate or code.length(0.75, 20),
            exposure=exposure,
            main_bar=main_bar(member) if member and exposure == "weather" else None,
        )


def _naming_faults(source: Source) -> Iterator[Fault]:
    seen: set[str] = set()
    for kind in kinds():
        for index, table in enumerate(as_list(entry(source.data, kind))):
            name = plain_name(entry(table, "name"))
            if name in seen:
                yield Fault(f'{name} names two members: call one "{name}a"', (kind, index, "name"))
            elif name:
                seen.add(name)


def _system(source: Source) -> System:
    units = plain_name(entry(entry(source.data, "project"), "units"))
    return "US" if "".join(filter(str.isalpha, units.upper())) == "US" else "SI"


def _style(source: Source, chosen: str | None, folder: Path) -> Style:
    """From data that may not be valid, so that the style's faults come with the project's."""
    own = entry(entry(source.data, "project"), "style")
    try:
        name = chosen or (own.replace("\\", "/") if isinstance(own, str) else None)
        return load_style(name, _system(source), Path() if chosen else folder)
    except InputError as error:
        key = ("project", "style")
        raise InputError(
            *(f if f.file else Fault(f.problem, key, "--style" if chosen else "") for f in error.faults)
        ) from None


def _checked(gathered: Gathered, style: str | None, folder: Path) -> tuple[ProjectFile, Style]:
    source, faults = gathered.source, gathered.faults
    check_members(sum(len(as_list(entry(source.data, kind))) for kind in kinds()))
    try:
        file = validated(file_model(), source)
    except InputError as error:
        faults += [fault for fault in error.faults if not gathered.follows_from_another(fault)]
    faults += _naming_faults(source)
    try:
        look = _style(source, style, folder)
    except InputError as error:
        faults += error.faults
    if faults:
        raise InputError(*faults)
    if not any(file.member_tables.values()):
        raise InputError(Fault("there is no member: add one, such as a [[beam]]; `rcdraft new` writes an example"))
    if file.loads.reduce_live and not file.grid:
        problem = "only a building has areas to reduce by: remove this, and give each member its reduced load"
        raise InputError(Fault(problem, ("loads", "reduce_live")))
    for key in ("wind", "seismic") if not (file.grid and file.level) else ():
        if getattr(file, key):
            problem = "this acts on a building, with a [grid] and levels: remove it, and give each member its forces"
            raise InputError(Fault(problem, (key,)))
    check_size(file)
    if simplify := file.project.simplify:
        look = look.model_copy(update={"rules": look.rules.model_copy(update={"simplify": simplify})})
    return file, look


def load(project: str | os.PathLike[str] | Mapping[str, object], style: str | None = None) -> Project:
    """Read a project from a file, or from a dict of the same shape. `style` replaces the project's own.

    Raises InputError, with every fault found.
    """
    with recording() as reading:
        if isinstance(project, Mapping):
            source, folder, stem = Source("project", project), Path(), "project"
        else:
            path = Path(project)
            if path.suffix.lower() in (".csv", ".xlsx"):
                problem = f'a table needs a project file, for its materials, with tables = ["{path.name}"]'
                raise InputError(Fault(f"{problem}: `rcdraft new tables` writes an example", file=str(path)))
            source, folder, stem = Source.read(path), path.parent, path.stem
        try:
            gathered = with_tables(source, as_list(entry(entry(source.data, "project"), "tables")), folder)
            source = gathered.source
            with written_in(_system(source)):
                file, look = _checked(gathered, style, folder)
        except InputError as error:
            raise source.error(*error.faults) from None
    code = Code(file.project.code, Units(file.project.units))
    notices = dict.fromkeys([*reading.notices, *implausible(file, source), *steel_notices(file, code)])
    return Project(file, look, source, stem, tuple(dict.fromkeys(reading.files)), tuple(notices))
