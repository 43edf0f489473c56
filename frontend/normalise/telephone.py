"""Numbers said digit by digit, in groups: telephones, cards, ISBNs, IP addresses."""

from topline.frontend.normalise.context import Pattern
from topline.frontend.normalise.letters import is_initialism, spell
from topline.frontend.normalise.number_names import digits
from topline.frontend.normalise.tokens import Token, mark, paused, say, word

_FEWEST_DIGITS = 8
"""Shorter numbers need a word such as "call" before them, or the shape 555-0123."""

_STOP = r"(?![0-9]|[.,][0-9])"
_SHAPES = Pattern(
    r"(?:(?:\+[0-9]{1,3}[ .-]?|1[ .-]?(?=\()|1[ .-])?(?:\([0-9]{3}\)[ -]?|[0-9]{3}[ ./-])"
    r"[0-9]{3}[ .-][0-9]{4}(?:-[0-9]{1,5})?"  # North America
    r"|\+[0-9]{1,3}(?:[ .-]?\([0-9]{1,4}\) ?[0-9]{1,8}|[ .-][0-9]{1,12})(?:[ .-][0-9]{2,8}){1,5}"
    r"|\+(?:[0-9]{1,3}[ -])?[0-9]{8,14}"
    r"|(?:\(0[0-9]{1,4}\) ?|0[0-9]{1,4}[ -])[0-9]{3,8}(?:[ -][0-9]{3,4}){0,2}"  # A trunk prefix
    r"|0[0-9](?: [0-9]{2}){4}"
    r"|[0-9]{4}(?: [0-9]{4}){3}(?<! [12][09][0-9]{2})"  # A card, not a row of years
    r"|(?=[0-9-]{11})(?=[0-9-]{0,20}[0-9]{3})[0-9]{1,9}(?:-[0-9]{1,9}){2,7}"
    r"|1-8[0-9]{2}(?:-[0-9A-Z]{1,8}){1,3}"
    rf"){_STOP}"
)
_LOCAL = Pattern(rf"([2-9][0-9]{{2}})-([0-9]{{4}}){_STOP}")
_CUE = Pattern(
    r"(?i:\b(?:call|dial|text|phone|telephone|tel|fax|mobile|cell|ext|extension|pin|isbn|zip|code"
    r"|account|acct|passcode|serial|ssn|p\.? ?o\.? box)"
    r"(?: me| us| number| no| code)?(?: at| on| is)?[.:]{0,2} ?#?)"
)
_AFTER_CUE = Pattern(
    rf"[0-9]{{3,15}}(?:[ -][0-9]{{3,8}}){{0,3}}{_STOP}(?! (?:[a-z]{{2,30}}s|people)\b)"
)
_EMERGENCY = Pattern(r"(?:911|999) (?:calls?|operators?|dispatchers?|emergency)\b")
_EXTENSION = Pattern(rf"x ?([0-9]{{1,6}}){_STOP}")
_NUMBER_PRECEDES = Pattern(r"[0-9]{3}[ .-][0-9]{4},? ?")
_REACHED = Pattern(r"(?i:\b(?:call|ring|dial|reach|reached|contact)(?: \w+){0,2}(?: at| on)? )")
_IP_ADDRESS = Pattern(rf"[0-9]{{1,3}}(?:\.[0-9]{{1,3}}){{3}}{_STOP}")
_PARTS = Pattern(r"[0-9]+|[A-Za-z]+|[^ ]")


def _groups(written: str) -> list[str]:
    """An unbroken number, cut as a speaker would cut it."""
    if len(written) in (7, 10, 11):
        cuts = [written[:-10], written[-10:-7], written[-7:-4], written[-4:]]
        return [cut for cut in cuts if cut]
    step = len(written) if len(written) <= 6 else 3 if len(written) % 3 == 0 else 4
    return [written[at : at + step] for at in range(0, len(written), step)]


def digit_groups(start: int, written: str) -> list[Token]:
    """A string of digits, with a pause between its groups."""
    tokens = []
    for group in _groups(written):
        tokens.append(word(start, start + len(group), paused(say(digits(group)))))
        start += len(group)
    return [*tokens[:-1], word(tokens[-1].start, start, digits(group))]


def dialled(text: str, start: int, end: int) -> list[Token]:
    """`text[start:end]` as a telephone number. Each group owns the separator after it."""
    tokens: list[Token] = []
    for part in _PARTS.finditer(text, start, end):
        written, last = part[0], tokens[-1] if tokens else None
        if written.isascii() and written.isalnum():
            if last and last.words and text[last.start] != "+":
                tokens[-1] = last._replace(words=paused(last.words))
            if written.isalpha():
                tokens.append(
                    word(
                        *part.span(), spell(written) if is_initialism(written.upper()) else written
                    )
                )
            elif written in ("800", "900") and part.start() - start <= 4 and part.end() < end:
                tokens.append(word(*part.span(), f"{digits(written[0])} hundred"))
            else:
                tokens += digit_groups(part.start(), written)
        elif written == "+":
            tokens.append(word(*part.span(), "plus"))
        elif last:
            tokens[-1] = last._replace(end=part.end())
    if tokens:
        tokens[0] = tokens[0]._replace(start=start)
    return tokens or [mark(start, end)]


def read_telephone(text: str, start: int) -> list[Token] | None:
    match = _SHAPES.match(text, start)
    if match and sum(map(str.isalnum, match[0])) < _FEWEST_DIGITS:
        match = None
    if _EMERGENCY.match(text, start):
        return digit_groups(start, text[start : start + 3])
    if not match and (match := _LOCAL.match(text, start)):
        is_range = match[1].endswith("0") and match[2].endswith("00")
        match = None if is_range and not _CUE.ending(text, start) else match
    if not match and (match := _AFTER_CUE.match(text, start)) and not _CUE.ending(text, start):
        match = None
    return dialled(text, start, match.end()) if match else None


def read_ip_address(text: str, start: int) -> list[Token] | None:
    if not (match := _IP_ADDRESS.match(text, start)) or match[0].endswith(".000.000"):
        return None
    parts = _PARTS.finditer(text, start, match.end())
    return [word(*part.span(), digits(part[0]) or "dot") for part in parts]


def read_extension(text: str, start: int) -> list[Token] | None:
    match = _EXTENSION.match(text, start)
    is_cued = match and len(match[1]) > 2 and _REACHED.ending(text, start)
    if match and (is_cued or _NUMBER_PRECEDES.ending(text, start)):
        return [word(start, start + 1, "extension"), *digit_groups(match.start(1), match[1])]
    return None
