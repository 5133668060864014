"""The choice of a column's size, bars and ties."""
