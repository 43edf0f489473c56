"""Words beyond the listed homographs whose sound follows from their class or construction."""

from collections.abc import Sequence
from functools import cache

from topline.core.sentence import Word
from topline.lexicon.dictionary import (
    is_abbreviation,
    is_spelt_out,
    spelt_out,
    table_rows,
    variants,
)
from topline.lexicon.elided_words import past_tense
from topline.lexicon.syllables import Symbols

_PASSIVE_VERBS = frozenset("am is are was were be been being".split())
_AFTER_WOULD = frozenset("have be better rather never not just always already like".split())


@cache
def by_class() -> dict[str, tuple[tuple[str, ...], Symbols, Symbols]]:
    """For each word: some tags, its phones under those, and its phones otherwise."""
    return {
        word: (tuple(tags.split()), tuple(tagged.split()), tuple(other.split()))
        for word, tags, tagged, other in table_rows("class_variants.tsv")
    }


def _is_used_to(words: Sequence[Word], index: int) -> bool:
    """Whether "used to" tells of habit ("used to sing", "used to it"), not of use ("to cut")."""
    word, rest = words[index], words[index + 1 : index + 3]
    if word.punctuation or not rest or rest[0].key != "to":
        return False
    if len(rest) == 1 or rest[0].punctuation or rest[1].tag not in ("VB", "RB"):
        return True
    before = [other.key for other in words[max(index - 3, 0) : index] if other.pos != "ADV"]
    if before and before[-1] in _PASSIVE_VERBS:
        return False
    return (word.tag != "VBN" and not word.dep.startswith("acl")) or rest[1].key == "be"


def _is_initialism(words: Sequence[Word], index: int, key: str) -> bool:
    """Whether capitals in ordinary text mark letters, not a word: "the US", "a CT scan"."""
    word = words[index]
    if not word.text.isupper() or word.pos not in ("NOUN", "PROPN") or not key.isalpha():
        return False
    if all(other.text.isupper() for other in words[max(index - 2, 0) : index + 3]):
        return False
    if is_abbreviation(key):
        return key not in ("mr", "mrs")
    return any(is_spelt_out(key, phones) for phones in variants(key))


def _is_verb_in_d(words: Sequence[Word], index: int) -> bool:
    """Whether 'd ends a verb ("Fix'd on the sky"): no verb follows it, as in "Jack'd go"."""
    following = words[index + 1 : index + 2] if not words[index].punctuation else ()
    return not any(other.tag.startswith("VB") or other.key in _AFTER_WOULD for other in following)


def in_context(words: Sequence[Word], index: int, key: str) -> Symbols | None:
    """The phones that the parse calls for, or None if the word is said as it is anywhere."""
    if key in by_class():
        tags, tagged, other = by_class()[key]
        return tagged if words[index].tag.startswith(tags) else other
    if key == "used" and _is_used_to(words, index):
        return ("Y", "UW1", "S", "T")
    if key.endswith("'d") and _is_verb_in_d(words, index):
        return past_tense(key)
    return spelt_out(key) if _is_initialism(words, index, key) else None
