"""Dates, years and decades. A date keeps its written order, unless its year comes first."""

from topline.frontend.normalise.context import (
    END,
    Pattern,
    either,
    table,
    word_after,
    word_before,
    words_near,
)
from topline.frontend.normalise.letters import spell
from topline.frontend.normalise.number_names import cardinal, in_pairs, ordinal, plural, two_digits
from topline.frontend.normalise.tokens import Token, mark, word

MONTHS = """January February March April May June July August September October November
December""".split()
MONTH_NUMBERS = {
    written: number
    for number, name in enumerate(MONTHS, 1)
    for written in (name.lower(), name[:3].lower())
} | {"sept": 9}
WEEKDAYS = table(
    """mon=Monday; tue tues=Tuesday; wed weds=Wednesday; thu thur thurs=Thursday; fri=Friday
    sat=Saturday; sun=Sunday"""
)
_ALSO_WORDS = ("may", "march", "mar", "august", "dec")
"""In lower case these are months only where more of a date shows it."""
_ALSO_NAMES_OR_WORDS = frozenset("jan mar jun sep dec mon wed weds sat sun thu".split())
_DAY_CUES = frozenset("on until till due dated since".split())
_LOOSE_DAY_CUES = frozenset("by from before after through thru starting ends expires".split())
_USUAL_DENOMINATORS = frozenset("2 3 4 5 6 8 10 16".split())
_AFTER_DATES = frozenset(
    {"", *"at and or to for in I we he she they it you is was with by".split()}
)
_YEAR_CUES = frozenset(
    """in since until till by from of year circa c. ca. during before after between early late mid
    spring summer autumn fall winter copyright © the his her their its a""".split()
)
_COUNT_CUES = frozenset(
    "than only nearly almost approximately exactly plus minus x × + = *".split()
)
_COUNTED = frozenset(
    """people men women children feet miles meters metres yards acres tons pounds dollars euros
    calories words pages times points votes years days hours""".split()
)
_RECENT_YEARS = range(1901, 2051)
"""Far likelier a year than a count, even before a plural: "2019 results"."""
_NOT_PLURALS = frozenset("was is has as his its this thus does".split())

