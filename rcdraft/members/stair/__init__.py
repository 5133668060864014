"""Stairs: flights of waist slab, each spanning with its landings between two supports."""
