"""Whether two lines that start with capitals are verse, in which a sentence runs on."""

from topline.core.phones import is_vowel
from topline.frontend.documents.line_ends import LEANING, WORD
from topline.lexicon.dictionary import look_up

SYLLABLES = range(5, 15)
FEWEST_WORDS = 4

_CARRIES_ON = frozenset(
    """And Or Nor Of Than Across Along Upon Beneath Beside Among Against Toward Towards Through Into
    Till Whose Which Like""".split()
)
_NEVER_ON_THE_BEAT = frozenset({"a", "an", "the"})
_MOSTLY_OFF_THE_BEAT = LEANING | frozenset("i we he she it they you me him her us them".split())


def are_verse(line: str, following: str) -> bool:
    """They are if both keep a beat, or if the second starts as no sentence is likely to."""
    lines = [WORD.findall(each) for each in (line, following)]
    for words in lines:
        is_title = all(not word[0].islower() or word in LEANING for word in words)
        if len(words) < FEWEST_WORDS or is_title or not words[0][0].isupper():
            return False
    first, second = beats = [_stresses(words) for words in lines]
    if any(len(each) not in SYLLABLES for each in beats) or ":" in line + following[:-1]:
        return False
    if lines[1][0] in _CARRIES_ON:
        return True
    is_even = -1 <= len(first) - len(second) <= 3
    return is_even and any(_scans(first, beat) and _scans(second, beat) for beat in (0, 1))


def _stresses(words: list[str]) -> str:
    """For each syllable: S must have the beat and w must not; s and u lean so; ? may or may not."""
    marks = ""
    for word in map(str.lower, words):
        if (phones := look_up(word.replace("’", "'"))) is None and not word.isalpha():
            return ""
        digits = [phone[-1] for phone in phones or () if is_vowel(phone)]
        if len(digits) > 1:
            marks += "".join("S" if digit == "1" else "?" for digit in digits)
        elif not digits:
            marks += "?" * (1 + len(word) // 6)
        else:
            marks += "w" if word in _NEVER_ON_THE_BEAT else "su"[word in _MOSTLY_OFF_THE_BEAT]
    return marks


def _scans(stresses: str, beat: int) -> bool:
    """Whether every other syllable, from the first or the second, can take the beat."""
    on, off = stresses[beat::2], stresses[1 - beat :: 2]
    if beat and stresses.startswith("S"):  # the first foot may be inverted
        off = off[1:]
    ends_on_the_beat = (len(stresses) - beat) % 2 or stresses[-1] == "?"
    doubts = on.count("u") + off.count("s")
    return "w" not in on and "S" not in off and doubts <= 2 and bool(ends_on_the_beat)
