"""Akers & Lennig's proposals that work with any rules: changes to delivery, and to labels."""
