"""The bars of a slab on columns, laid in their places."""
