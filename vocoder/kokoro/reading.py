"""How Kokoro itself would read some words: where each phone lies, with what F0 and energy.

The frames that Kokoro gives a token hold the sound of the next one. So a phone ends where its own
token begins, and beside a pause, where no token marks it, its edge is found from the energy.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from topline.core.phones import OBSTRUENTS
from topline.core.sentence import Floats, Word
from topline.vocoder.kokoro.network import FRAME_S, STEP_S, VOICED_HZ, Encoding, Network, Tensor
from topline.vocoder.kokoro.script import script_of

# A phone is heard while the log energy is within this much of the peak: about 15 and 40 dB.
_SONORANT_DEPTH, _OBSTRUENT_DEPTH = 4.0, 9.0
_LONGEST_ONSET_S = 0.15
_LONGEST_SPILL_S = 0.25
"""Of a word's last phone into the frames of its own token, before a pause."""


class Reading(NamedTuple):
    """Times count from the start of the silence that Kokoro opens with."""

    encoding: Encoding
    token_edges_s: Floats
    phones_s: Floats
    """A row for each phone: its start and end."""
    hz: Floats
    energy: Floats

    def times_s(self) -> Floats:
        """Of F0 and energy."""
        return STEP_S * (np.arange(len(self.hz), dtype=np.float64) + 0.5)

    def unbroken_hz(self, times_s: Floats) -> Floats:
        """F0 bridged across the silences, without the steps on which it slides to 0."""
        voiced = np.pad(self.hz > VOICED_HZ, 2)
        steady = np.convolve(voiced, np.ones(5), "valid") == 5
        known = steady if steady.any() else self.hz == self.hz.max()
        hz: Floats = np.interp(times_s, self.times_s()[known], self.hz[known].clip(VOICED_HZ, None))
        return hz


def read(
    network: Network,
    styles: Tensor,
    words: Sequence[Word],
    marks: Sequence[str],
    pauses_s: Sequence[float] = (),
) -> Reading:
    """Kokoro pauses at `marks`, of which the last word needs one, for at least `pauses_s`."""
    tokens, places = script_of(words, marks)
    encoding = network.encode(tokens, styles)
    columns = np.array(places) + 1  # after the opening pad
    lasts = np.cumsum([len(word.phones) for word in words]) - 1
    durations_s = encoding.durations_s.copy()
    for last, mark, pause_s in zip(lasts, marks, pauses_s, strict=False):
        if mark:
            silent = durations_s[columns[last] : columns[last] + 2]
            silent *= max(1.0, (pause_s + 2 * FRAME_S) / silent.sum())
    frames = np.maximum(np.rint(durations_s / FRAME_S), 1)
    edges_s = FRAME_S * np.concatenate([[0], np.cumsum(frames)])
    shares = token_shares(edges_s, FRAME_S * np.arange(frames.sum() + 1, dtype=np.float64))
    hz, energy = network.predict(encoding, shares)

    ends_s = edges_s[columns]
    starts_s = np.concatenate([[0], ends_s[:-1]])
    symbols = [phone.symbol for word in words for phone in word.phones]

    def heard_s(phone: int, start_s: float, end_s: float) -> Floats:
        depth = _OBSTRUENT_DEPTH if symbols[phone] in OBSTRUENTS else _SONORANT_DEPTH
        first, stop = round(start_s / STEP_S), round(end_s / STEP_S)
        steps = first + np.flatnonzero(energy[first:stop] > energy.max() - depth)
        return STEP_S * steps.astype(np.float64)

    for last in [-1, *(last for last, mark in zip(lasts, marks, strict=True) if mark)]:
        if last >= 0:
            limit_s = min(edges_s[columns[last] + 1], ends_s[last] + _LONGEST_SPILL_S)
            spill_s = heard_s(last, ends_s[last], limit_s)
            ends_s[last] = spill_s[-1] + STEP_S if len(spill_s) else ends_s[last]
        if (first := last + 1) < len(symbols):
            # A stress mark before a first vowel holds only the later part of it.
            latest_s = edges_s[columns[last] + 2] if last >= 0 else edges_s[1] - FRAME_S
            earliest_s = max(latest_s - _LONGEST_ONSET_S, ends_s[last] if last >= 0 else 0)
            starts_s[first] = heard_s(first, earliest_s, latest_s).min(initial=latest_s)
    return Reading(encoding, edges_s, np.stack([starts_s, ends_s], axis=1), hz, energy)


def token_shares(token_edges_s: Floats, frame_edges_s: Floats) -> Tensor:
    """The part of each frame (column) that each token (row) covers. Frames may be of any length,
    so a phone's edge need not fall on a frame's, and no token is lost in fast speech."""
    edges_s = np.minimum.outer(token_edges_s, frame_edges_s.clip(0, token_edges_s[-1]))
    covered = np.diff(np.diff(edges_s, axis=0), axis=1)
    # What lies outside the reading is the silence of its pads.
    middles_s = (frame_edges_s[:-1] + frame_edges_s[1:]) / 2
    nearest = (np.searchsorted(token_edges_s, middles_s) - 1).clip(0, len(covered) - 1)
    covered[nearest, np.arange(len(nearest))] += 1e-9
    shares: Tensor = (covered / covered.sum(axis=0)).astype(np.float32)
    return shares
