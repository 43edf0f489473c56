"""Words as Kokoro's tokens, and in pieces that it can take.

Kokoro was trained on the phones of misaki, its own front end: IPA with one letter for each
diphthong and affricate, and the stress mark just before its vowel.
"""

from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

from topline.core.errors import InputError
from topline.core.phones import SYMBOLS, count_syllables, is_vowel
from topline.core.sentence import Phone, Word
from topline.vocoder.kokoro.network import MOST_TOKENS

LONGEST_PIECE_S = 20.0
"""The decoder's memory grows with the length of what it is given."""
LONG_PAUSE_S = 0.6
"""The decoder normalises over time, so a longer silence would change the speech about it."""

_LETTERS = {
    "AA": "ɑ", "AE": "æ", "AH": "ʌ", "AH0": "ə", "AO": "ɔ", "AW": "W", "AY": "I", "EH": "ɛ",
    "ER": "ɜɹ", "ER0": "əɹ", "EY": "A", "IH": "ɪ", "IY": "i", "OW": "O", "OY": "Y", "UH": "ʊ",
    "UW": "u",
    "B": "b", "CH": "ʧ", "D": "d", "DH": "ð", "F": "f", "G": "ɡ", "HH": "h", "JH": "ʤ", "K": "k",
    "L": "l", "M": "m", "N": "n", "NG": "ŋ", "P": "p", "R": "ɹ", "S": "s", "SH": "ʃ", "T": "t",
    "TH": "θ", "V": "v", "W": "w", "Y": "j", "Z": "z", "ZH": "ʒ",
}  # fmt: skip
_FLAP, _ARTICLE, _SYLLABIC = "T", "ɐ", "ᵊ"
_STRESS_MARKS = {"1": "ˈ", "2": "ˌ"}
_PUNCTUATION = "?!.…;:—,"


class Script(NamedTuple):
    tokens: list[str]
    places: list[int]
    """For each phone, the index of its last token."""


def script_of(words: Sequence[Word], marks: Sequence[str]) -> Script:
    """`marks` has the punctuation after each word, or an empty string."""
    tokens: list[str] = []
    places = []
    for word, mark in zip(words, marks, strict=True):
        for spelling in _spellings(word):
            tokens += spelling
            places.append(len(tokens) - 1)
        tokens += mark + " "
    return Script(tokens[:-1], places)


def written_mark(word: Word) -> str:
    """The strongest of the punctuation after a word that Kokoro knows."""
    return next((mark for mark in _PUNCTUATION if mark in word.punctuation), "")


def pieces(words: Sequence[Word]) -> Iterator[Sequence[Word]]:
    """The words in order, cut at every long pause, and at the strongest breaks until all fit."""
    cuts = [i for i, (a, b) in enumerate(pairwise(words), 1) if b.start_s - a.end_s > LONG_PAUSE_S]
    waiting = [words[start:stop] for start, stop in pairwise([0, *cuts, len(words)])][::-1]
    while waiting:
        piece = waiting.pop()
        # Each word may have a mark and a space after it.
        count = sum(sum(map(len, _spellings(word))) + 2 for word in piece)
        if count <= MOST_TOKENS and piece[-1].end_s - piece[0].start_s <= LONGEST_PIECE_S:
            yield piece
        else:
            waiting += reversed(_halves(piece))


def _halves(words: Sequence[Word]) -> tuple[Sequence[Word], Sequence[Word]]:
    def merit(cut: int) -> tuple[bool, int, bool, float]:
        before, after = words[cut - 1], words[cut]
        opens_group = before.content and not after.content
        paused = after.start_s > before.end_s
        return paused, before.break_index, opens_group, -abs(cut - len(words) / 2)

    if len(words) > 1:
        cut = max(range(1, len(words)), key=merit)
        return words[:cut], words[cut:]
    [word] = words
    phones = word.phones
    if len(phones) == 1:
        symbol, middle_s = phones[0].symbol, (word.start_s + word.end_s) / 2
        phones = (Phone(symbol, word.start_s, middle_s), Phone(symbol, middle_s, word.end_s))
    cut = len(phones) // 2
    return [word.replace(phones=phones[:cut], punctuation="")], [word.replace(phones=phones[cut:])]


def _spellings(word: Word) -> list[str]:
    """Each phone's tokens. A function word has no main stress unless it is accented."""
    symbols = [phone.symbol for phone in word.phones]
    if word.content or word.accent:
        marks = _STRESS_MARKS
    else:
        marks = {"1": _STRESS_MARKS["2"]} if count_syllables(word.phones) > 1 else {}
    spellings: list[str] = []
    for before, symbol, after in zip(["", *symbols], symbols, [*symbols[1:], ""], strict=False):
        if symbol not in SYMBOLS:
            raise InputError(
                f"{symbol!r} in {word.text!r} is no phone; "
                "use ARPAbet, with a stress digit on each vowel"
            )
        letters = _LETTERS.get(symbol) or _LETTERS[symbol[:-1]]
        if symbol == "T" and before and (is_vowel(before) or before == "R") and after[-1:] == "0":
            # Before a syllabic n, as in "button", it is a stop.
            letters = "t" if symbols[len(spellings) + 1 :][:2] == ["AH0", "N"] else _FLAP
        elif symbols == ["AH0"]:
            letters = _ARTICLE
        elif symbol == "AH0" and after == "L" and len(spellings) == len(symbols) - 2:
            letters = _SYLLABIC
        spellings.append(marks.get(symbol[-1], "") + letters)
    return spellings
