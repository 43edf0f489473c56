"""The formats in which an analysis can be written."""
