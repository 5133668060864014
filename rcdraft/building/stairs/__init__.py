"""Stairs in their wells: fitted, carried by the frame, and detailed round its bars."""
