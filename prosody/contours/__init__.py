"""Contour models: each draws F0 for a timed sentence within a pitch range."""
