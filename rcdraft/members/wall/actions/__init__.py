"""What the forces ask of a wall with some vertical bars. Design and checks both work from this."""
