"""Wind, earthquake and sway on a whole building."""
