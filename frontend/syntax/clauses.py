"""Where a sentence parts. Parsers err on short sentences, so this goes by marks and words."""

from collections.abc import Sequence
from itertools import pairwise

from topline.core.sentence import Word
from topline.frontend.syntax.classes import is_a, members

_SUBJECTS = members("subject-pronoun")
_VERBAL = ("VERB", "AUX")


def stretches(words: Sequence[Word]) -> list[range]:
    """The words between one punctuation mark and the next. A quotation mark alone parts nothing."""
    stops = [i + 1 for i, word in enumerate(words[:-1]) if word.punctuation.strip('")')]
    return [range(*pair) for pair in pairwise([0, *stops, len(words)])]


def clauses(words: Sequence[Word]) -> list[range]:
    """The stretches, parted again before each conjunction that opens a clause."""
    starts = [
        index
        for stretch in stretches(words)
        for index in stretch
        if index == stretch.start or _opens_clause(words, index, stretch)
    ]
    return [range(*pair) for pair in pairwise([*starts, len(words)])]


def _opens_clause(words: Sequence[Word], index: int, stretch: range) -> bool:
    word = words[index]
    if index + 1 == stretch.stop or not is_a(word, "conjunction"):
        return False
    if word.pos == "SCONJ" or word.key in ("but", "when", "then"):
        return True
    if word.pos == "CCONJ":  # "and" between two nouns opens none
        said, to_come = words[stretch.start : index], words[index : stretch.stop]
        return all(any(each.pos in _VERBAL for each in half) for half in (said, to_come))
    return words[index + 1].key.partition("'")[0] in _SUBJECTS - {"it", "you"}