_MONTH = rf"(?i:{either(MONTH_NUMBERS)})"
_DAY = r"(?:0?[1-9]|[12][0-9]|3[01])"
_SUFFIX = r"(?i:st|nd|rd|th|d)"
_ERA = r"(?:B\.?C\.?E|B\.? ?C|A\.? ?D|C\.?E)"
_NUMERIC = Pattern(
    r"([0-9]{4}|[0-9]{1,2})([-/.])([0-9]{1,2})\2([0-9]{4}|[0-9]{1,2})(?![0-9]|\2[0-9])"
)
_WITH_MONTH_NAME = (
    Pattern(rf"(?P<day>{_DAY})([-/.]?)(?P<month>{_MONTH})\2(?P<year>[0-9]{{4}}|[0-9]{{2}}){END}"),
    Pattern(rf"(?P<month>{_MONTH})([-/.])(?P<day>{_DAY})\2(?P<year>[0-9]{{4}}|[0-9]{{2}}){END}"),
    Pattern(rf"(?P<year>[12][0-9]{{3}})([-/.])(?P<month>{_MONTH})\2(?P<day>{_DAY}){END}"),
)
_QUARTER = Pattern(
    r"(?:([1-4]Q|[12]H) ?|(Q[1-4]|H[12])(?:[ /-](?=(?:19|20)[0-9]{2})|(?= ?')) ?)"
    rf"'?((?:19|20)?[0-9]{{2}}){END}"
)
_ELIDED_YEAR = Pattern(rf"'([0-9]{{2}})('?s)?{END}(?!['%]|[.,:][0-9])")
_SHORT = Pattern(r"([0-9]{1,2})/((?:19|20)[0-9]{2}|[0-9]{1,2})(?![0-9A-Za-z/])")
_MONTH_AND_YEAR = Pattern(r"(0?[1-9]|1[0-2]) ?/ ?([2-4][0-9])(?![0-9A-Za-z/])")
_EXPIRY_PRECEDES = Pattern(
    r"(?i:\b(?:(?P<printed>exp\.?|expiry|expiration|(?:valid|good) thru)|expir(?:es?|ed|ing)"
    r"|(?:valid|good) (?:until|through|to|till))(?: date)?(?: (?:is|was|of|on|in|at the end of))?"
    r":? )"
)
_EXPIRING = frozenset(
    "card cards visa mastercard amex debit credit cvv cvc passport licence license".split()
)
"""Things that are good until a month of some year."""
_DAYS = Pattern(rf"\b1?[0-9]/({_DAY})(?: ?[-–] ?| to )1?[0-9]/({_DAY})(?![0-9/])")
_DAY_NUMBER = Pattern(rf"({_DAY})({_SUFFIX})?{END}(?![.,:/][0-9]|%)")
_MONTH_FOLLOWS = Pattern(
    rf"(?P<span>(?: ?[-–&] ?| (?:to|and|or) ){_DAY}{_SUFFIX}?)? (?P<of>(?i:of) )?"
    rf"(?P<month>{_MONTH}){END}(?P<more>\.?,? [0-9]{{4}}| ?[.,;]|\Z)?"
    rf"(?P<day>\.? {_DAY}(?:{_SUFFIX}|,? [0-9]{{4}}){END})?"
)
_MONTH_PRECEDES = Pattern(
    rf"(?P<day>\b{_DAY} )?\b(?P<month>{_MONTH})(?:\. ?| )"
    rf"(?:the |{_DAY}{_SUFFIX}?(?: ?[-–&] ?| (?:to|and|or|through) ))?"
)
_YEAR_FOLLOWS = Pattern(r",? [0-9]{4}\b")
_MORE_DATE = Pattern(r",? [0-9]{4}\b|[.,;]|\Z")
_DATE_PRECEDES = Pattern(rf"\b{_MONTH}\.?(?: {_DAY}{_SUFFIX}?)?,? ")
_YEAR = Pattern(r"[1-9][0-9]{2,3}(?![0-9]|[.,][0-9])")
_ERA_FOLLOWS = Pattern(rf"(?:[-–][0-9]{{1,4}})? ?{_ERA}{END}")
_ERA_PRECEDES = Pattern(rf"\b{_ERA}\.? ")
_ERA_ATTACHED = Pattern(rf"(?:BCE|BC|AD|CE){END}")
_DECADE = Pattern(rf"(?:([0-9]{{1,4}})'?s|([12][0-9]{{2}}0)(?: s|'?S)|([2-9]0)'S){END}")
_DATE_AFTER = Pattern(
    rf"\.?,? ?(?:(?P<number>'?[0-9]{{1,4}})(?![0-9]|%|\.[0-9])|{_MONTH}{END})"
    r"|\.?(?: ?[-–/] ?|, | to | and )(?P<name>\w{1,9})"
    rf"|\.,? the {_DAY}{_SUFFIX}"
)
_DATE_BEFORE = Pattern(rf"(?:\b{_DAY}{_SUFFIX}? (?:of )?|\b([A-Za-z]+)\.?(?: ?[-–/] ?|, | to ))")


def year(written: str) -> str:
    return two_digits(written) if len(written) == 2 else in_pairs(written)


def date(*, month: int | None, day: int | None, year_written: str, day_first: bool) -> str | None:
    """The words of a whole or partial date, or None if there is no such day."""
    if (month is not None and not 1 <= month <= 12) or (day is not None and not 1 <= day <= 31):
        return None
    month_name = MONTHS[month - 1] if month else ""
    day_name = ordinal(cardinal(day)) if day else ""
    if day and (day_first or not month):
        month_name, day_name = f"the {day_name}", month_name and f"of {month_name}"
    year_name = year_written and year("2000" if year_written == "00" else year_written)
    return f"{month_name} {day_name} {year_name}".strip()


def _whole_numeric_date(text: str, start: int) -> tuple[int, str | None]:
    for pattern in _WITH_MONTH_NAME:
        if match := pattern.match(text, start):
            month, day = MONTH_NUMBERS.get(match["month"].lower(), 0), int(match["day"])
            day_first = match.start("day") == start
            name = date(month=month, day=day, year_written=match["year"], day_first=day_first)
            return match.end(), name
    if not (match := _NUMERIC.match(text, start)):
        return start, None
    first, separator, second, third = match.groups()
    if len(first) == 4 and len(third) <= 2 and first[0] in "12":
        first, second, third = second, third, first
    elif len(first) == 4 or len(third) == 1 or (len(third) == 4 and third[0] not in "12"):
        return start, None
    elif len(third) == 2 and separator == "." and len(first + second) < 4:
        return start, None  # A version number, such as 3.11.10.
    # Dates with full stops are European; the others are American unless they cannot be.
    day_first = int(first) > 12 or (separator == "." and len(match[1]) < 4 and int(second) <= 12)
    day, month = map(int, (first, second) if day_first else (second, first))
    return match.end(), date(month=month, day=day, year_written=third, day_first=day_first)


