"""The bundled tagger and parser's network, run in NumPy one sentence at a time.

Residual BiLSTMs feed a tagger and a biaffine arc scorer (Dozat & Manning 2017). As no array ever
holds two sentences, a parse cannot depend on its neighbours in a batch, even by rounding.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from topline.frontend.parser_features import END, START, WordTables, spelling_rows
from topline.frontend.parser_trees import best_tree

Floats = NDArray[np.float32]

HINTS = ("", "VERB", "NOUN", "ADJ", "ADV")  # classes that a word can be declared to have
FARTHEST = 12  # words; heads farther off than this share one distance score
INPUT_GAIN = 0.25  # keeps the word's own features from drowning the LSTMs' outputs
ARC_GAIN = 0.25  # keeps early training steps from overshooting
CACHED_WORDS = 8192  # 10 MB at most


class Scores(NamedTuple):
    """The network's view of a sentence. Row 0 of the last three stands for the root's head."""

    tags: Floats  # probabilities, by word and by entry of `Network.tags`
    arcs: Floats  # log probabilities, by dependent and head
    as_dependent: Floats
    as_head: Floats


class Network:
    """Scores the tags and arcs of a sentence. Safe to share between threads."""

    def __init__(self, arrays: Mapping[str, NDArray[Any]]) -> None:
        self.tables = WordTables(arrays)
        self.tags = [(str(pos), str(tag)) for pos, tag in arrays["tags"]]
        self.deps = [str(dep) for dep in arrays["deps"]]
        self._weights = {
            name.removesuffix(".step"): arrays[name.removesuffix(".step")] * step
            for name, step in arrays.items()
            if name.endswith(".step")
        }
        self._layers = sum(name.endswith(".recurrent") for name in self._weights)
        self._embed = lru_cache(CACHED_WORDS)(self._embed_word)

    def score(self, words: Sequence[str], hints: Mapping[int, str] | None = None) -> Scores:
        """Score the words, given the classes that `hints` declares for some positions."""
        rows = [0] * (len(words) + 2)
        for position, pos in (hints or {}).items():
            rows[position + 1] = HINTS.index(pos)
        state = np.array([self._embed(word) for word in (START, *words, END)])
        state = INPUT_GAIN * (state + self._weights["hint"][rows])
        for layer in range(self._layers):
            state += self._both_ways(self._norm(state, layer), layer)
        state = self._norm(state[:-1], self._layers)
        roles = self._linear("roles", state).reshape(len(state), 4, -1)
        seeker, target = np.maximum(roles[:, 0], 0), np.maximum(roles[:, 1], 0)
        positions = np.arange(len(state))
        offsets = (positions - positions[:, None]).clip(-FARTHEST, FARTHEST) + FARTHEST
        arcs = ARC_GAIN * self._linear("arc", seeker) @ target.T
        arcs += self._linear("distance", seeker)[positions[:, None], offsets]
        arcs[positions, positions] = -np.inf
        tags = np.exp(_log_softmax(self._linear("tag", state[1:])))
        return Scores(tags, _log_softmax(arcs), roles[:, 2], roles[:, 3])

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

    def _embed_word(self, word: str) -> Floats:
        spelled = self._weights["spelling"][spelling_rows(word)].sum(axis=0)
        return self._linear("mix", np.concatenate([self.tables.describe(word), spelled]))

    def _linear(self, name: str, values: Floats) -> Floats:
        return np.asarray(values @ self._weights[name] + self._weights[f"{name}.bias"])

    def _norm(self, state: Floats, layer: int) -> Floats:
        centred = state - state.mean(axis=1, keepdims=True)
        centred /= np.sqrt((centred * centred).mean(axis=1, keepdims=True) + 1e-5)
        gain, bias = self._weights[f"norm{layer}"], self._weights[f"norm{layer}.bias"]
        return np.asarray(centred * gain + bias)

    def _both_ways(self, state: Floats, layer: int) -> Floats:
        """Run a layer's forward and backward LSTMs in step.

        The gates are stored in the order input, forget, output, candidate, and the weights of the
        first three are halved, so that one tanh serves all: sigmoid(x) = (1 + tanh(x / 2)) / 2.
        """
        length, size = len(state), state.shape[1] // 2
        recurrent = self._weights[f"lstm{layer}.recurrent"]
        inputs = self._linear(f"lstm{layer}", state).reshape(length, 2, 1, 4 * size)
        inputs[:, 1] = inputs[::-1, 1].copy()
        outputs = np.empty((length, 2, 1, size), np.float32)
        previous, cell = np.zeros((2, 2, 1, size), np.float32)
        gates = np.empty((2, 1, 4 * size), np.float32)
        by_gate = gates.reshape(2, 1, 4, size).transpose(2, 0, 1, 3)
        opened = np.empty((4, 2, 1, size), np.float32)
        sigmoids, (admit, forget, emit, candidate) = opened[:3], opened
        half = np.array(0.5, np.float32)
        for given, output in zip(inputs, outputs, strict=True):
            np.matmul(previous, recurrent, out=gates)
            gates += given
            np.tanh(by_gate, out=opened)
            sigmoids *= half
            sigmoids += half
            cell *= forget
            cell += admit * candidate
            previous = np.multiply(emit, np.tanh(cell), out=output)
        return np.concatenate([outputs[:, 0, 0], outputs[::-1, 1, 0]], axis=1)


def _log_softmax(scores: Floats) -> Floats:
    shifted = scores - scores.max(axis=1, keepdims=True)
    return np.asarray(shifted - np.log(np.exp(shifted).sum(axis=1, keepdims=True)))
