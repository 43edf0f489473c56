"""Phrasing rules: each gives the break after every word of a sentence."""
