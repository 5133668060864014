"""Slabs on columns: flat plates, flat slabs and waffles."""
