"""The cages of footings."""
