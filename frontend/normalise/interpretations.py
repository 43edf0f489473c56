"""SSML's say-as: reading text as the kind of thing that its writer says it is."""

import unicodedata
from collections.abc import Callable, Iterable

from topline.frontend.normalise.addresses import COMPASS, STATES, STREETS
from topline.frontend.normalise.context import Pattern
from topline.frontend.normalise.dates import MONTH_NUMBERS, date
from topline.frontend.normalise.fractions import find_fraction
from topline.frontend.normalise.letters import spelt
from topline.frontend.normalise.number_names import (
    NUMBER,
    cardinal,
    digits,
    in_pairs,
    integer,
    number,
    ordinal,
)
from topline.frontend.normalise.roman import roman_value
from topline.frontend.normalise.scanner import tokenize
from topline.frontend.normalise.scripts import fold
from topline.frontend.normalise.symbols import MARK_NAMES
from topline.frontend.normalise.telephone import dialled
from topline.frontend.normalise.times import TIME_ZONES, duration, time_of_day
from topline.frontend.normalise.tokens import Spoken, Token, Words, paused, say
from topline.frontend.normalise.units import find_unit, inflect

_SIGNED = Pattern(rf"([-−+]?) ?({NUMBER})")
_ORDINAL = Pattern(r"([0-9][0-9,]{0,30})(?i:st|nd|rd|th|\.)?")
_DATE_FIELDS = Pattern(r"[0-9]+|[^\W\d_]+|\?+")
_DATE_FORMAT = Pattern(r"y+|m+|d+")
_TIME = Pattern(
    r"([0-9]{1,2})(?:[:.]?([0-5][0-9]))?(?:[:.]?([0-5][0-9]))? ?(?:([AaPp])\.?[Mm]?\.?)?"
    rf"(?: ?({'|'.join(sorted(TIME_ZONES))}))?"
)
_AMOUNT = r"[0-9]{1,9}(?:\.[0-9]{1,9})?"
_FIELD = Pattern(_AMOUNT)
_MINUTES = Pattern(r"""([0-9]{1,3})['′:] ?([0-9]{1,2})["″]?""")
_ISO_DURATION = Pattern(
    rf"P(?:(?P<year>{_AMOUNT})Y)?(?:(?P<month>{_AMOUNT})M)?(?:(?P<week>{_AMOUNT})W)?(?:(?P<day>{_AMOUNT})D)?"
    rf"(?:T(?:(?P<hour>{_AMOUNT})H)?(?:(?P<minute>{_AMOUNT})M)?(?:(?P<second>{_AMOUNT})S)?)?"
)
_UNITS = {"d": "day", "h": "hour", "m": "minute", "s": "second"}
_TELEPHONE = Pattern(r"([-+0-9A-Za-z ()./]+?)(?:,? ?(?:x|ext\.?) ?([0-9]{1,6}))?")
_SIGN_NAMES = {"": "", "+": "plus", "-": "minus", "−": "minus"}
_LONGEST_FIELD = 200
"""No date, time or telephone number is longer."""


def _words(tokens: Iterable[Token]) -> Words:
    return tuple(spoken for token in tokens for spoken in token.words)


def _as_written(text: str) -> Words | None:
    """The usual reading, with commas as pauses; None if part of it cannot be spoken."""
    words: list[Spoken] = []
    for token in tokenize(text):
        if token.kind == "unspeakable":
            return None
        words += token.words
        if words and text[token.start] == ",":
            words[-1] = words[-1]._replace(pause=True)
    return tuple(words)


def _character(character: str, *, with_case: bool) -> Words | None:
    base = unicodedata.normalize("NFD", character)[0]
    if base.isascii() and base.isalpha():
        return (*say("capital" if with_case and base.isupper() else ""), spelt(base.upper()))
    if character in MARK_NAMES:
        return say("dot" if character == "." else MARK_NAMES[character])
    return _as_written(character)


def _characters(text: str, format: str, detail: str) -> Words | None:
    """Each character by name. `detail` gives the sizes of groups, as in "3 1 2"."""
    sizes = [int(size) for size in detail.split() if size.isdecimal() and len(size) < 5]
    group_ends, total = set(), 0
    for size in sizes:
        total += size
        group_ends.add(total)
    words: list[Spoken] = []
    for place, character in enumerate(text, 1):
        named = _character(character, with_case=format == "glyphs")
        if named is None:
            return None
        words += named
        if words and place < len(text) and (character == " " or place in group_ends):
            words[-1] = words[-1]._replace(pause=True)
    return tuple(words)


