"""The values that normalisation gives: written tokens, each owning its spoken words."""

from collections.abc import Callable
from typing import Literal, NamedTuple


class Spoken(NamedTuple):
    """One spoken word."""

    text: str
    phones: tuple[str, ...] | None = None
    """Set where the lexicon would go wrong, as for spelt-out letters."""
    pause: bool = False
    """Whether a small break follows, as between the groups of a telephone number."""


Words = tuple[Spoken, ...]


class Token(NamedTuple):
    """A written token at `text[start:end]`. Only a "word" has `words`, and it has at least one."""

    start: int
    end: int
    kind: Literal["word", "punctuation", "unspeakable"]
    words: Words = ()


Protected = Callable[[str, int], tuple[int, Words] | None]
"""Given the text and a token's start, claims it by returning its end and its words."""


_SETTLED = {
    text: Spoken(text, tuple(phones.split()))
    for text, phones in (
        ("minute", "M IH1 N AH0 T"),
        ("miz", "M IH1 Z"),
        ("eta", "EY1 T AH0"),
        ("xi", "Z AY1"),
        ("tau", "T AW1"),
        ("psi", "S AY1"),
        ("chi", "K AY1"),
        ("phi", "F AY1"),
    )
}
"""Words of our own readings that a dictionary lacks, or gives in another sense."""


def say(phrase: str) -> Words:
    """The words of a phrase, for the lexicon to pronounce."""
    return tuple(_SETTLED.get(part) or Spoken(part) for part in phrase.split())


def word(start: int, end: int, words: Words | str) -> Token:
    return Token(start, end, "word", say(words) if isinstance(words, str) else words)


def mark(start: int, end: int) -> Token:
    return Token(start, end, "punctuation")


def paused(words: Words) -> Words:
    """The same words with a small break after the last."""
    return (*words[:-1], words[-1]._replace(pause=True))
