"""Straight bars in lengths that a person can measure."""

from __future__ import annotations

from rcdraft.cage.intervals import Interval
from rcdraft.units import round_down


def whole_length(x: Interval, step: float, spare: Interval = (0.0, 0.0), room: Interval = (0.0, 0.0)) -> Interval:
    """The ends of a bar that is a whole number of steps long, if it can be made so.

    It is cut back where its ends have length to `spare`, or else run on at one end that has `room`.
    """
    over = x[1] - x[0] - round_down(x[1] - x[0], step)
    if over < 1e-3:
        return x
    if sum(spare) >= over:
        left = min(spare[0], max(over / 2, over - spare[1]))
        return x[0] + left, x[1] - (over - left)
    if room[1] >= step - over:
        return x[0], x[1] + step - over
    return (x[0] - (step - over), x[1]) if room[0] >= step - over else x


def whole_about(middle: float, x: Interval, step: float, spare: Interval, room: Interval) -> Interval:
    """The same, so that mirror images stay so: a bar runs on towards the `middle`, and one that is there, both ways."""
    if (off_centre := x[0] + x[1] - 2 * middle) > 1:
        low, high = whole_length((-x[1], -x[0]), step, spare[::-1], room[::-1])
        return -high, -low
    low, high = whole_length(x, step, spare, room)
    more = (high - low - (x[1] - x[0])) / 2
    return (x[0] - more, x[1] + more) if off_centre > -1 and 0 < more <= min(room) else (low, high)
