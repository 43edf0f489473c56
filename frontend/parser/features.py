"""What the tagger and parser know of a word before they see its context."""

from __future__ import annotations

import re
import unicodedata
import zlib
from collections.abc import Mapping
from typing import Any

import numpy as np
from numpy.typing import NDArray

SPELLING_ROWS = 16384  # hashed spelling features share this many learned rows
LEXICON_TAGS = ("NN", "NNS", "NNP", "VB", "VBZ", "VBD", "VBN", "VBG", "JJ", "JJR", "RB")
LONGEST_PIECE = 18  # characters in the longest word piece
LONGEST_WORD = 40  # the rest of a longer token, such as an address, says nothing of its class
START, END = "\x02", "\x03"  # stand before and after each sentence; START is also the root's head

_PLAIN_MARKS = str.maketrans(
    {"\u2018": "'", "\u2019": "'", "\u201c": '"', "\u201d": '"', "\u2013": "-"}
    | {"\u2014": "--", "\u2026": "..."}
)


def word_hash(text: str) -> int:
    """Return a 32-bit hash that is the same in every process."""
    return zlib.crc32(text.encode("utf-8", "replace"))


def plain_form(word: str) -> str:
    """Return the word in lower case, with plain quotes and dashes and no diacritics."""
    text = unicodedata.normalize("NFD", word[:LONGEST_WORD].translate(_PLAIN_MARKS).lower())
    return "".join(letter for letter in text if not unicodedata.combining(letter))


def spelling_rows(word: str) -> list[int]:
    """Return the learned rows for the word (two, as rows are shared), its affixes and shape."""
    form = re.sub(r"\d", "0", plain_form(word))
    shape = "".join(
        "X" if c.isupper() else "x" if c.isalpha() else "d" if c.isdigit() else c
        for c in word[:LONGEST_WORD].translate(_PLAIN_MARKS)
    )
    shape = re.sub(r"(.)\1{2,}", r"\1\1", shape)
    parts = (form, form[::-1], form[-4:], form[-3:], form[-2:], form[-1:], form[:2], shape)
    return [word_hash(f"{kind}{part}") % SPELLING_ROWS for kind, part in enumerate(parts)]


class WordTables:
    """Word-piece vectors, and each known word's possible tags with their frequencies."""

    def __init__(self, arrays: Mapping[str, NDArray[Any]]) -> None:
        pieces = arrays["pieces"].tobytes().decode("utf-8").split("\n")
        self._piece_rows = dict(zip(pieces, range(len(pieces)), strict=True))
        self._vectors = arrays["vectors"]
        self._vector_step = np.float32(arrays["vector_step"])
        self._hashes = arrays["lexicon_hashes"]
        self._levels = arrays["lexicon_levels"]

    def describe(self, word: str) -> NDArray[np.float32]:
        """Return the word's vector followed by its lexicon features."""
        form = plain_form(word)
        return np.concatenate([self._vector(form), self._lexicon_features(form)], dtype=np.float32)

    def tag_levels(self, form: str) -> NDArray[np.uint8]:
        """Return, for each of LEXICON_TAGS, 0 if impossible, else 1 + log2(1 + count)."""
        key = np.uint32(word_hash(form))
        row = int(self._hashes.searchsorted(key))
        if row < len(self._hashes) and self._hashes[row] == key:
            return np.asarray(self._levels[row])
        return np.zeros(len(LEXICON_TAGS), np.uint8)

    def _lexicon_features(self, form: str) -> NDArray[np.float32]:
        levels = self.tag_levels(form).astype(np.float32)
        possible = levels > 0
        counts = possible * 2**levels
        shares = counts / max(counts.sum(), 1.0)
        # The factors bring each group to about the size of a vector's components.
        return np.concatenate([2 * possible, levels / 3, 4 * shares], dtype=np.float32)

    def _vector(self, form: str) -> NDArray[np.float32]:
        """Average the vectors of the longest pieces that spell the word, left to right."""
        rows = []
        start = 0
        while start < len(form):
            mark = "##" if start and form[start - 1 : start + 1].isalnum() else ""
            for end in range(min(len(form), start + LONGEST_PIECE), start, -1):
                row = self._piece_rows.get(mark + form[start:end])
                if row is not None:
                    rows.append(row)
                    break
            start = end
        total = self._vectors[rows].sum(axis=0, dtype=np.float32)
        return np.asarray(total * (self._vector_step / max(len(rows), 1)))
