"""The views of a stack of column storeys: its elevation, in parts if it is tall, and sections."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import partial
from itertools import groupby, pairwise
from typing import Literal

from rcdraft.cage.model import BarSet, Cage
from rcdraft.checks import Check
from rcdraft.drafting.bars import marks_of
from rcdraft.drafting.captions import NO_BARS, level_text, part_of, strengths
from rcdraft.drafting.clouds import draw_clouds
from rcdraft.drafting.drawing import XY, Bounds, View
from rcdraft.drafting.look import Look, even_runs, forced_scale, largest_scale
from rcdraft.drafting.sketch import Sketch
from rcdraft.members.column.problem import AT_FOOT, AT_HEAD, AT_LAP, IN_FOOTING, Stack, Storey
from rcdraft.members.column.views.section import column_section, size_text
from rcdraft.members.vertical.bar_features import above, crank_of, hook_words, top_hook, top_of, upright_of
from rcdraft.members.vertical.steel import uprights
from rcdraft.members.vertical.views import counted, draw_uprights
from rcdraft.project.alphabet import letters
from rcdraft.structure.profile import Profile
from rcdraft.units import round_down

_CAPTION = 24  # in letters
Part = Literal["whole", "stub", "head"]
_STUB = 6.0
_PAST_THE_BARS = 200.0
_FEW_TIES = 7
_NAMED_RUNS = {"joint": " in joint", "crank": " extra at crank", IN_FOOTING: " in footing"}


def _outermost(sets: Sequence[BarSet]) -> float:
    """The greatest x of their highest upright legs."""
    return max(upright_of(bars)[0] + offset[0] for bars in sets for offset in bars.offsets)


def _runs_of_ties(cage: Cage) -> list[tuple[BarSet, list[float]]]:
    """Each with the z of its hoops."""
    hoops = (one for one in cage.with_role("tie") if len(one.path) > 4)
    return [(hoop, sorted(hoop.path[0][2] + offset[2] for offset in hoop.offsets)) for hoop in hoops]


def _in_lines(words: Sequence[str], abreast: int) -> str:
    return ",\n".join(", ".join(words[start : start + abreast]) for start in range(0, len(words), abreast))


def _tie_places(look: Look, storey: Storey, hoop: BarSet, levels: Sequence[float]) -> str:
    """The two ends of a run at one spacing; the height of each of a few ties; or else the gaps from the first up."""
    length, size = look.units.length, look.units.size
    start, datum = (storey.soffit, "soffit") if hoop.rules[0] == "joint" else (storey.floor, "base")

    def height(z: float) -> str:
        return f"{length(abs(z - start))} {'above' if z >= start else 'below'} {datum}"

    gaps = [size(b - a) for a, b in pairwise(levels)]
    if gaps and hoop.rules[0] not in _NAMED_RUNS and set(gaps[:-2] or gaps[:1]) == {size(hoop.spacing or 0)}:
        under = storey.soffit - levels[-1]
        last = f"{length(under)} below soffit" if 0 < under < levels[-1] - start else height(levels[-1])
        return f"first {height(levels[0])},\nlast {last}"
    runs = [f"{len(list(run))} @ {gap}" for gap, run in groupby(gaps)]
    if not gaps or (len(levels) <= _FEW_TIES and levels[0] >= start and (len(runs) > 1 or len(levels) == 2)):
        return "at " + _in_lines([*(length(z - start) for z in levels[:-1]), height(levels[-1])], 4)
    return f"first {height(levels[0])}, then\n{_in_lines(runs, 3)}"


@dataclass(frozen=True)
class StackViews:
    """Cages are marked, each in its storey's frame. `note` goes under the caption, as in "8 thus, at A2, A3".

    One that is another's twin but for its stub, or for the hooks at its head, has only that `part` drawn.
    """

    stack: Stack
    profiles: tuple[Profile, ...]
    cages: tuple[Cage, ...]
    footing: Cage | None = None
    note: str = ""
    part: Part = "whole"

    @property
    def notes(self) -> list[str]:
        bars = [bars for cage in self.cages for bars in cage.with_role("vertical")]
        notes = [
            "Columns: ties and cross-ties have 135° hooks; move the hooks round from one tie to the next. A storey's"
            " base is the top of the footing or floor on which it stands. Space a run of ties up from its first, and"
            " close up under its last."
        ]
        if any(storey.has_hoops for storey in self.stack.storeys):
            notes.append(
                "Seismic columns: every tie is a closed hoop. Hoops and cross-ties have a seismic hook at each end,"
                " round a vertical bar; turn consecutive cross-ties end for end. Hoops go on through joints."
            )
        if any(storey.is_confined for storey in self.stack.storeys):
            notes.append("Seismic columns: lap their bars only where shown, in the middle half of the clear height.")
        if any(map(crank_of, bars)):
            notes.append("Column bars lap where shown, the upper bar cranked at 1 in 6 to lie inside.")
        if any(self._passes_through(index) for index in range(len(self.cages))):
            notes.append("In a storey too short for a lap, the bars from below run through it unbroken.")
        if any(top_hook(bars) for index in range(len(self.cages)) for bars in self._ending(index)):
            notes.append("Column bars end straight, but for those whose hooks the elevations call out.")
        if self.stack.storeys[0].seat:
            notes.append("The dowels of a column that stands on a beam are fixed in that beam before it is cast.")
        elif self.stack.bars_end is None or not self.footing:
            notes.append(
                "Concrete drawn dashed is not designed here: it must be deep enough for the bars that enter it, and"
                " carry the column's ties through the joint."
            )
        return notes

    def starters(self, index: int) -> list[BarSet]:
        """The bars that rise into a storey from however far below, in its frame."""
        storeys, storey = self.stack.storeys, self.stack.storeys[index]
        lower = zip((self.footing or Cage(), *self.cages[:index]), (storeys[0], *storeys), strict=False)
        below = (
            bars.placed(owner.seen_from(storey))
            for cage, owner in lower
            for bars in cage.with_role("vertical", "dowel")
            if top_of(bars) > storey.floor + 1
        )
        return [*below, *self.cages[index].with_role("dowel")]

    def _faces(self, index: int) -> XY:
        """Their x in the elevation, which has the lowest storey's frame."""
        centre, half = self.stack.storeys[index].centre[0], self.profiles[index].sides[0] / 2
        return centre - half, centre + half

    def _in_elevation(self, index: int, sets: Iterable[BarSet]) -> list[BarSet]:
        return [bars.placed(self.stack.storeys[index].seen_from(self.stack.storeys[0])) for bars in sets]

    def bars_of(self, index: int) -> list[BarSet]:
        """A storey's own bars; if it has none, those that pass through it."""
        soffit = self.stack.storeys[index].soffit
        own = list(self.cages[index].with_role("vertical"))
        return own or [bars for bars in self.starters(index) if top_of(bars) > soffit - 1]

    def _passes_through(self, index: int) -> bool:
        return not self.cages[index].with_role("vertical") and bool(self.bars_of(index))

    def _ending(self, index: int) -> list[BarSet]:
        """The bars that stop in the joint at a storey's top."""
        return [bars for bars in self.bars_of(index) if top_of(bars) <= self.stack.storeys[index].top]

    def _fit(self, look: Look, room: XY, part: range) -> XY:
        cages = [self.cages[index] for index in part] + ([self.footing] if self.footing and 0 in part else [])
        ends = [end for cage in cages for end in cage.extent(2)]
        ends += [self._cut_below(part.start)] if part.start else []
        ends += [self._cut_above(part[-1])] if part.stop < len(self.cages) else []
        return max(ends) - min(ends), room[1] - _CAPTION * look.letter

    def _fits(self, look: Look, room: XY, part: range) -> bool:
        return largest_scale(look.style.scales.elevation, self._fit(look, room, part)) is not None

    def suits(self, look: Look, room: XY) -> bool:
        return self._fits(look, room, range(len(self.cages)))

    def _cut_below(self, index: int) -> float:
        """Where a part that starts with this storey is broken off."""
        dowels = (bars.path[0][2] for bars in self.cages[index].with_role("dowel"))
        return min([self.stack.storeys[index - 1].soffit, *dowels]) - _PAST_THE_BARS

    def _cut_above(self, index: int) -> float:
        return self._lap_top(index + 1) + _PAST_THE_BARS

    def _broken_off(self, sketch: Sketch, index: int, z: float, cut: float) -> None:
        """A stub of a storey that another part shows."""
        left, right = self._faces(index)
        for x in (left, right):
            sketch.line("column_concrete", sketch.at(x, z), sketch.at(x, cut))
        sketch.break_line(sketch.at(left, cut), sketch.at(right, cut))

    def _from_below(self, sketch: Sketch, index: int) -> None:
        below, cut = self.stack.storeys[index - 1], self._cut_below(index)
        self._broken_off(sketch, index - 1, below.soffit, cut)
        self._joint(sketch, index - 1)
        running_on = (bars for bars in self.starters(index) if bars not in self.cages[index].bars)
        draw_uprights(sketch, "column_bars", self._in_elevation(index, (above(bars, cut) for bars in running_on)))

    def _lap_top(self, index: int) -> float:
        floor = self.stack.storeys[index].floor
        return max([floor, *(float(bars.line[:, 2].max()) for bars in self.starters(index))])

    def _lap_foot(self, index: int) -> float:
        own = self.cages[index].with_role("vertical")
        return min((bars.path[0][2] for bars in own), default=self.stack.storeys[index].floor)

    def zones_text(self, look: Look, index: int) -> list[str]:
        """For the schedule: how far a seismic frame's close hoops go, and where its bars lap."""
        storey, length, lines = self.stack.storeys[index], look.units.length, []
        if not storey.has_hoops:
            return []
        runs = {hoop.rules[0]: (hoop, levels) for hoop, levels in _runs_of_ties(self.cages[index])}
        if AT_FOOT in runs and AT_HEAD in runs:
            reaches = runs[AT_FOOT][1][-1] - storey.floor, storey.soffit - runs[AT_HEAD][1][0]
            lines.append(f"closer for {length(reaches[0])} at base,")
            lines.append(f"{length(reaches[1])} at top" + ", and lap" * (AT_LAP in runs))
        if "joint" in runs:
            lines.append(f"{len(runs['joint'][1])} sets in joint")
        if IN_FOOTING in runs:
            lines.append(f"{len(runs[IN_FOOTING][1])} sets in footing")
        if self.cages[index].with_role("vertical"):
            start = self._lap_foot(index)
            lap = round_down(self._lap_top(index) - start, look.style.rounding.bar_length)
            lines.append(f"lap {length(lap)}" + f", {length(start - storey.floor)} up" * (start > storey.floor))
        return lines

    def _is_cranked_at_the_ground(self) -> bool:
        knees = (crank[0] for crank in map(crank_of, self.cages[0].with_role("vertical")) if crank)
        return self.stack.buried and any(knee > self._lap_top(0) + _PAST_THE_BARS for knee in knees)

    def _cuts(self, index: int) -> tuple[float, ...]:
        """In the lap and above it; or one, where the bars pass through."""
        storey, lap = self.stack.storeys[index], self._lap_top(index)
        if not (self.bars_of(index) and self.cages[index].with_role("tie")):
            return ()
        if self._passes_through(index):
            return ((storey.floor + storey.soffit) / 2,) if storey.soffit > storey.floor + 1 else ()
        return (self._lap_foot(index) + lap) / 2, min(storey.soffit - 1, lap + max(350.0, 0.3 * (storey.soffit - lap)))

    def _sections(self, look: Look) -> dict[tuple[int, float], str]:
        """Their letters, by storey and level. A building has the plain ones in its schedule, and each lap once."""
        cuts = [(index, z) for index in range(len(self.cages)) for z in self._cuts(index)]
        if look.compact:
            laps: dict[object, tuple[int, float]] = {}
            for index, z in (cut for cut in cuts if cut[1] == self._cuts(cut[0])[0]):
                sets = (*self.starters(index), *self.bars_of(index))
                bars = frozenset((bar.size, *map(round, bar.at(z))) for bar in uprights(sets))
                if not (self._passes_through(index) or self.part != "whole"):
                    laps.setdefault((self.profiles[index], bars), (index, z))
            cuts = list(laps.values())
        return {cut: letters(number) for number, cut in enumerate(cuts)}

    def _joint(self, sketch: Sketch, index: int) -> None:
        storey, faces = self.stack.storeys[index], sketch.at(*self._faces(index))
        soffit, top = sketch.at(storey.soffit, storey.top)
        uppers = sketch.at(*self._faces(index + 1)) if index + 1 < len(self.profiles) else (sum(faces) / 2,) * 2
        for way, face, upper in zip((-1, 1), faces, uppers, strict=True):
            end = face + way * _STUB
            if storey.upstand or (storey.joint and sketch.look.compact):
                # One elevation serves columns with beams on different sides, so it shows only their depth.
                sketch.line("column_concrete", (face, soffit), (face, top), (upper, top))
                for y in (soffit, storey.level / sketch.scale):
                    sketch.line("hidden", (face, y), (end, y), linetype="dashed")
            elif storey.joint:
                sketch.line("column_concrete", (face, soffit), (end, soffit))
                sketch.line("column_concrete", (upper, top), (end, top))
                sketch.break_line((end, soffit), (end, top))
            elif storey.is_stub and abs(upper - face) > 1e-6:
                sketch.line("column_concrete", (upper, top), (face, top))

    def _concrete(self, sketch: Sketch, index: int) -> None:
        storey, faces = self.stack.storeys[index], self._faces(index)
        sketch.keep_clear(sketch.at(faces[0], storey.floor), sketch.at(faces[1], storey.top))
        for x in faces:
            sketch.line("column_concrete", sketch.at(x, storey.floor), sketch.at(x, storey.soffit))
        self._joint(sketch, index)
        for solid in self.cages[index].solids:
            if not solid.own:
                (left, right), (low, high) = solid.extent(0), solid.z
                sketch.rectangle("hidden", sketch.at(left, low), sketch.at(right, high), "dashed")

    def _storey(self, sketch: Sketch, index: int, left: float) -> None:
        storey, cage, look, scale = self.stack.storeys[index], self.cages[index], sketch.look, sketch.scale
        faces, centre, step = sketch.at(*self._faces(index)), storey.centre[0], 2.9 * look.letter

        def measure(low: float, high: float, tier: int, prefix: str = "") -> None:
            if high - low > 1:
                sketch.dimension((faces[0], low / scale), (faces[0], high / scale), left - tier * step, True, prefix)

        def call(text: str, x: float, *levels: float, mark: str = "") -> None:
            aside, x = faces[1] + _STUB + 3 * look.letter, centre + x
            reaches = [
                (sketch.at(x, z), (aside, z / scale + rise * look.letter)) for rise in (1, -1, 3, -3, 5) for z in levels
            ]
            sketch.callout(text, reaches, mark)

        measure(storey.floor, storey.soffit, 2)
        measure(storey.soffit, storey.level, 2)
        if storey.upstand:
            measure(storey.level, storey.top, 2)
        draw_uprights(sketch, "column_bars", self._in_elevation(index, cage.with_role("vertical", "dowel")))
        if not (bars := self.bars_of(index)):
            return
        through = self._passes_through(index)
        lap = storey.floor if through else self._lap_top(index)
        start = self._lap_foot(index)
        measure(storey.floor, start, 1)
        measure(start, start + round_down(lap - start, look.style.rounding.bar_length), 1, "Lap ")
        if (end := max(map(top_of, bars))) > storey.top and index == len(self.cages) - 1:
            measure(storey.top, end, 1)
        if ending := self._ending(index):
            measure(min(map(top_of, ending)), storey.top, 1)
        words = look.marked(counted(bars) + " from below" * through, *marks_of(bars))
        if not through and (crank := next(filter(None, map(crank_of, bars)), None)):
            knees = [look.units.length(z - storey.floor) for z in crank]
            words += f"\ncranked from {knees[0]}\nto {knees[1]} above base"
        call(words, _outermost(bars), lap + 0.92 * (storey.soffit - lap))
        for words, hooked in hook_words(look, self.profiles[index], storey.top, ending).items():
            level = top_of(hooked[0]) - 4 * hooked[0].size.diameter
            call(look.marked(f"{counted(hooked)}, {words}", *marks_of(hooked)), _outermost(hooked), level)
        if not through and (dowels := cage.with_role("dowel") or (self.starters(0) if not index else ())):
            feet = ",\n90° hooks along the beam" * bool(storey.seat)
            words = look.marked(f"{counted(dowels)} dowels{feet}", *marks_of(dowels))
            call(words, _outermost(dowels), storey.floor + 0.2 * (lap - storey.floor))
            if cage.with_role("dowel"):
                measure(min(one.path[0][2] - one.size.radius * bool(feet) for one in dowels), storey.floor, 0)
        for hoop, levels in _runs_of_ties(cage):
            reach = float(hoop.line[:, 0].max())
            for z in levels:
                sketch.line("column_ties", sketch.at(centre - reach, z), sketch.at(centre + reach, z), mark=hoop.mark)
            rule = _NAMED_RUNS.get(hoop.rules[0], "")
            zones = {AT_FOOT: (storey.floor, levels[-1]), AT_HEAD: (levels[0], storey.soffit)}
            zones[AT_LAP] = levels[0], levels[-1]
            if hoop.rules[0] in zones:
                measure(*zones[hoop.rules[0]], 0)
            is_spaced = len(levels) > 1 and not rule
            text = f"{len(levels)}-" + (look.spaced(hoop.size, hoop.spacing or 0) if is_spaced else str(hoop.size))
            best = len(levels) // 2 if hoop.rules[0] else len(levels) * 3 // 5
            one_set = [one for one in cage.with_role("tie") if one.rules == hoop.rules]
            words = f"{look.marked(text + rule, *marks_of(one_set))}\n{_tie_places(look, storey, hoop, levels)}"
            call(words, reach, *levels[best::-1][:3], mark=hoop.mark)
        for z, letter in ((z, letter) for (i, z), letter in self._sections(look).items() if i == index):
            for way, face in zip((-1, 1), faces, strict=True):
                sketch.line("symbols", (face + way, z / scale), (face + way * 4, z / scale))
            spots = [((faces[way > 0] + way * 4.8, z / scale), ((1 - way) / 2, 0.5)) for way in (1, -1)]
            sketch.label(letter, spots, layer="symbols")

    def _place_of(self, index: int, check: Check) -> Bounds:
        storey, half = self.stack.storeys[index], self.profiles[index].sides[0] / 2
        low, high = {
            "top": (storey.soffit - half, storey.top),
            "joint": (storey.soffit, storey.top),
            "base": (storey.floor - half, storey.floor + half),
            "lap": (self._lap_foot(index), self._lap_top(index)),
        }.get(check.where, (storey.floor, storey.soffit))
        return storey.centre[0] - half, low, storey.centre[0] + half, high

    def _levels(self, sketch: Sketch, part: range, left: float) -> None:
        storeys = [self.stack.storeys[index] for index in part]
        x = left - 7.5 * sketch.letter
        for z in (storeys[0].floor, *(storey.level for storey in storeys)):
            sketch.line("dimensions", (x - sketch.letter, z / sketch.scale), (left, z / sketch.scale))
            sketch.level(level_text(sketch.look.units, z), (x, z / sketch.scale), -1)

    def _elevation(self, look: Look, scale: float, part: range, subtitle: str) -> View:
        sketch, stack, m = Sketch(look, scale), self.stack, self.stack.materials
        profiles, names = [self.profiles[index] for index in part], [stack.storeys[index].name for index in part]
        left = min(self._faces(index)[0] for index in part) / scale - _STUB - 2.5 * look.letter
        if part.start:
            self._from_below(sketch, part.start)
        elif self.footing:
            (x0, x1), (low, high) = self.footing.solids[0].extent(0), self.footing.solids[0].z
            sketch.rectangle("footing_concrete", sketch.at(x0, low), sketch.at(x1, high))
            draw_uprights(sketch, "footing_bars", self.footing.with_role("dowel", "bottom"))
        if part.stop < len(self.cages):
            self._broken_off(sketch, part.stop, stack.storeys[part.stop].floor, self._cut_above(part[-1]))
        for index in part:
            self._concrete(sketch, index)
            self._storey(sketch, index, left)
            draw_clouds(sketch, stack.storeys[index].name, partial(self._place_of, index))
        sizes = ", ".join(dict.fromkeys(size_text(look, profile) for profile in profiles))
        notes = [self.note] if self.note else []
        if look.compact:
            self._levels(sketch, part, left)
            notes.append("Seen from the foot of the plans. Dashes show the deepest beam: see the plans for its sides.")
        notes.append("Laps are class B, for these bars' own cover and spacing.")
        if not part.start and self._is_cranked_at_the_ground():
            notes.append("In the ground the bars stand further in, for their cover: the crank is at floor level.")
        if subtitle and self.part == "whole":
            notes.append(f"{' to '.join(dict.fromkeys((names[0], names[-1])))}.")
        if self.part != "whole":
            rest = "Above the ground beams" if self.part == "stub" else "Below this storey"
            notes.append(f"{rest} it is as the other columns {stack.name}.")
        if seat := stack.storeys[part.start].seat:
            notes.append(f"It stands on the beam that is drawn dashed, which runs along {'xy'[seat.axis]}.")
        if len({storey.centre for storey in stack.storeys}) > 1:
            notes.append("Its storeys are not concentric: see the plans for the faces that are in line.")
        notes.append(f"{strengths(m)}.")
        if not all(self.bars_of(index) for index in part):
            notes.append(NO_BARS)
        return sketch.finish(f"COLUMN {stack.name} ({sizes}): ELEVATION{subtitle}", names, notes, kind="elevation")

    def views(self, look: Look, room: XY) -> list[View]:
        count, storeys = len(self.cages), self.stack.storeys
        if self.part == "whole":
            parts = list(even_runs(count, lambda part: self._fits(look, room, part)))
            titles = [part_of(number + 1, len(parts)) for number in range(len(parts))]
        elif self.part == "stub":
            parts, titles = [range(1)], [f" OF STUB {storeys[0].name}"]
        else:
            parts, titles = [range(count - 1, count)], [f" OF STOREY {storeys[-1].name}"]
        scale = forced_scale(look.usual("elevation"), *(self._fit(look, room, part) for part in parts))
        views = [self._elevation(look, scale, part, title) for part, title in zip(parts, titles, strict=True)]
        scale = forced_scale(look.usual("section"), (max(max(one.sides) for one in self.profiles), 60.0))
        for (i, z), letter in self._sections(look).items():
            name, profile, cage = self.stack.storeys[i].name, self.profiles[i], self.cages[i]
            views.append(column_section(look, scale, name, letter, profile, cage, self.starters(i), z))
        return views
