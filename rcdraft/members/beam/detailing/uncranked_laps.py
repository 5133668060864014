"""Where lapped bars lie if none is cranked: every second one is out of its track for its whole length."""

from __future__ import annotations

import math
from collections.abc import Sequence

from rcdraft.members.beam.design.web import Web
from rcdraft.members.beam.detailing.straights import Straight


def out_of_track(lengths: Sequence[float], uncranked: Sequence[int], swapped: bool) -> list[bool]:
    """For each bar of a line. Most of its length stays in the track, unless the two sets of bars are `swapped`."""
    flips = [sum(joint < index for joint in uncranked) % 2 for index in range(len(lengths))]
    totals = [round(sum(one for one, flip in zip(lengths, flips, strict=True) if flip == own)) for own in (0, 1)]
    seated = totals.index(max(totals)) ^ (swapped and any(flips))
    return [flip != seated for flip in flips]


def beside(bar: Straight, seated: Straight) -> tuple[float, float]:
    """The y and z of a bar that touches the `seated` one on the side towards the middle."""
    return bar.y + bar.to_middle * (bar.size.radius + seated.size.radius), bar.z


def nestled(web: Web, bar: Straight, seated: Straight) -> tuple[float, float] | None:
    """The same, for one that shares the bend of the outer stirrup with it. None if that has no room for both."""
    if bar.layer or bar.rank > 1 or not web.legs or web.joggle:
        return None
    own, other = (web.bend_diameter / 2 - one.size.radius for one in (bar, seated))
    touching = bar.size.radius + seated.size.radius
    if min(own, other) <= 0 or (cosine := (own**2 + other**2 - touching**2) / (2 * own * other)) < 0:
        return None
    return bar.y - bar.to_middle * own * math.sqrt(1 - cosine**2), bar.z + bar.rise * own * (1 - cosine)
