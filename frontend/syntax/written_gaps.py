"""What the page shows between two words, beyond their punctuation."""

import re
from itertools import pairwise

from topline.core.sentence import Sentence

LONGEST_VERSE_CHARS = 60

_LINE_END = re.compile(r"[\r\n]")
_MAY_BE_NAMES = frozenset({"PROPN", "NOUN", "ADJ", "NUM", "X"})


def verse_line_ends(sentence: Sentence) -> set[int]:
    """The words that end a line, where all lines are short and start with a needless capital."""
    text, words, origin = sentence.text, sentence.words, sentence.span[0]
    lines = _LINE_END.split(text)
    if len(lines) == 1 or max(len(line.strip()) for line in lines) > LONGEST_VERSE_CHARS:
        return set()
    ends = {
        index
        for index, (word, following) in enumerate(pairwise(words))
        if _LINE_END.search(text, word.span[1] - origin, following.span[0] - origin)
    }
    firsts = [words[end + 1] for end in ends]
    if not all(word.text[0].isupper() for word in firsts):
        return set()
    has_cause = (w.pos in _MAY_BE_NAMES or w.key[:2] in ("i", "i'") or w.opening for w in firsts)
    return ends if len(ends) > 1 or not all(has_cause) else set()


def list_number_end(sentence: Sentence) -> int | None:
    """The last word of the number or letter that an item starts with."""
    words = sentence.words
    label = [word for word in words if word.span == words[0].span]
    is_set_off = len(label) < len(words) and label[-1].punctuation in (":", ".", ")")
    written = sentence.plain[slice(*words[0].plain_span)]
    is_label = written.isdecimal() or (len(written) == 1 and sentence.kind == "item")
    return len(label) - 1 if is_set_off and is_label and len(written) < 4 else None
