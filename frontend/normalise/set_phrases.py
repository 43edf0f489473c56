"""Phrases whose words sound otherwise than alone: "faux pas", "Notre Dame", "Des Moines"."""

from functools import cache

from topline.frontend.normalise.context import LATIN, Pattern
from topline.frontend.normalise.tokens import Spoken, Token, mark, word
from topline.lexicon.dictionary import fold, table_rows
from topline.lexicon.morphology import with_s

_PART = Pattern(rf"([{LATIN}]+(?:'[{LATIN}]{{2,}})?)('s\b)?([ -]?)")
_FRENCH_KING = Pattern(r"Louis(?= (?:[IVX]{2,5}\b|[VX]\b(?!\.)|the [A-Z]\w+th\b|Vuitton|Pasteur))")


@cache
def _phrases() -> dict[str, list[list[tuple[str, str]]]]:
    """By first word: each phrase's words with their phones, which are "-" if as usual."""
    by_first: dict[str, list[list[tuple[str, str]]]] = {"louis": []}
    for phrase, phones in table_rows("phrases.tsv"):
        words = list(zip(phrase.split(), phones.split(" | "), strict=True))
        by_first.setdefault(words[0][0], []).append(words)
    return by_first


def opens_phrase(key: str) -> bool:
    return key in _phrases()


def _read(text: str, at: int, phrase: list[tuple[str, str]]) -> list[Token] | None:
    tokens = []
    for place, (key, listed) in enumerate(phrase, 1):
        part, is_last = _PART.match(text, at), place == len(phrase)
        if not part or fold(part[1]) not in (key, key + "s" * is_last):
            return None
        phones = None if listed == "-" else tuple(listed.split())
        if phones and (part[2] or fold(part[1]) != key):
            phones = with_s(phones)
        tokens.append(word(at, part.start(3), (Spoken(text[at : part.start(3)], phones),)))
        if part[3] == "-" and not is_last:
            tokens.append(mark(*part.span(3)))
        at = part.end()
    return tokens


def read_set_phrase(text: str, start: int) -> list[Token] | None:
    first = _PART.match(text, start)
    if not first or (phrases := _phrases().get(fold(first[1]))) is None:
        return None
    if king := _FRENCH_KING.match(text, start):
        return [word(start, king.end(), (Spoken(king[0], ("L", "UW1", "IY0")),))]
    return next(filter(None, (_read(text, start, phrase) for phrase in phrases)), None)
