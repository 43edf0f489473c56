"""A sentence as far as it has come, for a listener who should not wait for its end.

A draft takes nothing from the text. Its words come again in each later draft, and at last in the
whole sentence, which is read just as if there had been none.
"""

import re
from dataclasses import dataclass, field

from topline.core.sentence import Sentence

ENOUGH_WORDS = 6
"""About two seconds of speech, in which a language model finishes a long sentence."""
SHORTEST_WORDS, LONGEST_WORDS = 4, 40
"""Of a draft that nobody has asked for."""

WORD_END = r"[A-Za-z][,;:]? |[A-Za-z]{2},"
"""Where a scanner hands on what it has, while a listener waits. No markup ends in these."""

_AT_COMMA = re.compile(r""",["')]* ?$""")
_AT_WORD_END = re.compile(rf"(?:{WORD_END})$")


@dataclass(frozen=True)
class Draft(Sentence):
    is_due: bool = field(default=False, kw_only=True)
    """Whether a `FLUSH` has asked for all of it."""
    wanted: int = field(default=0, kw_only=True)
    """How many of its words would give the listener enough to go on with."""


def ends_in_comma(text: str) -> bool:
    return bool(_AT_COMMA.search(text[-8:]))


def is_worth_drafting(text: str) -> bool:
    words = text.rstrip().count(" ") + 1
    return SHORTEST_WORDS <= words <= LONGEST_WORDS and bool(_AT_WORD_END.search(text[-3:]))
