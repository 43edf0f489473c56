"""Audiobooks: a file for each chapter, or one M4B, made on all cores and resumed if stopped."""
