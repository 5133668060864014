"""A strip footing and its stretches, before any bar is chosen."""
