"""The silence before a sentence, where the text asks for it after the last one has gone out."""

from collections.abc import Callable

from topline.core.sentence import Mark, Sentence
from topline.prosody.timing.stage import ONSET_S

Timing = Callable[[float], Sentence]
"""Times the sentence from a start, in seconds."""


def timed_after(sentence: Sentence, time: Timing, start_s: float, silence_s: float) -> Sentence:
    """Time a sentence that follows `silence_s` of closing pause, which ends at `start_s`.

    A blank line gives a sentence out with its usual pause. That counts towards a pause which the
    text then asks for, so that the whole gap is as long as was asked.
    """
    asked_s = sentence.words[0].request.pause_before_s
    if asked_s is None or not sentence.previous:
        return time(start_s)
    timed = time(round(start_s - min(silence_s, asked_s - ONSET_S), 3))
    marks = tuple(Mark(name, max(time_s, start_s)) for name, time_s in timed.marks)
    return timed.replace(start_s=start_s, marks=marks)
