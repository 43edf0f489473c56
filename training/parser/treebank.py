"""Read the English Web Treebank's CoNLL-U files."""

from __future__ import annotations

import gzip
from pathlib import Path
from typing import NamedTuple


class Word(NamedTuple):
    """A treebank word. `head` counts from 1, and 0 is the root."""

    text: str
    pos: str
    tag: str
    head: int
    dep: str
    space_after: bool


def read_treebank(folder: Path, part: str) -> list[list[Word]]:
    """Return the sentences of `part`: train, dev or test."""
    with gzip.open(folder / f"en_ewt-ud-{part}.conllu.gz", "rt", encoding="utf-8") as file:
        return [_sentence(block) for block in file.read().strip().split("\n\n")]


def _sentence(block: str) -> list[Word]:
    words = []
    joined_until, space_after_joined = 0, True  # within a contraction, such as "don't"
    for line in block.split("\n"):
        if line.startswith("#"):
            continue
        number, text, _, pos, tag, _, head, dep, _, notes = line.split("\t")
        space = "SpaceAfter=No" not in notes
        if "-" in number:
            joined_until, space_after_joined = int(number.split("-")[1]), space
        elif "." not in number:
            if int(number) <= joined_until:
                space = int(number) == joined_until and space_after_joined
            words.append(Word(text, pos, tag, int(head), dep, space))
    return words
