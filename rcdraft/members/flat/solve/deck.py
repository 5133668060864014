"""One deck: its bars are chosen, laid and checked, and then each of its heads."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

from rcdraft.cage.model import BarSet, Cage, Solid
from rcdraft.checks import Notice, excess
from rcdraft.members.flat.actions.deck import DeckActions
from rcdraft.members.flat.actions.transfer import TransferBand, transfer_bands
from rcdraft.members.flat.checks import calculation
from rcdraft.members.flat.checks.findings import Findings
from rcdraft.members.flat.checks.inspection import inspect_deck
from rcdraft.members.flat.checks.layers import Layers
from rcdraft.members.flat.checks.ribs import has_stirrups_round
from rcdraft.members.flat.design import Choice, choices
from rcdraft.members.flat.detailing.cage import deck_bars, deck_solids
from rcdraft.members.flat.detailing.lanes import Obstacle
from rcdraft.members.flat.detailing.shapes import hook_zones
from rcdraft.members.head.actions import outside_thickening
from rcdraft.members.head.checks.inspection import inspect_head
from rcdraft.members.head.problem import Head
from rcdraft.members.head.solve import SolvedHead, solve_head
from rcdraft.rebar import stud_head
from rcdraft.structure.opening import Rectangle

_OF_THE_CONCRETE = {"deflection-live", "deflection-long-term", "shear", "load-punching", "least-cover"}
_HEADS_WORKED = 4


@dataclass(frozen=True, eq=False)
class SolvedDeck:
    """`solids` are by table."""

    actions: DeckActions
    choice: Choice
    solids: Mapping[int, Sequence[Solid]]
    bars: tuple[BarSet, ...]
    heads: Sequence[Head]
    bands: Sequence[TransferBand]
    found: Findings
    layers: Layers


def _weak_heads(heads: Iterable[Head]) -> Iterator[Rectangle]:
    """The solid parts of a waffle round which plain ribs would punch."""
    for head in (replace(one, ribs_have_stirrups=False) for one in heads):
        if head.solid and any(section.ratio(head) > 1 for section in outside_thickening(head)):
            yield head.solid


def with_level_bars(actions: DeckActions, uprights: Sequence[Obstacle] = ()) -> SolvedDeck:
    """The first choice of bars that passes, or the one that comes nearest. Raises InputError."""
    deck, tried = actions.deck, []
    solids = deck_solids(deck)
    for choice in choices(actions):
        heads = dict(actions.heads(choice.d))
        bands = [band for node in deck.heads for band in transfer_bands(deck, node, heads[node])]
        bars = tuple(deck_bars(actions, choice, bands, uprights, list(_weak_heads(heads.values()))))
        cage = Cage(tuple(solid for own in solids.values() for solid in own), bars)
        found, layers = inspect_deck(actions, cage, bands, uprights)
        tried.append(SolvedDeck(actions, choice, solids, bars, list(heads.values()), bands, found, layers))
        if all(check.id in _OF_THE_CONCRETE for check in found.failures):
            break
    return min(tried, key=lambda one: excess(one.found.failures))


def _notices(actions: DeckActions) -> Iterator[Notice]:
    deck, name = actions.deck, " and ".join(table.name for table in actions.deck.tables)
    if actions.beyond_direct and any(table.analysis == "direct" for table in deck.tables):
        words = (
            f"{name} is analysed as a plate: the direct design method does not apply, since {actions.beyond_direct}."
        )
        yield Notice("not-direct", words, for_the_site=False)
    if small := [deck.floor.grid.name(node) for node in deck.drops if node not in deck.full_drops]:
        words = (
            f"{name}: the drops at {', '.join(small)} are smaller than 8.2.4 asks, so they count for punching alone."
        )
        yield Notice("small-drops", words, for_the_site=False)


def _heads(solved: SolvedDeck, columns: Sequence[BarSet]) -> list[SolvedHead]:
    bars, found = [*solved.bars, *columns], []
    for head in solved.heads:
        found.append(own := solve_head(_with_its_ribs(solved, head), bars))
        bars += own.bars
    return found


def _excess(solved: SolvedDeck, heads: Sequence[SolvedHead]) -> float:
    return excess([*solved.found.failures, *(check for own in heads for check in own.checks if not check.ok)])


def _round_studs(solved: SolvedDeck, studded: Sequence[SolvedHead], columns: Sequence[BarSet]) -> list[SolvedHead]:
    """Each head is checked again, among the bars that have been laid round its studs."""
    bars, found = [*solved.bars, *columns, *(one for own in studded for one in own.bars)], []
    for head, own in zip((_with_its_ribs(solved, one) for one in solved.heads), studded, strict=True):
        if own.bars:
            verdict = inspect_head(head, own.bars, [one for one in bars if all(one is not mine for mine in own.bars)])
            found.append(SolvedHead(verdict.checks, verdict.sections, own.bars, verdict.steps))
        else:
            found.append(solve_head(head, bars))
    return found


def _with_heads(actions: DeckActions, columns: Sequence[BarSet]) -> tuple[SolvedDeck, list[SolvedHead]]:
    """As on site, rails of studs are set out first and the bars are laid between them. Stirrups go round the bars."""
    uprights = [(*bars.path[0][:2], bars.size.radius) for bars in columns]
    solved, tried = with_level_bars(actions, uprights), []
    fixed, studded = [*columns, *hook_zones(solved.choice)], list[SolvedHead]()
    for head in solved.heads:
        studded.append(solve_head(_with_its_ribs(solved, head), fixed) if head.kind == "studs" else SolvedHead())
        fixed += studded[-1].bars
    rails = [bars for own in studded for bars in own.bars]
    if studs := [(x, y, stud_head(bars.size)[0] / 2) for bars in rails for x, y, _ in bars.copies()[:, 0].tolist()]:
        between = with_level_bars(actions, [*uprights, *studs])
        tried.append((between, _round_studs(between, studded, columns)))
    if not tried or _excess(*tried[0]):
        tried.append((solved, _heads(solved, columns)))
    return min(tried, key=lambda pair: _excess(*pair))


def _with_its_ribs(solved: SolvedDeck, head: Head) -> Head:
    has_stirrups = bool(head.solid and has_stirrups_round(solved.actions, solved.bars, head.solid))
    return replace(head, ribs_have_stirrups=has_stirrups)


def solve_deck(actions: DeckActions, columns: Sequence[BarSet]) -> SolvedDeck:
    """`columns` are their upright bars within the slab. Raises InputError."""
    solved, heads = _with_heads(actions, columns)
    found, bars, worked = solved.found, list(solved.bars), []
    for where, moments in calculation.both_methods(actions).items():
        found.sections.get(where, {}).update(moments)
    found.steps[:0] = calculation.steps(actions, solved.bands, found.sections)
    for head, own in zip(solved.heads, heads, strict=True):
        bars += own.bars
        for check in own.checks:
            found.add(check, head.centre)
        found.sections |= {where: dict(values) for where, values in own.sections.items()}
        found.points |= dict.fromkeys(own.sections, head.centre)
        found.notices += own.notices
        worked.append(
            (round(max((check.ratio for check in own.checks if check.measure == "stress"), default=0.0), 3), own)
        )
    distinct = dict(reversed(worked))
    found.steps += [step for ratio in sorted(distinct)[::-1][:_HEADS_WORKED] for step in distinct[ratio].steps]
    found.diagrams += calculation.diagrams(actions, solved.layers)
    found.notices += _notices(actions)
    return SolvedDeck(
        actions, solved.choice, solved.solids, tuple(bars), solved.heads, solved.bands, found, solved.layers
    )
