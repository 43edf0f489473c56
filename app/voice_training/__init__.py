"""Make a WORLD voice from a folder of recordings: `topline train-voice`."""
