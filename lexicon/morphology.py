"""Words that the dictionary lacks, built from words that it has.

Only affixes that leave their stem's sounds and stress alone are handled here. The rest ("-ity",
"-ic") are better left to letter-to-sound.
"""

import re
from collections.abc import Callable, Iterator
from functools import partial

from topline.core.phones import VOICELESS, is_vowel
from topline.lexicon.syllables import Symbols, demoted

LookUp = Callable[[str], Symbols | None]
Attach = Callable[[Symbols], Symbols]

_SIBILANTS = frozenset({"S", "Z", "SH", "ZH", "CH", "JH"})
_SHORTEST_STEM = 3
_SHORTEST_PART = 4
"""Of a compound. CMUdict has so many short names that shorter parts are found by accident."""
_LONGEST_WORD = 40


def with_s(stem: Symbols) -> Symbols:
    """The plural, possessive or third person of a stem."""
    if stem[-1] in _SIBILANTS:
        return (*stem, "IH0", "Z")
    return (*stem, "S" if stem[-1] in VOICELESS else "Z")


def with_ed(stem: Symbols) -> Symbols:
    """The past tense of a stem."""
    if stem[-1] in ("T", "D"):
        return (*stem, "IH0", "D")
    return (*stem, "T" if stem[-1] in VOICELESS else "D")


def _with_ly(stem: Symbols) -> Symbols:
    if stem[-1] == "IY0":
        return (*stem[:-1], "AH0", "L", "IY0")
    if stem[-4:] == ("IH0", "K", "AH0", "L"):
        return (*stem[:-2], "L", "IY0")
    return (*stem, "IY0") if stem[-1] == "L" else (*stem, "L", "IY0")


def _with_clitic(phones: Symbols, stem: Symbols) -> Symbols:
    return (*stem, *phones) if is_vowel(stem[-1]) else (*stem, "AH0", *phones)


def _with_phones(phones: Symbols, stem: Symbols) -> Symbols:
    return (*stem, *phones)


def _affixes(table: str) -> dict[str, Symbols]:
    pairs = (item.split("=") for item in table.split())
    return {spelling: tuple(phones.split("-")) for spelling, phones in pairs}


def _suffixes(table: str) -> dict[str, Attach]:
    return {spelling: partial(_with_phones, phones) for spelling, phones in _affixes(table).items()}


CLITICS: dict[str, Attach] = {
    "'s": with_s,
    "'d": partial(_with_clitic, ("D",)),
    "'ll": partial(_with_clitic, ("L",)),
    "'ve": partial(_with_clitic, ("V",)),
    "'m": partial(_with_clitic, ("M",)),
    "n't": partial(_with_clitic, ("N", "T")),
    **_suffixes("'re=ER0"),
}
INFLECTIONS: dict[str, Attach] = {
    "s": with_s,
    "es": with_s,
    "ed": with_ed,
    **_suffixes("ing=IH0-NG"),
}
_SUFFIXES = INFLECTIONS | {"ly": _with_ly} | _suffixes("""
    ness=N-AH0-S less=L-AH0-S ful=F-AH0-L ment=M-AH0-N-T ship=SH-IH2-P hood=HH-UH2-D like=L-AY2-K
    dom=D-AH0-M some=S-AH0-M wise=W-AY2-Z ward=W-ER0-D man=M-AH0-N men=M-AH0-N
    er=ER0 est=AH0-S-T eth=AH0-TH ish=IH0-SH able=AH0-B-AH0-L ably=AH0-B-L-IY0
    ist=IH0-S-T ize=AY2-Z
""")  # fmt: skip
_PREFIXES = _affixes("""
    un=AH0-N non=N-AA2-N mis=M-IH0-S re=R-IY0 pre=P-R-IY0 sub=S-AH2-B
    over=OW2-V-ER0 under=AH2-N-D-ER0 inter=IH2-N-T-ER0 super=S-UW2-P-ER0 hyper=HH-AY2-P-ER0
    anti=AE2-N-T-IY0 semi=S-EH2-M-IY0 multi=M-AH2-L-T-IY0 micro=M-AY2-K-R-OW0 ultra=AH2-L-T-R-AH0
    pseudo=S-UW2-D-OW0 neuro=N-UH2-R-OW0 nano=N-AE2-N-OW0 bio=B-AY2-OW0
""")
_AMERICAN_SPELLINGS = [
    (re.compile(british), american)
    for british, american in [
        (r"(?<=[a-z]{2})our(?=$|s$|ed|ing|abl|it|ful|less|er|ist|ly|hood|al|y$)", "or"),
        (r"(?<=[a-z]{3}[iy])s(?=e[sdr]?$|ers$|ing|ation|abl)", "z"),
        (r"(?<=[a-z]{2}[tbg])re(?=s?$)", "er"),
        (r"(?<=[a-z]{2}[tb])r(?=ed$|ing$)", "er"),
        (r"(?<=[a-z]{2}[aei])ll(?=ed$|ing|ers?$|ous|ors?$|ist)", "l"),
        (r"(?<=[a-z]{3})ence(?=s?$|less)", "ense"),
        (r"(?<=[a-z])ae(?=[dmos][a-z]{2})|oe(?=[dst][aeiot][a-z]|a$|str)", "e"),
        (r"(?<=[a-z]{3})mme(?=s?$)", "m"),
        (r"(?<=m)ou(?=l[dt])", "o"),
    ]
]
_LOST_APOSTROPHE = re.compile(r"(?<=n)(?=t$)|(?<=^you)|(?<=^they)|(?<=^i)(?=ve$)|(?<=ld)(?=ve$)")


