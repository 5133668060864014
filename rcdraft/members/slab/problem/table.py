"""A slab's loads, thickness and given bars, from its table."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np

from rcdraft.aci318 import slabs
from rcdraft.aci318.code import Materials
from rcdraft.errors import refuse
from rcdraft.loads.combinations import Transient
from rcdraft.loads.reduction import is_reducible
from rcdraft.members.slab.problem.strip import StripOptions, least_thickness
from rcdraft.project.model.slabs import SlabTable
from rcdraft.rebar import Spaced
from rcdraft.structure.band import loaded_width
from rcdraft.structure.line import Line, SpreadLoad
from rcdraft.structure.practice import Practice
from rcdraft.structure.spanning import one_each, per_span, unloaded_line
from rcdraft.units import round_up


@dataclass(frozen=True)
class SlabLoads:
    """Service pressures. The tuples have one value for all spans, or one for each.

    `sustained` is a share of the live load. `solid_ends` is what concrete adds in place of a ribbed slab's blocks.
    """

    own: float
    finishes: float
    added: tuple[float, ...]
    transient: tuple[Transient, ...]
    sustained: tuple[float, ...]
    solid_ends: tuple[float, ...] = (0.0,)

    @property
    def live(self) -> tuple[float, ...]:
        """What stands for every kind of load that comes and goes."""
        return tuple(loads.equivalent for loads in self.transient)

    @property
    def dead(self) -> tuple[float, ...]:
        return tuple((self.own + self.finishes + np.add(self.added, self.solid_ends)).tolist())


def own_weight(table: SlabTable, m: Materials, h: float) -> float:
    """Per floor area. Blocks are weighed even where the concrete's weight is left out."""
    concrete = m.unit_weight if table.self_weight else 0.0
    if not (ribs := table.ribs):
        return concrete * h
    if ribs.both_ways:
        return concrete * (h - (h - ribs.topping) * (1 - ribs.width / ribs.spacing) ** 2) + ribs.filler
    return concrete * (ribs.topping + (h - ribs.topping) * ribs.width / ribs.spacing) + ribs.filler


def occupancy_loads(table: SlabTable, m: Materials) -> tuple[float, ...]:
    """Its live load, without partitions."""
    return tuple(slabs.occupancy_load(m.code, load) if isinstance(load, str) else load for load in table.live or (0.0,))


def reducible_load(table: SlabTable, m: Materials) -> float:
    """The part of a placed slab's live load that ASCE 7 4.7 lets beams and columns reduce."""
    load, occupancy = occupancy_loads(table, m)[0], next((use for use in table.live if isinstance(use, str)), None)
    return load if is_reducible(load, occupancy) else 0.0


def slab_loads(table: SlabTable, m: Materials, h: float) -> SlabLoads:
    live = occupancy_loads(table, m)
    transient = tuple(Transient(load + table.partitions, table.roof_live, table.snow) for load in live)
    finishes = sum(layer.thickness * layer.unit_weight for layer in table.finishes)
    sustained = tuple(table.sustained_live or slabs.sustained_share(load) for load in table.live or (0.0,))
    if table.partitions:
        each = zip(sustained, live, transient, strict=True)
        sustained = tuple(max(share, (share * load + table.partitions) / own.equivalent) for share, load, own in each)
    return SlabLoads(own_weight(table, m, h), finishes, table.dead or (0.0,), transient, sustained)


def first_thickness(table: SlabTable, line: Line, m: Materials, practice: Practice) -> float:
    """As given; or else the least for which deflection need not be computed, and in which bars can be fixed."""
    buildable = m.units.pick(4, 100) + (table.ribs.topping if table.ribs else 0.0)
    least = max(least_thickness(line, m, bool(table.ribs)), buildable)
    return table.thickness or round_up(least, practice.rounding.thickness)


def loaded_line(table: SlabTable, line: Line, loads: SlabLoads) -> Line:
    """With the load on 1000 mm of a solid slab, or on one rib."""
    width = loaded_width(table.ribs)
    dead, live = per_span(loads.dead, line, "dead"), per_span(loads.live, line, "live")
    sustained, kinds = per_span(loads.sustained, line, "live"), dict(zip(loads.live, loads.transient, strict=True))
    spans = (
        replace(
            span,
            spread=(SpreadLoad.uniform(span.x, g * width, q * width),),
            sustained=share,
            transient=kinds[q].times(width),
        )
        for span, g, q, share in zip(line.spans, dead, live, sustained, strict=True)
    )
    return replace(line, spans=tuple(spans))


def strip_options(table: SlabTable, line: Line) -> StripOptions:
    """Raises InputError."""
    for key, given in (("bottom", table.bottom), ("top", table.top)):
        if any(isinstance(bars, Spaced) == bool(table.ribs) for bars in given):
            wanted = 'the bars of one rib, as in "2-Ø12"' if table.ribs else 'a size and spacing, as in "Ø12 @ 200 mm"'
            raise refuse(f"give {wanted}", key)
    if table.ribs and table.bar_system == "bent":
        raise refuse('ribs have straight bars: write bar_system = "straight"', "bar_system")
    if table.ribs and table.thickness and table.thickness < table.ribs.topping + 50:
        raise refuse("this includes the topping, and must be at least 50 mm (2 in) more than it", "thickness")
    return StripOptions(
        table.bar,
        one_each(table.bottom, max(1, len(line.between_supports)), "span", ("bottom",)),
        one_each(table.top, len(line.supports), "support", ("top",)),
        table.shrinkage,
        table.bar_system == "bent",
        deflection_limit=table.deflection_limit,
    )


def lone_line(table: SlabTable) -> Line:
    """Of a slab that stands alone. Raises InputError."""
    if table.analysis == "plate":
        raise refuse('plate analysis is for a slab placed on a grid with over: write "frame" here', "analysis")
    for key in table.keys_for_columns:
        raise refuse("this is for a slab on columns: place it on a grid with over", key)
    for key in ("span", "sunk"):
        if getattr(table, key):
            raise refuse("this is for a slab of a building: place it with over", key)
    if not table.length:
        raise refuse('this is missing: add the length along the supports, as in length = "8 m"', "length")
    if table.ribs and table.length < table.ribs.spacing + table.ribs.width:
        raise refuse("this is too short for two ribs: give at least their spacing and one width", "length")
    for key, supports in (("supports", table.supports), ("ends", table.ends)):
        if any(support.kind == "column" for support in supports):
            raise refuse('a one-way slab needs line supports, such as { kind = "beam", width = "300 mm" }', key)
        if table.thickness and any(s.depth and s.depth < table.thickness - 1e-6 for s in supports):
            raise refuse("a beam's depth includes the slab, so it is at least the slab's thickness", key)
    return unloaded_line(table)
