"""What looks like a time of day and is none: a length ("3:00 long"), an offset ("UTC-05:00")."""

from topline.frontend.normalise.context import Pattern, word_after, words_near
from topline.frontend.normalise.letters import spell
from topline.frontend.normalise.number_names import cardinal, two_digits
from topline.frontend.normalise.tokens import Token, say, word

_LENGTH = Pattern(
    r"([0-9]{1,3}):([0-5][0-9])(?![0-9]|[:.][0-9]| ?(?:[AaPp]\.?[Mm]|o'clock|[A-Z]{1,3}T|UTC)\b)"
)
_ROUGHLY = (
    r"(?:(?:about|around|only|just|exactly|nearly|almost|under|over|roughly|now|still|full) )*"
)
_EARLIER_LENGTH = r"(?:[0-9]{1,3}:[0-9]{2}(?: ?[-–/] ?| (?:to|of|or|and) ))?"
_MEASURE_PRECEDES = Pattern(
    r"(?i:\b(?:(?:last(?:s|ed|ing)|(?:will|should|to|can|may) last|t(?:ake|akes|aking|ook)|spent"
    r"|rest|wait(?:ed)?(?: for)?|hold|add|under|ran|"
    r"every|within|clock(?:s|ed) in at|clocked"
    r"|averag(?:e|es|ed|ing)|trail(?:s|ed) by|(?:led|leads"
    r"|won|lost) by|another|(?:less|more|longer|shorter|faster|slower) than)"
    r"|(?:duration|length|runtime|elapsed|remaining|pace|split|lap|timer|countdown|stopwatch|eta in"
    r"|(?:personal|season) best|pb|record|timeout|delay|(?:run|running|play|playing|total|lap|split"
    r"|elapsed|cook|cooking|prep|wait|hold|talk|call|finish|finishing|winning|best|rest"
    r"|playback|handling|estimated|average|response|reading|watch|travel|load|build|charging|bake"
    r"|baking|recovery|mile|race|moving|active|idle|screen|processing|waiting|remaining) time"
    r"|time (?:left|limit|taken|spent|played))(?: of (?:[a-z]+ ){1,3}(?=is|was))?"
    r"(?: ?(?:is|was|of|reads?|shows?|showed|says|said|[:=(]))?"
    r"|(?:timer|countdown|stopwatch) (?:(?:is|was|has been) )?(?:(?:set|down|stopped|paused|starts"
    r"|started) )?(?:for|to|from|hits?|reach(?:es|ed)|at(?<=[ds] at)))"
    rf" ?){_ROUGHLY}{_EARLIER_LENGTH}"
)
_IN_PRECEDES = Pattern(
    r"(?<![Cc]heck )(?<![Cc]lock )(?<![Ss]ign )(?<![Ll]og )(?<![Tt]ime )(?<!-)"
    rf"\b[Ii]n {_ROUGHLY}"
)
_LOOSE_PRECEDES = Pattern(
    rf"(?:\b(?:is|was|are|were|for|runs?|plays|of|an?|(?:cut|trimmed|down) to) {_ROUGHLY}|\()"
)
_HAS_PRECEDES = Pattern(rf"\b(?:ha(?:ve|s|d)|get|gets|got) {_ROUGHLY}")
_TIME_TO_USE = Pattern(r" (?:to|for|before|until) [a-z]")
_MEASURE_FOLLOWS = Pattern(
    r" (?:long|remain(?:s|ing)?|flat|elapsed|to (?:go|play|spare)|minutes?|mins?|hours long|mark"
    r"|pace|mile|marathon|laps?|splits?|timer|countdown|in (?:length|duration|total)|faster|slower"
    r"|(?:per|a|each) (?:mile|km|kilomet(?:er|re)|lap|side|round)|on the (?:clock|timer)"
    r"|into (?:the|overtime)|of (?!th(?:e|at|is)\b|course|your|our|my)[a-z]+|behind|ahead|point"
    r"|(?:each|in)(?=[.,;]|\Z)|apiece|songs?|tracks?|clips?|videos?(?! call| meet| chat)|plank"
    r"|intervals?|penalty|head start)\b"
    r"|(?:(?<=\b0[0-5]:..)|(?<=\b0:..)) ?/ ?[0-9]{1,2}:[0-9]{2}"
    r"| left(?! (?:the|a|an|me|us|him|her|them|early|late|without)\b)|/(?:km|mi|mile)\b"
)
_PLAYED = Pattern(r"(?<!at )\b0[0-5]?:[0-9]{2} ?/ ?")
"""The place that a player has reached, before the whole length."""
_APPOINTED = Pattern(r"(?i:\b(?:at|by|until|till|since|before|after|from) )")
_TIMED = frozenset(
    """song songs track tracks clip clips video videos recording episode trailer intro solo lap
    laps timer plank hold rest simmer boil steep microwave stir jog sprint pause brew cook bake
    blend whisk knead round rounds period periods quarter quarters mile pace speech talk podcast
    meditation exercise voicemail audio piece movement advert commercial""".split()
)
"""Things and deeds that have a length, so that "is" or "for" near them gives it."""
_OF_THE_CLOCK = frozenset(
    """alarm scheduled schedule planned booked book due reminder tomorrow today tonight morning
    afternoon evening night slot start starts premiere next first""".split()
)
_LASTS_HOURS = frozenset(
    """flight flights film movie marathon drive trip journey layover shift sleep slept battery
    hours hrs meeting concert exam hike audiobook ferry crossing""".split()
)
_UNIT_NAMES = frozenset("minute minutes min mins hour hours hrs".split())
_DESCRIBED = frozenset(
    """mark pace mile marathon lap laps split splits timer countdown point song songs track tracks
    clip clips video videos plank interval intervals penalty head""".split()
)

