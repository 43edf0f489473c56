"""Last adverbials that stay out of focus."""

import re

from topline.prosody.accents.discourse.clause import (
    DETERMINERS,
    OBJECTS,
    POSSESSIVES,
    Clause,
    Finding,
    nucleus_on,
    pass_over,
    wordset,
)
from topline.prosody.accents.discourse.stems import stem

_DAY = "(mon|tues|wednes|thurs|fri|satur|sun)day"
_PART = "(morning|afternoon|evening|night)"
_UNIT = "(second|moment|minute|hour|day|week|fortnight|month|year|while|time|age)s?"
_SEASON = "(weekend|spring|summer|autumn|fall|winter|term|season|christmas|easter)"
_MONTH = "(january|february|march|april|may|june|july|august|september|october|november|december)"
_COUNT = "(an?|a few|a couple of|some|two|three|four|five|six|ten|twenty|half an|a little|a long)"
_TIME = re.compile(
    rf"(earlier |later )?(today|tonight|tomorrow|yesterday)( {_PART})?|((right|just|by|for) )?now|"
    rf"(for|until|till|since|by) (today|tonight|tomorrow|yesterday)|"
    rf"(this|last|next|that|every|one|the other) ({_PART}|{_UNIT}|{_SEASON}|{_DAY}|{_MONTH})|"
    rf"the ({_UNIT}|night) (before|after)|the (next|following) ({_PART}|{_UNIT})|once|since|"
    rf"{_COUNT} {_UNIT} ago|(these|those|most|some) (days|nights|mornings|evenings)|"
    rf"nowadays|lately|recently|yet|any ?more|any longer|so far|"
    rf"at (the moment|present|times|the time)|(in|for) a (minute|moment|second|while|bit)|"
    rf"some ?(time|day)|sometimes|earlier|afterwards?|shortly|soon|later( on)?|all (day|night)|"
    rf"before|already|the day (before yesterday|after tomorrow)"
)
_DATE = re.compile(
    rf"(on )?{_DAY}s?( {_PART})?|(at|on|over) the weekend|(in|during) the {_PART}|at night"
)
_PLACE = re.compile(
    r"((in|out|over|up|down|around|round|back) )?(here|there)|outside|inside|upstairs|downstairs|"
    r"indoors|outdoors|nearby|next door|near here"
)
_HAUNT = re.compile("in town|at (home|work|school)")
_ASIDE = re.compile(
    r"please|thanks|thank you|though|then|actually|really|even|of course|in fact|for a change|"
    r"for (example|instance)|or (so|two|something|anything|whatever)|and (stuff|things|so on)|"
    r"as it were|so to speak|by the way|etcetera|a (little )?bit|a little|sir|madam|ma'am"
)
_LONGEST = 5


def _verbs(verbs: str) -> frozenset[str]:
    return frozenset(stem(verb, "VERB") for verb in verbs.split())


_NEED_A_TIME = _verbs("start begin end finish open close expire last bear happen wait do")
_NEED_A_PLACE = _verbs(
    """put come go stay sit stand wait leave get bring take move look park stop sign lie keep place
    run walk step hang turn"""
)
_REPEATED_ON_PURPOSE = _verbs("say try start do begin think come ask look check read play meet see")
_PUTTING = _verbs("put leave bring keep take send")
_NEVER_NEEDED = wordset("yet already anymore lately recently before since sometimes")
_MEANINGLESS_ALONE = wordset(
    "at nearly almost right just over only very too quite as so not until till from than"
)


