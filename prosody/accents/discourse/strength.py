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

from topline.core.sentence import PHRASE_BREAK, Word
from topline.frontend.discourse.rarity import rarity
from topline.frontend.syntax.word_classes import is_wh
from topline.prosody.accents.oshaughnessy import word_class

Strengths = Mapping[str, Mapping[str, float]]
"""By rule and case."""
Cases = dict[str, list[str]]
"""By rule: each word's case, in words."""

DATA = Path(__file__).parents[2] / "data"
WORDS_FILE, RULES_FILE = "accent_words.tsv", "accent_strengths.tsv"
HEADER = "# rule, case, log odds of an accent"

RULES = {
    "word_class": "word-class",
    "word": "word-habit",
    "length": "word-length",
    "rhythm": "clash-and-lapse",
    "position": "word-position",
    "metre": "grid-strength",
}
"""The id of each part's rule, by the constant of `discourse` that multiplies it."""

_LONGEST = 9
_RANKS = ("very weak", "weak", "middling", "strong", "very strong")
_RANK_LIMITS = (-2.0, -0.7, 0.7, 1.5)
_PAUSE = "a pause"
_SENTENCES = ("very short", "short", "mid-length", "long")
_SENTENCE_LIMITS = (4, 8, 15)
_FROM_THE_END = (
    "at the end",
    "second from the end",
    "third from the end",
    "fourth from the end",
    "far from the end",
)
_RARITIES = tuple(f"{each} word" for each in ("an everyday", "a common", "a usual", "a rare"))
_RARITY_LIMITS = (2.5, 3.0, 3.7)
_TO_COME = ("no content word", "one content word", "two content words", "many content words")
_ROLES = {
    dep: f"as {role}"
    for role, deps in {
        "a subject": "nsubj nsubj:pass",
        "an object": "obj iobj",
        "a preposition's object": "obl nmod obl:agent",
        "a modifier": "amod nummod",
        "a part of a name or compound": "compound flat",
        "a title": "nmod:desc",
        "an owner": "nmod:poss",
        "a determiner": "det",
        "an adverbial": "advmod",
        "a particle": "compound:prt",
        "the main predicate": "root",
        "a complement": "xcomp ccomp",
        "a conjunct": "conj",
        "an auxiliary": "aux aux:pass",
        "a copula": "cop",
        "a subordinator": "mark",
        "a preposition": "case",
    }.items()
    for dep in deps.split()
}


def own_cases(words: Sequence[Word]) -> Cases:
    """What a word brings with it. A function word is listed with its class: "that, pronoun"."""
    classes = [_class(words, index) for index in range(len(words))]
    pairs = list(zip(words, classes, strict=True))
    return {
        "word_class": classes,
        "length": [f"{_kind(word)}, {_sounds(len(word.phones))}" for word in words],
        "word rarity": [f"{_kind(word)}, {_rarity(word)}" for word in words],
        "word": [word.key if word.content else f"{word.key}, {name}" for word, name in pairs],
    }


def setting_cases(words: Sequence[Word], own: Sequence[float]) -> Cases:
    """What its place and its neighbours do to it, given each word's own strength."""
    ranks = [f"a {_RANKS[bisect(_RANK_LIMITS, strength)]} word" for strength in own]
    before, after = [_PAUSE, *ranks[:-1]], [*ranks[1:], _PAUSE]
    for index, word in enumerate(words[:-1]):
        if word.punctuation:
            before[index + 1] = after[index] = _PAUSE
    behind = [b if b == _PAUSE else next_ for b, next_ in zip(before, ["", *before], strict=False)]
    beyond = [a if a == _PAUSE else next_ for a, next_ in zip(after, [*after[1:], ""], strict=True)]
    said = accumulate((word.content for word in words), initial=0)
    size = _SENTENCES[bisect(_SENTENCE_LIMITS, len(words))]
    settings = {
        "rhythm before": [f"after {rank}" for rank in before],
        "rhythm after": [f"before {rank}" for rank in after],
        "rhythm behind": [f"soon after {rank}" for rank in behind],
        "rhythm beyond": [f"shortly before {rank}" for rank in beyond],
        "position start": list(map(_from_the_start, range(len(words)), said)),
        "position end": [_FROM_THE_END[min(n, 4)] for n in reversed(range(len(words)))],
        "position phrase": _in_the_phrase(words),
        "word_class role": [_ROLES.get(word.dep, "in another role") for word in words],
        "position size": [f"in a {size} sentence"] * len(words),
        "metre": [
            f"at level {min(w.stress, 4)} of the grid" if w.stress else "a clitic" for w in words
        ],
    }
    kinds = [_kind(word) for word in words]
    return {
        rule: [f"{kind}, {case}" for kind, case in zip(kinds, cases, strict=True)]
        for rule, cases in settings.items()
    }


def _in_the_phrase(words: Sequence[Word]) -> list[str]:
    """Each word's place among the content words of its phrase."""
    places, first = [], 0
    for stop, word in enumerate(words, 1):
        if word.break_index >= PHRASE_BREAK or stop == len(words):
            said, to_come = 0, sum(each.content for each in words[first:stop])
            for each in words[first:stop]:
                to_come -= each.content
                opening = "past the phrase's start" if said else "early in its phrase"
                places.append(f"{opening} with {_TO_COME[min(to_come, 3)]} to come")
                said += each.content
            first = stop
    return places


def _class(words: Sequence[Word], index: int) -> str:
    name = word_class(words, index)
    return "wh-word" if name == "conjunction" and is_wh(words[index]) else name


def _kind(word: Word) -> str:
    return "content word" if word.content else "function word"


def _rarity(word: Word) -> str:
    return "a name" if word.pos == "PROPN" else _RARITIES[bisect(_RARITY_LIMITS, rarity(word.key))]


def _sounds(count: int) -> str:
    if count >= _LONGEST:
        return f"{_LONGEST} or more sounds long"
    return "1 sound long" if count == 1 else f"{count} sounds long"


def _from_the_start(index: int, content_words: int) -> str:
    if not index:
        return "first in the sentence"
    return ("near the start", "after the first content word", "past the start")[
        min(content_words, 2)
    ]


@cache
def bundled_strengths() -> Strengths:
    strengths: dict[str, dict[str, float]] = {}
    for name in (WORDS_FILE, RULES_FILE):
        for line in (DATA / name).read_text(encoding="utf-8").splitlines()[1:]:
            rule, case, log_odds, *_ = line.split("\t")
            strengths.setdefault(rule, {})[case] = float(log_odds)
    return strengths
