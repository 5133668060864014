"""The plans and sections of footings."""
