"""The concrete walls of a building: their plans and forces, their thickness, and their finished members."""
