"""Notice the times and F0 that a caller gave an analysis, so that they are spoken as they stand."""

import math
import warnings
import zlib
from collections.abc import Iterator

import numpy as np
from numpy.typing import ArrayLike

from topline.core.errors import InputError, ToplineWarning
from topline.core.limits import MAX_BREAK_S
from topline.core.sentence import Checksums, Contour, Mark, Phone, Sentence
from topline.inputs.options import is_number, shown
from topline.pipeline.editing import check

MAX_PHONE_S = 60.0
"""Far above any phone at the slowest rate, and far below one given in milliseconds by mistake."""
ROUNDING_S = 1e-6

_Fault = tuple[str, object, str]
"""A field's place, its value, and the remedy."""


def labels_crc(sentence: Sentence) -> int:
    """A checksum of the labels from which times and F0 are made."""
    labels = [
        f"{w.initial_tone} {w.accent} {w.prominence:.3f} {w.break_index} {w.tone}"
        for w in sentence.words
    ]
    return zlib.crc32(" ".join(labels).encode())


def stamped(sentence: Sentence) -> Sentence:
    """The sentence with a record that its times and F0 are the rules' own."""
    return sentence.replace(
        made=Checksums(labels_crc(sentence), _times_crc(sentence), _f0_crc(sentence.f0))
    )


def is_relabelled(sentence: Sentence) -> bool:
    return sentence.made.labels not in (None, labels_crc(sentence))


def has_own_sound(sentence: Sentence) -> bool:
    """Whether its times or F0 are the caller's. Without a record, those that fit the labels are."""
    check(sentence)
    _refuse(_type_faults(sentence), f"in {shown(sentence.text)}, ")
    made, f0 = sentence.made, sentence.f0
    has_own_f0 = f0 is not None and made.f0 not in (None, _f0_crc(f0))
    if not all(phone.end_s for word in sentence.words for phone in word.phones):
        return has_own_f0  # new phones, which are yet to be timed
    if made.times is None:
        return f0 is not None and not is_relabelled(sentence)
    return has_own_f0 or made.times != _times_crc(sentence)


def as_it_stands(sentence: Sentence, remedy: str) -> Sentence:
    """The sentence, if its times can be spoken. `remedy` tells how to hear edited labels."""
    _refuse(_time_faults(sentence, -math.inf), f"in {shown(sentence.text)}, ")
    if is_relabelled(sentence):
        message = f"labels were edited, but the saved times and F0 are used; {remedy}"
        warnings.warn(message, ToplineWarning, stacklevel=3)
    return sentence


def check_times(sentence: Sentence, now_s: float) -> None:
    """Time runs forwards from `now_s`, and no small file asks for hours of audio."""
    _refuse(_time_faults(sentence, now_s))


def moved_to(sentence: Sentence, start_s: float) -> Sentence:
    """The same sound, starting at another time."""
    shift_s = start_s - sentence.start_s
    if abs(shift_s) < ROUNDING_S:
        return sentence

    def moved(time_s: float) -> float:
        return round(time_s + shift_s, 9)

    words = tuple(
        word.replace(phones=tuple(Phone(s, moved(a), moved(b)) for s, a, b in word.phones))
        for word in sentence.words
    )
    f0 = sentence.f0
    return sentence.replace(
        words=words,
        start_s=start_s,
        end_s=moved(sentence.end_s),
        marks=tuple(Mark(name, moved(time_s)) for name, time_s in sentence.marks),
        f0=f0 and Contour(moved(f0.start_s), f0.step_s, f0.hz, f0.guides),
    )


def _times_crc(sentence: Sentence) -> int:
    edges_s = [edge for word in sentence.words for phone in word.phones for edge in phone[1:]]
    return _crc([sentence.start_s, sentence.end_s, *edges_s])


def _f0_crc(f0: Contour | None) -> int:
    return 0 if f0 is None else _crc(np.append(f0.hz, (f0.start_s, f0.step_s)))


def _crc(values: ArrayLike) -> int:
    """Rounded, so that a program that reads and writes the JSON changes nothing."""
    return zlib.crc32(np.rint(np.multiply(values, 1 / ROUNDING_S)).astype("<i8").tobytes())


def _refuse(faults: Iterator[_Fault], where: str = "") -> None:
    for place, value, remedy in faults:
        raise InputError(f"{where}{place} cannot be {shown(value)}; {remedy}")


def _times(sentence: Sentence) -> Iterator[tuple[str, float]]:
    yield "start", sentence.start_s
    for i, word in enumerate(sentence.words):
        for k, (_, start_s, end_s) in enumerate(word.phones):
            yield f"words[{i}].phones[{k}].start", start_s
            yield f"words[{i}].phones[{k}].end", end_s
    yield "end", sentence.end_s


def _type_faults(sentence: Sentence) -> Iterator[_Fault]:
    """What the schema rules out in JSON."""
    f0, times_s = sentence.f0, list(_times(sentence))
    if not isinstance(f0, Contour | None):
        yield "f0", f0, "give a Contour, or None to have it drawn"
    if f0 is not None:
        times_s += [("f0.start", f0.start_s), ("f0.step", f0.step_s)]
    for place, time_s in times_s:
        if not (is_number(time_s) and math.isfinite(time_s)):
            yield place, time_s, "give seconds"
    if f0 is None:
        return
    if f0.step_s <= 0:
        yield "f0.step", f0.step_s, "give the seconds from one value to the next"
    hz = f0.hz
    if not (isinstance(hz, np.ndarray) and hz.ndim == 1 and hz.size and hz.dtype.kind in "fiu"):
        yield "f0.hz", hz, "give a NumPy array with one number for each step"
    for index in np.flatnonzero(~(np.isfinite(hz) & (hz >= 0))):
        yield f"f0.hz[{index}]", float(hz[index]), "give hertz, or 0 in a pause"


def _time_faults(sentence: Sentence, now_s: float) -> Iterator[_Fault]:
    for i, word in enumerate(sentence.words):
        for k, (_, start_s, end_s) in enumerate(word.phones):
            if end_s - start_s > MAX_PHONE_S:
                remedy = f"give seconds, and keep a phone under {MAX_PHONE_S:g}"
                yield f"words[{i}].phones[{k}].end", end_s, remedy
    for place, time_s in _times(sentence):
        if time_s < now_s - ROUNDING_S:
            yield place, time_s, f"what comes before it lasts until {now_s}, so give no less"
        now_s = max(now_s, time_s)
    f0 = sentence.f0
    drawn_s = f0.step_s * len(f0.hz) if f0 else 0.0
    if sentence.end_s - sentence.start_s > drawn_s + MAX_BREAK_S:
        remedy = f"keep a sentence within {MAX_BREAK_S:g} seconds of the length of its F0"
        yield "end", sentence.end_s, remedy
    if f0 and not sentence.start_s - drawn_s <= f0.start_s <= sentence.end_s:
        yield "f0.start", f0.start_s, f"give the sentence's start, {sentence.start_s}"
