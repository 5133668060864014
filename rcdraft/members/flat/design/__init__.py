"""The sizes and spacings of a deck's bars."""

from rcdraft.members.flat.design.bars import EASY_TOP, NUDGE, Choice, choices, widest_spacing

__all__ = ["EASY_TOP", "NUDGE", "Choice", "choices", "widest_spacing"]
