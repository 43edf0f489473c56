"""Durations, pauses, and the place of each phone in time."""
