"""What a slab on columns is, before it has bars."""
