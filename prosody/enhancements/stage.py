"""The discourse enhancements that Akers & Lennig propose (1985, section V), by their numbers.

The paper gives directions only; the sizes are ours. Three of its thirteen are decisions about
labels: (11) is in `syntax` phrasing, and (12) and (13) are in relabelling.py.
"""

import math
from collections.abc import Iterator, Sequence
from typing import Literal

from topline.core.phones import count_syllables
from topline.core.sentence import PHRASE_BREAK, Delivery, Sentence, Word
from topline.frontend.syntax.dependencies import extents, relation
from topline.frontend.syntax.focus import is_emphasised
from topline.prosody.enhancements.relabelling import (
    deaccent_repeated,
    mark_contrasts,
    with_full_phrases,
)

EMPHASIS = {"moderate": Delivery(range_scale=1.2), "strong": Delivery(range_scale=1.4)}  # (1)
EXCLAMATION = Delivery(range_scale=1.2)  # (1)
PARAGRAPH_END_ST, TEXT_END_ST = -1.0, -1.5  # (2), reached at the last word
ACCENTED = Delivery(accent_stretch=1.06)  # (3)
BEFORE_BREAK = Delivery(rate=0.96)  # (5)
CONDITION_END = Delivery(pitch_st=1.25, range_scale=0.8)  # (6): up, with its peak kept in range
QUOTED = Delivery(pitch_st=1.0)  # (7)
BRACKETED = Delivery(pitch_st=-1.0, range_scale=0.6, volume_db=-3.0)  # (8)
MAIN_CLAUSE = Delivery(range_scale=1.1)  # (8)
SUBORDINATE = Delivery(range_scale=0.9)  # (8)
START_SCALE_PER_DOUBLING, FULL_START_SYLLABLES = 0.06, 16  # (9)
PARAGRAPH_START_ST = 1.5  # (10), at the first word

_FADE_WORDS = 8
"""A raised start or a lowered end reaches this far into its sentence."""

_CONDITIONALS = frozenset({"if", "unless", "provided", "providing", "supposing"})
_Changes = Iterator[tuple[int, Delivery]]


def enhance(
    sentence: Sentence,
    scope: Literal["delivery", "labels"] = "delivery",
    *,
    emphasis: bool = True,
    endings: bool = True,
    accent_length: bool = True,
    paragraph_pauses: bool = True,
    paragraph_pause_s: float = 0.9,
    slowing: bool = True,
    conditionals: bool = True,
    quotations: bool = True,
    main_clauses: bool = False,
    parentheses: bool = True,
    subordinate_clauses: bool = True,
    utterance_length: bool = True,
    beginnings: bool = True,
    # (12) and (13), for accent rules that do not see to them as `discourse` does.
    contrast: bool = False,
    givenness: bool = False,
    # How much softer the last word of an intonation phrase is than its first.
    downdrift_db: float = 0.0,
    # No enhancement, but the paper's own phrasing: every inner break has a rise and a silence.
    full_phrases: bool = False,
) -> Sentence:
    """Akers & Lennig's discourse enhancements, each with a switch.

    Labels are a `scope` of their own, since those of a caller's analysis must be kept.
    """
    if scope == "labels":
        sentence = with_full_phrases(sentence) if full_phrases else sentence
        sentence = deaccent_repeated(sentence) if givenness else sentence
        return mark_contrasts(sentence) if contrast else sentence
    switches = {
        _emphasis: emphasis,
        _endings: endings,
        _accent_length: accent_length,
        _slowing: slowing,
        _conditionals: conditionals,
        _quotations: quotations,
        _main_clauses: main_clauses,
        _parentheses: parentheses,
        _subordinate_clauses: subordinate_clauses,
        _utterance_length: utterance_length,
        _beginnings: beginnings,
    }
    deliveries = [Delivery()] * len(sentence.words)
    for rule, switched_on in switches.items():
        for index, change in rule(sentence) if switched_on else ():
            deliveries[index] = _combined(deliveries[index], change)
    for index, change in _downdrift(sentence, downdrift_db) if downdrift_db else ():
        deliveries[index] = _combined(deliveries[index], change)
    words = [word.replace(delivery=d) for word, d in zip(sentence.words, deliveries, strict=True)]
    if paragraph_pauses and sentence.closes_paragraph and not sentence.closes_text:
        words[-1] = words[-1].replace(pause_s=words[-1].pause_s or paragraph_pause_s)  # (4)
    return sentence.replace(words=tuple(words))


def _combined(first: Delivery, second: Delivery) -> Delivery:
    return Delivery(
        first.pitch_st + second.pitch_st,
        first.range_scale * second.range_scale,
        first.rate * second.rate,
        first.volume_db + second.volume_db,
        first.accent_stretch * second.accent_stretch,
    )


