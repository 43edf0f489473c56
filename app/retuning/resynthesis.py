"""Take a recording apart with WORLD and put it together with other F0, a stretch at a time."""

import math
from collections.abc import Iterator, Sequence
from itertools import groupby
from typing import NamedTuple

import numpy as np

from topline.core.phones import SONORANTS, VOICELESS, is_vowel
from topline.core.sentence import Contour, Floats, Phone, Samples, Sentence
from topline.inputs.own_times import unbroken_f0, within
from topline.retuning.recording import Recording
from topline.vocoder import levels, world
from topline.vocoder.resampling import resampled

FRAME_S = 0.005
LONGEST_STRETCH_S = 8.0

_LOWEST_RATE = 16000
"""WORLD's aperiodicity bands need this much; a narrower recording is raised to it and back."""
_REACH_S = 0.03
"""An aligner's word edges can be this far off, so the new F0 reaches so far into a pause."""
_FADE_S = 0.02
_MARGIN_S = 0.1
"""WORLD's windows, and the resampler, need signal on both sides."""
_TOUCHING_S = 1e-4
_BLOCK_SAMPLES = 1 << 18


class _Pair(NamedTuple):
    """One phone as it was recorded, and as it is to be."""

    old: Phone
    new: Phone
    gain: float
    sentence: int


def resynthesized(
    recording: Recording,
    f0: Contour,
    recorded: Sequence[Sentence],
    wanted: Sequence[Sentence],
    *,
    keep_pauses: bool,
) -> Iterator[Samples]:
    """The audio for `wanted`'s times and F0. `recorded` has the same phones as they were said.

    With `keep_pauses` the times must be the same too, and what lies between words is copied.
    """
    fs = recording.sample_rate
    length = recording.length if keep_pauses else round(wanted[-1].end_s * fs)

    def background(first: int, stop: int) -> Floats:
        return recording.samples(first, stop) if keep_pauses else np.zeros(stop - first)

    def passed_on(until: int) -> Iterator[Samples]:
        for first in range(done, until, _BLOCK_SAMPLES):
            stop = min(first + _BLOCK_SAMPLES, until)
            block, own = background(first, stop), changes[first - done : stop - done]
            block[: len(own)] += own
            yield block.clip(-1, 1).astype(np.float32)

    stretches = list(_stretches(_pairs(recorded, wanted)))
    done, changes = 0, np.zeros(0)  # what is to be added to the background, from `done` on
    for index, stretch in enumerate(stretches):
        start_s, end_s = _reach_s(stretches, index)
        first, sound = _synthesized(recording, f0, wanted, stretch)
        times_s = (first + np.arange(len(sound))) / fs
        shares = np.clip(np.minimum(times_s - start_s, end_s - times_s) / _FADE_S + 0.5, 0, 1)
        change = (shares * (sound - background(first, first + len(sound))))[max(-first, 0) :]
        first = min(max(first, 0), length)
        yield from passed_on(first)
        done, changes = first, changes[first - done :]
        changes = np.pad(changes, (0, max(len(change) - len(changes), 0)))
        changes[: len(change)] += change
    yield from passed_on(length)


def _pairs(recorded: Sequence[Sentence], wanted: Sequence[Sentence]) -> Iterator[_Pair]:
    for index, (before, after) in enumerate(zip(recorded, wanted, strict=True)):
        for old, new in zip(before.words, after.words, strict=True):
            gain = 10 ** ((new.style.volume_db + new.delivery.volume_db) / 20)
            for phones in zip(old.phones, new.phones, strict=True):
                yield _Pair(*phones, gain, index)


def _stretches(pairs: Iterator[_Pair]) -> Iterator[list[_Pair]]:
    """Runs of phones with no pause in them, then or now. A long one is cut where voicing stops."""
    run: list[_Pair] = []
    for pair in pairs:
        if run:
            first, last = run[0], run[-1]
            gap_s = max(pair.old.start_s - last.old.end_s, pair.new.start_s - last.new.end_s)
            long_s = max(pair.old.end_s - first.old.start_s, pair.new.end_s - first.new.start_s)
            allowed_s = LONGEST_STRETCH_S / (2 if pair.old.symbol in VOICELESS else 1)
            if gap_s > _TOUCHING_S or long_s > allowed_s:
                yield run
                run = []
        run.append(pair)
    yield run


