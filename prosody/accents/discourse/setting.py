"""The rules that have something to say of every word: its class, its length and its place.

Each gives a few questions, and each word's answer to a question is a case with a weight. Most ask
whether it is a content or a function word, since the two respond differently to one setting.
"""

from bisect import bisect_right
from collections.abc import Iterable, Sequence
from functools import lru_cache
from itertools import accumulate

from topline.core import phones as classes
from topline.core.sentence import Phone, Word
from topline.lexicon.dictionary import CACHED_WORDS

Questions = dict[str, Iterable[tuple[str, ...]]]
"""By a phrase with gaps, such as "[] before []": what fills the gaps for each word."""

_SENTENCE_SIZES = (1, 2, 3, 4, 6, 8, 12, 20, 30)
_STRENGTHS = (-2.0, -0.7, 0.7, 1.5)
_STRENGTH_NAMES = ("very weak", "weak", "middling", "strong", "very strong")
_MANNERS = {
    **dict.fromkeys(classes.VOICELESS_STOPS | {"CH"}, "voiceless stop"),
    **dict.fromkeys(classes.VOICED_STOPS | {"JH"}, "voiced stop"),
    **dict.fromkeys(classes.VOICELESS_FRICATIVES, "voiceless fricative"),
    **dict.fromkeys(classes.VOICED_FRICATIVES, "voiced fricative"),
    **dict.fromkeys(classes.NASALS, "nasal"),
    **dict.fromkeys(classes.LIQUIDS | classes.GLIDES, "approximant"),
    "HH": "h",
}
_PAUSE = "pause"
_COUNTS = "0123456"
_rows = zip


class Setting:
    """What these rules read of one sentence."""

    def __init__(self, words: Sequence[Word], keys: Sequence[str]) -> None:
        self.words, self.keys = words, keys
        self.kinds = ["content" if word.content else "function" for word in words]
        self.classes = [word.pos for word in words]
        self.roles = [word.dep for word in words]
        self.sizes, self.vowels, self.firsts, self.lasts = zip(
            *[_sounds(word.phones) for word in words], strict=True
        )
        self.stops = [index for index, word in enumerate(words[:-1]) if word.punctuation]
        self.classes_before, self.classes_after = (
            self.before(self.classes),
            self.after(self.classes),
        )

    def before(self, values: Sequence[str]) -> list[str]:
        """Each word's left neighbour's value, unless punctuation parts them."""
        shifted = [_PAUSE, *values[:-1]]
        for stop in self.stops:
            shifted[stop + 1] = _PAUSE
        return shifted

    def after(self, values: Sequence[str]) -> list[str]:
        shifted = [*values[1:], _PAUSE]
        for stop in self.stops:
            shifted[stop] = _PAUSE
        return shifted


def word_class(s: Setting) -> Questions:
    """The hierarchy of word classes, with its order counted instead of given."""
    return {
        "[] word": _rows(s.kinds),
        "[] word tagged []": _rows(s.kinds, [word.tag for word in s.words]),
        "[] word as []": _rows(s.kinds, s.roles),
    }


def length(s: Setting) -> Questions:
    return {"[] phones": _rows(s.sizes), "[] word with the vowel []": _rows(s.kinds, s.vowels)}


def word(s: Setting) -> Questions:
    return {"[]": _rows(s.keys)}


def usage(s: Setting) -> Questions:
    """A common word's role and company: "that" as a subject, "to" before a pause."""
    return {
        "[] as []": _rows(s.keys, s.roles),
        "[] after []": _rows(s.keys, s.classes_before),
        "[] before []": _rows(s.keys, s.classes_after),
    }


def position(s: Setting) -> Questions:
    """Accents crowd towards the start of a sentence or stretch, and into short ones.

    A stretch runs from one punctuation mark to the next. Counts stop at a few words.
    """
    count = len(s.words)
    said = [0, *accumulate(word.content for word in s.words)]
    places, since, to_come = [], [], []
    start, mark = 0, "start"
    for stop in (*s.stops, count - 1):
        places += [mark, *_counting(stop - start, 4)]
        since += [_COUNTS[min(n - said[start], 2)] for n in said[start : stop + 1]]
        to_come += [_COUNTS[min(said[stop + 1] - n, 3)] for n in said[start + 1 : stop + 1]]
        start, mark = stop + 1, s.words[stop].punctuation[:1] or "end"
        to_come.append(mark)
    size = str(_SENTENCE_SIZES[bisect_right(_SENTENCE_SIZES, count) - 1])
    return {
        "[] word after [] content words": _rows(s.kinds, [_COUNTS[min(n, 3)] for n in said]),
        "[] word after [] words of its stretch, [] with content": _rows(s.kinds, places, since),
        "[] word before [] content words of its stretch": _rows(s.kinds, to_come),
        "[] word in a sentence of [] or more": _rows(s.kinds, [size] * count),
        "[] word, [] from the end": _rows(s.kinds, _counting(count, 6)[::-1]),
    }


def metre(s: Setting) -> Questions:
    """The level in the metrical grid (0 for a clitic), and the break that follows."""
    pairs = [(_COUNTS[min(w.stress or 0, 4)], _COUNTS[w.break_index]) for w in s.words]
    return {"level [] before break []": pairs}


def neighbours(s: Setting) -> Questions:
    return {
        "[] after []": _rows(s.classes, s.classes_before),
        "[] before []": _rows(s.classes, s.classes_after),
        "[] word before the word []": _rows(s.kinds, s.after(s.keys)),
        "after the word []": _rows(s.before(s.keys)),
    }


def edges(s: Setting) -> Questions:
    """A word stands out more where the sounds at its edges set it off from its neighbours."""
    return {
        "[] word that starts with []": _rows(s.kinds, s.firsts),
        "[] word that ends with []": _rows(s.kinds, s.lasts),
        "[] word that starts with [] after []": _rows(s.kinds, s.firsts, s.before(s.lasts)),
        "[] word that ends with [] before []": _rows(s.kinds, s.lasts, s.after(s.firsts)),
    }


def rhythm(s: Setting, strengths: Sequence[float]) -> Questions:
    """Clash and lapse: a strong neighbour takes the accent away, and weak ones leave room for it.

    `strengths` are the words' scores out of context.
    """
    names = [_STRENGTH_NAMES[bisect_right(_STRENGTHS, strength)] for strength in strengths]
    following = s.after(names)
    return {
        "[] word after []": _rows(s.kinds, s.before(names)),
        "[] word before []": _rows(s.kinds, following),
        "[] word before [] and []": _rows(s.kinds, following, s.after(following)),
    }


def _counting(count: int, most: int) -> str:
    """The digits from 1 up, staying at `most`."""
    return _COUNTS[1 : min(count, most) + 1] + _COUNTS[most] * (count - most)


@lru_cache(maxsize=CACHED_WORDS)
def _sounds(phones: tuple[Phone, ...]) -> tuple[str, str, str, str]:
    """A word's length, its stressed vowel, and the manner of its first and last phones."""
    if not phones:
        return "", "", "", ""
    first, last = (
        _MANNERS.get(phone.symbol, "weak vowel" if phone.symbol[-1] == "0" else "vowel")
        for phone in (phones[0], phones[-1])
    )
    return (
        str(min(len(phones), 10)),
        phones[classes.stressed_vowel(phones)].symbol,
        first,
        last,
    )
