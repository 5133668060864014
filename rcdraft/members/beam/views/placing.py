"""Where each bar of a beam lies, in a table: what its elevation and sections show, for sets that have none."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from rcdraft.cage.model import SIDE_ROLES, BarSet, Cage
from rcdraft.drafting.bars import marks_of
from rcdraft.drafting.drawing import XY, View
from rcdraft.drafting.grouped_table import Entry, grouped_table
from rcdraft.drafting.look import Look
from rcdraft.members.beam.views.beam import BeamViews
from rcdraft.members.beam.views.elevation import stirrup_zones
from rcdraft.members.flexural.checks.segments import segments_of
from rcdraft.members.flexural.problem.beam import Beam
from rcdraft.members.flexural.views.bar_features import legs_in, stations
from rcdraft.members.vertical.views import counted
from rcdraft.structure.line import SIDES

_HEADINGS = "Beam", "Bars", "From", "To", "Above\nsoffit", "From the\nleft side"
_NOTE = (
    "Read along the beam from its lower grid line to its higher; its left side is then on your left. From and To are"
    " the ends of a bar, or the first and last of a run of stirrups, measured from the nearest face of a support."
    " Other figures are to the centres of bars and the outside of stirrups. Bars that overlap are lapped."
)


def _place(look: Look, beam: Beam, x: float) -> str:
    support, side = min(
        ((support, side) for support in beam.line.supports for side in SIDES), key=lambda f: abs(f[0].face(f[1]) - x)
    )
    gap = x - support.face(side)
    face = f"{('near', 'far')[side]} face of {support.label}"
    return f"at {face}" if abs(gap) < 1 else f"{look.units.length(abs(gap))} {'past' if gap > 0 else 'before'} {face}"


def _listed(look: Look, values: Sequence[float]) -> str:
    return ", ".join(dict.fromkeys(map(look.units.length, sorted(values))))


def _long_bars(look: Look, beam: Beam, bars: BarSet) -> list[str]:
    segments = list(segments_of(beam.materials.code, bars, beam.h / 2))
    ends = (_place(look, beam, segments[0].tips[side][0]) + ", hooked" * segments[0].hooks[side] for side in SIDES)
    # Looking towards +x, +y is on the left.
    across = _listed(look, [beam.b / 2 - segment.y for segment in segments])
    words = look.marked(f"{counted([bars])} {bars.role}", bars.mark)
    return [words, *ends, _listed(look, [segment.level for segment in segments]), across]


def _cross_bars(look: Look, beam: Beam, cage: Cage) -> Iterator[list[str]]:
    for zone in stirrup_zones(cage, beam.line.end(0), beam.line.end(1), by_span=beam.line):
        outer, legs = zone.sets[0], legs_in(zone.sets)
        words = look.spaced(f"{len(zone.places)}-{outer.size}", outer.spacing or 0) + f", {legs} legs" * (legs > 2)
        words = look.marked(f"{words} {outer.rules[0]}".rstrip(), *marks_of(zone.sets))
        for bars in zone.narrower:
            words += "\n" + look.marked(f"{bars.count} narrower from {_place(look, beam, bars.path[0][0])}", bars.mark)
        (_, y0, z0), (_, y1, z1) = (
            outer.line.min(axis=0) - outer.size.radius,
            outer.line.max(axis=0) + outer.size.radius,
        )
        ends = (_place(look, beam, zone.places[-side]) for side in SIDES)
        yield [words, *ends, _listed(look, [z0, z1]), _listed(look, [beam.b / 2 - y0, beam.b / 2 - y1])]
    for bars in cage.with_role("spacer"):
        words = look.marked(look.spaced(f"{counted([bars])} spacer", bars.spacing or 0), bars.mark)
        ends = (_place(look, beam, stations(bars)[-side]) for side in SIDES)
        yield [words, *ends, _listed(look, [bars.path[0][2] + dz for _, _, dz in bars.offsets]), ""]


def placing_table(look: Look, room: XY, types: Sequence[BeamViews]) -> list[View]:
    entries = []
    for drawable in (drawable for drawable in types if drawable.cage.bars):
        beam, cage, name = drawable.beam, drawable.cage, drawable.beam.problem.name
        rows = [_long_bars(look, beam, bars) for bars in cage.with_role("bottom", "bent", "top", *SIDE_ROLES)]
        lead = "\n".join([name, *(one for one in drawable.caption.split(". ") if not one.startswith("Slabs"))])
        entries.append(Entry(name, [lead], [*rows, *_cross_bars(look, beam, cage)]))
    return grouped_table(look, room, "PLACING OF BEAM BARS", _HEADINGS, entries, _NOTE)