def _cardinal(text: str, format: str, detail: str) -> Words | None:
    """`format` is the decimal mark and `detail` the mark between thousands."""
    if format in ("ordinal", "digits", "telephone"):
        return say_as(text, format)
    if value := roman_value(text):
        return say(cardinal(value))
    if format == "," or detail == ".":
        text = text.replace(".", "").replace(",", ".")
    if not (match := _SIGNED.fullmatch(text.replace(" ", ""))):
        return None
    name = number(match[2]) if "." in match[2] else integer(match[2])
    return say(f"{_SIGN_NAMES[match[1]]} {name}")


def _ordinal(text: str, format: str, detail: str) -> Words | None:
    if match := _ORDINAL.fullmatch(text):
        return say(ordinal(integer(match[1])))
    return say(ordinal(cardinal(value))) if (value := roman_value(text)) else None


def _digits(text: str, format: str, detail: str) -> Words | None:
    if not any(map(str.isdecimal, text)):
        return None
    return _characters(text.replace(",", "").replace("-", " "), "", detail)


def _fraction(text: str, format: str, detail: str) -> Words | None:
    bare = text.lstrip("-−")
    found = find_fraction(bare, 0)
    return say("minus " * (bare != text) + found[1]) if found and found[0] == len(bare) else None


def _unit(text: str, format: str, detail: str) -> Words | None:
    match = _SIGNED.match(text)
    if match and text[match.end() :].strip() in ("in", "foot", "inch"):
        name = inflect("foot*" if text.endswith("foot") else "inch*", plural=match[2] != "1")
        return say(f"{_SIGN_NAMES[match[1]]} {number(match[2])} {name}")
    if match and (found := find_unit(text, match.end(), "0.0")) and found[1] == len(text):
        name = inflect(found[2], plural=match[2] != "1")
        return _as_written(f"{_SIGN_NAMES[match[1]]} {number(match[2])} {name}".strip())
    return _as_written(text)


def _date_fields(text: str, order: str) -> list[str]:
    fields = [field[0] for field in _DATE_FIELDS.finditer(text)]
    if len(fields) == 1 and len(order) > 1 and len(text) in (2 * len(order), 2 * len(order) + 2):
        year_width, fields = len(text) - 2 * (len(order) - 1), []
        for part in order:
            width = year_width if part == "y" else 2
            fields, text = [*fields, text[:width]], text[width:]
    elif len(text) == 8 and "?" in text:
        fields = [text[:4], text[4:6], text[6:]]
    return fields


def _date(text: str, format: str, detail: str) -> Words | None:
    """`format` gives the order of the fields: "mdy", "dm", "yyyymmdd"."""
    order = "".join(part[0][0] for part in _DATE_FORMAT.finditer(format))
    if len(text) == 8 and (not order or "?" in text) and text.replace("?", "0").isdecimal():
        order = "ymd"
    fields = _date_fields(text, order)
    if not order or len(fields) != len(order) or len(set(order)) != len(order):
        return _as_written(text) if any(map(str.isdecimal, text)) else None
    values = {part: field for part, field in zip(order, fields, strict=True) if "?" not in field}
    if values.get("m", "").lower() in MONTH_NUMBERS:
        values["m"] = str(MONTH_NUMBERS[values["m"].lower()])
    if not all(value.isdecimal() and len(value) <= 4 for value in values.values()):
        return None
    month, day = (int(values[part]) if part in values else None for part in "md")
    name = date(month=month, day=day, year_written=values.get("y", ""), day_first=order[0] == "d")
    return say(name) if name else None


def _time(text: str, format: str, detail: str) -> Words | None:
    if (match := _MINUTES.fullmatch(text)) and (":" not in text or format in ("ms", "m:s")):
        return say(duration(None, match[1], match[2]))
    if match := _TIME.fullmatch(text):
        if int(match[1]) > 24:
            return None
        hour, minute, second, half, zone = int(match[1]), *match.groups("")[1:]
        is_24 = format.endswith("24") and not half
        name = time_of_day(hour, minute or "00", second or "0", is_bare=not half, is_24=is_24)
        letters = (f"{half.upper()}M" * bool(half), zone)
        return (*say(name), *(spelt(each) for each in letters if each))
    return _as_written(text) if any(map(str.isdecimal, text)) else None


