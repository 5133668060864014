"""What is measured on the cage at a head."""
