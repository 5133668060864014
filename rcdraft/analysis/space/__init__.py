"""A space frame with rigid floors, by direct stiffness."""
