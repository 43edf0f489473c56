"""Cutting text into tokens. Plain words take a short cut; the rest try the rules in turn."""

import re
from collections.abc import Callable
from functools import lru_cache

from topline.frontend.normalise import dates, identifiers, money, quantities, telephone, times
from topline.frontend.normalise.abbreviations import (
    ABBREVIATIONS_WITH_STOP,
    read_dotted,
    read_with_digits,
)
from topline.frontend.normalise.addresses import read_address_number
from topline.frontend.normalise.algebra import VARIABLE_COMPANY
from topline.frontend.normalise.clock_lengths import read_length, read_offset
from topline.frontend.normalise.codes import read_code, read_password
from topline.frontend.normalise.computing import parts_steps, read_flag
from topline.frontend.normalise.context import Pattern
from topline.frontend.normalise.divisions import read_padded
from topline.frontend.normalise.durations import read_duration
from topline.frontend.normalise.electronic import read_electronic
from topline.frontend.normalise.elisions import read_without_head
from topline.frontend.normalise.informal import read_emoticon
from topline.frontend.normalise.keypad import read_keys
from topline.frontend.normalise.number_names import cardinal
from topline.frontend.normalise.ranges import read_dash
from topline.frontend.normalise.roman import roman_value
from topline.frontend.normalise.scripts import expansion, fold, read_foreign
from topline.frontend.normalise.scripture import read_book_number, read_verse
from topline.frontend.normalise.serials import read_version
from topline.frontend.normalise.symbols import read_symbol
from topline.frontend.normalise.tokens import Protected, Spoken, Token, Words, mark, paused, word
from topline.frontend.normalise.units import read_compound_unit, read_rate
from topline.frontend.normalise.words import is_plain, read_word
from topline.frontend.normalise.yes_or_no import answers
from topline.lexicon.dictionary import CACHED_WORDS

Rule = Callable[[str, int], list[Token] | None]
"""Reads one or more tokens that begin at an offset, or gives None for another kind of text."""

_NUMBER_RULES: tuple[Rule, ...] = (
    read_password,
    read_electronic,
    read_keys,
    read_code,
    read_padded,
    read_book_number,
    read_verse,
    dates.read_expiry,
    dates.read_numeric_date,
    dates.read_quarter,
    telephone.read_ip_address,
    identifiers.read_statute,
    identifiers.read_identifier,
    telephone.read_telephone,
    identifiers.read_members,
    read_with_digits,
    read_length,
    times.read_time,
    times.read_ratio,
    money.read_amount,
    read_version,
    dates.read_day,
    read_address_number,
    quantities.read_ordinal,
    quantities.read_age,
    read_duration,
    dates.read_decade,
    quantities.read_primes,
    quantities.read_slashed,
    quantities.read_screen_size,
    quantities.read_quantity,
)
_RULES: dict[str, tuple[Rule, ...]] = {
    **dict.fromkeys("0123456789", _NUMBER_RULES),
    **dict.fromkeys("¼½¾⅐⅑⅒⅓⅔⅕⅖⅗⅘⅙⅚⅛⅜⅝⅞", (quantities.read_quantity,)),
    **dict.fromkeys(money.SIGNS, (read_password, money.read_price, read_symbol)),
    **dict.fromkeys("+(", (telephone.read_telephone, read_offset, read_symbol)),
    **dict.fromkeys("−±", (read_offset, read_symbol)),
    **dict.fromkeys("#*", (read_password, read_keys, read_symbol)),
    **dict.fromkeys("-–", (read_offset, read_dash, read_flag, read_symbol)),
    **dict.fromkeys("<>:;=^", (read_emoticon, read_symbol)),
    "/": (read_electronic, read_rate, read_symbol),
    "~": (read_electronic, read_symbol),
    "'": (dates.read_elided_year, read_symbol),
    **dict.fromkeys("°º˚℃℉", (read_compound_unit,)),
    "&": (read_dotted, read_symbol),
    ".": (read_electronic, read_symbol),
}
_OTHER_RULES: tuple[Rule, ...] = (read_password, read_word, read_symbol)

