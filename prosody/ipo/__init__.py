"""From sentence structure to pitch movements, after van Wijk & Kempen."""
