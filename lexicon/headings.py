"""The headings of a lexicon that is a table, and the names in its column of word classes."""

import re
from typing import NamedTuple

from topline.core.tables import cells_of, header_delimiter, heading_key
from topline.lexicon.user_entries import WORD_CLASSES

_SPELLING_HEADING = re.compile(
    "(word|grapheme|spelling|term|text|token|entry|name|headword|orthography|written)s?"
)
# In order of preference, each with what its cells are taken for unless they say otherwise.
_READING_HEADINGS = (
    (re.compile("(pronunciation|phone|phoneme|transcription|ipa|arpabet)s?"), ""),
    (re.compile("(ipa|arpabet|phonetic)?(pron|pronunciation|transcription)s?(ipa|arpabet)?"), ""),
    (re.compile("phonetics?|xsampa|reading"), ""),
    (re.compile("respellings?|soundslike|sayas|pronounced(as)?|phoneticspelling"), "respelling"),
    (re.compile("alias|replacement|spoken(form|as)?|readas|expansion"), "alias"),
)
_CLASS_HEADING = re.compile("[ux]?pos(tag)?|partofspeech|(word)?class")
_CLASS_NAMES = {
    "n": "noun", "v": "verb", "a": "adj", "j": "adj", "adjective": "adj", "r": "adv",
    "adverb": "adv", "propn": "name", "propernoun": "name", "pasttense": "past",
}  # fmt: skip
_PENN_TAG = re.compile("(nnp?s?|vb[dgnpz]?|jj[rs]?|rb[rs]?)")
_ANY_CLASS = ("", "any", "all", "na", "none")


class Columns(NamedTuple):
    """Where a table's heading puts the spelling, the readings and the word class."""

    delimiter: str
    spelling: int
    readings: list[tuple[int, str]]
    word_class: int | None


def heading_of(line: str) -> Columns | None:
    if not _SPELLING_HEADING.search(line.lower()):
        return None
    delimiter = header_delimiter(line, _places, "\t,;| ")
    found = _places(cells_of(line, delimiter)) if delimiter else None
    return found._replace(delimiter=delimiter) if found and delimiter else None


def _places(cells: list[str]) -> Columns | None:
    keys = [(i, heading_key(cell)) for i, cell in enumerate(cells) if ":" not in cell]
    spelling = [i for i, key in keys if _SPELLING_HEADING.fullmatch(key)]
    readings = [
        (i, "ipa" if key == "ipa" else kind)
        for pattern, kind in _READING_HEADINGS
        for i, key in keys
        if pattern.fullmatch(key)
    ]
    word_class = next((i for i, key in keys if _CLASS_HEADING.fullmatch(key)), None)
    return Columns("", spelling[0], readings, word_class) if spelling and readings else None


def tags_of(word_class: str) -> tuple[str, ...] | None:
    """() is every class, and None an unknown one."""
    key = heading_key(word_class)
    if _PENN_TAG.fullmatch(key):
        return (key.upper(),)
    return () if key in _ANY_CLASS else WORD_CLASSES.get(_CLASS_NAMES.get(key, key))
