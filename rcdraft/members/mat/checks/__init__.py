"""The checks of a mat, measured on its cage."""
