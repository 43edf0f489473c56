"""The order of trials, the page that presents them, and the key that the page lacks."""

import hashlib
import json
import math
import random
from collections.abc import Iterator, Mapping, Sequence
from typing import Any, NamedTuple

from topline.drawing.pages import asset, data_url, json_element, page
from topline.research.listening.stimuli import Pair

KEY_FORMAT, ANSWERS_FORMAT = "topline-listening-key", "topline-listening-answers"
VERSION = 1

ORDERS = (0, 0, 1, 1)
"""Which of a pair is heard first: each twice, as in the paper."""

_PLAYS = 4  # ABAB
_GAPS_S = (0.3, 0.7, 0.3)
_ANSWER_S = 2.0  # a guess, for telling listeners how long the test takes


class Presentation(NamedTuple):
    sentence: int
    first: int
    """Which of the sentence's two versions is A."""


class Test(NamedTuple):
    page: Iterator[str]
    key: dict[str, Any]
    minutes: int


def order_trials(sentences: int, seed: int) -> list[Presentation]:
    """Four rounds, each of every sentence in a new order. No sentence follows itself."""
    chance = random.Random(seed)

    def shuffled(values: Sequence[int]) -> list[int]:
        # Only `random()` is promised to give the same numbers in every Python.
        return sorted(values, key=lambda _: chance.random())

    firsts = [shuffled(ORDERS) for _ in range(sentences)]
    trials: list[Presentation] = []
    for turn in range(len(ORDERS)):
        order = shuffled(range(sentences))
        if trials and trials[-1].sentence == order[0]:
            order.reverse()
        trials += [Presentation(sentence, firsts[sentence][turn]) for sentence in order]
    return trials


def build_test(
    pairs: Sequence[Pair],
    methods: Sequence[str],
    *,
    questions: Mapping[str, Sequence[str]],
    seed: int,
    settings: Mapping[str, Any],
) -> Test:
    """The page depends on the audio alone, not on which method made which or was named first."""
    # Versions are stored in order of their digests, which is as good as at random.
    stored = [sorted((0, 1), key=lambda m: hashlib.sha256(pair.wavs[m]).digest()) for pair in pairs]
    trials = order_trials(len(pairs), seed)
    seconds = sum(_PLAYS * pairs[t.sentence].duration_s + sum(_GAPS_S) + _ANSWER_S for t in trials)
    minutes = math.ceil(seconds / 60)
    content = {
        "format": ANSWERS_FORMAT,
        "version": VERSION,
        "minutes": minutes,
        "gaps_s": _GAPS_S,
        "questions": [{"name": name, "choices": choices} for name, choices in questions.items()],
        "trials": trials,
        "sentences": [
            {"text": pair.text, "audio": [data_url("audio/wav", pair.wavs[m]) for m in order]}
            for pair, order in zip(pairs, stored, strict=True)
        ],
    }
    name = hashlib.sha256(json.dumps(content).encode()).hexdigest()[:16]
    key = {
        "format": KEY_FORMAT,
        "version": VERSION,
        "test": name,
        "methods": list(methods),
        "settings": dict(settings),
        "sentences": [{"text": pair.text, "duration_s": pair.duration_s} for pair in pairs],
        "trials": [
            {"sentence": trial.sentence + 1, "A": methods[stored[trial.sentence][trial.first]]}
            for trial in trials
        ],
    }
    body = [
        asset("research.listening", "test.html"),
        json_element("test", {"test": name} | content),
    ]
    html = page(
        "Listening test",
        body,
        style=asset("research.listening", "test.css"),
        script=asset("research.listening", "test.js"),
    )
    return Test(html, key, minutes)
