"""Score methods against a labelled corpus."""
