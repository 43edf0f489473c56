"""Accents from word classes, rhythm and named exceptions. data/rules has each rule."""

import warnings
from typing import Annotated

from topline.core.errors import ToplineWarning
from topline.core.ranges import WEIGHT, Prominence, Range, Share, Weight
from topline.core.sentence import Accent, Sentence
from topline.prosody.accents.discourse.decisions import decide
from topline.prosody.accents.discourse.heights import shape_accents
from topline.prosody.accents.discourse.strength import Strengths, bundled_strengths
from topline.prosody.rulebook.analysis import Analysis
from topline.prosody.rulebook.book import Rulebook, bundled_book

Switch = Annotated[float, Range(WEIGHT.low, WEIGHT.high, "0 is off, and any other number on")]

RETIRED = ("usage", "edges", "neighbours")


def discourse(
    sentence: Sentence,
    strengths: Strengths | None = None,
    *,
    rulebook: Rulebook | None = None,
    # Each multiplies its rule's part of a word's strength.
    word_class: Weight = 1.0,
    word: Weight = 1.0,
    length: Weight = 1.0,
    position: Weight = 1.0,
    metre: Weight = 1.0,
    rhythm: Weight = 1.0,
    # The strength that a word must pass. A higher one gives fewer accents.
    threshold: Annotated[float, Range(-100, 100, "log odds")] = 0.0,
    # Each turns off the rules that name it as their switch.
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
    first_height: Prominence = 0.33,
    restart_height: Prominence = 0.28,
    middle_height: Prominence = 0.4,
    nucleus_height: Prominence = 0.5,
    focus_height: Prominence = 1.0,
    background_height: Prominence = 0.3,
    alternation: Share = 0.34,
    grid_step: Share = 0.19,
    rank_step: Share = 0.09,
    spread: Weight = 0.1,
    # These rules are gone, and their constants only warn.
    usage: Weight = 1.0,
    edges: Weight = 1.0,
    neighbours: Weight = 1.0,
) -> list[Accent]:
    """Word classes and rhythm, with named rules for the nucleus, givenness and contrast."""
    constants = dict(locals())
    for name in RETIRED:
        if constants[name] != 1:
            message = f"discourse.{name} has no effect, since its rule is gone; leave it out"
            warnings.warn(message, ToplineWarning, stacklevel=1)
    book = (rulebook or bundled_book()).switched("discourse", constants)
    decisions = decide(Analysis(sentence), book, strengths or bundled_strengths(), constants)
    return shape_accents(sentence, decisions, book, constants)