_AFTER_ODD_A = Pattern(
    rf"{VARIABLE_COMPANY.source}| (?:la|priori|posteriori|cappella|[a-z])\b"
    r"|(?<=(?<![\w'])[a-z][ -]a)|(?<=\b[a-z], a)"
)
"""What stands beside an "a" that may be no article."""
_STEP_MARKS = ">▸▶►❯\"'"

_NEXT = re.compile(
    r""" *+(?:((?:[A-Za-z][a-z]{0,40}+)(?:'[a-z]{1,2})?)"""
    r"""(?=[ ,;"—]|[!?](?![\w#$%&@])|\Z|(\.)(?:[ "']|\Z))"""
    r"""|([,")]|;(?![-DPp])|'(?![0-9])|[.:?!](?![^ "')])(?! \.))|(.))""",
    re.DOTALL,
)


@lru_cache(maxsize=CACHED_WORDS)
def _plain_words(written: str) -> Words | None:
    return (Spoken(written),) if is_plain(written) else None


def _read(text: str, start: int) -> list[Token]:
    character = text[start]
    rules = _RULES.get(character, _OTHER_RULES)
    if character == "." and text[start + 1 : start + 2].isdecimal():
        after_word = text[start - 1 : start].isalnum() or text[start - 1 : start] in (".", ")")
        rules = rules if after_word else (quantities.read_quantity,)
    for rule in rules:
        if tokens := rule(text, start):
            return tokens
    if plain := expansion(character):
        value = roman_value(plain)
        words = tuple(spoken for token in tokenize(plain) for spoken in token.words)
        return [
            word(start, start + 1, cardinal(value) if value and character.isnumeric() else words)
        ]
    return read_foreign(text, start)


def _mark_step(text: str, tokens: list[Token]) -> None:
    """Put a break before the last token, a silent mark, if it parts two stretches of words."""
    start, end = tokens[-1][:2]
    is_heart = text.startswith(("<3", "</3"), start) and bool(text[end : end + 2].strip(" .,!?"))
    if is_heart or (text[start] in _STEP_MARKS and parts_steps(text, start, end)):
        for index in range(len(tokens) - 2, max(len(tokens) - 5, -1), -1):
            if tokens[index].words:
                tokens[index] = tokens[index]._replace(words=paused(tokens[index].words))
                return


def _elided(text: str, plain: str, start: int, protected: Protected | None) -> Token | None:
    """A word that opens with an apostrophe, unless the word itself is claimed."""
    tokens = read_without_head(plain, start)
    return tokens[0] if tokens and not (protected and protected(text, start + 1)) else None


def tokenize(text: str, *, protected: Protected | None = None, after: str = "") -> list[Token]:
    """The tokens of cleaned text, in order, covering every character but the spaces.

    `protected` is asked at the start of each token, and what it claims is read as it says.
    `after` is the sentence before the text.
    """
    plain, at = fold(text), 0
    tokens: list[Token] = []
    while match := _NEXT.match(plain, at):
        written, stop, punctuation, _ = match.groups()
        at = match.end()
        start = at - len(written) if written else at - 1
        if protected and (claim := protected(text, start)) and claim[0] > start:
            at = claim[0]
            tokens.append(word(start, at, claim[1]) if claim[1] else mark(start, at))
        elif start < 2 and after and written and answers(after, plain[start:]):
            tokens.append(word(start, at, written))
        elif punctuation == "'" and (elided := _elided(text, plain, start, protected)):
            tokens.append(elided)
            at = elided.end
        elif punctuation:
            tokens.append(Token(start, at, "punctuation"))
            if punctuation in "\"'" and plain[start - 1 : start] == " " == plain[at : at + 1]:
                _mark_step(plain, tokens)
        elif (
            written
            and (words := _plain_words(written))
            and not (stop and written.lower() in ABBREVIATIONS_WITH_STOP)
            and not (written == "a" and _AFTER_ODD_A.match(plain, at))
        ):
            tokens.append(Token(start, at, "word", words))
        else:
            for token in _read(plain, start):
                if protected and token.start > start and protected(text, token.start):
                    break
                tokens.append(token)
            at = tokens[-1].end
            if not tokens[-1].words:
                _mark_step(plain, tokens)
    return tokens
