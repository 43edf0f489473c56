"""Lengths of time in one-letter units: "1h 20m", "3m20s", "wait 30s", "5m ago".

Alone, "20m" is meters and "30s" a decade, so the words around must tell of time.
"""

import re

from topline.frontend.normalise.context import (
    END,
    Pattern,
    either,
    is_name,
    may_be_noun,
    modifies_noun,
    table,
    word_after,
    word_before,
    words_near,
)
from topline.frontend.normalise.number_names import number
from topline.frontend.normalise.tokens import Token, word
from topline.frontend.normalise.units import read_per

_UNITS = table(
    """y yr yrs=year; mo mos=month; w wk wks=week; d=day; h hr hrs=hour; m min mins=minute
    s sec secs=second; ms=millisecond"""
)
_ORDER = list(dict.fromkeys(_UNITS.values()))
_PART = Pattern(rf"([0-9]{{1,4}}(?:\.[0-9]{{1,3}})?)( ?)({either(_UNITS)})(?![A-Za-z²³'])")
_NEXT_PART = Pattern(r"(?: and |, |[ :])?(?=[0-9])")
_BARE_MINUTES = Pattern(rf"[0-5][0-9]{END}")
_TIME_FOLLOWS = frozenset(
    """ago late later early earlier timeout timer delay interval intervals cooldown countdown clip
    clips ad ads video pause rest break nap wait window limit hold lag ttl faster slower""".split()
)
_TIMED_THINGS = frozenset("sprint interval timeout timer delay clip ad video break hold".split())
_TIME_PRECEDES = frozenset("in after every for within of about around another under over".split())
_TIME_WORDS = frozenset(
    """wait waited waiting took take takes taking last lasts lasted lasting timer timeout timed
    times eta sleep snooze remind delay delayed retry retrying retries expires expire elapsed left
    remaining duration runtime uptime latency interval cook bake boil simmer microwave stir steep
    rest pause paused hold skip rewind clip video episode song ad countdown cooldown finished
    completed starts begins arrives arriving meeting call ready loads build
    open idle inactivity commute train bus traffic battery slept flight trip journey
    workout nap sit soak marinate""".split()
)
_DISTANCE_WORDS = frozenset(
    """turn walk walked swim swam ran run race sprint dash freestyle relay away tall high deep wide
    height depth distance altitude above below ahead cable rope road exit meters metres km
    people users viewers views pounds dollars""".split()
)
_DECADE_PRECEDES = frozenset(
    "the his her my your our their its early late mid low lower high upper so very".split()
)
_DECADE_FOLLOWS = frozenset(
    """music fashion style era rock pop hit hits song songs movie movies film films band bands kid
    kids nostalgia classic classics sitcom cartoon cartoons vibe vibes theme themed party tv hair
    look sound playlist show shows icon of""".split()
)
_COUNTS = frozenset("two three four five six some several many few both all by".split())
"""Before a plural number: "two 45s", "count by 5s"."""
_DECADES_PRECEDE = Pattern(
    r"\b(?:the|his|her|my|your|our|their)(?: [a-z]{3,5})? '?[0-9]{2,4}s"
    r"(?:, '?[0-9]0s)*(?:,? and| or| to|,)(?: early| late| low| mid)? "
)
_PLURAL_BEFORE = Pattern(r"[0-9]s(?:,? and| or| to|,) ")
_PLURAL_NEXT = Pattern(r"(?: and| or| to|,) '?[0-9]+s\b")
_MOST_MINUTES = 120


