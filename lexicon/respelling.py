"""English respellings, as newspapers and dictionaries print them: shiv-AWN, koo-ber-NET-eez."""

import re

from topline.core.errors import InputError
from topline.core.phones import VOWELS
from topline.lexicon.syllables import Symbols, with_digits, with_main_stress

_KEY = dict(
    pair.split("=")
    for pair in """
    a=AE ah=AA aa=AA air=EH+R ar=AA+R ahr=AA+R arr=AE+R aw=AO au=AO ay=EY ai=EY e=EH eh=EH ee=IY
    ea=IY eer=IH+R ear=IH+R er=ER err=EH+R ew=Y+UW ey=EY ei=EY eye=AY i=IH ih=IH igh=AY ie=AY ir=ER
    irr=IH+R o=AA oh=OW oa=OW oe=OW oo=UW ooh=UW oor=UH+R or=AO+R ohr=AO+R orr=AO+R ou=AW ow=AW
    oy=OY oi=OY u=AH uh=AH ue=UW ur=ER uhr=ER urr=ER uu=UH uy=AY ə=AH ər=ER
    b=B c=K ch=CH ck=K d=D dg=JH dh=DH f=F g=G gh=G h=HH j=JH k=K kh=K l=L m=M n=N ng=NG nk=NG+K
    p=P ph=F q=K qu=K+W r=R s=S sh=SH t=T tch=CH th=TH v=V w=W wh=W x=K+S y=Y z=Z zh=ZH
    """.split()
)
_UNIT = re.compile("|".join(sorted(_KEY, key=len, reverse=True)))
_LONG = {"a": "ay", "e": "ee", "i": "igh", "y": "igh", "o": "oh", "u": "oo"}
_OPEN = {"a": "uh", "e": "uh", "i": "ih", "o": "oh", "u": "oo"}
_STRESSED_OPEN = _OPEN | {"a": "ah", "e": "ee", "i": "igh"}
_SHAPE = re.compile(r"[a-zA-Zə]+([- ]+[a-zA-Zə]+)*")
# IPA that is typed in plain letters has none of these.
_ENGLISH = re.compile(r"[A-Zcjqxy]|[aeiouptswzkdg]h|[aeo]w|ng|([a-z])\1|[aeiou][^aeiou\W]e\b")


def looks_respelt(reading: str) -> bool:
    """Whether a reading is in English spelling, and so is no IPA."""
    if "ə" in reading:
        return bool(_SHAPE.fullmatch(reading) and re.search("[A-Z]", reading))
    return bool(_SHAPE.fullmatch(reading) and ("-" in reading or _ENGLISH.search(reading)))


def is_stressed(respelling: str) -> bool:
    """Whether it has just one syllable, or capitals that pick one out."""
    parts = re.split("[- ]+", respelling)
    return len(parts) == 1 or 0 < sum(map(_is_capitals, parts)) < len(parts)


def from_respelling(respelling: str) -> Symbols:
    """The phones of syllables with hyphens between them. The one in capitals has the stress."""
    is_marked = is_stressed(respelling)
    symbols: list[str] = []
    for part in re.split("[- ]+", respelling):
        stressed = is_marked and (_is_capitals(part) or part == respelling)
        phones = _syllable(part.lower(), stressed=stressed)
        if sum(phone in VOWELS for phone in phones) > 1 and part == respelling:
            raise InputError(
                f"{respelling[:40]!r} looks like English spelling, not phones; divide it "
                "as in shiv-AWN, write 'alias:' before it, or put IPA between slashes"
            )
        digit = ("1" if stressed else "0") if is_marked else ""
        for phone in phones:
            symbols.append(phone + digit if phone in VOWELS else phone)
            digit = digit and "0" if phone in VOWELS else digit
    return with_main_stress(with_digits(symbols))


def _is_capitals(part: str) -> bool:
    return part.replace("ə", "").isupper()


def _syllable(letters: str, *, stressed: bool) -> list[str]:
    letters = re.sub("c(?=[eiy])", "s", re.sub("(?<=[aeioud])ge$", "je", letters))
    letters = re.sub("^([^aeiouy]+)le$", r"\1uhl", letters).replace("dj", "j")
    if match := re.fullmatch("([^aeiou]*)([aeiouy])([^aeiouyhrw])e(s?)", letters):  # a silent e
        letters = match[1] + _LONG[match[2]] + match[3] + match[4]
    elif match := re.fullmatch("([^aeiou]*)([aeiou])", letters):
        letters = match[1] + (_STRESSED_OPEN if stressed else _OPEN)[match[2]]
    elif match := re.fullmatch("([^aeiouə]+)ye?([^aeiouə]*)", letters):
        letters = match[1] + ("igh" if stressed or match[2] else "ee") + match[2]
    letters = re.sub("(?<=[^aeiouy])e$", "", re.sub(r"([^aeiour])\1", r"\1", letters))
    return [phone for unit in _UNIT.findall(letters) for phone in _KEY[unit].split("+")]
