"""A wall as a problem to solve: its plan, its storeys and their forces."""
