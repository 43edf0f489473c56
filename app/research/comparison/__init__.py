"""Several methods' readings of the same sentences: where they differ, and how far they agree."""
