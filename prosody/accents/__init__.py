"""Accent rules: each gives the accent of every word of a phrased sentence."""
