"""Where the curves of the `fitted` contour lie in a sentence. Their values are in a table.

A curve is a few knots joined by straight lines. Each function here gives the knots' times; the
table has a value for each knot, in semitones, and the curve is 0 outside them.
"""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from topline.core import phones as classes
from topline.core.phones import stressed_vowel, voicing_end_s
from topline.core.sentence import Floats, Sentence, Word

Table = Mapping[str, Sequence[float]]

START_KNOTS_S = (0.0, 0.12, 0.7, 1.6)
END_KNOTS_S = (-0.9, -0.35, -0.12)
RESTART_KNOTS_S = (0.0, 0.35, 0.8, 1.6)
ACCENT_KNOTS_S = (-0.35, -0.14, 0.02, 0.2, 0.5)
"""From the accent's peak."""
MARK_KNOTS_S, AFTER_MARK_KNOTS_S = (-0.8, -0.4, -0.15, 0.0), (0.01, 0.2, 0.5, 1.0)
"""From the end of the word before a punctuation mark, and from the start of the next."""
WORD_LEAD_S, AFTER_WORD_KNOTS_S = 0.1, (0.15, 0.5)
WORD_START_KNOTS_S = (-0.1, -0.02, 0.03, 0.1, 0.25)
RELEASE_KNOTS_S = (-0.04, 0.0, 0.04, 0.1, 0.2)
"""From the end of a consonant."""
PEAK_IN_VOWEL, FINAL_PEAK_IN_VOWEL = 0.6, 0.2
NUCLEAR_FALL_S = 0.22
BOUNDARY_RISE_S = 0.13
RECOVERY_S = 0.06
"""How long the next phrase takes to leave the edge tone before it, beyond any pause."""
WEAKEST_ACCENT = 0.1
"""An accent curve's size at no prominence; at full prominence it is 1."""

PHONE_CLASSES = {
    "voiceless stop": classes.VOICELESS_STOPS,
    "voiceless fricative": classes.VOICELESS - classes.VOICELESS_STOPS - {"HH"},
    "h": {"HH"},
    "voiced stop": classes.VOICED_STOPS,
    "voiced fricative": classes.VOICED_OBSTRUENTS - classes.VOICED_STOPS,
    "nasal": classes.NASALS,
    "approximant": classes.LIQUIDS | classes.GLIDES,
    "weak vowel": {vowel + "0" for vowel in classes.VOWELS},
    "high vowel": {v + s for v in ("IY", "IH", "UW", "UH") for s in "12"},
    "mid vowel": {v + s for v in ("EY", "EH", "ER", "AH", "OW", "OY") for s in "12"},
    "low vowel": {v + s for v in ("AA", "AE", "AO", "AW", "AY") for s in "12"},
}
_CLASS_OF = {symbol: name for name, symbols in PHONE_CLASSES.items() for symbol in symbols}


class Placed(NamedTuple):
    """One curve of the table, at its place and size. Its values are those of the inner knots."""

    name: str
    knots_s: Sequence[float]
    size: float = 1.0


def declination(sentence: Sentence) -> Iterator[Placed]:
    """Lines over the sentence and each intonation phrase, a high start, and a dip at a mark."""
    words = sentence.words
    start_s, end_s = words[0].start_s, words[-1].end_s
    yield Placed("sentence", (start_s - 1, start_s, end_s, end_s + 1))
    yield Placed("start", (start_s - 1, *(start_s + knot_s for knot_s in START_KNOTS_S)))
    yield Placed("end", (*(end_s + knot_s for knot_s in END_KNOTS_S), end_s, end_s + 1))
    for phrase in sentence.phrases()[1:]:
        at_s = words[phrase[0]].start_s
        yield Placed("restart", (at_s - RECOVERY_S, *(at_s + knot_s for knot_s in RESTART_KNOTS_S)))
    before_s = start_s - 1
    for phrase in sentence.phrases(4):
        first, last = words[phrase[0]], words[phrase[-1]]
        top_s = max(first.start_s, min(before_s + RECOVERY_S, first.end_s))
        yield Placed("phrase", (before_s, top_s, last.end_s))
        before_s = last.end_s
    for word, following in pairwise(words):
        if word.punctuation:
            to_s = [word.end_s + knot_s for knot_s in MARK_KNOTS_S]
            from_s = [following.start_s + knot_s for knot_s in AFTER_MARK_KNOTS_S]
            yield Placed(f"mark at break {word.break_index}", to_s + from_s)