def _duration(text: str, format: str, detail: str) -> Words | None:
    """`format` names the fields: "hms", "h:m", "mm:ss". ISO 8601's "PT1H30M" needs none."""
    if iso := _ISO_DURATION.fullmatch(text):
        amounts = [(amount, unit) for unit, amount in iso.groupdict().items() if amount]
    elif ":" in text or _FIELD.fullmatch(text):
        fields = [field.strip() for field in text.split(":")]
        order = list(dict.fromkeys(format.replace(":", ""))) or list("dhms"[-len(fields) :])
        if format == "hms" and len(fields) == 2:
            order = ["h", "m"]
        if len(fields) != len(order) or not all(part in _UNITS for part in order):
            return None
        if not all(map(_FIELD.fullmatch, fields)):
            return None
        amounts = [(field, _UNITS[part]) for field, part in zip(fields, order, strict=True)]
    else:  # 1'21", "2h 30m"
        return _time(text, "", "") if _MINUTES.fullmatch(text) else _with_units(text)
    names = []
    for amount, unit in [each for each in amounts if float(each[0])] or amounts[-1:]:
        whole, point, decimals = amount.partition(".")
        name = number(f"{int(whole)}.{decimals}") if point else cardinal(int(whole))
        names.append(f"{name} {unit}{'s' * (name != 'one')}")
    return say(" and ".join(filter(None, [" ".join(names[:-1]), *names[-1:]])))


def _with_units(text: str) -> Words | None:
    return _as_written(text) if text[0].isdecimal() and text[-1].isalpha() else None


def _telephone(text: str, format: str, detail: str) -> Words | None:
    match = _TELEPHONE.fullmatch(text)
    if not match or not any(map(str.isdecimal, match[1])):
        return None
    words = _words(dialled(text, 0, match.end(1)))
    return (*paused(words), *say(f"extension {digits(match[2])}")) if match[2] else words


def _address(text: str, format: str, detail: str) -> Words | None:
    """The usual reading, but every short form and number is taken as part of an address."""
    words: list[Spoken] = []
    tokens = tokenize(text)
    for token in tokens:
        if token.kind == "unspeakable":
            return None
        written = text[token.start : token.end].rstrip(".")
        is_spelt = bool(token.words and token.words[0].phones)
        if written.isdecimal():
            words += say(in_pairs(written))
        elif (
            is_spelt and written in STATES and (written not in COMPASS or token is tokens[-1])
        ) or (written in STATES and token is tokens[-1]):
            words += say(STATES[written])
        elif is_spelt and (name := COMPASS.get(written) or STREETS.get(written.lower())):
            words += say(name)
        else:
            words += token.words
        if words and written == ",":
            words[-1] = words[-1]._replace(pause=True)
    return tuple(words)


def _usual(text: str, format: str, detail: str) -> Words | None:
    return _as_written(text)


def _bleep(text: str, format: str, detail: str) -> Words | None:
    return say("bleep")


_KINDS: dict[str, Callable[[str, str, str], Words | None]] = {
    **dict.fromkeys(("characters", "character", "spell-out", "verbatim", "letters"), _characters),
    **dict.fromkeys(("cardinal", "number"), _cardinal),
    **dict.fromkeys(("digits", "number_digit"), _digits),
    **dict.fromkeys(("unit", "measure"), _unit),
    **dict.fromkeys(("telephone", "phone"), _telephone),
    **dict.fromkeys(("expletive", "bleep"), _bleep),
    **dict.fromkeys(("currency", "interjection", "name", "url", "email", "net"), _usual),
    "ordinal": _ordinal,
    "fraction": _fraction,
    "date": _date,
    "time": _time,
    "duration": _duration,
    "address": _address,
}


def say_as(
    text: str, interpret_as: str, format: str | None = None, detail: str | None = None
) -> Words | None:
    """The words for SSML's say-as, or None for an unknown kind or for text that does not fit it."""
    read = _KINDS.get(interpret_as.strip().lower().removeprefix("vxml:"))
    plain = " ".join(fold(text).split())
    if not read or not plain or (read in (_date, _telephone) and len(plain) > _LONGEST_FIELD):
        return None
    return read(plain, (format or "").strip().lower(), detail or "") or None
