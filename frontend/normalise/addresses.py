"""Street addresses: house numbers, kinds of street, compass points, states and ZIP codes."""

from topline.frontend.normalise.context import (
    END,
    Pattern,
    either,
    is_name,
    is_opener,
    opens_sentence,
    table,
    word_after,
    word_before,
    words_before,
)
from topline.frontend.normalise.number_names import digits, in_pairs
from topline.frontend.normalise.tokens import Token, word

STREETS = table(
    """st=Street; ave av=Avenue; blvd=Boulevard; rd=Road; dr=Drive; ln=Lane; ct=Court; pl=Place
    sq=Square; ter terr=Terrace; cir=Circle; hwy=Highway; pkwy=Parkway; expy expwy=Expressway
    fwy=Freeway; tpke=Turnpike; cres=Crescent; plz=Plaza; trl=Trail; aly=Alley; hts=Heights
    crt=Court; cresc=Crescent; gdns=Gardens; grv=Grove; pde=Parade; tce=Terrace; cct=Circuit
    cl=Close; pky pkway=Parkway; bvd blv=Boulevard; xing=Crossing; jct=Junction; byp=Bypass
    cswy=Causeway; mtwy=Motorway; trce=Trace; cv=Cove; crk=Creek; rdg=Ridge; wy=Way"""
)
COMPASS = table(
    "N=North; S=South; E=East; W=West; NE=Northeast; NW=Northwest; SE=Southeast; SW=Southwest"
)
STATES = table(
    """AL=Alabama; AK=Alaska; AZ=Arizona; AR=Arkansas; CA=California; CO=Colorado; CT=Connecticut
    DE=Delaware; FL=Florida; GA=Georgia; HI=Hawaii; ID=Idaho; IL=Illinois; IN=Indiana; IA=Iowa
    KS=Kansas; KY=Kentucky; LA=Louisiana; ME=Maine; MD=Maryland; MA=Massachusetts; MI=Michigan
    MN=Minnesota; MS=Mississippi; MO=Missouri; MT=Montana; NE=Nebraska; NV=Nevada; OH=Ohio
    NH=New Hampshire; NJ=New Jersey; NM=New Mexico; NY=New York; NC=North Carolina; OK=Oklahoma
    ND=North Dakota; OR=Oregon; PA=Pennsylvania; RI=Rhode Island; SC=South Carolina; TX=Texas
    SD=South Dakota; TN=Tennessee; UT=Utah; VT=Vermont; VA=Virginia; WA=Washington; WY=Wyoming
    WV=West Virginia; WI=Wisconsin"""
)
_DOUBTFUL_STATES = frozenset("AL HI ID IN LA MA MD ME MS OH OK OR PA".split())
"""Also words or degrees: states only after a preposition and a town, a street, or before a ZIP."""
SAINTS = frozenset(
    """Andrew Andrews Anne Anthony Augustine Clair Francis George Helena Helens James John Johns
    Joseph Kitts Lawrence Louis Lucia Luke Mark Martin Mary Michael Nicholas Patrick Paul Peter
    Petersburg Simon Stephen Thomas Valentine Vincent""".split()
)

_KINDS = {*STREETS, *map(str.lower, STREETS.values())} - {"close", "cv", "trace"}
_KIND = rf"(?i:{either(_KINDS)}){END}"
_NAME = r"(?:[A-Z][A-Za-z']{0,20}\.?|[0-9]{1,3}(?i:st|nd|rd|th))"
_HOUSE = Pattern(rf"([1-9][0-9]{{0,4}})(?=[A-Za-z]?,? (?:{_NAME} ){{1,4}}{_KIND})")
_AFTER_HOUSE = Pattern(rf"\b[0-9]{{1,5}}[A-Za-z]?,? (?:{_NAME} ){{1,4}}")
_AFTER_ORDINAL = Pattern(r"[0-9](?i:st|nd|rd|th) ")
_STREET_FOLLOWS = Pattern(rf"\.? (?:{_NAME} ){{1,3}}{_KIND}")
_STREET_PRECEDES = Pattern(rf"\w {_KIND}\.?,? ")
_TOWN_PRECEDES = Pattern(r"\b[A-Z][a-z]+\.?, ")
_PLACE_PRECEDES = Pattern(
    rf"(?:\b(?:[Ii]n|[Ff]rom|to|near|at|of)|\b{_KIND}\.?,?)(?: [A-Z][a-z]+\.?){{1,3}}, "
)
_PARTY_PRECEDES = Pattern(r"(?:\(|, )[DRI]-")
_ZIP = Pattern(r"([0-9]{5})(?:-([0-9]{4}))?(?![0-9]|[.,][0-9])")
_ZIP_FOLLOWS = Pattern(r"\.?,? [0-9]{5}(?![0-9])")
_STATE_PRECEDES = Pattern(rf"\b(?:{either([*STATES, *STATES.values()])}|D\.?C)\.?,? ")


