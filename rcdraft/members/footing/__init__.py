"""Isolated, combined and strap footings."""
