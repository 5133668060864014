"""Plans and sections of stairs."""
