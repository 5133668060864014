"""All that a deck is designed for, by whichever method suits it."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Literal

from rcdraft.analysis.plate.on_columns import Model
from rcdraft.cage.model import Array
from rcdraft.members.flat.actions import heads
from rcdraft.members.flat.actions.direct import Direct, beyond_direct
from rcdraft.members.flat.actions.envelope import StripActions, strip_actions
from rcdraft.members.flat.actions.plate import case_sizes, model_of
from rcdraft.members.flat.actions.sway import DeckSway
from rcdraft.members.flat.problem.deck import Deck
from rcdraft.members.flat.problem.domes import domes_of
from rcdraft.members.flat.problem.strips import Strip, strips_of
from rcdraft.members.head.problem import Head
from rcdraft.structure.grid import AXES, Node

Method = Literal["direct", "plate"]


@dataclass(frozen=True, eq=False)
class DeckActions:
    """`drift` is the design storey drift ratio, where 18.14.5 applies."""

    deck: Deck
    sways: Sequence[DeckSway] = ()
    drift: float = 0.0

    @cached_property
    def model(self) -> Model:
        return model_of(self.deck)

    @cached_property
    def sizes(self) -> Array:
        return case_sizes(self.deck, self.model)

    @cached_property
    def beyond_direct(self) -> str | None:
        return beyond_direct(self.deck)

    @cached_property
    def direct(self) -> Direct:
        return Direct(self.deck)

    @property
    def method(self) -> Method:
        return "plate" if self.beyond_direct or any(t.analysis == "plate" for t in self.deck.tables) else "direct"

    def by(self, method: Method, strip: Strip, sways: Sequence[DeckSway] = ()) -> StripActions:
        if method == "direct":
            return strip_actions(self.deck, strip, *self.direct.cuts(strip), sways)
        cuts = self.model.cuts(strip.axis, strip.across) * self.sizes[:, None]
        return strip_actions(self.deck, strip, self.model.stations(strip.axis), cuts, sways)

    @cached_property
    def strips(self) -> dict[Strip, StripActions]:
        every = (strip for axis in AXES for strip in strips_of(self.deck, axis))
        return {strip: self.by(self.method, strip, self.sways) for strip in every}

    def along(self, axis: int) -> list[Strip]:
        return [strip for strip in self.strips if strip.axis == axis]

    def column_strip(self, node: Node, axis: int) -> Strip:
        return next(one for one in self.along(axis) if one.line == node[1 - axis] and one.kind == "column")

    def _in_a_waffle(self, node: Node, head: Head) -> Head:
        """Its ribs are taken to have stirrups, if they may."""
        if not (domes := domes_of(self.deck)) or node not in domes.heads:
            return head
        share, stirrups = domes.ribs.width / domes.ribs.spacing, domes.ribs.stirrups != "none"
        return replace(head, solid=domes.heads[node], rib_share=share, ribs_have_stirrups=stirrups)

    def heads(self, d: float) -> Iterator[tuple[Node, Head]]:
        """`d` is the mean depth of the top bars."""
        deck = self.deck
        for node in deck.heads:
            forces = self.model.resultant(deck.section(node)) * self.sizes[:, None]
            gravity = heads.gravity_cases(deck, node, deck.bearing(node), forces)
            if self.method == "direct":
                gravity = self.direct.head_cases(node, d + deck.drop_depth(node))
            head = heads.column_head(deck, node, d, (*gravity, *heads.swayed_cases(deck, node, forces, self.sways)))
            strips = self.column_strip(node, 1).across, self.column_strip(node, 0).across
            yield node, self._in_a_waffle(node, replace(head, column_strips=strips, drift=self.drift))
        for node, area in heads.wall_ends(deck):
            # A wall is a simple support, so the moments of its end come only from where its force lies.
            forces = self.model.resultant(area) * self.sizes[:, None] * (1, 0, 0)
            head = heads.wall_head(deck, node, area, d, heads.gravity_cases(deck, node, area, forces))
            yield node, self._in_a_waffle(node, head)
