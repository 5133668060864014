"""Footings as problems to solve. z = 0 is the ground floor."""