def _short_numeric_date(text: str, start: int) -> tuple[int, str | None]:
    """A date such as "3/14" or "10/2005", where something shows that it is no fraction."""
    if not (match := _SHORT.match(text, start)):
        return start, None
    first, second, end = match[1], match[2], match.end()
    before = word_before(text, start).lower().rstrip(",.")
    if len(second) == 4 and (first != "1" or second != "2000"):
        return end, date(month=int(first), day=None, year_written=second, day_first=False)
    after = word_after(text, end)
    is_cued = before in _DAY_CUES or before in WEEKDAYS or before.endswith("day")
    days = _DAYS.match(text, start) or _DAYS.ending(text, end)
    is_date = (
        "0" in (first[0], second[0])
        or (is_cued and after in _AFTER_DATES)
        or (before in _LOOSE_DAY_CUES and second not in _USUAL_DENOMINATORS and after != "of")
        or (days and not _USUAL_DENOMINATORS.issuperset(days.groups()))
    )
    if is_date and match[0] not in ("9/11", "24/7"):
        day_first = int(first) > 12
        day, month = map(int, (first, second) if day_first else (second, first))
        return end, date(month=month, day=day, year_written="", day_first=day_first)
    return start, None


def read_expiry(text: str, start: int) -> list[Token] | None:
    """The month and year on a card: "expires 09/27"."""
    match = _MONTH_AND_YEAR.match(text, start)
    if not match or not (cue := _EXPIRY_PRECEDES.ending(text, start)):
        return None
    near = words_near(text, start, match.end(), reach=64)
    if not (cue["printed"] or near & _EXPIRING or match[2] > "31" or cue[0].endswith(" in ")):
        return None
    return [word(start, match.end(), f"{MONTHS[int(match[1]) - 1]} {year('20' + match[2])}")]


def read_numeric_date(text: str, start: int) -> list[Token] | None:
    end, words = _whole_numeric_date(text, start)
    if not words:
        end, words = _short_numeric_date(text, start)
    if not words:
        return None
    if word_before(text, start).lower() == "the":
        words = words.removeprefix("the ")
    tokens = [word(start, end, words)]
    if text[end : end + 1] == "T" and text[end + 3 : end + 4] == ":":
        tokens.append(word(end, end + 1, "at"))
    return tokens


def read_day(text: str, start: int) -> list[Token] | None:
    """The day beside a month's name: "3 May" is "the third of May", "May 3" is "May third"."""
    if not (match := _DAY_NUMBER.match(text, start)):
        return None
    name, end = ordinal(cardinal(int(match[1]))), match.end()
    before = _MONTH_PRECEDES.ending(text, start)
    if before and before["day"] and not match[2] and not _YEAR_FOLLOWS.match(text, end):
        return [word(start, end, year(match[1]))]
    if before and (before["month"] not in _ALSO_WORDS or match[2] or _MORE_DATE.match(text, end)):
        return [word(start, end, name)]
    after = _MONTH_FOLLOWS.match(text, end)
    if not after or after["day"] or (after["of"] and not match[2] and not after["more"]):
        return None
    if after["month"] in _ALSO_WORDS and after["more"] is None and not match[2]:
        return None
    article = "" if word_before(text, start).lower() == "the" else "the "
    return [word(start, end, article + name + ("" if after["of"] or after["span"] else " of"))]


def _counts_something(text: str, start: int, end: int) -> bool:
    before, after = word_before(text, start).lower(), word_after(text, end)
    if before in _YEAR_CUES or before.rstrip(".,") in MONTH_NUMBERS:
        return before in ("of", "by") and after in _COUNTED
    is_plural = after.islower() and after.endswith("s") and not after.endswith(("ss", "'s"))
    is_plural = is_plural and int(text[start:end]) not in _RECENT_YEARS
    return (
        before in _COUNT_CUES
        or after in _COUNTED
        or (is_plural and after not in _NOT_PLURALS and not _DATE_PRECEDES.ending(text, start))
        or text[end : end + 2] in (" +", " =", " ×", " *")
    )


