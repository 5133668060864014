"""An earthquake on a building."""
