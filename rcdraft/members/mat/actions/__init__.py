"""The forces in a mat, and the steel that they need."""
