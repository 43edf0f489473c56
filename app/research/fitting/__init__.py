"""Tune any method's constants on a corpus, as Akers & Lennig propose (1985, section V)."""
