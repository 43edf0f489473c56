"""Accents from the word, its setting and the discourse. docs/accents.md describes each rule."""

from topline.core.sentence import Accent, Sentence
from topline.prosody.accents.discourse.decisions import decide
from topline.prosody.accents.discourse.heights import Heights, shape_accents
from topline.prosody.accents.discourse.weights import Weights, bundled_weights


def discourse(
    sentence: Sentence,
    weights: Weights | None = None,
    *,
    # Each rule's counted weights are multiplied by its constant; 0 switches the rule off.
    word: float = 1.0,
    word_class: float = 1.0,
    usage: float = 1.0,
    length: float = 1.0,
    edges: float = 1.0,
    position: float = 1.0,
    metre: float = 1.0,
    neighbours: float = 1.0,
    rhythm: float = 1.0,
    givenness: float = 1.0,
    contrast: float = 1.0,
    focus_particles: float = 1.0,
    negation: float = 1.0,
    compounds: float = 1.0,
    phrasal_verbs: float = 1.0,
    light_words: float = 1.0,
    reporting: float = 1.0,
    # The score that a word must pass. A higher one gives fewer accents.
    threshold: float = 0.0,
    # Heights: of the sentence's first peak, of a later intonation phrase's first, of other
    # accents before the nucleus, and so on. `spread` raises sure accents above doubtful ones.
    first_height: float = 0.85,
    restart_height: float = 0.65,
    middle_height: float = 0.45,
    nucleus_height: float = 0.5,
    focus_height: float = 1.0,
    background_height: float = 0.25,
    spread: float = 0.5,
) -> list[Accent]:
    """Counted word habits, rhythm, givenness, contrast and constructions, as named rules."""
    constants = locals()
    phrases = sentence.phrases()
    decisions = decide(sentence, phrases, weights or bundled_weights(), constants, threshold)
    heights = Heights(
        first=first_height,
        restart=restart_height,
        middle=middle_height,
        nucleus=nucleus_height,
        focus=focus_height,
        background=background_height,
        spread=spread,
    )
    return shape_accents(sentence, phrases, decisions, heights)