def _reach_s(stretches: Sequence[Sequence[_Pair]], index: int) -> tuple[float, float]:
    """The middles of a stretch's fades. Close neighbours fade into one another."""
    start_s, end_s = stretches[index][0].new.start_s, stretches[index][-1].new.end_s
    before_s = start_s - stretches[index - 1][-1].new.end_s if index else math.inf
    after_s = (
        stretches[index + 1][0].new.start_s - end_s if index + 1 < len(stretches) else math.inf
    )
    return start_s - min(_REACH_S, before_s / 2), end_s + min(_REACH_S, after_s / 2)


def _synthesized(
    recording: Recording, f0: Contour, wanted: Sequence[Sentence], stretch: Sequence[_Pair]
) -> tuple[int, Samples]:
    """A stretch with its margins, and the place of its first sample in the output."""
    said = [pair.old for pair in stretch]
    old_s, new_s = _edges_s(said), _edges_s([pair.new for pair in stretch])
    frames = _analyzed(recording, f0, said, old_s[0], old_s[-1])
    times_s = new_s[0] + FRAME_S * np.arange(math.ceil((new_s[-1] - new_s[0]) / FRAME_S))
    places = (np.interp(times_s, new_s, old_s) - old_s[0]) / FRAME_S
    rows = np.rint(places).astype(int).clip(0, len(frames.f0_hz) - 1)
    hz = unbroken_f0(wanted[stretch[0].sentence : stretch[-1].sentence + 1], times_s)
    hz = hz.clip(world.lowest_f0_hz(frames.sample_rate, 2 * (frames.envelope.shape[1] - 1)), None)
    middles_s = [(pair.new.start_s + pair.new.end_s) / 2 for pair in stretch]
    gains = np.interp(times_s, middles_s, [pair.gain for pair in stretch])
    changed = world.Frames(
        np.where(frames.f0_hz[rows] > 0, hz, 0.0),
        frames.envelope[rows] * gains[:, None] ** 2,
        frames.aperiodicity[rows],
        FRAME_S,
        frames.sample_rate,
    )
    sound = resampled(world.synthesize(changed), frames.sample_rate, recording.sample_rate)
    samples = sound.astype(np.float32)
    levels.limit_peaks(samples, recording.sample_rate)
    return round(new_s[0] * recording.sample_rate), samples


def _edges_s(phones: Sequence[Phone]) -> list[float]:
    start_s, end_s = phones[0].start_s, phones[-1].end_s
    return [start_s - _MARGIN_S, start_s, *(phone.end_s for phone in phones), end_s + _MARGIN_S]


def _analyzed(
    recording: Recording, f0: Contour, phones: Sequence[Phone], start_s: float, end_s: float
) -> world.Frames:
    fs = max(recording.sample_rate, _LOWEST_RATE)
    signal = recording.between(start_s, end_s, fs)
    offsets_s = FRAME_S * np.arange(math.ceil((end_s - start_s) / FRAME_S), dtype=np.float64)
    times_s = start_s + offsets_s
    known = np.flatnonzero(f0.hz)
    hz = np.interp(times_s, known * f0.step_s, f0.hz[known])
    hz[~_voiced(f0, phones, times_s)] = 0
    # WORLD divides by the power of each frame, which digital silence lacks.
    signal = signal + np.random.default_rng(0).normal(0, 1e-7, len(signal))
    return world.analyze(signal, fs, frame_s=FRAME_S, f0_hz=hz)


def _voiced(f0: Contour, phones: Sequence[Phone], times_s: Floats) -> np.ndarray:
    """What the tracker calls voiced, and its gaps in vowels and sonorants, which are creak."""
    steps = times_s / f0.step_s
    sides = [np.clip(side(steps), 0, len(f0.hz) - 1).astype(int) for side in (np.floor, np.ceil)]
    tracked = (f0.hz[sides[0]] > 0) | (f0.hz[sides[1]] > 0)
    spans_s = []
    for sonorous, members in groupby(phones, lambda p: is_vowel(p.symbol) or p.symbol in SONORANTS):
        run = list(members)
        if sonorous:
            spans_s.append((run[0].start_s + _REACH_S / 2, run[-1].end_s - _REACH_S / 2))
    voiced: np.ndarray = tracked | within([(a, b) for a, b in spans_s if a < b], times_s)
    return voiced
