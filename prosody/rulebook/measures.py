"""Numbers, one for each word, that a rule's amounts can go `by`."""

import math
from collections.abc import Callable, Sequence
from typing import NamedTuple

from topline.prosody.rulebook.analysis import Analysis

FADE_WORDS = 8
"""A raised start or a lowered end reaches this far into its sentence."""
FULL_SYLLABLES = 16
"""The length of an ordinary sentence."""


class Measure(NamedTuple):
    meaning: str
    read: Callable[[Analysis], Sequence[float]]


def _fading(count: int, among: int) -> list[float]:
    """From 1 at the first word towards 0, over the first of `among` words."""
    reach = min(among, FADE_WORDS)
    return [1 - step / reach if step < reach else 0.0 for step in range(count)]


def _opening(analysis: Analysis) -> list[float]:
    return _fading(len(analysis.words), max(1, len(analysis.words) - 1))


def _brevity(analysis: Analysis) -> list[float]:
    """The last word is left alone, since a final low hardly varies."""
    halvings = max(0.0, math.log2(FULL_SYLLABLES / max(1, sum(analysis.facts.syllables))))
    return [halvings * share for share in _fading(len(analysis.words), len(analysis.words) - 1)]


MEASURES = {
    "opening": Measure(f"1 at the sentence's first word, fading over {FADE_WORDS}", _opening),
    "closing": Measure(
        "the same, back from its last word", lambda a: _fading(len(a.words), len(a.words))[::-1]
    ),
    "brevity": Measure(
        f"`opening`, times the halvings by which the sentence is under {FULL_SYLLABLES} syllables",
        _brevity,
    ),
}
