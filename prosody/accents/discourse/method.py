"""Accents from word classes, rhythm and named exceptions. docs/accents.md gives each rule."""

import warnings
from typing import Annotated

from topline.core.errors import ToplineWarning
from topline.core.ranges import SHARE, WEIGHT, Range
from topline.core.sentence import Accent, Sentence
from topline.prosody.accents.discourse.decisions import decide
from topline.prosody.accents.discourse.heights import Heights, shape_accents
from topline.prosody.accents.discourse.strength import Strengths, bundled_strengths

Factor = Annotated[float, WEIGHT]
Switch = Annotated[float, Range(WEIGHT.low, WEIGHT.high, "0 is off, and any other number on")]

RETIRED = ("usage", "edges", "neighbours")


def discourse(
    sentence: Sentence,
    strengths: Strengths | None = None,
    *,
    # Each multiplies its rule's part of a word's strength.
    word_class: Factor = 1.0,
    word: Factor = 1.0,
    length: Factor = 1.0,
    position: Factor = 1.0,
    metre: Factor = 1.0,
    rhythm: Factor = 1.0,
    # The strength that a word must pass. A higher one gives fewer accents.
    threshold: float = 0.0,
    # The exceptions.
    tails: Switch = 1.0,
    reporting: Switch = 1.0,
    contrast: Switch = 1.0,
    stock_phrases: Switch = 1.0,
    focus_particles: Switch = 1.0,
    adverbials: Switch = 1.0,
    small_words: Switch = 1.0,
    givenness: Switch = 1.0,
    last_noun: Switch = 1.0,
    light_words: Switch = 1.0,
    phrasal_verbs: Switch = 1.0,
    compounds: Switch = 1.0,
    negation: Switch = 1.0,
    # Heights: of the sentence's first peak, of a later intonation phrase's first, of other
    # accents before the nucleus, and so on.
    first_height: float = 0.85,
    restart_height: float = 0.7,
    middle_height: float = 0.55,
    nucleus_height: float = 0.7,
    focus_height: float = 1.0,
    background_height: float = 0.3,
    alternation: Annotated[float, SHARE] = 0.1,
    spread: float = 0.3,
    # These rules are gone, and their constants only warn.
    usage: Factor = 1.0,
    edges: Factor = 1.0,
    neighbours: Factor = 1.0,
) -> list[Accent]:
    """Word classes and rhythm, with named rules for the nucleus, givenness and contrast."""
    constants = dict(locals())
    for name in RETIRED:
        if constants[name] != 1:
            message = f"discourse.{name} has no effect, since its rule is gone; leave it out"
            warnings.warn(message, ToplineWarning, stacklevel=1)
    decisions = decide(sentence, strengths or bundled_strengths(), constants, threshold)
    heights = Heights(
        first=first_height,
        restart=restart_height,
        middle=middle_height,
        nucleus=nucleus_height,
        focus=focus_height,
        background=background_height,
        alternation=alternation,
        spread=spread,
    )
    return shape_accents(sentence, decisions, heights)
