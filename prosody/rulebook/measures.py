"""Numbers, one for each word, that a rule's amounts can go `by`."""

import math
from collections.abc import Callable, Iterator, Sequence
from itertools import accumulate
from typing import NamedTuple

from topline.frontend.discourse.rarity import rarity
from topline.prosody.rulebook.analysis import Analysis

FADE_WORDS = 8
"""A raised start or a lowered end reaches this far into its sentence."""
FULL_SYLLABLES = 16
"""The length of an ordinary sentence."""
USUAL_PART = 8
"""Syllables between two marks."""
USUAL_PHONES = 2.5
RESET_SYLLABLES = 5
"""After this many, about a third of a reset is left."""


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


def _doublings(syllables: int, usual: int) -> float:
    return math.log2((syllables + 1) / (usual + 1))


def _through_phrases(analysis: Analysis) -> Iterator[tuple[range, int, int]]:
    """For each word: its intonation phrase, and that phrase's syllables before it and in all."""
    for phrase in analysis.sentence.phrases(4):
        *before, total = accumulate(analysis.facts.syllables[phrase.start : phrase.stop], initial=0)
        yield from ((phrase, count, total) for count in before)


def _phrase_left(analysis: Analysis) -> list[float]:
    """A short phrase falls less, so that it is no steeper."""
    return [
        (0.5 - before / max(total, 1)) * min(1.0, total / FULL_SYLLABLES)
        for _, before, total in _through_phrases(analysis)
    ]


def _reset(analysis: Analysis) -> list[float]:
    def depth(start: int) -> float:
        marks = analysis.words[start - 1].punctuation.strip('")')
        return 1.0 if not start else 0.15 if not marks else 0.4 if marks == "," else 0.7

    return [
        round(depth(phrase.start) * math.exp(-before / RESET_SYLLABLES), 2)
        for phrase, before, _ in _through_phrases(analysis)
    ]


def _between_marks(analysis: Analysis, step: int) -> list[float]:
    """From the gap after each word, the syllables back to the last mark, or on to the next."""
    words, syllables, counts, count = analysis.words, analysis.facts.syllables, [], 0
    for index in analysis.scope[::step]:
        is_joint = bool(words[index].punctuation)
        if step > 0:
            count += syllables[index]
        counts.append(count)
        count = (0 if is_joint else count) + (syllables[index] if step < 0 else 0)
    return [_doublings(count, USUAL_PART) if count else 0.0 for count in counts[::step]]


def _density(analysis: Analysis) -> list[float]:
    pairs = zip(analysis.words, analysis.facts.syllables, strict=True)
    return [
        math.log2(max(len(word.phones), 1) / max(count, 1) / USUAL_PHONES) for word, count in pairs
    ]


MEASURES = {
    "rarity": Measure(
        "the power of ten of its rank among words, less 3: from -3 to 1",
        lambda a: [rarity(word.key) - 3 for word in a.words],
    ),
    "height": Measure("its accent's, less 0.5", lambda a: [w.prominence - 0.5 for w in a.words]),
    "density": Measure(f"the doublings of its sounds to a syllable over {USUAL_PHONES}", _density),
    "phrase-left": Measure("from 0.5 to -0.5 through its intonation phrase", _phrase_left),
    "phrase-length": Measure(
        f"the doublings of that phrase's syllables over {USUAL_PART}",
        lambda a: [_doublings(total, USUAL_PART) for *_, total in _through_phrases(a)],
    ),
    "reset": Measure(
        "at that phrase's start, and soon fading: 1 for a sentence's first, 0.7 after a strong "
        "mark, 0.4 after a comma and 0.15 after none",
        _reset,
    ),
    "said": Measure(
        f"the doublings over {USUAL_PART} of the syllables since the last mark",
        lambda a: _between_marks(a, 1),
    ),
    "to-come": Measure("the same, until the next in its sentence", lambda a: _between_marks(a, -1)),
    "so-far": Measure(
        f"the doublings over {FULL_SYLLABLES} of its sentence's syllables so far",
        lambda a: [_doublings(count, FULL_SYLLABLES) for count in accumulate(a.facts.syllables)],
    ),
    "length": Measure(
        "the doublings of its sentence's syllables over 3",
        lambda a: [max(0.0, _doublings(sum(a.facts.syllables), 3))] * len(a.words),
    ),
    "opening": Measure(f"1 at the sentence's first word, fading over {FADE_WORDS}", _opening),
    "closing": Measure(
        "the same, back from its last word", lambda a: _fading(len(a.words), len(a.words))[::-1]
    ),
    "brevity": Measure(
        f"`opening`, times the halvings by which the sentence is under {FULL_SYLLABLES} syllables",
        _brevity,
    ),
}
