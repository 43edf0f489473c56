"""The discourse enhancements that Akers & Lennig propose (1985, section V), by their numbers.

Most are rules of the rulebook, which has their sizes: those of register, durations and pauses.
(11) is in `syntax` phrasing, and (12) and (13) are in `discourse` accents and relabelling.py.
"""

from collections.abc import Iterator
from typing import Literal

from topline.core import limits
from topline.core.ranges import Decibels, Pause
from topline.core.sentence import Delivery, Sentence
from topline.prosody.enhancements.relabelling import (
    deaccent_repeated,
    mark_contrasts,
    with_full_phrases,
)
from topline.prosody.rulebook.analysis import Analysis
from topline.prosody.rulebook.book import Rulebook, bundled_book
from topline.prosody.timing.pauses import ruled_pauses, with_room_for_pauses

MAIN_CLAUSE_RANGE = 1.1

_PLACES = {"pitch": 0, "range": 1, "rate": 2, "volume": 3, "stretch": 4}
_LIMITS = (
    limits.PITCH_ST,
    limits.RANGE_SCALE,
    limits.RATE,
    (-60, limits.MAX_VOLUME_DB),
    limits.RATE,
)
"""What users' rules may add up to."""


def enhance(
    sentence: Sentence,
    scope: Literal["delivery", "labels"] = "delivery",
    *,
    rulebook: Rulebook | None = None,
    emphasis: bool = True,
    endings: bool = True,
    accent_length: bool = True,
    paragraph_pauses: bool = True,
    paragraph_pause_s: Pause = 0.9,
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
    downdrift_db: Decibels = 0.0,
    # No enhancement, but the paper's own phrasing: every inner break has a rise and a silence.
    full_phrases: bool = False,
) -> Sentence:
    """Akers & Lennig's discourse enhancements, each with a switch.

    Labels are a `scope` of their own, since those of a caller's analysis must be kept.
    """
    if scope == "labels":
        sentence = with_full_phrases(sentence) if full_phrases else sentence
        sentence = with_room_for_pauses(sentence, rulebook or bundled_book())
        sentence = deaccent_repeated(sentence) if givenness else sentence
        return mark_contrasts(sentence) if contrast else sentence
    constants = dict(locals())
    book, analysis = (rulebook or bundled_book()).switched("enhance", constants), Analysis(sentence)
    # For each word: its pitch, range, rate, volume and stretch, and the ids of their rules.
    sums = [[0.0, 1.0, 1.0, 0.0, 1.0] for _ in sentence.words]
    ids = {stage: [list[str]() for _ in sums] for stage in ("register", "durations")}
    for stage, own_ids in ids.items():
        for rule, index, times in book.every(book.of(stage), analysis):
            own_ids[index].append(rule.id)
            for name, amount in rule.action.items():
                place, own = _PLACES[name], sums[index]
                own[place] = (
                    own[place] + times * amount if place in (0, 3) else own[place] * amount**times
                )
    if main_clauses:  # (8): the range is widened for what is neither bracketed nor subordinate
        others = analysis.mask(("is", "bracketed")) | analysis.mask(("is", "subordinate"))
        for index, own in enumerate(sums):
            own[1] *= 1 if others >> index & 1 else MAIN_CLAUSE_RANGE
    for index, change_db in _downdrift(sentence, downdrift_db) if downdrift_db else ():
        sums[index][3] += change_db
    pauses, lead_s = ruled_pauses(analysis, book, paragraph_pause_s)
    words = []
    for index, (word, own) in enumerate(zip(sentence.words, sums, strict=True)):
        pause_s, pause_ids = pauses.get(index, (None, ()))
        rules = word.rules._replace(
            register=tuple(ids["register"][index]),
            durations=tuple(ids["durations"][index]),
            pauses=pause_ids,
        )
        pitch_st, range_scale, rate, volume_db, stretch = map(_kept, own, _LIMITS)
        delivery = Delivery(
            pitch_st, range_scale, rate, volume_db, stretch, pause_s, 0.0 if index else lead_s
        )
        words.append(word.replace(delivery=delivery, rules=rules))
    return sentence.replace(words=tuple(words))


def _kept(value: float, within: tuple[float, float]) -> float:
    return round(min(max(value, within[0]), within[1]), 3) + 0.0


def _downdrift(sentence: Sentence, drop_db: float) -> Iterator[tuple[int, float]]:
    """Amplitude drifts down through each intonation phrase, a cue to phrasing (section V)."""
    for phrase in sentence.phrases(4):
        for step, index in enumerate(phrase[1:], 1):
            yield index, round(-drop_db * step / (len(phrase) - 1), 2)
