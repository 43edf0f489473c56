"""Dialogue and chat: stutters ("w-what"), dropped g's ("goin'") and emoticons ("<3")."""

import re

from topline.core.phones import is_vowel
from topline.frontend.normalise.context import (
    Pattern,
    opens_sentence,
    word_after,
    word_before,
)
from topline.frontend.normalise.tokens import Spoken, Token, mark, word
from topline.frontend.normalise.units import find_unit
from topline.lexicon.citation import citation_form
from topline.lexicon.dictionary import is_known, look_up
from topline.lexicon.morphology import INFLECTIONS, suffixed
from topline.lexicon.syllables import Symbols

_STUTTER = Pattern(
    r"(?i)([b-df-hj-np-tv-xz]{1,3}|[aeiouy]|qu)(-|(?:—|…|\.\.\.) ?)"
    r"(?:(?=\1)[a-z]{1,3}\2){0,6}(?=\1)([a-z]{2,30}+(?:'[a-z]{1,2})?)"
)
_LETTER_COMPOUNDS = frozenset(
    """a-arm a-axis b-ball b-boy b-boys b-boying b-band b-battery b-block c-clamp c-class c-clef
    c-clip c-corp c-corporation c-channel c-curve d-day d-dimer d-dimensional e-edition e-exam
    f-factor f-function g-gauge h-hour k-key l-lysine l-leucine l-lactate m-mode n-nitroso n-number
    p-phase p-protein r-rated r-rating s-shape s-shaped s-series s-scale s-sound t-test t-tests
    t-top t-tops t-type t-tube t-tail t-twin t-table v-victory w-wing""".split()
)
"""A letter's name and a word that happens to begin with that letter."""
_TWO_FOR_ONE = Pattern(r"(?i)[cgpstw]h|kn|wr|gn|ps|sc(?=h)|.")
_HELD = frozenset("F V S Z SH ZH TH M N".split())
"""Sounds that a stutter draws out."""
_NO_DROPPED_G = frozenset("basin begin cabin latin matin resin robin rosin ruin satin".split())
_OPEN_QUOTATION = Pattern(r"(?<!\w)'[^']+")
_EMOTICON = Pattern(
    r"(?:(?P<heart>(?:</?3{1,9}){1,9})|>?[:;=]'?-?(?:[DPpOo3]|D{2,5})|>[:;]-?[()]|>[._]<|\^[_.-]?\^"
    r"|[xX]D{1,5}|[oO0]_[oO0]|T[_.]T)(?![\w%°]|[.,:/-][0-9])"
)
_COMPARED = frozenset(
    """is are was were be of if when with for in at to aged age ages score scores value values
    count level levels ph children kids infants patients and or but takes took only than""".split()
)
"""Words after which "<3" is a bound."""
_COUNTED = Pattern(
    r" (?:(?:year|month|week|day|hour|minute|second|time|mile|point|star|item|inche|meter|metre)s"
    r"|people|percent|feet|million|billion|and [<>0-9]|or [<>0-9]|[=+*<>])"
)


def _false_start(fragment: str, phones: Symbols) -> Symbols:
    """As many of a word's first sounds as the fragment spells. A stop is released into schwa."""
    onset = next((at for at, symbol in enumerate(phones) if is_vowel(symbol)), len(phones))
    sounds = phones[: min(onset, len(list(_TWO_FOR_ONE.finditer(fragment))))]
    if not sounds:
        return (re.sub("[12]", "0", phones[0]),)
    return sounds if sounds[-1] in _HELD else (*sounds, "AH0")


def read_stutter(text: str, start: int) -> list[Token] | None:
    """A word with its false starts, as one word, so that they take no accent from it."""
    if text[start - 1 : start].isalnum() or not (match := _STUTTER.match(text, start)):
        return None
    fragment, gap, whole = match.groups()
    if f"{fragment}-{whole}".lower() in _LETTER_COMPOUNDS:
        return None
    if gap != "-" and (fragment in "IAa" or not opens_sentence(text, start)):
        return None
    follows_article = word_before(text, start).lower() in ("the", "a", "an")
    if follows_article and fragment.isupper() and whole.islower():
        return None  # "the S-stroke"
    phones = citation_form(whole + "'" * text.startswith("in'", match.end() - 2))
    starts = text[start : match.start(3)].split(gap)[:-1]
    lead = tuple(symbol for each in starts for symbol in _false_start(each, phones))
    return [word(start, match.end(), (Spoken(whole, lead + phones),))]


def read_dropped_g(text: str, start: int, end: int) -> list[Token] | None:
    """A word in -ing that is written -in', which a dictionary may have as a name: "goin'"."""
    written = text[start:end]
    key = written.lower()
    if not key.endswith("in") or text[end : end + 1] != "'" or text[end + 1 : end + 2].isalpha():
        return None
    if key in _NO_DROPPED_G or not re.search("[aeiouy]", key[:-2]):
        return None
    if written.istitle() and is_known(key) and _OPEN_QUOTATION.ending(text, start):
        return None  # A name at the end of a quotation.
    phones = look_up(key + "g") or suffixed(key + "g", look_up, INFLECTIONS)
    if not phones or (is_known(key) and not look_up(key + "g")):
        return None
    return [word(start, end, (Spoken(written, (*phones[:-1], "N")),))]


def _is_bound(text: str, start: int, end: int) -> bool:
    """Whether "<3" means "less than three"."""
    before = word_before(text, start)
    is_operand = len(before) == 1 and before.isalpha() and before not in "IiUu"
    is_measured = _COUNTED.match(text, end) or find_unit(text, end, "3")
    is_cued = before.lower() in _COMPARED and (before != "for" or not word_after(text, end))
    return bool(is_operand or before[-1:].isdecimal() or is_measured or is_cued)


def read_emoticon(text: str, start: int) -> list[Token] | None:
    """A face or a heart, which is silent unless it is the verb: "I <3 you"."""
    if not (match := _EMOTICON.match(text, start)):
        return None
    end, before = match.end(), text[start - 1 : start]
    if not match["heart"]:
        is_model = match[0] == "XD" and word_before(text, start)[:1].isupper()
        # "x =3" and "a ratio of 2 :3" have a number, and no mouth.
        last = word_before(text, start)
        is_number = match[0][-1] == "3" and (match[0][0] != ":" or not last[-1:].islower())
        return [mark(start, end)] if before in " " and not (is_model or is_number) else None
    if word_before(text, start).lower() in ("i", "we") and word_after(text, end):
        return [word(start, end, "heart")]
    return None if _is_bound(text, start, end) else [mark(start, end)]