def time_and_place(clause: Clause, last: int) -> Finding | None:
    """A last word of time or place, unless the verb needs it: "We saw a FOX yesterday"."""
    if not clause.is_short(last):
        return None
    if clause.key(last) == "again":
        return _again(clause, last)
    for first in range(max(last - _LONGEST + 1, clause.start + 1), last + 1):
        text = clause.text(first, last)
        if _TIME.fullmatch(text) and (text not in ("before", "since") or last == clause.end):
            kind, needed = "time", frozenset() if text in _NEVER_NEEDED else _NEED_A_TIME
        elif _PLACE.fullmatch(text):
            kind, needed = "place", _NEED_A_PLACE
        elif _DATE.fullmatch(text) and _follows_new_noun(clause, first):
            kind, needed = "time", _NEED_A_TIME
        elif _HAUNT.fullmatch(text) and _follows_new_noun(clause, first):
            kind, needed = "place", _NEED_A_PLACE
        else:
            continue
        if _is_needed(clause, first, needed, is_place=kind == "place"):
            return nucleus_on(last, f"{kind} that the verb needs")
        return pass_over(first, f"last word of {kind}")
    return _place_of_a_thing(clause, last)


def asides(clause: Clause, last: int) -> Finding | None:
    """A comment or a hedge without a comma: "It was CHEAP though", "an HOUR or so"."""
    for first in range(max(last - 3, clause.start + 1), last + 1):
        if _ASIDE.fullmatch(clause.text(first, last)):
            led = clause.key(first - 1) not in ("and", "not", "to", "you", "just", "only", "quite")
            if led or (clause.has_news_before(first - 1) and clause.key(first - 1) == "you"):
                return pass_over(first, "aside")
    return None


def _is_needed(clause: Clause, first: int, verbs: frozenset[str], *, is_place: bool) -> bool:
    before = first - 1
    if clause.key(before) in _MEANINGLESS_ALONE or clause.key(before) in ("and", "or", "due"):
        return True
    if clause.pos(before) == "ADP" and clause.key(before) in ("to", "of", "for", "about", "by"):
        return not any(map(clause.is_wh, range(clause.start, before)))
    if clause.key(before) == "been":
        return False
    asks = clause.is_wh(clause.start)
    if (clause.is_be(before) and not clause.is_noun(before)) or not clause.has_news_before(first):
        return not (asks and clause.is_be(clause.start + 1))
    if clause.key(before) in ("is", "are", "was", "were"):
        return True
    if clause.key(before) in OBJECTS:
        before -= 1
    elif is_place and clause.is_noun(before):
        before = clause.noun_phrase_start(before) - 1
        return stem(clause.key(before), "VERB") in _PUTTING
    if clause.key(before) in ("it", "them") or (asks and clause.key(clause.start) != "when"):
        return False
    return clause.pos(before) == "VERB" and stem(clause.key(before), "VERB") in verbs


def _again(clause: Clause, last: int) -> Finding:
    """ "Again" is the point of a request to repeat, and of a clause that has nothing else new."""
    verb = last - 2 if clause.key(last - 1) in OBJECTS | {"that"} else last - 1
    repeats = stem(clause.key(verb), "VERB") in _REPEATED_ON_PURPOSE and clause.key(verb) != "see"
    stressed = clause.key(last - 1) in ("and", "over", "once", "never", "not", "yet")
    if repeats or stressed or not clause.has_news_before(last):
        return nucleus_on(last, '"again" as the point')
    return pass_over(last, "last word of time")


def _follows_new_noun(clause: Clause, first: int) -> bool:
    """ "I bought a BIKE on Saturday", but "I'll send the report on FRIDAY"."""
    if not clause.is_noun(first - 1):
        return False
    return clause.key(clause.noun_phrase_start(first - 1)) != "the"


def _place_of_a_thing(clause: Clause, last: int) -> Finding | None:
    """Where something that is announced turns up: "There's a FLY in my soup"."""
    preposition, thing = last - 2, last - 3
    if clause.key(preposition) not in ("in", "on", "under", "at") or not clause.is_noun(thing):
        return None
    owned = clause.key(last - 1) in POSSESSIVES
    if not (owned or clause.key(last - 1) == "the"):
        return None
    first = clause.noun_phrase_start(thing)
    if clause.key(first) in DETERMINERS - {"a", "an", "some"}:
        return None
    exists = clause.bare(clause.start) == "there" and first - clause.start <= 2
    has = owned and clause.key(first - 1) in ("got", "have", "has")
    return pass_over(preposition, "last word of place") if exists or has else None
