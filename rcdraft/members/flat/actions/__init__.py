"""The moments, shears and forces in a slab on columns."""
