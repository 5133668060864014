"""The checks of footings, measured on their cages."""
