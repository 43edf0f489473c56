"""The data types, errors and registry that every stage shares."""
