"""What the words at the end of a line, and at the start of the next, show of a sentence."""

import re

LEANING = frozenset(
    """a an the and or but nor of to in on at by for from with without into onto upon as than that
    which whose if because my your his our their its is are was were be been has have had will
    would shall should could very mr mrs ms dr st""".split()
)
"""Words that lean on the next, so that no heading or phrase ends with them."""
OPENERS = frozenset(
    """The This That These Those There Here It We You He She They A An In On At If When While What
    Why How Who Our My Your To For Please Each Every Some Most All""".split()
)
"""Words whose capital shows that a sentence begins."""

WORD = re.compile(r"[^\W_]+(?:['’][^\W_]+)*")
_TRIM = " \t*_`\"'”’)]\\⁰¹²³⁴⁵⁶⁷⁸⁹"


def last_character(line: str) -> str:
    return line.rstrip().rstrip(_TRIM)[-1:]


def is_finished(line: str) -> bool:
    return last_character(line) in tuple(".!?:…")


def leans_on(line: str) -> bool:
    """Whether a line ends where no sentence can: in a comma, a hyphen or a word such as "the"."""
    line = line.rstrip()
    if line.endswith((",", ";", "-", "\xad")):
        return line[-2:-1].isalnum()
    return line[-1:].isalpha() and "".join(WORD.findall(line[-24:])[-1:]) in LEANING


def first_word(line: str) -> str:
    word = WORD.search(line)
    return word[0] if word else ""


def is_title(line: str) -> bool:
    """Whether a line is set as a title is: short, with capitals, and with no stop."""
    words = WORD.findall(line)
    is_set_so = all(not word[0].islower() or word in LEANING for word in words)
    return 0 < len(words) <= 12 and is_set_so and last_character(line) not in tuple(".,;!?")