def accents(sentence: Sentence) -> Iterator[Placed]:
    """A curve for each high accent, by its place: first, middle, nucleus, or last of all."""
    words, name = sentence.words, "first accent"
    for phrase in sentence.phrases():
        accented = [index for index in phrase if words[index].accent]
        for index in accented:
            word = words[index]
            if index == accented[-1]:
                name = "final nucleus" if words[phrase[-1]].tone == "L-L%" else "nucleus"
            if word.accent == "L*":
                name = "low accent"
            size = WEAKEST_ACCENT + (1 - WEAKEST_ACCENT) * word.prominence
            at_s = peak_s(word, final=index == phrase[-1])
            yield Placed(name, [at_s + knot_s for knot_s in ACCENT_KNOTS_S], size)
            name = "middle accent"


def word_shapes(sentence: Sentence) -> Iterator[Placed]:
    """A slight curve over each word and beyond it, by its class and for a function word itself."""
    for word in sentence.words:
        start_s, end_s = word.start_s, word.end_s
        inset_s = (end_s - start_s) / 20
        knots_s = [start_s - WORD_LEAD_S, start_s + inset_s, end_s - inset_s]
        knots_s += [end_s + knot_s for knot_s in AFTER_WORD_KNOTS_S]
        yield Placed(f"class {word.pos}", knots_s)
        if not word.content:
            yield Placed(f"word {word.key}", knots_s)


def transitions(sentence: Sentence) -> Iterator[Placed]:
    """What outlasts a phone: the way that a word sets in, and a consonant's release."""
    before = None
    for word in sentence.words:
        for place, (symbol, start_s, _) in enumerate(word.phones):
            name = _CLASS_OF.get(symbol)
            if place == 0:
                yield Placed(f"starts with {name}", [start_s + at_s for at_s in WORD_START_KNOTS_S])
            if before and symbol not in classes.OBSTRUENTS:
                yield Placed(f"after {before}", [start_s + at_s for at_s in RELEASE_KNOTS_S])
            before = None if classes.is_vowel(symbol) else name


def edge_tones(sentence: Sentence) -> Iterator[Placed]:
    """From the nuclear peak: the phrase accent's level, its end, and the boundary tone's level."""
    for phrase in sentence.phrases():
        knots_s = edge_knots_s(sentence.words, phrase)
        yield Placed((sentence.words[phrase[-1]].tone or "L-L%").lstrip("!"), knots_s)


def edge_knots_s(words: Sequence[Word], phrase: range) -> tuple[float, ...]:
    """The nuclear peak, the start and end of the level after it, the end of voicing and of the
    phrase, and where the next phrase has recovered."""
    last = words[phrase[-1]]
    nucleus = next((i for i in reversed(phrase) if words[i].accent), phrase[0])
    end_s = voicing_end_s(last.phones)
    start_s = min(peak_s(words[nucleus], final=nucleus == phrase[-1]), end_s - 0.01)
    room_s = end_s - start_s
    reached_s = start_s + min(NUCLEAR_FALL_S, room_s / 2)
    leaves_s = end_s - min(BOUNDARY_RISE_S, room_s / 2)
    after_s = words[phrase.stop].start_s if phrase.stop < len(words) else last.end_s + 1
    after_s = max(after_s, last.end_s + RECOVERY_S)
    return start_s, reached_s, leaves_s, end_s - min(0.02, room_s / 8), last.end_s, after_s


def peak_s(word: Word, *, final: bool) -> float:
    """Late in the stressed vowel, but early where that vowel must carry the edge tones too."""
    place = stressed_vowel(word.phones)
    _, start_s, end_s = word.phones[place]
    crowded = final and not classes.count_syllables(word.phones[place + 1 :])
    return start_s + (FINAL_PEAK_IN_VOWEL if crowded else PEAK_IN_VOWEL) * (end_s - start_s)


def summed_st(placed: Iterable[Placed], table: Table, times_s: Floats) -> Floats:
    """The sum of those curves that the table has."""
    total = np.zeros(len(times_s))
    for name, knots_s, size in placed:
        if name in table:
            values = [0.0, *(size * value for value in table[name]), 0.0]
            if len(values) < len(knots_s):  # an edge tone's last level holds to the phrase's end
                values.insert(-1, values[-2])
            frames = slice(*times_s.searchsorted((knots_s[0], knots_s[-1])))
            total[frames] += np.interp(times_s[frames], knots_s, values)
    return total


def segmental_st(words: Sequence[Word], table: Table, times_s: Floats) -> Floats:
    """Each class of phone has a value for its start, middle and end; neighbours' add up."""
    knots_s, values = [-1.0], [0.0]
    for word in words:
        for symbol, start_s, end_s in word.phones:
            first, middle, last = table.get(_CLASS_OF.get(symbol, ""), (0.0, 0.0, 0.0))
            if start_s <= knots_s[-1]:
                values[-1] += first
            else:
                knots_s.append(start_s)
                values.append(first)
            knots_s += ((start_s + end_s) / 2, end_s)
            values += (middle, last)
    return np.interp(times_s, knots_s, values)
