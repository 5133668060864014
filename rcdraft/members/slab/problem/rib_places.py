"""Where the ribs of a band lie: evenly, and so that they pass at both sides of each opening."""

from __future__ import annotations

import math
from collections.abc import Sequence
from itertools import pairwise

from rcdraft.cage.intervals import Interval

CLOSEST = 1.5  # rib widths, between centres


def _evenly(first: float, last: float, b: float, spacing: float) -> list[float]:
    """Without the last. The last bay is the odd one, or the last two if one would be a sliver."""
    centres = [first + n * spacing for n in range(math.ceil((last - first) / spacing - 1e-9))]
    if len(centres) > 1 and last - centres[-1] < CLOSEST * b:
        centres[-1] = (centres[-2] + last) / 2
    return centres


def _bays(first: float, last: float, b: float, spacing: float, gaps: Sequence[Interval]) -> list[Interval]:
    """The centres of the ribs beside each gap. A bay keeps the width of a block if it can, and gaps may share one."""
    bays: list[Interval] = []
    for start, end in sorted(gaps):
        low, high = start - b / 2, end + b / 2
        if bays and low < bays[-1][1] - 1e-6:
            low, high = bays[-1][0], max(high, bays.pop()[1])
        before = bays[-1][1] if bays else first
        low = before if low - before < CLOSEST * b else low
        bays.append((low, last if last - high < CLOSEST * b else high))
    for index, (low, high) in enumerate(bays):
        before, after = bays[index - 1][1] if index else first, bays[index + 1][0] if index + 1 < len(bays) else last
        if high - low < spacing and after - low >= spacing + CLOSEST * b:
            bays[index] = low, low + spacing
        elif high - low < spacing and high - before >= spacing + CLOSEST * b:
            bays[index] = high - spacing, high
    return bays


def rib_places(band: Interval, b: float, spacing: float, gaps: Sequence[Interval] = ()) -> list[float]:
    """Their centres. A rib runs along each edge.

    Next to a bay that is wider than usual the next is narrower, so that no rib carries more than the usual width.
    """
    first, last = band[0] + b / 2, band[1] - b / 2
    bays = _bays(first, last, b, spacing, gaps)
    extra = {low: high - low - spacing for low, high in bays}, {high: high - low - spacing for low, high in bays}
    fixed, centres = sorted({first, last, *(rib for bay in bays for rib in bay)}), list[float]()
    for low, high in pairwise(fixed):
        if (low, high) in bays:
            centres.append(low)
            continue
        after, before = (spacing - max(0.0, more) for more in (extra[1].get(low, 0.0), extra[0].get(high, 0.0)))
        if after < spacing and high - low > max(after, 2 * CLOSEST * b):
            centres.append(low)
            low += max(CLOSEST * b, min(after, (high - low) / 2))
        end = high
        if before < spacing and high - low > max(before, 2 * CLOSEST * b):
            end -= max(CLOSEST * b, min(before, (high - low) / 2))
        centres += [*_evenly(low, end, b, spacing), *[end] * (end < high)]
    return [*centres, last]
