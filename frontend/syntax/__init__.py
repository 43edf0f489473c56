"""What the parse implies: word classes, compounds, questions, focus and metrical trees."""
