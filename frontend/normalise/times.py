"""Times of day and durations: "9:00", "1:59 p.m. EST", "5pm", "14:10:30"; and ratios: "16:9"."""

from topline.frontend.normalise.clock_lengths import is_measured
from topline.frontend.normalise.context import (
    END,
    Pattern,
    either,
    word_after,
    word_before,
    words_near,
)
from topline.frontend.normalise.letters import spell
from topline.frontend.normalise.number_names import cardinal, number, two_digits
from topline.frontend.normalise.tokens import Token, mark, word

TIME_ZONES = frozenset(
    """UTC GMT BST CET CEST EET WET EST EDT CST CDT MST MDT PST PDT ET CT MT PT IST JST KST AEST
    AEDT AKST HST MSK""".split()
)
_ZONES = either(TIME_ZONES | {zone.lower() for zone in TIME_ZONES - {"WET", "ET"}})
_HALF_DAY = rf"(?:[AaPp](?:\. ?[Mm]{END}\.?|[Mm]{END}))"
_TIME = Pattern(
    r"(?P<hour>[0-9]{1,2})(?:(?P<colon>[:.])(?P<minute>[0-5][0-9])"
    r"(?::(?P<second>[0-5][0-9]))?(?P<part>\.[0-9]{1,9})?)?(?![0-9]|:[0-9])"
    rf"(?P<clock>)(?: ?(?P<half>{_HALF_DAY}))?(?: ?(?P<zone>{_ZONES}|(?<=[0-9])Z){END})?"
)
_HALF_DAY_FOLLOWS = Pattern(rf"(?: ?[-–] ?| to | and | or )[0-9:.]{{1,8}} ?{_HALF_DAY}")
_RATIO = Pattern(r"([0-9]{1,4}(?:\.[0-9]{1,3})?):([0-9]{1,3}(?:,[0-9]{3}){0,3})(?![0-9:])")
_CLOCK_CUE = Pattern(
    r"(?i:\b(?:at|since|until|till|before|after|timestamp|time is(?: now)?|it is now|it's now"
    r"|today|yesterday|tomorrow|[a-z]{3,6}day)[,:]? )|[0-9]{4},? |[-/.][0-9]{2}(?:T|,? )|\["
)
"""What shows that hours, minutes and seconds after it are a time of day."""
_CLOCK_WORDS = frozenset(
    "clock sync synced updated seen logged saved sent created modified received posted".split()
)
_RACE_CUE = Pattern(r"\b(?:(?:stands|stood|set|timed|clocked|record|runs|came in) at|in|for) ")
_MILITARY = Pattern(
    r"([01][0-9]|2[0-3])([0-5][0-9])(?:(?= ?(?:hours|hrs)\b)|(?<=at 0...)(?![\w-]| [0-9]))"
)


def _count(written: str, unit: str) -> str:
    whole, point, decimals = written.partition(".")
    name = number(str(int(whole)) + point + decimals)
    return f"{name} {unit}{'' if name == 'one' else 's'}"


def duration(hours: str | None, minutes: str, seconds: str) -> str:
    if hours and int(hours) and not float(seconds):
        rest = f" and {_count(minutes, 'minute')}" if int(minutes) else ""
        return _count(hours, "hour") + rest
    lead = f"{_count(hours, 'hour')} " if hours else ""
    return f"{lead}{_count(minutes, 'minute')} and {_count(seconds, 'second')}"


def _clock(hour: int, minute: str | None, *, is_bare: bool) -> str:
    if minute and minute != "00":
        return f"{cardinal(hour)} {two_digits(minute)}"
    if hour == 0 and minute:
        return "midnight"
    return f"{cardinal(hour)} o'clock" if is_bare else cardinal(hour)


def _clock_with_seconds(hour: int, minute: str, seconds: str, *, is_bare: bool) -> str:
    if not float(seconds):
        return _clock(hour, minute, is_bare=is_bare)
    return f"{_clock(hour, minute, is_bare=True)} and {_count(seconds, 'second')}"


def time_of_day(hour: int, minute: str, second: str, *, is_bare: bool, is_24: bool) -> str:
    """What is known to be a time on the clock. A whole hour of the 24 is "fourteen hundred"."""
    if not (is_24 and minute == "00" and hour > 12):
        return _clock_with_seconds(hour, minute, second, is_bare=is_bare)
    return f"{cardinal(hour)} hundred" + f" and {_count(second, 'second')}" * bool(int(second))


def read_time(text: str, start: int) -> list[Token] | None:
    if (match := _MILITARY.match(text, start)) and (
        match[1][0] == "0" or word_before(text, start).lower() == "at"
    ):
        minutes = "hundred" if match[2] == "00" else two_digits(match[2])
        return [word(start, match.end(), f"{two_digits(match[1])} {minutes}")]
    if not (match := _TIME.match(text, start)):
        return None
    hour, half, end = int(match["hour"]), match["half"], match.end("clock")
    leads_range = bool(_HALF_DAY_FOLLOWS.match(text, end))
    if match["colon"] != ":" and not (half or (leads_range and match["colon"])):
        return None
    if match["second"]:
        seconds = match["second"] + (match["part"] or "")
        cue = _CLOCK_CUE.ending(text, start) or words_near(text, start, start) & _CLOCK_WORDS
        is_cued = cue and not (_RACE_CUE.ending(text, start) or is_measured(text, start, end))
        if hour <= 24 and (half or leads_range or match["zone"] or is_cued):
            is_bare = not (half or leads_range)
            name = _clock_with_seconds(hour, match["minute"], seconds, is_bare=is_bare)
        else:
            name = duration(match["hour"], match["minute"], seconds)
    elif match["part"]:
        name = duration(None, match["hour"], match["minute"] + match["part"])
    elif hour > 24:
        return None
    else:
        is_bare = not (half or leads_range or word_after(text, end) in ("o'clock", "noon"))
        name = _clock(hour, match["minute"], is_bare=is_bare)
    tokens = [word(start, end, name)]
    if half:
        tokens.append(word(*match.span("half"), spell(half[0].upper() + "M")))
    if match["zone"]:
        tokens.append(word(*match.span("zone"), spell(match["zone"].upper())))
    return tokens


def read_ratio(text: str, start: int) -> list[Token] | None:
    """Two numbers round a colon that are no time: a ratio, a lap time, a chapter and verse."""
    if not (match := _RATIO.match(text, start)):
        return None
    colon, before = match.end(1), word_before(text, start)
    is_verse = before.istitle() and before.isalpha() and len(before) > 2 and before != "The"
    is_verse = is_verse and before not in ("Mix", "Ratio", "Scale", "Use")
    is_lap = len(match[1]) == len(match[2]) == 2 and match[2] < "60" and match[1] > "24"
    is_lap = is_lap and int(match[1]) + int(match[2]) != 100
    between = mark(colon, colon + 1) if is_verse or is_lap else word(colon, colon + 1, "to")
    first, second = (word(*match.span(group), number(match[group])) for group in (1, 2))
    return [first, between, second]
