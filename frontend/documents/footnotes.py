"""Footnote marks, which are silent, against powers and indices, which are not."""

import re

from topline.lexicon.dictionary import is_known

RAISED_DIGITS = "⁰¹²³⁴⁵⁶⁷⁸⁹"
CONTEXT_CHARS = 40
"""As much of the text before a mark as the rules look at."""

RAISED_MARK = rf"[{RAISED_DIGITS}]++(?:[,˒–-] ?[{RAISED_DIGITS}]++)*+|[†‡]++"
CITATION = (
    r"\[(?:\d{1,3}(?:(?:, ?|[–-])\d{1,3}){0,12}|[a-z]|(?:[Nn]ote|nb) \d{1,3}|edit"
    r"|(?:citation|clarification|better source) needed)\]"
)

_RAISE = str.maketrans("0123456789+-−", RAISED_DIGITS + "⁺⁻⁻")
_NUMBER = re.compile(r"[-−+]?\d{1,4}")
_MARK = re.compile(r"[\[(]?(?:\d{1,3}(?:[,–-] ?\d{1,3})*+|[*†‡§¶]{1,3}|[a-z]|[ivx]{1,5})[\])]?,?")
_LAST_WORD = re.compile(r"[^\W\d_]++$")
_YEAR = re.compile(r"(?<![\d.,^])(?:1[0-9]|20)\d\d$")
_ASIDE = re.compile(r"(?:[^\W\d_]{4}|\d{4})[^()=+*/^]*+\)$")
_CITED_END = re.compile(r"(?:\d%|[^\W\d_]{2}\)|\b(?:19|20)\d\d)$")
_RAISED_TO_A_POWER = frozenset(
    """sin cos tan sec csc cot log sinh cosh tanh chi sigma rho eta omega min rad mol yard yards
    inch inches foot feet mile miles second seconds radius length side height distance speed
    velocity""".split()
)
_METRES = re.compile(r"met(?:er|re)s?$")
_SHORT_WORDS = frozenset("it is he we us me so do go no up of to be by on or".split())
_NAMES_A_NUMBER = frozenset(
    """in of see to and or from by as at with is are be equals returns gives press dial type enter
    select choose option item index key ref refs reference references cf equation list array
    interval range the a on than like returned prints outputs yields becomes contains was
    were step table figure line row column number note footnote source citation paper box button
    hit tap click reply value shape size output result section page unlike following""".split()
)
"""After these, a number in brackets is part of the sentence: "as shown in [3]"."""
_HOLDS_ITEMS = frozenset(
    "arr array args argv list items values data row rows nums vector matrix buffer str".split()
)


def is_raised_mark(before: str, mark: str, after: str = "") -> bool:
    """Whether raised digits or a dagger after the text `before` only point to a note."""
    if mark[0] in "†‡":
        return bool(before[-1:].strip())
    if after.startswith(("⁄", "/")) and after[1:2] in tuple("₀₁₂₃₄₅₆₇₈₉0123456789"):
        return False  # a fraction
    if before.endswith((". ", "! ", "? ")):
        return not after[:1].isalpha()  # unless it is an isotope
    if before.endswith((*'.,;:!?"”’»…%', *RAISED_DIGITS)):
        return not (before.endswith((" in.", " ft.", " mi.", " yd.")) and mark in ("²", "³"))
    if word := _LAST_WORD.search(before):
        lower = word[0].lower()
        if mark in ("²", "³") and (lower in _RAISED_TO_A_POWER or _METRES.search(lower)):
            return False
        if len(lower) <= 2 or before[: word.start()][-1:].isdigit():
            return lower in _SHORT_WORDS
        return len(lower) > 3 or is_known(lower)
    return bool(_YEAR.search(before) or _ASIDE.search(before))


def is_citation(before: str, mark: str, after: str) -> bool:
    """Whether "[2]" or the like only points to a note. `after` has two characters, or all."""
    inside = mark[1:-1]
    if len(inside) > 1 and inside[0].isalpha():
        return True
    if inside[0] == "0" or after[:1].isalnum() or after.lstrip().startswith("="):
        return False
    stem = before.rstrip()
    if stem.endswith(tuple('.!?"”’…')) or before.endswith(tuple(",;:%")):
        return stem == before or inside[0].isdigit()
    word = _LAST_WORD.search(stem)
    lower = word[0].lower() if word else ""
    if stem != before:
        # Spaced, "[1, 2, 3]" may be a list, and "[1] for sales" a choice.
        is_word = len(lower) > 2 or lower in _SHORT_WORDS or bool(word and word[0].isupper())
        is_cited = inside[0].isdigit() and inside.count(",") < 2 and is_word
        is_cited = is_cited or (inside[0].isdigit() and bool(_CITED_END.search(stem)))
        return is_cited and lower not in _NAMES_A_NUMBER and lower not in _HOLDS_ITEMS - {"data"}
    if not word or inside.isalpha():
        return inside[0].isdigit() and bool(_YEAR.search(before) or _ASIDE.search(before))
    is_name = stem[: word.start()].endswith(("_", ".")) or lower in _HOLDS_ITEMS
    is_word = lower in _SHORT_WORDS or (
        len(lower) > 2 and (is_known(lower) or word[0][0].isupper())
    )
    return is_word and not is_name


def superscript(before: str, text: str) -> str:
    """What to read for `text` that a document sets above the line: nothing, a power, or itself."""
    bare = text.strip()
    space = " " * text[-1:].isspace()
    if re.fullmatch(CITATION, bare):
        return space
    before = before[-CONTEXT_CHARS:]
    if _MARK.fullmatch(bare) and (not bare[0].isalnum() or is_raised_mark(before, _raised(bare))):
        return space
    if _NUMBER.fullmatch(bare):
        return _raised(bare) + space
    is_exponent = len(bare) == 1 and bare.isalpha() and before[-1:].isalnum()
    return f"^{text}" if is_exponent else text


def _raised(text: str) -> str:
    return text.translate(_RAISE)
