"""A slab on columns, checked on its cage."""
