"""What a voice's network is told: phones, their stress, word edges, timing and pitch.

Speech is cut at its pauses into runs. Each has a short lead and tail, in which the voice
sets in and dies away; the rest of a pause is never computed.
"""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from topline.core.phones import CONSONANTS, VOWELS
from topline.core.semitones import to_semitones
from topline.core.speaker import PitchRange

Singles = NDArray[np.float32]
Integers = NDArray[np.intp]
TimedPhone = tuple[str, float, float]  # symbol, start_s, end_s

FRAME_S = 0.01
LEAD_S = 0.04
TAIL_S = 0.06
# A shorter gap between phones is rounding, not a pause.
SHORTEST_PAUSE_S = 0.005

# Schwa is a vowel of its own, though CMUdict writes it as an unstressed "cut".
UNITS = (*sorted(VOWELS | CONSONANTS), "AH0", "lead", "tail")
_UNIT_INDEX = {unit: index for index, unit in enumerate(UNITS)}
_STRESSES = "012"

# The recordings hold few phones outside these lengths, so the network is told no more.
_KNOWN_DURATIONS_S = (0.025, 0.3)
_TYPICAL_DURATION_S = 0.08
# A frame's place is given as its nearness to points through the phone, and to either edge.
_PLACES = np.linspace(0, 1, 6)
_EDGE_SCALES_S = np.array([0.012, 0.04])
# A frame on an edge belongs to the later phone, however the two times were rounded.
_ROUNDING_S = 1e-7
# Where a whisper stands in the pitch range.
_WHISPER_HEIGHT = 0.3

PHONE_FEATURES = len(UNITS) + len(_STRESSES) + 3
FRAME_FEATURES = len(_PLACES) + 2 * len(_EDGE_SCALES_S)


@dataclass(frozen=True, eq=False)
class Run:
    """Phones spoken without a pause, between a lead and a tail.

    `edges_s` has one more entry than `symbols`. `words` numbers each symbol's word; the lead
    and the tail share their neighbour's.
    """

    symbols: Sequence[str]
    words: Integers
    edges_s: NDArray[np.float64]


def split_at_pauses(words: Iterable[Iterable[TimedPhone]]) -> list[Run]:
    runs: list[list[tuple[str, int, float, float]]] = []
    for number, phones in enumerate(words):
        for symbol, start_s, end_s in phones:
            if not runs or start_s - runs[-1][-1][3] >= SHORTEST_PAUSE_S:
                runs.append([])
            runs[-1].append((symbol, number, start_s, end_s))
    spoken = []
    for run in runs:
        symbols, numbers, starts_s, ends_s = zip(*run, strict=True)
        edges_s = [starts_s[0] - LEAD_S, *starts_s, ends_s[-1], ends_s[-1] + TAIL_S]
        spoken.append(
            Run(
                symbols=("lead", *symbols, "tail"),
                words=np.array([numbers[0], *numbers, numbers[-1]], dtype=np.intp),
                edges_s=np.maximum.accumulate(np.array(edges_s, dtype=np.float64)),
            )
        )
    return spoken


def phone_features(run: Run) -> Singles:
    """A row per symbol: which it is, its stress, whether it opens or ends a word, its length."""
    features = np.zeros((len(run.symbols), PHONE_FEATURES), dtype=np.float32)
    for row, symbol in enumerate(run.symbols):
        unit = symbol if symbol in _UNIT_INDEX else symbol.rstrip(_STRESSES)
        features[row, _UNIT_INDEX[unit]] = 1
        if symbol[-1] in _STRESSES:
            features[row, len(UNITS) + int(symbol[-1])] = 1
    new_word = np.diff(run.words) != 0
    features[1:, -3] = new_word
    features[:-1, -2] = new_word
    features[1, -3] = features[-2, -2] = 1
    durations_s = np.diff(run.edges_s).clip(*_KNOWN_DURATIONS_S)
    features[:, -1] = np.log(durations_s / _TYPICAL_DURATION_S)
    return features


def frame_features(run: Run, times_s: NDArray[np.floating]) -> tuple[Integers, Singles]:
    """For each time, the index of its symbol and a row that says where in it the time lies."""
    edges_s = run.edges_s
    owners = np.searchsorted(edges_s[1:-1], times_s + _ROUNDING_S)
    since_s = np.maximum(times_s - edges_s[owners], 0)[:, None]
    until_s = np.maximum(edges_s[owners + 1] - times_s, 0)[:, None]
    place = since_s / (since_s + until_s + 1e-9)
    columns = [
        np.maximum(1 - np.abs(place - _PLACES) / _PLACES[1], 0),
        np.exp(-since_s / _EDGE_SCALES_S),
        np.exp(-until_s / _EDGE_SCALES_S),
    ]
    return owners, np.concatenate(columns, axis=1, dtype=np.float32)


def with_pitch(places: Singles, f0_hz: NDArray[np.floating], pitch_range: PitchRange) -> Singles:
    """The frames' rows with one more column: F0, from -0.5 at the range's floor to 0.5 at its top.

    The recordings say little of F0 outside the range, so the network is told no more.
    """
    ratios = np.maximum(f0_hz.astype(np.float64) / pitch_range.floor_hz, 1)
    heights = np.where(f0_hz > 0, to_semitones(ratios) / pitch_range.width_st, _WHISPER_HEIGHT)
    return np.concatenate([places, np.minimum(heights, 1)[:, None] - 0.5], axis=1, dtype=np.float32)
