"""A corpus's sentences beside what their narrators did: F0 by vowel, lengths and pauses by word."""

import math
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

import numpy as np

from topline.core.phones import is_vowel
from topline.core.semitones import to_semitones
from topline.core.sentence import Floats, Phone, Sentence
from topline.pipeline import Pipeline
from topline.research.evaluation.narration_rows import Row
from topline.research.evaluation.trial import Trial


class Sample(NamedTuple):
    sentence: Sentence
    speaker: str
    rows: list[Row | None]
    """The narrator's, for each word that she spoke as one word with as many vowels."""


def samples(trial: Trial, rows: Sequence[Row]) -> Iterator[Sample]:
    """A passage is part of a book, so its last sentence does not close the text."""
    row_of = {
        match[0]: row for match, row in zip(trial.matches, rows, strict=True) if len(match) == 1
    }
    first = 0
    for sentence in trial.parsed:
        own = [row_of.get(first + index) for index in range(len(sentence.words))]
        pairs = zip(sentence.words, own, strict=True)
        alike = [r if r and len(r.vowels_st) == len(vowels(w.phones)) else None for w, r in pairs]
        yield Sample(sentence.replace(closes_text=False), trial.utterance.speaker, alike)
        first += len(sentence.words)


def vowels(phones: Iterable[Phone]) -> list[Phone]:
    return [phone for phone in phones if is_vowel(phone.symbol)]


def theirs_st(sample: Sample) -> list[float]:
    pairs = zip(sample.sentence.words, sample.rows, strict=True)
    return [
        st for w, r in pairs for st in (r.vowels_st if r else [math.nan] * len(vowels(w.phones)))
    ]


def ours_st(pipeline: Pipeline, timed: Sentence, stage: str) -> Floats:
    """Each vowel's F0 on times that are already settled, with the work from one stage on."""
    if stage == "heights":
        accented = pipeline._accented(timed).words
        pairs = zip(accented, timed.words, strict=True)
        timed = timed.replace(words=tuple(new.replace(phones=old.phones) for new, old in pairs))
    f0 = pipeline.draw(timed if stage == "melody" else pipeline._enhanced(timed)).f0
    assert f0 is not None
    edges_s = np.array([vowel[1:] for word in timed.words for vowel in vowels(word.phones)])
    points_s = edges_s.reshape(-1, 2) @ [[0.75, 0.5, 0.25], [0.25, 0.5, 0.75]]
    hz = f0.hz[np.rint((points_s - f0.start_s) / f0.step_s).astype(int)]
    st: Floats = to_semitones(hz).mean(axis=1)
    return st


def ours_s(pipeline: Pipeline, labelled: Sentence, _: str) -> Floats:
    """The log of each word's length, each word's pause, and last the sentence's own lead."""
    timed = pipeline._timed(pipeline._enhanced(labelled), 1.0)
    edges_s = np.array([(word.start_s, word.end_s) for word in timed.words])
    pauses_s = np.append(edges_s[1:, 0], timed.end_s) - edges_s[:, 1]
    return np.concatenate((np.log(edges_s[:, 1] - edges_s[:, 0]), pauses_s, [edges_s[0, 0] - 1.0]))