def _stems(word: str, suffix: str) -> Iterator[str]:
    """The spellings that a word's stem may have had before the suffix, the likeliest first."""
    base = word.removesuffix(suffix)
    if suffix == "s":
        if not base.endswith("s"):
            yield base
        return
    if base.endswith("i") and suffix[0] != "i":
        yield base[:-1] + "y"
    elif suffix == "es":
        if base.endswith(("s", "x", "z", "ch", "sh", "o")):
            yield base
    elif suffix[0] not in "aei":
        yield base
    elif re.search(r"([^aeiouls])\1$", base):
        yield from (base[:-1], base)
    elif re.search(r"(^|[^aeiou]|qu)[aeiou][^aeiouwxy]$|[cguvsz]$|[^aeioulr]l$", base):
        # A short vowel would have doubled the consonant: "hoping" is not from "hop".
        yield base + "e"
        if len(re.findall("[aeiouy]+", base)) > 1 or base.endswith(("ss", "ng", "zz")):
            yield base
    else:
        yield from (base, base + "e", *([base[:-1]] if base.endswith("ll") else []))


def suffixed(word: str, look_up: LookUp, suffixes: dict[str, Attach]) -> Symbols | None:
    """The word as a known stem and one of the suffixes."""
    for suffix, attach in suffixes.items():
        if word.endswith(suffix):
            for stem in _stems(word, suffix):
                if len(stem) >= _SHORTEST_STEM and (phones := look_up(stem)):
                    return attach(phones)
    return None


def respelt(word: str, look_up: LookUp) -> Symbols | None:
    """The word as a known one spelt otherwise: "colourise", "didnt", "sooo"."""
    american = word
    for british, replacement in _AMERICAN_SPELLINGS:
        changed = british.sub(replacement, american)
        if changed != american and (phones := look_up(changed)):
            return phones
        american = changed
    spellings = [
        _LOST_APOSTROPHE.sub("'", word, count=1),
        *(re.sub(r"(.)\1\1+", letters, word) for letters in (r"\1\1", r"\1")),
    ]
    if re.search(r"([aeiou])\1\1+$", word):
        spellings.reverse()
    others = (each for each in spellings if each != word and (len(each) > 1 or each in "aio"))
    return next(filter(None, map(look_up, others)), None)


def prefixed(word: str, look_up: LookUp) -> Symbols | None:
    """The word as a prefix and a known stem, which keeps the main stress."""
    for prefix, phones in _PREFIXES.items():
        rest = word.removeprefix(prefix)
        if rest != word and len(rest) >= _SHORTEST_PART and (stem := look_up(rest)):
            return phones + stem
    return None


def _is_common(word: str, look_up: LookUp) -> bool:
    """Whether a word takes a plural and another ending, as few of CMUdict's many names do."""
    stem = word.removesuffix("e")
    others = (stem + "ing", word + word[-1] + "ing", stem + "ed", word + "ly", stem + "y")
    return bool(look_up(word + "s") or look_up(word + "es")) and any(map(look_up, others))


def compounded(word: str, look_up: LookUp) -> Symbols | None:
    """The word as two common ones, with the main stress on the first. Even halves are preferred."""
    cuts = range(_SHORTEST_PART, len(word) - _SHORTEST_PART + 1)
    for cut in sorted(cuts, key=lambda cut: abs(2 * cut - len(word))):
        parts = word[:cut], word[cut:]
        first, second = map(look_up, parts)
        if first and second and all(_is_common(part, look_up) for part in parts):
            return first + demoted(second)
    return None


def _affixed(word: str, look_up: LookUp) -> Symbols | None:
    def stem(spelling: str) -> Symbols | None:
        return look_up(spelling) or respelt(spelling, look_up)

    return stem(word) or suffixed(word, stem, _SUFFIXES) or prefixed(word, stem)


def derived(word: str, look_up: LookUp) -> Symbols | None:
    """The word as a known one, perhaps respelt, with an affix and an inflection at most."""
    if len(word) > _LONGEST_WORD:
        return None

    def stem(spelling: str) -> Symbols | None:
        return _affixed(spelling, look_up) or compounded(spelling, look_up)

    return _affixed(word, look_up) or suffixed(word, stem, INFLECTIONS) or compounded(word, look_up)
