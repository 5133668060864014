"""The head of a column under a slab: two-way shear, and the studs or stirrups that resist it."""
