"""Topline."""
