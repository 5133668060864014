"""The checks of a strip footing, measured on its cage."""
