"""Basic Intonation Patterns, or BIPs (van Wijk & Kempen, section 1.3.1 and Table IV)."""

import random
from collections import Counter
from collections.abc import Iterable, Sequence
from typing import NamedTuple


class Symbol(NamedTuple):
    """A word of a BIP, with its index among the words, or one of the symbols ? / // #."""

    text: str
    word: int | None = None
    salient: bool = False

    def __str__(self) -> str:
        return "*" * self.salient + self.text


INTERROGATIVE, OPTIONAL, OBLIGATORY, END = map(Symbol, ("?", "/", "//", "#"))
BOUNDARIES = (OPTIONAL, OBLIGATORY, END)
"""From the lowest priority to the highest."""

OVERLOOKED_AT_RATES = {OPTIONAL: (1.0, 1.5), OBLIGATORY: (1.25, 2.0)}
"""The speech rate above which a boundary may be missed, and that from which it always is (ours)."""


class Constituent(NamedTuple):
    """A major constituent: a functional node that the main S dominates immediately."""

    words: Sequence[Symbol]
    is_clause: bool = False
    modifiers: Sequence[range] = ()
    """Where in `words` each NP and each S that functions as a modifier lies."""


def apply_rules(constituent: Constituent) -> list[Symbol]:
    """The constituent's words with the boundaries of rules A and B, not yet cleaned up."""
    words, is_clause, modifiers = constituent
    accents = sum(word.salient for word in words)
    if not accents:
        return list(words)
    edges = Counter(edge for span in modifiers if accents > 1 for edge in (span.start, span.stop))
    marked = [OBLIGATORY] * (is_clause + edges[0])
    for place, word in enumerate(words, 1):
        marked += [word, *[OBLIGATORY] * edges[place]]
    return [*marked, OBLIGATORY if is_clause else OPTIONAL]


def clean_up(symbols: Iterable[Symbol]) -> list[Symbol]:
    """Close the sentence with //, keep the highest of adjacent boundaries, drop leading ones."""
    cleaned: list[Symbol] = []
    for symbol in (*symbols, OBLIGATORY):
        if symbol not in BOUNDARIES or (cleaned and cleaned[-1].word is not None):
            cleaned.append(symbol)
        elif cleaned and cleaned[-1] in BOUNDARIES:
            cleaned[-1] = max(cleaned[-1], symbol, key=BOUNDARIES.index)
    return cleaned


def messages(bip: Sequence[Symbol]) -> list[Sequence[Symbol]]:
    """The stretches that each get a contour of their own: up to a #, or to the end."""
    ends = [place for place, symbol in enumerate(bip, 1) if symbol == END or place == len(bip)]
    return [bip[start:end] for start, end in zip([0, *ends], ends, strict=False)]


def overlook(bip: Sequence[Symbol], *, rate: float, seed: int) -> list[Symbol]:
    """The BIP without the boundaries that a hurried speaker fails to notice (remark 12).

    Each word has one draw, so a boundary that is missed at one rate is missed at any higher one,
    and overlooking twice changes nothing.
    """
    if rate <= 1:
        return list(bip)
    generator, draw = seeded_generator(bip, seed, "overlook"), 1.0
    noticed = []
    for symbol in bip[:-1]:
        if symbol.word is not None:
            draw = generator.random()
        elif symbol in OVERLOOKED_AT_RATES:
            never, always = OVERLOOKED_AT_RATES[symbol]
            if draw < (rate - never) / (always - never):
                continue
        noticed.append(symbol)
    return [*noticed, bip[-1]]


def seeded_generator(bip: Sequence[Symbol], seed: int, purpose: str) -> random.Random:
    """Draws that depend on the seed and the words alone, not on what was said before."""
    words = " ".join(symbol.text for symbol in bip if symbol.word is not None)
    return random.Random(f"{purpose} {seed} {words}".encode(errors="replace"))
