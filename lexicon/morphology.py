"""Words that the dictionary lacks, built from words that it has.

The suffixes here leave their stem's sounds and stress alone. `word_families` has those that do not
("-ity", "-ation"), and `compound_words` has prefixes.
"""

import re
from collections.abc import Callable, Iterator
from functools import partial

from topline.core.phones import VOICELESS, is_vowel
from topline.lexicon.compound_words import compounded, prefixed
from topline.lexicon.letter_to_sound import known_ending
from topline.lexicon.spelling_variants import respelt
from topline.lexicon.syllables import Symbols, demoted
from topline.lexicon.word_families import related

LookUp = Callable[[str], Symbols | None]
Attach = Callable[[Symbols], Symbols]

_SIBILANTS = frozenset({"S", "Z", "SH", "ZH", "CH", "JH"})
_SHORTEST_STEM = 3
_SHORTEST_UNINFLECTED = 5
_SHORTEST_BUILT_STEM = 8
_LONGEST_WORD = 40
_AFTER_SHORT_STEMS = frozenset("ie ier iest let ery".split())
"""Suffixes that are mostly something else after more than one syllable."""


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
    if stem[-3:] == ("EH2", "R", "IY0"):  # "voluntarily"
        return (*demoted(stem[:-3]), "EH1", "R", "AH0", "L", "IY0")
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
    ist=IH0-S-T ize=AY2-Z ism=IH2-Z-AH0-M esque=EH2-S-K wards=W-ER0-D-Z
    ie=IY0 ier=IY0-ER0 iest=IY0-AH0-S-T let=L-AH0-T ery=ER0-IY0 or=ER0
""")  # fmt: skip
_OUTER_SUFFIXES = {suffix: _SUFFIXES[suffix] for suffix in ("ly", "ness", "er", "less", "able")}
_PLAIN_FORMS = (
    ("s", r"(?:(?<=[SZH]) [IA]H0)? [SZ]"),
    ("ing", " IH0 NG"),
    ("ed", r"(?:(?<=[TD]) [IA]H0)? [DT]"),
)
"""Inflections that the dictionary may have without their stem, and their phones."""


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
    elif suffix[0] not in "aeio":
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
                    if suffix in _AFTER_SHORT_STEMS and sum(map(is_vowel, phones)) > 1:
                        continue
                    return attach(phones)
    return None


def singular(word: str) -> str:
    """What a word would be the plural of, if it has no learned ending as it stands."""
    return word if known_ending(word).spelling else re.sub("ies$", "y", word).removesuffix("s")


def _uninflected(word: str, look_up: LookUp) -> Symbols | None:
    """The word as the stem of a known inflection: "encapsulate" from "encapsulated"."""
    if len(word) < _SHORTEST_UNINFLECTED or word.endswith("s"):
        return None
    for suffix, pattern in _PLAIN_FORMS:
        form = word + suffix if suffix == "s" else word.removesuffix("e") + suffix
        if word in _stems(form, suffix) and (known := look_up(form)):
            said = " ".join(known)
            stem = re.sub(pattern + "$", "", said)
            # "Achilles" is no plural of "achille", nor "thinking" a form of "thinke".
            is_sounded = word.endswith("e") and is_vowel(stem.rpartition(" ")[2])
            if stem != said and not (is_sounded and word[-2] not in "aeiouyr"):
                if re.search("[^aeiouylr]le$", word):  # "burgle" from "burgling"
                    stem = re.sub("(?<![012]) L$", " AH0 L", stem)
                return tuple(stem.split())
    return None


def _without_g(word: str, look_up: LookUp) -> Symbols | None:
    """A word in -ing that has lost its g, and the apostrophe too: "takin"."""
    is_short = word.endswith("in") and len(re.findall("[aeiouy]+", word)) > 1
    phones = look_up(word + "g") if is_short else None
    return phones and (*phones[:-1], "N")


def _affixed(word: str, look_up: LookUp) -> Symbols | None:
    def stem(spelling: str) -> Symbols | None:
        return look_up(spelling) or respelt(spelling, look_up)

    return (
        stem(word)
        or suffixed(word, stem, INFLECTIONS)
        or _uninflected(word, look_up)
        or _without_g(word, look_up)
        or related(word, look_up)
        or respelt(word, partial(related, look_up=look_up))
        or suffixed(word, stem, _SUFFIXES)
        or (None if known_ending(word).spelling else prefixed(word, stem))
    )


def _joined(word: str, look_up: LookUp) -> Symbols | None:
    def long_stem(spelling: str) -> Symbols | None:
        return _affixed(spelling, look_up) if len(spelling) >= _SHORTEST_BUILT_STEM else None

    return compounded(word, look_up) or prefixed(word, long_stem)


def derived(word: str, look_up: LookUp) -> Symbols | None:
    """The word as a known one, perhaps respelt, with two affixes at most."""
    if len(word) > _LONGEST_WORD:
        return None

    def stem(spelling: str) -> Symbols | None:
        return _affixed(spelling, look_up) or compounded(spelling, look_up)

    return (
        _affixed(word, look_up)
        or suffixed(word, stem, INFLECTIONS)
        or suffixed(word, stem, _OUTER_SUFFIXES)
        or (None if known_ending(singular(word)).spelling else _joined(word, look_up))
    )