def _emphasis(sentence: Sentence) -> _Changes:
    """(1) The pitch range is widened for emphasis."""
    for index, word in enumerate(sentence.words):
        if is_emphasised(word):
            yield index, EMPHASIS[str(word.style.emphasis)]
        elif sentence.mood == "exclamation":
            yield index, EXCLAMATION


def _endings(sentence: Sentence) -> _Changes:
    """(2) F0 is lower where a paragraph ends, and lower still where the text does.

    A sentence that stands alone has no discourse to close.
    """
    ends_text = sentence.closes_text and bool(sentence.previous)
    ends_paragraph = sentence.closes_paragraph and not sentence.opens_paragraph
    if (ends_text or ends_paragraph) and sentence.words[-1].tone == "L-L%":
        backwards = range(len(sentence.words) - 1, -1, -1)
        yield from _fading(backwards, pitch_st=TEXT_END_ST if ends_text else PARAGRAPH_END_ST)


def _accent_length(sentence: Sentence) -> _Changes:
    """(3) Accented syllables are lengthened."""
    return ((index, ACCENTED) for index, word in enumerate(sentence.words) if word.accent)


def _slowing(sentence: Sentence) -> _Changes:
    """(5) Speech slows before a break: over the whole word, beyond Klatt's final syllable."""
    words = enumerate(sentence.words)
    return ((index, BEFORE_BREAK) for index, word in words if word.break_index >= PHRASE_BREAK)


def _conditionals(sentence: Sentence) -> _Changes:
    """(6) An opening conditional clause ends higher than a temporal one."""
    words = sentence.words
    opener = next((word for word in words if word.pos != "CCONJ"), words[0])
    if opener.key in _CONDITIONALS and opener.pos != "VERB":
        ends = [phrase[-1] for phrase in sentence.phrases()[:-1]]
        clause_end = extents(words)[opener.head].stop - 1 if opener.head is not None else None
        comma = next((end for end in ends if "," in words[end].punctuation), None)
        end = clause_end if clause_end in ends else comma
        if end is not None:
            yield end, CONDITION_END


def _quotations(sentence: Sentence) -> _Changes:
    """(7) Quoted text is higher."""
    return ((index, QUOTED) for index, word in enumerate(sentence.words) if word.quoted)


def _main_clauses(sentence: Sentence) -> _Changes:
    """(8) The range is widened for what is neither bracketed nor subordinate."""
    others = dict([*_parentheses(sentence), *_subordinate_clauses(sentence)])
    return ((index, MAIN_CLAUSE) for index in range(len(sentence.words)) if index not in others)


def _parentheses(sentence: Sentence) -> _Changes:
    """(8) Bracketed text is narrower, lower and softer."""
    return ((index, BRACKETED) for index, word in enumerate(sentence.words) if word.bracketed)


def _subordinate_clauses(sentence: Sentence) -> _Changes:
    """(8) A subordinate clause that is a phrase of its own is a little narrower."""
    words, phrases = sentence.words, sentence.phrases()
    for phrase in phrases if len(phrases) > 1 else ():
        if _is_subordinate(words, phrase):
            yield from ((index, SUBORDINATE) for index in phrase if not words[index].bracketed)


def _is_subordinate(words: Sequence[Word], phrase: range) -> bool:
    heads = [words[index] for index in phrase if words[index].head not in phrase]
    return len(heads) == 1 and (relation(heads[0]) == "advcl" or heads[0].dep == "acl:relcl")


def _utterance_length(sentence: Sentence) -> _Changes:
    """(9) A long utterance starts higher than a short one: at the top of the range."""
    syllables = max(1, sum(count_syllables(word.phones) for word in sentence.words))
    if syllables < FULL_START_SYLLABLES:
        narrowing = START_SCALE_PER_DOUBLING * math.log2(FULL_START_SYLLABLES / syllables)
        # The last word is left alone, since a final low hardly varies.
        yield from _fading(range(len(sentence.words) - 1), narrowing=narrowing)


def _beginnings(sentence: Sentence) -> _Changes:
    """(10) A paragraph of several sentences starts higher."""
    if sentence.opens_paragraph and not sentence.closes_paragraph:
        yield from _fading(range(max(1, len(sentence.words) - 1)), pitch_st=PARAGRAPH_START_ST)


def _downdrift(sentence: Sentence, drop_db: float) -> _Changes:
    """Amplitude drifts down through each intonation phrase, a cue to phrasing (section V)."""
    for phrase in sentence.phrases(4):
        for step, index in enumerate(phrase[1:], 1):
            yield index, Delivery(volume_db=round(-drop_db * step / (len(phrase) - 1), 2))


def _fading(indices: range, *, pitch_st: float = 0.0, narrowing: float = 0.0) -> _Changes:
    """The whole change at the first of the words, and less of it at each further one."""
    reached = indices[:_FADE_WORDS]
    for step, index in enumerate(reached):
        share = 1 - step / len(reached)
        yield index, Delivery(round(share * pitch_st, 3), round(1 - share * narrowing, 3))
