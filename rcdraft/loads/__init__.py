"""The clauses of ASCE 7, as pure functions."""
