"""The choice of the bars of a wall, and their places in plan."""
