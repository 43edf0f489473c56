"""Training sentences as arrays: encoded, varied at random, and batched."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence

import numpy as np
import torch
from numpy.typing import NDArray

from topline.frontend.parser.features import END, START, WordTables, spelling_rows
from topline.frontend.parser.network import HINTS
from topline.frontend.parser.tokenizer import split_tokens
from training.parser.treebank import Word
from training.parser.wordnet import Example

Lesson = NDArray[np.int64]  # a row for each word, with these columns:
WORD, TAG, HEAD, DEP, CLASS = range(5)  # CLASS is an index into HINTS
UNKNOWN = -100  # PyTorch's losses skip this label

BATCH_WORDS = 900
LOWER_CASE_RATE = 0.04  # of sentences
UPPER_CASE_RATE = 0.01
NO_FINAL_STOP_RATE = 0.1
SWAP_RATE = 0.06  # of content words, replaced by another with the same tag
SWAPPED_TAGS = ("NN", "NNS", "JJ", "VB", "VBP", "VBZ", "VBD", "VBN", "VBG")


class Lessons:
    """Numbers the words and labels of a treebank, and of any text encoded later."""

    def __init__(self, treebank: Sequence[Sequence[Word]], tables: WordTables) -> None:
        words = [word for sentence in treebank for word in sentence]
        counts = Counter((word.pos, word.tag) for word in words)
        self.tags = sorted(pair for pair, count in counts.items() if count >= 5)
        self.deps = sorted({word.dep for word in words})
        self._tag_rows = {pair: row for row, pair in enumerate(self.tags)}
        self._tables = tables
        self._texts: list[str] = []
        self._rows: dict[str, int] = {}
        self._described = torch.zeros(0)
        self._spellings = torch.zeros(0, dtype=torch.long)
        self._start, self._end = self._row(START), self._row(END)
        swaps = defaultdict(set)
        for word in words:
            if word.pos in HINTS and word.tag in SWAPPED_TAGS and word.text.islower():
                swaps[self._tag_rows.get((word.pos, word.tag))].add(word.text)
        self._swaps = {
            tag: sorted(texts) for tag, texts in swaps.items() if tag and len(texts) > 100
        }

    def from_treebank(self, sentence: Sequence[Word]) -> Lesson:
        """Encode a sentence with all its labels."""
        return np.array(
            [
                (
                    self._row(word.text),
                    self._tag_rows.get((word.pos, word.tag), UNKNOWN),
                    word.head,
                    self.deps.index(word.dep) if word.dep in self.deps else UNKNOWN,
                    HINTS.index(word.pos) if word.pos in HINTS else 0,
                )
                for word in sentence
            ]
        )

    def from_example(self, example: Example) -> Lesson:
        """Encode a WordNet example, written as a sentence. Only one word's class is known."""
        rows, start = [], 0
        for token, space in zip(*split_tokens(example.sentence), strict=True):
            known = HINTS.index(example.pos) if start == example.start else 0
            rows.append((self._row(token), UNKNOWN, UNKNOWN, UNKNOWN, known))
            start += len(token) + space
        return np.array(rows)

    def varied(self, lesson: Lesson, random: np.random.Generator) -> Lesson:
        """Return a copy that may differ in case, final stop and some content words."""
        lesson = lesson.copy()
        for position in np.flatnonzero(random.random(len(lesson)) < SWAP_RATE):
            if choices := self._swaps.get(lesson[position, TAG]):
                text = choices[random.integers(len(choices))]
                capital = self._texts[lesson[position, WORD]].istitle()
                lesson[position, WORD] = self._row(text.capitalize() if capital else text)
        draw = random.random()
        if draw < LOWER_CASE_RATE + UPPER_CASE_RATE:
            change = str.lower if draw < LOWER_CASE_RATE else str.upper
            lesson[:, WORD] = [self._row(change(self._texts[row])) for row in lesson[:, WORD]]
        stopped = self._texts[lesson[-1, WORD]] in (".", "!", "?")
        spare = stopped and len(lesson) > 1 and len(lesson) not in lesson[:, HEAD]
        return lesson[:-1] if spare and random.random() < NO_FINAL_STOP_RATE else lesson

    def batches(self, lessons: Sequence[Lesson]) -> Iterator[tuple[list[int], torch.Tensor]]:
        """Yield lessons of like length: their indices, and (sentence, position, column) rows."""
        order = sorted(range(len(lessons)), key=lambda index: -len(lessons[index]))
        while order:
            length = len(lessons[order[0]]) + 2
            size = max(BATCH_WORDS // length, 1)
            chosen, order = order[:size], order[size:]
            rows = np.empty((len(chosen), length, 5), np.int64)
            rows[:] = (self._end, UNKNOWN, UNKNOWN, UNKNOWN, 0)
            rows[:, 0, WORD] = self._start
            for place, index in enumerate(chosen):
                rows[place, 1 : len(lessons[index]) + 1] = lessons[index]
            yield chosen, torch.from_numpy(rows)

    def inputs(self, batch: torch.Tensor) -> tuple[torch.Tensor, torch.Tensor]:
        """Return the fixed features and spelling rows of a batch, by position and sentence."""
        if fresh := self._texts[len(self._described) :]:
            described = torch.from_numpy(np.array([self._tables.describe(text) for text in fresh]))
            spellings = torch.tensor([spelling_rows(text) for text in fresh])
            self._described = torch.cat([self._described, described])
            self._spellings = torch.cat([self._spellings, spellings])
        words = batch[..., WORD].T
        return self._described[words], self._spellings[words]

    def _row(self, text: str) -> int:
        if text not in self._rows:
            self._rows[text] = len(self._texts)
            self._texts.append(text)
        return self._rows[text]
