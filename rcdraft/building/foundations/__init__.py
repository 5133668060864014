"""What a building stands on: which foundation is under what, with their plan and schedule."""
