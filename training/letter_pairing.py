"""Pair each letter of a dictionary word with none, one or two of its phones, by EM."""

from collections import defaultdict
from collections.abc import Mapping

import numpy as np
from numpy.typing import NDArray

from topline.core.phones import CONSONANTS, VOWELS
from topline.core.sentence import Floats
from topline.lexicon.syllables import Symbols

LETTERS = "'abcdefghijklmnopqrstuvwxyz"
_PHONES = {phone: index for index, phone in enumerate(sorted(CONSONANTS | VOWELS))}
_CHUNKS = 1 + len(_PHONES) + len(_PHONES) ** 2
_ROUNDS = 8
_WEIGHTS = (1.0, 1.0, 0.1)
"""By phones to a letter. EM left alone prefers long chunks, which make for many rare labels."""

Ints = NDArray[np.int64]


def _lattice(words: list[str], entries: Mapping[str, Symbols]) -> list[Ints]:
    """For words of one shape, the table cell of each (word, letter, first phone), by chunk size."""
    letters = np.array([[LETTERS.index(letter) for letter in word] for word in words])
    phones = np.array([[_PHONES[p.rstrip("012")] for p in entries[word]] for word in words])
    silent = np.zeros((len(words), phones.shape[1] + 1), dtype=np.int64)
    pairs = 1 + len(_PHONES) * (1 + phones[:, :-1]) + phones[:, 1:]
    return [letters[:, :, None] * _CHUNKS + chunk[:, None] for chunk in (silent, 1 + phones, pairs)]


def _forward(arcs: list[Floats], combine: np.ufunc) -> Floats:
    words, letters, places = arcs[0].shape
    reach = np.zeros((words, letters + 1, places))
    reach[:, 0, 0] = 1
    for letter in range(letters):
        for size, arc in enumerate(arcs):
            target = reach[:, letter + 1, size:]
            combine(target, reach[:, letter, : places - size] * arc[:, letter], out=target)
    return reach


def _arcs(table: Floats, cells: list[Ints]) -> list[Floats]:
    return [table[cell] * weight for cell, weight in zip(cells, _WEIGHTS, strict=True)]


def _expected_counts(table: Floats, cells: list[Ints]) -> Floats:
    arcs = _arcs(table, cells)
    before = _forward(arcs, np.add)
    after = _forward([arc[:, ::-1, ::-1] for arc in arcs], np.add)[:, ::-1, ::-1]
    total = before[:, -1:, -1:] + 1e-300
    counts = np.zeros_like(table)
    for size, (arc, cell) in enumerate(zip(arcs, cells, strict=True)):
        share = before[:, :-1, : arc.shape[2]] * arc * after[:, 1:, size:] / total
        counts += np.bincount(cell.ravel(), share.ravel(), len(table))
    return counts


def pair_letters(entries: Mapping[str, Symbols]) -> dict[str, list[Symbols]]:
    """The phones of each letter of each word. Words with too many phones ("bmw") are left out."""
    shapes = defaultdict(list)
    for word, phones in entries.items():
        if len(phones) <= 2 * len(word):
            shapes[len(word), len(phones)].append(word)
    groups = [(words, _lattice(words, entries)) for words in shapes.values()]
    table = np.ones(len(LETTERS) * _CHUNKS)
    for _ in range(_ROUNDS):
        counts = np.sum([_expected_counts(table, cells) for _, cells in groups], axis=0) + 1e-6
        rows = counts.reshape(len(LETTERS), _CHUNKS)
        table = (rows / rows.sum(axis=1, keepdims=True)).ravel()

    paired = {}
    for words, cells in groups:
        arcs = _arcs(table, cells)
        best = _forward(arcs, np.maximum)
        for row, word in enumerate(words):
            end, chunks = len(entries[word]), []
            for letter in reversed(range(len(word))):
                # Ties, as between the letters of "ll", always make the later letter silent.
                size = next(
                    size
                    for size in range(min(end, 2) + 1)
                    if best[row, letter, end - size] * arcs[size][row, letter, end - size]
                    >= best[row, letter + 1, end] * (1 - 1e-9)
                )
                chunks.append(entries[word][end - size : end])
                end -= size
            paired[word] = chunks[::-1]
    return paired
