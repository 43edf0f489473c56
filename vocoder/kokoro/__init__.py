"""Kokoro-82M as a voice under the rules, and its own prosody as a method to set against them."""
