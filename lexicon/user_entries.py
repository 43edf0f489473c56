"""A user's lexicon entries, and finding them in running text and among words."""

import unicodedata
from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from topline.core.errors import InputError
from topline.lexicon.dictionary import is_known, is_spelt_out
from topline.lexicon.syllables import Symbols

LONGEST_ENTRY = 200
"""Characters, in an entry's spelling. It bounds the search at each place in the text."""

_PLAIN = str.maketrans("’‘ʼ“”‐‑", "'''\"\"--", "\u00ad\u200b\u200c\u200d\u2060\ufeff")
WORD_CLASSES = {
    "noun": ("NN",),
    "verb": ("VB",),
    "adj": ("JJ",),
    "adv": ("RB",),
    "name": ("NNP",),
    "past": ("VBD", "VBN"),
}
"""What the Penn tags of each class that an entry can be kept to begin with."""


@dataclass(frozen=True)
class Entry:
    """How to say a spelling: with phones, as other words, or in one sense of a homograph."""

    spelling: str
    phones: Symbols | None = None
    alias: str | None = None
    sense: str | None = None
    tags: tuple[str, ...] = ()
    """The entry holds only for words whose tag begins with one of these; () is for all."""
    only_sense: str | None = None
    """The entry holds only where a homograph has this sense."""
    roles: tuple[str, ...] = ()
    """The names by which SSML's `role` can ask for this entry."""
    only_in_aliases: bool = False
    """Whether the phones are for the spelling only where it stands in some alias."""

    def __post_init__(self) -> None:
        if not 0 < len(_plain(self.spelling)) <= LONGEST_ENTRY:
            raise InputError(
                f"{self.spelling[:40]!r} has {len(_plain(self.spelling))} characters; "
                f"give a word or name of 1 to {LONGEST_ENTRY}"
            )


def _plain(text: str) -> str:
    """Text without the differences that do not show: normal form, quotes, kinds of space."""
    return " ".join(unicodedata.normalize("NFKD", text.translate(_PLAIN)).split())


def _key(text: str) -> str:
    return _plain(text).casefold()


def _fits_case(entry: Entry, written: str) -> bool:
    """Whether an entry holds for text that differs from it in case.

    It does, unless its capitals are all that tell it from an ordinary word: "Nice", "US".
    """
    spelling = entry.spelling
    if spelling.islower() or not all(map(is_known, spelling.split())):
        return True
    if spelling.isupper():
        # Whole dictionaries are written in capitals.
        return entry.alias is None and not is_spelt_out(spelling.lower(), entry.phones or ())
    return written.isupper()


def _is_word_character(character: str) -> bool:
    return bool(character) and (character.isalnum() or unicodedata.combining(character) > 0)


def _is_inside_word(text: str, offset: int) -> bool:
    """Whether a word, which may have apostrophes in it, runs on across `offset`."""
    before = text[max(offset - 2, 0) : offset].translate(_PLAIN).removesuffix("'")
    after = text[offset : offset + 2].translate(_PLAIN).removeprefix("'")
    return _is_word_character(before[-1:]) and _is_word_character(after[:1])


class UserEntries:
    """Entries in order of precedence. Never changed once built, so threads may share it."""

    def __init__(self, entries: Iterable[Entry]) -> None:
        by_key = defaultdict(list)
        for entry in dict.fromkeys(entries):  # repeats would only slow each look-up
            by_key[_key(entry.spelling)].append(entry)
        self._by_key = dict(by_key)
        self._prefixes = {key[:end] for key in by_key for end in range(1, len(key) + 1)}

    def __bool__(self) -> bool:
        return bool(self._by_key)

    def _candidates(self, written: str) -> list[Entry]:
        entries = self._by_key.get(_key(written), [])
        exact = [entry for entry in entries if _plain(entry.spelling) == _plain(written)]
        return exact + [entry for entry in entries if _fits_case(entry, written)]

    def for_word(self, written: str, tag: str) -> Entry | None:
        """The entry for one word. One for its word class goes before one for every class."""
        entries = [entry for entry in self._candidates(written) if not entry.only_sense]
        for_class = (entry for entry in entries if tag.startswith(entry.tags))
        return next(for_class, None) or next((entry for entry in entries if not entry.tags), None)

    def for_sense(self, written: str, sense: str) -> Entry | None:
        """The entry for one sense of a homograph."""
        return next((e for e in self._candidates(written) if e.only_sense == sense), None)

    def for_role(self, written: str, role: str) -> Entry | None:
        """The entry that a role in SSML names."""
        return next((entry for entry in self._candidates(written) if role in entry.roles), None)

    def _ends(self, text: str, start: int) -> Iterator[int]:
        """Each offset at which the text from `start` has spelt out an entry."""
        key = ""
        for offset in range(start, min(len(text), start + 2 * LONGEST_ENTRY)):
            if text[offset].isspace():
                key = key.removesuffix(" ") + " "
            else:
                key += _key(text[offset])
            if key not in self._prefixes:
                return
            if key in self._by_key:
                yield offset + 1

    def in_text(self, text: str, start: int) -> tuple[int, Entry, bool] | None:
        """The longest entry that can be applied before parsing, at `start`.

        Returns its end, the entry, and whether that end takes in a possessive 's.
        """
        if not self or _is_inside_word(text, start):
            return None
        for end in reversed(list(self._ends(text, start))):
            is_possessive = _key(text[end : end + 2]) == "'s" and not _is_inside_word(text, end + 2)
            entries = self._candidates(text[start:end])
            if entries and (is_possessive or not _is_inside_word(text, end)):
                if entries[0].sense or any(entry.tags or entry.only_sense for entry in entries):
                    return None
                return end + 2 * is_possessive, entries[0], is_possessive
        return None
