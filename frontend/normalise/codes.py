"""What a listener must copy, said a character at a time: references, IBANs, passwords."""

import re

from topline.frontend.normalise.context import Pattern, either
from topline.frontend.normalise.identifiers import LINK, NUMBERED, WHOSE, counts_something
from topline.frontend.normalise.letters import spell
from topline.frontend.normalise.number_names import digits
from topline.frontend.normalise.symbols import MARK_NAMES
from topline.frontend.normalise.telephone import digit_groups
from topline.frontend.normalise.tokens import Spoken, Token, Words, paused, say, word
from topline.lexicon.dictionary import is_known

_NAMED_BY_MAKER = frozenset("model error status exit fault course flight area dress source".split())
"""Their numbers and codes are names, with a way of being said: "error code E404"."""
_OFFERS = frozenset("promo promotional discount coupon voucher offer referral use with".split())
"""Their codes are mostly made of words: "SAVE20"."""
_ALONE = """code id ref reference pin otp passcode iban swift bic vin sku pnr locator plate postcode
    captcha serial token confirmation ssn isbn imei username""".split()
_LABEL = Pattern(
    rf"(?i:\b(?:(?P<kind>[a-z-]+) )?(?:(?P<alone>{either(_ALONE)})|(?P<number>numbers?|no\.|num|#)"
    rf"|(?P<key>key)|(?P<thing>{either(NUMBERED)}))\.?{WHOSE}?(?P<link>{LINK}))(?:# ?|[\"'])?"
)
_KEYS = frozenset("licence license product activation recovery access api serial setup".split())
_LABEL_FOLLOWS = Pattern(r" is your (?:[\w-]+ ){0,3}(?i:code|pin|otp|passcode|number|reference)\b")
_GROUP = (
    r"(?:[A-Z0-9]{1,34}+|(?=[a-zA-Z]{0,12}[0-9])[a-zA-Z0-9]{4,34}+)(?![\w%']|[.,:/][0-9]|\.[a-z])"
)
_FIRST_GROUP = Pattern(_GROUP)
_NEXT_GROUP = Pattern(rf"[ -]({_GROUP})")
_MOST_GROUPS = 10
_IBAN = Pattern(r"[A-Z]{2}[0-9]{2}(?:(?: [A-Z0-9]{4}){3,7}|[A-Z0-9]{11,30})\b")
_FOURS = Pattern(r"(?!(?:1[0-9]|20)[0-9]{2} (?:1[0-9]|20))(?:[0-9]{2}(?!00)[0-9]{2}\b ?){3}")
"""Three groups of four digits that are neither years nor round amounts."""
_ORDINARY = Pattern(r"[0-9]+(?:st|nd|rd|th|s|am|pm|[kKMB]|[a-z]{2,3})|[0-9]{4}-[0-9]{2}-[0-9]{2}")
_STANDARD = Pattern(r"(?:UTF|ISO|HTML|CSS|ES|SHA|MD|GPL)-?[0-9]{1,4}")
_RUNS = Pattern(r"[0-9]+|[A-Z]?[a-z]+|[A-Z]+(?![a-z])|.")

_PASSWORD_LABEL = Pattern(
    rf"(?i:\b(?:password|passphrase|passcode|pwd|(?:wi-?fi|network) key){WHOSE}?"
    r"(?: (?:is|was|will be|to)(?: now| set to)?:?|(?: has been| was)? (?:re)?set to|:)? )[\"']?"
)
_PASSWORD = Pattern(r"[!#-&(-~]{4,64}(?<![.,;:)?])(?=[.,;:)?\"']{0,3}(?: |\Z))")
_NO_WORD = Pattern(r".*(?:[0-9]|[a-z][A-Z]|[#$%&*+=@^_~]|[!?][A-Za-z])")
_SHORTEST_WORD = 4


def _letters(start: int, letters: str) -> list[Token]:
    return [word(at, at + 1, spell(letter)) for at, letter in enumerate(letters, start)]


def _is_word(letters: str) -> bool:
    return len(letters) >= _SHORTEST_WORD and letters.isalpha() and is_known(letters)


