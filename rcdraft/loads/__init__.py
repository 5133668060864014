"""Kinds of load, their combinations and their reduction: the clauses of ASCE 7, as pure functions."""