def read_address_number(text: str, start: int) -> list[Token] | None:
    """A house number ("twenty seven eighty eight") or a ZIP code."""
    if match := _HOUSE.match(text, start):
        return [word(start, match.end(), in_pairs(match[0]))]
    if (match := _ZIP.match(text, start)) and _STATE_PRECEDES.ending(text, start):
        return [word(start, match.end(), digits(match[0]))]
    return None


def _is_street(text: str, start: int, end: int, stop: int) -> bool:
    """Whether a kind of street follows a street's name, for "St." and "Dr." may precede a name."""
    written, following = text[start:end], word_after(text, stop)
    if text[stop : stop + 1].isupper() and written.lower() in ("st", "dr"):
        return False
    names_follow = is_name(following) and following not in COMPASS
    if following.partition("'")[0] in SAINTS and written.lower() == "st":
        return False
    if _AFTER_ORDINAL.ending(text, start):
        return True
    if _AFTER_HOUSE.ending(text, start):
        return not (names_follow and written.lower() == "dr" and stop > end)
    before, earlier = words_before(text, start, 2)
    if not is_name(before) or (written.isupper() and not before.isupper()):
        return False
    if written.lower() in ("cl", "cv", "xing", "wy"):  # Also chlorine, a name and so on.
        return written.istitle() and earlier in ("on", "onto", "into", "along", "at", "down")
    if written.lower() not in ("st", "dr"):
        return not written.islower() or written in ("rd", "ave", "blvd")
    is_placed = earlier in ("on", "down", "along", "off") and not opens_sentence(text, start)
    return not names_follow or is_opener(following) or (is_placed and written.lower() == "st")


def read_street(text: str, start: int, end: int) -> list[Token] | None:
    stop, key = end + (text[end : end + 1] == "."), text[start:end].lower()
    if key in ("blvd", "hwy", "pkwy", "expy", "fwy") or _is_street(text, start, end, stop):
        return [word(start, stop, STREETS[key])]
    return None


def read_compass_point(text: str, start: int, end: int) -> list[Token] | None:
    stop, written = end + (text[end : end + 1] == "."), text[start:end]
    before = word_before(text, start)
    leads = (before.isdecimal() or len(written) == 2) and _STREET_FOLLOWS.match(text, end)
    trails = _STREET_PRECEDES.ending(text, start) and (
        len(written) == 2 or not is_name(word_after(text, stop))
    )
    return [word(start, stop, COMPASS[written])] if leads or trails else None


def read_state(text: str, start: int, end: int) -> list[Token] | None:
    written = text[start:end]
    if _PARTY_PRECEDES.ending(text, start):
        is_state = True
    elif _ZIP_FOLLOWS.match(text, end):
        is_state = written != "ID" or bool(_TOWN_PRECEDES.ending(text, start))
    elif written in _DOUBTFUL_STATES:
        is_state = bool(_PLACE_PRECEDES.ending(text, start))
    else:
        is_state = bool(_TOWN_PRECEDES.ending(text, start)) and (
            not word_after(text, end) or bool(_PLACE_PRECEDES.ending(text, start))
        )
    return [word(start, end, STATES[written])] if is_state else None
