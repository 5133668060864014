"""A flight's design as real bars."""