def _groups(text: str, start: int) -> list[tuple[int, int]]:
    """The spans of a code's groups, without a word or a quantity that only follows it."""
    if not (first := _FIRST_GROUP.match(text, start)):
        return []
    spans = [first.span()]
    while len(spans) < _MOST_GROUPS and (group := _NEXT_GROUP.match(text, spans[-1][1])):
        spans.append(group.span(1))
    while len(spans) > 1 and text[spans[-1][0] - 1] == " ":
        last = text[slice(*spans[-1])]
        is_word = last in ("I", "A") and text.startswith(" ", spans[-1][1])
        is_amount = last.isdecimal() and len(last) < 4 and counts_something(text, *spans[-1])
        if not (is_word or is_amount or _is_word(last) or _ORDINARY.fullmatch(last)):
            break
        spans.pop()
    return spans


def _is_code(label: re.Match[str], text: str, spans: list[tuple[int, int]]) -> bool:
    kind, written = (label["kind"] or "").lower(), text[spans[0][0] : spans[-1][1]]
    thing = (label["thing"] or "").lower()
    if kind in _NAMED_BY_MAKER or thing in _NAMED_BY_MAKER:
        return False
    if _ORDINARY.fullmatch(written) or (label["key"] and kind not in _KEYS):
        return False
    figures = sum(map(str.isdecimal, written))
    is_announced = bool(label["link"].strip())
    if not figures:
        is_named = (label["alone"] or (label["number"] and kind in NUMBERED)) and len(written) > 3
        is_random = kind in NUMBERED and kind not in _OFFERS and is_announced and len(written) > 4
        has_word = any(_is_word(text[slice(*span)]) for span in spans)
        is_offer = kind in _OFFERS and len(written) > 6
        return bool(is_named) and not is_offer and (not has_word or (is_random and len(spans) == 1))
    if not any(map(str.isalpha, written)):
        # One string of digits is left to the rules for identifiers and telephones.
        if len(spans) == 1 or figures < (4 if label["alone"] else 6) or written.endswith(" 000"):
            return False
        is_named = label["alone"] or (label["number"] and kind in NUMBERED)
        return bool(is_named or (" " in written and not counts_something(text, *spans[-1])))
    if any(_is_word(run[0]) for run in _RUNS.finditer(text, *spans[0])) or thing == "file":
        return False
    if label["thing"] or (label["number"] and kind not in NUMBERED):
        return figures > 2 and len(written) > 5
    return len(written) > 3 and not _STANDARD.fullmatch(written)


def read_code(text: str, start: int) -> list[Token] | None:
    """Groups of letters and digits that their label, or their own shape, shows to be a code."""
    if text[start - 1 : start].isalnum() or not (spans := _groups(text, start)):
        return None
    written = text[start : spans[-1][1]]
    if len(written) < 4 or (len(spans) == 1 and written.isdecimal()):
        return None
    has_shape = _IBAN.match(text, start) or _FOURS.match(text, start)
    is_code = has_shape or (_LABEL_FOLLOWS.match(text, spans[-1][1]) and not _is_word(written))
    if not (is_code or ((label := _LABEL.ending(text, start)) and _is_code(label, text, spans))):
        return None
    tokens: list[Token] = []
    for span in spans:
        if tokens:  # A group owns the hyphen after it.
            end = tokens[-1].end + (text[tokens[-1].end] == "-")
            tokens[-1] = tokens[-1]._replace(end=end, words=paused(tokens[-1].words))
        for run in _RUNS.finditer(text, *span):
            tokens += (digit_groups if run[0].isdecimal() else _letters)(run.start(), run[0])
    return tokens


def _with_case(letter: str) -> Words:
    return (*say("capital" * letter.isupper()), *spell(letter))


def read_password(text: str, start: int) -> list[Token] | None:
    """A password that is no plain word, with its capitals and every mark named."""
    match = _PASSWORD.match(text, start)
    if not match or match[0].isdecimal() or not _NO_WORD.match(match[0]):
        return None
    label = _PASSWORD_LABEL.ending(text, start)
    if not label or not any(map(str.isalpha, match[0])) or _ORDINARY.fullmatch(match[0]):
        return None
    tokens = []
    for run in _RUNS.finditer(text, start, match.end()):
        if run[0].isdecimal():
            tokens.append(word(*run.span(), digits(run[0])))
        elif _is_word(run[0]):
            tokens.append(word(*run.span(), (Spoken(run[0]),)))
        elif run[0].isalpha():
            tokens += [word(at, at + 1, _with_case(c)) for at, c in enumerate(run[0], run.start())]
        else:
            name = {"&": "ampersand", ".": "dot"}.get(run[0]) or MARK_NAMES[run[0]]
            tokens.append(word(*run.span(), name))
    return tokens
