"""Words with an apostrophe for a sound that is left out: "walk'd", "wand'ring", "d'ye"."""

import re

from topline.core.phones import is_vowel
from topline.lexicon.dictionary import look_up
from topline.lexicon.morphology import CLITICS, derived, suffixed, with_ed
from topline.lexicon.syllables import Symbols

_LEANING = {"d": ("D",), "t": ("T",), "th": ("DH",), "y": ("Y",), "m": ("M",)}
"""What is left of "do", "to", "the", "you" and "my" before the next word."""
_TAKE_WOULD = frozenset(
    """i you he she it we they who what where when why how that this there here one someone anyone
    everyone somebody nobody anybody everybody which""".split()
)
"""After these, 'd is "would", "had" or "did"."""
_LEFT_OUT = ("e", "o", "a", "i", "u", "er", "or")
_CLITIC = re.compile("|".join(f"{re.escape(clitic)}$" for clitic in CLITICS))


def past_tense(key: str) -> Symbols | None:
    """A folded word in 'd as the verb in -ed, if there is one: "lov'd", "cry'd"."""
    stem = key.removesuffix("'d")
    if stem == key or stem in _TAKE_WOULD or len(stem) < 2:
        return None
    spellings = [stem + "ed", re.sub("y$", "i", stem) + "ed", stem + stem[-1] + "ed"]
    phones = next(filter(None, map(look_up, spellings)), None)
    if phones and phones[-2:-1] in (("IH0",), ("AH0",)) and phones[-3] not in ("T", "D"):
        return with_ed(phones[:-2])  # The apostrophe is there to silence the e of "wing'd".
    return phones or (None if look_up(stem) else derived(stem + "ed", look_up))


def _syncopated(phones: Symbols) -> Symbols:
    """Without the weak vowel of "-ering" and "-ory", whose r stays."""
    return tuple(
        "R" if symbol == "ER0" and at > 1 and is_vowel(following) else symbol
        for at, (symbol, following) in enumerate(zip(phones, (*phones[1:], "-"), strict=True))
    )


def elided(text: str) -> Symbols | None:
    """The phones of a word that the dictionary has only in full. A name in 'd is left alone."""
    key = text.lower()
    head, apostrophe, tail = key.partition("'")
    if not (head and apostrophe and tail) or look_up(key):
        return None
    if tail == "d":
        return None if text[0].isupper() and look_up(head) else past_tense(key)
    leans = head in _LEANING and text[len(head) + 1].islower() and len(tail) > 1
    if leans and (rest := look_up(tail)):
        runs_on = is_vowel(rest[0]) or (head == "d" and rest[0] == "Y")
        return (*_LEANING[head], *(() if runs_on else ("AH0",)), *rest)
    if tail == "st" and (stem := suffixed(head + "est", look_up, {"est": tuple})):
        return (*stem, "S", "T")
    if (
        _CLITIC.fullmatch("'" + tail)
        or tail == "t"
        or head in _TAKE_WOULD
        or len(head) < 2
        or not text[1:].islower()
    ):
        return None
    wholes = [head + letters + tail for letters in _LEFT_OUT]
    phones = next(filter(None, map(look_up, wholes)), None)
    return phones and _syncopated(phones)
