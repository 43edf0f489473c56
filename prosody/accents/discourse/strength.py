"""How readily a word takes an accent before the nucleus.

Its own strength comes from its class in O'Shaughnessy's hierarchy, from its length and, if it is
among the commonest words, from its own habit. Its setting then adds or takes away a little. The
amounts are log odds, counted by `training.accents`; a word is accented if their sum is over 0.
"""

from bisect import bisect
from collections.abc import Mapping, Sequence
from functools import cache
from itertools import accumulate
from pathlib import Path

from topline.core.sentence import Word
from topline.prosody.accents.oshaughnessy import word_class

Strengths = Mapping[str, Mapping[str, float]]
"""By rule and case."""
Cases = dict[str, list[str]]
"""By rule: each word's case, in words, or "" if it has none."""

DATA = Path(__file__).parents[2] / "data"
WORDS_FILE, RULES_FILE = "accent_words.tsv", "accent_strengths.tsv"
HEADER = "# rule, case, log odds of an accent"

_LONGEST = 9
_RANKS = ("very weak", "weak", "middling", "strong", "very strong")
_RANK_LIMITS = (-2.0, -0.7, 0.7, 1.5)
_PAUSE = "a pause"
_SENTENCES = ("very short", "short", "mid-length", "long")
_SENTENCE_LIMITS = (4, 8, 15)
_NEAR_THE_END = 4


def own_cases(words: Sequence[Word]) -> Cases:
    """What a word brings with it. A function word is listed with its class: "that, pronoun"."""
    classes = [word_class(words, index) for index in range(len(words))]
    return {
        "word_class": classes,
        "length": [f"{_kind(w)} of {_sounds(min(len(w.phones), _LONGEST))}" for w in words],
        "word": [
            w.key if w.content else f"{w.key}, {c}" for w, c in zip(words, classes, strict=True)
        ],
    }


def setting_cases(words: Sequence[Word], own: Sequence[float]) -> Cases:
    """What its place and its neighbours do to it, given each word's own strength."""
    kinds = [_kind(word) for word in words]
    ranks = [f"a {_RANKS[bisect(_RANK_LIMITS, strength)]} word" for strength in own]
    stops = [index for index, word in enumerate(words[:-1]) if word.punctuation]
    before, after = [_PAUSE, *ranks[:-1]], [*ranks[1:], _PAUSE]
    for stop in stops:
        before[stop + 1] = after[stop] = _PAUSE
    beyond = [a if a == _PAUSE else b for a, b in zip(after, [*after[1:], _PAUSE], strict=True)]
    said = accumulate((word.content for word in words), initial=0)
    size = _SENTENCES[bisect(_SENTENCE_LIMITS, len(words))]
    return {
        "rhythm before": [f"{k} after {b}" for k, b in zip(kinds, before, strict=True)],
        "rhythm after": [f"{k} before {a}" for k, a in zip(kinds, after, strict=True)],
        "rhythm beyond": [f"{k} two before {b}" for k, b in zip(kinds, beyond, strict=True)],
        "position start": list(map(_from_the_start, kinds, range(len(words)), said)),
        "position end": [_from_the_end(k, len(words) - 1 - i, size) for i, k in enumerate(kinds)],
        "metre": [
            f"{kind} at level {min(word.stress, 4)} of the grid" if word.stress else "clitic"
            for kind, word in zip(kinds, words, strict=True)
        ],
    }


def _kind(word: Word) -> str:
    return "content word" if word.content else "function word"


def _sounds(count: int) -> str:
    return "1 sound" if count == 1 else f"{count}{' or more' * (count == _LONGEST)} sounds"


def _from_the_start(kind: str, index: int, content_words: int) -> str:
    if not index:
        return f"{kind} that opens the sentence"
    return (
        f"{kind} after {('no content word', 'one content word', 'several')[min(content_words, 2)]}"
    )


def _from_the_end(kind: str, to_come: int, size: str) -> str:
    if to_come < _NEAR_THE_END:
        return f"{kind} {to_come} from the end"
    return f"{kind} in a {size} sentence"


@cache
def bundled_strengths() -> Strengths:
    strengths: dict[str, dict[str, float]] = {}
    for name in (WORDS_FILE, RULES_FILE):
        for line in (DATA / name).read_text(encoding="utf-8").splitlines()[1:]:
            rule, case, log_odds, *_ = line.split("\t")
            strengths.setdefault(rule, {})[case] = float(log_odds)
    return strengths