_OFFSET = Pattern(r"([-+−–±]) ?([01]?[0-9])(?:(:?)(00|30|45))?(?![0-9%]|[.,:][0-9])")
_ZONE_PRECEDES = Pattern(r"\b(?:UTC|GMT|UT) ?")
_STAMP_PRECEDES = Pattern(
    r"(?P<iso>[0-9]T)?[0-9]{1,2}:[0-9]{2}(?P<seconds>:[0-9]{2}(?:[.,][0-9]{1,9})?)?(?P<gap> ?)"
)
_OFFSET_WORDS = frozenset("offset offsets zone zones timezone utc gmt".split())
_SIGNS = {"+": "plus", "±": "plus or minus"}


def is_measured(text: str, start: int, end: int) -> bool:
    """Whether the words around show that `text[start:end]` is a length of time."""
    if _MEASURE_PRECEDES.ending(text, start) or _IN_PRECEDES.ending(text, start):
        return True
    if _MEASURE_FOLLOWS.match(text, end) or _PLAYED.ending(text, start):
        is_sure = word_after(text, end) in ("remaining", "minutes", "pace", "per", "into", "of")
        return is_sure or not _APPOINTED.ending(text, start)
    if _HAS_PRECEDES.ending(text, start) and _TIME_TO_USE.match(text, end):
        return True
    near = words_near(text, start, end, reach=48)
    return bool(near & _TIMED and not near & _OF_THE_CLOCK and _LOOSE_PRECEDES.ending(text, start))


def _counted(amount: int, unit: str, *, is_singular: bool) -> str:
    return f"{cardinal(amount)} {unit}{'' if is_singular or amount == 1 else 's'}"


def read_length(text: str, start: int) -> list[Token] | None:
    """Minutes and seconds, or hours and minutes. With both there, the numbers alone are clear."""
    if ":" not in text[start : start + 4] or not (match := _LENGTH.match(text, start)):
        return None
    large, small, end = int(match[1]), int(match[2]), match.end()
    if not (is_measured(text, start, end) or (large > 24 and not small)):
        return None
    following = word_after(text, end)
    in_hours = large <= 24 and words_near(text, start, end, reach=48) & _LASTS_HOURS
    units = ("hour", "minute") if in_hours else ("minute", "second")
    if large and small:
        name = f"{cardinal(large)} {two_digits(match[2])}"
    elif following in _UNIT_NAMES:
        name = f"{cardinal(large)} {two_digits(match[2]) if small else ''}"
    else:
        name = _counted(large or small, units[not large], is_singular=following in _DESCRIBED)
    return [word(start, end, name)]


def read_offset(text: str, start: int) -> list[Token] | None:
    """The sign and hours by which a zone or a timestamp differs from UTC."""
    if not (match := _OFFSET.match(text, start)):
        return None
    sign, hours, colon, minutes = match.groups()
    words = say(f"{_SIGNS.get(sign, 'minus')} {cardinal(int(hours))}")
    words += say(two_digits(minutes)) if minutes not in (None, "00") else ()
    if zone := _ZONE_PRECEDES.ending(text, start):
        # "9:00 GMT - 11:00 GMT" is a range.
        is_range = sign in "-–" and colon and _STAMP_PRECEDES.ending(text, zone.start())
        is_range = is_range and (text[start + 1] == " " or len(hours) == 1)
        return None if is_range else [word(start, match.end(), words)]
    if text[start + 1] == " ":
        return None
    if stamp := _STAMP_PRECEDES.ending(text, start):
        is_stamp = stamp["iso"] or stamp["seconds"]
        is_offset = is_stamp or (minutes and (sign == "+" or (stamp["gap"] and not colon)))
        if is_offset and len(hours) == 2:
            return [word(start, match.end(), spell("UTC") + words)]
        return None
    is_named = minutes and words_near(text, start, match.end(), reach=48) & _OFFSET_WORDS
    is_signed = text[start - 1 : start] in " (" and (is_named or (colon and minutes == "00"))
    return [word(start, match.end(), words)] if is_signed else None
