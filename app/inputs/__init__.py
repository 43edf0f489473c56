"""What callers hand over, checked: options, text, analyses, and their own phones and times."""
