"""Compare methods, score them on corpora, fit them, and test them on listeners."""
