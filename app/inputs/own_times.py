"""Give sentences times that were decided elsewhere: by a speaker, or by another duration model."""

from collections.abc import Callable, Iterator, Sequence
from itertools import islice
from numbers import Integral

import numpy as np

from topline.core.errors import InputError
from topline.core.sentence import PHRASE_BREAK, Floats, Mark, Phone, Sentence, Word
from topline.inputs.options import is_number, shown

PHRASE_PAUSE_S = 0.15
"""A silence this long is heard as the end of a phrase, whatever the syntax says."""

_FRAME_S = (1e-6, 1.0)
_SHORTEST_PHONE_S = 0.001
"""Duration models give some phones no frames, but the contour models divide by their lengths."""


def words_of(sentences: Sequence[Sentence]) -> list[Word]:
    return [word for sentence in sentences for word in sentence.words]


def placed(
    sentences: Sequence[Sentence],
    phones: Sequence[tuple[Phone, ...]],
    end_s: float,
    relabel: Callable[[Sentence], Sentence] | None,
) -> list[Sentence]:
    """Labelled sentences with each word's timed phones, tiling the time from 0 to `end_s`.

    A sentence that pauses inside a phrase goes through `relabel`, with a break at the pause.
    """
    remaining = _with_length(phones)
    shares = [list(islice(remaining, len(sentence.words))) for sentence in sentences]
    edges_s = [0.0, *(share[0][0].start_s for share in shares[1:])]
    edges_s.append(max(end_s, shares[-1][-1][-1].end_s))
    result = []
    for index, (sentence, share) in enumerate(zip(sentences, shares, strict=True)):
        if relabel and (paused := _with_pauses_requested(sentence, share)) != sentence:
            sentence = relabel(paused)
        words = tuple(w.replace(phones=own) for w, own in zip(sentence.words, share, strict=True))
        start_s, stop_s = edges_s[index : index + 2]
        marks = tuple(_marks(words, start_s, stop_s))
        result.append(sentence.replace(words=words, start_s=start_s, end_s=stop_s, marks=marks))
    return result


def check_frame(frame_s: float) -> None:
    if not (is_number(frame_s) and _FRAME_S[0] <= frame_s <= _FRAME_S[1]):
        raise InputError(
            f"frame_s cannot be {shown(frame_s)}; give seconds, such as 256 / 22050 or 0.005"
        )


def frame_middles_s(end_s: float, frame_s: float, frames: int | None) -> Floats:
    check_frame(frame_s)
    if frames is None:
        frames = round(end_s / frame_s)
    elif not isinstance(frames, Integral) or frames < 0:
        raise InputError(f"frames cannot be {shown(frames)}; give a whole number from 0 up")
    return (np.arange(frames, dtype=np.float64) + 0.5) * frame_s


def unbroken_f0(sentences: Sequence[Sentence], times_s: Floats) -> Floats:
    """The sentences' F0 at any times, with the pauses bridged."""
    contours = [sentence.f0 for sentence in sentences if sentence.f0]
    known_s = np.concatenate([contour.times_s() for contour in contours])
    hz = np.concatenate([contour.hz for contour in contours])
    unbroken: Floats = np.interp(times_s, np.maximum.accumulate(known_s[hz > 0]), hz[hz > 0])
    return unbroken


def within(spans_s: Sequence[tuple[float, float]], times_s: Floats) -> np.ndarray:
    """Whether each time lies in one of the spans, which are in order."""
    inside: np.ndarray = np.searchsorted(np.ravel(spans_s), times_s, side="right") % 2 == 1
    return inside


def _with_length(phones: Sequence[tuple[Phone, ...]]) -> Iterator[tuple[Phone, ...]]:
    now_s = 0.0
    for own in phones:
        lasting = []
        for symbol, start_s, end_s in own:
            start_s = max(start_s, now_s)
            now_s = max(end_s, start_s + _SHORTEST_PHONE_S)
            lasting.append(Phone(symbol, start_s, now_s))
        yield tuple(lasting)


def _with_pauses_requested(sentence: Sentence, phones: Sequence[tuple[Phone, ...]]) -> Sentence:
    words = list(sentence.words)
    for index, word in enumerate(words[:-1]):
        pauses = phones[index + 1][0].start_s - phones[index][-1].end_s >= PHRASE_PAUSE_S
        # A pause after "the" or "of" is a hesitation, across which the tune carries on.
        may_end = word.content or word.pos in ("PRON", "INTJ", "ADV") or word.punctuation
        is_free = word.request.break_index is None and word.break_index < PHRASE_BREAK
        if pauses and may_end and is_free:
            words[index] = word.replace(request=word.request.replace(break_index=4))
    return sentence.replace(words=tuple(words))


def _marks(words: Sequence[Word], start_s: float, end_s: float) -> Iterator[Mark]:
    for name, at_s in words[0].request.marks_in_pause_before:
        yield Mark(name, min(start_s + at_s, words[0].start_s))
    for word, next_s in zip(words, [*(each.start_s for each in words[1:]), end_s], strict=True):
        yield from (Mark(name, word.start_s) for name in word.request.marks_before)
        yield from (Mark(name, word.end_s) for name in word.request.marks_after)
        for name, at_s in word.request.marks_in_pause:
            yield Mark(name, min(word.end_s + at_s, next_s))
