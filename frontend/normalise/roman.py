"""Roman numerals: "Chapter IV", "Henry VIII", "World War I", but not the pronoun or "MIX"."""

from topline.frontend.normalise.context import (
    Pattern,
    is_name,
    word_after,
    words_before,
)
from topline.frontend.normalise.number_names import cardinal, in_pairs, ordinal
from topline.frontend.normalise.tokens import Token, word

_VALUES = {"I": 1, "V": 5, "X": 10, "L": 50, "C": 100, "D": 500, "M": 1000}
_NUMERAL = Pattern(r"M{0,3}(?:CM|CD|D?C{0,3})(?:XC|XL|L?X{0,3})(?:IX|IV|V?I{0,3})")
_NUMBERED = frozenset(
    """act adventure amendment annex appendix article book bowl canto category chap ch chapter
    chapters class division episode figure grade group level mark mk number no part parts phase
    plate psalm scene schedule season section series stage step table tier title type unit vol
    volume volumes war apollo saturn""".split()
)
_RULERS = frozenset(
    """abdullah albert alexander alfonso amenhotep baldwin benedict boniface carlos catherine
    charles christian clement constantine cleopatra darius david edward elizabeth felipe ferdinand
    francis frederick george gregory gustav harald henri henry innocent isabella ivan james john
    joseph julius leo leopold louis ludwig mary maximilian mehmed michael murad napoleon
    nicholas otto paul pedro peter philip pius ptolemy rama ramesses ramses richard robert rudolf
    sixtus stephen thutmose urban victor wilhelm william xerxes""".split()
)
_GIVEN_NAMES = frozenset(
    """Adam Andrew Anthony Arthur Ben Benjamin Bill Bob Daniel Donald Frank Harold Harry Howard Jack
    Jim Joe Kenneth Larry Malcolm Martin Matthew Patrick Ralph Raymond Ronald Sam Samuel Thomas
    Timothy Tom Walter Mr. Dr.""".split()
)
"""Names that are handed down in families, beside those of rulers."""
_INITIAL = Pattern(r"[A-Z]\.")
_RANKS = frozenset(
    "king queen pope emperor empress tsar czar prince sultan pharaoh kaiser duke count".split()
)
_AFTER_NUMERAL_ONE = frozenset("of and is has in to the by for or with from".split())
"""Words that do not follow the pronoun."""
_AFTER_RULER = frozenset("was died ruled reigned became succeeded married ascended".split())
_COUNTED_HIGH = frozenset("chapter part bowl psalm canto volume act scene section".split())
_ALSO_WORDS = frozenset("CD CV CC CI CL CM DC DI DL DIV LI LIV MC MD MI ML MM MIX XL".split())
_ALSO_LETTERS = frozenset("IV VI XI XX XXX".split())
_ENDS_HEADING = Pattern(r"\.(?: [A-Z]|\Z)|\)")
_LIST_GOES_ON = Pattern(r"\b[IVX]{1,5}(?:,| and| or| to|-|–) ?")


def roman_value(written: str) -> int | None:
    capitals = written.upper()
    if not capitals or not written.isascii() or not _NUMERAL.fullmatch(capitals):
        return None
    values = [_VALUES[letter] for letter in capitals]
    pairs = zip(values, [*values[1:], 0], strict=True)
    return sum(-value if value < following else value for value, following in pairs)


def _is_one(text: str, end: int, before: str, earlier: str) -> bool:
    """Whether "I" after a ruler's name or a numbered thing is a numeral."""
    following = word_after(text, end)
    if earlier.lower() in _RANKS or (earlier + before).lower() == "worldwar":
        return True
    if text[end : end + 1] == "'":
        return text[end + 1 : end + 2] == "s"
    if before.islower():
        return following == "of" or (following in ("", "and") and before != "war")
    if not following or following in _AFTER_NUMERAL_ONE:
        return True
    if before.lower() in _RULERS:
        is_subject = not earlier[-1:].isalpha() or earlier.lower() in ("when", "after", "that")
        return (is_subject and following in _AFTER_RULER) or earlier in ("of", "by", "under")
    if before.isupper():
        return before in ("CHAPTER", "PART", "ACT", "VOLUME", "SCENE", "SECTION", "PHASE")
    return earlier.lower() not in ("this", "that", "the", "a") and before not in ("No", "Mark")


def _name(text: str, start: int, end: int, value: int) -> str | None:
    written = text[start:end]
    before, earlier = words_before(text, start, 2)
    cue, is_single = before.lower(), len(written) == 1
    is_small = not written.upper().strip("IVX")
    if text[start - 1 : start] == "(" and text[end : end + 1] == ")" and is_small:
        return cardinal(value) if written.lower() != "x" else None
    if not start and is_small and _ENDS_HEADING.match(text, end):
        is_initial = is_single and is_name(word_after(text, end + 1)) and written != "I"
        return None if is_initial else cardinal(value)
    if written == "i" or (written.islower() and not is_small):
        return None
    is_ruler = cue in _RULERS or (earlier.lower() in _RANKS and is_name(before))
    if is_ruler and before[0].isupper() and is_small and written.isupper():
        is_initial = is_single and text[end : end + 1] == "." and is_name(word_after(text, end + 1))
        if is_initial or (written == "I" and not _is_one(text, end, before, earlier)):
            return None
        return "the " + ordinal(cardinal(value))
    is_cued = cue in _NUMBERED or cue in ("vol.", "ch.", "chap.", "no.", "mk.")
    if is_cued and not (is_single and written.islower() and cue not in _COUNTED_HIGH):
        if written == "I":
            return (
                "one" if cue not in ("no", "no.") and _is_one(text, end, before, earlier) else None
            )
        if is_small or (not is_single and (cue in _COUNTED_HIGH or written not in _ALSO_WORDS)):
            return cardinal(value)
    if is_single or not is_small:
        if len(written) > 3 and value > 1000:
            return in_pairs(str(value))
        return cardinal(value) if len(written) > 3 else None
    is_heir = earlier.lower() in _RULERS or earlier in _GIVEN_NAMES or _INITIAL.fullmatch(earlier)
    if written in ("II", "III", "IV") and is_heir and is_name(before.rstrip(",")):
        return "the " + ordinal(cardinal(value))
    if before in _GIVEN_NAMES and written.isupper():
        return "the " + ordinal(cardinal(value))
    if written.upper() in _ALSO_LETTERS:
        is_sequel = is_name(before) and written.isupper()
        if not (is_sequel or _LIST_GOES_ON.ending(text, start)) or written == "XXX":
            return None
    return cardinal(value)


def read_roman(text: str, start: int, end: int) -> list[Token] | None:
    value = roman_value(text[start:end])
    if not value or not (text[start:end].isupper() or text[start:end].islower()):
        return None
    if not (name := _name(text, start, end, value)):
        return None
    if text[end : end + 2] == "'s":
        return [word(start, end + 2, name + "'s")]
    return [word(start, end, name)]
