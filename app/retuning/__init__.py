"""Give a recording the rules' F0, as Pierrehumbert (1981) did with LPC resynthesis."""

import functools
import os
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Literal, NamedTuple

from topline.core.errors import InputError
from topline.core.sentence import Samples, Sentence
from topline.core.speaker import PitchRange
from topline.corpora.textgrids import read_textgrid
from topline.inputs.options import PathName, shown
from topline.inputs.own_times import words_of
from topline.inputs.sources import Source
from topline.retuning.focus import drawn_with_focus
from topline.retuning.phone_times import recorded_words
from topline.retuning.recording import RecordingSource, open_recording
from topline.retuning.resynthesis import resynthesized
from topline.retuning.rules import Rules
from topline.retuning.speaker import own_range, recorded_f0
from topline.retuning.textgrid import grid_words
from topline.vocoder.levels import amplified
from topline.vocoder.resampling import resampled_stream

__all__ = ["DURATIONS", "Durations", "RecordingSource", "Retuned", "retuned"]

Durations = Literal["recorded", "rules"]
DURATIONS: tuple[Durations, ...] = ("recorded", "rules")


class Retuned(NamedTuple):
    sentences: tuple[Sentence, ...]
    """With the times and F0 of the new audio."""
    pitch_range: PitchRange
    """The speaker's own."""
    sample_rate: int
    chunks: Iterator[Samples]


@contextmanager
def retuned(
    pipeline: Rules,
    source: RecordingSource,
    text: "Source | None",
    *,
    textgrid: PathName | None = None,
    durations: Durations = "recorded",
    force: bool = False,
    sample_rate: int | None = None,
) -> Iterator[Retuned]:
    """Align and label the whole recording; its new audio is made as `chunks` are drawn."""
    if durations not in DURATIONS:
        raise InputError(f"durations cannot be {shown(durations)}; give 'recorded' or 'rules'")
    if not isinstance(textgrid, str | os.PathLike | None):
        raise InputError(f"textgrid cannot be {shown(textgrid)}; give a file's name")
    grid = None if textgrid is None else read_textgrid(Path(textgrid))
    if text is None:
        if grid is None:
            raise InputError("there is no text; give the words that are spoken, or a TextGrid")
        text = grid.text
    with open_recording(source) as recording:
        f0 = recorded_f0(recording)
        timing = functools.partial(recorded_words, recording, f0, force=force)
        if grid is not None:
            timing = functools.partial(grid_words, grid, str(textgrid), recording)
        recorded = pipeline.place(text, timing, recording.duration_s)
        pitch_range = own_range(f0, words_of(recorded), recording.name)
        timed = recorded if durations == "recorded" else pipeline.realize(map(_pinned, recorded))
        even = map(pipeline.at_even_loudness, timed)
        wanted = tuple(drawn_with_focus(pipeline, sentence, pitch_range) for sentence in even)
        chunks = resynthesized(recording, f0, recorded, wanted, keep_pauses=timed is recorded)
        rate = int(sample_rate or recording.sample_rate)
        chunks = resampled_stream(chunks, recording.sample_rate, rate)
        chunks = (amplified(chunk, pipeline.volume, rate) for chunk in chunks)
        yield Retuned(wanted, pitch_range, rate, chunks)


def _pinned(sentence: Sentence) -> Sentence:
    """The phones are those that were said, so no weak form may replace them."""
    words = (
        word.replace(request=word.request.replace(phones=tuple(p.symbol for p in word.phones)))
        for word in sentence.words
    )
    return sentence.replace(words=tuple(words))