def read_year(text: str, start: int) -> list[Token] | None:
    """Four digits from 1000 to 2099 that count nothing, or any year of a named era."""
    if not (match := _YEAR.match(text, start)):
        return None
    end = match.end()
    tokens = [word(start, end, in_pairs(match[0]))]
    if era := _ERA_ATTACHED.match(text, end):
        return [*tokens, word(end, era.end(), spell(era[0]))]
    if _ERA_FOLLOWS.match(text, end) or _ERA_PRECEDES.ending(text, start):
        return tokens
    if text[end : end + 1].isalpha() or len(match[0]) == 3:
        return None
    if int(match[0]) >= 2100:
        is_cued = word_before(text, start).lower() == "year" or _DATE_PRECEDES.ending(text, start)
        return tokens if is_cued else None
    if text[end : end + 1] == "/":
        return [*tokens, mark(end, end + 1)]
    return None if _counts_something(text, start, end) else tokens


def read_decade(text: str, start: int) -> list[Token] | None:
    """Decades and other plural numbers: "1880s", "80's", "747s"."""
    if not (match := _DECADE.match(text, start)):
        return None
    written, before = match[1] or match[2] or match[3], word_before(text, start).lower()
    if len(written) < 4 and before in ("in", "after", "every", "took", "for", "within", "of"):
        is_seconds = (
            "'" not in text[start - 1 : match.end()] and word_after(text, match.end()) != "of"
        )
        if is_seconds:
            return None
    name = in_pairs(written)
    if name in ("one hundred", "one thousand"):
        name = name.removeprefix("one ")
    is_possessive = "'" in match[0] and not written.endswith("0") and len(written) == 4
    return [word(start, match.end(), name + "'s" if is_possessive else plural(name))]


def _is_calendar_word(written: str | None) -> bool:
    key = (written or "").lower()
    return key in MONTH_NUMBERS or key in WEEKDAYS or key.endswith("day")


def read_calendar_name(text: str, start: int, end: int) -> list[Token] | None:
    """A shortened month or weekday, where a date or a full stop shows that it is one."""
    written = text[start:end]
    key = written.lower()
    name = WEEKDAYS.get(key) or MONTHS[MONTH_NUMBERS[key] - 1]
    if key == name.lower():
        return None
    after, before = _DATE_AFTER.match(text, end), _DATE_BEFORE.ending(text, start)
    cue, has_stop = word_before(text, start).lower(), text[end : end + 1] == "."
    leads = after and (not after["name"] or _is_calendar_word(after["name"]))
    if after and after["number"] and key in ("sat", "sun", "wed"):
        leads = written.istitle() and cue != "the"
    trails = before and (_is_calendar_word(before[1]) if before[1] else key in MONTH_NUMBERS)
    if key in _ALSO_NAMES_OR_WORDS:
        is_cued = cue in (("in", "since", "until") if key in MONTH_NUMBERS else _DAY_CUES)
        in_date = (leads or trails) and not (written.islower() and key in WEEKDAYS)
        if not in_date and not (is_cued and written.istitle()):
            return None
    elif not (leads or trails or written.istitle()):
        return None
    return [word(start, end + has_stop, name)]


def read_elided_year(text: str, start: int) -> list[Token] | None:
    """A year or decade whose apostrophe is no quotation mark: "'08", "'90s"."""
    match = _ELIDED_YEAR.match(text, start)
    if not match or (not match[2] and word_after(text, match.end()).endswith("s")):
        return None
    return [word(start, match.end(), plural(year(match[1])) if match[2] else year(match[1]))]


def read_quarter(text: str, start: int) -> list[Token] | None:
    """A part of a financial year: "2Q22", "Q3 2020", "1H21"."""
    if not (match := _QUARTER.match(text, start)):
        return None
    part = match[1] or match[2]
    article = "" if word_before(text, start).lower() == "the" else "the"
    name = f"{ordinal(cardinal(int(part.strip('QH'))))} {'quarter' if 'Q' in part else 'half'}"
    return [word(start, match.end(), f"{article} {name} of {year(match[3])}")]
