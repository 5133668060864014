"""A run of stirrups at one nominal spacing."""

from __future__ import annotations

import math
from dataclasses import dataclass


@dataclass(frozen=True)
class Zone:
    spacing: float
    places: tuple[float, ...]
    rule: str = ""


def filled(start: float, end: float, spacing: float) -> list[float]:
    """Between two stirrups, at `spacing` from each; the one or two gaps that close the run are in the middle."""
    count = math.ceil((end - start) / spacing - 1e-9) - 1
    if count < 1:
        return []
    before = [start + spacing * i for i in range(count // 2 + 1)]
    after = [end - spacing * i for i in range(count // 2 + 1)]
    if count % 2:
        return [*before[1:], (before[-1] + after[-1]) / 2, *after[:0:-1]]
    if after[-1] - before[-1] < spacing / 2 - 1e-6:
        third = (after[-2] - before[-2]) / 3
        before[-1], after[-1] = before[-2] + third, after[-2] - third
    return [*before[1:], *after[:0:-1]]
