"""The bundled tagger and parser's network, run in NumPy.

Residual BiLSTMs feed a tagger and a biaffine arc scorer (Dozat & Manning 2017). The LSTMs read many
sentences at once, yet a parse cannot depend on its neighbours, even by rounding: their matrix
products are of whole numbers, with sums below 2**24, which float32 adds exactly in any order.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from topline.core import blas
from topline.frontend.parser.features import END, START, WordTables, spelling_rows
from topline.frontend.parser.trees import best_tree
from topline.lexicon.dictionary import CACHED_WORDS

Floats = NDArray[np.float32]

HINTS = ("", "VERB", "NOUN", "ADJ", "ADV")  # classes that a word can be declared to have
FARTHEST = 12  # words; heads farther off than this share one distance score
INPUT_GAIN = 0.25  # keeps the word's own features from drowning the LSTMs' outputs
ARC_GAIN = 0.25  # keeps early training steps from overshooting
UNIT = 256  # whole steps in an activation of 1; width 320 * weight 127 * UNIT < 2**24


class Scores(NamedTuple):
    """The network's view of a sentence. Row 0 of the last three stands for the root's head."""

    tags: Floats  # probabilities, by word and by entry of `Network.tags`
    arcs: Floats  # by dependent and head
    as_dependent: Floats
    as_head: Floats


class Network:
    """Scores the tags and arcs of a sentence. Safe to share between threads."""

    def __init__(self, arrays: Mapping[str, NDArray[Any]]) -> None:
        self.tables = WordTables(arrays)
        self.tags = [(str(pos), str(tag)) for pos, tag in arrays["tags"]]
        self.deps = [str(dep) for dep in arrays["deps"]]
        self._arrays = arrays
        self._weights = {
            name: values.astype(np.float32)
            for name, values in arrays.items()
            if f"{name}.step" in arrays and name != "spelling"
        }
        self._hints = self._weights["hint"] * arrays["hint.step"]
        self._layers = sum(name.endswith(".recurrent") for name in arrays)
        self._embed = lru_cache(CACHED_WORDS)(self._embed_word)

    @blas.one_thread()
    def score(
        self, sentences: Sequence[Sequence[str]], *, verbs: Sequence[int] = ()
    ) -> list[Scores]:
        """Score sentences. `verbs`, if given, declares one word in each to be a verb."""
        if not sentences:
            return []
        lengths = np.array([len(words) + 2 for words in sentences])
        starts = lengths.cumsum() - lengths
        state = np.array(
            [self._embed(word) for words in sentences for word in (START, *words, END)]
        )
        hints = np.zeros(len(state), np.intp)
        if verbs:
            hints[starts + 1 + np.array(verbs)] = HINTS.index("VERB")
        state = INPUT_GAIN * (state + self._hints[hints])
        rows, counts = _reading_order(starts, lengths)
        for layer in range(self._layers):
            forward, backward = self._both_ways(_normalised(state)[rows], counts, f"lstm{layer}")
            state[rows[0], : forward.shape[1]] += forward
            state[rows[1], forward.shape[1] :] += backward
        state = _normalised(state)
        tags = np.exp(_log_softmax(self._linear("tag", state)))
        roles = self._linear("roles", state).reshape(len(state), 4, -1)
        return [
            self._sentence_scores(tags[start + 1 : end], roles[start:end])
            for start, end in zip(starts, starts + lengths - 1, strict=True)
        ]

    @blas.one_thread()
    def tree(self, scores: Scores) -> tuple[list[int], list[str]]:
        """Return each word's head (the root's is itself) and its relation to it."""
        heads = best_tree(scores.arcs)
        pairs = np.maximum(scores.as_dependent[1:] + scores.as_head[heads], 0)
        relations = self._linear("dep", pairs)
        relations[:, self.deps.index("root")] = [-np.inf if head else np.inf for head in heads]
        return (
            [head - 1 if head else word for word, head in enumerate(heads)],
            [self.deps[row] for row in relations.argmax(axis=1)],
        )

    def _sentence_scores(self, tags: Floats, roles: Floats) -> Scores:
        seeker, target = np.maximum(roles[:, 0], 0), np.maximum(roles[:, 1], 0)
        positions = np.arange(len(roles))
        offsets = (positions - positions[:, None]).clip(-FARTHEST, FARTHEST) + FARTHEST
        arcs = ARC_GAIN * self._linear("arc", seeker) @ target.T
        arcs += self._linear("distance", seeker)[positions[:, None], offsets]
        arcs[positions, positions] = -np.inf
        return Scores(tags, arcs, roles[:, 2], roles[:, 3])

    def _embed_word(self, word: str) -> Floats:
        spelled = self._arrays["spelling"][spelling_rows(word)].sum(axis=0, dtype=np.float32)
        spelled *= self._arrays["spelling.step"]
        return self._linear("mix", np.concatenate([self.tables.describe(word), spelled]))

    def _linear(self, name: str, values: Floats) -> Floats:
        result: Floats = values @ self._weights[name]
        result *= self._arrays[f"{name}.step"]
        result += self._arrays[f"{name}.bias"]
        return result

    def _both_ways(self, state: Floats, counts: list[int], name: str) -> Floats:
        """Run a layer's forward and backward LSTMs in step, over words in `_reading_order`.

        The gates are stored in the order input, forget, output, candidate, and the weights of the
        first three are halved, so that one tanh serves all: sigmoid(x) = (1 + tanh(x / 2)) / 2.
        """
        recurrent, step = self._weights[f"{name}.recurrent"], self._arrays[f"{name}.recurrent.step"]
        size = recurrent.shape[1]
        inputs = self._linear(name, state)
        scale = np.array([0.5, 0.5, 0.5 * UNIT, 1], np.float32).repeat(size)
        shift = np.array([0.5, 0.5, 0.5 * UNIT, 0], np.float32).repeat(size)
        outputs = np.empty((2, state.shape[1], size), np.float32)
        previous, cell = np.zeros((2, 2, counts[0], size), np.float32)
        start = 0
        for count in counts:
            now = slice(start, start + count)
            gates = previous[:, :count] @ recurrent
            gates *= step
            gates += inputs[:, now]
            np.tanh(gates, out=gates)
            gates *= scale
            gates += shift
            admit, forget, emit, candidate = gates.reshape(2, count, 4, size).transpose(2, 0, 1, 3)
            cell = forget * cell[:, :count] + admit * candidate
            previous = np.rint(emit * np.tanh(cell), out=outputs[:, now])
            start += count
        outputs /= UNIT
        return outputs


def _reading_order(
    starts: NDArray[np.intp], lengths: NDArray[np.intp]
) -> tuple[NDArray[np.intp], list[int]]:
    """Return the rows that each direction reads, step by step, and how many it reads at each step.

    Longer sentences come first within a step, so those that have ended drop off the end.
    """
    order = np.argsort(-lengths)
    steps, ranks = np.nonzero(np.arange(lengths.max())[:, None] < lengths[order])
    first, last = starts[order[ranks]], (starts + lengths - 1)[order[ranks]]
    return np.stack([first + steps, last - steps]), np.bincount(steps).tolist()


def _normalised(state: Floats) -> Floats:
    """Layer normalisation, in whole steps. Its gain and bias are folded into the next weights."""
    centred: Floats = state - state.mean(axis=1, keepdims=True)
    centred *= UNIT / np.sqrt((centred * centred).mean(axis=1, keepdims=True) + 1e-5)
    return np.rint(centred, out=centred)


def _log_softmax(scores: Floats) -> Floats:
    shifted = scores - scores.max(axis=1, keepdims=True)
    return np.asarray(shifted - np.log(np.exp(shifted).sum(axis=1, keepdims=True)))
