"""Voices, WORLD synthesis and audio files."""
