"""Whether a line break is a wrap or ends something that stands alone, as a heading does."""

import re

from topline.frontend.documents.line_ends import LEANING, OPENERS, WORD, last_character
from topline.frontend.reading.verse import are_verse
from topline.lexicon.dictionary import is_known

LONGEST_HEADING_CHARS = 60
NARROWEST_WRAP_CHARS = 40
"""The width assumed where a line looks like a title or an item, and no line shows the width."""
SLACK_CHARS = 6
"""People who wrap by eye leave this much room unused."""

_SYLLABLES = frozenset(
    """a be com con de dis em en ex im in per pro sub able age al ance ed er ers ful ing ity less ly
    ment ness or""".split()
)
"""Affixes that the dictionary also has as words or names."""
_LINKS = LEANING - {"a", "an", "the", "my", "your", "our"}
_SUBJECTS = frozenset("I we he she they who".split())
_FIELD = re.compile(r"[A-Z][\w-]*(?: [\w-]+){0,2}: ")
_QUANTITY = re.compile(r"[0-9¼-¾⅐-⅞][0-9¼-¾⅐-⅞/.–-]*+[a-z]{0,4} ")
_NUMERAL = re.compile(r"(?:[IVXL]{1,7}|[A-H])\. ")
_PROSE = re.compile(r"""^["'“‘]|[,;.!?]["'”’]? """)


def may_stand_alone(line: str) -> bool:
    """Whether a line's own end allows it, so that the next line is worth waiting for."""
    last = last_character(line)
    if last in tuple(",;-–—&/+=(\xad.!?…"):
        return False
    words = WORD.findall(line[-24:])
    return last == ":" or not words or words[-1] not in LEANING


def is_divided_word(head: str, tail: str) -> bool:
    """Whether a hyphen at a line's end is only the typesetter's: "exam-ple", not "well-known"."""
    parts = head.lower(), tail.lower()
    are_words = all(is_known(part) and part not in _SYLLABLES for part in parts)
    return not are_words and is_known("".join(parts))


def is_bare_item(line: str, *, in_column: bool = False) -> bool:
    """Whether a line may be one of a column of items with no bullets, as under "Buy:"."""
    words = WORD.findall(line)
    is_short = len(words) <= 3 or (
        in_column and len(words) <= 6 and len(line.strip()) < NARROWEST_WRAP_CHARS - SLACK_CHARS
    )
    leaning = LEANING - {"on", "in"} if in_column else LEANING  # "lights on"
    return bool(words) and is_short and last_character(line).isalnum() and words[-1] not in leaning


def are_column(*lines: str) -> bool:
    """Whether short lines with no punctuation are items, and no prose that is wrapped narrowly."""
    if not all(is_bare_item(line, in_column=True) and not _PROSE.search(line) for line in lines):
        return False
    firsts, lasts = ([WORD.findall(line)[end] for line in lines] for end in (0, -1))
    return _LINKS.isdisjoint(firsts[1:]) and _SUBJECTS.isdisjoint(lasts)


def _are_quantities(line: str, following: str) -> bool:
    """Whether two lines look like ingredients, or the items of a bill."""
    if len(line) > LONGEST_HEADING_CHARS or not _QUANTITY.match(line):
        return False
    is_short = len(following) < NARROWEST_WRAP_CHARS and following[0].isupper()
    return bool(_QUANTITY.match(following)) or (is_short and len(line) < NARROWEST_WRAP_CHARS)


def stands_alone(line: str, following: str, *, width: int, begins_block: bool) -> bool:
    """Whether `line` ends a sentence though it has no full stop.

    A wrapped line is full: the next word would not have fitted in `width`, the longest line of
    the paragraph so far. `begins_block` says that no sentence ran on into this line.
    """
    indented = line.startswith(("  ", "\t"))
    line, following = line.strip(), following.strip()
    words, next_words = WORD.findall(line), WORD.findall(following)
    if not words or not next_words:
        return False
    first, next_end = next_words[0], last_character(following)
    needed = len(line) + 1 + len(following.split()[0]) + SLACK_CHARS
    width = max(width, len(following))
    if first[0].islower():
        return False
    if _NUMERAL.match(line) and _NUMERAL.match(following):
        return True
    if begins_block and _are_quantities(line, following):
        return True
    if are_verse(line, following):
        return False
    if not begins_block:
        return needed < min(width, LONGEST_HEADING_CHARS) * 0.7 and not indented
    is_title = all(not word[0].islower() or word in LEANING for word in line.split())
    if _FIELD.match(following) and (_FIELD.match(line) or is_title):
        return True
    if _FIELD.match(line) and is_title and len(line) < NARROWEST_WRAP_CHARS:
        return True
    if not is_title and len(words) > 3 and len(following) < 50 and (indented or next_end in ",;"):
        return False  # verse
    if len(line) > LONGEST_HEADING_CHARS:
        return is_title and first in OPENERS
    if first in OPENERS or (line.isupper() and not following.isupper()):
        return True
    is_prose = _PROSE.search(line) or (not is_title and _PROSE.search(following))
    if not is_prose and (is_title or len(words) <= 3 or next_end.isalnum()):
        width = max(width, NARROWEST_WRAP_CHARS)
    return needed < width
