"""Jitter: the "small amount of irregularity" in F0 that Akers & Lennig (1985) propose to test.

They give no size. Ours is noise from one frame to the next, about as large as a healthy voice's
from one period to the next, on a slower wander that keeps a level stretch from sounding sung.
"""

import zlib

import numpy as np

from topline.core.sentence import F0_STEP_S, Floats, Sentence

JITTER = 0.005
"""The standard deviation of each frame's own change, as a share of F0."""
WANDER = 0.005
WANDER_STEP_S = 0.08

_MOST_DEVIATIONS = 2.5


def add_jitter(sentence: Sentence, hz: Floats, *, seed: int) -> Floats:
    """Any model's F0 with irregularity that depends on the seed and this sentence's words alone."""
    spoken = " ".join(word.text for word in sentence.words).encode(errors="replace")
    quick, slow = np.random.default_rng([seed, zlib.crc32(spoken)]).spawn(2)
    # Counted from the first word, since the silence before it depends on the sentence's place.
    silent = round((sentence.words[0].start_s - sentence.start_s) / F0_STEP_S)
    frames = np.maximum(np.arange(len(hz)) - silent, 0)
    steps = frames * F0_STEP_S / WANDER_STEP_S
    knots = np.arange(int(steps[-1]) + 2)
    change = JITTER * _deviations(quick, len(hz))[frames]
    change += WANDER * np.interp(steps, knots, _deviations(slow, len(knots)))
    jittered: Floats = hz * (1 + change)
    return jittered


def _deviations(generator: np.random.Generator, count: int) -> Floats:
    return generator.standard_normal(count).clip(-_MOST_DEVIATIONS, _MOST_DEVIATIONS)
