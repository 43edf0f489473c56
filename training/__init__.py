"""Scripts that rebuild the bundled models and tables, but for the voices slt and bdl."""
