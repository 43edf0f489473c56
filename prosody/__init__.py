"""Phrases, accents, tunes, durations and F0."""
