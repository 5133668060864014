"""The checks of a flight, measured on its cage."""
