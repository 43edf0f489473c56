"""The notations that `topline render` reads: each turns a text into sentences with F0."""
