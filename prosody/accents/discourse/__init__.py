"""The rules behind `discourse` accents. docs/accents.md describes each."""
