"""A building's sway in words, tables and diagrams."""
