"""From a word to its phones, syllables and stress."""
