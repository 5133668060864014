"""Ribs in plan: their pans or blocks, solid zones, cross ribs and stirrups, all dimensioned."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import groupby, pairwise

from rcdraft.cage.intervals import Interval
from rcdraft.cage.layers import extent_of, level_of, positions_of
from rcdraft.cage.model import BarSet, Cage
from rcdraft.drafting.drawing import XY
from rcdraft.drafting.look import Look
from rcdraft.drafting.sketch import Sketch
from rcdraft.drafting.text.lettering import width_of
from rcdraft.members.slab.problem.strip import Strip
from rcdraft.structure.line import Span

_BAYS_SHOWN = 2  # at each side of a panel
_LETTERS_FOR_NOTES, _LETTERS_BESIDE = 24, 9


def voids_in(cage: Cage) -> list[Interval]:
    """The stretches along x that have pans or blocks."""
    return sorted({solid.extent(0) for solid in cage.solids if solid.material == "filler"})


def stirrup_stations(stirrups: BarSet) -> list[float]:
    return sorted({round(stirrups.path[0][0] + offset[0], 6) for offset in stirrups.offsets})


def stirrups_name(look: Look, stirrups: BarSet) -> str:
    spaced = look.spaced(stirrups.size, stirrups.spacing or 0)
    return look.marked(f"{len(stirrup_stations(stirrups))}-{spaced}", stirrups.mark)


def rib_captions(look: Look, name: str, strip: Strip, cage: Cage) -> list[str]:
    if not (ribs := strip.ribs):
        return []
    show, filler = look.units.show, "blocks" if ribs.filler else "pans"
    captions = [
        f"{name}: ribs {show(ribs.width)} wide at {show(ribs.spacing)}, between {filler}"
        f" {show(ribs.spacing - ribs.width)} wide and {show(strip.h - ribs.topping)} deep.",
        "Ribs are drawn at the sides of a panel, and go on between. They are dimensioned to their centres,"
        " from the left or from the bottom.",
        f"The slab is solid outside the dashed outlines of the {filler}.",
    ]
    if cage.with_role("stirrup"):
        first = show(strip.materials.units.pick(2, 50))
        captions.append(f"Stirrups: single legs in every rib, the first at most {first} from the support's face.")
    return captions


class RibLayout:
    """Of a strip whose bars run along `axis`. The cage is marked, and in the strip's frame."""

    def __init__(self, sketch: Sketch, strip: Strip, cage: Cage, axis: int = 0) -> None:
        self.sketch, self.strip, self.cage, self.axis = sketch, strip, cage, axis
        self.centres, self.letter = strip.rib_centres, sketch.letter * sketch.scale

    def _at(self, along: float, across: float) -> XY:
        return self.sketch.at(across, along) if self.axis else self.sketch.at(along, across)

    def _measure(self, axis: int, ends: Interval, at: float, prefix: str = "") -> None:
        """Along the ribs (0), or across them (1)."""
        a, b = (self._at(at, end) if axis else self._at(end, at) for end in ends)
        self.sketch.dimension(a, b, at / self.sketch.scale, upright=axis != self.axis, prefix=prefix)

    def _blocks(self, voids: Sequence[Interval]) -> Interval:
        """Returns the stretch across the ribs that is left blank for words."""
        bays = [(a + self.strip.b / 2, b - self.strip.b / 2) for a, b in pairwise(self.centres)]
        roomy = self.strip.width - 2 * _BAYS_SHOWN * (bays[0][1] - bays[0][0]) > _LETTERS_FOR_NOTES * self.letter
        shown = min(_BAYS_SHOWN if roomy else 1, (len(bays) - 1) // 2)
        blank = bays[shown][0], bays[-shown - 1][1]
        for low, high in voids:
            for near, far in (*bays[:shown], *bays[len(bays) - shown :]):
                self.sketch.rectangle("hidden", self._at(low, near), self._at(high, far), "dashed")
            self.sketch.rectangle("hidden", self._at(low, blank[0]), self._at(high, blank[1]), "dashed")
        return blank

    def _pitch(self, at: float, blank: Interval) -> None:
        """As one dimension if its words fit the blank, or else as a note: small bays leave no room for their own."""
        sketch, size = self.sketch, self.sketch.look.units.size
        runs = groupby(round(b - a, 1) for a, b in pairwise(self.centres))
        counted = ((len(list(bays)), pitch) for pitch, bays in runs)
        words = " + ".join(f"{count} @ " * (count > 1) + size(pitch) for count, pitch in counted)
        if (width_of(words, sketch.letter) + _LETTERS_BESIDE * sketch.letter) * sketch.scale < blank[1] - blank[0]:
            self._measure(1, (self.centres[0], self.centres[-1]), at, f"{words} = ")
        else:
            self._note("Ribs: " + words.replace(" + ", "\n+ "), [(at, blank[0] + 0.6 * (blank[1] - blank[0]))], "")

    def _note(self, words: str, targets: Sequence[XY], mark: str) -> None:
        """`targets` are along and across the ribs."""
        far = 2 * self.sketch.letter
        points = [self._at(*target) for target in targets]
        leans = [(dx * far * n, dy * far * n) for n in (1, 2) for dx in (-1, 1) for dy in (1, -1)]
        self.sketch.callout(words, [(p, (p[0] + dx, p[1] + dy)) for dx, dy in leans for p in points], mark)

    def _stirrups(self, span: Span, row: float) -> None:
        for bars in self.cage.with_role("stirrup"):
            if span.x[0] < (xs := stirrup_stations(bars))[0] < span.x[1]:
                self.sketch.line("slab_bars", self._at(xs[0], row), self._at(xs[-1], row), mark=bars.mark)
                for x in (xs[0], xs[-1]):
                    ends = (self._at(x, row + way * self.letter / 2) for way in (1, -1))
                    self.sketch.line("slab_bars", *ends, mark=bars.mark)
                inner = max((xs[0], xs[-1]), key=lambda x: -abs(x - span.middle))
                targets = [(inner, row), ((xs[0] + xs[-1]) / 2, row)]
                self._note("Stirrups\n" + stirrups_name(self.sketch.look, bars), targets, bars.mark)

    def _cross_ribs(self, span: Span, blank: Interval) -> None:
        sets = [b for b in self.cage.with_role("distribution") if span.x[0] < positions_of(b)[0] < span.x[1]]
        if not sets:
            return
        look, first = self.sketch.look, sets[0]
        faces = "top and bottom" if len({round(level_of(bars)) for bars in sets}) > 1 else "bottom"
        marks = dict.fromkeys(bars.mark for bars in sets)
        words = f"Cross ribs: {first.count}-{first.size}\n" + look.marked(faces, *marks)
        same = [b for b in sets if abs(b.path[0][0] - first.path[0][0]) < self.strip.b]
        for one, other in list(pairwise(b for b in same if level_of(b) == level_of(first)))[:1]:
            words += f"\nlapped {look.units.show(extent_of(one)[1] - extent_of(other)[0])}"
        rows = [blank[0] + share * (blank[1] - blank[0]) for share in (0.45, 0.55, 0.35)]
        self._note(words, [(float(positions_of(b).mean()), row) for row in rows for b in sets], first.mark)

    def draw(self, spans: Sequence[Span]) -> None:
        for span in spans:
            if not (voids := [void for void in voids_in(self.cage) if span.x[0] < sum(void) / 2 < span.x[1]]):
                continue
            low, high = self._blocks(voids)
            edges = sorted({round(x, 3) for stretch in (span.faces, *voids) for x in stretch})
            for ends in pairwise(edges):
                self._measure(0, ends, low + min(2.2 * self.letter, (high - low) / 3))
            self._pitch(span.middle + 0.12 * span.clear, (low, high))
            self._stirrups(span, low + 0.8 * (high - low))
            self._cross_ribs(span, (low, high))
