"""What a corpus says of one utterance. None always means that the corpus does not say."""

from dataclasses import dataclass
from itertools import pairwise
from pathlib import Path

from topline.core.frozen import Replaceable
from topline.core.sentence import Phone, Span

PAUSE_S = 0.05
"""The shortest silence between two words that counts as a break."""


@dataclass(frozen=True)
class CorpusWord(Replaceable):
    """A word as it was spoken. Times count from the start of the recording."""

    text: str
    start_s: float | None = None
    end_s: float | None = None
    phones: tuple[Phone, ...] = ()
    prominence: int | None = None
    """0 for unaccented, 1 for accented, 2 for strongly accented."""
    ends_phrase: bool | None = None
    accent: str | None = None
    """The ToBI label of its last accent, where that is one of `core.tones.ACCENTS`."""
    is_nucleus: bool | None = None
    span: Span | None = None
    """Where it is written in the utterance's text, in characters."""


@dataclass(frozen=True)
class Utterance(Replaceable):
    """A text with its spoken words and, if there is one, its recording."""

    id: str
    text: str
    """As written, with punctuation where the corpus has it."""
    words: tuple[CorpusWord, ...]
    speaker: str = ""
    chapter: str = ""
    recording: Path | None = None


def with_pauses_as_breaks(words: list[CorpusWord]) -> tuple[CorpusWord, ...]:
    """Timed words, each but the last marked by whether a pause follows it."""
    marked = [
        word.replace(ends_phrase=round(following.start_s - word.end_s, 6) >= PAUSE_S)
        if following.start_s is not None and word.end_s is not None
        else word
        for word, following in pairwise(words)
    ]
    return (*marked, *words[-1:])
