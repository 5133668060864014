"""The checks of a wall, measured on its cages."""
