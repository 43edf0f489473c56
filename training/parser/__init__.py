"""Train the bundled tagger and parser: `python -m training.parser $DATA/ewt`."""
