"""Give each accent its ToBI type and its height."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from topline.core.sentence import Accent, Sentence, Word
from topline.prosody.accents.discourse import before_nucleus, contrast, last_noun, small_words
from topline.prosody.accents.discourse.decisions import Decision
from topline.prosody.accents.targets import LOW_BELOW

LOW_ACCENT = 0.1
BEFORE_FOCUS = 0.5
"""Of the focus's height, the most that another accent of its phrase may have."""

DOWNSTEP_BELOW = 0.65
"""A nucleus that has less than this share of the height of the H before it is written !H*."""

_USUAL_CHANCE = 0.8
_SURE_LOG_ODDS = 1.0
_FOCI = {
    contrast.FOCUS: 1.0,
    contrast.PARALLEL: 0.85,
    before_nucleus.ASSOCIATE: 0.85,
    last_noun.CLEFT: 0.85,
}
"""Each kind's share of the focus height: a correction is the most emphatic."""

_STRESSED = frozenset({contrast.ANTICIPATED, before_nucleus.EMPHATIC_DO, small_words.ADDITIVE})


class Heights(NamedTuple):
    """The constants that `discourse` explains."""

    first: float
    restart: float
    middle: float
    nucleus: float
    focus: float
    background: float
    alternation: float
    spread: float


def shape_accents(
    sentence: Sentence, decisions: Sequence[Decision], heights: Heights
) -> list[Accent]:
    words = sentence.words
    accents = [Accent(0.0, None, decision.explained) for decision in decisions]
    opening = heights.first
    for phrase in sentence.phrases():
        accented = [index for index in phrase if decisions[index].accented]
        if not accented:
            continue
        # A doubtful accent on a function word is too slight to be the first peak.
        onset = next(index for index in accented if _is_full(words[index], decisions[index]))
        foci = [index for index in accented if decisions[index].reason in _FOCI]
        last_high = None
        for place, index in enumerate(accented):
            decision, label = decisions[index], "H*"
            usual = _usual_height(len(accented) - 1 - place, heights)
            height = _by_strength(
                max(opening, usual) if index == onset else usual, decision, heights
            )
            if index == accented[-1] and _asks(words[phrase[-1]]):
                label, height = "L*", LOW_ACCENT
            elif index in foci:
                label, height = "L+H*", _FOCI[decision.reason] * heights.focus
            elif decision.reason in _STRESSED:
                label, height = "L+H*", (heights.focus + usual) / 2
            elif index < onset:
                height = heights.background
            elif foci and index < foci[-1]:
                height = min(height, BEFORE_FOCUS * heights.focus)
            if label != "L*":
                height = round(min(1.0, max(LOW_BELOW, height)), 2)
                if label == "H*" and last_high and height < DOWNSTEP_BELOW * last_high:
                    label = "!H*" if index == accented[-1] else "H*"
                last_high = height
            accents[index] = Accent(height, label, decision.explained)
        opening = heights.restart if words[phrase[-1]].break_index == 4 else heights.middle
    return accents


def _usual_height(to_come: int, heights: Heights) -> float:
    """Liberman's alternation: counting back from the nucleus, a lower accent and then a higher."""
    if not to_come:
        return heights.nucleus
    return heights.middle + heights.alternation * (-0.5 if to_come % 2 else 0.5)


def _by_strength(height: float, decision: Decision, heights: Heights) -> float:
    """The surer an accent is, the higher it stands."""
    if decision.log_odds is None:
        return height
    chance = (1 + math.tanh(decision.log_odds / 2)) / 2
    return height + heights.spread * (chance - _USUAL_CHANCE)


def _is_full(word: Word, decision: Decision) -> bool:
    return word.content or decision.log_odds is None or decision.log_odds > _SURE_LOG_ODDS


def _asks(last: Word) -> bool:
    """Whether a phrase ends in the rise of a question, which starts from a low nucleus."""
    return last.tone == "H-H%"
