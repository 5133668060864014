"""The cages of a wall, storey by storey."""
