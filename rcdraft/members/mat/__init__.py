"""A mat: one slab on springs under many columns and walls, with a mesh in each face."""
