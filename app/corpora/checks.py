"""Notice parts of a corpus that do not belong together."""

import re
import statistics
import warnings
from collections import Counter
from collections.abc import Sequence

from topline.core.errors import InputError, ToplineWarning
from topline.corpora.matching import letters
from topline.corpora.utterance import Utterance
from topline.vocoder import audio_reading

_WORD_S = (0.02, 5.0)
"""An utterance's median word lies well within this, if its times are seconds."""
_OVERRUN_S = 0.1
"""Aligners round the last word's end up to a frame or a few."""
_SILENCE_AFTER_S = 1.5
_SHARED_WORDS = 0.6
"""Of a text and its own transcription. Two unrelated sentences share a few function words."""


def warn_of(names: Sequence[str], problem: str, remedy: str) -> None:
    """One warning for all the files or utterances that have a problem."""
    if names:
        more = f" and {len(names) - 1:,} more" * (len(names) > 1)
        warnings.warn(f"{names[0]}{more}: {problem}; {remedy}", ToplineWarning, stacklevel=2)


def is_text_of(text: str, labels: Sequence[str]) -> bool:
    """Whether a text may be what the labels spell out. Its numbers and signs may be any words."""
    written, spoken = (
        Counter(map(letters, re.findall(r"[^\W\d_]+", each))) for each in (text, " ".join(labels))
    )
    shared = (written & spoken).total()
    spelt_out = 2 * len(re.findall(r"[\d$£€%&]", text)) + len(re.findall(r"[A-Z]\b|[a-z]\. ", text))
    return (
        shared >= _SHARED_WORDS * (written.total() - text.count(". "))
        and shared + spelt_out >= _SHARED_WORDS * spoken.total()
        and shared + spelt_out > 0
    )


def check_times(utterance: Utterance) -> None:
    lengths_s = [
        (word.end_s - word.start_s) / max(len(word.text.split()), 1)
        for word in utterance.words
        if word.start_s is not None and word.end_s is not None and word.end_s > word.start_s
    ]
    usual_s = statistics.median(lengths_s) if lengths_s else _WORD_S[0]
    if not _WORD_S[0] <= usual_s <= _WORD_S[1]:
        unit = "milliseconds, frames or samples" if usual_s > _WORD_S[1] else "another unit"
        raise InputError(
            f"the words of {utterance.id!r} last about {usual_s:g} seconds each, so its times "
            f"seem to be in {unit}; give them in seconds"
        )


def with_fitting_recordings(utterances: Sequence[Utterance]) -> list[Utterance]:
    """The utterances, without any recording that ends before its words do."""
    kept, short, long = [], [], []
    ends_s: dict[object, float] = {}
    for utterance in utterances:  # several speakers may share a recording
        end_s = max(word.end_s or 0.0 for word in utterance.words)
        ends_s[utterance.recording] = max(end_s, ends_s.get(utterance.recording, 0.0))
    for utterance in utterances:
        end_s = ends_s[utterance.recording]
        length_s = _length_s(utterance) if end_s else None
        if length_s is not None and length_s < end_s - _OVERRUN_S:
            short.append(f"{utterance.recording} ({length_s:.2f} s, for words until {end_s:.2f} s)")
            utterance = utterance.replace(recording=None)
        elif length_s is not None and length_s > 2 * end_s + _SILENCE_AFTER_S:
            long.append(f"{utterance.recording} ({length_s:.2f} s, for words until {end_s:.2f} s)")
        kept.append(utterance)
    remedy = "check that it is the recording that was aligned, at its true sample rate"
    warn_of(short, "the recording is shorter than its labels, and is left out", remedy)
    warn_of(long, "the recording is much longer than its labels", remedy)
    return kept


def _length_s(utterance: Utterance) -> float | None:
    """None also for a recording that cannot be read, which is an error only if it is needed."""
    return None if utterance.recording is None else audio_reading.length_s(utterance.recording)
