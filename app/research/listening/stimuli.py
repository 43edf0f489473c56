"""The pairs of utterances that listeners choose between."""

import io
import warnings
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

import numpy as np

from topline.core.errors import InputError, ToplineWarning
from topline.core.sentence import Samples, Sentence
from topline.research.comparison.readings import OWN, Readers
from topline.research.listening.loudness import equally_loud
from topline.vocoder.audio_files import stream_wav

LONGEST_S = 1800
"""Of all sentences together. A listener hears each 16 times, so this is a test of eight hours."""


class Pair(NamedTuple):
    """One item as both methods say it: WAV files of equal length and loudness."""

    text: str
    duration_s: float
    wavs: tuple[bytes, bytes]


def items(sentences: Iterable[Sentence], *, paragraphs: bool) -> Iterator[list[Sentence]]:
    """Each sentence or paragraph as a text of its own, since listeners hear it out of context."""
    item: list[Sentence] = []
    for sentence in sentences:
        closes = sentence.closes_paragraph or sentence.closes_text or not paragraphs
        item.append(
            sentence.replace(
                previous=sentence.previous[-len(item) :] if item else (),
                opens_paragraph=not item,
                closes_paragraph=closes,
                closes_text=closes,
            )
        )
        if closes:
            yield item
            item = []


def make_pairs(texts: Iterable[Sequence[Sentence]], readers: Readers) -> list[Pair]:
    sample_rate = readers.first.sample_rate
    titles: list[str] = []
    clips: list[Samples] = []
    phrased_alike = True
    for item in texts:
        titles.append(" ".join(sentence.plain or sentence.text for sentence in item))
        readings = [readers.read(item[0])]
        for sentence in item[1:]:
            readings.append(readers.read(sentence, readings[-1]))
        phrased_alike &= all(a.phrases(4) == b.phrases(4) for a, b in readings)
        both = [
            np.concatenate([*map(readers.first.synthesize, own[:-1]), readers.speak(own[-1])])
            for own in zip(*readings, strict=True)
        ]
        # Were one longer, the size of its data would tell which it is.
        clips += [np.pad(clip, (0, max(map(len, both)) - len(clip))) for clip in both]
        if sum(map(len, clips[::2])) > LONGEST_S * sample_rate:
            raise InputError(
                f"the first {len(titles)} sentences alone last over {LONGEST_S // 60} minutes, "
                "and each is heard 16 times; give fewer"
            )
    if not phrased_alike and readers.timing != OWN:
        _warn(
            "the methods phrase differently, but both get the same pauses; "
            "add --timing own to let listeners judge those too"
        )
    wavs = [_wav(clip, sample_rate) for clip in equally_loud(clips, sample_rate)]
    pairs = [
        Pair(title, len(clips[2 * i]) / sample_rate, (wavs[2 * i], wavs[2 * i + 1]))
        for i, title in enumerate(titles)
    ]
    if alike := [str(n) for n, pair in enumerate(pairs, 1) if pair.wavs[0] == pair.wavs[1]]:
        _warn(
            f"both methods give the very same audio for sentence {', '.join(alike)}, so listeners "
            "can only guess there; `topline compare --top N` finds sentences that differ"
        )
    return pairs


def _wav(samples: Samples, sample_rate: int) -> bytes:
    """Uncompressed, so that no codec colours one method more than the other."""
    file = io.BytesIO()
    stream_wav(file, [samples], sample_rate)
    return file.getvalue()


def _warn(message: str) -> None:
    warnings.warn(message, ToplineWarning, stacklevel=2)
