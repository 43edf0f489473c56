"""One call from text to analysis or speech. The options are those of `Pipeline`."""

from collections.abc import Iterator
from typing import Any

from topline.audio import Audio
from topline.core.sentence import Sentence
from topline.pipeline import Pipeline, Text


def analyze(text: Text, **options: Any) -> list[Sentence]:
    """Each sentence with its phrases, accents, times and F0."""
    return Pipeline(**options).analyze(text)


def say(text: Text, **options: Any) -> Audio:
    """The whole text as speech."""
    return Pipeline(**options).say(text)


def stream(text: Text, **options: Any) -> Iterator[Audio]:
    """Speech a sentence at a time."""
    return Pipeline(**options).stream(text)
