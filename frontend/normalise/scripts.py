"""Beyond English: other scripts' digits, styled letters, Greek symbols and the unspeakable."""

import re
import unicodedata
from functools import lru_cache
from itertools import groupby

from topline.frontend.normalise.context import LATIN, Pattern, word_after, word_before
from topline.frontend.normalise.number_names import number
from topline.frontend.normalise.tokens import Spoken, Token, mark, word
from topline.lexicon import dictionary

_GREEK_NAMES = """alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi omicron
    pi rho sigma sigma tau upsilon phi chi psi omega""".split()
GREEK = {chr(ord("α") + place): name for place, name in enumerate(_GREEK_NAMES)}
_KEPT = frozenset("²³¹⁰⁴⁵⁶⁷⁸⁹⁺⁻ºª")
"""Characters that mean something other than their plain forms."""
_FOLDED = {"‐": "-", "‑": "-", "‒": "–", "ʼ": "'", "’": "'", "٫": ".", "٬": ",", "٪": "%", "∕": "/"}
_MAKESHIFT_APOSTROPHE = re.compile(r"(?<=[A-Za-z])[`´](?=(?:[stdm]|ll|ve|re)\b)")
_LETTER_NAME = Pattern(
    r"LATIN .*?\b([A-Z]{1,2}|ESH|EZH|ALPHA|GAMMA|IOTA|UPSILON)(?: WITH .*| BAR)?"
)
_NAMED_LETTERS = {"ESH": "sh", "EZH": "zh", "ALPHA": "a", "GAMMA": "g", "IOTA": "i", "UPSILON": "u"}
_GREEK_WORD = Pattern(r"[\u0370-\u03ff\u1f00-\u1fff]+")
_LATIN_LETTER = Pattern(f"[{LATIN}]")


@lru_cache(maxsize=4096)
def _plain(character: str) -> str:
    if character in _KEPT or character in _FOLDED:
        return _FOLDED.get(character, character)
    if character.isspace():
        return " "
    if character.isdecimal():
        return str(int(character))
    plain = unicodedata.normalize("NFKC", character)
    return plain if len(plain) == 1 and plain != " " else character


def fold(text: str) -> str:
    """The text with other scripts' digits and styled letters made plain. Offsets do not change."""
    if "`" in text or "´" in text:
        text = _MAKESHIFT_APOSTROPHE.sub("'", text)
    if text.isascii() and text.isprintable():
        return text
    changes = {ord(c): plain for c in set(text) if (plain := _plain(c)) != c}
    return text.translate(changes) if changes else text


def _is_foreign(character: str) -> bool:
    category = unicodedata.category(character)
    if character.isascii() or _LATIN_LETTER.match(character):
        return False
    return category[0] in "LMC" or category in ("So", "Sk")


def expansion(character: str) -> str | None:
    """The plain letters and digits that one character stands for, as "Ⅷ", "㎏" and "⑫" do."""
    plain = unicodedata.normalize("NFKC", character)
    return plain if len(plain) > 1 and plain.isascii() and any(map(str.isalnum, plain)) else None


def read_foreign(text: str, start: int) -> list[Token]:
    """What no other rule reads: a Greek letter as a symbol, a numeral, or what cannot be spoken."""
    character = text[start]
    if (greek := _GREEK_WORD.match(text, start)) and len(greek[0]) <= 2:
        neighbours = word_before(text, start)[-2:] + word_after(text, greek.end())[:2]
        in_greek_text = sum(bool(_GREEK_WORD.match(c)) for c in neighbours) > 1
        if not in_greek_text and all(letter.lower() in GREEK for letter in greek[0]):
            places = range(start, greek.end())
            return [word(at, at + 1, GREEK[text[at].lower()]) for at in places]
    category = unicodedata.category(character)
    value = unicodedata.numeric(character, -1.0)
    if category[0] == "N" and value >= 0:
        return [word(start, start + 1, number(f"{value:.4f}".rstrip("0").rstrip(".")))]
    if category == "Cc" or "\u02b9" <= character <= "\u036f":
        return [mark(start, start + 1)]
    end = start + 1
    while end < len(text) and _is_foreign(text[end]):
        end += 1
    return [Token(start, end, "unspeakable")]


@lru_cache(maxsize=1024)
def _for_lexicon(character: str) -> str | None:
    """A Latin letter as the lexicon can read it, or None for one with no English likeness."""
    if unicodedata.category(character) in ("Lm", "Mn", "Sk"):
        return ""
    if dictionary.fold(character).isascii():
        return unicodedata.normalize("NFKC", character)
    match = _LETTER_NAME.fullmatch(unicodedata.name(character, ""))
    return _NAMED_LETTERS.get(match[1], match[1].lower()) if match else None


def read_accented(text: str, start: int, end: int) -> list[Token]:
    """A word with letters beyond A to Z. It keeps its accents; "ɓ" and the like become plain."""
    tokens = []
    for is_readable, run in groupby(text[start:end], key=lambda c: _for_lexicon(c) is not None):
        letters = list(run)
        spelling = "".join(_for_lexicon(letter) or "" for letter in letters).strip("'")
        stop = start + len(letters)
        if spelling:
            tokens.append(word(start, stop, (Spoken(spelling),)))
        else:
            tokens.append(Token(start, stop, "punctuation" if is_readable else "unspeakable"))
        start = stop
    return tokens
