"""A building as a space frame, and how that responds."""
