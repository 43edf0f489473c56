"""When a sentence starts, where the text has a say: after a pause that it asks for, or on cue."""

import warnings
from collections.abc import Callable

from topline.core import limits
from topline.core.errors import ToplineWarning
from topline.core.sentence import Due, Mark, Sentence
from topline.prosody.timing.stage import ONSET_S

Timing = Callable[[Sentence, float], Sentence]
"""Times a sentence from a start, in seconds."""

MOST_HURRY = 1.5
"""A cue is spoken at up to this many times the rate, to end before the next is due."""
CUE_GAP_S = 0.12
LATE_S = 0.5


def timed_after(sentence: Sentence, time: Timing, start_s: float, silence_s: float) -> Sentence:
    """Time a sentence that follows `silence_s` of closing pause, which ends at `start_s`.

    A blank line gives a sentence out with its usual pause. That counts towards a pause which the
    text then asks for, so that the whole gap is as long as was asked.
    """
    if sentence.due:
        return _on_cue(sentence, sentence.due, time, start_s, silence_s)
    asked_s = sentence.words[0].request.pause_before_s
    if asked_s is None or not sentence.previous:
        return time(sentence, start_s)
    timed = time(sentence, round(start_s - min(silence_s, asked_s - ONSET_S), 3))
    marks = tuple(Mark(name, max(time_s, start_s)) for name, time_s in timed.marks)
    return timed.replace(start_s=start_s, marks=marks)


def _on_cue(
    sentence: Sentence, due: Due, time: Timing, start_s: float, silence_s: float
) -> Sentence:
    """The cue's times become a pause and a rate, which a saved analysis keeps."""
    words = sentence.words
    if due.start_s is not None:
        wait_s = round(max(due.start_s - start_s + silence_s, 0.0), 3)
        limits.check("a wait for a cue", wait_s, (0, limits.MAX_BREAK_S), " s")
        first = words[0].replace(request=words[0].request.replace(pause_before_s=wait_s))
        words = (first, *words[1:])
        if start_s > due.start_s + LATE_S:
            message = "some cues start late, since those before them take too long; raise --rate"
            warnings.warn(message, ToplineWarning, stacklevel=2)
    sentence = sentence.replace(words=words, due=None)
    timed = timed_after(sentence, time, start_s, silence_s)
    begin_s, end_s = timed.words[0].start_s, timed.words[-1].end_s
    is_cues_last = words[-1].request.pause_s is not None
    room_s = due.end_s - begin_s - (CUE_GAP_S if is_cues_last else timed.end_s - end_s)
    if end_s - begin_s <= room_s:
        return timed
    rate = round(min((end_s - begin_s) / max(room_s, 1e-3), MOST_HURRY), 3)
    hurried = tuple(word.replace(style=word.style.replace(rate=rate)) for word in words)
    return timed_after(sentence.replace(words=hurried), time, start_s, silence_s)
