"""The plans and elevations of a wall."""
