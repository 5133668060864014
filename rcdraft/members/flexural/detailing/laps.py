"""Where to lap a line of steel that is longer than a stock bar."""

from __future__ import annotations

import math
from collections import deque
from collections.abc import Callable, Iterator, Sequence

import numpy as np

from rcdraft.cage.model import Array
from rcdraft.checks import Rule

SHORT_STOCK = Rule(
    "lap-room", "25.5.2.1", "length",
    "With a lap at each end a bar is at least {demand} long, and stock bars are {capacity}.",
    "Allow smaller bars, or a greater stock_length.",
)  # fmt: skip
_LAP_COST = 1.0  # against costs of place, which run from 0 (ideal) to about 3 (at the greatest moment)
_WORTH_SYMMETRY = 0.75  # likewise, for each lap
_FEWEST_LAPS_LONG = 3  # is a bar in the middle of a line


def lapped_pieces(x: tuple[float, float], starts: Sequence[float], lap: float) -> Iterator[tuple[float, float]]:
    """The ends of each bar of a line of steel whose laps begin at `starts`."""
    return zip([x[0], *starts], [*(start + lap for start in starts), x[1]], strict=True)


def lap_starts(
    x: tuple[float, float],
    added: tuple[float, float],
    lap: float,
    stock: float,
    cost: Callable[[Array], Array],
    step: float,
    mirrored: bool = False,
) -> list[float] | None:
    """The left end of each lap; None if stock bars are too short to be lapped at all.

    `added` is the length that hooks or laps add at each end. `cost` prices laps by their left ends.
    Laps that are `mirrored` come in pairs, about a bar in the middle.
    """
    if x[1] - x[0] + sum(added) <= stock:
        return []
    shortest = max(lap / 4, 300.0)
    starts = x[0] + np.arange(math.ceil(shortest / step), (x[1] - x[0] - lap - shortest) // step + 1) * step
    if not len(starts):
        return None
    price = cost(starts) + _LAP_COST
    total = np.where(starts + lap - x[0] + added[0] <= stock, price, np.inf)
    previous = [-1] * len(starts)
    nearest, furthest = math.ceil((lap + 2 * shortest) / step), int((stock - lap) // step)
    # The laps that may come before this one, each dearer than the last: the first of them is the best.
    totals, prices, before = total.tolist(), price.tolist(), deque[int]()
    for index in range(nearest, len(starts) if nearest <= furthest else 0):
        while before and totals[before[-1]] > totals[index - nearest]:
            before.pop()
        before.append(index - nearest)
        if before[0] < index - furthest:
            before.popleft()
        if (after := totals[before[0]] + prices[index]) < totals[index]:
            totals[index], previous[index] = after, before[0]
    total = np.array(totals)
    last = x[0] + x[1] - 2 * starts if mirrored else x[1] - starts + added[1]
    total[(last > stock) | (mirrored & (last < _FEWEST_LAPS_LONG * lap))] = np.inf
    index = int(total.argmin())
    if np.isinf(total[index]):
        return None
    found = []
    while index >= 0:
        found.append(float(starts[index]))
        index = previous[index]
    return found[::-1] + [x[0] + x[1] - lap - start for start in found if mirrored]


def symmetrical(
    x: tuple[float, float], added: float, starts: list[float], lap: float, stock: float, cost: Callable[[Array], Array]
) -> list[float]:
    """As many laps, mirrored about the middle so that both ends take the same bars, if they lie nearly as well so.

    `added` is the length that a hook adds at each end.
    """
    both, half = x[0] + x[1] - lap, len(starts) // 2
    mirrored = [both - start for start in reversed(starts)]
    best, least = starts, float(cost(np.array(starts)).sum()) + _WORTH_SYMMETRY * len(starts)
    for first in (starts[:half], mirrored[:half]):
        laid = [*first, *[both / 2] * (len(starts) % 2), *(both - start for start in reversed(first))]
        lengths = [high - low for low, high in lapped_pieces((x[0] - added, x[1] + added), laid, lap)]
        fits = max(lengths) <= stock and min(lengths[1:-1], default=math.inf) >= _FEWEST_LAPS_LONG * lap
        if fits and (price := float(cost(np.array(laid)).sum())) < least:
            best, least = laid, price
    return best


def is_worth_mirroring(starts: Sequence[float], mirrored: Sequence[float], cost: Callable[[Array], Array]) -> bool:
    """Whether the `mirrored` laps are at most one more, and lie nearly as well."""
    prices = [float(cost(np.array(laps)).mean()) for laps in (starts, mirrored)]
    return len(mirrored) <= len(starts) + 1 and prices[1] <= prices[0] + _WORTH_SYMMETRY
