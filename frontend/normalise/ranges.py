"""Dashes beside numbers: a range ("5-10"), a score, a minus sign, or only a hyphen."""

from topline.frontend.normalise.algebra import is_negation, is_subtraction
from topline.frontend.normalise.context import Pattern, around, word_after, words_before
from topline.frontend.normalise.dates import MONTH_NUMBERS, WEEKDAYS
from topline.frontend.normalise.divisions import is_division
from topline.frontend.normalise.tokens import Token, word

_SIGN = "[$£€¥₹₩]"
_LOWER = Pattern(
    rf"(?<![\w.,/:-])(?P<sign>{_SIGN})?(?P<value>[0-9][0-9,.:/]{{0,20}})"
    r"(?P<unit> ?(?:%|°[CF]?|[AaPp]\.?[Mm]\.?|BC|AD)|[a-z½¼¾]{1,3}|[KMB])?(?P<gap> ?)"
)
_UPPER = Pattern(
    rf"(?P<gap> ?)(?P<sign>{_SIGN})?(?P<value>[0-9](?:[,.:/]?[0-9]){{0,20}})"
    r"(?P<chain>-(?:[0-9]|[A-Za-z]{1,3}-))?"
)
_OPEN_END = Pattern(r" ?(?:present|date|now)\b")
_SECOND_RANGE = Pattern(rf" ?\S{{1,20}}(?: \w+)? and {_SIGN}?[0-9]")
_NEGATIVE = Pattern(rf"{_SIGN}?\.?[0-9½¼¾]")
_NAME_BEFORE = Pattern(r"\b([A-Za-z]{3,9})\.? ?")
_NAME_AFTER = Pattern(r" ?([A-Za-z]{3,9})\b")
_SCORE_WORDS = frozenset(
    """won lost beat win wins victory defeat defeated loss lead led leads score scored vote voted
    draw drew tie tied ruling decision majority margin odds trailing trailed""".split()
)


def _is_calendar_name(written: str) -> bool:
    key = written.lower()
    return written[0].isupper() and (
        key in MONTH_NUMBERS or key in WEEKDAYS or written in WEEKDAYS.values()
    )


def _rises(lower: str, upper: str) -> bool:
    """Whether two plain numbers may be the ends of a range, as "5-10" and "1914-18" may."""
    lower, upper = (value.replace(",", "").partition(".")[0] for value in (lower, upper))
    if len(lower) >= 3 and len(upper) == 2:
        return int(upper) > int(lower[-2:]) or (len(lower) == 4 and upper[0] == "0")
    return lower[:1] + upper[:1] != "00" and upper[0] != "0" and int(lower) < int(upper)


def _between_numbers(text: str, start: int) -> str | None:
    lower, upper = _LOWER.ending(text, start), _UPPER.match(text, start + 1)
    if lower and not upper and len(lower["value"]) == 4 and _OPEN_END.match(text, start + 1):
        return "to"
    if not lower or not upper or upper["chain"]:
        return None
    if len(lower["gap"]) > len(upper["gap"]):
        are_years = len(lower["value"]) == len(upper["value"]) == 4
        return "to" if are_years and lower["value"] < upper["value"] else None
    if "=" in around(text, start) and text[start] == "-":
        return "minus"
    values = lower["value"] + upper["value"]
    if text[start] == "–" and not lower["gap"]:
        return "to"
    if lower["unit"] or lower["sign"] or ":" in values or "/" in values:
        return "to"
    if is_division(text, lower.start()) and len(upper["value"]) == len(lower["value"]):
        return "to"
    if _rises(lower["value"], upper["value"]) or ("." in values and not lower["gap"]):
        return "to"
    near = {*words_before(text, lower.start(), 4), word_after(text, upper.end())}
    is_hours = near & {"from", "open", "work", "am", "pm"} or text.startswith(
        ("am", "pm", " BC", " a.m", " p.m"), upper.end()
    )
    return "to" if is_hours or near & _SCORE_WORDS else None


def _is_between(text: str, start: int, dash: int) -> bool:
    """Whether "between" has the range's two ends: not so in "between 5-10 and 15-20"."""
    is_cued = words_before(text, start, 1)[0].lower().lstrip("-") == "between"
    return is_cued and not _SECOND_RANGE.match(text, dash + 1)


def read_dash(text: str, start: int) -> list[Token] | None:
    before = text[start - 1 : start]
    if text.endswith("**", 0, start):
        return None  # The hidden digits of a card.
    if before.isalpha() and text[max(0, start - 3) : start + 3].replace("-", "", 1).isalpha():
        name = None  # Most hyphens are inside words.
    elif is_subtraction(text, start) or is_negation(text, start):
        name = "minus"
    else:
        name = _between_numbers(text, start)
    if name == "to" and (lower := _LOWER.ending(text, start)):
        name = "and" if _is_between(text, lower.start(), start) else name
    if not name and before in ' ([=:/×*^~≈<>"' and _NEGATIVE.match(text, start + 1):
        name = "minus"
    if not name and before == " " and text[start + 1 : start + 2] == " ":
        is_sum = " = " in around(text, start) and len(words_before(text, start, 1)[0]) <= 2
        name = "minus" if is_sum else None
    if not name and (last := _NAME_AFTER.match(text, start + 1)) and _is_calendar_name(last[1]):
        first = _NAME_BEFORE.ending(text, start)
        is_range = _is_calendar_name(first[1]) if first else bool(_LOWER.ending(text, start))
        name = "to" if is_range else None
    return [word(start, start + 1, name)] if name else None
