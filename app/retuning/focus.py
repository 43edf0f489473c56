"""Keep a focus the highest point of its sentence.

In Topline's own voices a focus is also longer. A recording keeps its lengths and its loudness,
which still favour the speaker's own accents, so here pitch alone must carry it.
"""

import numpy as np

from topline.core.phones import VOICELESS
from topline.core.semitones import to_semitones
from topline.core.sentence import Sentence, Word
from topline.core.speaker import PitchRange
from topline.frontend.syntax.focus import is_emphasised
from topline.inputs.own_times import within
from topline.prosody.phrasing.edge_tones import QUESTION
from topline.prosody.styling import PIVOT, adjusted_range
from topline.retuning.rules import Rules

LEAD_ST = 2.0
"""How far the rest of the sentence stays below a focus, if its range allows."""

_NARROWEST = 0.4
_SPILL_S = 0.05
"""A peak's slopes reach this far into the words beside it."""


def drawn_with_focus(pipeline: Rules, sentence: Sentence, own: PitchRange) -> Sentence:
    """The sentence with its F0, narrowed around any focus that would not stand out."""
    drawn = pipeline.draw(sentence, own)
    words = drawn.words
    foci = [word for word in words if is_emphasised(word) and word.accent not in (None, "L*")]
    if not foci or drawn.f0 is None:
        return drawn
    rising = {i for phrase in drawn.phrases() if words[phrase[-1]].tone == QUESTION for i in phrase}
    others = {i for i, word in enumerate(words) if i not in rising and not _is_marked(word)}
    used = adjusted_range(own, pitch_st=pipeline.pitch, range_scale=pipeline.range)
    times_s, st = drawn.f0.times_s(), to_semitones(np.fmax(drawn.f0.hz, 1) / used.at(PIVOT))
    st[within([p[1:] for word in words for p in word.phones if p.symbol in VOICELESS], times_s)] = 0

    def during(word: Word, beyond_s: float = 0.0) -> np.ndarray:
        return within([(word.start_s - beyond_s, word.end_s + beyond_s)], times_s)

    allowed_st = max(st[during(word)].max(initial=0) for word in foci) - LEAD_ST
    apart = ~np.any([during(word, _SPILL_S) for word in foci], axis=0)
    highest_st = max((st[during(words[i]) & apart].max(initial=0) for i in others), default=0)
    if highest_st <= max(allowed_st, 0):
        return drawn
    scale = max(float(allowed_st / highest_st), _NARROWEST)
    narrowed = tuple(_narrowed(w, scale) if i in others else w for i, w in enumerate(words))
    return pipeline.draw(sentence.replace(words=narrowed), own)


def _is_marked(word: Word) -> bool:
    """Whether the writer has said how high the word is."""
    return is_emphasised(word) or bool(word.request.accent or word.request.prominence)


def _narrowed(word: Word, scale: float) -> Word:
    pitch_st, range_scale = word.delivery[:2]
    delivery = word.delivery._replace(pitch_st=pitch_st * scale, range_scale=range_scale * scale)
    return word.replace(delivery=delivery)
