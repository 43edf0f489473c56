"""Scripts that rebuild every bundled model and table."""
