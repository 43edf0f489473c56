"""Akers & Lennig's (1985, section II) preference test: build it blind, and analyse its answers."""
