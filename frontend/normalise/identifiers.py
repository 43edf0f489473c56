"""Numbers that name a thing and count nothing: an order, a card, a status, a road, a statute."""

from topline.frontend.normalise.context import (
    END,
    Pattern,
    either,
    word_after,
    word_before,
    words_near,
)
from topline.frontend.normalise.letters import spell
from topline.frontend.normalise.number_names import in_pairs
from topline.frontend.normalise.telephone import dialled
from topline.frontend.normalise.tokens import Token, say, word
from topline.frontend.normalise.units import find_unit

NUMBERED = frozenset(
    """account acct application appointment authorization authorisation badge batch booking card
    case certificate check cheque claim complaint conf confirmation contract customer docket
    employee file id incident inquiry invoice item job licence license loan lot member membership
    meter model order otp package parcel part passport patient payment permit pin po policy
    prescription product purchase quote receipt record ref reference registration request
    reservation return rma routing rx security serial service shipment sku student subscriber
    support ticket token tracking transaction transfer user verification voucher waybill code
    passcode password barcode identification identifier insurance bug issue""".split()
)
"""Things whose number is said digit by digit."""
_CARDS = frozenset(
    """card cards visa mastercard amex discover debit credit account checking savings number phone
    mobile line ssn iban digits plate policy order""".split()
)
_DIGITS = Pattern(r"[0-9]{3,24}+(?:-[0-9]{2,12}){0,4}(?![0-9A-Za-z%]|[.,:/][0-9])")
LINK = r"(?: (?:is|was|are|were|will be|reads|as|(?:is )?under))?(?: now)?[:,]? ?"
WHOSE = r"(?: (?:for|of|on|from) (?:[\w']+ ){0,3}?[\w']+(?= is| was|:))"
_NAMED = Pattern(
    r"(?i:\b(?P<thing>[a-z]+)\.?"
    r"(?P<marked> (?:number|numbers|no\.?|num|id|code|ref|reference)| ?#)?"
    rf"(?P<whose>{WHOSE})?{LINK}(?P<hash>#)?)"
)
_MARKED = Pattern(
    r"(?i:\b(?P<thing>[a-z]+)\.? (?:number|no\.?|num|id|code|ref|reference|#)"
    rf"{WHOSE}?{LINK}#?)"
)
_ENDING = Pattern(r"(?i:\bend(?:ing|s)(?: in| with)?:? )")
_LAST_DIGITS = Pattern(
    rf"(?i:(?:\bdigits|\blast (?:four|4)(?: numbers)?(?=[:,]| [iaow]))"
    rf"(?: (?:of|on) (?:[\w']+ ){{0,4}}?[\w']+)?{LINK}|(?:[*•●·]{{2}}|xxx)[ -]?|\bending \.\.\.)"
    r"|(?i:\b(?:visa|mastercard|amex|card|account|acct|checking|savings) \(?(?:[*•x…]|\.{3}) ?)"
)
_CARD_PRECEDES = Pattern(r"(?i:\b(?:visa|mastercard|amex|card|checking|savings) \(?)")
_SECURITY_CODE = Pattern(rf"(?i:\b(?:cv[vc]2?|security code){LINK})")
_CODE_FOLLOWS = Pattern(r" is your (?:[\w-]+ ){0,3}(?i:code|pin|otp|passcode|number)\b")
_MASK = Pattern(r"([xX]|(?:[xX]{2,16}[ -]?){1,4})([0-9]{4})(?![0-9A-Za-z])")
_NOT_PLURALS = frozenset(
    "is was has does as its his this ships arrives expires needs remains includes contains".split()
)

_STATUSES = frozenset(
    """100 101 200 201 202 204 206 301 302 303 304 307 308 400 401 402 403 404 405 406 408 409 410
    412 413 415 418 422 429 451 500 501 502 503 504 505""".split()
)
_STATUS_FOLLOWS = Pattern(
    r"""s?["']?:? \(?(?i:error|status|response|page|redirect|code|ok|not found|not modified|bad
    request|bad gateway|forbidden|unauthori[sz]ed|internal server|service unavailable|gateway
    time-?out|too many requests|no content|moved permanently|created)\b""".replace("\n    ", " ")
)
_STATUS_PRECEDES = Pattern(r"(?i:\b(?:https?|status|error|response)(?: code)?(?: is| was| of)?:? )")
_WEB_WORDS = frozenset(
    """http https api server endpoint request requests url link page site website browser proxy
    gateway route redirect redirects returns returned returning throws responds responded errors
    nginx curl status""".split()
)
_ROAD_PRECEDES = Pattern(
    r"(?:\b(?:[Oo]n|onto|[Tt]ake|[Ff]ollow|along|via|to|toward|towards|from|off|at|for|of|and|the"
    r"|[a-z]{4,5}bound) (?:I|US|U\.S\.|SR|CA|CR|FM|[AM])|(?:^|[.:] )I|\b(?:Hwy|Rte|Rt)\.?) "
)
_NAME_FOLLOWS = frozenset(
    """freeway fwy corridor northbound southbound eastbound westbound bus tram plan plans form
    forms jet jets airliner max""".split()
)
"""Words that the number before them names: "the 405 freeway", "a 529 plan"."""
_MODELS = """porsche airbus cessna levi's peugeot fiat xbox nokia pentium interstate exit channel
    form section proposition prop unit platform train line bill""".split()
_MODEL_PRECEDES = Pattern(rf"\b(?=[A-Z])(?i:{either(_MODELS)}) |\b[Ee]xit ")
_COURSE = Pattern(r"\b[A-Z][A-Za-z]+ ")
_SUBSECTIONS = Pattern(r"([0-9]{1,4})((?:\((?:[A-Za-z]|[0-9]{1,2})\)){1,4})(s\b|'s\b)?")
_SUBSECTION = Pattern(r"\((\w+)\)")
_MEMBERS = Pattern(rf"([1-9][0-9]?)'?(ers?){END}")


