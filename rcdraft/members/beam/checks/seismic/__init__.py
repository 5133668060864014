"""The rules of chapter 18 for a beam and its joints, measured on its cage."""
