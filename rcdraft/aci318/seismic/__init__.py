"""Chapter 18: members that resist earthquakes, or move with those that do."""
