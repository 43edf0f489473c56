"""IPA as eSpeak NG's voice en-us writes it, on which Piper's voices are trained.

It differs from a dictionary's IPA: the stress mark stands just before its vowel, tense vowels have
a length mark, a t between vowels is a flap, and there are two more weak vowels, ɐ and ᵻ.
"""

import re
from collections.abc import Sequence

from topline.core.phones import is_vowel
from topline.lexicon.ipa import symbol_to_ipa

_LONG = {"AA": "ɑː", "AO": "ɔː", "ER": "ɜː", "IY": "iː", "UW": "uː"}
_STRESS_MARKS = {"1": "ˈ", "2": "ˌ"}
_SHORTEN_AO = frozenset({"NG", "TH", "S", "F"})
"""The vowel of "long" and "cloth" is short."""
_WEAK_PREFIXES = frozenset({"B", "D", "R"})
_BEFORE_WEAK_ENDING = {"D": ("T", "D"), "Z": ("S", "Z", "SH", "ZH", "CH", "JH")}
_SMALL_WORDS = {
    ("AH0", "V"): ("ʌ", "v"),
    ("AH0", "N", "D"): ("æ", "n", "d"),
    ("AH0", "T"): ("æ", "t"),
    ("AH0", "Z"): ("æ", "z"),
    ("AA2", "N"): ("ɔ", "n"),
    ("F", "ER0"): ("f", "ɔːɹ"),
    ("DH", "AH0", "N"): ("ð", "ɐ", "n"),
    ("AH0", "S"): ("ʌ", "s"),
    ("DH", "IY0"): ("ð", "ɪ"),
    ("T", "UW0"): ("t", "ʊ"),
    ("W", "AH0", "Z"): ("w", "ʌ", "z"),
    ("W", "ER0"): ("w", "ɜː"),
    ("B", "AH0", "T"): ("b", "ʌ", "t"),
    ("F", "R", "AH0", "M"): ("f", "ɹ", "ʌ", "m"),
    ("DH", "AH0", "T"): ("ð", "æ", "t"),
    ("HH", "AH0", "D"): ("h", "æ", "d"),
    ("HH", "AH0", "V"): ("h", "æ", "v"),
    ("HH", "IY0"): ("h", "iː"),
    ("SH", "IY0"): ("ʃ", "iː"),
    ("W", "IY0"): ("w", "iː"),
    ("M", "IY0"): ("m", "iː"),
    ("B", "IY0"): ("b", "iː"),
    ("HH", "ER0"): ("h", "ɜː"),
}
"""eSpeak writes these weak forms with a full vowel and no stress, and voices have learnt that."""
_GLOTTAL = re.compile("ɾən(?![ˈˌ]?[aeiouæɐɑɔəɚɛɜɪʊʌᵻ])")


def _weak_vowel(symbols: Sequence[str], at: int) -> str | None:
    symbol, rest = symbols[at], symbols[at + 1 :]
    if symbol in ("AH0", "IH0", "IY0"):
        if at and len(rest) == 1 and symbols[at - 1] in _BEFORE_WEAK_ENDING.get(rest[0], ()):
            return "i" if symbol == "IY0" else "ᵻ"
        is_prefix = at == 1 and symbols[0] in _WEAK_PREFIXES and rest and not is_vowel(rest[0])
        if is_prefix and symbol != "AH0" and any(each.endswith("1") for each in rest[:4]):
            return "ᵻ"
        if tuple(rest[:2]) == ("T", "IY0") and at > 1:
            return "ᵻ"
    if symbol == "AH0" and not at:
        return "ɐ"
    if symbol == "IY0" and at:
        return "i"
    return "ɚ" if symbol == "ER0" else None


def _sound(symbols: Sequence[str], at: int) -> str:
    symbol = symbols[at]
    before, after = symbols[at - 1] if at else "-", (*symbols[at + 1 : at + 2], "-")[0]
    if not is_vowel(symbol):
        is_flap = symbol == "T" and (is_vowel(before) or before == "R") and after.endswith("0")
        return "ɾ" if is_flap else symbol_to_ipa(symbol)
    vowel = symbol[:-1]
    sound = _weak_vowel(symbols, at) or _LONG.get(vowel) or symbol_to_ipa(symbol)
    if vowel == "AO" and after in _SHORTEN_AO:
        sound = "ɔ"
    elif vowel == "AO" and after == "R" and not "".join(symbols[at + 2 : at + 3]).isalpha():
        sound = "oː"
    elif vowel == "IY" and after == "R" and symbol != "IY0":
        sound = "ɪ"
    elif vowel == "ER" and is_vowel(after):
        sound += "ɹ"
    return _STRESS_MARKS.get(symbol[-1], "") + sound


def espeak_phones(symbols: Sequence[str]) -> tuple[str, ...]:
    """What eSpeak would write for each of one word's phones."""
    listed = _SMALL_WORDS.get(tuple(symbols))
    return listed or tuple(_sound(symbols, at) for at in range(len(symbols)))


def espeak_word(symbols: Sequence[str]) -> str:
    """A whole word, in which the end of "button" is a glottal stop and a syllabic n."""
    return _GLOTTAL.sub("ʔn\u0329", "".join(espeak_phones(symbols)))