def _is_seconds(text: str, start: int, end: int, amount: str) -> bool:
    before, after = word_before(text, start).lower(), word_after(text, end).lower()
    if "." in amount or text[end : end + 1] == "/":
        return True
    if len(amount) == 4 or text[start - 1 : start] == "'" or after in _DECADE_FOLLOWS - {"of"}:
        return False
    if _DECADES_PRECEDE.ending(text, start):
        return False
    if after in _TIME_FOLLOWS and word_after(text, end) != "AD":
        return after not in ("wait", "rest", "video") or before not in _DECADE_PRECEDES
    if before.rpartition("-")[0] in _DECADE_PRECEDES or before in _DECADE_PRECEDES:
        return False
    near = words_near(text, start, end)
    if near & {"highs", "lows", "temperatures", "aged", "ages"} or before in _COUNTS - {"by"}:
        return False
    if after == "long" or text.startswith(" to go", end) or near & _TIME_WORDS:
        return True
    is_model = text[start - 1 : start] == "-" or is_name(word_before(text, start))  # "B-29s"
    if is_model and not word_before(text, start)[:1].isdecimal():
        return False
    if after == "of" or not before or _PLURAL_NEXT.match(text, end):
        return False
    is_plural = len(amount) != 2 or _PLURAL_BEFORE.ending(text, start)  # "747s", "1s and 0s"
    is_era = amount.endswith("0") and may_be_noun(after)
    return before in _TIME_PRECEDES or not (is_plural or is_era or before[0].isdecimal())


def _is_time(text: str, start: int, end: int, amount: str, unit: str) -> bool:
    """Whether one number with a letter attached is a length of time."""
    if unit == "s":
        return _is_seconds(text, start, end, amount)
    after, near = word_after(text, end).lower(), words_near(text, start, end)
    if after == "ago" or (unit == "m" and after in _TIME_FOLLOWS - {"video", "limit", "window"}):
        return True
    if unit == "m":
        is_race = word_before(text, start).lower() == "the" or text[start - 1 : start].isalpha()
        is_short = float(amount) <= _MOST_MINUTES and not is_race
        return is_short and bool(near & _TIME_WORDS) and not near & _DISTANCE_WORDS
    if unit == "d" and amount in ("2", "3") and after not in ("", "left", "remaining"):
        return False  # Dimensions.
    is_cued = word_before(text, start).lower() in ("in", "for", "every", "after", "last", "past")
    return unit in "dwy" and bool(near & _TIME_WORDS or (is_cued and unit != "w" and amount > "3"))


def read_duration(text: str, start: int) -> list[Token] | None:
    parts: list[re.Match[str]] = []
    at: int | None = start
    while at is not None and (part := _PART.match(text, at)):
        if parts and _ORDER.index(_UNITS[part[3]]) <= _ORDER.index(_UNITS[parts[-1][3]]):
            break
        parts.append(part)
        gap = _NEXT_PART.match(text, part.end())
        at = gap.end() if gap else None
    if not parts:
        return None
    first, end = parts[0], parts[-1].end()
    minutes = _BARE_MINUTES.match(text, end) if parts[-1][3] == "h" else None
    if text[end : end + 1].isdecimal() and not minutes:
        return None
    is_alone = len(parts) == 1 and not minutes
    if is_alone and (first[2] or len(first[3]) > 1 or first[3] == "h"):
        return None  # An ordinary unit.
    if is_alone and not _is_time(text, start, end, first[1], first[3]):
        return None
    is_singular = modifies_noun(text, start, end) or (
        word_after(text, end).removesuffix("s") in _TIMED_THINGS
    )
    tokens: list[Token] = []
    for part in parts:
        name = _UNITS[part[3]] + ("" if part[1] == "1" or is_singular else "s")
        amount = part[1] if part[1].startswith("0.") else part[1].lstrip("0") or "0"
        if tokens and "and" in text[tokens[-1].end : part.start()]:
            tokens.append(word(text.index(" and", tokens[-1].end) + 1, part.start() - 1, "and"))
        elif tokens and text[tokens[-1].end : part.start()].strip():
            tokens[-1] = tokens[-1]._replace(end=tokens[-1].end + 1)
        tokens += [word(*part.span(1), number(amount)), word(*part.span(3), name)]
    if minutes:
        tokens.append(word(*minutes.span(), number(minutes[0].lstrip("0") or "0")))
    return [*tokens, *read_per(text, tokens[-1].end)]
