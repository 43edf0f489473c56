"""Measurements of clarity, accuracy and speed."""
