"""Fit the narrator's rules, and the constants of `melody`, to people who read aloud."""
