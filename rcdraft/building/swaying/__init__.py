"""Wind, earthquake and sway, handed to a building's members in the combinations of 5.3.1."""
