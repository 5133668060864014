"""Studs and stirrups, placed among the bars that are there."""
