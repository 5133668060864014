"""Walls of concrete: plane, or joined round a core."""
