"""Phones and stress for any spelling, from a small recurrent network run in NumPy.

Each letter gets a label of none, one or two phones. Words are read from their last letter to their
first, since English stress is counted from the end. `training/letter_to_sound.py` fits the weights.
"""

import zlib
from dataclasses import dataclass
from functools import cache
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from topline.core import blas
from topline.core.errors import ToplineError
from topline.lexicon.dictionary import DATA, table_rows
from topline.lexicon.syllables import Symbols, with_main_stress

MODEL_PATH = DATA / "letter_to_sound.npz"
FORMAT_VERSION = 1
_BEAM = 3
_BEAM_MARGIN = 3.0
"""A reading this far behind the best, in log probability, is dropped."""
_HELD_OUT_ONE_IN = 20

_SHORTEST_STEM = 2

Array = NDArray[np.float32]


class Ending(NamedTuple):
    spelling: str
    phones: Symbols


_NO_ENDING = Ending("", ())


def is_held_out(word: str) -> bool:
    """Whether training leaves a dictionary word out. Its plural and possessive go with it."""
    return zlib.crc32(word.rstrip("'s").encode()) % _HELD_OUT_ONE_IN == 0


@dataclass(frozen=True)
class _Layer:
    """An LSTM layer, with one row of weights for each direction."""

    inputs: Array
    recurrent: Array
    bias: Array


@dataclass(frozen=True)
class _Network:
    alphabet: str
    labels: list[Symbols]
    letters: Array
    encoder: list[_Layer]
    decoder: _Layer
    previous: Array
    """What each label adds to the decoder's gates at the next letter; the last row starts it."""
    output: Array
    output_bias: Array
    is_main: NDArray[np.bool_]


@cache
def _network() -> _Network:
    with np.load(MODEL_PATH, allow_pickle=False) as stored:
        arrays = dict(stored)
    if arrays["version"] != FORMAT_VERSION:
        raise ToplineError(f"{MODEL_PATH} is of another version of Topline; install Topline again")

    def matrix(name: str) -> Array:
        values: Array = arrays[name] * arrays[name + ".scale"]
        return values

    def layer(module: str, *parts: str) -> _Layer:
        bias = [arrays[f"{module}.bias_ih_{p}"] + arrays[f"{module}.bias_hh_{p}"] for p in parts]
        return _Layer(
            np.array([matrix(f"{module}.weight_ih_{part}").T for part in parts]),
            np.array([matrix(f"{module}.weight_hh_{part}").T for part in parts]),
            np.array(bias)[:, None],
        )

    labels = [tuple(str(label).split()) for label in arrays["labels"]]
    decoder, previous = layer("decoder", "l0"), matrix("previous.weight")
    from_context, from_previous = np.split(decoder.inputs[0], [-previous.shape[1]])
    return _Network(
        alphabet=str(arrays["alphabet"]),
        labels=labels,
        letters=matrix("letters.weight"),
        encoder=[layer("encoder", f"l{depth}", f"l{depth}_reverse") for depth in range(2)],
        decoder=_Layer(from_context, decoder.recurrent[0], decoder.bias[0]),
        previous=previous @ from_previous,
        output=matrix("output.weight").T.copy(),
        output_bias=arrays["output.bias"],
        is_main=np.array(["1" in "".join(label) for label in labels]),
    )


def _step(gates: Array, cell: Array) -> tuple[Array, Array]:
    """An LSTM's next output and cell. Gates are in PyTorch's order: input, forget, cell, output."""
    size = cell.shape[-1]
    opened = 0.5 + 0.5 * np.tanh(0.5 * gates)
    candidate = np.tanh(gates[..., 2 * size : 3 * size])
    cell = opened[..., size : 2 * size] * cell + opened[..., :size] * candidate
    return opened[..., 3 * size :] * np.tanh(cell), cell


def _encode(values: Array, layer: _Layer) -> Array:
    inputs = np.stack([values, values[::-1]]) @ layer.inputs + layer.bias
    state = cell = np.zeros((2, 1, layer.recurrent.shape[1]), dtype=np.float32)
    states = []
    for place in range(len(values)):
        state, cell = _step(inputs[:, place : place + 1] + state @ layer.recurrent, cell)
        states.append(state)
    forward, backward = np.concatenate(states, axis=1)
    return np.concatenate([forward, backward[::-1]], axis=1)


def _toward(ending: Symbols, path: list[int], letters_left: int, network: _Network) -> Array:
    """0 for each label with which `path` can still spell `ending`, and minus infinity otherwise."""
    rest = ending[: len(ending) - sum(len(network.labels[label]) for label in path)]
    sizes = [size for size in range(min(len(rest), 2) + 1) if len(rest) - size <= 2 * letters_left]
    chunks = {rest[len(rest) - size :] for size in sizes}
    return np.array([0 if label in chunks else -np.inf for label in network.labels], np.float32)


def _decode(context: Array, network: _Network, ending: Ending) -> list[int]:
    """The likeliest labels with one main stress at most, by beam search; [] if none end so."""
    state = cell = np.zeros((1, len(network.decoder.recurrent)), dtype=np.float32)
    paths: list[list[int]] = [[]]
    last, totals, stressed = np.array([-1]), np.zeros(1, dtype=np.float32), np.array([False])
    for place, inputs in enumerate(context @ network.decoder.inputs + network.decoder.bias, 1):
        recurrent = np.array([row @ network.decoder.recurrent for row in state])
        state, cell = _step(inputs + network.previous[last] + recurrent, cell)
        scores = state @ network.output + network.output_bias
        scores += (totals - np.log(np.exp(scores).sum(axis=1)))[:, None]
        scores[stressed[:, None] & network.is_main] = -np.inf
        if (left := len(ending.spelling) - place) >= 0:
            scores += [_toward(ending.phones, path, left, network) for path in paths]
            if scores.max() == -np.inf:
                return []
        scores = scores.ravel()
        best = np.flatnonzero(scores > scores.max() - _BEAM_MARGIN)
        best = best[np.argsort(-scores[best], kind="stable")[:_BEAM]]
        parents, last = np.divmod(best, len(network.labels))
        paths = [[*paths[parent], label] for parent, label in zip(parents, last, strict=True)]
        state, cell, totals = state[parents], cell[parents], scores[best]
        stressed = stressed[parents] | network.is_main[last]
    return paths[int(stressed.argmax())]


@cache
def _endings() -> list[Ending]:
    endings = [Ending(row[0], tuple(row[1].split())) for row in table_rows("endings.tsv")]
    return sorted(endings, key=lambda ending: -len(ending.spelling))


def known_ending(word: str) -> Ending:
    """The learned ending that a word has after a stem of its own: "-itis", "-mycin"."""
    fitting = (each for each in _endings() if word[_SHORTEST_STEM:].endswith(each.spelling))
    return next(fitting, _NO_ENDING)


@blas.one_thread()
def predict(word: str, ending: Ending = _NO_ENDING) -> Symbols:
    """The phones of a folded word. They may be none, if the network takes each letter as silent.

    The letters before an `ending` are read to suit the phones that it is known to have.
    """
    network = _network()
    letters = [network.alphabet.index(letter) for letter in word if letter in network.alphabet]
    if not letters:
        return ()
    context = network.letters[letters[::-1]]
    for layer in network.encoder:
        context = _encode(context, layer)
    labels = reversed(_decode(context, network, ending) or _decode(context, network, _NO_ENDING))
    return with_main_stress([symbol for label in labels for symbol in network.labels[label]])
