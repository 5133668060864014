"""The pressure under footings, and the forces that it puts on their critical sections."""
