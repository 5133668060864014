"""A slab on columns, from its sizes to its finished member."""
