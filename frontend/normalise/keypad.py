"""The two keys of a telephone that are no digits: "press #", "dial *67", "the * key"."""

from topline.frontend.normalise.context import Pattern, words_near
from topline.frontend.normalise.telephone import digit_groups
from topline.frontend.normalise.tokens import Token, word

_NAMES = {"#": "pound", "*": "star"}
_KEYS = Pattern(r"(?=[0-9]{0,16}[#*])[0-9#*]{1,32}+(?![A-Za-z])")
_PARTS = Pattern(r"[0-9]+|.")
_QUOTE = r"""["'(]?"""
_KEYED = Pattern(
    r"(?i:\b(?:(?P<pressed>(?:press|dial|push|tap)(?:e?s|l?ed|ped|l?ing|ping)?|key in|punch in)"
    r"|hit|enter|entering|type|use|call|text|select|followed by|(?:end|ending|finish|finishing"
    rf"|confirm|start|starting|begin|beginning) with):?(?: the| a)? ){_QUOTE}"
)
_KEY_FOLLOWS = Pattern(r"""["')]?(?: (?:or|and) [#*])? (?i:keys?|buttons?|signs?|symbols?)\b""")
_SERVICE_CODE = Pattern(r"[*#]{1,2}[0-9]{2,}[0-9*]*#")
_KEYPAD_WORDS = frozenset(
    """press pressing pressed dial dialing dialling dialed dialled keypad pin extension voicemail
    caller passcode""".split()
)
_JOINED = Pattern(rf"(?:\b(?:or|and|then|by|with|plus)|,)(?: the)? {_QUOTE}")


def _is_keyed(text: str, start: int, end: int) -> bool:
    keys = text[start:end]
    if _SERVICE_CODE.fullmatch(keys) or (len(keys) == 1 and _KEY_FOLLOWS.match(text, end)):
        return True
    is_phone = bool(words_near(text, start, end, reach=64) & _KEYPAD_WORDS)
    if keys[0].isdecimal():
        return keys[-1] == "#" and (is_phone or bool(_KEYED.ending(text, start)))
    if cue := _KEYED.ending(text, start):
        # "It hit #1" and "use # for comments" are not about telephones.
        is_star_code = keys[0] == "*" and keys[1:].isdecimal()
        is_key = len(keys) == 1 and not cue[0].lower().startswith(("use", "select", "start", "beg"))
        return bool(cue["pressed"]) or is_phone or is_star_code or is_key
    if len(keys) == 1 and text[end : end + 1] in ".,":
        is_phone = is_phone or "enter" in words_near(text, start, start, reach=64)
    return is_phone and (keys[0] == "*" or len(keys) == 1) and bool(_JOINED.ending(text, start))


def read_keys(text: str, start: int) -> list[Token] | None:
    match = _KEYS.match(text, start)
    if not match or not _is_keyed(text, start, match.end()):
        return None
    tokens: list[Token] = []
    for part in _PARTS.finditer(text, start, match.end()):
        name = _NAMES.get(part[0])
        tokens += [word(*part.span(), name)] if name else digit_groups(part.start(), part[0])
    return tokens
