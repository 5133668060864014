"""The plans and sections of a slab on columns."""
