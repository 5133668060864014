"""Footings through design, detailing and verification."""