def counts_something(text: str, start: int, end: int) -> bool:
    following = word_after(text, end)
    is_plural = following.islower() and following.endswith("s") and following not in _NOT_PLURALS
    is_plural = is_plural or following in ("people", "men", "women", "children", "more", "percent")
    return is_plural or bool(find_unit(text, end, text[start:end]))


def _is_identifier(text: str, start: int, end: int) -> bool:
    written = text[start:end]
    is_year = len(written) == 4 and "1000" < written < "2100"
    if _LAST_DIGITS.ending(text, start) or _CODE_FOLLOWS.match(text, end):
        return True
    if _SECURITY_CODE.ending(text, start):
        return True
    if len(written) == 4 and not is_year and _CARD_PRECEDES.ending(text, start):
        return not written.endswith("00") and not counts_something(text, start, end)
    if len(written) > 4 and word_before(text, start).lower() in ("enter", "type", "quote"):
        return not written.endswith("00") and not counts_something(text, start, end)
    if _ENDING.ending(text, start):
        is_card = bool(words_near(text, start, start) & _CARDS)
        return is_card or not (is_year or len(written) < 4 or counts_something(text, start, end))
    if (marked := _MARKED.ending(text, start)) and marked["thing"].lower() in NUMBERED:
        return len(written) > 3 or not counts_something(text, start, end)
    named = _NAMED.ending(text, start)
    is_listed = bool(named and named["thing"].lower() in NUMBERED)
    if text[max(0, start - 2) : start].rstrip().endswith("#"):
        return len(written) > 4 or (is_listed and len(written) > 3)
    if not (named and is_listed) or counts_something(text, start, end):
        return False
    if named["thing"].lower() in ("id", "otp", "pin", "code", "passcode", "password", "sku"):
        return len(written) > 3
    return len(written) > 4 and not written.endswith("00") and not named["whose"]


def _is_said_in_pairs(text: str, start: int, end: int) -> bool:
    written, before = text[start:end], word_before(text, start)
    if written in _STATUSES:
        if _STATUS_FOLLOWS.match(text, end):
            is_length = word_after(text, end) == "page" and written != "404"
            return not is_length or bool(words_near(text, start, end) & _WEB_WORDS - {"page"})
        is_seen = before in ("see", "seeing", "get", "getting", "got") and written[0] in "45"
        if _STATUS_PRECEDES.ending(text, start) or (is_seen and text.startswith(" errors", end)):
            return True
        is_web = words_near(text, start, end) & _WEB_WORDS
        is_named = is_web or (before in ("a", "the") and written[0] in "45")
        if is_named and not counts_something(text, start, end):
            return True
    if word_after(text, end).lower() in _NAME_FOLLOWS:
        return before.lower() in ("a", "an", "the", "your", "my", "our", "his", "her", "their")
    if counts_something(text, start, end):
        return False
    is_course = written == "101" and _COURSE.ending(text, start)
    is_aircraft = len(written) == 3 and written[::2] == "77" and before in ("a", "the")
    return bool(
        is_course
        or is_aircraft
        or _ROAD_PRECEDES.ending(text, start)
        or _MODEL_PRECEDES.ending(text, start)
    )


def read_identifier(text: str, start: int) -> list[Token] | None:
    """Digits that the words around show to be a name: in pairs if short, or else one by one."""
    if not text[start : start + 3].isdecimal() or not (match := _DIGITS.match(text, start)):
        return None
    end = match.end()
    if end - start <= 4 and text[end : end + 1] != "-" and _is_said_in_pairs(text, start, end):
        return [word(start, end, in_pairs(match[0]))]
    return dialled(text, start, end) if _is_identifier(text, start, end) else None


def read_masked(text: str, start: int) -> list[Token] | None:
    """The crosses that hide all but the last digits of a card: "XXXX-XXXX-4417", "x4417"."""
    if not (match := _MASK.match(text, start)):
        return None
    if len(match[1]) == 1 and not words_near(text, start, start) & _CARDS - {"phone", "number"}:
        return None
    lead = "" if _ENDING.ending(text, start) else "ending in"
    tokens = dialled(text, *match.span(2))
    return [tokens[0]._replace(start=start, words=say(lead) + tokens[0].words), *tokens[1:]]


def read_statute(text: str, start: int) -> list[Token] | None:
    """A section with its parts, whose brackets make no aside: "401(k)", "501(c)(3)"."""
    if "(" not in text[start : start + 5] or not (match := _SUBSECTIONS.match(text, start)):
        return None
    if len(match[1]) < 3 and not match[2][1].isalpha():
        return None
    words = say(in_pairs(match[1]))
    parts = [part[1] for part in _SUBSECTION.finditer(match[2])]
    ending = match[3] if match[3] and parts[-1].isalpha() else ""
    for place, part in enumerate(parts, 1):
        words += (
            spell(part, ending * (place == len(parts))) if part.isalpha() else say(in_pairs(part))
        )
    return [word(start, match.end(2) + len(ending), words)]


def read_members(text: str, start: int) -> list[Token] | None:
    """People named for a number: "49ers", "76er"."""
    if "er" not in text[start : start + 5] or not (match := _MEMBERS.match(text, start)):
        return None
    name = in_pairs(match[1])
    stem = name[:-1] + "i" if name.endswith("y") else name.removesuffix("e")
    stem = {"ten": "tenn", "on": "one", "thre": "three"}.get(stem, stem)
    return [word(start, match.end(), stem + match[2])]
